"""Single cells, as nlcodes reads them and as Icarus Verilog simulates Yosys's own models of them.

A user's netlist may hold widths and signs that `read_slang` never makes.
"""

import json
import random
from importlib.util import find_spec
from pathlib import Path

import pytest

from nlcodes.verify._engines.circuits.simulation import simulate
from nlcodes.verify._readers.verilog.netlist import read_netlist
from tests.verify.hardware import icarus

K = 12
UNARY = "not pos neg logic_not reduce_and reduce_or reduce_xor reduce_xnor reduce_bool"
ALIKE = "and or xor xnor lt le eq ne eqx nex ge gt add sub mul div mod logic_and logic_or"
SHIFTS = "shl sshl shr sshr shift shiftx pow"
SELECTIONS = "mux bwmux pmux bmux demux"


def shape(draw, kind):
    """The cell's parameters, and the width of each port."""
    a, b, y, s = draw.randint(1, 6), draw.randint(1, 4), draw.randint(1, 7), draw.randint(1, 3)
    if kind in SELECTIONS.split():
        widths = {
            "mux": {"A": y, "B": y, "S": 1, "Y": y},
            "bwmux": {"A": y, "B": y, "S": y, "Y": y},
            "pmux": {"A": y, "B": y * s, "S": s, "Y": y},
            "bmux": {"A": y << s, "S": s, "Y": y},
            "demux": {"A": y, "S": s, "Y": y << s},
        }[kind]
        return {"WIDTH": y} | ({} if kind in ("mux", "bwmux") else {"S_WIDTH": s}), widths
    widths, signs = {"A": a, "Y": y}, {"A_SIGNED": draw.randrange(2)}
    if kind not in UNARY.split():
        widths["B"] = b
        is_free = kind in ALIKE.split() or kind.startswith("shift")
        signs["B_SIGNED"] = draw.randrange(2) if is_free else 0
    return signs | {f"{port}_WIDTH": width for port, width in widths.items()}, widths


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(s, marks=pytest.mark.long) for s in range(1, 10))]
)
def test_cells_are_read_as_their_models_are_simulated(tmp_path, seed):
    draw, cells, instances, n = random.Random(seed), {}, [], 0
    for i, kind in enumerate(8 * f"{UNARY} {ALIKE} {SHIFTS} {SELECTIONS}".split()):
        parameters, widths = shape(draw, kind)
        outputs = range(K + n, K + (n := n + widths.pop("Y")))
        ports = {port: draw.choices(range(K), k=width) for port, width in widths.items()}
        ports["Y"] = list(outputs)
        cells[f"c{i}"] = {
            "type": f"${kind}",
            "parameters": {name: f"{value:032b}" for name, value in parameters.items()},
            "port_directions": dict.fromkeys(widths, "input") | {"Y": "output"},
            "connections": ports,
        }
        given = ", ".join(f".{name}({value})" for name, value in parameters.items())
        wired = ", ".join(
            f".{port}({{{', '.join(f'n{bit}' for bit in reversed(bits))}}})"
            for port, bits in ports.items()
        )
        instances.append(f"\\${kind} #({given}) c{i} ({wired});")
    ports = {
        "data": {"direction": "input", "bits": list(range(K))},
        "word": {"direction": "output", "bits": list(range(K, K + n))},
    }
    netlist = json.dumps({"modules": {"ecc": {"ports": ports, "cells": cells}}})
    models = Path(find_spec("pyosys").origin).with_name("share") / "simlib.v"
    source = [
        f"module ecc(input [{K - 1}:0] data, output [{n - 1}:0] word);",
        f"wire {', '.join(f'n{bit}' for bit in range(K + n))};",
        f"assign {{{', '.join(f'n{bit}' for bit in reversed(range(K)))}}} = data;",
        f"assign word = {{{', '.join(f'n{bit}' for bit in reversed(range(K, K + n)))}}};",
        *instances,
        f'endmodule\n`define SIMLIB_NOCHECKS\n`include "{models.as_posix()}"\n',
    ]
    (path := tmp_path / "ecc.sv").write_text("\n".join(source))
    circuit, messages = read_netlist(netlist, "ecc"), draw.sample(range(1 << K), 40)
    for message, (word,) in zip(messages, icarus(path, K, n, "data", messages), strict=True):
        levels = simulate(circuit, circuit.word, [message >> i & 1 for i in range(K)])
        for cell in cells.values():
            places = [bit - K for bit in cell["connections"]["Y"]]
            ours = ["x" if isinstance(levels[i], str) else str(levels[i]) for i in places]
            assert ours == [word[-1 - i] for i in places], (cell, f"{message:012b}")
