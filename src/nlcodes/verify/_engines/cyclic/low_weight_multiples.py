"""The method `search` for a CRC: for each weight, find the multiple of least degree.

The search on check sums could find it too. This one is kept for its speed: it grows with the
degree of the answer and not with the length, and each can confirm the other.

Such a multiple is 1 + (stored terms) + (probing terms) + x^degree. The sums of stored terms go
into a table, and the rest is looked up there for one degree after another. The two parts may
overlap, since what is left after they cancel is a lighter multiple, and never zero.
"""

import math
import random
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property, lru_cache
from math import comb
from typing import TYPE_CHECKING

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes._limits import MAX_SEARCH_WEIGHT
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine
from nlcodes.verify._engines.cyclic.binary_multiples import (
    Multiples,
    exponents_of,
    from_flint,
    to_flint,
    witness,
)
from nlcodes.verify._result import Finding

if TYPE_CHECKING:
    from flint import nmod_poly

_CHUNK = 2**15
_BYTES_AN_ENTRY = 40  # Of a table, with its sorted copy and its filters.
# Rough speeds. They only order the work.
_SECONDS_AN_ENTRY, _SECONDS_A_PROBE, _SECONDS_A_STEP = 5e-8, 1e-8, 5e-4
_ENDLESS = 10**30


def possible_weights(odd: int, lower: int, distance: int) -> range:
    """The weights that a lighter multiple can have. If x + 1 divides `odd`, they are even."""
    step, lower = 2 - odd.bit_count() % 2, max(2, lower)
    return range(lower + lower % step, min(distance, odd.bit_count()), step)


class LowWeightMultiples(Engine):
    algorithm = Algorithm.LEAST_DEGREE_MULTIPLE
    name = "shortest multiples"

    def __init__(self, code: Multiples) -> None:
        self._code = code

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        odd, span = self._code.odd, self._code.span
        weights = possible_weights(odd, lower, distance)
        if any(w > MAX_SEARCH_WEIGHT or not fits(w, span, budget.memory) for w in weights):
            return math.inf
        return sum(2 * search_seconds(w, odd.bit_length() - 1, span) for w in weights)

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        code, span = self._code, self._code.span
        if code.odd.bit_count() < distance:
            distance = code.odd.bit_count()
            yield witness(exponents_of(code.odd))
        weights = list(possible_weights(code.odd, lower, distance))
        searches = [LeastDegreeMultiple(code.odd, w) for w in weights if w <= MAX_SEARCH_WEIGHT]
        while searches:
            yield Finding(weights[0])
            search = min(searches, key=lambda search: search.next_seconds(span))
            try:
                found = search.step(span, budget)
            except NoRoom:
                searches.remove(search)
                continue
            except Undecided as error:
                raise Undecided(f"{error} at weight {weights[0]}") from None
            if found is not None:
                distance = len(found)
                weights = [w for w in weights if w < distance]
                yield witness(found)
            elif search.cleared >= span:
                weights.remove(search.weight)
            searches = [search for search in searches if search.weight in weights]
        yield Finding(weights[0] if weights else distance)
        if weights and weights[0] <= MAX_SEARCH_WEIGHT:
            raise Undecided(f"out of memory at weight {weights[0]}")
        if weights:
            raise Undecided(f"the search looks at up to {MAX_SEARCH_WEIGHT} differing positions")


class NoRoom(Undecided):
    """The table for one weight does not fit. The other weights can go on."""


@lru_cache(maxsize=1024)
def search_seconds(weight: int, start: int, end: int) -> float:
    """Estimate the time to clear the degrees from `start` up to `end`, at one weight."""
    stored, probing = _split(weight)
    probes = comb(end - 1, probing + 1) - comb(start - 1, probing + 1)
    entries = min(_entries(stored, end), _ENDLESS)
    return _SECONDS_A_STEP + _SECONDS_AN_ENTRY * entries + _SECONDS_A_PROBE * min(probes, _ENDLESS)


def fits(weight: int, end: int, memory: int) -> bool:
    return _BYTES_AN_ENTRY * (_entries(_split(weight)[0], end) + 4 * _CHUNK) <= memory


def _split(weight: int) -> tuple[int, int]:
    """How many terms are stored and how many probe, beside the first and the last."""
    return (weight - 1) // 2, (weight - 2) // 2


def _entries(stored: int, end: int) -> int:
    return end + sum(comb(end - 1, terms) for terms in range(2, stored + 1))


@lru_cache(maxsize=1024)
def _next_end(weight: int, start: int, limit: int) -> int:
    """The degree at which the next step ends. It is about as much work as all before it."""
    terms = weight // 2
    doubled = max(2 * comb(start, terms), _CHUNK)
    ends = range(start + 1, min(limit, 2 * start + _CHUNK))
    return ends.start + bisect_right(ends, doubled, key=lambda end: comb(end, terms))


