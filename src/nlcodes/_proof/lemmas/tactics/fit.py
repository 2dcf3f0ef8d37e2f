"""A function's types, and whether its steps still speak of it. No solver is asked.

The types come from its annotations, and the translator checks them at each use.
"""

import ast
from collections.abc import Collection, Iterator

from nlcodes._proof.lemmas.tactics.language import parse
from nlcodes._proof.lemmas.tactics.steps import Function
from nlcodes._proof.trusted.decoder import CODE
from nlcodes._proof.trusted.expressions import names
from nlcodes._proof.trusted.logic import Term, number, truth
from nlcodes._proof.trusted.model import Callee, Items, Maybe, NotModelled, Value
from nlcodes._proof.trusted.source import Source

_OWN_VALUES, _OWN_FUNCTIONS = {"result", "done", "_"}, {"all", "range", "ring", "unfold", "at"}
_COLLECTIONS = {
    "builtins.list": "list",
    "builtins.set": "set",
    "collections.abc.Sequence": "Sequence",
}


def hints(by: str) -> list[str]:
    """Split the text of `by` into its hints, each on one line."""
    return [" ".join(hint.split()) for hint in by.split(";") if hint.strip()]


def misfits(
    steps: Function, node: ast.FunctionDef, constants: Collection[str], functions: Collection[str]
) -> Iterator[str]:
    """What the steps name, and neither the function nor the proof's definitions have."""
    parameters = {each.arg for each in node.args.args}
    variables = parameters | names(node, ast.Store)
    calls = [ast.unparse(part.func) for part in ast.walk(node) if isinstance(part, ast.Call)]
    loops = sum(isinstance(part, ast.For) for part in ast.walk(node))
    if loops != len(steps.loops):
        yield f"has invariants for {len(steps.loops)} of its loops, and it has {loops}"
    for name in sorted(set(steps.shares.split()) - parameters):
        yield f"needs it to have a parameter called `{name}`"

    sites = {"return", "index", "divisor", "inverse", *(f"call {name}" for name in calls)}
    sites |= {f"{site} {loop + 1}" for site in ("start", "keep") for loop in range(loops)}
    for site in sorted(set(steps.by) - sites):
        yield f"has hints for '{site}', and it has no such place"

    texts = [("contract", text) for text in (*steps.pre, *steps.post)]
    texts += [("invariant", text) for loop in steps.loops for text in loop]
    texts += [("hint", text) for by in steps.by.values() for text in hints(by)]
    values = {*constants, *_OWN_VALUES, *variables, *(f"old_{name}" for name in variables)}
    for kind, text in texts:
        tree = parse(text)
        called = {part.func for part in ast.walk(tree) if isinstance(part, ast.Call)}
        for part in ast.walk(tree):
            own = (
                (_OWN_FUNCTIONS, functions) if part in called else (values, names(tree, ast.Store))
            )
            if isinstance(part, ast.Name) and not any(part.id in each for each in own):
                line = " ".join(text.split())
                yield f"names `{part.id}`, which is not there, in the {kind} `{line}`"


def annotated(source: Source, function: str) -> tuple[list[Value], Value]:
    """A value of each parameter's type, and of the result's. A default names a function."""
    node = source.function(function)
    plain = node.args.args[: len(node.args.args) - len(node.args.defaults)]
    arguments = [_typed(source, function, each.annotation) for each in plain]
    arguments += [Callee(source.meaning(function, ast.unparse(d))) for d in node.args.defaults]
    return arguments, _typed(source, function, node.returns)


def lengths(value: Value) -> list[Term]:
    """That no length is negative, which the translator does not assume."""
    match value:
        case Items():
            return [value.length >= 0] if value.length.is_variable() else []
        case Maybe():
            return [value.missing | fact for fact in lengths(value.value)]
        case tuple():
            return [fact for part in value for fact in lengths(part)]
    return []


def _typed(source: Source, owner: str, annotation: ast.expr | None) -> Value:
    def collection(kind: str, of: ast.expr) -> Items:
        entry = _typed(source, owner, of)
        return Items(kind, number(0), lambda _: entry)

    match annotation:
        case ast.Name(id=short):
            name = source.meaning(owner, short)
            if isinstance(alias := source.definitions.get(name), ast.Assign):
                return _typed(source, name, alias.value)
            if name in ("builtins.int", CODE.name):
                return CODE if name == CODE.name else number(0)
        case ast.BinOp(left=left, op=ast.BitOr(), right=ast.Constant(value=None)):
            return Maybe(truth(False), _typed(source, owner, left))
        case ast.Subscript(value=ast.Name(id=short), slice=inner):
            name = source.meaning(owner, short)
            if name in _COLLECTIONS:
                return collection(_COLLECTIONS[name], inner)
            if name == "builtins.tuple" and isinstance(inner, ast.Tuple):
                if [ast.unparse(part) for part in inner.elts[1:]] == ["..."]:
                    return collection("tuple", inner.elts[0])
                return tuple(_typed(source, owner, part) for part in inner.elts)
    raise NotModelled(f"the type `{annotation and ast.unparse(annotation)}` is not modelled")
