"""CPython's own operations, applied to plain data leaf by leaf."""

from collections.abc import Callable, Sized
from dataclasses import dataclass
from datetime import date
from typing import Any, cast

from nlcodes._limits import MAX_FUNCTION_ITEMS
from nlcodes.verify._readers.python.library.kinds import is_plain, not_for
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.objects import Items, Mutable
from nlcodes.verify._readers.python.sequences import Seq, dense
from nlcodes.verify._symbolic.diagrams import Node, apply, holds, ite, leaves, too_many_values
from nlcodes.verify._symbolic.guards import partition
from nlcodes.verify._symbolic.refusals import PastLimit, Unreadable, check_length
from nlcodes.verify._symbolic.sums import is_integer
from nlcodes.verify._symbolic.values import Foreign, Value, is_symbolic

_COPIED = list, dict, bytearray
_LONGEST = 2**10  # Gathering takes time in the square of the length.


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


def plain(run: Run, value: Value, *, is_nested: bool = False) -> Value:
    """`flat`, for a value that must be plain data."""
    value = flat(run, value, is_nested=is_nested)
    for leaf in leaves(value):
        if not is_plain(run, leaf):
            raise not_for(leaf)
    return value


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
