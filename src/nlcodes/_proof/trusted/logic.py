"""Variables, connectives and quantifiers."""

from collections.abc import Iterable
from dataclasses import dataclass

from nlcodes._proof.trusted import smtlib, solvers
from nlcodes._proof.trusted.solvers import limit_memory as limit_memory
from nlcodes._proof.trusted.terms import (
    BOOLEAN,
    ELEMENT,
    INTEGER,
    Sort,
    builtin,
    exact,
    make,
    of_sort,
    replaced,
)
from nlcodes._proof.trusted.terms import Term as Term
from nlcodes._proof.trusted.terms import Value as Value


def identifier(name: str) -> str:
    """Any other name might be read by a solver as something else."""
    if type(name) is not str or not (name.isascii() and name.isidentifier()):
        raise TypeError(f"the name {name!r} is not an ASCII identifier")
    return name


def variable(name: str, sort: Sort) -> Term:
    innermost = sort
    while innermost.element and innermost == Sort("Sequence", innermost.element):
        innermost = innermost.element
    # Any other sort might be written as one of these, and two variables be read as one.
    if innermost not in (BOOLEAN, INTEGER, ELEMENT, Sort("Bits", width=max(1, innermost.width))):
        raise TypeError(f"{sort} is not a sort")
    return make("variable", identifier(name), sort)


def integer(name: str) -> Term:
    return variable(name, INTEGER)


def integers(names: str) -> list[Term]:
    return [integer(name) for name in names.split()]


def boolean(name: str) -> Term:
    return variable(name, BOOLEAN)


def sequence(name: str, of: Sort = INTEGER) -> Term:
    return variable(name, Sort("Sequence", element=of))


def bits(name: str, width: int) -> Term:
    return variable(name, Sort("Bits", width=width))


def number(value: int) -> Term:
    return of_sort(INTEGER, value)


def truth(value: bool) -> Term:
    return builtin("true" if value else "false", BOOLEAN)


def constant(value: int, width: int) -> Term:
    return of_sort(Sort("Bits", width=width), value)


def signed_width(largest: int) -> int:
    """The bits that hold every value from −largest to largest."""
    return largest.bit_length() + 1


@dataclass(frozen=True)
class Declaration:
    """A function symbol. Only a kernel gives it a meaning."""

    name: str
    domain: tuple[Sort, ...]
    result: Sort

    def __call__(self, *values: Value) -> Term:
        if len(values) != len(self.domain):
            raise TypeError(f"{self.name} takes {len(self.domain)} arguments, not {len(values)}")
        arguments = tuple(map(of_sort, self.domain, values))
        return make("function", identifier(self.name), self.result, arguments)


def all_of(*formulas: Term) -> Term:
    return _joined("and", formulas or (truth(True),))


def any_of(*formulas: Term) -> Term:
    return _joined("or", formulas or (truth(False),))


def _joined(connective: str, formulas: tuple[Term, ...]) -> Term:
    first, *others = (of_sort(BOOLEAN, formula) for formula in formulas)
    return builtin(connective, BOOLEAN, first, *others) if others else first


def ite(condition: Term, then: Value, otherwise: Value) -> Term:
    sort = next((value.sort for value in (then, otherwise) if isinstance(value, Term)), INTEGER)
    branches = of_sort(sort, then), of_sort(sort, otherwise)
    return builtin("ite", sort, of_sort(BOOLEAN, condition), *branches)


def for_all(variables: Iterable[Term], body: Term) -> Term:
    # Bound variables are numbered from the inside out, so the new ones are not in the body.
    inside = of_sort(BOOLEAN, body).parts()
    taken = max((int(part.head[1:]) for part in inside if part.kind == "bound"), default=0)
    bound = {v: make("bound", f"?{i}", v.sort) for i, v in enumerate(variables, taken + 1)}
    if not all(exact(v).is_variable() for v in bound):
        raise TypeError("only a variable can be bound")
    if not bound:
        return body
    return make("for_all", "forall", BOOLEAN, (*bound.values(), replaced(body, bound)))


class Assignment:
    """The values that Z3 found for the integer and bit-vector variables."""

    def __init__(self, values: dict[str, int]) -> None:
        self._values = values

    def __getitem__(self, term: Term) -> int:
        if not term.is_variable() or not (term.sort == INTEGER or term.sort.width):
            raise TypeError(f"{term} is not an integer or bit-vector variable")
        # Z3 leaves out a variable that can have any value.
        return self._values.get(smtlib.symbol(term), 0)

    def __repr__(self) -> str:
        return ", ".join(f"{name.split('.')[0]} = {v}" for name, v in sorted(self._values.items()))


def solve(
    formulas: Iterable[Term], seconds: float = 120, *, only_bits: bool = False
) -> Assignment | None:
    """A model from Z3, or None for `unsat`. Any other answer raises `Undecided`."""
    values = solvers.ask_z3(smtlib.script(formulas), seconds, only_bits=only_bits)
    return None if values is None else Assignment(values)
