"""Functions on bits: read as exactly the affine maps that they are, or never passed."""

import pickle
import re
import zlib

import pytest

from nlcodes import InputError, NlcodesError
from nlcodes.verify import (
    Checksum,
    Crc,
    Linear,
    assert_distance,
    minimum_distance,
    verify_detects,
    verify_distance,
)
from nlcodes.verify._readers.python.library.registry import HANDLERS
from tests.verify.function.programs import cases, loaded

pytestmark = pytest.mark.slow


def masks(data_bits, check_bits):
    """Hsiao's construction: a column of odd weight for each data bit."""
    odd = [x for w in (3, 5) for x in range(2**check_bits) if x.bit_count() == w][:data_bits]
    return [sum((x >> j & 1) << i for i, x in enumerate(odd)) for j in range(check_bits)]


def secded(data_bits, check_bits, parity=lambda x: x.bit_count() & 1):
    rows = masks(data_bits, check_bits)

    def encode(data):
        assert 0 <= data < 1 << data_bits
        word = data
        for j, mask in enumerate(rows):
            word |= parity(data & mask) << data_bits + j
        return word

    return encode


def folded(x):
    for shift in 32, 16, 8, 4, 2, 1:
        x ^= x >> shift
    return x & 1


def looped(x):
    parity = 0
    while x:
        parity ^= x & 1
        x >>= 1
    return parity


def crc16(data, crc=0xFFFF):
    for byte in data:
        crc ^= byte << 8
        for _ in range(8):
            if crc & 0x8000:
                crc = (crc << 1) ^ 0x1021
            else:
                crc <<= 1
            crc &= 0xFFFF
    return crc


