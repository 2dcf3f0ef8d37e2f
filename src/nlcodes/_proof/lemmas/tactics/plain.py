"""The prover for a checker's theorem, in which there is no code and no prime.

In an invariant, `done1`, `done2` and so on count the turns of the function's other loops.
"""

from collections.abc import Callable, Iterable, Mapping
from types import SimpleNamespace
from typing import cast

from nlcodes._proof.lemmas.tactics.language import Language
from nlcodes._proof.lemmas.tactics.prover import Prover
from nlcodes._proof.lemmas.tactics.ring import Ring
from nlcodes._proof.lemmas.tactics.rules import Rules, Scope, defined_by
from nlcodes._proof.lemmas.tactics.steps import Define, Lemma, Step
from nlcodes._proof.trusted import decoder
from nlcodes._proof.trusted.expressions import Obligation
from nlcodes._proof.trusted.kernel import Theorem
from nlcodes._proof.trusted.logic import Term, number, truth
from nlcodes._proof.trusted.model import Model, Value
from nlcodes._proof.trusted.source import Source


class _Definitions(Rules):
    """The statement's definitions, and no rule for remainders."""

    def __init__(self, model: Model, definitions: Iterable[Theorem]) -> None:
        self.model = model
        self.universals = model.universals  # type: ignore[assignment]
        self.basics = self.remainder = self.times = self.plus = self.minus = model.kernel.prove(
            "nothing is assumed", truth(True)
        )
        known = map(defined_by, (model.total_is, model.times_is, model.mod_is, *definitions))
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
        self._read(proof)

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


BASICS: list[Step] = [
    Define("starts(s[:], t[:])", "len(s) <= len(t) and all(s[h] == t[h] for h in range(len(s)))"),
    Define("same(s[:], t[:])", "len(s) == len(t) and starts(s, t)"),
    Lemma(
        "unit(u)",
        "times(0, u) == 0 and times(1, u) == u",
        "unfold(times(0, u)); unfold(times(1, u))",
    ),
    Lemma(
        "split(w, u, m, t)",
        "w == times(u, m) + t and 0 <= t < m ⇒ w // m == u and w % m == t",
        by="divided(w, m); unique(u, m, t, w // m, w % m)",
    ),
    Lemma("kept(u, s[:], t[:])", "starts(s, t) and u in s ⇒ u in t"),
]
