"""Which codec `Codec.shortest` gives.

Encoded words outlive releases, so every choice here, in bch.py and in cyclic.py is frozen: the
candidates, their order and the allowances. All are stated in exact arithmetic, so no library's
version and no clock has a say.
"""

from functools import lru_cache
from itertools import islice
from typing import Literal

from nlcodes._codec.design import designed, designed_up_to
from nlcodes._codec.layout import AnyLayout, by_argument
from nlcodes._codec.shortest import bch
from nlcodes._codec.shortest.layouts import DigitLayout, PolynomialLayout
from nlcodes._limits import MAX_FIELD
from nlcodes._primes import is_prime_power

_FIELDS_TRIED = 4


@lru_cache(maxsize=64)
def shortest(q: int, k: int, d: int) -> AnyLayout:
    """The shortest layout found. On a tie `design` wins, then `bch`, then the smaller field."""
    from nlcodes._codec.shortest import cyclic

    if d == 2 and q > 2:
        return DigitLayout(q, k)
    best: PolynomialLayout | None = None
    to_beat = next(iter(by_argument(q, k, d).values())).n
    fields = _fields(q)
    searches = [(bch.search, field) for field in fields] + [(cyclic.search, f) for f in fields[:1]]
    for search, field in searches:
        most = _highest_degree(q, k, field, to_beat)
        if most >= d - 1 and (found := search(q, k, d, field, most)):
            best, to_beat = found, found.n
    if best is None:
        return designed(q, k, d)
    rival = designed_up_to(q, k, d, best.n)
    return rival if rival.n <= best.n else best


def outlook(q: int, k: int, d: int) -> Literal["shorter", "perhaps", "same"]:
    """How `shortest` compares in length with `design`, as far as a glance can tell."""
    layout = designed(q, k, d)
    limits = [(field, _highest_degree(q, k, field, layout.n)) for field in _fields(q)]
    limits = [(field, most) for field, most in limits if most >= d - 1]
    answers = [bch.exists(q, k, d, *limit) for limit in limits]
    if any(answers):
        return "shorter"
    if None in answers:
        return "perhaps"
    # Only d − 1 check symbols would beat the other methods, and BCH covers such codes.
    if limits and layout.method in ("table", "spelled"):
        from nlcodes._codec.shortest import cyclic

        if cyclic.degrees_to_try(q, k, d, *limits[0]):
            return "perhaps"
    return "same"


def _fields(q: int) -> list[int]:
    """The smallest fields that hold the alphabet."""
    return list(islice(filter(is_prime_power, range(q, MAX_FIELD + 1)), _FIELDS_TRIED))


def _highest_degree(q: int, k: int, field: int, to_beat: int) -> int:
    """The highest degree over this field that encodes every message in fewer than `to_beat`."""
    if field == q:
        return to_beat - k - 1
    # Each check symbol leaves the alphabet for field − q values of the spare one.
    return min(to_beat - k - 2, (q - 1) // (field - q))
