"""`nlcodes profile`, for a check digit and for a CRC."""

from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, cast

from typer import Option

from nlcodes._cli import options
from nlcodes._cli.claims.flags import (
    CrcOption,
    FunctionOption,
    Given,
    NotationOption,
    PatternOption,
    WidthOption,
)
from nlcodes._cli.claims.subject import limits_of, named_code, table_of
from nlcodes._cli.console import Status, progress_bar, say, say_json, table, warn
from nlcodes._errors import InputError, LimitError
from nlcodes.verify import Crc, ProfileRow, Scheme
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._kinds.crc import crc_name
from nlcodes.verify._kinds.scheme import scheme_notes
from nlcodes.verify._text import wrapped
from nlcodes.verify._typos import PATTERNS

_PATTERNS = {"single": "a -> b"} | {str(typo): pattern for typo, pattern in PATTERNS.items()}
_COUNTED = "counted: each valid word, with each such error that changes it"
_LONGEST_FRACTION = 40
if TYPE_CHECKING:
    from nlcodes.verify._profile import Profile

_WIDTH = 79
_COLOUR = "#0072b2"
_MOST_LABELS = 24
_POINTS = [
    (True, _COLOUR, "the longest message at this distance"),
    (False, "white", "not settled: at least this long"),
]


def profile(
    crc: CrcOption = None,
    width: WidthOption = None,
    notation: NotationOption = None,
    plot: options.PlotOption = None,
    scheme: Annotated[
        str | None, Option(metavar="NAME", help="Name a check digit, such as luhn.")
    ] = None,
    n: Annotated[int | None, options.N_OPTION] = None,
    function: FunctionOption = None,
    pattern: PatternOption = None,
    timeout: Annotated[
        float, Option(metavar="SECONDS", help="Stop after this long.")
    ] = DEFAULT_TIMEOUT,
    memory: Annotated[
        int, Option(metavar="MIB", help="Use at most this many MiB.")
    ] = DEFAULT_MEMORY >> 20,
    as_json: options.Json = False,
) -> Status:
    """Show what a CRC or a check digit detects.

    For a CRC, list the longest message at each distance. What time does not settle is marked as a
    lower bound, and the status is then 3. For a scheme, count the typing errors that it misses.

    \b
    nlcodes profile --crc CRC-32/ISCSI
    nlcodes profile --crc 0xEDB88320 --width 32 --notation reflected
    nlcodes profile --scheme luhn -n 16
    nlcodes profile --function cards:is_valid --pattern '[0-9]{16}'
    """
    limits = limits_of(timeout, memory)
    if (crc, scheme, function, pattern) == (None,) * 4:
        raise InputError("name a code: --crc, --scheme or --function")
    if crc is not None and n is not None:
        raise InputError("--crc and -n do not go together: a CRC's profile covers every length")
    if crc is None and plot is not None:
        raise InputError("--plot and a check digit do not go together: only a CRC's is drawn")
    given = Given(
        crc=crc,
        width=width,
        notation=notation,
        data_bits=None if crc is None else 1,
        scheme=scheme,
        function=function,
        pattern=pattern,
        n=n,
    )
    title, code = named_code(given, limits)
    if not isinstance(code, Crc):
        return _scheme_profile(title, cast(Scheme, code), timeout, memory, as_json)
    picture = None if plot is None else options.Plot(plot)
    return _crc_profile(crc_name(table_of(given)[1]), code, picture, limits.budget(), as_json)


def _scheme_profile(
    title: str, scheme: Scheme, timeout: float, mebibytes: int, as_json: bool
) -> Status:
    """Print the share of each kind of error that goes unnoticed."""
    try:
        profile = scheme.profile(timeout=timeout, memory=options.memory_bytes(mebibytes))
    except LimitError as error:
        warn(f"{title}: {error}")
        return Status.UNKNOWN
    notes = [_COUNTED, *scheme_notes(scheme)]
    if as_json:
        rows = [{"error": e, "missed": m, "total": t} for e, (m, t) in profile.items()]
        say_json({"scheme": scheme.name, "n": scheme.n, "profile": rows, "notes": notes})
    else:
        lines = [f"  {e:<10} {_PATTERNS[e]:<11} {_share(*counts)}" for e, counts in profile.items()]
        say(f"{title}: errors that go unnoticed", *lines, *notes)
    return Status.OK


