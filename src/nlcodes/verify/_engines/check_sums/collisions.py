"""List every error pattern of one weight that keeps the checks, by meeting in the middle.

Such a bad difference splits into a left part and a right part with equal sums, where the left part
ends before the right one starts. Parts that shared a position could add up to a change that
no two symbols have, so that order is enforced, and not left to chance.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import cycle, islice
from math import comb

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes._limits import MAX_SEARCH_WEIGHT
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.check_sums.group import Group, SingleErrors, add_fields

_LANE = 2**64 - 1
_ODD_GOLDEN_RATIO = 0x9E3779B97F4A7C15
CHUNK = 2**16
Difference = dict[int, tuple[int, int]]  # position: (symbol of one word, symbol of the other)

_SORT_SECONDS_A_KEY = 2e-8


class LaneArrays:
    """Arrays of group elements. The first axis runs over 64-bit lanes."""

    def __init__(self, group: Group) -> None:
        self._group = group
        # A modulus wider than a lane leaves the elements as Python integers: slow, but exact.
        self._wide = group.width > 64
        self.count = 1 if self._wide else group.lanes
        self.dtype = np.dtype(object if self._wide else "<u8")
        self.element_bytes = 8 * group.lanes + (64 if self._wide else 0)

    def array(self, values: Sequence[int]) -> Array:
        if self.count == 1:
            return np.array([values], self.dtype)
        packed = b"".join(value.to_bytes(8 * self.count, "little") for value in values)
        return np.frombuffer(packed, self.dtype).reshape(-1, self.count).T

    def add(self, a: Array, b: Array) -> Array:
        group = self._group
        total: Array
        if self._wide:
            total = np.asarray(np.frompyfunc(group.add, 2, 1)(a, b))
        elif not group.guards:
            total = a ^ b
        else:
            total = np.stack([self._add_lane(i, a[i], b[i]) for i in range(self.count)])
        return total

    def hashes(self, values: Array) -> Array:
        """Equal elements get equal hashes. The high bits are the well-mixed ones."""
        if self._wide:
            values = (values % (2**64 - 59)).astype(np.uint64)
        hashes: Array = values[0] * np.uint64(_ODD_GOLDEN_RATIO)
        for lane in values[1:]:
            hashes ^= hashes >> np.uint64(32)
            hashes += lane
            hashes *= np.uint64(_ODD_GOLDEN_RATIO)
        return hashes

    def _add_lane(self, i: int, a: Array, b: Array) -> Array:
        group = self._group
        if i < group.xor_lanes:
            return np.asarray(a ^ b)
        moduli, guards = group.moduli >> 64 * i & _LANE, group.guards >> 64 * i & _LANE
        return np.asarray(add_fields(a, b, moduli, guards, group.width))


@dataclass(frozen=True)
class PatternShape:
    """How many single errors a pattern chooses from: at its first position, and at each other."""

    first_errors: int
    errors: int
    anchored: bool  # The first position is 0.

    def count(self, weight: int, end: int) -> int:
        """The patterns whose positions are all below `end`."""
        if end < weight:
            return 0
        places = comb(end - 1, weight - 1) if self.anchored else comb(end, weight)
        choices: int = self.first_errors * self.errors ** (weight - 1)
        return places * choices


class ErrorPatterns:
    """The sums of all error patterns of one weight, as a stream in bounded memory.

    Patterns are ordered by their last position, then by its error, then by the rest.
    """

    def __init__(self, lanes: LaneArrays, first: Array, table: Array, budget: Budget) -> None:
        """Both tables go by lane, position and error. `first` may stop after position 0."""
        self._lanes, self._table = lanes, table
        self.n = table.shape[1]
        self.shape = PatternShape(first.shape[2], table.shape[2], anchored=first.shape[1] < self.n)
        self._levels = {1: first.reshape(lanes.count, -1)}
        self._room = min(2**22, budget.memory // (32 * lanes.element_bytes))
        self._chunk = max(1, min(CHUNK, budget.memory // (256 * lanes.element_bytes)))

    def stream(
        self, weight: int, start: int, end: int, budget: Budget
    ) -> Iterator[tuple[Array, Array | int]]:
        """Sums, with their last positions, for the patterns whose last position is in the range."""
        count = self.shape.count
        if weight == 1:
            for low in range(count(1, start), count(1, end), self._chunk):
                budget.check()
                high = min(low + self._chunk, count(1, end))
                positions = np.arange(low, high, dtype=np.uint64) // self.shape.first_errors
                yield self._levels[1][:, low:high], positions
            return
        self._keep_level(weight - 1, budget)
        for last in range(max(start, weight - 1), end):
            step = max(1, self._chunk // count(weight - 1, last))
            for low in range(0, self.shape.errors, step):
                errors = self._table[:, last, low : low + step, None]
                parts = self._below(weight - 1, last, budget)
                for rest in [np.hstack(list(parts))] if step > 1 else parts:
                    budget.check()
                    yield self._lanes.add(errors, rest[:, None]).reshape(len(rest), -1), last

    def unrank(self, weight: int, index: int) -> list[tuple[int, int]]:
        """The (position, error) pairs of a pattern, first position first."""
        count = self.shape.count
        if weight == 1:
            return [divmod(index, self.shape.first_errors)]
        last = bisect_right(range(self.n + 1), index, key=lambda end: count(weight, end)) - 1
        error, rest = divmod(index - count(weight, last), count(weight - 1, last))
        return [*self.unrank(weight - 1, rest), (last, error)]

    def _below(self, weight: int, end: int, budget: Budget) -> Iterator[Array]:
        if weight not in self._levels:
            return (sums for sums, _ in self.stream(weight, 0, end, budget))
        level = self._levels[weight][:, : self.shape.count(weight, end)]
        return (level[:, low : low + self._chunk] for low in range(0, level.shape[1], self._chunk))

    def _keep_level(self, weight: int, budget: Budget) -> None:
        size = self.shape.count(weight, self.n)
        if weight not in self._levels and size <= self._room:
            self._room -= size
            self._levels[weight] = np.hstack(list(self._below(weight, self.n, budget)))


def cheapest_split(
    left: PatternShape, right: PatternShape, n: int, weight: int, memory: int
) -> tuple[int, int]:
    """The work, in patterns, and the weight of the left part that makes it least."""

    def work(a: int) -> int:
        small, large = sorted([left.count(a, n - weight + a), right.count(weight - a, n - a)])
        return 2 * small + -(-small // _block_size(memory)) * large

    middle = range(max(1, weight // 2 - 2), min(weight, weight // 2 + 4))
    return min(((work(a), a) for a in middle), default=(n * right.errors, 1))


def _block_size(memory: int) -> int:
    # A quarter of the memory. The filter, the tables and the chunks in flight take the rest.
    return min(memory // 32, 2**26)


@dataclass(frozen=True)
class _Half:
    patterns: ErrorPatterns
    weight: int
    end: int

    @property
    def size(self) -> int:
        return self.patterns.shape.count(self.weight, self.end)


class Collisions:
    def __init__(self, errors: SingleErrors, symmetric: bool, budget: Budget) -> None:
        """With `symmetric`, one difference may stand for all its shifts and multiples."""
        self._errors, self._lanes = errors, LaneArrays(errors.group)
        self._scaled = symmetric and errors.scales
        self._n = n = errors.system.n
        changes, size = n * errors.per_position, self._lanes.element_bytes
        budget.check_room(16 * changes * size, f"there are {changes:,} single changes")
        self._table = table = self._tabulate(n, lambda i: errors.at(i, budget), budget)
        starts = 1 if symmetric and errors.system.shifts else n
        first = self._tabulate(starts, lambda i: self._leading(i, budget), budget)
        self._left = ErrorPatterns(self._lanes, first, table, budget)
        self._right = ErrorPatterns(self._lanes, table[:, ::-1], table[:, ::-1], budget)
        # A key is the high bits of a sum's hash, and a position in the low ones.
        self._position_mask = np.uint64((1 << n.bit_length()) - 1)

    def of_weight(self, weight: int, budget: Budget) -> Iterator[Difference]:
        """Each bad difference of this weight, up to sign and symmetry. Repeats are possible."""
        n = self._n
        if weight == 1:
            for position in np.flatnonzero((self._table == 0).all(axis=0).any(axis=1)).tolist():
                yield {position: self._errors.at(position, budget)[0]}
            return
        if weight > MAX_SEARCH_WEIGHT:
            raise Undecided(f"the search looks at up to {MAX_SEARCH_WEIGHT} differing positions")
        _, a = cheapest_split(self._left.shape, self._right.shape, n, weight, budget.memory)
        sides = _Half(self._left, a, n - weight + a), _Half(self._right, weight - a, n - a)
        stored, probing = sorted(sides, key=lambda side: side.size)
        # Where the smaller side does not fit, each block of it meets the other side in turn.
        block_size = min(stored.size, _block_size(budget.memory))
        for block in self._keys(stored, stored.end, block_size, False, budget):
            yield from self._meet(block, stored, probing, budget)

    def _meet(
        self, block: Array, stored: _Half, probing: _Half, budget: Budget
    ) -> Iterator[Difference]:
        low = self._position_mask
        end = min(probing.end, self._n - 1 - int(block[0] & low))
        budget.check(_SORT_SECONDS_A_KEY * len(block))
        block.sort()
        bits = min(len(block).bit_length() + 5, budget.memory.bit_length() - 5, 27)
        seen, shift = np.zeros(1 << bits, bool), np.uint64(64 - bits)
        for start in range(0, len(block), CHUNK):
            budget.check()
            seen[(block[start : start + CHUNK] >> shift).view(np.int64)] = True

        done = 0
        for keys in self._keys(probing, end, CHUNK, True, budget):
            likely = np.sort(keys[seen.take((keys >> shift).view(np.int64))])
            # A stored key with the same hash and an earlier position sorts just below the probe.
            first = block.searchsorted(likely & ~low)
            hits = (first < len(block)) & (block.take(first, mode="clip") < likely)
            for key in dict.fromkeys(likely[hits]):
                below = block[block.searchsorted(key & ~low) : block.searchsorted(key)]
                ends = sorted(set((below & low).tolist()))
                for index in np.flatnonzero(keys == key).tolist():
                    yield from self._confirm(probing, done + index, stored, ends, budget)
            done += len(keys)

    def _confirm(
        self, probing: _Half, index: int, stored: _Half, ends: list[int], budget: Budget
    ) -> Iterator[Difference]:
        """Compare a probe in full with the stored patterns at `ends`, as hashes can collide."""
        group, part = self._errors.group, self._pattern(probing, index, budget)
        changes = (group.subtract(group.term(i, x), group.term(i, y)) for i, (x, y) in part.items())
        target = self._lanes.array([reduce(group.add, changes)])
        opposite = {i: (y, x) for i, (x, y) in part.items()}
        for last in ends:
            done = stored.patterns.shape.count(stored.weight, last)
            for sums, _ in stored.patterns.stream(stored.weight, last, last + 1, budget):
                for match in np.flatnonzero((sums == target).all(axis=0)).tolist():
                    yield self._pattern(stored, done + match, budget) | opposite
                done += sums.shape[1]

    def _keys(
        self, side: _Half, end: int, size: int, mirrored: bool, budget: Budget
    ) -> Iterator[Array]:
        """The side's keys in order, `size` at a time. Each array is valid until the next."""
        buffer, filled = np.empty(size, np.uint64), 0
        for sums, last in side.patterns.stream(side.weight, 0, end, budget):
            keys = self._lanes.hashes(sums)
            keys &= ~self._position_mask
            keys |= self._n - 1 - last if mirrored else last
            while len(keys):
                taken = min(len(keys), size - filled)
                buffer[filled : filled + taken] = keys[:taken]
                keys, filled = keys[taken:], filled + taken
                if filled == size:
                    yield buffer
                    filled = 0
        if filled:
            yield buffer[:filled]

    def _pattern(self, side: _Half, index: int, budget: Budget) -> Difference:
        is_left = side.patterns is self._left
        found: Difference = {}
        for place, error in side.patterns.unrank(side.weight, index):
            position = place if is_left else self._n - 1 - place
            errors = self._leading if is_left and not found else self._errors.at
            options = list(errors(position, budget).values())
            found[position] = options[error % len(options)]
        return found

    def _leading(self, position: int, budget: Budget) -> dict[int, tuple[int, int]]:
        """The errors that a difference needs to start with."""
        group = self._errors.group
        if self._scaled:
            return {group.term(position, 1): (1, 0)}
        errors = self._errors.at(position, budget)
        return {value: error for value, error in errors.items() if value <= group.negate(value)}

    def _tabulate(self, n: int, values_at: Callable[[int], Iterable[int]], budget: Budget) -> Array:
        """Tabulate the errors by position. Short rows repeat theirs, so all have one width."""
        lanes, room = self._lanes, self._errors.per_position
        table, width = np.empty((lanes.count, n, room), lanes.dtype), 0
        step = max(1, 1024 // room)
        for start in range(0, n, step):
            budget.check()
            rows = [list(values_at(i)) for i in range(start, min(n, start + step))]
            width = max(width, *map(len, rows))
            padded = [value for row in rows for value in islice(cycle(row), room)]
            table[:, start : start + step] = lanes.array(padded).reshape(lanes.count, -1, room)
        return np.ascontiguousarray(table[:, :, :width])
