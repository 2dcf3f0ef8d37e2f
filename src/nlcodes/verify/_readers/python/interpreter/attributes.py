"""`x.name`, found as Python finds it, but without running anything that is not then read."""

import re
import sys
import types
from abc import ABCMeta
from collections import OrderedDict, namedtuple
from collections.abc import Mapping
from datetime import date, datetime
from enum import Enum, EnumType
from functools import cache, partial
from types import FunctionType, ModuleType
from typing import Any, cast

from nlcodes.verify._readers.python.interpreter.scopes import global_of
from nlcodes.verify._readers.python.known import DATA, IS_BUILT_IN
from nlcodes.verify._readers.python.library.dicts import only_table
from nlcodes.verify._readers.python.library.kinds import (
    MISSING,
    by_kind,
    in_class,
    is_class,
    kind_of,
    not_for,
)
from nlcodes.verify._readers.python.library.leafwise import natively
from nlcodes.verify._readers.python.library.protocols import (
    KEEP_THE_OBJECT,
    base_of,
    data_of,
    is_object,
)
from nlcodes.verify._readers.python.library.registry import DECLINED, Builtin, handles
from nlcodes.verify._readers.python.library.run import Outlives, Run, holder_of
from nlcodes.verify._readers.python.library.subscripts import item_of
from nlcodes.verify._readers.python.objects import (
    BoundMethod,
    Fields,
    Instance,
    RegexMatch,
    Slot,
    Super,
)
from nlcodes.verify._readers.python.sequences import Seq, dense
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Value, is_symbolic, sure

_FIELD = type(vars(namedtuple("Row", "field"))["field"])
CACHED: Any = type(cache(id))
_METHODS = FunctionType, CACHED, *([partial] if sys.version_info >= (3, 14) else [])
_DAY = ("year", "month", "day")
_OF_DICTS = "get", "items", "keys", "values", "pop", "setdefault", "update"
_NAMES = "__name__", "__qualname__"
_LAZY_OBJECT = "django.utils.functional", "SimpleLazyObject"
_ORDINARY = [
    kind.__getattribute__
    for kind in (
        object,
        type,
        str,
        int,
        tuple,
        dict,
        OrderedDict,
        BaseException,
        ModuleType,
        types.SimpleNamespace,
    )
]


def attribute(run: Run, owner: Value, name: str) -> Value:
    """`owner.name`."""
    return by_kind(run, lambda one: _attribute(run, one, name), owner)


def _attribute(run: Run, owner: Value, name: str) -> Value:
    """`attribute`, for an owner that has one type, in the order of `object.__getattribute__`."""
    kind = kind_of(owner)
    if kind in DATA or (kind is datetime and type(owner) is Seq):
        return _of_data(run, owner, name)
    if type(owner) is Super:
        return _inherited(run, owner, name)
    if type(owner) is Fields and name == "update":
        return BoundMethod(Builtin("update_fields"), owner.owner)
    if (kind.__module__, kind.__name__) == _LAZY_OBJECT and not is_symbolic(owner):
        return attribute(run, _lazy_pattern(run, owner), name)
    if (is_symbolic(owner) and type(owner) is not Instance) or (
        in_class(kind, "__getattribute__") not in _ORDINARY
    ):
        raise not_for(owner)
    found = in_class(kind, name)
    if run.scratch and (cell := (id(holder_of(owner, name)), name)) in run.scratch:
        return run.get_outer(cell, None)
    if type(found) is not property and (type(owner) is not Instance or name not in owner.fields):
        if not is_symbolic(owner):
            run.look_at(run.cell(holder_of(owner, name), name))
        for base in (owner if is_class(owner) else kind).__mro__[:-1]:
            run.look_at(run.cell(base, name))
    if is_class(owner):
        return _of_class(run, owner, name, found)
    if issubclass(kind, Enum) and found is vars(Enum).get(name) and name in ("name", "value"):
        return _own(owner)[f"_{name}_"]
    if type(found) is types.GetSetDescriptorType:
        if name == "__class__" or (name in _NAMES and type(owner) is FunctionType):
            return kind if name == "__class__" else cast(Value, getattr(owner, name))
        if name == "__dict__" and type(owner) is Instance:
            return Fields(owner)
    if type(owner) is Instance and name in owner.fields:
        missing = AttributeError if _has_no_fallback(kind, found) else Unreadable
        return run.read(owner.fields[name], missing)
    if not _is_data_descriptor(found) and name in (own := _own(owner)):
        return (
            global_of(run, sure(ModuleType, owner), name)
            if issubclass(kind, ModuleType)
            else own[name]
        )
    if found is MISSING and issubclass(kind, ModuleType) and "__getattr__" in vars(owner):
        raise Unreadable("goes through __getattr__, which is not modelled")
    return _bound(run, found, owner, kind)


