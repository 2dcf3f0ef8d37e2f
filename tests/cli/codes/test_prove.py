"""`nlcodes prove`: its options and its output. What it proves is tested in `proofs/`."""

import io
import os
import pickle
import re
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import pytest
import z3

from nlcodes._cli.codes import prove
from nlcodes._cli.codes.prove import showing_steps
from nlcodes._proof import replay, trusted
from nlcodes._proof.export import export
from tests.helpers import COMMAND

pytestmark = pytest.mark.slow

once = cache(lambda proof, solver, seed: proof(60, solver, seed))


@pytest.fixture
def quick(monkeypatch):
    """The distance theorem alone, in this process."""
    monkeypatch.setattr(prove, "_THEOREMS", {"distance": prove._THEOREMS["distance"]})
    monkeypatch.setattr(prove, "isolated", lambda _, proof, __, *rest: once(proof, *rest[:2]))


def test_both_solvers_check_every_theorem_on_an_ascii_terminal(tmp_path):
    flags = "--solver", "both", "--seed", "1", "--timeout", "900", "--export", str(tmp_path)
    command = [*COMMAND, "prove", *flags]
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    run = subprocess.run(command, env=environment, capture_output=True, encoding="ascii")
    assert (run.returncode, run.stderr) == (0, ""), run.stdout
    lines = run.stdout.splitlines()
    assert {title for title, _ in prove._THEOREMS.values()} <= set(lines)
    assert "let l >= q be a prime" in run.stdout
    assert "\\" not in run.stdout
    assert max(map(len, lines)) <= 80
    assert lines[-1].startswith("proved: ")
    assert all(solver in lines[-1] for solver in ("Z3", "cvc5"))
    # What keeps it steady: no solver has to guess an instance for a step about the source.
    steps = [file.read_text(encoding="ascii") for file in tmp_path.iterdir()]
    about_the_source = [step for step in steps if ".py, line " in step]
    assert about_the_source
    assert not [step for step in about_the_source if "forall" in step]


def test_the_trusted_base_is_the_folder_and_what_applies_a_theorem(cli, quick):
    printed = {line.split()[0] for line in cli("prove").stdout.splitlines() if ".py " in line}
    folder = {path.name for path in Path(trusted.__file__).parent.iterdir()}
    assert printed == folder - {"__init__.py", "__pycache__"} | prove._BETWEEN.keys()
    assert all(Path(trusted.__file__).parents[2].joinpath(x).is_file() for x in prove._BETWEEN)


def test_one_theorem_by_name(cli):
    run = cli("prove --theorem BCH")
    titles = {title for title, _ in prove._THEOREMS.values()}
    assert (run.exit_code, titles & set(run.stdout.splitlines())) == (0, {"The BCH bound"})
    assert "Not replayed: distance, decoder, codec, " in run.stdout


def test_each_exported_step_stands_alone(cli, quick):
    assert cli("prove --export out/steps").exit_code == 0
    files = sorted(Path("out/steps").iterdir())
    assert len(files) == len(replay.replay_distance(60).steps)
    for file in files:
        solver = z3.Solver()
        solver.from_string(file.read_text(encoding="ascii"))
        assert solver.check() == z3.unsat


def test_an_export_replaces_an_earlier_one_that_was_longer(cli, quick):
    steps = once(replay.replay_distance, "z3", 0).steps
    export(Path(), "distance", replay.Replay("", steps * 2, (), 0))
    first, *_, last = sorted(Path().iterdir())
    for unsigned in (first, last):
        unsigned.write_text(re.sub(r" Checksum \w+\.", "", unsigned.read_text()))
    assert cli("prove --export .").exit_code == 0
    assert len(list(Path().glob("*.smt2"))) == len(steps)
    assert {path.stem for path in Path().glob("*.old")} == {first.name, last.name}


def test_an_export_keeps_every_file_of_the_users(cli, quick):
    cli("prove --export .")
    step = Path("distance-0003.smt2")
    text = step.read_text()
    unsigned = re.sub(r" Checksum \w+\.", "", text)
    mine = {"distance-0003-my-edit.smt2": unsigned, "distance-9999.smt2": text}
    mine |= {"distance-0003 (copy).smt2": text, "distance-mine.smt2": "mine"}
    for name, content in mine.items():
        Path(name).write_text(content)
    Path("distance-9998.smt2").mkdir()
    assert cli("prove --export .").exit_code == 0
    assert {name: Path(name).read_text() for name in mine} == mine
    for edited in (text + "(get-model)\n", "mine"):
        step.write_text(edited)
        before = sorted(Path().iterdir())
        run = cli("prove --export .")
        assert (run.exit_code, step.read_text(), sorted(Path().iterdir())) == (2, edited, before)
        assert "distance-0003.smt2 is not as an export left it" in run.stderr


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--solver yices", "solver must be one of z3, cvc5, both, not 'yices'"),
        ("--solver cvc5", "--solver cvc5 needs cvc5: install nlcodes[cvc5]"),
        ("--solver BOTH", "needs cvc5"),
        ("--theorem fermat", "theorem must be one of distance, decoder, codec, membership, bch, "),
        ("--seed -1", "seed must be an integer from 0"),
        ("--timeout 0", "timeout must be"),
        ("--export taken", "taken: file exists"),
    ],
)
def test_bad_input(cli, monkeypatch, flags, cause):
    monkeypatch.setitem(sys.modules, "cvc5", None)
    Path("taken").touch()
    run = cli(f"prove {flags}")
    assert (run.exit_code, run.stdout) == (2, "")
    assert cause in run.stderr


def test_out_of_time_is_unknown(cli):
    run = cli("prove --timeout 0.01")
    assert (run.exit_code, run.stdout) == (3, "unknown: out of time\n")


def test_a_terminal_is_shown_the_step(monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    with showing_steps("The distance theorem") as watch:
        steps = replay.replay_distance(60, watch=watch).steps
        last, deadline = f"The distance theorem, step {len(steps)}: Lemma 3.1", time.time() + 60
        while last not in screen.getvalue() and time.time() < deadline:
            time.sleep(0.05)
    assert last in screen.getvalue()
    assert pickle.loads(pickle.dumps(watch)).args == watch.args  # It can reach the worker.
