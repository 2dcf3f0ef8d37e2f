"""The work that `encode` or `decode` does on a batch of texts: the prefix, then the codec."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from nlcodes._arguments import show
from nlcodes._cli.identifiers.source import InputFile
from nlcodes._codec.prefix import Prefix
from nlcodes._codec.reading import Reader
from nlcodes._errors import InputError
from nlcodes._results import Converted
from nlcodes._tables import UNREADABLE, as_cp1252

_LIKE_A_PREFIX = re.compile(r"[A-Za-z]{1,8}[-_]|[A-Za-z]{2,8}(?=[0-9])")


@dataclass(frozen=True)
class Job:
    source: InputFile
    reader: Reader
    work: Callable[[Sequence[str]], Converted]
    prefix: str = ""

    def __post_init__(self) -> None:
        prefix = self._prefix.text  # Checked before anything is read.
        if prefix and self.reader.pad and None not in self.reader.alphabet.read(prefix):
            raise InputError(
                f"--pad cannot be used with the prefix {show(self.prefix)}, which the alphabet "
                "can spell: an identifier without it could be taken for a short one"
            )

    @property
    def characters(self) -> str:
        """Every character that an output can hold."""
        return self.prefix + self.reader.alphabet.symbols

    def convert(self, texts: list[str]) -> Converted:
        joined = "".join(texts)
        is_readable = joined.isascii() or not UNREADABLE.search(joined)
        if is_readable and max(map(len, texts), default=0) <= self.reader.longest:
            return self._work_after_prefix(texts)
        checked, causes = [""] * len(texts), {}
        for i, text in enumerate(texts):
            try:
                checked[i] = self._checked(text)
            except InputError as error:
                causes[i] = str(error)
        converted = self._work_after_prefix(checked)
        converted.causes.update(causes)
        return converted

    def without_prefix(self, text: str) -> str | None:
        """The text after the prefix, or None if it does not start with the prefix."""
        rest = self._prefix.rest(text, is_checked=self.reader.name == "text")
        return None if rest is None else text[rest]

    @cached_property
    def _prefix(self) -> Prefix:
        return Prefix(self.prefix, self.reader.alphabet)

    def _work_after_prefix(self, texts: list[str]) -> Converted:
        if not self.prefix:
            converted = self.work(texts)
            for i in converted.causes:
                converted.causes[i] += self._advice(texts[i].strip())
            return converted
        rests, causes, is_blank = [], {}, self.reader.alphabet.is_blank
        for i, text in enumerate(texts):
            rest = self.without_prefix(text)
            if rest is None and not is_blank(text):
                causes[i] = f"{show(text)} does not start with the prefix {show(self.prefix)}"
            elif rest is not None and is_blank(rest):
                causes[i] = f"{show(text)} has nothing after the prefix"
            rests.append(rest or "")
        outputs, others, repairs = self.work(rests)
        return Converted(
            [text and self.prefix + text for text in outputs], others | causes, repairs
        )

    def _advice(self, text: str) -> str:
        start = _LIKE_A_PREFIX.match(text)
        if start is None or not self.reader.is_plain(text[start.end() :]):
            return ""
        return f"; if every identifier starts with {start[0]}, give --prefix {start[0]}"

    def _checked(self, text: str) -> str:
        if len(text) > self.reader.longest:
            raise InputError(f"it is past the limit of {self.reader.longest:,} characters")
        # Where no symbol is outside ASCII, the code page only decides what is a space or a dash.
        may_guess = self.characters.isascii() and self.source.encoding is None
        if not may_guess and UNREADABLE.search(text):
            raise InputError(
                "it has bytes that are not text in this encoding; name it with --encoding, or "
                "save the file as UTF-8"
            )
        return as_cp1252(text)
