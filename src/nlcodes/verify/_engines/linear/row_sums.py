"""List the codewords whose message has a given weight, one for each set of scalar multiples.

Such a word is a middle row, plus a sum of earlier rows, less a sum of later ones. Both kinds of
sum are kept in tables, so the inner loop only counts where two vectors differ.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from math import comb, gcd

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes._fields import Field
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear.span import Span, Systematic, binary_product

# A tile of distances stays in the processor's cache.
_TILE, _TILE_WIDTH = 2**16, 2**13
# A table this small is made in one step, and searched in one.
_SMALL_BYTES = 2**17
_ENDLESS, _MOST_ROWS = 10**30, 128
# Over GF(q), a word's weight mod this number is a quadratic form of its message.
_QUADRATIC_MODULUS = {2: 4, 3: 3, 4: 2}


class RowSums:
    def __init__(self, form: Systematic, logicals: Array | None = None) -> None:
        """With `logicals`, a word counts only if it fails one of those binary checks."""
        self._form, (self._k, r) = form, form.parity.shape
        self._planes = Planes(form.field, r)
        self._rows = self._planes.pack(form.parity)
        self._tables: tuple[SumTable, SumTable] | None = None
        self.recipe = partial(RowSums, form, logicals)
        # The same sums, of what each row gives on the logicals.
        self._shadow = None if logicals is None else RowSums(_on_logicals(form, logicals))

    def lighter(
        self, weight: int, limit: int, budget: Budget, part: int = 0, parts: int = 1
    ) -> Iterator[tuple[int, ...]]:
        """Yield ever lighter words below `limit`, among those whose message has this weight.

        Each of several `parts` looks at its own share of the messages.
        """
        if weight == 1:
            if self.lightest_row < limit:
                row = int(self._counted_rows.argmin())
                yield self._form.encode(np.eye(1, self._k, row, np.int64)[0])
            return
        earlier, later = self._both_tables(budget)
        before, after = weight // 2, (weight - 1) // 2
        for middle in [None] if earlier.is_small(weight) else range(before, self._k - after):
            few, many, is_low_few = self._halves(weight, middle, budget)
            shadows, (left, right) = None, (many.shape[2] * i // parts for i in (part, part + 1))
            for rows, columns in _tiles(few.shape[2], range(left, right)):
                budget.check()
                distances = self._planes.distances(few[:, :, rows], many[:, :, columns])
                if weight + int(distances.min()) >= limit:
                    continue
                if self._shadow is not None:
                    shadows = shadows or self._shadow._halves(weight, middle, budget)
                    differ = shadows[0][0, :, rows, None] != shadows[1][0, :, None, columns]
                    distances = np.where(differ.any(axis=0), distances, np.int32(limit))
                    if weight + int(distances.min()) >= limit:
                        continue
                limit = weight + int(distances.min())
                i, j = divmod(int(distances.argmin()), distances.shape[1])
                i, j = i + rows.start, j + columns.start
                if middle is None:
                    yield self._form.encode(earlier.message(weight, j))
                    continue
                first = earlier.message(before, i if is_low_few else j)
                last = later.message(after, j if is_low_few else i)[::-1]
                plus, minus = (first, last) if is_low_few else (last, first)
                plus[middle] = 1
                yield self._form.encode(self._form.field.subtract(plus, minus))

    def _halves(self, weight: int, middle: int | None, budget: Budget) -> tuple[Array, Array, bool]:
        """The two tables to compare, shorter first, and whether it sums the earlier rows.

        The shorter includes the middle row. Without one, they are zero and all sums of this weight.
        """
        earlier, later = self._both_tables(budget)
        if middle is None:
            return earlier.sums(0, self._k, budget), earlier.sums(weight, self._k, budget), True
        low = earlier.sums(weight // 2, middle, budget)
        high = later.sums((weight - 1) // 2, self._k - 1 - middle, budget)
        # NumPy is quick along the last axis, so the longer table goes there.
        is_low_few = low.shape[2] < high.shape[2]
        few, many = (low, high) if is_low_few else (high, low)
        return self._planes.add(few, self._rows[:, :, middle, None]), many, is_low_few

    def divisor(self, budget: Budget) -> int:
        """A divisor of all weights. A quadratic form vanishes if it does on sums of two rows."""
        divisor = gcd(
            _QUADRATIC_MODULUS.get(self._form.field.q, 1), np.gcd.reduce(self._row_weights)
        )
        unchecked = 2 if self._form.field.q == 2 and divisor > 1 else 1
        # Any greater divisor makes the code self-orthogonal, so its rate is at most a half.
        if divisor == unchecked or self._k > len(self._form.others):
            return unchecked
        multiples = self._both_tables(budget)[0].sums(1, self._k, budget)
        owners = np.arange(multiples.shape[2]) // (self._form.field.q - 1)
        for rows, columns in _tiles(self._k, range(len(owners))):
            budget.check()
            distances = self._planes.distances(self._rows[:, :, rows], multiples[:, :, columns])
            two_rows = np.arange(self._k)[rows, None] != owners[columns]
            if ((distances[two_rows].astype(np.int32) + 2) % divisor).any():
                return unchecked
        return divisor

    @property
    def lightest_row(self) -> int:
        return int(self._counted_rows.min())

    @cached_property
    def _counted_rows(self) -> Array:
        """The weight of each row, or more than any word's if the row does not count."""
        if self._shadow is None:
            return self._row_weights
        return np.where(self._shadow._row_weights > 1, self._row_weights, 2**31)

    @cached_property
    def _row_weights(self) -> Array:
        weights: Array = 1 + np.count_nonzero(self._form.parity, axis=1)
        return weights

    def _both_tables(self, budget: Budget) -> tuple[SumTable, SumTable]:
        if self._tables is None:
            multiples = self._multiples(budget)
            self._tables = (
                SumTable(self._planes, multiples),
                SumTable(self._planes, multiples[:, :, ::-1]),
            )
        return self._tables

    def _multiples(self, budget: Budget) -> Array:
        field, parity = self._form.field, self._form.parity
        if field.q == 2:
            return self._rows[..., None]
        multiples = self._planes.empty(self._k * (field.q - 1))
        step = 1 + _TILE // (64 * self._planes.lanes)
        for low in range(0, multiples.shape[2], step):
            budget.check()
            rows, scalars = np.divmod(
                np.arange(low, min(low + step, multiples.shape[2])), field.q - 1
            )
            scaled = field.multiply_arrays(scalars[:, None] + 1, parity[rows])
            multiples[:, :, low : low + step] = self._planes.pack(scaled)
        return multiples.reshape(*multiples.shape[:2], self._k, -1)


