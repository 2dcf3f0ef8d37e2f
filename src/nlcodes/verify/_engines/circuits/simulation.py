"""Plain simulation of one case, gate by gate. It is the re-check, so it shares no engine's code."""

from collections.abc import Sequence
from typing import TypeAlias

from nlcodes.verify._symbolic.circuits import Circuit, Wire, cone

Level: TypeAlias = int | str  # 0, 1, or the cause of an undefined value.


def simulate(circuit: Circuit, outputs: Sequence[Wire], inputs: list[Level]) -> list[Level]:
    """`inputs` are the bits of the message for the encoder, and of the channel for the decoder."""
    levels: dict[int, Level] = {}

    def level(wire: Wire) -> Level:
        return xor(levels[wire >> 1], wire & 1)

    for number, (kind, a, b) in cone(circuit.gates, outputs):
        match kind:
            case "false":
                levels[number] = 0
            case "undefined":
                levels[number] = circuit.causes[a]
            case "message":  # As it is read, a circuit takes one bit at a time.
                levels[number] = inputs[a.bit_length() - 1]
            case "channel":
                levels[number] = inputs[a]
            case "xor":
                levels[number] = xor(level(a), level(b))
            case "and":
                x, y = level(a), level(b)
                levels[number] = 0 if 0 in (x, y) else y if x == 1 else x
    return list(map(level, outputs))


def xor(x: Level, y: Level) -> Level:
    return x if isinstance(x, str) else y if isinstance(y, str) else x ^ y
