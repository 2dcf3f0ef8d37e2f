"""The checker theorem: what its statement means, and that a wrong checker is refused."""

import random
from functools import cache
from itertools import product

import pytest

from nlcodes._proof.lemmas.certificate import Proof
from nlcodes._proof.replay import replay_core
from nlcodes._proof.trusted import certificate
from nlcodes._proof.trusted.certificate import HX, HZ, A, Statement
from nlcodes._proof.trusted.kernel import Counterexample, Kernel
from nlcodes._proof.trusted.logic import number
from nlcodes._proof.trusted.model import Items, NotModelled
from nlcodes._proof.trusted.program import check
from nlcodes._proof.trusted.source import installed
from proofs import checker_trials as trials
from proofs import spec
from proofs.meaning import Meaning
from proofs.test_contracts import BROKEN, CONFIRMED, crosshair
from proofs.test_translator_refusals import translate

LONGEST = 4


@pytest.mark.long  # The test of `nlcodes prove --solver both` has seed 1.
@pytest.mark.parametrize("seed", [2, 3, 4])
def test_both_solvers_under_another_seed(seed):
    done = replay_core("certificate", 60, "both", seed)
    assert len(done.solvers) == 2
    assert any(name.startswith("accepts_css (certificate.py") for name in done.lemmas)


class Plainly(Meaning):
    """The statement's own definitions, with each chosen value found by trying them all."""

    def __init__(self, says):
        super().__init__(integers=(), choice=self._choice)
        self._says = says
        for known in (says.weight_is, says.odd_is, says.in_sum_is):
            self._learn(known.formula)
        for named in (*says.model.tables.values(), *says.model.universals.values()):
            self._learn(named.definition.formula)
        for universal in says.model.universals.values():
            self._functions[universal.witness.head] = self._witness(universal)
        self._functions.update({name: cache(run) for name, run in self._functions.items()})

    def __call__(self, term, values):
        if term.head == "xor":
            return self(term.arguments[0], values) != self(term.arguments[1], values)
        if term.head in ("true", "false"):
            return term.head == "true"
        return super().__call__(term, values)

    def _witness(self, universal):
        def witness(*given):
            values = dict(zip(universal.use.arguments, given, strict=True))
            places = range(-1, LONGEST + 1)
            fails = (i for i in places if not self(universal.body, values | {universal.index: i}))
            return next(fails, 0)

        return witness

    def _choice(self, *given):
        values = dict(zip(self._says.choice.arguments, given, strict=True))
        for bits in product((0, 1), repeat=values[A.length]):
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
    """For each word, and for rows of the wrong length and entries that are no bits too."""
    says, chance, seen = Statement(Kernel()), random.Random(0), set()
    plainly = Plainly(says)
    for _ in range(30):
        n, d = chance.randint(1, 4), chance.randint(1, 5)
        first, second = (
            [
                chance.choices([0, 0, 1, 1, 1, 2], k=n + (chance.random() < 0.05))
                for _ in range(rows)
            ]
            for rows in (chance.randint(0, 3), chance.randint(0, 2))
        )
        values = values_of(A, first) | values_of(HX, first) | values_of(HZ, second)
        values |= {certificate.n: n, certificate.d: d, certificate.answer: 1}
        x, z = spec.sparse(first), spec.sparse(second)
        counting = (
            spec.null_space(n, x) - spec.span([]),
            spec.span(x) - spec.span([]),
            (spec.null_space(n, z) - spec.span(x)) | (spec.null_space(n, x) - spec.span(z)),
        )
        stated = first, first, first + second
        for (function, goal), words, rows in zip(says.goals, counting, stated, strict=True):
            for bits in product((0, 1), repeat=n):
                is_light = spec.ones(bits) in words and sum(bits) < d
                is_wide = all(len(row) == n for row in rows)
                holds = plainly(goal.post, values | {certificate.x: bits.__getitem__})
                assert holds == (is_wide and not is_light)
                seen.add((function, is_wide, is_light))
    assert len(seen) == 12


def test_the_hypothesis_holds_of_any_lists():
    says = Statement(Kernel())
    plainly = Plainly(says)

    def values(argument):
        if isinstance(argument, tuple):
            return {old: new for part in argument for old, new in values(part).items()}
        if not isinstance(argument, Items):
            return {argument: -1}
        is_matrix = isinstance(argument.at(number(0)), Items)
        return values_of(argument, [[], [-1]]) if is_matrix else {argument.length: 0}

    assert all(plainly(goal.pre, values(goal.arguments)) for _, goal in says.goals)


def test_the_checker_against_brute_force():
    true, false = trials.trials()
    assert all(call.answer() == 1 for call in true)
    assert all(call.answer() == 0 for call in false)
    assert len(false) > 4000


