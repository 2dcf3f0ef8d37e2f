"""One check symbol from a group: a word is valid if the product of T^e(symbol) is the identity.

Here e counts places from the right, where the product starts. An error is noticed or not whatever
the rest of the word is, so a little algebra on T settles every length at once.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import reduce
from itertools import combinations, product
from math import gcd, prod

from nlcodes._fields import field
from nlcodes._limits import MAX_FIELD
from nlcodes._primes import smallest_factor
from nlcodes.verify._engines.automata.automaton import Automaton, unfold
from nlcodes.verify._typos import Typo, gap, is_swap


class GroupCheck(ABC):
    """The elements are the symbols 0 to q − 1, and 0 is the identity."""

    q: int

    @abstractmethod
    def times(self, u: int, v: int) -> int: ...

    @abstractmethod
    def mapped(self, u: int) -> int:
        """T(u)."""

    @abstractmethod
    def is_bijective(self) -> bool:
        """Whether T is a bijection, so that any one wrong symbol changes the product."""

    @abstractmethod
    def notices(self, typo: Typo) -> bool:
        """Whether every such typing error is sure to be noticed, if T is a bijection."""

    @abstractmethod
    def suspects(self) -> set[int]:
        """A few symbols, among which a missed error is likely to show."""

    @abstractmethod
    def is_valid(self, word: Sequence[int]) -> bool: ...

    def automaton(self, n: int) -> Automaton:
        once, powers = list(map(self.mapped, range(self.q))), [list(range(self.q))]
        while len(powers) < n:
            powers.append([once[u] for u in powers[-1]])
        table = [[self.times(u, v) for v in range(self.q)] for u in range(self.q)]
        return unfold(
            [range(self.q)] * n,
            0,
            lambda state, i, symbol: table[powers[n - 1 - i][symbol]][state],
            lambda state: state == 0,
        )


class Weights(GroupCheck):
    """A product of rings, in each of which T multiplies by a constant."""

    def __init__(self, radices: Sequence[int]) -> None:
        self.q = prod(radices)
        self._parts = [(prod(radices[:i]), _Ring(radix)) for i, radix in enumerate(radices)]

    def times(self, u: int, v: int) -> int:
        return sum(at * r.add(u // at % r.size, v // at % r.size) for at, r in self._parts)

    def mapped(self, u: int) -> int:
        return sum(at * r.multiply(u // at % r.size, r.multiplier) for at, r in self._parts)

    def is_valid(self, word: Sequence[int]) -> bool:
        """By Horner's rule, since this T keeps products."""
        return reduce(lambda total, x: self.times(self.mapped(total), x), word) == 0

    def is_bijective(self) -> bool:
        return all(ring.is_unit(ring.multiplier) for _, ring in self._parts)

    def notices(self, typo: Typo) -> bool:
        """The sum changes by a unit times (g^gap ∓ 1)·(a − b), where g is the multiplier."""
        for _, ring in self._parts:
            g = ring.multiplier
            far = g if gap(typo) == 1 else ring.multiply(g, g)
            if not ring.is_unit(ring.add(far, ring.minus_one if is_swap(typo) else 1)):
                return False
        return True

    def suspects(self) -> set[int]:
        return {0, *(at * (ring.size // ring.p) for at, ring in self._parts)}


class _Ring:
    """GF(size), or the integers mod an odd prime power that is too large for that."""

    def __init__(self, size: int) -> None:
        self.size, self.p = size, smallest_factor(size)
        self._field = field(size) if size <= MAX_FIELD else None
        self.multiplier = self._field.primitive if self._field else 2
        self.minus_one = self._field.negate(1) if self._field else size - 1

    def add(self, a: int, b: int) -> int:
        return self._field.add(a, b) if self._field else (a + b) % self.size

    def multiply(self, a: int, b: int) -> int:
        return self._field.multiply(a, b) if self._field else a * b % self.size

    def is_unit(self, a: int) -> bool:
        return a != 0 if self._field else gcd(a, self.size) == 1


class Dihedral(GroupCheck):
    """The symbol x + m·f is the map z ↦ x + (−1)^f·z mod m."""

    def __init__(self, q: int) -> None:
        self.q, self.m = q, q // 2

    def times(self, u: int, v: int) -> int:
        (f, x), (g, y) = divmod(u, self.m), divmod(v, self.m)
        return (x - y if f else x + y) % self.m + self.m * (f ^ g)

    def suspects(self) -> set[int]:
        return {0, 1, 2, self.m, self.m + 1, self.m + 2}

    def _sides(self, u: int, v: int) -> tuple[int, int]:
        """A swap of neighbours is missed just where these agree for some u ≠ v."""
        return self.times(u, self.mapped(v)), self.times(v, self.mapped(u))


class ListedDihedral(Dihedral):
    """T is a table, so every pair is tried."""

    def __init__(self, mapping: Sequence[int]) -> None:
        super().__init__(len(mapping))
        self._mapping = mapping

    def mapped(self, u: int) -> int:
        return self._mapping[u]

    def is_valid(self, word: Sequence[int]) -> bool:
        total, power = 0, list(range(self.q))
        for x in reversed(word):
            total, power = self.times(total, power[x]), [self._mapping[u] for u in power]
        return total == 0

    def is_bijective(self) -> bool:
        return sorted(self._mapping) == list(range(self.q))

    def notices(self, typo: Typo) -> bool:
        pairs = combinations(range(self.q), 2)
        return typo == "swap" and all(len(set(self._sides(u, v))) == 2 for u, v in pairs)

    def suspects(self) -> set[int]:
        return set(range(self.q))


class AffineDihedral(Dihedral):
    """T keeps f, and takes x to slope·x + offset, with one such line for each f."""

    def __init__(self, q: int, lines: Sequence[tuple[int, int]]) -> None:
        super().__init__(q)
        self._lines = lines

    def mapped(self, u: int) -> int:
        f, x = divmod(u, self.m)
        slope, offset = self._lines[f]
        return (slope * x + offset) % self.m + self.m * f

    def is_valid(self, word: Sequence[int]) -> bool:
        total, power, m = 0, AffineDihedral(self.q, [(1, 0), (1, 0)]), self.m
        for x in reversed(word):
            total = self.times(total, power.mapped(x))
            lines = zip(self._lines, power._lines, strict=True)
            power._lines = [(a * c % m, (a * e + b) % m) for (a, b), (c, e) in lines]
        return total == 0

    def is_bijective(self) -> bool:
        return all(gcd(slope, self.m) == 1 for slope, _ in self._lines)

    def notices(self, typo: Typo) -> bool:
        """With both f fixed, the two sides differ by a·x + b·y + c mod m: three values tell."""
        m = self.m
        for f, g in product((0, 1), repeat=2):
            sides = (self._sides(x + m * f, y + m * g) for x, y in [(0, 0), (1, 0), (0, 1)])
            c, a_c, b_c = (left - right for left, right in sides)
            a, b = a_c - c, b_c - c
            only_if_equal = c % m == 0 and (a + b) % m == 0 and gcd(a, m) == 1
            never = c % gcd(a, b, m) != 0
            if not (only_if_equal if f == g else never):
                return False
        return typo == "swap"
