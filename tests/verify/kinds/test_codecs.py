import re
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from nlcodes import Codec, TextCodec
from nlcodes._codec.layout import by_argument
from nlcodes._limits import MAX_Q
from nlcodes.verify import Verdict, minimum_distance, verify_detects, verify_distance
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.codecs.group_check import AffineDihedral, ListedDihedral, Weights
from nlcodes.verify._kinds.base import kind_of
from tests import brute
from tests.helpers import claims_file
from tests.typing_errors import TYPOS, joined

pytestmark = pytest.mark.slow

CODECS = Path(__file__).parents[2] / "codec"
SMALL = [
    *(Codec.design(*shape) for shape in [(2, 3, 2), (6, 1, 2), (5, 3, 2), (4, 2, 3), (2, 3, 3)]),
    *(Codec.shortest(q, k, 2) for q in (3, 4, 5, 6, 9, 10, 12) for k in (1, 3)),
]


def words_of(codec):
    return set(
        map(tuple, codec.encode_batch(list(product(range(codec.q), repeat=codec.k))).tolist())
    )


@pytest.mark.parametrize("codec", SMALL, ids=repr)
def test_typing_errors_against_brute_force(codec):
    words = words_of(codec)
    for typo in TYPOS:
        wanted = Verdict.REFUTED if joined(words, typo) else Verdict.PROVED
        assert verify_detects(codec, typo).verdict is wanted
        assert verify_detects(codec, typo, method="search").verdict is wanted


def test_what_a_code_notices_is_not_claimed_for_its_spelled_words():
    codec = Codec(by_argument(4, 2, 2)["spelled"])  # No design gives it, but a file may hold it.
    assert joined(words_of(codec), "twin")
    assert not verify_detects(codec, "twin")


@pytest.mark.parametrize("q", [3, 4, 6, 10, 14, 26, 36])
def test_the_verifiers_group_gives_the_encoders_words(q):
    codec = Codec.shortest(q, 11, 2)
    automaton = kind_of(codec).subject(codec, Budget.start(60, 2**30))._automaton
    words = codec.encode_batch(np.random.default_rng(q).integers(0, q, (300, 11)))
    assert all(map(automaton.accepts, words.tolist()))
    assert verify_detects(codec, "swap", confirm=True).confirmed_by
    assert verify_distance(codec, 2, confirm=True).confirmed_by


def test_swaps_are_proved_for_any_alphabet_and_length():
    for q in [*range(3, 300), 2**16, 2**30, 3**19, MAX_Q - 1, MAX_Q]:
        assert verify_detects(Codec.shortest(q, 10**7, 2), "swap"), q


@pytest.mark.parametrize(
    ("q", "missed"),
    [
        (MAX_Q, []),
        (MAX_Q - 1, TYPOS[1:]),
        (3**19, ["twin", "jump-swap"]),
        (5 * 2**16, ["jump-twin"]),
    ],
)
def test_the_other_errors_are_decided_for_large_alphabets(q, missed):
    codec = Codec.shortest(q, 6, 2)
    verdicts = [verify_detects(codec, typo).verdict for typo in TYPOS]
    assert verdicts == [Verdict.REFUTED if typo in missed else Verdict.PROVED for typo in TYPOS]
    assert minimum_distance(codec).distance == 2


@pytest.mark.parametrize("m", [3, 5, 9])
def test_the_algebra_on_every_affine_mapping_against_all_pairs(m):
    verdicts = set()
    for slope, offset, other_slope in product(range(m), repeat=3):
        affine = AffineDihedral(2 * m, [(slope, 0), (other_slope, offset)])
        listed = ListedDihedral([affine.mapped(u) for u in range(2 * m)])
        assert affine.is_bijective() == listed.is_bijective()
        assert affine.notices("swap") == listed.notices("swap")
        verdicts.add(affine.notices("swap"))
    assert verdicts == {True, False}


def test_weights_on_twice_an_odd_number_are_not_passed():
    assert not Weights([2, 5]).notices("swap")


@pytest.mark.parametrize(
    "shape", [(2, 4, 3), (2, 3, 5), (4, 3, 3), (4, 5, 4), (3, 6, 5), (6, 3, 2)]
)
def test_the_exact_distance_against_brute_force(shape):
    codec = Codec.shortest(*shape)
    found = minimum_distance(codec)
    assert found.distance == brute.closest(sorted(words_of(codec))[:300]) == codec.d
    assert set(found.witness) <= words_of(codec)


@pytest.mark.parametrize("name", ["bch", "cyclic", "spare"])
def test_a_polynomial_codec_is_confirmed_and_notices_every_typing_error(name):
    ids = TextCodec.load(CODECS / "format2" / f"{name}.toml")
    assert verify_distance(ids, ids.d, confirm=True).confirmed_by
    assert all(verify_detects(ids, typo) for typo in TYPOS)


@pytest.mark.parametrize("name", ["bch", "cyclic"])
def test_a_planted_wrong_polynomial_is_refuted(name):
    layout = TextCodec.load(CODECS / "format2" / f"{name}.toml").codec._layout
    wrong = Codec(replace(layout, coefficients=(1, 1, *layout.coefficients[2:])))
    assert verify_distance(wrong, wrong.d).verdict is Verdict.REFUTED


def test_claims_about_saved_codecs(cli):
    Path("codecs").mkdir()
    TextCodec.design("dna", 4, 2).save("codecs/plain.toml")
    TextCodec.shortest("dna", 4, 2).save("codecs/short.toml")
    claims = Path("codecs/ids.claims.toml")
    for name, claim, status in [
        ("short", "distance = 2", 0),
        ("short", "distance = 3", 1),
        ("short", 'detects = "swap"', 0),
        ("absent", "distance = 2", 2),
        ("plain", 'detects = "swap"', 1),
    ]:
        claims.write_text(claims_file(f'name = "a"; kind = "codec"; file = "{name}.toml"; {claim}'))
        run = cli(f"verify {claims}")
        assert run.exit_code == status
    assert re.search(r"\b[ACGT]{5}\b", run.output), "the witness is shown as text"


def zeros(self, message):
    return (*message, *[0] * (self.n - self.k))


@pytest.mark.parametrize("file", sorted(CODECS.glob("format?/*.toml")), ids=lambda file: file.stem)
@pytest.mark.parametrize("paths", [["encode"], ["encode_batch"], ["encode", "encode_batch"]])
def test_nothing_is_proved_of_an_encoder_that_writes_only_zeros(file, paths, monkeypatch):
    ids = TextCodec.load(file)
    wrong = {"encode": zeros, "encode_batch": lambda s, rows: np.array([zeros(s, m) for m in rows])}
    for path in paths:
        monkeypatch.setattr(Codec, path, wrong[path])
    for result in (verify_distance(ids, ids.d), verify_detects(ids, "swap")):
        assert result.verdict is Verdict.UNKNOWN
        assert re.search("the encoder fails .* a bug in nlcodes", result.reason)


@pytest.mark.parametrize("shape", [(10, 10**6, 3), (2, 20, 3000), (10, 10**6, 2)])
def test_the_encoder_of_a_very_long_codec_is_tried_on_fewer_symbols(shape, monkeypatch):
    codec = (Codec.shortest if shape[2] == 2 else Codec.design)(*shape)
    assert verify_distance(codec, codec.d, method="algebra" if codec.d == 2 else "theorem")
    monkeypatch.setattr(Codec, "encode", zeros)
    assert verify_distance(codec, codec.d).verdict is Verdict.UNKNOWN
