"""An encoder and a decoder in hardware: a circuit, shown to its owner in Verilog's terms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from nlcodes._errors import InputError
from nlcodes._limits import MAX_TIMEOUT
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.circuits.lanes import ByLanes, word_forms
from nlcodes.verify._engines.circuits.simulation import Level, simulate, xor
from nlcodes.verify._engines.circuits.smt import BySolver
from nlcodes.verify._engines.decoders.base import Implementation, Judge, Replay
from nlcodes.verify._symbolic.affine_maps import AffineMap
from nlcodes.verify._symbolic.circuits import Circuit

_MOST_BITS_OF_A_TABLE = 8  # So small an encoder may be a case statement, and is simulated whole.


@dataclass(unsafe_hash=True)
class Hardware(Implementation):
    circuit: Circuit
    notes: tuple[str, ...] = field(compare=False)

    def __post_init__(self) -> None:
        self.data_bits, self.word_bits = self.circuit.data_bits, len(self.circuit.word)

    def require(self, *, flags: bool) -> None:
        if not self.circuit.decoded:
            raise InputError(
                "the top module is only an encoder: give it the ports received and decoded, or "
                "claim a distance"
            )
        if flags and self.circuit.flagged is None:
            raise InputError("flags is claimed, but the top module has no port flagged")

    def judges(self) -> Iterator[Judge]:
        yield ByLanes(self.circuit)
        yield BySolver(self.circuit)

    def replay(self, message: int, pattern: int) -> Replay:
        circuit, word = self.circuit, self._word(message)
        received = [xor(level, pattern >> i & 1) for i, level in enumerate(word)]
        decoded = simulate(circuit, circuit.decoded, received)
        flagged = simulate(circuit, [] if circuit.flagged is None else [circuit.flagged], received)
        outputs = {"decoded": decoded, "flagged": flagged}
        ports = {"data": _levels(message, self.data_bits), "word": word, "received": received}
        causes = dict.fromkeys(level for level in decoded + flagged if isinstance(level, str))
        return Replay(
            _number(word),
            _number(decoded) if _is_defined(decoded) else None,
            1 in flagged if _is_defined(flagged) else None,
            " and ".join(f"{port} is {_literal(bits)}" for port, bits in outputs.items() if bits),
            (
                " ".join(f"{port} = {_literal(bits)};" for port, bits in ports.items()),
                *(f"an x counts as wrong, and this one comes from {c}" for c in list(causes)[:1]),
            ),
        )

    def encoder(self) -> AffineMap:
        k, forms = self.data_bits, list(word_forms(self.circuit, Budget.start(MAX_TIMEOUT)))
        if None not in forms:
            return AffineMap.of_forms([form or 0 for form in forms], k)
        if k <= _MOST_BITS_OF_A_TABLE:
            words = [self._word(message) for message in range(1 << k)]
            zero = _number(words[0])
            found = AffineMap(zero, tuple(_number(words[1 << i]) ^ zero for i in range(k)))
            if all(_is_defined(word) and _number(word) == found(m) for m, word in enumerate(words)):
                return found
        raise InputError(
            "a distance needs an encoder in which each bit of word is a xor of bits of data, and "
            f"that is not shown for bit {forms.index(None)}"
        )

    def _word(self, message: int) -> list[Level]:
        return simulate(self.circuit, self.circuit.word, _levels(message, self.data_bits))

    def written(self, number: int, width: int) -> str:
        return _literal(_levels(number, width))


def _levels(number: int, width: int) -> list[Level]:
    return [number >> i & 1 for i in range(width)]


def _is_defined(levels: Sequence[Level]) -> bool:
    return all(isinstance(level, int) for level in levels)


def _number(levels: Sequence[Level]) -> int:
    return sum(1 << i for i, level in enumerate(levels) if level == 1)


def _literal(levels: Sequence[Level]) -> str:
    if _is_defined(levels) and len(levels) > 1:
        return f"{len(levels)}'h{_number(levels):0{-(-len(levels) // 4)}x}"
    digits = ("x" if isinstance(level, str) else str(level) for level in reversed(levels))
    return f"{len(levels)}'b{''.join(digits)}"
