"""Read words that come in cells: a span of columns in a file, or a list or an array in Python."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, cast

from nlcodes import _arguments as check
from nlcodes._arguments import integer, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_ALPHABET, MAX_ITEMS
from nlcodes._tables import Rows, find_column
from nlcodes.verify._readers.codebook.not_words import check_name_columns
from nlcodes.verify._readers.codebook.word_list import (
    NumberedRows,
    WordList,
    check_printable,
    is_rounded,
    refuse_row_names,
    rounded,
    values_of,
)

_NUMBER = re.compile(r"([+-]?)(?=[.,]?[0-9])([0-9]*)(?:[.,]([0-9]*))?")
_NO_VALUE = re.compile(r"nan|n/?a|null|none|-?inf|<na>|#[a-z/0]{3,}[!?]?", re.IGNORECASE)
_PROSE = re.compile(r"[^\W\d]{3}")
_SYNTAX = re.compile(r"""[\[\](){}"=;]|^'|,$""")
_SPREAD = re.compile(r"(\W\w\b){3}")  # A row that was written with another separator.
_LARGEST_SYMBOL = 2**64


@dataclass(frozen=True)
class Columns:
    """Both ends count. Each is a header, an index from 0, or None for the table's own end."""

    first: str | int | None
    last: str | int | None


def as_columns(value: object) -> Columns:
    ends: Sequence[object] = value if isinstance(value, list | tuple) else ()
    if isinstance(value, str):
        texts = [end.strip() for end in value.split(":")]
        ends = [int(end) if re.fullmatch("[0-9]{1,20}", end) else end or None for end in texts]
    if len(ends) != 2:
        raise InputError(
            f"columns must be 'FIRST:LAST' or a pair, of headers or indexes, not {show(value)}"
        )
    first, last = (
        end if end is None or isinstance(end, str) else integer("columns", end, 0, limit=MAX_ITEMS)
        for end in ends
    )
    return Columns(first, last)


def read_cells(top: NumberedRows, rest: Iterable[Rows], columns: Columns, into: WordList) -> None:
    named = {
        end: find_column(top, end) for end in (columns.first, columns.last) if type(end) is str
    }
    if len({line for line, _ in named.values()}) > 1:
        raise InputError("the two headers of columns are not on one line")
    # A title is a comment, or a single cell of text above a wider table.
    start = next((row for row, (_, cells) in enumerate(top) if not _is_title(cells)), 0)
    number, cells = top[start]
    first, last = (
        named[end][1] if isinstance(end, str) else default if end is None else end
        for end, default in [(columns.first, 0), (columns.last, _width(cells) - 1)]
    )
    if first > last:
        raise InputError(f"columns must run from left to right, not from {first} to {last}")
    span = slice(first, last + 1)
    into.source = f" from columns {first} to {last} (counted from 0)"
    if named and (header := next(iter(named.values()))[0]) != number:
        raise InputError(f"line {number} is a row above the header on line {header}; remove it")
    if named:
        below = (row for row in top[start + 1 :] if not _is_comment(row[1]))
        refuse_row_names(top[start], [(line, row[: _width(row)]) for line, row in below])
    if named or _is_header(cells[span], [row[span] for _, row in top[start + 1 :]]):
        into.source += f" under the headers {show(cells[span][0])} to {show(cells[span][-1])}"
        start += 1
    for line, _ in top[:start]:
        into.skip(line, "")
    _add(top[start:], span, columns.last is None, into)
    for rows in rest:
        _add(values_of(rows), span, columns.last is None, into)
    if not into.lines:
        raise InputError(f"there are no words below line {number}")
    if rows_read := [(line, row[span]) for line, row in top[start:] if not _is_comment(row)]:
        check_name_columns(into, rows_read, first)


def are_spread_bits(top: NumberedRows) -> bool:
    """Whether each row is several cells, and each cell a 0 or a 1."""
    rows = [cells[: _width(cells)] for _, cells in top if not _is_comment(cells)]
    return bool(rows) and all(len(row) > 1 and set(row) <= {"0", "1"} for row in rows)


def _width(cells: list[str]) -> int:
    return max(i for i, cell in enumerate(cells) if cell) + 1


def _is_title(cells: list[str]) -> bool:
    is_prose = _PROSE.search(cells[0]) and not _SPREAD.search(cells[0])
    return _is_comment(cells) or (_width(cells) == 1 and bool(is_prose))


def _is_comment(cells: list[str]) -> bool:
    is_split_at_spaces = cells[0] == "#" and any(map(_PROSE.search, cells))
    return is_split_at_spaces or (cells[0].startswith("# ") and _width(cells) == 1)


