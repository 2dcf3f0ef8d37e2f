import random
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlcodes import Codec, InputError
from tests import brute
from tests.helpers import assert_batch_agrees, damage, outcome

SMALL = {
    (4, 3, 2): "direct",
    (5, 2, 4): "direct",
    (4, 2, 3): "spare",
    (6, 1, 4): "spare",
    (2, 2, 3): "table",
    (3, 2, 3): "spelled",
    (2, 3, 3): "spelled",
    (3, 1, 4): "spelled",
}


@pytest.mark.parametrize("shape", SMALL, ids=str)
@pytest.mark.parametrize("most", [None, 0])
def test_every_received_word_against_brute_force(shape, most):
    codec = Codec.design(*shape)
    assert codec.method == SMALL[shape]
    messages = list(product(range(codec.q), repeat=codec.k))
    words = [codec.encode(message) for message in messages]
    assert [word[: codec.k] for word in words] == messages
    radius, received = brute.balls(words, codec.q, codec.d), brute.received_words(codec.q, codec.n)
    expected = [None if most == 0 and e and e[1] else e for e in map(radius.get, received)]
    assert [outcome(codec, word, max_errors=most) for word in received] == expected
    assert_batch_agrees(codec, received, expected, max_errors=most)


@pytest.mark.parametrize("shape", [(10, 5, 3), (10, 5, 5), (4, 8, 3), (6, 4, 5), (2, 12, 5)])
def test_every_message_encodes_and_comes_back(shape):
    codec = Codec.design(*shape)
    messages = np.array(list(product(range(codec.q), repeat=codec.k)), np.uint8)
    words = codec.encode_batch(messages)
    assert words.max() < codec.q
    assert [list(codec.encode(m)) for m in messages[::97]] == words[::97].tolist()
    words[:, -1] = (words[:, -1] + 1) % codec.q
    found = codec.decode_batch(words)
    assert found.ok.all()
    assert (found.messages == messages).all()


TRIALS = {
    (10, 8, 3): 3,
    (10, 20, 3): 3,
    (10, 8, 4): 4,
    (10, 6, 5): 5,
    (10, 12, 5): 6,
    (4, 18, 3): 4,
    (4, 90, 3): 6,
    (26, 10, 3): 3,
    (36, 12, 5): 5,
    (255, 200, 9): 9,
}


@pytest.mark.parametrize("shape", TRIALS, ids=str)
def test_it_is_as_short_as_the_targets(shape):
    codec = Codec.design(*shape)
    assert codec.n - codec.k <= TRIALS[shape]


@given(
    st.sampled_from([*TRIALS, (2, 40, 9), (10, 30, 7), (2**31 - 2, 5, 4), (7, 3000, 6)])
    | st.tuples(st.integers(2, 300), st.integers(1, 40), st.integers(2, 3) | st.integers(8, 14)),
    st.integers(),
)
def test_any_design_repairs_its_radius_singly_and_in_batches(shape, seed):
    codec, chance = Codec.design(*shape), random.Random(seed)
    message = [chance.randrange(codec.q) for _ in range(codec.k)]
    word, received = codec.encode(message), []
    assert codec.encode_batch([message]).tolist() == [list(word)]
    for errors in range((codec.d + 1) // 2):
        erasures = codec.d - 1 - 2 * errors
        damaged, *places = damage(word, codec.q, errors, erasures, chance)
        assert outcome(codec, damaged) == (word, *places)
        assert codec.decode(damaged).message == tuple(message)
        received += [damaged, damage(word, codec.q, errors + 1, erasures, chance)[0]]
    assert_batch_agrees(codec, received, [outcome(codec, r) for r in received])


GOLDEN = (Path(__file__).parent / "golden.txt").read_text(encoding="utf-8").splitlines()[3:]


@pytest.mark.parametrize("line", GOLDEN, ids=lambda line: line.split(";")[0])
def test_golden_vectors(line):
    shape, method, prime, sum_modulus, locators, *vectors = line.split("; ")
    q, k, d = map(int, shape.split())
    codec, prime = Codec.design(q, k, d), int(prime)
    assert codec.method == method
    for j, vector in enumerate(vectors, 1):
        message = [(100 * j + i) ** 3 % 1009 % q for i in range(k)]
        checks = [int(x) for x in vector.split()]
        assert codec.encode(message) == (*message, *checks)

        # The vector is right by the definition in docs/reference/codecs.md.
        if method == "spelled":
            groups = np.array(checks).reshape(d - 1, -1)
            checks = [int(np.polyval(group, q)) for group in groups]
        own = [int(x) for x in locators.split() if x != "-"]
        free = [x for x in range(1, prime + 1) if x not in own]
        every = free[: k + len(checks) - len(own)] + own
        if d == 2:
            every = [1] * (k + 1)
        code = SimpleNamespace(d=d, prime=prime, sum_modulus=int(sum_modulus), locators=every)
        assert not any(brute.checksums(code, message + checks))


def test_the_gap_to_the_hamming_bound():
    # 1 + 9·11 = 100 words lie within one error of each, which demands 2 of the 3 check digits.
    assert Codec.design(10, 8, 3).hamming_gap == pytest.approx(1)
    assert Codec.design(5, 3, 3).hamming_gap == pytest.approx(2 - np.log(21) / np.log(5))


@pytest.mark.parametrize("shape", [(10, 8, 3), (4, 18, 3), (2, 8, 4), (5, 3, 3)])
def test_empty_batches_failed_batches_and_bad_messages(shape):
    codec = Codec.design(*shape)
    assert codec.encode_batch([]).shape == (0, codec.n)
    assert codec.decode_batch([]).messages.shape == (0, codec.k)
    assert not codec.decode_batch([[0] * codec.n], erased=[[True] * codec.n]).ok[0]
    with pytest.raises(InputError, match=r"message\[0\] must be an integer from 0 to"):
        codec.encode([codec.q] * codec.k)
    with pytest.raises(InputError, match=r"messages\[0, 0\] must be an integer from 0 to"):
        codec.encode_batch([[codec.q] * codec.k])
    with pytest.raises(InputError, match=r"words\[0, 0\] must be an integer from 0 to"):
        codec.decode_batch([[codec.q] * codec.n])