def _share(missed: int, total: int) -> str:
    if not missed:
        return "none" if total else "cannot happen"
    share = Fraction(missed, total)
    exact = f"{share.numerator} in {share.denominator}"
    if len(exact) > _LONGEST_FRACTION:
        exact = "--json has the exact counts"
    return f"{100 * float(share):#.3g}".rstrip(".") + f"% ({exact})"


def _crc_profile(
    title: str, crc: Crc, plot: options.Plot | None, budget: Budget, as_json: bool
) -> Status:
    from nlcodes.verify._profile import Profile

    profile, interrupted = Profile(crc, budget), False
    try:
        _run(profile)
    except KeyboardInterrupt:
        interrupted = True
    rows = profile.rows()
    is_exact = all(row.exact for row in rows)
    reason = "interrupted" if interrupted and not is_exact else profile.reason
    if as_json:
        found = {"profile": [row._asdict() for row in rows], "seconds": round(budget.spent, 3)}
        say_json({"name": title, **found, "reason": reason, "notes": profile.notes})
    else:
        headline = f"{title}: the longest message at each distance ({budget.spent:.2f} s)"
        remarks = [f">= marks a lower bound: {reason}"] * (not is_exact)
        if not rows:
            remarks = [f"the distance is {profile.greatest_distance} at every length"]
        below = [line for text in (*remarks, *profile.notes) for line in wrapped(text, _WIDTH)]
        say(headline, *_table(rows), *below)
    if plot is not None:
        _draw(rows, plot)
        plot.save(title, "data bits", "distance")
    return Status.INTERRUPTED if interrupted else Status.OK if is_exact else Status.UNKNOWN


def _run(profile: "Profile") -> None:
    with progress_bar(len(profile.rows())) as advance:
        shown = 0

        def catch_up() -> None:
            nonlocal shown
            for _ in range(sum(row.exact for row in profile.rows()) - shown):
                advance([])
                shown += 1

        profile.run(catch_up)


def _figure(row: ProfileRow, unit: int = 1) -> str:
    return f"{'' if row.exact else '>= '}{row.data_bits // unit:,}"


def _table(rows: list[ProfileRow]) -> list[str]:
    cells = [[str(row.distance), _figure(row), _figure(row, 8)] for row in rows]
    return table([["distance", "data bits", "bytes"], *cells]) if rows else []


def _draw(rows: list[ProfileRow], plot: options.Plot) -> None:
    """The distance that is guaranteed at each length. A hollow corner is only a lower bound."""
    axes = plot.axes
    corners = list({row.data_bits: row for row in rows}.values())[::-1]  # The highest at each.
    axes.set_xscale("log")
    axes.locator_params("y", integer=True)
    if not corners:
        return
    lengths = [float(row.data_bits) for row in corners]
    distances = [row.distance for row in corners]
    # A polynomial of two terms or more keeps distance 2 at every length.
    edge = 10 * lengths[-1] ** 1.3
    axes.step([1, *lengths, edge], [distances[0], *distances, 2], where="pre", color=_COLOUR)
    for is_exact, face, label in _POINTS:
        points = [(float(row.data_bits), row.distance) for row in corners if row.exact is is_exact]
        if points:
            across, up = zip(*points, strict=True)
            axes.plot(across, up, "o", color=_COLOUR, markerfacecolor=face, label=label)
    if len(corners) <= _MOST_LABELS:
        for row, length in zip(corners, lengths, strict=True):
            place = (length, row.distance)
            axes.annotate(_figure(row), place, (6, 2), textcoords="offset points", fontsize=8)
    axes.legend(loc="upper right")
    axes.set(xlim=(0.8, edge), ylim=(1.5, distances[0] + 1))
