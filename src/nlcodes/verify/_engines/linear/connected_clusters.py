"""The exact search for a binary code with sparse checks, by clusters of ever greater weight."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import NamedTuple

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, beside_zero
from nlcodes.verify._engines.linear.cluster_tree import Clusters, ClusterTree, TannerGraph
from nlcodes.verify._engines.linear.row_space import RowSpace
from nlcodes.verify._engines.linear.symmetries import Symmetries
from nlcodes.verify._parallel import crew_size, in_parts, part_count
from nlcodes.verify._result import Finding

# A lighter search adds nothing to the last one but an early bound, so it may cost only this part.
_EARLY_BOUND = 1 / 16


def is_sparse(checks: Array) -> bool:
    """Whether each column, and the mean row, has at most 2√n ones, as clusters need."""
    weights = np.count_nonzero(checks, axis=0)
    return bool(max(weights.max(), weights.sum() / len(checks)) ** 2 <= 4 * len(weights))


class _Prepared(NamedTuple):
    tree: ClusterTree
    roots: Clusters
    step: int  # It divides every weight.


class ConnectedClusters(Engine):
    method = "search"
    algorithm = Algorithm.CONNECTED_CLUSTERS
    name = "connected clusters"

    def __init__(
        self,
        checks: RowSpace,
        symmetries: Symmetries,
        logicals: Callable[[Budget], Array | None] = lambda _: None,
    ) -> None:
        self._checks, self._symmetries, self._logicals = checks, symmetries, logicals
        self._n: int = checks.matrix.shape[1]
        self._prepared: _Prepared | None = None
        self._seconds: dict[int, float] = {}

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        weights = self._weights(lower, distance, budget)
        return 1.1 * self._level_seconds(weights[-1], budget) / crew_size() if weights else 0

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        step = self._prepare(budget).step
        self.notes = self._symmetries.orbits(budget).notes
        while weights := self._weights(lower, distance, budget):
            yield Finding(weights[0])
            weight = self._next_weight(weights, budget)
            if (positions := self._search(weight, budget)) is None:
                lower = weight + step
            else:
                distance = len(positions)
                yield beside_zero(tuple(np.bincount(positions, minlength=self._n).tolist()))
        yield Finding(distance)

    def _search(self, weight: int, budget: Budget) -> tuple[int, ...] | None:
        tree, roots, _ = self._prepare(budget)
        if (count := part_count(self._level_seconds(weight, budget))) == 1:
            return tree.search(roots, weight, budget)
        found, tiles = tree.split(roots, weight, count, budget)
        packed = np.packbits(self._checks.matrix, axis=1)
        make = partial(_tree, packed, self._n, self._logicals(budget))
        with closing(in_parts(make, partial(_search_part, weight), tiles, budget)) as results:
            return found or next(filter(None, results), None)

    def _weights(self, lower: int, distance: int, budget: Budget) -> range:
        """The weights that are not yet ruled out."""
        step, lower = self._prepare(budget).step, max(1, lower)
        return range(lower + -lower % step, min(distance, self._n + 1), step)

    def _next_weight(self, weights: range, budget: Budget) -> int:
        seconds = self._level_seconds(weights[0], budget)
        if seconds < 0.02:
            return weights[0]
        last = self._level_seconds(weights[-1], budget)
        return (
            weights[-1]
            if _EARLY_BOUND * last < seconds and 4 * last < budget.seconds * crew_size()
            else weights[0]
        )

    def _level_seconds(self, weight: int, budget: Budget) -> float:
        if weight not in self._seconds:
            tree, roots, _ = self._prepare(budget)
            a_node = 2.5e-7 + 3e-10 * tree.node_bytes
            self._seconds[weight] = 1e-4 * weight + a_node * tree.nodes(roots, weight, budget)
        return self._seconds[weight]

    def _prepare(self, budget: Budget) -> _Prepared:
        if self._prepared is None:
            matrix = self._checks.matrix
            if 2 * (size := TannerGraph.bytes_needed(matrix)) > budget.memory:
                raise Undecided(f"out of memory: the clusters' tables take {size >> 20:,} MiB")
            is_even = self._checks.holds(np.ones((1, self._n), bool), budget)
            tree = ClusterTree(matrix, self._logicals(budget))
            roots = tree.roots(self._symmetries.orbits(budget).positions)
            self._prepared = _Prepared(tree, roots, 2 if is_even else 1)
        return self._prepared


def _tree(packed: Array, n: int, logicals: Array | None) -> ClusterTree:
    return ClusterTree(np.unpackbits(packed, axis=1, count=n), logicals)


def _search_part(
    weight: int, tree: ClusterTree, tile: Clusters, budget: Budget
) -> tuple[int, ...] | None:
    return tree.search(tile, weight, budget)
