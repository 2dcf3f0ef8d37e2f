import os
import shutil
from pathlib import Path

import pytest

import nlcodes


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
