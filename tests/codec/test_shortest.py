import csv
import pickle
import random
from itertools import product
from pathlib import Path
from unittest.mock import Mock

import galois
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nlcodes import Codec, InputError, LimitError
from nlcodes._codec.shortest import bch, choose, polynomial, syndrome_table
from nlcodes._codec.shortest.layouts import PolynomialLayout
from nlcodes._fields import field
from nlcodes._limits import MAX_N, MAX_Q
from nlcodes.verify import verify_distance
from tests import brute
from tests.helpers import assert_batch_agrees, damage, outcome, python

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent
# A spare symbol over GF(4), which is never the shortest at a size that brute force can reach.
WITH_A_SPARE = Codec(PolynomialLayout(3, 2, 3, 4, (1, 2, 1), None))
SMALL = {
    (2, 4, 3): "bch",
    (2, 3, 4): "bch",
    (2, 3, 5): "cyclic",
    (3, 2, 3): "bch",
    (4, 3, 3): "bch",
    (4, 2, 4): "bch",
    (4, 1, 5): "bch",
    (9, 2, 3): "bch",
    (3, 4, 2): "weighted",
    (12, 2, 2): "weighted",
    (6, 3, 2): "dihedral",
    (10, 3, 2): "dihedral",
}


def assert_repairs_its_radius(codec, chance, rounds=1):
    received, expected = [], []
    for _ in range(rounds):
        message = [chance.randrange(codec.q) for _ in range(codec.k)]
        word = codec.encode(message)
        assert word[: codec.k] == tuple(message)
        assert max(word) < codec.q
        assert codec.encode_batch([message]).tolist() == [list(word)]
        for erasures in {0, 1, codec.d - 1, *chance.sample(range(codec.d), min(codec.d, 7))}:
            errors = (codec.d - 1 - erasures) // 2
            for fewer in {errors, chance.randint(0, errors)}:
                damaged, *places = damage(word, codec.q, fewer, erasures, chance)
                received.append(damaged)
                expected.append((word, *places))
                assert outcome(codec, damaged) == expected[-1]
            received.append(damage(word, codec.q, errors + 1, erasures, chance)[0])
            expected.append(outcome(codec, received[-1]))
            assert expected[-1] is None or expected[-1][0] != word
    assert_batch_agrees(codec, received, expected)


@pytest.mark.parametrize("shape", [*SMALL, "spare"], ids=str)
def test_every_received_word_against_brute_force(shape):
    codec = WITH_A_SPARE if shape == "spare" else Codec.shortest(*shape)
    assert codec.method == SMALL.get(shape, "cyclic")
    words = [codec.encode(message) for message in product(range(codec.q), repeat=codec.k)]
    radius, received = brute.balls(words, codec.q, codec.d), brute.received_words(codec.q, codec.n)
    for most in (None, 0):
        expected = [None if most == 0 and e and e[1] else e for e in map(radius.get, received)]
        assert_batch_agrees(codec, received, expected, max_errors=most)
        for i in random.Random(0).sample(range(len(received)), 150):
            assert outcome(codec, received[i], max_errors=most) == expected[i]


# `best_known_linear` is from Brouwer's table, as GUAVA ships it.
with (HERE / "check_symbols.csv").open(encoding="utf-8") as file:
    ROWS = {(int(row["q"]), int(row["k"]), int(row["d"])): row for row in csv.DictReader(file)}
GOLDEN = (HERE / "golden_shortest.txt").read_text(encoding="utf-8").splitlines()[3:]


