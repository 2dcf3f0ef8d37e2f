"""The valid words that are one slip from a text: a wrong, swapped, dropped or doubled symbol.

A slip leaves the start of a word as it was, and moves the rest by at most one place. So with the
checks of every start and every end at hand, each way to undo a slip is tried in one step.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise, takewhile
from random import Random
from typing import TypeVar, cast

from nlcodes._codec.alphabet import Alphabet
from nlcodes._codec.codec import Codec
from nlcodes._codec.definitions import MOST_CELLS
from nlcodes._codec.reading import Reader, Symbols
from nlcodes._errors import DecodeError, InputError, LimitError

T = TypeVar("T")
Edit = tuple[int, int, list[int]]  # Put these symbols in place of typed[start:stop].

_SAMPLE, _LEAST_SAMPLE, _SAMPLE_WORK = 400, 20, 2**18


def slipped(word: list[T], i: int) -> dict[str, list[T]]:
    """The word after each slip at position i, other than a wrong symbol."""
    start, end = word[:i], word[i + 1 :]
    return {
        "swap": [*start, *end[:1], word[i], *end[1:]],
        "drop": start + end,
        "double": [*start, word[i], word[i], *end],
    }


def suggestions(codec: Codec, reader: Reader, text: str, *, is_typed: bool) -> Iterator[str]:
    """Yield each valid word that the text may stand for, once, and the likeliest first.

    If it `is_typed`, the point of 240891090.0 may be the slip. In a file, a spreadsheet wrote it.
    """
    symbols = reader.alphabet.read(reader.within_limit(text))
    readings = [symbols] if symbols.count(None) <= (1 if is_typed else 0) else []
    if None in symbols or reader.pad:
        others = (replace(reader, length=codec.n + more, pad=False) for more in (1, -1))
        for each in (*others, reader):
            with suppress(InputError):
                readings.insert(0, each.read(text))
    seen = set()
    for typed in readings:
        for word in near_words(codec, reader.alphabet, typed):
            if word not in seen:
                seen.add(word)
                yield word


def near_words(codec: Codec, alphabet: Alphabet, typed: Symbols) -> Iterator[str]:
    """Yield the repair, and then the encoded words from which one slip gives these symbols."""
    if len(typed) == codec.n:
        with suppress(DecodeError):
            yield alphabet.write(repair := codec.decode(typed).codeword)
            if list(repair) == typed:
                return
    if None in typed or abs(len(typed) - codec.n) > 1:
        return
    symbols, is_valid = cast(list[int], typed), dict[str, bool]()
    text = alphabet.write(symbols)
    edits = filter(_meets_checks(codec, symbols), _edits(codec, symbols))
    for start, stop, middle in sorted(edits, key=lambda edit: -_ways(symbols, edit)):
        word = text[:start] + alphabet.write(middle) + text[stop:]
        # Codewords with one ending have messages with equal sums, so one answers for them all.
        if (ending := word[codec.k :]) not in is_valid:
            message = (symbols[:start] + middle + symbols[stop:])[: codec.k]
            is_valid[ending] = alphabet.write(codec.encode(message)) == word
        if is_valid[ending]:
            yield word


@lru_cache(maxsize=8)
def single_shares(codec: Codec, alphabet: Alphabet) -> tuple[int, dict[str, float]]:
    """A seeded sample's size, and how often each slip leaves the word meant as the only candidate.

    The sample is smaller for a large codec, and empty where it would be too slow.
    """
    size = min(_SAMPLE, _SAMPLE_WORK // (codec.n * max(codec.q, codec.n - codec.k)))
    chance, outcomes = Random(0), {slip: list[bool]() for slip in slipped([0], 0)}
    for _ in range(size if size >= _LEAST_SAMPLE else 0):
        word = list(codec.encode(chance.choices(range(codec.q), k=codec.k)))
        for slip, typed in slipped(word, chance.randrange(codec.n)).items():
            if typed != word:
                found = near_words(codec, alphabet, [*typed])
                outcomes[slip].append(all(map(alphabet.write(word).__eq__, found)))
    return size, {slip: sum(found) / len(found) for slip, found in outcomes.items() if found}


def _edits(codec: Codec, typed: list[int]) -> Iterator[Edit]:
    """Each way to undo a slip. All the places in a run give one word, so one stands for them."""
    size = len(typed)
    if size < codec.n:
        for i in range(size + 1):
            yield from ((i, i, [x]) for x in range(codec.q) if i == 0 or x != typed[i - 1])
        return
    for i, (a, b) in enumerate(pairwise(typed)):
        if size == codec.n and a != b:
            yield i, i + 2, [b, a]
        elif size > codec.n and a == b and (i == 0 or typed[i - 1] != a):
            yield i, i + 2, [a]
    if size == codec.n and codec.d == 2:  # From 3 on, the repair finds a wrong symbol.
        yield from ((i, i + 1, [x]) for i in range(size) for x in range(codec.q))


def _ways(typed: list[int], edit: Edit) -> int:
    """How many slips give the typed word: any symbol of a run can be dropped or doubled."""
    start, stop, middle = edit
    if len(middle) == stop - start:
        return 1
    run = takewhile(lambda i: typed[i] == middle[0], range(stop, len(typed)))
    return 1 + len(list(run))


def _meets_checks(codec: Codec, typed: list[int]) -> Callable[[Edit], bool]:
    """A test of whether an edit gives a codeword, in time that does not grow with the length."""
    if (checks := codec._encoder.definition) is None:
        raise LimitError(f"the codec's checks are past the limit of {MOST_CELLS:,} cells")
    starts, ends = [0], [0]  # The terms of the first i symbols, and of the last i.
    for i in range(min(len(typed), codec.n)):
        starts.append(checks.join([starts[-1], checks.term(i, typed[i])]))
        ends.append(checks.join([checks.term(codec.n - 1 - i, typed[-1 - i]), ends[-1]]))

    def meets(edit: Edit) -> bool:
        start, stop, middle = edit
        terms = map(checks.term, (start, start + 1), middle)
        return checks.cancels(checks.join([starts[start], *terms, ends[len(typed) - stop]]))

    return meets
