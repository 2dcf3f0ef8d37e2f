"""A matrix from a file or a text, in whichever format that has."""

import os
import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from nlcodes import _arguments as check
from nlcodes._arguments import first_few, show
from nlcodes._errors import InputError
from nlcodes._fields import Field
from nlcodes._files import about, as_path, plain_line_ends, read_text
from nlcodes._limits import MAX_MATRIX_BYTES, MAX_MATRIX_CELLS
from nlcodes._tables import unquoted
from nlcodes.verify._readers.matrix.entries import (
    Entries,
    Matrix,
    Rows,
    check_cells,
    check_stated_field,
    digits_of,
    is_digits,
)
from nlcodes.verify._readers.matrix.headings import (
    check_read_as_rows,
    check_stated_shape,
    check_title,
    is_heading,
    is_title,
    without_labels,
)
from nlcodes.verify._readers.matrix.layout import (
    Cells,
    Content,
    Line,
    bracketed_rows,
    content_lines,
    is_latex,
    latex_rows,
    normalised,
    parted,
    plain_rows,
    split,
    without_factor,
)
from nlcodes.verify._readers.matrix.sparse import (
    has_banner,
    header_comments,
    read_alist,
    read_matrix_market,
    read_quasi_cyclic,
    starts_like_alist,
)

_MOST_TITLES = 20
_DIGITS = "([0-9a-f]++(?:_[0-9a-f]++)*+)"
_C = re.compile(rf"0x{_DIGITS}(?:ul{{0,2}}|l{{1,2}}u?)?")
_VERILOG = re.compile(rf"([0-9]{{1,9}})? ?'([bodh]) ?{_DIGITS}")
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16}


def read_matrix(path: Path, over: Field) -> Matrix:
    suffix = path.suffix.lower()
    with about(path):
        if suffix in (".npy", ".npz"):
            from nlcodes.verify._readers.matrix.npz import read_arrays

            return read_arrays(path, over)
        return parse_matrix(read_text(path, MAX_MATRIX_BYTES), over, suffix)


def signs_of_misreading(rows: Rows, is_generator: bool, k: int | None) -> list[str]:
    """Warnings for a file whose code of dimension k is one that nobody is likely to have meant."""
    m, n = len(rows), len(rows[0])
    if k == 0:
        if is_generator:
            cause = "every entry is 0"
        elif m == n:
            cause = "the file may hold a generator, or only a square part of the checks"
        elif n <= 3:
            cause = "the file may list a sparse matrix's entries: save it as Matrix Market"
        else:
            cause = "there are more rows than columns: if each row is a position, transpose it"
        return [f"WARNING: the code has one word, so every claim holds; {cause}"]
    unchecked: Sequence[int] = () if is_generator else range(n)
    for row in rows:
        unchecked = [j for j in unchecked if not row[j]]
    if not unchecked:
        return []
    return [
        f"WARNING: no check reads position{'s' * (len(unchecked) > 1)} {first_few(unchecked, 6)}, "
        "so the distance is 1; the rows may be padded with zeros, -n may be too large, or a row "
        "may be missing"
    ]


def rows_of_text(rows: list[str], over: Field) -> Matrix:
    """Read a matrix that is given as one string a row."""
    lines = [Line(i, normalised(row).strip()) for i, row in enumerate(rows, 1)]
    for number, text in lines:
        if "\n" in text or "\r" in text:
            raise InputError(f"row {number}: it has several lines; give each row its own string")
    return _read([split(line, bracketed=True) for line in lines], over, "row")


def parse_matrix(text: str, over: Field, suffix: str = "") -> Matrix:
    """Read a matrix from text. The file's suffix tells the formats that look like rows."""
    if not (text := normalised(text)).strip():
        raise InputError("there is no matrix in it")
    if suffix == ".mtx" or has_banner(text):
        matrix = read_matrix_market(text, over)
        check_stated_shape(header_comments(text), matrix.rows)
        return matrix
    content = content_lines(text)
    if suffix == ".qc":  # Its comments may give the shape of the table, and not of the matrix.
        return read_quasi_cyclic(content.lines)
    is_dense = suffix != ".alist" and not _is_alist(content.lines)
    matrix = _row_by_row(text, content, over) if is_dense else read_alist(content.lines, over)
    check_stated_shape(content.comments, matrix.rows, is_dense=is_dense)
    return matrix


def _row_by_row(text: str, content: Content, over: Field) -> Matrix:
    lines, comments, after_comment = content
    check_read_as_rows(comments + lines[:1], over)  # The first line may be a header.
    check_stated_field(text, over)
    if not re.search(r"\[\s*+\[", text):
        for above, line in pairwise(lines):
            if line.number in after_comment and not is_title(above, over):
                raise parted(after_comment[line.number])
    if is_latex(lines):
        return _read(latex_rows(lines, over.q), over, "line")
    return _below_headings(lines, over)


def _is_alist(lines: list[Line]) -> bool:
    if not starts_like_alist(lines):
        return False
    if len({len(line.text.split()) for line in lines}) == 1:
        raise InputError(
            "this could be an alist or a matrix of two columns: name the file *.alist, or put "
            "each row in brackets"
        )
    return True


