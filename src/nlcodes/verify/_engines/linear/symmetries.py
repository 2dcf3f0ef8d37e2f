"""Permutations of the positions that map a linear code to itself. Each is guessed, then checked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from nlcodes._arguments import counted
from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear.row_space import RowSpace
from nlcodes.verify._engines.linear.span import Systematic

_MOST_ONES, _MOST_MISSES = 2**17, 16
_MOST_ROUNDS, _MOST_PINS, _MOST_CANDIDATES = 64, 6, 8
_ODD = np.uint64(0x9E3779B97F4A7C15)


LinearSpace = RowSpace | Systematic  # The span of the rows of its `matrix`.


class Symmetry(NamedTuple):
    name: str
    image: Array


class Orbits(NamedTuple):
    positions: list[Array]
    generators: list[Array]  # The checked permutations whose orbits these are.
    names: str

    @property
    def notes(self) -> tuple[str, ...]:
        n = sum(map(len, self.positions))
        starts = f"{counted(len(self.positions), 'start')} in place of {n:,}"
        return (f"checked symmetries leave {starts}: {self.names}",) if self.names else ()


class Symmetries:
    """Finds permutations that map each of the given row spaces to itself."""

    def __init__(self, *spaces: LinearSpace, graph_of: Array | None = None) -> None:
        """Guesses come from the Tanner graph of the spaces' matrices, or else of `graph_of`."""
        self._spaces, self._n = spaces, spaces[0].matrix.shape[1]
        self._matrices = [space.matrix for space in spaces] if graph_of is None else [graph_of]
        self._orbits: Orbits | None = None
        self._exchanges: list[Symmetry] | None = None

    def orbits(self, budget: Budget) -> Orbits:
        if self._orbits is None:
            least, used, generators = np.arange(self._n), [], []
            for name, image in _shifts(self._n):
                budget.check()
                if (least[image] != least).any() and self._maps(self._spaces, image, budget):
                    least = _joined(least, image)
                    used.append(name)
                    generators.append(image)
            least, more = self._with_automorphisms(least, budget)
            used += [f"{counted(len(more), 'automorphism')} of the Tanner graph"] * bool(more)
            self._orbits = Orbits(_classes(least), generators + more, ", ".join(used))
        return self._orbits

    def exchange(self, budget: Budget) -> Symmetry | None:
        """A permutation that exchanges the two row spaces, if one is found."""
        if self._exchanges is None:
            guesses = self._exchange_guesses(budget)
            checked = (s for s in guesses if self._maps(self._spaces[::-1], s.image, budget))
            self._exchanges = list(islice(checked, 1))
        return next(iter(self._exchanges), None)

    def _exchange_guesses(self, budget: Budget) -> Iterator[Symmetry]:
        yield Symmetry("the identity", np.arange(self._n))
        yield Symmetry("reversal", np.arange(self._n)[::-1])
        if (graph := self._graph(budget)) is None:
            return
        usual, swapped = (graph.colours(colours, budget) for colours in ((1, 2), (2, 1)))
        if _census(usual) != _census(swapped):
            return
        # Position 0 has to go to some orbit, and any position of that orbit will do.
        starts = [orbit[0] for orbit in self.orbits(budget).positions]
        pinned = graph.pinned(usual, 0, budget)
        for start in [start for start in starts if swapped[start] == usual[0]][: 2 * _MOST_MISSES]:
            image = graph.match(pinned, graph.pinned(swapped, start, budget), budget)
            if image is not None:
                yield Symmetry("an automorphism of the Tanner graph", image)

    def _maps(self, targets: Sequence[LinearSpace], image: Array, budget: Budget) -> bool:
        """Whether the permutation maps each space into its target. Every guess must pass this."""
        pairs = zip(self._spaces, targets, strict=True)
        return all(target.holds(space.matrix, budget, image) for space, target in pairs)

    def _graph(self, budget: Budget) -> ColourRefinement | None:
        is_small = sum(map(np.count_nonzero, self._matrices)) <= min(_MOST_ONES, budget.memory >> 9)
        return ColourRefinement(self._matrices) if is_small else None

    def _with_automorphisms(self, least: Array, budget: Budget) -> tuple[Array, list[Array]]:
        """Join orbits by automorphisms of the Tanner graph, and return those that were used."""
        if (graph := self._graph(budget)) is None:
            return least, []
        colours = graph.colours(range(1, len(self._spaces) + 1), budget)
        seen, tried, found = dict[int, Array](), list[int](), list[Array]()
        for position in graph.alike(colours).tolist():
            if least[position] in least[tried]:
                continue
            if len(tried) == _MOST_MISSES:
                break
            pinned = graph.pinned(colours, position, budget)
            earlier = seen.setdefault(_census(pinned), pinned)
            image = None if earlier is pinned else graph.match(earlier, pinned, budget)
            is_new = image is not None and (least[image] != least).any()
            if image is not None and is_new and self._maps(self._spaces, image, budget):
                least, found = _joined(least, image), [*found, image]
            else:
                tried.append(position)
        return least, found


