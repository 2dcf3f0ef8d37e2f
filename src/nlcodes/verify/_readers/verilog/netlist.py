"""A circuit from the top module of a netlist in Yosys's JSON.

What is not combinational logic becomes an undefined value with a cause. It is refused if an output
depends on it, so a register that only counts errors does no harm. An x, and a wire that nothing
drives, stay in the circuit as undefined values.
"""

import json
import re
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from nlcodes._arguments import counted, first_few, printable, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_ENCODER_BITS
from nlcodes.verify._readers.verilog.cells import BITWISE, WordCell
from nlcodes.verify._symbolic.circuits import FALSE, TRUE, Circuit, Gate, Graph, Wire, cone

Bit: TypeAlias = int | str  # The number of a net, or one of "0", "1", "x" and "z".

_PORTS = {
    "data": "input",
    "word": "output",
    "received": "input",
    "decoded": "output",
    "flagged": "output",
}
# Without `insbuf`, `write_json` keeps one of two constants that drive a wire.
_RECIPE = "hierarchy -top NAME; proc -norom -noopt; flatten; insbuf; write_json FILE"
_ONLY_LOGIC = "only combinational logic is read"
_NOT_LOGIC = {
    r"\$paramod.*|[^$].*": (
        "an instance of {}",
        "a black box is not read, nor a module with an inout port or one that was not flattened",
    ),
    r"\$_?(a?dlatch|sr).*": ("a latch", f"{_ONLY_LOGIC}, so assign it on every path"),
    r"\$.*ff.*": ("a register", f"{_ONLY_LOGIC}, so wrap the logic between the registers"),
    r"\$mem.*": (
        "a memory",
        f"{_ONLY_LOGIC}; for a ROM, leave out -noopt, and run memory_map after proc",
    ),
    r"\$_?t(ri)?buf_?": ("a tristate driver", _ONLY_LOGIC),
    r".*": ("a cell of the type {}", "nlcodes does not know that type"),
}


class _Cell(NamedTuple):
    type: str
    kind: str  # `and` for both `$and` and `$_AND_`. A user's module has none.
    connections: dict[str, list[Bit]]
    signed: tuple[bool, bool]
    place: str

    def bit(self, port: str, i: int) -> Bit:
        """Of an input, extended as a bitwise cell does it."""
        bits = self.connections[port]
        if i < len(bits):
            return bits[i]
        is_signed = self.signed[0] and (self.signed[1] or "B" not in self.connections)
        return bits[-1] if bits and (is_signed or port == "S") else "0"


def read_netlist(text: str, top: str) -> Circuit:
    try:
        modules = json.loads(text)["modules"]
        if top not in modules:
            known = first_few(list(modules), 8, show)
            raise InputError(f"there is no module {show(top)}, only {known or 'an empty design'}")
        return _Module(modules[top]).circuit()
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error}; write it with Yosys's {_RECIPE}") from None
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        raise InputError(f"this is not a netlist as Yosys writes one, with {_RECIPE}") from None


