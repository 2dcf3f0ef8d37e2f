"""The closest two words of a list, without comparing all pairs where that can be helped.

Cut the positions into blocks. Two words that differ in at most w positions agree on all but w
blocks, so for some choice of w blocks to ignore, they fall into the same bucket.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb, isqrt
from typing import NamedTuple, TypeAlias

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget, OutOfTime
from nlcodes.verify._readers.codebook.words import Words
from nlcodes.verify._result import Finding
from nlcodes.verify._typos import Typo, gap, is_swap

_BYTES_A_WORD = 48  # For sorting one key. Each block takes four more.
_QUICK = 4e9  # Costs are in nanoseconds.
Candidate: TypeAlias = tuple[int, int, int]  # A distance, a row and a later row.

_STEP_SYMBOLS = 2**20
_BAND, _RUN = 256, 1024  # A tile and its tables stay in the processor's cache.
_FEWEST_WORDS = 512  # Fewer do not repay the tables.


class Route(NamedTuple):
    """A way to search. Nothing is done until its candidates are read."""

    cost: float  # In nanoseconds.
    reach: int  # If the closest pair is at most this far apart, it is among the candidates.
    candidates: Iterator[Candidate]


def closest_words(words: Sequence[tuple[int, ...]], distance: int, budget: Budget) -> Finding:
    lower, rows = closest_rows(np.array(words, np.uint32), distance, budget)
    return Finding(lower, rows and (words[rows[0]], words[rows[1]]))


def closest_rows(words: Array, distance: int, budget: Budget) -> tuple[int, tuple[int, int] | None]:
    """A lower bound on the distance, and two rows closer than `distance` if any were found.

    Unless time runs out, the rows are the closest two, or the bound is `distance` itself.
    """
    if len(words) < 2:
        return distance, None
    varies = words.min(axis=0) != words.max(axis=0)
    words = words if varies.all() else words.compress(varies, axis=1)
    best, lower = (int(np.count_nonzero(words[0] != words[1])), 0, 1), 0
    try:
        while lower < min(best[0], distance):
            route = _next_route(words, lower, min(best[0], distance) - 1, budget)
            for candidate in route.candidates:
                best = min(best, candidate)
                if best[0] == lower:
                    return lower, best[1:]
            lower = min(route.reach + 1, best[0], distance)
    except OutOfTime:
        pass
    return lower, best[1:] if best[0] < distance else None


def _next_route(words: Array, lower: int, last: int, budget: Budget) -> Route:
    """Choose the next search: for one distance more, or for all that are left if cheaper."""
    every_pair = _every_pair(words, budget)
    worth = every_pair.cost / 64 if every_pair.cost < _QUICK else every_pair.cost
    return (
        _by_buckets(words, lower, worth, budget)
        or _by_buckets(words, last, every_pair.cost, budget)
        or every_pair
    )


def _every_pair(words: Array, budget: Budget) -> Route:
    count, length = words.shape
    one_bucket = _closest_in_buckets(words, np.zeros(count, np.uint32), budget)
    return _by_tables(words, budget) or Route(comb(count, 2) * (30 + length), length, one_bucket)


def _by_buckets(words: Array, differing: int, worth: float, budget: Budget) -> Route | None:
    """The cheapest way to meet all pairs that differ in this many positions, if below `worth`."""
    count, length = words.shape
    size = min(count, 8 * isqrt(count))
    sample = words[np.random.default_rng(0).choice(count, size, replace=False)]
    route = None
    # More blocks make smaller buckets, and more choices to go through.
    most = min(length if differing else 1, (budget.memory // count - _BYTES_A_WORD) // 4)
    for blocks in range(differing + 1, most + 1):
        choices, sorting = comb(blocks, differing), 30 * count + 50_000
        if choices >= (worth - count * length) / sorting:
            break
        keys = _block_hashes(sample, blocks, budget)[differing:].sum(axis=0, dtype=np.uint32)
        _, sizes = np.unique(keys, return_counts=True)
        pairs = int(sizes @ (sizes - 1)) / 2 * (count / size) ** 2
        cost = count * length + choices * (sorting + pairs * (30 + length))
        if cost < worth:
            worth, route = cost, Route(cost, differing, _search(words, blocks, differing, budget))
    return route


def _block_hashes(words: Array, blocks: int, budget: Budget) -> Array:
    weights = np.random.default_rng(0).integers(2**32, size=(words.shape[1],), dtype=np.uint32)
    hashes = np.empty((blocks, len(words)), np.uint32)
    for rows in slices(len(words), words.shape[1], budget):
        symbols = words[rows].astype(np.uint32)
        for block in range(blocks):
            hashes[block, rows] = symbols[:, block::blocks] @ weights[block::blocks]
    return hashes


def _search(words: Array, blocks: int, differing: int, budget: Budget) -> Iterator[Candidate]:
    hashes = _block_hashes(words, blocks, budget)
    total = hashes.sum(axis=0, dtype=np.uint32)
    for ignored in combinations(range(blocks), differing):
        keys = total.copy()
        for block in ignored:
            keys -= hashes[block]
        yield from _closest_in_buckets(words, keys, budget)


def _closest_in_buckets(words: Array, keys: Array, budget: Budget) -> Iterator[Candidate]:
    for first, second in _pairs_sharing(keys, words.shape[1], budget):
        distances = np.count_nonzero(words[first] != words[second], axis=1)
        nearest = distances.argmin()
        yield int(distances[nearest]), int(first[nearest]), int(second[nearest])


def _pairs_sharing(keys: Array, length: int, budget: Budget) -> Iterator[tuple[Array, Array]]:
    """Each two rows with the same 32-bit key: a run of rows, and a later row for each."""
    budget.check()
    # With its row in the low half, a key needs only a plain sort, which is several times faster.
    merged = keys.astype(np.uint64)
    merged <<= np.uint64(32)
    merged |= np.arange(len(keys), dtype=np.uint32)
    merged.sort()
    order = merged.astype(np.uint32)
    merged >>= np.uint64(32)
    active, gap = np.flatnonzero(merged[1:] == merged[:-1]), 1
    while len(active):
        for part in slices(len(active), length, budget):
            yield order[active[part]], order[active[part] + gap]
        gap += 1
        active = active[active + gap < len(keys)]
        active = active[merged[active] == merged[active + gap]]


def slices(count: int, length: int, budget: Budget) -> Iterator[slice]:
    """Runs of words of this length that take little memory, with a look at the clock for each."""
    step = max(1, _STEP_SYMBOLS // length)
    for start in range(0, count, step):
        budget.check()
        yield slice(start, start + step)


def _by_tables(words: Array, budget: Budget) -> Route | None:
    """Compare every pair, a tile at a time. None where the tables would not fit or not pay.

    Several symbols go into one byte. For a band of rows, a table for each byte holds its distance
    from every possible byte, so a word's distances from the band are a sum of a few table rows.
    """
    count, length = words.shape
    if count < _FEWEST_WORDS or words.max() > 255:
        return None
    seen = np.zeros(256, np.bool_)
    for rows in slices(count, length, budget):
        seen[words[rows]] = True
    q = int(seen.sum())
    together = max(k for k in range(1, 9) if q**k <= 256)
    size = -(-length // together)
    if size * (count + 4 * 256 * _BAND) > budget.memory // 2:
        return None
    candidates = _tiles(words, np.cumsum(seen) - 1, together, budget)
    return Route(comb(count, 2) * size / 8, length, candidates)


def _tiles(words: Array, ranks: Array, together: int, budget: Budget) -> Iterator[Candidate]:
    (count, length), q = words.shape, int(ranks[-1]) + 1
    places = q ** np.arange(together)
    packed = np.empty((-(-length // together), count), np.uint8)
    for rows in slices(count, 8 * length, budget):
        digits = np.pad(ranks[words[rows]], [(0, 0), (0, -length % together)])
        packed[:, rows] = (digits.reshape(len(digits), -1, together) @ places).T
    digits = np.arange(q**together)[:, None] // places % q
    apart = (digits[:, None] != digits).sum(axis=2, dtype=np.min_scalar_type(length + 1))

    least = length + 1
    for top in range(0, count, _BAND):
        tables = [apart.take(byte[top : top + _BAND], axis=1) for byte in packed]
        for start in range(top, count, _RUN):
            budget.check()
            run = packed[:, start : start + _RUN].astype(np.intp)
            tile = tables[0].take(run[0], axis=0)
            for table, byte in zip(tables[1:], run[1:], strict=True):
                tile += table.take(byte, axis=0)
            if start == top:
                np.fill_diagonal(tile, length + 1)
            if tile.min() < least:
                row, column = divmod(int(tile.argmin()), tile.shape[1])
                least, pair = int(tile[row, column]), (top + column, start + row)
                yield least, min(pair), max(pair)


def joined_rows(words: Array, typo: Typo, budget: Budget) -> tuple[int, int] | None:
    """Find two rows that one typing error joins. A zero is the padding after a short word.

    At each place, every word is hashed so that such a pair must agree: for a swap the two symbols
    count only by their sum, and for a twin they do not count.
    """
    count, length = words.shape
    weights = np.random.default_rng(0).integers(2**32, size=(length,), dtype=np.uint32)
    total = np.concatenate([words[rows] @ weights for rows in slices(count, length, budget)])
    for i, j in zip(range(length), range(gap(typo), length), strict=False):
        a, b = words[:, i].astype(np.uint32), words[:, j].astype(np.uint32)
        rows = np.flatnonzero((b != 0) & ((a != b) if is_swap(typo) else (a == b)))
        keys = total - a * weights[i] - b * weights[j]
        if is_swap(typo):
            keys += (a + b) * weights[i]
        for earlier, later in _pairs_sharing(keys[rows], length, budget):
            x, y = rows[earlier], rows[later]
            joined = (a[x] != a[y]) & ((words[x] != words[y]).sum(axis=1) == 2)
            if is_swap(typo):
                joined &= (a[x] == b[y]) & (b[x] == a[y])
            if joined.any():
                return int(x[joined][0]), int(y[joined][0])
    return None


def as_matrix(words: Words) -> Array:
    """One row a word. Short words are padded with zeros, which no word has."""
    if words.shortest < words.longest:
        return np.array(words.listed()).view(np.uint32).reshape(len(words), -1)
    try:
        symbols = np.frombuffer(words.text.encode("latin-1"), np.uint8)
    except UnicodeEncodeError:
        symbols = np.frombuffer(words.text.encode("utf-32-le"), "<u4")
    return symbols.reshape(len(words), -1)[:, :-1]
