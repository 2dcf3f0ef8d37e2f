"""Affine forms for a message and thousands of error patterns at once.

Each pattern has a *lane*, and a set of lanes is an int with a bit for each. A bit of the received
word is a form in the message, xor a constant that depends on the lane. So a form gains one more
variable for each lane but the first, which is 1 in that lane alone. Xor then serves all lanes.

Where the message cancels, as in a syndrome, what is left depends on the lane alone. Such a value
is a diagram of one node with a branch for each lane, and anything can be computed from it leaf by
leaf. A form in which the message does not cancel is an atom like any other.
"""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from operator import or_, xor

from nlcodes.verify._symbolic.affine_maps import Elimination, transposed
from nlcodes.verify._symbolic.bits import Atoms, Bits
from nlcodes.verify._symbolic.diagrams import FALSE, LEAF, TRUE, Node
from nlcodes.verify._symbolic.refusals import TooManyValues
from nlcodes.verify._symbolic.values import Value, sure

_LEVEL = LEAF - 1  # Below every atom, so that work on atoms never walks over the lanes.
_BYTES = 32  # For each branch of a node, with its share of the memos.
# Nodes over the lanes that one statement may put below atoms. More are a sign that each lane does
# something else to the message, and then fewer lanes at a time are quicker.
_MOST_MIXED = 2**7


class Lanes(Atoms):
    """The diagrams of one reading, for a message of `size` bits and `count` lanes."""

    def __init__(self, size: int, count: int, memory: int) -> None:
        super().__init__()
        self.size, self._count, self.most_cases = size, count, self.most_cases + count - 1
        self.every = (1 << count) - 1
        self._message = (2 << size) - 2  # Its variables in a form.
        self._most_nodes, self._wide = memory // (_BYTES * count), set[Node]()
        self.mixed = set[Node]()  # The reader empties it before each statement.
        self._diagrams: dict[tuple[int, ...], Node] = {}

    def form_of(self, lanes: int) -> int:
        """The form that is 1 in these lanes, and 0 in the others."""
        first = lanes & 1
        return (lanes ^ first * self.every) << self.size | first

    def lanes_of(self, form: int) -> int:
        """The lanes in which this form is 1, when the message is 0."""
        return form >> self.size & ~1 ^ (form & 1) * self.every

    def node(self, level: int, kids: tuple[Node, ...]) -> Node:
        found = super().node(level, kids)
        if level == _LEVEL:
            self._wide.add(found)
            if not len(self._wide) % 64:
                self.check_budget()
        else:
            self.mixed.update(kid for kid in kids if kid.level == _LEVEL)
        if len(self._wide) > self._most_nodes or len(self.mixed) > _MOST_MIXED:
            raise TooManyValues("differs too much from one error pattern to the next")
        return found

    def atom(self, form: int) -> Node:
        if form < 2 or form & self._message:
            return super().atom(form)
        if form not in self._atoms:
            kids = map({"0": FALSE, "1": TRUE}.__getitem__, self._digits(form))
            self._atoms[form] = self.node(_LEVEL, tuple(kids))
        return self._atoms[form]

    def product(self, a: int, b: int) -> int | None:
        if (found := super().product(a, b)) is not None or (a | b) & self._message:
            return found
        return self.form_of(self.lanes_of(a) & self.lanes_of(b))

    def lowered(self, bits: Bits) -> Value:
        """Bits in which the message has cancelled become a diagram of integers."""
        if bits.is_constant or any(form & self._message for form in bits.forms):
            return super().lowered(bits)
        if bits.forms not in self._diagrams:
            width, text = len(bits.forms), "".join(map(self._digits, reversed(bits.forms)))
            leaf = cache(lambda digits: self.lift(int(digits, 2) - (int(digits[0]) << width)))
            kids = [leaf(text[lane :: self._count]) for lane in range(self._count)]
            self._diagrams[bits.forms] = found = self.node(_LEVEL, tuple(kids))
            self._affine[found] = bits
        return self._diagrams[bits.forms]

    def _digits(self, form: int) -> str:
        """The form's value in each lane, from the first."""
        return f"{self.lanes_of(form):0{self._count}b}"[::-1]

    def _of_node(self, node: Node) -> Bits | None:
        """Any integers over the lanes are affine, as each lane has its own variable."""
        if node.level != _LEVEL:
            return super()._of_node(node)
        if not set(map(type, node.leaves)) <= {int, bool}:
            return None
        numbers = {kid: sure(int, kid.value) for kid in set(node.kids)}
        width = max(map(int.bit_length, numbers.values())) + 1
        digits = {kid: f"{number % (1 << width):0{width}b}" for kid, number in numbers.items()}
        text = "".join(map(digits.__getitem__, reversed(node.kids)))
        return self.bits(self.form_of(int(text[i::width], 2)) for i in reversed(range(width)))

    def differences(self, a: Bits, b: Bits) -> list[Node]:
        """Conditions, of which one holds wherever the two differ."""
        forms = dict.fromkeys((a ^ b).forms)
        lanes = (self.lanes_of(form) for form in forms if not form & self._message)
        rest = [form for form in forms if form & self._message]
        return list(map(self.atom, [self.form_of(reduce(or_, lanes, 0)), *rest]))

    def solutions(self, condition: Node, lanes: int) -> Iterator[tuple[int, int]]:
        """Each of `lanes` in which some message meets the condition, with such a message.

        This is exact, though atoms may depend on each other: a path is followed only in the lanes
        in which its equations have a solution. An equation is a form that must be 0.
        """
        stack = [(condition, lanes, tuple[int, ...]())]
        while stack:
            node, live, equations = stack.pop()
            self.spend()
            if node is FALSE or not (live := live & lanes):
                continue
            if node is TRUE:
                lanes ^= live
                yield from self._solved(equations, live)
                continue
            # An xor of many atoms is one equation, and not a path for each way to meet it.
            bits = self.affine(node)
            form = bits.forms[0] if bits else self.forms[node.level]
            kids = (FALSE, TRUE) if bits else node.kids
            known = Elimination(equation & self._message for equation in equations)
            if (choice := known.choice(form & self._message)) is None:
                stack += [(kids[bit], live, (*equations, form ^ bit)) for bit in (1, 0)]
            else:
                chosen = (one for i, one in enumerate(equations) if choice >> i & 1)
                ones = self.lanes_of(reduce(xor, chosen, form))
                stack += [(kids[1], live & ones, equations), (kids[0], live & ~ones, equations)]

    def _solved(self, equations: Sequence[int], lanes: int) -> Iterator[tuple[int, int]]:
        """Each of these lanes, with a message that meets the equations there."""
        rows = [(equation & self._message) >> 1 for equation in equations]
        bits = Elimination(transposed(rows, self.size))
        for lane, total in enumerate(transposed(list(map(self.lanes_of, equations)), self._count)):
            if lanes >> lane & 1:
                yield lane, sure(int, bits.choice(total))
