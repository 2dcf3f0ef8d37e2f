"""The rules of proof: the only code that can make a theorem.

A theorem is a formula that holds for all values of its free variables, and whatever the
functions that were only declared may be. There are five rules and no way to assume anything:

- `prove`: every solver answers `unsat` for the negation, given earlier theorems;
- `Theorem.at`, `Theorem.for_all`: instances, with terms in place of variables;
- `define`, `define_sequence`, `define_recursive`: name a term, a sequence given by its
  entries, or a primitive recursion over the integers;
- `choose`: name a value for which a formula holds, if there is one;
- `induct`: induction over the naturals.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NoReturn

from nlcodes._errors import Undecided
from nlcodes._proof.trusted import smtlib, solvers
from nlcodes._proof.trusted.logic import Declaration as Declaration
from nlcodes._proof.trusted.logic import all_of, for_all
from nlcodes._proof.trusted.terms import BOOLEAN, INTEGER, Sort, Term, Value, exact, of_sort

Values = Mapping[Term, Value]
Definition = tuple[Declaration, "Theorem"]

# What was answered `unsat` in this process, as (solver, seed, script).
_answered: set[tuple[str, int, str]] = set()


class ProofError(Undecided):
    """The kernel refused a step."""


class Counterexample(ProofError):
    """A solver showed that the step does not follow from what it cites."""


class Sealed:
    """Each attribute is set once, so a proof cannot change what it is handed."""

    def __setattr__(self, name: str, value: object) -> None:
        if hasattr(self, name):
            self.__delattr__(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{name} cannot be changed")


@dataclass(frozen=True, eq=False, init=False)
class Theorem:
    formula: Term
    kernel: Kernel

    def __init__(self, *_: object, **__: object) -> None:
        raise ProofError("only the kernel can make a theorem")

    def at(self, values: Values) -> Theorem:
        """The instance with these terms in place of these variables."""
        values = dict(values)
        _require_variables("instance", list(values))
        terms = {variable: of_sort(variable.sort, value) for variable, value in values.items()}
        kernel = _kernel_of(self)
        for term in terms.values():
            kernel._require_declared("instance", term)
        return kernel._theorem(self.formula.substitute(terms))

    def for_all(self, *variables: Term) -> Theorem:
        """Every instance at once, for the solver to choose from."""
        _require_variables("instance", variables)
        return _kernel_of(self)._theorem(for_all(variables, self.formula))


class Kernel(Sealed):
    """One development. Its theorems mean nothing to another, whose definitions may differ."""

    def __init__(self, seconds_a_step: float = 60, solver: str = "z3", seed: int = 0) -> None:
        self._steps: list[tuple[str, str]] = []
        self._solvers = {"z3": ("z3",), "cvc5": ("cvc5",), "both": ("z3", "cvc5")}[solver]
        self._seconds, self._seed = seconds_a_step, seed
        self._functions: dict[str, Declaration] = {}

    @property
    def steps(self) -> tuple[tuple[str, str], ...]:
        """The name of each step so far, with its script."""
        return tuple(self._steps)

    @property
    def solvers(self) -> tuple[str, ...]:
        return self._solvers

    def prove(self, name: str, formula: Term, *by: Theorem) -> Theorem:
        if not all(type(known) is Theorem and known.kernel is self for known in by):
            _refuse(name, "it cites something that is not a theorem of this kernel")
        self._require_declared(name, of_sort(BOOLEAN, exact(formula)))
        script = smtlib.script([*(known.formula for known in by), ~formula])
        for solver in self._solvers:
            if (solver, self._seed, script) in _answered:
                continue
            try:
                follows = solvers.unsatisfiable(solver, script, self._seconds, self._seed)
            except Undecided as error:
                _refuse(name, str(error))
            if not follows:
                _refuse(name, f"{solvers.NAMES[solver]} found a counterexample", Counterexample)
            _answered.add((solver, self._seed, script))
        self._steps.append((name, script))
        return self._theorem(formula)

    def declare(self, name: str, parameters: Sequence[Term], like: Term) -> Declaration:
        """A new function to the sort of `like`, of which nothing is known or can be defined."""
        _require_variables(name, [like])  # Only a variable's sort has been checked.
        return self._declare(name, tuple(parameters), like.sort, [])

    def define(self, name: str, parameters: Sequence[Term], body: Term) -> Definition:
        """A new function, and the theorem f(parameters) = body."""
        parameters = tuple(parameters)
        function = self._declare(name, parameters, body.sort, [(body, parameters)])
        return function, self._theorem(function(*parameters).eq(body))

    def define_sequence(
        self, name: str, parameters: Sequence[Term], index: Term, entry: Term
    ) -> Definition:
        """A new function, and the theorem f(parameters)[index] = entry."""
        parameters = tuple(parameters)
        _require_variables(name, [*parameters, index])
        _require_sort(name, index, INTEGER)
        sort = Sort("Sequence", element=entry.sort)
        function = self._declare(name, parameters, sort, [(entry, [*parameters, index])])
        return function, self._theorem(function(*parameters)[index].eq(entry))

    def define_recursive(
        self, name: str, parameters: Sequence[Term], base: Term, previous: Term, step: Term
    ) -> Definition:
        """A new function by recursion on its first parameter m, and its defining theorem.

        f(0, ...) = base, and for m ≥ 0, f(m+1, ...) = step with f(m, ...) for `previous`.
        The step reaches f through that variable alone, so the recursion always ends.
        """
        m, *others = parameters
        _require_variables(name, [m, *others, previous])
        _require_sort(name, m, INTEGER)
        _require_sort(name, previous, base.sort)
        _require_sort(name, step, base.sort)
        scopes = [(base, others), (step, [m, *others, previous])]
        function = self._declare(name, (m, *others), base.sort, scopes)
        unfolded = step.substitute({previous: function(m, *others)})
        equations = all_of(
            function(0, *others).eq(base), (m >= 0).implies(function(m + 1, *others).eq(unfolded))
        )
        return function, self._theorem(equations)

    def choose(self, name: str, parameters: Sequence[Term], value: Term, body: Term) -> Definition:
        """A new function, and the theorem: if body holds of `value`, it does of f(parameters)."""
        parameters = tuple(parameters)
        _require_variables(name, [*parameters, value])
        _require_sort(name, body, BOOLEAN)
        function = self._declare(name, parameters, value.sort, [(body, [*parameters, value])])
        chosen = body.substitute({value: function(*parameters)})
        return function, self._theorem(body.implies(chosen))

    def induct(
        self, name: str, m: Term, claim: Term, *by: Theorem, also_at: Sequence[Values] = ()
    ) -> Theorem:
        """m ≥ 0 → claim, from claim(0) and from claim(m) → claim(m+1).

        The step may also use the claim at m with other variables replaced, as `also_at` lists.
        """
        _require_variables(name, [m])
        _require_sort(name, m, INTEGER)
        hypotheses = [m >= 0, exact(claim)]
        for values in map(dict, also_at):
            _require_variables(name, list(values))
            if m in values:
                _refuse(name, "the induction hypothesis may not change the induction variable")
            hypotheses.append(claim.substitute(values))
        self.prove(f"{name} (base)", claim.substitute({m: 0}), *by)
        self.prove(f"{name} (step)", all_of(*hypotheses).implies(claim.substitute({m: m + 1})), *by)
        return self._theorem((m >= 0).implies(claim))

    def _declare(
        self,
        name: str,
        parameters: tuple[Term, ...],
        result: Sort,
        scopes: Sequence[tuple[Term, Sequence[Term]]],
    ) -> Declaration:
        _require_variables(name, parameters)
        if type(name) is not str or not (name.isascii() and name.isidentifier()):
            _refuse(name, "the name is not an ASCII identifier")
        if name in self._functions:
            _refuse(name, "the name is already in use")
        for body, allowed in scopes:
            # A body has only older functions, so no definition is circular.
            self._require_declared(name, body)
            for stray in body.variables.difference(allowed):
                _refuse(name, f"{stray} is not a parameter")
        self._functions[name] = Declaration(name, tuple(p.sort for p in parameters), result)
        return self._functions[name]

    def _require_declared(self, name: str, term: Term) -> None:
        for use in exact(term).parts():
            if use.kind == "function":
                used = Declaration(use.head, tuple(a.sort for a in use.arguments), use.sort)
                if self._functions.get(use.head) != used:
                    _refuse(name, f"{use.head} is not a function of this kernel")

    def _theorem(self, formula: Term) -> Theorem:
        theorem = object.__new__(Theorem)
        vars(theorem).update(formula=formula, kernel=self)
        return theorem


def _kernel_of(theorem: Theorem) -> Kernel:
    """A method can be called on anything at all, through its class."""
    if type(theorem) is not Theorem:
        _refuse("instance", "it is not of a theorem")
    return theorem.kernel


def _require_variables(name: str, terms: Sequence[Term]) -> None:
    for i, term in enumerate(terms):
        if type(term) is not Term or not term.is_variable() or term in terms[:i]:
            _refuse(name, f"{term} is not a variable of its own")


def _require_sort(name: str, term: Term, sort: Sort) -> None:
    if exact(term).sort != sort:
        _refuse(name, f"{term} is not of sort {sort.name}")


def _refuse(name: str, why: str, error: type[ProofError] = ProofError) -> NoReturn:
    raise error(f"the kernel refused '{name}': {why}") from None
