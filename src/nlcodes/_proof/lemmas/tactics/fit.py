"""Whether the steps for a function still speak of that function. No solver is asked."""

import ast
from collections.abc import Collection, Iterator

from nlcodes._proof.lemmas.tactics.language import parse
from nlcodes._proof.lemmas.tactics.steps import Function
from nlcodes._proof.trusted.expressions import names

_OWN_VALUES, _OWN_FUNCTIONS = {"result", "done", "_"}, {"all", "range", "ring", "unfold", "at"}


def hints(by: str) -> list[str]:
    """Each on one line."""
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
