"""Search a CSS code's X and Z logical operators in turn. Its distance is the lesser weight."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import cast

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes._fields import field
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Engine, Role, Wrapped
from nlcodes.verify._engines.linear.brouwer_zimmermann import BrouwerZimmermann
from nlcodes.verify._engines.linear.connected_clusters import ConnectedClusters
from nlcodes.verify._engines.linear.lee_brickell import LeeBrickell
from nlcodes.verify._engines.linear.row_space import RowSpace
from nlcodes.verify._engines.linear.rref import rref
from nlcodes.verify._engines.linear.span import Span, check_matrix_room, matrix_bytes
from nlcodes.verify._engines.linear.symmetries import Symmetries
from nlcodes.verify._engines.linear.systematic import Systematic
from nlcodes.verify._readers.matrix.entries import Rows
from nlcodes.verify._result import Finding, Pair


def css_engines(
    checks: Mapping[str, Rows], ranks: Mapping[str, int], k: int, reached: dict[str, int]
) -> Iterator[Engine]:
    """The engines for a CSS code. They record the best bound on each type, X or Z, in `reached`."""
    hx, hz = (np.array(checks[pauli], np.int8) for pauli in "XZ")
    # An operator of one type has to commute with the checks of the other.
    x, z = Operators(hz, hx, ranks["Z"], k), Operators(hx, hz, ranks["X"], k)
    x_checks, z_checks = RowSpace(hx), RowSpace(hz)
    symmetries = Symmetries(x_checks, z_checks)

    # So that they can confirm the clusters, these take nothing from the symmetries.
    same = "the identity" if checks["X"] == checks["Z"] else None
    yield BothTypes(BrouwerZimmermann(x), BrouwerZimmermann(z), lambda _: same, reached)
    yield BothTypes(LeeBrickell(x), LeeBrickell(z), lambda _: same, reached)
    yield BothTypes(
        ConnectedClusters(z_checks, symmetries, x.logicals),
        ConnectedClusters(x_checks, symmetries, z.logicals),
        symmetries.exchange,
        reached,
    )


class BothTypes(Wrapped):
    def __init__(
        self,
        x: Engine,
        z: Engine,
        exchange: Callable[[Budget], str | None],
        reached: dict[str, int],
    ) -> None:
        """`exchange` names a permutation that swaps the types, if one is known."""
        super().__init__(x)
        self._x, self._z, self._exchange, self._reached = x, z, exchange, reached
        self._sides: dict[str, Engine] = {}
        self._why: tuple[str, ...] = ()

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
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
        if not self._sides:
            why = self._exchange(budget)
            self._sides = {"XZ": self._x} if why else {"X": self._x, "Z": self._z}
            self._why = (f"one search covers both types, since {why} exchanges them",) * bool(why)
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
            commuting = _kernel(self._stabilizers, budget).generator()
            # A row is kept if it is no sum of the checks and of the rows before it.
            _, kept = rref(self.field, np.vstack([self._checks, commuting]).T, budget)
            logicals = commuting[[i - len(self._checks) for i in kept if i >= len(self._checks)]]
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


def _kernel(checks: Array, budget: Budget) -> Systematic:
    return Systematic.checked_by(field(2), checks, np.arange(checks.shape[1]), budget)
