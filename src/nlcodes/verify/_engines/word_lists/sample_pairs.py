"""Engines for a sample sheet: two samples of one lane whose indexes are too close."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING, Final

from nlcodes.verify._budget import Budget, OutOfTime
from nlcodes.verify._engines.base import Algorithm, Decider, Engine, Role, distance_engines
from nlcodes.verify._readers.sample_sheet.samples import Sample
from nlcodes.verify._result import Entry, EntryPair, Finding

if TYPE_CHECKING:
    from nlcodes.verify._engines.word_lists.index_pairs import Survey

MAX_LISTED_COLLISIONS: Final = 100


@dataclass
class SampleLanes:
    """Samples, and the lanes in which one close index is enough for a collision."""

    samples: Sequence[Sample]
    independent: frozenset[int]
    survey: Survey | None = None  # The latest, which the report lists.

    def apart(self, a: Sample, b: Sample, *, less_mismatches: bool = False) -> int:
        """The distance of two samples, or what their allowed mismatches leave of it."""
        left = [
            max(0, apart - (a.mismatches[j] + b.mismatches[j]) * less_mismatches)
            for j, apart in a.distances_to(b).items()
        ]
        return (min if a.lanes_with(b) & self.independent else max)(left, default=0)

    def surveyed(self, distance: int | None, budget: Budget) -> Survey:
        """Compare every pair on bit masks. Without a distance, the sheet's mismatches apply."""
        from nlcodes.verify._engines.word_lists.index_pairs import survey

        most = MAX_LISTED_COLLISIONS
        self.survey = survey(self.samples, self.independent, distance, most, budget)
        return self.survey

    def close_pair(self, distance: int | None, budget: Budget) -> EntryPair | None:
        """The same question by the definition, pair by pair."""
        for a, b in combinations(self.samples, 2):
            budget.check()
            apart = self.apart(a, b, less_mismatches=distance is None)
            if a.lanes_with(b) and apart < (distance or 1):
                return entry(a), entry(b)
        return None


def entry(sample: Sample) -> Entry:
    """A sample as a word of a witness."""
    return Entry("+".join(sample.indexes).rstrip("+"), sample.line)


@distance_engines.register
def _engines(lanes: SampleLanes) -> Iterator[Engine]:
    yield from (_BitMasks(lanes), _SamplePairs(lanes))


@dataclass(eq=False)
class _BitMasks(Engine):
    lanes: SampleLanes
    algorithm = Algorithm.BIT_MASKS

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        found, samples = self.lanes.surveyed(distance, budget), self.lanes.samples
        apart, i, j = found.closest or (distance, 0, 0)
        witness = (entry(samples[i]), entry(samples[j])) if apart < distance else None
        yield Finding(apart if found.is_complete else 0, witness)
        budget.check()


class _SamplePairs(_BitMasks):
    algorithm, name, role = Algorithm.BRUTE_FORCE, "all pairs", Role.PLAIN

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        pair = self.lanes.close_pair(distance, budget)
        yield Finding(distance) if pair is None else Finding(0, pair)


@dataclass(eq=False)
class CollidingMasks(Decider):
    """Finds two samples that collide under the sheet's own mismatch settings."""

    lanes: SampleLanes
    algorithm = Algorithm.BIT_MASKS

    def counterexample(self, budget: Budget) -> EntryPair | None:
        found, samples = self.lanes.surveyed(None, budget), self.lanes.samples
        if found.pairs:
            i, j = found.pairs[0]
            return entry(samples[i]), entry(samples[j])
        if not found.is_complete:
            raise OutOfTime
        return None


class CollidingPairs(CollidingMasks):
    algorithm, name, role = Algorithm.BRUTE_FORCE, "all pairs", Role.PLAIN

    def counterexample(self, budget: Budget) -> EntryPair | None:
        return self.lanes.close_pair(None, budget)
