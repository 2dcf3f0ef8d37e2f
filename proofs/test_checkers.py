"""The theorems for automata and sums: what they mean, and that a wrong checker is refused."""

import operator
import random
from functools import cache
from itertools import product

import pytest

from nlcodes._core.automata import detects
from nlcodes._core.sums import has_distance
from nlcodes._proof.replay import about_the_core, replay_core
from nlcodes._proof.trusted import automata, sums
from nlcodes._proof.trusted.kernel import Counterexample, Kernel
from nlcodes._proof.trusted.logic import number
from nlcodes._proof.trusted.program import check
from nlcodes._proof.trusted.source import installed
from proofs import search_trials, spec
from proofs.meaning import Meaning
from proofs.test_certificate import values_of


@pytest.mark.parametrize("seed", [2, *(pytest.param(s, marks=pytest.mark.long) for s in (3, 4, 5))])
@pytest.mark.parametrize("theorem", ["automata", "sums"])
def test_both_solvers_under_other_seeds(theorem, seed):
    assert len(replay_core(theorem, 60, "both", seed).solvers) == 2


@pytest.mark.parametrize(("module", "accepts"), [("automata", detects), ("sums", has_distance)])
def test_against_brute_force(module, accepts):
    true, false = search_trials.trials(module)
    assert min(len(true), len(false)) > 100
    assert [call for call in true if accepts(*call) != 1] == []
    assert [call for call in false if accepts(*call) != 0] == []


def test_the_trials_tell_the_three_kinds_of_survivor_apart():
    text, rule = installed()["sums"], "range(2, distance"
    assert search_trials.verdict("sums", text) == "survived: judges alike"
    assert search_trials.verdict("sums", text.replace(rule, f"{rule} + 1")).endswith("stricter")
    assert search_trials.verdict("sums", text.replace(rule, f"{rule} - 1")).isupper()


def plainly(says):
    """The statement's own definitions, with Python's xor."""
    meaning = Meaning(integers=range(-4, 5), bit_xor=operator.xor, mod=operator.mod)
    named = *says.model.tables.values(), *says.model.universals.values()
    laws = (says.obeys_is, says.is_xor_is) if says.name == "sums" else ()
    for known in (*says.recursions, *laws, *(each.definition for each in named)):
        meaning._learn(known.formula)

    def witness_of(universal):
        def witness(*given):
            values = dict(zip(universal.use.arguments, given, strict=True))
            places = (values | {universal.index: i} for i in range(8))
            return next((i for i, at in enumerate(places) if not meaning(universal.body, at)), -1)

        return witness

    for universal in says.model.universals.values():
        meaning._functions[universal.witness.head] = witness_of(universal)
    meaning._functions.update({name: cache(run) for name, run in meaning._functions.items()})
    return meaning


def listed(items, entries):
    return {items.length: len(entries), items.at(number(0)).arguments[0]: entries.__getitem__}


def test_the_automata_statement_says_what_brute_force_says():
    says, chance, answers = automata.Statement(Kernel()), random.Random(0), set()
    meaning, ((_, goal),) = plainly(says), says.goals
    for _ in range(25):
        table, labels, start, meant, typed, after, final, _ = search_trials.automaton_call(chance)
        values = {automata.start: start, automata.moves: 2, automata.answer: 1}
        values |= listed(automata.LABELS, labels) | listed(automata.FINAL, final)
        matrices = automata.TABLE, automata.MEANT, automata.TYPED, automata.AFTER
        for matrix, rows in zip(matrices, (table, meant, typed, after), strict=True):
            values |= values_of(matrix, rows)
        runs = (run for length in range(4) for run in product(range(-1, 3), repeat=length))
        at_runs = ({automata.run: run.__getitem__, automata.length: len(run)} for run in runs)
        holds = all(meaning(goal.post, values | at_run) for at_run in at_runs)
        assert meaning(goal.pre, values)
        assert holds != spec.misses(table, labels, start, meant, typed, after, final, 2)
        answers.add(holds)
    assert answers == {True, False}


def test_the_sums_statement_says_what_brute_force_says():
    """And Python's xor has the laws that it assumes."""
    says, chance, answers = sums.Statement(Kernel()), random.Random(0), set()
    meaning, ((_, goal),) = plainly(says), says.goals
    for _ in range(20):
        moduli = chance.choices(range(1, 4), k=chance.randint(0, 2))
        terms = [chance.choices(range(-3, 9), k=2) for _ in range(3)]
        values = values_of(sums.TERMS, terms) | listed(sums.MODULI, moduli)
        values |= {sums.q: 2, sums.answer: 1, sums.SHIFT.length: 0, sums.PARITY.length: 0}
        assert meaning(goal.pre, values)
        words = [word.__getitem__ for word in product((0, 1), repeat=3)]
        for d in (2, 3):
            pairs = ({sums.x: x, sums.y: y, sums.d: d} for x in words for y in words)
            holds = all(meaning(goal.post, values | pair) for pair in pairs)
            assert holds == (min(spec.distances(moduli, terms), default=d) >= d)
            answers.add(holds)
    assert answers == {True, False}
    for _ in range(100):
        large = {v: chance.randrange(-(2**70), 2**70) for v in (sums.a, sums.b, sums.c)}
        assert meaning(says.obeys(sums.a, sums.b, sums.c), large)


BUGS = {
    "automata": {
        "an entry past the end": ("is_shaped", "entry < end", "entry <= end"),
        "both words get one symbol": ("successors", "second[right[move]]", "second[left[move]]"),
        "a move is dropped": ("successors", "if reached not in seen:", "if move not in seen:"),
        "the last move is not made": ("detects", "range(moves)", "range(moves - 1)"),
        "at one length alone": ("detects", "range(moves)", "range(min(moves, 100003))"),
        "a negative label is excused": ("detects", "if 0 != label", "if 0 < label"),
    },
    "sums": {
        "a sum for a difference": ("minus", "(left - right)", "(left + right)"),
        "errors of one sign": ("errors_at", "if i != j:", "if i < j:"),
        "both halves are anchored": ("never_cancel", "- 1, 1, 0)", "- 1, 1, anchored)"),
        "a half is too light": ("never_cancel", "weight - half - 1", "weight - half - 2"),
        "the register is not linear": ("clocked", "bits // 2 ^", "bits // 2 +"),
        "the last shift is unchecked": ("are_valid", "(len(terms) - 1)", "(len(terms) - 2)"),
        "parity for any alphabet": ("are_valid", "q != 2", "q < 2"),
        "odd weights are skipped": ("has_distance", " or not parity", ""),
        "anchored with no shift": ("has_distance", "min(len(shift), 1)", "1"),
        "one wrong symbol": ("has_distance", "distance > 1", "distance > 2"),
    },
}


@pytest.mark.parametrize(("module", "bug"), [(name, bug) for name in BUGS for bug in BUGS[name]])
def test_planted(module, bug):
    (function, old, new), texts = BUGS[module][bug], installed()
    assert texts[module].count(old) == 1
    texts[module] = texts[module].replace(old, new)
    state, proof = about_the_core(module)
    with pytest.raises(Counterexample, match=rf"{function} \({module}.py, line \d+\)"):
        check(state(Kernel()), proof, texts, only={function})
