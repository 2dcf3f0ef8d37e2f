"""The objects that a function makes while it is read.

An object from before the call stands for itself, and is only ever read. One that can change is
made of slots, and has an identity here as it has in Python: so aliases need no care.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

from nlcodes.verify._symbolic.guards import Guard
from nlcodes.verify._symbolic.values import Symbolic, Value


@dataclass(eq=False, slots=True)
class Slot:
    """A variable. For each input, its value is that of the last write whose guard has the input."""

    writes: list[tuple[Guard, Value]] = field(default_factory=list)
    version: int = 0


@dataclass(eq=False)
class Mutable(Symbolic):
    """A list, bytearray or set, whose slot holds a `Seq`; or a dict, with `Items`."""

    kind: type
    slot: Slot


@dataclass(eq=False)
class Items(Symbolic):
    """What a dict holds at one moment. The keys do not depend on the input."""

    table: dict[Any, Value]


@dataclass(eq=False)
class DictView(Symbolic):
    """What `keys()`, `values()` or `items()` gives."""

    owner: Value
    part: str


@dataclass(eq=False)
class Instance(Symbolic):
    """An exception, or an object of a class that is written in Python."""

    kind: type
    fields: dict[str, Slot] = field(default_factory=dict)
    data: Value = None  # If its class derives from str, int, tuple or dict: that part of it.
    has_plain_message: bool = False  # Whether `str` of it is sure to run nobody's code.


@dataclass(eq=False)
class Fields(Symbolic):
    """An instance's `__dict__`, on which only `update` is modelled."""

    owner: Instance


@dataclass(eq=False)
class Super(Symbolic):
    """What `super()` gives: the attributes of `owner`, from the classes that follow `after`."""

    after: type
    owner: Value


class MadeFunction(Symbolic):
    """Whatever can be called, and was made during the call."""


@dataclass(eq=False)
class BoundMethod(MadeFunction):
    function: Value  # A built-in method is given by its name, such as "str.upper".
    owner: Value


@dataclass(eq=False)
class RegexMatch(Symbolic):
    """A match of a regular expression, whose groups lie at the same places for all inputs."""

    pattern: re.Pattern[str]
    characters: tuple[Value, ...]
    spans: dict[int, tuple[int, int]]
    kind = re.Match


class UnknownText(Symbolic):
    """A text that may be passed on, but not looked at, such as the message of an exception."""

    is_fixed = True


UNBOUND = Symbolic()  # What a variable holds after `del`.
