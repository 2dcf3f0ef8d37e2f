"""Calling a built-in: by CPython where it is known to be pure, or else by its model."""

import inspect
from abc import ABCMeta
from array import array
from calendar import isleap
from collections.abc import Callable
from datetime import date, datetime
from functools import cache, partial
from operator import mul
from types import UnionType
from typing import Any

from nlcodes.verify._readers.python.domains.merging import aligned
from nlcodes.verify._readers.python.domains.sequences import dense, spelled
from nlcodes.verify._readers.python.domains.values import (
    DictView,
    Instance,
    MadeFunction,
    UnknownText,
)
from nlcodes.verify._readers.python.known import DATA
from nlcodes.verify._readers.python.library import operators, pure, regex, subscripts  # noqa: F401
from nlcodes.verify._readers.python.library.contents import SEQUENCES, SETS, contents, fresh
from nlcodes.verify._readers.python.library.dicts import new_dict
from nlcodes.verify._readers.python.library.leafwise import (
    by_kind,
    flat,
    is_plain,
    kind_of,
    natively,
    not_for,
)
from nlcodes.verify._readers.python.library.registry import DECLINED, HANDLERS, MODELS, handles
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.library.streams import collected
from nlcodes.verify._symbolic.diagrams import Node, Value, apply, holds, is_symbolic, leaves
from nlcodes.verify._symbolic.refusals import TooManyValues, Unreadable, check_length
from nlcodes.verify._symbolic.sums import Sum, as_sum

_DAYS = 0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31
_ABSTRACT = "collections.abc", "numbers"


def call_builtin(run: Run, name: str, values: tuple[Value, ...], named: dict[str, Value]) -> Value:
    """Call the built-in of this name, once for each combination of its arguments' types."""

    def on(*given: Value) -> Value:
        keywords = dict(zip(named, given[len(values) :], strict=True))
        return _call(run, name, given[: len(values)], keywords)

    if name not in HANDLERS and name not in MODELS and not pure.function(name):
        raise pure.refusal(name)
    return by_kind(run, on, *values, *named.values())


def _call(run: Run, name: str, values: tuple[Value, ...], named: dict[str, Value]) -> Value:
    """Ask CPython about plain data. For other values, try a handler or a model first."""
    function, given = pure.function(name), [*values, *named.values()]

    def directly() -> Value:
        if function is None:
            raise Unreadable("is not modelled with these arguments")

        def real(*all: Value) -> Value:
            for length in pure.lengths(name, all):
                check_length(length)
            return function(
                *all[: len(values)], **dict(zip(named, all[len(values) :], strict=True))
            )

        try:
            result = natively(run, real, *given)
        except TooManyValues as error:
            if any(kind_of(value) in (str, list, tuple) for value in given):
                error.hint = f"{name} is modelled like this only on a few characters, so use a loop"
            raise
        return fresh(run, list, spelled(result)) if name in pure.GIVE_A_NEW_LIST else result

    is_direct = function and (name not in pure.BY_PARTS or Node not in map(type, given))
    if is_direct and all(is_plain(run, leaf) for value in given for leaf in leaves(value)):
        return directly()
    if name in HANDLERS and _fits(HANDLERS[name], run, *values, **named):
        result = HANDLERS[name](run, *values, **named)
    elif name in MODELS and name not in run.asking and _fits(MODELS[name], *values, **named):
        # A model of a text's method calls that same method on single characters.
        outer, run.asking = run.asking, run.asking | ({name} if name[:4] == "str." else set())
        try:
            result = run.call(MODELS[name], *values, **named)
        finally:
            run.asking = outer
    else:
        return directly()
    if any(leaf is DECLINED for leaf in leaves(result)):
        return by_kind(run, lambda one: directly() if one is DECLINED else one, result)
    return result


def _fits(function: Callable[..., Value], /, *values: object, **named: object) -> bool:
    """Whether the function's signature takes these arguments."""
    return _takes(function, len(values), tuple(named))


