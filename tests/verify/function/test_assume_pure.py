"""`assume_pure`: functions that cannot be read are called on every input."""

import ctypes
import json
import pickle
import random
import shutil
import subprocess
import threading
import zlib
from itertools import combinations, count, product

import numpy as np
import pytest

from nlcodes import InputError, LimitError
from nlcodes.verify import (
    Checksum,
    Linear,
    Scheme,
    minimum_distance,
    verify_detects,
    verify_distance,
)
from nlcodes.verify._budget import Budget
from nlcodes.verify._readers.python.budgets import reading_within

SOURCE = """
int luhn(const char *s) {
    int n = 0, sum = 0;
    while (s[n]) n++;
    for (int i = 0; i < n; i++) {
        int d = (s[n - 1 - i] - '0') << (i & 1);
        sum += d / 10 + d % 10;
    }
    return sum % 10 == 0;
}
unsigned secded(unsigned data) {
    static const unsigned masks[] = {0x5B, 0x6D, 0x8E, 0xF0};
    unsigned word = data;
    for (int i = 0; i < 4; i++) word = word << 1 | __builtin_parity(data & masks[i]);
    return word << 1 | __builtin_parity(word);
}
unsigned buggy(unsigned data) { return secded(data) ^ (data == 0xA7); }
int high(unsigned data) { return data << 30; }
"""


@pytest.fixture(scope="module")
def c(tmp_path_factory):
    if not (compiler := shutil.which("cc")):
        pytest.skip("there is no C compiler")
    folder = tmp_path_factory.mktemp("c")
    (folder / "a.c").write_text(SOURCE)
    subprocess.run([compiler, "-shared", "-fPIC", "-o", "a.so", "a.c"], cwd=folder, check=True)
    return ctypes.CDLL(str(folder / "a.so"))


def is_noted(result):
    return any(note.startswith("assume_pure: ") for note in result.notes)


def test_a_validator_in_c(c):
    def is_valid(text):
        return c.luhn(text.encode())

    with pytest.raises(InputError, match=r"give assume_pure \(--assume-pure\) to call it"):
        Scheme.from_validator(is_valid, "[0-9]{4}")
    code = Scheme.from_validator(is_valid, "[0-9]{4}", assume_pure=True)
    assert code.profile() == Scheme.named("luhn", 4).profile()
    proved, refuted = verify_distance(code, 2, confirm=True), verify_detects(code, "swap")
    assert (bool(proved), refuted.verdict) == (True, "refuted")
    assert is_noted(proved)
    assert all(map(is_valid, refuted.texts))


def test_an_encoder_in_c(c):
    code = Linear.from_encoder(c.secded, 8, assume_pure=True)
    assert (len(code.generator), minimum_distance(code).distance) == (8, 4)
    assert is_noted(verify_distance(pickle.loads(pickle.dumps(code)), 4, confirm=True))
    result = verify_distance(Linear.from_encoder(c.buggy, 8, assume_pure=True), 4)
    assert any(note.startswith("buggy(0xa7) is") for note in result.notes), result.notes
    with pytest.raises(InputError, match=r"high\(0x2\) is -2147483648.*unsigned restype"):
        Linear.from_encoder(c.high, 2, assume_pure=True)


@pytest.mark.parametrize("seed", range(12))
def test_encoders_against_brute_force(seed):
    chance = random.Random(seed)
    k, bits = chance.randint(2, 5), chance.choice([1, 1, 2, 3])
    table = np.array(chance.sample(range(2**17, 2**18), 1 << k))
    words = [
        tuple(int(x) >> i & (1 << bits) - 1 for i in range(18 - bits, -1, -bits)) for x in table
    ]
    distance = min(sum(map(int.__ne__, a, b)) for a, b in combinations(words, 2))
    code = Linear.from_encoder(table.__getitem__, k, bits, assume_pure=True)
    for same in (code, pickle.loads(pickle.dumps(code))):
        found = minimum_distance(same)
        assert (found.distance, set(found.witness) <= set(words)) == (distance, True)
        assert is_noted(verify_distance(same, distance, confirm=True))
    assert (code.generator, code.parity_check) == (None, None)


@pytest.mark.parametrize("seed", range(6))
def test_validators_and_checks_against_brute_force(seed):
    texts = list(map("".join, product("abc", "x", "01", "abc")))
    table = dict(zip(texts, np.random.default_rng(seed).integers(0, 3, len(texts)), strict=True))

    def compute(text):
        return np.array([5, 7])[table[text]]  # It raises for a 2.

    valid = Scheme.from_validator(lambda t: compute(t) == 5, "[abc]x[01][abc]", assume_pure=True)
    checked = Scheme.from_check(compute, "[abc]x[01][abc]", assume_pure=True)
    for text in texts:
        assert [text in valid, text + "5" in checked, text + "7" in checked] == [
            table[text] == value for value in (0, 0, 1)
        ]
    assert verify_distance(checked, 5).verdict == "refuted"


