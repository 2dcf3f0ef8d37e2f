"""Bit-parallel simulation for all messages at once, with one error pattern in each lane.

In each lane, a wire is a constant plus a linear form in the message, or else it is unknown. The
forms cancel in a syndrome, so the gates that follow work on plain integers. Nothing is assumed:
where a form does not cancel, it is carried on.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple, TypeAlias

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm
from nlcodes.verify._engines.circuits.smt import failing_case
from nlcodes.verify._engines.decoders.base import Failures, Judge
from nlcodes.verify._engines.decoders.patterns import Batch, Columns, Patterns, ones, set_bits
from nlcodes.verify._symbolic.circuits import FALSE, Circuit, Gate, Graph, Wire, cone

_SECONDS_A_GATE_AND_LANE = 2e-11


class _Mixed(NamedTuple):
    """A wire in all lanes. `forms` gives the lanes of each form, and the rest are unknown."""

    constant: int
    forms: dict[int, int]


Value: TypeAlias = int | _Mixed  # An integer has the form 0 in every lane.


class ByLanes(Judge):
    algorithm = Algorithm.LANES

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self.batch_size = 1 << min(17, 33 - len(circuit.gates).bit_length())

    def __getstate__(self) -> dict[str, object]:
        return {"_circuit": self._circuit, "batch_size": self.batch_size}

    @cached_property
    def _cancelling(self) -> "_Cancelling":
        return _Cancelling(self._circuit)

    @cached_property
    def _faults(self) -> dict[bool, "_Program"]:
        """For patterns that must be flagged, and for the others: wires that should all be 0."""
        circuit, cancelling = self._circuit, self._cancelling
        flagged = cancelling.wire(circuit.flagged or FALSE)
        wrong = [cancelling.wire(wire, 1 << i) for i, wire in enumerate(circuit.decoded)]
        gates = cancelling.graph.gates
        return {True: _Program(gates, [flagged ^ 1]), False: _Program(gates, [flagged, *wrong])}

    def seconds(self, must_flag: bool) -> float:
        return _SECONDS_A_GATE_AND_LANE * len(self._faults[must_flag].steps)

    def failures(
        self, patterns: Patterns, batch: Batch, must_flag: bool, budget: Budget
    ) -> Failures:
        program, columns, every = self._faults[must_flag], patterns.columns(batch), ones(batch.size)
        failing: dict[int, int] = {}  # Lanes, by a message on which they fail.
        unknown = 0
        for constant, forms in program.run(columns, every, budget):
            unknown |= every ^ reduce(or_, forms.values(), 0)
            for form, lanes in forms.items():
                failing[0] = failing.get(0, 0) | lanes & constant
                if form:
                    failing[form & -form] = failing.get(form & -form, 0) | lanes & ~constant
        for message in (0, ones(self._circuit.data_bits)) if unknown else ():
            # With the message fixed, only an undefined value is unknown, and that fails.
            for constant, forms in program.run(columns, every, budget, message):
                failing[message] = failing.get(message, 0) | constant | every ^ forms.get(0, 0)
        if found := reduce(or_, failing.values(), 0):
            message = next(m for m, lanes in failing.items() if lanes & found & -found)
            return Failures(found, message, not unknown & ~found)
        if not unknown:
            return Failures()
        listed = patterns.listed(batch)
        lanes_of = {listed[lane]: 1 << lane for lane in set_bits(unknown)}
        case = failing_case(self._cancelling.circuit(), list(lanes_of), must_flag, budget)
        if case is None:
            return Failures(borrowed=(Algorithm.SMT,))
        return Failures(lanes_of[case.pattern], case.message, len(lanes_of) == 1)


def word_forms(circuit: Circuit, budget: Budget) -> Iterator[int | None]:
    """For each bit of the word, twice its form plus its constant, or None if that is unknown."""
    for constant, forms in _Program(circuit.gates, circuit.word).run({}, 1, budget):
        yield 2 * next(iter(forms)) + constant if forms else None


class _Cancelling:
    """The encoder joined to the decoder, with the error pattern on the channel between them.

    Each gate becomes a form plus a wire of a new graph. So the forms that cancel in every lane are
    dealt with once, and not again for each batch.
    """

    def __init__(self, circuit: Circuit) -> None:
        self._given, self.graph = circuit, Graph()
        self._parts: dict[int, tuple[int, Wire]] = {}
        for outputs in (circuit.word, [*circuit.decoded, circuit.flagged or FALSE]):
            for number, gate in cone(circuit.gates, outputs):
                self._parts[number] = self._split(gate, circuit.word)

    def circuit(self) -> Circuit:
        """For Z3, which drowns in xors. Its word is zero, and its decoder takes the message."""
        given = self._given
        decoded, flagged = tuple(map(self.wire, given.decoded)), self.wire(given.flagged or FALSE)
        gates, word = tuple(self.graph.gates), (FALSE,) * len(given.word)
        return Circuit(gates, given.causes, given.data_bits, word, decoded, flagged)

    def _split(self, gate: Gate, word: Sequence[Wire]) -> tuple[int, Wire]:
        graph = self.graph
        match gate.kind:
            case "false" | "message":
                return gate.a, FALSE
            case "undefined":
                return 0, graph.add(gate)
            case "channel":
                form, rest = self._of(word[gate.a])
                return form, graph.xor(rest, graph.add(gate))
            case "xor":
                (form, rest), (other_form, other_rest) = self._of(gate.a), self._of(gate.b)
                return form ^ other_form, graph.xor(rest, other_rest)
            case "and":
                return 0, graph.both(self.wire(gate.a), self.wire(gate.b))

    def _of(self, wire: Wire) -> tuple[int, Wire]:
        form, rest = self._parts[wire >> 1]
        return form, rest ^ wire & 1

    def wire(self, wire: Wire, plus: int = 0) -> Wire:
        """In the new graph, with the form `plus` added."""
        form, rest = self._of(wire)
        if form == plus:
            return rest
        return self.graph.xor(rest, self.graph.add(Gate("message", form ^ plus)))


class _Program:
    """The gates that some outputs need, each with the values that can be dropped after it."""

    def __init__(self, gates: Sequence[Gate], outputs: Sequence[Wire]) -> None:
        self._outputs, self._size = outputs, len(gates)
        self.steps: list[tuple[int, Gate, set[int]]] = []
        used_later = {wire >> 1 for wire in outputs}
        for number, gate in reversed(list(cone(gates, outputs))):
            last_uses = {wire >> 1 for wire in gate.inputs} - used_later
            used_later |= last_uses
            self.steps.append((number, gate, last_uses))
        self.steps.reverse()

    def run(
        self, columns: Columns, every: int, budget: Budget, message: int | None = None
    ) -> Iterator[_Mixed]:
        values: list[Value] = [0] * self._size

        def of(wire: Wire) -> Value:
            value = values[wire >> 1]
            if not wire & 1:
                return value
            if isinstance(value, int):
                return value ^ every if value else every
            return _Mixed(value.constant ^ every, value.forms)

        def mixed(value: Value) -> _Mixed:
            return _Mixed(value, {0: every}) if isinstance(value, int) else value

        def check(forms: int) -> None:
            # Where the syndrome selects among the data, each lane may have a form of its own.
            budget.check()
            budget.check_room((held + forms) * every.bit_length() / 8, "too many linear forms")

        held = 0  # The forms in `values`.
        budget.check()
        for number, (kind, a, b), last_uses in self.steps:
            if kind == "xor" or kind == "and":
                x, y = of(a), of(b)
                if isinstance(x, int) and isinstance(y, int):
                    # Even a xor with 0 would copy the other integer.
                    values[number] = x & y if kind == "and" else x ^ y if x and y else x or y
                else:
                    check(0)
                    held -= sum(_count(values[used]) for used in last_uses)
                    x, y = mixed(x), mixed(y)
                    value = _xor(x, y, check) if kind == "xor" else _and(x, y)
                    values[number] = value.constant if value.forms.get(0) == every else value
                    held += _count(values[number])
                for used in last_uses:
                    values[used] = 0
            elif kind == "channel":
                values[number] = columns.get(a, 0)
            elif kind == "message" and message is not None:
                values[number] = every * ((a & message).bit_count() & 1)
            elif kind != "false":
                values[number] = _Mixed(0, {a: every} if kind == "message" else {})
                held += _count(values[number])
        return (mixed(of(wire)) for wire in self._outputs)


def _count(value: Value) -> int:
    return 0 if isinstance(value, int) else len(value.forms)


def _xor(x: _Mixed, y: _Mixed, check: Callable[[int], None]) -> _Mixed:
    forms: dict[int, int] = {}
    for f, f_lanes in x.forms.items():
        check(len(forms))
        for g, g_lanes in y.forms.items():
            if lanes := f_lanes & g_lanes:
                forms[f ^ g] = forms.get(f ^ g, 0) | lanes
    return _Mixed(x.constant ^ y.constant, forms)


def _and(x: _Mixed, y: _Mixed) -> _Mixed:
    """Known where one side is a constant, and where both have one form: a ∧ a and a ∧ ¬a."""
    x_plain, y_plain = x.forms.get(0, 0), y.forms.get(0, 0)
    x_one, y_one, differ = x_plain & x.constant, y_plain & y.constant, x.constant ^ y.constant
    plain = x_plain ^ x_one | y_plain ^ y_one | x_one & y_one
    forms = {}
    for form in (x.forms.keys() | y.forms.keys()) - {0}:
        x_lanes, y_lanes = x.forms.get(form, 0), y.forms.get(form, 0)
        opposite = (same := x_lanes & y_lanes) & differ
        plain |= opposite
        if lanes := x_lanes & y_one | y_lanes & x_one | same ^ opposite:
            forms[form] = lanes
    return _Mixed(x.constant & y.constant, forms | {0: plain} if plain else forms)
