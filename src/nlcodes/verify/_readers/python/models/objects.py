"""Built-ins on objects, enums and the environment."""

import os
from collections.abc import Iterator
from itertools import count
from typing import Any

from nlcodes.verify._readers.python.library.registry import END, Builtin, members_of_enum, models

environment: Any = Builtin("environment")


@models("getattr")
def getattr_(owner: Any, name: Any, default: Any, /) -> Any:
    try:
        return getattr(owner, name)
    except AttributeError:
        return default


@models("hasattr")
def hasattr_(owner: Any, name: Any, /) -> bool:
    return getattr(owner, name, END) is not END


@models("by_index")
def by_index(row: Any, is_reversed: bool) -> Any:
    """`iter` or `reversed`, for an object that has `__getitem__`."""
    return _at_each(row, range(len(row) - 1, -1, -1) if is_reversed else count())


def _at_each(row: Any, places: Any) -> Iterator[Any]:
    for place in places:
        try:
            item = row[place]
        except IndexError:
            return
        yield item


@models("enum.EnumType.__iter__")
def each_member(kind: Any, /) -> Any:
    return iter(members_of_enum(kind))


@models("enum.Enum.__format__")
def format_member(member: Any, spec: Any, /) -> str:
    return format(str(member), spec)


@models("os.getenv")
def getenv(key: Any, default: Any = None) -> Any:
    return get(os.environ, key, default)


@models("collections.abc.Mapping.get")
def get(table: Any, /, key: Any, default: Any = None) -> Any:
    value = environment(table, key)
    return default if value is None else value


@models("collections.abc.Mapping.__contains__")
def contains(table: Any, key: Any, /) -> bool:
    return environment(table, key) is not None


@models("os._Environ.__getitem__")
def variable(table: Any, key: Any, /) -> Any:
    if key not in table:
        raise KeyError
    return environment(table, key)
