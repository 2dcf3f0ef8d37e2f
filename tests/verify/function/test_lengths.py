"""Patterns of several forms, and typing errors that change the length, against brute force."""

import pickle
import random
import re
import zlib
from collections import Counter
from itertools import combinations, product

import pytest

from nlcodes import InputError, LimitError
from nlcodes.verify import (
    Claim,
    Codebook,
    Crc,
    Scheme,
    minimum_distance,
    verify_claims,
    verify_detects,
    verify_same,
)
from nlcodes.verify._readers.python.word_patterns import forms_of

PATTERNS = [
    *("[012]{3}", "[01]{1,4}", "0?[12]{2,3}", "0[12]{2}|1[01]{2}", "[012]", "(01|2){1,2}1?"),
    *("[01]2[01]{2}", "[01]{2}[02]?[12]", "[01]{3}|[12]{3}", "(0|1[12])(2|00)??"),
]
TEXTS = ["".join(text) for n in range(7) for text in product("012", repeat=n)]


def luhn(number):
    digits = [int(c) for c in reversed(number)]
    return (sum(digits[::2]) + sum(sum(divmod(2 * d, 10)) for d in digits[1::2])) % 10 == 0


def validator(weights, modulus, rest, lengths):
    def is_valid(text):
        total = sum(int(c) * weights[i] for i, c in enumerate(text))
        return len(text) in lengths and total % modulus == rest

    return is_valid


def generator(weights, modulus):
    def check(text):
        return "012"[sum(int(c) * weights[i] for i, c in enumerate(text)) % modulus]

    return check


def cases():
    """Each is a scheme, its words, a judge of any text, and the characters that may be inserted."""
    chance = random.Random(0)
    for pattern in PATTERNS * 7:
        weights = [chance.randrange(5) for _ in range(8)]
        matches = [text for text in TEXTS if re.fullmatch(pattern, text)]
        if chance.random() < 0.3:
            check = generator(weights, chance.choice([3, 4]))  # With 4, it may raise.

            def judge(text, check=check):
                try:
                    return bool(text) and check(text[:-1]) == text[-1]
                except IndexError:
                    return False

            words = {text + c for text in matches for c in "012" if judge(text + c)}
            make, characters = (Scheme.from_check, check), {*"".join([*matches, *words])}
        else:
            modulus, lengths = chance.choice([2, 3, 5]), (*chance.sample(range(6), 4),)
            judge = validator(weights, modulus, chance.randrange(modulus), lengths)
            words, characters = set(filter(judge, matches)), {*"".join(matches)}
            make = Scheme.from_validator, judge
        if words:
            yield make[0](make[1], pattern), words, judge, characters


def slips(word, typo, characters):
    places = range(len(word))
    if typo == "insert":
        return {word[:i] + c + word[i:] for i in range(len(word) + 1) for c in characters}
    return {word[:i] + word[i] * 2 * (typo == "double") + word[i + 1 :] for i in places}


@pytest.fixture(scope="module")
def schemes():
    return list(cases())


@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_forms_have_just_the_patterns_words(pattern):
    listed = {"".join(word) for form in forms_of(pattern) for word in product(*form)}
    assert listed == {text for text in TEXTS if re.fullmatch(pattern, text)}


def test_words_and_distances(schemes):
    for scheme, words, _, _ in schemes:
        assert {text for text in TEXTS if text in scheme} == words
        alike = (pair for pair in combinations(words, 2) if len(pair[0]) == len(pair[1]))
        least = min((sum(map(str.__ne__, *pair)) for pair in alike), default=None)
        found = minimum_distance(scheme)
        assert (found.distance, found.reason) == (least, None)
        assert least is None or set(found.texts) <= words


@pytest.mark.parametrize("typo", ["drop", "insert", "double", "swap"])
def test_each_error_against_brute_force(schemes, typo):
    seen = Counter()
    for scheme, words, judge, characters in schemes:
        if typo == "swap":
            swaps = ((w, w[:i] + w[i : i + 2][::-1] + w[i + 2 :]) for w in words for i in range(6))
            missed = {(w, typed) for w, typed in swaps if typed != w and typed in words}
        else:
            missed = {(w, t) for w in words for t in slips(w, typo, characters) if judge(t)}
        result = verify_detects(scheme, typo, confirm=True)
        assert result.verdict == ("refuted" if missed else "proved"), result
        assert result or result.texts in missed
        seen[result.verdict] += 1
    assert min(seen.values()) > 4 and len(seen) == 2  # noqa: PT018


