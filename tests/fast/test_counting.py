from collections import Counter
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlcodes import Code, InputError, LimitError, bounds
from tests import brute
from tests.helpers import SMALL_CODES


@pytest.mark.parametrize("code", SMALL_CODES, ids=repr)
def test_size_rank_and_unrank_against_the_list(code):
    words = brute.codewords(code)
    assert [code.unrank(i) for i in range(code.size())] == words
    assert [code.rank(word) for word in words] == list(range(len(words)))


@pytest.mark.parametrize("shape", [(2, 4, 2), (3, 5, 3), (4, 6, 3), (3, 7, 4)])
def test_largest_is_the_first_of_the_best(shape):
    code = Code(*shape)
    sizes = Counter(brute.checksums(code, w) for w in product(range(code.q), repeat=code.n))
    assert Code.largest(*shape).b == min(sizes, key=lambda b: (-sizes[b], b))


def test_known_sizes():
    assert Code.largest(4, 23, 3).size() == 437_074_311_969
    assert Code.largest(13, 17, 5).size() == 45_628_554_172_512
    assert Code(10, 10, 3, sum_modulus=11).size() == 82_644_629
    assert Code(10, 10, 5, sum_modulus=11).size() == 683_024
    assert Code(4, 8, 3).size() == 848 < bounds.liu_xing(4, 8, 3).size


def test_sizes_past_64_bits_add_up_to_every_word():
    assert sum(Code(4, 97, 3, b=b).size() for b in product(range(7), range(97))) == 4**97


@pytest.mark.parametrize("shape", [(3, 127, 3), (9, 383, 3), (13, 19, 5), (17, 23, 5)])
def test_the_papers_largest_rows_reach_its_theorem(shape):
    assert Code.largest(*shape).size() >= bounds.liu_xing(*shape).size


@given(st.integers(0, 4**90))
def test_rank_undoes_unrank_in_big_integers(index):
    code = Code(4, 97, 3, b=(1, 2))
    word = code.unrank(index)
    assert brute.checksums(code, word) == code.b
    assert code.rank(word) == index
    assert word < code.unrank(index + 1)


def test_errors():
    with pytest.raises(InputError, match="has no words"):
        SMALL_CODES[-1].unrank(0)
    with pytest.raises(InputError, match="index must be an integer from 0 to 847, not 848"):
        Code(4, 8, 3).unrank(848)
    with pytest.raises(InputError, match="is not a codeword"):
        Code(4, 3, 3).rank([1, 0, 0])
    with pytest.raises(LimitError, match=r"about 2\.7e10 cells, past the limit of 4,194,304"):
        Code(32, 43, 7).size()
