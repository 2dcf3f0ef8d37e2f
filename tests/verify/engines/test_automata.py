"""Each engine for automata, against brute force on random ones."""

import random
from collections import Counter
from itertools import product

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.automata.automaton import unfold
from nlcodes.verify._engines.automata.shared_endings import error_counts
from nlcodes.verify._engines.base import distance_engines, typo_deciders
from tests import brute
from tests.typing_errors import TYPOS, joined, mistyped


def random_case(seed):
    """An automaton, and its valid words as tuples of characters. Alphabets overlap in any order."""
    chance = random.Random(seed)
    n, states = chance.choice([1, 2, 3, 4, 4, 5, 5]), chance.choice([1, 2, 3, 5, 9, 20, 40, 40])
    alphabets = [
        "".join(chance.sample("abcd", chance.choice([1, 2, 2, 3, 3, 4]))) for _ in range(n)
    ]
    shuffle = chance.sample if seed % 2 else chance.choices  # Permutations give larger distances.
    moves = [[shuffle(range(states), k=states) for _ in alphabet] for alphabet in alphabets]
    final = set(chance.choices(range(states), k=chance.choice([1, 1, 2])))

    def is_valid(word):
        state = 0
        for i, character in enumerate(word):
            state = moves[i][alphabets[i].index(character)][state]
        return state in final

    automaton = unfold(alphabets, 0, lambda s, i, x: moves[i][x][s], final.__contains__)
    return automaton, set(filter(is_valid, product(*alphabets)))


CASES = [random_case(seed) for seed in range(500)]


def spelled(automaton, witness):
    return [tuple(a[x] for a, x in zip(automaton.alphabets, w, strict=True)) for w in witness]


def test_distance():
    seen = Counter()
    for automaton, words in CASES:
        beyond = automaton.n + 1
        truth = 1 if joined(words, "single") else brute.closest(words) or beyond
        seen[truth if truth < beyond else None] += 1
        for claimed in {truth, beyond}:
            for engine in distance_engines(automaton):
                *_, found = engine.run(0, claimed, Budget.start(60))
                assert (found.lower, found.witness is None) == (truth, claimed == truth)
                if found.witness:
                    pair = spelled(automaton, found.witness)
                    assert (set(pair) <= words, brute.apart(*pair)) == (True, truth)
    assert min(seen[distance] for distance in (1, 2, 3, None)) >= 5


def test_detects():
    seen = Counter()
    for (automaton, words), typo in product(CASES, TYPOS):
        holds = not joined(words, typo)
        seen[typo, holds] += len(words) > 1 and automaton.n > 2
        for engine in typo_deciders(automaton, typo):
            seen[type(engine)] += 1
            witness = engine.counterexample(Budget.start(60))
            assert (witness is None) == holds
            if witness:
                meant, typed = spelled(automaton, witness)
                assert {meant, typed} <= words
                assert typed in mistyped(meant, typo, automaton.alphabets)
    assert min(seen.values()) > 30
    assert len(seen) == 2 * len(TYPOS) + 2


def test_shares():
    for automaton, words in CASES:
        expected = {}
        for error in ["single", *TYPOS]:
            made = [typed for w in words for typed in mistyped(w, error, automaton.alphabets)]
            expected[error] = sum(typed in words for typed in made), len(made)
        found = error_counts(automaton, Budget.start(60))
        assert found == expected
        assert {type(count) for pair in found.values() for count in pair} == {int}
