"""The engines of one code, for the same code with its positions in another order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Engine, Wrapped, distance_engines
from nlcodes.verify._result import Finding, Sparse, differing


@dataclass(frozen=True)
class Permuted:
    """A binary linear code that is `code`, if position i of that is taken for `places[i]`."""

    code: object
    places: Sequence[int]


@distance_engines.register
def _engines(permuted: Permuted) -> Iterator[Engine]:
    return (_InOrder(engine, permuted.places) for engine in distance_engines(permuted.code))


class _InOrder(Wrapped):
    def __init__(self, engine: Engine, places: Sequence[int]) -> None:
        super().__init__(engine)
        self._places = places

    def checker(self) -> Engine | None:
        checker = self.engine.checker()
        return checker and _InOrder(checker, self._places)

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        return self.engine.seconds(lower, distance, budget)

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        for found in self.engine.run(lower, distance, budget):
            if (witness := found.witness) is not None:
                ones = witness.positions if isinstance(witness, Sparse) else differing(witness)
                word = [0] * len(self._places)
                for position in ones:
                    word[self._places[position]] = 1
                found = replace(found, witness=((0,) * len(word), tuple(word)))
            yield found
