import unicodedata

import pytest

from nlcodes import DecodedText, DecodeError, InputError, LimitError, TextCodec

IDS = TextCodec.design("decimal", k=8, d=3)
WORD = "20261221051"


@pytest.mark.parametrize(
    "typed",
    [
        WORD,
        "2026-1221-051",
        " 2026 1221 051\r\n",
        "2026\xa01221\u202f051",
        "2026\u20111221\u2013051",
    ],
)
def test_grouping_is_ignored(typed):
    assert IDS.decode(typed) == DecodedText("20261221", WORD, (), ())


def test_repairs_are_reported_by_symbol_position():
    assert IDS.decode("2026-1921-051") == DecodedText("20261221", WORD, (5,), ())
    assert IDS.decode("2?26-1²21-051") == DecodedText("20261221", WORD, (), (1, 5))


def test_leading_zeros_are_kept():
    assert IDS.decode(IDS.encode("00000001")).message == "00000001"


def test_at_distance_3_a_swap_is_noticed_and_never_repaired_wrongly():
    for i in range(11):
        for j in range(i):
            if WORD[i] != WORD[j]:
                with pytest.raises(DecodeError):
                    IDS.decode(WORD[:j] + WORD[i] + WORD[j + 1 : i] + WORD[j] + WORD[i + 1 :])


def test_max_errors_0_repairs_no_typo():
    with pytest.raises(DecodeError):
        IDS.decode("20261921051", max_errors=0)


@pytest.mark.parametrize("typed", ["2026122105", "202612210511", ""])
def test_a_wrong_length(typed):
    with pytest.raises(InputError, match="insertions and deletions are not corrected"):
        IDS.decode(typed)


def test_a_message_has_no_erasures():
    with pytest.raises(InputError, match="has '²', which is not in the alphabet"):
        IDS.encode("2026122²")


@pytest.mark.parametrize(
    ("alphabet", "typed", "message"),
    [
        ("HEX", "beef", "BEEF"),
        ("dna", "gaTc", "GATC"),
        ("letters", "word", "WORD"),
        ("base36", "z0o9", "Z0O9"),
        ("crockford32", "oIlz", "011Z"),
        ("base58", "aAzZ", "aAzZ"),
        ("abc", "ABca", "abca"),
        ("ab- ", "a -b", "a -b"),
        ("?!.", "?!.?", "?!.?"),
        ("äöü", "A\u0308Öüa\u0308", "äöüä"),
    ],
)
def test_letter_case_look_alikes_and_symbols_that_look_like_grouping(alphabet, typed, message):
    ids = TextCodec.design(alphabet, k=4, d=3)
    word = ids.encode(typed)
    assert word[:4] == message
    assert ids.decode(typed + word[4:]) == DecodedText(message, word, (), ())


def test_case_matters_in_base58():
    ids = TextCodec.design("base58", k=4, d=3)
    assert ids.decode("A" + ids.encode("aAzZ")[1:]).errors == (0,)


@pytest.mark.parametrize(
    ("alphabet", "message"),
    [
        ("base32", "is none of the names"),
        ("digits", "is none of the names"),
        ("0-9", "ranges are not expanded"),
        ("[A-Z0-9]", "ranges are not expanded"),
        ("0120", "has '0' twice"),
        ("0", "at least 2 symbols"),
        ("01\n", "not a character of its own"),
    ],
)
def test_bad_alphabets(alphabet, message):
    with pytest.raises(InputError, match=message):
        TextCodec.design(alphabet, k=4, d=3)


@pytest.mark.parametrize("typed", ["O0 240 891 090", "O0\xa0240\xa0891\xa0090", "00 240 891 09O"])
def test_groups_of_three_do_not_hide_an_erasure(typed):
    assert IDS.decode(typed) == IDS.decode("".join(typed.split()))
    assert IDS.decode(typed).codeword == "00240891090"


@pytest.mark.parametrize("typed", ["240 891 090kr", "1 240 891 090x", "x240 891 090x"])
def test_a_unit_after_a_grouped_number_is_no_erasure(typed):
    with pytest.raises(InputError, match="beside its digits"):
        IDS.decode(typed)


@pytest.mark.parametrize("text", [WORD + " " * 5000, "a" + "\u0301\u0316" * 100_000], ids=len)
def test_a_text_past_the_limit_is_refused_everywhere(text):
    assert text not in IDS
    for call in (IDS.encode, IDS.decode):
        with pytest.raises(LimitError, match="limit of 4,140 characters"):
            call(text)
    with pytest.raises(InputError, match="limit of 4,140 characters"):
        IDS.encode_many([text])
    assert IDS.decode_many([text]).remarks == ["text is past the limit of 4,140 characters"]


def test_a_long_run_of_accents_is_composed_in_short_pieces(monkeypatch):
    sizes, normalize = [], unicodedata.normalize
    monkeypatch.setattr(
        unicodedata,
        "normalize",
        lambda form, text: sizes.append(len(text)) or normalize(form, text),
    )
    text, alphabet = "a" + "\u0301\u0316" * 2000, IDS._alphabet
    assert len(alphabet.places(text)) == len(alphabet.read(text)) == 4000
    assert max(sizes) <= 31
    assert sum(sizes) < 10 * len(text)
