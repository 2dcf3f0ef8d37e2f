"""Each engine for a list of words, against the definitions."""

import random
from functools import cache
from itertools import combinations

import numpy as np
import pytest

from nlcodes.verify import (
    Codebook,
    assert_detects,
    minimum_distance,
    verify_detects,
    verify_distance,
)
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.word_lists import (
    brute_force,
    edit_distance,
    multi_index_hashing,
)
from nlcodes.verify._text import explain
from tests import brute


def some_words(chance, alphabet, lengths, most):
    count = chance.randint(2, most)
    return ["".join(chance.choices(alphabet, k=chance.choice(lengths))) for _ in range(count)]


@pytest.mark.parametrize("route", ["buckets", "buckets at once", "tables", "one bucket"])
def test_hamming_distance(route, monkeypatch):
    real = multi_index_hashing._by_buckets

    def buckets(words, differing, worth, budget):
        if route == "buckets at once":
            differing = min(differing + 2, words.shape[1] - 1)
        return real(words, differing, 1e8 if "buckets" in route else 0, budget)

    monkeypatch.setattr(multi_index_hashing, "_by_buckets", buckets)
    for name, value in {
        "_FEWEST_WORDS": 2 if route == "tables" else 99,
        "_BAND": 4,
        "_RUN": 8,
    }.items():
        monkeypatch.setattr(multi_index_hashing, name, value)
    chance = random.Random(0)
    for _ in range(150):
        alphabet = chance.choice(["01", "012", "ACGT", "0123456789", "\u0393\u0394\U0001f600"])
        words = some_words(chance, alphabet, [chance.randint(1, 24)], 60)
        found = minimum_distance(Codebook(words))
        assert found.distance == brute.closest(words)
        assert brute.apart(*(words[entry.line - 1] for entry in found.witness)) == found.distance
        assert brute_force.closest(words, "hamming", Budget.start(600))[0] == found.distance


@pytest.mark.parametrize(("q", "n"), [(2, 52), (4, 26), (17, 254), (17, 255), (200, 300), (999, 9)])
def test_many_words_that_are_far_apart(q, n):
    words = np.random.default_rng(q).integers(q, size=(1200, n))
    apart = min((words[:i] != words[i]).sum(axis=1).min() for i in range(1, len(words)))
    assert (
        multi_index_hashing.closest_rows(words.astype(np.uint32), n + 1, Budget.start(600))[0]
        == apart
    )


@cache
def levenshtein(a, b):
    if not (a and b):
        return len(a + b)
    changed = levenshtein(a[1:], b[1:]) + (a[0] != b[0])
    return min(changed, levenshtein(a[1:], b) + 1, levenshtein(a, b[1:]) + 1)


def indel(a, b):
    """By the longest word that deletions make of both."""
    left, right = ({x for k in range(len(w) + 1) for x in combinations(w, k)} for w in (a, b))
    return len(a) + len(b) - 2 * max(map(len, left & right))


def test_indel_distance_tells_how_many_deletions_are_corrected():
    assert minimum_distance(Codebook(["0000", "0011"], metric="edit")).distance == 2
    assert minimum_distance(Codebook(["0000", "0011"], metric="indel")).distance == 4
    assert minimum_distance(Codebook(["000", "111"], metric="indel")).distance == 6
    # Varshamov and Tenengolts's code corrects one deletion.
    words = [f"{x:08b}" for x in range(256)]
    words = [w for w in words if sum(i * int(bit) for i, bit in enumerate(w, 1)) % 9 == 0]
    found = minimum_distance(Codebook(words, metric="indel"))
    assert (len(words), found.distance) == (30, 4)
    assert explain(found)[3] == "two codewords at indel distance 4"


@pytest.mark.parametrize(("metric", "definition"), [("edit", levenshtein), ("indel", indel)])
def test_edit_distance(monkeypatch, metric, definition):
    monkeypatch.setattr(edit_distance, "_TILE_SIDE", 3)
    chance = random.Random(0)
    for _ in range(200 if metric == "edit" else 60):
        shortest = chance.randint(1, 9)
        words = some_words(chance, chance.choice(["01", "ACGT"]), range(shortest, shortest + 3), 9)
        apart = min(definition(a, b) for a, b in combinations(words, 2))
        book = Codebook(words, metric=metric)
        assert minimum_distance(book).distance == apart
        assert brute_force.closest(words, metric, Budget.start(600))[0] == apart
        assert not apart or verify_distance(book, apart, confirm=True).confirmed_by == "all pairs"
        top, bottom, *_ = explain(refuted := verify_distance(book, apart + 1))
        shown = [line.split()[0] for line in (top, bottom)]
        assert [word.replace("-", "") for word in shown] == [e.word for e in refuted.witness]
        assert brute.apart(*shown) == apart


