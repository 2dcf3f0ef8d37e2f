"""Counting and listing the error patterns of a word, in bits or in symbols.

A pattern is an integer that is xored into the word. Its weight is the number of its nonzero
symbols. Those of one weight are ranked in increasing order (colexicographic order).
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import comb
from typing import NamedTuple, TypeAlias

# For each bit of the word, the lanes in which it is flipped. A bit that never is has no entry.
Columns: TypeAlias = dict[int, int]


def ones(count: int) -> int:
    return (1 << count) - 1


def set_bits(number: int) -> list[int]:
    return [i for i, digit in enumerate(reversed(f"{number:b}")) if digit == "1"]


class Batch(NamedTuple):
    """The patterns of this weight with ranks from `start` to `stop`, each joined with `top`.

    They are numbered from 0. A set of them is an integer with one bit, or *lane*, for each.
    """

    top: int
    weight: int
    start: int
    stop: int

    @property
    def size(self) -> int:
        return self.stop - self.start


@dataclass(frozen=True)
class Patterns:
    """The error patterns of a word of `n` symbols."""

    n: int
    symbol_bits: int = 1
    # For each weight, the columns that were last made. Neighbouring batches share them.
    _last: dict[int, tuple[int, int, Columns]] = field(default_factory=dict, compare=False)

    def count(self, weight: int, below: int | None = None) -> int:
        """How many have this weight, in the whole word or in its lowest `below` symbols."""
        places = comb(self.n if below is None else below, weight)
        return places and places * int(ones(self.symbol_bits) ** weight)

    def symbols(self, word: int) -> tuple[int, ...]:
        """Of a word or a pattern, the highest first."""
        bits = self.symbol_bits
        return tuple(word >> i * bits & ones(bits) for i in reversed(range(self.n)))

    def number(self, symbols: tuple[int, ...]) -> int:
        return sum(symbol << i * self.symbol_bits for i, symbol in enumerate(reversed(symbols)))

    def batches(self, weight: int, size: int) -> Iterator[Batch]:
        """Each pattern of this weight once, in batches of at most `size`."""
        if weight == 0 or (rest := self.count(weight - 1, self.n - 1)) < size:
            total = self.count(weight)
            for start in range(0, total, size):
                yield Batch(0, weight, start, min(start + size, total))
            return
        # Batches that differ in the highest error alone come together, and share their columns.
        for start in range(0, rest, size):
            for position in range(self.n):
                stop = min(start + size, self.count(weight - 1, position))
                for value in range(1, 1 << self.symbol_bits) if start < stop else ():
                    yield Batch(value << position * self.symbol_bits, weight - 1, start, stop)

    def listed(self, batch: Batch) -> list[int]:
        """The pattern in each lane."""
        if batch.weight == 0:
            return [batch.top]
        return [pattern for run in self._runs(batch) for pattern in self.listed(run)]

    def at(self, batch: Batch, lane: int) -> int:
        rank = batch.start + lane
        return self.listed(batch._replace(start=rank, stop=rank + 1))[0]

    def columns(self, batch: Batch) -> Columns:
        """`listed`, transposed. The cost is not paid for each pattern, but for each run of them."""
        top, weight, start, stop = batch
        first, end, made = self._last.get(weight, (0, 0, {}))
        if first != start or end < stop:
            end = min(self.count(weight), start + (1 << (batch.size - 1).bit_length()))
            made = self._joined(list(self._runs(Batch(0, weight, start, end)))) if weight else {}
            self._last[weight] = start, end, made
        every = ones(batch.size)
        if stop < end:
            made = {bit: kept for bit, lanes in made.items() if (kept := lanes & every)}
        return made | dict.fromkeys(set_bits(top), every)

    def _runs(self, batch: Batch) -> Iterator[Batch]:
        """The batch, cut wherever the highest error changes."""
        top, weight, rank, stop = batch
        while rank < stop:
            position = bisect_right(range(self.n), rank, key=lambda p: self.count(weight, p)) - 1
            length = self.count(weight - 1, position)
            value, start = divmod(rank - self.count(weight, position), length)
            size = min(length - start, stop - rank)
            error = value + 1 << position * self.symbol_bits
            yield Batch(top | error, weight - 1, start, start + size)
            rank += size

    def _joined(self, runs: list[Batch]) -> Columns:
        if len(runs) == 1:
            return self.columns(runs[0])
        half = len(runs) // 2
        joined, shift = self._joined(runs[:half]), sum(run.size for run in runs[:half])
        for bit, lanes in self._joined(runs[half:]).items():
            joined[bit] = joined.get(bit, 0) | lanes << shift
        return joined
