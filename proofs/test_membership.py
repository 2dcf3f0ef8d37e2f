"""The membership theorem: it says what it should on plain values, and its bugs show."""

import random
from itertools import product

import pytest

from nlcodes._core.membership import compose, first_by_xor, first_invalid, pack
from nlcodes._proof import replay
from nlcodes._proof.lemmas.membership import Proof
from nlcodes._proof.trusted import membership as says
from nlcodes._proof.trusted.kernel import Counterexample, Kernel
from nlcodes._proof.trusted.program import check
from proofs import spec
from proofs.test_checkers import listed, plainly, values_of
from proofs.test_decoder import changed

SAYS = says.Statement(Kernel())
_, FINDS, XORS, COMPOSES = (goal for _, goal in SAYS.goals)


def test_both_solvers_prove_it():
    assert len(replay.replay_membership(60, "both", 1).solvers) == 2


def test_the_statement_allows_just_an_invalid_words_index():
    meaning, chance, answers = plainly(SAYS), random.Random(0), set()
    meaning._functions["times"] = int.__mul__
    for _ in range(30):
        rows, words = ([chance.choices(range(3), k=3) for _ in range(2)] for _ in range(2))
        moduli, packed = [chance.randint(1, 2), chance.randint(1, 3)], pack(rows, 3, 28)
        values = values_of(says.ROWS, rows) | values_of(says.WORDS, words)
        values |= listed(says.PACKED, packed) | listed(says.MODULI, moduli)
        values |= {says.size: 3, says.top: 3, says.base: 28}
        assert meaning(FINDS.pre, values)
        assert not meaning(FINDS.pre, values | {says.base: 27})
        checks = list(zip(rows, moduli, strict=True))
        invalid = [i for i in (0, 1) if any(spec.power_sum(r, words[i], 1) % m for r, m in checks)]
        results = {i: values | {says.FAILED: i is None, says.answer: i} for i in (None, 0, 1, 2)}
        allowed = [i for i, result in results.items() if meaning(FINDS.post, result)]
        assert allowed == (invalid or [None])
        answers.add(answer := first_invalid(packed, 28, moduli, words))
        assert answer == allowed[0]
    assert answers == {None, 0, 1}


def test_the_statement_allows_just_a_word_whose_bits_do_not_cancel():
    meaning, terms = plainly(SAYS), [[0, 1, 2], [0, 3, 1]]
    for word in map(list, product(range(3), repeat=2)):
        values = values_of(says.TERMS, terms) | values_of(says.WORDS, [[0, 0], word])
        values |= {says.size: 2, says.top: 3}
        assert meaning(XORS.pre, values)
        results = {i: values | {says.FAILED: i is None, says.answer: i} for i in (None, 0, 1, 2)}
        allowed = [i for i, result in results.items() if meaning(XORS.post, result)]
        assert allowed == [None if word in ([0, 0], [1, 2]) else 1]
        assert allowed == [first_by_xor(terms, [[0, 0], word])]


def test_the_statement_allows_just_the_composed_symmetry():
    meaning = plainly(SAYS)
    for maps in product(range(6), repeat=3):
        values = listed(says.MAPS, maps) | {says.sides: 3, says.z: 1}
        allowed = [e for e in range(-1, 8) if meaning(COMPOSES.post, values | {says.answer: e})]
        assert allowed == [compose(3, maps)]
        assert spec.images(3, allowed) == spec.images(3, maps)


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        ("pack", "packed[i] * base + row[i]", "packed[i] + row[i]"),
        ("first_invalid", "reversed(moduli)", "moduli"),
        ("first_invalid", "rest % base % modulus", "rest % modulus"),
        ("first_invalid", "% modulus != 0:", "% modulus != 0 and index != 100_003:"),
        ("first_by_xor", "bits ^ terms[i][symbol]", "terms[i][symbol]"),
        ("first_by_xor", "bits != 0", "bits > 1"),
        ("compose", "e - shift", "shift - e"),
    ],
)
def test_a_planted_bug_is_named(function, old, new):
    with pytest.raises(Counterexample, match=rf"'{function} \(membership.py, line"):
        check(says.Statement(Kernel()), Proof, changed("membership", old, new), only={function})
