"""A layered automaton as tables of numbers."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from nlcodes._errors import LimitError
from nlcodes._limits import MAX_STATES, MAX_STEPS

State = TypeVar("State")
_States: TypeAlias = tuple[int | None, ...]
Table: TypeAlias = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Automaton:
    """At position i, symbol x takes state s to `tables[i][s][x]`, and is typed `alphabets[i][x]`.

    Each layer numbers its own states from 0. The first has one, and every state can be reached.
    """

    alphabets: tuple[Sequence[Hashable], ...]
    tables: tuple[Table, ...]
    accepting: tuple[bool, ...]

    @property
    def n(self) -> int:
        return len(self.tables)

    @property
    def sizes(self) -> list[int]:
        """The number of states before each position, and at the end."""
        return [*map(len, self.tables), len(self.accepting)]

    def accepts(self, word: Sequence[int]) -> bool:
        state = 0
        for table, symbol in zip(self.tables, word, strict=True):
            state = table[state][symbol]
        return self.accepting[state]

    def after(self, state: int | None, position: int, character: Hashable) -> int | None:
        """The next state, by the character as typed. None is the state of no way on."""
        if state is None or character not in self.alphabets[position]:
            return None
        return self.tables[position][state][self.alphabets[position].index(character)]

    def endings(self) -> list[list[int]]:
        """For each layer and state, the number of ways to finish a valid word."""
        counts = [list(map(int, self.accepting))]
        for table in reversed(self.tables):
            counts.append([sum(map(counts[-1].__getitem__, row)) for row in table])
        return counts[::-1]

    def minimal(self) -> "Automaton":
        """The same words, with one state for all that have the same endings."""
        accepting = tuple(dict.fromkeys(self.accepting))
        merged = [accepting.index(accepts) for accepts in self.accepting]
        tables = []
        for table in reversed(self.tables):
            rows: dict[tuple[int, ...], int] = {}
            renamed = [tuple(map(merged.__getitem__, row)) for row in table]
            merged = [rows.setdefault(row, len(rows)) for row in renamed]
            tables.append(tuple(rows))
        return Automaton(self.alphabets, tuple(tables[::-1]), accepting)

    def symbols(self, position: int) -> Iterator[int]:
        """In the order that makes a witness read 1234..., as many formats forbid all zeros."""
        q = len(self.alphabets[position])
        return ((position + 1 + k) % q for k in range(q))

    def beginning(self, length: int, state: int) -> tuple[int, ...]:
        """The symbols of a prefix of this length that leads to this state."""
        word = []
        for position in reversed(range(length)):
            rows = list(enumerate(self.tables[position]))
            ways = ((s, x) for x in self.symbols(position) for s, row in rows if row[x] == state)
            before, symbol = next(ways)
            word.append(symbol)
            state = before
        return tuple(word[::-1])


def unfold(
    alphabets: Sequence[Sequence[Hashable]],
    start: State,
    step: Callable[[State, int, int], State],
    accept: Callable[[State], bool],
) -> Automaton:
    """Follow `step(state, position, symbol)` from `start`. Equal states are taken for one."""
    states, tables, steps = [start], [], 0
    for position, alphabet in enumerate(alphabets):
        steps += len(states) * len(alphabet)
        if steps > MAX_STEPS:
            raise LimitError(
                f"the scheme is past the limit of {MAX_STEPS:,} steps (states times characters, "
                f"summed over the positions) at position {position}, with {len(states):,} states"
            )
        numbers: dict[State, int] = {}
        rows, symbols = [], range(len(alphabet))
        for state in states:
            after = [step(state, position, symbol) for symbol in symbols]
            rows.append(tuple([numbers.setdefault(s, len(numbers)) for s in after]))
            if len(numbers) > MAX_STATES:
                raise LimitError(
                    f"the scheme is past the limit of {MAX_STATES:,} states after position "
                    f"{position}: keep in a state only what the check needs, such as a remainder"
                )
        tables.append(tuple(rows))
        states = list(numbers)
    return Automaton(tuple(alphabets), tuple(tables), tuple(map(accept, states)))


def union(automata: Sequence[Automaton], alphabets: Sequence[Sequence[Hashable]]) -> Automaton:
    """The words that any of these accepts, over alphabets that include each of theirs."""
    if len(automata) == 1 and automata[0].alphabets == tuple(alphabets):
        return automata[0]
    start: _States = (0,) * len(automata)

    def step(states: _States, i: int, x: int) -> _States:
        return tuple(a.after(s, i, alphabets[i][x]) for a, s in zip(automata, states, strict=True))

    def accept(states: _States) -> bool:
        return any(s is not None and a.accepting[s] for a, s in zip(automata, states, strict=True))

    return unfold(alphabets, start, step, accept).minimal()
