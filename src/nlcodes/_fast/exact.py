"""Which number types keep the fast paths exact, and modular arithmetic in them.

proofs/test_exact_arithmetic.py proves the bounds below.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def dot_bound(terms: int, left: int, right: int) -> int:
    """No partial sum of `terms` products of 0..left by 0..right exceeds this, in any order."""
    return terms * left * right


def reduce_bound(largest: int, modulus: int) -> int:
    """No step of `reduce` exceeds this in magnitude, if its input is at most `largest`."""
    return largest + modulus


def lift_bound(largest: int, q: int, d: int) -> int:
    """No step of the lift exceeds this in magnitude, if both sums are from 0 to `largest`."""
    return largest + d * q


def float_type(bound: int) -> np.dtype[Any] | None:
    """The narrowest float that holds every integer up to `bound`, if there is one."""
    for candidate in (np.float32, np.float64):
        if bound <= 2 ** (np.finfo(candidate).nmant + 1):
            return np.dtype(candidate)
    return None


def integer_type(bound: int) -> np.dtype[Any] | None:
    """The narrowest signed type that holds ±`bound`, if there is one."""
    for candidate in (np.int16, np.int32, np.int64):
        if bound <= np.iinfo(candidate).max:
            return np.dtype(candidate)
    return None


def product(left: Array, right: Array) -> Array:
    """`left @ right` in exact floats. Apple's M4 warns falsely in it (numpy issue 28687)."""
    with np.errstate(all="ignore"):
        result: Array = left @ right
    return result


def reduce(values: Array, modulus: int) -> Array:
    """`values % modulus`, in place. NumPy has SIMD for division by a scalar, but not for `%`."""
    quotient = values // modulus
    quotient *= modulus
    values -= quotient
    return values


def invert(values: Array, prime: int) -> Array:
    """Inverses by Fermat's little theorem. 0 stays 0. With a prime below 2³¹, int64 is enough."""
    square, exponent = values.astype(np.int64), prime - 2
    inverses: Array = (square != 0).astype(np.int64)
    while exponent:
        if exponent & 1:
            inverses = reduce(inverses * square, prime)
        square = reduce(square * square, prime)
        exponent >>= 1
    return inverses


def power_rows(values: Array, count: int, prime: int) -> Array:
    """Row j holds each value to the power j."""
    rows = np.ones((count, len(values)), np.int64)
    for j in range(1, count):
        rows[j] = reduce(rows[j - 1] * values, prime)
    return rows