def test_same_words_against_brute_force(schemes):
    seen = Counter()
    for (a, ours, *_), (b, theirs, *_) in product(schemes[:25], repeat=2):
        result = verify_same(a, b)
        assert result.verdict == ("proved" if ours == theirs else "refuted")
        assert result or result.texts[0] in ours - theirs or result.texts[1] in theirs - ours
        seen[result.verdict] += 1
    assert len(seen) == 2


@pytest.mark.parametrize("pattern", ["[0-9]{16}", "[0-9]{12,19}"])
def test_luhn_with_no_test_of_the_length_misses_a_dropped_zero(pattern):
    result = verify_detects(Scheme.from_validator(luhn, pattern), "drop")
    meant, typed = result.texts
    assert (luhn(meant), luhn(typed), typed in slips(meant, "drop", "")) == (True,) * 3


def test_a_test_of_the_length_notices_every_slip_in_another_process_too():
    cards = Scheme.from_validator(lambda text: len(text) == 16 and luhn(text), "[0-9]{16}")
    loose = Scheme.from_validator(luhn, "[0-9]{16}")
    typos = "drop", "insert", "double"
    claims = [Claim("x", code, detects=typo) for code in (cards, loose) for typo in typos]
    results = verify_claims(pickle.loads(pickle.dumps(claims)))
    assert [result.verdict for result in results] == ["proved"] * 3 + ["refuted"] * 3


def test_a_length_with_one_word_does_not_limit_the_distance():
    scheme = Scheme.from_validator(lambda text: len(set(text)) == 1, "0|[01]{4}")
    assert minimum_distance(scheme).distance == 4


def test_the_notes_say_what_the_reading_of_mistyped_texts_rests_on():
    def is_valid(text):
        return int(text) % 11 == 0 if len(text) == 3 else zlib.crc32(text[3].encode()) == 0

    scheme = Scheme.from_validator(is_valid, "[0-9]{3}", assume_pure=True)
    dropped, doubled = (verify_detects(scheme, typo) for typo in ("drop", "double"))
    assert dropped
    assert "a mistyped text is not valid if it raises: IndexError" in " ".join(dropped.notes)
    assert doubled
    assert "assume_pure: is_valid was called on all 10,000 inputs" in " ".join(doubled.notes)


def test_a_scheme_that_lost_its_function_cannot_judge_new_texts():
    scheme = pickle.loads(pickle.dumps(Scheme.from_validator(luhn, "[0-9]{4}")))
    with pytest.raises(InputError, match="no longer has its function"):
        verify_detects(scheme, "drop")


@pytest.mark.parametrize(
    "code", [Scheme.named("luhn", 16), Crc(3, 3, 4), Codebook(["AC", "GT"], metric="edit")]
)
def test_with_one_length_and_no_function_the_claim_is_empty(code):
    with pytest.raises(InputError, match="has one length"):
        Claim("x", code, detects="drop")


def test_a_codebook_whose_words_differ_in_length():
    chance, seen = random.Random(1), Counter()
    for _, typo in product(range(40), ["drop", "insert", "double"]):
        words = sorted({"AC", "ACCAC", *("".join(chance.choices("AC", k=k)) for k in (3, 4, 4))})
        missed = {(w, t) for w in words for t in slips(w, typo, "AC") if t in words}
        result = verify_detects(Codebook(words, metric="edit"), typo, confirm=True)
        assert result.verdict == ("refuted" if missed else "proved")
        assert result or result.texts in missed
        seen[typo, result.verdict] += 1
    assert len(seen) == 6


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("[0-9]+", "greatest length"),
        ("[0-9]?", "at least one position"),
        ("0{1,2}+0", "possessive"),
        ("(00|11){7}", "limit of 64 forms"),
        ("0{1,99999999}", "past the limit"),
    ],
)
def test_patterns_that_are_refused(pattern, message):
    with pytest.raises((InputError, LimitError), match=message):
        Scheme.from_validator(luhn, pattern)


def test_the_notes_name_a_length_with_no_valid_word_and_a_profile_needs_one_form():
    scheme = Scheme.from_validator(lambda text: len(text) > 3 and luhn(text), "[0-9]{2,5}")
    assert "no word of length 2, 3 is valid" in minimum_distance(scheme).notes
    with pytest.raises(InputError, match="take each form alone"):
        scheme.profile()


def test_a_witness_as_text():
    scheme = Scheme.from_validator(lambda text: text in ("AB", "XB"), "[A-Z]{2}")
    assert sorted(minimum_distance(scheme).texts) == ["AB", "XB"]
    assert minimum_distance(Crc(3, 3, 4)).texts is None
