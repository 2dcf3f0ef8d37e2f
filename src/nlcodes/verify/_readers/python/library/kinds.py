"""The type that Python would see for a value, with a case for each if it depends on the input."""

from collections.abc import Callable, Iterable
from enum import EnumType
from typing import Any, TypeGuard, cast

from nlcodes.verify._readers.python.known import DATA, SCALARS, check_type
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.objects import UnknownText
from nlcodes.verify._symbolic.diagrams import Node, apply, leaves
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Symbolic, Value, is_symbolic

MISSING: Any = object()


def in_class(kind: type, name: str, after: type | None = None) -> Any:
    """Look a name up along a class's bases, or those that follow `after`. Or else `MISSING`."""
    order = kind.__mro__[kind.__mro__.index(after) + 1 :] if after else kind.__mro__
    return next((vars(k)[name] for k in order if name in vars(k)), MISSING)


def kind_of(value: Value) -> type:
    """The type that Python would see. A diagram must have been through `by_kind`."""
    if type(value) is Node:
        return type(value.leaves[0])
    return getattr(value, "kind", type(value)) if is_symbolic(value) else type(value)


def is_class(value: Value) -> TypeGuard[type]:
    return issubclass(type(value), type)


def is_plain(run: Run, value: Value, *, keys_only: bool = False) -> bool:
    """Whether it is real data, on which no user's code can run. NaN is not: `in` is odd on it."""
    kind = type(value)
    if kind in SCALARS:
        return True
    if type(kind) is EnumType:
        return is_plain_enum(run, kind)
    if kind not in DATA or kind is float:
        return kind is float and value == value
    if type(value) is slice:
        return all(is_plain(run, part) for part in (value.start, value.stop, value.step))
    if not keys_only and is_unordered(value):
        return False
    key = id(value), keys_only
    if key not in run.checked:
        parts = cast(Iterable[Value], value)
        if type(value) is dict and not keys_only:
            parts = [*value, *value.values()]
        run.checked[key] = value, all(is_plain(run, part) for part in parts)
    return run.checked[key][1]


def is_plain_enum(run: Run, kind: Any) -> bool:
    """Whether an enum's values are plain, and it adds no special method to those of `enum`."""
    if (id(kind), False) not in run.checked:
        own = [vars(k).items() for k in kind.__mro__ if k.__module__ not in ("enum", "builtins")]
        hooks = [f for row in own for name, f in row if name[0] == name[-1] == "_"]
        functions = [f.__func__ if type(f) is classmethod else f for f in hooks if not is_class(f)]
        homes = {getattr(f, "__module__", None) for f in functions if callable(f)}
        found = homes <= {"enum", None}
        found &= all(is_plain(run, member._value_) for member in kind.__members__.values())
        run.checked[id(kind), False] = kind, found
    return run.checked[id(kind), False][1]


def is_unordered(value: Value) -> bool:
    """Whether it is a real set whose order may differ between runs, as that of texts does."""
    items = value if type(value) is set or type(value) is frozenset else ()
    return len(items) > 1 and any(type(item) is not int for item in items)


def by_kind(run: Run, action: Callable[..., Value], *values: Value) -> Value:
    """Call `action` once for each combination of types, so that each argument has one type.

    Only data stays a diagram. Any other leaf, such as a list that the call made, is a case of its
    own.
    """
    for i, value in enumerate(values):
        if type(value) is Node:
            kinds = set(map(type, value.leaves))
            if len(kinds) > 1 or not kinds <= DATA:
                return _split(run, action, values, i)
        elif type(value) not in DATA:
            check_type(value)
    return action(*values)


def _split(run: Run, action: Callable[..., Value], values: tuple[Value, ...], i: int) -> Value:
    """`by_kind`, with a case for each type of `values[i]`."""
    value, firsts = values[i], {type(leaf): leaf for leaf in reversed(leaves(values[i]))}

    def part(first: Value) -> Value:
        kind, only = type(first), first
        if kind in DATA:
            only = apply(lambda leaf: leaf if type(leaf) is kind else first, value)
        return by_kind(run, action, *values[:i], only, *values[i + 1 :])

    return run.each(apply(lambda x: firsts[type(x)] if type(x) in DATA else x, value), part)


def not_for(value: Value) -> Unreadable:
    """The refusal for an operation that is not modelled on this value."""
    if type(value) is UnknownText:
        return Unreadable("looks at the message of an exception, or a long list as text")
    kind = kind_of(value)
    if kind in (set, frozenset):
        return Unreadable("may depend on the order of a set", "use sorted(), or a tuple")
    name = "an iterator or a function" if issubclass(kind, Symbolic) else f"this {kind.__name__}"
    if kind not in DATA:
        return Unreadable(
            f"is not modelled for {name}", "use plain numbers, texts, lists and dicts"
        )
    return Unreadable(f"is not modelled for {name}, or for what it holds")
