"""The closest two words by insertions, deletions and perhaps substitutions, on RapidFuzz."""

from collections.abc import Iterator
from math import isqrt

import numpy as np
from rapidfuzz.distance import Indel, Levenshtein
from rapidfuzz.process import cdist

from nlcodes.verify._budget import Budget, OutOfTime
from nlcodes.verify._readers.codebook.words import Metric

_TILE_SIDE = 1024
_TILE_CELLS = 2**31  # Of the edit tables in one tile, so that the clock is read often enough.


def closest_by_edits(
    words: list[str], metric: Metric, distance: int, budget: Budget
) -> tuple[int, tuple[int, int] | None]:
    """A lower bound on the distance, and two rows closer than `distance` if any were found."""
    first_row: dict[str, int] = {}
    for row, word in enumerate(words):
        if first_row.setdefault(word, row) != row:
            return 0, (first_row[word], row)
    least, rows = distance, None
    try:
        for top, left, side in _tiles(words):
            if least == 1:
                break
            budget.check()
            # Whatever is past the cutoff comes back as the cutoff plus one.
            tile = cdist(
                words[top : top + side],
                words[left : left + side],
                scorer=Indel.distance if metric == "indel" else Levenshtein.distance,
                score_cutoff=least - 1,
                dtype=np.int32,
            )
            if top == left:
                np.fill_diagonal(tile, least)
            row, column = divmod(int(tile.argmin()), tile.shape[1])
            if tile[row, column] < least:
                least, rows = int(tile[row, column]), (top + row, left + column)
    except OutOfTime:
        return 1, rows
    return least, rows


def _tiles(words: list[str]) -> Iterator[tuple[int, int, int]]:
    side = min(_TILE_SIDE, isqrt(_TILE_CELLS) // max(map(len, words)))
    for top in range(0, len(words), side):
        for left in range(top, len(words), side):
            yield top, left, side
