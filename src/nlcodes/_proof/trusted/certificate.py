"""What the theorem on the checker of certificates says.

A word over GF(2) is a sequence, which is 1 where the word has a one and anything else elsewhere.
"""

from dataclasses import replace
from types import MappingProxyType

from nlcodes._proof.trusted.arithmetic import Arithmetic
from nlcodes._proof.trusted.decoder import INTEGERS, parameter
from nlcodes._proof.trusted.expressions import Contract
from nlcodes._proof.trusted.kernel import Kernel, Sealed
from nlcodes._proof.trusted.logic import (
    Term,
    all_of,
    boolean,
    integers,
    ite,
    number,
    sequence,
    truth,
)
from nlcodes._proof.trusted.model import Items, Model, Value, as_integer, as_items
from nlcodes._proof.trusted.source import CORE

MATRIX = replace(INTEGERS, at=lambda _: INTEGERS)
EVIDENCE = MATRIX, MATRIX, MATRIX, INTEGERS, INTEGERS
A, HX, HZ = (as_items(parameter(MATRIX, name)) for name in ("A", "hx", "hz"))
n = as_integer(parameter(number(0), "n"))

k, i, d, previous, answer = integers("k i d previous answer")
x, y, a = map(sequence, "xya")
so_far = boolean("so_far")


class Statement(Sealed):
    name = "certificate"
    known: MappingProxyType[str, Contract] = MappingProxyType({})
    in_words = """\
Take any integers n and d, any matrices of integers, and any lists as evidence.
Each of the three functions below ends, raises nothing and changes no argument.
Unless it returns 0, each row of its matrices has n entries, and over GF(2):

`accepts_checks`: every nonzero word x with Hx = 0 has at least d ones.

`accepts_generator`: every nonzero sum of rows of G has at least d ones.

`accepts_css`: every word x with Hz·x = 0 that is no sum of rows of Hx has at
least d ones, and the same holds with Hx and Hz exchanged."""

    def __init__(self, kernel: Kernel) -> None:
        self.model = model = Model(kernel, Arithmetic(kernel))
        every, recursive = model.every, kernel.define_recursive

        def row(j: Term) -> Term:
            return model.table(as_items(A.at(j)).at)

        # The number of ones of x, and whether x and y share an odd number, below position k.
        self.weight, self.weight_is = recursive(
            "weight", [k, x], number(0), previous, previous + ite(x[k].eq(1), 1, 0)
        )
        self.odd, self.odd_is = recursive(
            "odd", [k, x, y], truth(False), so_far, so_far ^ (x[k].eq(1) & y[k].eq(1))
        )
        # Ax = 0.
        self.passes = every(A.length, lambda j: ~self.odd(n, row(j), x))

        # Bit i of the sum of those among the first k rows of A at which `a` is 1.
        added = a[k].eq(1) & row(k)[i].eq(1)
        others = [v for v in variables_of(added) if v is not k]
        in_sum, self.in_sum_is = recursive(
            "in_sum", [k, *others], truth(False), so_far, so_far ^ added
        )
        self.in_sum = in_sum(k, *others)
        self.is_sum = every(
            n, lambda at: x[at].eq(1).eq(self.in_sum.substitute({k: A.length, i: at}))
        )
        # x is a sum of rows of A if some choice of them gives x.
        others = [v for v in variables_of(self.is_sum) if v is not a]
        choice, self.choice_is = kernel.choose("choice", others, a, self.is_sum)
        self.choice = choice(*others)
        spans = self.is_sum.substitute({a: self.choice})

        def of(matrix: Items, claim: Term) -> Term:
            return claim.substitute(model.bind(A, matrix))

        # x is free, so each goal holds of every word.
        def goal(
            function: str, matrices: tuple[Items, ...], counts: Term, *evidence: Value
        ) -> tuple[str, Contract]:
            arguments = n, *matrices, d, *map(parameter, evidence, "stuvwz")
            has_n_columns = every(A.length, lambda j: as_items(A.at(j)).length.eq(n))
            is_heavy = counts.implies(self.weight(n, x) >= d)
            post = answer.ne(0).implies(all_of(*(of(m, has_n_columns) for m in matrices), is_heavy))
            contract = Contract(arguments, self.are_lists(arguments), answer, post)
            return f"{CORE}.certificate.{function}", contract

        is_nonzero = self.weight(n, x) > 0
        of_type_x = of(HZ, self.passes) & ~of(HX, spans)
        of_type_z = of(HX, self.passes) & ~of(HZ, spans)
        for_css = MATRIX, MATRIX, EVIDENCE, EVIDENCE, INTEGERS, MATRIX
        self.goals = (
            goal("accepts_checks", (A,), self.passes & is_nonzero, MATRIX, EVIDENCE),
            goal("accepts_generator", (A,), spans & is_nonzero, MATRIX, MATRIX, EVIDENCE),
            goal("accepts_css", (HX, HZ), of_type_x | of_type_z, *for_css),
        )

    def are_lists(self, value: Value) -> Term:
        """The only hypothesis: no list in this value has a negative length."""
        if isinstance(value, tuple):
            return all_of(*map(self.are_lists, value))
        if not isinstance(value, Items):
            return truth(True)
        return self.model.is_matrix(value) if isinstance(value.at(k), Items) else value.length >= 0


def variables_of(term: Term) -> list[Term]:
    return [part for part in term.parts() if part.is_variable()]
