"""The exact search: clear one weight after another until two codewords differ by that much."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from math import comb

from nlcodes._errors import Undecided
from nlcodes._limits import MAX_SEARCH_WEIGHT
from nlcodes.verify._budget import Budget, OutOfTime
from nlcodes.verify._engines.base import Algorithm, Engine
from nlcodes.verify._engines.check_sums.collisions import (
    Collisions,
    Difference,
    PatternShape,
    cheapest_split,
)
from nlcodes.verify._engines.check_sums.group import SingleErrors, codewords
from nlcodes.verify._engines.check_sums.system import System
from nlcodes.verify._engines.word_lists.multi_index_hashing import closest_words
from nlcodes.verify._result import Finding, Pair

# Rough speeds. They only order the work and share out the time, and never decide a verdict.
_PATTERNS_A_SECOND = 10**8
_PATTERNS_A_PYTHON_STEP = 200
_ENDLESS = 10**30
FEW_WORDS = 4096


class MeetInTheMiddle(Engine):
    algorithm = Algorithm.MEET_IN_THE_MIDDLE
    borrows = (Algorithm.MULTI_INDEX_HASHING,)  # For a code with few words.

    def __init__(self, system: Callable[[], System]) -> None:
        self._translate = system
        self._collisions: Collisions | None = None
        self._has_many_words = False

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        weights = self.weights(lower, distance)[: MAX_SEARCH_WEIGHT + 1]
        work = self._table_work + sum(self._work(weight, budget) for weight in weights)
        return min(work, _ENDLESS) / _PATTERNS_A_SECOND

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        for weight in self.weights(lower, distance):
            yield Finding(weight)
            try:
                found = self.look_at(weight, distance, budget)
            except Undecided as error:
                raise Undecided(f"{error} at weight {weight}") from None
            if found is not None:
                yield found
                budget.check()
                return
        yield Finding(distance)

    def weights(self, lower: int, distance: int) -> range:
        """The weights that a difference between two codewords may have."""
        system, lower = self._errors.system, max(1, lower)
        step = system.weight_divisor
        return range(lower + -lower % step, min(distance, system.n + 1), step)

    def look_at(self, weight: int, distance: int, budget: Budget) -> Finding | None:
        """Search one weight. None if no two codewords differ in just that many positions."""
        difference = self._near_the_start(weight, budget.share(0.3))
        difference = difference or self._bad_difference(weight, budget)
        if difference is None:
            return None
        if pair := _realised(self._errors, difference, budget):
            return Finding(0, pair)
        if (words := self._few_words(budget)) is not None:
            return closest_words(words, distance, budget)
        # This b may have words with another difference. The symmetries do not keep b, so now
        # every difference has to be tried.
        others = Collisions(self._errors, False, budget).of_weight(weight, budget)
        pairs = (_realised(self._errors, other, budget) for other in others)
        return next((Finding(0, pair) for pair in pairs if pair), None)

    @cached_property
    def _errors(self) -> SingleErrors:
        return SingleErrors(self._translate())

    def _work(self, weight: int, budget: Budget) -> int:
        if weight > MAX_SEARCH_WEIGHT:
            return _ENDLESS
        errors, count = self._errors, self._errors.per_position
        left = PatternShape(1 if errors.scales else -(-count // 2), count, errors.system.shifts)
        right = PatternShape(count, count, anchored=False)
        return cheapest_split(left, right, errors.system.n, weight, budget.memory)[0]

    @property
    def _table_work(self) -> int:
        system, count = self._errors.system, self._errors.per_position
        return _PATTERNS_A_PYTHON_STEP * system.n * count * len(system.components)

    def _bad_difference(self, weight: int, budget: Budget) -> Difference | None:
        self._collisions = self._collisions or Collisions(self._errors, True, budget)
        return next(self._collisions.of_weight(weight, budget), None)

    def _near_the_start(self, weight: int, budget: Budget) -> Difference | None:
        """Before a costly search, try a few positions: a false claim often fails there already."""
        whole = self._table_work + self._work(weight, budget)
        with suppress(Undecided):
            for n in self._short_lengths(weight, whole):
                short = MeetInTheMiddle(partial(self._errors.system.shortened, n))
                if 8 * (short._table_work + short._work(weight, budget)) > whole:
                    break
                if difference := short._bad_difference(weight, budget):
                    return difference
        return None

    def _short_lengths(self, weight: int, whole: int) -> Iterator[int]:
        """The lengths to try first: ever longer ones, or just one where collisions are likely."""
        n = weight
        if whole > _PATTERNS_A_SECOND:
            while n < self._errors.system.n:
                yield n
                n += 1 + n // 2
        else:
            enough = 8 * self._errors.group.order // self._errors.per_position**weight
            n = bisect_right(range(self._errors.system.n), enough, key=lambda n: comb(n, weight))
            if n < self._errors.system.n:
                yield n

    def _few_words(self, budget: Budget) -> list[tuple[int, ...]] | None:
        """All the words, if the code is small enough to list. That settles every weight at once."""
        if not self._has_many_words:
            b = self._errors.system.b or ()
            words = codewords(self._errors.group, b, {}, FEW_WORDS, budget, most_work=2**20)
            if words is not None and len(words) < FEW_WORDS:
                return words
            self._has_many_words = True
        return None


class HeavierWeights(Engine):
    """Look for a witness among the heavier weights, when the lightest cannot be cleared."""

    algorithm = Algorithm.MEET_IN_THE_MIDDLE
    borrows = MeetInTheMiddle.borrows

    def __init__(self, search: MeetInTheMiddle) -> None:
        self._search = search

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        weights = self._search.weights(lower, distance)[1:]
        for weight in weights:
            budget.check()
            share = budget.share(1 if weight == weights[-1] else 0.25)
            with suppress(OutOfTime):
                if found := self._search.look_at(weight, distance, share):
                    yield found
                    return


def _realised(errors: SingleErrors, difference: Difference, budget: Budget) -> Pair | None:
    """Find two codewords with this difference. None if the system's b has no such words."""
    system, group = errors.system, errors.group
    partners = {i: {x: y} for i, (x, y) in difference.items()}
    first = [0] * system.n
    for position, (x, _) in difference.items():
        first[position] = x
    if system.b is not None:
        partners = {i: _partners(errors, i, *error, budget) for i, error in difference.items()}
        allowed = {i: list(partner) for i, partner in partners.items()}
        found = codewords(group, system.b, allowed, 1, budget)
        if not found:
            return None
        first = list(found[0])
    second = list(first)
    for position, partner in partners.items():
        second[position] = partner[first[position]]
    return tuple(first), tuple(second)


def _partners(
    errors: SingleErrors, position: int, x: int, y: int, budget: Budget
) -> dict[int, int]:
    """Each symbol that can be changed to the same effect as x to y, and what it changes to."""
    group = errors.group
    effect = group.subtract(group.term(position, x), group.term(position, y))
    with_term: dict[int, list[int]] = {}
    symbols = errors.enough_symbols
    budget.check_room(512 * symbols, f"a position has {symbols:,} symbols to try")
    for symbol in range(symbols):
        budget.check()
        with_term.setdefault(group.term(position, symbol), []).append(symbol)
    return {
        symbol: other
        for term, alike in with_term.items()
        for symbol in alike
        for other in with_term.get(group.subtract(term, effect), [])[:2]
        if other != symbol
    }
