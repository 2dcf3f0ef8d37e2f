import pytest
from hypothesis import find, given
from hypothesis import strategies as st

from nlcodes import Code, Codec, Identifier, InputError, LimitError, Repaired, TextCodec
from nlcodes.strategies import codes, codewords, damaged_words, identifiers, mistyped_identifiers
from tests import brute
from tests.helpers import SMALL_CODES, outcome

pytestmark = pytest.mark.slow

LARGE = [Code(32, 43, 7), Code(256, 255, 33), Code(2, 24, 5), Codec.design(10, 8, 3)]


@given(codes() | st.sampled_from(LARGE), st.data())
def test_a_damaged_word_decodes_as_it_says(code, data):
    damaged = data.draw(damaged_words(code))
    assert outcome(code, damaged.received) == (damaged.codeword, damaged.errors, damaged.erasures)


def test_every_codeword_can_be_drawn():
    code = Code(3, 5, 3)
    for word in brute.codewords(code):
        assert find(codewords(code), word.__eq__) == word


def test_the_edge_of_the_radius_is_drawn():
    found = find(damaged_words(Code(13, 19, 5)), lambda x: x.errors and len(x.erasures) == 2)
    assert len(found.errors) == 1


def test_a_code_that_cannot_be_drawn_from_says_why():
    with pytest.raises(InputError, match="has no words"):
        find(codewords(SMALL_CODES[-1]), bool)
    with pytest.raises(LimitError, match="counting needs"):
        find(codewords(Code(2, 300, 9, b=[1] * 8)), bool)


class OrderId(Identifier, codec=TextCodec.design("decimal", 8, 3), prefix="AB-"): ...


class Spaced(Identifier, codec=TextCodec.design("ab- c", 1, 5)): ...


class Bits(Identifier, codec=TextCodec.design("01", 3, 2)): ...


@given(st.sampled_from([OrderId, Spaced]).flatmap(mistyped_identifiers))
def test_a_mistyped_identifier_is_repaired_as_it_says(mistyped):
    kind = type(mistyped.value)
    assert not kind.is_valid(mistyped.typed)
    assert kind.repair(mistyped.typed) == Repaired(mistyped.value, mistyped.changes)


@given(mistyped_identifiers(Bits))
def test_at_distance_2_there_is_one_typo(mistyped):
    assert (len(mistyped.changes), Bits.is_valid(mistyped.typed)) == (1, False)


def test_every_identifier_can_be_drawn():
    for message in ("000", "011", "111"):
        assert type(find(identifiers(Bits), Bits.issue(message).__eq__)) is Bits
    assert find(mistyped_identifiers(Spaced), lambda found: len(found.changes) == 2)
