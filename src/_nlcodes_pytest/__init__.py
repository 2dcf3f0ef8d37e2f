"""The pytest plugin: each claim in a `*.claims.toml` file is a test.

Every pytest run loads this, so it stands outside `nlcodes` and imports none of it until needed.
"""

from pathlib import Path

import pytest


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if not file_path.name.lower().endswith(".claims.toml"):
        return None
    from nlcodes.verify._pytest_items import ClaimsFile

    return ClaimsFile.from_parent(parent, path=file_path)
