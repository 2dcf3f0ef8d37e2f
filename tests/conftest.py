import os
import sys

import pytest
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

from nlcodes._cli.app import app
from nlcodes._cli.console import Status

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "deep", settings.get_profile("quick"), derandomize=False, max_examples=3000
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run the command in this process, in an empty folder. An internal error fails the test."""
    monkeypatch.chdir(tmp_path)
    digits = sys.get_int_max_str_digits()

    def run(arguments, stdin=None):
        arguments = arguments.split() if isinstance(arguments, str) else arguments
        result = CliRunner().invoke(app, arguments, input=stdin, catch_exceptions=False)
        assert result.exit_code != Status.INTERNAL_ERROR, result.output
        return result

    yield run
    sys.set_int_max_str_digits(digits)
