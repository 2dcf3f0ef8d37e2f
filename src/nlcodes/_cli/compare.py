"""`nlcodes compare`."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path
from typing import Annotated

from typer import Option

from nlcodes import bounds
from nlcodes._arguments import integer, show
from nlcodes._cli import options
from nlcodes._cli.console import Status, say
from nlcodes._errors import InputError, LimitError
from nlcodes._files import write_file
from nlcodes._limits import MAX_COMPARE_WORK, MAX_N
from nlcodes.bounds import Bound

Rows = Sequence[Sequence[Bound]]

_FORM = "a length or a range of lengths, such as 23, 20:100 or 20:100:5"
_LINE_STYLES = {"construction": "-", "existence": "--", "limit": ":"}


def compare(
    q: Annotated[int, options.Q_OPTION],
    d: Annotated[int, options.D_OPTION],
    n: Annotated[str, Option("-n", metavar="FIRST:LAST[:STEP]", help="Lengths, ends included.")],
    plot: Annotated[
        str | None, Option(metavar="OUT.png", help="Also draw it, as PNG, SVG or PDF.")
    ] = None,
) -> Status:
    """Show which construction has the least redundancy."""
    picture = None if plot is None else options.output_path(plot)
    rows = [bounds.compare(q, length, d) for length in _lengths(n, d)]
    if picture is not None:
        write_file(picture, _draw(rows, d, picture), overwrite=True)
    say(f"Redundancy in symbols, at q = {q} and d = {d}", *_table(rows))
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


def _table(rows: Rows) -> list[str]:
    cells = [["n", *(bound.name for bound in rows[0]), "least"]]
    for row in rows:
        built = [bound for bound in row if bound.kind == "construction"]
        least = min(bound.cost for bound in built)
        winners = ", ".join(bound.name for bound in built if bound.cost == least)
        cells.append([str(row[0].n), *(f"{bound.redundancy:.4f}" for bound in row), winners])
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.rjust, line, [*widths[:-1], 0])) for line in cells]


def _draw(rows: Rows, d: int, path: Path) -> bytes:
    form = path.suffix.lower().removeprefix(".")
    if form not in ("png", "svg", "pdf"):
        raise InputError(f"--plot must end in .png, .svg or .pdf, not {show(path.name)}")
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError("--plot needs the extra 'plot': pip install matplotlib") from None
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    for series in zip(*rows, strict=True):
        is_ours = series[0] is rows[0][0]
        axes.plot(
            [bound.n for bound in series],
            [bound.redundancy for bound in series],
            _LINE_STYLES[series[0].kind] if len(rows) > 1 else "o",
            drawstyle="steps-mid",
            linewidth=2.6 if is_ours else 1.4,
            label=series[0].name,
        )
    axes.set(title=f"q = {rows[0][0].q}, d = {d}", xlabel="length n", ylabel="redundancy (symbols)")
    axes.grid(alpha=0.25)
    figure.legend(loc="outside right center", frameon=False)
    picture = BytesIO()
    figure.savefig(picture, format=form, dpi=110)
    return picture.getvalue()
