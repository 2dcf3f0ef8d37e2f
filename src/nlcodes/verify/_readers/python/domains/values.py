"""The objects that a function makes while it is read.

An object from before the call stands for itself, and is only ever read. One that can change is
made of cells, and has an identity here as it has in Python: so aliases need no care.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

from nlcodes.verify._symbolic.diagrams import Symbolic, Value
from nlcodes.verify._symbolic.guards import Guard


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
    owner: Value
    part: str  # keys, values or items


@dataclass(eq=False)
class Instance(Symbolic):
    """Of a class written in Python, or an exception."""

    kind: type
    fields: dict[str, Slot] = field(default_factory=dict)
    has_plain_message: bool = False  # Whether `str` of it is sure to run nobody's code.


@dataclass(eq=False)
class Super(Symbolic):
    after: type
    owner: Value


class Function(Symbolic):
    """Whatever can be called, and was made during the call."""


@dataclass(eq=False)
class BoundMethod(Function):
    function: Value  # A built-in method is given by its name, such as "str.upper".
    owner: Value


@dataclass(eq=False)
class RegexMatch(Symbolic):
    pattern: re.Pattern[str]
    characters: tuple[Value, ...]
    spans: dict[int, tuple[int, int]]
    kind = re.Match


class UnknownText(Symbolic):
    """Such as the message of an exception. It may be passed on, but not looked at."""


UNBOUND = Symbolic()
