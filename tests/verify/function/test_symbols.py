"""`symbol_bits`: an encoder's distance in symbols, against brute force and known codes."""

import pickle
import random
from functools import partial

import pytest

from nlcodes import InputError
from nlcodes.verify import Decoder, Linear, minimum_distance, verify_detects, verify_distance
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Role
from nlcodes.verify._properties.distance import bounds
from tests.helpers import subject


def times(a, b, polynomial):
    product = 0
    while b:
        product ^= a * (b & 1)
        a, b = min(a << 1, a << 1 ^ polynomial), b >> 1
    return product


def reed_solomon(polynomial, k, checks):
    """Systematic, on tables, as people write it."""
    bits, g, root = polynomial.bit_length() - 1, [1], 1
    for _ in range(checks):
        g = [a ^ times(b, root, polynomial) for a, b in zip([*g, 0], [0, *g], strict=True)]
        root = times(root, 2, polynomial)
    tables = [[times(c, x, polynomial) for x in range(1 << bits)] for c in g[1:]]

    def encode(data):
        parity = [0] * checks
        for i in reversed(range(k)):
            feedback = (data >> bits * i & (1 << bits) - 1) ^ parity[0]
            parity = [p ^ t[feedback] for p, t in zip([*parity[1:], 0], tables)]  # noqa: B905
        for symbol in parity:
            data = data << bits | symbol
        return data

    return encode


def affine(rows, constant, data):
    for i, row in enumerate(rows):
        if data >> i & 1:
            constant ^= row
    return constant


def cut(word, n, bits):
    return tuple(word >> bits * i & (1 << bits) - 1 for i in reversed(range(n)))


def weight(word, bits):
    return sum(map(bool, cut(word, word.bit_length(), bits)))


def test_reed_solomon_has_distance_5_in_symbols_and_more_in_bits():
    encode = reed_solomon(19, 6, 4)
    assert minimum_distance(Linear.from_encoder(encode, 24)).distance > 5
    code = Linear.from_encoder(encode, 24, symbol_bits=4)
    found = minimum_distance(code)
    assert (found.distance, len(found.witness[1])) == (5, 10)
    assert "the code is linear over GF(16) on x^4+x+1" in found.notes
    assert verify_distance(pickle.loads(pickle.dumps(code)), 5, confirm=True)
    assert code != Linear.from_encoder(encode, 24)


def test_a_long_code_over_its_own_field_is_settled_by_algebra():
    code = Linear.from_encoder(reed_solomon(0x187, 24, 12), 8 * 24, 8)
    assert verify_distance(code, 13).method == "algebra"
    assert (bool(verify_distance(code, 13)), verify_distance(code, 14).verdict) == (True, "refuted")


def test_a_code_that_is_linear_over_no_field():
    """Symbols in another basis, as CCSDS has them, keep the distance."""
    plain = reed_solomon(19, 11, 4)

    def encode(data):
        word = plain(data)
        return word ^ word >> 1 & 0x101010101010101

    result = verify_distance(code := Linear.from_encoder(encode, 44, 4), 5, confirm=True)
    assert result
    assert not any("linear over" in note for note in result.notes)
    assert minimum_distance(code).distance == 5


@pytest.mark.parametrize("seed", range(40))
def test_every_engine_against_brute_force(seed):
    chance = random.Random(seed)
    k, bits = chance.randint(1, 7), chance.randint(2, 4)
    width = chance.randint(k, 18)
    rows = [(chance.getrandbits(width) << k | 1 << i) % (1 << width) for i in range(k)]
    encode = partial(affine, rows, chance.getrandbits(width) * (seed % 2))
    distance = min(weight(affine(rows, 0, data), bits) for data in range(1, 1 << k))
    found = minimum_distance(code := Linear.from_encoder(encode, k, bits))
    words = {cut(encode(data), len(found.witness[0]), bits) for data in range(1 << k)}
    assert (found.distance, set(found.witness) <= words) == (distance, True)
    for engine in (examined := subject(code)).engines():
        if engine.role is Role.EXACT and engine.seconds(0, 2, Budget.start(600)) < 1e9:
            exact = bounds(examined, examined.n + 1, closest=True)
            exact.run([engine], Budget.start(600))
            assert (exact.lower, exact.upper) == (distance, distance), engine
    if seed % 2 == 0:
        swaps = (
            (*w[:i], w[i + 1], w[i], *w[i + 2 :])
            for w in words
            for i in range(len(w) - 1)
            if w[i] != w[i + 1]
        )
        assert verify_detects(code, "swap").verdict == (
            "proved" if words.isdisjoint(swaps) else "refuted"
        )


def crc8(data):
    crc = 0xFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc << 1 ^ (0x11D if crc & 0x80 else 0)
    return crc


def test_a_crc_in_bytes_is_not_given_its_distance_in_bits():
    assert verify_distance(Linear.from_checksum(crc8, 4, 8), 3)
    result = verify_distance(code := Linear.from_checksum(crc8, 4, 8, symbol_bits=8), 3)
    assert result.verdict == "refuted"
    assert all(crc8(word[:4]) == word[4] for word in result.witness)
    assert verify_distance(code, 2, confirm=True)


def test_refusals(tmp_path):
    with pytest.raises(InputError, match="whole symbols of 3 bits"):
        Linear.from_checksum(crc8, 3, 8, 3)
    with pytest.raises(InputError, match="symbol_bits must be"):
        Linear.from_encoder(abs, 3, 0)
    with pytest.raises(InputError, match="certificate"):
        verify_distance(Linear.from_checksum(crc8, 4, 8, 8), 3, write_certificate=tmp_path / "c")


def test_the_key_and_the_flag(cli, tmp_path):
    (tmp_path / "twice.py").write_text("def encode(x):\n    return x << 2 | x & 3\n")
    flags = "distance --encoder twice.py:encode --data-bits 2"
    assert "the distance is 2" in cli(f"{flags} --symbol-bits 2").stdout
    assert "the distance is 1" in cli(f"{flags} --symbol-bits 4").stdout
    keys = 'kind = "encoder"\nencoder = "twice.py:encode"\ndata_bits = 2\nsymbol_bits = 4'
    (tmp_path / "a.toml").write_text(f'format = 1\n[[claim]]\nname = "a"\n{keys}\ndistance = 2')
    assert cli("verify a.toml --allow-imports").exit_code == 1


@pytest.mark.slow
def test_a_decoder_pair_counts_symbols_too(tmp_path):
    ports = "input [1:0] data, output [5:0] word"
    (tmp_path / "a.v").write_text(
        f"module top({ports}); assign word = {{3{{data}}}} ^ 1; endmodule"
    )
    for bits, distance in ((2, 3), (3, 2)):
        found = minimum_distance(Decoder.from_verilog(tmp_path / "a.v", "top", symbol_bits=bits))
        assert (found.distance, len(found.witness[0])) == (distance, 6 // bits)
