"""A binary row space. Its elimination is not `rref`, so that clusters can confirm that one."""

from collections.abc import Iterator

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
        moved = _integers(rows, order, budget)
        return all(row in self._rows or not _remainder(row, basis) for row in moved)

    def _reduced(self, budget: Budget) -> dict[int, int]:
        if self._basis is None:
            basis: dict[int, int] = {}
            for row in _integers(self.matrix, slice(None), budget):
                self._rows.add(row)
                if rest := _remainder(row, basis):
                    basis[rest.bit_length()] = rest
            self._basis = basis
        return self._basis


def _integers(rows: Array, order: Array | slice, budget: Budget) -> Iterator[int]:
    for row in rows:
        budget.check()
        yield int.from_bytes(np.packbits(row[order]).tobytes())


def _remainder(row: int, basis: dict[int, int]) -> int:
    while pivot := basis.get(row.bit_length()):
        row ^= pivot
    return row
