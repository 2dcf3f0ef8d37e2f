"""Engines for the matrices of a linear code or a CSS code. NumPy loads when one is made."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from nlcodes._fields import Field
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Engine, distance_engines
from nlcodes.verify._readers.matrix.entries import Rows

if TYPE_CHECKING:
    from nlcodes._fast.exact import Array
    from nlcodes.verify._engines.linear.span import Span

_MOST_LISTED_ROWS = 40


@dataclass(frozen=True)
class LinearCode:
    """A vector space over GF(q). So that engines stay independent, no matrix rests on `span`."""

    span: Span
    check_rows: int
    checks: Callable[[], Array]  # A parity-check matrix.
    basis: Callable[[Budget], Array]  # A generator matrix.


@dataclass(frozen=True)
class GivenMatrix:
    """The user's own matrix, which may be sparse or show a cyclic code."""

    field: Field
    matrix: Array
    spans: bool  # Whether it is a generator. Otherwise its rows are checks.
    span: Span


@distance_engines.register
def _engines(code: LinearCode) -> Iterator[Engine]:
    from nlcodes.verify._engines.linear.dependent_columns import DependentColumns
    from nlcodes.verify._engines.linear.gray_code import GrayCode
    from nlcodes.verify._engines.linear.information_sets import BrouwerZimmermann, LeeBrickell

    span = code.span
    yield from (BrouwerZimmermann(span), LeeBrickell(span))
    if span.field.q > 2:
        yield DependentColumns(span.field, code.check_rows, span.n, code.checks)
    if span.k <= _MOST_LISTED_ROWS:
        yield GrayCode(span.field, span.n, span.k, code.basis)


@distance_engines.register
def _by_shape(given: GivenMatrix) -> Iterator[Engine]:
    from nlcodes.verify._engines.cyclic.matrices import BchOfMatrix, generator_polynomial
    from nlcodes.verify._engines.linear.connected_clusters import ConnectedClusters, is_sparse
    from nlcodes.verify._engines.linear.light_clusters import LightClusters
    from nlcodes.verify._engines.linear.row_space import RowSpace
    from nlcodes.verify._engines.linear.symmetries import Symmetries

    if (form := given.span.made) and (g := generator_polynomial(form)):
        yield BchOfMatrix(given.field, given.matrix, given.spans, g)
    if given.field.q == 2 and not given.spans and is_sparse(given.matrix):
        checks = RowSpace(given.matrix)
        yield from (LightClusters((checks, None)), ConnectedClusters(checks, Symmetries(checks)))


@dataclass(frozen=True)
class CssChecks:
    """A CSS code with k logical qubits. The mappings are keyed by X and Z."""

    checks: Mapping[str, Rows]
    ranks: Mapping[str, int]
    k: int
    reached: dict[str, int] = field(default_factory=lambda: {"X": 1, "Z": 1})  # Engines raise it.


@distance_engines.register
def _css_engines(code: CssChecks) -> Iterator[Engine]:
    from nlcodes.verify._engines.linear.css import css_engines

    return css_engines(code.checks, code.ranks, code.k, code.reached)
