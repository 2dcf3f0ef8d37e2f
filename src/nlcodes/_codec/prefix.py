"""A fixed prefix, as in AB-00017. It stands outside the codec, and no repair changes it."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from nlcodes._arguments import instance, show
from nlcodes._codec.alphabet import Alphabet
from nlcodes._codec.notation import QUOTES
from nlcodes._codec.slips import slipped
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_PREFIX


@dataclass(frozen=True)
class Prefix:
    """Finds a prefix that is typed in any case, and with any grouping. It may be empty."""

    text: str
    alphabet: Alphabet

    def __post_init__(self) -> None:
        text = instance("prefix", self.text, str, "a string")
        if len(text) > MAX_PREFIX:
            raise LimitError(f"prefix has {len(text):,} characters, past the limit of {MAX_PREFIX}")
        if text and not (text.isprintable() and self._folded and text[0] != " "):
            raise InputError(
                "prefix must be printable, not start with a space, and have more than spaces and "
                f"dashes, not {show(text)}"
            )

    def rest(self, typed: str, *, is_checked: bool) -> slice | None:
        """Where the text after the prefix is, or None if the prefix is missing or another.

        A word `is_checked`, and may leave out the dash that ends the prefix. A message may not,
        for nothing would notice that AB1-2345 is not AB-12345.
        """
        if not self.text:
            return slice(0, len(typed))
        size = len(self.text)
        if typed.startswith(self.text) and typed[size : size + 1] in self.alphabet.values:
            return slice(size, len(typed))
        start, stop = self._inside_quotes(typed)
        seen = ""
        while start < stop and seen != self._folded and self._folded.startswith(seen):
            seen, start = seen + self._fold(typed[start]), start + 1
        if seen != self._folded:
            return None
        following = self._past_grouping(typed, start)
        if following == start < stop and not self._fold(self.text[-1]):
            is_longer = typed[start].isalpha() and self.alphabet.read(typed[start]) == [None]
            if is_longer or not is_checked:
                return None
        return slice(following, stop)

    def after_slip(self, typed: str, length: int) -> Iterator[str]:
        """Yield the last `length` characters, if one slip in the prefix explains the others."""
        kept = [c for c in typed if self._fold(c)]
        size, meant = len(kept) - length, list(map(self._fold, self.text))
        if not self.text or not 0 <= size <= len(meant) + 1:
            return
        head = list(map(self._fold, kept[:size]))
        forms = [form for i in range(len(meant)) for form in slipped(meant, i).values()]
        forms += [[*meant[:i], c, *meant[i + 1 :]] for i in range(len(meant)) for c in head]
        if "".join(head) in map("".join, forms):
            yield "".join(kept[size:])
        # Its last character may have changed places with the word's first.
        if size and "".join([*head[:-1], self._fold(kept[size])]) == self._folded:
            yield "".join([kept[size - 1], *kept[size + 1 :]])

    @cached_property
    def _folded(self) -> str:
        return "".join(map(self._fold, self.text))

    def _fold(self, character: str) -> str:
        if not self.alphabet.read(character):
            return ""
        return unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", character).casefold())

    def _past_grouping(self, typed: str, start: int) -> int:
        while start < len(typed) and not self._fold(typed[start]):
            start += 1
        return start

    def _inside_quotes(self, typed: str) -> tuple[int, int]:
        """The start and the end of the text inside "text", ="text" or 'text."""
        start = self._past_grouping(typed, 0)
        quote = start + (typed.startswith("=", start) and self.text[0] != "=")
        if quote == len(typed) or typed[quote] not in QUOTES or typed[quote] == self.text[0]:
            return start, len(typed)
        closing = "".join(c for c in f"{QUOTES} \t\r\n" if c not in self.alphabet.symbols)
        return quote + 1, len(typed.rstrip(closing))
