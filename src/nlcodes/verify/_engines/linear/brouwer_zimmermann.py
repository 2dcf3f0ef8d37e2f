"""Brouwer and Zimmermann's exact search on information sets.

Give each of several information sets some positions of its own; its deficit is the number that it
borrows. A word that is no sum of up to w rows in one set has w + 1 − deficit nonzero symbols or
more at that set's own positions. These bounds add up.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, beside_zero
from nlcodes.verify._engines.linear.row_sums import Costs, RowSums
from nlcodes.verify._engines.linear.span import Span
from nlcodes.verify._engines.linear.systematic import Systematic
from nlcodes.verify._parallel import crew_size, in_parts, part_count
from nlcodes.verify._result import Finding

_MOST_SETS = 32
_MOST_SHUFFLES = 16
_QUICK = 0.02  # Seconds. An estimate may spend this on a look at the code.


class _Step(NamedTuple):
    """List the sums of `weight` rows in one set. Any word not yet seen then weighs `bound`."""

    which: int
    weight: int
    bound: float


def _steps(k: int, deficits: Sequence[int]) -> Iterator[_Step]:
    """The order of the search. A set is skipped until the weight reaches its deficit."""
    done = [0] * len(deficits)
    for weight in range(1, k + 1):
        for which in (j for j, deficit in enumerate(deficits) if deficit <= weight):
            while done[which] < weight:
                done[which] += 1
                bound = sum(max(0, w + 1 - d) for w, d in zip(done, deficits, strict=True))
                yield _Step(which, done[which], math.inf if done[which] == k else bound)


class _Sets(NamedTuple):
    sums: list[RowSums]
    deficits: list[int]


class BrouwerZimmermann(Engine):
    method = "search"
    algorithm = Algorithm.INFORMATION_SETS
    name = "information sets"

    def __init__(self, span: Span) -> None:
        self._span, self._costs = span, Costs(span)
        self._level_seconds = cache(self._costs.seconds)
        self._sets: _Sets | None = None
        self._divisor = 1
        self._lightest = span.n + 1  # Some word weighs no more.

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        span, ideal = self._span, self._ideal_deficits(budget)
        set_up = len(ideal) * span.elimination_seconds
        if self._sets is None and set_up > _QUICK:
            return set_up + self._plan(ideal, distance)[0] / crew_size()
        return self._plan(self._prepared(budget).deficits, distance)[0] / crew_size()

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        yield Finding(1)
        sums, deficits = self._improved(distance, budget)
        used = self._plan(deficits, distance)[1]
        for which, weight, bound in _steps(self._span.k, deficits[:used]):
            if 2 * used * self._costs.table_bytes(weight) > budget.memory:
                raise Undecided(f"out of memory at sums of {weight} rows")
            for word in self._lighter(sums[which], weight, distance, budget):
                if len(word) - word.count(0) < distance:
                    distance = len(word) - word.count(0)
                    yield beside_zero(word)
            if self._rounded(bound) >= distance:
                break
            yield Finding(int(self._rounded(bound)))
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

    def _rounded(self, bound: float) -> float:
        return bound if bound == math.inf else bound + -bound % self._divisor

    def _plan(self, deficits: list[int], distance: int) -> tuple[float, int]:
        """The time, and how many sets to use: all, or one if it is quicker to list every word."""
        target = min(distance, self._lightest)
        return min((self._time(deficits[:used], target), used) for used in {1, len(deficits)})

    def _time(self, deficits: list[int], distance: int) -> float:
        total = 0.0
        for _, weight, bound in _steps(self._span.k, deficits):
            total += self._level_seconds(weight)
            if self._rounded(bound) >= distance or total > 1e20:
                break
        return total

    def _ideal_deficits(self, budget: Budget) -> list[int]:
        n, k = self._span.n, max(1, self._span.k)
        most = min(_MOST_SETS, max(1, budget.memory // (8 * self._span.form_bytes)))
        return [max(0, start + k - n) for start in range(0, n, k)[:most]]

    def _prepared(self, budget: Budget) -> _Sets:
        if self._sets is None:
            form = self._span.form(budget)
            sets = self._disjoint_sets(form, budget)
            if self._span.k:
                self._divisor = sets.sums[0].divisor(budget)
                self._lightest = min(sums.lightest_row for sums in sets.sums)
            self._sets = sets
        return self._sets

    def _improved(self, distance: int, budget: Budget) -> _Sets:
        """Try other orders of the positions, and keep the sets that need the least time."""
        best, ideal = self._prepared(budget), self._ideal_deficits(budget)
        a_try = len(ideal) * self._span.elimination_seconds
        least = self._plan(ideal, distance)[0]
        for seed in range(_MOST_SHUFFLES):
            needed = self._plan(best.deficits, distance)[0]
            if min(needed - least, budget.seconds) < 4 * _MOST_SHUFFLES * a_try:
                break
            other = self._disjoint_sets(self._span.shuffled(seed, budget), budget)
            if self._plan(other.deficits, distance)[0] < needed:
                best = other
        return best

    def _disjoint_sets(self, form: Systematic, budget: Budget) -> _Sets:
        sets, is_taken = _Sets([], []), np.zeros(self._span.n, bool)
        for _ in self._ideal_deficits(budget):
            if sets.sums:
                form = form.in_order(is_taken.argsort(kind="stable"), budget)
            sets.sums.append(RowSums(form, self._span.logicals(budget)))
            sets.deficits.append(int(is_taken[form.information].sum()))
            is_taken[form.information] = True
        return sets


def _search_part(
    weight: int, limit: int, parts: int, sums: RowSums, part: int, budget: Budget
) -> list[tuple[int, ...]]:
    return list(sums.lighter(weight, limit, budget, part, parts))[-1:]