def _shifts(n: int) -> Iterator[tuple[str, Array]]:
    """The shifts of cyclic, quasi-cyclic, bicycle and extended cyclic codes."""
    positions = np.arange(n)
    divisors = (1 + np.flatnonzero(n % (positions + 1) == 0)).tolist()
    for block in reversed(divisors):
        within = positions % block
        for step in (step for step in divisors if step < block and block % step == 0):
            name = f"a shift by {step} within blocks of {block}"
            yield name, positions - within + (within + step) % block
    for end, moved in (("last", positions[:-1]), ("first", positions[1:])):
        image = positions.copy()
        image[moved] = np.roll(moved, -1)
        yield f"a shift of all positions but the {end}", image


def _joined(least: Array, image: Array) -> Array:
    """Merge the orbits that a permutation links. `least` maps a position to its orbit's least."""
    leader = least.tolist()

    def root(position: int) -> int:
        while leader[position] != position:
            leader[position] = leader[leader[position]]
            position = leader[position]
        return position

    for pair in enumerate(image.tolist()):
        low, high = sorted(map(root, pair))
        leader[high] = low
    return np.array([root(position) for position in range(len(leader))])


def _classes(least: Array) -> list[Array]:
    """The positions of each orbit. The largest come first, since a start bars those before it."""
    order = least.argsort(kind="stable")
    return sorted(np.split(order, np.flatnonzero(np.diff(least[order])) + 1), key=len, reverse=True)


class ColourRefinement:
    """Guesses at the automorphisms of a Tanner graph, by individualisation and refinement.

    The vertices are the positions, and then the rows of each matrix. A colour is a hash, and a dead
    end is never revisited. So a guess may be wrong, and some automorphisms are missed.
    """

    def __init__(self, matrices: Sequence[Array]) -> None:
        self._n = matrices[0].shape[1]
        self._sizes = [self._n, *map(len, matrices)]
        rows, places = (stacked := np.vstack(matrices)).nonzero()
        entries = stacked[rows, places].astype(np.uint64)
        # A loop at each vertex leaves none without a neighbour.
        loops = np.arange(sum(self._sizes))
        sources = np.concatenate([places, rows + self._n, loops])
        order = sources.argsort()
        self._neighbours = np.concatenate([rows + self._n, places, loops])[order]
        self._labels = np.concatenate([entries, entries, np.ones(len(loops), np.uint64)])[order]
        self._starts = np.searchsorted(sources[order], loops)

    def colours(self, of_matrices: Sequence[int], budget: Budget) -> Array:
        """The stable colouring, from 0 for the positions and a colour for each matrix's rows."""
        return self._refined(np.array([0, *of_matrices], np.uint64).repeat(self._sizes), budget)

    def pinned(self, colours: Array, position: int, budget: Budget) -> Array:
        colours = colours.copy()
        colours[position] = ~colours[position]
        return self._refined(colours, budget)

    def alike(self, colours: Array) -> Array:
        """The positions that share their colour with another, the largest class first."""
        _, classes, sizes = np.unique(colours[: self._n], return_inverse=True, return_counts=True)
        order = np.lexsort((classes, -sizes[classes]))
        return np.asarray(order[sizes[classes[order]] > 1])

    def match(self, first: Array, second: Array, budget: Budget) -> Array | None:
        """Guess a permutation of the positions that carries one colouring to the other."""
        if _census(first) != _census(second):
            return None
        for _ in range(_MOST_PINS):
            if not len(alike := self.alike(first)):
                break
            candidates = np.flatnonzero(second[: self._n] == first[alike[0]])[:_MOST_CANDIDATES]
            first = self.pinned(first, alike[0], budget)
            for candidate in candidates:
                if _census(tried := self.pinned(second, candidate, budget)) == _census(first):
                    break
            else:
                return None
            second = tried
        image = np.empty(self._n, np.intp)
        image[first[: self._n].argsort(kind="stable")] = second[: self._n].argsort(kind="stable")
        return image

    def _refined(self, colours: Array, budget: Budget) -> Array:
        classes = 0
        for _ in range(_MOST_ROUNDS):
            budget.check()
            mixed = (colours ^ colours >> np.uint64(29)) * _ODD + _ODD
            mixed ^= mixed >> np.uint64(32)
            around = np.add.reduceat(mixed[self._neighbours] * self._labels, self._starts)
            colours = colours * _ODD + around
            ordered = np.sort(colours)
            if classes == (classes := int(np.count_nonzero(ordered[1:] != ordered[:-1]))):
                break
        return colours


def _census(colours: Array) -> int:
    """A hash of the multiset of colours, which every automorphism preserves."""
    return int(colours.sum())
