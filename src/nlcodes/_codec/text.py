"""`TextCodec`: a codec whose symbols are characters."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, SupportsIndex, TypeAlias, cast

from nlcodes._arguments import instance, show
from nlcodes._code import error_cap
from nlcodes._codec.alphabet import Alphabet
from nlcodes._codec.codec import Codec
from nlcodes._codec.reading import ROUNDED, Reader
from nlcodes._codec.slips import suggestions
from nlcodes._errors import DecodeError, InputError
from nlcodes._files import PathLike, as_path, write_file
from nlcodes._limits import LINE_ROOM, LINE_ROOM_A_SYMBOL
from nlcodes._results import DecodedText, DecodedTexts, Pair

# A float is there for NaN, which is how pandas marks a missing value.
Texts: TypeAlias = Iterable[str | float | None]


@dataclass(frozen=True, repr=False)
class TextCodec:
    """Identifiers that survive typos. Make one with `TextCodec.design` or `TextCodec.load`.

    Spaces and hyphens are grouping, unless they are symbols. Letter case is ignored when the
    alphabet has only one. `?`, like any other foreign character, marks an erasure. Text in
    quotes, or written as a number (`20,261,221,051.0`), is read as what it stands for.

    >>> ids = TextCodec.design("decimal", k=8, d=3)
    >>> ids.decode(ids.encode("2026-12-21").replace("6", "5", 1)).message
    '20261221'
    """

    _alphabet: Alphabet
    codec: Codec

    if TYPE_CHECKING:

        def _witness(self) -> Pair: ...

    def __post_init__(self) -> None:
        instance("a TextCodec", self._alphabet, Alphabet, "made with TextCodec.design or .load")

    @classmethod
    def design(cls, alphabet: str, k: SupportsIndex, d: SupportsIndex) -> TextCodec:
        """`alphabet` is its symbols in order, or a name.

        The names are decimal, hex, dna, letters, crockford32, base36 and base58. Raises
        `InputError` for a bad alphabet, k or d, and `LimitError` past a limit.
        """
        parsed = Alphabet.parse(alphabet)
        return cls(parsed, Codec.design(len(parsed.symbols), k, d))

    @classmethod
    def shortest(cls, alphabet: str, k: SupportsIndex, d: SupportsIndex) -> TextCodec:
        """As `design`, with the check symbols of `Codec.shortest`: never more, and often fewer.

        It raises what `design` raises.
        """
        parsed = Alphabet.parse(alphabet)
        return cls(parsed, Codec.shortest(len(parsed.symbols), k, d))

    @classmethod
    def load(cls, path: PathLike) -> TextCodec:
        """Read and validate a saved codec. There is no search.

        Raises `InputError` if the file cannot be read, is no codec, or has been edited.
        """
        from nlcodes._codec import saved

        alphabet, layout = saved.load(as_path(path))
        return cls(alphabet, Codec(layout))

    def save(self, path: PathLike, *, overwrite: bool = True) -> None:
        """Write every parameter to a TOML file.

        Raises `InputError` if it cannot be written, or exists and `overwrite` is False.
        """
        from nlcodes._codec import saved

        text = saved.dumps(self._alphabet, self.codec._layout)
        overwrite = instance("overwrite", overwrite, bool, "True or False")
        write_file(as_path(path), text.encode(), overwrite=overwrite)

    @property
    def alphabet(self) -> str:
        """The symbols, in the order of their values."""
        return self._alphabet.symbols

    @property
    def k(self) -> int:
        """The number of symbols in a message."""
        return self.codec.k

    @property
    def d(self) -> int:
        """Any two words differ in at least this many symbols."""
        return self.codec.d

    @property
    def n(self) -> int:
        """The number of symbols in a word, with its check symbols."""
        return self.codec.n

    def encode(self, message: str, *, pad: bool = False) -> str:
        """The message without its grouping, then the check symbols.

        `pad` restores the leading zeros of a number that is too short. Raises `InputError`
        unless the message is k symbols of the alphabet.
        """
        symbols = cast(list[int], self._message_reader(pad).read(message))
        return self._alphabet.write(self.codec.encode(symbols))

    def decode(
        self, text: str, *, max_errors: SupportsIndex | None = None, pad: bool = False
    ) -> DecodedText:
        """Repair the text if 2·errors + erasures < d, and otherwise raise `DecodeError`.

        Raises `InputError` for text that is no word at all, such as one of the wrong length.
        """
        reader = self._word_reader(pad)
        found = self.codec.decode(reader.read(text), max_errors=max_errors)
        if (found.errors or found.erasures) and reader.refuses_repair(text):
            raise DecodeError(ROUNDED)
        codeword = self._alphabet.write(found.codeword)
        return DecodedText(codeword[: self.k], codeword, found.errors, found.erasures)

    def suggest(self, text: str) -> tuple[str, ...]:
        """Every valid word that is one slip from the text, or that `decode` gives, likeliest first.

        A slip is a wrong, dropped or doubled symbol, or a swap of neighbours. A valid text gives
        itself alone. Raises `InputError` only for what is not a string, or is past a limit.

        >>> TextCodec.design("decimal", k=8, d=4).suggest("2026-2121-0253")
        ('202612210253',)
        """
        return tuple(suggestions(self.codec, self._word_reader(False), text, is_typed=True))

    def encode_many(self, texts: Texts, *, pad: bool = False) -> list[str | None]:
        """The word for each message, and None for a missing value.

        Any other message that `encode` would refuse raises `InputError`, with its position.
        """
        from nlcodes._codec import many

        return many.encode_many(self.codec, self._message_reader(pad), texts)

    def decode_many(
        self, texts: Texts, *, max_errors: SupportsIndex | None = None, pad: bool = False
    ) -> DecodedTexts:
        """Decode each text as `decode` would. One that fails, or is missing, costs no other.

        Raises `InputError` only if `texts` is no iterable of items, or an option is wrong.
        """
        from nlcodes._codec import many

        most = error_cap(max_errors, self.n)
        return many.decode_many(self.codec, self._word_reader(pad), texts, most)

    def __contains__(self, text: str) -> bool:
        """Whether the text is a word that needs no repair, read as `decode` reads it.

        Raises `InputError` only for what is not a string.
        """
        return self._undamaged(instance("text", text, str, "a string")) is not None

    def _undamaged(self, text: str) -> str | None:
        """The printed form of a word that `encode` gives, and None for any other text."""
        try:
            symbols = self._word_reader(False).read(text)
        except InputError:
            return None
        if None in symbols:
            return None
        word = self.codec.encode(cast(list[int], symbols[: self.k]))
        return self._alphabet.write(word) if list(word) == symbols else None

    @property
    def _longest(self) -> int:
        return LINE_ROOM + LINE_ROOM_A_SYMBOL * self.n

    def _message_reader(self, pad: bool) -> Reader:
        return Reader(self._alphabet, self.k, "message", pad, self._longest)

    def _word_reader(self, pad: bool) -> Reader:
        return Reader(self._alphabet, self.n, "text", pad, self._longest)

    def __repr__(self) -> str:
        return f"<TextCodec {show(self.alphabet)} k={self.k} d={self.d}: n={self.n}>"
