"""Icarus Verilog, as the independent answer to what a circuit does."""

import os
import shutil
import subprocess

import pytest

from nlcodes.verify._readers.verilog.netlist import read_netlist
from nlcodes.verify._readers.verilog.yosys import Design, write_netlist
from nlcodes.verify._worker import Worker


@pytest.fixture(scope="module")
def read():
    """One process serves all. Yosys stays out of this one, since it makes its symbols global."""
    worker = Worker()

    def circuit(path):
        design = Design.checked(path, "ecc", (), {}, {})
        return read_netlist(worker.call(120, write_netlist, design, path.parent), "ecc")

    yield circuit
    worker.close()


def icarus(path, k, n, port, values):
    """For each value of the input `port`, the outputs that it drives, as binary texts."""
    if not shutil.which("iverilog"):
        stop = pytest.fail if "NLCODES_NEEDS_ICARUS" in os.environ else pytest.skip
        stop("Icarus Verilog is not on the PATH: run make test, or install iverilog")
    ports = ["word"] if port == "data" else ["decoded", "flagged"]
    show = f'#1 $display("{" ".join(["%b"] * len(ports))}", {", ".join(ports)});'
    bench = path.with_name("bench.sv")
    bench.write_text(
        f"module bench; reg [{k - 1}:0] data; wire [{n - 1}:0] word; reg [{n - 1}:0] received;"
        f"wire [{k - 1}:0] decoded; wire flagged;"
        f"ecc core({', '.join(f'.{name}({name})' for name in [port, *ports])}); initial begin\n"
        + "".join(f"#1 {port} = {max(k, n)}'h{value:x}; {show}\n" for value in values)
        + "end endmodule\n"
    )
    program = path.with_name("bench.vvp")
    command = ["iverilog", "-g2012", "-s", "bench", "-o", program, bench, path]
    subprocess.run(command, check=True, timeout=60)
    printed = subprocess.check_output(["vvp", program], text=True, timeout=60)
    return [line.replace("z", "x").split() for line in printed.splitlines()]
