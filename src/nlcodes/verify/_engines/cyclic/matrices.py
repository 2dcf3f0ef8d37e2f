"""The matrices of the multiples of a polynomial. Neither is made from the other.

The codecs work out xⁱ mod g for themselves. This copy is here to check their words.
"""

from collections.abc import Sequence
from functools import reduce

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nlcodes._fast.exact import Array
from nlcodes._fields import Field
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear.span import Span, Systematic, symbol_type


def span_of(field: Field, n: int, coefficients: Sequence[int]) -> Span:
    """The systematic generator: each row is a high power of x, less its remainder mod g."""
    r = len(coefficients) - 1

    def make(budget: Budget) -> Systematic:
        tail = field.multiply_arrays(field.inverse(coefficients[0]), np.array(coefficients))[1:]
        parity, row = np.zeros((n - r, r), symbol_type(field)), tail
        for position in reversed(range(n - r if r else 0)):
            budget.check()
            parity[position] = row
            row = field.subtract(np.append(row[1:], 0), field.multiply_arrays(row[0], tail))
        return Systematic(field, np.arange(n - r), np.arange(n - r, n), parity)

    return Span(field, n, n - r, make)


def checks_of(field: Field, n: int, coefficients: Sequence[int], budget: Budget) -> Array:
    """A parity-check matrix: windows of the sequence 0, ..., 0, 1, ... with recurrence g."""
    r, scale = len(coefficients) - 1, field.negate(field.inverse(coefficients[0]))
    if r == 0:
        return np.zeros((0, n), symbol_type(field))
    taps = [(-i, field.multiply(scale, c)) for i, c in enumerate(coefficients) if i and c]
    sequence = [0] * (r - 1) + [1]
    for _ in range(n - 1):
        budget.check()
        terms = [field.multiply(c, sequence[back]) for back, c in taps]
        sequence.append(reduce(field.add, terms, 0))
    return sliding_window_view(np.array(sequence, symbol_type(field)), n)[:, ::-1]
