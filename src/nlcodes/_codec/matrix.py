"""Many texts as one matrix of symbols, and back. For speed, plain texts go round `Reader`."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, cast

import numpy as np

from nlcodes._codec import notation
from nlcodes._codec.alphabet import Alphabet
from nlcodes._codec.reading import Reader
from nlcodes._errors import InputError
from nlcodes._fast.exact import Array

ERASED = -1
_GROUPING, _OTHER = -2, -3


class TextMatrix(NamedTuple):
    """Row i of `symbols` is text `places[i]`. A text with no row and no cause was blank."""

    places: Array
    symbols: Array
    causes: dict[int, str]


def read_matrix(reader: Reader, texts: Sequence[str]) -> TextMatrix:
    """What `reader.read` gives for each text. It is asked only about the unusual ones."""
    is_plain, symbols = _read_plain(reader, texts)
    places = np.flatnonzero(is_plain)
    others, causes = {}, {}
    for i in np.flatnonzero(~is_plain).tolist():
        try:
            if not reader.alphabet.is_blank(texts[i]):
                others[i] = [ERASED if x is None else x for x in reader.read(texts[i])]
        except InputError as error:
            causes[i] = str(error)
    if others:
        places = np.concatenate([places, list(others)])
        symbols = np.concatenate([symbols, np.array(list(others.values()), symbols.dtype)])
    return TextMatrix(places, symbols, causes)


def write_matrix(alphabet: Alphabet, symbols: Array, places: Array, count: int) -> list[str]:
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
