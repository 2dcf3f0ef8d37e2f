"""Polynomial codes: the encoder of the methods `bch` and `cyclic`, and the decoder of `cyclic`."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from nlcodes._codec.shortest import syndrome_table
from nlcodes._codec.shortest.coder import Coder
from nlcodes._codec.shortest.layouts import PolynomialLayout
from nlcodes._fast import arrays, exact
from nlcodes._fast.exact import Array
from nlcodes._fields import Field, field

_SLAB = 2**15


def remainders(field: Field, coefficients: Sequence[int], n: int) -> Array:
    """Row i is x^(n−1−i) mod the monic polynomial, highest power first."""
    degree = len(coefficients) - 1
    tail = field.negate(np.array(coefficients[1:], np.int64))
    rows = np.zeros((n, degree), np.uint16)
    np.fill_diagonal(rows[n - degree :], 1)
    row = tail
    for i in reversed(range(n - degree)):
        rows[i] = row
        row, shifted = field.multiply_arrays(tail, row[0]), row[1:]
        row[:-1] = field.add(row[:-1], shifted)
    return rows


def product(field: Field, left: Array, right: Array) -> Array:
    """left @ right, a slab of `right` at a time so that the terms stay in the cache."""
    prime = field.degree == 1
    step = max(1, _SLAB // (right.shape[1] * (1 if prime else max(1, len(left)))))

    def slab(start: int) -> Array:
        a, b = left[:, start : start + step], right[start : start + step]
        if not prime:
            return field.sum_array(field.multiply_arrays(a[:, :, None], b), 1)
        # Exact: each sum is below 2^15 · 2^32.
        return exact.product(a.astype(np.float64), b.astype(np.float64)).astype(np.int64) % field.q

    total = slab(0)
    for start in range(step, len(right), step):
        total = field.add(total, slab(start))
    return total


class PolynomialCoder(Coder):
    """Encodes by subtracting the remainder. A spare symbol keeps the checks in the alphabet."""

    def __init__(self, layout: PolynomialLayout) -> None:
        super().__init__(layout)
        self.field = field(layout.field)
        self.remainders = remainders(self.field, layout.coefficients, self.n)
        self._slopes = self.remainders[self.k].astype(np.int64)

    def checks(self, message: Sequence[int]) -> list[int]:
        """`checks_batch` again, for speed: on one word, NumPy's overhead is most of the time."""
        over = self.field
        checks: list[int] = self._without_spare(np.array([message], np.int64))[0].tolist()
        if over.q == self.q:
            return checks
        lines = list(zip(checks, over.negate(self._slopes).tolist(), strict=True))
        spare = next(
            z
            for z in range(self.q)
            if all(over.add(c, over.multiply(z, s)) < self.q for c, s in lines)
        )
        return [spare, *(over.add(c, over.multiply(spare, s)) for c, s in lines)]

    def checks_batch(self, messages: Array) -> Array:
        over, checks = self.field, self._without_spare(messages.astype(np.int64))
        if over.q == self.q:
            return checks.T
        # The spare symbol z takes z·slope from a check. Mark each z that pushes one past q − 1.
        outside, slopes = np.arange(self.q, over.q), self._slopes
        gaps = over.subtract(checks[:, :, None], outside)
        barred = over.multiply_arrays(gaps, over.inverse_array(slopes)[:, None])
        barred = barred.reshape(len(messages), -1)
        taken = np.zeros((len(messages), barred.shape[1] + 1), bool)
        np.put_along_axis(taken, np.minimum(barred, barred.shape[1]), True, axis=1)
        taken[:, -1] = False  # If all before it are barred, it cannot be.
        spare = taken.argmin(axis=1)[:, None]
        return np.hstack([spare, over.subtract(checks, over.multiply_arrays(spare, slopes))]).T

    def _without_spare(self, messages: Array) -> Array:
        return self.field.negate(product(self.field, messages, self.remainders[: self.k]))


class Cyclic(PolynomialCoder):
    """Decodes by a table from each syndrome to its pattern of at most t = ⌊(d − 1)/2⌋ errors.

    With e errors and f erasures, every value is tried at e + f − t of the erasures. What is left
    is then such a pattern.
    """

    @cached_property
    def _tables(self) -> tuple[syndrome_table.Syndromes, Array, Array, Array]:
        syndromes = syndrome_table.Syndromes(self.field, self.remainders.shape[1])
        radius = (self.d - 1) // 2
        of_moves = syndromes.of_moves(self.remainders)
        keys = syndromes.of_patterns(of_moves, self.n, radius)
        order = np.argsort(keys)
        moves = syndrome_table.moves_of_patterns(self.field.q, self.n, radius)
        return syndromes, of_moves.reshape(self.n, -1), keys[order], moves[order]

    def guess(self, words: Array, erased: Array) -> Array:
        guesses, erasures = words.copy(), erased.sum(axis=1)
        for count in set(erasures.tolist()):
            errors = (self.d - 1 - count) // 2
            tried, alike = errors + count - (self.d - 1) // 2, np.flatnonzero(erasures == count)
            for part in arrays.chunks(len(alike), self.field.q**tried):
                rows = alike[part]
                guesses[rows] = self._repair(words[rows], erased[rows], errors, tried)
        return guesses

    def _repair(self, words: Array, erased: Array, errors: int, tried: int) -> Array:
        """Repair, in place, rows that have the same number of erasures."""
        (syndromes, of_moves, keys, moves), q = self._tables, self.field.q
        places = np.nonzero(erased)[1].reshape(len(words), -1)[:, :tried]
        sums = syndromes.pack(product(self.field, words, self.remainders))[:, None]
        for place in places.T:
            sums = syndromes.add(sums[:, None, :], of_moves[place][:, :, None])
            sums = sums.reshape(len(words), -1)
        entries = np.searchsorted(keys, sums)
        row, trial = np.nonzero(keys.take(entries, mode="clip") == sums)
        positions, symbols = np.divmod(moves[entries[row, trial]], q)
        # Other trials can lead to other codewords, but none of those is within the radius.
        near = ((symbols != 0) & ~erased[row[:, None], positions]).sum(axis=1) <= errors
        row, first = np.unique(row[near], return_index=True)
        hit = np.flatnonzero(near)[first]
        words[row[:, None], places[row]] = trial[hit, None] // q ** np.arange(tried) % q
        for position, symbol in zip(positions[hit].T, symbols[hit].T, strict=True):
            words[row, position] = self.field.subtract(words[row, position], symbol)
        return words
