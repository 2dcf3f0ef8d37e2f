"""A guard is the set of inputs that are on the current path.

Guards form a tree: each is its parent and one more condition. So two paths can be told apart by
the few conditions on which they parted, without all that was checked before.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce

from nlcodes.verify._symbolic.conditions import any_of, meet
from nlcodes.verify._symbolic.diagrams import FALSE, TRUE, Node


class Guard:
    """A set of inputs. It is false if it is empty."""

    __slots__ = ("_children", "_condition", "_depth", "_parent", "_words")

    def __init__(self, parent: Guard | None = None, condition: Node = TRUE) -> None:
        self._parent: Guard = parent or self
        self._depth: int = parent._depth + 1 if parent else 0
        self._condition = condition
        self._words = None if parent else condition
        self._children: dict[Node, Guard] = {}

    def __bool__(self) -> bool:
        return self is not NOBODY

    @property
    def words(self) -> Node:
        """The whole set as one condition."""
        if self._words is None:
            self._words = self._parent.words & self._condition
        return self._words

    def where(self, condition: Node) -> Guard:
        """The inputs that also meet this condition: `NOBODY` if none, and `self` if all."""
        if condition is TRUE:
            return self
        if condition is FALSE or not self:
            return NOBODY
        found = self._children.get(condition)
        if found is None:
            if not meet(self.words, condition):
                found = NOBODY
            else:
                found = Guard(self, condition) if meet(self.words, ~condition) else self
            self._children[condition] = found
        return found

    def given(self, other: Guard) -> Node:
        """A condition that says which inputs of `other` are in this guard."""
        if self is other:
            return TRUE
        if not self or not other:
            return FALSE
        top, found, guard = self.common(other), TRUE, self
        while guard is not top:
            found, guard = guard._condition & found, guard._parent
        return found

    def common(self, other: Guard) -> Guard:
        """The nearest ancestor of both."""
        a, b = self, other
        while a is not b:
            a, b = (a._parent, b) if a._depth > b._depth else (a, b._parent)
        return a

    def within(self, other: Guard) -> Guard:
        """The intersection."""
        if self and other and self.common(other) is other:
            return self
        return other.where(self.given(other))

    def without(self, other: Guard) -> Guard:
        """The difference."""
        return self.where(~other.given(self))


NOBODY = Guard(None, FALSE)


def union(guards: Iterable[Guard]) -> Guard:
    """The inputs of any of them, as a child of their nearest common ancestor."""
    parts = [guard for guard in guards if guard]
    if len(parts) < 2:
        return parts[0] if parts else NOBODY
    top = reduce(Guard.common, parts)
    return top.where(any_of(part.given(top) for part in parts))
