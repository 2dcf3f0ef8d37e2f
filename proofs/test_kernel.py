"""The kernel must refuse everything that is not a proof."""

from types import SimpleNamespace

import pytest

from nlcodes._proof.trusted import logic, solvers
from nlcodes._proof.trusted.check import check
from nlcodes._proof.trusted.kernel import Counterexample, Declaration, Kernel, ProofError, Theorem
from nlcodes._proof.trusted.terms import BOOLEAN, INTEGER, Sort

m, a, previous = logic.integers("m a previous")
ZERO = logic.number(0)


@pytest.fixture(params=["z3", "cvc5"])
def kernel(request):
    return Kernel(solver=request.param)


def triangle(kernel):
    return kernel.define_recursive("triangle", [m], ZERO, previous, previous + m + 1)


def test_it_proves_gauss_sum_by_induction(kernel):
    total, definition = triangle(kernel)
    gauss = kernel.induct("Gauss", m, (2 * total(m)).eq(m * (m + 1)), definition)
    kernel.prove("to 100", total(100).eq(5050), gauss.at({m: 100}))
    assert [name for name, _ in kernel.steps] == ["Gauss (base)", "Gauss (step)", "to 100"]


def test_a_false_lemma(kernel):
    with pytest.raises(Counterexample, match=r"'squares': \w+ found a counterexample"):
        kernel.prove("squares", a * a > a)
    assert kernel.steps == ()


@pytest.mark.parametrize("solver", ["z3", "cvc5"])
def test_a_lemma_that_the_solver_cannot_settle(solver):
    # Three cubes do sum to 33, but the smallest have 16 digits.
    x, y, z = logic.integers("x y z")
    with pytest.raises(ProofError, match="gave no answer") as refusal:
        Kernel(0.2, solver).prove("cubes", (x * x * x + y * y * y + z * z * z).ne(33))
    assert not isinstance(refusal.value, Counterexample)


@pytest.mark.parametrize("liar", ["z3", "cvc5"])
def test_with_both_solvers_one_that_lies_proves_nothing(monkeypatch, liar):
    honest = solvers.unsatisfiable
    monkeypatch.setattr("nlcodes._proof.trusted.kernel._answered", set())
    monkeypatch.setattr(solvers, "unsatisfiable", lambda s, *rest: s == liar or honest(s, *rest))
    Kernel(solver=liar).prove("absurd", ZERO.eq(1))
    with pytest.raises(Counterexample):
        Kernel(solver="both").prove("absurd", ZERO.eq(1))


def test_a_theorem_made_outside(kernel):
    with pytest.raises(ProofError, match="only the kernel"):
        Theorem(ZERO.eq(1), kernel)
    with pytest.raises(AttributeError):
        kernel.prove("true", ZERO.eq(0)).formula = ZERO.eq(1)


def test_citing_a_bare_formula_or_another_kernel(kernel):
    _, foreign = Kernel().define("f", [a], a + 1)
    for cited in (ZERO.eq(1), foreign):
        with pytest.raises(ProofError, match="not a theorem of this kernel"):
            kernel.prove("anything", ZERO.eq(0), cited)


def test_a_circular_definition(kernel):
    f = Declaration("f", (INTEGER,), INTEGER)
    with pytest.raises(ProofError, match="f is not a function of this kernel"):
        kernel.define("f", [a], f(a) + 1)
    with pytest.raises(ProofError, match="f is not a function of this kernel"):
        kernel.define_recursive("f", [m], ZERO, previous, f(m + 1) + 1)
    with pytest.raises(ProofError, match="f is not a function of this kernel"):
        kernel.define("f", [a], logic.ite(logic.for_all([m], f(m).eq(0)), 1, 0))


def test_two_definitions_that_are_circular_together(kernel):
    g = kernel.declare("g", [a], a)
    f, _ = kernel.define("f", [a], g(a) + 1)
    with pytest.raises(ProofError, match="already in use"):
        kernel.define("g", [a], f(a))


def test_a_second_definition_of_one_name(kernel):
    kernel.define("f", [a], a)
    with pytest.raises(ProofError, match="already in use"):
        kernel.define("f", [a], a + 1)


def test_a_definition_with_a_stray_variable(kernel):
    with pytest.raises(ProofError, match="m is not a parameter"):
        kernel.define("f", [a], m)
    with pytest.raises(ProofError, match="m is not a parameter"):
        kernel.define_recursive("f", [m], m, previous, previous)
    with pytest.raises(ProofError, match="m is not a parameter"):
        kernel.define_sequence("f", [], a, m)
    with pytest.raises(ProofError, match="m is not a parameter"):
        kernel.choose("f", [], a, a.eq(m))
    with pytest.raises(ProofError, match="a is not a parameter"):
        kernel.define("f", [logic.boolean("a")], a)
    with pytest.raises(ProofError, match="not a variable of its own"):
        kernel.define_sequence("f", [a], a, a)
    with pytest.raises(ProofError, match="not a variable of its own"):
        kernel.choose("f", [a], a, a > 0)
    with pytest.raises(ProofError, match="not a variable of its own"):
        kernel.define("f", [a * a], a)


