"""A CRC's profile: for each distance, the longest message that keeps it.

Distance d holds until the degree reaches that of the shortest multiple with fewer than d terms.
The order of x gives that for 2 terms, and the BCH bound may rule out some more. Each other weight
has a search of its own, and the distance at one short length after another settles the heavy ones.
"""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import partial, reduce
from operator import xor
from typing import NamedTuple, cast

from nlcodes._errors import Undecided
from nlcodes._limits import MAX_DATA_BITS, MAX_SEARCH_WEIGHT
from nlcodes._proof.trusted.order import power_of_x, proved_order
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Contradiction, Engine
from nlcodes.verify._engines.cyclic import root_engines
from nlcodes.verify._engines.cyclic.low_weight_multiples import (
    LeastDegreeMultiple,
    NoRoom,
    possible_weights,
    search_seconds,
)
from nlcodes.verify._engines.cyclic.matrices import information_sets
from nlcodes.verify._engines.cyclic.order_and_parity import find_order
from nlcodes.verify._kinds.crc import Crc, CrcSubject
from nlcodes.verify._properties.distance import bounds
from nlcodes.verify._result import Pair, differing
from nlcodes.verify._shapes import ProfileRow

_FOR_ROOTS = 0.5  # Of the time, at most.
_BY_LENGTH = 0  # Among the weights, the name of the work that serves them all.


class _Work(NamedTuple):
    worker: int
    seconds: float
    take: Callable[[], None]


class Profile:
    """What is known so far. It stays true however `run` ends, even by Ctrl-C."""

    def __init__(self, crc: Crc, budget: Budget) -> None:
        """Start the profile of a CRC, whose `data_bits` play no part."""
        subject = CrcSubject(crc, budget)
        self.notes = subject.notes
        self.reason: str | None = None  # Why some rows are not exact.
        self._crc, self._budget, self._odd = crc, budget, subject.multiples.odd
        self._degree, self.greatest_distance = self._odd.bit_length() - 1, self._odd.bit_count()
        self._why_stopped = "out of memory"
        self._start_over()

    def rows(self) -> list[ProfileRow]:
        """A row for each distance, from 3 up to that of one data bit."""
        rows, cleared, found = [], math.inf, math.inf
        for weight in range(2, self.greatest_distance):
            if weight in self._searches:
                cleared = min(cleared, self._searches[weight].cleared)
            found = min(found, self._found.get(weight, math.inf))
            rows.append(ProfileRow(weight + 1, int(cleared) - self._degree, cleared == found))
        return rows

    def run(self, after_a_step: Callable[[], object] = lambda: None) -> None:
        try:
            if self._searches:
                self._by_order()
                self._by_roots()
            # Every worker gets about the same time, so that no hopeless one holds up the rest.
            spent: dict[int, float] = defaultdict(float)
            while steps := list(self._steps()):
                after_a_step()
                step = min(steps, key=lambda step: spent[step.worker] + step.seconds)
                start = time.monotonic()
                try:
                    step.take()
                except (NoRoom, MemoryError):
                    self._stopped.add(step.worker)
                spent[step.worker] += time.monotonic() - start
            raise Undecided(self._why_stopped)
        except Contradiction as error:
            self._start_over()
            self.reason = f"{error}: a bug in nlcodes"
        except Undecided as error:
            self.reason = None if all(row.exact for row in self.rows()) else str(error)

    def _start_over(self) -> None:
        weights = possible_weights(self._odd, 2, self.greatest_distance)
        self._searches = {weight: LeastDegreeMultiple(self._odd, weight) for weight in weights}
        self._found: dict[int, int] = {}  # The least degree seen at each weight.
        self._stopped = {weight for weight in weights if weight > MAX_SEARCH_WEIGHT}
        self._clear(self.greatest_distance, self._degree + 1)  # One data bit has one word.

    def _steps(self) -> Iterator[_Work]:
        limit, unsettled = self._degree + MAX_DATA_BITS, []
        for weight, search in self._searches.items():
            limit = min(limit, self._found.get(weight, limit))
            if search.cleared < limit:
                unsettled.append(search)
                if weight not in self._stopped:
                    take = partial(self._by_weight, search, limit)
                    yield _Work(weight, search.next_seconds(limit), take)
        if unsettled and _BY_LENGTH not in self._stopped:
            yield from self._step_by_length(unsettled)

    def _step_by_length(self, unsettled: list[LeastDegreeMultiple]) -> Iterator[_Work]:
        """One more data bit, unless the searches by weight that it would serve are quicker."""
        degree = min(search.cleared for search in unsettled)
        weights = [search.weight for search in unsettled if search.cleared == degree]
        subject, distance = self._below(degree + 1), weights[-1] + 1
        engine = information_sets(subject.multiples)
        if engine is not None:
            cost = engine.seconds(1, distance, self._budget)
            by_weight = (search_seconds(weight, degree, degree + 1) for weight in weights)
            if self._stopped.intersection(weights) or cost < sum(by_weight):
                yield _Work(_BY_LENGTH, cost, partial(self._by_length, subject, engine, distance))

    def _by_order(self) -> None:
        found = find_order(self._odd, self._budget)
        self._clear(3, proved_order(self._odd, *found, self._budget.check))
        if found.divisor == self._odd:
            self._note([0, found.order])

    def _by_roots(self) -> None:
        """Apply the BCH bound, whose distance holds at every length up to the order."""
        if (order := self._found.get(2)) and order - self._degree <= MAX_DATA_BITS:
            subject = self._below(order)
            found = bounds(subject, self.greatest_distance, closest=True)
            found.run(root_engines(subject.multiples), self._budget.share(_FOR_ROOTS))
            self._clear(found.lower, order)

    def _by_weight(self, search: LeastDegreeMultiple, limit: int) -> None:
        if (exponents := search.step(limit, self._budget)) is not None:
            self._note(exponents)

    def _by_length(self, subject: CrcSubject, engine: Engine, distance: int) -> None:
        found = bounds(subject, distance, closest=True)
        found.run([engine], self._budget)
        self._clear(found.lower, subject.multiples.span)
        if found.witness is not None:
            positions = differing(cast(Pair, found.witness))
            self._note([positions[-1] - position for position in positions])
        if found.reason is not None:
            self._budget.check()
            self._stopped.add(_BY_LENGTH)
            self._why_stopped = found.reason

    def _below(self, degree: int) -> CrcSubject:
        """The code that has the multiples of `_odd` below this degree."""
        crc = Crc(self._crc.width, self._crc.polynomial, degree - self._degree)
        return CrcSubject(crc, self._budget)

    def _clear(self, distance: int, degree: int) -> None:
        """Record that no multiple below this degree has fewer than `distance` terms."""
        for weight, search in self._searches.items():
            if weight < distance:
                search.cleared = max(search.cleared, degree)

    def _note(self, exponents: Collection[int]) -> None:
        weight, degree = len(exponents), max(exponents)
        if reduce(xor, (power_of_x(exponent, self._odd) for exponent in exponents)):
            raise Contradiction("a witness failed the re-check")
        if weight not in self._searches or degree < self._searches[weight].cleared:
            raise Contradiction(f"a multiple of weight {weight} was ruled out, and then found")
        self._found[weight] = min(degree, self._found.get(weight, degree))
