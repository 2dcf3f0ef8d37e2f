"""From a polynomial to the matrices of its multiples, and from such a matrix to the BCH bound.

Neither matrix is made from the other. The codecs work out xⁱ mod g for themselves, and this copy
is here to check their words. The bound takes a code that is cyclic, constacyclic, or one of those
shortened.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from itertools import islice
from typing import cast

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nlcodes._fast.exact import Array
from nlcodes._fields import Field, field
from nlcodes._limits import MAX_DEGREE
from nlcodes._proof.trusted.bch_certificate import Multiples as FieldMultiples
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Contradiction, Engine, Wrapped
from nlcodes.verify._engines.cyclic.bch_bound import BchBound
from nlcodes.verify._engines.cyclic.binary_multiples import Multiples
from nlcodes.verify._engines.linear.gray_code import GrayCode, shifts_of
from nlcodes.verify._engines.linear.information_sets import BrouwerZimmermann, LeeBrickell
from nlcodes.verify._engines.linear.span import (
    Span,
    Systematic,
    are_orthogonal,
    chunks,
    combination,
    rref,
    symbol_type,
)
from nlcodes.verify._result import Finding, Pair, Sparse, differing

_MOST_ROWS = 256
_TRIES = 48


def span_of(field: Field, n: int, coefficients: Sequence[int]) -> Span:
    """The systematic generator: each row is a high power of x, less its remainder mod g."""
    r = len(coefficients) - 1

    def make(budget: Budget) -> Systematic:
        tail = field.multiply_arrays(field.inverse(coefficients[0]), np.array(coefficients))[1:]
        parity, row = np.zeros((n - r, r), symbol_type(field)), tail
        for position in reversed(range(n - r if r else 0)):
            budget.check()
            parity[position] = row
            row = field.subtract(np.append(row[1:], 0), field.multiply_arrays(row[0], tail))
        return Systematic(field, np.arange(n - r), np.arange(n - r, n), parity)

    return Span(field, n, n - r, make)


def checks_of(field: Field, n: int, coefficients: Sequence[int], budget: Budget) -> Array:
    """A parity-check matrix: windows of the sequence 0, ..., 0, 1, ... with recurrence g."""
    r, scale = len(coefficients) - 1, field.negate(field.inverse(coefficients[0]))
    if r == 0:
        return np.zeros((0, n), symbol_type(field))
    taps = [(-i, field.multiply(scale, c)) for i, c in enumerate(coefficients) if i and c]
    sequence = [0] * (r - 1) + [1]
    for _ in range(n - 1):
        budget.check()
        terms = [field.multiply(c, sequence[back]) for back, c in taps]
        sequence.append(reduce(field.add, terms, 0))
    return sliding_window_view(np.array(sequence, symbol_type(field)), n)[:, ::-1]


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
        expected = over.subtract(shifted, over.multiply_arrays(later[:, :1], parity[-1]))
        if (expected != parity[rows - 1]).any():
            return None
    return (1, *parity[-1].tolist())


class BchOfMatrix(BchBound):
    is_checked = False  # No theorem covers the step from the matrix to the polynomial.

    def __init__(self, over: Field, matrix: Array, spans: bool, g: tuple[int, ...]) -> None:
        """`matrix` is the user's own: a generator if it `spans`, and otherwise the checks."""
        super().__init__(FieldMultiples(over.q, over.polynomial, matrix.shape[1], g))
        self._over, self._matrix, self._spans, self._g = over, matrix, spans, g
        self.notes = (f"its words are the multiples of a polynomial of degree {len(g) - 1}",)

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        """Add the polynomial to the certificate, since the user gave only a matrix."""
        for found in super().run(lower, distance, budget):
            certificate = found.certificate and {**found.certificate, "coefficients": self._g}
            yield Finding(found.lower, found.witness, certificate)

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


def information_sets(code: Multiples) -> BrouwerZimmermann | None:
    if code.n - code.generator.bit_length() >= _MOST_ROWS:
        return None
    return BrouwerZimmermann(Span.of_bits(code.n, code.rows))


def engines_by_rows(code: Multiples) -> Iterator[Engine]:
    """The engines that add up the generator's shifts, and so are quick where those are few."""
    if exact := information_sets(code):
        yield from (exact, LeeBrickell(Span.of_bits(code.n, code.rows)))
        shifts = partial(shifts_of, code.n, tuple(map(int, f"{code.generator:b}")))
        yield GrayCode(field(2), code.n, len(code.rows), lambda _: shifts())
    else:
        shorter = Multiples(code.generator, code.generator.bit_length() + _MOST_ROWS - 1)
        yield _NearTheStart(Span.of_bits(shorter.n, shorter.rows))


class _NearTheStart(LeeBrickell):
    """Look briefly for a witness in a shortened code, whose words are codewords too."""

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        for found in islice(super().run(lower, distance, budget), _TRIES):
            pair = cast(Pair | None, found.witness)
            yield Finding(0, pair and Sparse(tuple(differing(pair))))
