"""Encoding and decoding many texts: for `TextCodec`, for lines and for the cells of a column."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from itertools import islice
from numbers import Rational, Real
from typing import cast

from nlcodes._arguments import show
from nlcodes._code import no_codeword
from nlcodes._codec.codec import Codec
from nlcodes._codec.encoders import Encoder
from nlcodes._codec.reading import ROUNDED, Damaged, Reader, Symbols
from nlcodes._errors import DecodeError, InputError
from nlcodes._results import Converted, DecodedTexts

_BATCH_SYMBOLS = 2**17
_SMALL_INPUT = 2**14  # In the symbols of its words.


class Converter:
    """Converts the batches of one input: by proved code while it is small, and then by NumPy."""

    def __init__(self, codec: Codec, reader: Reader) -> None:
        self.codec, self.reader = codec, reader
        # The methods of `shortest` have no proved encoder to prefer.
        self._left = _SMALL_INPUT if isinstance(codec._encoder, Encoder) else 0

    def encode(self, texts: Sequence[str]) -> Converted:
        if not self._is_small(texts):
            from nlcodes._codec import matrix

            return matrix.encode_texts(self.codec, self.reader, texts)
        found = Converted([""] * len(texts), {}, {})
        for i, message in self.reader.read_each(enumerate(texts), found.causes):
            word = self.codec.encode(cast(list[int], message))
            found.outputs[i] = self.reader.alphabet.write(word)
        return found

    def decode(self, most: int | None, texts: Sequence[str]) -> Converted:
        """Repair at most `most` errors in each. With None, not even an erasure is filled."""
        codec, reader = self.codec, self.reader
        if self._is_small(texts):
            found, damaged = self._decode_each(most or 0, texts)
        else:
            from nlcodes._codec import matrix

            found, damaged = matrix.decode_texts(codec, reader, most or 0, texts)
        for i, word, codeword in damaged:
            if most is None:
                found.causes[i] = "it is damaged, and was not repaired"
            elif codeword is None:
                found.causes[i] = str(no_codeword(codec.d, word.count(None), most))
            elif reader.refuses_repair(texts[i]):
                found.causes[i] = ROUNDED
            else:
                found.outputs[i] = reader.alphabet.write(codeword[: codec.k])
                found.repairs[i] = _repairs(reader, word, codeword) + reader.caveat(texts[i])
        return found

    def _is_small(self, texts: Sequence[str]) -> bool:
        self._left -= len(texts) * self.codec.n
        return self._left >= 0

    def _decode_each(self, most: int, texts: Sequence[str]) -> tuple[Converted, list[Damaged]]:
        found, damaged = Converted([""] * len(texts), {}, {}), list[Damaged]()
        for i, word in self.reader.read_each(enumerate(texts), found.causes):
            codeword = None
            with suppress(DecodeError):
                codeword = list(self.codec.decode(word, max_errors=most).codeword)
            if codeword is not None and codeword == word:
                found.outputs[i] = self.reader.alphabet.write(codeword[: self.codec.k])
            else:
                damaged.append((i, word, codeword))
        return found, damaged


def _repairs(reader: Reader, word: Symbols, codeword: list[int]) -> str:
    alphabet = reader.alphabet.symbols
    return "repaired " + ", ".join(
        f"position {i} ({'?' if typed is None else alphabet[typed]} -> {alphabet[meant]})"
        for i, (typed, meant) in enumerate(zip(word, codeword, strict=True))
        if typed != meant
    )


def encode_many(codec: Codec, reader: Reader, given: object) -> list[str | None]:
    words: list[str | None] = []
    converter = Converter(codec, reader)
    for texts, not_texts in _batches(given, codec.n):
        outputs, causes, _ = converter.encode(texts)
        refused = {i: cause for i, cause in causes.items() if not reader.is_missing(texts[i])}
        refused |= not_texts
        if refused:
            raise InputError(f"texts[{len(words) + min(refused)}]: {refused[min(refused)]}")
        words += [word or None for word in outputs]
    return words


def decode_many(codec: Codec, reader: Reader, given: object, most: int) -> DecodedTexts:
    import numpy as np

    converter = Converter(codec, reader)
    messages: list[str | None] = []
    remarks: dict[int, str] = {}
    for texts, not_texts in _batches(given, codec.n):
        outputs, causes, repairs = converter.decode(most, texts)
        causes |= not_texts
        remarks |= {len(messages) + i: remark for i, remark in (causes | repairs).items()}
        messages += [message or None for message in outputs]
    ok = np.fromiter(map(bool, messages), bool, len(messages))
    repaired, column = np.zeros_like(ok), [""] * len(ok)
    for i in np.flatnonzero(~ok).tolist():
        column[i] = "the value is missing"
    for i, remark in remarks.items():
        repaired[i], column[i] = ok[i], remark
    return DecodedTexts(messages, ok, repaired, column)


def _batches(given: object, n: int) -> Iterator[tuple[list[str], dict[int, str]]]:
    """Lists of texts, with empty text for each other item, and a cause unless it is missing."""
    # Each of these can be iterated, but gives characters, keys, headers or no order.
    is_other = isinstance(given, str | bytes | bytearray | range | Mapping | Set)
    if is_other or getattr(given, "ndim", 1) != 1 or not isinstance(given, Iterable):
        raise InputError(f"texts must be an iterable of strings, not {show(given)}")
    # An array or a column gives its items several times as fast all at once.
    items = iter(given.tolist() if hasattr(given, "tolist") else given)
    while batch := list(islice(items, max(1, _BATCH_SYMBOLS // n))):
        others = {}
        if set(map(type, batch)) != {str}:
            others = {i: item for i, item in enumerate(batch) if not isinstance(item, str)}
        for i in others:
            batch[i] = ""
        yield batch, {i: _not_text(item) for i, item in others.items() if not _is_missing(item)}


def _is_missing(item: object) -> bool:
    if isinstance(item, Real) and not isinstance(item, Rational):  # Any kind of float.
        return math.isnan(item)
    # By name, to catch the values of pandas without importing it.
    return item is None or type(item).__name__ in ("NAType", "NaTType")


def _not_text(item: object) -> str:
    return f"{show(item)} is not a string; with pandas, read the column with dtype=str"
