"""The exact distance, from the last position back to the first.

For each pair of states, keep the fewest differences between two endings that make them valid.
Two words agree up to some state and then part, so that gives the distance.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.typing import NDArray

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.automata.automaton import Automaton
from nlcodes.verify._engines.base import Algorithm, Engine
from nlcodes.verify._result import Finding, Pair

_Costs = NDArray[np.unsignedinteger]
_WORKING_COPIES = 5


class Viterbi(Engine):
    algorithm = Algorithm.VITERBI
    name = "fewest differences"

    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        automaton = self._automaton.minimal()
        n, dtype = automaton.n, np.min_scalar_type(automaton.n + 1)
        yield Finding(1)
        # n stands for no valid endings: after the words have parted, fewer positions are left.
        ends = np.array(automaton.accepting)
        costs = [np.where(np.outer(ends, ends), 0, n).astype(dtype)]
        fewest, parting = n, None
        for position in reversed(range(n)):
            table = np.array(automaton.tables[position])
            for x in range(table.shape[1] - 1):
                budget.check()
                after = costs[-1][table[:, [x]], table[:, x + 1 :]]
                if after.min() < fewest:
                    state, k = divmod(int(after.argmin()), after.shape[1])
                    fewest, parting = int(after.min()), (position, state, x, x + 1 + k)
            if fewest == 0:
                break
            size = max(len(table), len(costs[-1]))
            needed = sum(c.nbytes for c in costs) + _WORKING_COPIES * dtype.itemsize * size**2
            budget.check_room(needed, f"a position has {size**2:,} pairs of states")
            costs.append(_one_earlier(costs[-1], table, n, budget))
        is_close = parting is not None and fewest + 1 < distance
        witness = _words(automaton, costs, *parting) if parting and is_close else None
        yield Finding(fewest + 1 if parting else distance, witness)  # Or it has no two words.


def _one_earlier(costs: _Costs, table: NDArray[np.intp], never: int, budget: Budget) -> _Costs:
    size = len(table)
    best = np.full((size, size), never, costs.dtype)
    first_free = np.full((size, len(costs)), never, costs.dtype)
    for column in table.T:
        budget.check()
        rows = costs[column]
        np.minimum(best, rows.take(column, axis=1), out=best)
        np.minimum(first_free, rows, out=first_free)
    # At the price of one difference, each word takes the symbol that suits it.
    first_free = np.ascontiguousarray(first_free.T + 1)
    for column in table.T:
        budget.check()
        np.minimum(best, first_free[column], out=best)
    return best


def _words(
    automaton: Automaton, costs: list[_Costs], position: int, state: int, x: int, y: int
) -> Pair:
    """Trace the two words that part here with x and y. `costs[k]` is for the last k positions."""
    start, row = automaton.beginning(position, state), automaton.tables[position][state]
    first, second, s, t = [*start, x], [*start, y], row[x], row[y]
    for i in range(position + 1, automaton.n):
        table, left = automaton.tables[i], automaton.n - i
        wanted, after = int(costs[left][s, t]), costs[left - 1]
        x, y = next(
            (a, b)
            for a, b in product(automaton.symbols(i), repeat=2)
            if int(after[table[s][a], table[t][b]]) + (a != b) == wanted
        )
        first.append(x)
        second.append(y)
        s, t = table[s][x], table[t][y]
    return tuple(first), tuple(second)
