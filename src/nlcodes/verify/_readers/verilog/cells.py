"""Yosys's combinational cells as gates, after their definitions in its `simlib.v`.

Yosys's own `techmap` is not used, because it chooses a value for the x of a select out of range.
"""

from collections.abc import Callable
from functools import reduce
from typing import TypeAlias

from nlcodes.verify._symbolic.circuits import FALSE, TRUE, Graph, Wire

Bus: TypeAlias = list[Wire]  # The lowest bit first.

# Cells in which bit i of the output needs only bit i of each input, or the one bit that it has.
BITWISE: dict[str, tuple[str, Callable[..., Wire]]] = {
    "buf": ("A", lambda graph, a: a),
    "pos": ("A", lambda graph, a: a),
    "not": ("A", lambda graph, a: a ^ 1),
    "and": ("AB", Graph.both),
    "or": ("AB", Graph.either),
    "xor": ("AB", Graph.xor),
    "nand": ("AB", lambda graph, a, b: graph.both(a, b) ^ 1),
    "nor": ("AB", lambda graph, a, b: graph.either(a, b) ^ 1),
    "xnor": ("AB", lambda graph, a, b: graph.xor(a, b) ^ 1),
    "andnot": ("AB", lambda graph, a, b: graph.both(a, b ^ 1)),
    "ornot": ("AB", lambda graph, a, b: graph.either(a, b ^ 1)),
    "mux": ("SBA", Graph.select),
    "bwmux": ("SBA", Graph.select),
}


