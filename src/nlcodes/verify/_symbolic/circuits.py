"""Combinational logic as a graph of and-gates and xor-gates, over the values 0, 1 and undefined.

A *wire* is twice the number of its gate, plus 1 if it is negated. An undefined value stands for
either, anew at each use: only a 0 at an and-gate hides it (Kleene's logic).
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Final, Literal, NamedTuple, TypeAlias

from nlcodes._errors import LimitError
from nlcodes._limits import MAX_GATES

Wire: TypeAlias = int
FALSE: Final = 0
TRUE: Final = 1


class Gate(NamedTuple):
    """`message` is the parity of the message's bits in the mask `a`. `channel` is bit `a` of what
    comes from the channel. `undefined` has the cause with the number `a`.
    """

    kind: Literal["false", "message", "channel", "undefined", "and", "xor"]
    a: int = 0
    b: int = 0

    @property
    def inputs(self) -> tuple[Wire, ...]:
        return (self.a, self.b) if self.kind in ("and", "xor") else ()


class Graph:
    """Gates, each after its inputs. Constants are folded, and no gate is made twice."""

    def __init__(self) -> None:
        self.gates = [Gate("false")]
        self._wires: dict[Gate, Wire] = {}
        self._maybe_undefined: set[int] = set()

    def add(self, gate: Gate) -> Wire:
        if (wire := self._wires.get(gate)) is None:
            if (number := len(self.gates)) > MAX_GATES:
                raise LimitError(f"the circuit is past the limit of {MAX_GATES:,} gates")
            wire = self._wires[gate] = 2 * number
            self.gates.append(gate)
            if gate.kind == "undefined" or not all(map(self._is_defined, gate.inputs)):
                self._maybe_undefined.add(number)
        return wire

    def _is_defined(self, wire: Wire) -> bool:
        return wire >> 1 not in self._maybe_undefined

    def both(self, a: Wire, b: Wire) -> Wire:
        a, b = min(a, b), max(a, b)
        if a == FALSE or (a ^ b == 1 and self._is_defined(a)):
            return FALSE
        return b if a in (TRUE, b) else self.add(Gate("and", a, b))

    def either(self, a: Wire, b: Wire) -> Wire:
        return self.both(a ^ 1, b ^ 1) ^ 1

    def xor(self, a: Wire, b: Wire) -> Wire:
        a, b, negated = min(a, b) & -2, max(a, b) & -2, (a ^ b) & 1
        if a == b and self._is_defined(a):
            return negated
        return negated ^ (b if a == FALSE else self.add(Gate("xor", a, b)))

    def select(self, condition: Wire, then: Wire, otherwise: Wire) -> Wire:
        if then == otherwise:
            return then
        if then ^ otherwise == 1:
            return self.xor(condition, otherwise)
        chosen = self.either(self.both(condition, then), self.both(condition ^ 1, otherwise))
        # Where both sides agree, an undefined condition does no harm.
        agreed = FALSE if self._is_defined(condition) else self.both(then, otherwise)
        return self.either(chosen, agreed)


def cone(gates: Sequence[Gate], wires: Iterable[Wire]) -> Iterator[tuple[int, Gate]]:
    """The gates on which these wires depend, in order and with their numbers."""
    needed = {0, *(wire >> 1 for wire in wires)}
    for number in range(max(needed), 0, -1):
        if number in needed:
            needed.update(wire >> 1 for wire in gates[number].inputs)
    return ((number, gates[number]) for number in sorted(needed))


@dataclass(frozen=True)
class Circuit:
    """An encoder and, unless `decoded` is empty, its decoder. Each port has its lowest bit first.

    As it is read, `word` depends on the message alone, and the decoder on the channel alone.
    """

    gates: tuple[Gate, ...]
    causes: tuple[str, ...]  # Where each undefined value comes from.
    data_bits: int
    word: tuple[Wire, ...]
    decoded: tuple[Wire, ...]
    flagged: Wire | None
