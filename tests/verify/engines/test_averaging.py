"""One information set under a group, against brute force."""

from fractions import Fraction

import numpy as np
import pytest

from benchmarks.linear_codes import quasi_cyclic
from benchmarks.sparse_codes import two_block
from nlcodes._errors import Undecided
from nlcodes.verify import Css, Linear, Verdict, minimum_distance, verify_distance
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear import information_sets
from nlcodes.verify._engines.linear.css import Operators
from nlcodes.verify._engines.linear.information_sets import (
    BrouwerZimmermann,
    CheckedGroup,
    least_weight,
    shares_of,
)
from nlcodes.verify._engines.linear.row_space import RowSpace
from nlcodes.verify._engines.linear.row_sums import RowSums
from nlcodes.verify._engines.linear.symmetries import Orbits, Symmetries, Symmetry
from tests.helpers import subject
from tests.verify.brute_css import always_average
from tests.verify.brute_fields import distance_of, sums_of

BUDGET = Budget.start(3600)
NOTE = "checked symmetries make one information set enough"
# For each field: the order of a permutation, and the lengths that its cycles may have.
CYCLES = {2: (10, [10, 10, 5, 2, 1]), 3: (6, [6, 6, 3, 2, 1]), 4: (4, [4, 2, 1]), 9: (3, [3, 1])}


def symmetric_codes(q, count):
    """Each has a symmetry with cycles of unequal lengths, and its positions in a random order."""
    chance, (order, lengths) = np.random.default_rng(q), CYCLES[q]
    for _ in range(count):
        sizes = [order, *chance.choice(lengths, chance.integers(1, 5))]
        blocks = [chance.integers(0, q, size) for size in sizes]
        rows = np.array([np.hstack([np.roll(b, i) for b in blocks]) for i in range(order)])
        if rows.any():
            yield Linear(q, generator=chance.permutation(rows, axis=1))


def fewest_inside(words, information, generators):
    """For each word, the fewest nonzero symbols that any of its images has in the set."""
    index = {word.tobytes(): i for i, word in enumerate(words)}
    moves = [[index.get(word.tobytes()) for word in words[:, image]] for image in generators]
    fewest, before = np.count_nonzero(words[:, information], axis=1), None
    while not np.array_equal(fewest, before):
        before = fewest
        for move in (move for move in moves if None not in move):
            fewest = np.minimum(fewest, fewest[move])
    return fewest


def check_every_step(q, count):
    """Each step's bound must hold for every word of which no image has been listed."""
    unequal = tight = 0
    for code in symmetric_codes(q, count):
        span, words = subject(code).span(), np.unique(sums_of(code, code.generator), axis=0)
        engine = BrouwerZimmermann(span, group := CheckedGroup(span))
        sets = engine._improved(span.n + 1, BUDGET)
        generators = group._symmetries(BUDGET).orbits(BUDGET).generators
        fewest = fewest_inside(words, sets.sums[0]._form.information, generators)
        weights = np.count_nonzero(words, axis=1)
        for _, weight, bound in sets.steps(span.k, engine._divisor) if sets.shares else ():
            lightest = weights[fewest > weight].min(initial=span.n + 1)
            assert min(bound, span.n + 1) <= lightest, "a false bound"
            tight += bound == lightest
        unequal += len(set(np.unique(group.orbits(BUDGET), return_counts=True)[1])) > 1
        assert max(f.lower for f in engine.run(0, span.n + 1, BUDGET)) == distance_of(words)
    return unequal, tight


@pytest.mark.parametrize("q", CYCLES)
def test_every_bound_is_true_with_orbits_of_unequal_sizes(q, monkeypatch):
    always_average(monkeypatch)
    unequal, tight = check_every_step(q, 30)
    assert unequal >= 10
    assert tight >= 3


def mean_share(information, orbits):
    return [(Fraction(len(information), len(orbits)), len(orbits))]


def false_shift(self, budget):
    return Orbits([], [np.roll(np.arange(self._n), 1)], "a false shift")


