"""Two formats for sparse binary matrices: MacKay's alist, and AFF3CT's quasi-cyclic .qc.

An alist has the sizes, the weights, then the ones of each column and of each row. Some programs
leave out the rows' lists, or those and the weights. Zeros only pad the lists.
A .qc file has the sizes, then the shift of each circulant block.
"""

from collections import Counter
from itertools import accumulate, chain, pairwise
from typing import TypeAlias

from nlcodes._errors import InputError
from nlcodes._fields import Field
from nlcodes.verify._readers.matrix.entries import Matrix, Rows, check_shape, zeros_and_ones
from nlcodes.verify._readers.matrix.layout import Line, integers

_Lists: TypeAlias = list[list[int]]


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