def _inherited(run: Run, parent: Super, name: str) -> Value:
    """An attribute of `super()`."""
    if is_class(owner := parent.owner):
        found = in_class(owner, name, parent.after)
        if found is MISSING:
            raise Unreadable
        return cast(Value, found) if type(found) is FunctionType else _unbound(found, owner)
    found = in_class(kind_of(owner), name, parent.after)
    if found is MISSING:
        run.fail(AttributeError)
    return _bound(run, found, owner, kind_of(owner))


@handles("super")
def _super(run: Run, after: Value, owner: Value, /) -> Value:
    is_known = is_class(after) and after in (owner if is_class(owner) else kind_of(owner)).__mro__
    return Super(sure(type, after), owner) if is_known and is_object(owner) else DECLINED


def _lazy_pattern(run: Run, lazy: Value) -> Value:
    """What one of Django's lazy regular expressions stands for, whether or not it is compiled."""
    own = object.__getattribute__(lazy, "__dict__")
    held = own["_wrapped"]
    with run.caching():
        pattern = run.call(own["_setupfunc"])
    if type(pattern) is not re.Pattern or not (type(held) is object or held == pattern):
        raise not_for(lazy)
    return pattern


def _own(owner: Value) -> Mapping[str, Value]:
    """A real object's own attributes."""
    found = in_class(type(owner), "__dict__")
    if type(owner) is Instance or found is MISSING:
        return {}
    if type(found) not in (types.GetSetDescriptorType, types.MemberDescriptorType):
        raise not_for(owner)
    return vars(owner)


def _has_no_fallback(kind: type, found: Any) -> bool:
    """Whether a field that was never set gives an `AttributeError`."""
    is_blank = found is MISSING or type(found) is types.MemberDescriptorType
    return is_blank and in_class(kind, "__getattr__") is MISSING


def _is_data_descriptor(found: Any) -> bool:
    return any(in_class(type(found), name) is not MISSING for name in ("__set__", "__delete__"))


def _bound(run: Run, found: Any, owner: Value, kind: type) -> Value:
    """What an attribute that was found in a class gives for an instance: Python's `__get__`."""
    has_hook = in_class(kind, "__getattr__") is not MISSING
    if has_hook and (found is MISSING or _is_data_descriptor(found)):
        raise Unreadable("may go through __getattr__, which is not modelled")
    if found is MISSING:
        run.fail(AttributeError)
    if type(found) in _METHODS:
        return BoundMethod(found, owner)
    if type(found) is property and found.fget:
        return run.call(found.fget, owner)
    if type(found) in (types.MemberDescriptorType, _FIELD) and not is_symbolic(owner):
        try:
            return cast(Value, found.__get__(owner))
        except AttributeError:
            run.fail(AttributeError)
    if type(found) is _FIELD:
        return item_of(run, data_of(run, owner), found.__reduce__()[1][0])
    if type(found) is types.MethodDescriptorType and (base := base_of(kind)):
        name = found.__name__
        is_known = name in _OF_DICTS if issubclass(base, dict) else name not in KEEP_THE_OBJECT
        if is_known and found is in_class(base, name) and name[0] != "_":
            data = data_of(run, owner, "__getitem__", "__setitem__", "__iter__")
            if data is not owner:
                return attribute(run, data, name)
    is_init = type(found) is types.WrapperDescriptorType and found.__name__ == "__init__"
    if is_init and (found.__objclass__ is object or is_simple_exception(kind)):
        return BoundMethod(Builtin("plain_init"), owner)
    return _unbound(found, kind)


def _unbound(found: Any, kind: type) -> Value:
    """`__get__` for the descriptors that need no instance. Any other descriptor is refused."""
    if type(found) is staticmethod:
        return found.__func__
    if type(found) is classmethod and type(found.__func__) in (FunctionType, CACHED):
        return BoundMethod(found.__func__, kind)
    if in_class(type(found), "__get__") is not MISSING and type(found) is not partial:
        raise Unreadable(f"goes through a {type(found).__name__}, which is not modelled")
    return cast(Value, found)


