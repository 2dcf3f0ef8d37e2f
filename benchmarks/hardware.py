"""Decoders in Verilog: the whole command, beside Yosys's `sat` on the same claim."""

import os
import resource
import signal
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import report
from benchmarks.hardware_cores import bch, hsiao

PEER_SECONDS = 60
CLAIM = """
module claim(input [{k}-1:0] data, input [{n}-1:0] error, output holds);
  wire [{n}-1:0] word;
  wire [{k}-1:0] decoded;
  wire flagged;
  ecc core(data, word, word ^ error, decoded, flagged);
  logic [{t}+2:0] reached;  // Bit w says that there are at least w errors.
  always_comb begin
    reached = 1;
    for (int i = 0; i < {n}; i++) reached |= reached << 1 & {{({t}+3){{error[i]}}}};
  end
  assign holds = reached[{t}+2] || (reached[{t}+1] ? flagged : !flagged && decoded == data);
endmodule
"""
# With gates in place of words, `sat` is several times as fast.
READ = "read_slang ecc.sv claim.sv --top claim"
SAT = f"{READ}; opt -full; techmap; opt -full; sat -verify -prove holds 1"
YOSYS = f"from pyosys import libyosys as y; y.run_pass({SAT!r}, y.Design())"


def beside_sat() -> None:
    cores = [
        ("SECDED", 72, 64, 1, hsiao(64, 8), 1.5),
        ("SECDED", 1036, 1024, 1, hsiao(1024, 12), 10),
        ("BCH", 145, 128, 2, bch(128, 8, 2), 3),
        ("BCH", 284, 256, 3, bch(256, 9, 3), 30),
    ]
    title = "Verilog decoders (processor time, with Python's start and the elaboration)"
    report.table(title, "circuit", "claim", "nlcodes, s", "target, s", "Yosys's sat, s")
    for family, n, k, t, source, most in cores:
        with TemporaryDirectory() as folder:
            Path(folder, "ecc.sv").write_text(source)
            Path(folder, "claim.sv").write_text(CLAIM.format(k=k, n=n, t=t))
            flags = f"--verilog ecc.sv --top ecc --corrects {t} --flags {t + 1} --timeout 600"
            ours = _seconds(folder, "-m", "nlcodes", "verify", *flags.split())
            theirs = _seconds(folder, "-c", YOSYS)
        report.row(
            f"{family} ({n}, {k})",
            f"corrects {t}, flags {t + 1}",
            report.target(f"{ours:.1f}", ours <= most),
            most,
            f"{theirs:.1f}" if theirs < PEER_SECONDS else f"no answer in {PEER_SECONDS}",
        )


def _seconds(folder: str, *arguments: str) -> float:
    """The processor time of a proof, or the limit if it was stopped there."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (PEER_SECONDS, 2 * PEER_SECONDS))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    start = sum(os.times()[2:4])
    command = [sys.executable, *arguments]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, preexec_fn=limit)
    seconds = sum(os.times()[2:4]) - start
    if run.returncode == -signal.SIGXCPU:
        return PEER_SECONDS
    if run.returncode:
        raise SystemExit(f"NOT PROVED (status {run.returncode}): {run.stdout[-500:]}{run.stderr}")
    return seconds
