"""Search a CSS code's X and Z logical operators in turn. Its distance is the lesser weight."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import cast

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes._fields import field
from nlcodes.verify._budget import Budget, check_matrix_room
from nlcodes.verify._engines.base import Engine, Role, Wrapped
from nlcodes.verify._engines.linear.connected_clusters import ConnectedClusters
from nlcodes.verify._engines.linear.information_sets import (
    BrouwerZimmermann,
    CheckedGroup,
    LeeBrickell,
)
from nlcodes.verify._engines.linear.light_clusters import LightClusters
from nlcodes.verify._engines.linear.row_space import RowSpace
from nlcodes.verify._engines.linear.span import Span, Systematic, matrix_bytes
from nlcodes.verify._engines.linear.symmetries import Symmetries, Symmetry
from nlcodes.verify._readers.matrix.entries import Rows
from nlcodes.verify._result import Finding, Pair

_HOPELESS = 1000  # Times the time that is left. A rough estimate will do for such a search.


def css_engines(
    checks: Mapping[str, Rows], ranks: Mapping[str, int], k: int, reached: dict[str, int]
) -> Iterator[Engine]:
    """The engines for a CSS code. They record the best bound on each type, X or Z, in `reached`."""
    hx, hz = (_as_array(checks[pauli]) for pauli in "XZ")
    # An operator of one type has to commute with the checks of the other.
    x, z = Operators(hz, hx, ranks["Z"], k), Operators(hx, hz, ranks["X"], k)
    x_checks, z_checks = RowSpace(hx), RowSpace(hz)
    symmetries = Symmetries(x_checks, z_checks)

    yield LightClusters((z_checks, x_checks), (x_checks, z_checks))
    group = CheckedGroup(x, z, suggestions=symmetries)
    exact = BrouwerZimmermann(x, group), BrouwerZimmermann(z, group)
    yield BothTypes(*exact, group.exchange, reached)
    yield BothTypes(LeeBrickell(x), LeeBrickell(z), symmetries.exchange, reached)
    x_clusters = ConnectedClusters(z_checks, symmetries, x.logicals)
    z_clusters = ConnectedClusters(x_checks, symmetries, z.logicals)
    yield BothTypes(x_clusters, z_clusters, symmetries.exchange, reached)


class BothTypes(Wrapped):
    def __init__(
        self,
        x: Engine,
        z: Engine,
        exchange: Callable[[Budget], Symmetry | None],
        reached: dict[str, int],
    ) -> None:
        """`exchange` looks for a permutation that swaps the types, if one is known."""
        super().__init__(x)
        self._x, self._exchange, self._reached = x, exchange, reached
        self._sides = {"X": x, "Z": z}
        self._why: tuple[str, ...] = ()

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        first = self._x.seconds(lower, distance, budget)
        if first > _HOPELESS * budget.seconds:
            return len(self._sides) * first
        return sum(side.seconds(lower, distance, budget) for side in self._split(budget).values())

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        sides, turns = self._split(budget), Counter[str]()
        # These bounds start afresh: an engine that confirms another may take nothing from it.
        lowers = dict.fromkeys(sides, lower)
        runs = {types: side.run(lower, distance, budget) for types, side in sides.items()}
        while True:
            types = min(sides, key=lambda types: (lowers[types], turns[types]))
            if lowers[types] >= distance or (found := next(runs[types], None)) is None:
                return
            turns[types] += 1
            lowers[types] = max(lowers[types], found.lower)
            for pauli in types:
                self._reached[pauli] = max(self._reached[pauli], found.lower)
            self.notes = (*sides[types].notes, *self._why)
            witness = cast(Pair | None, found.witness)
            if witness is None or sum(witness[1]) >= distance:
                yield Finding(min(lowers.values()))
                continue
            distance = sum(witness[1])
            yield Finding(min(lowers.values()), witness)
            if self.role is Role.EXACT:
                # The other side would plan for a weight that no longer matters.
                for other in sides.keys() - {types}:
                    runs[other] = sides[other].run(lowers[other], distance, budget)

    def _split(self, budget: Budget) -> dict[str, Engine]:
        """The engine for each type, or one for both."""
        if len(self._sides) > 1 and (found := self._exchange(budget)):
            self._sides = {"XZ": self._x}
            self._why = (f"one search covers both types, since {found.name} exchanges them",)
        return self._sides


class Operators(Span):
    """The words that meet `checks`. Those that are sums of the `stabilizers` are trivial."""

    def __init__(self, checks: Array, stabilizers: Array, rank: int, qubits: int) -> None:
        """`rank` is that of the checks, and `qubits` is the code's k, both found elsewhere."""
        n = checks.shape[1]
        super().__init__(field(2), n, n - rank, lambda budget: _kernel(checks, budget))
        self._checks, self._stabilizers, self._full_rank = checks, stabilizers, rank + qubits
        self.logical_count = qubits
        self._logicals: Array | None = None

    def logicals(self, budget: Budget) -> Array:
        """k logical operators of the other type. A word is trivial if it commutes with them all."""
        if self._logicals is None:
            check_matrix_room(matrix_bytes(self.field, self.n, self.n), budget)
            # Modulo the checks, each commuting operator has just one form on the information set.
            information = self.form(budget).information
            found = _kernel(self._stabilizers[:, information], budget).generator()
            logicals = np.zeros((len(found), self.n), np.int8)
            logicals[:, information] = found
            self._check(logicals, budget)
            self._logicals = logicals
        return self._logicals

    def _check(self, logicals: Array, budget: Budget) -> None:
        """Check that they are a full basis. Otherwise a logical operator could pass for trivial."""
        rank = RowSpace(np.vstack([self._checks, logicals])).rank(budget)
        columns = np.packbits(logicals.T, axis=1)
        products = (np.bitwise_xor.reduce(columns[row != 0]) for row in self._stabilizers)
        if any(map(np.any, products)) or rank != self._full_rank:
            raise Undecided("the logical operators fail their check: a bug in nlcodes")


def _as_array(rows: Rows) -> Array:
    return np.frombuffer(b"".join(map(bytes, rows)), np.int8).reshape(len(rows), -1)


def _kernel(checks: Array, budget: Budget) -> Systematic:
    return Systematic.checked_by(field(2), checks, np.arange(checks.shape[1]), budget)