class _Module:
    def __init__(self, module: dict[str, Any]) -> None:
        self._ports, self._nets = module["ports"], module.get("netnames", {})
        self._graph, self._causes = Graph(), dict[str, int]()
        self._refusals: dict[str, str] = {}  # The advice for each cause that is no mere x.
        self._wires: dict[Bit, Wire] = {"0": FALSE, "1": TRUE}
        self._drivers: dict[Bit, tuple[_Cell, int]] = {}
        self._check_ports()
        for name, port in self._ports.items():
            for i, bit in enumerate(port["bits"] if port["direction"] != "output" else ()):
                self._check_undriven(bit)
                self._wires[bit] = self._input(name, i)
        for cell in module.get("cells", {}).values():
            self._connect(cell)

    def _check_ports(self) -> None:
        ports = self._ports
        has_decoder = not ports.keys().isdisjoint(("received", "decoded", "flagged"))
        for name in list(_PORTS)[: 4 if has_decoder else 2]:
            if name not in ports:
                raise InputError(
                    f"the top module has no port {name}. Wrap it in one with the ports data and "
                    "word, and for a decoder also received, decoded and perhaps flagged"
                )
        widths = {name: len(ports[name]["bits"]) for name in _PORTS if name in ports}
        wanted = {"received": widths["word"], "decoded": widths["data"], "flagged": 1}
        for name, width in widths.items():
            if ports[name]["direction"] != _PORTS[name]:
                raise InputError(f"the port {name} must be an {_PORTS[name]}")
            if width != (right := wanted.get(name, width or 1)):
                like = {"received": ", as word has", "decoded": ", as data has"}.get(name, "")
                raise InputError(
                    f"the port {name} has {counted(width, 'bit')}, and must have {right:,}{like}"
                )
            if width > MAX_ENCODER_BITS:
                raise LimitError(
                    f"{name} has {width:,} bits, past the limit of {MAX_ENCODER_BITS:,}"
                )

    def _input(self, port: str, i: int) -> Wire:
        if port == "data":
            return self._graph.add(Gate("message", 1 << i))
        if port == "received":
            return self._graph.add(Gate("channel", i))
        return self._undefined(f"the port {port}", "tie it to a constant inside the top module")

    def _connect(self, given: dict[str, Any]) -> None:
        parameters, directions = given.get("parameters", {}), given.get("port_directions", {})
        a, b = (int(str(parameters.get(f"{port}_SIGNED", 0)), 2) != 0 for port in "AB")
        source = re.match(r"[^|]*?:\d+(?=[.|]|$)", given.get("attributes", {}).get("src", ""))
        own = re.fullmatch(r"\$([a-z]\w*)|\$_([A-Z]+)_", given["type"])
        kind = (own[1] or own[2].lower()) if own else ""
        cell = _Cell(given["type"], kind, given["connections"], (a, b), source[0] if source else "")
        for port, bits in cell.connections.items():
            if port not in directions:
                raise InputError(f"{printable(cell.type)} is a black box, with unknown ports")
            for i, bit in enumerate(bits if directions[port] != "input" else ()):
                self._check_undriven(bit)
                self._drivers[bit] = cell, i

    def _check_undriven(self, bit: Bit) -> None:
        if type(bit) is not int and bit not in ("0", "1", "x", "z"):
            raise TypeError(bit)
        if isinstance(bit, str) or bit in self._drivers or bit in self._wires:
            raise InputError(f"{self._name(bit)} has more than one driver")

    def circuit(self) -> Circuit:
        word, decoded, flagged = map(self._output, ("word", "decoded", "flagged"))
        gates, data_bits = tuple(self._graph.gates), len(self._ports["data"]["bits"])
        flag = flagged[0] if flagged else None
        return Circuit(gates, tuple(self._causes), data_bits, word, decoded, flag)

    def _output(self, port: str) -> tuple[Wire, ...]:
        bits = self._ports[port]["bits"] if port in self._ports else []
        self._build(bits)
        bus = tuple(self._wire(bit, f"in the port {port}") for bit in bits)
        own, other = ("data", "channel") if port == "word" else ("received", "message")
        causes = list(self._causes)
        for _, gate in cone(self._graph.gates, bus):
            if gate.kind == other:
                raise InputError(f"{port} must depend on no input but {own}, and it does")
            if gate.kind == "undefined" and (advice := self._refusals.get(causes[gate.a])):
                raise InputError(f"{port} depends on {causes[gate.a]}: {advice}")
        return bus

    def _build(self, bits: Iterable[Bit]) -> None:
        """Depth first and bit by bit, since one bit of a word may feed another."""
        stack, entered = [(bit, False) for bit in bits], set()
        while stack:
            bit, has_inputs = stack.pop()
            if bit in self._wires or bit not in self._drivers:
                continue
            cell, i = self._drivers[bit]
            if has_inputs:
                self._lower(cell, i, bit)
            elif bit not in entered:
                entered.add(bit)
                stack.append((bit, True))
                if cell.kind in BITWISE:
                    stack += [(cell.bit(port, i), False) for port in BITWISE[cell.kind][0]]
                elif cell.kind:
                    stack += [(b, False) for port in "ABS" for b in cell.connections.get(port, ())]

    def _lower(self, cell: _Cell, i: int, bit: Bit) -> None:
        where = f"at {cell.place}" if cell.place else f"in {self._name(bit)}"
        if cell.kind in BITWISE:
            ports, gate = BITWISE[cell.kind]
            wires = (self._wire(cell.bit(port, i), where) for port in ports)
            self._wires[bit] = gate(self._graph, *wires)
            return
        outputs, bus = cell.connections.get("Y", []), None
        if cell.kind and outputs:
            inputs = {p: [self._wire(b, where) for b in cell.connections.get(p, ())] for p in "ABS"}
            lowering = WordCell(
                self._graph, inputs, cell.signed, len(outputs), lambda: self._wire("x", where)
            )
            bus = lowering.output(cell.kind)
        if bus is not None:
            self._wires.update(zip(outputs, bus, strict=True))
            return
        what, advice = next(
            v for kind, v in _NOT_LOGIC.items() if re.fullmatch(kind, cell.type.lower())
        )
        cause = (
            f"{what.format(cell.type)} ({', '.join(filter(None, (self._name(bit), cell.place)))})"
        )
        self._wires[bit] = self._undefined(cause, advice)

    def _wire(self, bit: Bit, where: str) -> Wire:
        if bit in self._wires:
            return self._wires[bit]
        if bit in self._drivers:
            advice = f"{_ONLY_LOGIC}; if it is meant as that, assign it on every path"
            return self._undefined(f"a loop or a latch ({self._name(bit)}, {where})", advice)
        if bit in ("x", "z"):
            return self._undefined(f"an x {where}")
        return self._undefined(f"{self._name(bit)}, which nothing drives")

    def _undefined(self, cause: str, refusal: str = "") -> Wire:
        cause = printable(cause)
        self._refusals[cause] = refusal
        return self._graph.add(Gate("undefined", self._causes.setdefault(cause, len(self._causes))))

    def _name(self, bit: Bit) -> str:
        return self._names.get(bit, "a wire")

    @cached_property
    def _names(self) -> dict[Bit, str]:
        names = {}
        for name, net in [*self._nets.items(), *self._ports.items()]:
            bits = [] if net.get("hide_name") else net["bits"]
            for i, bit in enumerate(bits[::-1] if net.get("upto") else bits, net.get("offset", 0)):
                names[bit] = printable(f"{name}[{i}]" if len(bits) > 1 else name)
        return names
