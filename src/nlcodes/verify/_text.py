"""Results in words."""

import textwrap
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from nlcodes._arguments import first_few, printable
from nlcodes.verify._result import Distance, Entry, Result, View, Witness, symbols_of

# What fits in 80 columns beside pytest's margin.
_WIDTH = 72
_CONTEXT = 4
_MOST_SHOWN = 40
_LEFT_OUT = ("...", "...", "   ")

Column = tuple[str, str, str]  # A symbol of each word and the mark below, all of one width.


def explain(
    result: Result | Distance, width: int = _WIDTH, as_printed: Callable[[str], str] = printable
) -> list[str]:
    """The witness, the reason and the notes."""
    lines = []
    if result.witness is not None:
        view = result._view or View(symbols_of(result.witness[0]), symbols_of(result.witness[1]))
        lines = _aligned(result.witness, view, width, as_printed)
    elif result.positions is not None:
        summary = f"{_summary(list(result.positions))} (one is all zeros; too long to list)"
        lines += wrapped(summary, width)
    for text in filter(None, (result.reason, *result.notes)):
        lines += wrapped(text, width)
    return lines


def assert_proved(claim: str, result: Result) -> None:
    __tracebackhide__ = True
    if not result:
        raise AssertionError("\n".join([f"{claim} is {result.verdict}", *explain(result)]))
    warn_of_doubts(result, stacklevel=4)


def warn_of_doubts(result: Result, stacklevel: int = 3) -> None:
    """Warn if a note doubts what was meant, since a passing test shows no notes."""
    if any(note.startswith("WARNING") for note in result.notes):
        warnings.warn("; ".join(map(printable, result.notes)), stacklevel=stacklevel)


@lru_cache(maxsize=256)  # A sweep repeats its notes.
def wrapped(text: str, width: int, indent: str = "") -> Sequence[str]:
    """Wrap text. Flags, names and numbers stay whole, so that they can be copied."""
    return textwrap.wrap(
        printable(text),
        max(width, 20),
        initial_indent=indent,
        subsequent_indent=" " * max(2, len(indent)),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _aligned(
    witness: Witness, view: View, width: int, as_printed: Callable[[str], str]
) -> list[str]:
    """Both words, one above the other, with the differences marked. No row is wider than `width`.

    A row that the terminal wrapped would leave its marks under the wrong symbols.
    """
    first, second, summary = view
    if not (first and second):  # A witness of one word.
        symbols = [as_printed(str(symbol)) for symbol in first or second]
        word = (" " if any(len(symbol) > 1 for symbol in symbols) else "").join(symbols)
        return [*textwrap.wrap(word, width), *wrapped(summary or "", width)]
    positions = [i for i, (x, y) in enumerate(zip(first, second, strict=True)) if x != y]
    labels = [f"  (line {word.line})" if isinstance(word, Entry) else "" for word in witness]
    room = max(8, width - max(map(len, labels)))
    texts = {symbol: as_printed(str(symbol)) for symbol in {*first, *second}}
    size = max(map(_columns_of, texts.values()), default=1)
    gap = " " if any(len(text) > 1 for text in texts.values()) else ""
    cell = {symbol: " " * (size - _columns_of(text)) + text for symbol, text in texts.items()}

    shown = list(range(len(first)))
    if len(first) * (size + len(gap)) > room:
        centres = positions[:_MOST_SHOWN] or [0]
        near = {i for p in centres for i in range(p - _CONTEXT, p + _CONTEXT + 1)}
        shown = sorted(i for i in near if 0 <= i < len(first))
    columns: list[Column] = []
    for before, i in zip([-1, *shown], [*shown, len(first)], strict=True):
        if i > before + 1:
            columns.append(_LEFT_OUT)
        if i < len(first):
            mark = "^" if first[i] != second[i] else " "
            columns.append((cell[first[i]], cell[second[i]], mark * size))

    lines = []
    for block in _blocks(columns, len(gap), room):
        top, bottom, marks = (gap.join(cells) for cells in zip(*block, strict=True))
        lines += [top + labels[0], bottom + labels[1], marks.rstrip()]
    if not positions:
        return [*lines[:2], *wrapped(summary or "the same word stands twice", width)]
    return [*lines, *wrapped(summary or _summary(positions), width)]


def _blocks(columns: list[Column], gap: int, room: int) -> Iterator[list[Column]]:
    block: list[Column] = []
    used = -gap
    for column in columns:
        if block and used + gap + len(column[2]) > room:
            yield block
            block, used = [], -gap
        block.append(column)
        used += gap + len(column[2])
    if block:
        yield block


def _columns_of(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in ("W", "F") else 1 for c in text)


def _summary(positions: list[int]) -> str:
    listed = first_few(positions, _MOST_SHOWN)
    where = f"position{'s' * (len(positions) > 1)} {listed}"
    return f"two codewords at distance {len(positions)}: {where}"
