"""A linear code whose systematic form is computed when it is first needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from nlcodes._errors import Undecided
from nlcodes._fast.exact import Array
from nlcodes._fields import Field, field
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear.arithmetic import symbol_type, unpacked
from nlcodes.verify._engines.linear.systematic import Systematic

# The forms that are kept and the copies that an elimination makes, in matrices of the code's size.
_COPIES = 8
_BYTES_A_POSITION = 96


class Span:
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
            return Systematic.spanned_by(field(2), unpacked(list(rows), n), np.arange(n), budget)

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


def matrix_bytes(field: Field, rows: int, n: int) -> int:
    return n * (rows * np.dtype(symbol_type(field)).itemsize + _BYTES_A_POSITION // _COPIES)


def check_matrix_room(size: int, budget: Budget) -> None:
    if _COPIES * size > budget.memory:
        raise Undecided(f"out of memory: the code's matrix takes {1 + (size >> 20):,} MiB")
