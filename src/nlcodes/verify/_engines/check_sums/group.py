"""The group of all check values, and a search for the words whose checks have a given value.

Each element is packed into one integer. The xor checks come first. Each modular check then has a
field with one guard bit, and no field straddles a multiple of 64, so the same additions work on
Python integers and on uint64 lanes.
"""

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import product
from math import prod
from typing import Protocol, Self, TypeVar

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.check_sums.system import System


class _Bitwise(Protocol):
    def __add__(self, other: Self | int, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __and__(self, other: int, /) -> Self: ...
    def __rshift__(self, other: int, /) -> Self: ...


Word = tuple[int, ...]
T = TypeVar("T", bound=_Bitwise)


def add_fields(a: T, b: T, moduli: int, guards: int, width: int) -> T:
    """Add field by field. A sum that reaches its modulus sets its guard bit, and is reduced."""
    total = a + b
    reached = (total + (guards - moduli)) & guards
    return total - ((reached - (reached >> (width - 1))) & moduli)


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
