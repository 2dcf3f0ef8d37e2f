"""A parity-check matrix over GF(q) as check sums, for the engines that know no field."""

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes._fields import Field
from nlcodes.verify._budget import Budget, check_matrix_room
from nlcodes.verify._engines.check_sums.system import Component, check_room
from nlcodes.verify._engines.linear.span import matrix_bytes

# The search reads its tables in plain Python, even to state its cost.
_MOST_TABLE_ENTRIES = 2**19


def check_size(field: Field, rows: int, n: int, budget: Budget) -> None:
    """Raise `Undecided` if the sums would be too large, before their matrix is made."""
    sums = 1 + rows * field.degree // 256 if field.p == 2 else rows * field.degree
    entries = sums * n * (1 if field.degree == 1 else field.q)
    if field.degree > 1 and entries > _MOST_TABLE_ENTRIES:
        raise Undecided(f"the checks are too large as tables: {entries:,} entries")
    check_room(entries, budget)
    check_matrix_room(matrix_bytes(field, rows, n) // 2, budget)


def components(field: Field, matrix: Array, budget: Budget) -> tuple[Component, ...]:
    if not len(matrix):
        matrix = np.zeros((1, matrix.shape[1]), matrix.dtype)
    if field.q == 2:
        return (Component(1 << len(matrix), _packed(matrix.T, 1, budget), xor=True),)
    if field.degree == 1:
        return tuple(Component(field.q, row) for row in matrix.tolist())
    symbols = np.arange(field.q)
    if field.p == 2:
        tables = [
            _packed(field.multiply_arrays(symbols[:, None], column), field.degree, budget)
            for column in matrix.T
        ]
        return (Component(field.q ** len(matrix), tables=tables, xor=True),)
    return tuple(
        Component(field.p, tables=(products // field.p**place % field.p).tolist())
        for products in (field.multiply_arrays(row[:, None], symbols) for row in matrix)
        for place in range(field.degree)
    )


def _packed(vectors: Array, bits: int, budget: Budget) -> list[int]:
    """Each vector as one integer: the lowest bit of every element, then the next, and so on."""
    planes = np.hstack([(vectors >> bit & 1).astype(np.uint8) for bit in range(bits)])
    packed = np.packbits(planes, axis=1, bitorder="little")
    if packed.shape[1] < 8:
        return list((packed @ 256 ** np.arange(packed.shape[1])).tolist())
    data, size, values = packed.tobytes(), packed.shape[1], list[int]()
    for low in range(0, len(data), size << 16):
        budget.check()
        starts = range(low, min(len(data), low + (size << 16)), size)
        values += [int.from_bytes(data[i : i + size], "little") for i in starts]
    return values