# One test does all for a shape, so that one process makes each search.
@pytest.mark.parametrize("line", GOLDEN, ids=lambda line: line.split(";")[0])
def test_golden_words_targets_and_repairs(line):
    shape, method, *vectors = line.split("; ")
    q, k, d = map(int, shape.split())
    codec = Codec.shortest(q, k, d)
    assert codec.method == method
    for j, vector in enumerate(vectors, 1):
        message = [(100 * j + i) ** 3 % 1009 % q for i in range(k)]
        assert codec.encode(message) == (*message, *map(int, vector.split()))
    if row := ROWS.get((q, k, d)):
        assert codec.n - k <= min(int(row["target"]), int(row["design"]))
    assert_repairs_its_radius(codec, random.Random(0), rounds=2)
    assert verify_distance(codec, d, timeout=600)


def test_every_target_has_golden_words_and_29_are_the_best_known():
    fields = [line.split("; ") for line in GOLDEN]
    checks = {tuple(map(int, f[0].split())): str(len(f[-1].split())) for f in fields}
    assert sum(checks[shape] == row["best_known_linear"] for shape, row in ROWS.items()) == 29


@settings(max_examples=40)
@given(st.integers(17, 300), st.integers(1, 400), st.integers(8, 14), st.integers())
def test_any_shape_is_no_longer_than_designed_and_the_outlook_says_so(q, k, d, seed):
    codec, designed = Codec.shortest(q, k, d), Codec.design(q, k, d)
    assert codec.n < designed.n or codec == designed
    assert choose.outlook(q, k, d) in ("same" if codec == designed else "shorter", "perhaps")
    assert_repairs_its_radius(codec, random.Random(seed))


@pytest.mark.parametrize(
    ("shape", "checks"),
    [
        ((256, 223, 33), 32),  # Reed–Solomon
        ((256, 247, 11), 10),  # and at length q + 1
        ((2, 4096, 17), 104),  # 8 errors in a sector of flash memory
        ((2, 65519, 3), 16),  # Hamming
        ((3, 116, 3), 5),
        ((3, 6, 5), 5),  # Golay
    ],
    ids=str,
)
def test_textbook_codes(shape, checks):
    codec = Codec.shortest(*shape)
    assert codec.n - codec.k == checks
    assert_repairs_its_radius(codec, random.Random(0))


@pytest.mark.parametrize(
    "shape", [(MAX_Q, 10**6, 10**6), (2**30, 5, 4), (2, 70_000, 9), (2, 1, 5000), (2, 9, 2)]
)
def test_past_its_reach_it_gives_what_design_gives(shape):
    assert Codec.shortest(*shape) == Codec.design(*shape)


def test_too_long_a_codec_is_refused():
    with pytest.raises(LimitError, match="past the limit"):
        Codec.shortest(2, MAX_N - 10, 9)


@given(st.sampled_from([2, 3, 4, 5, 8, 9]), st.integers(1, 4), st.integers(1, 7), st.integers())
def test_the_judge_against_brute_force(q, k, degree, seed):
    chance, over = random.Random(seed), field(q)
    coefficients = [1, *(chance.randrange(q) for _ in range(degree - 1)), chance.randrange(1, q)]
    multipliers = np.array(list(product(range(q), repeat=k)))[1:]
    words = np.zeros((len(multipliers), k + degree), int)
    for i, c in enumerate(coefficients):
        words[:, i : i + k] = over.add(words[:, i : i + k], over.multiply_arrays(multipliers, c))
    least = np.count_nonzero(words, axis=1).min()
    rows = polynomial.remainders(over, coefficients, k + degree)
    assert syndrome_table.distance(syndrome_table.Syndromes(over, degree), rows, 7) == min(least, 7)


@pytest.mark.parametrize("shape", [(2, 20, 5), (4, 12, 5), (16, 32, 7), (10, 8, 7)])
def test_galois_finds_each_word_a_multiple_of_the_polynomial(shape):
    codec = Codec.shortest(*shape)
    over = galois.GF(codec._layout.field, compile="python-calculate")
    word = codec.encode([(i**3 + 1) % codec.q for i in range(codec.k)])
    assert galois.Poly(word, over) % galois.Poly(codec._layout.coefficients, over) == 0


