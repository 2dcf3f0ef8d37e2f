"""`TextCodec`: a codec whose symbols are characters."""

from __future__ import annotations

from dataclasses import dataclass
from typing import SupportsIndex, cast

from nlcodes._arguments import instance, show
from nlcodes._codec.alphabet import Alphabet
from nlcodes._codec.codec import Codec
from nlcodes._errors import InputError
from nlcodes._files import PathLike, as_path, write_file
from nlcodes._results import DecodedText


@dataclass(frozen=True, repr=False)
class TextCodec:
    """Identifiers that survive typos. Make one with `TextCodec.design` or `TextCodec.load`.

    Spaces and hyphens are grouping, unless they are symbols. Letter case is ignored when the
    alphabet has only one. `?`, like any other foreign character, marks an erasure.

    >>> ids = TextCodec.design("decimal", k=8, d=3)
    >>> ids.decode(ids.encode("2026-12-21").replace("6", "5", 1)).message
    '20261221'
    """

    _alphabet: Alphabet
    codec: Codec

    def __post_init__(self) -> None:
        instance("a TextCodec", self._alphabet, Alphabet, "made with TextCodec.design or .load")

    @classmethod
    def design(cls, alphabet: str, k: SupportsIndex, d: SupportsIndex) -> TextCodec:
        """`alphabet` is its symbols in order, or a name.

        The names are decimal, hex, dna, letters, crockford32, base36 and base58.
        """
        parsed = Alphabet.parse(alphabet)
        return cls(parsed, Codec.design(len(parsed.symbols), k, d))

    @classmethod
    def load(cls, path: PathLike) -> TextCodec:
        """Read and validate a saved codec. There is no search."""
        from nlcodes._codec import saved

        alphabet, layout = saved.load(as_path(path))
        return cls(alphabet, Codec(layout))

    def save(self, path: PathLike, *, overwrite: bool = True) -> None:
        """Write every parameter to a TOML file."""
        from nlcodes._codec import saved

        text = saved.dumps(self._alphabet, self.codec._layout)
        overwrite = instance("overwrite", overwrite, bool, "True or False")
        write_file(as_path(path), text.encode(), overwrite=overwrite)

    @property
    def alphabet(self) -> str:
        return self._alphabet.symbols

    @property
    def k(self) -> int:
        return self.codec.k

    @property
    def d(self) -> int:
        return self.codec.d

    @property
    def n(self) -> int:
        return self.codec.n

    def encode(self, message: str) -> str:
        """The message without its grouping, then the check symbols."""
        return self._alphabet.write(self.codec.encode(self._read_message(message)))

    def decode(self, text: str, *, max_errors: SupportsIndex | None = None) -> DecodedText:
        """Repair the text if 2·errors + erasures < d, and otherwise raise `DecodeError`."""
        found = self.codec.decode(self._read_word(text), max_errors=max_errors)
        codeword = self._alphabet.write(found.codeword)
        return DecodedText(codeword[: self.k], codeword, found.errors, found.erasures)

    def _read_message(self, message: str) -> list[int]:
        symbols = self._alphabet.read(instance("message", message, str, "a string"))
        if None in symbols:
            raise InputError(
                f"message {show(message)} has {self._alphabet.foreign(message)!r}, which is not "
                f"in the alphabet {show(self.alphabet)}"
            )
        if len(symbols) != self.k:
            raise InputError(f"message {show(message)} has {len(symbols)} symbols, not {self.k}")
        return cast(list[int], symbols)

    def _read_word(self, text: str) -> list[int | None]:
        symbols = self._alphabet.read(instance("text", text, str, "a string"))
        if len(symbols) != self.n:
            raise InputError(
                f"text {show(text)} has {len(symbols)} symbols, not {self.n}; insertions and "
                "deletions are not corrected (put ? where a symbol is missing)"
            )
        return symbols

    def __repr__(self) -> str:
        return f"<TextCodec {show(self.alphabet)} k={self.k} d={self.d}: n={self.n}>"
