"""The BCH bound for a matrix whose code is cyclic, constacyclic, or one of those shortened."""

from collections.abc import Callable, Iterator

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes._fields import Field
from nlcodes._limits import MAX_DEGREE
from nlcodes._proof.trusted.bch_certificate import Multiples
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Contradiction, Engine, Wrapped
from nlcodes.verify._engines.cyclic.bch_bound import BchBound
from nlcodes.verify._engines.cyclic.matrices import checks_of
from nlcodes.verify._engines.linear.span import (
    Systematic,
    are_orthogonal,
    chunks,
    combination,
    rref,
)
from nlcodes.verify._result import Finding


def generator_polynomial(form: Systematic) -> tuple[int, ...] | None:
    """The g whose multiples are the code, if there is one. The form's set must be the first."""
    over, (k, r) = form.field, form.parity.shape
    if not k or not 0 < r <= MAX_DEGREE or form.information.max() >= k:
        return None
    parity = form.parity[np.ix_(form.information.argsort(), form.others.argsort())]
    # The last row is g. Each other row must be x times the next, less a multiple of g.
    for rows in chunks(np.arange(1, k), 4 * r):
        later = parity[rows]
        shifted = np.column_stack([later[:, 1:], np.zeros(len(rows), later.dtype)])
        if (
            over.subtract(shifted, over.multiply_arrays(later[:, :1], parity[-1]))
            != parity[rows - 1]
        ).any():
            return None
    return (1, *parity[-1].tolist())


class BchOfMatrix(BchBound):
    is_checked = False  # No theorem covers the step from the matrix to the polynomial.

    def __init__(self, over: Field, matrix: Array, spans: bool, g: tuple[int, ...]) -> None:
        """`matrix` is the user's own: a generator if it `spans`, and otherwise the checks."""
        super().__init__(Multiples(over.q, over.polynomial, matrix.shape[1], g))
        self._over, self._matrix, self._spans, self._g = over, matrix, spans, g
        self.notes = (f"its words are the multiples of a polynomial of degree {len(g) - 1}",)

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        return map(self._with_polynomial, super().run(lower, distance, budget))

    def _with_polynomial(self, found: Finding) -> Finding:
        """Add the polynomial to the certificate, since the user gave only a matrix."""
        certificate = found.certificate and {**found.certificate, "coefficients": self._g}
        return Finding(found.lower, found.witness, certificate)

    def checker(self) -> Engine | None:
        checker = super().checker()
        return checker and _MatrixChecker(checker, self._has_only_multiples)

    def _has_only_multiples(self, budget: Budget) -> bool:
        """Whether g divides every word, checked on the user's own rows."""
        over, matrix, n = self._over, self._matrix, self._matrix.shape[1]
        checks = checks_of(over, n, self._g, budget)
        if self._spans:
            return are_orthogonal(over, matrix, checks, budget)
        solved, pivots = rref(over, np.vstack([matrix, checks]).T, budget)
        if max(pivots) >= len(matrix):
            return False
        rows = matrix[pivots]
        for scalars, check in zip(solved.T[len(matrix) :], checks, strict=True):
            budget.check()
            if (combination(over, scalars, rows) != check).any():
                return False
        return True


class _MatrixChecker(Wrapped):
    """The certificate's checker, once the step from the matrix to the polynomial is checked too."""

    def __init__(self, checker: Engine, has_only_multiples: Callable[[Budget], bool]) -> None:
        super().__init__(checker)
        self._has_only_multiples = has_only_multiples

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        if not self._has_only_multiples(budget):
            raise Contradiction("is about a polynomial that does not divide every word")
        return self.engine.run(lower, distance, budget)
