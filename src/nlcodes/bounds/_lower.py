"""Lower bounds: the classical families of codes, and the best code that can be derived from one.

A code with cost c has at least q^n / c words. tests/bounds/test_lower.py builds each family.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import count
from math import gcd, log2, prod
from typing import NamedTuple

from nlcodes._core.coset import least_sum_modulus
from nlcodes._limits import MAX_N
from nlcodes._primes import is_prime_power, next_prime, smallest_factor

_GOLAY = {2: (23, 11, 7), 3: (11, 5, 5)}
_LONGEST_NONPRIMITIVE = 2**10
_SHORT = 2**8
_NEAREST_FIELDS = 4
_LONGEST_OVER_FEWER_SYMBOLS = 2**13


class Parent(NamedTuple):
    """A code over GF(field) with `base`**`checks` cosets. `base` is the field, if it is linear."""

    family: str
    field: int
    n: int
    d: int
    base: int
    checks: int


@lru_cache(maxsize=1024)
def parents(field: int, d: int) -> list[Parent]:
    """The codes of distance d or more that no other matches, once both are punctured to d."""
    found = [
        Parent(family, field, n, distance, field, checks)
        for family, n, checks, distance in _linear(field, d)
        if d <= distance <= n
    ]
    kept: list[Parent] = []
    for parent in sorted(found, key=lambda p: (p.d - p.n, p.checks - p.d, p.d)):
        if not kept or parent.checks - parent.d < kept[-1].checks - kept[-1].d:
            kept.append(parent)
    return kept + list(_partial_spreads(field)) if d == 3 else kept


def hamming_length(q: int, checks: int) -> int:
    """A Hamming code's length: the number of points of the projective space."""
    points: int = (q**checks - 1) // (q - 1)
    return points


def _linear(q: int, d: int) -> Iterator[tuple[str, int, int, int]]:
    """The family, length, checks and distance of each classical linear code over GF(q)."""
    if q in _GOLAY:
        n, checks, distance = _GOLAY[q]
        yield "Golay", n, checks, distance
        yield "extended Golay", n + 1, checks + 1, distance + 1
    for checks in range(2, MAX_N.bit_length() + 1):
        n = hamming_length(q, checks)
        yield "Hamming", n, checks, 3
        if q == 2:
            yield "extended Hamming", n + 1, checks + 1, 4
        if n >= MAX_N:
            break
    yield "extended Reed-Solomon", q + 1, d - 1, d
    if q % 2 == 0:  # A hyperoval's code, and its dual.
        yield "extended Reed-Solomon", q + 2, 3, 4
        yield "extended Reed-Solomon", q + 2, q - 1, q
    for n in _periods(q):
        # A short code may be punctured by any amount, and a long one by up to d.
        farthest = n if n <= _SHORT else d + min(d, _SHORT)
        for family, length, checks, distance in bch(q, n, farthest):
            yield family, length, checks, distance
            if q == 2 and distance % 2:
                yield f"extended {family}", length + 1, checks + 1, distance + 1


