"""The checker theorem: what its statement means, and that a wrong checker is refused."""

import random
from functools import cache
from itertools import product

import pytest

from nlcodes._core.certificate import accepts, are_codewords
from nlcodes._proof.lemmas.certificate import Proof
from nlcodes._proof.replay import replay_core
from nlcodes._proof.trusted import certificate
from nlcodes._proof.trusted.certificate import COLUMNS, ROWS, TRIVIAL, Statement
from nlcodes._proof.trusted.kernel import Counterexample, Kernel
from nlcodes._proof.trusted.logic import number
from nlcodes._proof.trusted.model import NotModelled
from nlcodes._proof.trusted.program import check
from nlcodes._proof.trusted.source import installed
from nlcodes.verify._checking.tree import transposed
from proofs import checker_trials as trials
from proofs.meaning import Meaning
from proofs.test_translator_refusals import translate

LONGEST = 4


def test_both_solvers_under_another_seed():
    done = replay_core("certificate", 60, "both", 1)
    assert len(done.solvers) == 2
    assert any(name.startswith("accepts (certificate.py") for name in done.lemmas)


class Plainly(Meaning):
    """The statement's own definitions, with each chosen value found by trying them all."""

    def __init__(self, says):
        super().__init__(integers=(), choice=self._choice)
        self._says = says
        for known in (says.weight_is, says.odd_is, says.in_sum_is, says.codeword_is):
            self._learn(known.formula)
        for named in (*says.model.tables.values(), *says.model.universals.values()):
            self._learn(named.definition.formula)
        for universal in says.model.universals.values():
            self._functions[universal.witness.head] = self._witness(universal)
        self._functions.update({name: cache(run) for name, run in self._functions.items()})

    def __call__(self, term, values):
        if term.head == "xor":
            return self(term.arguments[0], values) != self(term.arguments[1], values)
        return False if term.head == "false" else super().__call__(term, values)

    def _witness(self, universal):
        def witness(*given):
            values = dict(zip(universal.use.arguments, given, strict=True))
            places = range(-1, LONGEST + 1)
            fails = (i for i in places if not self(universal.body, values | {universal.index: i}))
            return next(fails, 0)

        return witness

    def _choice(self, *given):
        values = dict(zip(self._says.choice.arguments, given, strict=True))
        for bits in product((0, 1), repeat=values[TRIVIAL.length]):
            if self(self._says.is_sum, values | {certificate.a: bits.__getitem__}):
                break
        return bits.__getitem__


def values_of(matrix, lists):
    row = matrix.at(number(0))
    sizes, entries = row.length.arguments[0], row.at(number(0)).arguments[0].arguments[0]
    return {
        matrix.length: len(lists),
        sizes: lambda j: len(lists[j]),
        entries: lambda j: lists[j].__getitem__,
    }


def test_the_statement_says_what_brute_force_says():
    """For each word, and for lists with repeated and stray entries too."""
    says, chance, seen = Statement(Kernel()), random.Random(0), set()
    plainly, (_, sound), (_, spanned) = Plainly(says), *says.goals
    lengths = {sound.arguments[-2].length: 0, sound.arguments[-1].length: 0}
    for _ in range(25):
        n, d = chance.randint(1, 4), chance.randint(1, 5)
        rows, trivial = (
            [chance.choices(range(-1, n + 1), k=chance.randint(0, 4)) for _ in range(count)]
            for count in (chance.randint(0, 3), chance.randint(0, 2))
        )
        values = values_of(ROWS, rows) | values_of(TRIVIAL, trivial) | values_of(COLUMNS, [[]] * n)
        values |= lengths | {certificate.d: d, certificate.answer: 1}
        assert plainly(sound.pre & spanned.pre, values)
        code = trials.codewords(n, rows)
        sums = trials.sums([i for i in row if 0 <= i < n] for row in trivial)
        for bits in product((0, 1), repeat=n):
            word = frozenset(i for i in range(n) if bits[i])
            wanted = word not in code or len(word) >= d or word in sums
            at_word = values | {certificate.x: bits.__getitem__}
            assert plainly(sound.post, at_word) == wanted
            assert plainly(spanned.post, at_word) == (word in code or word not in sums)
            seen.add((word in code, word in sums, len(word) < d))
    assert len(seen) == 8


def test_the_checker_against_brute_force():
    true, false = trials.trials()
    assert all(accepts(*call) == 1 for call in true)
    assert all(accepts(*call) == 0 for call in false)
    assert len(false) > 1000
    assert {-1, -2, -3} <= {step for call in true for step in call.steps}
    assert any(call.even and call.distance > 2 for call in true)


def test_are_codewords_against_brute_force():
    chance, answers = random.Random(0), set()
    for _ in range(200):
        n, rows, words = trials.small_code(chance)
        words.append(chance.sample(range(n), chance.randint(0, n)))
        wanted = trials.sums(words) <= set(trials.codewords(n, rows))
        assert are_codewords(rows, transposed(rows, n), words) == wanted
        answers.add(wanted)
    assert answers == {True, False}


def test_the_trials_tell_the_three_kinds_of_survivor_apart():
    text, rule = installed()["certificate"], "len(cited) > spare"
    assert trials.verdict(text) == "survived: judges alike"
    assert trials.verdict(text.replace(rule, f"{rule} + 1")) == "survived: is stricter"
    assert trials.verdict(text.replace(rule, f"{rule} - 1")).isupper()


BUGS = {
    "a column lists a check that lacks it": ("is_transpose", "if i not in rows[j]:", "if i < 0:"),
    "a trivial word breaks a check": ("are_codewords", "if 1 in syndrome:", "if 2 in syndrome:"),
    "an odd code is taken for even": ("largest_weight", "if 0 in total:", "if 1 not in total:"),
    "two checks share a position": ("needs_more", "if i in taken:", "if i in chosen:"),
    "a cited check is not broken": ("needs_more", "if syndrome[j] == 0:", "if syndrome[j] < 0:"),
    "a negative index": ("gets_lighter", "not 0 <= r < len(trivial)", "r >= len(trivial)"),
    "the word is no lighter": ("gets_lighter", "sum(word) < len", "sum(word) <= len"),
    "what a closed branch barred stays barred": ("accepts", "barred[: marks[last]]", "barred"),
    "a position is counted twice": ("accepts", "step in chosen or ", ""),
    "a branch is left open": ("accepts", "if chosen:", "if cited:"),
    "at one length alone": ("accepts", "for i in range(n):", "for i in range(min(n, 100003)):"),
}


@pytest.mark.parametrize("bug", BUGS)
def test_planted(bug):
    (function, old, new), texts = BUGS[bug], installed()
    assert texts["certificate"].count(old) == 1
    texts["certificate"] = texts["certificate"].replace(old, new)
    with pytest.raises(Counterexample, match=rf"{function} \(certificate.py, line \d+\)"):
        check(Statement(Kernel()), Proof, texts, only={function})


@pytest.mark.parametrize(
    ("before", "after"),
    [("[xs]", "[y]"), ("[xs]", "[(y, y)]"), ("[(a, a)]", "[xs]"), ("[xs]", "[set(xs)]")],
)
def test_a_list_of_lists_is_taken_for_no_other_type(before, after):
    translate(f"zs = {before}\nfor y in ys:\n    zs = {before}")
    with pytest.raises(NotModelled, match="is needed"):
        translate(f"zs = {before}\nfor y in ys:\n    zs = {after}")
