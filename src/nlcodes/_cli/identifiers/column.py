"""One column of a table, changed in place. Everything else goes out as it came."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from nlcodes._arguments import printable, show
from nlcodes._cli.console import warn, write_data
from nlcodes._cli.identifiers.job import Job
from nlcodes._cli.identifiers.source import as_bytes
from nlcodes._codec.notation import MISSING
from nlcodes._errors import InputError
from nlcodes._results import Converted
from nlcodes._tables import (
    MOST_TITLE_ROWS,
    Rows,
    as_separator,
    find_column,
    listed,
    quoted,
    read_table,
    unquoted,
)

# What a spreadsheet would run. It may trim spaces first, and take full-width signs for plain ones.
_FORMULA = re.compile(r"[\t\r\n]|\s*[-=+@－＝＋＠]")
# The start of 240,891, of 2,40,891 or of 2,40891E+05, where commas also separate the cells.
_NUMBER = re.compile(r"((\d{1,3}|\d\d?(,\d\d)+),\d{3}(\.\d*)?|\d,\d+[eE][+-]\d+)(,|$)")
# With fewer letters than these, as in DNA or hex, a run of symbols is hardly a header.
_LETTERS_FOR_NAMES = 10


class Place(NamedTuple):
    column: int
    header_line: int  # 0 where there is none.
    header: list[str]


@dataclass(frozen=True)
class TableOptions:
    column: str
    separator: str | None
    has_header: bool | None
    with_status: bool


def table_options(
    column: str | None, separator: str | None, has_header: bool | None, with_status: bool
) -> TableOptions | None:
    if column is None:
        if separator is not None or has_header is not None or with_status:
            raise InputError("--separator, --header and --status are for a table: give --column")
        return None
    if not column.strip():
        raise InputError("--column must be a header or an index from 0, not empty")
    mark = None if separator is None else as_separator(separator)
    return TableOptions(column, mark, has_header, with_status)


def convert_column(job: Job, options: TableOptions) -> bool:
    """Write the table with its column converted, and say whether all went well."""
    source, name = job.source, options.column if as_index(options.column) is None else None
    with source.blamed():
        runs = read_table(source.pieces(), options.separator, name)
        first = next(runs, Rows("", [], [], []))
        if not first.cells:
            return True
        place = find_place(job, first, options.column, options.has_header)
    # Excel takes a file without the mark for one in its local code page.
    mark, all_well = "\ufeff" * source.has_byte_order_mark, True
    for rows in chain([first], source.named(runs)):
        received = _received(rows, place)
        converted = _convert(job, rows, place, received)
        _put(job, rows, place.column, received, converted)
        if options.with_status:
            _add_status(rows, place, received, converted)
        write_data(as_bytes(mark + rows.text()))
        remarks = sorted((converted.repairs | converted.causes).items())
        warn(*(f"line {rows.lines[i]}: {remark}" for i, remark in remarks))
        mark, all_well = "", all_well and not converted.causes
    return all_well


def _received(rows: Rows, place: Place) -> list[str]:
    """The column's cells, with empty text for the header and the rows above it."""
    values, above = rows.column(place.column), bisect_right(rows.lines, place.header_line)
    values[:above] = [""] * above
    if rows.cells[-1] == ["\x1a"]:  # DOS ends a file with Ctrl-Z.
        values[-1] = ""
    return values


def _convert(job: Job, rows: Rows, place: Place, received: list[str]) -> Converted:
    texts = received
    if _may_be_formula(job):
        length = len(job.prefix) + job.reader.length
        texts = [t[1:] if len(t) == length + 1 and t == _as_text(t[1:]) else t for t in texts]
    converted = job.convert(texts)
    for i, cause in _misplaced(job, rows, place, received).items():
        converted.outputs[i], converted.causes[i] = "", cause
    # The cell is emptied, so the report must hold all of its text.
    for i, cause in converted.causes.items():
        if (whole := printable(repr(received[i]))) not in cause:
            converted.causes[i] = f"{whole}: {cause}"
    return converted


def _misplaced(job: Job, rows: Rows, place: Place, received: list[str]) -> dict[int, str]:
    """The rows whose cell may be only a part of an identifier, or whose quotes may hide one."""
    causes, index = {}, place.column
    for line, doubt in rows.doubts.items():
        i = rows.lines.index(line)
        lines = rows.separator.join(rows.cells[i]).splitlines()
        parts = [text.split(rows.separator or "\n") for text in lines]
        cells = [cells[index].strip('"') for cells in parts if index < len(cells)]
        if sum(map(bool, job.convert(cells).outputs)) > bool(job.convert([received[i]]).outputs[0]):
            causes[i] = doubt
    # Padding would make an identifier of the 240 in an unquoted 240,891,090.
    for i, row in enumerate(rows.cells if job.reader.pad else []):
        number = job.without_prefix(received[i]) or ""
        is_short = 0 < len(number.strip()) < job.reader.length and len(row) > index + 1
        if is_short and _may_be_split(number, row, rows.separator, place):
            causes[i] = "it may be a part of a number that the separator has split; quote it"
    return causes


def _may_be_split(number: str, row: list[str], separator: str, place: Place) -> bool:
    index, width = place.column, len(place.header)
    if not width:
        return row[index][:1] != '"' and bool(
            _NUMBER.match(separator.join([number, *row[index + 1 :]]))
        )
    if len(row) <= width:
        return False
    # Some writers end each row with a separator. A split also pushes an empty last cell out.
    cell, following = number.strip(), unquoted(row[index + 1])
    is_group = (
        row[index][:1] != '"' and len(cell) <= 3 and cell.isdecimal() and following[:1].isdecimal()
    )
    return is_group or any(row[width:])


