"""The wheel, in an empty environment outside the checkout, and the type checkers against it."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import hypothesis
import pytest

from tests.helpers import ROOT

pytestmark = pytest.mark.slow


def run(*command, cwd, check=True, env=None):
    done = subprocess.run([*map(str, command)], cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("user")
    # `build` makes the wheel from the source archive, so this tries both.
    run(sys.executable, "-m", "build", "--outdir", home, ROOT, cwd=home)
    run(sys.executable, "-m", "venv", "--without-pip", "env", cwd=home)
    pip = [sys.executable, "-m", "pip", "--python", "env/bin/python"]
    run(*pip, "install", "--no-compile", *home.glob("*.whl"), cwd=home)
    for example in (ROOT / "examples").glob("*.py"):
        shutil.copy(example, home)
    shutil.copy(ROOT / "tests/package/inferred_types.py", home)
    return home


def test_the_installed_package(home):
    """One test, because under xdist each process that asked for the fixture would build again."""
    check_the_command_and_the_examples(home)
    check_mypy(home)
    check_pyright(home)
    check_that_no_public_type_is_unknown(home)


def check_the_command_and_the_examples(home):
    output = run("env/bin/nlcodes", "verify", ROOT / "proofs/paper.claims.toml", cwd=home)
    assert output.endswith("40 claims: 40 as expected, 0 against expectation, 0 unknown\n")
    assert run("env/bin/python", "typed_program.py", cwd=home).splitlines() == [
        "20261221",
        "1000",
        "(0, 0, 0, 0, 0)",
        "proved by theorem",
        "['GATT', None]",
        "proved proved proved proved proved",
        "2612213M0 did you mean AB-20261221051? See character 15",
        "lines 1 and 3 are too close",
        "2 14",
        "x has order 4,294,967,295",
    ]
    assert run("env/bin/python", "bech32.py", cwd=home).splitlines() == [
        "distance 5 at length 89: proved",
        "distance 5 at length 90: refuted",
    ]


FILES = ["typed_program.py", "bech32.py", "typed_misuse.py", "inferred_types.py"]


def mistakes(home):
    lines = (home / "typed_misuse.py").read_text().splitlines()
    return {("typed_misuse.py", n) for n, line in enumerate(lines, 1) if "# caught" in line}


def check_mypy(home):
    flags = ["--strict", "--python-executable", "env/bin/python"]
    output = run(sys.executable, "-m", "mypy", *flags, *FILES, cwd=home, check=False)
    found = {(file, int(n)) for file, n in re.findall(r"^(\S+):(\d+): error", output, re.M)}
    assert found == mistakes(home), output


def check_pyright(home):
    (home / "pyrightconfig.json").write_text('{"typeCheckingMode": "strict"}')
    pyright = [
        sys.executable,
        "-m",
        "pyright",
        "--outputjson",
        "--pythonpath",
        home / "env/bin/python",
    ]
    reports = json.loads(run(*pyright, *FILES, cwd=home, check=False))["generalDiagnostics"]
    found = {(r["file"].rsplit("/")[-1], r["range"]["start"]["line"] + 1) for r in reports}
    assert found == mistakes(home), reports


def check_that_no_public_type_is_unknown(home):
    command = [sys.executable, "-m", "pyright", "--verifytypes", "nlcodes", "--ignoreexternal"]
    # In this mode pyright looks only at the first Python on the path.
    env = {**os.environ, "PATH": f"{home / 'env/bin'}{os.pathsep}{os.environ['PATH']}"}
    env["PYTHONPATH"] = str(Path(hypothesis.__file__).parents[1])  # For `strategies`.
    assert "Type completeness score: 100%" in run(*command, cwd=home, env=env)
