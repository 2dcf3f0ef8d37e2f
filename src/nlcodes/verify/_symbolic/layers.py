"""A diagram as the tables of a layered automaton, with no level skipped."""

from collections import Counter
from dataclasses import dataclass

from nlcodes._errors import LimitError
from nlcodes._limits import MAX_STATES, MAX_STEPS
from nlcodes.verify._symbolic.diagrams import Node, leaves
from nlcodes.verify._symbolic.values import Value


@dataclass(frozen=True)
class Layers:
    """An automaton with a table for each position, from a state and a character to a state."""

    alphabets: tuple[str, ...]
    tables: tuple[tuple[tuple[int, ...], ...], ...]
    accepting: tuple[bool, ...]
    count: int  # Of the valid words.


def layers_of(diagram: Value, alphabets: tuple[str, ...], more: int = 0) -> Layers:
    """The automaton of the words whose leaf is True.

    Or else each leaf is None or a text of `more` characters, which must then follow the word.
    """
    checks = [leaf for leaf in leaves(diagram) if type(leaf) is str]
    n = len(alphabets)
    alphabets += tuple("".join(sorted({check[k] for check in checks})) for k in range(more))
    ways, tables, steps = Counter([_state(diagram)]), [], 0
    for i, alphabet in enumerate(alphabets):
        steps += len(ways) * len(alphabet)
        if len(ways) > MAX_STATES or steps > MAX_STEPS:
            raise LimitError(
                f"the valid words are past the limits of a Scheme, with {len(ways):,} states and "
                f"{steps:,} steps at position {i}: narrow the pattern"
            )
        numbers: dict[Value, int] = {}
        rows, following = list[tuple[int, ...]](), Counter[Value]()
        for state, count in ways.items():
            if type(state) is Node and not len(rows) & 1023:
                state.space.check_budget()
            after: list[Value]
            if i >= n:
                after = [
                    state[1:] if type(state) is str and state[:1] == c else None for c in alphabet
                ]
            elif type(state) is Node and state.level == i:
                after = [kid if kid.kids else kid.value for kid in state.kids]
            else:
                after = [state] * len(alphabet)
            rows.append(tuple([numbers.setdefault(s, len(numbers)) for s in after]))
            for s in after:
                following[s] += count
        tables.append(tuple(rows))
        ways = following
    accepting = tuple(state is True or state == "" for state in ways)
    return Layers(alphabets, tuple(tables), accepting, ways[True] + ways[""])


def _state(diagram: Value) -> Value:
    return diagram.lowered if type(diagram) is Node else diagram
