"""What a change of one symbol can add to the checks, and the symmetries among such changes.

Every symmetry here is established from the checks themselves. None is taken on trust.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from math import lcm

from nlcodes._limits import MAX_PRIME
from nlcodes._primes import is_prime
from nlcodes._proof.trusted.order import remainder
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.check_sums.group import Group
from nlcodes.verify._engines.check_sums.system import System

_LARGEST_FIELD_BITS = 8


class SingleErrors:
    """An error is a pair (x, y) of different symbols at one position. It adds T(x) − T(y)."""

    def __init__(self, system: System) -> None:
        self.system, self.group = system, Group(system)
        self._weighted = not any(c.tables or c.xor for c in system.components)

    @property
    def per_position(self) -> int:
        """At most this many different values come from the errors at one position."""
        q = self.system.q
        if self._weighted:
            return min(2 * (q - 1), self._period - 1 if q <= self._period else self._period)
        return q - 1 if self._xor_linear else min(q * (q - 1), self.group.order)

    @property
    def enough_symbols(self) -> int:
        """How many symbols it takes to see every term, and to see it twice if it repeats."""
        return min(self.system.q, 2 * self._period) if self._weighted else self.system.q

    def at(self, position: int, budget: Budget) -> dict[int, tuple[int, int]]:
        """One error for each value. The values are closed under negation."""
        group, q = self.group, self.system.q
        if self._xor_linear:
            return {group.term(position, x): (x, 0) for x in range(1, q)}
        found: dict[int, tuple[int, int]] = {}
        if self._weighted:
            for x in range(1, min(q - 1, self._period) + 1):
                if x % 1024 == 0:
                    budget.check()
                value = group.term(position, x)
                found.setdefault(value, (x, 0))
                found.setdefault(group.negate(value), (0, x))
            return found
        terms = [group.term(position, x) for x in range(q)]
        for y, minus in enumerate(map(group.negate, terms)):
            budget.check()
            for x in range(q):
                if x != y:
                    found.setdefault(group.add(terms[x], minus), (x, y))
        return found

    @cached_property
    def scales(self) -> bool:
        """Whether the differences form a vector space, so that a bad one can start with (1, 0)."""
        q, components = self.system.q, self.system.components
        if self._weighted:
            prime = components[0].modulus
            one_modulus = all(c.modulus == prime for c in components)
            return one_modulus and q <= prime < min(2 * q, MAX_PRIME) and is_prime(prime)
        bits = q.bit_length() - 1
        if not self._xor_linear or not 2 <= bits <= _LARGEST_FIELD_BITS:
            return False
        return any(self._commutes_with_x(field) for field in _irreducible_polynomials(bits))

    @cached_property
    def _period(self) -> int:
        return lcm(*(c.modulus for c in self.system.components))

    @cached_property
    def _xor_linear(self) -> bool:
        """T(x xor y) = T(x) xor T(y) at every position."""
        q, components = self.system.q, self.system.components
        if q & (q - 1) or not all(c.xor for c in components):
            return False
        return all(
            table[x] == table[x & -x] ^ table[x & (x - 1)]
            for component in components
            for table in component.tables
            for x in range(q)
        )

    def _commutes_with_x(self, field: int) -> bool:
        """Whether a bad difference stays bad when each symbol is multiplied by x in this field.

        It does if and only if one linear map takes each T(s) to T(x·s).
        """
        q, term = self.system.q, self.group.term
        basis = [1 << bit for bit in range(q.bit_length() - 1)]
        times_x = [*basis[1:], field ^ q]
        pairs = (
            (term(i, symbol), term(i, product))
            for i in range(self.system.n)
            for symbol, product in zip(basis, times_x, strict=True)
        )
        return _is_linear_map(pairs)


def _is_linear_map(pairs: Iterable[tuple[int, int]]) -> bool:
    """Whether one GF(2)-linear map fits all pairs. It shares no code with what it confirms."""
    pivots: dict[int, tuple[int, int]] = {}
    for source, image in pairs:
        while source.bit_length() in pivots:
            pivot_source, pivot_image = pivots[source.bit_length()]
            source, image = source ^ pivot_source, image ^ pivot_image
        if source:
            pivots[source.bit_length()] = source, image
        elif image:
            return False
    return True


def _irreducible_polynomials(degree: int) -> Iterator[int]:
    for polynomial in range(1 << degree, 2 << degree):
        if all(remainder(polynomial, f) for f in range(2, 2 << degree // 2)):
            yield polynomial
