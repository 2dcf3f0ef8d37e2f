"""`encode_many` and `decode_many`, and their matrix against the reading of one text."""

import io
import random
import re

import numpy as np
import pandas as pd
import pytest

from nlcodes import InputError, NlcodesError, TextCodec
from nlcodes._codec import many, matrix
from nlcodes._codec.notation import MISSING

IDS = TextCodec.design("decimal", k=8, d=3)
SHAPES = [
    ("decimal", 8, 3),
    ("decimal", 14, 3),
    ("decimal", 2, 2),
    ("hex", 4, 4),
    ("base36", 2, 3),
    ("crockford32", 3, 3),
    ("dna", 5, 5),
    ("01", 3, 3),
    ("0123456789-. '=", 4, 3),
    ("äöüß0\u212b\u1100\u1161😀", 3, 3),
    ("".join(map(chr, range(0x4E00, 0x4F2C))), 2, 3),
]
HOSTILE = [
    *"0019?xeE-- \t\n\r\0.,'\"=+_$%²０٣Ａß\xa0\u2212\u200b\u0308\ufeff\udc80\U0010ffff😀",
    *(".0", ",000", "E+08", '="', "00"),
]


def hostile(texts, alphabet, chance):
    for text in texts:
        how = chance.randrange(12)
        if how == 0:
            text = chance.choice(["", " ", "\ufeff", '""', *sorted(MISSING)])
        elif how < 3:
            text = text.lstrip("0") if how == 1 else text.swapcase()
        elif how == 3:
            text = text[:-2] + "00"
        for _ in range(chance.choice([0, 0, 1, 1, 2, 3])):
            i = chance.choice([0, len(text), chance.randrange(len(text) + 1)])
            put = chance.choice(chance.choice([HOSTILE, HOSTILE, alphabet, [""]]))
            text = text[:i] + put + text[i + chance.randrange(2) :]
        yield text


def cases(shape):
    ids, chance = TextCodec.design(*shape), random.Random(str(shape))
    symbols = [*ids.alphabet, *ids.alphabet[0] * 3]
    messages = ["".join(chance.choices(symbols, k=ids.k)) for _ in range(600)]
    return ids, chance, messages, [False, True][: 1 + ("0" in ids.alphabet)]


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: ascii(shape)[:30])
def test_decode_many_is_decode_for_each(shape, monkeypatch):
    """The first fifth or so goes through proved code, and the rest through NumPy."""
    monkeypatch.setattr(many, "_SMALL_INPUT", 120 * TextCodec.design(*shape).n)
    monkeypatch.setattr(many, "_BATCH_SYMBOLS", 500)
    ids, chance, messages, pads = cases(shape)
    texts = list(hostile(ids.encode_many(messages), ids.alphabet, chance))
    for options in [*({"pad": pad} for pad in pads), {"max_errors": 0}]:
        found = ids.decode_many(texts, **options)
        assert 100 < found.ok.sum() < 550
        for text, *got in zip(
            texts, found.messages, found.ok, found.repaired, found.remarks, strict=True
        ):
            remark = got.pop()
            try:
                one = ids.decode(text, **options)
            except NlcodesError as error:
                cause = "the value is missing" if ids._alphabet.is_blank(text) else str(error)
                assert (got, remark) == ([None, False, False], cause), text
            else:
                repairs = sorted(one.errors + one.erasures)
                assert got == [one.message, True, bool(repairs)], text
                assert list(map(int, re.findall(r"position (\d+)", remark))) == repairs


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: ascii(shape)[:30])
def test_the_batch_encodes_as_encode_does(shape):
    ids, chance, messages, pads = cases(shape)
    texts = list(hostile(messages, ids.alphabet, chance))
    for pad in pads:
        words, causes, _ = matrix.encode_texts(ids.codec, ids._message_reader(pad), texts)
        assert 50 < len(causes) < 500
        for i, text in enumerate(texts):
            try:
                wanted = ids.encode(text, pad=pad), None
            except InputError as error:
                wanted = "", None if ids._alphabet.is_blank(text) else str(error)
            assert (words[i], causes.get(i)) == wanted, text


@pytest.mark.parametrize("dtype", [str, "string", object, "category"])
def test_a_pandas_column_there_and_back(dtype):
    table = pd.read_csv(io.StringIO("site,id\na,00240891\nb,\nc,20261221\n"), dtype=str)
    table["id"] = table["id"].astype(dtype)
    table.index = [7, 7, 3]
    table["word"] = IDS.encode_many(table["id"])
    assert table["word"].dropna().tolist() == ["00240891090", "20261221051"]
    found = IDS.decode_many(table["word"].astype(dtype))
    assert found.messages == ["00240891", None, "20261221"]
    assert table[~found.ok]["site"].tolist() == ["b"]


@pytest.mark.parametrize("missing", [None, np.nan, np.float32("nan"), pd.NA, pd.NaT, "", "nan"])
def test_a_missing_value_fails_its_own_row_only(missing):
    assert IDS.encode_many([missing, "20261221"]) == [None, "20261221051"]
    found = IDS.decode_many([missing, "20251221051"])
    assert (found.messages, found.ok.tolist()) == ([None, "20261221"], [False, True])
    assert "missing" in found.remarks[0]
    assert found.remarks[1] == "repaired position 3 (5 -> 6)"


@pytest.mark.parametrize("kind", [list, tuple, iter, np.array, pd.Series, pd.Index])
def test_any_iterable(kind):
    assert IDS.encode_many(kind(["20261221"])) == ["20261221051"]
    assert IDS.decode_many(kind(["20261221051"])).messages == ["20261221"]
    assert IDS.encode_many(kind([])) == IDS.decode_many(kind([])).messages == []


def test_a_bad_message_is_an_error_that_says_where(monkeypatch):
    monkeypatch.setattr(many, "_BATCH_SYMBOLS", 22)
    with pytest.raises(InputError, match=r"texts\[3\]: message '123' has 3 symbols"):
        IDS.encode_many(["20261221"] * 3 + ["123", "x"])


def test_a_column_that_was_read_as_numbers():
    column = pd.read_csv(io.StringIO("id,site\n00240891090,a\n,b\n"))["id"]
    with pytest.raises(InputError, match=r"texts\[0\].*dtype=str"):
        IDS.encode_many(column)
    assert "dtype=str" in IDS.decode_many(column).remarks[0]
    assert IDS.decode_many(column.astype(str), pad=True).messages == ["00240891", None]


@pytest.mark.parametrize(
    "texts",
    ["20261221", b"1", None, 5, {"1": 1}, {"1"}, range(10**12), pd.DataFrame({"20261221": []})],
    ids=lambda texts: type(texts).__name__,
)
def test_what_is_no_column(texts):
    for convert in (IDS.encode_many, IDS.decode_many):
        with pytest.raises(InputError, match="texts must be an iterable of strings"):
            convert(texts)


def test_a_repair_says_if_the_word_was_padded_first():
    found = IDS.decode_many(["240891090", "240891091", "00240891091"], pad=True)
    assert found.messages == ["00240891"] * 3
    assert ["padded" in remark for remark in found.remarks] == [False, True, False]


def test_only_a_short_word_is_told_to_mark_what_is_missing():
    remarks = IDS.decode_many(["2?", "?", "2026122105?11"]).remarks
    assert ["put ?" in remark for remark in remarks] == [True, True, False]
    assert "has 1 symbol," in remarks[1]
