"""A code in several parts, such as one for each length, whose words are never compared."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import (
    Decider,
    Derived,
    Engine,
    Wrapped,
    distance_engines,
    typo_deciders,
)
from nlcodes.verify._result import Finding, Witness
from nlcodes.verify._typos import Typo


@dataclass(frozen=True)
class Several:
    """Representations of one type. A claim holds if it holds for each."""

    parts: tuple[object, ...]


@distance_engines.register
def _engines(code: Several) -> Iterator[Engine]:
    return map(LeastOfParts, zip(*map(distance_engines, code.parts), strict=True))


@typo_deciders.register
def _deciders(code: Several, typo: Typo) -> Iterator[Decider]:
    return map(EachPart, zip(*(typo_deciders(part, typo) for part in code.parts), strict=True))


class LeastOfParts(Wrapped):
    """One algorithm on each part in turn. The distance is the least of theirs."""

    def __init__(self, engines: Sequence[Engine]) -> None:
        super().__init__(engines[0])
        self._engines = engines

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        return sum(engine.seconds(lower, distance, budget) for engine in self._engines)

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        reached = []
        for engine in self._engines:
            reached.append(lower)
            for found in engine.run(lower, distance, budget):
                reached[-1] = max(reached[-1], found.lower)
                if found.witness is not None:
                    yield Finding(0, found.witness)
                if found.witness is not None or reached[-1] >= distance:
                    break
        yield Finding(min(reached))


class EachPart(Derived, Decider):
    """One algorithm on each part in turn. The answer is yes if it is yes for all."""

    def __init__(self, deciders: Sequence[Decider]) -> None:
        super().__init__(deciders[0])
        self._deciders = deciders

    def seconds(self, budget: Budget) -> float:
        return sum(decider.seconds(budget) for decider in self._deciders)

    def counterexample(self, budget: Budget) -> Witness | None:
        return next(filter(None, (one.counterexample(budget) for one in self._deciders)), None)
