"""The matrices and tables with which one code works on a chunk of words at once.

Past the check sums, arrays hold one column a word, so that each step runs along memory.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from nlcodes._core.coset import Coset
from nlcodes._fast import exact
from nlcodes._fast.exact import Array, reduce

_MAX_MATRIX_CELLS = 2**20
_MAX_TABLE = 2**17
_TILE_SYMBOLS = 2**16


@dataclass(frozen=True)
class Plan:
    code: Coset
    sum_float: np.dtype[Any]
    sum_type: np.dtype[Any]
    field_float: np.dtype[Any]
    field_type: np.dtype[Any]

    @cached_property
    def locators(self) -> Array:
        return (np.array(self.code.locators, np.int64) % self.code.prime).astype(self.field_type)

    @cached_property
    def reciprocals(self) -> Array:
        return self.invert(self.locators)

    @cached_property
    def zero_position(self) -> int | None:
        """The position whose locator is 0, which no reciprocal reaches."""
        zeros = np.flatnonzero(self.locators == 0)
        return int(zeros[0]) if len(zeros) else None

    @property
    def has_tables(self) -> bool:
        return self.code.prime <= _MAX_TABLE

    @cached_property
    def position_of(self) -> Array:
        """The position of each locator. An unused one gives 0, which acceptance then refuses."""
        table = np.zeros(self.code.prime, np.intp)
        table[self.locators] = np.arange(self.code.n)
        return table

    @cached_property
    def square_roots(self) -> Array:
        """A square root of each residue, or 0 if it has none."""
        table, roots = np.zeros(self.code.prime, self.field_type), np.arange(self.code.prime)
        table[roots * roots % self.code.prime] = roots
        return table

    @cached_property
    def _inverses(self) -> Array:
        return exact.invert(np.arange(self.code.prime), self.code.prime).astype(self.field_type)

    @cached_property
    def weights(self) -> Array:
        rows = exact.power_rows(self.locators, self.code.d - 1, self.code.prime)
        return np.ascontiguousarray(rows.T, self.sum_float)

    @cached_property
    def _reciprocal_powers(self) -> Array:
        rows = exact.power_rows(self.reciprocals, self.code.d, self.code.prime)
        return rows.astype(self.field_float)

    def invert(self, values: Array) -> Array:
        if self.has_tables:
            return self._inverses.take(values)
        return exact.invert(values, self.code.prime).astype(self.field_type)

    def dot(self, words: Array, weights: Array) -> Array:
        """Each column of residues times each word, or each start of a word. Nothing is reduced."""
        sums = np.empty((weights.shape[1], len(words)), self.sum_type)
        for tile in self._tiles(len(words)):
            sums[:, tile] = exact.product(words[tile].astype(self.sum_float), weights).T
        return sums

    def checksums(self, words: Array) -> Array:
        """The check sums of each word. Symbols that are missing at the end count as 0."""
        sums = self.dot(words, self.weights[: words.shape[1]])
        reduce(sums[:1], self.code.sum_modulus)
        reduce(sums[1:], self.code.prime)
        return sums

    def roots(self, polynomials: Array) -> Array:
        """Where each polynomial vanishes at a reciprocal, as indices into the flat chunk."""
        powers = self._reciprocal_powers[: len(polynomials)]
        coefficients = polynomials.T.astype(self.field_float)
        cells = len(coefficients) * self.code.n
        # NumPy lists true cells twice as fast if a tenth are true. A short true tail gets it there.
        tail = cells // 9 - (len(polynomials) - 2) * len(coefficients)
        flat = np.ones(cells + (tail if 0 < tail < cells // 16 else 0), bool)
        is_root = flat[:cells].reshape(-1, self.code.n)
        for tile in self._tiles(len(coefficients)):
            # While the values are exact, rounding cannot make a quotient whole.
            quotients = exact.product(coefficients[tile], powers)
            quotients /= self.code.prime
            np.equal(quotients, np.floor(quotients), out=is_root[tile])
        found = np.flatnonzero(flat)
        return found[: len(found) - (len(flat) - cells)]

    def _tiles(self, rows: int) -> list[slice]:
        step = max(1, _TILE_SYMBOLS // self.code.n)
        return [slice(start, start + step) for start in range(0, rows, step)]


@lru_cache(maxsize=4)
def plan_for(code: Coset) -> Plan | None:
    """A code's plan, or None if it would be too large or no machine type keeps it exact."""
    largest = code.prime - 1
    sum_bound = exact.dot_bound(code.n, code.q - 1, largest)
    # Every step of the algebra adds or subtracts at most d products of two residues.
    field_bound = exact.dot_bound(code.d, largest, largest)
    lifted_bound = exact.lift_bound(max(sum_bound, code.sum_modulus - 1, largest), code.q, code.d)
    sum_float, field_float = exact.float_type(sum_bound), exact.float_type(field_bound)
    sum_type = exact.integer_type(
        exact.reduce_bound(lifted_bound, max(code.sum_modulus, code.prime))
    )
    field_type = exact.integer_type(exact.reduce_bound(field_bound, code.prime))
    if sum_float is None or sum_type is None or field_float is None or field_type is None:
        return None
    if code.n * code.d > _MAX_MATRIX_CELLS:
        return None
    return Plan(code, sum_float, sum_type, field_float, field_type)
