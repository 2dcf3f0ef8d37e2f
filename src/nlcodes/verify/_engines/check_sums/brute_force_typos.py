"""Confirm `detects`: make each typing error, and add up the checks before and after it."""

from collections.abc import Callable, Iterator

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Decider, Role
from nlcodes.verify._engines.check_sums.system import Component, System
from nlcodes.verify._result import Pair
from nlcodes.verify._typos import Typo

_SECONDS_A_POSITION = 2e-5
_Sums = tuple[int, ...]
_Symbols = tuple[int, int]


class BruteForceTypos(Decider):
    algorithm = Algorithm.BRUTE_FORCE
    name = "trying each error"
    role = Role.PLAIN

    def __init__(self, system: Callable[[], System], typo: Typo, n: int) -> None:
        self._system, self._typo, self._n = system, typo, n

    def seconds(self, budget: Budget) -> float:
        return _SECONDS_A_POSITION * self._n

    def counterexample(self, budget: Budget) -> Pair | None:
        system = self._system()
        for i, j in enumerate(range(2 if "jump" in self._typo else 1, system.n)):
            rests = None
            for meant, typed in self._unnoticed(system, i, j, budget):
                rest: tuple[int, ...] | None = (0,) * (system.n - 2)
                if system.b is not None:
                    rests = rests or _remainders(system, system.b, {i, j}, budget)
                    rest = rests.get(tuple(_sum(c, i, j, meant) for c in system.components))
                if rest is not None:
                    before, between, after = rest[:i], rest[i : j - 1], rest[j - 1 :]
                    first, second = ((*before, x, *between, y, *after) for x, y in (meant, typed))
                    return first, second
        return None

    def _unnoticed(
        self, system: System, i: int, j: int, budget: Budget
    ) -> Iterator[tuple[_Symbols, _Symbols]]:
        is_weighted, any_found = not any(c.tables for c in system.components), False
        for x in range(system.q):
            for y in range(x + 1, system.q):
                if (y - x) % 256 == 1:
                    budget.check()
                meant, typed = ((x, y), (y, x)) if "swap" in self._typo else ((x, x), (y, y))
                if all(_sum(c, i, j, meant) == _sum(c, i, j, typed) for c in system.components):
                    any_found = True
                    yield meant, typed
            if is_weighted and not any_found:
                return  # Weights see only y − x, and x = 0 has shown them every difference.


def _sum(check: Component, i: int, j: int, symbols: _Symbols) -> int:
    first, second = check.term(i, symbols[0]), check.term(j, symbols[1])
    return first ^ second if check.xor else (first + second) % check.modulus


def _remainders(
    system: System, b: _Sums, left_out: set[int], budget: Budget
) -> dict[_Sums, tuple[int, ...]]:
    """Each part of b that the other positions can leave over, and symbols for them that do."""
    found: dict[_Sums, tuple[int, ...]] = {b: ()}
    room = budget.memory // (16 * system.n + 128 * len(b) + 512)
    for position in (p for p in range(system.n) if p not in left_out):
        so_far, found = found, {}
        for symbol in range(system.q):
            terms = [c.term(position, symbol) for c in system.components]
            for sums, word in so_far.items():
                budget.check()
                left = tuple(
                    value ^ term if c.xor else (value - term) % c.modulus
                    for c, value, term in zip(system.components, sums, terms, strict=True)
                )
                if left not in found:
                    found[left] = (*word, symbol)
                if len(found) > room:
                    raise Undecided("out of memory: the checks take too many values to list")
    return found
