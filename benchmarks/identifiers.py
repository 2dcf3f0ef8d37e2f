"""`encode` and `decode` on a million identifiers, beside a loop that copies them; `suggest`."""

import subprocess
import sys
from collections.abc import Callable
from functools import partial
from operator import contains
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks import report
from nlcodes import TextCodec

_LINES = 10**6
_BARE_LOOP = "import sys\nfor line in sys.stdin: sys.stdout.write(line.strip() + '\\n')"
_CSV_LOOP = (
    "import csv, sys\ncsv.writer(sys.stdout, lineterminator='\\n').writerows(csv.reader(sys.stdin))"
)


def lines() -> None:
    """Whole processes, from a file to a file, with their start-up."""
    ids = TextCodec.design("decimal", 8, 3)
    digits = np.random.default_rng(0).integers(0, 10, (_LINES, ids.k), np.uint8)
    messages, words = (
        [bytes(row).decode() for row in rows + ord("0")]
        for rows in (digits, ids.codec.encode_batch(digits))
    )
    columns = "command", "nlcodes", "Python loop", "times the loop"
    report.table("A million identifiers (decimal, k = 8, d = 3), in a new process, s", *columns)
    with TemporaryDirectory() as name:
        folder = Path(name)
        ids.save(folder / "ids.toml")
        for command, given, wanted in [("encode", messages, words), ("decode", words, messages)]:
            ours, loop = _times(folder, [command], _BARE_LOOP, _as_lines(given), _as_lines(wanted))
            seconds = report.target(f"{ours:.2f} (at most 3)", ours <= 3)
            report.row(f"`{command}`", seconds, f"{loop:.2f}", f"{ours / loop:.1f}")
        (folder / "known").write_bytes(_as_lines(words))
        command_line = ["decode", "--known", str(folder / "known")]
        ours, loop = _times(folder, command_line, _BARE_LOOP, _as_lines(words), _as_lines(messages))
        report.row(
            "`decode --known`, a million known", f"{ours:.2f}", f"{loop:.2f}", f"{ours / loop:.1f}"
        )
        command_line = ["decode", "--column", "id"]
        ours, loop = _times(folder, command_line, _CSV_LOOP, _as_table(words), _as_table(messages))
        ratio = f"{ours / loop:.1f} (a copy through `csv`)"
        report.row("`decode --column`", f"{ours:.2f}", f"{loop:.2f}", ratio)


def suggestions() -> None:
    columns = "k", "swap", "drop", "double", "`decode` of a typo"
    report.table("`suggest` (decimal, d = 3), µs a text", *columns)
    for k in (8, 80, 800, 8000):
        ids, chance = TextCodec.design("decimal", k, 3), Random(0)
        words = [
            ids.encode("12" + "".join(chance.choices(ids.alphabet, k=k - 2))) for _ in range(20)
        ]
        slips = [lambda w: "21" + w[2:], lambda w: w[1:], lambda w: w[0] + w]
        runs: list[report.Run] = [
            (partial(_each, ids.suggest, list(map(slip, words))), partial(_have, words))
            for slip in slips
        ]
        runs.append((partial(_each, ids.decode, ["0" + word[1:] for word in words]), bool))
        times = [seconds / len(words) * 1e6 for seconds in report.best_times(*runs, rounds=3)]
        cells = [f"{time:,.0f}" for time in times]
        if k == 8:
            cells[1] = report.target(f"{cells[1]} (at most 1,000)", max(times) <= 1000)
        report.row(f"{k:,}", *cells)


def _each(call: Callable[[str], object], texts: list[str]) -> list[object]:
    return list(map(call, texts))


def _have(words: list[str], suggested: list[tuple[str, ...]]) -> bool:
    return all(map(contains, suggested, words))


def _as_lines(texts: list[str]) -> bytes:
    return "".join(f"{text}\n" for text in texts).encode()


def _as_table(texts: list[str]) -> bytes:
    return _as_lines(["site,id,volume", *(f"north,{text},1.5" for text in texts)])


def _times(folder: Path, command: list[str], loop: str, given: bytes, wanted: bytes) -> list[float]:
    source, output = folder / "in", folder / "out"
    source.write_bytes(given)

    def run(*arguments: str) -> None:
        with source.open("rb") as stdin, output.open("wb") as stdout:
            line = [sys.executable, *arguments]
            subprocess.run(line, stdin=stdin, stdout=stdout, check=True)

    return report.best_times(
        (
            lambda: run("-m", "nlcodes", *command, str(folder / "ids.toml")),
            lambda _: output.read_bytes() == wanted,
        ),
        (lambda: run("-c", loop), lambda _: output.read_bytes() == given),
    )
