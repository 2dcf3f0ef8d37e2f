"""Linear algebra over GF(q): a code's systematic forms, elimination, and products of matrices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes._fields import Field, field
from nlcodes.verify._budget import Budget, check_matrix_room

_CELLS_AT_ONCE, _BYTES_A_POSITION = 2**16, 12


class Span:
    """A linear code whose systematic form is computed when it is first needed."""

    logical_count = 0
    given: Array | None = None  # The user's own matrix, which may show the code's symmetries.

    def __init__(self, field: Field, n: int, k: int, make: Callable[[Budget], Systematic]) -> None:
        """Until the form is made, `k` may be a guess."""
        self.field, self.n, self.k, self._make = field, n, k, make
        self.made: Systematic | None = None

    @classmethod
    def of_bits(cls, n: int, rows: Sequence[int]) -> Span:
        """Independent rows over GF(2), with position 0 in the highest of n bits."""

        def make(budget: Budget) -> Systematic:
            return Systematic.spanned_by(field(2), _unpacked(list(rows), n), np.arange(n), budget)

        return cls(field(2), n, len(rows), make)

    @property
    def form_bytes(self) -> int:
        return matrix_bytes(self.field, max(1, min(self.k, self.n - self.k)), self.n)

    def form(self, budget: Budget) -> Systematic:
        if self.made is None:
            check_matrix_room(self.form_bytes, budget)
            self.made = self._make(budget)
            self.k = len(self.made.information)
        return self.made

    def logicals(self, budget: Budget) -> Array | None:
        """Binary checks of which a word must break one, if not every nonzero word counts."""
        return None

    def shuffled(self, seed: int, budget: Budget) -> Systematic:
        """The form on a random information set."""
        budget.check()
        return self.form(budget).in_order(np.random.default_rng(seed).permutation(self.n), budget)

    @property
    def elimination_seconds(self) -> float:
        rank = min(self.k, self.n - self.k)
        if self.field.q == 2:
            return 1e-4 + 1e-8 * rank * self.n + rank**2 * (1e-7 + 4e-11 * self.n)
        digits = 1 if self.field.p == 2 else 1 + self.field.degree
        return 1e-4 + rank * digits * (2e-5 + 5e-9 * rank * self.n)


@dataclass(frozen=True, eq=False)
class Systematic:
    """The words that hold any message m at `information`, and m · `parity` at the `others`."""

    field: Field
    information: Array
    others: Array
    parity: Array

    @classmethod
    def spanned_by(cls, field: Field, rows: Array, order: Array, budget: Budget) -> Systematic:
        """The span of the rows, on the first information set in this order of the positions."""
        echelon, pivots = rref(field, rows[:, order], budget)
        is_other = np.ones(len(order), bool)
        is_other[pivots] = False
        return cls(field, order[pivots], order[is_other], echelon[:, is_other])

    @classmethod
    def checked_by(cls, field: Field, rows: Array, order: Array, budget: Budget) -> Systematic:
        """The null space of the rows. Its first information set complements the dual's last."""
        return cls.spanned_by(field, rows, order[::-1], budget).dual()

    def dual(self) -> Systematic:
        return Systematic(
            self.field, self.others, self.information, self.field.negate(self.parity.T)
        )

    def generator(self) -> Array:
        k, r = self.parity.shape
        rows = np.zeros((k, k + r), self.parity.dtype)
        rows[np.arange(k), self.information] = 1
        rows[:, self.others] = self.parity
        return rows

    matrix = cached_property(generator)

    def smaller(self) -> Systematic:
        """The code or its dual, whichever has the lower dimension. Their symmetries are equal."""
        return self if len(self.information) <= len(self.others) else self.dual()

    def holds(self, rows: Array, budget: Budget, order: Array) -> bool:
        """Whether each row is a codeword, once its positions are put in this order."""
        information, others = order[self.information], order[self.others]
        for count, row in enumerate(rows):
            budget.check()
            # Most wrong orders fail on the first row. After that, binary rows are taken at once.
            if count and self.field.q == 2:
                parities = binary_product(rows[:, information], self.parity)
                return np.array_equal(parities, rows[:, others])
            if (combination(self.field, row[information], self.parity) != row[others]).any():
                return False
        return True

    def in_order(self, order: Array, budget: Budget) -> Systematic:
        """The same code on another information set, by way of the smaller of its two matrices."""
        if len(self.information) <= len(self.others):
            return self.spanned_by(self.field, self.generator(), order, budget)
        return self.checked_by(self.field, self.dual().generator(), order, budget)

    def encode(self, message: Array) -> tuple[int, ...]:
        word = np.zeros(sum(self.parity.shape), np.int64)
        word[self.information] = message
        word[self.others] = combination(self.field, message, self.parity)
        return tuple(word.tolist())