@pytest.mark.long
def test_the_checker_against_many_more_forgeries():
    true, false = trials.trials(5000, seed=1)
    assert all(call.answer() for call in true)
    assert not any(call.answer() for call in false)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("    if 0 in reached:", "    if 2 in reached:"),
        ("rows, new_rows, sums, start) == 0", "rows, new_rows, sums, start) < 0"),
        ("return maps_into(n, image, trivial, new_trivial, sums, start + len(rows))", "return 1"),
        ("least[chosen[last]])", "least[chosen[last]] - 1)"),
        ("sums, 0) != 0", "sums, 0) >= 0"),
        ("!= tuple(matrix[j])", "!= tuple(matrix[j][:n])"),
        ("tuple(flipped(blank, row)) != tuple(matrix[j])", "len(matrix[j]) != n"),
    ],
)
def test_the_forgeries_get_past_a_checker_that_lacks_one_check(old, new):
    text = installed()["certificate"]
    assert text.count(old) == 1
    assert trials.verdict(text.replace(old, new)).isupper()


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
    "a negative index": ("sum_of", "if 0 <= j < len(matrix)", "if j < len(matrix)"),
    "the word is no lighter": ("gets_lighter", "sum(word) < len", "sum(word) <= len"),
    "what a closed branch barred stays barred": ("closes", "barred[: marks[last]]", "barred"),
    "a position is counted twice": ("closes", "step in chosen or ", ""),
    "a branch is left open": ("closes", "if chosen:", "if cited:"),
    "at one length alone": ("closes", "(barred, n - 1)", "(barred, min(n, 100003) - 1)"),
    # The claim as it was stated.
    "n comes from the columns": ("is_transpose", "len(columns) != n", "len(columns) > n"),
    "a column is left out": ("lists_ones", "!= tuple(matrix[j])", "!= tuple(matrix[j][:n])"),
    "a row is left out": ("lists_ones", "len(rows) != len(matrix)", "len(rows) > len(matrix)"),
    "a smaller distance": (
        "proves",
        "trivial, distance, least_in",
        "trivial, distance - 1, least_in",
    ),
    "the generator fails the checks": (
        "accepts_generator",
        "columns, words) == 0",
        "columns, words) < 0",
    ),
    "one type is proved twice": (
        "accepts_css",
        "proves(n, x_rows, z_rows,",
        "proves(n, z_rows, x_rows,",
    ),
    # Symmetry.
    "a map is no permutation": ("is_permutation", "if 0 in reached", "if 2 in reached"),
    "a row leaves the space": ("maps_into", "if 1 in left", "if 2 in left"),
    "the checks are not preserved": (
        "carries",
        "new_rows, sums, start) == 0",
        "new_rows, sums, start) < 0",
    ),
    "the trivial words are not preserved": (
        "carries",
        "image, trivial, new_trivial,",
        "image, rows, new_rows,",
    ),
    "a refused permutation is used": (
        "proves",
        "trivial, sums, start) == 0",
        "trivial, sums, start) < 0",
    ),
    "neighbours share an orbit": (
        "least_in_orbits",
        "least[moved] = least[i]",
        "least[moved] = least[0]",
    ),
    "an orbit's first position is not closed": (
        "closes",
        "least[chosen[last]])",
        "least[chosen[last]] - 1)",
    ),
    "a gap among the barred": (
        "are_barred_up_to",
        "if i not in is_barred:",
        "if i not in is_barred and i > 0:",
    ),
    "a symmetry is taken for an exchange": (
        "accepts_css",
        "z_rows, x_rows, x_rows, z_rows,",
        "z_rows, x_rows, z_rows, x_rows,",
    ),
}


@pytest.mark.parametrize("bug", BUGS)
def test_planted(bug):
    (function, old, new), texts = BUGS[bug], installed()
    assert texts["certificate"].count(old) == 1
    texts["certificate"] = texts["certificate"].replace(old, new)
    with pytest.raises(Counterexample, match=rf"{function} \(certificate.py, line \d+\)"):
        check(Statement(Kernel()), Proof, texts, only={function})


HARNESSES = {
    "any_permutation": ("if 1 in left", "if 2 in left"),
    "any_step": ("len(cited) > spare", "len(cited) >= spare"),
    "any_matrix": ("tuple(flipped(blank, row)) != tuple(matrix[j])", "len(matrix[j]) != n"),
    "any_exchange": ("sums, 0) != 0", "sums, 0) >= 0"),
}

LONG = {"any_step", "any_exchange"}
SOME_LONG = [pytest.param(name, marks=[pytest.mark.long] * (name in LONG)) for name in HARNESSES]


@pytest.mark.parametrize("harness", SOME_LONG)
def test_crosshair_confirms_the_contracts(harness):
    report = crosshair(harness, "proofs.certificate_harnesses")
    assert (report["messages"], report["reached"]) == ([CONFIRMED], 2)


@pytest.mark.parametrize("harness", SOME_LONG)
def test_crosshair_catches_a_planted_bug(plant, harness):
    environment = plant("_core/certificate.py", *HARNESSES[harness])
    report = crosshair(harness, "proofs.certificate_harnesses", environment=environment)
    (message,) = report["messages"]
    assert BROKEN in message


@pytest.mark.parametrize(
    ("before", "after"),
    [("[xs]", "[y]"), ("[xs]", "[(y, y)]"), ("[(a, a)]", "[xs]"), ("[xs]", "[set(xs)]")],
)
def test_a_list_of_lists_is_taken_for_no_other_type(before, after):
    translate(f"zs = {before}\nfor y in ys:\n    zs = {before}")
    with pytest.raises(NotModelled, match="is needed"):
        translate(f"zs = {before}\nfor y in ys:\n    zs = {after}")
