"""The decoder of the method `bch`: Berlekamp–Massey, Chien's search and Forney's formula.

The symbol of x^e has the locator α^e. Polynomials here list the lowest power first. Each step is
here twice: in plain Python for one word, where NumPy's overhead would be most of the time, and
for many rows at once.
"""

from collections.abc import Iterable
from functools import cached_property, reduce
from itertools import repeat
from typing import NamedTuple

import numpy as np

from nlcodes._codec.shortest import bch
from nlcodes._codec.shortest.layouts import PolynomialLayout, Roots
from nlcodes._codec.shortest.polynomial import PolynomialCoder, product
from nlcodes._fast import arrays
from nlcodes._fast.exact import Array
from nlcodes._fields import Field, field

_PLAIN_UP_TO_DISTANCE = 20


class _Tables(NamedTuple):
    raised: Array  # From the symbols' field to that of the roots,
    lowered: Array  # and back, with 0 for an element that is no symbol.
    at_roots: Array  # [i, j] is (βα^j)^e, for the power e that position i holds.
    inverse_powers: Array  # [j, i] is α^(−je).
    locators: Array


class Bch(PolynomialCoder):
    def __init__(self, layout: PolynomialLayout, roots: Roots) -> None:
        super().__init__(layout)
        self._roots, self._large = roots, field(roots.field)

    @cached_property
    def _tables(self) -> _Tables:
        roots, large = self._roots, self._large
        raised = np.array(bch.embedding(self.field.q, large.q))
        lowered = np.zeros(large.q, np.int64)
        lowered[raised] = np.arange(len(raised))
        exp, powers = large.arrays[0].astype(np.uint16), np.arange(self.n)[::-1]

        def rows(first: int, step: int, count: int) -> Array:
            logs = ((first + j * step) * powers % (large.q - 1) for j in range(count))
            return np.array([exp[log] for log in logs])

        at_roots, locators = rows(roots.first, roots.step, self.d - 1).T, rows(roots.step, 0, 1)[0]
        return _Tables(raised, lowered, at_roots, rows(0, -roots.step, self.d), locators)

    def guess_one(self, word: list[int], erasures: list[int]) -> list[int]:
        if self.d > _PLAIN_UP_TO_DISTANCE:
            return super().guess_one(word, erasures)
        large, tables, guess = self._large, self._tables, list(word)
        syndromes = product(large, tables.raised[word][None], tables.at_roots)[0].tolist()
        locator = _locator(large, syndromes, tables.locators[erasures].tolist())
        evaluator = [_dot(large, locator, syndromes[j::-1]) for j in range(self.d - 1)]
        derivative = [large.multiply(c, j % large.p) for j, c in enumerate(locator)]
        values = product(large, np.array([locator]), tables.inverse_powers)[0]
        for i in np.flatnonzero(values == 0).tolist():
            at = tables.inverse_powers[:, i].tolist()
            if below := large.multiply(_dot(large, derivative, at), int(tables.at_roots[i, 0])):
                value = large.multiply(_dot(large, evaluator, at), large.inverse(below))
                guess[i] = self.field.add(word[i], int(tables.lowered[value]))
        return guess

    def guess(self, words: Array, erased: Array) -> Array:
        large, tables, size = self._large, self._tables, self.d - 1
        times = large.multiply_arrays
        syndromes = product(large, tables.raised[words], tables.at_roots)
        erased_first = np.argsort(~erased, axis=1, kind="stable")[:, :size]
        locator = _locators(large, syndromes, tables.locators[erased_first], erased.sum(axis=1))
        evaluator = times(syndromes, locator[:, :1])
        for j in range(1, size):
            shifted = times(syndromes[:, :-j], locator[:, j : j + 1])
            evaluator[:, j:] = large.add(evaluator[:, j:], shifted)
        derivative = times(locator, np.arange(self.d) % large.p)
        row, i = np.nonzero(product(large, locator, tables.inverse_powers) == 0)
        guesses = words.copy()
        for part in arrays.chunks(len(row), self.d):
            places, at = (row[part], i[part]), tables.inverse_powers[:, i[part]].T
            above = large.sum_array(times(evaluator[row[part]], at[:, :size]), 1)
            below = large.sum_array(times(derivative[row[part]], at), 1)
            value = times(above, large.inverse_array(times(below, tables.at_roots[i[part], 0])))
            guesses[places] = self.field.add(words[places], tables.lowered[value])
        return guesses


def _dot(over: Field, left: Iterable[int], right: Iterable[int]) -> int:
    """The dot product, over the length of the shorter of the two."""
    return reduce(over.add, filter(None, map(over.multiply, left, right)), 0)


def _locator(over: Field, syndromes: list[int], erased: list[int]) -> list[int]:
    """The locator polynomial of errors and erasures, by Berlekamp–Massey over any finite field.

    The first steps multiply by 1 − erased[step]·x. The core's version works only mod a prime.

    post: __return__[0] == 1 and spec.has_roots(over, __return__, erased)
    """
    current = previous = [1] + [0] * len(syndromes)
    length = len(erased)
    for step in range(len(syndromes)):
        erasing, shifted = step < len(erased), [0, *previous[:-1]]
        factor = erased[step] if erasing else _dot(over, current, syndromes[step::-1])
        terms = map(over.multiply, repeat(over.negate(factor)), shifted)
        updated = [over.add(c, t) if t else c for c, t in zip(current, terms, strict=True)]
        previous = updated if erasing else shifted
        if not erasing and factor and 2 * length <= step + len(erased):
            previous = [over.multiply(c, over.inverse(factor)) for c in current]
            length = step + 1 + len(erased) - length
        current = updated
    return current


def _locators(over: Field, syndromes: Array, erased: Array, erasures: Array) -> Array:
    """`_locator` for each row, of which only the first `erasures` in `erased` count."""
    times = over.multiply_arrays
    current = np.zeros((len(syndromes), syndromes.shape[1] + 1), np.int64)
    current[:, 0] = 1
    previous, length = current, erasures
    for step in range(syndromes.shape[1]):
        erasing, shifted = step < erasures, np.zeros_like(previous)
        shifted[:, 1:] = previous[:, :-1]
        discrepancy = over.sum_array(times(current[:, : step + 1], syndromes[:, step::-1]), 1)
        factor = np.where(erasing, erased[:, step], discrepancy)
        updated = over.subtract(current, times(shifted, factor[:, None]))
        grows = ~erasing & (factor != 0) & (2 * length <= step + erasures)
        scaled = times(current, over.inverse_array(factor)[:, None])
        previous = np.where(grows[:, None], scaled, np.where(erasing[:, None], updated, shifted))
        current, length = updated, np.where(grows, step + 1 + erasures - length, length)
    return current
