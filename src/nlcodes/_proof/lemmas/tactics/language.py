"""From the text of a formula to its term."""

import ast
from collections.abc import Callable
from functools import cache, partial

from nlcodes._proof.lemmas.tactics.rules import Rules, Scope
from nlcodes._proof.trusted.expressions import ORDER, least
from nlcodes._proof.trusted.kernel import ProofError
from nlcodes._proof.trusted.logic import Term, all_of, any_of, ite, number, truth
from nlcodes._proof.trusted.model import Items, Maybe, Record, Value, as_integer, column


class Unknown(ProofError):
    """A formula speaks of something that is not there."""


@cache
def parse(text: str) -> ast.expr:
    given, arrow, then = text.partition("⇒")
    text = f"implies(({given}), ({then}))" if arrow else text
    return ast.parse(f"({text.replace('≡', 'is').replace('≢', 'is not')})", mode="eval").body


class Language:
    def __init__(self, rules: Rules, prime: Term, constants: Scope) -> None:
        model, self._universals = rules.model, rules.universals
        self._model, self._prime, self.constants = model, prime, dict(constants)
        term = self.term
        self.functions: dict[str, Callable[..., Value]] = {
            "implies": Term.implies,
            "len": lambda items: self.items(items).length,
            "min": least,
            "max": lambda a, b: ite(a < b, b, a),
            "firsts": partial(self._column, 0),
            "seconds": partial(self._column, 1),
            "times": model.times,
            "total": lambda m, g: model.total(m, term(g)),
            "power": model.power,
            "witness": self.witness,
        }

    def formula(self, text: str, scope: Scope) -> Term:
        return self.term(self.value(parse(text), scope))

    def term(self, value: Value) -> Term:
        """The value as a term. A list stands for the sequence of its entries."""
        value = value.value if isinstance(value, Maybe) else value
        return value if isinstance(value, Term) else self._model.table(self.items(value).at)

    def items(self, value: Value) -> Items:
        value = value.value if isinstance(value, Maybe) else value
        if not isinstance(value, Items):
            raise Unknown("the proof expects a list or an integer, and there is none")
        return value

    def _column(self, place: int, value: Value) -> Items:
        pairs = self.items(value)
        return pairs if pairs.length is number(0) else column(pairs, place)

    def witness(self, claim: Term) -> Term:
        universal = self._universals[claim.head]
        values = dict(zip(universal.use.arguments, claim.arguments, strict=True))
        return universal.witness.substitute(values)

    def value(self, node: ast.expr, scope: Scope) -> Value:
        def term(part: ast.expr) -> Term:
            return self.term(self.value(part, scope))

        match node:
            case ast.Constant(value=int(constant)):
                return number(constant)
            case ast.Name(id=name) if name in scope or name in self.constants:
                return scope[name] if name in scope else self.constants[name]
            case ast.Attribute(value=whole, attr=name):
                if isinstance(record := self.value(whole, scope), Record):
                    return record.fields[name]
            case ast.UnaryOp(op=op, operand=operand):
                return ~term(operand) if isinstance(op, ast.Not) else -term(operand)
            case ast.BoolOp(op=op, values=parts):
                return (all_of if isinstance(op, ast.And) else any_of)(*map(term, parts))
            case ast.BinOp(left=left, op=op, right=right):
                operators: dict[type[ast.operator], Callable[[Term, Term], Term]] = {
                    ast.Add: Term.__add__,
                    ast.Sub: Term.__sub__,
                    ast.Mult: self._model.multiply,
                    ast.Mod: self._model.mod,
                    ast.FloorDiv: Term.__floordiv__,
                    ast.BitXor: self._model.xor,
                }
                return operators[type(op)](term(left), term(right))
            case ast.IfExp(test=test, body=then, orelse=otherwise):
                return ite(term(test), term(then), term(otherwise))
            case ast.Compare(left, [ast.Is() | ast.IsNot() as test], [ast.Constant(value=None)]):
                maybe = self.value(left, scope)
                missing = maybe.missing if isinstance(maybe, Maybe) else truth(maybe is None)
                return missing if isinstance(test, ast.Is) else ~missing
            case ast.Compare(left, tests, others):
                values = [self.value(part, scope) for part in (left, *others)]
                return all_of(*map(self._compare, values, tests, values[1:]))
            case ast.Subscript(value=whole, slice=ast.Slice(None, ast.expr() as end, None)):
                return Items("Sequence", term(end), term(whole).__getitem__)
            case ast.Subscript(value=whole, slice=index):
                found = self.value(whole, scope)
                if isinstance(found, tuple):
                    return found[int(ast.unparse(index))]
                at = found.__getitem__ if isinstance(found, Term) else self.items(found).at
                return at(term(index))
            case ast.ListComp(elt=entry, generators=[loop]):
                return self._comprehension(entry, loop, scope)
            case ast.Call(ast.Name(id="all"), [ast.GeneratorExp(elt=entry, generators=[loop])]):
                claims = self._comprehension(entry, loop, scope)
                return self._model.every(claims.length, lambda i: as_integer(claims.at(i)))
            case ast.Call(ast.Name(id=name) | ast.Attribute(attr=name), arguments):
                if name in self.functions:
                    return self.functions[name](*(self.value(each, scope) for each in arguments))
        raise Unknown(f"the proof speaks of `{ast.unparse(node)}`, which is not there")

    def _compare(self, left: Value, test: ast.cmpop, right: Value) -> Term:
        a = self.term(left)
        if isinstance(test, ast.In | ast.NotIn):
            absent = self._model.absent(a, self.items(right))
            return ~absent if isinstance(test, ast.In) else absent
        if isinstance(test, ast.Is | ast.IsNot):
            both = a, self.term(right)
            a, b = (t if t.head in ("0", "1") else self._model.mod(t, self._prime) for t in both)
            return a.eq(b) if isinstance(test, ast.Is) else a.ne(b)
        return ORDER[type(test)](a, self.term(right))

    def _comprehension(self, entry: ast.expr, loop: ast.comprehension, scope: Scope) -> Items:
        """Over a list, or over range(end); `if` makes an entry of `all` an implication."""
        match loop.iter:
            case ast.Call(ast.Name(id="range"), [end]):
                items = Items("Sequence", self.term(self.value(end, scope)), lambda i: i)
            case other:
                items = self.items(self.value(other, scope))

        def at(i: Term) -> Term:
            each, inner = items.at(i), dict(scope)
            targets = loop.target.elts if isinstance(loop.target, ast.Tuple) else [loop.target]
            parts = each if isinstance(each, tuple) else (each,)
            inner.update(zip(map(ast.unparse, targets), parts, strict=True))
            found, *given = (self.term(self.value(part, inner)) for part in (entry, *loop.ifs))
            return all_of(*given).implies(found) if given else found

        return Items("list", items.length, at)
