"""The pytest plugin: each claim in a `*.claims.toml` file is a test.

Every pytest run loads this, so it stands outside `nlcodes` and imports none of it until needed.
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    text = "let nlcodes claims files import the Python functions that they name"
    parser.addini("nlcodes_allow_imports", text, type="bool", default=False)


def _collect(path: Any, parent: pytest.Collector, keyword: str) -> pytest.Collector | None:
    name = Path(path).name.lower()
    # A plain claims.toml may be another tool's, so it counts only when it is asked for.
    asked_for = name.endswith("claims.toml") and parent.session.isinitpath(path)
    if not (name.endswith(".claims.toml") or asked_for):
        return None
    from nlcodes.verify._run.pytest_items import ClaimsFile

    collector = ClaimsFile.from_parent(parent, **{keyword: path})
    collector.file = Path(path)
    return collector


def _since_7(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    return _collect(file_path, parent, "path")


def _before_7(path: os.PathLike[str], parent: pytest.Collector) -> pytest.Collector | None:
    return _collect(path, parent, "fspath")


# pytest refuses to start if a hook has an argument that it does not know.
pytest_collect_file = _since_7 if hasattr(pytest, "version_tuple") else _before_7
