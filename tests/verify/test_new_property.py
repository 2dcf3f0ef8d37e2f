"""What the layout promises: a property is one short file, and every way to claim it then works."""

import json
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import pytest

from nlcodes import InputError
from nlcodes._arguments import instance
from nlcodes.verify import Claim, Crc, Scheme, verify_claims
from nlcodes.verify._engines.automata.automaton import Automaton
from nlcodes.verify._engines.base import Algorithm, Decider
from nlcodes.verify._properties.base import PROPERTIES, YesOrNo, register
from nlcodes.verify._result import View
from tests.helpers import claims_file


@dataclass(frozen=True)
class NeverRepeats(YesOrNo):
    """No valid word is one character throughout. A witness is one such word, and not two."""

    never_repeats: str

    def __post_init__(self):
        instance("never_repeats", self.never_repeats, str, "a character")

    @property
    def headline(self):
        return f"rejecting all {self.never_repeats}s"

    def solvers(self, subject):
        automata = (form for form in subject.representations() if isinstance(form, Automaton))
        return [Walk(automaton, self.never_repeats) for automaton in automata]

    def is_refuted_by(self, subject, witness):
        return set(subject.texts(witness)[0]) == {self.never_repeats}

    def view(self, subject, witness):
        return View(*subject.texts(witness), "this word is valid")


@dataclass
class Walk(Decider):
    automaton: Automaton
    character: str
    algorithm = Algorithm.BRUTE_FORCE

    def counterexample(self, budget):
        word = tuple(alphabet.index(self.character) for alphabet in self.automaton.alphabets)
        return (word, ()) if self.automaton.accepts(word) else None


@pytest.fixture(autouse=True)
def registered():
    register(NeverRepeats)
    yield
    PROPERTIES.remove(NeverRepeats)


def claim(character, code=None):
    return Claim("x", code or Scheme.named("luhn", 4), _keys=(("never_repeats", character),))


def test_from_python():
    proved, refuted = verify_claims([claim("1"), claim("0")])
    assert (proved.verdict, refuted.verdict, refuted.texts) == ("proved", "refuted", ("0000", ""))


def test_from_a_claims_file_to_json_and_junit(cli):
    luhn = 'name = "{0}"; kind = "scheme"; scheme = "luhn"; n = 4; never_repeats = "{0}"'
    Path("a.claims.toml").write_text(claims_file(luhn.format(1), luhn.format(0)))
    run = cli("verify a.claims.toml --json --junit out.xml")
    found = [(result["verdict"], result["witness"]) for result in json.loads(run.stdout)["results"]]
    assert (run.exit_code, found) == (1, [("proved", None), ("refuted", [[0, 0, 0, 0], []])])
    assert ElementTree.parse("out.xml").find(".//failure").text.splitlines()[:3] == [
        "rejecting all 0s is refuted, expected proved",
        "0000",
        "this word is valid",
    ]


def test_its_arguments_and_its_kinds_are_checked():
    with pytest.raises(InputError, match="never_repeats must be a character"):
        claim(0)
    with pytest.raises(InputError, match="never_repeats does not apply to this kind of code"):
        claim("0", Crc(3, 3, 4))


def test_planted_a_false_witness_fails_its_own_recheck(monkeypatch):
    monkeypatch.setattr(Walk, "counterexample", lambda *_: ((0, 0, 1, 8), ()))
    (result,) = verify_claims([claim("0")])
    assert (result.verdict, "failed the re-check" in result.reason) == ("unknown", True)
