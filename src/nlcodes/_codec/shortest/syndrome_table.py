"""Error patterns by their syndromes: the table that decodes and judges the method `cyclic`.

A syndrome is a remainder, packed into one integer with a lane for each digit mod p. A move is one
symbol at one position, numbered position·q + symbol.
"""

from functools import lru_cache
from math import comb

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes._fields import Field
from nlcodes.bounds._upper import ball

MOST_PATTERNS = 2**20


def fits(q: int, n: int, degree: int, d: int) -> bool:
    """Whether a syndrome over GF(q) fits in one integer, and the patterns in one table."""
    field = Field(q, q)  # Only its characteristic and degree are read.
    return (
        degree * field.degree * _lane(field.p) <= 63 and ball(q, n, (d - 1) // 2) <= MOST_PATTERNS
    )


class Syndromes:
    """Arithmetic on the packed remainders of one degree."""

    def __init__(self, field: Field, degree: int) -> None:
        self.field, self._lane = field, _lane(field.p)
        self._width = field.degree * self._lane
        self._shifts = self._width * np.arange(degree)
        self._ones = sum(1 << at for at in range(0, degree * self._width, self._lane))
        lanes = self._lane * np.arange(field.degree)
        self._spread = (np.array([field.digits(a) for a in range(field.q)]) << lanes).sum(axis=1)

    def pack(self, elements: Array) -> Array:
        """Pack the field elements along the last axis into one integer."""
        packed: Array = (self._spread[elements] << self._shifts).sum(axis=-1)
        return packed

    def of_moves(self, rows: Array) -> Array:
        """The syndrome of each move, from the remainder at each position."""
        symbols = np.arange(self.field.q)[:, None]
        return self.pack(self.field.multiply_arrays(rows[:, None, :], symbols)).ravel()

    def add(self, a: Array, b: Array) -> Array:
        p, top = self.field.p, self._lane - 1
        if p == 2:
            total: Array = a ^ b
            return total
        # A lane's top bit is spare. Adding 2^top − p sets it just where the sum has reached p.
        total = a + b
        total -= ((total + self._ones * (2**top - p)) >> top & self._ones) * p
        return total

    def of_patterns(self, moves: Array, n: int, most: int) -> Array:
        """The syndromes of all patterns of up to `most` errors in n positions, lightest first."""
        levels = [np.zeros(1, np.int64)]
        for weight in range(1, most + 1):
            parent, move = _level(self.field.q, n, weight)
            levels.append(self.add(levels[-1][parent], moves[move]))
        return np.concatenate(levels)


def moves_of_patterns(q: int, n: int, most: int) -> Array:
    """The moves of each pattern, in the order of `of_patterns`. Move 0 pads the shorter rows."""
    levels = [np.zeros((1, most), np.int32)]
    for weight in range(1, most + 1):
        parent, move = _level(q, n, weight)
        levels.append(levels[-1][parent])
        levels[-1][:, weight - 1] = move
    return np.concatenate(levels)


def _lane(p: int) -> int:
    return 1 if p == 2 else p.bit_length() + 1


@lru_cache(maxsize=8)
def _level(q: int, n: int, weight: int) -> tuple[Array, Array]:
    """The patterns of one weight, by last move: each is a lighter pattern, and that move."""
    moves = np.flatnonzero(np.arange(n * q) % q)
    before = np.array([comb(i, weight - 1) * (q - 1) ** (weight - 1) for i in range(n)])[moves // q]
    starts = np.cumsum(before) - before
    return np.arange(before.sum()) - np.repeat(starts, before), np.repeat(moves, before)


def distance(syndromes: Syndromes, rows: Array, enough: int) -> int:
    """The exact distance by meeting in the middle, or `enough` if it is at least that.

    `rows` are the remainders. With a constant term in the polynomial, any codeword can be shifted
    and scaled to end in 1, and the rest of it is the difference of two patterns of half its weight.
    It shares nothing with `verify`'s searches, which confirm it, because its limits are frozen.
    """
    q, rest = syndromes.field.q, len(rows) - 1
    moves = syndromes.of_moves(rows)
    for weight in range(2, enough):
        fewer, more = (weight - 1) // 2, weight // 2
        left = syndromes.add(syndromes.of_patterns(moves, rest, fewer), moves[rest * q + 1])
        left.sort()
        right = np.sort(syndromes.of_patterns(moves, rest, more))
        if (right.take(np.searchsorted(right, left), mode="clip") == left).any():
            return weight
    return enough
