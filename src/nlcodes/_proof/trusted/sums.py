"""What the sums theorem says."""

from types import MappingProxyType

from nlcodes._proof.trusted.arithmetic import Arithmetic, below
from nlcodes._proof.trusted.automata import answer, entry, k, previous, recursive
from nlcodes._proof.trusted.certificate import MATRIX
from nlcodes._proof.trusted.decoder import INTEGERS, parameter
from nlcodes._proof.trusted.expressions import Contract
from nlcodes._proof.trusted.kernel import Kernel, Sealed
from nlcodes._proof.trusted.logic import Term, all_of, for_all, integers, ite, number, sequence
from nlcodes._proof.trusted.model import Model, as_integer, as_items
from nlcodes._proof.trusted.source import CORE

TERMS = as_items(parameter(MATRIX, "terms"))
MODULI, SHIFT, PARITY = (as_items(parameter(INTEGERS, s)) for s in ("moduli", "shift", "parity"))
q, n, r = as_integer(parameter(number(0), "q")), TERMS.length, MODULI.length
a, b, c, j, d = integers("a b c j d")
x, y = map(sequence, "xy")


class Statement(Sealed):
    name = "sums"
    known: MappingProxyType[str, Contract] = MappingProxyType({})
    in_words = """\
Take any integers and lists as the arguments of `has_distance`. A word x has
len(terms) symbols from 0 to q − 1, and its terms are the terms[i][x_i]. Write
each term in the mixed radix `moduli`, lowest digit first, with a quotient left
over. The word's checks are the sum of each digit over its terms, by that
digit's modulus, and the xor of the quotients. Of xor, assume only that it is
associative and commutative, that a ^ 0 = a and a ^ a = 0, and that it acts on
the lowest bit and on the other bits apart.

Then `has_distance` ends, raises nothing and changes no argument. Unless it
returns 0, any two different words with equal checks differ in at least
`distance` positions."""

    def __init__(self, kernel: Kernel) -> None:
        self.model = model = Model(kernel, Arithmetic(kernel))
        xor, mod = model.xor, model.mod

        laws = all_of(
            xor(xor(a, b), c).eq(xor(a, xor(b, c))),
            xor(a, b).eq(xor(b, a)),
            xor(a, 0).eq(a),
            xor(a, a).eq(0),
            xor(a, b).eq(2 * xor(a // 2, b // 2) + ite(mod(a, 2).eq(mod(b, 2)), 0, 1)),
        )
        self.obeys, self.obeys_is = kernel.define("obeys", [a, b, c], laws)
        is_xor, self.is_xor_is = kernel.define(
            "is_xor", [], for_all([a, b, c], self.obeys(a, b, c))
        )

        def modulus(at: Term) -> Term:
            return as_integer(MODULI.at(at))

        # What is left of a without its k lowest digits.
        self.quotient, quotient_is = recursive(kernel, "quotient", a, previous // modulus(k))
        term = entry(TERMS, k, x[k])
        digit = mod(self.quotient.substitute({k: j, a: term}), modulus(j))
        top = self.quotient.substitute({k: r, a: term})
        # Over the first k positions: the sum of digit j, the xor, and how many differ.
        self.added, added_is = recursive(kernel, "added", number(0), previous + digit)
        self.xored, xored_is = recursive(kernel, "xored", number(0), xor(previous, top))
        differs = ite(x[k].ne(y[k]), 1, 0)
        self.apart, apart_is = recursive(kernel, "apart", number(0), previous + differs)
        self.recursions = quotient_is, added_is, xored_is, apart_is

        def agree(check: Term) -> Term:
            return check.substitute({k: n}).eq(check.substitute({k: n, x: y}))

        self.are_alike = all_of(
            model.every(n, lambda i: below(x[i], q) & below(y[i], q)),
            model.every(r, lambda at: agree(mod(self.added, modulus(j)).substitute({j: at}))),
            agree(self.xored),
        )
        self.given = all_of(is_xor(), model.is_matrix(TERMS), r >= 0)
        # x and y are free, so this holds of any two words.
        are_close = self.apart.substitute({k: n}).between(1, d - 1)
        sound = (answer.ne(0) & self.are_alike).implies(~are_close)
        given = all_of(self.given, SHIFT.length >= 0, PARITY.length >= 0)
        contract = Contract((q, MODULI, TERMS, d, SHIFT, PARITY), given, answer, sound)
        self.goals = ((f"{CORE}.sums.has_distance", contract),)
