import tracemalloc
from dataclasses import replace

import pytest

from nlcodes import Code, Codec, TextCodec
from nlcodes.verify import (
    Check,
    Checksum,
    Codebook,
    Crc,
    LiuXing,
    Verdict,
    assert_distance,
    minimum_distance,
    verify_distance,
)
from nlcodes.verify._engines.check_sums import theorem
from nlcodes.verify._engines.check_sums.meet_in_the_middle import MeetInTheMiddle
from nlcodes.verify._result import Finding
from tests import brute
from tests.helpers import SMALL_CODES

pytestmark = pytest.mark.slow

METHODS = ["auto", "smt", "search"]


def test_the_theorem_at_a_size_that_no_search_reaches():
    result = verify_distance(Code(1000, 10**6, 101), 101)
    assert (result.verdict, result.method, result.witness) == ("proved", "theorem", None)


def test_the_proof_is_replayed_once_a_process(monkeypatch):
    calls, real = [], theorem.isolated
    monkeypatch.setattr(theorem, "_replayed", {})
    monkeypatch.setattr(theorem, "isolated", lambda *call: calls.append(call) or real(*call))
    assert all(verify_distance(Code(4, n, 3), 3, method="theorem") for n in (5, 6))
    assert len(calls) == 1


@pytest.mark.parametrize(
    ("code", "distance", "reason"),
    [
        (LiuXing(4, 87, 3, modulus=87), 3, "'prime': the modulus 87 = 3 × 29"),
        (LiuXing(4, 24, 3, modulus=23), 3, "'locators'"),
        (LiuXing(6, 5, 3, modulus=5), 3, "'alphabet'"),
        (Code(4, 23, 3), 4, "gives distance d = 3 only"),
        (Crc(3, 3, 4), 3, "does not apply"),
    ],
)
def test_outside_its_hypotheses_the_theorem_says_which(code, distance, reason):
    result = verify_distance(code, distance, method="theorem")
    assert result.verdict is Verdict.UNKNOWN
    assert reason in result.reason
    assert not result


@pytest.mark.parametrize("shape", [(13, 19, 5), (17, 23, 5)])
def test_search_alone_settles_the_papers_examples(shape):
    assert verify_distance(LiuXing(*shape), 5, method="search").verdict is Verdict.PROVED


@pytest.mark.parametrize("code", [Code(32, 43, 7), LiuXing(4, 200_000, 3)], ids=repr)
def test_a_false_claim_is_refuted_where_no_full_search_would_end(code):
    result = verify_distance(code, code.d + 1, timeout=300)
    assert brute.apart(*result.witness) == code.d


@pytest.mark.parametrize("code", SMALL_CODES, ids=repr)
def test_a_code_is_one_coset(code):
    words, found = brute.codewords(code), minimum_distance(code)
    assert found.distance == brute.closest(words)
    assert set(found.witness or ()) <= set(words)


@pytest.mark.parametrize("method", METHODS)
def test_a_bad_difference_refutes_only_a_b_that_realises_it(method):
    checks = [Check(modulus=10, weights=[1, 1, 1])]
    assert verify_distance(Checksum(2, 3, checks), 3, method=method).verdict == "refuted"
    assert verify_distance(Checksum(2, 3, checks, b=[1]), 3, method=method).verdict == "refuted"
    for b, why in ((3, "has only one word"), (4, "is empty")):
        result = verify_distance(Checksum(2, 3, checks, b=[b]), 3, method=method)
        assert (result.verdict, result.notes) == ("proved", (f"holds trivially: the code {why}",))


