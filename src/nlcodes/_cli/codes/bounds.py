"""`nlcodes info` and `nlcodes compare`: the paper's codes, beside the bounds on any code."""

import sys
from collections.abc import Sequence
from math import ceil
from typing import Annotated, NamedTuple

from typer import Option

from nlcodes import bounds
from nlcodes._arguments import counted, integer, show
from nlcodes._cli import options
from nlcodes._cli.console import Status, progress_bar, say, say_json, table
from nlcodes._code import Code
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_BOUND_DISTANCE, MAX_COMPARE_WORK, MAX_N
from nlcodes._primes import is_prime_power
from nlcodes.bounds import Bound, hamming_redundancy
from nlcodes.verify._text import wrapped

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
_MOST_BITS_IN_JSON = 2**12
_MOST_DIGITS_IN_TEXT = 18


class Band(NamedTuple):
    """The band in which the size of the largest code lies."""

    lower: Bound
    upper: Bound

    @classmethod
    def at(cls, q: int, n: int, d: int) -> "Band":
        return cls(bounds.lower(q, n, d), bounds.upper(q, n, d))

    def json(self) -> dict[str, object]:
        return {"lower": facts(self.lower), "upper": facts(self.upper)}

    def lines(self) -> list[str]:
        texts = {
            "lower bound": f"a code exists with {_words(self.lower)}: {self.lower.name}",
            "upper bound": f"none has more than {_words(self.upper)}: {self.upper.name}",
        }
        if self._has_room_for_a_cyclic_code():
            texts["note"] = "design --shortest also searches cyclic codes, and may do better"
        return [line for label, text in texts.items() for line in wrapped(text, 79, f"{label:<13}")]

    def _has_room_for_a_cyclic_code(self) -> bool:
        from nlcodes._codec.shortest.cyclic import LARGEST_FIELD, LONGEST

        q, n = self.lower.q, self.lower.n
        is_searched = q <= LARGEST_FIELD and n <= LONGEST and is_prime_power(q)
        return is_searched and ceil(self.upper.redundancy - 1e-9) < self.lower.redundancy - 1e-9


def info(
    q: Annotated[int, options.Q_OPTION],
    n: Annotated[int, options.N_OPTION],
    d: Annotated[int, options.D_OPTION],
    b: Annotated[
        str | None,
        Option("--b", metavar="B0,B1,...", help="Set the d-1 check sums, which are 0 by default."),
    ] = None,
    count: Annotated[
        bool, Option("--count", help="Count the words even if that takes some seconds.")
    ] = False,
    as_json: options.Json = False,
    sum_modulus: options.SumModulus = None,
) -> Status:
    """Describe a Liu-Xing code, beside the best possible."""
    code = Code(q, n, d, b=options.parse_b(b), sum_modulus=sum_modulus)
    least = hamming_redundancy(q, n, d)
    is_counted = count or _is_quick_to_count(code)
    best = Code.largest(q, n, d, sum_modulus=sum_modulus) if is_counted else None
    band = Band.at(q, n, d) if d <= MAX_BOUND_DISTANCE else None
    sys.set_int_max_str_digits(0)  # A size can have more digits than Python prints by default.
    if as_json:
        found = {
            **{key: getattr(code, key) for key in ("q", "n", "d", "b", "prime", "sum_modulus")},
            "redundancy": code.redundancy,
            "hamming_redundancy": least,
            "corrects_errors": (d - 1) // 2,
            "corrects_erasures": d - 1,
            "detects_errors": d - 1,
            "size": None if best is None else code.size(),
            "largest_b": None if best is None else best.b,
            "largest_size": None if best is None else best.size(),
            **(band.json() if band else dict.fromkeys(Band._fields)),
        }
        say_json(found)
        return Status.OK
    rows = {
        "code": repr(code),
        "prime": str(code.prime),
        "sum modulus": str(code.sum_modulus),
        "redundancy": f"{code.redundancy:.4f} symbols (the Hamming bound is {least:.4f})",
        "corrects": f"{counted((d - 1) // 2, 'error')}, or {counted(d - 1, 'erasure')}, "
        f"or any mix with 2*errors + erasures < {d}",
        "detects": f"{counted(d - 1, 'error')}, if it corrects none",
        "size": "not counted (try --count)" if best is None else _size(code),
    }
    if best is not None:
        rows["largest"] = f"{_size(best)}, at b = {','.join(map(str, best.b))}"
    if band is None:
        rows["bounds"] = f"not worked out past d = {MAX_BOUND_DISTANCE:,}"
    say(*(f"{name:<13}{value}" for name, value in rows.items()), *(band.lines() if band else ()))
    return Status.OK


def _is_quick_to_count(code: Code) -> bool:
    short = code.n * code.q.bit_length() <= 2048
    return short and code.n * code.sum_modulus * code.prime ** (code.d - 2) <= 10**6


def _size(code: Code) -> str:
    return counted(code.size(), "word") if code.size() else "this b has no words"


def compare(
    q: Annotated[int, options.Q_OPTION],
    d: Annotated[int, options.D_OPTION],
    n: Annotated[
        str,
        Option("-n", metavar="FIRST:LAST[:STEP]", help="Compare these lengths, with both ends."),
    ],
    plot: options.PlotOption = None,
    as_json: options.Json = False,
) -> Status:
    """Compare constructions with the bounds on any code."""
    picture = None if plot is None else options.Plot(plot)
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
    """The comparison as a table. To fit in 80 columns, long figures lose decimals."""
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


def _draw(rows: Rows, bands: Sequence[Band], plot: options.Plot) -> None:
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


def facts(bound: Bound) -> dict[str, object]:
    """A bound as JSON. Its size is null if JSON readers would refuse so long a number."""
    is_short = bound.n * (bound.q - 1).bit_length() <= _MOST_BITS_IN_JSON
    size = bound.size if is_short else None
    return {"name": bound.name, "kind": bound.kind, "redundancy": bound.redundancy, "size": size}


def _words(bound: Bound) -> str:
    symbols = bound.n - bound.redundancy
    is_short = symbols < 64 and bound.size < 10**_MOST_DIGITS_IN_TEXT
    size = f"{bound.size:,}" if is_short else f"about {bound.q}^{symbols:.4f}"
    return f"{size} words (redundancy {bound.redundancy:.4f})"