@cache
def _takes(function: Callable[..., Value], count: int, names: tuple[str, ...]) -> bool:
    try:
        inspect.signature(function).bind(*range(count), **dict.fromkeys(names))
    except TypeError:
        return False
    return True


@handles("len")
def _len(run: Run, value: Value, /) -> Value:
    if kind_of(value) not in (*SEQUENCES, *SETS, dict, DictView):
        return DECLINED
    seq = contents(run, value)
    if seq.kind not in SETS:
        return seq.length
    # Which values a set has can take far more states than whether it has one or two.
    total = Sum(0, {})
    for present in seq.present:
        total = total.plus(as_sum(present.lowered))
    return total.lowered


@handles("bool")
def _bool(run: Run, value: Value, /) -> Value:
    return operators.truth(run, value).lowered


def _sequence(kind: type, run: Run, values: Value = (), /) -> Value:
    """`list()`, `tuple()`, `bytes()` or `bytearray()`."""
    if kind in (bytes, bytearray) and type(values) is int and values >= 0:
        values = operators.binary(run, mul, b"\0", values)
    if kind in (bytes, bytearray) and kind_of(values) in (str, int, bool, array):
        return DECLINED
    return fresh(run, kind, collected(run, values))


for _kind in list, tuple, bytes, bytearray:
    handles(_kind.__name__)(partial(_sequence, _kind))
handles("empty_dict")(lambda run: new_dict(run, {}))


@handles("without_gaps")
def _without_gaps(run: Run, text: Value, /) -> Value:
    return aligned(contents(run, text)).lowered


@handles("callable")
def _callable(run: Run, value: Value, /) -> bool:
    kind = kind_of(value)
    return issubclass(kind, MadeFunction) or any("__call__" in vars(k) for k in kind.__mro__)


@handles("type")
def _type(run: Run, value: Value, /) -> type:
    kind = kind_of(value)
    if is_symbolic(value) and type(value) is not Instance and kind not in (*DATA, datetime):
        raise not_for(value)
    return kind


@handles("isinstance")
def _isinstance(run: Run, value: Value, kinds: Any, /) -> bool:
    if type(kinds) in (tuple, UnionType):
        return any(_isinstance(run, value, part) for part in getattr(kinds, "__args__", kinds))
    kind = kind_of(value)
    if type(kinds) is ABCMeta and kinds.__module__ in _ABSTRACT and kind in DATA:
        return issubclass(kind, kinds)
    if kind is UnknownText:
        raise not_for(value)
    if type(kinds) is not type or any("__class__" in vars(k) for k in kind.__mro__[:-1]):
        raise Unreadable("is modelled only for ordinary classes")
    return kinds in (kind if kinds in DATA else _type(run, value)).__mro__


def _day(kind: type, run: Run, year: Value, month: Value, day: Value) -> Value:
    """`date()` or `datetime()`. The three numbers stay apart: together they have many values."""
    if any(kind_of(part) is not int for part in (year, month, day)):
        return DECLINED
    year, month, day = parts = [flat(run, part) for part in (year, month, day)]
    for part in parts:
        run.throw(holds(lambda x: not -(2**31) <= x < 2**31, part), OverflowError)
    run.throw(holds(lambda y: not 1 <= y <= 9999, year), ValueError)
    run.throw(holds(lambda m: not 1 <= m <= 12, month), ValueError)
    is_leap = holds(isleap, year).lowered
    last = apply(lambda m, leap: _DAYS[m % 13] + (m == 2 and leap), month, is_leap)
    run.throw(holds(lambda d, last: not 1 <= d <= last, day, last), ValueError)
    return dense(kind, parts)


handles("datetime.date")(partial(_day, date))
handles("datetime.datetime")(partial(_day, datetime))


@handles("most_bits")
def _most_bits(run: Run, number: Value, /) -> int:
    return as_sum(number).bounds[1].bit_length()
