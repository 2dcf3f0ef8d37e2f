"""What stands above or beside the rows. A line that could be a row is never passed over."""

import re
from collections import Counter

from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes._fields import Field
from nlcodes.verify._readers.matrix.entries import is_number, symbols_in
from nlcodes.verify._readers.matrix.layout import Cells, Line, split

_NAME_ALONE = re.compile(r"\w+ *:?=|z = Z\([0-9]+\)")  # MATLAB's display, and GAP's.
_STARTS_AS_A_ROW = re.compile(r'(?!\(\d+, ?\d+\) )["({]*+\d')  # But not: (7, 4) Hamming code
_WORD = re.compile(r"[^\W\d_]{3}")


def is_title(line: Line, over: Field) -> bool:
    """Prose, or the names of the columns."""
    text = line.text
    if _NAME_ALONE.fullmatch(text) or re.fullmatch('"?sep=.?"?', text, re.IGNORECASE):
        return True
    if len(text) > 2**20 or text.startswith("#"):
        return False
    if text.startswith("["):  # Magma: [7, 4, 3] Linear Code over GF(2)
        said = re.sub('"[^"]*+"', "", text)
        return "code" in said.partition("]")[2].lower() and not {*"=["} & {*said[1:]}
    if re.search(r"[=(,] ?\[|\(\s*$|^return *\[|\)[0-9^]* ?\* ?(?:\[|$)", text):
        return False
    cells = split(line).cells
    symbols, names = symbols_in(cells), [cell for cell in cells if cell]
    if over.degree > 1 and symbols is not None and len(symbols) < 2 and len(cells) > 1:
        return False
    if over.q > 10 and all(re.fullmatch("(0x)?[0-9a-fA-F]+", name) for name in names):
        return False
    are_names = len(set(names)) == len(names) > 1 and all(name[0].isalpha() for name in names)
    return _WORD.search(text) is not None or (are_names and "^" not in text)


def check_title(title: Line, n: int) -> None:
    cells = Counter(filter(None, split(title).cells))
    # Neither prose nor the names of columns repeat much, or hold powers and LaTeX.
    entries = (k for cell, k in cells.items() if k > 1 or is_number(cell) or {*"^\\"} & {*cell})
    is_mostly_entries = cells.total() >= n and 2 * sum(entries) >= n
    runs = re.findall("[0-9]+", re.sub(r" ?\| ?", "", title.text))
    if (
        is_mostly_entries
        or any(len(run) >= n for run in runs)
        or _STARTS_AS_A_ROW.match(title.text)
    ):
        raise InputError(
            f"line {title.number}: {show(title.text)} could be a title or a row; start it "
            "with # if it is no row"
        )


def is_heading(rows: list[Cells], over: Field) -> bool:
    """Whether the first row gives the sizes, or numbers the columns."""
    (line, first, is_delimited), height = rows[0], len(rows) - 1
    if height == 0:
        return False
    second = rows[1].cells
    width = len(second[0]) if len(second) == 1 else len(second)
    numbers = first[1:] if first[0] == "" else first
    is_sizes = first in ([str(height), str(width)], [str(width), str(height)])
    if not is_sizes and not (is_delimited and _counts_up(numbers, 2 if first[0] == "" else 3)):
        return False
    if len(numbers) != width or max(map(int, numbers)) >= over.q:
        return is_sizes or len(first) == width
    raise InputError(
        f"line {line} could be a heading or a row: start it with # if it is no row, and otherwise "
        "put each row in brackets"
    )


def _counts_up(cells: list[str], least: int) -> bool:
    runs = (list(map(str, range(start, start + len(cells)))) for start in (0, 1))
    return len(cells) >= least and cells[0] in ("0", "1") and cells in runs


def without_labels(rows: list[Cells], header: Cells) -> list[Cells]:
    """pandas and R leave the header of the rows' labels empty, or leave it out."""
    firsts, unnamed = [row.cells[0] for row in rows], len(rows[0].cells) - len(header.cells)
    if unnamed < 0 and header.is_delimited and rows[0].is_delimited:
        raise InputError(f"line {rows[0].line}: it has fewer entries than there are headers")
    if unnamed == 0 and header.cells[0] == "" and rows[0].is_delimited:
        if len(set(firsts)) < len(rows):
            raise InputError("the first column could hold entries or labels: name it, or remove it")
        return [row._replace(cells=row.cells[1:] or [""]) for row in rows]
    if unnamed in (0, 1) and _counts_up(firsts, 3 - unnamed):
        raise InputError(
            "the first column could number the rows: remove it if it does, and otherwise start "
            f"line {header.line} with #"
        )
    return rows
