"""Integers whose bits are affine forms over GF(2) in the bits of the input.

A form is an int: its bit 0 is the constant, and its bit i + 1 says whether input bit i counts.
A form that decides something becomes an *atom*, a level of the diagrams. Atoms are treated as
independent, which can only add inputs that do not exist: that may refuse, but never misreads.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import xor

from nlcodes._limits import MAX_ENCODER_CASES, MAX_ENCODER_VALUES
from nlcodes.verify._symbolic.affine_maps import Elimination
from nlcodes.verify._symbolic.diagrams import (
    FALSE,
    LEAF,
    TRUE,
    Node,
    Space,
    condition,
    too_many_values,
)
from nlcodes.verify._symbolic.guards import any_of
from nlcodes.verify._symbolic.refusals import check_length
from nlcodes.verify._symbolic.sums import Integer, Sum
from nlcodes.verify._symbolic.values import Value


@dataclass(eq=False)
class Bits(Integer):
    """In two's complement, lowest first. The last form is the sign, and repeats for ever."""

    space: Atoms
    forms: tuple[int, ...]

    @cached_property
    def is_constant(self) -> bool:
        return max(self.forms) < 2

    @property
    def lowered(self) -> Value:
        return self.space.lowered(self)

    @cached_property
    def as_sum(self) -> Sum:
        last = len(self.forms) - 1
        return self.weighted([*(1 << i for i in range(last)), -1 << last])

    def weighted(self, weights: Sequence[int]) -> Sum:
        """The sum of each bit times its weight."""
        total = Sum(0, {})
        for form, weight in zip(self.forms, weights, strict=True):
            total.constant += weight * (form & 1)
            if form > 1:
                atom = self.space.atom(form & ~1)
                total.terms[atom] = total.terms.get(atom, 0) + (-weight if form & 1 else weight)
        return total

    def diagram(self) -> Value:
        if 2 ** len(self.as_sum.terms) > self.space.most_values:
            raise too_many_values(self.space)
        return self.as_sum.diagram()

    def nonzero(self) -> Node:
        return any_of(map(self.space.atom, dict.fromkeys(self.forms)))

    def at_least(self, bound: int) -> Node:
        """The condition `self >= bound`. The sign must be 0."""
        found = condition(bound <= 0 or not bound >> len(self.forms))
        for i, form in enumerate(self.forms if bound > 0 and found is TRUE else ()):
            if bound >> i & 1:
                found &= self.space.atom(form)
            elif found is not TRUE:
                found |= self.space.atom(form)
        return found

    def looked_up(self, table: Sequence[Value]) -> Bits | None:
        """`table[self]`, if each entry in reach is what an affine table would have there."""
        space, free = self.space, [i for i, form in enumerate(self.forms) if form > 1]
        places = [sum(1 << i for i, form in enumerate(self.forms) if form == 1)]
        if self.forms[-1] or places[0] + sum(1 << i for i in free) >= len(table):
            return None
        for i in free:
            places += [place | 1 << i for place in places]
        entries = [entry for place in places if type(entry := table[place]) is int]
        if len(entries) < len(places):
            return None
        found = space.multiple(entries[0], 1)
        for k, i in enumerate(free):
            step = entries[0] ^ entries[1 << k]
            if [entry ^ step for entry in entries[: 1 << k]] != entries[1 << k : 2 << k]:
                return None
            found ^= space.multiple(step, self.forms[i])
        return found

    def _padded(self, other: Bits) -> tuple[int, ...]:
        return self.forms + self.forms[-1:] * (len(other.forms) - len(self.forms))

    def __xor__(self, other: Bits) -> Bits:
        return self.space.bits(map(xor, self._padded(other), other._padded(self)))

    def __invert__(self) -> Bits:
        return self.space.bits([form ^ 1 for form in self.forms])

    def masked(self, other: Bits) -> Bits | None:
        """`self & other`, if that is affine."""
        products = list(map(self.space.product, self._padded(other), other._padded(self)))
        forms = [form for form in products if form is not None]
        return self.space.bits(forms) if len(forms) == len(products) else None

    def added(self, other: Bits) -> Bits | None:
        """`self + other`, if it can have no carry."""
        carries = self.masked(other)
        return self ^ other if carries is not None and carries.forms == (0,) else None

    def shifted(self, left: int) -> Bits:
        """`self << left`, or for a negative number `self >> -left`."""
        check_length(left)
        forms = (0,) * left + self.forms if left >= 0 else self.forms[-left:] or self.forms[-1:]
        return self.space.bits(forms)


