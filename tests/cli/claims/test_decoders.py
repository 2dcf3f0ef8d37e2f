"""A decoder in Python, named by flags or in a claims file."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from nlcodes.verify._engines.decoders import every_pattern
from tests.helpers import claims_file

SOURCE = """
class Uncorrectable(Exception):
    pass

def encode(data):
    return data << 4 | data ^ 15 * (data.bit_count() & 1)

def decode(word):
    syndrome = (encode(word >> 4) ^ word) & 15
    if syndrome and syndrome.bit_count() % 2 == 0:
        raise Uncorrectable(syndrome)
    return word >> 4 ^ (15 ^ syndrome if syndrome.bit_count() == 3 else 0)
"""
FLAGS = "verify --encoder ecc.py:encode --decoder ecc.py:decode --data-bits 4 --word-bits 8"
CLAIM = (
    'kind = "decoder"; encoder = "ecc.py:encode"; decoder = "ecc.py:decode"; data_bits = 4; '
    'word_bits = 8; raises = "ecc.py:Uncorrectable"'
)


@pytest.fixture(autouse=True)
def _source(cli):
    Path("ecc.py").write_text(SOURCE)


def test_an_exception_flags_only_if_it_is_named(cli):
    result = cli(f"{FLAGS} --corrects 1 --flags 2 --raises ValueError --json")
    (found,) = json.loads(result.stdout)["results"]
    assert (result.exit_code, found["failing_patterns"], found["flagged"]) == (1, 28, None)
    assert "name that class in raises" in found["notes"][-2]
    assert cli(f"{FLAGS} --corrects 1 --flags 2 --raises ecc.py:Uncorrectable").exit_code == 0


def test_a_second_copy_of_the_exception_is_pointed_out(cli):
    Path("twin.py").write_text(SOURCE)
    result = cli(f"{FLAGS} --corrects 1 --flags 2 --raises twin.py:Uncorrectable --json")
    assert "in raises is another class" in json.loads(result.stdout)["results"][0]["notes"][-2]


def test_an_import_on_an_error_path_must_have_one_meaning(cli, monkeypatch, tmp_path_factory):
    late = SOURCE.replace("raise Uncorrectable(syndrome)", "import late; return late.FLAG")
    Path("ecc.py").write_text(late)
    Path("late.py").write_text("FLAG = 0")
    (elsewhere := tmp_path_factory.mktemp("installed") / "late.py").write_text("FLAG = None")
    monkeypatch.syspath_prepend(elsewhere.parent)
    result = cli(f"{FLAGS} --corrects 1 --flags 2")
    assert "imports late when it is called" in " ".join(result.output.split())


def test_a_called_decoder_that_never_returns(cli):
    Path("ecc.py").write_text(f"{SOURCE}\nimport time\ndecode = lambda word: time.sleep(600)")
    result = cli(f"{FLAGS} --corrects 1 --assume-pure --timeout 1")
    assert "past the time limit" in " ".join(result.output.split())


def test_a_claims_file_on_two_workers(cli):
    Path("rules").mkdir()
    Path("ecc.py").rename("rules/ecc.py")
    claims = (
        f'name = "secded"; {CLAIM}; corrects = 1; flags = 2; confirm = true',
        f'name = "apart"; {CLAIM}; distance = 4',
        f'name = "too much"; {CLAIM}; corrects = 2; expect = "refuted"',
    )
    Path("rules/ecc.toml").write_text(claims_file(*claims))
    assert "--allow-imports" in cli("verify rules/ecc.toml").output
    result = cli("verify rules/ecc.toml --allow-imports --jobs 2 --junit out.xml")
    assert result.exit_code == 0, result.output
    assert len(ElementTree.parse("out.xml").findall(".//testcase")) == 3


def test_workers_share_one_claim(cli, monkeypatch):
    monkeypatch.setattr(every_pattern, "part_count", lambda _: 2)
    result = cli(f"{FLAGS} --corrects 1 --flags 3 --raises ecc.py:Uncorrectable --jobs 2")
    assert "56 of the 56 patterns of 3 errors fail" in result.output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("verify --decoder ecc.py:decode --corrects 1", "--encoder and --data-bits and --word-b"),
        (f"{FLAGS} --corrects 1 --raises ecc.py:encode", "raises must name classes"),
        (f"{FLAGS} --corrects 1 --raises Uncorrectable", "--raises must be MODULE:NAME"),
        (f"{FLAGS[:-1]}7 --corrects 1", "more than word_bits = 7 bits"),
    ],
)
def test_bad_flags(cli, arguments, message):
    result = cli(arguments)
    assert message in " ".join(result.output.split())
