"""What an expression means, and when it raises nothing.

No expression has an effect. So the order of evaluation does not matter, and every operand of
`and`, `or` and a chain of comparisons is held to be safe, whether Python would reach it or not.
"""

from __future__ import annotations

import ast
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import count
from types import MappingProxyType
from typing import NamedTuple

from nlcodes._proof.trusted.arithmetic import below
from nlcodes._proof.trusted.kernel import ProofError, Theorem
from nlcodes._proof.trusted.logic import Term, all_of, any_of, integer, ite, number, truth
from nlcodes._proof.trusted.model import (
    LIST,
    SEQUENCES,
    Callee,
    Items,
    Maybe,
    Model,
    NotModelled,
    Record,
    Value,
    appended,
    as_integer,
    as_items,
    column,
    mapped,
    unknown,
)
from nlcodes._proof.trusted.source import Source, module_of
from nlcodes._proof.trusted.terms import exact

ORDER: Mapping[type[ast.cmpop], Callable[[Term, Term], Term]] = MappingProxyType(
    {
        **{ast.Eq: Term.eq, ast.Lt: operator.lt, ast.LtE: operator.le},
        **{ast.NotEq: Term.ne, ast.Gt: operator.gt, ast.GtE: operator.ge},
    }
)


class Contract(NamedTuple):
    """For all values of the variables: given `pre`, the function returns, and `post` holds."""

    arguments: tuple[Value, ...]
    pre: Term
    result: Value
    post: Term


class Obligation(NamedTuple):
    name: str  # With the function and the line.
    formula: Term
    # The rest only helps the proof to find its way.
    function: str
    site: str
    variables: Mapping[str, Value]


@dataclass
class Path:
    """All that is known at one point, on one way through a function."""

    owner: str  # The function or class whose globals it sees.
    variables: dict[str, Value]
    facts: list[Term]
    owned: set[str]  # The variables that hold a list to which nothing else refers.

    def fork(self, *facts: Term) -> Path:
        return Path(self.owner, dict(self.variables), [*self.facts, *facts], set(self.owned))

    def assign(self, target: ast.expr, value: Value) -> None:
        match target, value:
            case ast.Name(id=name), _:
                self.variables[name] = value
                self.owned.discard(name)
            case ast.Tuple(elts=targets), tuple() if len(targets) == len(value):
                for each, part in zip(targets, value, strict=True):
                    self.assign(each, part)
            case _:
                raise refusal(target)


def refusal(node: ast.AST) -> NotModelled:
    return NotModelled(f"`{ast.unparse(node).splitlines()[0]}` is not modelled")


def names(node: ast.AST, context: type[ast.expr_context] = ast.expr_context) -> set[str]:
    found = (part for part in ast.walk(node) if isinstance(part, ast.Name))
    return {name.id for name in found if isinstance(name.ctx, context)}


def least(a: Term, b: Term) -> Term:
    return ite(b < a, b, a)