class Atoms(Space):
    """The diagrams of a reading whose input is bits. Each level is an atom, with two branches."""

    most_values = MAX_ENCODER_VALUES
    most_cases = MAX_ENCODER_CASES  # Leaves of one diagram that are `Bits`.

    def __init__(self) -> None:
        super().__init__()
        self.forms: list[int] = []  # For each level.
        self._atoms: dict[int, Node] = {}
        self._affine: dict[Node, Bits | None] = {}

    def bits(self, forms: Iterable[int]) -> Bits:
        """The integer with these forms, without repeats of its sign."""
        kept = list(forms)
        while len(kept) > 1 and kept[-1] == kept[-2]:
            kept.pop()
        check_length(len(kept))
        return Bits(self, tuple(kept))

    def multiple(self, number: int, form: int) -> Bits:
        """The integer that is `number` where the form is 1, and 0 elsewhere."""
        return self.bits([form * (number >> i & 1) for i in range(number.bit_length() + 1)])

    def lowered(self, bits: Bits) -> Value:
        """The simplest value that these bits are: an int, if they are constant."""
        if not bits.is_constant:
            return bits
        *forms, sign = bits.forms
        return sum(form << i for i, form in enumerate(forms)) - (sign << len(forms))

    def product(self, a: int, b: int) -> int | None:
        """The form of `a & b`, if it has one."""
        if b == 1 or a == b:
            return a
        return b if a == 1 else 0 if not a or not b or a ^ b == 1 else None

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
            return self.multiple(value, 1)
        if type(value) is Sum:
            return self._without_carries(value)
        if type(value) is not Node:
            return None
        if value not in self._affine:
            self._affine[value] = self._of_node(value)
        return self._affine[value]

    def _of_node(self, node: Node) -> Bits | None:
        """A diagram is affine if each node's two branches are, and differ by a constant."""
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
            lowest = Sum(0, {term: weight}).bounds[0]
            constant += lowest
            parts.append(self.affine(Sum(-lowest, {term: weight}).diagram()))
        found = self.affine(constant)
        for part in parts:
            found = None if found is None or part is None else found.added(part)
        return found

    def parity(self, total: Sum) -> Bits | None:
        """`total & 1`, if each odd term's lowest bit is affine."""
        form = total.constant & 1
        for term, weight in total.terms.items():
            if weight & 1:
                low = self.affine(Sum(0, {term: 1}).diagram(2))
                if low is None:
                    return None
                form ^= low.forms[0]
        return self.bits([form, 0])

    def either_bits(self, test: Node, yes: Bits, no: Bits) -> Bits | None:
        """`yes` where the test holds and else `no`, if `test & (yes ^ no)` is affine."""
        changes = (yes ^ no).forms
        forms, whole = dict[int, int](), self.affine(test)
        for change in dict.fromkeys(changes):
            form = self.product(whole.forms[0], change) if whole else None
            if form is None:
                form = self._product_by_cases(test, change)
            if form is None:
                if (part := self.affine(test & self.atom(change))) is None:
                    return None
                form = part.forms[0]
            forms[change] = form
        return no ^ self.bits(map(forms.__getitem__, changes))

    def _product_by_cases(self, test: Node, form: int) -> int | None:
        """`test & form`, if the form is 0 on one side of a test such as `x != 0`."""
        for side, product in (~test, form), (test, 0):
            zeros = self.equations(side)
            if zeros and Elimination(zeros).choice(form) is not None:
                return product
        return None

    def equations(self, where: Node) -> list[int] | None:
        """The forms that are 0 just where the condition holds, if it has one path to True."""
        zeros = []
        while where.level < len(self.forms) and FALSE in where.kids:
            bit = where.kids[0] is FALSE
            zeros.append(self.forms[where.level] ^ bit)
            where = where.kids[bit]
        return zeros if where is TRUE else None
