"""A binary row space. Its elimination is not `rref`, so that clusters can confirm that one."""

from collections.abc import Iterable

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget


class RowSpace:
    def __init__(self, matrix: Array) -> None:
        self.matrix = matrix
        self._rows: set[int] = set()
        self._basis: dict[int, int] | None = None

    def rank(self, budget: Budget) -> int:
        return len(self._reduced(budget))

    def holds(self, rows: Array, budget: Budget, order: Array | slice = slice(None)) -> bool:
        """Whether each row lies in the space, once its positions are put in this order."""
        basis = self._reduced(budget)
        # Most wrong orders fail on the first row, so it goes alone.
        for some in (rows[:1], rows[1:]):
            for row in integers(some[:, order]):
                budget.check()
                if row not in self._rows and _remainder(row, basis):
                    return False
        return True

    def has(self, support: Iterable[int], budget: Budget) -> bool:
        """Whether the word with ones at these positions lies in the space."""
        return not _remainder(sum(1 << position for position in support), self._reduced(budget))

    def residues(self, budget: Budget) -> list[int]:
        """Each unit vector modulo the space. A word lies in it if its positions' add up to 0."""
        residues, pivots = [1 << position for position in range(self.matrix.shape[1])], 0
        for top, row in sorted(self._reduced(budget).items()):
            budget.check()
            residue = row ^ 1 << top - 1
            while stray := (residue & pivots).bit_length():
                residue ^= 1 << stray - 1 ^ residues[stray - 1]
            residues[top - 1], pivots = residue, pivots | 1 << top - 1
        return residues

    def _reduced(self, budget: Budget) -> dict[int, int]:
        if self._basis is None:
            basis: dict[int, int] = {}
            for row in integers(self.matrix):
                budget.check()
                self._rows.add(row)
                if rest := _remainder(row, basis):
                    basis[rest.bit_length()] = rest
            self._basis = basis
        return self._basis


def integers(rows: Array) -> list[int]:
    """Each row of bits as an integer, with position 0 in the lowest bit."""
    packed = np.packbits(rows, axis=1, bitorder="little")
    data, size = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[low : low + size], "little") for low in range(0, len(data), size)]


def _remainder(row: int, basis: dict[int, int]) -> int:
    while pivot := basis.get(row.bit_length()):
        row ^= pivot
    return row
