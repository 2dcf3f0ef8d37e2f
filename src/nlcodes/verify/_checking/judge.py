"""From the user's matrices and a certificate to the checker's arguments.

The checker theorem starts where this file ends, so a verdict from a certificate trusts it.
"""

from collections.abc import Iterable, Sequence
from itertools import compress, count
from typing import NamedTuple

from nlcodes._core.certificate import accepts, are_codewords
from nlcodes.verify._checking.file import Certificate
from nlcodes.verify._checking.tree import Rows, transposed


class StatedMatrices(NamedTuple):
    """A binary code as the user wrote it, in one of three ways. The checker takes this."""

    generator: Rows | None = None
    parity_check: Rows | None = None
    css: tuple[Rows, Rows] | None = None  # The X checks and the Z checks.


class Quotient(NamedTuple):
    """One side of a code: the words that pass `checks`, less the sums of rows of `trivial`."""

    checks: Rows
    trivial: Rows = ()


class Matrices(NamedTuple):
    """A code is given by its sides, or else by a generator."""

    n: int
    sides: tuple[Quotient, ...] = ()
    generator: Rows | None = None


def matrices_of(code: StatedMatrices) -> Matrices:
    """List the ones of each row, and pair the checks with the words that count as trivial."""
    if code.css is not None:
        # An operator of one type commutes with the other type's checks; its own make it trivial.
        n, (hx, hz) = len(code.css[0][0]), map(_listed, code.css)
        return Matrices(n, (Quotient(hz, trivial=hx), Quotient(hx, trivial=hz)))
    rows = code.generator or code.parity_check or ()
    if code.generator is None:
        return Matrices(len(rows[0]), (Quotient(_listed(rows)),))
    return Matrices(len(rows[0]), generator=_listed(rows))


def is_accepted(matrices: Matrices, distance: int, certificate: Certificate) -> bool:
    """The certificate must be for this length, and have one tree for each side."""
    n, sides, generator = matrices
    if generator is not None:
        # Any checks will do that the generator passes: their code then contains the user's.
        checks = certificate.checks or ()
        if not are_codewords(checks, transposed(checks, n), generator):
            return False
        sides = (Quotient(checks),)
    return all(
        accepts(checks, transposed(checks, n), trivial, distance, list(even), list(steps))
        for (checks, trivial), (even, steps) in zip(sides, certificate.trees, strict=True)
    )


def _listed(rows: Iterable[Sequence[int]]) -> Rows:
    return [list(compress(count(), row)) for row in rows]
