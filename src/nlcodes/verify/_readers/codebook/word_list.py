"""The words of a codebook as they are read, and the checks on their characters.

Millions fit, since no word is an object of its own. Characters that differ where the user sees no
difference are refused, since they would pass for distance.
"""

import re
import unicodedata
from array import array
from collections import Counter
from collections.abc import Collection, Iterable
from typing import TypeAlias

from nlcodes._arguments import counted, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_CODEBOOK_SYMBOLS, MAX_ITEMS
from nlcodes._tables import Rows
from nlcodes.verify._readers.source import Allowance

NumberedRows: TypeAlias = list[tuple[int, list[str]]]  # Rows with their lines.

# A few words need not show every digit or base that another may have.
USUAL_ALPHABETS = (frozenset("0123456789"), frozenset("ACGTUN"))
_HEX = frozenset("0123456789ABCDEFXUL")
_MOST_SHOWN = 40
_AS_EXCEL_ROUNDS = r"^-?\d[.,]\d+[Ee][+-]\d\d+$"
_ROUNDED = r"^-?\d(?:[.,]\d+[Ee][+-]?|[Ee][+-])\d+$"

# Each Latin letter, and the Greek and Cyrillic ones that are drawn like it.
_DRAWN_ALIKE = {
    "A": "\u0391\u0410\u0430",
    "B": "\u0392\u0412",
    "C": "\u03f9\u03f2\u0421\u0441",
    "D": "\u0501",
    "E": "\u0395\u0415\u0435",
    "G": "\u050c\u0261",
    "H": "\u0397\u041d\u04ba\u04bb",
    "I": "\u0399\u0406\u0456\u04c0",
    "J": "\u037f\u03f3\u0408\u0458",
    "K": "\u039a\u041a",
    "M": "\u039c\u041c",
    "N": "\u039d",
    "O": "\u039f\u03bf\u041e\u043e",
    "P": "\u03a1\u03c1\u0420\u0440",
    "Q": "\u051a\u051b",
    "S": "\u0405\u0455",
    "T": "\u03a4\u0422",
    "V": "\u03bd\u0474\u0475",
    "W": "\u051c\u051d",
    "X": "\u03a7\u0425\u0445",
    "Y": "\u03a5\u0423\u0443\u04ae",
    "Z": "\u0396",
}
_LATIN = {other: latin for latin, others in _DRAWN_ALIKE.items() for other in others}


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


def upper(symbol: str) -> str:
    """One character for one: the capital of the German sharp s would be two."""
    return symbol.upper() if len(symbol.upper()) == 1 else symbol


def look_alikes(symbols: Collection[str], case_sensitive: bool) -> tuple[str, str] | None:
    """Two symbols that look the same, or are the same digit. The plainer one is first."""
    seen: dict[str, str] = {}
    for symbol in sorted(symbols):
        # Folding can make a likeness, and so can leaving the case alone.
        forms = [symbol] if case_sensitive else [symbol, upper(symbol)]
        for form in forms:
            look = _look(form)
            other = seen.setdefault(look if case_sensitive else look.upper(), symbol)
            if other != symbol and (case_sensitive or upper(other) != upper(symbol)):
                return other, symbol
    return None


def _look(symbol: str) -> str:
    if symbol.isdecimal():
        return str(int(symbol))
    if unicodedata.category(symbol) == "Pd" or symbol == "\N{MINUS SIGN}":
        return "-"
    plain = symbol if symbol in _LATIN else unicodedata.normalize("NFKC", symbol)
    if plain in _LATIN:
        return _LATIN[plain].lower() if plain.islower() else _LATIN[plain]
    return plain


def refuse_look_alikes(listing: WordList, case_sensitive: bool) -> None:
    if pair := look_alikes(listing.symbols, case_sensitive):
        line, word = listing.first_with(re.escape(pair[1]))
        raise InputError(
            f"line {line}: {show(word)} has {named(pair[1])}, and the codebook also has "
            f"{named(pair[0])}; they read alike, so write both the same way"
        )


def refuse_rounded_numbers(listing: WordList) -> None:
    """Among letters, such as those of base 64, 1E+11 is a word like any other. 1.23E+14 is not."""
    symbols = listing.symbols
    are_numbers = symbols <= set("0123456789.,+-Ee")
    if not listing.legend and symbols & set("Ee") and (are_numbers or symbols & set(".,")):
        line, word = listing.first_with(_ROUNDED if are_numbers else _AS_EXCEL_ROUNDS)
        if line:
            raise rounded(line, word)


def is_rounded(text: str) -> bool:
    return re.match(_ROUNDED, text) is not None


def rounded(line: int, word: str) -> InputError:
    return InputError(
        f"line {line}: {show(word)} is a number that a spreadsheet has rounded, and its digits "
        "are lost; export the column again, formatted as text"
    )


def named(symbol: str) -> str:
    return f"{unicodedata.name(symbol, show(symbol)).lower()} (U+{ord(symbol):04X})"


def symbols_note(symbols: list[str]) -> str:
    """A character outside ASCII shows its number, so that nothing can pass for another."""
    shown = [
        symbol if symbol.isascii() or len(symbol) > 1 else f"{symbol}(U+{ord(symbol):04X})"
        for symbol in symbols[:_MOST_SHOWN]
    ]
    listed = " ".join("(space)" if symbol == " " else symbol for symbol in shown)
    more = f" ... {symbols[-1]}" * (len(symbols) > _MOST_SHOWN)
    return f"{counted(len(symbols), 'symbol')} seen: {listed}{more}"
