"""`x.name`, found as Python finds it, but without running anything that is not then read."""

import re
import sys
import types
from collections import namedtuple
from collections.abc import Mapping
from datetime import date, datetime
from enum import Enum, EnumType
from functools import cache, partial
from types import FunctionType, ModuleType
from typing import Any, cast

from nlcodes.verify._readers.python.interpreter.scopes import global_of
from nlcodes.verify._readers.python.known import DATA, IS_BUILT_IN
from nlcodes.verify._readers.python.library.kinds import by_kind, is_class, kind_of, not_for
from nlcodes.verify._readers.python.library.leafwise import natively
from nlcodes.verify._readers.python.library.registry import DECLINED, Builtin, handles
from nlcodes.verify._readers.python.library.run import Outlives, Run
from nlcodes.verify._readers.python.objects import BoundMethod, Instance, RegexMatch, Slot, Super
from nlcodes.verify._readers.python.sequences import Seq, dense
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Value, is_symbolic, sure

MISSING: Any = object()
_FIELD = type(vars(namedtuple("Row", "field"))["field"])
CACHED: Any = type(cache(id))
_METHODS = FunctionType, CACHED, *([partial] if sys.version_info >= (3, 14) else [])
_DAY = ("year", "month", "day")
_ORDINARY = [
    kind.__getattribute__
    for kind in (object, type, tuple, BaseException, ModuleType, types.SimpleNamespace)
]


def in_class(kind: type, name: str, after: type | None = None) -> Any:
    """Look a name up along a class's bases, or those that follow `after`. Or else `MISSING`."""
    order = kind.__mro__[kind.__mro__.index(after) + 1 :] if after else kind.__mro__
    return next((vars(k)[name] for k in order if name in vars(k)), MISSING)


def attribute(run: Run, owner: Value, name: str) -> Value:
    """`owner.name`."""
    return by_kind(run, lambda one: _attribute(run, one, name), owner)


def _attribute(run: Run, owner: Value, name: str) -> Value:
    """`attribute`, for an owner that has one type, in the order of `object.__getattribute__`."""
    kind = kind_of(owner)
    if kind in DATA or (kind is datetime and type(owner) is Seq):
        return _of_data(run, owner, name)
    if type(owner) is Super:
        found = in_class(kind_of(owner.owner), name, owner.after)
        return _bound(run, found, owner.owner, kind_of(owner.owner))
    if (is_symbolic(owner) and type(owner) is not Instance) or (
        in_class(kind, "__getattribute__") not in _ORDINARY
    ):
        raise not_for(owner)
    found = in_class(kind, name)
    if type(owner) is not Instance or name not in owner.fields:
        run.look_at((0, name))
    if is_class(owner):
        return _of_class(run, owner, name, found)
    if issubclass(kind, Enum) and found is vars(Enum).get(name) and name in ("name", "value"):
        return _own(owner)[f"_{name}_"]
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


def store_attribute(run: Run, owner: Value, name: str, value: Value) -> None:
    """`owner.name = value`, for an object that this call made."""

    def store(one: Value) -> None:
        if type(one) is not Instance:
            raise not_for(one) if is_symbolic(one) else Outlives()
        found, is_error = in_class(one.kind, name), issubclass(one.kind, BaseException)
        has_place = type(found) is types.MemberDescriptorType and not is_error
        has_place |= in_class(one.kind, "__dict__") is not MISSING and not _is_data_descriptor(
            found
        )
        if (
            not has_place
            or type(in_class(one.kind, "__setattr__")) is not types.WrapperDescriptorType
        ):
            raise Unreadable
        run.write(one.fields.setdefault(name, Slot()), value)

    by_kind(run, store, owner)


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
