"""Questions about diagrams: which inputs reach a leaf, and whether any do."""

from collections.abc import Iterable
from functools import cache, reduce
from itertools import repeat
from operator import and_, or_

from nlcodes.verify._symbolic.diagrams import FALSE, LEAF, TRUE, Node, Value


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
