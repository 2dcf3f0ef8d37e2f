"""Asking Z3 whether a circuit fails on any of some error patterns, for any message."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Role
from nlcodes.verify._engines.check_sums.smt import Z3_AT_REST
from nlcodes.verify._engines.decoders.base import Failures, Judge
from nlcodes.verify._engines.decoders.patterns import Batch, Patterns, ones, set_bits
from nlcodes.verify._symbolic.circuits import FALSE, Circuit, Gate, Wire, cone
from nlcodes.verify._worker import isolated

_PATTERNS_A_QUERY = 2**12


class Case(NamedTuple):
    message: int
    pattern: int


class BySolver(Judge):
    """It takes the circuit as it was read, so it can confirm the lanes."""

    method, algorithm, role = "smt", Algorithm.SMT, Role.PLAIN
    batch_size = _PATTERNS_A_QUERY

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit

    def seconds(self, must_flag: bool) -> float:
        return 1e-4

    def failures(
        self, patterns: Patterns, batch: Batch, must_flag: bool, budget: Budget
    ) -> Failures:
        listed = patterns.listed(batch)
        if case := failing_case(self._circuit, listed, must_flag, budget):
            return Failures(1 << listed.index(case.pattern), case.message, batch.size == 1)
        return Failures()


def failing_case(
    circuit: Circuit, patterns: list[int], must_flag: bool, budget: Budget
) -> Case | None:
    seconds = budget.seconds
    return isolated(seconds, solve, circuit, patterns, must_flag, seconds, budget.memory)


def solve(
    circuit: Circuit, patterns: list[int], must_flag: bool, seconds: float, memory: int
) -> Case | None:
    from nlcodes._proof.trusted import solvers

    solvers.limit_memory(Z3_AT_REST + memory)
    k, n, model = circuit.data_bits, len(circuit.word), "\n".join(_fails(circuit, must_flag))
    for start in range(0, len(patterns), _PATTERNS_A_QUERY):
        some = (f"(= e #b{e:0{n}b})" for e in patterns[start : start + _PATTERNS_A_QUERY])
        script = f"{model}\n(assert (or false {' '.join(some)}))"
        if (found := solvers.ask_z3(script, seconds, only_bits=True)) is not None:
            return Case(found.get("m", 0) & ones(k), found.get("e", 0) & ones(n))
    return None


def _fails(circuit: Circuit, must_flag: bool) -> Iterator[str]:
    """SMT-LIB in which gate i has the value `vi`, unless `ui` says that it is undefined."""
    flagged, decoded = circuit.flagged or FALSE, () if must_flag else circuit.decoded
    yield f"(declare-const m (_ BitVec {circuit.data_bits}))"
    yield f"(declare-const e (_ BitVec {len(circuit.word)}))"
    gates = dict(cone(circuit.gates, circuit.word)) | dict(cone(circuit.gates, [flagged, *decoded]))
    yield "(assert"
    for number, gate in gates.items():
        value, undefined = _terms(gate, circuit.word)
        yield f"(let ((v{number} {value}) (u{number} {undefined}))"
    faults = [_value(flagged ^ must_flag), *(f"u{wire >> 1}" for wire in (flagged, *decoded))]
    faults += [f"(bvxor {_value(wire)} {_bit('m', i)})" for i, wire in enumerate(decoded)]
    yield f"(= #b1 (bvor {' '.join(faults)}))" + ")" * (len(gates) + 1)


def _terms(gate: Gate, word: Sequence[Wire]) -> tuple[str, str]:
    kind, a, b = gate
    match kind:
        case "false":
            return "#b0", "#b0"
        case "undefined":
            return "#b0", "#b1"
        case "message":
            return f"(bvxor #b0 {' '.join(_bit('m', i) for i in set_bits(a))})", "#b0"
        case "channel":
            return f"(bvxor {_value(word[a])} {_bit('e', a)})", f"u{word[a] >> 1}"
        case "xor":
            return f"(bvxor {_value(a)} {_value(b)})", f"(bvor u{a >> 1} u{b >> 1})"
        case "and":
            may_be_1 = " ".join(f"(bvor {_value(wire)} u{wire >> 1})" for wire in (a, b))
            undefined = f"(bvand (bvor u{a >> 1} u{b >> 1}) {may_be_1})"
            return f"(bvand {_value(a)} {_value(b)})", undefined


def _value(wire: Wire) -> str:
    return f"(bvnot v{wire >> 1})" if wire & 1 else f"v{wire >> 1}"


def _bit(vector: str, i: int) -> str:
    return f"((_ extract {i} {i}) {vector})"
