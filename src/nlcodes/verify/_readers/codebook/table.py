"""A codebook as lines or columns: which column holds the words, and where they start.

The top of the file settles both. Each row below it must then fit, or it is an error.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes._tables import MOST_TITLE_ROWS, SEPARATORS, Rows, find_column, listed
from nlcodes.verify._readers.codebook.word_list import (
    USUAL_ALPHABETS,
    NumberedRows,
    WordList,
    refuse_row_names,
    values_of,
)

# A run of bases, also in a dual index or before a suffix. "Anna" and "NTC" are sample names.
_BASES = re.compile(r"(?i:[ACGTUN]{6})|(?<![A-Za-z])([ACGTUN]{4,}|[acgtun]{4,})(?![A-Za-z])")
_LONG_RUN = re.compile("[ACGTUN]{6,}|[0-9]{6,}", re.IGNORECASE)
_THREE_BASES = re.compile("[ACGTUN]{3}", re.IGNORECASE)
_WORD_HEADER = re.compile(
    r"((dna|index|barcode|i[57]|code)[ _-]?)?(bar ?code|code|word|sequence|seq|oligo|tag|umi)s?"
    r"[ _]?\d?",
    re.IGNORECASE,
)
_INDEX_HEADER = re.compile(r"(index|i[57])[ _]?\d?", re.IGNORECASE)
_OTHER_HEADER = re.compile(r"(id|name|sample|value|label)s?", re.IGNORECASE)


def read_column(
    top: NumberedRows, rest: Iterable[Rows], column: str | int | None, listing: WordList
) -> None:
    header = None
    if isinstance(column, str):
        line, index = find_column(top, column)
        header = next(row for row, (number, _) in enumerate(top) if number == line)
    else:
        index = _guess_column(top) if column is None else column
    values = [_cell(cells, index) for _, cells in top]
    start = _first_word(top, values, listing) if header is None else header + 1
    for row, (number, cells) in enumerate(top[:start]):
        hiding = values[row] if _is_header_name(values[row]) else " ".join(cells).strip()
        listing.skip(number, "" if row == header else hiding)

    has_columns = any(len(cells) > 1 for _, cells in top)
    listing.source = f" from column {index} (counted from 0)" * has_columns
    is_named = header is not None or (start > 0 and _is_header_name(values[start - 1]))
    is_in_a_row = start > 0 and bool(values[start - 1]) and len(top[start - 1][1]) > 1
    if is_named or is_in_a_row:
        listing.source += f" under the header {show(values[start - 1])}"
    if is_named and not isinstance(column, int):
        below = [row for row in top[start:] if not row[1][0].startswith("# ")]
        if _next_could_be_the_words(below, index, listing):
            refuse_row_names(top[start - 1], below, ", or set separator or the column's index")
    # A row of headers shows the separator, unless this header has the other mark in it too.
    listing.joining_marks = "".join(
        mark
        for mark in f'{SEPARATORS} "'
        if not is_in_a_row or (mark in values[start - 1] and not is_named)
    )

    has_hash = any("#" in value and " " not in value for value in values[start:])
    _add_rows(top[start:], index, has_hash, listing)
    for rows in rest if column is not None else _without_rivals(rest, index, has_columns):
        words = list(map(str.strip, rows.column(index)))
        # Between spaces, the empty cells must go before a column can be counted.
        if rows.separator != " " and all(words) and "#" not in "".join(chain(*rows.cells)):
            listing.add(words, rows.lines)
        else:
            _add_rows(values_of(rows), index, has_hash, listing)
    if not listing.lines:
        raise InputError(f"there are no words below line {top[max(0, start - 1)][0]}")


def _next_could_be_the_words(rows: NumberedRows, index: int, listing: WordList) -> bool:
    own, beside = ([_cell(cells, i) for _, cells in rows] for i in (index, index + 1))
    fits = all(beside) and (listing.any_length or len(set(map(len, beside))) == 1)
    return fits and (_are_mostly_bases(beside) or not _are_mostly_bases(own))


def refuse_joined_cells(listing: WordList, separator: str) -> None:
    """Refuse words that hold a separator, since they may have taken in a name."""
    for mark in listing.joining_marks:
        count = sum(piece.count(mark) for piece in listing.pieces)
        if count and (listing.any_length or 2 * count >= len(listing.lines)):
            line, word = listing.first_with(re.escape(mark))
            raise InputError(
                f"line {line}: it is ambiguous whether {show(mark)} is part of the word "
                f"{show(word)}; set separator, to {show(separator)} if it is"
            )


def sets_words_apart(rows: list[list[str]], column: object) -> bool:
    """Whether long runs of bases or digits are whole cells, and fill the column.

    No other separator may stand to their left, or "AB12;0,123456" would give its decimals.
    """

    def fits(row: list[str]) -> bool:
        runs = [i for i, cell in enumerate(row) if _LONG_RUN.search(cell)]
        index = column if isinstance(column, int) else min(runs, default=0)
        is_first = not set("".join(row[:index])) & set(SEPARATORS)
        return index in runs and is_first and all(_LONG_RUN.fullmatch(row[i]) for i in runs)

    rows = [row for row in rows if row and not row[0].startswith("#")]
    return bool(rows) and all(map(fits, rows[len(rows) // 2 :]))  # Below any title.


def _add_rows(rows: NumberedRows, index: int, hash_is_a_symbol: bool, listing: WordList) -> None:
    words, lines = [], []
    for number, cells in rows:
        value = _cell(cells, index)
        is_comment = cells[0].startswith("#") and " " in cells[0] and (index == 0 or not value)
        if is_comment and not hash_is_a_symbol:
            listing.skip(number, " ".join(cells).strip())
        elif value:
            words.append(value)
            lines.append(number)
        else:
            raise InputError(f"line {number} has nothing in column {index} (counted from 0)")
    listing.add(words, lines)


def _without_rivals(runs: Iterable[Rows], index: int, has_columns: bool) -> Iterator[Rows]:
    """Pass the rows on, but refuse a second column of words, even far down the file."""
    for rows in runs:
        if max(map(len, rows.cells)) > 1:
            for number, cells in values_of(rows):
                others = " ".join(cells[:index] + cells[index + 1 :])
                if _BASES.search(others) if has_columns else others.strip():
                    raise _ambiguous(number, cells, cells)
        yield rows


def _ambiguous(number: int, cells: list[str], row: list[str]) -> InputError:
    """`cells` may be a header. The advice goes by a `row` from below it."""
    symbols = sum(len(cell) <= 1 or (cell.isdigit() and len(cell) <= 3) for cell in row)
    advice = ""
    if symbols >= max(3, len(row) - 2):
        advice = "; for one symbol a column, set columns to the first and the last of them"
    elif len({len(cell.strip("[]'\" ")) for cell in row if cell}) == 1:
        advice = "; if they are all words of one list, put each on a line of its own"
    return InputError(
        f"line {number}: it is ambiguous which column of {listed(cells)} holds the words; "
        f"set column to its header, or to its index from 0{advice}"
    )


def _cell(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def _is_header_name(value: str) -> bool:
    return any(names.fullmatch(value) for names in (_WORD_HEADER, _INDEX_HEADER, _OTHER_HEADER))


def _guess_column(rows: NumberedRows) -> int:
    """The only column that could hold the words. Every row counts, or a short rival would hide."""
    columns: dict[int, list[str]] = {}
    for row, (_, cells) in enumerate(rows):
        filled = [(i, cell) for i, cell in enumerate(cells) if cell]
        if len(filled) > 1 or 2 * row >= len(rows) - 1:  # One cell near the top may be a title.
            for i, cell in filled:
                columns.setdefault(i, []).append(cell)
    if len(columns) == 1:
        return min(columns)
    # The header is the first row that is as wide as the data.
    width = max(sum(map(bool, cells)) for _, cells in rows[len(rows) // 2 :])
    number, header = next(row for row in rows if sum(map(bool, row[1])) >= width)

    def headed(names: re.Pattern[str]) -> set[int]:
        return {i for i in columns if names.fullmatch(_cell(header, i))}

    mostly_dna = {i for i, cells in columns.items() if _are_mostly_bases(cells[-200:])}
    dna = mostly_dna | {i for i, cells in columns.items() if _BASES.search("\n".join(cells))}
    # Beside a column of bases, "index" is only a row number.
    rivals = dna | headed(_WORD_HEADER) | (set() if dna else headed(_INDEX_HEADER))
    if len(rivals) == 1 and rivals <= mostly_dna | headed(_WORD_HEADER):
        return min(rivals)
    raise _ambiguous(number, header, rows[-1][1])


def _are_mostly_bases(cells: list[str]) -> bool:
    return 2 * sum(bool(_BASES.search(c) or _THREE_BASES.fullmatch(c)) for c in cells) >= len(cells)


def _first_word(rows: NumberedRows, values: list[str], listing: WordList) -> int:
    """The index of the first row that is not a title or a header."""
    top, body = values[:MOST_TITLE_ROWS], values[len(values) // 2 :]
    length = Counter(map(len, body)).most_common(1)[0][0]
    alphabet = set("".join(value for value in body if len(value) == length).upper())
    if listing.any_length:
        # The length says nothing, so only the digits or the bases can tell a title from a word.
        alphabet = listing.usual_alphabet(set("".join(body).upper()))
    for row, ((number, cells), value) in enumerate(zip(rows, top, strict=False)):
        above_header = any(map(_is_header_name, top[row + 1 :]))
        is_one_cell = sum(map(bool, cells)) == 1
        if _is_header_name(value):
            is_title = True
        elif len(value) == length:
            _refuse_a_possible_header(number, value, "".join(values[row + 1 :]))
            is_title = False
        elif value:
            foreign = sum(c not in alphabet for c in value.upper()) if alphabet else 0
            is_title = " " in value or 2 * foreign >= len(value)
        else:
            # A title is one cell, or stands above a header. A row that lost its word is neither.
            alone = is_one_cell and (" " in max(cells, key=len) or len(cells) == 1)
            is_title = above_header or alone
        if not is_title:
            return row
        # Below the header stand only words, however odd they look.
        if not above_header and (_is_header_name(value) or (value and not is_one_cell)):
            return row + 1
    return len(top)


def _refuse_a_possible_header(number: int, value: str, below: str) -> None:
    """A header that happens to be as long as the words, above nothing but digits or bases."""
    for usual in USUAL_ALPHABETS:
        is_foreign = 2 * sum(c in usual for c in value.upper()) < len(value)
        if is_foreign and below and set(below.upper()) <= usual:
            raise InputError(
                f"line {number}: it is ambiguous whether {show(value)} is a word; if it is the "
                "header, set column to it, and if not, put a header above it"
            )