class LeastDegreeMultiple:
    """The search for one weight. No multiple with that many terms has a degree below `cleared`."""

    def __init__(self, odd: int, weight: int) -> None:
        self.weight, self.cleared = weight, odd.bit_length() - 1
        self._odd = odd

    def next_seconds(self, limit: int) -> float:
        return search_seconds(
            self.weight, self.cleared, _next_end(self.weight, self.cleared, limit)
        )

    def step(self, limit: int, budget: Budget) -> list[int] | None:
        """Clear more degrees below `limit`, or stop at a multiple with at most `weight` terms.

        Its degree is below `limit`, but may not be the least: step on, with that for the limit.
        """
        end = _next_end(self.weight, self.cleared, limit)
        if not fits(self.weight, end, budget.memory):
            raise NoRoom("out of memory")
        stored, probing = _split(self.weight)
        powers = self._powers(end, budget)
        sums = _sums(powers, stored, budget)
        table = _SyndromeTable(sums[stored], budget)
        while self.cleared < end:
            start = self.cleared
            stop = min(end, start + max(1, _CHUNK // max(1, comb(end - 1, probing))))
            ends = powers[start:stop, None] ^ powers[0]
            middles = sums[probing][: comb(stop - 2, probing)] if probing else sums[0]
            for done in range(0, len(middles), _CHUNK):
                budget.check()
                probes = ends ^ middles[done : done + _CHUNK]
                for probe, entry in table.matches(probes.ravel()):
                    row, column = divmod(probe, probes.shape[1])
                    terms = {0, start + row} ^ _terms(probing, done + column, end)
                    terms ^= _terms(stored, entry, end)
                    if self._divides(terms):
                        return sorted(terms)
            self.cleared = stop
        return None

    def _powers(self, end: int, budget: Budget) -> Array:
        """A linear hash of each x^i mod the polynomial, in 64 bits, however wide that is."""
        degree, chance = self._odd.bit_length() - 1, random.Random(0)
        powers, known = np.zeros(max(end, degree), np.uint64), degree
        powers[:degree] = [chance.getrandbits(64) for _ in range(degree)]
        while known < end:
            # x^(known + i) is the sum of x^(j + i) over the terms x^j of x^known.
            new = powers[known : 2 * known - degree + 1]
            for j in exponents_of(self._power(known)):
                budget.check()
                new ^= powers[j : j + len(new)]
            known += len(new)
        return powers[:end]

    @cached_property
    def _modulus(self) -> "nmod_poly":
        """Made late: a wide polynomial has thousands of searches, and few take a step."""
        return to_flint(self._odd)

    def _power(self, exponent: int) -> int:
        return from_flint(to_flint(0b10).pow_mod(exponent, self._modulus))

    def _divides(self, terms: set[int]) -> bool:
        """Whether the polynomial really divides these terms, since hashes can collide."""
        total = 0
        for exponent in terms:
            total ^= self._power(exponent)
        return total == 0


def _sums(powers: Array, most: int, budget: Budget) -> list[Array]:
    """The sums of 0, 1, ... `most` different powers above x^0, in colexicographic order."""
    levels = [np.zeros(1, np.uint64), powers[1:]]
    for terms in range(2, most + 1):
        level = np.empty(comb(len(powers) - 1, terms), np.uint64)
        for top in range(terms, len(powers)):
            budget.check()
            part = level[comb(top - 1, terms) : comb(top, terms)]
            np.bitwise_xor(levels[-1][: len(part)], powers[top], out=part)
        levels.append(level)
    return levels


def _terms(count: int, index: int, end: int) -> set[int]:
    """The exponents in the sum that `_sums` puts at this index."""
    found = set()
    for terms in range(count, 0, -1):
        top = bisect_right(range(end), index, key=lambda below: comb(below, terms))
        index -= comb(top - 1, terms)
        found.add(top)
    return found


class _SyndromeTable:
    def __init__(self, values: Array, budget: Budget) -> None:
        budget.check(_SECONDS_AN_ENTRY * len(values))
        self._values, self._sorted = values, np.sort(values)
        # Most probes end at the first filter, which is roomier while it fits in the cache.
        size = len(values).bit_length()
        bits = max(size + 2, min(size + 7, 20))
        self._shift, self._mask = np.uint64(64 - bits), np.uint64((1 << bits) - 1)
        self._by_high, self._by_low = np.zeros((2, 1 << bits), bool)
        for start in range(0, len(values), _CHUNK):
            budget.check()
            part = self._sorted[start : start + _CHUNK]
            self._by_high[(part >> self._shift).view(np.int64)] = True
            self._by_low[(part & self._mask).view(np.int64)] = True

    def matches(self, probes: Array) -> Iterator[tuple[int, int]]:
        """The index of a probe and that of an equal value, for every such pair."""
        likely = probes.compress(self._by_high.take((probes >> self._shift).view(np.int64)))
        likely = np.sort(likely.compress(self._by_low.take((likely & self._mask).view(np.int64))))
        found = self._sorted.take(self._sorted.searchsorted(likely), mode="clip") == likely
        if found.any():
            # The other kind overflows on 64-bit values in NumPy 2.0.0.
            for probe in np.flatnonzero(np.isin(probes, likely[found], kind="sort")).tolist():
                for entry in np.flatnonzero(self._values == probes[probe]).tolist():
                    yield probe, entry
