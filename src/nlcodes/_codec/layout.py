"""A codec's parameters: the conditions that they must meet, and those that need no search."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from nlcodes import _arguments as check
from nlcodes._codec.shortest.layouts import DigitLayout, PolynomialLayout
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_N, MAX_Q, MAX_TABLE_CELLS, MAX_TABLE_CHECKS
from nlcodes._primes import next_prime

CodecMethod: TypeAlias = Literal["direct", "spare", "table", "spelled"]
AnyMethod: TypeAlias = CodecMethod | Literal["bch", "cyclic", "weighted", "dihedral"]


@dataclass(frozen=True)
class Layout:
    q: int
    k: int
    d: int
    n: int
    method: CodecMethod
    prime: int
    sum_modulus: int
    check_locators: tuple[int, ...] = ()  # Only a table has its own.


AnyLayout: TypeAlias = Layout | PolynomialLayout | DigitLayout


def codec_shape(q: object, k: object, d: object) -> tuple[int, int, int]:
    q = check.integer("q", q, 2, limit=MAX_Q)
    k = check.integer("k", k, 1, limit=MAX_N - 1)
    d = check.integer("d", d, 2, limit=MAX_N)
    if k + d - 1 > MAX_N:
        raise LimitError(f"k + d - 1 is {k + d - 1:,}, past the limit of {MAX_N:,}")
    return q, k, d


def digits_needed(prime: int, q: int) -> int:
    digits = 1
    while q**digits < prime:
        digits += 1
    return digits


def by_argument(q: int, k: int, d: int) -> dict[CodecMethod, Layout]:
    """The methods that need no table and apply here, shortest first."""
    found: dict[CodecMethod, Layout] = {}
    prime = next_prime(max(q, k + d - 1))
    # Every solution of the checks is a symbol: the only check is mod q, or all are.
    if d == 2 or prime == q:
        found["direct"] = Layout(q, k, d, k + d - 1, "direct", prime, q)
    # Each of the d−1 solved symbols leaves the alphabet for ℓ−q values of the spare one.
    longer = next_prime(max(q, k + d))
    if (d - 1) * (longer - q) < q and k + d <= MAX_N:
        found["spare"] = Layout(q, k, d, k + d, "spare", longer, longer)
    spelled = k + (d - 1) * digits_needed(prime, q)
    found["spelled"] = Layout(q, k, d, spelled, "spelled", prime, prime)
    return found


def require_shape(layout: Layout) -> None:
    """Raise `InputError` for a wrong type or length. `Encoder` checks the theorem's conditions."""
    q, k, d = codec_shape(layout.q, layout.k, layout.d)
    n, prime = check.integer("n", layout.n, k + 1), check.integer("prime", layout.prime, q)
    method = check.one_of("method", layout.method, ("direct", "spare", "table", "spelled"))
    check.integer("sum_modulus", layout.sum_modulus, 2)
    if method == "table":
        _require_table(layout)
        return
    checks, needed = {
        "direct": (d - 1, "n = k + d - 1"),
        "spare": (d, "n = k + d"),
        "spelled": ((d - 1) * digits_needed(prime, q), "room for d - 1 numbers below the prime"),
    }[method]
    if n != k + checks:
        raise InputError(f"the method {method} needs {needed}")


def _require_table(layout: Layout) -> None:
    """Check a table's locators and size. `Table.require_complete` checks its contents."""
    locators = check.integers("check_locators", layout.check_locators, None)
    checks = check.integer("n - k", layout.n - layout.k, 1, limit=MAX_TABLE_CHECKS)
    in_range = {k for k in locators if 1 <= k <= layout.prime}
    if len(locators) != checks or len(in_range) != checks:
        raise InputError(
            f"check_locators must be n - k = {checks} different integers from 1 to "
            f"{layout.prime}, not {check.show(list(locators))}"
        )
    # 64 factors are past the limit already, so a large d needs no exact power.
    if layout.sum_modulus * layout.prime ** min(layout.d - 2, 64) > MAX_TABLE_CELLS:
        raise LimitError(f"the table is past the limit of {MAX_TABLE_CELLS:,} cells")
