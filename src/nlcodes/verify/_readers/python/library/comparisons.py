"""`==`, `<`, `is` and `in`, for values of any kind."""

import operator
import re
from array import array
from collections import OrderedDict
from datetime import date
from functools import partial
from operator import contains, eq, ge, gt, le, lt, ne
from types import FunctionType, NoneType
from typing import Any

from nlcodes.verify._readers.python.known import DATA
from nlcodes.verify._readers.python.library import operators
from nlcodes.verify._readers.python.library.contents import SETS, contents, fresh
from nlcodes.verify._readers.python.library.dicts import has_key
from nlcodes.verify._readers.python.library.kinds import (
    by_kind,
    in_class,
    is_plain,
    kind_of,
    not_for,
)
from nlcodes.verify._readers.python.library.leafwise import natively
from nlcodes.verify._readers.python.library.operators import INTEGERS, Operator, truth
from nlcodes.verify._readers.python.library.protocols import (
    as_data,
    data_of,
    is_from_dataclass,
    is_object,
    special,
)
from nlcodes.verify._readers.python.library.registry import DECLINED, Builtin, handles
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.library.streams import Stream
from nlcodes.verify._readers.python.library.texts import among, ordered
from nlcodes.verify._readers.python.objects import DictView, Instance, Mutable, UnknownText
from nlcodes.verify._readers.python.sequences import Seq, dense
from nlcodes.verify._symbolic.bits import Atoms, Bits
from nlcodes.verify._symbolic.diagrams import FALSE, Node, condition, holds
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.sums import Sum, as_sum, is_integer
from nlcodes.verify._symbolic.values import Symbolic, Value, is_symbolic, size_of, sure

# Values of different types can be equal only within one of these.
_FAMILIES: list[set[type]] = [
    {int, bool, float, re.RegexFlag},
    {bytes, bytearray, array},
    {set, frozenset},
]
_COMPARISONS: tuple[Operator, ...] = eq, ne, lt, le, gt, ge
_MIRRORED = dict(zip(_COMPARISONS, (eq, ne, gt, ge, lt, le), strict=True))


def compare(run: Run, op: Operator, a: Value, b: Value) -> Node:
    """The condition that `op(a, b)` holds, for `==`, `<` and the like."""
    return condition(by_kind(run, lambda x, y: _compare(run, op, x, y).lowered, a, b))


def _compare(run: Run, op: Operator, a: Value, b: Value) -> Node:
    """`compare`, for values that each have one type."""
    left, right = kinds = kind_of(a), kind_of(b)
    if not set(kinds) <= DATA:
        return _objects(run, op, a, b)
    if op is ne:
        return ~_compare(run, eq, a, b)
    if set(kinds) <= INTEGERS and (is_integer(a) or is_integer(b)):
        return _integers(run, op, a, b)
    if left is str and right is str and Seq in (type(a), type(b)):
        return ordered(run, op, a, b)
    if left in SETS and right in SETS:
        return truth(run, run.call(Builtin("compare_sets"), op, a, b))
    if op is eq and left is not right and not any(set(kinds) <= kin for kin in _FAMILIES):
        return FALSE
    if left is right and left in (tuple, list, bytes, date) and {type(a), type(b)} & {Seq, Mutable}:
        rows = [_parts(run, value) for value in (a, b)]
        return truth(run, run.call(Builtin("compare_rows"), op, op is eq, *rows))
    return condition(natively(run, op, a, b))


def _integers(run: Run, op: Operator, a: Value, b: Value) -> Node:
    """Compare two integers, of which at least one is a `Sum` or `Bits`."""
    if op in (eq, ne) and isinstance(run.space, Atoms) and Sum not in (type(a), type(b)):
        x, y = run.space.affine(a), run.space.affine(b)
        if x and y:
            return (x ^ y).nonzero() if op is ne else ~(x ^ y).nonzero()
    if type(a) is Bits and type(b) is int and not a.forms[-1] and op not in (eq, ne):
        is_above = a.at_least(b + (op in (gt, le)))
        return is_above if op in (gt, ge) else ~is_above
    difference = as_sum(a).plus(as_sum(b), -1)
    low, high = difference.bounds
    if len(answers := {op(x, 0) for x in (low, min(max(low, 0), high), high)}) == 1:
        return condition(answers.pop())
    if size_of(a) * size_of(b) <= operators.SMALL_PRODUCT:
        return holds(op, as_sum(a).diagram(), as_sum(b).diagram())
    return holds(op, difference.sign, 0)


def _parts(run: Run, value: Value) -> Value:
    """A date as the tuple that it is compared by. Any other value stays as it is."""
    if kind_of(value) is not date:
        return value
    if type(value) is Seq:
        return dense(tuple, value.items)
    return natively(run, lambda day: (day.year, day.month, day.day), value)


