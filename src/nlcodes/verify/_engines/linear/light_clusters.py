"""A first look at sparse binary checks, in plain integers and with no preparation.

On a large, easy code it ends before the tables of `ClusterTree`, the symmetries or the logical
operators could be made. Where no position is in more than two checks, as in surface codes, a
lightest word is a shortest cycle of a graph. Elsewhere it tries the lightest clusters.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

import numpy as np

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, Role, beside_zero
from nlcodes.verify._engines.linear.row_space import RowSpace, integers
from nlcodes.verify._result import Finding

# It may try one cluster for so many entries of the checks, and some for each position.
_ENTRIES_A_CLUSTER, _CLUSTERS_A_POSITION, _MOST_WEIGHT = 32, 4, 32


class LightClusters(Engine):
    """It settles the question or yields nothing, so it never shares a proof with another engine."""

    algorithm = Algorithm.CONNECTED_CLUSTERS
    name = "connected clusters"
    role = Role.ARGUMENT

    def __init__(self, *sides: tuple[RowSpace, RowSpace | None]) -> None:
        """Each side has its checks, and the space of the words that do not count, if any."""
        self._sides, self._n = sides, sides[0][0].matrix.shape[1]

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        sides, n = [_SparseChecks(*side, budget) for side in self._sides], self._n
        word: tuple[int, ...] = ()
        if all(side.most_broken <= 2 for side in sides) and n * n < budget.memory:
            for side in sides:
                word = side.shortest_cycle(len(word) or distance) or word
        else:
            for weight, side in product(range(1, min(distance, _MOST_WEIGHT + 2)), sides):
                if word := side.extended((), 0, range(n), weight):
                    break
                if side.allowance < 0 or weight > _MOST_WEIGHT:
                    return
        if word:
            yield beside_zero(tuple(np.bincount(word, minlength=n).tolist()))
        yield Finding(len(word) or distance)


class _SparseChecks:
    def __init__(self, checks: RowSpace, trivial: RowSpace | None, budget: Budget) -> None:
        matrix, self._trivial, self._budget = checks.matrix, trivial, budget
        self._checks, self._columns = len(matrix), integers(matrix.T)
        self._positions = cache(lambda check: matrix[check].nonzero()[0].tolist())
        self._with_column = dict[int, list[int]]()
        for position, column in enumerate(self._columns):
            self._with_column.setdefault(column, []).append(position)
        self.most_broken = max(map(int.bit_count, self._columns))  # By one position.
        self.allowance = matrix.size // _ENTRIES_A_CLUSTER + _CLUSTERS_A_POSITION * matrix.shape[1]

    def extended(
        self, cluster: tuple[int, ...], syndrome: int, choices: Sequence[int], left: int
    ) -> tuple[int, ...]:
        """Grow the cluster into a word, by one of the choices and at most `left` positions in all.

        No lighter word may exist. It returns () if there is none, or if the allowance runs out.
        """
        self._budget.check()
        if left == 1:
            choices = self._with_column.get(syndrome, ())
        self.allowance -= 1 + len(choices)
        least, mendable = cluster[0] if cluster else -1, (left - 1) * self.most_broken
        for position in choices:
            broken = syndrome ^ self._columns[position]
            if position <= least or broken.bit_count() > mendable or position in cluster:
                continue
            if self.allowance < 0:
                break
            larger = (*cluster, position)
            if broken:
                check = self._positions(broken.bit_length() - 1)
                if found := self.extended(larger, broken, check, left - 1):
                    return found
            elif not (self._trivial and self._trivial.has(larger, self._budget)):
                return larger
        return ()

    def shortest_cycle(self, limit: int) -> tuple[int, ...]:
        """A lightest word below `limit`, or (), by a breadth-first search from each vertex.

        A cycle through the root is the sum of the cycles that its edges close in the tree. None of
        those is longer than it, and if it is not trivial, then neither is one of them.
        """
        n, edges, best = len(self._columns), self._edges(), 0
        for root in range(len(edges)):
            self._budget.check()
            if sum(other >= root for other, _ in edges[root]) < 2:  # It is no cycle's least vertex.
                continue
            paths, queue = {root: 0}, [(root, 0)]
            for vertex, depth in queue:
                if 2 * depth + 1 >= limit:
                    break
                for other, label in edges[vertex]:
                    path = paths[vertex] ^ label
                    if other not in paths and other > root:
                        paths[other] = path
                        queue.append((other, depth + 1))
                    elif other >= root:
                        cycle = path ^ paths[other]
                        if cycle >> n and (word := cycle & (1 << n) - 1).bit_count() < limit:
                            best, limit = word, word.bit_count()
        return tuple(position for position in range(n) if best >> position & 1)

    def _edges(self) -> list[list[tuple[int, int]]]:
        """Each position joins its two checks, counted from 1. Vertex 0 stands for a missing one.

        An edge's label has a bit for its position, and above those its residue mod trivial words.
        """
        n, edges = len(self._columns), [list[tuple[int, int]]() for _ in range(self._checks + 1)]
        trivial = self._trivial or RowSpace(np.zeros((1, n), bool))
        for position, residue in enumerate(trivial.residues(self._budget)):
            column, label = self._columns[position], residue << n | 1 << position
            first, second = column.bit_length(), (column & -column).bit_length()
            second = 0 if second == first else second
            edges[first].append((second, label))
            edges[second].append((first, label))
        return edges
