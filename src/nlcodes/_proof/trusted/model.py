"""Python's values and operations, as terms.

An `int` is an integer term. A collection is a length and an entry for each index; it is a value,
not an object, which is sound because the translator lets no shared list be changed.

Products, remainders and "for all" each get a name, whose definition a proof must cite. So an
obligation is linear and has no quantifier, and a solver decides it without luck.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import TypeAlias

from nlcodes._proof.trusted.arithmetic import Arithmetic, below
from nlcodes._proof.trusted.kernel import Kernel, ProofError, Sealed, Theorem
from nlcodes._proof.trusted.logic import Term, boolean, integer, ite, number, sequence, truth
from nlcodes._proof.trusted.terms import exact

u, v, m, previous = map(integer, ["u", "v", "m", "previous"])
g = sequence("g")

SEQUENCES = ("list", "tuple", "Sequence")  # The last is a list, a tuple or a range.


class NotModelled(ProofError):
    """The source uses Python that has no meaning here."""


@dataclass(frozen=True, eq=False)
class Items:
    kind: str  # One of SEQUENCES, "iterator", "set", or "dict" with (key, value) entries.
    length: Term
    at: Callable[[Term], Value]


@dataclass(frozen=True, eq=False)
class Maybe:
    missing: Term  # Whether it is None.
    value: Value


@dataclass(frozen=True, eq=False)
class Record:
    """An instance of a frozen dataclass. One and the same stands for it in every function."""

    name: str
    fields: Mapping[str, Value]

    def __post_init__(self) -> None:
        object.__setattr__(self, "fields", MappingProxyType(dict(self.fields)))


@dataclass(frozen=True)
class Callee:
    name: str


Value: TypeAlias = "Term | Items | Maybe | Record | Callee | tuple[Value, ...] | None"


def as_integer(value: Value) -> Term:
    if not isinstance(value, Term):
        raise NotModelled("an integer is needed")
    return value


def as_items(value: Value, kinds: tuple[str, ...] = SEQUENCES) -> Items:
    if not isinstance(value, Items) or value.kind not in kinds:
        raise NotModelled(f"a {' or '.join(kinds)} is needed")
    return value


def mapped(value: Value, change: Callable[[Term], Term]) -> Value:
    """The same shape, with each term changed."""
    match value:
        case Term():
            return change(value)
        case tuple():
            return tuple(mapped(part, change) for part in value)
        case Items(kind, length, at):
            return Items(kind, change(length), lambda i: mapped(at(i), change))
        case Maybe(missing, inner):
            return Maybe(change(missing), mapped(inner, change))
    return value


def _either(condition: Term, first: Value, second: Value) -> Value:
    if isinstance(first, tuple) and isinstance(second, tuple) and len(first) == len(second):
        return tuple(_either(condition, a, b) for a, b in zip(first, second, strict=True))
    return ite(condition, as_integer(first), as_integer(second))


def stored(items: Items, index: Term, entry: Value) -> Items:
    _either(truth(True), entry, items.at(index))  # The two are of one type.
    return replace(items, at=lambda i: _either(i.eq(index), entry, items.at(i)))


def appended(items: Items, entry: Value) -> Items:
    if items.length is number(0):
        return Items(items.kind, number(1), lambda _: entry)
    return stored(replace(items, length=items.length + 1), items.length, entry)


def unknown(like: Value, names: Iterator[str]) -> Value:
    """Any value of this shape: a new variable for each of its parts.

    The shape may come from the proof, so whatever is kept of it must have its exact type.
    """
    match like:
        case Term():
            return integer(next(names))
        case tuple():
            return tuple(unknown(part, names) for part in like)
        case Maybe():
            return Maybe(boolean(next(names)), unknown(like.value, names))
        case Items(kind) if type(kind) is str:
            length, entry = integer(next(names)), like.at(number(0))
            if isinstance(entry, Items):
                sizes = sequence(next(names))
                rows = sequence(next(names), of=sizes.sort)
                return Items(
                    kind, length, lambda i: Items("Sequence", sizes[i], rows[i].__getitem__)
                )
            if not isinstance(entry, tuple):
                as_integer(entry)
                return Items(kind, length, sequence(next(names)).__getitem__)
            columns = [sequence(next(names)) for _ in map(as_integer, entry)]
            return Items(kind, length, lambda i: tuple(column[i] for column in columns))
        case Callee(name) if type(name) is str:
            return Callee(name)
    if like is not None and type(like) is not Record:
        raise NotModelled(f"the type {type(like).__name__} is not modelled")
    return like


LIST = Items("list", number(0), lambda _: number(0))


@dataclass(frozen=True)
class Universal:
    """The body holds at every index just if it holds at the witness, a counterexample if any."""

    use: Term
    index: Term
    body: Term
    witness: Term
    choice: Theorem
    definition: Theorem


@dataclass(frozen=True)
class Table:
    use: Term
    index: Term
    entry: Term
    definition: Theorem


class Model(Sealed):
    def __init__(self, kernel: Kernel, arithmetic: Arithmetic) -> None:
        self.kernel, self.prime, self.power = kernel, arithmetic.prime, arithmetic.power
        self._universals: dict[str, Universal] = {}
        self._tables: dict[str, Table] = {}
        self.universals, self.tables = (
            MappingProxyType(self._universals),
            MappingProxyType(self._tables),
        )
        self._named: dict[tuple[Term, Term], Term] = {}
        self._enclosing: list[Term] = []

        self.times, self.times_is = kernel.define("times", [u, v], u * v)
        # SMT-LIB's remainder is Python's when m is positive, which the translator demands.
        self.mod, self.mod_is = kernel.define("mod", [u, m], u % m)
        # Nothing is known of `^`, except where a statement lists its laws as a hypothesis.
        self.xor = kernel.declare("bit_xor", [u, v], u)
        self.total, self.total_is = kernel.define_recursive(
            "total", [m, g], number(0), previous, previous + g[m]
        )
        self._absent = self.every(m, lambda i: g[i].ne(u))

    def multiply(self, a: Term, b: Term) -> Term:
        return a * b if a.head.isdigit() or b.head.isdigit() else self.times(a, b)

    def absent(self, value: Term, items: Items) -> Term:
        return self._absent.substitute({u: value, m: items.length, g: self.table(items.at)})

    def is_matrix(self, rows: Items) -> Term:
        """Neither the list nor a list in it has a negative length."""
        return (rows.length >= 0) & self.every(
            rows.length, lambda j: as_items(rows.at(j)).length >= 0
        )

    def every(self, end: Term, holds: Callable[[Term], Term]) -> Term:
        """It holds at each index from 0 up to, but not at, the end."""
        index, body, parameters = self._bound(lambda i: below(i, end).implies(holds(i)))
        if (index, body) not in self._named:
            name = f"every{len(self._named)}"
            choose, choice = self.kernel.choose(f"{name}_witness", parameters, index, ~body)
            witness = choose(*parameters)
            every, definition = self.kernel.define(
                name, parameters, body.substitute({index: witness})
            )
            use = self._named[index, body] = every(*parameters)
            self._universals[name] = Universal(use, index, body, witness, choice, definition)
        return self._named[index, body]

    def table(self, at: Callable[[Term], Value]) -> Term:
        """The sequence with these entries."""
        index, entry, parameters = self._bound(lambda i: as_integer(at(i)))
        if (entry.kind, entry.head) == ("builtin", "select"):
            whole, place = entry.arguments
            if place is index and index not in whole.variables:
                return whole
        if (index, entry) not in self._named:
            name = f"table{len(self._named)}"
            table, definition = self.kernel.define_sequence(name, parameters, index, entry)
            use = self._named[index, entry] = table(*parameters)
            self._tables[name] = Table(use, index, entry, definition)
        return self._named[index, entry]

    def bind(self, variables: Value, value: Value) -> dict[Term, Term]:
        """What the variables of an `unknown` are, when it is this value. The types must agree."""
        match variables, value:
            case Term(), Term():
                return {variables: value}
            case Maybe(), None:
                return {variables.missing: truth(True)}
            case Maybe(), Maybe():
                return {variables.missing: value.missing} | self.bind(variables.value, value.value)
            case Maybe(), _:
                return {variables.missing: truth(False)} | self.bind(variables.value, value)
            case tuple(), tuple() if len(variables) == len(value):
                pairs = map(self.bind, variables, value)
                return {old: new for pair in pairs for old, new in pair.items()}
            case Items(), Items():
                as_items(value, SEQUENCES if variables.kind == "Sequence" else (variables.kind,))
                if value.length is number(0):
                    return {variables.length: value.length}
                parts = self._rows if isinstance(variables.at(number(0)), Items) else self._columns
                entries = self.bind(parts(variables), parts(value))
                return {variables.length: value.length} | entries
        if variables != value:
            raise NotModelled("the value is not of the type that is declared, or that it had")
        return {}

    def _rows(self, items: Items) -> Value:
        """Of a list of lists of integers: the length of each, and its entries."""
        sizes = self.table(lambda i: as_items(items.at(i)).length)
        return sizes, self.table(lambda i: self.table(as_items(items.at(i)).at))

    def _columns(self, items: Items) -> Value:
        entry = items.at(number(0))
        if not isinstance(entry, tuple):
            return self.table(items.at)
        return tuple(self.table(column(items, c).at) for c in range(len(entry)))

    def _bound(self, build: Callable[[Term], Term]) -> tuple[Term, Term, list[Term]]:
        """An index that no enclosing term uses, the term at it, and its other variables."""
        self._enclosing.append(index := integer(f"index{len(self._enclosing)}"))
        try:
            term = exact(build(index))
        finally:
            self._enclosing.pop()
        return index, term, [t for t in term.parts() if t.is_variable() and t is not index]


def column(items: Items, place: int) -> Items:
    """One place of each entry, where the entries are tuples."""

    def at(i: Term) -> Value:
        entry = items.at(i)
        if not isinstance(entry, tuple):
            raise NotModelled("a tuple is needed")
        return entry[place]

    return replace(items, at=at)
