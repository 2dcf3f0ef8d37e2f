"""Exact sizes, rank and unrank, by counting the suffixes that have each value of the checks."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from math import log2, log10

import numpy as np

from nlcodes._core.coset import Coset
from nlcodes._errors import LimitError
from nlcodes._fast import exact, tables
from nlcodes._fast.exact import Array
from nlcodes._limits import MAX_COUNT_BYTES, MAX_COUNT_CELLS, MAX_COUNT_STEPS


def size(code: Coset) -> int:
    return int(_sizes(_without_b(code))[code.b])


def size_for_ranking(code: Coset) -> int:
    """The size, from the tables for ranking, so that their tighter limit is applied first."""
    return int(_all_tables(_without_b(code))[-1][code.b])


def best_b(code: Coset) -> tuple[int, ...]:
    sizes = _sizes(_without_b(code))
    return tuple(int(j) for j in np.unravel_index(sizes.argmax(), sizes.shape))


def rank(code: Coset, word: Sequence[int]) -> int:
    index, needed = 0, code.b
    for symbol, (locator, suffixes) in zip(word, _positions(code), strict=True):
        for x, rest, count in _choices(code, locator, suffixes, needed):
            if x == symbol:
                needed = rest
                break
            index += count
    return index


def unrank(code: Coset, index: int) -> tuple[int, ...]:
    word, needed = [], code.b
    for locator, suffixes in _positions(code):
        for x, rest, count in _choices(code, locator, suffixes, needed):
            if index < count:
                word.append(x)
                needed = rest
                break
            index -= count
    return tuple(word)


def _positions(code: Coset) -> Iterator[tuple[int, Array]]:
    """Each locator, with the counts for the suffix that follows it."""
    return zip(code.locators, reversed(_all_tables(_without_b(code))[:-1]), strict=True)


def _choices(
    code: Coset, locator: int, suffixes: Array, needed: tuple[int, ...]
) -> Iterator[tuple[int, tuple[int, ...], int]]:
    """Each symbol, what it leaves for the suffix to add, and how many suffixes add that."""
    moduli = code.moduli
    step = tables.column(locator, moduli)
    for x in range(code.q):
        rest = tuple((v - x * w) % m for v, w, m in zip(needed, step, moduli, strict=True))
        yield x, rest, int(suffixes[rest])


def _without_b(code: Coset) -> Coset:
    return replace(code, b=())


@lru_cache(maxsize=2)
def _sizes(code: Coset) -> Array:
    _refuse_if_large(code, keep_all=False)
    return deque(_suffix_tables(code), maxlen=1)[0]


@lru_cache(maxsize=1)
def _all_tables(code: Coset) -> list[Array]:
    _refuse_if_large(code, keep_all=True)
    return list(_suffix_tables(code))


def _suffix_tables(code: Coset) -> Iterator[Array]:
    """The counts for the suffixes of length 0, 1, ..., n."""
    table = tables.origin(code.moduli, np.int64)
    yield table
    for locator in reversed(code.locators):
        if table.dtype != object:
            bound = exact.dot_bound(code.q, int(table.max()), 1)
            table = table if exact.integer_type(bound) is not None else table.astype(object)
        table = tables.extend(table, tables.column(locator, code.moduli), code.q)
        yield table


def _refuse_if_large(code: Coset, keep_all: bool) -> None:
    cells = tables.cells_within(code.sum_modulus, code.prime, code.d, MAX_COUNT_CELLS)
    if cells is None:
        digits = log10(code.sum_modulus) + (code.d - 2) * log10(code.prime)
        raise LimitError(
            f"counting needs a table of about {10 ** (digits % 1):.1f}e{int(digits)} cells, past "
            f"the limit of {MAX_COUNT_CELLS:,}; the average b has about "
            f"10^{code.n * log10(code.q) - digits:.1f} words"
        )
    # Counts fit in int64 for the short suffixes. After that each is a Python integer.
    bits = max(0.0, code.n * log2(code.q) - log2(cells))
    wide = max(0.0, bits - 60) / log2(code.q)
    narrow, wide_cell = code.n - wide, 48 + bits / 7
    if keep_all:
        needed = cells * (8 * narrow + wide * (48 + bits / 14))
    else:
        needed = 4 * cells * (wide_cell if wide else 8)
    if needed > MAX_COUNT_BYTES:
        raise LimitError(
            f"{'ranking' if keep_all else 'counting'} needs about {needed / 2**30:,.1f} GiB of "
            f"tables, past the limit of {MAX_COUNT_BYTES / 2**30:g} GiB"
        )
    additions = (cells + 1000) * tables.shifts_per_position(code.q)
    steps = additions * (narrow / 8 + wide * (1 + bits / 2000))
    if steps > MAX_COUNT_STEPS:
        raise LimitError(
            f"counting needs about {steps:.1e} steps, past the limit of {MAX_COUNT_STEPS:.0e}"
        )