@pytest.mark.parametrize(
    "bugs",
    [
        [(information_sets, "shares_of", mean_share)],
        [(information_sets, "shares_of", lambda *both: shares_of(*both)[::-1])],
        [(information_sets, "least_weight", lambda *both: least_weight(*both) + 1)],
        [(RowSums, "divisor", lambda *_: 2)],
        [(Symmetries, "orbits", false_shift), (CheckedGroup, "_check", lambda *_: None)],
    ],
    ids=["the mean share", "the least share", "one too many", "even weights", "a false symmetry"],
)
def test_a_planted_bug_gives_a_false_bound(bugs, monkeypatch):
    always_average(monkeypatch)
    for bug in bugs:
        monkeypatch.setattr(*bug)
    with pytest.raises(AssertionError, match="a false bound"):
        check_every_step(2, 30)


def test_a_false_suggestion_proves_nothing(monkeypatch):
    always_average(monkeypatch)
    monkeypatch.setattr(Symmetries, "orbits", false_shift)
    span = subject(Linear(3, generator=quasi_cyclic(3, 5, 1, 3))).span()
    with pytest.raises(Undecided, match="fails its second check"):
        list(BrouwerZimmermann(span).run(0, 15, BUDGET))


def test_a_symmetry_must_keep_the_trivial_words_too(monkeypatch):
    """Any permutation keeps the words of even weight, but not the one stabilizer among them."""
    checks, stabilizers = np.ones((1, 6), np.int8), np.array([[1, 1, 0, 0, 0, 0]], np.int8)
    spans = Operators(checks, stabilizers, 1, 4), Operators(stabilizers, checks, 1, 4)
    suggestions = Symmetries(RowSpace(checks))
    assert not CheckedGroup(spans[0], suggestions=suggestions).orbits(BUDGET).any()
    with pytest.raises(Undecided, match="fails its second check"):
        CheckedGroup(*spans, suggestions=suggestions).orbits(BUDGET)
    monkeypatch.setattr(Symmetries, "exchange", lambda *_: Symmetry("a lie", np.arange(6)))
    with pytest.raises(Undecided, match="fails its second check"):
        CheckedGroup(*spans, suggestions=suggestions).exchange(BUDGET)


@pytest.mark.parametrize(
    ("q", "size", "rows", "columns"), [(2, 13, 3, 5), (3, 7, 3, 5), (8, 5, 2, 4)]
)
def test_quasi_cyclic_codes_agree_with_disjoint_sets(q, size, rows, columns, monkeypatch):
    """In reduced form, with the blocks one after another and interleaved."""
    form = subject(Linear(q, generator=quasi_cyclic(q, size, rows, columns))).span().form(BUDGET)
    monkeypatch.setattr(BrouwerZimmermann, "_may_gain", lambda *_: False)
    distance = minimum_distance(Linear(q, generator=form.generator())).distance
    always_average(monkeypatch)
    positions = np.arange(size * columns)
    for order in (positions, positions.reshape(columns, size).T.ravel()):
        engine = BrouwerZimmermann(subject(Linear(q, generator=form.generator()[:, order])).span())
        *_, last = engine.run(0, len(order), BUDGET)
        assert (last.lower, engine.notes[0].startswith(NOTE)) == (distance, True)


def test_a_code_with_heavy_checks_and_a_group_that_is_not_abelian():
    order = np.random.default_rng(0).permutation(128)
    code = Css(*(matrix[:, order] for matrix in two_block(32, 17, 8, 0)))
    proved = verify_distance(code, 14, timeout=600)
    assert proved.verdict is Verdict.PROVED
    assert any(note.startswith(NOTE) for note in proved.notes)
    assert verify_distance(code, 15, timeout=600).verdict is Verdict.REFUTED


def test_the_given_rows_show_a_symmetry_in_any_order_of_the_positions():
    rows = np.random.default_rng(0).permutation(quasi_cyclic(4, 11, 3, 5), axis=1)
    found = minimum_distance(Linear(4, generator=rows), timeout=600)
    assert (found.distance, found.notes[-1]) == (10, f"{NOTE}: 1 automorphism of the Tanner graph")
