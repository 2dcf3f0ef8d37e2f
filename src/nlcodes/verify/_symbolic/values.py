"""What a program computes while it is read: a real object, or a symbolic value.

A symbolic value has a real value for each input. `Node`, `Sum` and `Bits` serve any language, and
a reader adds classes for the objects of its own.
"""

import re
from collections.abc import Callable, Collection
from datetime import date
from typing import Any, TypeAlias, TypeGuard, TypeVar

from nlcodes.verify._symbolic.refusals import Unreadable

_Kind = TypeVar("_Kind")


class Symbolic:
    """Stands for an object of the program that is read, and must never reach real code."""

    __slots__ = ()

    @property
    def size(self) -> int:
        """At least the number of real values that it has, over all inputs."""
        return 1

    @property
    def is_fixed(self) -> bool:
        """Whether nothing in it can be changed in place."""
        return False


class Foreign:
    """To mypy, a real object of any class that `Real` does not name. It allows no operation."""


# A real object, which stands for itself on every input.
Real: TypeAlias = (
    int
    | float
    | slice
    | date
    | re.Pattern[Any]
    | re.Match[Any]
    | Collection[Any]
    | Callable[..., Any]
    | Foreign
)
Value: TypeAlias = Symbolic | Real | None


def is_symbolic(value: Value) -> TypeGuard[Symbolic]:
    """Not by `isinstance`, which asks a real object for its `__class__`, and so may run code."""
    return issubclass(type(value), Symbolic)


def size_of(value: Value) -> int:
    return value.size if is_symbolic(value) else 1


def is_fixed(value: Value) -> bool:
    return value.is_fixed if is_symbolic(value) else True


def sure(kind: type[_Kind], value: object) -> _Kind:
    """The value, which the caller knows to be of this class. If not, the reading stops."""
    if not isinstance(value, kind):
        raise Unreadable(f"gives a {type(value).__name__} for a {kind.__name__}, a bug in nlcodes")
    return value
