"""Find and count unnoticed errors: those that lead to two states with a valid ending in common."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.automata.automaton import Automaton
from nlcodes.verify._engines.base import Algorithm, Decider
from nlcodes.verify._result import Pair
from nlcodes.verify._typos import PATTERNS, Typo, gap, is_swap

Numbers = NDArray[np.intp]
_BYTES_A_PAIR = 200


class Unnoticed(NamedTuple):
    """Errors that start at one position, one in each column, and where they go unnoticed."""

    position: int
    meant: list[Numbers]  # The symbols from there on: one for each column, or one for all.
    typed: list[Numbers]
    states: Numbers  # For each case: the state before the error,
    columns: Numbers  # which error it is,
    ends: tuple[Numbers, Numbers]  # and the two states after it.


class TypingErrors:
    """The errors in the words of one automaton. Of an error and its reverse, just one is made."""

    def __init__(self, automaton: Automaton, budget: Budget) -> None:
        self.automaton, self._budget = automaton.minimal(), budget
        self.tables = [np.array(table) for table in self.automaton.tables]

    @cached_property
    def shared(self) -> list[dict[tuple[int, int], int]]:
        """For each layer, the pairs of states that one ending makes valid, and how many do."""
        automaton, budget = self.automaton, self._budget
        room = (budget.memory - max(automaton.sizes) ** 2) // (_BYTES_A_PAIR + automaton.n)
        valid = [s for s, accepts in enumerate(automaton.accepting) if accepts]
        layers = [dict.fromkeys(product(valid, valid), 1)]
        for table in reversed(automaton.tables):
            counts: dict[tuple[int, int], int] = defaultdict(int)
            for column in zip(*table, strict=True):
                sources = defaultdict(list)
                for state, after in enumerate(column):
                    sources[after].append(state)
                for (u, v), count in layers[-1].items():
                    budget.check()
                    if len(counts) + len(sources[u]) * len(sources[v]) > room:
                        raise Undecided("out of memory: there are too many pairs of states")
                    for pair in product(sources[u], sources[v]):
                        counts[pair] += count
            layers.append(dict(counts))
            room -= len(counts)
        return layers[::-1]

    def common(self, i: int, j: int) -> tuple[Numbers, Numbers]:
        """The characters that both positions allow, as symbols of the one and of the other."""
        at_j = {character: y for y, character in enumerate(self.automaton.alphabets[j])}
        both = [(x, at_j[c]) for x, c in enumerate(self.automaton.alphabets[i]) if c in at_j]
        return np.array([x for x, _ in both], np.intp), np.array([y for _, y in both], np.intp)

    def middles(self, i: int, j: int) -> Iterator[list[Numbers]]:
        """Each way to fill the positions between these two."""
        for symbols in product(*map(self.automaton.symbols, range(i + 1, j))):
            self._budget.check()
            yield [np.array([symbol]) for symbol in symbols]

    def after(self, position: int, symbols: list[Numbers]) -> Numbers:
        """Where each state (a row) is led by each run of symbols (a column)."""
        states = self.tables[position][:, symbols[0]]
        for i, column in enumerate(symbols[1:], position + 1):
            states = self.tables[i].take(states * self.tables[i].shape[1] + column)
        return states

    def unnoticed(self, error: Typo | Literal["single"]) -> Iterator[Unnoticed]:
        span = 0 if error == "single" else gap(error)
        for i, j in enumerate(range(span, self.automaton.n)):
            pairs, size = list(self.shared[j + 1]), self.automaton.sizes[j + 1]
            share_an_ending = np.zeros((size, size), bool)
            share_an_ending[[u for u, _ in pairs], [v for _, v in pairs]] = True
            for meant, typed in self._made(error, i, j):
                u, v = np.broadcast_arrays(self.after(i, meant), self.after(i, typed))
                if (found := share_an_ending.take(u * size + v)).any():
                    states, columns = np.nonzero(found)
                    yield Unnoticed(i, meant, typed, states, columns, (u[found], v[found]))

    def _made(
        self, error: Typo | Literal["single"], i: int, j: int
    ) -> Iterator[tuple[list[Numbers], list[Numbers]]]:
        at_i, at_j = self.common(i, j)
        for k in range(len(at_i) - 1):
            a, b = slice(k, k + 1), slice(k + 1, None)
            for middle in self.middles(i, j):
                if error == "single":
                    yield [at_i[a]], [at_i[b]]
                else:
                    meant, typed = (b, a) if is_swap(error) else (a, b)
                    yield [at_i[a], *middle, at_j[meant]], [at_i[b], *middle, at_j[typed]]

    def words(self, found: Unnoticed) -> Pair:
        """The first case, as two whole words."""
        automaton, column = self.automaton, found.columns[0]
        start = automaton.beginning(found.position, int(found.states[0]))
        u, v, ending = int(found.ends[0][0]), int(found.ends[1][0]), []
        for i in range(found.position + len(found.meant), automaton.n):
            first, second, shared = automaton.tables[i][u], automaton.tables[i][v], self.shared
            x = next(x for x in automaton.symbols(i) if (first[x], second[x]) in shared[i + 1])
            ending.append(x)
            u, v = first[x], second[x]
        meant, typed = (
            (*start, *(int(symbols[column if len(symbols) > 1 else 0]) for symbols in run), *ending)
            for run in (found.meant, found.typed)
        )
        return meant, typed


class SharedEndings(Decider):
    algorithm = Algorithm.SHARED_ENDINGS
    name = "shared endings"

    def __init__(self, automaton: Automaton, typo: Typo) -> None:
        self._automaton, self._typo = automaton, typo

    def counterexample(self, budget: Budget) -> Pair | None:
        errors = TypingErrors(self._automaton, budget)
        found = next(errors.unnoticed(self._typo), None)
        return None if found is None else errors.words(found)


def error_counts(automaton: Automaton, budget: Budget) -> dict[str, tuple[int, int]]:
    """Count the errors over all valid words: (missed, total) for "single" and for each typo."""
    counts = _Counts(TypingErrors(automaton, budget))
    singles = counts.words * sum(len(alphabet) - 1 for alphabet in automaton.alphabets)
    found = {"single": (sum(map(counts.missed, counts.errors.unnoticed("single"))), singles)}
    for typo in PATTERNS:
        found[typo] = sum(map(counts.missed, counts.errors.unnoticed(typo))), counts.total(typo)
    return found


class _Counts:
    """Counts of words and errors, in Python's integers: they outgrow 64 bits at about 20 digits."""

    def __init__(self, errors: TypingErrors) -> None:
        self.errors, automaton = errors, errors.automaton
        self._endings = [np.array(layer, object) for layer in automaton.endings()]
        self.words: int = self._endings[0][0]
        self._beginnings: list[NDArray[np.object_]] = [np.array([1], object)]
        for table, size in zip(errors.tables, automaton.sizes[1:], strict=True):
            ways = np.zeros(size, object)
            np.add.at(ways, table, self._beginnings[-1][:, None])
            self._beginnings.append(ways)

    def missed(self, found: Unnoticed) -> int:
        """Count the words in which these errors, or their reverses, go unnoticed."""
        before = self._beginnings[found.position]
        after = self.errors.shared[found.position + len(found.meant)]
        cases = Counter(zip(*(part.tolist() for part in (found.states, *found.ends)), strict=True))
        return 2 * sum(times * before[s] * after[u, v] for (s, u, v), times in cases.items())

    def total(self, typo: Typo) -> int:
        errors, total = self.errors, 0
        for i, j in enumerate(range(gap(typo), errors.automaton.n)):
            at_i, at_j = errors.common(i, j)
            ends = (errors.after(i, [at_i, *middle, at_j]) for middle in errors.middles(i, j))
            twins = sum(self._beginnings[i] @ self._endings[j + 1][end].sum(axis=1) for end in ends)
            total += self.words - twins if is_swap(typo) else twins * (len(at_i) - 1)
        return total
