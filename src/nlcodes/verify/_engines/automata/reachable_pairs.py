"""Read two words at once, from the front, and list every pair of states that they can be in.

A phase says how much of the error has been made. The walks only confirm, and use nothing but the
tables as they were given.
"""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import Generic, TypeVar

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.automata.automaton import Automaton
from nlcodes.verify._engines.base import Algorithm, Decider, Engine, Role, Solver
from nlcodes.verify._result import Finding, Pair
from nlcodes.verify._typos import Typo

Phase = TypeVar("Phase")
_States = tuple[tuple[int, ...], ...]  # Those of the first word, and beside them the second's.
_BYTES_KEPT, _BYTES_IN_A_SET = 16, 128


class _Walk(Solver, Generic[Phase]):
    algorithm = Algorithm.REACHABLE_PAIRS
    name = "listing pairs of states"
    role = Role.PLAIN

    def __init__(self, automaton: Automaton) -> None:
        self.automaton = automaton

    @abstractmethod
    def _transitions(self, position: int, phase: Phase) -> Iterator[tuple[int, int, Phase]]:
        """The symbols that the two words may have next, and the phase that follows."""

    def _layers(self, start: Phase, budget: Budget) -> list[dict[Phase, _States]]:
        layers: list[dict[Phase, _States]] = [{start: ((0,), (0,))}]
        room = budget.memory
        for position, table in enumerate(self.automaton.tables):
            by_symbol = [column.__getitem__ for column in zip(*table, strict=True)]
            reached: dict[Phase, set[tuple[int, int]]] = defaultdict(set)
            count = 0
            for phase, (firsts, seconds) in layers[-1].items():
                for x, y, following in self._transitions(position, phase):
                    budget.check()
                    pairs = reached[following]
                    if (count + len(firsts) + 4 * len(reached)) * _BYTES_IN_A_SET > room:
                        raise Undecided("out of memory: there are too many pairs of states")
                    count -= len(pairs)
                    pairs.update(
                        zip(map(by_symbol[x], firsts), map(by_symbol[y], seconds), strict=True)
                    )
                    count += len(pairs)
            layers.append({p: tuple(zip(*pairs, strict=True)) for p, pairs in reached.items()})
            room -= (count + 16 * len(reached)) * _BYTES_KEPT
        return layers

    def _valid_words(
        self, layers: list[dict[Phase, _States]], last: Phase, budget: Budget
    ) -> Pair | None:
        """Two that end in this phase, traced back."""
        ends = zip(*layers[-1].get(last, ()), strict=True)
        valid = self.automaton.accepting
        here = next(((last, s, t) for s, t in ends if valid[s] and valid[t]), None)
        if here is None:
            return None
        first, second = [0] * self.automaton.n, [0] * self.automaton.n
        for i, table in reversed(list(enumerate(self.automaton.tables))):
            budget.check()
            here, first[i], second[i] = next(
                ((phase, s, t), x, y)
                for phase, states in layers[i].items()
                for x, y, following in self._transitions(i, phase)
                if following == here[0]
                for s, t in zip(*states, strict=True)
                if (table[s][x], table[t][y]) == here[1:]
            )
        return tuple(first), tuple(second)


class ReachablePairs(_Walk[tuple[int, int]], Engine):
    """A phase is the number of differences so far, and the number wanted."""

    def _transitions(
        self, position: int, phase: tuple[int, int]
    ) -> Iterator[tuple[int, int, tuple[int, int]]]:
        (made, wanted), symbols = phase, range(len(self.automaton.alphabets[position]))
        yield from ((x, x, phase) for x in symbols)
        if made < wanted:
            yield from ((x, y, (made + 1, wanted)) for x in symbols for y in symbols if x != y)

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        yield Finding(1)
        for apart in range(1, distance):
            layers = self._layers((0, apart), budget)
            if words := self._valid_words(layers, (apart, apart), budget):
                yield Finding(apart, words)
                return
            yield Finding(apart + 1)


_Owed = str | tuple[int, int, int]


class ReachableTypos(_Walk[_Owed], Decider):
    """A phase is "before", "after", or a position and the two symbols that must stand there."""

    def __init__(self, automaton: Automaton, typo: Typo) -> None:
        super().__init__(automaton)
        self._typo = typo

    def _transitions(self, position: int, phase: _Owed) -> Iterator[tuple[int, int, _Owed]]:
        here = self.automaton.alphabets[position]
        if isinstance(phase, tuple) and phase[0] == position:
            yield phase[1], phase[2], "after"
            return
        yield from ((x, x, phase) for x in range(len(here)))
        end = position + (2 if "jump" in self._typo else 1)
        if phase == "before" and end < self.automaton.n:
            there = self.automaton.alphabets[end]
            for (x, a), (y, b) in product(enumerate(here), repeat=2):
                if x < y and a in there and b in there:
                    meant, typed = (b, a) if "swap" in self._typo else (a, b)
                    yield x, y, (end, there.index(meant), there.index(typed))

    def counterexample(self, budget: Budget) -> Pair | None:
        layers = self._layers("before", budget)
        return self._valid_words(layers, "after", budget)
