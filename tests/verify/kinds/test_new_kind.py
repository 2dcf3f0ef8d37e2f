"""What the layout promises: a kind is one file, and its re-check is its own."""

from dataclasses import dataclass, replace

import pytest

from nlcodes.verify import (
    Check,
    Checksum,
    Crc,
    LiuXing,
    load_claims,
    verify_claims,
    verify_distance,
)
from nlcodes.verify._engines.check_sums.system import Component, System
from nlcodes.verify._kinds import base
from nlcodes.verify._kinds.by_checks import ByChecks
from tests.helpers import claims_file, subject


@dataclass(frozen=True)
class Parity(base.CodeValue):
    n: int


class ParitySubject(ByChecks):
    def __init__(self, code, budget):
        super().__init__(2, code.n, None, budget)

    def checksums(self, word):
        return (sum(word) % 2,)

    def translate(self):
        return System(2, self.n, (Component(2, [1] * self.n),))


@pytest.fixture
def parity():
    kind = base.Kind("parity", (Parity,), ParitySubject, ("n",), (), lambda keys, _: Parity(**keys))
    base.register(kind)
    yield
    base.KINDS.remove(kind)


def test_a_new_kind_needs_nothing_elsewhere(parity, tmp_path):
    claims = [f'name = "x"; kind = "parity"; n = 8; distance = {d}' for d in (2, 3)]
    (tmp_path / "a.claims.toml").write_text(claims_file(*claims))
    results = verify_claims(load_claims(tmp_path / "a.claims.toml"), confirm=True)
    assert [result.verdict for result in results] == ["proved", "refuted"]


@pytest.mark.parametrize("method", ["search", "smt"])
@pytest.mark.parametrize(
    "code",
    [
        LiuXing(4, 23, 3),
        Crc(8, 0x1D, 112),
        Checksum(11, 3, [Check(modulus=11, weights=[3, 2, 1])]),
    ],
    ids=lambda code: type(code).__name__,
)
def test_planted_a_wrong_translation_cannot_fool_the_recheck(code, method, monkeypatch):
    right = subject(code).system
    lost = tuple(replace(c, weights=[0, *c.weights[1:]]) for c in right.components)
    monkeypatch.setattr(type(subject(code)), "translate", lambda _: replace(right, components=lost))
    # A CRC has engines that start from its polynomial, and would be right.
    monkeypatch.setattr(type(subject(code)), "representations", ByChecks.representations)
    result = verify_distance(code, 2, method=method, timeout=600)
    assert (result.verdict, result.witness) == ("unknown", None)
    assert "failed the re-check" in result.reason