def _objects(run: Run, op: Operator, a: Value, b: Value) -> Node:
    """Compare two values of which one is an object: each one's class is asked in turn."""
    x, y = as_data(run, a), as_data(run, b)
    if (x is not a or y is not b) and not (is_object(x) or is_object(y) or _are_ordered(a, b)):
        return compare(run, op, x, y)
    turns = [(a, op, b), (b, _MIRRORED[op], a)]
    if kind_of(a) in kind_of(b).__mro__[1:]:
        turns.reverse()

    def asked(k: int) -> Value:
        if k == len(turns):
            return (a is b) == (op is eq) if op in (eq, ne) else run.fail(TypeError)
        owner, how, other = turns[k]
        kind = kind_of(owner)
        method = in_class(kind, name := f"__{how.__name__}__")
        if is_negated := method is object.__ne__:
            method = in_class(kind, name := "__eq__")
        if type(method) is not FunctionType:
            # Data passes on an object that has none in it, and `object` on all but itself.
            is_apart = not is_object(as_data(run, owner)) and not _has_data(other)
            if issubclass(kind, Symbolic) or not (is_apart or method is vars(object)[name]):
                raise not_for(owner if is_object(owner) or kind not in DATA else other)
            return asked(k + 1)

        def answered(result: Value) -> Value:
            if result is NotImplemented:
                return asked(k + 1)
            if kind_of(result) is not bool:
                raise Unreadable(f"is modelled only if {name} gives a bool")
            return (~condition(result)).lowered if is_negated else result

        return by_kind(run, answered, run.call(method, owner, other))

    return condition(asked(0))


def _has_data(value: Value) -> bool:
    return any(kind in DATA for kind in kind_of(value).__mro__)


def _are_ordered(a: Value, b: Value) -> bool:
    """Two of these are equal only if their keys are in one order."""
    return all(issubclass(kind_of(one), OrderedDict) for one in (a, b))


@handles("alike")
def _alike(run: Run, a: Value, b: Value, /) -> Value:
    """A list takes an object to equal itself, and which of the two it asks first is not fixed."""
    for one in filter(is_object, (a, b)):
        method = in_class(kind_of(one), "__eq__")
        if type(method) is FunctionType and not is_from_dataclass(method):
            raise not_for(one)
    return _compare(run, eq, a, b).lowered


def identical(run: Run, a: Value, b: Value) -> Node:
    """The condition `a is b`. It refuses where Python does not promise the answer."""

    def on(x: Value, y: Value) -> Value:
        kind = kind_of(x)
        if kind is not kind_of(y) and UnknownText not in (kind, kind_of(y)):
            return False
        if kind is bool:
            return holds(eq, x, y).lowered
        if kind in (list, dict, set, NoneType) or (kind not in DATA and not _is_made_anew(x)):
            return holds(operator.is_, x, y).lowered
        raise Unreadable("compares values by identity, which Python leaves open", "use ==")

    return condition(by_kind(run, on, a, b))


def _is_made_anew(value: Value) -> bool:
    """Whether the reader may have several objects for what is one object in Python."""
    return is_symbolic(value) and type(value) not in (Instance, Stream)


def is_in(run: Run, item: Value, container: Value) -> Node:
    """The condition `item in container`."""
    return truth(run, by_kind(run, partial(_is_in, run), item, container))


def _is_in(run: Run, item: Value, container: Value) -> Value:
    """`is_in`, for values that each have one type."""
    if (said := special(run, "__contains__", container, item)) is not DECLINED:
        return said
    data = data_of(run, container, "__contains__"), as_data(run, item)
    if data[0] is not container or data[1] is not item:
        return is_in(run, data[1], data[0]).lowered
    kind: type[Any] = kind_of(container)
    if type(container) is DictView and container.part == "keys":
        return has_key(run, container.owner, item)
    if kind is dict or (kind in SETS and type(container) is not Mutable):
        return has_key(run, container, item)
    if kind in SETS:
        seq = contents(run, container)
        if not seq.is_constant:
            has_key(run, (), item)  # It must be hashable.
            return run.call(Builtin("is_among"), item, fresh(run, tuple, seq))
        return has_key(run, frozenset(seq.items), item)
    if kind is str and kind_of(item) is str and Seq in (type(item), type(container)):
        return run.call(Builtin("is_part"), item, container)
    if type(container) is range and is_integer(item) and container.step == 1:
        return (
            compare(run, ge, item, container.start) & compare(run, lt, item, container.stop)
        ).lowered
    if kind in (tuple, list):
        held = contents(run, container) if is_symbolic(container) else None
        real = sure(kind, container) if held is None else held.items if held.is_constant else None
        if real is not None and is_plain(run, real):
            if type(item) is Seq and item.kind is str:
                return natively(run, contains, real, among(item.under(run.guard), real))
            if type(item) is Node or not is_symbolic(item):
                return natively(run, contains, real, item)
    if kind in (tuple, list, Stream) or (
        type(container) is DictView and container.part == "values"
    ):
        return run.call(Builtin("is_among"), item, container)
    if type(container) is range and kind_of(item) is int:
        return natively(run, container.__contains__, item)
    return natively(run, contains, container, item)


def _operator(op: Operator, run: Run, a: Value, b: Value, /) -> Value:
    """A function of the module `operator`, which does what its symbol does."""
    return compare(run, op, a, b).lowered if op in _COMPARISONS else operators.binary(run, op, a, b)


for _name in "add", "sub", "mul", "floordiv", "mod", "xor", "and_", "or_":
    handles(f"operator.{_name}")(partial(_operator, getattr(operator, _name)))
for _op in _COMPARISONS:
    handles(f"operator.{_op.__name__}")(partial(_operator, _op))
