import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlcodes import Code, DecodeError
from nlcodes._core import decoder
from tests import brute
from tests.helpers import SMALL_CODES, damage, holding, outcome, random_codeword


@pytest.mark.parametrize("code", SMALL_CODES, ids=repr)
def test_every_received_word_against_brute_force(code):
    words = brute.codewords(code)
    assert words or code is SMALL_CODES[-1]
    expected = brute.balls(words, code.q, code.d)
    for received in brute.received_words(code.q, code.n):
        assert outcome(code, received) == expected.get(received), received


@pytest.mark.parametrize("most", [0, 1, 2, 3])
def test_max_errors_shrinks_the_radius_and_nothing_else(most):
    code = Code(3, 7, 5, b=(6, 3, 2, 2))
    expected = brute.balls(brute.codewords(code), code.q, code.d)
    for received in brute.received_words(code.q, code.n):
        wanted = expected.get(received)
        wanted = wanted if wanted and len(wanted[1]) <= most else None
        assert outcome(code, received, max_errors=most) == wanted


SHAPES = [(4, 97, 3), (13, 17, 5), (17, 23, 5), (32, 43, 7), (10, 31, 8), (256, 255, 33)]


@pytest.mark.parametrize(("q", "n", "d"), SHAPES)
@given(data=st.data())
def test_any_mix_in_the_radius_is_repaired(q, n, d, data):
    word = data.draw(st.lists(st.integers(0, q - 1), min_size=n, max_size=n))
    code = holding(word, q, d)
    errors = data.draw(st.integers(0, (d - 1) // 2))
    erasures = data.draw(st.integers(0, d - 1 - 2 * errors))
    received, *places = damage(word, q, errors, erasures, data.draw(st.randoms()))
    assert outcome(code, received) == (tuple(word), *places)


@pytest.mark.parametrize(("q", "n", "d"), SHAPES)
@given(seed=st.integers(0))
def test_past_the_radius_only_a_codeword_in_the_radius_comes_back(q, n, d, seed):
    code, word = random_codeword(q, n, d, seed)
    chance = random.Random(seed)
    erasures = chance.randrange(d)
    received, *_ = damage(word, q, (d + 1 - erasures) // 2, erasures, chance)
    if found := outcome(code, received):
        assert brute.checksums(code, found[0]) == code.b
        assert 2 * (brute.apart(found[0], received) - erasures) + erasures < d


@pytest.mark.parametrize(("q", "n", "d"), SHAPES)
@pytest.mark.parametrize("high", [False, True])
def test_the_sum_at_both_ends_of_its_window(q, n, d, high):
    word, wrong = [(q - 1) * high] * n, (q - 1) * (not high)
    code = holding(word, q, d)
    for errors in range((d + 1) // 2):
        erasures = d - 1 - 2 * errors
        received = [None] * erasures + word[erasures : n - errors] + [wrong] * errors
        assert code.decode(received).codeword == tuple(word)


@pytest.mark.parametrize("kind", [bytes, tuple, lambda word: np.array(word, np.uint8)])
def test_any_sequence_of_integers_and_no_wrapping_round(kind):
    word = [255] * 200
    code = holding(word, 256, 5)
    found = code.decode(kind([0, *word[2:], 3]))
    assert (found.codeword, found.errors) == (tuple(word), (0, 199))
    assert {type(x) for x in found.codeword} == {int}
    assert code.decode([None, *map(np.uint8, word[1:])]).codeword == tuple(word)


def test_one_error_needs_no_search(monkeypatch):
    monkeypatch.delattr(decoder, "find_roots")
    code, word = random_codeword(10, 11, 3)
    assert code.decode([*word[:-1], (word[-1] + 1) % 10]).errors == (10,)


def test_the_input_is_not_changed():
    received = [1, 2, 3, 9, 5, 6]
    assert Code(10, 6, 3, b=(2, 3)).decode(received).errors == (3,)
    assert received == [1, 2, 3, 9, 5, 6]


def test_a_failure_says_why_and_is_no_value_error():
    with pytest.raises(DecodeError, match="3 erasures are too many") as caught:
        Code(4, 5, 3).decode([None, None, None, 0, 0])
    assert not isinstance(caught.value, ValueError)
    with pytest.raises(DecodeError, match="within 0 errors of this word, besides its 1 erasure"):
        Code(4, 5, 3).decode([None, 1, 0, 0, 0])
