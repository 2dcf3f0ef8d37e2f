"""Claims files that name Python functions, which are imported only with consent."""

import sys
from pathlib import Path
from types import ModuleType
from xml.etree import ElementTree

import pytest

from nlcodes import InputError
from nlcodes.verify import load_claims, verify_claims
from nlcodes.verify._readers.python import imports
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


AT_TOP = "from twin_base import M\nok = lambda text: int(text) % M == 0"
WHEN_CALLED = "def ok(text):\n    from twin_base import M\n    return int(text) % M == 0"
INSERTS = "import os, sys; sys.path.insert(0, os.path.join(os.path.dirname(__file__), 'src'))\n"


@pytest.fixture
def twin(tmp_path, monkeypatch):
    """Make a folder with a claim about its own `twin.py`, which takes a modulus from beside it."""
    left = set().union(*imports._LEFT_ON_PATH.values())  # By earlier tests.
    monkeypatch.setattr("sys.path", [entry for entry in sys.path if entry not in left])
    monkeypatch.setattr(imports, "_LEFT_ON_PATH", {})
    monkeypatch.setattr(imports, "_IMPORTED_LATE", set())

    def load(modulus, function, source=AT_TOP, below=""):
        (folder := tmp_path / str(modulus) / below).mkdir(parents=True, exist_ok=True)
        if modulus:
            (folder / "twin_base.py").write_text(f"M = {modulus}")
            (tmp_path / str(modulus) / "twin.py").write_text(INSERTS * bool(below) + source)
        claim = f'name = "a"; kind = "validator"; function = "{function}"; pattern = "[1-9]{{2}}"'
        (file := tmp_path / str(modulus) / "a.toml").write_text(
            claims_file(f"{claim}; distance = 2")
        )
        return load_claims(file, allow_imports=True)[0]

    yield load
    for name in ("twin", "twin_base"):
        sys.modules.pop(name, None)


@pytest.mark.parametrize("below", ["", "src"])
@pytest.mark.parametrize("function", ["twin.py:ok", "twin:ok"])
def test_each_folder_has_its_own_modules(function, below, twin):
    codes = [twin(modulus, function, below=below).code for modulus in (11, 5, 11, 5)]
    assert [("22" in code, "25" in code) for code in codes] == [(True, False), (False, True)] * 2


@pytest.mark.parametrize("sources", [(WHEN_CALLED, AT_TOP), (AT_TOP, WHEN_CALLED)])
def test_an_import_in_a_function_must_have_one_meaning(sources, twin):
    assert verify_claims([twin(11, "twin:ok", sources[0])])[0]
    with pytest.raises(InputError, match="imports twin_base when it is called, which may be"):
        twin(5, "twin:ok", sources[1])


def test_a_module_is_not_taken_from_the_folder_of_other_claims(twin):
    twin(11, "twin:ok")
    with pytest.raises(InputError, match="No module named 'twin'"):
        twin(0, "twin:ok")


def test_a_module_that_the_program_has_loaded_is_neither_used_nor_replaced(twin):
    theirs = sys.modules["twin_base"] = ModuleType("twin_base")
    vars(theirs).update(__file__="/elsewhere/twin_base.py", M=11)
    assert not verify_claims([twin(5, "twin.py:ok")])[0]
    assert sys.modules["twin_base"] is theirs
