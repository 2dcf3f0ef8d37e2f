"""The facts about remainders, products and definitions that every step may use."""

from collections import ChainMap
from collections.abc import Mapping
from typing import NamedTuple, cast

from nlcodes._proof.lemmas.arithmetic import Divisibility
from nlcodes._proof.lemmas.vandermonde import Vandermonde, w
from nlcodes._proof.trusted.arithmetic import a, below, g
from nlcodes._proof.trusted.decoder import Statement
from nlcodes._proof.trusted.distance import M, b, d, ell, i, j, k, m, n, q, x
from nlcodes._proof.trusted.kernel import Kernel, Theorem
from nlcodes._proof.trusted.logic import Term, all_of, integers, number
from nlcodes._proof.trusted.model import Model, Universal, Value

u, v, c, t = integers("u v c t")
Scope = Mapping[str, Value]


class Definition(NamedTuple):
    use: Term  # The function at the variables of the theorem.
    theorem: Theorem
    recursive: bool = False


class Rules:
    """Each theorem is over u, v and the modulus m."""

    def __init__(self, kernel: Kernel, says: Statement) -> None:
        self._kernel, self.model, defined = kernel, says.model, says.distance.arithmetic
        self._witnessed: dict[str, Universal] = {}
        self.universals = ChainMap(
            self._witnessed, cast(dict[str, Universal], self.model.universals)
        )
        self.arithmetic = Divisibility(kernel, defined)
        self.vandermonde = Vandermonde(kernel, self.arithmetic)
        self._remainders()
        self._definitions(says)
        self.basics = kernel.prove(
            "what every code has",
            says.is_code.implies(
                all_of(defined.prime(ell), q.between(2, ell), d >= 2, n >= 0, M > 0)
            ),
            says.is_code_is,
        )

    def _remainders(self) -> None:
        prove, arithmetic, model = self._kernel.prove, self.arithmetic, self.model
        divides, mod, times = arithmetic.divides, model.mod, model.times
        of_u, of_v, at_v = mod(u, m), mod(v, m), {u: v}

        self.divides = prove(
            "a multiple has remainder 0",
            divides(m, u).eq((m > 0) & of_u.eq(0)),
            arithmetic.definition,
            model.mod_is,
        )
        drops = prove(
            "a remainder drops a multiple",
            (m > 0).implies(below(of_u, m) & divides(m, u - of_u)),
            model.mod_is,
            prove("division", (m > 0).implies(below(u % m, m) & (u - u % m).eq(m * (u // m)))),
            arithmetic.multiple(m, u - u % m, u // m),
        )
        self.remainder = prove(
            "a small number is its own remainder",
            (m > 0).implies(below(of_u, m) & below(u, m).implies(of_u.eq(u))),
            drops,
            arithmetic.small(m, u - of_u),
        )
        less = prove(
            "a difference of multiples is one",
            (divides(m, u) & divides(m, v) & c.eq(u - v)).implies(divides(m, c)),
            arithmetic.combination(m, u, 1, v, c),
        )
        dropped = u - of_u - (v - of_v)
        equal = prove(
            "equal remainders",
            (m > 0).implies(divides(m, u - v).eq(of_u.eq(of_v))),
            drops,
            drops.at(at_v),
            less.at({u: u - of_u, v: v - of_v, c: dropped}),
            less.at({u: u - v, v: dropped, c: of_u - of_v}),
            arithmetic.small(m, of_u - of_v),
        )
        multiplied = prove(
            "congruences multiply",
            (divides(m, u - a) & divides(m, v - c)).implies(divides(m, u * v - a * c)),
            arithmetic.scaled(m, u - a, v),
            arithmetic.combination(m, (u - a) * v, -a, v - c, u * v - a * c),
        )
        multiplied = prove(
            "congruences multiply, by name",
            (divides(m, u - a) & divides(m, v - c)).implies(divides(m, times(u, v) - times(a, c))),
            multiplied,
            model.times_is,
            model.times_is.at({u: a, v: c}),
        )

        def by_remainders(name: str, term: Term, more: Term, *by: Theorem) -> Theorem:
            """The remainder of the term is a function of those of u and v."""
            function, definition = self._kernel.define(f"{name}_mod", [u, v, m], mod(term, m))
            reduced = {u: of_u, v: of_v}
            return prove(
                f"the remainder of a {name}",
                (m > 0).implies(mod(term, m).eq(function(of_u, of_v, m)) & more),
                definition.at(reduced),
                equal.at({u: term, v: term.substitute(reduced)}),
                drops,
                drops.at(at_v),
                *by,
            )

        same = self.remainder.at({u: of_u}), self.remainder.at({u: of_v})
        total, difference, product = mod(u + v, m), mod(u - v, m), mod(times(u, v), m)
        self.plus = by_remainders(
            "sum",
            u + v,
            of_u.eq(0).implies(total.eq(of_v)) & of_v.eq(0).implies(total.eq(of_u)),
            arithmetic.combination(m, u - of_u, -1, v - of_v, u + v - (of_u + of_v)),
            *same,
        )
        self.minus = by_remainders(
            "difference",
            u - v,
            difference.eq(0).eq(of_u.eq(of_v)) & of_v.eq(0).implies(difference.eq(of_u)),
            less.at({u: u - of_u, v: v - of_v, c: dropped}),
            equal,
            self.divides.at({u: u - v}),
            *same,
        )
        units = prove(
            "0 and 1 as factors",
            all_of(
                (u.eq(0) | v.eq(0)).implies(times(u, v).eq(0)),
                u.eq(1).implies(times(u, v).eq(v)),
                v.eq(1).implies(times(u, v).eq(u)),
            ),
            model.times_is,
        )
        euclid = prove(
            "Euclid's lemma, by name",
            (arithmetic.prime(m) & divides(m, times(u, v))).implies(divides(m, u) | divides(m, v)),
            arithmetic.euclid(m, u, v),
            model.times_is,
        )
        self.times = by_remainders(
            "product",
            times(u, v),
            all_of(
                units.formula,
                arithmetic.prime(m).implies(product.eq(0).eq(of_u.eq(0) | of_v.eq(0))),
                of_u.eq(1).implies(product.eq(of_v)),
                of_v.eq(1).implies(product.eq(of_u)),
            ),
            multiplied.at({a: of_u, c: of_v}),
            units,
            units.at({u: of_u, v: of_v}),
            euclid,
            *(self.divides.at({u: each}) for each in (u, v, times(u, v))),
            self.remainder.at({u: 0}),
            *same,
        )

    def _definitions(self, says: Statement) -> None:
        model, distance, vandermonde = self.model, says.distance, self.vandermonde
        defined, times = distance.arithmetic, model.times
        power, total = defined.power, defined.power_sum

        def by_name(use: Term, base: int, left: Term, right: Term, *by: Theorem) -> Definition:
            """A recursion again, with its product under the name `times`."""
            turn = use.arguments[0]
            step = times(left, right) if base else use + times(left, right)
            says = use.substitute({turn: 0}).eq(base) & (turn >= 0).implies(
                use.substitute({turn: turn + 1}).eq(step)
            )
            product = model.times_is.at({u: left, v: right})
            return Definition(use, self._kernel.prove(use.head, says, product, *by), True)

        known = [
            by_name(power(j, a), 1, power(j, a), a, defined.power_is),
            by_name(total(m, j, k, g), 0, power(j, k[m]), g[m], defined.power_sum_is),
            *map(defined_by, (model.total_is, says.errors_is, vandermonde.weight_is)),
            *map(defined_by, (model.times_is, says.is_code_is, says.codeword_is)),
        ]
        self.definitions = {definition.use.head: definition for definition in known}

        check = defined.divides(ell, total(n, j, k, x) - b[j])
        vanishes = defined.divides(ell, total(n, j, k, g))
        self.give_witness(distance.word_is, i, below(i, n).implies(x[i].between(0, q - 1)))
        self.give_witness(distance.power_checks_is, j, j.between(1, d - 2).implies(check))
        self.give_witness(vandermonde.vanish_is, j, below(j, w).implies(vanishes))

    def give_witness(self, definition: Theorem, index: Term, body: Term) -> None:
        """Give a predicate that was defined by "for all" a witness, and so lose the quantifier."""
        use = definition.formula.arguments[0]
        choose, choice = self._kernel.choose(f"{use.head}_witness", use.arguments, index, ~body)
        witness = choose(*use.arguments)
        at_witness = self._kernel.prove(
            f"{use.head} holds if it does at its witness",
            use.eq(body.substitute({index: witness})),
            definition,
            choice.for_all(index),
        )
        self._witnessed[use.head] = Universal(use, index, body, witness, choice, at_witness)


def defined_by(theorem: Theorem) -> Definition:
    """From f(...) = body, or from a recursion: f(0, ...) = base and (m ≥ 0 → ...)."""
    if theorem.formula.head != "and":
        return Definition(theorem.formula.arguments[0], theorem)
    base, step = theorem.formula.arguments
    turn, start = step.arguments[0].arguments[0], base.arguments[0]
    return Definition(start.substitute({number(0): turn}), theorem, True)


def division(model: Model) -> dict[str, tuple[Scope, Theorem]]:
    """The nonlinear lemmas, which are proved alone, where no solver needs luck.

    They are `divided(u, m)`, `next_multiple(a, c, size)`, and `unique(u, m, t, w, v)`, which is
    about u·m + t = w·m + v.
    """
    prove, times, times_is, mod = model.kernel.prove, model.times, model.times_is, model.mod
    divided = prove(
        "division with remainder, by name",
        (m > 0).implies(u.eq(times(u // m, m) + mod(u, m)) & mod(u, m).between(0, m - 1)),
        times_is.at({u: u // m, v: m}),
        model.mod_is,
    )
    sign = prove("a product of naturals is one", ((u >= 0) & (v >= 0)).implies(u * v >= 0))
    later = prove(
        "a later multiple is larger by a whole step",
        (v >= 0).implies(
            ((a < 0) | (times(a, v) >= 0)) & ((a >= u) | (times(a, v) + v <= times(u, v)))
        ),
        *(sign.at({u: a}), sign.at({u: u - a - 1}), times_is, times_is.at({u: a})),
    )
    are_equal = (times(u, m) + t).eq(times(w, m) + v)
    unique = prove(
        "a quotient and a remainder are unique",
        (t.between(0, m - 1) & v.between(0, m - 1) & are_equal).implies(w.eq(u) & v.eq(t)),
        *(later.at({a: w, v: m}), later.at({a: u, u: w, v: m})),
    )
    return {
        "divided": ({"u": u, "m": m}, divided),
        "next_multiple": ({"a": a, "c": u, "size": v}, later),
        "unique": ({"u": u, "m": m, "t": t, "w": w, "v": v}, unique),
    }
