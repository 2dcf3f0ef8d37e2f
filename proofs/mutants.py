"""Change each operator, constant and comparison of the core in turn: the proof must notice.

    python -m proofs.mutants [--sample COUNT] [--seed N] [FUNCTION ...]

No mutant is run: the proof alone judges it. One that survives must be listed in survivors.toml.
A refusal shows that the proof depends on the change, and not that the mutant is wrong.

A checker's theorem only forbids accepting a false claim, so a stricter checker meets it too. Its
survivors are not listed but run, on true and false claims.
"""

import argparse
import ast
import random
import sys
import tomllib
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from nlcodes._proof.replay import about_the_core
from nlcodes._proof.trusted.kernel import Counterexample, Kernel, ProofError
from nlcodes._proof.trusted.model import NotModelled
from nlcodes._proof.trusted.program import MODULES, check
from nlcodes._proof.trusted.source import installed
from proofs import checker_trials, search_trials

LISTED = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text(encoding="utf-8"))
SECONDS_A_STEP = 20

OTHERS = {
    **{ast.Add: [ast.Sub], ast.Sub: [ast.Add], ast.Mult: [ast.Add], ast.BitXor: [ast.Add]},
    **{ast.Mod: [ast.FloorDiv], ast.FloorDiv: [ast.Mult], ast.And: [ast.Or], ast.Or: [ast.And]},
    **{ast.Lt: [ast.LtE, ast.GtE], ast.LtE: [ast.Lt, ast.Gt]},
    **{ast.Gt: [ast.GtE, ast.LtE], ast.GtE: [ast.Gt, ast.Lt]},
    **{ast.Eq: [ast.NotEq, ast.LtE, ast.GtE], ast.NotEq: [ast.Eq, ast.Lt, ast.Gt]},
    **{ast.In: [ast.NotIn], ast.NotIn: [ast.In], ast.Is: [ast.IsNot], ast.IsNot: [ast.Is]},
}


class Mutant(NamedTuple):
    module: str
    function: str
    line: int
    statement: str  # Its first line, as changed.
    text: str  # The whole module, as changed.

    @property
    def reason(self):
        """Why it is harmless, if it is listed."""
        return LISTED["harmless"].get(self.function, {}).get(self.statement)

    def __str__(self):
        return f"{self.function} ({self.module}.py, line {self.line}): {self.statement}"


def changes(node):
    """What may stand in this node's place. An operator that nobody has thought of is an error."""

    def but(**fields):
        return type(node)(**vars(node) | fields)

    match node:
        case ast.Constant(value=bool(value)):
            yield but(value=not value)
        case ast.Constant(value=int(value)):
            yield from (ast.parse(str(value + step), mode="eval").body for step in (1, -1))
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op):
            yield from (but(op=other()) for other in OTHERS[type(op)])
            if isinstance(node, ast.BinOp) and isinstance(op, ast.Mod):
                yield node.left
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                for other in OTHERS[type(op)]:
                    yield but(ops=[*ops[:i], other(), *ops[i + 1 :]])


def mutate(parent, statement=None):
    """Make each change below this node, in place, and give the statement that it is in."""
    for field, value in ast.iter_fields(parent):
        if field in ("annotation", "returns", "decorator_list"):
            continue
        nodes = value if isinstance(value, list) else [value]
        for i, node in enumerate(nodes):
            if isinstance(node, ast.AST):
                is_statement = isinstance(node, ast.stmt)
                for new in [*changes(node), node]:
                    nodes[i] = new
                    setattr(parent, field, value if nodes is value else new)
                    if new is not node:
                        yield new if is_statement else statement
                yield from mutate(node, node if is_statement else statement)


def mutants(sources):
    for module, text in sources.items():
        tree = ast.parse(text)
        for function in [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]:
            for statement in mutate(function):
                first_line, *_ = ast.unparse(statement).splitlines()
                place = module, function.name, statement.lineno
                yield Mutant(*place, first_line, ast.unparse(tree))


def prove(module, function, sources):
    """No contract changes with a mutant, so the other functions need no second look."""
    (theorem,) = (name for name, modules in MODULES.items() if module in modules)
    state, proof = about_the_core(theorem)
    if not check(state(Kernel(SECONDS_A_STEP)), proof, sources, only={function}):
        # A property that has no contract is read where it is used.
        check(state(Kernel(SECONDS_A_STEP)), proof, sources)


def judge(mutant, sources):
    try:
        prove(mutant.module, mutant.function, sources | {mutant.module: mutant.text})
    except Counterexample:
        return "refused: a counterexample"
    except NotModelled:
        return "refused: not modelled"
    except ProofError as error:
        return "refused: no answer in time" if "gave no answer" in str(error) else "refused: other"
    if mutant.module == "certificate":
        return checker_trials.verdict(mutant.text)
    if mutant.module in ("automata", "sums"):
        return search_trials.verdict(mutant.module, mutant.text)
    return "survived: listed" if mutant.reason else "SURVIVED: NOT LISTED"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("functions", nargs="*", metavar="FUNCTION", help="only these")
    parser.add_argument("--sample", type=int, metavar="COUNT", help="only so many, at random")
    parser.add_argument("--seed", type=int, default=0)
    options, sources = parser.parse_args(), installed()
    chosen = [m for m in mutants(sources) if m.function in (options.functions or [m.function])]
    if options.sample is not None:
        chosen = random.Random(options.seed).sample(
            chosen, min(max(options.sample, 0), len(chosen))
        )
    if not chosen:
        parser.error("no mutant was chosen")
    # A proof that refused everything would look perfect.
    for place in dict.fromkeys((mutant.module, mutant.function) for mutant in chosen):
        prove(*place, {name: ast.unparse(ast.parse(text)) for name, text in sources.items()})
    tally = Counter()
    for mutant in chosen:
        verdict = judge(mutant, sources)
        if mutant.reason and verdict.startswith("refused"):
            verdict = "REFUSED, BUT LISTED"
        tally[verdict] += 1
        print(f"{verdict:<27}{mutant}", flush=True)
    print("", *(f"{count:>5}  {verdict}" for verdict, count in tally.most_common()), sep="\n")
    return any(verdict.isupper() for verdict in tally)


if __name__ == "__main__":
    sys.exit(main())
