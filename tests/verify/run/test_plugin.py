import os
import subprocess
import sys

import pytest

from tests.helpers import FALSE_CLAIM, HARD_CLAIM, TRUE_CLAIM, claims_file

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("flags", [[], ["-n", "2"]], ids=["alone", "xdist"])
def test_one_test_a_claim_and_unknown_never_passes(pytester, flags):
    expected = FALSE_CLAIM + '; expect = "refuted"'
    text = claims_file(
        TRUE_CLAIM, TRUE_CLAIM, FALSE_CLAIM, expected, HARD_CLAIM + "; timeout = 0.1"
    )
    (pytester.path / "ours.claims.toml").write_text(text)
    run = pytester.runpytest_subprocess("-rP", *flags)
    run.assert_outcomes(passed=3, failed=2)
    run.stdout.fnmatch_lines(
        ["distance 4 is refuted, expected proved", "0000000", "two codewords at distance 3*"]
    )
    run.stdout.fnmatch_lines(["distance 9 is unknown, expected proved"])
    run.stdout.fnmatch_lines(["*PASSES*", "distance 3 is proved, checked"])


def test_a_bad_file_is_a_collection_error(pytester):
    (pytester.path / "ours.claims.toml").write_text(claims_file(TRUE_CLAIM + "; wdth = 3"))
    run = pytester.runpytest_subprocess()
    run.assert_outcomes(errors=1)
    run.stdout.fnmatch_lines(["*ours.claims.toml: claim 1 ('true'): unknown key 'wdth'*"])
    run.stdout.no_fnmatch_line("*Traceback*")


def test_a_plain_claims_toml_is_collected_only_when_it_is_named(pytester):
    (pytester.path / "claims.toml").write_text(claims_file(TRUE_CLAIM))
    pytester.runpytest_subprocess().assert_outcomes(passed=0)
    pytester.runpytest_subprocess("claims.toml").assert_outcomes(passed=1)


def test_other_runs_import_nothing_of_nlcodes(pytester):
    pytester.makepyfile(
        """
        import sys

        def test_modules():
            assert "_nlcodes_pytest" in sys.modules
            assert not {"nlcodes", "z3", "flint"} & set(sys.modules)
        """
    )
    pytester.runpytest_subprocess().assert_outcomes(passed=1)


def test_pytest_6(pytester, monkeypatch):
    old = pytester.mkdir("old")
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--target", old, "pytest==6.2.5"]
    subprocess.run(install, check=True)
    monkeypatch.setenv("PYTHONPATH", str(old), prepend=os.pathsep)
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    (pytester.mkdir("ours") / "a.claims.toml").write_text(claims_file(TRUE_CLAIM, FALSE_CLAIM))
    run = pytester.runpytest_subprocess("-p", "_nlcodes_pytest", "--assert=plain", "ours")
    run.stdout.fnmatch_lines(["*pytest-6.2.5*", "distance 4 is refuted, expected proved"])
    run.assert_outcomes(passed=1, failed=1)
