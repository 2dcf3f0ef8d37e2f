"""The definitions, word by word. Nothing here is shared with the engines that it confirms."""

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget
from nlcodes.verify._readers.codebook.words import Metric
from nlcodes.verify._typos import Typo


def closest(words: list[str], metric: Metric, budget: Budget) -> tuple[int, int, int]:
    """The least distance, and two rows that have it."""
    lengths = np.array([len(word) for word in words])
    columns = np.zeros((lengths.max(), len(words)), np.min_scalar_type(ord(max(map(max, words)))))
    for i, text in enumerate(words):
        budget.check()
        columns[: len(text), i] = [ord(symbol) for symbol in text]
    best = (2 * len(columns) + 1, 0, 0)
    for i in range(len(words) - 1):
        budget.check()
        word, later = columns[: lengths[i], i], columns[:, i + 1 :]
        if metric != "hamming":
            table = _edits(word, later, 1 if metric == "edit" else 2, budget)
            apart = table[lengths[i + 1 :], np.arange(later.shape[1])]
        else:
            apart = (later != word[:, None]).sum(axis=0, dtype=np.min_scalar_type(len(word)))
        best = min(best, (int(apart.min()), i, i + 1 + int(apart.argmin())))
    return best


def _edits(word: Array, others: Array, substitution: int, budget: Budget) -> Array:
    """Wagner and Fischer's table, for all the others at once: the distance to each prefix."""
    row = np.arange(len(others) + 1, dtype=np.int16)[:, None].repeat(others.shape[1], axis=1)
    for symbol in word:
        budget.check()
        above, row = row, row + 1
        row[1:] = np.minimum(row[1:], above[:-1] + (others != symbol) * np.int16(substitution))
        for j in range(1, len(row)):
            row[j] = np.minimum(row[j], row[j - 1] + 1)
    return row


def joined_rows(words: list[str], typo: Typo, budget: Budget) -> tuple[int, int] | None:
    """Make every such error in every word, and look it up."""
    rows = {word: row for row, word in enumerate(words)}
    symbols = set().union(*words)
    for word, row in rows.items():
        for i in range(len(word) + 1):
            budget.check()
            for typed in _mistyped(word[i:], typo, symbols):
                if word[:i] + typed != word and word[:i] + typed in rows:
                    return row, rows[word[:i] + typed]
    return None


def _mistyped(text: str, typo: Typo, symbols: set[str]) -> list[str]:
    """What one such error at its start can make of a text."""
    if typo in ("drop", "double"):
        return [text[1:] if typo == "drop" else text[:1] + text]
    if typo == "insert":
        return [symbol + text for symbol in symbols]
    step = 2 if typo in ("jump-swap", "jump-twin") else 1
    if len(text) <= step:
        return []
    twins = [(c, c) for c in symbols] if text[0] == text[step] else []
    pairs = [(text[step], text[0])] if typo in ("swap", "jump-swap") else twins
    return [x + text[1:step] + y + text[step + 1 :] for x, y in pairs]