def _of_class(run: Run, kind: type, name: str, in_metaclass: Any) -> Value:
    """An attribute of a class itself."""
    if isinstance(kind, EnumType) and name in kind.__members__:
        return cast(Value, kind.__members__[name])
    found = in_class(kind, name)
    if kind.__flags__ & IS_BUILT_IN and found is not MISSING:
        return cast(Value, getattr(kind, name))
    if name in _NAMES and in_metaclass is vars(type)[name]:
        return cast(Value, getattr(kind, name))
    if found is MISSING and in_metaclass is MISSING and type(kind) in (type, ABCMeta):
        run.fail(AttributeError)
    if found is MISSING or _is_data_descriptor(in_metaclass):
        raise Unreadable
    return cast(Value, found) if type(found) in (FunctionType, CACHED) else _unbound(found, kind)


def _of_data(run: Run, owner: Value, name: str) -> Value:
    """An attribute of a number, a text or another built-in value."""
    kind = kind_of(owner)
    found = in_class(kind, name)
    if found is MISSING:
        run.fail(AttributeError)
    if type(owner) is Seq and kind in (date, datetime) and name in _DAY:
        return owner.items[_DAY.index(name)]
    if type(owner) is RegexMatch and name in ("re", "string"):
        return owner.pattern if name == "re" else dense(str, owner.characters).lowered
    if type(found) in (types.MethodDescriptorType, types.WrapperDescriptorType):
        name = "date_of" if name == "date" else name
        return BoundMethod(Builtin(f"{kind.__name__}.{name}"), owner)
    if not _is_data_descriptor(found):
        return cast(Value, getattr(kind, name))
    if name == "groupindex" and type(owner) is re.Pattern:
        return dict(owner.groupindex)
    return natively(run, lambda leaf: getattr(leaf, name), owner)


def store_attribute(
    run: Run, owner: Value, name: str, value: Value, *, is_direct: bool = False
) -> Value:
    """`owner.name = value`. With `is_direct`, as `object.__setattr__` does it."""

    def store(one: Value) -> None:
        kind = kind_of(one)
        found, hook = in_class(kind, name), in_class(kind, "__setattr__")
        if is_class(one) or issubclass(kind, ModuleType | FunctionType | Enum):
            raise Outlives
        if not is_object(one) or not (is_direct or type(hook) is types.WrapperDescriptorType):
            raise not_for(one)
        is_member = type(found) is types.MemberDescriptorType
        is_slot = is_member and not found.__objclass__.__flags__ & IS_BUILT_IN
        if type(found) is property and found.fset:
            run.call(found.fset, one, value)
        elif not is_slot and (in_class(kind, "__dict__") is MISSING or _is_data_descriptor(found)):
            raise Unreadable
        elif type(one) is Instance:
            run.write(one.fields.setdefault(name, Slot()), value)
        else:
            run.set_outer(run.cell(holder_of(one, name), name), value)

    return by_kind(run, store, owner)


@handles("update_fields")
def _update_fields(run: Run, owner: Instance, table: Value, /) -> None:
    """`owner.__dict__.update(table)`."""
    if kind_of(table) is not dict:
        raise not_for(table)
    for name, value in only_table(run, table).items():
        if type(name) is not str or _is_data_descriptor(in_class(owner.kind, name)):
            raise Unreadable
        run.write(owner.fields.setdefault(name, Slot()), value)


def is_simple_exception(kind: type) -> bool:
    """Whether it is an exception whose constructor does not look at its arguments."""
    fussy = OSError, SyntaxError, UnicodeDecodeError, UnicodeEncodeError, UnicodeTranslateError
    return issubclass(kind, Exception) and not issubclass(kind, (*fussy, BaseExceptionGroup))


@handles("plain_init")
def _plain_init(run: Run, owner: Value, /, *arguments: Value) -> None:
    if type(owner) is not Instance:
        raise Outlives
    if arguments and not issubclass(owner.kind, Exception):
        run.fail(TypeError)
    owner.has_plain_message = False


@handles("getattr")
def _getattr(run: Run, owner: Value, name: Value, /) -> Value:
    return attribute(run, owner, name) if type(name) is str else DECLINED
