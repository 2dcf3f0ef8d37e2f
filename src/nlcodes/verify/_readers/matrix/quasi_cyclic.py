"""A quasi-cyclic matrix as AFF3CT stores it: the sizes, then the shift of each circulant block."""

from nlcodes._errors import InputError
from nlcodes.verify._readers.matrix.entries import Matrix, check_shape, zeros_and_ones
from nlcodes.verify._readers.matrix.layout import Line, integers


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
