"""Permutations of the positions that map a binary code to itself. Each is guessed, then checked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nlcodes._arguments import counted
from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear.row_space import RowSpace

_MOST_ONES, _MOST_MISSES = 2**17, 16
_MOST_ROUNDS, _MOST_PINS, _MOST_CANDIDATES = 64, 6, 8
_ODD = np.uint64(0x9E3779B97F4A7C15)


class Orbits(NamedTuple):
    positions: list[Array]
    generators: list[Array]  # The checked permutations whose orbits these are.
    notes: tuple[str, ...]


class Symmetries:
    """Finds permutations that map each of the given row spaces to itself."""

    def __init__(self, *spaces: RowSpace) -> None:
        self._spaces, self._n = spaces, spaces[0].matrix.shape[1]
        self._orbits: Orbits | None = None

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
            self._orbits = _described(least, generators + more, used)
        return self._orbits

    def exchange(self, budget: Budget) -> str | None:
        """The name of a permutation that exchanges the two row spaces, if one is found."""
        exchanged, order = self._spaces[::-1], np.arange(self._n)
        for name, image in (("the identity", order), ("reversal", order[::-1])):
            if self._maps(exchanged, image, budget):
                return name
        if graph := self._graph(budget):
            usual, swapped = (graph.colours(colours, budget) for colours in ((1, 2), (2, 1)))
            guess = graph.match(usual, swapped, budget)
            if guess is not None and self._maps(exchanged, guess, budget):
                return "an automorphism of the Tanner graph"
        return None

    def _maps(self, targets: Sequence[RowSpace], image: Array, budget: Budget) -> bool:
        """Whether the permutation maps each space into its target. Every guess must pass this."""
        pairs = zip(self._spaces, targets, strict=True)
        return all(target.holds(space.matrix, budget, image) for space, target in pairs)

    def _graph(self, budget: Budget) -> ColourRefinement | None:
        matrices = [space.matrix for space in self._spaces]
        is_small = sum(map(np.count_nonzero, matrices)) <= min(_MOST_ONES, budget.memory >> 9)
        return ColourRefinement(matrices) if is_small else None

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
    """Cyclic shifts within equal blocks: those of cyclic, quasi-cyclic and bicycle codes."""
    positions = np.arange(n)
    divisors = (1 + np.flatnonzero(n % (positions + 1) == 0)).tolist()
    for block in reversed(divisors):
        within = positions % block
        for step in (step for step in divisors if step < block and block % step == 0):
            name = f"a shift by {step} within blocks of {block}"
            yield name, positions - within + (within + step) % block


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


def _described(least: Array, generators: list[Array], used: Sequence[str]) -> Orbits:
    order = least.argsort(kind="stable")
    orbits = np.split(order, np.flatnonzero(np.diff(least[order])) + 1)
    orbits.sort(key=len, reverse=True)  # Each start bars the orbits before it.
    starts = f"{counted(len(orbits), 'start')} in place of {len(least):,}"
    notes = (f"checked symmetries leave {starts}: {', '.join(used)}",) * bool(used)
    return Orbits(orbits, generators, notes)


class ColourRefinement:
    """Guesses at the automorphisms of a Tanner graph, by individualisation and refinement.

    The vertices are the positions, and then the rows of each matrix. A colour is a hash, and a dead
    end is never revisited. So a guess may be wrong, and some automorphisms are missed.
    """

    def __init__(self, matrices: Sequence[Array]) -> None:
        self._n = matrices[0].shape[1]
        self._sizes = [self._n, *map(len, matrices)]
        rows, places = np.vstack(matrices).nonzero()
        # A loop at each vertex leaves none without a neighbour.
        loops = np.arange(sum(self._sizes))
        sources = np.concatenate([places, rows + self._n, loops])
        order = sources.argsort()
        self._neighbours = np.concatenate([rows + self._n, places, loops])[order]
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
            colours = colours * _ODD + np.add.reduceat(mixed[self._neighbours], self._starts)
            ordered = np.sort(colours)
            if classes == (classes := int(np.count_nonzero(ordered[1:] != ordered[:-1]))):
                break
        return colours


def _census(colours: Array) -> int:
    """A hash of the multiset of colours, which every automorphism preserves."""
    return int(colours.sum())
