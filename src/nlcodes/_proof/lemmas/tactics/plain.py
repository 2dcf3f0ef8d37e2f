"""The prover for a checker's theorem, in which there is no code and no prime.

In an invariant, `done1`, `done2` and so on count the turns of the function's other loops.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import cast

from nlcodes._proof.lemmas.tactics import steps
from nlcodes._proof.lemmas.tactics.language import Language, Scope
from nlcodes._proof.lemmas.tactics.prover import Prover, _signature
from nlcodes._proof.lemmas.tactics.ring import Ring
from nlcodes._proof.lemmas.tactics.rules import Definition, Rules, recursion
from nlcodes._proof.trusted import decoder
from nlcodes._proof.trusted.certificate import variables_of
from nlcodes._proof.trusted.expressions import Obligation
from nlcodes._proof.trusted.kernel import Theorem
from nlcodes._proof.trusted.logic import Term, integers, number, truth
from nlcodes._proof.trusted.model import Model, Value
from nlcodes._proof.trusted.source import Source

u, v, m, t, w = integers("u v m t w")


@dataclass(frozen=True)
class Named:
    """A definition that stays closed until a step cites `unfold`, which keeps the steps small."""

    signature: str
    body: str


Step = steps.Step | Named


class _Definitions(Rules):
    """The statement's definitions, and no rule for remainders."""

    def __init__(self, model: Model, definitions: Iterable[Theorem]) -> None:
        self.model = model
        self.universals = model.universals  # type: ignore[assignment]
        self.basics = self.remainder = self.times = self.plus = self.minus = model.kernel.prove(
            "nothing is assumed", truth(True)
        )
        known = map(_definition, (model.total_is, model.times_is, model.mod_is, *definitions))
        self.definitions = {definition.use.head: definition for definition in known}


class PlainProver(Prover):
    """Each lemma and contract may assume `given`. The other arguments are words for the steps."""

    def __init__(
        self,
        model: Model,
        source: Source,
        proof: Iterable[Step],
        *,
        given: Term,
        definitions: Iterable[Theorem],
        constants: Scope,
        functions: Mapping[str, Callable[..., Value]],
        lemmas: Mapping[str, tuple[Scope, Theorem]],
    ) -> None:
        self._kernel, self._source = model.kernel, source
        self._rules, self._ring = _Definitions(model, definitions), Ring(model)
        # All that the prover reads of a statement.
        self._says = cast(decoder.Statement, SimpleNamespace(is_code=given, model=model))
        turns = dict.fromkeys(f"done{loop}" for loop in range(1, 10))
        self._language = Language(self._rules, number(2), {**constants, **turns})
        self._language.functions.update(functions)
        self._functions, self._lemmas, self._heads, self._shared = {}, {}, {}, {}
        self._proved = dict(lemmas)
        for step in proof:
            if isinstance(step, steps.Function):
                self._functions[step.name] = step
            elif isinstance(step, steps.Lemma):
                self._lemmas[_signature(step.signature)[0]] = step
            elif isinstance(step, Named):
                self._name(step)
            else:
                self._define(step)
        self._require_fit()

    def contract(
        self, function: str, arguments: Mapping[str, Value], result: Value, promised: str
    ) -> tuple[Term, Term]:
        """A docstring's contract is left to CrossHair."""
        pre, post = super().contract(function, arguments, result, "")
        return self._says.is_code & pre, post

    def invariant(
        self, function: str, loop: int, variables: Mapping[str, Value], done: Term
    ) -> Term:
        return super().invariant(function, loop, {**variables, **self._turns(function)}, done)

    def prove(self, obligation: Obligation) -> Theorem:
        scope = {**self._turns(obligation.function), **obligation.variables}
        # An empty list leaves the entries of the invariant's variable, `old_x`, as they were.
        if obligation.site.startswith("start"):
            scope = {**self._heads[obligation.function, int(obligation.site.split()[1])], **scope}
        return super().prove(Obligation(*obligation[:-1], scope))

    def _turns(self, function: str) -> dict[str, Value]:
        heads = self._heads.items()
        return {f"done{loop}": head["done"] for (name, loop), head in heads if name == function}

    def _name(self, step: Named) -> None:
        name, scope = _signature(step.signature)
        body = self._language.formula(step.body, scope)
        function, theorem = self._kernel.define(name, variables_of(body), body)
        self._rules.definitions[name], use = _definition(theorem), function(*variables_of(body))
        if scope:
            self._language.functions[name] = lambda *at: use.substitute(self._bound(scope, *at))
        else:
            self._language.constants[name] = use


def division(model: Model) -> dict[str, tuple[Scope, Theorem]]:
    """The lemmas `divided(u, m)` and `unique(u, m, t, w, v)`, about u·m + t = w·m + v."""
    kernel, times, mod = model.kernel, model.times, model.mod
    divided = kernel.prove(
        "division with remainder, by name",
        (m > 0).implies(u.eq(times(u // m, m) + mod(u, m)) & mod(u, m).between(0, m - 1)),
        model.times_is.at({u: u // m, v: m}),
        model.mod_is,
    )
    sign = kernel.prove("a product of naturals is one", ((u >= 0) & (v >= 0)).implies(u * v >= 0))
    later = kernel.prove(
        "a later multiple is larger by a whole step",
        ((v >= 0) & (w < u)).implies(times(w, v) + v <= times(u, v)),
        *(sign.at({u: u - w - 1}), model.times_is, model.times_is.at({u: w})),
    )
    are_equal = (times(u, m) + t).eq(times(w, m) + v)
    unique = kernel.prove(
        "a quotient and a remainder are unique",
        (t.between(0, m - 1) & v.between(0, m - 1) & are_equal).implies(w.eq(u) & v.eq(t)),
        *(later.at({v: m}), later.at({u: w, w: u, v: m})),
    )
    return {
        "divided": ({"u": u, "m": m}, divided),
        "unique": ({"u": u, "m": m, "t": t, "w": w, "v": v}, unique),
    }


def _definition(theorem: Theorem) -> Definition:
    if theorem.formula.head == "and":
        return recursion(theorem)
    return Definition(theorem.formula.arguments[0], theorem)


BASICS: list[Step] = [
    steps.Define(
        "starts(s[:], t[:])", "len(s) <= len(t) and all(s[h] == t[h] for h in range(len(s)))"
    ),
    steps.Define("same(s[:], t[:])", "len(s) == len(t) and starts(s, t)"),
    steps.Lemma(
        "unit(u)",
        "times(0, u) == 0 and times(1, u) == u",
        "unfold(times(0, u)); unfold(times(1, u))",
    ),
    steps.Lemma(
        "split(w, u, m, t)",
        "w == times(u, m) + t and 0 <= t < m ⇒ w // m == u and w % m == t",
        by="divided(w, m); unique(u, m, t, w // m, w % m)",
    ),
    steps.Lemma("kept(u, s[:], t[:])", "starts(s, t) and u in s ⇒ u in t"),
]
