"""Test vectors: words that a validator written elsewhere must accept, or must refuse."""

import unicodedata
from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import NamedTuple

import numpy as np

from nlcodes._codec.encoders import Spelled, encoder_for
from nlcodes._codec.layout import Layout, digits_needed
from nlcodes._codec.shortest.layouts import PolynomialLayout
from nlcodes._codec.text import TextCodec
from nlcodes._fields import field

_MOST_OF_A_SORT = 40
_SYMBOLS_OF_A_SORT = 2**16
_WORK_FOR_DECOYS = 2**22  # In symbols times d.
_OTHER_FORMS = (
    *(str.maketrans("01", letters) for letters in ("OI", "ol")),
    {point: point + 0xFEE0 for point in range(ord("!"), ord("~") + 1)},  # Full-width.
    str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩"),
)


class Vectors(NamedTuple):
    valid: list[str]
    invalid: list[str]
    typed: list[dict[str, str | None]]


def vectors(ids: TextCodec) -> Vectors:
    """Seeded words in their printed form. The codec itself says which are valid."""
    codec, chance = ids.codec, Random(0)
    count = max(3, min(_MOST_OF_A_SORT, _SYMBOLS_OF_A_SORT // codec.n))
    messages = [[0] * codec.k, [codec.q - 1] * codec.k]
    messages += [chance.choices(range(codec.q), k=codec.k) for _ in range(count - 2)]
    words = [list(codec.encode(message)) for message in messages]

    others = [words[-1][:-1], [*words[0], 0]]
    for i, word in enumerate(words):
        at = -1 - i % codec.n  # From the end, so that every check symbol has its turn.
        others.append(typo := list(word))
        typo[at] = (word[at] + chance.randrange(1, codec.q)) % codec.q
    if isinstance(codec._layout, Layout):
        others += islice(_decoys(ids, codec._layout, words), count)
    elif isinstance(own := codec._layout, PolynomialLayout) and own.field > own.q:
        # With the polynomial added, a word is still a multiple of it, but has another spare symbol.
        step = [0] * codec.k + list(own.coefficients)
        moved = (list(map(field(own.field).add, word, step)) for word in words)
        others += [word for word in moved if max(word) < codec.q]

    texts = dict.fromkeys(map(ids._alphabet.write, words + others))
    is_valid = {text: text in ids for text in texts}
    valid, invalid = ([t for t in texts if is_valid[t] is wanted] for wanted in (True, False))
    typed = dict.fromkeys(form for text in valid[:8] + invalid[:4] for form in _as_typed(text))
    return Vectors(valid, invalid, [{"text": text, "word": ids._undamaged(text)} for text in typed])


def _as_typed(word: str) -> list[str]:
    """Forms of the word that people type. Which of them are read as it depends on the alphabet."""
    return [
        *(word.swapcase(), unicodedata.normalize("NFD", word)),
        *(f"{word[:1]}{mark}{word[1:]}" for mark in "- \xa0\u2013\u200b"),
        *(word.translate(table) for table in _OTHER_FORMS),
    ]


def _decoys(ids: TextCodec, layout: Layout, words: list[list[int]]) -> Iterator[list[int]]:
    """Words that meet every check sum, though the codec gives their messages other checks."""
    encoder, q, k, d = encoder_for(layout), layout.q, layout.k, layout.d
    if isinstance(encoder, Spelled):
        size = digits_needed(layout.prime, q)
        for word in words:
            last = sum(x * q**i for i, x in enumerate(word[: -size - 1 : -1])) + layout.prime
            if last < q**size:
                yield word[:-size] + [last // q**i % q for i in reversed(range(size))]
    elif layout.method != "direct":
        # Guess all but the last d − 1 symbols, and solve for those.
        rows = max(1, min(2**15, _WORK_FOR_DECOYS // (layout.n * d)))
        guesses = np.random.default_rng(0).integers(q, size=(rows, layout.n))
        erased = np.broadcast_to(np.arange(layout.n) > layout.n - d, guesses.shape)
        found = encoder.code.decode_batch(guesses, erased=erased)
        for word in found.codewords[found.ok].tolist():
            if list(ids.codec.encode(word[:k])) != word:
                yield word
