"""Whether one code meets the hypotheses, in plain integers."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isqrt


@dataclass(frozen=True)
class PowerChecks:
    """Checks of the paper's shape, whether or not they meet the theorem's hypotheses."""

    q: int
    n: int
    d: int
    modulus: int
    sum_modulus: int
    locators: Sequence[int]
    b: tuple[int, ...] | None


def failed_hypothesis(code: PowerChecks) -> str | None:
    """The first hypothesis of the theorem that this code does not meet, by name."""
    ell, least = code.modulus, (code.d - 1) * (code.q - 1) + 1
    if code.q < 2 or code.d < 2:
        return "'q and d': both must be at least 2"
    if ell < 2:
        return f"'prime': the modulus {ell} is not a prime"
    if factor := next((f for f in range(2, isqrt(ell) + 1) if ell % f == 0), None):
        return f"'prime': the modulus {ell} = {factor} × {ell // factor} is not a prime"
    if ell < code.q:
        return f"'alphabet': the modulus {ell} is below q = {code.q}"
    if code.locators == range(1, code.n + 1):
        distinct = code.n <= ell
    else:
        distinct = len({k % ell for k in code.locators}) == len(code.locators) == code.n
    if not distinct:
        return f"'locators': the n = {code.n} locators are not distinct mod {ell}"
    if code.sum_modulus < least and code.sum_modulus != ell:
        return f"'sum modulus': {code.sum_modulus} is below {least} and is not the prime"
    return None


def failed_condition(
    code: PowerChecks, method: str = "", base: int = 0, digits: int = 0
) -> str | None:
    """The same for the decoder theorem, and with a `method`, for the codec theorem too."""
    q, d, ell, modulus, b = code.q, code.d, code.modulus, code.sum_modulus, code.b or ()
    is_reduced = len(b) == d - 1 and all(0 <= x < (ell if j else modulus) for j, x in enumerate(b))
    conditions = {"a reduced b": is_reduced}
    if method:
        conditions |= {"a message": code.n >= d, "b = 0": not any(b)}
    if method == "direct":
        conditions |= {"sum_modulus = q": modulus == q, "prime = q, or d = 2": ell == q or d == 2}
    elif method:
        conditions |= {"sum_modulus = prime": modulus == q == ell, "q <= prime": 2 <= base <= ell}
    if method == "spare":
        conditions["(d - 1)(prime - q) < q"] = (d - 1) * (ell - base) < base
    if method == "spelled":
        conditions["digits enough for the prime"] = digits >= 1 and ell <= base**digits
    return failed_hypothesis(code) or next(
        (c for c, holds in conditions.items() if not holds), None
    )
