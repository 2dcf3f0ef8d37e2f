"""Sets of inputs: conditions, and the guards that say which inputs are on the current path.

Guards form a tree: each is its parent and one more condition. So two paths can be told apart by
the few conditions on which they parted, without all that was checked before.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, reduce
from itertools import repeat
from operator import and_, or_

from nlcodes.verify._symbolic.diagrams import FALSE, LEAF, TRUE, Node
from nlcodes.verify._symbolic.values import Value


def all_of(conditions: Iterable[Node]) -> Node:
    # From the last position up, so that each step adds to the top and copies nothing.
    return reduce(and_, sorted(conditions, key=lambda node: -node.level), TRUE)


def any_of(conditions: Iterable[Node]) -> Node:
    return reduce(or_, sorted(conditions, key=lambda node: -node.level), FALSE)


def meet(a: Node, b: Node) -> bool:
    """Whether some input satisfies both. It stops at the first, and builds nothing."""
    if a is FALSE or b is FALSE:
        return False
    if a is TRUE or b is TRUE or a is b:
        return True
    found = a.space.meeting.get((a, b))
    if found is None:
        a.space.spend()
        first = a.kids if a.level <= b.level else repeat(a)
        second = b.kids if b.level <= a.level else repeat(b)
        found = a.space.meeting[a, b] = any(map(meet, first, second))
    return found


def partition(value: Value) -> list[tuple[Node, Value]]:
    """Each leaf, with the condition under which it is the value."""
    if type(value) is not Node:
        return [(TRUE, value)]
    space = value.space

    @cache
    def below(node: Node) -> dict[Node, Node]:
        if node.level == LEAF:
            return {node: TRUE}
        parts = list(map(below, node.kids))
        return {
            leaf: space.node(node.level, tuple([part.get(leaf, FALSE) for part in parts]))
            for leaf in dict.fromkeys(leaf for part in parts for leaf in part)
        }

    return [(where, leaf.value) for leaf, where in below(value).items()]


def paths(diagram: Node) -> list[dict[int, int]]:
    """One path to each leaf, as a branch for each level on it."""
    found, order = {diagram: dict[int, int]()}, [diagram]
    for node in order:
        for k, kid in enumerate(node.kids):
            if kid not in found:
                found[kid] = found[node] | {node.level: k}
                order.append(kid)
    return [path for node, path in found.items() if node.level == LEAF]


def example(condition: Node, also: Node = TRUE) -> dict[int, int]:
    """An input that meets both, as a branch for each level on its path. It prefers 1234..."""
    path = {}
    while (level := min(condition.level, also.level)) != LEAF:
        rows = [n.kids if n.level == level else repeat(n) for n in (condition, also)]
        kids = list(zip(*rows))  # noqa: B905
        branches = ((level + 1 + k) % len(kids) for k in range(len(kids)))
        path[level] = next(k for k in branches if meet(*kids[k]))
        condition, also = kids[path[level]]
    return path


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

    @property
    def latest(self) -> Node:
        """The condition that was added last."""
        return self._condition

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