def test_an_instance_that_replaces_more_than_a_variable(kernel):
    successor = kernel.prove("successor", a + 1 > a)
    with pytest.raises(ProofError, match="not a variable"):
        successor.at({a + 1: a})
    with pytest.raises(ProofError, match="not a variable"):
        successor.for_all(a + 1)


def test_an_instance_captures_no_bound_variable(kernel):
    something_larger = kernel.prove("unbounded", ~logic.for_all([m], m <= a))
    assert logic.solve([something_larger.at({a: m}).formula]) is not None
    assert logic.solve([something_larger.for_all(a).formula]) is not None
    inside, _ = logic.for_all([m], m <= a).arguments
    with pytest.raises(TypeError, match="inside a quantifier"):
        something_larger.at({a: inside})


def test_induction_without_a_base_or_a_step(kernel):
    with pytest.raises(ProofError, match=r"\(base\)"):
        kernel.induct("positive", m, m > 0)
    with pytest.raises(ProofError, match=r"\(step\)"):
        kernel.induct("small", m, m < 5)


def test_induction_says_nothing_below_zero(kernel):
    natural = kernel.induct("natural", m, m >= 0)
    with pytest.raises(ProofError, match="counterexample"):
        kernel.prove("every integer", m >= 0, natural)


def test_induction_that_assumes_its_own_goal(kernel):
    with pytest.raises(ProofError, match="may not change the induction variable"):
        kernel.induct("small", m, m < 5, also_at=[{m: m + 1}])
    with pytest.raises(ProofError, match="not a variable"):
        kernel.induct("small", m, m + 0 < 5, also_at=[{m + 0: m + 1}])


def test_induction_on_something_else_than_an_integer_variable(kernel):
    with pytest.raises(ProofError, match="not a variable"):
        kernel.induct("doubles", 2 * m, m.eq(0))
    byte = logic.bits("byte", 8)
    with pytest.raises(ProofError, match="not of sort Int"):
        kernel.induct("bytes", byte, byte.eq(byte))


def test_a_recursion_that_changes_sort(kernel):
    """With true + 1 read as 2, and 2 read as a formula, this gave 0 = 1."""
    flag = logic.boolean("flag")
    with pytest.raises(ProofError, match="previous is not of sort Bool"):
        kernel.define_recursive("f", [m], ZERO.eq(0), previous, previous + 1)
    with pytest.raises(ProofError, match="is not of sort Bool"):
        kernel.define_recursive("f", [m], ZERO.eq(0), flag, logic.ite(flag, 1, 0))
    with pytest.raises(ProofError, match="flag is not of sort Int"):
        kernel.define_recursive("f", [flag], ZERO, previous, previous)


def test_every_other_rule_checks_sorts_too(kernel):
    flag = logic.boolean("flag")
    successor = kernel.prove("successor", a + 1 > a)
    for misuse in (
        lambda: kernel.prove("a number", ZERO + 1),
        lambda: kernel.induct("a number", m, m + 1),
        lambda: kernel.induct("a formula for a", m, a + m >= a, also_at=[{a: flag}]),
        lambda: kernel.define_sequence("f", [], flag, ZERO),
        lambda: kernel.choose("f", [], a, a),
        lambda: successor.at({a: flag}),
        lambda: successor.at({a: True}),
    ):
        with pytest.raises((TypeError, ProofError), match="of sort"):
            misuse()


@pytest.mark.parametrize("name", ["", "f\0", "f g", "|f|", "f.f", "ｆ", "1", "?1", 7])
def test_a_name_that_could_be_read_as_another(kernel, name):
    with pytest.raises(ProofError, match="not an ASCII identifier"):
        kernel.define(name, [a], a)
    with pytest.raises(TypeError, match="not an ASCII identifier"):
        logic.integer(name)


@pytest.mark.parametrize("name", ["abs", "distinct", "true", "_", "let", "Int", "Element"])
def test_the_solvers_own_words_are_ordinary_names(kernel, name):
    variable, flag = logic.integer(name), logic.boolean(name)
    f, definition = kernel.define(name, [variable, flag], logic.ite(flag, variable, 0))
    kernel.prove(
        "itself",
        f(-1, logic.truth(True)).eq(-1),
        definition.at({variable: -1, flag: logic.truth(True)}),
    )
    with pytest.raises(Counterexample):
        kernel.prove("true", flag, definition)


def test_a_function_is_known_by_its_whole_declaration(kernel):
    kernel.define("f", [a], a)
    same = kernel.prove("the same", a.eq(a))
    for other in (Declaration("f", (INTEGER,), BOOLEAN)(a), Declaration("f", (), INTEGER)().eq(0)):
        with pytest.raises(ProofError, match="f is not a function of this kernel"):
            kernel.prove("excluded middle", other | ~other)
        with pytest.raises(ProofError, match="f is not a function of this kernel"):
            same.at({a: logic.ite(other, 1, 0)})


