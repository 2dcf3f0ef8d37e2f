"""From a function's syntax tree to its obligations.

Each path through the function is followed, on symbolic values. A call is known by the callee's
contract, and a loop by its invariant. Both come from the proof, and neither is believed: each is
one fixed formula, which is demanded before it is used. Every function ends, because each loop
runs over a finite collection and no function calls itself, even through others.
"""

import ast
from collections.abc import Callable, Mapping

from nlcodes._proof.trusted.arithmetic import below
from nlcodes._proof.trusted.expressions import Contract, Expressions, Path, names, refusal
from nlcodes._proof.trusted.kernel import ProofError
from nlcodes._proof.trusted.logic import Term, number, truth
from nlcodes._proof.trusted.model import (
    Items,
    Maybe,
    NotModelled,
    Value,
    appended,
    as_integer,
    as_items,
    stored,
    unknown,
)
from nlcodes._proof.trusted.source import body

_STATEMENTS = ast.Assign | ast.AnnAssign | ast.AugAssign | ast.Expr | ast.If | ast.For | ast.Break

# From the function, the loop's number in it, the variables and the turns that are done.
Invariants = Callable[[str, int, Mapping[str, Value], Term], Term]


class Translator(Expressions):
    """Holds one function to a contract, given those of the functions that it calls."""

    def check(self, invariants: Invariants, contract: Contract | None = None) -> set[str]:
        """By default, to the one that its callers know. Gives the functions that it calls."""
        try:
            self._invariants = invariants
            self._contract = contract or self.contract_of(self.function)
            self._check()
        except ProofError as error:
            if self.place() in str(error):
                raise
            raise type(error)(f"{self.place()}: {error}") from None
        except RecursionError:
            raise NotModelled(f"{self.place()}: a type or a property refers to itself") from None
        return self.calls

    def _check(self) -> None:
        (arguments, pre, _, post), parameters = self._contract, self.node.args.args
        if len(parameters) != len(arguments):
            raise NotModelled(f"it must have {len(arguments)} parameters")
        # Even where no path reaches it, `yield` or another statement could change the meaning.
        for part in (part for statement in self.node.body for part in ast.walk(statement)):
            is_modelled = isinstance(part, _STATEMENTS | ast.Return)
            if isinstance(part, ast.stmt | ast.Yield | ast.YieldFrom) and not is_modelled:
                self.line = part.lineno
                raise refusal(part)
        self.reserve(pre, post)
        variables = {each.arg: value for each, value in zip(parameters, arguments, strict=True)}
        for end in self._block(body(self.node), Path(self.function, variables, [pre], set()), []):
            self._return(end, None)

    def _return(self, path: Path, value: Value) -> None:
        goal = self._contract.post.substitute(self.model.bind(self._contract.result, value))
        path.variables["return"] = value
        self.require(path, goal, "the result is as promised", "return")

    def _block(self, statements: list[ast.stmt], path: Path, broken: list[Path]) -> list[Path]:
        """The paths that reach its end. Those that meet a `break` are added to `broken`."""
        paths = [path]
        for node in statements:
            paths = [after for before in paths for after in self._statement(node, before, broken)]
        return paths

    def _statement(self, node: ast.stmt, path: Path, broken: list[Path]) -> list[Path]:
        self.line = node.lineno
        match node:
            case ast.Assign(targets=[ast.Subscript(ast.Name(id=name) as whole, index)]):
                value = self.value(path, node.value)
                place = self.index(path, self.borrow(path, whole), index)
                path.variables[name] = stored(_owned(path, name), place, value)
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(id=name), "append"), [source], [])):
                value = self.value(path, source)
                path.variables[name] = appended(_owned(path, name), value)
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(id=name), "add"), [source], [])):
                # A set is a list of its members, with repeats, of which only `in` can be asked.
                member = self.integer(path, source)
                path.variables[name] = appended(_owned(path, name, "set"), member)
            case ast.Assign([target], source) | ast.AnnAssign(target, _, ast.expr() as source):
                return self._assign(path, target, source)
            case ast.AugAssign(target=ast.Name(id=name) as target, op=op, value=source):
                old = as_integer(path.variables.get(name))
                path.assign(target, self.operation(path, old, op, self.integer(path, source)))
            case ast.If(test=test, body=then, orelse=otherwise):
                holds = self.condition(path, test)
                # Only `is None` can be settled already. The other branch would then be ill-typed.
                if holds is truth(True) or holds is truth(False):
                    return self._block(then if holds is truth(True) else otherwise, path, broken)
                ends = self._block(then, path.fork(holds), broken)
                return ends + self._block(otherwise, path.fork(~holds), broken)
            case ast.For(orelse=[]):
                return self._loop(path, node)
            case ast.Break():
                broken.append(path)
                return []
            case ast.Return(value=ast.expr() as source):
                self._return(path, self.value(path, source))
                return []
            case _:
                raise refusal(node)
        return [path]

    def _assign(self, path: Path, target: ast.expr, source: ast.expr) -> list[Path]:
        value = self.value(path, source)
        if isinstance(value, Maybe):
            missing, present = path.fork(value.missing), path.fork(~value.missing)
            missing.assign(target, None)
            present.assign(target, value.value)
            return [missing, present]
        # Of the expressions that give a list or a set, only these are sure to make a new one.
        is_copy = isinstance(source, ast.Call) and self.callee(path, source.func) == (
            "builtins.list" if source.args else "builtins.set"
        )
        path.assign(target, value)
        if isinstance(target, ast.Name) and (is_copy or type(source) in (ast.List, ast.ListComp)):
            path.owned.add(target.id)
        return [path]

    def _loop(self, path: Path, node: ast.For) -> list[Path]:
        items = self.iterable(path, node.iter)
        # What the target holds after the loop is not modelled.
        for name in names(node.target):
            path.variables.pop(name, None)
            path.owned.discard(name)
        # A variable changes if it is assigned. An owned list may change wherever it is named.
        changed = (names(node, ast.Store) & set(path.variables)) | (names(node) & path.owned)
        head, done = path.fork(), self.fresh("done")
        for name in sorted(changed):
            head.variables[name] = unknown(path.variables[name], self.unused(name))
        loop = sum(isinstance(p, ast.For) and p.lineno <= node.lineno for p in ast.walk(self.node))
        invariant = self._invariants(self.node.name, loop, dict(head.variables), done)
        self.reserve(invariant)

        def demand(at: Path, turns: Term, what: str, site: str) -> None:
            self.line, values = node.lineno, {done: turns}
            if not head.owned <= at.owned or not changed <= set(at.variables):
                raise NotModelled("a turn of the loop shares or loses what the next one changes")
            for name in sorted(changed):
                values |= self.model.bind(head.variables[name], at.variables[name])
            self.require(at, invariant.substitute(values), what, f"{site} {loop}")

        demand(path, number(0), "the invariant holds at first", "start")
        turn = head.fork(invariant, below(done, items.length))
        turn.assign(node.target, items.at(done))
        broken: list[Path] = []
        for after in self._block(node.body, turn, broken):
            demand(after, done + 1, "the loop keeps its invariant", "keep")
        return [*broken, head.fork(invariant, done.eq(items.length))]


def _owned(path: Path, name: str, kind: str = "list") -> Items:
    if name not in path.owned:
        raise NotModelled(f"{name} may be shared, so changing it is not modelled")
    return as_items(path.variables[name], (kind,))
