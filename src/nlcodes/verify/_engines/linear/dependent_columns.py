"""The fewest dependent columns of a parity-check matrix. The field's size adds nothing to the work.

Each choice of columns keeps the matrix with those columns eliminated. One more column depends on
them just if nothing is left of it.
"""

from collections.abc import Callable, Iterator
from math import comb, inf

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes._fields import Field
from nlcodes.verify._budget import Budget, check_matrix_room
from nlcodes.verify._engines.base import Algorithm, Engine, beside_zero
from nlcodes.verify._engines.linear.span import Systematic
from nlcodes.verify._result import Finding

_CELLS_AT_ONCE = 2**15
_MOST_COLUMNS = 64


class DependentColumns(Engine):
    algorithm = Algorithm.DEPENDENT_COLUMNS
    name = "dependent columns"

    def __init__(self, field: Field, rows: int, n: int, checks: Callable[[], Array]) -> None:
        self._field, self._rows, self._n, self._checks = field, rows, n, checks

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        rows, n = self._rows, self._n
        if min(distance, rows) > _MOST_COLUMNS:
            return inf
        weights = range(max(1, lower), min(distance, rows + 1))
        cells = n * (50 * rows + sum(comb(n, w - 1) * (rows - w + 3) for w in weights))
        a_cell = 1e-8 if self._field.p == 2 else 1.5e-8 * (1 + self._field.degree)
        return 1e-3 + min(cells, 10**30) * a_cell

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        for weight in range(max(1, lower), min(distance, self._n + 1)):
            yield Finding(weight)
            if weight > _MOST_COLUMNS:
                raise Undecided(f"it takes up to {_MOST_COLUMNS} columns at once")
            check_matrix_room((2 * weight + 4) * max(_CELLS_AT_ONCE, self._rows * self._n), budget)
            start = self._checks()[None], np.full((1, 1), -1)
            if (columns := next(self._dependent(*start, weight, budget), None)) is not None:
                yield beside_zero(self._word(columns, budget))
                return
        yield Finding(distance)

    def _dependent(self, rests: Array, chosen: Array, more: int, budget: Budget) -> Iterator[Array]:
        """Each dependent set that adds `more` columns to a row of `chosen`. No smaller exists."""
        field, positions = self._field, np.arange(self._n)
        is_next = (positions > chosen[:, -1:]) & (positions <= self._n - more)
        if more == 1:
            for which, column in zip(*(is_next & ~rests.any(axis=1)).nonzero(), strict=True):
                yield np.append(chosen[which, 1:], column)
            return
        choices, step = np.argwhere(is_next), 1 + _CELLS_AT_ONCE // rests[0].size
        for low in range(0, len(choices), step):
            budget.check()
            which, column = choices[low : low + step].T
            rest, each = rests[which], np.arange(len(which))
            top = (rest[each, :, column] != 0).argmax(axis=1)
            pivot = rest[each, top]
            rest[each, top] = rest[:, 0]
            rest = rest[:, 1:]
            scale = field.negate(field.inverse_array(pivot[each, column]))
            scalars = field.multiply_arrays(rest[each, :, column], scale[:, None])
            rest = field.add(rest, field.multiply_arrays(scalars[:, :, None], pivot[:, None]))
            longer = np.column_stack([chosen[which], column])
            yield from self._dependent(rest, longer, more - 1, budget)

    def _word(self, columns: Array, budget: Budget) -> tuple[int, ...]:
        checks, word = self._checks()[:, columns], np.zeros(self._n, np.int64)
        form = Systematic.checked_by(self._field, checks, np.arange(len(columns)), budget)
        word[columns] = form.generator()[0]
        return tuple(word.tolist())
