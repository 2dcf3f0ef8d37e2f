"""The bound that one information set gives, by averaging over a group of the code's symmetries.

Say that the set holds the share c of some orbit. Over the group, a nonzero symbol in that orbit
lands in the set with chance c. So some image of a word has no more symbols in the set than the sum
of its symbols' shares. If no image has w or fewer there, that sum is at least w + 1.
"""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear.span import Span
from nlcodes.verify._engines.linear.symmetries import Symmetries, Symmetry

# Each share, greatest first, and the number of positions whose orbit has that share.
Shares: TypeAlias = Sequence[tuple[Fraction, int]]


def shares_of(information: Array, orbits: Array) -> Shares:
    """`orbits` has a label for each position."""
    held, positions = Counter(orbits[information].tolist()), Counter[Fraction]()
    for orbit, size in Counter(orbits.tolist()).items():
        positions[Fraction(held[orbit], size)] += size
    return sorted(positions.items(), reverse=True)


def least_weight(shares: Shares, inside: int) -> int:
    """A lower bound on the weight of a word whose every image has `inside` symbols in the set."""
    weight, missing = 0, Fraction(inside)
    for share, positions in shares:
        if missing > 0 and share > 0:
            used = min(positions, math.ceil(missing / share))
            weight, missing = weight + used, missing - used * share
    return weight


def balanced_order(orbits: Array, seed: int) -> Array:
    """A random order of the positions, in which each prefix holds like shares of all orbits."""
    order = np.lexsort((np.random.default_rng(seed).random(len(orbits)), orbits))
    labels = orbits[order]
    taken = np.arange(1, len(order) + 1) - labels.searchsorted(labels)
    return np.asarray(order[(taken / np.bincount(labels)[labels]).argsort(kind="stable")])


class CheckedGroup:
    """Permutations that preserve each span. A CSS code's two also fix which words are trivial.

    `Symmetries` only suggests them. They are checked again here, and their orbits are found again,
    so that information sets and clusters can confirm each other.
    """

    def __init__(self, *spans: Span, suggestions: Symmetries | None = None) -> None:
        self._spans, self._suggestions = spans, suggestions
        self._orbits: Array | None = None
        self.names = ""  # Of the generators. It stays empty if none is found.

    def orbits(self, budget: Budget) -> Array:
        """The least position in each position's orbit."""
        if self._orbits is None:
            found = self._symmetries(budget).orbits(budget)
            for image in found.generators:
                self._check(image, self._spans, budget)
            self._orbits = _orbits(self._spans[0].n, found.generators, budget)
            self.names = found.names
        return self._orbits

    def exchange(self, budget: Budget) -> Symmetry | None:
        """A permutation that maps each of two spans to the other, if one is found."""
        if found := self._symmetries(budget).exchange(budget):
            self._check(found.image, self._spans[::-1], budget)
        return found

    def _symmetries(self, budget: Budget) -> Symmetries:
        span = self._spans[0]
        return self._suggestions or Symmetries(span.form(budget).smaller(), graph_of=span.given)

    def _check(self, image: Array, targets: Sequence[Span], budget: Budget) -> None:
        is_permutation = np.array_equal(np.sort(image), np.arange(targets[0].n))
        for span, target in zip(self._spans, targets, strict=True):
            source, goal = span.form(budget).smaller(), target.form(budget).smaller()
            if not (
                is_permutation and span.k == target.k and goal.holds(source.matrix, budget, image)
            ):
                raise Undecided("a symmetry fails its second check: a bug in nlcodes")


def _orbits(n: int, generators: Sequence[Array], budget: Budget) -> Array:
    least, before = np.arange(n), np.full(n, n)
    while (least != before).any():
        before = least
        for image in generators:
            budget.check()
            power = image
            for _ in range(n.bit_length()):
                least, power = np.minimum(least, least[power]), power[power]
    return least
