"""Text formats for sparse matrices: NIST's Matrix Market, MacKay's alist and AFF3CT's .qc.

Matrix Market has a banner, the sizes, then one entry a line. An alist has the sizes, the weights,
then the ones of each column and of each row. Some programs leave out the rows' lists, or those and
the weights. Zeros only pad the lists. A .qc file has the sizes, then each circulant block's shift.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, chain, islice, pairwise
from typing import TypeAlias

from nlcodes._arguments import one_of, show
from nlcodes._errors import InputError
from nlcodes._fields import Field
from nlcodes.verify._readers.matrix.entries import (
    Entries,
    Matrix,
    Rows,
    check_shape,
    check_stated_field,
    is_digits,
    is_number,
    zeros_and_ones,
)
from nlcodes.verify._readers.matrix.layout import Line, integers

_BANNER = re.compile(r"^[ \t]*+%%?MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
# QDistRnd adds this line. Over GF(p^m), its entries are then exponents, or say what they are.
_FIELD = re.compile(r"^%++ *+Field:.*", re.IGNORECASE | re.MULTILINE)
_VALUES = "integer", "unsigned-integer", "real", "double", "pattern"
_MIRRORED = {"general": 0, "symmetric": 1, "skew-symmetric": -1}
_Lists: TypeAlias = list[list[int]]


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


def starts_like_alist(lines: list[Line]) -> bool:
    """Two sizes and two weights, then as many weights as the first size says."""
    cells = [line.text.split() for line in lines[:4]]
    if len(cells) < 4 or len(cells[0]) not in (2, 3) or len(cells[1]) != 2:
        return False
    return cells[0][0] == str(len(cells[2]))


def read_alist(lines: list[Line], over: Field) -> Matrix:
    if lines and len(integers(lines[0])) == 3:
        raise InputError("an alist with field elements has no one convention: write it as rows")
    lists = list(map(integers, lines))
    numbers = list(chain.from_iterable(lists))
    if len(numbers) < 4 or min(numbers) < 0 or 0 in numbers[:2]:
        raise InputError("an alist must hold only whole numbers, and start with two sizes")
    n, m = numbers[:2]
    check_shape(m, n)
    try:
        columns = _by_weights(n, m, numbers[4:], may_lack_rows=len(lists) == n + 4)
    except InputError:
        if len(lists) != n + 2 or not len(lists[0]) == len(lists[1]) == 2:
            raise
        columns = _by_lines(m, lists[1], lists[2:])
    ones = ((i - 1, j) for j, column in enumerate(columns) for i in column)
    rows = zeros_and_ones(m, n, ones)
    return Matrix(rows, ("the file is read as an alist", *_doubts(rows, over)))


def _by_weights(n: int, m: int, numbers: list[int], *, may_lack_rows: bool) -> _Lists:
    weights, places = numbers[: n + m], list(filter(None, numbers[n + m :]))
    lacks_rows = may_lack_rows and len(places) == sum(weights[:n])
    if len(weights) < n + m or not (lacks_rows or len(places) == sum(weights)):
        raise InputError(
            f"the alist's weights call for {sum(weights):,} places, but it lists {len(places):,}"
        )
    lists = [places[start:end] for start, end in pairwise(accumulate(weights, initial=0))]
    columns = lists[:n]
    counts = _row_weights(m, columns)
    if not lacks_rows:
        by_column = {(i, j) for j, column in enumerate(columns, 1) for i in column}
        if odd := by_column ^ {(i, j) for i, row in enumerate(lists[n:], 1) for j in row}:
            i, j = min(odd)
            raise InputError(f"the alist's columns and rows differ at row {i}, column {j}")
    for i, (found, stated) in enumerate(zip(counts, weights[n:], strict=True), 1):
        if found != stated:
            raise InputError(f"the alist gives row {i} the weight {stated}, but it has {found}")
    return columns


def _by_lines(m: int, largest: list[int], lists: _Lists) -> _Lists:
    """Read an alist with no weights, one column a line, and check it against its header."""
    columns = [list(filter(None, places)) for places in lists]
    counts = _row_weights(m, columns)
    is_padded = all(old[: len(new)] == new for old, new in zip(lists, columns, strict=True))
    if not is_padded or 0 in counts:
        raise InputError(f"the alist has no weights, so its lists must use the rows 1 to {m}")
    if largest != (found := [max(map(len, columns)), max(counts)]):
        raise InputError(
            f"the alist gives {largest[0]} and {largest[1]} as its largest weights, but they are "
            f"{found[0]} and {found[1]}"
        )
    return columns


def _row_weights(m: int, columns: _Lists) -> list[int]:
    for j, column in enumerate(columns, 1):
        if max(column, default=0) > m:
            raise InputError(f"the alist has {m} rows, but column {j} lists row {max(column)}")
        if len(set(column)) < len(column):
            raise InputError(f"the alist repeats a place in column {j}")
    counts = Counter(chain.from_iterable(columns))
    return [counts[i] for i in range(1, m + 1)]


def _doubts(rows: Rows, over: Field) -> list[str]:
    """Warn of more rows than columns, since some programs write an alist transposed."""
    m, n = len(rows), len(rows[0])
    if m <= n:
        return []
    from flint import nmod_mat

    said = f"the alist starts with {n} columns and {m} rows"
    if nmod_mat(m, n, list(chain.from_iterable(rows)), over.p).rank() == n:
        raise InputError(
            f"{said}, so it may be transposed: put the columns first, or write the matrix as rows"
        )
    return [f"WARNING: {said}: if its writer put the rows first, this is another code"]


def read_quasi_cyclic(lines: list[Line]) -> Matrix:
    sizes = integers(lines[0]) if lines else []
    if len(sizes) != 3 or min(sizes) < 1:
        raise InputError(
            "a .qc file must start with three sizes: the columns and the rows of its table, and "
            "the size of a block"
        )
    columns, rows, size = sizes
    check_shape(rows * size, columns * size)
    if len(lines) - 1 not in (rows, rows + 1):
        raise InputError(
            f"line {lines[0].number} gives the table {columns} columns and {rows} rows, but "
            f"{len(lines) - 1} rows follow"
        )
    table = [_shifts(line, columns) for line in lines[1:]]
    if len(table) > rows and set(table.pop()) != {1}:
        raise InputError(
            f"line {lines[-1].number} follows the table's {rows} rows, as a puncturing pattern "
            "does: puncturing can lower the distance, and is not supported"
        )
    ones = (
        (i * size + k, j * size + (k + shift) % size)
        for i, shifts in enumerate(table)
        for j, shift in enumerate(shifts)
        if shift >= 0
        for k in range(size)
    )
    notes = [f"the file is read as {rows} × {columns} circulant blocks of size {size}"]
    if max(map(max, table)) >= size:
        notes.append(f"WARNING: shifts are taken mod {size}, but some standards scale them instead")
    return Matrix(zeros_and_ones(rows * size, columns * size, ones), tuple(notes))


def _shifts(line: Line, columns: int) -> list[int]:
    shifts = integers(line)
    if len(shifts) != columns:
        raise InputError(
            f"line {line.number}: it has {len(shifts):,} shifts, but the first size is {columns}"
        )
    if min(shifts) < -1:
        raise InputError(f"line {line.number}: {min(shifts)} is no shift; -1 is a block of zeros")
    return shifts
