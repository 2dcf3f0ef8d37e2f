"""Objects of classes that are written in Python: their special methods, and the data in them.

An operation on such an object first tries `special`. Failing that, an instance of a subclass of
str, int, tuple or dict is handled as that data.
"""

from abc import ABCMeta
from collections import OrderedDict
from collections.abc import Callable
from enum import EnumType
from functools import partial
from types import FunctionType
from typing import Any

from nlcodes.verify._readers.python.known import DATA, IS_BUILT_IN
from nlcodes.verify._readers.python.library.kinds import (
    MISSING,
    by_kind,
    in_class,
    is_class,
    is_plain_enum,
    kind_of,
)
from nlcodes.verify._readers.python.library.leafwise import natively
from nlcodes.verify._readers.python.library.registry import DECLINED, handles
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.objects import Instance, UnknownText
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Value, is_symbolic

# How to copy the data out of a real instance, with none of its own methods.
_BASES: dict[type, Callable[[Any], Value]] = {
    str: str.__str__,
    int: int.__int__,
    tuple: lambda row: tuple(tuple.__iter__(row)),
    OrderedDict: lambda table: dict(OrderedDict.items(table)),
    dict: lambda table: dict(dict.items(table)),
}
_OPERATORS = "add sub mul matmul truediv floordiv mod divmod pow lshift rshift and xor or"
_OTHERS = "eq ne lt le gt ge hash bool int float index len iter reversed getitem contains missing"
# What an operator, or a built-in that does not format, may ask of an argument.
_ASKED = [
    *(f"__{side}{name}__" for name in _OPERATORS.split() for side in ("", "r", "i")),
    *(f"__{name}__" for name in (*_OTHERS.split(), "neg", "pos", "invert", "abs", "round")),
    "keys",
]
# These may give back, or format, the very object that they are given.
KEEP_THE_OBJECT = "format", "format_map", "partition", "rpartition", "translate", "maketrans"


def is_object(value: Value) -> bool:
    """Whether it is an `Instance`, or a real object that is not data."""
    return type(value) is Instance or not (type(value) in DATA or is_symbolic(value))


def special(run: Run, name: str, owner: Value, *arguments: Value, gives: type = object) -> Value:
    """Call a special method, if the owner's class has it in Python. Or else `DECLINED`."""
    method = in_class(kind_of(owner), name) if is_object(owner) else MISSING
    if type(method) is not FunctionType:
        return DECLINED

    def checked(result: Value) -> Value:
        if gives is not object and kind_of(result) is not gives and type(result) is not UnknownText:
            raise Unreadable(f"is modelled only if {name} gives a {gives.__name__}")
        if result is DECLINED:
            raise Unreadable(f"is not modelled where {name} gives NotImplemented")
        return result

    return by_kind(run, checked, run.call(method, owner, *arguments))


def is_from_dataclass(method: FunctionType) -> bool:
    return method.__code__.co_qualname.startswith("__create_fn__.")


def base_of(kind: type) -> type | None:
    """The built-in type of the data in this class's instances."""
    return next((base for base in kind.__mro__ if base in _BASES), None)


def data_of(run: Run, value: Value, *names: str) -> Value:
    """The data in an object whose class inherits these methods. Any other value as it is."""
    kind = kind_of(value)
    if not is_object(value) or not (base := base_of(kind)):
        return value
    if any(in_class(kind, name) is not in_class(base, name) for name in names):
        return value
    if type(value) is Instance:
        return value.data
    if issubclass(base, dict):
        run.look_at(run.cell(value))
    return _BASES[base](value)


def as_data(run: Run, value: Value) -> Value:
    """`data_of` an object that behaves as that data does, except when it is formatted."""
    return data_of(run, value, *_ASKED) if is_object(value) else value


def new_instance(run: Run, kind: type, data: Value = None) -> Instance:
    """An object of this class, before its `__init__`."""
    is_ordinary = type(kind) in (type, ABCMeta) and not getattr(kind, "__abstractmethods__", ())
    if not is_ordinary or in_class(kind, "__del__") is not MISSING:
        raise Unreadable(f"makes a {kind.__name__}, which is not modelled")
    return Instance(kind, data=data)


def _new(base: type, run: Run, kind: Value, /, *values: Value, **named: Value) -> Value:
    """`str.__new__(kind, ...)` and the like."""
    if not is_class(kind) or kind in DATA or (base_of(kind) or object) is not base:
        return DECLINED
    if base is object:
        is_plain_class = all(k is object or not k.__flags__ & IS_BUILT_IN for k in kind.__mro__)
        return new_instance(run, kind) if is_plain_class and not (values or named) else DECLINED
    data = run.call(base, *values, **named)
    return new_instance(run, kind, data)


for _base in object, str, int, tuple:
    handles(f"{_base.__name__}.__new__")(partial(_new, _base))


def _of_enum(action: Callable[..., Value], run: Run, kind: Value, /, *values: Value) -> Value:
    """Let CPython look among an enum's members."""
    if type(kind) is not EnumType or not is_plain_enum(run, kind) or len(values) > 1:
        raise Unreadable("is modelled only for an enum with plain values and no special methods")
    return natively(run, partial(action, kind), *values)


handles("enum.EnumType.__call__")(partial(_of_enum, EnumType.__call__))
handles("enum.EnumType.__getitem__")(partial(_of_enum, EnumType.__getitem__))
handles("enum.EnumType.__contains__")(partial(_of_enum, EnumType.__contains__))
handles("enum.EnumType.__len__")(partial(_of_enum, len))
handles("members_of_enum")(partial(_of_enum, tuple))
handles("has_keys")(lambda run, x, /: is_object(x) and in_class(kind_of(x), "keys") is not MISSING)
