"""Integers whose bits are affine forms over GF(2) in the bits of the input.

A form is an int: its bit 0 is the constant, and its bit i + 1 says whether input bit i counts.
A form that decides something becomes an *atom*, a level of the diagrams. Atoms are treated as
independent, which can only add inputs that do not exist: that may refuse, but never misreads.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from operator import xor

from nlcodes._limits import MAX_ENCODER_VALUES
from nlcodes.verify._symbolic.diagrams import (
    FALSE,
    LEAF,
    TRUE,
    Node,
    Space,
    Symbolic,
    Value,
    condition,
)
from nlcodes.verify._symbolic.refusals import check_length
from nlcodes.verify._symbolic.sums import Sum, as_sum


@dataclass(eq=False)
class Bits(Symbolic):
    """In two's complement, lowest first. The last form is the sign, and repeats for ever."""

    space: Atoms
    forms: tuple[int, ...]
    kind = int

    @cached_property
    def is_constant(self) -> bool:
        return max(self.forms) < 2

    @property
    def lowered(self) -> Value:
        if not self.is_constant:
            return self
        return sum(form << i for i, form in enumerate(self.forms[:-1])) - (
            self.forms[-1] << len(self.forms) - 1
        )

    @cached_property
    def as_sum(self) -> Sum:
        total = Sum(0, {})
        for i, form in enumerate(self.forms):
            weight = 1 << i if i + 1 < len(self.forms) else -1 << i
            total.constant += weight * (form & 1)
            if form > 1:
                atom = self.space.atom(form & ~1)
                total.terms[atom] = total.terms.get(atom, 0) + (-weight if form & 1 else weight)
        return total

    def padded(self, other: Bits) -> tuple[int, ...]:
        return self.forms + self.forms[-1:] * (len(other.forms) - len(self.forms))

    def __xor__(self, other: Bits) -> Bits:
        return self.space.bits(map(xor, self.padded(other), other.padded(self)))

    def __invert__(self) -> Bits:
        return self.space.bits([form ^ 1 for form in self.forms])

    def masked(self, other: Bits) -> Bits | None:
        """`self & other`, if that is affine."""
        forms = [
            a if b == 1 or a == b else b if a == 1 else 0 if not a or not b or a ^ b == 1 else -1
            for a, b in zip(self.padded(other), other.padded(self), strict=True)
        ]
        return None if -1 in forms else self.space.bits(forms)

    def shifted(self, left: int) -> Bits:
        check_length(left)
        forms = (0,) * left + self.forms if left >= 0 else self.forms[-left:] or self.forms[-1:]
        return self.space.bits(forms)


class Atoms(Space):
    most_values = MAX_ENCODER_VALUES

    def __init__(self) -> None:
        super().__init__()
        self.forms: list[int] = []  # For each level.
        self._atoms: dict[int, Node] = {}
        self._affine: dict[Node, Bits | None] = {}

    def bits(self, forms: Iterable[int]) -> Bits:
        kept = list(forms)
        while len(kept) > 1 and kept[-1] == kept[-2]:
            kept.pop()
        check_length(len(kept))
        return Bits(self, tuple(kept))

    def atom(self, form: int) -> Node:
        """The condition that this form is 1."""
        if form < 2:
            return condition(form == 1)
        if form & 1:
            return ~self.atom(form ^ 1)
        if form not in self._atoms:
            self._atoms[form] = self.node(len(self.forms), (FALSE, TRUE))
            self.forms.append(form)
        return self._atoms[form]

    def affine(self, value: Value) -> Bits | None:
        """An integer of any kind as bits, if it can be shown to be affine."""
        if type(value) is Bits:
            return value
        if type(value) is int or type(value) is bool:
            return self.bits([value >> i & 1 for i in range(value.bit_length() + 1)])
        if type(value) is Sum:
            return self._without_carries(value)
        if type(value) is not Node:
            return None
        if value not in self._affine:
            self._affine[value] = self._of_node(value)
        return self._affine[value]

    def _of_node(self, node: Node) -> Bits | None:
        """Every leaf is looked at: so a table is checked entry by entry."""
        if node.level == LEAF:
            return self.affine(node.value)
        low = self.affine(node.kids[0])
        high = low and self.affine(node.kids[1])
        if low is None or high is None or not (step := low ^ high).is_constant:
            return None
        return low ^ self.bits([self.forms[node.level] * bit for bit in step.forms])

    def _without_carries(self, total: Sum) -> Bits | None:
        """A sum is an xor if no two terms can have the same bit set."""
        constant, parts = total.constant, []
        for term, weight in total.terms.items():
            if not isinstance(term, Node):
                return None
            # A negative weight on an atom is a positive one on its opposite.
            lowest = min(weight * leaf for leaf in term.leaves)
            constant += lowest
            parts.append(self.affine(Sum(-lowest, {term: weight}).diagram()))
        found = self.affine(constant)
        for part in parts:
            found = None if found is None or part is None else added(found, part)
        return found

    def parity(self, total: Sum) -> Bits | None:
        form = total.constant & 1
        for term, weight in total.terms.items():
            if weight & 1:
                low = self.affine(Sum(0, {term: 1}).diagram(2))
                if low is None:
                    return None
                form ^= low.forms[0]
        return self.bits([form, 0])

    def either_bits(self, test: Node, yes: Bits, no: Bits) -> Bits | None:
        """`no ^ (test & (yes ^ no))`, bit by bit."""
        changes = (yes ^ no).forms
        forms = {}
        for change in dict.fromkeys(changes):
            if (part := self.affine(test & self.atom(change))) is None:
                return None
            forms[change] = part.forms[0]
        return no ^ self.bits(map(forms.__getitem__, changes))


def added(a: Bits, b: Bits) -> Bits | None:
    carries = a.masked(b)
    return a ^ b if carries is not None and carries.forms == (0,) else None


def sum_of(value: Value) -> Sum:
    """An integer of any kind, `Bits` among them."""
    return value.as_sum if type(value) is Bits else as_sum(value)
