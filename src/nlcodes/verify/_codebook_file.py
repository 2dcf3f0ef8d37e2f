"""Finding the words in a file as a laboratory keeps it.

A word that is dropped, or a wrong column, could turn a false claim into "proved". So a row is
skipped only if it cannot be a word, each choice is noted, and a doubt is an error.
"""

import csv
import re
import unicodedata
from collections import Counter
from typing import NamedTuple

from nlcodes._arguments import show
from nlcodes._errors import InputError

Rows = list[tuple[int, list[str]]]  # (line, cells)

_NUCLEOTIDES = re.compile("[ACGTUN]{3,}", re.IGNORECASE)
_WORD_HEADER = re.compile(
    r"((dna|index|barcode|i[57]|code)[ _-]?)?(bar ?code|code|word|sequence|seq|oligo|tag|umi)s?",
    re.IGNORECASE,
)
_OTHER_HEADER = re.compile(r"(index|i[57]|id|name|sample|value|label)s?", re.IGNORECASE)
_MOST_TITLE_ROWS = 30


class Listing(NamedTuple):
    words: list[str]
    lines: list[int]
    notes: list[str]


def parse(text: str, column: str | int | None) -> Listing:
    # A byte-order mark also turns up where files were joined, and Ctrl-Z where DOS ended one.
    text = unicodedata.normalize("NFC", text).replace("\ufeff", "").removesuffix("\x1a")
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise InputError("the file has no words")
    if lines[0][1].lstrip().startswith(">") or _is_titled_fasta(lines):
        if column is not None:
            raise InputError("column is set, but a FASTA file has no columns")
        return _fasta(lines)
    return _table(_rows(text, [line for _, line in lines]), column)


def check_lengths(listing: Listing) -> None:
    lengths = Counter(map(len, listing.words))
    if len(lengths) > 1:
        usual = lengths.most_common(1)[0][0]
        like = next(n for w, n in zip(listing.words, listing.lines, strict=True) if len(w) == usual)
        for word, line in zip(listing.words, listing.lines, strict=True):
            if len(word) != usual:
                raise InputError(
                    f"line {line}: {show(word)} has length {len(word)}, but the word on line "
                    f"{like} has length {usual}"
                )


def _is_titled_fasta(lines: list[tuple[int, str]]) -> bool:
    """Records start soon, and what stands above them is prose or comment."""
    for _, line in lines[:_MOST_TITLE_ROWS]:
        if line.lstrip().startswith(">"):
            return True
        if not (line.startswith((";", "#")) or " " in line.strip()):
            break
    return False


def _fasta(lines: list[tuple[int, str]]) -> Listing:
    records: list[tuple[int, list[tuple[int, str]]]] = []
    notes = []
    for number, line in lines:
        if line.lstrip().startswith(">"):
            records.append((number, []))
        elif not records:
            notes.append(f"line {number} was skipped as a title")
        elif not line.startswith(";"):
            records[-1][1].append((number, "".join(line.split())))
    for number, parts in records:
        if not parts:
            raise InputError(f"line {number}: this FASTA record has no sequence")
    words = ["".join(part for _, part in parts) for _, parts in records]
    return Listing(words, [parts[0][0] for _, parts in records], notes)


def _rows(text: str, lines: list[str]) -> Rows:
    sample = lines[-200:]

    def share(separator: str) -> int:
        return sum(separator in line.strip(" ") for line in sample)

    separator = max("\t;,|", key=share)
    if 2 * share(separator) <= len(sample):
        # Names beside words with only spaces between them; one space may also be in a title.
        separator = " " if 2 * sum(len(line.split()) > 1 for line in sample) > len(sample) else "\t"
    rows = []
    for number, line in enumerate(text.split("\n"), 1):
        cells = line.split() if separator == " " else line.split(separator)
        if '"' in line:
            # Line by line, so that a stray quote cannot swallow the words below it.
            try:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error as error:
                raise InputError(f"line {number}: {error}") from None
        cells = [cell.strip() for cell in cells]
        if any(cells):
            rows.append((number, cells))
    if not rows:
        raise InputError("the file has no words")
    return rows


