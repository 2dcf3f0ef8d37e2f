"""A text, tuple or list as a sequence of values, each with the condition under which it is there.

So a filter, or a letter that turns into two digits, needs no case for each length.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from operator import add, eq
from typing import Any, TypeAlias, cast

from nlcodes._limits import MAX_FUNCTION_ITEMS
from nlcodes.verify._symbolic.diagrams import FALSE, TRUE, Node, apply, holds, leaves
from nlcodes.verify._symbolic.guards import Guard
from nlcodes.verify._symbolic.refusals import check_length
from nlcodes.verify._symbolic.values import Symbolic, Value, is_fixed, size_of

Entry: TypeAlias = tuple[Node, Value]  # A value, and the condition under which it is there.
_WHOLE: dict[type, Callable[[Any], Value]] = {str: "".join, tuple: tuple, bytes: bytes}


@dataclass(eq=False)
class Seq(Symbolic):
    """A sequence that never changes, whose item k is there if `present[k]` holds.

    `kind` is the type that Python sees. The items of a text are single characters. A date and a
    slice have their three parts as items.
    """

    kind: type
    items: tuple[Value, ...]
    present: tuple[Node, ...]
    aligned: Seq | None = None  # The same with no gaps, once that was needed.

    def __post_init__(self) -> None:
        check_length(len(self.items))

    @property
    def size(self) -> int:
        return prod(size_of(item) * present.size for present, item in self.entries)

    @property
    def is_fixed(self) -> bool:
        return all(map(is_fixed, self.items))

    @property
    def entries(self) -> list[Entry]:
        return list(zip(self.present, self.items, strict=True))

    @cached_property
    def is_dense(self) -> bool:
        """Whether every item is there for every input."""
        return self.present.count(TRUE) == len(self.present)

    @cached_property
    def is_constant(self) -> bool:
        """Whether it is dense, and its items are real."""
        return self.is_dense and not any(
            issubclass(k, Symbolic) for k in set(map(type, self.items))
        )

    @cached_property
    def ranks(self) -> list[Value]:
        """How many items are there before each, and in all."""
        counts: list[Value] = [0]
        for present in self.present:
            counts.append(apply(add, counts[-1], present.lowered))
        return counts

    @property
    def length(self) -> Value:
        return len(self.items) if self.is_dense else self.ranks[-1]

    @property
    def lowered(self) -> Value:
        """As a value: a constant that cannot change is never wrapped."""
        if self.kind in _WHOLE and self.is_constant:
            return _WHOLE[self.kind](self.items)
        return self

    def under(self, guard: Guard) -> Seq:
        """The same for the inputs of this guard, without the conditions that it settles."""
        if self.is_dense:
            return self
        parts = [guard.where(present) for present in self.present]
        settled = tuple(
            TRUE if part is guard else present if part else FALSE
            for part, present in zip(parts, self.present, strict=True)
        )
        if settled == self.present:
            return self
        return ragged(self.kind, zip(settled, self.items, strict=True))

    def at(self, index: Value) -> list[Entry]:
        """Each item that can have this index, which is not negative, and when it does."""
        found = [
            (present & holds(eq, rank, index), item)
            for present, item, rank in zip(self.present, self.items, self.ranks, strict=False)
        ]
        return [entry for entry in found if entry[0] is not FALSE]


def dense(kind: type, items: Iterable[Value]) -> Seq:
    """A sequence whose items are all there."""
    items = tuple(items)
    return Seq(kind, items, (TRUE,) * len(items))


def ragged(kind: type, entries: Iterable[Entry]) -> Seq:
    """A sequence whose items are each there under a condition."""
    kept = [entry for entry in entries if entry[0] is not FALSE]
    return Seq(kind, tuple([item for _, item in kept]), tuple([present for present, _ in kept]))


def spelled(value: Value) -> Seq:
    """A real sequence, or a diagram with sequences of one type at its leaves, item by item."""
    if type(value) is Seq:
        return value
    rows = cast(list[Sequence[Value]], leaves(value))
    check_length(max(len(row[: MAX_FUNCTION_ITEMS + 1]) for row in rows))
    longest = max(rows, key=len)
    if type(value) is not Node:
        return dense(type(longest), longest)
    if type(longest) is str and all(len(row) == 1 for row in rows):
        return dense(str, [value])

    def entry(k: int) -> Entry:
        item = apply(lambda leaf: (leaf if k < len(leaf) else longest)[k], value)
        return holds(lambda leaf: k < len(leaf), value), item

    return ragged(type(longest), map(entry, range(len(longest))))
