"""How large a code can be: `lower` and `upper` enclose A_q(n, d), the most words that one has.

Every function raises `InputError` for an argument that is no integer or is out of range, and its
subclass `LimitError` for one that is past a limit. Unless it says otherwise, it needs 2 ≤ q and
2 ≤ d ≤ n, and the limit on d is 4,096.

A redundancy r is held as its `cost`, the integer q^r, so that every decision is made in
integers. A construction with cost c has a code of at least q^n / c words.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, exp, floor, lgamma, log
from typing import Literal, SupportsIndex

from nlcodes import _arguments as check
from nlcodes._code import shape
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_BOUND_DISTANCE, MAX_DELSARTE_N, MAX_DELSARTE_WORK, MAX_Q
from nlcodes._primes import is_prime, is_prime_power, next_prime
from nlcodes.bounds import _lower, _upper

__all__ = [
    "Bound",
    "best_construction",
    "compare",
    "corollary_3_4",
    "corollary_3_5",
    "corollary_3_7",
    "delsarte",
    "gilbert_varshamov",
    "hamming",
    "hamming_redundancy",
    "hamming_subcode",
    "linear",
    "liu_xing",
    "longest_linear",
    "lower",
    "reed_solomon_subcode",
    "singleton",
    "upper",
]


@dataclass(frozen=True)
class Bound:
    """A redundancy that a construction has, that some code has, or that no code can beat.

    `kind` says which of the three it is, and `name` says where it comes from.
    """

    name: str
    kind: Literal["construction", "existence", "limit"]
    q: int
    n: int
    cost: int

    @property
    def redundancy(self) -> float:
        """In symbols. It is for display: to decide, compare `size` or `cost`."""
        return log(self.cost) / log(self.q)

    @property
    def size(self) -> int:
        """The most words that a code can have, for a limit; otherwise, words that one does have."""
        words: int = self.q**self.n
        return words // self.cost if self.kind == "limit" else -(-words // self.cost)


@dataclass(frozen=True)
class _ExactBound(Bound):
    """One whose q^r may be a fraction. `cost` is that, rounded to the side that keeps it true."""

    _exact: Fraction

    @property
    def redundancy(self) -> float:
        return log(self._exact if self.cost < 2**1000 else self.cost) / log(self.q)

    @property
    def size(self) -> int:
        words: int = self.q**self.n
        return words // self._exact if self.kind == "limit" else -(-words // self._exact)


def lower(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> Bound:
    """The largest code that the paper or a classical family gives, with its name.

    It is no record: tables list larger codes, and `Codec.shortest` may find one by search.

    >>> golay = lower(2, 24, 8)
    >>> golay.size, golay.name
    (4096, 'extended Golay code of length 24 and distance 8 over GF(2)')
    """
    q, n, d = _shape(q, n, d)
    return _exact_bound("construction", q, n, *_lower.least_cost(q, n, d))


def upper(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> Bound:
    """The least of the Singleton, Hamming, Plotkin and Delsarte bounds, punctured and shortened.

    Past the limits of `delsarte` it does without that one, and its name says so.

    >>> limit = upper(2, 13, 6)
    >>> limit.size, limit.name
    (40, 'Delsarte bound')
    """
    q, n, d = _shape(q, n, d)
    return _exact_bound("limit", q, n, *_upper.greatest_cost(q, n, d))


def delsarte(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> Bound:
    """Delsarte's linear programming bound, solved and checked in exact fractions.

    Raises `InputError` unless 2 ≤ q and 2 ≤ d ≤ n, and `LimitError` if n is past 256 or n·d is
    past 1,280.
    """
    q, n, d = _shape(q, n, d)
    if not _upper.delsarte_is_in_reach(n, d):
        raise LimitError(
            f"n = {n:,} and d = {d:,} are past the limit of Delsarte's program: n may be at most "
            f"{MAX_DELSARTE_N:,}, and n times d at most {MAX_DELSARTE_WORK:,}; "
            "`upper` does without it"
        )
    return _exact_bound("limit", q, n, _upper.DELSARTE, q**n / _upper.delsarte_optimum(q, n, d))


def liu_xing(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> Bound:
    """The paper's Theorem 3.2."""
    q, n, d = _shape(q, n, d)
    return Bound("Liu-Xing", "construction", q, n, _lower.liu_xing_cost(q, n, d))