def test_a_readable_encoder_that_is_not_affine():
    def berger(data):
        return data << 3 | 5 - data.bit_count()

    with pytest.raises(InputError, match=r"affine.*assume_pure"):
        Linear.from_encoder(berger, 5)
    code = Linear.from_encoder(berger, 5, assume_pure=True)
    assert minimum_distance(code).distance == 2
    with pytest.raises(InputError, match="claim a distance"):
        verify_detects(code, "swap")


def test_checksums():
    crc = Linear.from_checksum(zlib.crc32, 1, 32, assume_pure=True)
    words = [data << 32 | zlib.crc32(bytes([data])) for data in range(256)]
    assert minimum_distance(crc).distance == min((words[0] ^ w).bit_count() for w in words[1:])
    adler = Linear.from_checksum(zlib.adler32, 1, 32, 8, assume_pure=True)
    assert minimum_distance(adler).distance == 3
    with pytest.raises(InputError, match="more than width = 16 bits"):
        Linear.from_checksum(zlib.adler32, 1, 16, assume_pure=True)
    sums = Checksum.from_function(np.bitwise_xor.reduce, 4, 3, assume_pure=True)
    assert (minimum_distance(sums).distance, is_noted(verify_distance(sums, 2))) == (2, True)
    with pytest.raises(InputError, match="not affine"):
        Checksum.from_function(np.sum, 4, 3, assume_pure=True)


def test_a_function_that_can_be_read_assumes_nothing():
    code = Scheme.from_validator(lambda text: int(text) % 11 == 0, "[0-9]{3}", assume_pure=True)
    assert not is_noted(verify_distance(code, 2))


def test_refusals():
    ticks = count()
    with pytest.raises(InputError, match="is not pure"):
        Linear.from_encoder(lambda data: np.int64(next(ticks)), 4, assume_pure=True)
    with pytest.raises(InputError, match=r"\(0x0\) and .*\(0x3\) are both 0x0"):
        Linear.from_encoder(lambda data: np.int64(data) % 3, 4, assume_pure=True)
    with pytest.raises(InputError, match=r"\(0x3\) raises IndexError"):
        Linear.from_encoder(np.arange(3).__getitem__, 2, assume_pure=True)
    with pytest.raises(InputError, match="neither true nor false"):
        Scheme.from_validator(lambda text: np.ones(2), "[01]", assume_pure=True)
    with pytest.raises(LimitError, match="33554432 calls, past the limit of 16,777,216"):
        Linear.from_encoder(np.int64, 25, assume_pure=True)
    with pytest.raises(InputError, match="assume_pure must be true or false"):
        Linear.from_encoder(abs, 2, assume_pure="no")


def test_the_time_limit_holds_for_a_call_that_never_returns():
    end = threading.Event()
    with reading_within(Budget.start(0.3)), pytest.raises(LimitError, match="time limit"):
        Scheme.from_validator(lambda text: end.wait(), "[0-9]", assume_pure=True)
    end.set()


def test_the_key_and_the_flag(cli, tmp_path):
    source = "import numpy\ndef ok(s):\n    return numpy.array(list(s), int).sum() % 10 == 0\n"
    (tmp_path / "sums.py").write_text(source)
    command = "verify --function sums.py:ok --pattern [0-9]{3} --distance 2"
    assert "--assume-pure" in cli(command).stderr
    run = cli(f"{command} --assume-pure")
    assert (run.exit_code, "assume_pure: ok was called on all 1,000" in run.stdout) == (0, True)
    keys = 'kind = "validator"\nfunction = "sums.py:ok"\npattern = "[0-9]{3}"\nassume_pure = true'
    (tmp_path / "a.toml").write_text(f'format = 1\n[[claim]]\nname = "a"\n{keys}\ndistance = 2')
    assert cli("verify a.toml --allow-imports").exit_code == 0


@pytest.mark.parametrize("command", ["distance", "verify --distance 2", "verify --detects drop"])
def test_what_the_function_prints_stays_out_of_the_json(command, cli, tmp_path):
    (tmp_path / "loud.py").write_text("ok = lambda text: print(text) or int(text) % 5 == 0")
    run = cli(f"{command} --function loud.py:ok --pattern [0-9]{{2}} --assume-pure --json")
    assert json.loads(run.stdout)["results"][0]["texts"][0] in ("00", "10", "15")
