"""CPython's own operations, applied to plain data leaf by leaf."""

from collections.abc import Callable, Iterable, Sized
from dataclasses import dataclass
from datetime import date
from typing import Any, TypeGuard, cast

from nlcodes._limits import MAX_FUNCTION_ITEMS
from nlcodes.verify._readers.python.domains.sequences import Seq, dense
from nlcodes.verify._readers.python.domains.values import Items, Mutable, UnknownText
from nlcodes.verify._readers.python.known import DATA, SCALARS, check_type
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._symbolic.conditions import partition
from nlcodes.verify._symbolic.diagrams import (
    Foreign,
    Node,
    Symbolic,
    Value,
    apply,
    holds,
    is_symbolic,
    ite,
    leaves,
    too_many_values,
)
from nlcodes.verify._symbolic.refusals import PastLimit, Unreadable, check_length
from nlcodes.verify._symbolic.sums import is_integer

_COPIED = list, dict, bytearray
_LONGEST = 2**10  # Gathering takes time in the square of the length.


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


def flat(run: Run, value: Value, *, is_nested: bool = False) -> Value:
    """The value as one diagram of real objects. A list becomes a copy, so it must not be kept."""
    if type(value) is Node and any(map(is_symbolic, value.leaves)):
        live = [(where, leaf) for where, leaf in partition(value) if run.guard.where(where)]
        whole = _flat_where(run, *live[0], is_nested)
        for where, leaf in live[1:]:
            whole = ite(where, _flat_where(run, where, leaf, is_nested), whole)
        return whole
    if type(value) is Node or not is_symbolic(value):
        return value
    if is_integer(value):
        return value.diagram()
    if type(value) is Mutable and not is_nested and value.kind not in (set, frozenset):
        return flat(run, run.read(value.slot))
    if type(value) is Items:
        rows = _gathered(run, dense(tuple, value.table.values()))
        return apply(lambda row: dict(zip(value.table, row, strict=True)), rows)
    if type(value) is Seq and value.kind is date:
        return leafwise(run, date, *(flat(run, item) for item in value.items))
    if type(value) is Seq and value.kind in (str, bytes, tuple, list, bytearray):
        rows = _gathered(run, value.under(run.guard))
        return apply("".join if value.kind is str else value.kind, rows)
    raise not_for(value)


def _flat_where(run: Run, where: Node, value: Value, is_nested: bool) -> Value:
    """`flat`, for the inputs on the path that meet the condition."""
    start, run.guard = run.guard, run.guard.where(where)
    value, run.guard = flat(run, value, is_nested=is_nested), start
    return value


def _gathered(run: Run, seq: Seq) -> Value:
    """A sequence's items as one diagram of tuples."""
    if seq.is_constant:
        return seq.items
    if len(seq.items) > _LONGEST:
        raise too_many_values(run.space)
    row: Value = ()
    for present, item in seq.entries:
        item = flat(run, item, is_nested=True)
        if len(leaves(row)) * len(leaves(item)) > 4 * run.space.most_values:
            raise too_many_values(run.space)
        row = apply(lambda r, p, x: (*r, x) if p else r, row, present.lowered, item)
    return row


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


@dataclass(eq=False)
class _Failure(Foreign):
    """The leaf where an operation raised."""

    error: type | Unreadable


def leafwise(run: Run, function: Callable[..., Value], *values: Value) -> Value:
    """Apply a pure function leaf by leaf. Inputs on which it raises leave the path."""
    failures: dict[object, _Failure] = {}

    def attempt(*arguments: Value) -> Value:
        try:
            result = function(*arguments)
            if type(result) is int:
                check_length(result.bit_length())
            elif type(result) in (str, bytes, tuple, list):
                check_length(len(cast(Sized, result)))
        except Unreadable as error:
            return failures.setdefault(str(error), _Failure(error))
        except RecursionError:
            raise
        except (MemoryError, Warning) as error:
            raise PastLimit(f"stops with {type(error).__name__}") from None
        except Exception as error:  # noqa: BLE001
            return failures.setdefault(type(error), _Failure(type(error)))
        return result

    result = apply(attempt, *values)
    for failure in failures.values():
        where = holds(lambda leaf, failure=failure: leaf is failure, result)
        if not isinstance(failure.error, Unreadable):
            run.throw(where, failure.error)
        elif run.guard.where(where):
            run.guard = run.guard.where(where)
            raise failure.error
    if failures:
        other = next(leaf for leaf in leaves(result) if type(leaf) is not _Failure)
        result = apply(lambda leaf: other if type(leaf) is _Failure else leaf, result)
    return result


def _has(value: Any, part: object) -> bool:
    """Whether `part` is the value, or lies anywhere inside it."""
    if type(value) is slice:
        value = value.start, value.stop, value.step
    items = value.values() if type(value) is dict else value if type(value) in (tuple, list) else ()
    return value is part or any(_has(item, part) for item in items)


def natively(run: Run, function: Callable[..., Value], *values: Value) -> Value:
    """Let CPython compute `function` on values of any kind, which must flatten to plain data."""

    def checked(*arguments: Value) -> Value:
        for argument in arguments:
            if not is_plain(run, argument):
                raise not_for(argument)
            if type(argument) is range:
                check_length(len(argument[: MAX_FUNCTION_ITEMS + 1]))
        result = function(*arguments)
        if has_copy and any(_has(result, one) for one in arguments if type(one) in _COPIED):
            raise Unreadable("would keep a list or a dict in a way that is not modelled")
        return result

    has_copy = any(type(leaf) is Mutable for value in values for leaf in leaves(value))
    flats = [flat(run, value) for value in values]
    return run.made(leafwise(run, checked, *flats), *flats)
