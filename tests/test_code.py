import re

import pytest

from nlcodes import Code, InputError
from nlcodes._primes import is_prime, is_prime_power
from tests import brute
from tests.helpers import SMALL_CODES


def test_the_defaults_are_the_papers():
    code = Code(q=4, n=87, d=3)
    assert (code.prime, code.sum_modulus, code.b) == (89, 7, (0, 0))
    assert list(code.locators) == list(range(1, 88))
    assert Code(32, 7, 7).prime == 37


@pytest.mark.parametrize("code", SMALL_CODES, ids=repr)
def test_membership_and_check_sums(code):
    words = [w for w in brute.received_words(code.q, code.n) if None not in w]
    assert [code.checksums(w) for w in words] == [brute.checksums(code, w) for w in words]
    assert [w for w in words if w in code] == brute.codewords(code)


def test_equal_codes_are_equal_however_they_were_written():
    same = Code(4, 5, 3, b=[0, 0], prime=5, sum_modulus=7, locators=[6, 2, -2, 4, 0])
    assert {same} == {Code(4, 5, 3)}
    assert same != Code(4, 5, 3, b=(0, 1))


@pytest.mark.parametrize("code", SMALL_CODES[:8], ids=repr)
def test_repr_makes_the_same_code(code):
    assert eval(repr(code)) == code


def test_a_code_cannot_be_changed():
    with pytest.raises(AttributeError):
        Code(4, 5, 3).q = 5


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Code(1, 5, 3), "q must be an integer of at least 2, not 1"),
        (lambda: Code(4, 5, 6), "d must be an integer from 2 to 5, not 6"),
        (lambda: Code(4.0, 5, 3), "not 4.0"),
        (lambda: Code(4, 87, 3, prime=87), "not 87 = 3 × 29; the next one is 89"),
        (lambda: Code(4, 87, 3, prime=83), "prime must be an integer of at least 87, not 83"),
        (lambda: Code(4, 5, 3, sum_modulus=6), "at least (d-1)(q-1)+1 = 7, or the prime 5, not 6"),
        (lambda: Code(4, 5, 3, b=(0, 5)), "b[1] must be an integer from 0 to 4, not 5"),
        (lambda: Code(4, 5, 3, b=[0]), "b must have length 2, not 1"),
        (lambda: Code(4, 3, 3, locators=(1, 2, 6)), "locators[0] and locators[2] are both 1"),
        (lambda: Code(4, 3, 3).decode([0, 4, 0]), "received[1] must be an integer from 0 to 3"),
        (lambda: Code(4, 3, 3).decode([0, 1.0, 0]), "received[1]"),
        (lambda: Code(4, 3, 3).decode([0, True, 0]), "received[1]"),
        (lambda: Code(4, 3, 3).decode([0, 0]), "received must have length 3, not 2"),
        (lambda: Code(4, 3, 3).decode("000"), "must be a sequence of integers, not '000'"),
        (lambda: Code(4, 3, 3).decode({0, 1, 2}), "must be a sequence of integers"),
        (lambda: Code(4, 3, 3).checksums([0, None, 0]), "word[1]"),
    ],
)
def test_an_error_names_the_argument_its_value_and_what_is_allowed(call, message):
    with pytest.raises(InputError, match=re.escape(message)):
        call()


def test_primes_against_their_published_counts():
    assert sum(map(is_prime, range(10_000))) == 1229
    assert sum(map(is_prime_power, range(2, 1001))) == 193