def reed_solomon_subcode(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> Bound:
    """A Reed–Solomon coset mod ℓ, cut down to q symbols: `Code` with `sum_modulus=prime`."""
    q, n, d = _shape(q, n, d)
    return Bound("RS subcode", "construction", q, n, next_prime(max(q, n)) ** (d - 1))


def hamming_subcode(q: SupportsIndex, n: SupportsIndex) -> Bound:
    """At d = 3, the best coset of a Hamming code over any field of q or more elements.

    Raises `InputError` unless 2 ≤ q and 3 ≤ n.
    """
    q, n, _ = _shape(q, n, 3)
    costs = []
    for checks in range(2, n.bit_length() + 2):
        # The (checks − 1)th root of n, less one, is the least that the field size can be.
        field = max(q, int(n ** (1 / (checks - 1))) - 2)
        while not is_prime_power(field) or _lower.hamming_length(field, checks) < n:
            field += 1
        costs.append(field**checks)
    return Bound("Hamming subcode", "construction", q, n, min(costs))


def linear(q: SupportsIndex, n: SupportsIndex) -> Bound:
    """At d = 3, exactly the least redundancy of a linear code.

    Raises `InputError` unless q is a prime power and 3 ≤ n.
    """
    q, n, _ = _shape(_prime_power(q), n, 3)
    checks = 2
    while _lower.hamming_length(q, checks) < n:
        checks += 1
    return Bound("linear", "construction", q, n, q**checks)


def gilbert_varshamov(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> Bound:
    """The form that holds for every q: a greedy choice of words reaches it."""
    q, n, d = _shape(q, n, d)
    return Bound("Gilbert-Varshamov", "existence", q, n, _upper.ball(q, n, d - 1))


def hamming(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> Bound:
    """The sphere-packing bound."""
    q, n, d = _shape(q, n, d)
    return Bound("Hamming bound", "limit", q, n, _upper.ball(q, n, (d - 1) // 2))


def hamming_redundancy(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> float:
    """`hamming(q, n, d).redundancy` in floating point, which is quick at any d.

    Raises `InputError` unless 2 ≤ q and 2 ≤ d ≤ n.
    """
    q, n, d = shape(q, n, d)

    def log_shell(i: int) -> float:
        return lgamma(n + 1) - lgamma(i + 1) - lgamma(n - i + 1) + i * log(q - 1)

    # The radius is below n/2, so the shells shrink inwards and soon stop mattering.
    radius, total = (d - 1) // 2, 0.0
    for i in range(radius, -1, -1):
        share = exp(log_shell(i) - log_shell(radius))
        total += share
        if share < 1e-17:
            break
    return (log_shell(radius) + log(total)) / log(q)


def singleton(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> Bound:
    """No code has less redundancy than d − 1 symbols."""
    q, n, d = _shape(q, n, d)
    return Bound("Singleton bound", "limit", q, n, q ** (d - 1))


def compare(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> tuple[Bound, ...]:
    """Every construction and bound here that applies to these parameters."""
    q, n, d = _shape(q, n, d)
    found = [liu_xing(q, n, d), reed_solomon_subcode(q, n, d)]
    if d == 3:
        found += [linear(q, n)] if is_prime_power(q) else []
        found += [hamming_subcode(q, n)]
    return (*found, gilbert_varshamov(q, n, d), hamming(q, n, d), singleton(q, n, d))


def best_construction(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> Bound:
    """The construction of `compare` with the least redundancy; on a tie, the first.

    `lower` knows more constructions.
    """
    return min((b for b in compare(q, n, d) if b.kind == "construction"), key=lambda b: b.cost)


def longest_linear(q: SupportsIndex, defect: SupportsIndex) -> int:
    """The paper's Lemma 2.1: the longest linear code with d = 3 and 2 + `defect` checks.

    Raises `InputError` unless q is a prime power and `defect` is at least 0.
    """
    checks = 2 + check.integer("defect", defect, 0, limit=MAX_BOUND_DISTANCE)
    return _lower.hamming_length(_prime_power(q), checks)


def corollary_3_4(q: SupportsIndex) -> range:
    """Lengths at which, for d = 3, the construction needs less than the linear 3 symbols.

    Raises `InputError` unless q is a prime power.
    """
    q = _prime_power(q)
    return range(longest_linear(q, 0) + 1, q**3 // (4 * q - 2) + 1)


def corollary_3_5(q: SupportsIndex) -> range:
    """Lengths at which, for d = 3, the construction needs less than the linear 4 symbols.

    Raises `InputError` unless q is a prime power.
    """
    q = _prime_power(q)
    return range(longest_linear(q, 1) + 1, q**4 // (4 * q - 2) + 1)


def corollary_3_7(q: SupportsIndex, n: SupportsIndex, d: SupportsIndex) -> bool:
    """Whether the corollary says that the construction beats every linear code.

    For d > 3 it RESTS ON THE MDS CONJECTURE, which is open for general q.
    Raises `InputError` unless q is a prime power and 2 ≤ d ≤ n.
    """
    q, n, d = _shape(_prime_power(q), n, d)
    return is_prime(n) and n > q + 2 and 3 <= d <= n - 2 and liu_xing(q, n, d).cost < q**d


def _exact_bound(
    kind: Literal["construction", "limit"], q: int, n: int, name: str, cost: Fraction
) -> Bound:
    whole = floor if kind == "limit" else ceil
    # A size is whole. Rounding it shows in the redundancy only if the size is small.
    if n * (q.bit_length() - 1) <= ceil(cost).bit_length() + 2**12:
        cost = Fraction(q**n, whole(q**n / cost))
    return _ExactBound(name, kind, q, n, whole(cost), cost)


def _shape(q: object, n: object, d: object) -> tuple[int, int, int]:
    return shape(q, n, check.integer("d", d, 2, limit=MAX_BOUND_DISTANCE))


def _prime_power(value: object) -> int:
    q = check.integer("q", value, 2, limit=MAX_Q)
    if not is_prime_power(q):
        raise InputError(f"q must be a prime power for a linear code to exist, not {q}")
    return q
