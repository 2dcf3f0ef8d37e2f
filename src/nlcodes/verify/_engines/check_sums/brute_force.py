"""A second search, to confirm the first: no symmetries, no hashes and no packed sums.

Every difference of one weight splits into its first positions and its last ones. It keeps the
checks if and only if the first part's sum is the opposite of the last part's.
"""

from collections.abc import Callable, Iterator
from itertools import permutations
from math import comb, inf

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, CloserWords, Engine, Role
from nlcodes.verify._engines.check_sums.system import System
from nlcodes.verify._result import Finding

_SECONDS_A_SUM = 3e-7
_MOST_SYMBOL_PAIRS = 10**7


class BruteForceSums(Engine):
    algorithm = Algorithm.BRUTE_FORCE
    name = "plain search"
    role = Role.PLAIN

    def __init__(self, system: Callable[[], System], is_linear: bool = False) -> None:
        self._system, self._is_linear = system, is_linear

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        system, half = self._system(), min(distance // 2, 64)
        sums: int = comb(system.n, half) * (2 * system.q) ** half * len(system.components)
        return _SECONDS_A_SUM * sums if sums < 10**20 else inf

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        system = self._system()
        changes = _changes(system, budget)
        for weight in range(max(1, lower), min(distance, system.n + 1)):
            yield Finding(weight)
            first, ends = _sums(system, changes, weight - weight // 2, budget)
            last, starts = _sums(system, changes[::-1], weight // 2, budget)
            # Changes come in opposite pairs, so it is enough to look for equal sums.
            if _meet(first, ends, last, system.n - 1 - starts, budget):
                found = f"a difference of weight {weight} keeps the checks"
                if system.b is None or self._is_linear:
                    raise CloserWords(f"finds that {found}")
                raise Undecided(f"{found}, though perhaps only between words of another b")
        yield Finding(distance)


def _changes(system: System, budget: Budget) -> list[Array]:
    """For each position, all that one changed symbol can add: a row for each, a column a check."""
    q, checks = system.q, system.components
    if system.n * q * q * len(checks) > _MOST_SYMBOL_PAIRS:
        raise Undecided("there are too many single changes for the plain search")
    dtype = np.int64 if all(c.modulus <= 2**62 for c in checks) else object
    changes = []
    for i in range(system.n):
        budget.check()
        terms = [[c.term(i, x) for c in checks] for x in range(q)]
        rows = {
            tuple(
                a ^ b if c.xor else (a - b) % c.modulus
                for c, a, b in zip(checks, *pair, strict=True)
            )
            for pair in permutations(terms, 2)
        }
        changes.append(np.array(list(rows), dtype))
    return changes


def _sums(system: System, changes: list[Array], weight: int, budget: Budget) -> tuple[Array, Array]:
    """The sum of every choice of changes at `weight` positions, and the last of those positions."""
    width = len(system.components)
    sums, lasts = np.zeros((1, width), changes[0].dtype), np.array([-1])
    sum_bytes = (width + 1) * (200 if sums.dtype == object else 48)
    for _ in range(weight):
        before = np.searchsorted(lasts, np.arange(system.n)).tolist()
        counts = [count * len(rows) for count, rows in zip(before, changes, strict=True)]
        budget.check_room(
            sum(counts) * sum_bytes, f"the plain search would keep {sum(counts):,} sums"
        )
        parts = []
        for count, rows in zip(before, changes, strict=True):
            budget.check()
            part = np.empty((count, len(rows), width), sums.dtype)
            for j, c in enumerate(system.components):
                a, b = sums[:count, None, j], rows[None, :, j]
                part[:, :, j] = a ^ b if c.xor else (a + b) % c.modulus
            parts.append(part.reshape(-1, width))
        sums, lasts = np.concatenate(parts), np.repeat(np.arange(system.n), counts)
    return sums, lasts


def _meet(first: Array, ends: Array, last: Array, starts: Array, budget: Budget) -> bool:
    """Whether a first part has the same sum as a last part that starts after it ends."""
    sums = np.concatenate([first, last])
    budget.check(_SECONDS_A_SUM * sums.size)
    # In this order, some such pair stands side by side.
    places = np.concatenate([2 * ends + 1, 2 * starts])
    order = np.lexsort([places, *sums.T])
    sums, is_first = sums[order], order < len(first)
    return bool(((sums[:-1] == sums[1:]).all(axis=1) & is_first[:-1] & ~is_first[1:]).any())
