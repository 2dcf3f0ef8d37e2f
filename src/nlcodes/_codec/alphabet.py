"""Alphabets, and reading their symbols as people type them."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from nlcodes._arguments import instance, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_ALPHABET

NAMED = {
    "decimal": "0123456789",
    "hex": "0123456789ABCDEF",
    "dna": "ACGT",
    "letters": "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "crockford32": "0123456789ABCDEFGHJKMNPQRSTVWXYZ",
    "base36": "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "base58": "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz",
}
_CROCKFORD_LOOKALIKES = {"O": "0", "I": "1", "L": "1"}
# Taken as symbols, "base32" would quietly be an alphabet of six characters.
_LOOKS_LIKE_A_NAME = re.compile(
    r"(base|crockford|hex)[-_ ]?\d*|(dec|bin|oct|digit|letter|alpha|ternary|num|rna)[a-z]*", re.I
)
_LOOKS_LIKE_RANGES = re.compile(r"([0-9]-[0-9]|[A-Z]-[A-Z]|[a-z]-[a-z])+")
_FULL_WIDTH = range(0xFF01, 0xFF5F)  # The printable ASCII characters, in their order.
_MOST_MARKS = 30  # On one letter, as in Unicode's stream-safe text format.


@dataclass(frozen=True)
class Alphabet:
    symbols: str

    def __post_init__(self) -> None:
        symbols = instance("alphabet", self.symbols, str, "a string of symbols")
        if len(symbols) > MAX_ALPHABET:
            raise LimitError(
                f"alphabet has {len(symbols):,} symbols, past the limit of {MAX_ALPHABET:,}"
            )
        if len(symbols) < 2:
            raise InputError(
                f"alphabet must have at least 2 symbols, not {show(symbols)}: write the symbols "
                "out, or give a name such as dna"
            )
        seen = set()
        for symbol in symbols:
            if symbol in seen:
                raise InputError(
                    f"alphabet {show(symbols)} has {symbol!r} twice, and is none of the names "
                    f"{', '.join(NAMED)}"
                )
            if not symbol.isprintable() or unicodedata.category(symbol).startswith("M"):
                raise InputError(f"alphabet has {symbol!a}, which is not a character of its own")
            seen.add(symbol)

    @classmethod
    def parse(cls, value: object) -> Alphabet:
        text = instance("alphabet", value, str, "a string of symbols or a name")
        if text.lower() not in NAMED and _LOOKS_LIKE_A_NAME.fullmatch(text):
            raise InputError(
                f"alphabet {show(text)} is none of the names {', '.join(NAMED)}; "
                "for another alphabet, write out its symbols"
            )
        if _LOOKS_LIKE_RANGES.fullmatch(text.removeprefix("[").removesuffix("]")):
            raise InputError(
                f"alphabet {show(text)}: ranges are not expanded; write out the symbols, or use "
                f"one of the names {', '.join(NAMED)}"
            )
        return cls(NAMED.get(text.lower(), text))

    def read(self, text: str) -> list[int | None]:
        """The symbols without the grouping. Any other character is None."""
        is_composed = text.isascii() or set(text) <= self.values.keys()
        return self._read_composed(text if is_composed else _composed(text))

    def _read_composed(self, text: str) -> list[int | None]:
        values = self.values
        if not text.isascii():
            text = "".join([c if c in values else _in_ascii(c) for c in text])
        return [values.get(c) for c in text if c in values or not _is_grouping(c)]

    def places(self, text: str) -> list[slice]:
        """Where each item that `read` gives stands in the text."""
        if set(text) <= self.values.keys():
            return [slice(i, i + 1) for i in range(len(text))]
        places: list[slice] = []
        start = 0
        for end in range(1, len(text) + 1):
            # Characters that compose stay together, such as a letter and its accent.
            following = _composed(text[end : end + 1])
            if following and unicodedata.combining(following[0]):
                continue
            piece = _composed(text[start:end])
            if _composed(text[start : end + 1]) == piece + following:
                places += _shared_out(start, end, len(self._read_composed(piece)))
                start = end
        return places

    def is_blank(self, text: str) -> bool:
        """Whether there is nothing but spaces that are no symbols, and byte-order marks."""
        return not text.replace("\ufeff", "").strip() and not self.read(text)

    def foreign(self, text: str) -> str:
        """The first character that `read` takes for an erasure."""
        return next(c for c in _composed(text) if self.read(c) == [None])

    def write(self, symbols: list[int] | tuple[int, ...]) -> str:
        return "".join([self.symbols[x] for x in symbols])

    @cached_property
    def has_digits(self) -> bool:
        return any(map(str.isdecimal, self.symbols))

    @cached_property
    def values(self) -> dict[str, int]:
        """The symbols, and the other letter case and look-alikes where those are allowed."""
        values = {symbol: i for i, symbol in enumerate(self.symbols)}
        if self.symbols.upper() == NAMED["crockford32"]:
            for typed, meant in _CROCKFORD_LOOKALIKES.items():
                values[typed] = values[typed.lower()] = values[meant]
        if not (any(map(str.isupper, self.symbols)) and any(map(str.islower, self.symbols))):
            for i, symbol in enumerate(self.symbols):
                values.setdefault(symbol.swapcase(), i)
        return values


def _composed(text: str) -> str:
    """The text in NFC. That is quadratic in a run of marks, so a long run is taken in pieces."""
    cuts, run = [0], 0
    for i, character in enumerate(text if len(text) > _MOST_MARKS else ""):
        run = run + 1 if unicodedata.category(character).startswith("M") else 0
        if run > _MOST_MARKS:
            cuts.append(i)
            run = 1
    return "".join(unicodedata.normalize("NFC", text[i:j]) for i, j in pairwise([*cuts, len(text)]))


def _shared_out(start: int, end: int, count: int) -> list[slice]:
    """Split a letter and its accents into `count` places, one for each item that they give."""
    accents = [min(max(i, start + 1), end - 1) for i in range(end - count + 1, end)]
    return [slice(i, max(i + 1, j)) for i, j in pairwise([start, *accents, end])][:count]


def _in_ascii(character: str) -> str:
    """The usual form of any script's digit, and of a full-width character."""
    if character.isdecimal():
        return str(int(character))
    # Where ? is a symbol, its full-width form still marks an erasure.
    if ord(character) in _FULL_WIDTH and character != "？" and not _is_grouping(character):
        return unicodedata.normalize("NFKC", character)
    return character


def _is_grouping(character: str) -> bool:
    """Spaces, dashes, the minus sign, and marks of no width."""
    return (
        character.isspace() or unicodedata.category(character) in ("Pd", "Cf") or character == "−"
    )
