"""Connected clusters (Dumer, Kovalev and Pryadko): the exact search on sparse binary checks.

Let v be a lightest word sought, and let the cluster S be a part of it. If S breaks a check, v has
another position in that check: branch on which is the first. If S breaks none, then S is sought
too, or else v − S is, and is lighter. Either way the branch ends.

The tree of clusters is grown a tile of nodes at a time, for ever greater weights.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, beside_zero
from nlcodes.verify._engines.linear.row_space import RowSpace
from nlcodes.verify._engines.linear.symmetries import Symmetries
from nlcodes.verify._parallel import crew_size, in_parts, part_count
from nlcodes.verify._result import Finding

# A lighter search adds nothing to the last one but an early bound, so it may cost only this part.
_EARLY_BOUND = 1 / 16
_TILE_BYTES = 2**23
_NODES_A_PART = 32
_SAMPLE, _SAMPLE_BYTES, _ENDLESS = 128, 2**19, 1e15


def is_sparse(checks: Array) -> bool:
    """Whether each column, and the mean row, has at most 2√n ones, as clusters need."""
    weights = np.count_nonzero(checks, axis=0)
    return bool(max(weights.max(), weights.sum() / len(checks)) ** 2 <= 4 * len(weights))


class _Prepared(NamedTuple):
    tree: ClusterTree
    roots: Clusters
    step: int  # It divides every weight.


class ConnectedClusters(Engine):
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
            size = TannerGraph.bytes_needed(matrix)
            budget.check_room(2 * size, f"the clusters' tables take {size >> 20:,} MiB")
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


class Clusters(NamedTuple):
    """Nodes of one depth, in the forms that `TannerGraph` describes."""

    size: int
    syndromes: Array
    barred: Array  # A cluster's own positions, and those that earlier branches have covered.
    added: Array  # A column for each cluster: the positions that its parent lacks.
    parents: Array
    above: Clusters | None

    def some(self, which: Array | slice) -> Clusters:
        syndromes, added = (
            rows[:, which] if isinstance(which, slice) else rows.take(which, 1)
            for rows in (self.syndromes, self.added)
        )
        barred, parents = self.barred[which], self.parents[which]
        return Clusters(self.size, syndromes, barred, added, parents, self.above)

    def positions(self) -> Array:
        rows, tile, which = [self.added], self.above, self.parents
        while tile is not None:
            rows.append(tile.added[:, which])
            which, tile = tile.parents[which], tile.above
        return np.vstack(rows)


class ClusterTree:
    """The search for words that satisfy `checks` and, if there are `logicals`, break one."""

    def __init__(self, checks: Array, logicals: Array | None) -> None:
        self._graph = graph = TannerGraph(checks)
        self._logicals = None if logicals is None else _lanes(logicals.T)
        self.node_bytes = len(graph.rows) * (graph.singletons.shape[1] + 8 * len(graph.columns))

    def roots(self, orbits: Sequence[Array]) -> Clusters:
        """A root for each orbit. It bars the earlier orbits, whose roots cover their words."""
        starts, singletons = np.array([orbit[0] for orbit in orbits]), self._graph.singletons
        barred, earlier = singletons[starts], singletons[-1]
        for row, orbit in zip(barred, orbits, strict=True):
            row |= earlier
            earlier = earlier | np.bitwise_or.reduce(singletons[orbit])
        return Clusters(1, self._graph.columns.take(starts, 1), barred, starts[None], starts, None)

    def search(self, tile: Clusters, weight: int, budget: Budget) -> tuple[int, ...] | None:
        """The support of a word of at most this weight. None rules out only the lightest words."""
        # Each level of the stack holds the children of one tile.
        most = max(1, min(_TILE_BYTES, budget.memory // (2 * weight + 16)) // self.node_bytes)
        stack = [iter([tile])]
        while stack:
            budget.check()
            if (parents := next(stack[-1], None)) is None:
                stack.pop()
                continue
            found, parents = self._closed(parents)
            if found is not None:
                return found
            if parents.size < weight:
                stack.append(self._in_tiles(parents, weight, most))
        return None

    def split(
        self, tile: Clusters, weight: int, count: int, budget: Budget
    ) -> tuple[tuple[int, ...] | None, list[Clusters]]:
        """Cut the search into at most `count` tiles, or return a word that turns up on the way."""
        wanted = min(_NODES_A_PART * count, budget.memory // (8 * self.node_bytes))
        while True:
            budget.check()
            found, tile = self._closed(tile)
            if found is not None or tile.size >= weight or not len(tile.parents):
                return found, []
            if len(tile.parents) >= wanted:
                break
            tile = self._children(tile, weight)
        tile = tile._replace(added=tile.positions(), above=None)
        # Neighbours have subtrees of like size, so each part takes nodes from all over the level.
        shares = (np.arange(first, len(tile.parents), count) for first in range(count))
        return None, [tile.some(share) for share in shares if len(share)]

    def nodes(self, tile: Clusters, weight: int, budget: Budget) -> float:
        """Knuth's estimate of the tree's size, from a sample of each level."""
        chance, scale, total = np.random.default_rng(0), 1.0, 0.0
        while tile.size < weight and total < _ENDLESS:
            budget.check()
            which = np.flatnonzero(tile.syndromes.any(axis=0))
            if not (count := len(which)):
                break
            total += scale * count
            if count > (most := min(_SAMPLE, 1 + _SAMPLE_BYTES // self.node_bytes)):
                which = chance.choice(which, most, replace=False)
                scale *= count / most
            tile = self._children(tile.some(which), weight)._replace(above=None)
        return total

    def _in_tiles(self, tile: Clusters, weight: int, most: int) -> Iterator[Clusters]:
        count = len(tile.parents)
        tiles = -(-count // most)
        for i in range(tiles):
            some = slice(i * count // tiles, (i + 1) * count // tiles)
            yield self._children(tile.some(some), weight)

    def _closed(self, tile: Clusters) -> tuple[tuple[int, ...] | None, Clusters]:
        """A word sought among the clusters that break no check, and the other clusters."""
        is_open = tile.syndromes.any(axis=0)
        if is_open.all():
            return None, tile
        words = tile.some(np.flatnonzero(~is_open)).positions()
        if self._logicals is not None:
            words = words[:, np.bitwise_xor.reduce(self._logicals[:, words], axis=1).any(axis=0)]
        found = tuple(words[:, 0].tolist()) if words.size else None
        return found, tile.some(np.flatnonzero(is_open))

    def _children(self, tile: Clusters, weight: int) -> Clusters:
        """Extend each cluster by one position, and prune what cannot be a word of this weight."""
        graph, left = self._graph, weight - tile.size - 1
        check = _lowest_bit(tile.syndromes)
        is_kept = graph.free_slots(tile.barred, check)
        places = graph.rows[: len(is_kept)].take(check, 1)
        syndromes = graph.columns.take(places, 1)
        syndromes ^= tile.syndromes[:, None]
        broken = np.bitwise_count(syndromes).sum(axis=0, dtype=np.int32)
        kept = np.flatnonzero(is_kept & (broken <= left * graph.most_broken))
        syndromes = syndromes.reshape(len(syndromes), -1).take(kept, 1)
        slots = kept // len(check)
        parents = kept - slots * len(check)
        edges = graph.first_edge.take(check).take(parents) + slots
        if broken.max() > left:
            alive = np.flatnonzero(graph.can_mend(syndromes, tile.barred, parents, edges, left))
            kept, parents, edges = kept[alive], parents[alive], edges[alive]
            syndromes = syndromes.take(alive, 1)
        barred = tile.barred.take(parents, 0)
        barred |= graph.covered.take(edges, 0)
        return Clusters(tile.size + 1, syndromes, barred, places.take(kept)[None], parents, tile)


class TannerGraph:
    """Sparse binary checks as tables, from which a tile of clusters is grown in a few array steps.

    A syndrome is a column of 64-bit lanes. A set of positions is a row of bytes, with a bit for
    each 1 of the matrix: so one byte says which of up to eight positions of a check are in the set.
    """

    def __init__(self, checks: Array) -> None:
        # The first broken check is branched on, so the light ones come first.
        weights = np.count_nonzero(checks, axis=1)
        order = weights.argsort(kind="stable")
        checks, self.weights = checks[order] != 0, weights[order]
        (m, n), width = checks.shape, max(1, int(weights.max()))
        self.most_broken = int(checks.sum(axis=0).max())  # By one position.
        self.first_edge = self.weights.cumsum() - self.weights
        owners, places = checks.nonzero()
        slots = np.arange(len(places)) - self.first_edge[owners]

        # Short rows are padded with position n, which is in no check and is always barred.
        self.columns = _lanes(np.vstack([checks.T, np.zeros(m, bool)]))
        self.rows = np.full((width, m), n)
        self.rows[slots, owners] = places
        self.singletons = np.zeros((n + 1, m * -(-width // 8)), np.uint8)
        for slot, row in enumerate(self.rows):
            self.singletons[row, slot // 8 * m + np.arange(m)] |= 1 << slot % 8

        # For each one of the matrix: its position, and those before it in its row.
        self.covered = self.singletons[places]
        for slot in range(1, width):
            edges = np.flatnonzero(slots == slot)
            self.covered[edges] |= self.covered[edges - 1]
        self._apart = [self._apart_table(self.rows[low : low + 8]) for low in range(0, width, 8)]

    @staticmethod
    def bytes_needed(checks: Array) -> int:
        (m, n), weights = checks.shape, np.count_nonzero(checks, axis=1)
        width = max(1, int(weights.max()))
        a_byte = n + 2 * m + int(weights.sum()) + (m // 8 + 8) * 2 ** (min(8, width) + 1)
        return int(a_byte * m * -(-width // 8) + 4 * checks.size + 48 * m * width)

    def free_slots(self, barred: Array, check: Array) -> Array:
        """For each slot of these checks, whether its position is outside that row of `barred`."""
        slots, m = np.arange(self.weights[check].max())[:, None], len(self.weights)
        cells = np.arange(len(check)) * barred.shape[1] + check
        patterns = barred.take(cells + slots[::8] // 8 * m).repeat(8, 0)[: len(slots)]
        return np.asarray(patterns & (1 << slots % 8).astype(np.uint8) == 0)

    def can_mend(
        self, syndromes: Array, barred: Array, rows: Array, edges: Array, left: int
    ) -> Array:
        """False where more than `left` broken checks share no position that is still free.

        What is not free is in that row of `barred`, or is covered at that edge.
        """
        rest, m = syndromes.copy(), len(self.weights)
        rows, edges = rows * barred.shape[1], edges * barred.shape[1]
        for _ in range(left):
            # Where no check is left, any index will do.
            check = _lowest_bit(rest)
            for byte, apart in enumerate(self._apart):
                cell = check + byte * m if byte else check
                pattern = barred.take(rows + cell, mode="clip")
                pattern |= self.covered.take(edges + cell, mode="clip")
                rest &= apart.take(check * (apart.shape[1] // m) + pattern, 1, mode="clip")
        return np.asarray(~rest.any(axis=0))

    def _apart_table(self, rows: Array) -> Array:
        """For each check and each byte of barred slots, the checks that its free slots miss."""
        apart = ~np.zeros((len(self.columns), rows.shape[1], 1), np.uint64)
        for row in rows:
            apart = np.concatenate([apart & ~self.columns[:, row, None], apart], axis=2)
        return apart.reshape(len(apart), -1)


def _lanes(rows: Array) -> Array:
    """Each row of bits as a column of 64-bit integers."""
    packed = np.zeros((len(rows), 8 * max(1, -(-rows.shape[1] // 64))), np.uint8)
    packed[:, : -(-rows.shape[1] // 8)] = np.packbits(rows, axis=1, bitorder="little")
    return np.ascontiguousarray(packed.view("<u8").T, np.uint64)


def _lowest_bit(bits: Array) -> Array:
    """The index of the lowest set bit in each column, or the number of bits if none is set."""
    below = bits - np.uint64(1)
    below &= ~bits
    zeros = np.bitwise_count(below)
    index = zeros[-1].astype(np.min_scalar_type(64 * len(bits)))
    for lane in zeros[-2::-1]:
        index *= lane >> 6
        index += lane
    return np.asarray(index, np.intp)