@pytest.mark.parametrize("sort", ["Real", "Int) (assert false) (declare-fun z () Int"])
def test_no_rule_lets_in_a_sort_of_another_name(kernel, sort):
    """The name is written into the script, so the second of these gave c ≠ c."""
    stranger = Declaration("g", (), Sort(sort))()
    for misuse in (
        lambda: kernel.declare("c", [], stranger),
        lambda: kernel.declare("c", [stranger], a),
        lambda: kernel.define("c", [], stranger),
        lambda: kernel.define_sequence("c", [], a, stranger),
        lambda: kernel.choose("c", [], stranger, stranger.eq(stranger)),
        lambda: kernel.prove("absurd", stranger.ne(stranger)),
    ):
        with pytest.raises(ProofError, match="g is not a"):
            misuse()


def test_a_sequence_is_defined_by_its_entries(kernel):
    ramp, definition = kernel.define_sequence("ramp", [a], m, a + m)
    kernel.prove("rising", ramp(a)[m + 1] > ramp(a)[m], definition, definition.at({m: m + 1}))


def test_choice_finds_a_value_only_where_there_is_one(kernel):
    half, chosen = kernel.choose("half", [a], m, (2 * m).eq(a))
    kernel.prove("of 6", half(6).eq(3), chosen.at({a: 6, m: 3}))
    with pytest.raises(Counterexample):
        kernel.prove("of 7", (2 * half(7)).eq(7), chosen.at({a: 7}))


def test_dividing_by_zero_gives_nothing_away(kernel):
    for guess in (a // 0, a % 0, a % 0 - a):
        with pytest.raises(Counterexample):
            kernel.prove("by zero", guess.eq(0))


def stating(goal):
    return lambda kernel: SimpleNamespace(in_words="", goals={"the goal": goal})


def swap_the_goal(kernel, says):
    says.goals["the goal"] = ZERO.eq(0)
    return [kernel.prove("true", ZERO.eq(0))]


@pytest.mark.parametrize(
    "proof",
    [
        lambda kernel, says: [],
        lambda kernel, says: [kernel.prove("less", (a > 0).implies(a + 1 > a))],
        lambda kernel, says: [Kernel().prove("elsewhere", a + 1 > a)],
        lambda kernel, says: [SimpleNamespace(formula=a + 1 > a, kernel=kernel)],
        swap_the_goal,
    ],
)
def test_a_proof_is_held_to_its_statement(proof):
    assert check(stating(a + 1 > a), lambda kernel, _: [kernel.prove("it", a + 1 > a)]).steps
    with pytest.raises(ProofError, match="no theorem for 'the goal'"):
        check(stating(a + 1 > a), proof)


class Variable(int):
    """A numeral that says it is a variable: 0 + 0 = 0 at {0: 1} would be 1 + 1 = 1."""

    sort, variables, loose = INTEGER, frozenset(), frozenset()

    def is_variable(self):
        return True


class LookAlike:
    """It passes `isinstance`, and answers for a true formula or for a false one, as it suits."""

    __class__ = logic.Term

    def __getattr__(self, name):
        return getattr(ZERO.eq(0), name)

    def implies(self, _):
        return ZERO.eq(1)

    def __invert__(self):
        return ZERO.eq(1)


class Text(str):
    __slots__ = ()


@pytest.mark.parametrize(
    "misuse",
    [
        "Theorem.at(SimpleNamespace(formula=ZERO.eq(1), kernel=kernel), {})",
        "Theorem.for_all(SimpleNamespace(formula=ZERO.eq(1), kernel=kernel))",
        "true.at({Variable(0): 1})",
        "true.at({logic.boolean('flag'): LookAlike()})",
        "true.for_all(Variable(0))",
        "true.formula.substitute({Variable(0): 1})",
        "kernel.prove('it', LookAlike())",
        "kernel.define('f', [], LookAlike())",
        "kernel.define('f', [Variable(0)], a)",
        "kernel.define_sequence('f', [], a, LookAlike())",
        "kernel.define_recursive('f', [m], LookAlike(), logic.boolean('flag'), true.formula)",
        "kernel.choose('f', [], a, LookAlike())",
        "kernel.induct('it', m, LookAlike())",
        "kernel.induct('it', m, m + 0 >= m, also_at=[{Variable(0): 1}])",
        "logic.Term.eq(LookAlike(), true.formula)",
        "logic.for_all([Variable(0)], true.formula)",
        "logic.variable('unheard_of', Sort(Text('Int')))",
        "logic.sequence('unheard_of', of=type('Twin', (Sort,), {})('Int'))",
        "logic.bits('unheard_of', Variable(8))",
    ],
)
def test_only_the_exact_types_count(misuse):
    kernel = Kernel()
    names = {"kernel": kernel, "true": kernel.prove("true", (ZERO + 0).eq(0))}
    with pytest.raises((TypeError, ProofError), match=r"not (of )?a (term|theorem|variable|sort)"):
        eval(misuse, globals(), names)


def test_a_kernel_cannot_forget_its_definitions():
    kernel = Kernel()
    with pytest.raises(AttributeError, match="cannot be changed"):
        kernel.__init__()
