"""The value of a statement's terms on plain values, with no solver and no kernel."""

import operator
from functools import cache
from itertools import product

from nlcodes._proof.trusted.kernel import Theorem
from nlcodes._proof.trusted.terms import ELEMENT

OPERATORS = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "mod": operator.mod},
    **{"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge},
    **{"=": operator.eq, "not": operator.not_, "div": operator.floordiv},
    **{"select": lambda entries, i: entries(i)},
}


class Meaning:
    """Runs the definitions that these objects hold. A sequence is a function of its index.

    A quantifier runs over `integers` or `elements`: a statement guards each with a range.
    """

    def __init__(self, *holders, integers, elements=(), **declared):
        self._integers, self._elements, self._functions = integers, elements, declared
        for holder in holders:
            for known in vars(holder).values():
                if isinstance(known, Theorem):
                    self._learn(known.formula)
        self._functions = {name: cache(function) for name, function in self._functions.items()}

    def __call__(self, term, values):
        arguments = (self(argument, values) for argument in term.arguments)
        if term.kind in ("variable", "bound"):
            return values[term]
        if term.kind == "function":
            return self._functions[term.head](*arguments)
        if term.kind == "for_all":
            *bound, body = term.arguments
            ranges = (self._elements if v.sort == ELEMENT else self._integers for v in bound)
            return all(self(body, values | _named(bound, each)) for each in product(*ranges))
        if term.head in ("and", "or"):
            return {"and": all, "or": any}[term.head](arguments)
        if term.head == "=>":
            return not next(arguments) or next(arguments)
        if term.head == "ite":
            return self(term.arguments[1 if next(arguments) else 2], values)
        if term.head in OPERATORS:
            return OPERATORS[term.head](*arguments)
        return int(term.head)

    def _learn(self, formula):
        if formula.head == "and":
            start, base = formula.arguments[0].arguments
            following, step = formula.arguments[1].arguments[1].arguments
            parameters = [following.arguments[0].arguments[0], *start.arguments[1:]]

            def recursion(m, *others):
                return self(step if m else base, _named(parameters, (m - 1, *others)))

            self._functions[start.head] = recursion
            return
        use, body = formula.arguments
        if use.kind == "function":
            self._functions[use.head] = lambda *given: self(body, _named(use.arguments, given))
        else:
            use, index = use.arguments
            parameters = [*use.arguments, index]
            self._functions[use.head] = lambda *given: (
                lambda i: self(body, _named(parameters, (*given, i)))
            )


def _named(variables, values):
    return dict(zip(variables, values, strict=True))
