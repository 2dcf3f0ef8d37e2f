"""The symbols that a text stands for, or the reason why that cannot be told."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal

from nlcodes._arguments import instance, show
from nlcodes._codec import notation
from nlcodes._codec.alphabet import Alphabet
from nlcodes._errors import InputError, LimitError

Symbols = list[int | None]
Damaged = tuple[int, Symbols, list[int] | None]  # The index of a text, its word, and the repair.

_DIGITS_AND_EXPONENT = re.compile(r"\d|(?<=[\d.,])[eE][+-]?(?=\d)")
_BLANKS_BUT_SPACES = re.compile(r"[^\S ]")
_IS_MISSING = "marks a missing value"
ROUNDED = (
    f"it has only zeros past {notation.KEPT_DIGITS} digits, so a spreadsheet may have rounded it"
)
_PADDED = "it was padded with zeros first, so this is wrong if a digit was left out"


@dataclass(frozen=True)
class Reader:
    """Reads messages, or the text of words, which alone may have erasures."""

    alphabet: Alphabet
    length: int
    name: Literal["message", "text"]
    pad: bool
    longest: int  # In characters.

    def __post_init__(self) -> None:
        if instance("pad", self.pad, bool, "True or False") and "0" not in self.alphabet.symbols:
            raise InputError(
                f"pad restores leading zeros, and the alphabet {show(self.alphabet.symbols)} has "
                "no 0"
            )

    def within_limit(self, text: str) -> str:
        if len(instance(self.name, text, str, "a string")) > self.longest:
            raise LimitError(f"{self.name} is past the limit of {self.longest:,} characters")
        return text

    def read(self, text: str) -> Symbols:
        symbols = self.alphabet.read(self.within_limit(text))
        try:
            if len(symbols) != self.length or None in symbols:
                return self._read_rewritten(text, symbols)
            if self.name == "text" and self.is_missing(text):
                raise InputError(_IS_MISSING)
            # The minus would pass for grouping, and a message has no check that could object.
            if self.name == "message" and notation.is_negative(text):
                self._number(text)
        except InputError as error:
            may_be_erased = self.name == "text" and len(symbols) == self.length and None in symbols
            is_sure_mark = "?" not in self.alphabet.symbols
            advice = " (only ? is always an erasure)" * (may_be_erased and is_sure_mark)
            raise InputError(f"{self.name} {show(text)} {error}{advice}") from None
        return symbols

    def read_each(
        self, texts: Iterable[tuple[int, str]], causes: dict[int, str]
    ) -> Iterator[tuple[int, Symbols]]:
        """Read numbered texts. Skip the blank ones, and put each refusal in `causes`."""
        for i, text in texts:
            try:
                if not self.alphabet.is_blank(text):
                    yield i, self.read(text)
            except InputError as error:
                causes[i] = str(error)

    def places(self, text: str) -> list[slice]:
        """Where each symbol stands, in a text that could be read without padding."""
        places = self.alphabet.places(text)
        if len(places) == self.length:
            return places
        # Without its marks of no width, a text may compose further.
        seen = [i for i, c in enumerate(text) if unicodedata.category(c) != "Cf"]
        if len(seen) < len(text):
            places = self.places("".join(text[i] for i in seen))
            return [slice(seen[place.start], seen[place.stop - 1] + 1) for place in places]
        inner = self._unquoted(text)
        if self._number(inner) is not None:
            return [place for place in places if text[place].isdecimal()][: self.length]
        # All that was left out is at the two ends: quotes, and what comes before the first.
        end = len(places) - (self._closing_quotes(text) - self._closing_quotes(inner))
        return places[end - self.length : end]

    def is_plain(self, text: str) -> bool:
        """Whether it is the right number of symbols, and nothing else but grouping."""
        symbols = self.alphabet.read(text)
        return len(symbols) == self.length and None not in symbols

    def is_missing(self, text: str) -> bool:
        """Whether it is `nan` or the like. Among letters, `nan` is also a message of three."""
        written, text = self._trimmed(text), self._trimmed(self._unquoted(text))
        if text not in notation.MISSING:
            return bool(written) and not text  # Empty quotes.
        if not self.is_plain(text):
            return True
        return self.name == "text" and not set(text) <= set(self.alphabet.symbols)

    def refuses_repair(self, text: str) -> bool:
        """Whether to refuse a repair: it looks rounded, and `pad` implies a spreadsheet."""
        return self.pad and self._may_be_rounded(text)

    def caveat(self, text: str) -> str:
        """The warning to add to the report on this text's repair, if any."""
        if self._may_be_rounded(text):
            return f"; but {ROUNDED}"
        return f"; but {_PADDED}" if self.pad and self._needs_padding(text) else ""

    def _may_be_rounded(self, text: str) -> bool:
        """Whether its damage may be a spreadsheet's rounding, which no radius covers."""
        if self.length <= notation.KEPT_DIGITS:
            return False
        return notation.looks_rounded(self._unquoted(text).strip().removeprefix("+"))

    def _needs_padding(self, text: str) -> bool:
        """Whether a text that was read with `pad` cannot be read without it."""
        try:
            replace(self, pad=False).read(text)
        except InputError:
            return True
        return False

    def _read_rewritten(self, text: str, as_typed: Symbols) -> Symbols:
        """Read a text that is not just symbols and grouping: it is quoted, a number, or erased."""
        if self.is_missing(text):
            raise InputError(_IS_MISSING)
        inner = self._unquoted(text)
        digits = self._number(inner)
        if digits is not None:
            inner = digits.zfill(self.length) if self.pad else digits
        symbols = as_typed if inner == text else self.alphabet.read(inner)

        if self.name == "message" and None in symbols:
            raise InputError(
                f"has {self.alphabet.foreign(inner)!r}, which is not in the alphabet "
                f"{show(self.alphabet.symbols)}"
            )
        if len(symbols) == self.length:
            return symbols
        # A mark at the very start stands for a symbol or for a lost zero: an erasure is both.
        lacking = self.length - len(symbols)
        if self.name == "text" and lacking > 0 and as_typed == [None] * lacking + symbols:
            return as_typed
        raise InputError(self._wrong_length(len(symbols), is_number=digits is not None))

    def _wrong_length(self, count: int, is_number: bool) -> str:
        cause = f"has {count} symbol{'s' * (count != 1)}, not {self.length}"
        if self.name == "text":
            cause += "; insertions and deletions are not corrected"
        if is_number and count < self.length and "0" in self.alphabet.symbols:
            return f"{cause}; if it lost leading zeros, --pad (pad=True) restores them"
        may_be_marked = self.name == "text" and count < self.length
        return cause + " (put ? where a symbol is missing)" * may_be_marked

    def _unquoted(self, text: str) -> str:
        """Without the marks of "text", ="text" or 'text, and without what cannot be seen."""
        if not text.isascii():
            text = "".join(c for c in text if unicodedata.category(c) != "Cf")
        start = self._trimmed(text)
        if start.startswith("b'") and start.endswith("'"):  # How Python prints bytes.
            start = start[1:]
        if not start.startswith((*notation.QUOTES, "=")):
            return text
        marks = "".join(c for c in f"{notation.QUOTES}= \t\r\n" if c not in self.alphabet.symbols)
        return start.lstrip(marks).rstrip(marks.replace("=", "")) if start[0] in marks else text

    def _closing_quotes(self, text: str) -> int:
        ending = (text[place] for place in reversed(self.alphabet.places(text)))
        return len(list(takewhile(notation.QUOTES.__contains__, ending)))

    def _trimmed(self, text: str) -> str:
        """Without the blanks around it. The space is the only blank that can be a symbol."""
        return _BLANKS_BUT_SPACES.sub("", text) if " " in self.alphabet.symbols else text.strip()

    def _number(self, text: str) -> str | None:
        """The digits, if it is a number whose marks are no symbols."""
        marks = self.alphabet.read(_DIGITS_AND_EXPONENT.sub("", text))
        if marks.count(None) < len(marks) or not self.alphabet.has_digits:
            return None
        return notation.whole_number(text)
