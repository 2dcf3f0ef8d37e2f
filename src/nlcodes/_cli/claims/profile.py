"""`nlcodes profile`."""

from fractions import Fraction
from typing import Annotated, cast

from typer import Option

from nlcodes._cli import options
from nlcodes._cli.claims.crc_profile import crc_profile
from nlcodes._cli.claims.flags import (
    CrcOption,
    FunctionOption,
    Given,
    NotationOption,
    PatternOption,
    WidthOption,
)
from nlcodes._cli.claims.subject import limits_of, named_code, table_of
from nlcodes._cli.console import Status, say, say_json, warn
from nlcodes._cli.figures import Plot, PlotOption
from nlcodes._errors import InputError, LimitError
from nlcodes.verify import Crc, Scheme
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT
from nlcodes.verify._kinds.crc import crc_name
from nlcodes.verify._kinds.scheme import scheme_notes
from nlcodes.verify._typos import PATTERNS

_PATTERNS = {"single": "a -> b"} | {str(typo): pattern for typo, pattern in PATTERNS.items()}
_COUNTED = "counted: each valid word, with each such error that changes it"
_LONGEST_FRACTION = 40


def profile(
    crc: CrcOption = None,
    width: WidthOption = None,
    notation: NotationOption = None,
    plot: PlotOption = None,
    scheme: Annotated[
        str | None, Option(metavar="NAME", help="A check-digit scheme, such as luhn.")
    ] = None,
    n: Annotated[int | None, options.N_OPTION] = None,
    function: FunctionOption = None,
    pattern: PatternOption = None,
    timeout: Annotated[float, Option(metavar="SECONDS", help="Time in all.")] = DEFAULT_TIMEOUT,
    memory: Annotated[int, Option(metavar="MIB", help="Memory, in MiB.")] = DEFAULT_MEMORY >> 20,
    as_json: options.Json = False,
) -> Status:
    """Show what a CRC or a check digit detects.

    For a CRC, the longest message at each distance. What time does not settle is marked as a
    lower bound, and the status is then 3. For a scheme, how many typing errors it misses.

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
        return _scheme_profile(
            title,
            cast(Scheme, code),
            as_json=as_json,
            timeout=timeout,
            memory=options.memory_bytes(memory),
        )
    picture = None if plot is None else Plot(plot)
    return crc_profile(
        crc_name(table_of(given)[1]), code, picture, limits.budget(), as_json=as_json
    )


def _scheme_profile(
    title: str, scheme: Scheme, *, as_json: bool, timeout: float, memory: int
) -> Status:
    """Print the share of each kind of error that goes unnoticed."""
    try:
        profile = scheme.profile(timeout=timeout, memory=memory)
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
