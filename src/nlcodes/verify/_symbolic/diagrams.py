"""Reduced, ordered decision diagrams with a value at each leaf.

A level is one part of the input, such as a position of a word, and has a branch for each value of
that part. A *condition* is a diagram with the leaves True and False. Equal diagrams are one object.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from datetime import date
from itertools import repeat

from nlcodes._limits import MAX_FUNCTION_NODES, MAX_FUNCTION_SECONDS, MAX_FUNCTION_VALUES
from nlcodes.verify._symbolic.refusals import PastLimit, TooManyValues
from nlcodes.verify._symbolic.values import Symbolic, Value, is_fixed, sure

LEAF = sys.maxsize
_KEEP_IT_SMALL = "keep only what the check needs, such as a remainder, or narrow the pattern"


class Node(Symbolic):
    """A diagram: a leaf with a `value`, or a choice among `kids` by the input's part at `level`."""

    __slots__ = ("_leaves", "kids", "level", "space", "value")
    space: Space

    def __init__(self, level: int, kids: tuple[Node, ...], value: Value = None) -> None:
        self.level, self.kids, self.value = level, kids, value
        self._leaves: list[Value] | None = None

    def __and__(self, other: Node) -> Node:
        return _both(self, other) or self.space.both[self, other]

    def __or__(self, other: Node) -> Node:
        return _either(self, other) or self.space.either[self, other]

    def __invert__(self) -> Node:
        return _opposite(self) or self.space.opposite[self,]

    @property
    def lowered(self) -> Value:
        """As a value: a constant is never wrapped."""
        return self.value if self.level == LEAF else self

    @property
    def size(self) -> int:
        return len(self.leaves)

    @property
    def is_fixed(self) -> bool:
        return all(map(is_fixed, self.leaves))

    @property
    def leaves(self) -> list[Value]:
        """Each once. Some may be there only for inputs outside the current guard."""
        if self._leaves is None:
            seen, order = {self}, [self]
            for node in order:
                if not seen.issuperset(node.kids):
                    order += [kid for kid in dict.fromkeys(node.kids) if kid not in seen]
                    seen.update(node.kids)
            self._leaves = [node.value for node in order if node.level == LEAF]
        return self._leaves


TRUE, FALSE = Node(LEAF, (), True), Node(LEAF, (), False)


# Each of these four gives its result if that is plain without a look at the branches.
def _both(a: Node, b: Node) -> Node | None:
    return b if a is TRUE or a is b or b is FALSE else a if b is TRUE or a is FALSE else None


def _either(a: Node, b: Node) -> Node | None:
    return b if a is FALSE or a is b or b is TRUE else a if b is FALSE or a is TRUE else None


def _opposite(a: Node) -> Node | None:
    return FALSE if a is TRUE else TRUE if a is FALSE else None


def _chosen(condition: Node, yes: Node, no: Node) -> Node | None:
    return yes if condition is TRUE or yes is no else no if condition is FALSE else None


class _Product(dict[tuple[Node, ...], Node]):
    """Bryant's apply. It is its own memo, so that a branch seen before costs no Python call."""

    def __init__(self, space: Space, settled: Callable[..., Node | None]) -> None:
        self._space, self._settled = space, settled

    def __missing__(self, nodes: tuple[Node, ...]) -> Node:
        found = self._settled(*nodes)
        if found is None:
            kids: Iterator[tuple[Node, ...]]
            if len(nodes) == 2:  # Most of a reading's time is spent here.
                a, b = nodes
                level = a.level if a.level < b.level else b.level
                first = a.kids if a.level == level else repeat(a)
                kids = zip(first, b.kids if b.level == level else repeat(b))  # noqa: B905
            else:
                level = min([node.level for node in nodes])
                kids = zip(*[n.kids if n.level == level else repeat(n) for n in nodes])  # noqa: B905
            found = self._space.node(level, tuple(map(self.__getitem__, kids)))
            if len(self) > MAX_FUNCTION_NODES:
                raise _too_many_nodes()
        self[nodes] = found
        return found