def _on_logicals(form: Systematic, logicals: Array) -> Systematic:
    parity = (
        binary_product(form.parity, logicals[:, form.others].T) ^ logicals[:, form.information].T
    )
    return replace(form, parity=parity.astype(np.int8))


class Costs:
    """Estimates of the time and memory that `RowSums.lighter` takes at each weight."""

    def __init__(self, span: Span) -> None:
        self._q, self._k, self._r = span.field.q, span.k, span.n - span.k
        self._planes = Planes(span.field, self._r)
        self._shadow_bytes = (
            span.logical_count and Planes(span.field, span.logical_count).vector_bytes
        )
        self._adder = 1 if span.field.p == 2 else 12

    def seconds(self, weight: int) -> float:
        q, k, planes = self._q, self._k, self._planes
        if weight > _MOST_ROWS:
            return _ENDLESS
        a_word = 6e-10 * planes.lanes + 7e-11 * planes.vector_bytes * (2 - 1 / planes.count)
        a_block = 3e-6 * (planes.lanes * (1 + planes.count) + self._adder)
        a_symbol = 3e-9 * (1 + planes.count) * (weight == 2)
        return (
            min(_count(q, k, weight) // (q - 1), _ENDLESS) * a_word
            + min(self.table_bytes(weight), _ENDLESS) * self._adder * 3e-10
            + (4 if weight == 1 or _is_small(q, k, weight, planes) else k - weight + 1) * a_block
            + k * q * self._r * a_symbol
        )

    def table_bytes(self, weight: int) -> int:
        """An upper bound on the size of the tables for all weights up to this one."""
        vectors = sum(_count(self._q, self._k, w) for w in range(1, weight // 2 + 1))
        return 2 * vectors * (self._planes.vector_bytes + self._shadow_bytes) + _SMALL_BYTES


class SumTable:
    """Sums of rows, ordered by their last row, then by its scalar, then by the rest."""

    def __init__(self, planes: Planes, multiples: Array) -> None:
        self._planes, self._multiples = planes, multiples
        self._k, self._q = multiples.shape[2], multiples.shape[3] + 1
        self._levels = [np.zeros_like(planes.empty(1)), multiples.reshape(*multiples.shape[:2], -1)]

    def sums(self, weight: int, rows: int, budget: Budget) -> Array:
        """Every combination of `weight` rows among the first `rows`."""
        while len(self._levels) <= weight:
            self._levels.append(self._next_level(budget))
        return self._levels[weight][:, :, : _count(self._q, rows, weight)]

    def is_small(self, weight: int) -> bool:
        return _is_small(self._q, self._k, weight, self._planes)

    def message(self, weight: int, index: int) -> Array:
        message = np.zeros(self._k, np.int64)
        for w in range(weight, 0, -1):
            starts = [_count(self._q, row, w) for row in range(self._k)]
            last = bisect_right(starts, index) - 1
            scalar, index = divmod(index - starts[last], _count(self._q, last, w - 1))
            message[last] = scalar + 1
        return message

    def _next_level(self, budget: Budget) -> Array:
        weight, planes, end = len(self._levels), self._planes, 0
        if self.is_small(weight):
            counts = np.array([_count(self._q, last, weight - 1) for last in range(self._k)])
            counts = counts.repeat(self._q - 1)
            rests = np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts)
            return planes.add(self._levels[1].repeat(counts, 2), self._levels[-1].take(rests, 2))
        level = planes.empty(_count(self._q, self._k, weight))
        for last in range(weight - 1, self._k):
            rest = self.sums(weight - 1, last, budget)
            shape = self._q - 1, rest.shape[2]
            start, end = end, end + shape[0] * shape[1]
            block = level[:, :, start:end].reshape(*level.shape[:2], *shape)
            for rows, columns in _tiles(
                shape[0], range(shape[1]), _TILE // planes.vector_bytes + 1
            ):
                budget.check()
                scaled = self._multiples[:, :, last, rows, None]
                block[:, :, rows, columns] = planes.add(scaled, rest[:, :, None, columns])
        return level


def _tiles(height: int, columns: range, size: int = _TILE) -> Iterator[tuple[slice, slice]]:
    wide = min(len(columns) or 1, _TILE_WIDTH, size)
    high = size // wide
    for left in columns[::wide]:
        for top in range(0, height, high):
            yield slice(top, top + high), slice(left, min(left + wide, columns.stop))


def _count(q: int, rows: int, weight: int) -> int:
    """The number of messages of this weight and of length `rows`."""
    choices: int = (q - 1) ** weight
    return comb(rows, weight) * choices


def _is_small(q: int, k: int, weight: int, planes: Planes) -> bool:
    """Whether the table for this weight is small, and so is each lighter one that it needs."""
    largest = min(weight, (k + 1) * (q - 1) // q)
    return _count(q, k, largest) * planes.vector_bytes <= _SMALL_BYTES


class Planes:
    """Vectors over GF(q) as bit planes, so that one operation handles up to 64 symbols.

    An array's axes are the plane, the lane of 64 symbols, and then whatever counts the vectors.
    """

    def __init__(self, field: Field, length: int) -> None:
        self._field, self._bits = field, (field.p - 1).bit_length()
        self._lane = np.min_scalar_type(2 ** min(max(length, 1), 64) - 1)
        self.count, self.lanes = field.degree * self._bits, max(1, -(-length // 64))
        self.vector_bytes = self.count * self.lanes * self._lane.itemsize
        self._weight = np.min_scalar_type(length)

    def empty(self, *shape: int) -> Array:
        return np.empty((self.count, self.lanes, *shape), self._lane)

    def pack(self, vectors: Array) -> Array:
        """Convert a matrix, with one vector in each row, to planes."""
        p, planes = self._field.p, self.empty(len(vectors))
        padded = np.zeros((len(vectors), 8 * self.lanes * self._lane.itemsize), np.uint8)
        for place in range(self._field.degree):
            digits = vectors >> place if p == 2 else vectors // p**place % p
            for bit in range(self._bits):
                padded[:, : vectors.shape[1]] = digits >> bit & 1
                planes[place * self._bits + bit] = np.packbits(padded, axis=1).view(self._lane).T
        return planes

    def add(self, a: Array, b: Array) -> Array:
        if self._field.p == 2:
            return np.asarray(a ^ b)
        # Digit by digit: add as integers, then take p away wherever that borrows nothing.
        bits, zero = self._bits, np.zeros((), self._lane)
        minus_p = [~zero if -self._field.p >> bit & 1 else zero for bit in range(bits + 1)]
        total = _added([a[i::bits] for i in range(bits)], (b[i::bits] for i in range(bits)))
        *less, reached = _added(total, minus_p)
        planes = self.empty(*total[0].shape[2:])
        for i in range(bits):
            planes[i::bits] = total[i] ^ (total[i] ^ less[i]) & reached
        return planes

    def distances(self, few: Array, many: Array) -> Array:
        """The Hamming distance from each of the `few` vectors to each of the `many`."""
        with np.errstate():
            # Else NumPy copies rows that are shorter than its buffer, at twice the cost.
            np.setbufsize(256)
            total = self._in_lane(few, many, 0)
            for lane in range(1, self.lanes):
                total = np.add(total, self._in_lane(few, many, lane), dtype=self._weight)
        return total

    def _in_lane(self, few: Array, many: Array, lane: int) -> Array:
        differ = few[0, lane, :, None] ^ many[0, lane]
        for plane in range(1, self.count):
            differ |= few[plane, lane, :, None] ^ many[plane, lane]
        counts: Array = np.bitwise_count(differ)
        return counts


def _added(a: Sequence[Array], b: Iterable[Array]) -> list[Array]:
    """A ripple-carry adder on planes, lowest bit first. The last plane is the carry."""
    total: list[Array] = []
    for x, y in zip(a, b, strict=True):
        odd, both = x ^ y, x & y
        total[-1:] = [odd ^ total[-1], both | odd & total[-1]] if total else [odd, both]
    return total
