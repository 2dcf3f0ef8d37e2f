"""A linear code in systematic form."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes._fields import Field
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear.arithmetic import combination
from nlcodes.verify._engines.linear.rref import rref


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
