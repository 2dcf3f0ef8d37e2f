"""`nlcodes profile --scheme`: the share of each kind of error that goes unnoticed."""

from fractions import Fraction

from nlcodes._cli.console import Status, say, say_json, warn
from nlcodes._errors import LimitError
from nlcodes.verify._kinds.scheme import Scheme, scheme_notes
from nlcodes.verify._typos import PATTERNS

_PATTERNS = {"single": "a -> b"} | {str(typo): pattern for typo, pattern in PATTERNS.items()}
_COUNTED = "counted: each valid word, with each such error that changes it"
_LONGEST_FRACTION = 40


def scheme_profile(
    title: str, scheme: Scheme, *, as_json: bool, timeout: float, memory: int
) -> Status:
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
