"""What the membership theorem says."""

from collections.abc import Callable
from types import MappingProxyType

from nlcodes._proof.trusted.arithmetic import Arithmetic, below
from nlcodes._proof.trusted.automata import entry, k, previous, recursive
from nlcodes._proof.trusted.certificate import MATRIX
from nlcodes._proof.trusted.decoder import FAILED, FOUND, INTEGERS, parameter
from nlcodes._proof.trusted.expressions import Contract
from nlcodes._proof.trusted.kernel import Kernel, Sealed
from nlcodes._proof.trusted.logic import Term, all_of, integers, ite, number, sequence
from nlcodes._proof.trusted.model import Items, Maybe, Model, as_items
from nlcodes._proof.trusted.source import CORE

ROWS, WORDS, TERMS = (as_items(parameter(MATRIX, name)) for name in ("rows", "words", "terms"))
PACKED, MODULI, MAPS = (as_items(parameter(INTEGERS, s)) for s in ("packed", "moduli", "maps"))
size, base, sides, top, i, z, answer = integers("p0_size p0_base p0_sides top i z answer")
x, y = map(sequence, "xy")


class Statement(Sealed):
    name = "membership"
    known: MappingProxyType[str, Contract] = MappingProxyType({})
    in_words = """\
Take rows and words that are all `size` integers from 0 to top − 1, a positive
modulus for each row, and a base above size·top·top. Given what `pack` returns
for the rows, `first_invalid` returns None just if the product of each word and
each row is 0 mod that row's modulus. Otherwise it returns a word's index for
which it is not. Given `size` lists of `top` terms, `first_by_xor` does the
same for the check that the xor of the terms[i][x_i] of a word x is 0.

Let e stand for the map z to e + z if e < sides, and for z to e − z otherwise.
Then `compose` returns the e below 2·sides that, mod `sides`, does what its
maps do in turn."""

    def __init__(self, kernel: Kernel) -> None:
        self.model = model = Model(kernel, Arithmetic(kernel))
        every, times, mod, table = model.every, model.times, model.mod, model.table
        moduli, step = table(MODULI.at), table(MAPS.at)[k]
        digit = times(previous, base) + entry(ROWS, k, i)
        self.column, column_is = recursive(kernel, "column", number(0), digit)
        self.dot, dot_is = recursive(kernel, "dot", number(0), previous + times(x[k], y[k]))
        self.image, image_is = recursive(
            kernel, "image", z, step + ite(step < sides, previous, -previous)
        )
        term = entry(TERMS, k, x[k])
        self.xored, xored_is = recursive(kernel, "xored", number(0), model.xor(previous, term))
        self.recursions = column_is, dot_is, image_is, xored_is

        def is_packed(items: Items) -> Term:
            whole = self.column.substitute({k: ROWS.length})
            return items.length.eq(size) & every(
                size, lambda at: table(items.at)[at].eq(whole.substitute({i: at}))
            )

        def fits(rows: Items) -> Term:
            small = every(
                rows.length, lambda j: every(size, lambda at: below(entry(rows, j, at), top))
            )
            return all_of(
                size >= 0,
                rows.length >= 0,
                small,
                every(rows.length, lambda j: as_items(rows.at(j)).length.eq(size)),
            )

        def is_valid(w: Term) -> Term:
            product = self.dot.substitute({k: size, y: table(as_items(WORDS.at(w)).at)})
            return every(
                ROWS.length,
                lambda j: mod(
                    product.substitute({x: table(as_items(ROWS.at(j)).at)}), moduli[j]
                ).eq(0),
            )

        def cancels(w: Term) -> Term:
            return self.xored.substitute({k: size, x: table(as_items(WORDS.at(w)).at)}).eq(0)

        def finds(passes: Callable[[Term], Term]) -> Term:
            fails = below(answer, WORDS.length) & ~passes(answer)
            return ite(FAILED, every(WORDS.length, passes), fails)

        self.is_valid, self.cancels = is_valid, cancels
        has_terms = TERMS.length.eq(size) & every(
            size, lambda j: as_items(TERMS.at(j)).length.eq(top)
        )
        given = all_of(
            *(fits(ROWS), fits(WORDS), is_packed(PACKED), times(size, times(top, top)) < base),
            *(MODULI.length.eq(ROWS.length), every(ROWS.length, lambda j: moduli[j] > 0), top > 0),
        )
        # z is free, so this holds of every point.
        end, origin = (self.image.substitute({k: MAPS.length, z: at}) for at in (z, number(0)))
        rotates = answer.eq(mod(origin, sides)) & end.eq(origin + z)
        reflects = answer.eq(mod(origin, sides) + sides) & end.eq(origin - z)
        contracts = {
            "pack": Contract((ROWS, size, base), fits(ROWS), FOUND, is_packed(FOUND)),
            "first_invalid": Contract(
                (PACKED, base, MODULI, WORDS), given, Maybe(FAILED, answer), finds(is_valid)
            ),
            "first_by_xor": Contract(
                (TERMS, WORDS), fits(WORDS) & has_terms, Maybe(FAILED, answer), finds(cancels)
            ),
            "compose": Contract(
                (sides, MAPS), (sides > 0) & (MAPS.length >= 0), answer, rotates | reflects
            ),
        }
        self.goals = tuple((f"{CORE}.membership.{name}", c) for name, c in contracts.items())
