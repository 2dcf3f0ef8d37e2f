import random
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlcodes import Code, Codec, InputError
from nlcodes._fast import batch_locate, exact
from nlcodes._fast.plan import plan_for
from nlcodes.strategies import codes, codewords
from tests import brute
from tests.helpers import (
    SMALL_CODES,
    assert_batch_agrees,
    damage,
    holding,
    outcome,
    random_codeword,
)

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("code", SMALL_CODES, ids=repr)
@pytest.mark.parametrize("most", [None, 0, 1])
def test_every_received_word_as_the_core(code, most):
    received = brute.received_words(code.q, code.n)
    expected = {word: outcome(code, word, max_errors=most) for word in received}
    # A chunk takes another route when all its words have the same number of erasures.
    groups = [[w for w in received if w.count(None) == f] for f in range(code.n + 1)]
    for group in [received, *groups]:
        assert_batch_agrees(code, group, [expected[w] for w in group], max_errors=most)


def assert_agrees_around(code, word, chance, rows=40):
    """Inside and outside the radius, with and without erasures."""
    for most_erasures in (0, code.d):
        received = []
        for _ in range(rows):
            erasures = chance.randint(0, most_erasures)
            errors = max(0, (code.d - 1 - erasures) // 2 + chance.choice([-1, 0, 0, 1]))
            received.append(
                damage(word, code.q, min(errors, code.n - erasures), erasures, chance)[0]
            )
        assert_batch_agrees(code, received, [outcome(code, r) for r in received])


@given(codes(max_q=300, max_n=60, max_d=5).filter(lambda c: c.q > c.n) | codes(), st.data())
def test_drawn_codes_as_the_core(code, data):
    assert_agrees_around(code, data.draw(codewords(code)), random.Random(data.draw(st.integers())))


@given(
    st.sampled_from([(4, 97, 3), (32, 43, 7), (256, 255, 9), (256, 257, 33), (3, 101, 20)]),
    st.integers(),
)
def test_large_codes_as_the_core(shape, seed):
    assert_agrees_around(*random_codeword(*shape, seed), random.Random(seed), rows=8)


# The last code that each type serves, and the first that needs the next.
EDGES = [
    ("sum_float", "float32", (256, 257, 3), (257, 257, 3), {}),
    ("sum_type", "int16", (4, 103, 3), (4, 107, 3), {}),
    ("sum_type", "int32", (1290, 1289, 3), (1291, 1291, 3), {}),
    ("field_type", "int16", (79, 20, 5), (83, 20, 5), {}),
    ("field_float", "float32", (1831, 20, 5), (1847, 20, 5), {}),
    ("field_type", "int32", (20719, 20, 5), (20731, 20, 5), {}),
    ("has_tables", "True", (131071, 9, 3), (131101, 9, 3), {}),
    ("has_tables", "True", (131071, 9, 5), (131101, 9, 5), {}),
    ("sum_float", "float64", (30011983, 10, 5), (30012019, 10, 5), {}),
    ("field_float", "float64", (42443351, 5, 5), (42443377, 5, 5), {}),
    ("sum_type", "int64", (4, 9, 3), (4, 9, 3), {"sum_modulus": 2**62}),
]


@pytest.mark.parametrize(("what", "kind", "last", "first", "options"), EDGES)
def test_both_sides_of_each_exactness_bound(what, kind, last, first, options):
    below = {"sum_modulus": 2**62 - 7} if options else {}
    for (q, n, d), own, expected in ((last, below, True), (first, options, False)):
        plan = plan_for(Code(q, n, d, **own)._coset)
        assert (str(getattr(plan, what, None)) == kind) is expected
        word = [q - 1] * n
        code = holding(word, q, d, **own)
        assert code.checksums_batch([word]).tolist() == [list(code.b)]
        assert_agrees_around(code, word, random.Random(0))


@pytest.mark.filterwarnings("error")
def test_failed_rows_stay_within_the_bounds_too():
    words = np.random.default_rng(0).integers(4, size=(500, 257))
    assert not Code(4, 257, 9, prime=131101).decode_batch(words).ok.any()


@pytest.mark.parametrize("prime", [11, 13, 17, 53, 59, 61, 67, 257, 719, 727])
@pytest.mark.parametrize("d", [5, 7, 8, 9, 10, 11])
def test_the_formulas_find_any_number_of_errors_up_to_the_radius(prime, d):
    chance, n, rows = np.random.default_rng(d), min(prime, 100), 3000
    code = Code(prime, n, d, locators=range(n))
    sent = chance.integers(prime, size=(rows, n))
    counts = chance.integers((d - 1) // 2 + 1, size=(rows, 1))
    is_wrong = chance.random((rows, n)).argsort(axis=1) < counts
    received = (sent + is_wrong * chance.integers(1, prime, size=sent.shape)) % prime
    found = code.decode_batch(received, b=code.checksums_batch(sent))
    assert found.ok.all()
    assert (found.codewords == sent).all()


@pytest.mark.parametrize("erasures", [0, 6])
def test_most_words_take_the_same_branches_and_a_few_do_not(erasures):
    """About one discrepancy in 257 is 0 by chance, and one word in 50 has an error fewer."""
    code, chance, rows = Code(256, 255, 33), np.random.default_rng(erasures), 2000
    sent = chance.integers(256, size=(rows, code.n))
    order = chance.random(sent.shape).argsort(axis=1)
    damaged = 16 + erasures // 2 - (np.arange(rows)[:, None] % 50 == 0)
    received = (sent + (order < damaged) * chance.integers(1, 256, size=sent.shape)) % 256
    found = code.decode_batch(received, erased=order < erasures, b=code.checksums_batch(sent))
    assert found.ok.all()
    assert (found.codewords == sent).all()


def test_damage_that_leaves_the_first_sum_alone_among_damaged_words():
    code, received = Code(10, 11, 5), np.zeros((9, 11), int)
    received[:, 0], received[0, :2] = 4, (4, 1)
    found = code.decode_batch(received, b=[code.checksums([5] + [0] * 10)] * 9)
    assert found.codewords.tolist() == [[5] + [0] * 10] * 9


@pytest.mark.parametrize("share", [0.001, 0.3, 0.9])
def test_damaged_words_scattered_over_many_chunks(share):
    code, chance = Code(13, 19, 5), np.random.default_rng(0)
    sent = chance.integers(13, size=(70_000, 19), dtype=np.uint8)
    b, received, erased = code.checksums_batch(sent), sent.copy(), np.zeros(sent.shape, bool)
    wrong, lost, hopeless = chance.random((3, len(sent))) < share / np.array([[1], [2], [9]])
    received[wrong, 3] = (received[wrong, 3] + 1) % 13
    erased[lost, 7], erased[hopeless, :5] = True, True
    found = code.decode_batch(received, erased=erased, b=b)
    assert (found.ok == ~hopeless).all()
    assert (found.codewords == np.where(hopeless[:, None], received, sent)).all()
    b[69_999, 2] = -1
    with pytest.raises(InputError, match=r"b\[69999, 2\] must be"):
        code.decode_batch(received, b=b)


def test_false_floating_point_warnings_stay_out():
    with np.errstate(all="raise"):
        assert np.isinf(exact.product(*np.full((2, 1, 1), 1e30, np.float32)))


def test_one_b_for_each_word():
    for code in (Code(13, 19, 5), Code(2**31 - 1, 6, 5)):
        sent = np.random.default_rng(0).integers(code.q, size=(200, code.n))
        b = code.checksums_batch(sent)
        assert b.tolist() == [list(brute.checksums(code, word)) for word in sent.tolist()]
        received = sent.copy()
        received[:, [2, -1]] = (received[:, [2, -1]] + 5) % code.q
        found = code.decode_batch(received, b=b)
        assert found.ok.all()
        assert (found.codewords == sent).all()


@pytest.mark.parametrize("dtype", ["u1", "i1", "u2", "i2", ">i4", "u4", "i8", "u8"])
@pytest.mark.parametrize(
    "layout", [np.ascontiguousarray, np.asfortranarray, lambda a: a.repeat(2, 1)[::-1, ::2]]
)
def test_any_dtype_and_order_and_the_input_stays(dtype, layout):
    code, word = random_codeword(100, 30, 5)
    received = [damage(word, 100, 2, 0, random.Random(i))[0] for i in range(20)]
    words = layout(np.array(received, dtype))
    words.flags.writeable = False
    found = code.decode_batch(words)
    assert found.codewords.tolist() == [list(word)] * 20
    assert found.codewords.dtype == np.dtype(dtype).newbyteorder("=")


@pytest.mark.parametrize("dtype", ["u1", "i1"])
def test_a_repaired_symbol_that_the_dtype_cannot_hold(dtype):
    code = holding([1, 999, 2, 3], 1000, 3)
    found = code.decode_batch(np.array([[1, 0, 2, 3]], dtype))
    assert found.codewords.tolist() == [[1, 999, 2, 3]]


@pytest.mark.parametrize("empty", [[], np.empty((0, 5), np.uint8)])
def test_an_empty_batch(empty):
    found = Code(4, 5, 3).decode_batch(empty)
    assert (found.codewords.shape, found.ok.shape) == ((0, 5), (0,))
    assert Code(4, 5, 3).checksums_batch(empty).shape == (0, 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"words": np.zeros((2, 5))}, "not of dtype float64"),
        ({"words": np.zeros(5, int)}, r"not of shape \(5,\)"),
        (
            {"words": [[0] * 5, [0, 0, 0, 4, 0]]},
            r"words\[1, 3\] must be an integer from 0 to 3, not 4",
        ),
        ({"words": [[0, -1, 0, 0, 0]]}, r"words\[0, 1\].*not -1"),
        ({"words": np.ma.zeros((1, 5), int)}, "pass its mask as erased="),
        ({"words": [[0] * 5], "erased": [[0] * 5]}, "array of booleans"),
        ({"words": [[0] * 5], "b": [[0, 5]]}, r"b\[0, 1\] must be an integer from 0 to 4"),
        ({"words": [[0] * 5], "b": [[0, 0], [0, 0]]}, r"of shape \(1, 2\)"),
    ],
)
def test_bad_arrays(arguments, message):
    with pytest.raises(InputError, match=message):
        Code(4, 5, 3).decode_batch(**arguments)


