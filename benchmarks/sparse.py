"""Sparse and quantum codes beside qLDPC, and one search on two cores."""

import signal
import subprocess
import sys
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks import report
from benchmarks.linear_codes import bch, extended_qr, quasi_cyclic
from benchmarks.sparse_codes import (
    BICYCLES,
    bicycle,
    hypergraph_product,
    surface,
    tanner,
    toric,
    two_block,
)
from nlcodes._fast.exact import Array
from nlcodes.verify import Css, Linear, minimum_distance, verify_distance

_PATIENCE = 10  # Seconds of processor time that qLDPC gets for one code.
# It runs in a process of its own, so that it can be stopped. A small code warms it up.
_QLDPC = """
import signal, sys, time
import numpy as np
from qldpc import codes
matrices = list(np.load(sys.argv[1]).values())
kind = codes.CSSCode if len(matrices) == 2 else codes.ClassicalCode
kind(*[np.array([[1, 1, 1, 1]])] * len(matrices)).get_distance_exact()
signal.setitimer(signal.ITIMER_PROF, int(sys.argv[2]))
start = time.process_time()
print(kind(*matrices).get_distance_exact(), time.process_time() - start)
"""


def beside_qldpc() -> None:
    """From the matrices to the exact distance, with nothing told."""
    codes: list[tuple[str, tuple[Array, ...], int, int | None]] = [
        (f"bicycle [[{n}, {k}, {d}]]", bicycle(*recipe), d, {144: 1, 288: 15}.get(n))
        for (n, k, d), recipe in BICYCLES.items()
    ]
    order = np.random.default_rng(0).permutation(144)
    shuffled = tuple(matrix[:, order] for matrix in bicycle(*BICYCLES[144, 12, 12]))
    codes.insert(4, ("[[144, 12, 12]], qubits shuffled", shuffled, 12, 1))
    codes += [("toric [[288, 2, 12]]", toric(12), 12, None)]
    codes += [("Tanner [155, 64, 20]", (tanner(),), 20, 15)]
    if not (has_peer := find_spec("qldpc") is not None):
        report.missing("qLDPC", "pip install qldpc")
    report.table("Exact distance of a sparse code, s", "code", "nlcodes", "budget", "qLDPC")
    for name, matrices, distance, budget in codes:
        (ours,) = report.best_times((partial(_distance, matrices), distance.__eq__), rounds=3)
        figure = report.target(f"{ours:.3f}", ours < budget) if budget else f"{ours:.3f}"
        report.row(name, figure, budget or "", _qldpc(matrices, distance) if has_peer else "")
    _symmetric_and_easy_codes()
    _cyclic_matrices()


def _distance(matrices: tuple[Array, ...]) -> int:
    code = Css(*matrices) if len(matrices) == 2 else Linear(2, parity_check=matrices[0])
    return minimum_distance(code).distance or 0


def _qldpc(matrices: tuple[Array, ...], distance: int) -> str:
    with TemporaryDirectory() as folder:
        np.savez(file := Path(folder, "code.npz"), *matrices)
        command = [sys.executable, "-c", _QLDPC, str(file), str(_PATIENCE)]
        run = subprocess.run(command, capture_output=True, text=True)
    if run.returncode == -signal.SIGPROF:
        return f"over {_PATIENCE}"
    if run.stdout.split()[:1] != [str(distance)]:
        raise SystemExit(f"WRONG RESULT from qLDPC: {run.stdout}{run.stderr}")
    return f"{float(run.stdout.split()[1]):.3f}"


def _symmetric_and_easy_codes() -> None:
    hamming = np.arange(1, 26) >> np.arange(5)[:, None] & 1
    codes: list[tuple[str, Css | Linear, int, float]] = [
        ("[[108, 2, 12]], heavy checks, abelian", Css(*two_block(27, 1, 12, 0)), 12, 1),
        ("[[128, 2, 14]], heavy checks, not abelian", Css(*two_block(32, 17, 8, 0)), 14, 5),
        ("quasi-cyclic [125, 75, 12]", Linear(2, generator=quasi_cyclic(2, 25, 3, 5)), 12, 1),
        (
            "quasi-cyclic [55, 33, 10] over GF(4)",
            Linear(4, generator=quasi_cyclic(4, 11, 3, 5)),
            10,
            1,
        ),
        ("hypergraph product [[650, 400, 3]]", Css(*hypergraph_product(hamming)), 3, 0.03),
        ("surface [[685, 1, 19]]", Css(*surface(19)), 19, 0.4),
        ("one check on a million bits", Linear(2, parity_check=np.ones((1, 10**6), int)), 2, 1),
    ]
    report.table("Exact distance of a symmetric or an easy code, s", "code", "nlcodes", "budget")
    for name, code, distance, budget in codes:
        run = partial(minimum_distance, code), lambda found, d=distance: found.distance == d
        (ours,) = report.best_times(run, rounds=3)
        report.row(name, report.target(f"{ours:.3f}", ours < budget), budget)


def _cyclic_matrices() -> None:
    report.table("A cyclic code from its generator matrix, s", "code", "to prove", "budget")
    for k, distance in [(85, 13), (64, 21)]:
        g = bch(2, 127, distance)
        code = Linear(2, generator=[[0] * i + g + [0] * (k - 1 - i) for i in range(k)])
        (ours,) = report.best_times((partial(verify_distance, code, distance), bool))
        report.row(f"BCH [127, {k}, {distance}]", report.target(f"{ours:.3f}", ours < 1), 1)


def one_search_on_two_cores() -> None:
    """Whole commands, so that starting the workers counts."""
    columns = "one job", "two jobs", "times as fast (at least 1.7)"
    report.table("`verify` on one hard claim, s", "search", *columns)
    hx, hz = bicycle(30, 6, [(9, 0), (0, 1), (0, 2)], [(0, 3), (25, 0), (26, 0)])
    # A subcode, whose search takes about as long as the other.
    qr = np.array(extended_qr(2, 137)[:64])
    for name, matrices, flags in [
        ("clusters: bicycle [[360, 12]] at 22", {"hx": hx, "hz": hz}, "--distance=22"),
        ("information sets: a [138, 64] code at 18", {"generator": qr}, "-q2 --distance=18"),
    ]:
        with TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "nlcodes", "verify", "--timeout=600", *flags.split()]
            for flag, matrix in matrices.items():
                np.savetxt(file := Path(folder, f"{flag}.txt"), matrix, "%d")
                command.append(f"--{flag}={file}")
            runs = (partial(subprocess.check_output, [*command, f"--jobs={n}"]) for n in (1, 2))
            one, two = report.best_times(*((run, bool) for run in runs), rounds=1)
        ratio = report.target(f"{one / two:.2f}", one >= 1.7 * two)
        report.row(name, f"{one:.1f}", f"{two:.1f}", ratio)
