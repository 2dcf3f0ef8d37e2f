"""Engines for the words of an xor checksum over a text, whose alphabets differ by position."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Decider, Engine, distance_engines, typo_deciders
from nlcodes.verify._engines.check_sums import CheckSums
from nlcodes.verify._engines.check_sums.system import Component, System
from nlcodes.verify._result import Pair
from nlcodes.verify._symbolic.xor_checks import XorChecks
from nlcodes.verify._typos import Typo, gap, is_swap


def on_varying_positions(checks: XorChecks) -> CheckSums:
    """The same code without its fixed characters. Its distance is the same, but not its swaps."""
    tables = [[entry for _, entry in row] for row in checks.rows if len(row) > 1]
    b = checks.missed_by([row[0][0] for row in checks.rows])
    tables = [[entry ^ table[0] for entry in table] for table in tables]
    sums = Component(1 << max(b, *map(max, tables)).bit_length(), tables=tables, xor=True)
    system = System(len(tables[0]), len(tables), (sums,), (b,))
    return CheckSums(system.n, system.b, lambda: system)


@distance_engines.register
def _engines(checks: XorChecks) -> Iterator[Engine]:
    yield from distance_engines(on_varying_positions(checks))


@typo_deciders.register
def _deciders(checks: XorChecks, typo: Typo) -> Iterator[Decider]:
    yield _TyposByLinearity(checks, typo)


class _TyposByLinearity(Decider):
    """Tries each error at each place. One that keeps the checksum is put into a valid word."""

    algorithm = Algorithm.BRUTE_FORCE

    def __init__(self, checks: XorChecks, typo: Typo) -> None:
        self._checks, self._typo = checks, typo

    def counterexample(self, budget: Budget) -> Pair | None:
        checks, tables, is_open = self._checks, self._checks.tables, False
        for i, j in zip(range(len(tables)), range(gap(self._typo), len(tables)), strict=False):
            budget.check()
            for x, y in permutations([c for c in tables[i] if c in tables[j]], 2):
                if tables[i][x] ^ tables[i][y] ^ tables[j][x] ^ tables[j][y]:
                    continue
                meant, typed = ((x, y), (y, x)) if is_swap(self._typo) else ((x, x), (y, y))
                rows = list(checks.rows)
                rows[i], rows[j] = (
                    ((c, tables[k][c]),) for k, c in zip((i, j), meant, strict=True)
                )
                found = replace(checks, rows=tuple(rows)).completed([row[0][0] for row in rows])
                if found:
                    other = list(found)
                    other[i], other[j] = typed
                    return checks.symbols(found), checks.symbols(other)
                is_open = True
        if is_open:
            raise Undecided("an error keeps the checksum, but no valid word was found for it")
        return None
