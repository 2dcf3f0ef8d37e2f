"""`suggest`, against the slips of every word."""

import random
from collections import defaultdict
from contextlib import suppress
from itertools import product
from pathlib import Path
from unittest.mock import Mock

import pytest

from nlcodes import Codec, DecodeError, Identifier, InputError, LimitError, TextCodec
from nlcodes._codec import definitions
from nlcodes._codec.alphabet import Alphabet
from nlcodes._codec.layout import by_argument
from nlcodes._codec.shortest.layouts import PolynomialLayout

IDS = TextCodec.design("decimal", 8, 3)
SMALL = [
    *(Codec.design(*shape) for shape in [(5, 2, 3), (3, 3, 2), (4, 1, 3), (2, 2, 3), (5, 1, 5)]),
    Codec(by_argument(2, 1, 3)["spelled"]),
    *(Codec.shortest(*shape) for shape in [(2, 4, 3), (4, 2, 3), (4, 2, 2), (6, 2, 2), (10, 1, 2)]),
    Codec(PolynomialLayout(2, 3, 4, 2, (1, 1, 1, 0, 1), None)),
]


class OrderId(Identifier, codec=IDS, prefix="AB-"): ...


def slips(word, alphabet):
    for i in range(len(word)):
        yield word[:i] + word[i + 1 :]
        yield word[: i + 1] + word[i:]
        yield word[:i] + word[i : i + 2][::-1] + word[i + 2 :]
        yield from (word[:i] + symbol + word[i + 1 :] for symbol in alphabet)


def test_the_small_codecs_have_every_method():
    assert len({codec.method for codec in SMALL}) == 8


@pytest.mark.parametrize("codec", SMALL, ids=repr)
def test_every_slip_of_every_word_gives_just_the_words_that_it_can_come_from(codec):
    ids, sources = TextCodec(Alphabet("ABCDEFGHIJ"[: codec.q]), codec), defaultdict(set)
    words = {ids.encode("".join(m)) for m in product(ids.alphabet, repeat=ids.k)}
    for word in words:
        for typed in slips(word, ids.alphabet + "?"):
            sources[typed].add(word)
    assert ids.d == 2 or all(sources[word] == {word} for word in words)
    for typed, wanted in sources.items():
        found = ids.suggest(typed)
        with suppress(DecodeError, InputError):
            wanted.add(repair := ids.decode(typed).codeword)
            assert found[0] == repair
        assert sorted(found) == ([typed] if typed in words else sorted(wanted)), typed


@pytest.mark.parametrize(
    "file", sorted(Path(__file__).parent.glob("format?/*.toml")), ids=lambda file: file.stem
)
def test_the_word_meant_is_among_them_in_the_stored_codecs(file):
    ids, chance = TextCodec.load(file), random.Random(0)
    word = ids.encode("".join(chance.choices(ids.alphabet, k=ids.k)))
    for typed in chance.choices(list(slips(word, ids.alphabet[0])), k=20):
        assert word in ids.suggest(typed)


@pytest.mark.parametrize("word", ["20261221051", IDS.encode("00000000"), IDS.encode("00240891")])
def test_any_character_may_be_the_wrong_one_and_the_prefix_may_slip(word):
    for typed in slips(f"AB-{word}", "7B -.,%€'=E+"):
        found = OrderId.suggest(typed)
        assert f"AB-{word}" in found, typed
        assert {type(each) for each in found} == {OrderId}


def test_a_prefix_without_a_dash_may_swap_with_the_word():
    class Bare(Identifier, codec=TextCodec.design("base36", 4, 3), prefix="AB"): ...

    word = Bare.issue("C0DE")
    assert all(word in Bare.suggest(typed.lower()) for typed in slips(word, "Z"))


@pytest.mark.parametrize(
    "typed", ["2026-1221-51", '="2026122151"', "2,026,122,151", "2026122151.0"]
)
def test_the_text_is_read_as_decode_reads_it(typed):
    assert IDS.suggest(typed) == ("20261221051",)


def test_a_symbol_of_a_longer_run_is_likelier_to_be_dropped():
    def ways(word, typed):
        return sum(word[:i] + word[i + 1 :] == typed for i in range(len(word)))

    texts = [f"{number:010}" for number in range(1100220000, 1100220200)]
    counts = [[ways(word, typed) for word in IDS.suggest(typed)] for typed in texts]
    assert all(each == sorted(each, reverse=True) for each in counts)
    assert any(len(set(each)) > 1 for each in counts)


def test_what_is_far_from_every_word_gives_none_and_what_is_no_text_is_an_error():
    for text in ("", "2026", "nan", "2?2?1?21051"):
        assert IDS.suggest(text) == OrderId.suggest(text) == OrderId.suggest(f"AB-{text}") == ()
    assert OrderId.suggest("XY-20261221051") == OrderId.suggest("BA-20251221051") == ()
    for suggest, text in product((IDS.suggest, OrderId.suggest), (20261221051, "0" * 5000)):
        with pytest.raises(InputError, match=r"a string|limit"):
            suggest(text)


def test_a_codec_with_too_many_checks_is_refused(monkeypatch):
    monkeypatch.setattr(definitions, "MOST_CELLS", 21)
    with pytest.raises(LimitError, match="cells"):
        TextCodec.design("decimal", 8, 3).suggest("2026122151")


def test_only_a_few_words_are_encoded_however_many_fit(monkeypatch):
    ids = TextCodec.design("decimal", 1000, 3)
    word = ids.encode("0" * 500 + "7" * 500)
    monkeypatch.setattr(
        ids.codec._encoder, "encode", encode := Mock(wraps=ids.codec._encoder.encode)
    )
    assert all(word in ids.suggest(typed) for typed in (word[1:], "0" + word))
    many = ids.suggest(ids.encode("12" * 500).replace("12", "21", 1))
    assert len(many) > 400
    assert encode.call_count < 12
    assert all(word in ids for word in many[::50])