class Expressions:
    """Those of one function. `prove` is not trusted."""

    def __init__(
        self,
        source: Source,
        model: Model,
        prove: Callable[[Obligation], Theorem],
        function: str,
        contract_of: Callable[[str], Contract],
    ) -> None:
        self.source, self.model, self._prove, self.contract_of = source, model, prove, contract_of
        self.function, self.node = function, source.function(function)
        self.line = self.node.lineno
        self.calls: set[str] = set()
        self.properties: set[str] = set()  # Those that were read in place.
        self._local = names(self.node, ast.Store) | {each.arg for each in self.node.args.args}
        self._taken: set[str] = set()

    def place(self) -> str:
        return f"{self.node.name} ({module_of(self.function)}.py, line {self.line})"

    def require(self, path: Path, goal: Term, what: str, site: str = "") -> None:
        name, formula = f"{self.place()}: {what}", all_of(*path.facts).implies(goal)
        found = self._prove(Obligation(name, formula, self.node.name, site, dict(path.variables)))
        genuine = type(found) is Theorem and found.kernel is self.model.kernel
        if not genuine or found.formula is not formula:
            raise ProofError(f"{name}: the proof gave no theorem for this")

    def unused(self, name: str) -> Iterator[str]:
        """Names for variables that nothing has spoken of."""
        for i in count():
            if (new := f"v{i}_{name}") not in self._taken:
                self._taken.add(new)
                yield new

    def fresh(self, name: str) -> Term:
        return integer(next(self.unused(name)))

    def reserve(self, *formulas: Term) -> None:
        """No new variable may be one that a formula of the proof has already spoken of."""
        self._taken |= {v.head for formula in formulas for v in exact(formula).variables}

    def integer(self, path: Path, node: ast.expr) -> Term:
        return as_integer(self.value(path, node))

    def value(self, path: Path, node: ast.expr) -> Value:
        match node:
            case ast.Constant(value=constant) if constant is None or type(constant) is int:
                return None if constant is None else number(constant)
            case ast.Name(id=name) if name in path.variables:
                path.owned.discard(name)  # Whoever gets the list may keep it.
                return path.variables[name]
            case ast.Attribute(value=whole, attr=name):
                return self._attribute(path, self.value(path, whole), name)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -self.integer(path, operand)
            case ast.BinOp(left=left, op=op, right=right):
                return self.operation(path, self.integer(path, left), op, self.integer(path, right))
            case ast.Tuple(elts=parts):
                return tuple(self.value(path, part) for part in parts)
            case ast.List(elts=parts):
                return reduce(appended, [self.value(path, part) for part in parts], LIST)
            case ast.Subscript(value=whole, slice=ast.Slice(None, ast.expr() as upper, None)):
                items, end = self.borrow(path, whole), self.integer(path, upper)
                self.require(path, end >= 0, "the end of the slice is not negative")
                return replace(items, length=least(items.length, end))
            case ast.Subscript(value=whole, slice=index):
                items = self.borrow(path, whole)
                return items.at(self.index(path, items, index))
            case ast.ListComp(elt=entry, generators=[loop]):
                return self._comprehension(path, "list", entry, loop)
            case ast.DictComp(key=key, value=entry, generators=[loop]):
                pairs = self._comprehension(path, "dict", ast.Tuple([key, entry]), loop)
                as_integer(column(pairs, 0).at(pairs.length))  # Another key may have no hash.
                return pairs
            case ast.Call(func=ast.Attribute(value=whole, attr="get"), args=[key], keywords=[]):
                return self._look_up(path, self.value(path, whole), self.integer(path, key))
            case ast.Call(func=function, args=arguments, keywords=[]):
                return self._call(path, self.callee(path, function), arguments)
        raise refusal(node)

    def borrow(self, path: Path, node: ast.expr, kinds: tuple[str, ...] = SEQUENCES) -> Items:
        """A collection, for a use that keeps no reference to it."""
        if isinstance(node, ast.Name) and node.id in path.variables:
            return as_items(path.variables[node.id], kinds)
        return as_items(self.value(path, node), kinds)

    def index(self, path: Path, items: Items, node: ast.expr) -> Term:
        index = self.integer(path, node)
        self.require(
            path, below(index, items.length), f"the index {ast.unparse(node)} is in range", "index"
        )
        return index

    def operation(self, path: Path, left: Term, op: ast.operator, right: Term) -> Term:
        match op:
            case ast.Add():
                return left + right
            case ast.Sub():
                return left - right
            case ast.Mult():
                return self.model.multiply(left, right)
            case ast.BitXor():
                return self.model.xor(left, right)
            case ast.Mod() | ast.FloorDiv():
                self.require(path, right > 0, "the divisor is positive", "divisor")
                return self.model.mod(left, right) if isinstance(op, ast.Mod) else left // right
        raise NotModelled(f"the operator {type(op).__name__} is not modelled")

    def condition(self, path: Path, node: ast.expr) -> Term:
        match node:
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return ~self.condition(path, operand)
            case ast.BoolOp(op=op, values=parts):
                join = all_of if isinstance(op, ast.And) else any_of
                return join(*(self.condition(path, part) for part in parts))
            case ast.Compare(left, [ast.Is() | ast.IsNot() as test], [ast.Constant(value=None)]):
                if not isinstance(value := self.value(path, left), Maybe):
                    return truth((value is None) == isinstance(test, ast.Is))
            case ast.Compare(left, [ast.In() | ast.NotIn() as test], [right]):
                items = self.borrow(path, right, (*SEQUENCES, "set"))
                absent = self.model.absent(self.integer(path, left), items)
                return ~absent if isinstance(test, ast.In) else absent
            case ast.Compare(left, tests, others) if all(type(test) in ORDER for test in tests):
                values = [self.value(path, part) for part in (left, *others)]
                return all_of(*map(self._compare, values, tests, values[1:]))
            case ast.Name():
                return self.borrow(path, node).length > 0
        raise refusal(node)

    def _compare(self, left: Value, test: ast.cmpop, right: Value) -> Term:
        if not (isinstance(left, Items) and isinstance(test, ast.Eq | ast.NotEq)):
            return ORDER[type(test)](as_integer(left), as_integer(right))
        # A list is never equal to a tuple, so both must be known to be tuples.
        a, b = as_items(left, ("tuple",)), as_items(right, ("tuple",))
        entries = self.model.every(a.length, lambda i: as_integer(a.at(i)).eq(as_integer(b.at(i))))
        equal = a.length.eq(b.length) & entries
        return equal if isinstance(test, ast.Eq) else ~equal

    def iterable(self, path: Path, node: ast.expr) -> Items:
        """Modelled only here: an iterator can be used up, and `len` of a range can overflow."""
        if isinstance(node, ast.Call) and not node.keywords:
            match self.callee(path, node.func).removeprefix("builtins."), node.args:
                case "range", [end]:
                    size = self.integer(path, end)
                    return Items("Sequence", ite(size < 0, 0, size), lambda i: i)
                case "range", [start, end]:
                    low, past = self.integer(path, start), self.integer(path, end)
                    return Items("Sequence", ite(past < low, 0, past - low), lambda i: low + i)
                case "enumerate", [inner]:
                    items = self.iterable(path, inner)
                    return Items("iterator", items.length, lambda i: (i, items.at(i)))
                case "reversed", [inner]:
                    items = as_items(self.iterable(path, inner))
                    return Items("iterator", items.length, lambda i: items.at(items.length - 1 - i))
                case "map", [how, first, second] if self.callee(path, how) == "operator.mul":
                    a, b = self.iterable(path, first), self.iterable(path, second)
                    self.require(path, a.length.eq(b.length), "the two have the same length")
                    i = self.fresh("index")
                    product = self.model.times(as_integer(a.at(i)), as_integer(b.at(i)))
                    return Items("iterator", a.length, lambda at: product.substitute({i: at}))
        return as_items(self.value(path, node))

    def callee(self, path: Path, node: ast.expr) -> str:
        """The full name of what a variable or a global stands for."""
        match node:
            case ast.Name(id=name) if isinstance(callee := path.variables.get(name), Callee):
                return callee.name
            case ast.Name(id=name) if name not in self._local and name not in path.variables:
                return self.source.meaning(path.owner, name)
        raise refusal(node)

    def _call(self, path: Path, function: str, arguments: list[ast.expr]) -> Value:
        model, integer = self.model, partial(self.integer, path)
        match function.removeprefix("builtins."), arguments:
            case "len", [items]:
                return self.borrow(path, items).length
            case "min", [a, b]:
                return least(integer(a), integer(b))
            case "set", []:
                return replace(LIST, kind="set")
            case (("list" | "tuple" | "set") as kind, [items]):
                found = self.iterable(path, items)
                if kind == "set":
                    as_integer(found.at(found.length))  # Another member may have no hash.
                return replace(found, kind=kind)
            case "sum", [items]:
                found = self.iterable(path, items)
                return model.total(found.length, model.table(found.at))
            case "pow", [base, ast.UnaryOp(ast.USub(), one), modulus] if integer(one) is number(1):
                x, prime, y = integer(base), integer(modulus), self.fresh("inverse")
                goal = model.prime(prime) & model.mod(x, prime).ne(0)
                self.require(path, goal, "there is an inverse", "inverse")
                path.facts += [below(y, prime), model.mod(model.times(x, y), prime).eq(1)]
                return y
            case "pow", [base, exponent, modulus]:
                x, j, m = integer(base), integer(exponent), integer(modulus)
                self.require(path, (j >= 0) & (m > 0), "the power is an ordinary one")
                return model.mod(model.power(j, x), m)
        return self._by_contract(path, function, arguments)

    def _by_contract(self, path: Path, function: str, arguments: list[ast.expr]) -> Value:
        callee, short = self.contract_of(function), function.rpartition(".")[2]
        self.calls.add(function)
        self.reserve(callee.pre, callee.post)
        values = self.model.bind(callee.arguments, tuple(self.value(path, a) for a in arguments))
        goal = callee.pre.substitute(values)
        self.require(path, goal, f"{short} gets what it needs", f"call {short}")
        result = unknown(callee.result, self.unused(short))
        path.facts.append(callee.post.substitute(values | self.model.bind(callee.result, result)))
        return result

    def _attribute(self, path: Path, record: Value, name: str) -> Value:
        """A property is read in place. Its cache changes nothing: no one owns what is in it."""
        if isinstance(record, Record) and name in record.fields:
            return record.fields[name]
        if isinstance(record, Record) and f"{record.name}.{name}" in self.source.properties:
            self.properties.add(whole := f"{record.name}.{name}")
            inside = Path(whole, {"self": record}, path.facts, set())
            return self.value(inside, self.source.properties[whole])
        raise NotModelled(f"the attribute {name} is not modelled")

    def _comprehension(
        self, path: Path, kind: str, entry: ast.expr, loop: ast.comprehension
    ) -> Items:
        items, i = self.iterable(path, loop.iter), self.fresh("index")
        inside = path.fork(below(i, items.length))
        inside.assign(loop.target, items.at(i))
        known, value = len(inside.facts), self.value(inside, entry)
        # A new fact is about a new variable, which would have to differ from entry to entry.
        if loop.ifs or loop.is_async or len(inside.facts) != known:
            raise NotModelled("a comprehension with a condition or a call is not modelled")
        path.owned &= inside.owned
        return Items(kind, items.length, lambda at: mapped(value, lambda t: t.substitute({i: at})))

    def _look_up(self, path: Path, table: Value, key: Term) -> Maybe:
        """The value of some entry with this key. Python takes the last, but no proof needs that."""
        entries, place = as_items(table, ("dict",)), self.fresh("place")
        keys, values = column(entries, 0), column(entries, 1)
        missing = self.model.absent(key, keys)
        path.facts.append(missing | below(place, keys.length) & key.eq(as_integer(keys.at(place))))
        return Maybe(missing, as_integer(values.at(place)))
