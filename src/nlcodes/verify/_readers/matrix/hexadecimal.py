"""Binary rows as masks: one number a row, whose highest bit is position 0."""

import os
import re

from nlcodes import _arguments as check
from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes._files import about, as_path, plain_line_ends, read_text
from nlcodes._limits import MAX_MATRIX_BYTES, MAX_MATRIX_CELLS
from nlcodes._tables import unquoted
from nlcodes.verify._readers.matrix.entries import Matrix, check_cells, digits_of
from nlcodes.verify._readers.matrix.headings import check_stated_shape
from nlcodes.verify._readers.matrix.layout import Line, content_lines, normalised, parted

_DIGITS = "([0-9a-f]++(?:_[0-9a-f]++)*+)"
_C = re.compile(rf"0x{_DIGITS}(?:ul{{0,2}}|l{{1,2}}u?)?")
_VERILOG = re.compile(rf"([0-9]{{1,9}})? ?'([bodh]) ?{_DIGITS}")
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16}


def read_masks(name: str, given: object, q: object, n: object) -> Matrix:
    """From a file, from its text, or from an integer or a text for each row."""
    if check.integer("q", q, 2) != 2:
        raise InputError(f"rows of bits need q = 2, not {show(q)}")
    if n is None:
        raise InputError("--bits also needs -n, the code's length: leading zeros do not show it")
    length = check.integer("n", n, 1, limit=MAX_MATRIX_CELLS)
    if isinstance(given, str) and "\n" in given:
        with about(name):
            return _from_text(plain_line_ends(given), length)
    if isinstance(given, str | os.PathLike):
        with about(path := as_path(given)):
            return _from_text(read_text(path, MAX_MATRIX_BYTES), length)
    masks = check.row(name, given, None)
    check_cells(len(masks), length)
    texts = [
        x if isinstance(x, str) else hex(check.integer(f"a row of {name}", x, 0)) for x in masks
    ]
    with about(name):
        return _rows([Line(i, text) for i, text in enumerate(texts, 1)], length, "row")


def _from_text(text: str, n: int) -> Matrix:
    lines, comments, after_comment = content_lines(normalised(text))
    if after_comment:
        raise parted(min(after_comment.values()))
    matrix = _rows(lines, n, "line")
    check_stated_shape(comments, matrix.rows)
    return matrix


def _rows(lines: list[Line], n: int, unit: str) -> Matrix:
    if not lines:
        raise InputError("there is no matrix in it")
    check_cells(len(lines), n)
    masks = [unquoted(text.strip().rstrip(",;\t ")).lower() for _, text in lines]
    values = []
    for (number, text), mask in zip(lines, masks, strict=True):
        with about(f"{unit} {number}"):
            values.append(_value(mask, show(text), n))
    _check_base([mask for mask in masks if re.fullmatch(_DIGITS, mask)], len(masks), n)
    for (number, text), value in zip(lines, values, strict=True):
        if value >> n:
            raise InputError(
                f"{unit} {number}: {show(text)} has {value.bit_length():,} bits, but n is {n}"
            )
    note = f"each row is read as {n} bits, and the highest is position 0"
    return Matrix(tuple(digits_of(f"{value:0{n}b}") for value in values), (note,))


def _value(mask: str, shown: str, n: int) -> int:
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