def _periods(q: int) -> list[int]:
    """The primitive lengths, and the short ones that are a simple part of q^m ± 1."""
    powers = [q**m for m in range(2, MAX_N.bit_length()) if q ** (m - 1) < MAX_N]
    wholes = [power + sign for power in powers for sign in (-1, 1)]
    parts = {whole // gcd(whole, part) for whole in wholes for part in (*range(1, 8), q - 1)}
    short = (n for n in parts if q + 2 < n <= _LONGEST_NONPRIMITIVE)
    return sorted({*short, *(power - 1 for power in powers)})


def bch(q: int, n: int, farthest: int) -> Iterator[tuple[str, int, int, int]]:
    """The BCH codes of period n. D − 1 roots in a row give distance D, at a check a conjugate."""
    roots = min(farthest, n) - 1
    outwards = [(j + 1) // 2 * (-1) ** j for j in range(roots)]
    # From the root 1 upwards, one more position can take the locator 0.
    runs = [("extended BCH", n + 1, n, list(range(roots)))]
    if n <= _LONGEST_NONPRIMITIVE:
        # Where β and 1/β are conjugate, a run costs half if it is centred on 1, or beside it.
        runs += [("BCH", n, n, outwards)]
        runs += [("BCH", n, n * (2 - n % 2), [2 * j + 1 for j in outwards])]
    for family, length, order, exponents in runs:
        conjugates: set[int] = set()
        for distance, exponent in zip(count(2), exponents):
            while (exponent := exponent * q % order) not in conjugates:
                conjugates.add(exponent)
            yield family, length, len(conjugates), distance


def _partial_spreads(q: int) -> Iterator[Parent]:
    """Additive codes for q = p^h: the positions take subspaces of GF(p)^r that meet only in 0."""
    p = smallest_factor(q)
    h = next(h for h in count(1) if p**h == q)
    for start in range(h + 1, 2 * h):
        n, checks = 1, start
        while n < MAX_N:
            n, checks = n + p**checks, checks + h
            yield Parent("additive", q, n, 3, p, checks)


class Recipe(NamedTuple):
    """Puncture the parent to distance d, shorten it to n, cut it down to q, and pad it to n."""

    parent: Parent
    q: int
    n: int
    d: int

    @property
    def punctured(self) -> int:
        return self.parent.d - self.d

    @property
    def length(self) -> int:
        """The length before padding with zeros."""
        return min(self.n, self.parent.n - self.punctured)

    @property
    def cost(self) -> Fraction:
        return prod((Fraction(base) ** power for base, power in self.powers()), start=Fraction(1))

    def powers(self) -> list[tuple[int, int]]:
        """The cost, as bases and exponents. Some coset has the average share of the q^n words."""
        parent = self.parent
        used = min(parent.field, self.q)
        found = [(parent.base, parent.checks), (parent.field, -self.punctured)]
        if used == self.q:
            return [*found, (self.q, self.n - self.length)]
        return [*found, (self.q, self.n), (used, -self.length)]

    @property
    def name(self) -> str:
        parent = self.parent
        steps = {
            "punctured": self.punctured > 0,
            "shortened": self.length < parent.n - self.punctured,
            f"cut down to {self.q} symbols": parent.field > self.q,
            "padded": self.length < self.n,
        }
        code = f"{parent.family} code of length {parent.n} and distance {parent.d}"
        return ", ".join([f"{code} over GF({parent.field})", *filter(steps.get, steps)])


def liu_xing_cost(q: int, n: int, d: int) -> int:
    cost: int = least_sum_modulus(q, d) * next_prime(max(q, n)) ** (d - 2)
    return cost


def least_cost(q: int, n: int, d: int) -> tuple[str, Fraction]:
    """The name and cost of the best code. A tie goes to repetition, then to the fewest steps."""
    paper = liu_xing_cost(q, n, d)
    recipe, cost = best_recipe(q, n, d)
    name, cost = (recipe.name, cost) if cost <= paper else ("Liu-Xing", Fraction(paper))
    if q == 2 and d % 2 == 0 and d > 2:
        odd_name, odd_cost = least_cost(q, n - 1, d - 1)
        if 2 * odd_cost < cost:
            name, cost = f"{odd_name}, with a parity bit", 2 * odd_cost
    if n <= cost.numerator.bit_length() and q ** (n - 1) <= cost:
        return "repetition code", Fraction(q ** (n - 1))
    return name, cost


def best_recipe(q: int, n: int, d: int) -> tuple[Recipe, Fraction]:
    recipes = [Recipe(parent, q, n, d) for f in _fields(q, n) for parent in parents(f, d)]
    # A cost can have millions of digits, so logarithms pick the few that are worth working out.
    bits = [sum(power * log2(base) for base, power in recipe.powers()) for recipe in recipes]
    near = min(bits) + 0.01
    costs = {r: r.cost for r, b in zip(recipes, bits, strict=True) if b < near}
    best = min(costs, key=lambda recipe: (costs[recipe], recipe.name.count(",")))
    return best, costs[best]


def _fields(q: int, n: int) -> list[int]:
    """The fields to try: near q, and wherever Q^m, or a Hamming code's length, passes n."""
    fields = {*_prime_powers(q, 1, _NEAREST_FIELDS)}
    for m in range(1, n.bit_length()):
        if (root := _root(n, m)) > q:
            fields |= {*_prime_powers(root - 1, 1, 3), *_prime_powers(root - 2, -1, 1)}
    smaller = _prime_powers(q - 1, -1, 1) if n <= _LONGEST_OVER_FEWER_SYMBOLS else []
    return sorted({field for field in fields if field >= q} | {*smaller})


def _root(n: int, m: int) -> int:
    """The mth root of n, rounded down."""
    guess: int = round(n ** (1 / m))
    return guess - 1 if guess**m > n else guess


@lru_cache(maxsize=256)
def _prime_powers(start: int, step: int, many: int) -> list[int]:
    found: Iterator[int] = (f for f in count(start, step) if f <= 2 or is_prime_power(f))
    return [max(2, next(found)) for _ in range(many)]
