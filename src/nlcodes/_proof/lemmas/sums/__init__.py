"""The proof of the sums theorem, one file a stage. `tactics.steps` says how to read them."""

from nlcodes._proof.lemmas.sums import errors, group, search
from nlcodes._proof.lemmas.tactics.plain import BASICS, PlainProver
from nlcodes._proof.lemmas.tactics.rules import division
from nlcodes._proof.trusted import sums
from nlcodes._proof.trusted.automata import k
from nlcodes._proof.trusted.kernel import Kernel
from nlcodes._proof.trusted.logic import all_of
from nlcodes._proof.trusted.source import Source
from nlcodes._proof.trusted.sums import Statement, a, b, c, j, x


class Proof(PlainProver):
    def __init__(self, kernel: Kernel, says: Statement, source: Source) -> None:
        obeys, stated = says.obeys_is.formula.arguments
        holds = kernel.prove("xor obeys its laws", says.given.implies(obeys), says.is_xor_is)
        *of_a_group, of_bits = stated.arguments
        laws, bitwise = (
            kernel.prove("a law of xor", says.given.implies(law), holds, says.obeys_is)
            for law in (all_of(*of_a_group), of_bits)
        )
        lists = {"moduli": sums.MODULI, "terms": sums.TERMS}
        super().__init__(
            says.model,
            source,
            [*BASICS, *group.STEPS, *errors.STEPS, *search.STEPS],
            given=says.given,
            definitions=says.recursions,
            constants={**lists, "shift": sums.SHIFT, "parity": sums.PARITY}
            | {"q": sums.q, "n": sums.n, "r": sums.r, "x": x, "y": sums.y}
            | {"are_alike": says.are_alike},
            functions={
                "quotient": lambda count, u: says.quotient.substitute({k: count, a: u}),
                "added": lambda end, at, z: says.added.substitute({k: end, j: at, x: z}),
                "xored": lambda end, z: says.xored.substitute({k: end, x: z}),
                "W": lambda end: says.apart.substitute({k: end}),
            },
            lemmas=division(says.model)
            | {"laws": ({"a": a, "b": b, "c": c}, laws), "bitwise": ({"a": a, "b": b}, bitwise)},
        )
