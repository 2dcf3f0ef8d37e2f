import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlcodes import Code
from nlcodes._core import decoder
from nlcodes._fast import long_words
from tests import brute
from tests.helpers import SMALL_CODES, damage, outcome, random_codeword

pytestmark = pytest.mark.slow

ROUTES = {"numpy": (10**9, 8), "chirp-z": (0, 10**9), "trees": (0, 0)}


def use_route(patch, name):
    patch.setattr(long_words, "FEW_TERMS", ROUTES[name][0])
    patch.setattr(long_words, "DENSE", ROUTES[name][1])


def assert_agrees(code, received):
    erasures = [i for i, x in enumerate(received) if x is None]
    arguments = code._coset, [x or 0 for x in received], erasures, code.n
    found = decoder.decode(*arguments, long_words.checksums, long_words.locate)
    assert found == decoder.decode(*arguments), received


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("code", SMALL_CODES, ids=repr)
def test_every_received_word_as_the_core(code, route, monkeypatch):
    use_route(monkeypatch, route)
    for received in brute.received_words(code.q, code.n):
        assert_agrees(code, received)


@pytest.mark.parametrize("route", ROUTES)
@given(st.sampled_from([(4, 307, 40), (256, 255, 33), (1000, 150, 141)]), st.integers())
def test_large_codes_as_the_core(route, shape, seed):
    (code, word), chance = random_codeword(*shape, seed), random.Random(seed)
    erasures = chance.choice([0, chance.randrange(code.d), code.d - 1])
    errors = max(0, (code.d - 1 - erasures) // 2 + chance.choice([-3, 0, 0, 1]))
    with pytest.MonkeyPatch.context() as patch:
        use_route(patch, route)
        assert_agrees(code, damage(word, code.q, errors, erasures, chance)[0])


@pytest.mark.parametrize(
    ("q", "n", "d"), [(256, 16381, 2047), (2**31 - 1, 2000, 301), (65536, 300_000, 3)]
)
def test_decode_takes_this_path_by_itself(q, n, d):
    (code, word), chance = random_codeword(q, n, d), random.Random(0)
    assert code._stages == (long_words.checksums, long_words.locate)
    assert (
        code.b[-1] == sum(pow(i, d - 2, code.prime) * x for i, x in enumerate(word, 1)) % code.prime
    )
    for errors in (0, d // 4, d // 2):
        received, *places = damage(word, q, errors, d - 1 - 2 * errors, chance)
        assert outcome(code, received) == (word, *places)


def test_a_batch_of_long_words():
    code, word = random_codeword(4, 20_000, 101)
    received = np.array([damage(word, 4, errors, 0, random.Random(0))[0] for errors in (50, 51)])
    found = code.decode_batch(received)
    assert found.ok.tolist() == [True, False]
    assert found.codewords.tolist() == [list(word), received[1].tolist()]


def test_short_words_stay_on_the_core():
    assert Code(256, 255, 33)._stages[1] is decoder.locate