def _below_headings(lines: list[Line], over: Field) -> Matrix:
    start = next((i for i, line in enumerate(lines[:_MOST_TITLES]) if not is_title(line, over)), 1)
    titles, (body, factor) = lines[:start], without_factor(lines[start:])
    if not any("[" in line.text for line in body) and body and body[0].text[0] in "({":
        body = [Line(n, re.sub("[)}]", "]", re.sub("[({]", "[", t))) for n, t in body]
    rows = bracketed_rows(body) if any("[" in t for _, t in body) else plain_rows(body)
    skipped = [title.number for title in titles]
    if rows and is_heading(rows, over):
        skipped.append(rows.pop(0).line)
    if skipped and rows:
        rows = without_labels(rows, split(next(x for x in lines if x.number == skipped[-1])))
    matrix = _read(rows, over, "line", factor)
    for title in titles:
        check_title(title, len(matrix.rows[0]))
    listed = f"line{'s' * (len(skipped) > 1)} {', '.join(map(str, skipped))}"
    notes = (f"{listed} of the file: read as a heading, not as a row",) if skipped else ()
    return Matrix(matrix.rows, (*notes, *matrix.notes))


def _read(rows: list[Cells], over: Field, unit: str, factor: str | None = None) -> Matrix:
    if not rows:
        raise InputError("there is no matrix in it")
    entries, read = Entries(over), list[tuple[int, ...]]()
    for line, cells, _ in rows:
        check_cells(
            len(rows), len(cells[0]) if is_digits(cells[0]) and len(cells) == 1 else len(cells)
        )
        with about(f"{unit} {line}"):
            read.append(entries.row(cells))
            if len(read[-1]) != len(read[0]):
                raise InputError(
                    f"it has {len(read[-1]):,} entries, but {unit} {rows[0].line} has "
                    f"{len(read[0]):,}"
                )
    if factor is not None and (scalar := entries[factor]) != 1:
        read = [tuple(over.multiply(scalar, x) for x in row) for row in read]
    return Matrix(tuple(read), entries.notes)


def read_masks(name: str, given: object, q: object, n: object) -> Matrix:
    """Read binary rows as masks, highest bit first: from a file, its text, or a list."""
    if check.integer("q", q, 2) != 2:
        raise InputError(f"rows of bits need q = 2, not {show(q)}")
    if n is None:
        raise InputError("--bits also needs -n, the code's length: leading zeros do not show it")
    length = check.integer("n", n, 1, limit=MAX_MATRIX_CELLS)
    if isinstance(given, str) and "\n" in given:
        with about(name):
            return _masks_in(plain_line_ends(given), length)
    if isinstance(given, str | os.PathLike):
        with about(path := as_path(given)):
            return _masks_in(read_text(path, MAX_MATRIX_BYTES), length)
    masks = check.row(name, given, None)
    check_cells(len(masks), length)
    texts = [
        x if isinstance(x, str) else hex(check.integer(f"a row of {name}", x, 0)) for x in masks
    ]
    with about(name):
        return _mask_rows([Line(i, text) for i, text in enumerate(texts, 1)], length, "row")


def _masks_in(text: str, n: int) -> Matrix:
    lines, comments, after_comment = content_lines(normalised(text))
    if after_comment:
        raise parted(min(after_comment.values()))
    matrix = _mask_rows(lines, n, "line")
    check_stated_shape(comments, matrix.rows)
    return matrix


def _mask_rows(lines: list[Line], n: int, unit: str) -> Matrix:
    if not lines:
        raise InputError("there is no matrix in it")
    check_cells(len(lines), n)
    masks = [unquoted(text.strip().rstrip(",;\t ")).lower() for _, text in lines]
    values = []
    for (number, text), mask in zip(lines, masks, strict=True):
        with about(f"{unit} {number}"):
            values.append(_mask_value(mask, show(text), n))
    _check_base([mask for mask in masks if re.fullmatch(_DIGITS, mask)], len(masks), n)
    for (number, text), value in zip(lines, values, strict=True):
        if value >> n:
            raise InputError(
                f"{unit} {number}: {show(text)} has {value.bit_length():,} bits, but n is {n}"
            )
    note = f"each row is read as {n} bits, and the highest is position 0"
    return Matrix(tuple(digits_of(f"{value:0{n}b}") for value in values), (note,))


def _mask_value(mask: str, shown: str, n: int) -> int:
    """Read 74, C's 0x74ULL or Verilog's 7'h74."""
    if number := _C.fullmatch(mask) or re.fullmatch(_DIGITS, mask):
        return int(number[1], 16)
    if not (literal := _VERILOG.fullmatch(mask)):
        raise InputError(f"{shown} is not one hexadecimal number")
    if int(literal[1] or n) < n:
        raise InputError(
            f"{shown} is {int(literal[1])} bits wide, but n is {n}: each mask must cover the whole "
            "word, with its check bits"
        )
    try:
        return int(literal[3], _BASES[literal[2]])
    except ValueError:
        raise InputError(f"{shown} is no number in base {_BASES[literal[2]]}") from None


def _check_base(bare: list[str], count: int, n: int) -> None:
    """Without 0x, only a letter shows that the numbers are not decimal or binary."""
    if 0 < len(bare) < count:
        raise InputError("some rows start with 0x and some do not: write them all alike")
    if bare and all(re.fullmatch("0b[01_]+|[0-9_]+", mask) for mask in bare):
        raise InputError(
            "these rows could be binary or decimal: if they are hexadecimal, start each with 0x; "
            f"if each is {n} zeros and ones, leave out --bits and -n"
        )
