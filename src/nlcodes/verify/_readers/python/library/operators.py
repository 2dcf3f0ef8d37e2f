"""Truth, and the unary and binary operators, for values of any kind."""

import operator
from array import array
from collections.abc import Callable
from datetime import date, datetime
from functools import partial
from operator import add, and_, mod, mul, or_, sub, xor
from types import NoneType, UnionType
from typing import Any

from nlcodes.verify._readers.python.domains.sequences import Seq
from nlcodes.verify._readers.python.domains.values import DictView, Mutable, RegexMatch, UnknownText
from nlcodes.verify._readers.python.known import DATA
from nlcodes.verify._readers.python.library import arithmetic
from nlcodes.verify._readers.python.library.arithmetic import Operator
from nlcodes.verify._readers.python.library.contents import SETS, chained, contents, fresh
from nlcodes.verify._readers.python.library.formatting import percent
from nlcodes.verify._readers.python.library.leafwise import (
    by_kind,
    flat,
    kind_of,
    natively,
    not_for,
)
from nlcodes.verify._readers.python.library.registry import DECLINED, Builtin
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.library.texts import concatenated
from nlcodes.verify._symbolic.conditions import any_of
from nlcodes.verify._symbolic.diagrams import (
    FALSE,
    TRUE,
    Node,
    Value,
    condition,
    holds,
    is_symbolic,
    leaves,
)
from nlcodes.verify._symbolic.refusals import check_length
from nlcodes.verify._symbolic.sums import is_integer

INTEGERS = {int, bool}
_JOINABLE = (str, tuple, list, bytes, bytearray)
_ON_SETS = {or_: "union", and_: "intersection", sub: "difference", xor: "symmetric_difference"}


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
    # An object may say for itself whether it is true, and that is not modelled.
    if kind is UnknownText or any({"__bool__", "__len__"} & set(vars(k)) for k in kind.__mro__):
        raise not_for(value)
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
    left, right = kind_of(a), kind_of(b)
    if {left, right} <= INTEGERS and (is_symbolic(a) or is_symbolic(b)):
        return arithmetic.on_integers(run, op, a, b)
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
    return natively(run, partial(arithmetic.bounded, op), a, b)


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
