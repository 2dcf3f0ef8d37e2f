"""Deciding what a decoder corrects and flags, by judging every error pattern."""

import time
from contextlib import closing
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget, OutOfTime, Standing, announce
from nlcodes.verify._engines.base import Decider
from nlcodes.verify._engines.decoders.base import Failures, Implementation, Judge
from nlcodes.verify._engines.decoders.patterns import Batch, Patterns
from nlcodes.verify._parallel import crew_size, in_parts, part_count
from nlcodes.verify._result import Pair
from nlcodes.verify._symbolic.footprints import Footprint

_SECONDS_TO_COUNT = 2.0  # After the first pattern that fails.
_QUICK_SECONDS = 0.2  # With too many patterns in all, a weight this quick may still refute.
_ESTIMATES_ARE_OFF_BY = 4
_TOO_MANY = 10**30


class Tally(NamedTuple):
    """The patterns of one weight that were seen to fail, and the least of them with its message."""

    pattern: int
    message: int
    failing: int
    touched: frozenset[int]  # The symbols that any of them changes.
    common: frozenset[int]  # The symbols that all of them change.
    is_complete: bool

    def merged(self, other: "Tally") -> "Tally":
        return Tally(
            *min(self[:2], other[:2]),
            self.failing + other.failing,
            self.touched | other.touched,
            self.common & other.common,
            self.is_complete and other.is_complete,
        )


class EveryPattern(Decider):
    """It goes weight by weight, so a witness has as few errors as any."""

    def __init__(
        self, pair: Implementation, judge: Judge, patterns: Patterns, corrects: int, most: int
    ) -> None:
        self._pair, self._judge, self._patterns, self._corrects = pair, judge, patterns, corrects
        self._weights = range(min(most, patterns.n) + 1)
        self.method, self.algorithm, self.role = judge.method, judge.algorithm, judge.role
        self.borrows, self.notes = judge.borrows, judge.notes
        self.tally: Tally | None = None  # Once there is a witness.
        self._done = self._total = 0
        self._footprint = Footprint()

    @property
    def name(self) -> str:
        return self._judge.name

    def counterexample(self, budget: Budget) -> Pair | None:
        seconds = 0.0
        for weight in takewhile(lambda _: self._total < _TOO_MANY, self._weights):
            self._total += self._patterns.count(weight)
            seconds += self._seconds(weight) / crew_size()
        is_hopeless = self._total >= _TOO_MANY or seconds > _ESTIMATES_ARE_OFF_BY * budget.seconds
        for weight in self._weights:
            if is_hopeless and self._seconds(weight) > _QUICK_SECONDS:
                break
            self._judge_all(weight, budget)
            if self.tally is not None:
                sent = self._pair.replay(self.tally.message, self.tally.pattern).word
                received = sent ^ self.tally.pattern
                return self._patterns.symbols(sent), self._patterns.symbols(received)
        else:
            self.notes += (f"all {self._total:,} error patterns pass, each for every message",)
            return None
        if self._total >= _TOO_MANY:
            raise Undecided("there are more than 10³⁰ error patterns")
        raise OutOfTime(
            f"the {self._total:,} patterns would take about {seconds:.2g} s, more than is left"
        )

    def _seconds(self, weight: int) -> float:
        count = min(self._patterns.count(weight), _TOO_MANY)
        return count * self._judge.seconds(weight > self._corrects)

    def _judge_all(self, weight: int, budget: Budget) -> None:
        batches = self._patterns.batches(weight, self._judge.batch_size)
        make = partial(_fresh, self._judge, self._patterns.n, self._patterns.symbol_bits)
        search = partial(_judged, weight > self._corrects)
        if part_count(self._seconds(weight)) > 1:
            results = in_parts(make, search, batches, budget)
        else:
            results = (search((self._judge, self._patterns), batch, budget) for batch in batches)
        left, stop_at = self._patterns.count(weight), budget.deadline
        try:
            with closing(results):
                for size, tally, found in results:
                    self._footprint |= found.footprint
                    left, self._done = left - size, self._done + size
                    self.borrows = tuple({*self.borrows, *found.borrowed})
                    self.notes = tuple(dict.fromkeys(self.notes + found.notes))
                    standing = f"{self._done:,} of {self._total:,} error patterns"
                    announce(Standing(0, None, standing, budget.deadline))
                    if tally is not None:
                        self.tally = self.tally.merged(tally) if self.tally else tally
                        stop_at = min(stop_at, time.monotonic() + _SECONDS_TO_COUNT)
                    if left and time.monotonic() > stop_at:
                        raise OutOfTime
        except Undecided as error:
            if self.tally is None:
                raise Undecided(
                    f"{error}, after {self._done:,} of {self._total:,} patterns"
                ) from None
            self.tally = self.tally._replace(is_complete=False)


def _fresh(judge: Judge, n: int, symbol_bits: int) -> tuple[Judge, Patterns]:
    return judge, Patterns(n, symbol_bits)


def _judged(
    must_flag: bool, tools: tuple[Judge, Patterns], batch: Batch, budget: Budget
) -> tuple[int, Tally | None, Failures]:
    judge, patterns = tools
    found = judge.failures(patterns, batch, must_flag, budget)
    if not (lanes := found.lanes):
        return batch.size, None, found
    changed: dict[int, int] = {}  # The failing lanes in which each symbol is changed.
    for bit, flipped in patterns.columns(batch).items():
        symbol = bit // patterns.symbol_bits
        changed[symbol] = changed.get(symbol, 0) | flipped & lanes
    touched = frozenset(symbol for symbol in changed if changed[symbol])
    common = frozenset(symbol for symbol in changed if changed[symbol] == lanes)
    pattern = patterns.at(batch, (lanes & -lanes).bit_length() - 1)
    tally = Tally(pattern, found.message, lanes.bit_count(), touched, common, found.is_complete)
    return batch.size, tally, found
