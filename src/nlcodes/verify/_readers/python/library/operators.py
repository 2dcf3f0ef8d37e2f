"""Truth, and the unary and binary operators.

On integers, sums are put off and bits stay affine wherever that is exact.
"""

import operator
from array import array
from collections.abc import Callable, Sized
from datetime import date, datetime
from functools import partial
from operator import add, and_, floordiv, lshift, mod, mul, or_, rshift, sub, xor
from types import FunctionType, NoneType, UnionType
from typing import Any

from nlcodes._limits import MAX_ENCODER_CASES
from nlcodes.verify._readers.python.known import DATA
from nlcodes.verify._readers.python.library.contents import SETS, chained, contents, fresh
from nlcodes.verify._readers.python.library.kinds import (
    MISSING,
    by_kind,
    in_class,
    kind_of,
    not_for,
)
from nlcodes.verify._readers.python.library.leafwise import flat, natively
from nlcodes.verify._readers.python.library.protocols import as_data, data_of, is_object, special
from nlcodes.verify._readers.python.library.registry import DECLINED, Builtin
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.library.texts import concatenated, percent
from nlcodes.verify._readers.python.objects import DictView, Mutable, RegexMatch, UnknownText
from nlcodes.verify._readers.python.sequences import Seq
from nlcodes.verify._symbolic.bits import Atoms, Bits
from nlcodes.verify._symbolic.diagrams import FALSE, TRUE, Node, condition, holds, leaves
from nlcodes.verify._symbolic.guards import any_of
from nlcodes.verify._symbolic.refusals import TooManyValues, check_length
from nlcodes.verify._symbolic.sums import Sum, as_sum, is_integer
from nlcodes.verify._symbolic.values import Value, is_symbolic, size_of, sure

INTEGERS = {int, bool}
_JOINABLE = (str, tuple, list, bytes, bytearray)
_ON_SETS = {or_: "union", and_: "intersection", sub: "difference", xor: "symmetric_difference"}
Operator = Callable[[Any, Any], Value]  # From the module `operator`, for real values.
SMALL_PRODUCT = 256  # Pairs of values that are cheaper to list than to put off.


def truth(run: Run, value: Value) -> Node:
    """The condition that `bool(value)` is true."""
    if value is True or value is False:
        return TRUE if value else FALSE
    if all(type(leaf) in DATA or type(leaf) is RegexMatch for leaf in leaves(value)):
        return holds(bool, value)
    return condition(by_kind(run, lambda one: _truth(run, one).lowered, value))


def _truth(run: Run, value: Value) -> Node:
    """`truth`, for a value that has one type."""
    kind = kind_of(value)
    if is_integer(value):
        return value.nonzero()
    if type(value) in (Seq, Mutable, DictView):
        return TRUE if kind in (date, datetime) else any_of(contents(run, value).present)
    if type(value) is Node or type(value) in DATA:
        return holds(bool, value)
    if (said := special(run, "__bool__", value, gives=bool)) is not DECLINED:
        return condition(said)
    if (data := data_of(run, value, "__bool__", "__len__")) is not value:
        return truth(run, data)
    if kind is UnknownText or in_class(kind, "__bool__") is not MISSING:
        raise not_for(value)
    if in_class(kind, "__len__") is not MISSING:
        return truth(run, run.call(Builtin("len"), value))
    return TRUE


def unary(run: Run, op: Callable[[Any], Value], value: Value) -> Value:
    """`-x`, `+x` or `~x`."""

    def on(one: Value) -> Value:
        if not is_integer(one):
            return natively(run, op, one)
        if op is operator.invert:
            return ~one
        return one if op is operator.pos else binary(run, sub, 0, one)

    return by_kind(run, on, value)


def binary(run: Run, op: Operator, a: Value, b: Value) -> Value:
    """`a + b`, `a & b` and the like."""
    return by_kind(run, partial(_binary, run, op), a, b)


def _binary(run: Run, op: Operator, a: Value, b: Value) -> Value:
    """`binary`, for values that each have one type."""
    if is_object(a) or is_object(b):
        x, y = as_data(run, a), as_data(run, b)
        if op is mod and issubclass(kind_of(a), str):
            # It formats the object itself, unless that holds several values or takes over.
            takes_over = type(in_class(kind_of(b), "__rmod__")) is FunctionType
            if takes_over or issubclass(kind_of(b), tuple | dict):
                raise not_for(b if is_object(b) else a)
        elif (x is not a or y is not b) and dict not in (kind_of(x), kind_of(y)):
            return binary(run, op, x, y)
    left, right = kind_of(a), kind_of(b)
    if {left, right} <= INTEGERS and (is_symbolic(a) or is_symbolic(b)):
        return _on_integers(run, op, a, b)
    if op is add and {left, right} <= {str, UnknownText} and (is_symbolic(a) or is_symbolic(b)):
        return concatenated([a, b])
    if op is add and left in _JOINABLE and (left is right or {left, right} == {bytes, bytearray}):
        return fresh(run, left, chained(contents(run, a), contents(run, b)))
    if op is mul and left in INTEGERS and right in _JOINABLE:
        return _binary(run, op, b, a)
    if op is mul and left in _JOINABLE and right in INTEGERS:
        return run.each(flat(run, b), partial(_repeated, run, a))
    if op is mod and type(a) is str and is_symbolic(b):
        text = percent(run, a, b)
        if text is not DECLINED:
            return text
    if op is mod and type(a) is Seq and left is str and right is int and not _has_percent(a):
        run.fail(TypeError)
    if op in _ON_SETS and left in SETS and right in SETS:
        return run.call(Builtin(f"{left.__name__}.{_ON_SETS[op]}"), a, b)
    if op is or_ and {left, right} <= {type, UnionType, NoneType} and {left, right} != {NoneType}:
        return op(a, b)
    if op is or_ and left is dict and right is dict:
        return run.call(Builtin("merged_dicts"), a, b)
    return natively(run, partial(bounded, op), a, b)


def _has_percent(text: Seq) -> bool:
    return any("%" in leaves(character) for character in text.items)


def _repeated(run: Run, value: Value, times: int) -> Value:
    """`sequence * times`."""
    seq = contents(run, value)
    check_length(max(len(seq.items), 1) * abs(times))
    return fresh(run, seq.kind, Seq(seq.kind, seq.items * times, seq.present * times))


def in_place(run: Run, op: Operator, a: Value, b: Value) -> Value:
    """`a += b` and the like, which change a list or a set and rebind anything else."""

    def on(target: Value, other: Value) -> Value:
        kind = kind_of(target)
        if issubclass(kind, dict) and kind is not dict:
            raise not_for(target)
        if kind not in (list, bytearray, set, dict, array) or op is mod:
            return _binary(run, op, target, other)
        if op is add and kind is list:
            run.call(Builtin("list.extend"), target, other)
        elif kind in (dict, array):
            raise not_for(target)
        else:
            run.call(Builtin("become"), target, _binary(run, op, target, other))
        return target

    return by_kind(run, on, a, b)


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


def _on_integers(run: Run, op: Operator, a: Value, b: Value) -> Value:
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
    if op is mod and type(a) is Sum and type(b) is Node and a.size > run.space.most_values:
        return run.each(b, partial(binary, run, op, a))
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
    if op is sub and type(a) is int and a == 1 and type(b) is Bits and b.forms[1:] == (0,):
        op = xor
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
