"""Proving a decoder from its Python source, beside CrossHair on the same functions."""

import resource
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

from benchmarks import report, sample_decoders
from nlcodes.verify import Decoder, assert_corrects

PEER_SECONDS = 60
# The class, the data bits and the word bits, what it corrects and flags, and the target in seconds.
CLAIMS = [
    ("Hsiao", 64, 72, 1, 2, 4),
    ("Golay", 12, 24, 3, 4, 10),
    ("Bch", 128, 144, 2, None, 60),
    ("Nand", 2048, 2070, 1, None, 60),
]
# Each position from 0 to n - 1 is an error, and n stands for none.
CONTRACT = '''
from benchmarks.sample_decoders import {name}
CODE = {name}()

def claim(message: int, {parameters}) -> bool:
    """
    pre: 0 <= message < 2**{k} and 0 <= {ordered} <= {n}
    post: _
    """
    places = {{{names},}} - {{{n}}}
    result = CODE.decode(CODE.encode(message) ^ sum(1 << place for place in places))
    return result == (message if len(places) <= {corrects} else None)
'''


def _crosshair(name: str, k: int, n: int, corrects: int, most: int) -> str:
    places = [f"p{i}" for i in range(most)]
    lists = {"names": ", ".join(places), "ordered": " <= ".join(places)}
    lists["parameters"] = ", ".join(f"{place}: int" for place in places)
    start = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "contract.py")
        file.write_text(CONTRACT.format(name=name, k=k, n=n, corrects=corrects, **lists))
        options = "--report_all", f"--per_condition_timeout={PEER_SECONDS}"
        command = [sys.executable, "-m", "crosshair", "check", *options, str(file)]
        done = subprocess.run(
            command, capture_output=True, text=True, cwd=Path(__file__).parents[1]
        )
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - start
    return f"{(done.stdout + done.stderr).strip().rpartition(': ')[2]} ({seconds:.0f} s)"


def beside_crosshair() -> None:
    if not (has_peer := find_spec("crosshair")):
        report.missing("CrossHair", "pip install crosshair-tool")
    report.table("Decoders in Python, in processor time", "Code", "Claim", "nlcodes", "CrossHair")
    for name, k, n, corrects, flags, target in CLAIMS:
        code, start = getattr(sample_decoders, name)(), time.process_time()
        pair = Decoder.from_functions(code.encode, code.decode, k, n)
        assert_corrects(pair, corrects, flags=flags, timeout=600)
        seconds = time.process_time() - start
        report.row(
            f"{name} ({n}, {k})",
            f"corrects {corrects}" + (f", flags {flags}" if flags else ""),
            report.target(f"{seconds:.2g} s", seconds <= target),
            _crosshair(name, k, n, corrects, flags or corrects) if has_peer else "",
        )
