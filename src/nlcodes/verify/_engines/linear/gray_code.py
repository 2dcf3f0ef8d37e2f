"""List every word of a small linear code, in the order of a Gray code.

It confirms the others, so it finds its basis by an elimination of its own.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes._fields import Field
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, Role, beside_zero
from nlcodes.verify._result import Finding

_SECONDS_A_STEP, _SECONDS_A_SYMBOL = 2e-5, 4e-9
_SYMBOLS_AT_ONCE = 2**16


class GrayCode(Engine):
    algorithm = Algorithm.GRAY_CODE
    name = "listing"
    role = Role.PLAIN

    def __init__(self, field: Field, n: int, k: int, basis: Callable[[Budget], Array]) -> None:
        """`k` serves only the estimate."""
        self._field, self._n, self._k, self._basis = field, n, k, basis

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        words = float(min(self._field.q ** min(self._k, 100), 10**30))
        return _SECONDS_A_STEP * self._n + _SECONDS_A_SYMBOL * self._n * words

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        field, p = self._field, self._field.p
        # These span the code over GF(p), where p additions of a row lead back to the start.
        scalars = [p**i for i in range(field.degree)]
        rows = [field.multiply_arrays(s, row) for row in self._basis(budget) for s in scalars]
        words = np.zeros((1, self._n), np.int64)
        while rows and p * words.size <= _SYMBOLS_AT_ONCE:
            row = rows.pop()
            words = np.vstack([field.add(words, field.multiply_arrays(s, row)) for s in range(p)])
        for step in range(p ** len(rows)):
            budget.check()
            if step:
                turning = next(i for i in range(len(rows)) if step % p ** (i + 1))
                words = field.add(words, rows[turning])
            weights = np.count_nonzero(words, axis=1)
            weights[weights == 0] = distance
            if weights.min() < distance:
                distance = int(weights.min())
                yield beside_zero(tuple(words[weights.argmin()].tolist()))
        yield Finding(distance)


def shifts_of(n: int, coefficients: Sequence[int]) -> Array:
    """A basis of the multiples of a polynomial."""
    room = n - len(coefficients)
    return np.array([np.pad(coefficients, (i, room - i)) for i in range(room + 1)])


def independent_rows(field: Field, matrix: Array, budget: Budget) -> Array:
    """A basis of the span of the rows."""
    rest, basis = matrix.astype(np.int64), []
    while len(rest := rest[rest.any(axis=1)]):
        budget.check()
        basis.append(rest[0])
        rest = _eliminated(field, rest, rest[:, rest[0].nonzero()[0][0]])
    return np.array(basis, np.int64).reshape(-1, matrix.shape[1])


def null_space(field: Field, matrix: Array, budget: Budget) -> Array:
    """A basis of the words that the rows send to 0, narrowed by one check after another."""
    basis = np.eye(matrix.shape[1], dtype=np.int64)
    for check in matrix:
        budget.check()
        used = check.nonzero()[0]
        values = field.sum_array(field.multiply_arrays(basis[:, used], check[used]), 1)
        if values.any():
            basis = _eliminated(field, basis, values)
    return basis


def _eliminated(field: Field, rows: Array, values: Array) -> Array:
    """One step of elimination: use the first row with a nonzero value to clear the others'."""
    pivot = values.nonzero()[0][0]
    factors = field.multiply_arrays(field.inverse(int(values[pivot])), values)
    cleared = field.subtract(rows, field.multiply_arrays(factors[:, None], rows[pivot]))
    return np.delete(cleared, pivot, axis=0)
