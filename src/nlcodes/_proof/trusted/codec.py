"""What the codec theorem says."""

from collections.abc import Callable
from types import MappingProxyType

from nlcodes._proof.trusted import decoder
from nlcodes._proof.trusted.arithmetic import below, g
from nlcodes._proof.trusted.decoder import CODE, FAILED, FOUND, INTEGERS, REPAIR, parameter
from nlcodes._proof.trusted.distance import M, b, d, ell, i, m, n, previous, q, x, y
from nlcodes._proof.trusted.expressions import Contract
from nlcodes._proof.trusted.kernel import Kernel, Sealed, Theorem
from nlcodes._proof.trusted.logic import Term, all_of, for_all, integer, ite, number
from nlcodes._proof.trusted.model import Callee, Maybe, Value, as_integer, as_items
from nlcodes._proof.trusted.source import CORE

base, digits = integer("p0_base"), integer("p0_digits")
MESSAGE, SLOPES = as_items(parameter(INTEGERS, "message")), as_items(parameter(INTEGERS, "slopes"))
STAGES = Callee(decoder.CHECKSUMS), Callee(decoder.LOCATE)


class Statement(Sealed):
    name = "codec"
    in_words = """\
Take a codec of the method direct, spare or spelled that meets the conditions
of its method. For every message, its encoder ends, raises nothing and returns
an encoded word that starts with the message. No other encoded word does.

Take any word of that length and alphabet, with erasures and max_errors as in
the decoder theorem. If an encoded word is near, the codec's decoder returns it
and its errors. If none is, it returns None. So after any damage with
2e + f < d the message comes back, and nothing comes back but an encoded word
within that radius.

The method spare is also given slopes: the codeword with the message 0 and the
spare symbol 1. Given any others, its encoder and its decoder return None.

Whatever checks a table proposes, `append_checks` returns the message followed
by them if that is a codeword, and otherwise None."""

    def __init__(self, kernel: Kernel) -> None:
        self.decoder = says = decoder.Statement(kernel)
        self.model = model = says.model
        every, times, codeword = model.every, model.times, says.codeword
        self._agree = every(m, lambda at: x[at].eq(y[at]))
        self._in_base = every(m, lambda at: below(x[at], base))

        # The conditions. Each method solves for the last d−1 symbols of a code whose b is 0.
        k = n - d + 1
        self.solvable = all_of(
            *(says.is_code, k >= 1, every(d - 1, lambda j: b[j].eq(0))),
            *(M.eq(q), q.eq(ell) | d.eq(2)),
        )
        self.over_field = all_of(self.solvable, q.eq(ell), base.between(2, ell))
        slopes = model.table(SLOPES.at)
        self.has_room = all_of(self.over_field, times(d - 1, ell - base) < base, SLOPES.length >= 0)
        self.are_slopes = all_of(
            *(SLOPES.length.eq(n), codeword(slopes), slopes[n - d].eq(1)),
            every(n - d, lambda at: slopes[at].eq(0)),
        )
        self.has_digits = all_of(self.over_field, digits >= 1, ell <= model.power(digits, base))

        # spare: of the codewords in the alphabet with one message, that with the least next symbol.
        rival = all_of(codeword(y), self.in_base(n, y), self.agree(n - d, x, y))
        self.no_less = rival.implies(x[n - d] <= y[n - d])
        least, self.least_is = _for_every_word(kernel, "least", y, self.no_less)
        self.spare_word = all_of(codeword(x), self.in_base(n, x), least)

        # spelled: read each group of digits after the message as a number, and it is a codeword.
        self.number, self.number_is = kernel.define_recursive(
            "number", [m, g, base], number(0), previous, times(previous, base) + g[m]
        )
        self.group = model.table(lambda at: x[k + times(i - k, digits) + at])
        value = ite(i < k, x[i], self.number(digits, self.group, base))
        self.numbers = model.table(lambda at: value.substitute({i: at}))
        self.length = k + times(n - k, digits)
        self.spelled_word = self.in_base(self.length, x) & codeword(self.numbers)

        spare = self.has_room, (CODE, base, SLOPES), base, n, _of(self.spare_word)
        spelled = self.has_digits, (CODE, base, digits), base, self.length, _of(self.spelled_word)
        self.goals = (
            (
                f"{CORE}.direct.encode_direct",
                self._encodes(k, self.solvable, (CODE,), q, n, codeword),
            ),
            (f"{CORE}.direct.append_checks", self._appends()),
            (f"{CORE}.spare.encode_spare", self._if_slopes(self._encodes(n - d, *spare))),
            (f"{CORE}.spare.decode_spare", self._if_slopes(self._decodes(*spare))),
            (f"{CORE}.spelled.encode_spelled", self._encodes(k, *spelled)),
            (f"{CORE}.spelled.decode_spelled", self._decodes(*spelled)),
        )

        # From the decoder theorem. There x is free, so what it says of x holds for every word.
        sound, self.finds = says.decodes.post.arguments
        finds_all, self.finds_is = _for_every_word(kernel, "finds", x, self.finds)
        known = {
            name: dict(says.goals)[name] for name in (decoder.CHECKSUMS, decoder.ERRORS_WITHIN)
        }
        known[decoder.DECODE] = says.decodes._replace(post=sound & finds_all)
        self.known = MappingProxyType(known)

    def agree(self, size: Term, first: Term, second: Term) -> Term:
        return self._agree.substitute({m: size, x: first, y: second})

    def in_base(self, size: Term, word: Term, alphabet: Term = base) -> Term:
        return self._in_base.substitute({m: size, x: word, base: alphabet})

    def _encodes(
        self,
        k: Term,
        conditions: Term,
        codec: tuple[Value, ...],
        alphabet: Term,
        size: Term,
        is_encoded: Callable[[Term], Term],
    ) -> Contract:
        message, found = self.model.table(MESSAGE.at), self.model.table(FOUND.at)

        def encodes(word: Term) -> Term:
            return is_encoded(word) & self.agree(k, word, message)

        given = all_of(conditions, MESSAGE.length.eq(k), self.in_base(k, message, alphabet))
        only = encodes(x).implies(self.agree(size, found, x))
        post = all_of(~FAILED, FOUND.length.eq(size), encodes(found), only)
        return Contract((*codec, MESSAGE, *STAGES), given, Maybe(FAILED, FOUND), post)

    def _decodes(
        self,
        conditions: Term,
        codec: tuple[Value, ...],
        alphabet: Term,
        size: Term,
        is_encoded: Callable[[Term], Term],
    ) -> Contract:
        says = self.decoder
        arguments = *codec, says.word, says.erasures, says.max_errors, *STAGES
        given = conditions & says.received(size, alphabet)
        return Contract(arguments, given, REPAIR, all_of(*says.repairs(size, is_encoded)))

    def _if_slopes(self, contract: Contract) -> Contract:
        return contract._replace(post=ite(self.are_slopes, contract.post, FAILED))

    def _appends(self) -> Contract:
        model, checks, k = self.model, as_items(parameter(INTEGERS, "checks")), MESSAGE.length
        message, found = model.table(MESSAGE.at), model.table(FOUND.at)
        self.joined = model.table(
            lambda at: ite(at < k, message[at], as_integer(checks.at(at - k)))
        )
        given = all_of(
            self.decoder.is_code, k >= 0, checks.length >= 0, self.in_base(k, message, q)
        )
        is_right = n.eq(k + checks.length) & self.decoder.codeword(self.joined)
        returned = all_of(~FAILED, FOUND.length.eq(n), self.agree(n, found, self.joined))
        arguments = CODE, MESSAGE, checks, STAGES[0]
        return Contract(arguments, given, Maybe(FAILED, FOUND), ite(is_right, returned, FAILED))


def _of(claim: Term) -> Callable[[Term], Term]:
    return lambda word: claim.substitute({x: word})


def _for_every_word(kernel: Kernel, name: str, word: Term, claim: Term) -> tuple[Term, Theorem]:
    others = [part for part in claim.parts() if part.is_variable() and part is not word]
    holds, definition = kernel.define(name, others, for_all([word], claim))
    return holds(*others), definition
