"""Answers the translator from the steps. A lemma is proved when it is first cited."""

import ast
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial

from nlcodes._proof.lemmas.tactics.fit import annotated, hints, lengths, misfits
from nlcodes._proof.lemmas.tactics.instances import Instances
from nlcodes._proof.lemmas.tactics.language import Language, Unknown, parse
from nlcodes._proof.lemmas.tactics.ring import Ring
from nlcodes._proof.lemmas.tactics.rules import Rules, Scope, defined_by
from nlcodes._proof.lemmas.tactics.steps import (
    Choose,
    Define,
    Function,
    Lemma,
    Named,
    Recursive,
    Step,
)
from nlcodes._proof.lemmas.vandermonde import w
from nlcodes._proof.trusted import decoder
from nlcodes._proof.trusted.arithmetic import g, h
from nlcodes._proof.trusted.certificate import MATRIX, variables_of
from nlcodes._proof.trusted.decoder import CODE, Statement
from nlcodes._proof.trusted.distance import M, b, d, ell, i, k, n, p, q, x
from nlcodes._proof.trusted.expressions import Obligation
from nlcodes._proof.trusted.kernel import Kernel, ProofError, Theorem
from nlcodes._proof.trusted.logic import Term, all_of, integer, number, sequence, variable
from nlcodes._proof.trusted.model import Items, Value
from nlcodes._proof.trusted.source import Source, module_of

_OF_THE_CODE = frozenset([q, n, d, ell, M, k, b])


@contextmanager
def _fitting() -> Iterator[None]:
    """Raise `ProofError` for any fault, since steps for another source can fail in any way."""
    try:
        yield
    except (LookupError, SyntaxError, TypeError, ValueError) as error:
        raise ProofError(f"the proof does not fit the source: {error}") from None


