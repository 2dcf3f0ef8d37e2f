"""The connected-cluster search, written down as the checker's steps. None of this is trusted.

A set of positions or of checks is an integer here, with one bit for each.
"""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, islice
from random import Random
from typing import NamedTuple, TypeAlias

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._symbolic.affine_maps import Elimination

Rows: TypeAlias = Sequence[Sequence[int]]  # Each lists the positions of its ones.
Reason: TypeAlias = tuple[int, ...]  # The steps that close a node.
# The position chosen last, all that are chosen, their syndrome, and the positions still free.
Node: TypeAlias = tuple[int, int, int, int]

TOO_MANY, NEEDS_MORE, GETS_LIGHTER, STARTS_EARLIER = -1, -2, -3, -4
_SAMPLE = 200


class Tree(NamedTuple):
    even: Sequence[int]
    steps: Sequence[int]


class LightWord(Exception):
    """Raised with a word that refutes the claim, which therefore has no tree."""

    def __init__(self, positions: Iterable[int]) -> None:
        self.positions = frozenset(positions)


class TreeMaker:
    """Makes a tree to show that each codeword lighter than `distance` is a sum of trivial words."""

    def __init__(self, n: int, rows: Rows, trivial: Rows, distance: int, budget: Budget) -> None:
        self._n, self._rows, self._trivial = n, _masks(rows, budget), _masks(trivial, budget)
        self._columns = _masks(transposed(rows, n), budget)
        self._trivial_at = transposed(trivial, n)
        self._heaviest = max(1, *map(int.bit_count, self._columns))
        self._trivial_sums = Elimination(self._trivial, budget.check)
        even = Elimination(self._rows, budget.check).choice(2**n - 1)
        self._even = list(_ones(even or 0))
        self._most = (distance - 1) // 2 * 2 if even else distance - 1

    def estimate(self, symmetries: Rows, enough: float, budget: Budget) -> float:
        """About how many steps the tree has, from a sample of each level. It stops at `enough`."""
        level = [(root, 1 << orbit[0]) for root, orbit in self._roots(symmetries)]
        chance, total, scale = Random(0), 2.0 * (self._n - len(level)), 1.0
        while level and total < enough:
            starts = [0, *accumulate(every.bit_count() for _, every in level)]
            sample = chance.sample(range(starts[-1]), min(starts[-1], _SAMPLE))
            scale *= starts[-1] / len(sample)
            parents, level = level, []
            for number in sample:
                budget.check()
                parent, every = parents[place := bisect_right(starts, number) - 1]
                i = next(islice(_ones(every), number - starts[place], None))
                reason, children = self._judge(node := self._child(parent, every, i))
                total += scale * (1 + len(reason))
                level += [(node, children)] if children else []
        return total

    def make(self, symmetries: Rows, most_steps: int, budget: Budget) -> Tree:
        """Raises `LightWord` if the claim is false, and `Undecided` past either limit."""
        steps = array("i")
        # Each open node, with its children, those still to come, and what closes it after them.
        stack: list[tuple[Node, int, Iterator[int], Reason]] = []
        for root, (first, *others) in reversed(self._roots(symmetries)):
            by_symmetry = tuple(step for i in others for step in (i, STARTS_EARLIER))
            stack.append((root, 1 << first, iter([first]), by_symmetry))
        while stack:
            parent, every, to_come, closing = stack[-1]
            for i in to_come:
                steps.append(i)
                budget.check()
                if len(steps) > most_steps:
                    raise Undecided("the certificate outgrew its estimate, and the room for it")
                reason, children = self._judge(node := self._child(parent, every, i))
                if children:
                    stack.append((node, children, _ones(children), reason))
                    break
                steps.extend(reason)
            else:
                steps.extend(closing)
                stack.pop()
        return Tree(self._even, steps)

    def _roots(self, symmetries: Rows) -> list[tuple[Node, list[int]]]:
        """Each orbit, with the node in which nothing is chosen and the earlier ones are barred."""
        roots, free = [], 2**self._n - 1
        while free:
            root, orbit = (-1, 0, 0, free), [next(_ones(free))]
            free ^= 1 << orbit[0]
            for i in orbit:
                for moved in (image[i] for image in symmetries):
                    if free >> moved & 1:
                        free ^= 1 << moved
                        orbit.append(moved)
            roots.append((root, sorted(orbit)))
        return roots

    def _child(self, parent: Node, children: int, i: int) -> Node:
        """The node that chooses position i, for which the lower children are barred."""
        _, chosen, syndrome, free = parent
        return i, chosen | 1 << i, syndrome ^ self._columns[i], free ^ (children & (2 << i) - 1)

    def _judge(self, node: Node) -> tuple[Reason, int]:
        """What closes the node, and the children that must be closed first."""
        last, chosen, syndrome, free = node
        n, spare = self._n, self._most - chosen.bit_count()
        if syndrome.bit_count() > spare * self._heaviest:
            return (TOO_MANY,), 0
        for r in self._trivial_at[last]:
            if (self._trivial[r] ^ chosen).bit_count() < chosen.bit_count():
                return (n + r, GETS_LIGHTER), 0
        if not syndrome:
            if (words := self._trivial_sums.choice(chosen)) is None:
                raise LightWord(_ones(chosen))
            return (*(n + r for r in _ones(words)), GETS_LIGHTER), 0
        rows = self._rows
        broken = [((mends := rows[j] & free).bit_count(), j, mends) for j in _ones(syndrome)]
        broken.sort()
        _, narrowest, children = broken[0]
        if children and len(broken) > spare:
            taken, apart = 0, []
            for _, j, mends in broken:
                if not mends & taken:
                    taken |= mends
                    apart.append(n + j)
            if len(apart) > spare:
                return (*sorted(apart[: spare + 1]), NEEDS_MORE), 0
        return (n + narrowest, NEEDS_MORE), children


def checks_of(generator: Rows, n: int, budget: Budget) -> Rows:
    """Parity checks for the span of these rows."""
    columns = _masks(transposed(generator, n), budget)
    checks = []
    for check in Elimination(columns, budget.check).kernel:
        budget.check()
        checks.append(list(_ones(check)))
    return checks


def moved_sums(image: Sequence[int], rows: Rows, target: Rows, budget: Budget) -> Rows:
    """For each row, the target's rows that add up to its image. None are listed if none do."""
    masks = _masks(target, budget)
    numbers, sums = {mask: j for j, mask in enumerate(masks)}, Elimination(masks, budget.check)
    found = []
    for moved in _masks([[image[i] for i in row] for row in rows], budget):
        budget.check()
        choice = 1 << numbers[moved] if moved in numbers else sums.choice(moved)
        found.append(array("i", _ones(choice or 0)))
    return found


def transposed(rows: Rows, n: int) -> Rows:
    columns: list[list[int]] = [[] for _ in range(n)]
    for j, row in enumerate(rows):
        for i in row:
            columns[i].append(j)
    return columns


def _masks(rows: Rows, budget: Budget) -> list[int]:
    masks = []
    for row in rows:
        budget.check()
        masks.append(sum(1 << i for i in row))
    return masks


def _ones(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
