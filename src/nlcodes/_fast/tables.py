"""Tables with one cell for each value of the checks, built up one position at a time."""

from collections.abc import Sequence

import numpy as np

from nlcodes._fast.exact import Array


def column(locator: int, moduli: Sequence[int]) -> list[int]:
    """What a symbol of 1 at this locator adds to each check."""
    return [pow(locator, j, modulus) for j, modulus in enumerate(moduli)]


def origin(moduli: Sequence[int], dtype: type) -> Array:
    """The table of the empty word."""
    table: Array = np.zeros(moduli, dtype)
    table.flat[0] = 1
    return table


def shifted(table: Array, step: Sequence[int], symbol: int) -> Array:
    return np.roll(table, [symbol * weight for weight in step], range(table.ndim))


def extend(table: Array, step: Sequence[int], q: int) -> Array:
    """The sum of the table's shifts by each of q symbols, by doubling. On booleans, the union."""
    total, covered = table, 1
    for bit in bin(q)[3:]:
        total = total + shifted(total, step, covered)
        covered *= 2
        if bit == "1":
            total += shifted(table, step, covered)
            covered += 1
    return total


def shifts_per_position(q: int) -> int:
    return q.bit_length() + q.bit_count() - 2


def cells_within(sum_modulus: int, prime: int, d: int, limit: int) -> int | None:
    """The number of cells in a table, or None if it is past the limit."""
    if d - 2 > limit.bit_length():
        return None
    cells: int = sum_modulus * prime ** (d - 2)
    return cells if cells <= limit else None


def count_empty(table: Array) -> int:
    return table.size - int(np.count_nonzero(table))


def smallest_symbols(locators: Sequence[int], moduli: Sequence[int], q: int) -> list[Array]:
    """For each position, the smallest symbol after which the later ones can reach each cell.

    A cell that cannot be reached holds q or more.
    """
    reached, choices = origin(moduli, bool), []
    for locator in reversed(locators):
        step, covered = column(locator, moduli), 1
        best = np.where(reached, 0, q).astype(np.min_scalar_type(2 * q))
        while covered < q:
            jump = min(covered, q - covered)
            best = np.minimum(best, shifted(best, step, jump) + jump)
            covered += jump
        choices.append(best)
        reached = best < q
    return choices[::-1]
