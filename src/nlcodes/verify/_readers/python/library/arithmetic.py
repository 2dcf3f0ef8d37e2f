"""Operators on integers. Sums are put off, and bits stay affine, wherever that is exact."""

import operator
from collections.abc import Callable, Sized
from operator import add, and_, floordiv, lshift, mod, mul, or_, rshift, sub, xor
from typing import Any

from nlcodes._limits import MAX_ENCODER_CASES
from nlcodes.verify._readers.python.library.leafwise import kind_of, natively
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._symbolic.bits import Atoms, Bits
from nlcodes.verify._symbolic.diagrams import Value, size_of, sure
from nlcodes.verify._symbolic.refusals import TooManyValues, check_length
from nlcodes.verify._symbolic.sums import Sum, as_sum, is_integer

Operator = Callable[[Any, Any], Value]  # From the module `operator`, for real values.
SMALL_PRODUCT = 256  # Pairs of values that are cheaper to list than to put off.


def bounded(op: Operator, a: Value, b: Value) -> Value:
    """`op` on real values. A result that would fill the memory is refused before it is made."""
    if op is operator.pow and isinstance(a, int) and isinstance(b, int):
        check_length((abs(a).bit_length() - 1) * b if a else 0)
    elif op is lshift and isinstance(b, int):
        check_length(b)
    elif op is mul:
        for items, times in (a, b), (b, a):
            if isinstance(times, int) and isinstance(items, Sized):
                check_length(len(items) * times)
    return op(a, b)


def on_integers(run: Run, op: Operator, a: Value, b: Value) -> Value:
    """`op` on two integers, of which at least one depends on the input."""
    if op in (and_, mul) and type(a) is int:
        a, b = b, a
    if isinstance(run.space, Atoms) and (bits := _on_bits(run.space, op, a, b)):
        return bits.lowered
    if op is add or op is sub:
        return as_sum(a).plus(as_sum(b), 1 if op is add else -1).lowered
    if op is mul and (type(b) is int or size_of(a) * size_of(b) > SMALL_PRODUCT):
        check_length(sum(size_of(x).bit_length() for x in (a, b)))
        return as_sum(a).times(as_sum(b)).lowered
    if is_integer(a) and type(b) is int and b > 0:
        if op is mod or (op is and_ and not b & b + 1):
            if isinstance(run.space, Atoms) and len(as_sum(a).terms) > MAX_ENCODER_CASES:
                raise TooManyValues("adds up too many bits")
            return run.made(as_sum(a).diagram(b if op is mod else b + 1), a)
        if op is floordiv or op is rshift:
            return as_sum(a).over(b if op is floordiv else sure(int, bounded(lshift, 1, b))).lowered
        if op is lshift:
            return as_sum(a).times(as_sum(bounded(lshift, 1, b))).lowered
    return natively(run, lambda x, y: bounded(op, x, y), a, b)


def _on_bits(space: Atoms, op: Operator, a: Value, b: Value) -> Bits | None:
    """The result as affine forms, if it is affine."""
    if kind_of(a) is bool and kind_of(b) is bool:
        return None
    if type(b) is int and b > 0 and not b & b - 1:
        if op is mod:
            op, b = and_, b - 1
        elif op is floordiv or (op is mul and type(a) is Bits):
            op, b = rshift if op is floordiv else lshift, b.bit_length() - 1
    if op is and_ and type(a) is Sum and type(b) is int and b == 1:
        return space.parity(a)
    if op is add and Sum in (type(a), type(b)):
        return None
    if op not in (xor, and_, or_, add, lshift, rshift) or not (x := space.affine(a)):
        return None
    if op is lshift or op is rshift:
        return x.shifted(b if op is lshift else -b) if type(b) is int and b >= 0 else None
    if not (y := space.affine(b)):
        return None
    if op is or_:
        neither = (~x).masked(~y)
        return neither and ~neither
    return x ^ y if op is xor else x.masked(y) if op is and_ else x.added(y)
