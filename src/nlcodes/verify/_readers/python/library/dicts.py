"""Dicts and sets. Their keys are real, so a key that depends on the input makes cases."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from nlcodes.verify._readers.python.library.contents import (
    SETS,
    contents,
    fresh,
    refill,
    with_table,
)
from nlcodes.verify._readers.python.library.kinds import by_kind, is_plain, kind_of, not_for
from nlcodes.verify._readers.python.library.leafwise import flat, leafwise, plain
from nlcodes.verify._readers.python.library.protocols import as_data
from nlcodes.verify._readers.python.library.registry import OMITTED, handles
from nlcodes.verify._readers.python.library.run import Outlives, Run
from nlcodes.verify._readers.python.library.streams import collected
from nlcodes.verify._readers.python.library.texts import among
from nlcodes.verify._readers.python.merging import first_of
from nlcodes.verify._readers.python.objects import DictView, Items, Mutable
from nlcodes.verify._readers.python.sequences import Seq, ragged
from nlcodes.verify._symbolic.bits import Bits
from nlcodes.verify._symbolic.diagrams import FALSE, Node, holds, identity, leaves
from nlcodes.verify._symbolic.guards import partition
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Foreign, Value, is_symbolic, sure


def _key(run: Run, key: Value, keys: Collection[Value] | None = None) -> Value:
    """A key as one diagram of hashable leaves. A text that is looked up in `keys` may be long."""
    if keys is not None and not is_plain(run, keys, keys_only=True):
        raise not_for(keys)
    key = key if keys is None else as_data(run, key)
    if keys is not None and type(key) is Seq and key.kind is str:
        return among(key.under(run.guard), keys)
    key = plain(run, key, is_nested=True)
    leafwise(run, lambda leaf: hash(leaf) and None, key)
    return key


def has_key(run: Run, container: Value, key: Value) -> Value:
    """`key in container`, for a dict, or for a set from before the call."""

    def has(keys: Collection[Value]) -> Value:
        if kind_of(key) is set:
            raise not_for(key)
        return leafwise(run, keys.__contains__, _key(run, key, keys))

    return with_table(run, container, has)


def value_at(run: Run, container: Value, key: Value) -> Value:
    """`container[key]`, for a dict."""
    return _get(run, container, key, OMITTED)


@handles("dict.get")
def _get(run: Run, container: Value, key: Value, default: Value = None, /) -> Value:
    def look_up(table: dict[Value, Value]) -> Value:
        if type(key) is Bits and is_plain(run, table) and [*table] == [*range(len(table))]:
            bits = key.looked_up([*table.values()])
            if bits:
                return bits.lowered
        place = _key(run, key, table)
        found = leafwise(run, lambda k: _boxed(table.get(k, default)), place)
        run.throw(holds(lambda leaf: leaf is OMITTED, found), KeyError)
        if any(leaf is OMITTED for leaf in leaves(found)):
            other = next(leaf for leaf in leaves(found) if leaf is not OMITTED)
            found = leafwise(run, lambda leaf: other if leaf is OMITTED else leaf, found)
        if any(type(leaf) is _Box for leaf in leaves(found)):
            return first_of([(where, _unboxed(leaf)) for where, leaf in partition(found)])
        return run.made(found, place)

    return with_table(run, container, look_up)


@dataclass(eq=False)
class _Box(Foreign):
    """Holds a symbolic value as a leaf, which a diagram itself cannot be."""

    value: Value


def _boxed(value: Value) -> Value:
    return _Box(value) if is_symbolic(value) else value


def _unboxed(leaf: Value) -> Value:
    return leaf.value if type(leaf) is _Box else leaf


def _edit(run: Run, target: Value, key: Value, edit: Callable[..., Value]) -> Value:
    """For each real key, call `edit` on a copy of the table, which the dict then holds."""

    def on(place: Value, table: dict[Value, Value]) -> Value:
        table = dict(table)
        result = edit(table, place)
        refill(run, target, Items(table))
        return result

    return run.each(_key(run, key), lambda place: with_table(run, target, partial(on, place)))


def store(run: Run, target: Value, key: Value, value: Value) -> Value:
    """`target[key] = value`, for a dict."""
    if type(target) is not Mutable:
        raise Outlives
    return _edit(run, target, key, lambda table, place: table.__setitem__(place, value))


@handles("dict.pop")
def pop(run: Run, target: Value, key: Value, default: Value = OMITTED, /) -> Value:
    def popped(table: dict[Value, Value], place: Value) -> Value:
        if place not in table and default is OMITTED:
            run.fail(KeyError)
        return table.pop(place, default)

    return _edit(run, target, key, popped)


def only_table(run: Run, value: Value) -> dict[Any, Value]:
    """The contents of a dict whose keys are the same for all inputs."""
    held = run.read(value.slot) if type(value) is Mutable else value
    if type(held) is Node:
        raise Unreadable("is modelled only where the keys are the same for all inputs")
    return held.table if type(held) is Items else sure(dict, held)


def new_dict(run: Run, table: dict[Any, Value]) -> Mutable:
    return Mutable(dict, run.slot(Items(table)))


for _part in "keys", "values", "items":
    handles(f"dict.{_part}")(lambda run, owner, /, *, _part=_part: DictView(owner, _part))


@handles("members")
def _members(run: Run, value: Value, /) -> Value:
    """A set's items in no real order, for models that do not depend on one."""
    if kind_of(value) in SETS:
        return fresh(run, tuple, contents(run, value))
    return value


def new_set(run: Run, kind: type, values: Value = (), /) -> Value:
    """Make a set: each value that can be in it, with the condition under which it is."""
    present: dict[Value, tuple[Node, Value]] = {}
    for there, item in collected(run, by_kind(run, partial(_members, run), values)).entries:
        for where, leaf in partition(flat(run, item, is_nested=True)):
            if run.guard.where(there & where):
                if type(leaf) not in (str, int, bool, bytes, tuple) or not _is_key(run, leaf):
                    raise not_for(leaf)
                before, twin = present.get(leaf, (FALSE, leaf))
                if identity(twin) != identity(leaf):
                    raise Unreadable(f"puts both {twin!r} and {leaf!r} in a set")
                present[leaf] = before | (there & where), leaf
    return fresh(run, kind, ragged(kind, present.values()))


def _is_key(run: Run, value: Value) -> bool:
    """Whether it is plain data that can be hashed."""
    try:
        return is_plain(run, value) and hash(value) is not None
    except TypeError:
        return False


handles("set")(lambda run, values=(), /: new_set(run, set, values))
handles("frozenset")(lambda run, values=(), /: new_set(run, frozenset, values))


@handles("become")
def _become(run: Run, target: Value, source: Value, /) -> None:
    refill(run, target, contents(run, source))