def _is_header(cells: list[str], below: list[list[str]]) -> bool:
    """Whether the cells are names that no word has. As a word, it would be far from all."""
    symbols = {cell.upper() for row in below for cell in row}
    is_new = [len(c) > 1 and c.upper() not in symbols for c in cells]
    return bool(below and cells) and all(is_new) and not any(map(_NUMBER.fullmatch, cells))


def _add(rows: NumberedRows, span: slice, to_the_end: bool, into: WordList) -> None:
    words, lines = [], []
    for number, cells in rows:
        if _is_comment(cells):
            into.skip(number, "")
            continue
        if span.start and cells[0].lower().rstrip(":") in ("total", "sum"):
            raise InputError(f"line {number}: it is ambiguous whether {show(cells[0])} is a word")
        symbols = cells[span]
        if len(symbols) < span.stop - span.start or not all(symbols):
            empty = span.start + [*symbols, ""].index("")
            raise InputError(f"line {number} has nothing in column {empty} (counted from 0)")
        if to_the_end and any(cells[span.stop :]):
            raise InputError(f"line {number} has more cells than the first row")
        words.append(spelled(symbols, number, into))
        lines.append(number)
    into.add(words, lines)


def spelled(symbols: list[str], line: int, into: WordList) -> str:
    """A word with one stand-in character for each symbol. `into.legend` says which is which."""
    legend = into.legend
    for symbol in dict.fromkeys(symbols):
        if symbol not in legend:
            _check_symbol(symbol, line)
            if len(legend) >= MAX_ALPHABET:
                raise LimitError(f"there are more symbols than the limit of {MAX_ALPHABET:,}")
            legend[symbol] = stand_in(len(legend))
    return "".join(map(legend.__getitem__, symbols))


def _check_symbol(cell: str, line: int) -> None:
    check_printable(cell, line)
    if is_rounded(cell):
        raise rounded(line, cell)
    if " " in cell or _NO_VALUE.fullmatch(cell):
        raise InputError(f"line {line}: {show(cell)} is a remark or a missing value, not a symbol")
    if len(cell) > 1 and _SYNTAX.search(cell):
        raise InputError(
            f"line {line}: {show(cell)} is no symbol, but a piece of a list or of source code; "
            "leave only the symbols in the file"
        )


def stand_in(number: int) -> str:
    """Neither a line end nor a surrogate, and for a small alphabet one byte."""
    return chr(number + 32 if number < 0xD000 else number + 0x10000)


def plain_symbol(symbol: str) -> str:
    """One way to write a number: 1, 01, +1 and 1.0 are the same symbol."""
    if not (number := _NUMBER.fullmatch(symbol)):
        return symbol
    digits = f"{number[2].lstrip('0') or 0}.{(number[3] or '').rstrip('0')}".removesuffix(".")
    return digits if digits == "0" else number[1].strip("+") + digits


def read_values(words: object, into: WordList) -> None:
    """Read a codebook that is given in Python: strings, rows of integers, or numbers as bits."""
    if getattr(words, "ndim", None) == 2 and hasattr(words, "tolist"):
        matrix = cast(Any, words)
        into.expect(matrix.size)
        words = list(matrix.astype("u1") if matrix.dtype == bool else matrix)
    what = "strings or of rows of integers (for a file, use Codebook.load)"
    items = check.row("words", words, None, what)
    if into.is_hex:
        texts = [_as_hex(f"words[{i}]", item) for i, item in enumerate(items)]
    elif not items or isinstance(items[0], str):
        texts = [check.instance(f"words[{i}]", w, str, "a string") for i, w in enumerate(items)]
        if into.any_length:
            into.expect(sum(map(len, texts)))
            texts = [unicodedata.normalize("NFC", text) for text in texts]
    else:
        into.expect(sum(len(item) for item in items if isinstance(item, list | tuple | range)))
        texts = [spelled(_symbols(f"words[{i}]", w), i + 1, into) for i, w in enumerate(items)]
        for i, text in enumerate(texts):
            if len(text) != len(texts[0]) and not into.any_length:
                raise InputError(f"words[{i}] must have length {len(texts[0])}, not {len(text)}")
    into.add(texts, range(1, len(texts) + 1))


def _as_hex(name: str, item: object) -> str:
    if isinstance(item, str):
        return item
    return hex(check.integer(f"{name}, unless it is a string of hex digits,", item, 0))


def _symbols(name: str, item: object) -> list[str]:
    if isinstance(item, bytes | bytearray) or not hasattr(item, "__len__"):
        raise InputError(f"{name} must be a string or a row of integers, not {check.show(item)}")
    symbols = check.integers(name, item, None)
    for extreme in min(symbols, default=0), max(symbols, default=0):
        check.integer(f"a symbol of {name}", extreme, -_LARGEST_SYMBOL, _LARGEST_SYMBOL)
    return list(map(str, symbols))
