import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import nlcodes
from proofs.test_checked_by_default import UNCHECKED


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Every test in this folder is slow."""
    for item in items:
        if item.path.is_relative_to(Path(__file__).parent):
            item.add_marker("slow")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Each proved claim in this folder's files is checked by default, unless it is listed."""
    yield
    claim = getattr(item, "claim", None)
    if claim is not None and claim.expect == "proved" and claim.name not in UNCHECKED:
        assert dict(item.user_properties)["checked"], "it is proved, but not checked"


@pytest.fixture
def plant(tmp_path):
    """Put a bug into a copy of the real source, and give the environment that imports the copy."""

    def plant(file, old, new):
        copy = tmp_path / "nlcodes"
        if not copy.exists():
            shutil.copytree(Path(nlcodes.__file__).parent, copy, ignore=lambda *_: ["__pycache__"])
        source = (copy / file).read_text(encoding="utf-8")
        assert source.count(old) == 1, f"{file} has changed: update this planted bug"
        (copy / file).write_text(source.replace(old, new), encoding="utf-8")
        return {**os.environ, "PYTHONPATH": str(tmp_path)}

    return plant


@pytest.fixture
def planted(plant):
    """Run a program on a copy of the source that has this bug."""

    def run(program, *bug):
        environment = plant(*bug) | {"PYTHONIOENCODING": "utf-8"}
        command, root = [sys.executable, "-c", program], Path(__file__).parents[1]
        return subprocess.run(
            command, env=environment, cwd=root, capture_output=True, encoding="utf-8"
        )

    return run


@pytest.fixture
def refusal(planted):
    """Why the proof of this theorem stops, on a copy of the source that has this bug."""

    def refusal(theorem, *bug):
        run = planted(f"from nlcodes._proof import replay; replay.replay_{theorem}(60)", *bug)
        assert run.returncode, "the proof went through"
        return run.stderr.splitlines()[-1].split(": ", 1)[1]

    return refusal
