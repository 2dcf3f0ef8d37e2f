"""Searches on information sets: Brouwer and Zimmermann's exact one, and Lee and Brickell's.

Give each of several information sets some positions of its own; its deficit is the number that it
borrows. A word that is no sum of up to w rows in one set has w + 1 − deficit nonzero symbols or
more at that set's own positions. These bounds add up. If the code has symmetries, one balanced set
may give a better bound for less work, by averaging over their group.

Say that the set holds the share c of some orbit. Over the group, a nonzero symbol in that orbit
lands in the set with chance c. So some image of a word has no more symbols in the set than the sum
of its symbols' shares. If no image has w or fewer there, that sum is at least w + 1.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from fractions import Fraction
from functools import cache, partial
from itertools import chain, count, takewhile
from typing import NamedTuple, TypeAlias

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, Role, beside_zero
from nlcodes.verify._engines.linear.row_sums import Costs, RowSums
from nlcodes.verify._engines.linear.span import Span, Systematic
from nlcodes.verify._engines.linear.symmetries import Symmetries, Symmetry
from nlcodes.verify._parallel import crew_size, in_parts, part_count
from nlcodes.verify._result import Finding

# Each share, greatest first, and the number of positions whose orbit has that share.
Shares: TypeAlias = Sequence[tuple[Fraction, int]]
_MOST_SETS = 32
_MOST_SHUFFLES = 16
_QUICK = 0.02  # Seconds. An estimate may spend this on a look at the code.
_SLOW = 0.1  # Seconds. A quicker search is not worth a look for symmetries.
_HOPELESS = 10  # Times the time that is left.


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


class _Step(NamedTuple):
    """List the sums of `weight` rows in one set. Any word not yet seen then weighs `bound`."""

    which: int
    weight: int
    bound: float


class _Sets(NamedTuple):
    deficits: list[int]
    shares: Shares = ()  # Of the orbits, for one set under a group.
    sums: Sequence[RowSums] = ()  # Sets that serve only an estimate have none.

    def steps(self, k: int, divisor: int) -> Iterator[_Step]:
        """The order of the search. A set is skipped until the weight reaches its deficit."""
        done = [0] * len(self.deficits)
        for weight in range(1, k + 1):
            for which in (j for j, deficit in enumerate(self.deficits) if deficit <= weight):
                while done[which] < weight:
                    done[which] += 1
                    if done[which] == k:
                        yield _Step(which, k, math.inf)
                        return
                    inside = sum(
                        max(0, w + 1 - d) for w, d in zip(done, self.deficits, strict=True)
                    )
                    bound = least_weight(self.shares, inside) if self.shares else inside
                    yield _Step(which, done[which], bound + -bound % divisor)


class BrouwerZimmermann(Engine):
    algorithm = Algorithm.INFORMATION_SETS
    name = "information sets"

    def __init__(self, span: Span, group: CheckedGroup | None = None) -> None:
        self._span, self._costs, self._group = span, Costs(span), group or CheckedGroup(span)
        self._level_seconds = cache(self._costs.seconds)
        self._disjoint: _Sets | None = None
        self._balanced: _Sets | None = None
        self._divisor = 1
        self._lightest = span.n + 1  # Some word weighs no more.

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        sets = self._ideal_disjoint(budget)
        set_up = len(sets.deficits) * self._span.elimination_seconds
        if self._disjoint is not None or set_up <= _QUICK:
            set_up, sets = 0, self._prepared(budget)
        within = _HOPELESS * budget.seconds * crew_size()
        balanced = None
        if self._may_gain(sets, distance, within):
            balanced = self._under_group(distance, within, budget)
        return set_up + self._time(self._quickest(distance, sets, balanced), distance) / crew_size()

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        yield Finding(1)
        sets = self._improved(distance, budget)
        if sets.shares:
            self.notes = (
                f"checked symmetries make one information set enough: {self._group.names}",
            )
        for which, weight, bound in sets.steps(self._span.k, self._divisor):
            if 2 * len(sets.sums) * self._costs.table_bytes(weight) > budget.memory:
                raise Undecided(f"out of memory at sums of {weight} rows")
            for word in self._lighter(sets.sums[which], weight, distance, budget):
                if len(word) - word.count(0) < distance:
                    distance = len(word) - word.count(0)
                    yield beside_zero(word)
            if bound >= distance:
                break
            yield Finding(int(bound))
        yield Finding(distance)

    def _lighter(
        self, sums: RowSums, weight: int, limit: int, budget: Budget
    ) -> Iterator[tuple[int, ...]]:
        """Words below `limit`, among them the lightest with a message of this weight."""
        if (parts := part_count(self._level_seconds(weight))) == 1:
            yield from sums.lighter(weight, limit, budget)
            return
        search = partial(_search_part, weight, limit, parts)
        with closing(in_parts(sums.recipe, search, range(parts), budget)) as results:
            yield from chain.from_iterable(results)

    def _time(self, sets: _Sets, distance: int) -> float:
        total = 0.0
        for _, weight, bound in sets.steps(self._span.k, self._divisor):
            total += self._level_seconds(weight)
            if bound >= min(distance, self._lightest) or total > 1e20:
                break
        return total

    def _quickest(self, distance: int, first: _Sets, *others: _Sets | None) -> _Sets:
        """The best of these, or one set alone if it is quicker to list every word."""
        alone = _Sets([0], (), first.sums[:1])
        choices = first, alone, *filter(None, others)
        return min(choices, key=lambda sets: self._time(sets, distance))

    def _may_gain(self, sets: _Sets, distance: int, within: float) -> bool:
        """Whether a group could beat these sets and end `within` so many seconds."""
        span, plain = self._span, self._time(self._quickest(distance, sets), distance)
        if plain < _SLOW + 50 * span.elimination_seconds:
            return False
        one_orbit = _Sets([0], [(Fraction(span.k, span.n), span.n)])
        return self._time(one_orbit, distance) < min(within, 0.75 * plain)

    def _under_group(self, distance: int, within: float, budget: Budget) -> _Sets | None:
        """One balanced set, if symmetries are worth a look and some are found."""
        if self._balanced is None and self._may_gain(self._prepared(budget), distance, within):
            self._group.orbits(budget)
            self._balanced = self._balanced_set(0, budget) if self._group.names else None
        return self._balanced

    def _improved(self, distance: int, budget: Budget) -> _Sets:
        """Try other orders of the positions, and keep the sets that need the least time."""
        span, best, ideal = self._span, self._prepared(budget), self._ideal_disjoint(budget)
        a_try = len(ideal.deficits) * span.elimination_seconds
        balanced = self._under_group(distance, math.inf, budget)
        if balanced:
            orbits = self._group.orbits(budget)
            shares = shares_of(balanced_order(orbits, 0)[: span.k], orbits)
            ideal = self._quickest(distance, ideal, _Sets([0], shares))
        best, least = self._quickest(distance, best, balanced), self._time(ideal, distance)
        for seed in range(1, _MOST_SHUFFLES + 1):
            if min(self._time(best, distance) - least, budget.seconds) < 4 * _MOST_SHUFFLES * a_try:
                break
            disjoint = self._disjoint_sets(span.shuffled(seed, budget), budget)
            balanced = balanced and self._balanced_set(seed, budget)
            best = self._quickest(distance, best, disjoint, balanced)
        return best

    def _ideal_disjoint(self, budget: Budget) -> _Sets:
        n, k = self._span.n, max(1, self._span.k)
        most = min(_MOST_SETS, max(1, budget.memory // (8 * self._span.form_bytes)))
        return _Sets([max(0, start + k - n) for start in range(0, n, k)[:most]])

    def _prepared(self, budget: Budget) -> _Sets:
        if self._disjoint is None:
            sets = self._disjoint_sets(self._span.form(budget), budget)
            if self._span.k:
                self._divisor = sets.sums[0].divisor(budget)
                self._lightest = min(sums.lightest_row for sums in sets.sums)
            self._disjoint = sets
        return self._disjoint

    def _disjoint_sets(self, form: Systematic, budget: Budget) -> _Sets:
        sums, deficits, is_taken = list[RowSums](), [], np.zeros(self._span.n, bool)
        for _ in self._ideal_disjoint(budget).deficits:
            if sums:
                form = form.in_order(is_taken.argsort(kind="stable"), budget)
            sums.append(RowSums(form, self._span.logicals(budget)))
            deficits.append(int(is_taken[form.information].sum()))
            is_taken[form.information] = True
        return _Sets(deficits, (), sums)

    def _balanced_set(self, seed: int, budget: Budget) -> _Sets:
        orbits = self._group.orbits(budget)
        form = self._span.form(budget).in_order(balanced_order(orbits, seed), budget)
        sums = RowSums(form, self._span.logicals(budget))
        return _Sets([0], shares_of(form.information, orbits), [sums])


def _search_part(
    weight: int, limit: int, parts: int, sums: RowSums, part: int, budget: Budget
) -> list[tuple[int, ...]]:
    return list(sums.lighter(weight, limit, budget, part, parts))[-1:]


class LeeBrickell(Engine):
    """A random search for witnesses: a light word has few nonzero symbols in some set."""

    algorithm = Algorithm.INFORMATION_SETS
    name = "information sets"
    role = Role.HEURISTIC

    def __init__(self, span: Span) -> None:
        self._span = span

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        span, costs = self._span, Costs(self._span)

        def is_cheap(tries: int, weight: int) -> bool:
            """The first tries are short, so that a brief turn is not overrun."""
            fits = 2 * costs.table_bytes(weight) <= budget.memory
            return (
                fits and costs.seconds(weight) < 2e-3 + min(4, tries / 4) * span.elimination_seconds
            )

        k = len(span.form(budget).information)
        for seed in count() if k else ():
            sums = RowSums(span.shuffled(seed, budget), span.logicals(budget))
            for weight in (1, *takewhile(partial(is_cheap, seed), range(2, k + 1))):
                for word in sums.lighter(weight, distance, budget):
                    distance = len(word) - word.count(0)
                    yield beside_zero(word)
            yield Finding(0)
