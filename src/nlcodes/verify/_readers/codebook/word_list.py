"""The words of a codebook as they are read. Millions fit, since no word is an object of its own."""

import re
from array import array
from collections import Counter
from collections.abc import Iterable
from typing import TypeAlias

from nlcodes._arguments import show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_CODEBOOK_SYMBOLS, MAX_ITEMS
from nlcodes._tables import Rows
from nlcodes.verify._readers.source import Allowance

NumberedRows: TypeAlias = list[tuple[int, list[str]]]  # Rows with their lines.

# A few words need not show every digit or base that another may have.
USUAL_ALPHABETS = (frozenset("0123456789"), frozenset("ACGTUN"))
_HEX = frozenset("0123456789ABCDEFXUL")


def values_of(rows: Rows) -> NumberedRows:
    if rows.separator == " ":
        return [(line, [value for value in values if value]) for line, values in rows.values()]
    return list(rows.values())


def refuse_row_names(header: tuple[int, list[str]], below: NumberedRows, advice: str = "") -> None:
    """Refuse a header that is shorter than its rows, as R's is above its row names."""
    line, cells = header
    if below and all(len(row) > len(cells) for _, row in below):
        raise InputError(
            f"line {line}: the header has fewer cells than the rows, so it is ambiguous which "
            f"column it names; give each column a header{advice}"
        )


class WordList:
    def __init__(self, *, any_length: bool, is_hex: bool, allowance: Allowance) -> None:
        self.is_hex, self.any_length = is_hex, any_length or is_hex
        self.pieces: list[str] = []  # Runs of words, each word with a line end after it.
        self.lines = array("I")
        self.lengths: Counter[int] = Counter()
        self.symbols: set[str] = set()
        self.skipped: list[tuple[int, str]] = []  # As much of each line as could hide a word.
        self.legend: dict[str, str] = {}  # Where symbols are cells: the character for each.
        self.source = ""
        self.joining_marks = ""  # In most words, one of these would mean a wrong separator.
        self.notes: list[str] = []
        self.allowance, self._size = allowance, 0

    def add(self, words: list[str], lines: Iterable[int]) -> None:
        if not words:
            return
        self.expect(size := sum(map(len, words)))
        self._size += size
        if len(self.lines) + len(words) > MAX_ITEMS:
            raise LimitError(f"there are more words than the limit of {MAX_ITEMS:,}")
        self.lines.extend(lines)
        joined = "".join(words)
        if not (all(words) and (self.legend or joined.isprintable())):
            for word, line in zip(words, self.lines[-len(words) :], strict=True):
                check_printable(word, line)
        # Deleting what is known is much faster than making a set of it all.
        self.symbols.update(joined.translate(dict.fromkeys(map(ord, self.symbols))))
        self.lengths.update(map(len, words))
        self.pieces.append("\n".join([*words, ""]))
        # The pieces are copied once, when they are joined.
        self.allowance.step(len(self.pieces[-1]) * (2 if joined.isascii() else 8) + 4 * len(words))

    def expect(self, symbols: int) -> None:
        if self._size + symbols > MAX_CODEBOOK_SYMBOLS:
            raise LimitError(f"words have more symbols than the limit of {MAX_CODEBOOK_SYMBOLS:,}")

    def skip(self, line: int, text: str) -> None:
        self.skipped.append((line, text))
        self.allowance.step(200 + len(text))

    def runs(self) -> Iterable[tuple[list[str], "array[int]"]]:
        """The words again, a run at a time, with their lines."""
        done = 0
        for piece in self.pieces:
            words = piece.split("\n")[:-1]
            yield words, self.lines[done : done + len(words)]
            done += len(words)

    def first_with(self, pattern: str) -> tuple[int, str]:
        """The line and the text of the first word in which the pattern is found, or line 0."""
        search, done = re.compile(pattern, re.MULTILINE).search, 0
        for piece in self.pieces:
            if found := search(piece):
                start = piece.rfind("\n", 0, found.start()) + 1
                word = piece[start : piece.index("\n", start)]
                return self.lines[done + piece.count("\n", 0, start)], word
            done += piece.count("\n")
        return 0, ""

    def usual_alphabet(self, seen: set[str]) -> set[str]:
        """All that words with these symbols may have. Empty if there is no telling."""
        alphabets = [_HEX] if self.is_hex else [a for a in USUAL_ALPHABETS if seen <= a]
        return set(alphabets[0] if alphabets else ())

    def check_lengths(self) -> None:
        if len(self.lengths) > 1 and not self.any_length:
            usual = self.lengths.most_common(1)[0][0]
            like, _ = self.first_with(f"^.{{{usual}}}$")
            line, word = self.first_with(f"^(?!.{{{usual}}}$).")
            raise InputError(
                f"line {line}: {show(word)} has length {len(word)}, but the word on line "
                f"{like} has length {usual}"
            )


def check_printable(word: str, line: int) -> None:
    if not word or not word.isprintable():
        raise InputError(
            f"line {line}: {show(word)} is not a word of printable characters: "
            "look for a line end in it, or an encoding other than UTF-8 or UTF-16"
        )
