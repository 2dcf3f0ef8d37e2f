"""Claims files that name Python functions, which are imported only with consent."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

from nlcodes import InputError
from nlcodes.verify import load_claims, verify_claims
from tests.helpers import claims_file

SOURCE = """
open(__file__ + ".ran", "w").close()

def is_valid(text):
    return sum(map(int, text)) % 10 == 0

def encode(data):
    return data << 1 | data.bit_count() % 2
"""
VALIDATOR = 'kind = "validator"; function = "ours.py:is_valid"; pattern = "[0-9]{3,5}"'
CLAIMS = claims_file(
    f'name = "typos"; {VALIDATOR}; distance = 2',
    f'name = "drops"; {VALIDATOR}; detects = "drop"; expect = "refuted"',
    'name = "parity"; kind = "encoder"; encoder = "ours.py:encode"; data_bits = 8; distance = 2',
)


def write(folder):
    folder.mkdir(exist_ok=True)
    (folder / "ours.py").write_text(SOURCE)
    (folder / "a.claims.toml").write_text(CLAIMS)
    return folder / "a.claims.toml"


def test_without_consent_nothing_is_imported(tmp_path):
    with pytest.raises(InputError, match=r"claim 1 .* --allow-imports"):
        load_claims(write(tmp_path))
    assert not (tmp_path / "ours.py.ran").exists()
    results = verify_claims(load_claims(tmp_path / "a.claims.toml", allow_imports=True))
    assert [result.verdict for result in results] == ["proved", "refuted", "proved"]
    assert (tmp_path / "ours.py.ran").exists()


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_command_finds_the_file_beside_the_claims(cli, jobs):
    write(Path("checks"))
    assert cli("verify checks/a.claims.toml").exit_code == 2
    run = cli(f"verify checks/a.claims.toml --allow-imports --junit out.xml --jobs {jobs}")
    names = [case.get("name") for case in ElementTree.parse("out.xml").iter("testcase")]
    assert (run.exit_code, names) == (0, ["typos", "drops", "parity"])
    assert cli("verify checks/a.claims.toml --allow-imports --junit checks/ours.py").exit_code == 2
    assert Path("checks/ours.py").read_text() == SOURCE


def test_the_plugin_needs_its_setting(pytester):
    write(pytester.path)
    pytester.runpytest_subprocess().stdout.fnmatch_lines(["*nlcodes_allow_imports = true*"])
    assert not (pytester.path / "ours.py.ran").exists()
    pytester.makeini("[pytest]\nnlcodes_allow_imports = true")
    pytester.runpytest_subprocess().assert_outcomes(passed=3)
