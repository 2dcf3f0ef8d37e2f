"""A code's matrices as lists of positions, their symmetries, and the checker's other arguments.

None of this is trusted: the checker compares it with the matrices that the user stated.
"""

from collections.abc import Sequence
from itertools import compress, count
from typing import Any, NamedTuple

from nlcodes._core.certificate import Matrix
from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.file import Certificate
from nlcodes.verify._checking.judge import StatedMatrices
from nlcodes.verify._checking.tree import Rows, moved_sums, transposed


class Side(NamedTuple):
    """The words that pass `checks`, less the sums of rows of `trivial`."""

    checks: Rows
    trivial: Rows = ()


class Listed(NamedTuple):
    """A code with one side, or two for the types X and Z. A generator's side is found later."""

    n: int
    sides: tuple[Side, ...] = ()
    generator: Rows | None = None

    def with_checks(self, checks: Rows | None) -> "Listed":
        return self if checks is None else self._replace(sides=(Side(checks),))

    @property
    def row_weights(self) -> list[int]:
        matrices = self.generator or (), *(rows for side in self.sides for rows in side)
        return [len(row) for rows in matrices for row in rows]


def listed(code: StatedMatrices, budget: Budget) -> Listed:
    """List the ones of each row, and pair the checks with the words that count as trivial."""

    def ones(matrix: Matrix) -> Rows:
        budget.check()
        return [list(compress(count(), row)) for row in matrix]

    if code.css is not None:
        hx, hz = map(ones, code.css)
        return Listed(code.n, (Side(hz, trivial=hx), Side(hx, trivial=hz)))
    if code.parity_check is not None:
        return Listed(code.n, (Side(ones(code.parity_check)),))
    if code.polynomial and code.n * (8 * code.n + 40 * sum(code.polynomial)) > budget.memory:
        raise Undecided("the code is too long for a certificate in the memory allowed")
    return Listed(code.n, generator=ones(code.spanning_rows() or ()))


def symmetries_of(code: Listed, budget: Budget) -> tuple[Rows, Sequence[int] | None]:
    """Permutations that preserve the code, and one that exchanges its two sides, if one does."""
    import numpy as np

    from nlcodes.verify._engines.linear.row_space import RowSpace
    from nlcodes.verify._engines.linear.symmetries import Symmetries

    spaces = []
    for side in code.sides:
        matrix = np.zeros((max(1, len(side.checks)), code.n), np.int8)
        for j, row in enumerate(side.checks):
            matrix[j, row] = 1
        spaces.append(RowSpace(matrix))
    search = Symmetries(*spaces)
    found = [image.tolist() for image in search.orbits(budget).generators]
    exchange = search.exchange(budget) if len(spaces) == 2 else None
    return found, None if exchange is None else exchange.image.tolist()


def arguments(code: Listed, certificate: Certificate, budget: Budget) -> tuple[Any, ...]:
    """What the checker takes after the distance. The certificate must be for this kind of code."""
    n, symmetries, exchange = code.n, certificate.symmetries, certificate.exchange

    def sums(images: Rows, side: Side, target: Side) -> Rows:
        pairs = list(zip(side, target, strict=True))
        return [s for image in images for pair in pairs for s in moved_sums(image, *pair, budget)]

    for_sides = [
        (transposed(side.checks, n), symmetries, sums(symmetries, side, side), *tree)
        for side, tree in zip(code.sides, certificate.trees, strict=False)
    ]
    first = code.sides[0]
    if code.generator is not None:
        return code.generator, first.checks, *for_sides
    if len(code.sides) == 1:
        return first.checks, *for_sides
    if exchange is None:
        return first.trivial, first.checks, *for_sides, (), ()
    no_tree = ((),) * 5
    return first.trivial, first.checks, *for_sides, no_tree, exchange, sums([exchange], *code.sides)
