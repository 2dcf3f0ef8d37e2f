"""From an automaton and a claim to the arguments of `_core.automata.detects`.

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
from nlcodes.verify._typos import Typo, gap, is_swap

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


def as_one_table(
    automaton: Automaton, symbols: Sequence[Hashable]
) -> tuple[list[list[int]], list[int]]:
    """The states of all layers, numbered in turn, and their labels.

    One more state, the last, takes a symbol that a position lacks and any symbol past the end.
    """
    *starts, dead = accumulate(automaton.sizes, initial=0)
    table = []
    for alphabet, rows, start in zip(
        automaton.alphabets, automaton.tables, starts[1:], strict=True
    ):
        for row in rows:
            following = dict(zip(alphabet, row, strict=True))
            table.append([start + following[a] if a in following else dead for a in symbols])
    labels = [0] * len(table) + [*map(int, automaton.accepting), 0]
    return table + [[dead] * len(symbols)] * (len(labels) - len(table)), labels


def is_accepted(automaton: Automaton, claim: int | Typo, seconds: float, budget: Budget) -> bool:
    """Whether no such error joins two words whose last states have one label, other than 0."""
    symbols = _symbols(automaton)
    q = len(symbols)
    if _BYTES_AN_ENTRY * _entries(automaton.sizes, q, claim) > budget.memory:
        raise Undecided("out of memory")
    error, final = substitutions(q, claim) if isinstance(claim, int) else mistyping(q, claim)
    number = {phase: i for i, phase in enumerate(error)}
    meant = [[a for a, _, _ in moves] for moves in error.values()]
    typed = [[b for _, b, _ in moves] for moves in error.values()]
    after = [[number[phase] for _, _, phase in moves] for moves in error.values()]
    given = *as_one_table(automaton, symbols), 0, meant, typed, after, [number[p] for p in final]
    return in_time(seconds, budget, detects, *given, automaton.n)


@checker_calls.register
def _by_automaton(
    automaton: Automaton, claim: int | Typo, patience: float, budget: Budget
) -> Iterator[CheckerCall]:
    seconds = estimate(automaton.sizes, len(_symbols(automaton)), claim)
    yield CheckerCall(CHECKER, seconds, lambda: is_accepted(automaton, claim, seconds, budget))


def _symbols(automaton: Automaton) -> list[Hashable]:
    return list(dict.fromkeys(a for alphabet in automaton.alphabets for a in alphabet))


def estimate(sizes: Sequence[int], q: int, claim: int | Typo) -> float:
    """The seconds, if every pair of states in a layer of these sizes can be reached."""
    if isinstance(claim, int):
        moves = sum(s * q * q + s * s * q * (1 + q * max(0, claim - 2)) for s in sizes)
    else:
        moves = sum(s * q * q * (2 + q * (gap(claim) - 1)) + s * s * q for s in sizes)
    return _SECONDS_A_MOVE * moves + _SECONDS_AN_ENTRY * _entries(sizes, q, claim)


def _entries(sizes: Sequence[int], q: int, claim: int | Typo) -> int:
    """Of the two tables, and of the triples in one layer."""
    phases, most = claim if isinstance(claim, int) else 2 * q ** (gap(claim) - 1), max(sizes)
    return (
        sum(sizes) * q
        + phases * q * q
        + (claim if isinstance(claim, int) else 1) * most * (most + q * q)
    )
