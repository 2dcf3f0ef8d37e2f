"""Whether two codes have the same words, and checksums that are recognised as CRCs."""

import json
import random
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from nlcodes import InputError
from nlcodes.verify import (
    Codebook,
    Crc,
    Linear,
    Polynomial,
    Scheme,
    assert_same,
    minimum_distance,
    verify_distance,
    verify_same,
)
from nlcodes.verify._readers.crc import map_of, models, recognised
from tests.verify.brute_fields import words_of
from tests.verify.function import crcs


def total(body):
    return sum(int(c) * (3, 1)[i % 2] for i, c in enumerate(body))


def check_digit(body):
    return str(-total(body) % 10)


def rejects_a_check_of_zero(text):
    return 10 - total(text[:-1]) % 10 == int(text[-1])


def test_a_validator_that_rejects_what_was_issued():
    issued = Scheme.from_check(check_digit, "[0-9]{4}")
    assert_same(
        issued, Scheme.from_validator(lambda text: check_digit(text[:4]) == text[4], "[0-9]{5}")
    )
    accepted = Scheme.from_validator(rejects_a_check_of_zero, "[0-9]{5}")
    nothing, word = verify_same(accepted, issued).texts
    assert (nothing, check_digit(word[:4]), word[4]) == ("", "0", "0")
    with pytest.raises(AssertionError, match="only the first code has this word"):
        assert_same(issued, accepted)


@pytest.mark.parametrize(
    ("function", "name", "width", "holds"),
    [
        (crcs.maxim, "CRC-8/MAXIM-DOW", 8, True),
        (crcs.meant_to_be_maxim, "CRC-8/MAXIM-DOW", 8, False),
        (crcs.crc32c, "CRC-32C", 32, True),
        (crcs.crc32c_without_constants, "CRC-32C", 32, False),
        (crcs.modbus_low_byte_first, "CRC-16/MODBUS", 16, False),
    ],
)
def test_a_routine_and_the_crc_that_it_should_be(function, name, width, holds):
    ours, named = Linear.from_checksum(function, 5, width), Crc.named(name, 40)
    for result in (verify_same(ours, named), verify_same(named, ours)):
        assert result.verdict == ("proved" if holds else "refuted")
        calls = [note.partition("(")[2].split(" is ") for note in result.notes if ") is 0x" in note]
        assert holds or (calls[0][0] == calls[1][0] and calls[0][1] != calls[1][1])


def test_an_encoder_of_whole_frames():
    assert_same(Linear.from_encoder(crcs.maxim_frame, 16), Crc.named("CRC-8/MAXIM-DOW", 16))


def test_equal_crcs_may_differ_in_their_constants():
    first, second = Crc.named("CRC-32/ISO-HDLC", 32), Crc.named("CRC-32/JAMCRC", 32)
    assert (first == second, verify_same(first, second).verdict) == (True, "refuted")


def test_each_catalogued_crc_is_its_map_and_is_recognised():
    chance = random.Random(0)
    for model in models():
        found, data = map_of(model, 9), chance.randbytes(9)
        assert found(int.from_bytes(data)) == model.value(data), model.names
        crc = recognised(found, model.width)
        assert (crc.generator, model.names[0] in crc.note) == (model.generator, True)


def test_planted_one_wrong_column_is_no_crc():
    found = map_of(models()[0], 4)
    for i, column in enumerate(found.columns):
        columns = (*found.columns[:i], column ^ 2, *found.columns[i + 1 :])
        assert recognised(replace(found, columns=columns), models()[0].width) is None


@pytest.mark.parametrize(
    ("function", "width"),
    [(crcs.maxim, 8), (crcs.meant_to_be_maxim, 8), (crcs.modbus_low_byte_first, 16)],
)
@pytest.mark.parametrize("length", [2, 17])
def test_a_recognised_crc_has_the_distance_of_its_matrix(function, width, length):
    code = Linear.from_checksum(function, length, width)
    distance = minimum_distance(Linear(2, parity_check=code.parity_check)).distance
    assert verify_distance(code, distance, method="algebra", confirm=True).method == "algebra"
    assert minimum_distance(code).distance == distance
    assert verify_distance(code, distance + 1).verdict == "refuted"


def test_crc32c_on_512_bytes_gets_the_crc_engines():
    result = verify_distance(Linear.from_checksum(crcs.crc32c, 512, 32), 6, timeout=600)
    assert (result.verdict, "on this length, it computes CRC-32/ISCSI" in result.notes) == (
        "proved",
        True,
    )


def test_a_coset_that_holds_the_other_code_but_starts_outside_it():
    even, everything = Linear(2, generator=["11"]), Linear.from_encoder(lambda data: data ^ 1, 2)
    assert verify_same(even, everything).witness in [((), (0, 1)), ((), (1, 0))]


def test_linear_codes_against_brute_force():
    chance, seen = random.Random(0), Counter()
    for q in [2, 3, 4] * 40:
        a, b = (
            Linear(q, **{way: [chance.choices(range(q), k=3) for _ in range(chance.randint(1, 3))]})
            for way in chance.choices(["generator", "parity_check"], k=2)
        )
        ours, theirs = ({*map(tuple, words_of(code).tolist())} for code in (a, b))
        result = verify_same(a, b)
        assert result.verdict == ("proved" if ours == theirs else "refuted")
        assert result or result.witness[0] in ours - theirs or result.witness[1] in theirs - ours
        seen[result.verdict] += 1
    assert len(seen) == 2
    assert_same(Polynomial(2, 4, [1, 1]), Linear(2, parity_check=["1111"]))


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (Crc(8, 0x31, 16), "use Crc.named"),
        (replace(Crc.named("CRC-8/MAXIM-DOW", 8), data_bits=16), "use Crc.named"),
        (Crc.named("CRC-8/MAXIM-DOW", 2), "whole bytes"),
        (Crc.named("CRC-8/MAXIM-DOW", 8), "has 24 symbols of GF.2., and one of the second has 16"),
        (Scheme.named("luhn", 24), "only with a Scheme"),
        (Codebook(["AC"]), "a Codebook cannot be compared"),
    ],
)
def test_what_cannot_be_compared(other, message):
    with pytest.raises(InputError, match=message):
        verify_same(Linear.from_checksum(crcs.maxim, 2, 8), other)


def test_a_mistyped_table_is_refuted_with_two_of_its_words(cli):
    flags = ["verify", "--encoder", f"{crcs.__file__}:mistyped_frame", "--data-bits", "16"]
    run = cli([*flags, "--distance", "4", "--json"])
    (result,) = json.loads(run.stdout)["results"]
    words = [int("".join(map(str, word)), 2) for word in result["witness"]]
    assert (run.exit_code, [crcs.mistyped_frame(word >> 8) for word in words]) == (1, words)
    assert 0 < (words[0] ^ words[1]).bit_count() < 4
    assert cli([*flags, "--distance", "2"]).exit_code == 2  # True, but it cannot be proved.
    Path("wide.py").write_text("encode = lambda data: data << 8 | (255 if data == 0xC0DE else 0)")
    wide = "verify --encoder wide.py:encode --data-bits 32 --assume-pure --symbol-bits 8"
    assert "two codewords at distance 2" in cli(f"{wide} --distance 3").stdout  # 9 bits apart.
    with pytest.raises(InputError, match=r"entry 0xc8 .* Also, mistyped_frame.* at distance [23]"):
        Linear.from_encoder(crcs.mistyped_frame, 16)