def crc32(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (0xEDB88320 & -(crc & 1))
    return ~crc & 0xFFFFFFFF


def from_table(table):
    def crc(data):
        value = 0xFFFFFFFF
        for byte in data:
            value = table[(value ^ byte) & 0xFF] ^ (value >> 8)
        return value ^ 0xFFFFFFFF

    return crc


TABLE = [zlib.crc32(bytes([i ^ 0xFF])) ^ 0xFF000000 for i in range(256)]


def polymod(values):
    generator = [0x3B6A57B2, 0x26508E6D, 0x1EA119FA, 0x3D4233DD, 0x2A1462B3]
    checksum = 1
    for value in values:
        top = checksum >> 25
        checksum = (checksum & 0x1FFFFFF) << 5 ^ value
        for i in range(5):
            checksum ^= generator[i] if ((top >> i) & 1) else 0
    return checksum


@pytest.mark.parametrize(
    ("k", "r", "parity"),
    [(32, 7, folded), (32, 7, looped), (32, 7, lambda x: bin(x).count("1") % 2), (64, 8, None)],
)
def test_secded_has_distance_4(k, r, parity):
    encode = secded(k, r, parity) if parity else secded(k, r)
    found = minimum_distance(Linear.from_encoder(encode, k))
    assert found.distance == 4
    for word in found.witness:
        number = int("".join(map(str, word)), 2)
        assert encode(number % 2**k) == number


@pytest.mark.parametrize(
    ("function", "name", "size"),
    [(crc16, "CRC-16/IBM-3740", 256), (crc32, "CRC-32", 40), (from_table(TABLE), "CRC-32", 256)],
)
def test_a_crc_has_the_distance_of_its_polynomial(function, name, size):
    crc = Crc.named(name, 8 * size)
    code, distance = Linear.from_checksum(function, size, crc.width), minimum_distance(crc).distance
    if size < 256 or crc.width < 32:
        assert_distance(code, distance)
    result = verify_distance(code, distance + 1)
    for word in result.witness:
        data, check = divmod(int("".join(map(str, word)), 2), 2**crc.width)
        assert function(data.to_bytes(size)) == check
        assert any(note.endswith(f"is {check:#x}") for note in result.notes)


def test_bech32_has_distance_5_up_to_89_characters():
    assert_distance(Checksum.from_function(polymod, 32, 89), 5)
    first, second = verify_distance(Checksum.from_function(polymod, 32, 90), 5).witness
    assert polymod(first) == polymod(second)


AFFINE = """
    bits = [int(b) for b in format(s, "06b")]
    bits.append(sum(bits) % 2)
    return int("".join(map(str, bits)), 2)

    bits = [int(b) for b in bin(s)[2:].zfill(6)]
    return sum(b << i for i, b in enumerate([*bits, bits[0] ^ bits[3], 1 - bits[2]]))

    word, k = 0, 0
    for place in range(1, 11):
        if place & (place - 1):
            if s & (1 << k):
                word |= 1 << place
            k += 1
    for p in (1, 2, 4, 8):
        ones = 0
        for place in range(1, 11):
            if place & p and word >> place & 1:
                ones += 1
        if ones % 2 == 1:
            word += 1 << p
    return word

    return s * 64 + (s // 8 ^ s % 8) + 8 * (s & 1 != 0) + (~s & 2) * 8

    EXP = [1, 2, 4, 3, 6, 7, 5]
    LOG = {x: i for i, x in enumerate(EXP)}
    def times(a, b):
        return 0 if a == 0 else EXP[(LOG[a] + LOG[b]) % 7]
    def f(s):
        return s << 3 | times(s & 7, 3) ^ times(s >> 3, 5)

    if s & 1:
        return s << 2 | (3 if s & 2 else 1)
    elif s & 2:
        return s << 2 | 2
    return s << 2

    table = []
    for i in range(8):
        table.append(i ^ i << 2)
    data = bytearray(s.to_bytes(2, "little"))
    data.append(table[s >> 3] & 0xFF)
    return int.from_bytes(data, "big")

    table = {i: i ^ i << 1 for i in range(8)}
    high = (s >= 32) + 2 * (s & 31 < 16) + 4 * (s & 7 > 3) + 8 * (s <= 63) + 16 * (s < -1)
    return (int(f"{s:08b}"[::-1], 2) << 4 | table[s & 7]) << 5 | high

    rest = s << 10
    while rest.bit_length() > 10:
        rest ^= 0x537 << rest.bit_length() - 11
    return s << 10 | rest

    rest, turns = s << 3, 0
    while rest >= 8:
        turns += 1
        rest = rest ^ 11 << len(bin(rest)) - 6
    return s << 3 | rest

    return int(hex(s ^ s << 9).lstrip("0x") or "0", 16)

    return s << 32 | int(("0" * 32 + bin(s)[2:])[-32:][::-1], 2)

    EXP = [1, 2, 4, 3, 6, 7, 5] * 2
    LOG = [0, 0, 1, 3, 2, 6, 4, 5]
    def f(s):
        word = bytearray([s >> 3, s & 7, 0, 0])
        for i in range(2):
            if word[i] != 0:
                for j in 1, 2:
                    word[i + j] ^= EXP[LOG[word[i]] + 2 * j]
        word[:2] = bytes([s >> 3, s & 7])
        return int.from_bytes(word)

    odd = False
    for i in range(6):
        odd = odd != bool(s >> i & 1)
    return s << 1 | (not odd)
"""


@pytest.mark.parametrize("source", [source for _, source in cases(AFFINE)])
def test_the_words_are_those_of_every_input(source):
    encode = loaded(source)
    read = Linear.from_encoder(encode, 6)._function.map
    assert [read(x) for x in range(64)] == [encode(x) for x in range(64)]


def long_division(data):
    rest = data << 32
    while rest.bit_length() > 32:
        rest ^= 0x104C11DB7 << rest.bit_length() - 33
    return data << 32 | rest


def reflected(data):
    return data << 32 | int(bin(data).lstrip("0b").zfill(32)[::-1], 2)


@pytest.mark.parametrize(("encode", "k", "distance"), [(long_division, 64, 6), (reflected, 24, 2)])
def test_idioms_on_wide_inputs(encode, k, distance):
    assert_distance(Linear.from_encoder(encode, k), distance)


def test_the_hint_about_bytes_leads_somewhere():
    with pytest.raises(InputError, match="add & 0xFF"):
        Linear.from_encoder(loaded("bytes([s + 250])[0]"), 4)
    assert Linear.from_encoder(loaded("bytes([s + 256 & 0xFF])[0]"), 4).generator


def shown_input(message, name):
    return eval(re.search(rf"{name}\((.*?)\) is 0x", message)[1])


def test_a_bug_on_one_input_in_four_billion_is_shown():
    good = secded(32, 7)

    def encode(data):
        word = good(data)
        if data == 0xDEADBEEF:
            word ^= 1 << 35
        return word

    with pytest.raises(InputError, match=r"`if data == 3735928559` is not affine") as caught:
        Linear.from_encoder(encode, 32)
    assert "0xdeadbeef" in str(caught.value)


@pytest.mark.parametrize("entry", [0, 77])
def test_a_table_with_one_wrong_entry_is_shown(entry):
    crc = from_table([x ^ 16 * (i == entry) for i, x in enumerate(TABLE)])
    with pytest.raises(InputError, match=r"`table\[.*\]` is not affine") as caught:
        Linear.from_checksum(crc, 256, 32)
    assert f"entry {entry:#x} is" in str(caught.value)
    assert len(shown_input(str(caught.value), "crc")) == 256


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("s << 8 | s % 3", r"`s % 3` is not affine.*: f\(0x"),
        ("s << 1 | (s & s >> 1 & 1)", "is not affine"),
        ("s << 1 | (s & 1 or s >> 1 & 1)", "is not affine"),
        ("s * 3", "is not affine"),
        ("s >> 1 ^ s & 0", r"f\(0x0\) and f\(0x1\) are both 0x0"),
        ("(s ^ s >> 1) & 0x7FFFFFFF", r"f\(0x0\) and f\(0xffffffff\) are both"),
        ("~s", r"f\(0x0\) is negative"),
        ("s.to_bytes(4)", "must return an int, not bytes"),
        ("None if s == 5 else s", "must return an int, not NoneType"),
        ("assert s != 12345\nreturn s", r"f\(0x3039\) raises AssertionError"),
        ("import zlib\nreturn zlib.crc32(s.to_bytes(4))", r"line 4: .*Crc\.named"),
    ],
)
def test_what_is_no_encoder_never_passes(source, message):
    with pytest.raises(InputError, match=message):
        Linear.from_encoder(loaded(source), 32)