def _put(job: Job, rows: Rows, index: int, received: list[str], converted: Converted) -> None:
    outputs = converted.outputs
    if _may_be_formula(job):
        outputs = list(map(_as_text, outputs))
    plain = job.characters.isalnum()
    for row, text, output in zip(rows.cells, received, outputs, strict=True):
        if output:
            is_bare = plain and row[index] == text
            row[index] = output if is_bare else quoted(output, rows.separator, like=row[index])
    for i in converted.causes:
        if received[i]:
            # Readers skip a blank line, so a lone empty cell has quotes.
            rows.cells[i][index] = '""' if len(rows.cells[i]) == 1 else ""


def _add_status(rows: Rows, place: Place, received: list[str], converted: Converted) -> None:
    """Insert the two status cells right after the column, so that they line up in ragged rows."""
    is_alone, after = not rows.separator, place.column + 1
    rows.separator = rows.separator or ","
    for i, (line, row) in enumerate(zip(rows.lines, rows.cells, strict=True)):
        if line == place.header_line and len(row) >= after:
            name = unquoted(row[place.column]).strip()
            added = f"{name}_status", f"{name}_received"
        elif line < place.header_line or len(row) < after or row in ([""], ["\x1a"]):
            continue
        elif i in converted.causes:
            added = "failed", received[i]
        elif converted.outputs[i]:
            added = "repaired" if i in converted.repairs else "ok", received[i]
        else:
            added = "", ""
        if is_alone and "," in row[0]:
            row[0] = quoted(unquoted(row[0]), ",")
        row[after:after] = [quoted(_as_text(text), rows.separator) for text in added]


def _may_be_formula(job: Job) -> bool:
    if job.prefix:
        return bool(_FORMULA.match(job.prefix))
    return bool(_FORMULA.search(job.reader.alphabet.symbols))


def _as_text(value: str) -> str:
    return f"'{value}" if _FORMULA.match(value) else value


def as_index(column: str) -> int | None:
    return int(column) if column.isascii() and column.isdecimal() and len(column) < 10 else None


def find_place(job: Job, rows: Rows, column: str, has_header: bool | None) -> Place:
    """Find the column and the header's line in the first run of rows."""
    top, index = dict(islice(rows.values(), MOST_TITLE_ROWS)), as_index(column)
    widest = max(top.values(), key=len, default=[])
    if index is not None and index < len(widest):
        line = 0 if has_header is False else _header_line(job, top, index, has_header)
    elif index is not None and not any(column in values for values in top.values()):
        raise InputError(f"no column {index} (counted from 0): the widest row is {listed(widest)}")
    elif has_header is False:
        raise InputError(f"with --no-header, --column must be an index, not {show(column)}")
    else:
        line, index = find_column(top.items(), column)
    # Sorting a sheet can move its header down. A title may also hold a date, so it is no error.
    for at, values in top.items():
        if at < line and index < len(values) and job.convert([values[index]]).outputs[0]:
            warn(f"line {at}: {show(values[index])} stands above the header, and is left as it is")
    return Place(index, line, top.get(line, []))


def _header_line(job: Job, top: dict[int, list[str]], index: int, is_there: bool | None) -> int:
    has_columns, found = any(sum(map(bool, values)) > 1 for values in top.values()), 0
    for line, values in top.items():
        cell = values[index] if index < len(values) else ""
        may_be_title = has_columns and sum(map(bool, values)) == 1
        if is_there and not may_be_title:
            return line
        if cell and not is_there:
            if not _is_a_name(job, line, cell):
                break
            found = line
        if not may_be_title:
            break
    return found


def _is_a_name(job: Job, line: int, cell: str) -> bool:
    """Whether a first cell is a header or a title, and no identifier, however damaged."""
    rest = job.without_prefix(cell)
    # A header may be the prefix's own word, as "sample" is above SAMPLE-001.
    whole, cell = cell, rest or cell
    alphabet = job.reader.alphabet
    symbols = alphabet.read(cell)
    if 2 * sum(map(str.isalpha, cell)) <= len(symbols) or cell in MISSING:
        return False
    if rest is None and _ends_like_an_identifier(job, whole):
        raise _ambiguous(line, whole)
    if 2 * symbols.count(None) >= len(symbols):
        return True

    spells_names = sum(map(str.isalpha, alphabet.symbols)) >= _LETTERS_FOR_NAMES
    converted = job.convert([whole])
    if not spells_names and (converted.outputs[0] or set(cell) <= set(alphabet.symbols)):
        return False
    is_checked = job.reader.name == "text" and not converted.repairs
    # With a digit it is hardly a name, unless its letter case is not the alphabet's: "plate1".
    has_own_case = all(c in alphabet.symbols for c in cell if c.isalpha())
    if converted.outputs[0] and (is_checked or (has_own_case and any(map(str.isdecimal, cell)))):
        return False
    if abs(len(symbols) - job.reader.length) <= 1:
        raise _ambiguous(line, whole)
    warn(f"line {line}: {show(whole)} is taken for the header")
    return True


def _ends_like_an_identifier(job: Job, cell: str) -> bool:
    """Whether the cell may be an identifier with a mistyped prefix."""
    symbols, length = job.reader.alphabet.read(cell), job.reader.length
    return len(symbols) > length and None not in symbols[-length:]


def _ambiguous(line: int, cell: str) -> InputError:
    return InputError(
        f"line {line}: it is ambiguous whether {show(cell)} is the header; "
        "give --header or --no-header"
    )