class Prover:
    def __init__(
        self, kernel: Kernel, says: Statement, source: Source, steps: Iterable[Step]
    ) -> None:
        self._source = source
        self._kernel, self._says, self._rules = kernel, says, Rules(kernel, says)
        constants: Scope = {"q": q, "n": n, "d": d, "ell": ell, "M": M, "K": k, "b": b, "sent": x}
        self._language = language = Language(
            self._rules, ell, {**constants, "is_code": says.is_code}
        )
        # A function's steps may name these only if they are its parameters.
        self._shared: dict[str, Value] = {
            "word": says.word,
            "erasures": says.erasures,
            "code": CODE,
        }
        self._ring = Ring(says.model)
        self._functions: dict[str, Function] = {}
        self._lemmas: dict[str, Lemma] = {}
        self._heads: dict[tuple[str, int], Scope] = {}

        term, vandermonde = language.term, self._rules.vandermonde
        received = term(says.word), says.erasures.length, term(says.erasures)
        of_the_code: dict[str, Callable[..., Value]] = {
            "S": lambda m, j, g: says.distance.arithmetic.power_sum(m, j, k, term(g)),
            "weight": lambda m, g: vandermonde.weight(m, ell, term(g)),
            "vanish": lambda w, g: vandermonde.vanish(w, n, ell, k, term(g)),
            "codeword": lambda y: says.codeword(term(y)),
            "errors_in": lambda m, y: says.errors(m, term(y), *received),
            "errors_between": lambda m, y, w, places: says.errors(
                m, term(y), term(w), language.items(places).length, term(places)
            ),
        }
        language.functions.update(of_the_code)
        self._proved: dict[str, tuple[Scope, Theorem]] = {
            "vandermonde": ({"g": g, "w": w, "p": p}, vandermonde.lemma),
            "distinct": ({"i": i, "h": h}, vandermonde.apart),
        }
        self._name_things()
        language.constants.update(self._shared)
        self._read(steps)

    def _read(self, steps: Iterable[Step]) -> None:
        """Make each definition, and keep the lemmas and the functions' steps for later."""
        for step in steps:
            if isinstance(step, Function):
                self._functions[step.name] = step
            elif isinstance(step, Lemma):
                self._lemmas[_signature(step.signature)[0]] = step
            else:
                self._define(step)
        self._require_fit()

    def _name_things(self) -> None:
        """For the proof of another theorem to add the words of its statement."""

    @_fitting()
    def _require_fit(self) -> None:
        definitions, language = self._source.definitions, self._language
        nodes = {
            node.name: name for name, node in definitions.items() if type(node) is ast.FunctionDef
        }
        constants = language.constants.keys() - self._shared.keys()
        functions = {*language.functions, *self._lemmas, *self._proved}
        for name, steps in self._functions.items():
            if name not in nodes:
                raise Unknown(f"{steps.place}, has the proof of `{name}`, which is not in the core")
            node = self._source.function(nodes[name])
            for misfit in misfits(steps, node, constants, functions):
                place = f"{name} ({module_of(nodes[name])}.py, line {node.lineno})"
                raise Unknown(f"{place}: its proof in {steps.place}, {misfit}")

    def types(self, function: str) -> tuple[list[Value], Value]:
        return annotated(self._source, function)

    @_fitting()
    def contract(
        self, function: str, arguments: Mapping[str, Value], result: Value, promised: str
    ) -> tuple[Term, Term]:
        scope, steps = {**arguments, "result": result, "__return__": result}, self._steps(function)
        clauses = {"pre": lengths(tuple(arguments.values())), "post": lengths(result)}
        texts = [("pre", "prime == ell")] * ("prime" in arguments)
        # CrossHair's contract serves here too.
        texts += re.findall(r"^(pre|post): (.*)", promised, re.MULTILINE)
        texts += [("pre", text) for text in steps.pre] + [("post", text) for text in steps.post]
        for kind, text in texts:
            try:
                clauses[kind].append(self._language.formula(text, scope))
            except Unknown as error:
                if "spec." not in text:
                    raise Unknown(f"in the contract `{text}` of {function}, {error}") from None
        used = all_of(*clauses["pre"], *clauses["post"]).variables
        if CODE in arguments.values() or used & _OF_THE_CODE:
            clauses["pre"].insert(0, self._says.is_code)
        return all_of(*clauses["pre"]), all_of(*clauses["post"])

    @_fitting()
    def invariant(
        self, function: str, loop: int, variables: Mapping[str, Value], done: Term
    ) -> Term:
        before = {f"old_{name}": value for name, value in variables.items()}
        self._heads[function, loop] = before | {"done": done}
        steps, scope = self._steps(function), {**variables, "done": done}
        if loop > len(steps.loops):
            raise Unknown("no lemma file has an invariant for this loop")
        try:
            claims = [self._language.formula(text, scope) for text in steps.loops[loop - 1]]
        except Unknown as error:
            raise Unknown(f"in invariant {loop} in {steps.place}, {error}") from None
        return all_of(*lengths(tuple(variables.values())), *claims)

    @_fitting()
    def prove(self, obligation: Obligation) -> Theorem:
        function, site, scope = obligation.function, obligation.site, dict(obligation.variables)
        if site.startswith("keep"):
            scope |= self._heads[function, int(site.split()[1])]
        scope["result"] = scope.get("return")
        by, left_out = self._cited(
            self._steps(function).by.get(site, ""), scope, [obligation.formula]
        )
        try:
            return self._kernel.prove(obligation.name, obligation.formula, *by)
        except ProofError as error:
            raise type(error)(f"{error}. {' '.join(self._advice(obligation, left_out))}") from None

    def _advice(self, obligation: Obligation, left_out: list[str]) -> Iterator[str]:
        """The code may be wrong. If it is not, this says where the proof has to follow it."""
        if steps := self._functions.get(obligation.function):
            hinted = f", with hints under '{obligation.site}'" * (obligation.site in steps.by)
            yield f"Its proof is in {steps.place}{hinted}."
        else:
            yield "No lemma file has steps for it."
        yield from (f"On this path, the hint `{hint}` could not be used." for hint in left_out)
        for name, node in self._source.definitions.items():
            # The result of a call is a variable that is named after the function.
            called = re.compile(rf"v\d+_{name.rpartition('.')[2]}").fullmatch
            if type(node) is ast.FunctionDef and "\npost: " not in (ast.get_docstring(node) or ""):
                is_used = any(called(each.head) for each in obligation.formula.variables)
                if is_used and not self._steps(node.name).post:
                    yield f"It calls `{node.name}`, of whose result no `post` says anything."

    def _steps(self, function: str) -> Function:
        return self._functions.get(function) or Function(function)

    def _cited(self, by: str, scope: Scope, goals: list[Term]) -> tuple[list[Theorem], list[str]]:
        """The theorems that the hints bring, and the hints that name what is not in scope."""
        instances, left_out = Instances(self._rules, goals), []
        instances.cite(self._rules.basics)
        for text in hints(by):
            at_witnesses = [{**scope, "_": witness} for witness in instances.witnesses]
            for each in at_witnesses if re.search(r"\b_\b", text) else [scope]:
                try:
                    self._cite(instances, parse(text), each)
                except Unknown:
                    left_out.append(text)
        return instances.all(), left_out

    def _cite(self, instances: Instances, node: ast.expr, scope: Scope) -> None:
        language, mod = self._language, self._says.model.mod
        match node:
            case ast.Call(ast.Name(id=name), arguments) if name in {*self._lemmas, *self._proved}:
                values = [language.value(argument, scope) for argument in arguments]
                parameters, theorem = self._lemma(name)
                instances.cite(theorem.at(self._bound(parameters, *values)))
            case ast.Call(ast.Name(id="ring" | "unfold" | "at" as tactic), [argument]):
                term = language.term(language.value(argument, scope))
                if tactic == "ring":
                    instances.cite(self._ring.prove(term))
                    for side in term.arguments:
                        instances.mention(mod(side, ell))
                else:
                    (instances.unfold if tactic == "unfold" else instances.at)(term)
            case _:
                instances.mention(language.term(language.value(node, scope)))

    def _lemma(self, name: str) -> tuple[Scope, Theorem]:
        if name not in self._proved:
            lemma = self._lemmas[name]
            try:
                self._proved[name] = self._prove_lemma(lemma)
            except ProofError as error:
                if lemma.place.partition("/")[0] in str(error):
                    raise
                # No longer `Unknown`: the hint that cites this lemma must not be left out for it.
                kind = ProofError if isinstance(error, Unknown) else type(error)
                raise kind(f"the lemma `{name}` in {lemma.place}: {error}") from None
        return self._proved[name]

    def _prove_lemma(self, lemma: Lemma) -> tuple[Scope, Theorem]:
        name, scope = _signature(lemma.signature)
        term = partial(self._language.formula, scope=scope)
        claim = self._says.is_code.implies(term(lemma.says))
        goals, also = [claim], [{term(old): term(new) for old, new in lemma.also_at.items()}]
        if lemma.induct:
            m = term(lemma.induct)
            known = all_of(claim, claim.substitute(also[0])) if lemma.also_at else claim
            goals = [claim.substitute({m: 0}), known.implies(claim.substitute({m: m + 1}))]
        by, left_out = self._cited(lemma.by, scope, goals)
        for hint in left_out:
            raise Unknown(f"its hint `{hint}` names what is not there")
        if lemma.induct:
            return scope, self._kernel.induct(name, m, claim, *by, also_at=list(filter(None, also)))
        return scope, self._kernel.prove(name, claim, *by)

    def _define(self, step: Define | Recursive | Choose) -> None:
        (name, scope), language = _signature(step.signature), self._language
        if isinstance(step, Define):
            body = language.formula(step.body, scope)
            if isinstance(step, Named):
                function, theorem = self._kernel.define(name, variables_of(body), body)
                body = function(*variables_of(body))
                self._rules.definitions[name] = defined_by(theorem)
        elif isinstance(step, Choose):
            chosen = _signature(f"({step.value})")[1]
            (value,) = map(language.term, chosen.values())
            claim = language.formula(step.such_that, {**scope, **chosen})
            parameters = [v for v in claim.parts() if v.is_variable() and v is not value]
            function, theorem = self._kernel.choose(name, parameters, value, claim)
            body = function(*parameters)
            self._proved[f"{name}_fits"] = {**scope, **chosen}, theorem
        else:
            m, base = language.term(next(iter(scope.values()))), language.formula(step.base, scope)
            previous = variable("previous", base.sort)
            later = language.formula(step.step, {**scope, "previous": previous})
            others = {v: None for t in (base, later) for v in t.parts() if v.is_variable()}
            parameters = [m, *(v for v in others if v not in (m, previous))]
            function, theorem = self._kernel.define_recursive(
                name, parameters, base, previous, later
            )
            body = function(*parameters)
            self._rules.definitions[name] = defined_by(theorem)
        if scope:
            language.functions[name] = lambda *values: body.substitute(self._bound(scope, *values))
        else:
            language.constants[name] = body

    def _bound(self, parameters: Scope, *values: Value) -> dict[Term, Term]:
        found: dict[Term, Term] = {}
        term = self._language.term
        for parameter, value in zip(parameters.values(), values, strict=True):
            if isinstance(parameter, Items) and isinstance(parameter.at(number(0)), Items):
                found |= self._says.model.bind(parameter, value)
                continue
            found[term(parameter)] = term(value)
            if isinstance(parameter, Items):
                found[parameter.length] = self._language.items(value).length
        return found


def _signature(text: str) -> tuple[str, Scope]:
    """The name, and a variable for each parameter."""
    name, _, inside = text.removesuffix(")").partition("(")
    scope: dict[str, Value] = {}
    for parameter, kind in re.findall(r"(\w+)(\[:*\])?", inside):
        entries = sequence(f"the_{parameter}")
        if kind == "[::]":
            scope[parameter] = decoder.parameter(MATRIX, parameter)
        elif kind == "[:]":
            scope[parameter] = Items("Sequence", integer(f"len_{parameter}"), entries.__getitem__)
        else:
            scope[parameter] = entries if kind else integer(f"the_{parameter}")
    return name, scope
