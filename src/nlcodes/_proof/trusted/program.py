"""Holds all of `_core` to the theorems about it.

Each module belongs to one theorem. Each function and property in it must meet a contract that the
statement gives, or be used by one that does. Otherwise the proof is refused.
"""

import ast
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache
from graphlib import CycleError, TopologicalSorter
from types import MappingProxyType
from typing import Protocol, TypeVar

from nlcodes._proof.trusted import solvers
from nlcodes._proof.trusted.check import Replay
from nlcodes._proof.trusted.decoder import CODE, parameter
from nlcodes._proof.trusted.expressions import Contract, Obligation
from nlcodes._proof.trusted.kernel import Kernel, Theorem
from nlcodes._proof.trusted.logic import Term
from nlcodes._proof.trusted.model import Callee, Model, NotModelled, Value
from nlcodes._proof.trusted.source import Source, installed, module_of
from nlcodes._proof.trusted.translator import Translator

# Each theorem, which is stated in the file of its name, and the modules that it answers for.
MODULES: Mapping[str, tuple[str, ...]] = MappingProxyType(
    {
        "decoder": ("algebra", "berlekamp_massey", "coset", "decoder", "words"),
        "codec": ("direct", "spare", "spelled"),
        "certificate": ("certificate",),
        "automata": ("automata",),
        "sums": ("sums",),
        "membership": ("membership",),
    }
)


class Statement(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def in_words(self) -> str: ...

    @property
    def model(self) -> Model: ...

    @property
    def goals(self) -> tuple[tuple[str, Contract], ...]:
        """Each function's full name, with a contract. Its first is the one for its defaults."""

    @property
    def known(self) -> Mapping[str, Contract]:
        """What is not checked here: a hypothesis on a callee, or a goal of another theorem."""


class Proof(Protocol):
    """Untrusted. Loops are numbered from 1, in the order in which they stand in the function."""

    def types(self, function: str) -> tuple[Sequence[Value], Value]:
        """A value of each parameter's type, and of the result's."""

    def contract(
        self, function: str, arguments: Mapping[str, Value], result: Value, promised: str
    ) -> tuple[Term, Term]: ...

    def invariant(
        self, function: str, loop: int, variables: Mapping[str, Value], done: Term
    ) -> Term: ...

    def prove(self, obligation: Obligation) -> Theorem: ...


S = TypeVar("S", bound=Statement)


def replay(
    state: Callable[[Kernel], S],
    prove: Callable[[Kernel, S, Source], Proof],
    seconds_a_step: float,
    solver: str,
    seed: int,
) -> Replay:
    start, kernel = time.monotonic(), Kernel(seconds_a_step, solver, seed)
    versions, says = tuple(map(solvers.version, kernel.solvers)), state(kernel)
    check(says, prove)
    return Replay(says.in_words, kernel.steps, versions, time.monotonic() - start)


def check(
    says: S,
    prove: Callable[[Kernel, S, Source], Proof],
    sources: Mapping[str, str] | None = None,
    only: Collection[str] | None = None,
) -> list[str]:
    """Prove the theorem of the installed source, and give the names of the functions read.

    Raises `ProofError` at the first refusal. With `only`, just those functions are held to their
    contracts: that finds a fault in one of them quickly, but is no proof of the theorem.
    """
    texts = installed() if sources is None else sources
    for stray in sorted(set(texts).difference(["__init__"], *MODULES.values())):
        raise NotModelled(f"{stray}.py is in the core, and no theorem speaks of it")
    source = Source(texts, CODE)
    model, goals, known, modules = says.model, says.goals, says.known, MODULES[says.name]
    own = [
        name
        for name, node in source.definitions.items()
        if module_of(name) in modules and isinstance(node, ast.FunctionDef)
    ]
    for function, goal in dict(reversed(goals)).items():
        _require_defaults(source, function, goal)
    # A syntax tree can be changed, so the proof gets a reading of its own.
    proof = prove(model.kernel, says, Source(texts, CODE))

    @cache
    def contract_of(function: str) -> Contract:
        return known[function] if function in known else propose(source, proof, function)

    # None stands for the contract that the function's callers rely on.
    pending: list[tuple[str, Contract | None]] = list(goals)
    if only is not None:
        pending += [(f, None) for f in own if f not in {*dict(goals), *source.properties}]
        pending = [(f, contract) for f, contract in pending if _short(f) in only]
    calls: dict[str, set[str]] = {}
    in_place: set[str] = set()
    for function, contract in pending:
        translator = Translator(source, model, proof.prove, function, contract_of)
        called = translator.check(proof.invariant, contract).difference(known)
        calls.setdefault(function, set()).update(called)
        in_place |= translator.properties
        if only is None:
            pending += [(f, None) for f in sorted(called) if (f, None) not in pending]
    for name in own:
        if only is None and name not in calls and name not in in_place:
            place = f"{module_of(name)}.py, line {source.function(name).lineno}"
            raise NotModelled(f"{_short(name)} ({place}): no theorem speaks of it, or uses it")
    try:
        return [_short(f) for f in TopologicalSorter(calls).static_order() if f in calls]
    except CycleError as error:
        raise NotModelled(f"{_short(error.args[1][0])} calls itself, so it may not end") from None


def propose(source: Source, proof: Proof, function: str) -> Contract:
    """The contract that the proof offers. Its variables are made here, so no two are the same."""
    node, (likes, result) = source.function(function), proof.types(function)
    names = [each.arg for each in node.args.args]
    arguments = dict(zip(names, map(parameter, likes, names), strict=True))
    result = parameter(result, "return")
    pre, post = proof.contract(node.name, dict(arguments), result, ast.get_docstring(node) or "")
    return Contract(tuple(arguments.values()), pre, result, post)


def _require_defaults(source: Source, function: str, goal: Contract) -> None:
    """Whoever leaves out an argument must get the function that the statement has there."""
    defaults = map(ast.unparse, source.function(function).args.defaults)
    wanted = [each.name for each in goal.arguments if isinstance(each, Callee)]
    if [source.meaning(function, default) for default in defaults] != wanted:
        names = " and ".join(f"`{_short(name)}`" for name in wanted) or "none"
        raise NotModelled(f"the defaults of `{_short(function)}` must be {names}")


def _short(function: str) -> str:
    return function.rpartition(".")[2]
