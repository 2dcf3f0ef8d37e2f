"""Large inputs, as one matrix of symbols. For speed, plain texts go round `Reader`.

NumPy only proposes. Proved code checks the sums of each word that is issued or passed as valid, and
accepts each repair.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import cast

import numpy as np

from nlcodes._codec import notation
from nlcodes._codec.alphabet import Alphabet
from nlcodes._codec.codec import Codec
from nlcodes._codec.reading import Damaged, Reader
from nlcodes._core.words import list_erasures
from nlcodes._fast.exact import Array
from nlcodes._results import Converted

ERASED = -1
_GROUPING, _OTHER = -2, -3


def encode_texts(codec: Codec, reader: Reader, texts: Sequence[str]) -> Converted:
    places, messages, causes = _read_matrix(reader, texts)
    words = np.hstack([messages, codec.encode_batch(messages)[:, codec.k :]])
    _require_codewords(codec, words)
    return Converted(_write_matrix(reader.alphabet, words, places, len(texts)), causes, {})


def decode_texts(
    codec: Codec, reader: Reader, most: int, texts: Sequence[str]
) -> tuple[Converted, list[Damaged]]:
    """The messages of the valid words, and the other words with their repairs."""
    places, words, causes = _read_matrix(reader, texts)
    words.flags.writeable = False  # A repair shows only as a difference from these.
    erased = words == ERASED
    found = codec.decode_batch(words, erased=erased if erased.any() else None, max_errors=most)
    is_valid, damaged = found.ok.copy(), list[Damaged]()
    is_valid[np.flatnonzero(found.codewords != words) // codec.n] = False
    _require_codewords(codec, words[is_valid])
    others = (array[~is_valid].tolist() for array in (places, words, found.codewords, found.ok))
    for i, row, codeword, ok in zip(*others, strict=True):
        word = [None if x == ERASED else x for x in row] if ERASED in row else row
        if ok and not codec._encoder.confirms(*list_erasures(word), most, codeword):
            raise AssertionError("a bug in nlcodes: the batch decoder proposed a wrong repair")
        damaged.append((i, word, codeword if ok else None))
    outputs = _write_matrix(
        reader.alphabet, words[is_valid, : codec.k], places[is_valid], len(texts)
    )
    return Converted(outputs, causes, {}), damaged


def _require_codewords(codec: Codec, words: Array) -> None:
    if (definition := codec._encoder.definition) is not None:
        definition.require(words.tolist())


def _read_matrix(reader: Reader, texts: Sequence[str]) -> tuple[Array, Array, dict[int, str]]:
    """The indexes of the texts that `reader` can read, their rows, and the others' causes."""
    is_plain, symbols = _read_plain(reader, texts)
    places = np.flatnonzero(is_plain)
    unusual, causes = np.flatnonzero(~is_plain).tolist(), dict[int, str]()
    read = reader.read_each(((i, texts[i]) for i in unusual), causes)
    others = {i: [ERASED if x is None else x for x in word] for i, word in read}
    if others:
        places = np.concatenate([places, list(others)])
        symbols = np.concatenate([symbols, np.array(list(others.values()), symbols.dtype)])
    return places, symbols, causes


def _write_matrix(alphabet: Alphabet, symbols: Array, places: Array, count: int) -> list[str]:
    """`count` texts: each row at its place, and empty text elsewhere."""
    texts = _code_points(alphabet.symbols).take(symbols).view(f"<U{symbols.shape[1]}")[:, 0]
    if not np.array_equal(places, np.arange(count)):
        rows, texts = texts, np.full(count, "", object)
        texts[places] = rows
    return cast(list[str], texts.tolist())


def _read_plain(reader: Reader, texts: Sequence[str]) -> tuple[Array, Array]:
    """Which texts are the right number of symbols and perhaps grouping, and their symbols."""
    length = reader.length
    if reader.pad:
        texts = [text.zfill(length) if text.isdecimal() else text for text in texts]
    # One more character, so that even an empty last text has a first one.
    points = _code_points("".join(texts) + "\0")
    values = _lookup(reader.alphabet).take(points, mode="clip")
    sizes = np.fromiter(map(len, texts), np.intp, len(texts))
    ends = np.cumsum(sizes)

    unusual = np.flatnonzero(values[:-1] < 0)
    owners = np.searchsorted(ends, unusual, "right")
    is_plain = sizes - np.bincount(owners, minlength=len(texts)) == length
    is_plain &= sizes <= reader.longest
    is_plain[owners[values[unusual] == _OTHER]] = False
    if len(unusual):
        is_plain &= values[ends - sizes] >= 0  # Grouping at the start may be a minus sign.
    if any(len(reader.alphabet.read(marker)) == length for marker in _markers(reader.alphabet)):
        is_plain &= [text.strip() not in notation.MISSING for text in texts]

    values = values[:-1]
    if len(unusual) or not is_plain.all():
        values = values[np.repeat(is_plain, sizes) & (values >= 0)]
    return is_plain, values.reshape(-1, length)


def _code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


@lru_cache(8)
def _lookup(alphabet: Alphabet) -> Array:
    """What each code point is. The last entry stands for all beyond it."""
    values = {ord(c): value for c, value in alphabet.values.items() if len(c) == 1}
    table = np.full(max(*values, 255) + 2, _OTHER, np.min_scalar_type(-len(alphabet.symbols)))
    # Beyond ASCII, grouping makes `Alphabet.read` compose the text, which can change a symbol.
    if alphabet.symbols.isascii():
        table[_code_points(" -\xa0")] = _GROUPING
    table[list(values)] = list(values.values())
    return table


@lru_cache(8)
def _markers(alphabet: Alphabet) -> list[str]:
    """The marks of a missing value that this alphabet can spell."""
    return [marker for marker in notation.MISSING if None not in alphabet.read(marker)]
