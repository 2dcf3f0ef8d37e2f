"""NIST's Matrix Market format: a banner, the sizes, then one entry a line."""

import re
from collections.abc import Iterator
from itertools import islice

from nlcodes._arguments import one_of, show
from nlcodes._errors import InputError
from nlcodes._fields import Field
from nlcodes.verify._readers.matrix.entries import (
    Entries,
    Matrix,
    check_shape,
    check_stated_field,
    is_digits,
    is_number,
)
from nlcodes.verify._readers.matrix.layout import Line

_BANNER = re.compile(r"^[ \t]*+%%?MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
# QDistRnd adds this line. Over GF(p^m), its entries are then exponents, or say what they are.
_FIELD = re.compile(r"^%++ *+Field:.*", re.IGNORECASE | re.MULTILINE)
_VALUES = "integer", "unsigned-integer", "real", "double", "pattern"
_MIRRORED = {"general": 0, "symmetric": 1, "skew-symmetric": -1}


def has_banner(text: str) -> bool:
    return _BANNER.search(text) is not None


def header_comments(text: str) -> list[Line]:
    """The comments among the first lines."""
    lines = enumerate(text.split("\n", 100)[:100], 1)
    return [Line(number, line) for number, line in lines if line.startswith("%")]


def read_matrix_market(text: str, over: Field) -> Matrix:
    is_array, is_pattern, sign = _banner(text)
    if stated := _FIELD.search(text):
        check_stated_field(stated[0], over)
        if over.degree > 1:
            raise InputError(
                f"under {show(stated[0])}, entries may be powers of a generator: write the matrix "
                "as rows, or as GAP prints it"
            )
    lines = _lines(text)
    m, n, count = _sizes(next(lines, (1, [])), is_array, sign)
    # An array lists the columns in turn; with symmetry, only from the diagonal down.
    places = ((i, j) for j in range(n) for i in range(j + (sign < 0) if sign else 0, m))
    width = 1 if is_array else 3 - is_pattern
    entries, values, is_set, found = Entries(over), [0] * (m * n), bytearray(m * n), 0
    for number, cells in islice(lines, count):
        try:
            if len(cells) != width:
                raise InputError(f"it has {len(cells)} numbers, but an entry has {width}")
            i, j = next(places) if is_array else (_index(cells[0], m), _index(cells[1], n))
            if is_set[i * n + j]:
                raise InputError(f"row {i + 1}, column {j + 1} has an entry already")
            value = 1 if is_pattern else _element(cells[-1], entries)
            if sign < 0 and i == j and value:
                raise InputError("a skew-symmetric matrix has only zeros on its diagonal")
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        values[i * n + j], is_set[i * n + j], found = value, 1, found + 1
        if sign:
            values[j * n + i], is_set[j * n + i] = value if sign > 0 else over.negate(value), 1
    if found < count:
        raise InputError(f"the sizes call for {count:,} entries, but the file lists {found:,}")
    if extra := next(lines, None):
        raise InputError(f"line {extra[0]}: the sizes call for only {count:,} entries")
    rows = tuple(tuple(values[start : start + n]) for start in range(0, m * n, n))
    return Matrix(rows, ("the file is read as Matrix Market",))


def _banner(text: str) -> tuple[bool, bool, int]:
    """Whether it is an array, whether it is a pattern, and the sign of the mirrored entries."""
    banners = list(islice(_BANNER.finditer(text), 2))
    words = banners[0][1].lower().split(maxsplit=4) if len(banners) == 1 else []
    if len(words) != 4 or words[0] != "matrix":
        raise InputError(
            "a Matrix Market file must have one banner, such as "
            "%%MatrixMarket matrix coordinate integer general"
        )
    is_array = one_of("the banner's format", words[1], ("coordinate", "array")) == "array"
    kind = one_of("the banner's type", words[2], _VALUES[:-1] if is_array else _VALUES)
    sign = _MIRRORED[one_of("the banner's symmetry", words[3], _MIRRORED)]
    return is_array, kind == "pattern", sign


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """One at a time, since there may be millions."""
    number, start = 1, 0
    for line in re.finditer(r"^[^\S\n]*+[^%\s].*", text, re.MULTILINE):
        number, start = number + text.count("\n", start, line.start()), line.start()
        yield number, line[0].split(maxsplit=9)


def _sizes(line: tuple[int, list[str]], is_array: bool, sign: int) -> tuple[int, int, int]:
    """The rows, the columns, and the entries that follow."""
    number, cells = line
    if len(cells) != 3 - is_array or not all(is_digits(x) and len(x) < 19 for x in cells):
        sizes = "rows and columns" if is_array else "rows, columns and entries"
        raise InputError(f"line {number}: the numbers of {sizes} must come first")
    m, n, *count = map(int, cells)
    check_shape(m, n)
    if sign and m != n:
        raise InputError(f"line {number}: a matrix of {m} × {n} cannot be symmetric")
    return m, n, count[0] if count else n * (n + sign) // 2 if sign else m * n


def _index(cell: str, size: int) -> int:
    if not (is_digits(cell) and len(cell) < 10 and 0 < int(cell) <= size):
        raise InputError(f"{show(cell)} is not an index from 1 to {size}")
    return int(cell) - 1


def _element(cell: str, entries: Entries) -> int:
    if cell == "." or not (cell in entries or is_number(cell)):
        raise InputError(f"{show(cell)} is not an integer")
    return entries[cell]