def _cell(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def _table(rows: Rows, column: str | int | None) -> Listing:
    notes, header = [], None
    if isinstance(column, str):
        header, index = _named_column(rows, column)
    elif column is None:
        index = _guess_column(rows)
        if any(len(cells) > 1 for _, cells in rows[-2:]):
            notes.append(f"the words were read from column {index} (counted from 0)")
    else:
        index = column
    values = [_cell(cells, index) for _, cells in rows]
    start = _first_word(rows, values, header)
    notes += [f"line {number} was skipped as a title or header" for number, _ in rows[:start]]

    words, lines, alphabet = [], [], None
    for (number, cells), value in zip(rows[start:], values[start:], strict=True):
        if cells[0].startswith("#") and " " in cells[0] and (index == 0 or not value):
            alphabet = alphabet or {c for v in values[start:] if " " not in v for c in v}
            if "#" not in alphabet:
                notes.append(f"line {number} was skipped as a comment")
                continue
        if not value:
            raise InputError(f"line {number} has nothing in column {index} (counted from 0)")
        words.append(value)
        lines.append(number)
    if not words:
        raise InputError(f"there are no words below line {rows[start - 1][0]}")
    return Listing(words, lines, notes)


def _named_column(rows: Rows, name: str) -> tuple[int, int]:
    for row, (number, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
        matches = [i for i, cell in enumerate(cells) if cell.casefold() == name.strip().casefold()]
        if len(matches) > 1:
            raise InputError(f"line {number}: column {show(name)} is there twice; give its index")
        if matches:
            return row, matches[0]
    raise InputError(f"no column {show(name)}: line {rows[0][0]} has {show(rows[0][1])}")


def _guess_column(rows: Rows) -> int:
    body = [cells for _, cells in rows[len(rows) // 2 :][-200:]]
    used = [i for i in range(max(map(len, body))) if any(_cell(cells, i) for cells in body)]
    if len(used) == 1:
        return used[0]
    dna = [i for i in used if any(_NUCLEOTIDES.fullmatch(_cell(cells, i)) for cells in body)]
    # The header is the first row that is as wide as the data.
    number, header = next(
        (row for row in rows if sum(map(bool, row[1])) >= len(used)), rows[len(rows) // 2]
    )
    named = [i for i in used if _WORD_HEADER.fullmatch(_cell(header, i))]
    if len(dna) == 1 and (not named or dna[0] in named):
        matching = sum(bool(_NUCLEOTIDES.fullmatch(_cell(cells, dna[0]))) for cells in body)
        if 2 * matching >= len(body):
            return dna[0]
    if len(named) == 1 and not dna:
        return named[0]
    raise InputError(
        f"line {number}: it is ambiguous which column of {show(header)} holds the words; "
        "set column to its header, or to its index from 0"
    )


def _first_word(rows: Rows, values: list[str], header: int | None) -> int:
    """The index of the first row that is not a title or a header."""
    body = values[len(values) // 2 :]
    length = Counter(map(len, body)).most_common(1)[0][0]
    alphabet = set("".join(value for value in body if len(value) == length).upper())
    start = _below_the_titles(rows, values, length, alphabet) if header is None else header + 1
    for row in range(start):
        if row != header and _holds_a_word(values[row], length, alphabet):
            raise InputError(
                f"line {rows[row][0]}: it is ambiguous whether {show(values[row])} is a word, or a "
                "title or header; remove the line, or set column to it if it is the header"
            )
    return start


def _below_the_titles(rows: Rows, values: list[str], length: int, alphabet: set[str]) -> int:
    top = values[:_MOST_TITLE_ROWS]
    for row, ((_, cells), value) in enumerate(zip(rows, top, strict=False)):
        above_header = any(map(_is_header_name, top[row + 1 :]))
        is_one_cell = sum(map(bool, cells)) == 1
        if _is_header_name(value):
            is_title = True
        elif value:
            foreign = sum(c not in alphabet for c in value.upper())
            is_title = len(value) != length and (" " in value or 2 * foreign >= len(value))
        else:
            # A title is one cell, or stands above a header. A row that lost its word is neither.
            is_title = above_header or (
                is_one_cell and (" " in max(cells, key=len) or len(cells) == 1)
            )
        if not is_title:
            return row
        # Below the header stand only words, however odd they look.
        if not above_header and (_is_header_name(value) or (value and not is_one_cell)):
            return row + 1
    return len(top)


def _is_header_name(value: str) -> bool:
    return bool(_WORD_HEADER.fullmatch(value) or _OTHER_HEADER.fullmatch(value))


def _holds_a_word(value: str, length: int, alphabet: set[str]) -> bool:
    """As it stands, in groups, or beside a remark."""
    masked = "".join(c if c in alphabet else " " for c in value.upper())
    joined = re.sub(r"[\s-]", "", value.upper())
    return length in map(len, masked.split()) or (len(joined) == length and set(joined) <= alphabet)