def _too_many_nodes() -> PastLimit:
    return TooManyValues(f"is past the limit of {MAX_FUNCTION_NODES:,} states", _KEEP_IT_SMALL)


class Space:
    """All the diagrams of one reading."""

    most_values = MAX_FUNCTION_VALUES  # Leaves that one `apply` may give.

    def __init__(self) -> None:
        self._leaves: dict[object, Node] = {identity(True): TRUE, identity(False): FALSE}
        self._nodes: dict[tuple[int, tuple[Node, ...]], Node] = {}
        self.both, self.either = _Product(self, _both), _Product(self, _either)
        self.opposite, self.chosen = _Product(self, _opposite), _Product(self, _chosen)
        self.meeting: dict[tuple[Node, Node], bool] = {}
        self.check_budget: Callable[[], None] = lambda: None  # It may raise to end the reading.
        self._work, self._deadline = 0, time.thread_time() + MAX_FUNCTION_SECONDS

    def lift(self, value: Value) -> Node:
        """The value as a diagram: itself if it is one, and otherwise its one leaf."""
        if type(value) is Node:
            return value
        key = identity(value)
        return self._leaves.get(key) or self._leaves.setdefault(key, Node(LEAF, (), value))

    def node(self, level: int, kids: tuple[Node, ...]) -> Node:
        """The one diagram with these branches. The kids must all lie below `level`."""
        self.spend()
        if kids.count(kids[0]) == len(kids):
            return kids[0]
        found = self._nodes.get((level, kids))
        if found is None:
            if len(self._nodes) >= MAX_FUNCTION_NODES:
                raise _too_many_nodes()
            found = self._nodes[level, kids] = Node(level, kids)
            found.space = self
        return found

    def spend(self) -> None:
        """Count one unit of work, and now and then look at the clock."""
        self._work += 1
        if not self._work & 4095:
            self.check_budget()
        if not self._work & 255 and time.thread_time() > self._deadline:
            raise TooManyValues(f"is past the limit of {MAX_FUNCTION_SECONDS} s", _KEEP_IT_SMALL)


def identity(value: Value) -> object:
    """A key that two values share only if no program can tell them apart, as it can 1 and 1.0."""
    kind = type(value)
    if kind is int or kind is str:
        return value
    if type(value) is tuple:
        return kind, *map(identity, value)
    if kind is float or kind is range or kind is bytes or kind is date:
        return kind, repr(value)
    return None, id(value)


def apply(function: Callable[..., Value], *values: Value) -> Value:
    """Call `function` on each combination of leaves. It must not raise, nor give a diagram."""
    places = {i: value for i, value in enumerate(values) if type(value) is Node}
    if not places:
        return function(*values)
    space = next(iter(places.values())).space
    arguments, results = list(values), set()

    def settled(*nodes: Node) -> Node | None:
        for node in nodes:
            if node.kids:
                return None
        for place, node in zip(places, nodes, strict=True):
            arguments[place] = node.value
        space.spend()
        results.add(result := space.lift(function(*arguments)))
        if len(results) > space.most_values:
            raise too_many_values(space)
        return result

    return _Product(space, settled)[tuple(places.values())].lowered


def too_many_values(space: Space) -> PastLimit:
    return TooManyValues(f"is past the limit of {space.most_values:,} values", _KEEP_IT_SMALL)


def holds(test: Callable[..., object], *values: Value) -> Node:
    """The condition that `test` is true of the leaves."""
    return condition(apply(lambda *leaves: bool(test(*leaves)), *values))


def condition(truth: Value) -> Node:
    """A bool, or a diagram of bools, as a condition."""
    return TRUE if truth is True else FALSE if truth is False else sure(Node, truth)


def ite(test: Node, yes: Value, no: Value) -> Value:
    """If-then-else: the diagram that is `yes` where the test holds, and `no` elsewhere."""
    if test.level == LEAF:
        return yes if test is TRUE else no
    return test.space.chosen[test, test.space.lift(yes), test.space.lift(no)].lowered


def leaves(value: Value) -> list[Value]:
    return value.leaves if type(value) is Node else [value]