@pytest.mark.parametrize(
    "witness",
    [
        ((0, 0, 0, 0, 0), (1, 0, 0, 0, 0)),
        ((0, 0, 0, 0, 0), (0, 0, 0, 0, 0)),
        ((0, 0, 0, 0, 0), (35, 0, 0, 0, 0)),
    ],
    ids=["no codeword", "one word twice", "outside the alphabet"],
)
def test_a_false_witness_is_never_reported(witness, monkeypatch):
    monkeypatch.setattr(MeetInTheMiddle, "run", lambda *_: [Finding(0, witness)])
    result = verify_distance(Code(4, 5, 3), 3, method="search")
    assert (result.verdict, result.witness) == ("unknown", None)
    assert "failed the re-check" in result.reason


@pytest.mark.parametrize("method", ["smt", "search"])
def test_out_of_time_is_unknown(method):
    result = verify_distance(LiuXing(32, 2000, 15), 15, method=method, timeout=0.5)
    assert result.verdict is Verdict.UNKNOWN
    assert "time" in result.reason


def test_the_bounds_reached_in_time():
    found = minimum_distance(Code(256, 255, 33), timeout=10**-3)
    assert (found.distance, found.upper) == (None, None)
    assert "time" in found.reason


def test_the_search_keeps_to_a_small_memory():
    crc, memory = Crc(32, 0x04C11DB7, 2974), 2**24
    verify_distance(Crc(3, 3, 40), 3)  # Imports do not count.
    tracemalloc.start()
    results = [
        verify_distance(c, 7, method="search", memory=memory, timeout=300)
        for c in (replace(crc, data_bits=171), replace(crc, data_bits=172))
    ]
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert [result.verdict for result in results] == ["proved", "refuted"]
    assert peak < memory


def test_a_huge_alphabet_with_a_small_modulus():
    code = Checksum(2**31 - 1, 3, [Check(modulus=7, weights=[1, 2, 3])], b=[1])
    assert verify_distance(code, 2, method="search", memory=2**24).verdict is Verdict.REFUTED


def test_a_huge_codec_is_not_encoded_past_the_budget():
    result = verify_distance(Codec.design(2, 4_000_000, 9), 10, method="search", memory=2**24)
    assert "too long to list" in result.reason


def test_a_crc_wider_than_64_bits():
    # g(x⁴) interleaves four copies of the code of g, so it has the same distance.
    spread = int("000".join(f"{0x6D9E3:b}"), 2)
    assert (
        minimum_distance(Crc(84, spread, 4 * 11)).distance
        == minimum_distance(Crc(21, 0x6D9E3, 11)).distance
    )


@pytest.mark.parametrize("crc", [Crc(21, 0x6D9E3, 106), Crc(24, 0xBBA1B5, 231)])
def test_bch_codes_have_their_published_distance(crc):
    found = minimum_distance(crc)
    assert found.distance == brute.apart(*found.witness) == 7


@pytest.mark.parametrize("shape", [(10, 8, 3), (4, 18, 3), (2, 4, 3), (5, 3, 3)])
def test_a_codec(shape):
    codec = Codec.design(*shape)
    assert all(verify_distance(codec, 3, method=method) for method in ["theorem", *METHODS])
    x, y = verify_distance(codec, codec.n + 1).witness
    assert (codec.encode(x[: codec.k]), codec.encode(y[: codec.k])) == (x, y)


def test_a_codec_can_beat_its_design():
    ids = TextCodec.design("01", k=3, d=3)
    words = [ids.encode(f"{i:03b}") for i in range(8)]
    assert minimum_distance(ids).distance == brute.closest(words)


def test_assert_distance():
    assert_distance(Codebook(["AAA", "CCC"]), 3)
    with pytest.raises(AssertionError) as caught:
        assert_distance(Codebook(["AAA", "CCC", "CAC"]), 2)
    assert str(caught.value).splitlines() == [
        "distance 2 is refuted",
        "CCC  (line 2)",
        "CAC  (line 3)",
        " ^",
        "two codewords at distance 1: position 1",
        "2 symbols seen: A C",
    ]
    with pytest.raises(AssertionError, match="is unknown"):
        assert_distance(Crc(3, 3, 4), 3, method="theorem")
