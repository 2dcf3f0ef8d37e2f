"""Lists, tuples, dicts and sets."""

from typing import Any

from nlcodes.verify._readers.python.library.registry import (
    alike,
    become,
    empty_dict,
    has_keys,
    members,
    models,
)


@models("is_among")
def is_among(wanted: Any, items: Any) -> bool:
    """`wanted in items`, item by item."""
    return any(alike(item, wanted) for item in items)


@models("compare_rows")
def compare_rows(op: Any, is_equality: bool, first: Any, second: Any) -> Any:
    """Compare two lists or tuples, in lexicographic order."""
    if is_equality and len(first) != len(second):
        return False
    for a, b in zip(first, second):  # noqa: B905
        if not alike(a, b):
            return not is_equality and op(a, b)
    return op(len(first), len(second))


@models("list.count", "tuple.count")
def count(items: Any, wanted: Any, /) -> int:
    return sum(alike(item, wanted) for item in items)


@models("list.index", "tuple.index")
def index(items: Any, wanted: Any, /) -> int:
    for place, item in enumerate(items):
        if alike(item, wanted):
            return place
    raise ValueError


@models("list.copy")
def copy(items: Any, /) -> Any:
    return items[:]


@models("extend_lazily")
def extend_lazily(items: Any, more: Any) -> None:
    """`list.extend` with an iterator, which may look at the list as it grows."""
    for item in more:
        items.append(item)


@models("sorted")
def sorted_(items: Any, /, *, reverse: Any = False) -> Any:
    if isinstance(items, (list, tuple, str)):
        return NotImplemented
    return sorted(list(members(items)), reverse=reverse)  # noqa: C414


@models("dict")
def dict_(source: Any = (), /, **named: Any) -> Any:
    table = empty_dict()
    return table if update(table, source, **named) is None else NotImplemented


@models("dict.update")
def update(table: Any, source: Any = (), /, **named: Any) -> Any:
    if has_keys(source):
        return NotImplemented
    for key, value in list(source.items()) if isinstance(source, dict) else source:
        table[key] = value
    for key, value in named.items():
        table[key] = value
    return None


@models("dict.fromkeys")
def fromkeys(keys: Any, value: Any = None, /) -> Any:
    return {key: value for key in keys}  # noqa: C420


@models("dict.copy")
def copy_dict(table: Any, /) -> Any:
    return dict(table)


@models("merged_dicts")
def merged_dicts(first: Any, second: Any) -> Any:
    return {**first, **second}


@models("dict.setdefault")
def setdefault(table: Any, key: Any, default: Any = None, /) -> Any:
    if key not in table:
        table[key] = default
    return table[key]


@models("set.add")
def add(items: Any, item: Any, /) -> None:
    become(items, {*members(items), item})


@models("set.issubset", "frozenset.issubset")
def issubset(items: Any, other: Any, /) -> bool:
    other = other if isinstance(other, (set, frozenset)) else set(other)
    return all(item in other for item in members(items))


@models("set.issuperset", "frozenset.issuperset")
def issuperset(items: Any, other: Any, /) -> Any:
    if not isinstance(other, (set, frozenset, str, list, tuple)):
        return NotImplemented
    return all(item in items for item in members(other))


@models("set.isdisjoint", "frozenset.isdisjoint")
def isdisjoint(items: Any, other: Any, /) -> bool:
    return not any(item in items for item in members(other))


@models("compare_sets")
def compare_sets(op: Any, first: Any, second: Any) -> Any:
    """Compare two sets, by inclusion."""
    is_in, has = issubset(first, second), issubset(second, first)
    return (is_in or has) and op(has, is_in)


@models("set.union", "frozenset.union")
def union(items: Any, other: Any, /) -> Any:
    return type(items)([*members(items), *members(other)])


@models("set.difference", "frozenset.difference")
def difference(items: Any, other: Any, /) -> Any:
    other = set(other)
    return type(items)([item for item in members(items) if item not in other])


@models("set.symmetric_difference", "frozenset.symmetric_difference")
def symmetric_difference(items: Any, other: Any, /) -> Any:
    other = set(other)
    return union(difference(items, other), difference(other, items))


@models("set.intersection", "frozenset.intersection")
def intersection(items: Any, other: Any, /) -> Any:
    if not isinstance(other, (set, frozenset, str)):
        return NotImplemented
    both = union(items, other)  # Which refuses 1 beside True: Python may keep either.
    return difference(both, symmetric_difference(items, other))


@models("typing.cast")
def cast(kind: Any, value: Any, /) -> Any:
    return value