def test_the_spare_symbol_is_the_least_that_suits():
    codec = Codec.shortest(10, 8, 7)
    messages = np.random.default_rng(0).integers(0, 10, (20_000, 8))
    words, slopes = codec.encode_batch(messages), codec._layout.coefficients[1:]
    assert words.max() == 9
    for less in range(1, 10):
        others = (words[:, 9:] - less * np.array(slopes)) % 11
        assert (others[words[:, 8] >= less] == 10).any(axis=1).all()


@pytest.mark.parametrize("shape", [(4, 12, 5), (4, 8, 3), (10, 8, 7), (10, 8, 2), (36, 8, 2)])
def test_batches_at_their_edges_and_pickles(shape):
    codec = Codec.shortest(*shape)
    assert codec.encode_batch([]).shape == (0, codec.n)
    assert codec.decode_batch([]).messages.shape == (0, codec.k)
    assert not codec.decode_batch([[0] * codec.n], erased=[[True] * codec.n]).ok[0]
    with pytest.raises(InputError, match=r"messages\[0, 0\] must be an integer from 0 to"):
        codec.encode_batch([[codec.q] * codec.k])
    with pytest.raises(InputError, match=r"words\[0, 0\] must be an integer from 0 to"):
        codec.decode_batch([[codec.q] * codec.n])
    messages = np.random.default_rng(0).integers(0, codec.q, (20_000, codec.k), np.uint8)
    words = codec.encode_batch(messages)
    erased = np.arange(codec.n) == np.arange(len(words))[:, None] % codec.n
    found = codec.decode_batch(np.where(erased, 255, words).astype(np.uint64), erased=erased)
    assert (words.dtype, found.codewords.dtype) == (np.uint8, np.uint64)
    assert found.ok.all()
    assert (found.codewords == words).all()
    assert len(pickle.dumps(codec)) < 400
    assert pickle.loads(pickle.dumps(codec)) == codec


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ("--alphabet 01 -k 12 -d 7", "--shortest would need fewer check symbols"),
        ("--alphabet hex -k 8 -d 3", "--shortest would need fewer check symbols"),
        ("--alphabet hex -k 32 -d 4", "might need fewer check symbols"),
        ("--alphabet decimal -k 8 -d 2", "with --shortest, it would notice any swap"),
        ("--alphabet decimal -k 8 -d 3", None),
        ("--alphabet 01 -k 8 -d 2", None),
    ],
)
def test_the_command_says_when_the_flag_would_help(cli, options, advice):
    plain, short = cli(f"design {options}"), cli(f"design {options} --shortest")
    assert (plain.exit_code, short.exit_code) == (0, 0)
    assert "--shortest" not in short.stderr
    if advice is None:
        assert (plain.stdout, plain.stderr) == (short.stdout, short.stderr)
    else:
        assert advice in plain.stderr
        assert "format = 2" in short.stdout


def test_the_advice_loads_no_library():
    source = "from nlcodes._codec.shortest import bch, choose; import sys; "
    source += "print(choose.outlook(32, 20, 5), choose.outlook(10, 8, 3), "
    source += "bch.exists(10, 8, 7, 11, 9), bch.exists(124, 2, 122, 125, 121), *sys.modules)"
    said = python(source).split()
    assert said[:4] == ["shorter", "same", "None", "True"]
    assert not {"numpy", "flint"} & set(said)


@pytest.mark.parametrize(
    ("shape", "advice"),
    [
        ((256, 100, 100), "shorter"),
        ((2, 3000, 100), "shorter"),
        ((2, 3000, 1000), "perhaps"),
        ((251, 300, 3000), "perhaps"),
        ((2, 10**6, 1000), "same"),
    ],
    ids=str,
)
def test_the_advice_does_little_work_at_any_distance(shape, advice, monkeypatch):
    monkeypatch.setattr(bch, "_coset", coset := Mock(wraps=bch._coset))
    assert choose.outlook(*shape) == advice
    assert coset.call_count <= 2**13
