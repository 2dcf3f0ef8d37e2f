"""The BCH bound for a code that is given as a matrix."""

import numpy as np
import pytest

from benchmarks.linear_codes import bch, reed_solomon
from nlcodes._fields import field
from nlcodes.verify import Linear, Polynomial, Verdict, minimum_distance, verify_distance
from nlcodes.verify._engines.cyclic import matrices
from nlcodes.verify._engines.cyclic.matrices import generator_polynomial
from tests.helpers import subject
from tests.verify.brute_fields import distance_of, words_of


def shifts(g, n):
    return np.array([[0] * i + list(g) + [0] * (n - len(g) - i) for i in range(n - len(g) + 1)])


def both_matrices(q, rows):
    """Neither shows the polynomial."""
    over, rows = field(q), np.array(rows)
    for i in range(1, len(rows)):
        rows[i] = over.add(rows[i], rows[i - 1])
    code = Linear(q, generator=rows[::-1])
    return code, Linear(q, parity_check=subject(code).make_checks())


@pytest.mark.parametrize("q", [2, 3, 4, 9])
def test_a_polynomial_is_found_just_if_its_multiples_are_the_code(q):
    chance, found = np.random.default_rng(q), 0
    for _ in range(30):
        g = [1, *chance.integers(0, q, chance.integers(1, 4))]
        rows = shifts(g, len(g) + chance.integers(0, 3))
        if chance.random() < 0.5:
            rows[chance.integers(len(rows)), -1 - chance.integers(len(g) - 1)] = chance.integers(q)
        codes = both_matrices(q, rows)
        words = set(map(tuple, words_of(codes[0]).tolist()))
        lowest = np.trim_zeros(min(words - {(0,) * len(rows[0])}), "f")
        multiples = set(map(tuple, words_of(Polynomial(q, len(rows[0]), lowest)).tolist()))
        for code in codes:
            polynomial = generator_polynomial(subject(code).span().made)
            assert polynomial == (lowest if words == multiples else None)
            too_far = distance_of(words_of(codes[0])) + 1
            assert not verify_distance(code, too_far, method="algebra")
        found += words == multiples
    assert 10 < found < 30


@pytest.mark.parametrize(
    ("q", "n", "g", "distance"),
    [
        (2, 127, bch(2, 127, 13), 13),
        (2, 127, bch(2, 127, 21), 21),
        (2, 120, bch(2, 127, 21)[::-1], 21),
        (64, 63, reed_solomon(64, 20), 21),
    ],
)
def test_codes_past_any_search(q, n, g, distance):
    for code in both_matrices(q, shifts(g, n)):
        result = verify_distance(code, distance, timeout=600)
        assert (result.verdict, result.method) == (Verdict.PROVED, "algebra")
        assert result.certificate["coefficients"] == tuple(g)
        assert f"multiples of a polynomial of degree {len(g) - 1}" in result.notes[-1]


def test_the_exact_distance():
    code = Linear(2, generator=shifts(bch(2, 127, 13), 127))
    assert minimum_distance(code, timeout=600).distance == 13


def test_a_small_code_stays_with_the_quicker_search():
    code = Linear(2, generator=shifts(bch(2, 127, 63), 127))
    assert verify_distance(code, 63).method == "search"


def test_a_second_opinion_does_not_trust_the_polynomial(monkeypatch):
    monkeypatch.setattr("nlcodes.verify._engines.cyclic.bch_bound.replay", lambda *_, **__: None)
    g = bch(2, 15, 5)
    for code in both_matrices(2, shifts(g, 15)):
        assert (
            verify_distance(code, 5, method="algebra", confirm=True).confirmed_by == "certificate"
        )
    monkeypatch.setattr(matrices, "generator_polynomial", lambda _: tuple(g))
    for code in both_matrices(2, shifts(bch(2, 15, 3), 15)):
        assert verify_distance(code, 5, method="algebra", check="off")  # The planted bug.
        result = verify_distance(code, 5, method="algebra", confirm=True)
        assert result.verdict is Verdict.UNKNOWN
        assert "does not divide every word" in result.reason