def test_a_shifted_word_is_shown_aligned():
    words = ["ACGTACGT", "CGTACGTA"]
    assert minimum_distance(Codebook(words)).distance == 8
    assert explain(minimum_distance(Codebook(words, metric="edit")))[:4] == [
        "ACGTACGT-  (line 1)",
        "-CGTACGTA  (line 2)",
        "^       ^",
        "two codewords at edit distance 2",
    ]


ERRORS = {
    "swap": lambda x, y: len(x) == 2 and x == y[::-1],
    "twin": lambda x, y: len(x) == 2 and x[0] == x[1] and y[0] == y[1],
    "jump-swap": lambda x, y: len(x) == 3 and x == y[::-1],
    "jump-twin": lambda x, y: len(x) == 3 and x[0] == x[2] and y[0] == y[2] and x[1] == y[1],
}


def joins(error, a, b):
    spans = [(i, j) for i in range(len(a)) for j in (i + 2, i + 3) if j <= len(a)]
    return (len(a) == len(b) and a != b) and any(
        (a[:i], a[j:]) == (b[:i], b[j:]) and ERRORS[error](a[i:j], b[i:j]) for i, j in spans
    )


@pytest.mark.parametrize("error", ERRORS)
def test_detects(error):
    chance, verdicts = random.Random(0), []
    for _ in range(250):
        lengths = chance.choice([[1], [2], [3], [4], [5], [2, 3, 4]])
        words = some_words(chance, chance.choice(["01", "012", "ACGT"]), lengths, 20)
        book = Codebook(words, metric="edit" if len(lengths) > 1 else "hamming")
        holds = not any(joins(error, a, b) for a, b in combinations(words, 2))
        result = verify_detects(book, error, confirm=True)
        assert result.verdict == ("proved" if holds else "refuted")
        assert holds or joins(error, *(entry.word for entry in result.witness))
        assert holds == (brute_force.joined_rows(words, error, Budget.start(600)) is None)
        verdicts.append(holds)
    assert 40 < sum(verdicts) < 210


def test_confirming_catches_an_engine_that_misses_a_pair(monkeypatch):
    monkeypatch.setattr(multi_index_hashing, "closest_rows", lambda words, d, budget: (d, None))
    monkeypatch.setattr(edit_distance, "closest_by_edits", lambda words, _, d, budget: (d, None))
    monkeypatch.setattr(multi_index_hashing, "joined_rows", lambda *_: None)
    for metric in "hamming", "edit":
        book = Codebook(["ACGT", "TTTT", "CAGT"], metric=metric)
        assert verify_distance(book, 3)
        assert "a bug in nlcodes" in verify_distance(book, 3, confirm=True).reason
        assert "a bug in nlcodes" in verify_detects(book, "swap", confirm=True).reason


@pytest.mark.parametrize("metric", ["hamming", "edit"])
def test_no_time_is_no_proof(metric):
    book = Codebook(["AAAA", "CCCC", "GGGG"], metric=metric)
    assert verify_distance(book, 4, timeout=1e-9).reason == "out of time"
    assert verify_detects(book, "twin", timeout=1e-9).reason == "out of time"


@pytest.mark.parametrize(
    ("words", "error", "positions"),
    [
        ([[3, 10, 2], [3, 2, 10]], "swap", "1, 2"),
        ([[12, 10, 11], [12, 11, 10]], "swap", "1, 2"),
        ([[10, 10, 3], [2, 2, 3]], "twin", "0, 1"),
        ([[10, 3, 2], [2, 3, 10]], "jump-swap", "0, 2"),
    ],
)
def test_a_typo_among_symbols_of_several_characters(words, error, positions):
    summary = f"two valid words, one {error} apart: positions {positions}"
    with pytest.raises(AssertionError, match=summary):
        assert_detects(Codebook(words), error)
