"""From automata and a claim to the arguments of `_core.automata.detects`.

The automata theorem starts where this file ends, so a checked verdict trusts all but its estimate.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import accumulate, permutations
from typing import TypeAlias

from nlcodes._core.automata import detects
from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.calls import CheckerCall, checker_calls, in_time
from nlcodes.verify._engines.automata.automaton import Automaton
from nlcodes.verify._engines.automata.two_automata import Mistyped
from nlcodes.verify._typos import PATTERNS, Typo, gap, is_swap

# Each phase, the first one first, with its moves: the symbol meant, the one typed, the next phase.
Error: TypeAlias = dict[Hashable, list[tuple[int, int, Hashable]]]

CHECKER = "the checker of automata"
_SECONDS_A_MOVE, _SECONDS_AN_ENTRY, _BYTES_AN_ENTRY = 1.2e-7, 3e-7, 150


def substitutions(q: int, distance: int) -> tuple[Error, list[Hashable]]:
    """From 1 to distance − 1 wrong symbols, and the final phases. A phase counts them."""
    error: Error = {made: [(a, a, made) for a in range(q)] for made in range(distance)}
    for made in range(distance - 1):
        error[made] += [(a, b, made + 1) for a, b in permutations(range(q), 2)]
    return error, list(range(1, distance))


def mistyping(q: int, typo: Typo) -> tuple[Error, list[Hashable]]:
    """One typing error, and the final phase. On its way, a phase holds the two symbols."""
    error: Error = {phase: [(c, c, phase) for c in range(q)] for phase in ("before", "after")}
    for a, b in permutations(range(q), 2):
        error["before"].append((a, b, (a, b, gap(typo))))
        error[a, b, 1] = [(b, a, "after") if is_swap(typo) else (a, b, "after")]
        if gap(typo) == 2:
            error[a, b, 2] = [(c, c, (a, b, 1)) for c in range(q)]
    return error, ["after"]


def slipping(q: int, typo: Typo) -> tuple[Error, list[Hashable]]:
    """One error that changes the length, and the final phase. The symbol q stands for none."""
    error: Error = {phase: [(c, c, phase) for c in range(q)] for phase in ("before", "after")}
    for c in range(q):
        slips = {"drop": (c, q, "after"), "insert": (q, c, "after"), "double": (c, c, c)}
        error["before"].append(slips[typo])
        error[c] = [(q, c, "after")]
    return error, ["after"]


def add_states(
    table: list[list[int]], labels: list[int], automaton: Automaton, symbols: Sequence[Hashable]
) -> None:
    """Number the states of all layers in turn, after those that the table has already.

    One more state takes a symbol that a position lacks, and any symbol past the end. One more
    column, for no symbol, leaves each state as it is.
    """
    _, *starts, dead = accumulate(automaton.sizes, initial=len(table))
    for alphabet, rows, start in zip(automaton.alphabets, automaton.tables, starts, strict=True):
        for row in rows:
            following = {a: start + state for a, state in zip(alphabet, row, strict=True)}
            table.append([*(following.get(a, dead) for a in symbols), len(table)])
            labels.append(0)
    for label in (*automaton.accepting, 0):
        table.append([*[dead] * len(symbols), len(table)])
        labels.append(int(label))


def is_accepted(
    automata: Sequence[Automaton], claim: int | Typo, seconds: float, budget: Budget
) -> bool:
    """Whether no such error turns a word of the first automaton into one of the last.

    Both must end in states with one label, other than 0.
    """
    symbols = _symbols(automata)
    q, table, labels = len(symbols), list[list[int]](), list[int]()
    if _BYTES_AN_ENTRY * _entries(_sizes(automata), q, claim) > budget.memory:
        raise Undecided("out of memory")
    for automaton in automata:
        start = len(table)
        add_states(table, labels, automaton, symbols)
    if isinstance(claim, int):
        error, final = substitutions(q, claim)
    else:
        error, final = (mistyping if claim in PATTERNS else slipping)(q, claim)
    number = {phase: i for i, phase in enumerate(error)}
    meant = [[a for a, _, _ in moves] for moves in error.values()]
    typed = [[b for _, b, _ in moves] for moves in error.values()]
    after = [[number[phase] for _, _, phase in moves] for moves in error.values()]
    ends, length = [number[phase] for phase in final], max(one.n for one in automata)
    given = table, labels, start, meant, typed, after, ends, length
    return in_time(seconds, budget, detects, *given)


@checker_calls.register
def _by_automata(
    words: Automaton | Mistyped, claim: int | Typo, patience: float, budget: Budget
) -> Iterator[CheckerCall]:
    automata = [words] if isinstance(words, Automaton) else [words.meant, words.typed]
    seconds = estimate(_sizes(automata), len(_symbols(automata)), claim)
    yield CheckerCall(CHECKER, seconds, lambda: is_accepted(automata, claim, seconds, budget))


def _symbols(automata: Sequence[Automaton]) -> list[Hashable]:
    return list(dict.fromkeys(a for one in automata for each in one.alphabets for a in each))


def _sizes(automata: Sequence[Automaton]) -> list[int]:
    return [size for one in automata for size in one.sizes]


def estimate(sizes: Sequence[int], q: int, claim: int | Typo) -> float:
    """The seconds, if every pair of states in a layer of these sizes can be reached."""
    if isinstance(claim, int):
        moves = sum(s * q * q + s * s * q * (1 + q * max(0, claim - 2)) for s in sizes)
    else:
        moves = sum(s * q * q * (2 + q * (gap(claim) - 1)) + s * s * q for s in sizes)
    return _SECONDS_A_MOVE * moves + _SECONDS_AN_ENTRY * _entries(sizes, q, claim)


def _entries(sizes: Sequence[int], q: int, claim: int | Typo) -> int:
    """Of the two tables, and of the triples that one move can reach."""
    most = max(sizes)
    if isinstance(claim, int):
        return sum(sizes) * q + claim * (q * q + most * most)
    return sum(sizes) * q + 2 * q * q * (1 + q * (gap(claim) - 1) + most) + most * most
