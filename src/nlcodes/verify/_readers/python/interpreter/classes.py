"""Making an object: `__new__`, `__init__`, and the methods that Python writes for a class.

Those of a dataclass and of a named tuple have no source, so they are modelled from its fields.
"""

import dataclasses
import inspect
import types
from abc import ABCMeta
from collections import OrderedDict
from enum import EnumType
from operator import eq
from types import FunctionType
from typing import Any, cast

from nlcodes.verify._readers.python.interpreter.attributes import (
    attribute,
    is_simple_exception,
    store_attribute,
)
from nlcodes.verify._readers.python.library.comparisons import compare, identical
from nlcodes.verify._readers.python.library.kinds import by_kind, in_class, kind_of, not_for
from nlcodes.verify._readers.python.library.protocols import (
    base_of,
    is_from_dataclass,
    new_instance,
)
from nlcodes.verify._readers.python.library.registry import PASSED, Builtin, handles
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.objects import BoundMethod, Instance
from nlcodes.verify._readers.python.sequences import dense
from nlcodes.verify._symbolic.diagrams import leaves
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Value, sure

Named = dict[str, Value]


def instance(run: Run, kind: type, values: tuple[Value, ...], named: Named) -> Value:
    """Call a class."""
    new, base = in_class(kind, "__new__"), base_of(kind)
    if type(kind) is EnumType:
        return run.call(Builtin("enum.EnumType.__call__"), kind, *values, **named)
    if kind is OrderedDict:
        return new_instance(run, kind, run.call(dict, *values, **named))
    if issubclass(kind, BaseException):
        is_known = is_simple_exception(kind) and type(new) is not staticmethod
    else:
        is_known = type(new) is staticmethod or new is (base or object).__new__
    if not is_known or base in (dict, OrderedDict) or type(kind) not in (type, ABCMeta):
        raise Unreadable(f"makes a {kind.__name__}, which is not modelled")
    if type(new) is staticmethod or base:
        made = run.call(getattr(new, "__func__", new), kind, *values, **named)
    else:
        made = new_instance(run, kind)

    def initialized(one: Value) -> Value:
        if kind not in kind_of(one).__mro__:
            return one
        init, is_error = in_class(kind_of(one), "__init__"), issubclass(kind, BaseException)
        if type(init) is FunctionType:
            run.throw(~identical(run, run.call(init, one, *values, **named), None), TypeError)
        elif is_error and type(init) is types.WrapperDescriptorType and not named:
            kinds = {kind_of(leaf) for value in values for leaf in leaves(value)}
            sure(Instance, one).has_plain_message = kinds <= {str, int}
        elif init is not object.__init__ or ((values or named) and new is object.__new__):
            raise Unreadable(f"makes a {kind.__name__} in a way that is not modelled")
        return one

    return by_kind(run, initialized, made)


def generated(function: FunctionType) -> BoundMethod | None:
    """The model of a method that `dataclass` or `namedtuple` wrote, if this is one."""
    code = function.__code__
    if is_from_dataclass(function) and code.co_name in ("__init__", "__eq__"):
        return BoundMethod(Builtin(f"dataclass.{code.co_name}"), function)
    if function.__globals__.get("_tuple_new") is tuple.__new__ and function.__name__ == "__new__":
        return BoundMethod(Builtin("namedtuple.__new__"), function)
    return None


def _arguments(run: Run, function: FunctionType, values: tuple[Value, ...], named: Named) -> Named:
    """The value of each parameter but the first."""
    # A copy has no annotations, which `signature` might evaluate.
    copy = FunctionType(function.__code__, {}, None, function.__defaults__, function.__closure__)
    copy.__kwdefaults__ = function.__kwdefaults__
    try:
        bound = inspect.signature(copy).bind(*values, **named)
    except TypeError:
        run.fail(TypeError)
    bound.apply_defaults()
    return dict([*bound.arguments.items()][1:])


@handles("namedtuple.__new__")
def _row(run: Run, function: FunctionType, kind: Value, /, *values: Value, **named: Value) -> Value:
    items = _arguments(run, function, (kind, *values), named).values()
    return run.call(Builtin("tuple.__new__"), kind, dense(tuple, items).lowered)


def _dataclass(function: FunctionType, owner: Value) -> Any:
    """The class for which this method was written."""
    kinds = (k for k in kind_of(owner).__mro__ if vars(k).get(function.__name__) is function)
    if "__dataclass_fields__" not in vars(kind := next(kinds, object)):
        raise not_for(owner)
    return kind


@handles("dataclass.__init__")
def _init(
    run: Run, function: FunctionType, owner: Value, /, *values: Value, **named: Value
) -> None:
    kind = _dataclass(function, owner)
    given = _arguments(run, function, (owner, *values), named)
    fields = dataclasses.fields(kind)
    if given.keys() != {field.name for field in fields}:
        raise Unreadable("is not modelled for a dataclass with an InitVar, or with init=False")
    for field in fields:
        value = given[field.name]
        if value is vars(dataclasses)["_HAS_DEFAULT_FACTORY"]:
            value = run.call(cast(Value, field.default_factory))
        store_attribute(run, owner, field.name, value, is_direct=kind.__dataclass_params__.frozen)
    if "__post_init__" in function.__code__.co_names:
        run.call(attribute(run, owner, "__post_init__"))


@handles("dataclass.__eq__")
def _equal(run: Run, function: FunctionType, first: Value, second: Value, /) -> Value:
    if kind_of(first) is not kind_of(second):
        return PASSED
    names = [f.name for f in dataclasses.fields(_dataclass(function, first)) if f.compare]
    rows = [dense(tuple, [attribute(run, one, name) for name in names]) for one in (first, second)]
    return compare(run, eq, *rows).lowered