def fletcher(data):
    a = b = 0
    for byte in data:
        a = (a + byte) % 255
        b = (b + a) % 255
    return b << 8 | a


def test_checksums_that_do_not_fit():
    with pytest.raises(InputError, match="is not affine"):
        Linear.from_checksum(fletcher, 256, 16)
    with pytest.raises(InputError, match="is not affine"):
        Linear.from_checksum(lambda data: sum(data) & 0xFF, 256, 8)
    with pytest.raises(InputError, match="more than width = 15 bits"):
        Linear.from_checksum(crc16, 2, 15)
    with pytest.raises(InputError, match="power of 2"):
        Checksum.from_function(polymod, 10, 4)


def test_the_constant_counts_and_travels_without_the_function():
    even, odd = (Linear.from_encoder(loaded(f"s << 1 | {c}"), 3) for c in "01")
    assert even != odd
    assert even.generator == odd.generator
    copy = pickle.loads(pickle.dumps(odd))
    assert (copy, hash(copy)) == (odd, hash(odd))
    assert [word[-1] for word in verify_distance(copy, 2).witness] == [1, 1]
    with pytest.raises(InputError, match="claim a distance"):
        verify_detects(odd, "swap")


@pytest.mark.parametrize(
    ("source", "bits"),
    [
        ("s << 1 | (abs(s & 1) if s == 0xDEADBEEF else 0)", 32),
        ("s << 1 | (abs(s) == 0xBEE)", 12),
    ],
    ids=["in a rare branch", "on one input of a few"],
)
def test_a_misreading_that_no_random_input_shows(source, bits, monkeypatch):
    monkeypatch.setitem(HANDLERS, "abs", lambda run, number: 0)
    with pytest.raises(NlcodesError, match="a bug in nlcodes"):
        Linear.from_encoder(loaded(source), bits)


def test_a_witness_is_checked_with_the_real_function():
    table = [0, 1]
    code = Linear.from_encoder(lambda x: x << 1 | table[x & 1], 3)
    sums = Checksum.from_function(lambda word: table[word[0]] ^ word[1], 2, 2)
    table[:] = 1, 1
    for result in verify_distance(code, 3), verify_distance(sums, 3):
        assert (result.verdict, "a bug in nlcodes" in result.reason) == ("unknown", True)