class WordCell:
    """A cell that works on whole words. `undefined` makes an x that is blamed on the cell."""

    def __init__(
        self,
        graph: Graph,
        inputs: dict[str, Bus],
        signed: tuple[bool, bool],
        width: int,
        undefined: Callable[[], Wire],
    ) -> None:
        self.graph, self.width, self.undefined = graph, width, undefined
        self.a, self.b, self.s = (inputs.get(port, []) for port in "ABS")
        self.a_signed, self.b_signed = signed

    def output(self, kind: str) -> Bus | None:
        """None for a kind that is not known."""
        if (bit := self._truth(kind)) is not None:
            return fitted([bit], self.width)
        bus = self._selection(kind) or self._shift(kind) or self._arithmetic(kind)
        return bus and bus[: self.width]

    def _truth(self, kind: str) -> Wire | None:
        graph, a, b = self.graph, self.a, self.b
        match kind:
            case "reduce_or" | "reduce_and" if not a:  # A `wor` or `wand` that nothing drives.
                return self.undefined()
            case "reduce_or" | "reduce_bool" | "logic_not":
                return self._any(a) ^ (kind == "logic_not")
            case "reduce_and":
                return reduce(graph.both, a, TRUE)
            case "reduce_xor" | "reduce_xnor":
                return reduce(graph.xor, a, FALSE) ^ (kind == "reduce_xnor")
            case "logic_and":
                return graph.both(self._any(a), self._any(b))
            case "logic_or":
                return graph.either(self._any(a), self._any(b))
            case "eq" | "eqx" | "ne" | "nex":
                return self._any(list(map(graph.xor, *self._operands()))) ^ kind.startswith("eq")
            case "lt" | "ge" | "gt" | "le":
                a, b = self._operands(spare=1)
                difference = self._minus(a, b) if kind in ("lt", "ge") else self._minus(b, a)
                return difference[-1] ^ kind.endswith("e")
        return None

    def _selection(self, kind: str) -> Bus | None:
        graph, width = self.graph, self.width
        match kind:
            case "bmux":
                bus = self.a
                for bit in reversed(self.s):
                    bus = self._select(bit, bus[len(bus) // 2 :], bus[: len(bus) // 2])
                return bus
            case "demux":
                bus = self.a
                for bit in self.s:
                    bus = [graph.both(side, wire) for side in (bit ^ 1, bit) for wire in bus]
                return bus
            case "pmux":
                bus, one, two = self.a, FALSE, FALSE
                for i, bit in enumerate(self.s):
                    bus = self._select(bit, self.b[i * width : (i + 1) * width], bus)
                    one, two = graph.either(one, bit), graph.either(two, graph.both(one, bit))
                return self._select(two, [self.undefined()] * width, bus)
        return None

    def _shift(self, kind: str) -> Bus | None:
        if kind not in ("shl", "sshl", "shr", "sshr", "shift", "shiftx"):
            return None
        size = max(len(self.a), self.width)
        bus, fill = fitted(self.a, size, self.a_signed), FALSE
        if kind == "shiftx":
            fill = self.undefined()
            bus = self.a + [fill] * (size - len(self.a))
        elif kind == "sshr" and self.a_signed:
            fill = bus[-1]
        if kind.endswith("l"):
            return self._down(bus[::-1], self.b, fill)[::-1]
        if kind.endswith("r") or not self.b_signed:
            return self._down(bus, self.b, fill)
        up = self._down(bus[::-1], self._negative(self.b), fill)[::-1]
        return self._select(self.b[-1], up, self._down(bus, self.b[:-1], fill))

    def _down(self, bus: Bus, amount: Bus, fill: Wire) -> Bus:
        for i, bit in enumerate(amount):
            moved = bus[min(1 << i, len(bus)) :]
            bus = self._select(bit, moved + [fill] * (len(bus) - len(moved)), bus)
        return bus

    def _arithmetic(self, kind: str) -> Bus | None:
        a, b = (bus[: self.width] for bus in self._operands(self.width))
        match kind:
            case "neg":
                return self._negative(fitted(self.a, self.width, self.a_signed))
            case "add":
                return self._plus(a, b)
            case "sub":
                return self._minus(a, b)
            case "mul":
                return self._times(a, b)
            case "div" | "mod":
                quotient, remainder = self._divided(*self._operands(self.width, spare=1))
                bus = quotient if kind == "div" else remainder
                return self._select(self._any(self.b), bus, [self.undefined()] * len(bus))
            case "pow" if not self.b_signed or self.b[-1] == FALSE:
                power, square = (
                    fitted([TRUE], self.width),
                    fitted(self.a, self.width, self.a_signed),
                )
                for bit in self.b:
                    power = self._select(bit, self._times(power, square), power)
                    square = self._times(square, square)
                return power
        return None

    def _operands(self, least: int = 0, spare: int = 0) -> tuple[Bus, Bus]:
        size = max(least, len(self.a), len(self.b)) + spare
        signed = self.a_signed and self.b_signed
        return fitted(self.a, size, signed), fitted(self.b, size, signed)

    def _any(self, bus: Bus) -> Wire:
        return reduce(self.graph.either, bus, FALSE)

    def _select(self, condition: Wire, then: Bus, otherwise: Bus) -> Bus:
        return [self.graph.select(condition, *pair) for pair in zip(then, otherwise, strict=True)]

    def _plus(self, a: Bus, b: Bus, carry: Wire = FALSE) -> Bus:
        graph, total = self.graph, []
        for x, y in zip(a, b, strict=True):
            total.append(graph.xor(graph.xor(x, y), carry))
            carry = graph.either(graph.both(x, y), graph.both(carry, graph.either(x, y)))
        return total

    def _minus(self, a: Bus, b: Bus) -> Bus:
        return self._plus(a, [wire ^ 1 for wire in b], TRUE)

    def _negative(self, bus: Bus, condition: Wire = TRUE) -> Bus:
        flipped = [self.graph.xor(wire, condition) for wire in bus]
        return self._plus(flipped, [FALSE] * len(bus), condition)

    def _times(self, a: Bus, b: Bus) -> Bus:
        total = [FALSE] * len(a)
        for i, bit in enumerate(b):
            row = [self.graph.both(bit, wire) for wire in a[: len(a) - i]]
            total[i:] = self._plus(total[i:], row)
        return total

    def _divided(self, a: Bus, b: Bus) -> tuple[Bus, Bus]:
        """Restoring division of two signed numbers, each with a bit to spare. It rounds to zero."""
        quotient, rest, divisor = Bus(), [FALSE] * len(a), self._negative(b, b[-1])
        for bit in reversed(self._negative(a, a[-1])):
            rest = [bit, *rest[:-1]]
            less = self._minus(rest, divisor)
            quotient.insert(0, less[-1] ^ 1)
            rest = self._select(less[-1], rest, less)
        return self._negative(quotient, self.graph.xor(a[-1], b[-1])), self._negative(rest, a[-1])


def fitted(bus: Bus, width: int, signed: bool = False) -> Bus:
    """Cut or extended to this width."""
    return bus[:width] + [bus[-1] if signed and bus else FALSE] * (width - len(bus))
