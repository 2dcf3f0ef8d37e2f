"""Read and write delimited text (CSV, TSV and their relatives) as a stream of rows.

Cells are kept as they were written, so that they can be written back. Python's `csv` forgets how a
cell was quoted, and lets a quote that is never closed take in the rest of the file. The quoting
here is the same (RFC 4180), and spaces may stand around the quotes.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from unicodedata import normalize

from nlcodes._arguments import first_few, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_ROW_CHARACTERS

_LINE_END = re.compile(r"(\r\r\n|\r\n|\n|\r)")
_OPENED = r'"[^"]*(?:""[^"]*)*'
_STILL_OPEN = re.compile(f" *{_OPENED}")
_QUOTED = re.compile(f' *{_OPENED}" *')
MOST_TITLE_ROWS = 30
# What the decoders leave in place of bytes that are not text in the encoding.
UNREADABLE = re.compile("[\udc00-\udcff]")
SEPARATORS = ",;\t|"

_SAMPLE = 2**16
_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "none": ""}
_QUOTATION = re.compile('"[^"]*"')
_SENTENCE = re.compile(r'^# (?:[^,;\t|"\r\n]|[,;] )*+(?=[\r\n])', re.MULTILINE)
_EXCEL_HINT = re.compile(r'"?sep=([,;\t|])"?[\r\n]', re.IGNORECASE)

_Values = list[list[str]]


@dataclass
class Rows:
    """A run of rows. A blank line is a row of one empty cell."""

    separator: str  # Empty where there is only one column.
    lines: Sequence[int]  # Where each row starts, from 1.
    cells: list[list[str]]  # As written, with their quotes.
    ends: list[str]  # Each row's own line end. The last of a file may be empty.
    # By line, each row that could as well be several rows with stray quotes. Never ignore these.
    doubts: dict[int, str] = field(default_factory=dict)

    def column(self, index: int) -> list[str]:
        """The values of a column. A row that is too short has an empty one."""
        cells = [row[index] if index < len(row) else "" for row in self.cells]
        return list(map(unquoted, cells)) if '"' in "".join(cells) else cells

    def values(self) -> Iterator[tuple[int, list[str]]]:
        """The line and the trimmed values of each row that is not blank."""
        for line, row in zip(self.lines, self.cells, strict=True):
            values = [unquoted(cell).strip() for cell in row]
            if any(values):
                yield line, values

    def text(self) -> str:
        """Exactly what was read, but for the cells that were changed since."""
        rows = map(self.separator.join, self.cells)
        return "".join(chain.from_iterable(zip(rows, self.ends, strict=True)))


def unquoted(cell: str) -> str:
    """The value of a cell as written."""
    if '"' in cell and _QUOTED.fullmatch(cell):
        return cell.strip(" ")[1:-1].replace('""', '"')
    return cell


def quoted(value: str, separator: str, like: str = "") -> str:
    """A value as a cell: in quotes if it needs them, or if the cell `like` has them."""
    is_plain = not ('"' in value or "\n" in value or "\r" in value)
    if is_plain and not (separator and separator in value) and unquoted(like) == like:
        return value
    return '"' + value.replace('"', '""') + '"'


def read_rows(texts: Iterable[str], separator: str) -> Iterator[Rows]:
    """The rows of a text that arrives in pieces, cut anywhere. An error follows the good rows."""
    rest, line, width = "", 1, 0
    for piece in chain(texts, [None]):
        text = rest + (piece or "")
        end = len(text) if piece is None else _end_of_whole_lines(text)
        split = _split_quoted if '"' in text else _split_plain
        rows, used, line, fault = split(text[:end], separator, line)
        if rows.cells:
            if line - rows.lines[0] > len(rows.cells):
                rows.doubts = _doubts(rows, width)
            width = len(rows.cells[-1])
            yield rows
        rest = text[used:]
        if fault and not _STILL_OPEN.fullmatch(fault):
            raise InputError(
                f"line {line}: a quote opens a cell, and the next one does not end it; "
                'remove a stray quote, or write it as "" in a quoted cell'
            )
        if fault and (piece is None or len(rest) > MAX_ROW_CHARACTERS):
            raise InputError(f"line {line}: a quote opens a cell, and is never closed")
        if len(rest) > MAX_ROW_CHARACTERS:
            raise LimitError(f"line {line} is past the limit of {MAX_ROW_CHARACTERS:,} characters")


def certain(runs: Iterable[Rows]) -> Iterator[Rows]:
    """Pass the rows on, but raise at the first doubt. For a reader that may lose no row."""
    for rows in runs:
        for line, doubt in rows.doubts.items():
            raise InputError(f"line {line}: {doubt}")
        yield rows


def _doubts(rows: Rows, width_above: int) -> dict[int, str]:
    """The rows of several lines, of which two are each as wide as a row."""
    doubts, widths = {}, [width_above, *map(len, rows.cells), 0]
    for i, (line, row) in enumerate(zip(rows.lines, rows.cells, strict=True)):
        parts = _LINE_END.split(rows.separator.join(row))[::2]
        full = min([len(row), *(width for width in widths[i : i + 3] if width > 1)])
        if sum(part.count(rows.separator or "\n") + 1 >= full for part in parts) > 1:
            doubts[line] = (
                f"quotes make one row of lines {line} to {line + len(parts) - 1}, which also "
                "read as rows of their own; remove the stray quotes, or the line break"
            )
    return doubts


def _end_of_whole_lines(text: str) -> int:
    # Carriage returns at the end may be the start of a longer line end.
    sure = max(len(text.rstrip("\r")), len(text) - 2)
    return max(text.rfind("\n", 0, sure), text.rfind("\r", 0, sure)) + 1


# The whole rows, how many characters they take, the next line, and the text from a bad cell on.
_Split = tuple[Rows, int, int, str]


def _split_plain(text: str, separator: str, line: int) -> _Split:
    if "\r" in text:
        parts = _LINE_END.split(text)
        lines, ends = parts[::2], [*parts[1::2], ""]
    else:
        lines = text.split("\n")
        ends = ["\n"] * (len(lines) - 1) + [""]
    if not lines[-1]:
        del lines[-1], ends[-1]
    cells = [row.split(separator or "\n") for row in lines]
    after = line + len(lines)
    return Rows(separator, range(line, after), cells, ends), len(text), after, ""


def _cell_pattern(separator: str) -> re.Pattern[str]:
    """Groups: a cell and what ends it, or else all that is left."""
    mark, pad = re.escape(separator), "" if separator == " " else " *"
    plain = rf'(?!{pad}")[^{mark}\r\n]*'
    in_quotes = f'{pad}{_OPENED}"{pad}'
    starts_with_a_quotation = rf'{pad}"[^"{mark}\r\n]*"(?!")[^{mark}\r\n]*'
    end = rf"{mark or '(?!)'}|\r\r\n|\r\n|\n|\r|\Z"
    return re.compile(rf"({plain}|{in_quotes}|{starts_with_a_quotation})({end})|(.+)", re.DOTALL)


def _split_quoted(text: str, separator: str, line: int) -> _Split:
    lines: list[int] = []
    rows, row, used = Rows(separator, lines, [], []), [], 0
    for cell, end, fault in _cell_pattern(separator).findall(text):
        if fault:
            return rows, used, line, fault
        row.append(cell)
        if (end and end == separator) or used == len(text):
            continue
        written = separator.join(row)
        lines.append(line)
        rows.cells.append(row)
        rows.ends.append(end)
        if "\n" in written or "\r" in written:
            line += len(_LINE_END.findall(written))
        row, used, line = [], used + len(written) + len(end), line + 1
    return rows, used, line, ""


def find_column(rows: Iterable[tuple[int, list[str]]], name: str) -> tuple[int, int]:
    """The header's line and the column's index, from `Rows.values`. Letter case is ignored."""
    top = list(islice(rows, MOST_TITLE_ROWS))
    for line, values in top:
        matches = _columns_named(values, name)
        if len(matches) > 1:
            raise InputError(f"line {line}: column {show(name)} is there twice; give its index")
        if matches:
            return line, matches[0]
    if not top:
        raise InputError(f"no column {show(name)}: the file is empty")
    line, values = max(top, key=lambda row: sum(map(bool, row[1])))
    cause = "; the file is in another encoding" * any(map(UNREADABLE.search, values))
    raise InputError(f"no column {show(name)}: line {line} has {listed(values)}{cause}")


def _columns_named(values: list[str], name: str) -> list[int]:
    wanted = _folded(name.strip())
    return [i for i, value in enumerate(values) if _folded(value) == wanted]


def _folded(name: str) -> str:
    """A header in one case and one Unicode form, even if Excel saved it in Windows-1252."""
    return normalize("NFC", as_cp1252(name)).casefold()


def listed(values: list[str]) -> str:
    return first_few(values, 40, show)


def as_cp1252(text: str) -> str:
    return UNREADABLE.sub(lambda m: bytes([ord(m[0]) & 255]).decode("cp1252", "replace"), text)


def as_separator(value: object) -> str:
    """What a user gave as `separator`. It is empty for "none": each row is one cell."""
    if isinstance(value, str):
        if value.lower() in _NAMES:
            return _NAMES[value.lower()]
        if len(value) == 1 and not value.isalnum() and value not in '"\r\n':
            return value
    raise InputError(
        f"separator must be one punctuation mark, 'tab', 'space' or 'none', not {show(value)}"
    )


def read_table(
    texts: Iterable[str], separator: str | None = None, header: str | None = None
) -> Iterator[Rows]:
    """`read_rows`, with a guess at the separator. The first run holds the top of the table."""
    pieces, head = iter(texts), ""
    for piece in pieces:
        head += piece
        if len(head) > _SAMPLE:
            break
    if separator is None:
        separator = guess_separator(head, header)
    return read_rows(chain([head], pieces), separator)


def guess_separator(
    text: str, header: str | None = None, settles: Callable[[_Values], bool] | None = None
) -> str:
    """Find the separator from a table's start, and a header if known. Empty for one column.

    Between separators that would each do, it is the only one whose rows pass `settles`.
    """
    if hint := _EXCEL_HINT.match(text):
        return hint[1]
    sample = text[:_SAMPLE]
    if len(text) > _SAMPLE:
        sample = sample[: max(sample.rfind("\n"), sample.rfind("\r")) + 1] or sample
    sample = _SENTENCE.sub("", sample)
    readings = {mark: _values(sample, mark) for mark in SEPARATORS if mark in sample}
    rivals = [mark for mark, rows in readings.items() if _splits_most(rows)]
    if header is not None:
        widths = {mark: _header_width(rows, header) for mark, rows in readings.items()}
        if any(widths.values()):
            rivals = [mark for mark, width in widths.items() if width > 1]
    if len(rivals) > 1:
        rivals = _even_ones({mark: readings[mark] for mark in rivals})
    if len(rivals) > 1 and settles:
        rivals = [mark for mark in rivals if settles(readings[mark])] or rivals
    if len(rivals) > 1:
        raise InputError(
            f"it is ambiguous whether {' or '.join(map(show, rivals))} separates the cells; "
            "set separator to one of them"
        )
    return "".join(rivals)


def _values(sample: str, separator: str) -> _Values:
    """The rows that are no comments. A fault is reported later, if this separator is chosen."""
    values: _Values = []
    line = 0
    try:
        for rows in read_rows([sample], separator):
            values += [row for _, row in rows.values()]
            line = rows.lines[-1]
    except InputError:
        # Lines near the top must still count, or a few rows above a fault would decide.
        rest = (_QUOTATION.sub("x", text) for text in sample.splitlines()[line:MOST_TITLE_ROWS])
        values += [text.split(separator) for text in rest if text.strip()]
    return [row for row in values if not (row[0].startswith("# ") and " " in row[-1])]


def _splits_most(rows: _Values) -> bool:
    """Whether most rows have several cells. Titles, up to half of the rows, do not count."""
    titles = next((i for i, row in enumerate(rows) if len(row) > 1), len(rows))
    body = rows[titles:] if 2 * titles <= len(rows) else rows
    return 2 * sum(len(row) > 1 for row in body) > len(body)


def _even_ones(readings: dict[str, _Values]) -> list[str]:
    """The separators that give rows of one width. A header settles "id;volume" above "A7;1,5"."""

    def is_even(rows: _Values) -> bool:
        return len(set(map(len, rows))) == 1

    even = [
        mark
        for mark, rows in readings.items()
        if is_even(rows[min(len(rows) // 2, MOST_TITLE_ROWS) :])
    ] or list(readings)
    starts = {m: next(i for i, row in enumerate(readings[m]) if len(row) > 1) for m in even}
    first = [mark for mark in even if starts[mark] == min(starts.values())]
    return first if len(first) == 1 and is_even(readings[first[0]][starts[first[0]] :]) else even


def _header_width(rows: _Values, header: str) -> int:
    return next((len(row) for row in rows[:MOST_TITLE_ROWS] if _columns_named(row, header)), 0)