@pytest.mark.parametrize("slots", [1, 3], ids=["sums updated", "sums afresh"])
def test_acceptance_holds_whatever_is_located(monkeypatch, slots):
    code, chance = Code(3, 5, 3, b=(4, 2)), np.random.default_rng(0)

    def guess(plan, syndrome, *_):
        size = (slots, syndrome.shape[1])
        values = chance.integers(5, size=size) * chance.integers(2, size=size)
        return chance.integers(5, size=size), values.astype(syndrome.dtype)

    monkeypatch.setattr(batch_locate, "locate", guess)
    received = [w for w in brute.received_words(3, 5) if None not in w] * 200
    expected, found = brute.balls(brute.codewords(code), 3, 3), code.decode_batch(received)
    assert found.ok.sum() > 100 + 200 * len(brute.codewords(code))
    for row in np.flatnonzero(found.ok):
        assert tuple(found.codewords[row]) == expected[received[row]][0]


@pytest.mark.parametrize(
    ("decoder", "rows"),
    [
        (Code(10, 11, 3), 2_000_000),
        (Code(256, 255, 33), 20_000),
        (Code(256, 200, 199), 3000),
        (Codec.design(2, 40, 9), 300_000),
    ],
    ids=repr,
)
def test_extra_memory_stays_under_100_mb(decoder, rows):
    words = np.zeros((rows, decoder.n), np.uint8)
    words[:, 1], erased = 1, np.zeros(words.shape, bool)
    erased[::2, 1] = True
    tracemalloc.start()
    found = decoder.decode_batch(words, erased=erased)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert found.ok.all()
    assert peak - found.codewords.nbytes - found.ok.nbytes < 100e6
