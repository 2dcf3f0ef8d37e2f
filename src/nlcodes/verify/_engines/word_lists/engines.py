"""Each question about a list of words has a fast engine, and a plain one that confirms it."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import (
    Algorithm,
    Decider,
    Engine,
    Role,
    distance_engines,
    typo_deciders,
)
from nlcodes.verify._readers.codebook.words import Metric, Words
from nlcodes.verify._result import Entry, Finding
from nlcodes.verify._typos import SLIPS, Typo

_Rows = tuple[int, int] | None


@dataclass(frozen=True)
class ListedWords:
    """A code as the list of all its words, and how their distances are counted."""

    words: Words
    metric: Metric


@distance_engines.register
def _engines(code: ListedWords) -> Iterator[Engine]:
    fast = MultiIndexHashing if code.metric == "hamming" else EditDistance
    yield from (fast(code.words, code.metric), AllPairs(code.words, code.metric))


@typo_deciders.register
def _deciders(code: ListedWords, typo: Typo) -> Iterator[Decider]:
    fast = ShortenedWords if typo in SLIPS else HashedTypos
    yield from (fast(code.words, typo), EveryTypo(code.words, typo))


class _ClosestPair(Engine):
    def __init__(self, words: Words, metric: Metric) -> None:
        self._words, self._metric = words, metric

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        if len(self._words) < 2:
            yield Finding(distance)
            return
        lower, rows = self._closest(distance, budget)
        yield Finding(lower, _entries(self._words, rows))
        budget.check()

    @abstractmethod
    def _closest(self, distance: int, budget: Budget) -> tuple[int, _Rows]:
        """A lower bound, and two rows closer than `distance` if any were found."""


class MultiIndexHashing(_ClosestPair):
    algorithm = Algorithm.MULTI_INDEX_HASHING

    def _closest(self, distance: int, budget: Budget) -> tuple[int, _Rows]:
        from nlcodes.verify._engines.word_lists.multi_index_hashing import as_matrix, closest_rows

        _check_matrix_room(self._words, budget)
        return closest_rows(as_matrix(self._words), distance, budget)


class EditDistance(_ClosestPair):
    algorithm = Algorithm.EDIT_DISTANCE

    def _closest(self, distance: int, budget: Budget) -> tuple[int, _Rows]:
        from nlcodes.verify._engines.word_lists.edit_distance import closest_by_edits

        return closest_by_edits(_listed(self._words, budget), self._metric, distance, budget)


class AllPairs(_ClosestPair):
    algorithm = Algorithm.BRUTE_FORCE
    name = "all pairs"
    role = Role.PLAIN

    def _closest(self, distance: int, budget: Budget) -> tuple[int, _Rows]:
        from nlcodes.verify._engines.word_lists.brute_force import closest

        apart, i, j = closest(_listed(self._words, budget), self._metric, budget)
        return apart, (i, j) if apart < distance else None


class HashedTypos(Decider):
    algorithm = Algorithm.HASHED_TYPOS
    borrows = (Algorithm.MULTI_INDEX_HASHING,)

    def __init__(self, words: Words, typo: Typo) -> None:
        self._words, self._typo = words, typo

    def counterexample(self, budget: Budget) -> tuple[Entry, Entry] | None:
        from nlcodes.verify._engines.word_lists.multi_index_hashing import as_matrix, joined_rows

        if len(self._words) < 2:
            return None
        _check_matrix_room(self._words, budget)
        return _entries(self._words, joined_rows(as_matrix(self._words), self._typo, budget))


class ShortenedWords(HashedTypos):
    """For an error that changes the length: leave out each symbol in turn, and look up the rest."""

    def counterexample(self, budget: Budget) -> tuple[Entry, Entry] | None:
        rows = {word: row for row, word in enumerate(_listed(self._words, budget))}
        for word, row in rows.items():
            budget.check()
            for i, symbol in enumerate(word):
                other = rows.get(word[:i] + word[i + 1 :])
                if other is not None and (self._typo != "double" or word[i - 1 : i] == symbol):
                    return _entries(
                        self._words, (row, other) if self._typo == "drop" else (other, row)
                    )
        return None


class EveryTypo(Decider):
    algorithm = Algorithm.BRUTE_FORCE
    name = "every typo in turn"
    role = Role.PLAIN

    def __init__(self, words: Words, typo: Typo) -> None:
        self._words, self._typo = words, typo

    def counterexample(self, budget: Budget) -> tuple[Entry, Entry] | None:
        from nlcodes.verify._engines.word_lists.brute_force import joined_rows

        return _entries(self._words, joined_rows(_listed(self._words, budget), self._typo, budget))


def _entries(words: Words, rows: _Rows) -> tuple[Entry, Entry] | None:
    if rows is None:
        return None
    first, second = (Entry(words.spelled(words.word(row)), words.lines[row]) for row in rows)
    return first, second


def _listed(words: Words, budget: Budget) -> list[str]:
    _check_room(_list_bytes(words), budget)
    return words.listed()


def _list_bytes(words: Words) -> int:
    """For a list of strings, and a matrix that is as wide as the longest."""
    return len(words) * (100 + 8 * words.longest)


def _check_matrix_room(words: Words, budget: Budget) -> None:
    """Where the words have one length, their text is the matrix."""
    if len(words.text) < len(words) * words.longest:
        _check_room(_list_bytes(words), budget)
    _check_room(len(words.text) * (2 if words.text.isascii() else 8) + 52 * len(words), budget)


def _check_room(size: int, budget: Budget) -> None:
    budget.check_room(size, f"the words take {(size >> 20) + 1:,} MiB")
