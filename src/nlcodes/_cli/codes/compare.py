"""`nlcodes compare`."""

from collections.abc import Sequence
from typing import Annotated

from typer import Option

from nlcodes import bounds
from nlcodes._arguments import integer, show
from nlcodes._cli import options
from nlcodes._cli.codes.band import Band, facts
from nlcodes._cli.console import Status, progress_bar, say, say_json
from nlcodes._cli.figures import Plot, PlotOption, table
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_COMPARE_WORK, MAX_N
from nlcodes.bounds import Bound

Rows = Sequence[Sequence[Bound]]

_FORM = "a length or a range of lengths, such as 23, 20:100 or 20:100:5"
_TWO_LINES = {"Gilbert-Varshamov": ("Gilbert-", "Varshamov")}
# No two have the same width, and the thinner lies on top, so lines that coincide all show.
_STYLES = {
    "linear": ("#a8ddb5", 6.5, "-"),
    "Liu-Xing": ("#0072b2", 4.0, "-"),
    "RS subcode": ("#f0a500", 2.5, "-"),
    "Hamming subcode": ("#c1272d", 1.4, "-"),
    "Gilbert-Varshamov": ("#7b3294", 1.2, "--"),
    "Hamming bound": ("#666666", 1.0, "-."),
    "Singleton bound": ("#000000", 0.8, ":"),
}


def compare(
    q: Annotated[int, options.Q_OPTION],
    d: Annotated[int, options.D_OPTION],
    n: Annotated[str, Option("-n", metavar="FIRST:LAST[:STEP]", help="Lengths, ends included.")],
    plot: PlotOption = None,
    as_json: options.Json = False,
) -> Status:
    """Show which construction has the least redundancy, and how little any code can have."""
    picture = None if plot is None else Plot(plot)
    rows = [bounds.compare(q, length, d) for length in _lengths(n, d)]
    bands = []
    with progress_bar(len(rows)) as advance:
        for row in rows:
            bands.append(Band.at(q, row[0].n, d))
            advance([])
    if picture is not None:
        _draw(rows, bands, picture)
        picture.save(f"q = {q}, d = {d}", "length n", "redundancy (symbols)")
    if as_json:
        lengths = [
            {"n": row[0].n, "bounds": list(map(facts, row)), **band.json()}
            for row, band in zip(rows, bands, strict=True)
        ]
        say_json({"q": q, "d": d, "lengths": lengths})
        return Status.OK
    title = f"Redundancy in symbols, at q = {q} and d = {d} (* least of these constructions)"
    say(title, *_table(rows, bands), *(bands[0].lines() if len(bands) == 1 else ()))
    return Status.OK


def _lengths(text: str, d: int) -> range:
    parts = options.parse_integers("-n", text, ":", _FORM)
    first, last, step = parts[0], parts[:2][-1], parts[2] if len(parts) > 2 else 1
    if len(parts) > 3 or first > last or step < 1:
        raise InputError(f"-n must be {_FORM}, not {show(text)}")
    lengths = range(integer("n", first, 2), integer("n", last, 2, limit=MAX_N) + 1, step)
    if len(lengths) > 1 and len(lengths) * d > MAX_COMPARE_WORK:
        raise LimitError(
            f"{len(lengths):,} lengths times d = {show(d)} is past the limit of "
            f"{MAX_COMPARE_WORK:,}: give -n a larger step"
        )
    return lengths


def _table(rows: Rows, bands: Sequence[Band]) -> list[str]:
    """Each name takes two lines, and long figures lose decimals, to fit in 80 characters."""
    names = [_TWO_LINES.get(bound.name) or bound.name.rpartition(" ")[::2] for bound in rows[0]]
    names += [("our", "best"), ("our", "limit")]
    header = [[first, *(name[i] for name in names)] for i, first in enumerate(["", "n"])]
    for decimals in (4, 3, 2, 1):
        cells = [_cells(row, band, decimals) for row, band in zip(rows, bands, strict=True)]
        lines = table(header + cells, gap=" ")
        if max(map(len, lines)) < 80:
            break
    return lines


def _cells(row: Sequence[Bound], band: Band, decimals: int) -> list[str]:
    least = min(bound.cost for bound in row if bound.kind == "construction")
    marks = [("*" if b.cost == least else " ") * (b.kind == "construction") for b in row]
    figures = (f"{bound.redundancy:.{decimals}f}" for bound in (*row, *band))
    return [str(row[0].n), *map(str.__add__, figures, [*marks, "", ""])]


def _draw(rows: Rows, bands: Sequence[Band], plot: Plot) -> None:
    lengths = [band.lower.n for band in bands]
    # Each step reaches half-way to the next length, so a single length needs a width of its own.
    across = lengths if len(bands) > 1 else [lengths[0] - 0.5, lengths[0] + 0.5]
    plot.axes.fill_between(
        across,
        [band.upper.redundancy for band in bands],
        [band.lower.redundancy for band in bands],
        step="mid",
        color="#d4d4d4",
        label="the best code\nlies in this band",
        zorder=1,
    )
    for series in zip(*rows, strict=True):
        colour, width, dashes = _STYLES[series[0].name]
        plot.axes.plot(
            [bound.n for bound in series],
            [bound.redundancy for bound in series],
            color=colour,
            label=series[0].name,
            linestyle=dashes if len(rows) > 1 else "",
            linewidth=width,
            drawstyle="steps-mid",
            marker="" if len(rows) > 1 else "o",
            markersize=2 + 2.2 * width,
            zorder=10 - width,
        )
    plot.axes.figure.legend(loc="outside right center", frameon=False, handlelength=3)
