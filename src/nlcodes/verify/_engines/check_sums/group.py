"""The group of all check values, what one error adds to it, and the words with a given value.

Each element is packed into one integer. The xor checks come first. Each modular check then has a
field with one guard bit, and no field straddles a multiple of 64, so the same additions work on
Python integers and on uint64 lanes.

Every symmetry among the errors is established from the checks themselves. None is taken on trust.
"""

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from itertools import product
from math import lcm, prod

from nlcodes._fields import Elements
from nlcodes._limits import MAX_PRIME
from nlcodes._primes import is_prime
from nlcodes._proof.trusted.order import remainder
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.check_sums.system import System

Word = tuple[int, ...]
_LARGEST_FIELD_BITS = 8


def add_fields(a: Elements, b: Elements, moduli: int, guards: int, width: int) -> Elements:
    """Add field by field. A sum that reaches its modulus sets its guard bit, and is reduced."""
    total = a + b
    reached = (total + (guards - moduli)) & guards
    reduced: Elements = total - ((reached - (reached >> (width - 1))) & moduli)
    return reduced


class Group:
    def __init__(self, system: System) -> None:
        self.system = system
        components = system.components
        self.order = prod(c.modulus for c in components)
        self.width = max((c.modulus.bit_length() + 1 for c in components if not c.xor), default=1)
        self._offsets = [0] * len(components)
        self.moduli = self.guards = end = 0
        for j, component in enumerate(components):
            if component.xor:
                self._offsets[j] = end
                end += component.modulus.bit_length() - 1
        self.xor_lanes = -(-end // 64)
        self._xor_mask = (1 << end) - 1
        end = 64 * self.xor_lanes
        for j, component in enumerate(components):
            if not component.xor:
                if end % 64 + self.width > 64:
                    end += -end % 64
                self._offsets[j] = end
                self.moduli |= component.modulus << end
                end += self.width
                self.guards |= 1 << (end - 1)
        self.lanes = max(1, -(-end // 64))

    def pack(self, values: Iterable[int]) -> int:
        return sum(value << offset for value, offset in zip(values, self._offsets, strict=True))

    def term(self, position: int, symbol: int) -> int:
        packed = 0
        for component, offset in zip(self.system.components, self._offsets, strict=True):
            packed |= component.term(position, symbol) << offset
        return packed

    def add(self, a: int, b: int) -> int:
        if not self.guards:
            return a ^ b
        low = self._xor_mask
        return (a ^ b) & low | add_fields(a & ~low, b & ~low, self.moduli, self.guards, self.width)

    def negate(self, a: int) -> int:
        if not self.guards:
            return a
        # m − 0 is m itself, which adding 0 reduces.
        low = self._xor_mask
        return a & low | add_fields(
            self.moduli - (a & ~low), 0, self.moduli, self.guards, self.width
        )

    def subtract(self, a: int, b: int) -> int:
        return self.add(a, self.negate(b))


class _End:
    """The sums that the outermost 0, 1, 2, ... positions at one end can reach."""

    def __init__(self, group: Group) -> None:
        self._group = group
        self.reached: list[set[int]] = [{0}]
        self._terms: list[list[tuple[int, int]]] = []

    def grow(self, position: int, symbols: Sequence[int], budget: Budget) -> None:
        group = self._group
        terms = [(x, group.term(position, x)) for x in symbols]
        grown: set[int] = set()
        for term in {term for _, term in terms}:
            budget.check()
            grown.update([group.add(value, term) for value in self.reached[-1]])
        self._terms.append(terms)
        self.reached.append(grown)

    def fillings(self, total: int) -> Iterator[Word]:
        """Each way to reach a reachable sum, outermost position first."""
        pending: list[tuple[int, Word]] = [(total, ())]
        while pending:
            total, inner = pending.pop()
            depth = len(self._terms) - len(inner)
            if depth == 0:
                yield inner
                continue
            for symbol, term in reversed(self._terms[depth - 1]):
                rest = self._group.subtract(total, term)
                if rest in self.reached[depth - 1]:
                    pending.append((rest, (symbol, *inner)))


def codewords(
    group: Group,
    b: Sequence[int],
    allowed: Mapping[int, Sequence[int]],
    wanted: int,
    budget: Budget,
    most_work: int | None = None,
) -> list[Word] | None:
    """Find `wanted` codewords that keep to the `allowed` symbols, or all if there are fewer.

    None means that `most_work` ran out first. Each round doubles the work: it grows the two
    ends, then tries fillings of the middle, at random until it can afford to try them all.
    """
    system, target = group.system, group.pack(b)
    left, right = _End(group), _End(group)
    low, high = 0, system.n
    room = budget.memory // (400 + 32 * group.lanes)
    found: dict[Word, None] = {}
    chance = random.Random(0)

    def symbols(position: int) -> Sequence[int]:
        return allowed.get(position, range(system.q))

    # Each round walks the whole word, so a long one starts with more work.
    work = first_round = max(256, system.n // 8)
    while most_work is None or work <= most_work:
        spent = 0
        while low < high:
            from_left = len(left.reached[-1]) <= len(right.reached[-1])
            end, position = (left, low) if from_left else (right, high - 1)
            cost = (len(end.reached[-1]) + 2) * len(symbols(position))
            if spent + cost > work or cost > min(room, 2**21):
                break
            end.grow(position, symbols(position), budget)
            spent, room = spent + cost, room - len(end.reached[-1]) - len(symbols(position))
            low, high = (low + 1, high) if from_left else (low, high - 1)

        middle = [symbols(i) for i in range(low, high)]
        tries = max(1, work // (len(left.reached[-1]) + len(middle)))
        exhaustive = reduce(lambda size, s: min(size * len(s), tries + 1), middle, 1) <= tries
        guesses = (
            tuple(chance.choice(s) if t or work > first_round else s[0] for s in middle)
            for t in range(tries)
        )
        for filling in product(*middle) if exhaustive else guesses:
            needed = target
            for position, symbol in enumerate(filling, low):
                budget.check()
                needed = group.subtract(needed, group.term(position, symbol))
            for word in _join(group, left, filling, right, needed, budget):
                found[word] = None
                if len(found) == wanted:
                    return list(found)
        if exhaustive:
            return list(found)
        work *= 2
    return None


def _join(
    group: Group, left: _End, middle: Word, right: _End, needed: int, budget: Budget
) -> Iterator[Word]:
    for value in left.reached[-1]:
        budget.check()
        rest = group.subtract(needed, value)
        if rest in right.reached[-1]:
            for start in left.fillings(value):
                for end in right.fillings(rest):
                    budget.check()
                    yield start + middle + end[::-1]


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