def binary_product(left: Array, right: Array) -> Array:
    """The product of two matrices over GF(2). Floats are quick, and exact on counts below 2²⁴."""
    return (left.astype(np.float32) @ right.astype(np.float32)).astype(np.int32) & 1


def rref(field: Field, matrix: Array, budget: Budget) -> tuple[Array, list[int]]:
    """The reduced row echelon form without its zero rows, and the column of each pivot."""
    if field.q == 2:
        return _binary_rref(matrix, budget)
    rows, pivots = matrix.astype(symbol_type(field)), list[int]()
    for column in range(rows.shape[1]):
        top = len(pivots)
        if top == len(rows):
            break
        budget.check()
        if not (candidates := rows[top:, column].nonzero()[0]).size:
            continue
        chosen = rows[top + candidates[0]]
        pivot = field.multiply_arrays(field.inverse(int(chosen[column])), chosen)
        chosen[:] = rows[top]
        for part in chunks(rows[:, column].nonzero()[0], rows.shape[1]):
            budget.check()
            terms = field.multiply_arrays(field.negate(rows[part, column, None]), pivot)
            rows[part] = field.add(rows[part], terms.astype(rows.dtype))
        rows[top] = pivot
        pivots.append(column)
    return rows[: len(pivots)], pivots


def _binary_rref(matrix: Array, budget: Budget) -> tuple[Array, list[int]]:
    """The same over GF(2), for speed: a row is one integer, whose highest bit is column 0."""
    size = -(-matrix.shape[1] // 8)
    basis: dict[int, int] = {}
    for packed in np.packbits(matrix, axis=1):
        budget.check()
        row = int.from_bytes(packed.tobytes())
        while (top := row.bit_length()) in basis:
            row ^= basis[top]
        if row:
            basis[top] = row
    tops, cleared = sorted(basis, reverse=True), 0
    for top in reversed(tops):
        budget.check()
        while stray := basis[top] & cleared:
            basis[top] ^= basis[stray.bit_length()]
        cleared |= 1 << (top - 1)
    rows = _unpacked([basis[top] for top in tops], 8 * size)
    return rows[:, : matrix.shape[1]], [8 * size - top for top in tops]


def matrix_bytes(field: Field, rows: int, n: int) -> int:
    return n * (rows * np.dtype(symbol_type(field)).itemsize + _BYTES_A_POSITION)


def symbol_type(field: Field) -> type[np.signedinteger]:
    """Wide enough for the sum of two elements."""
    return np.int8 if field.q <= 64 else np.int32


def combination(field: Field, scalars: Array, rows: Array) -> Array:
    """The sum of scalars[i] · rows[i]. It re-checks witnesses, so it is not the codecs' product."""
    total, used = np.zeros(rows.shape[1], np.int64), scalars.nonzero()[0]
    for part in chunks(used, rows.shape[1]):
        terms = rows[part]
        if field.q > 2:
            terms = field.multiply_arrays(scalars[part, None], terms)
        total = field.add(total, field.sum_array(terms, 0))
    return total


def are_orthogonal(field: Field, rows: Array, others: Array, budget: Budget) -> bool:
    columns = np.ascontiguousarray(others.T)
    for part in chunks(np.arange(len(rows)), others.size):
        budget.check()
        if len(part) == 1:
            products = combination(field, rows[part[0]], columns)
        else:
            products = field.sum_array(field.multiply_arrays(rows[part, None], others), 2)
        if products.any():
            return False
    return True


def _unpacked(rows: list[int], width: int) -> Array:
    """The bits of each integer, highest first."""
    size = -(-width // 8)
    packed = np.frombuffer(b"".join(row.to_bytes(size) for row in rows), np.uint8)
    return np.unpackbits(packed.reshape(len(rows), size), axis=1)[:, -width % 8 :].view(np.int8)


def chunks(indices: Array, width: int) -> list[Array]:
    step = 1 + _CELLS_AT_ONCE // (1 + width)
    return [indices[low : low + step] for low in range(0, len(indices), step)]
