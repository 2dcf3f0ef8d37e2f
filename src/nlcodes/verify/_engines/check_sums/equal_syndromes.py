"""Find a typing error that the sums miss: one whose two symbols have the same effect.

With terms T at positions i and j, the effect of x is T_i(x) − T_j(x) in a swap, and
T_i(x) + T_j(x) in a twin. For one b, a codeword must also have those symbols there.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import gcd, lcm
from typing import NamedTuple

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Decider
from nlcodes.verify._engines.check_sums.group import Group, codewords
from nlcodes.verify._engines.check_sums.system import System
from nlcodes.verify._result import Pair
from nlcodes.verify._typos import Typo, gap, is_swap

_BYTES_A_SYMBOL = 24  # Of a witness, while it is built.
_PLACES_FOR_A_THIRD = 16
_SECONDS_A_POSITION = 1e-5


class _Suspect(NamedTuple):
    """At `position`, `symbol` has the same effect as each of the `others`, which are larger."""

    position: int
    symbol: int
    others: Sequence[int]


class EqualSyndromes(Decider):
    algorithm = Algorithm.EQUAL_SYNDROMES
    borrows = (Algorithm.MEET_IN_THE_MIDDLE,)  # To find a codeword with given symbols.
    name = "equal effects"

    def __init__(self, system: Callable[[], System], typo: Typo, n: int) -> None:
        self._system, self._gap, self._is_swap = system, gap(typo), is_swap(typo)
        self._n = n

    def seconds(self, budget: Budget) -> float:
        return _SECONDS_A_POSITION * self._n

    def counterexample(self, budget: Budget) -> Pair | None:
        group = Group(self._system())
        suspects, waiting = self._suspects(group, budget), list[_Suspect]()
        # Each round takes on more suspects and works harder, so that no hard one hides an easy one.
        effort = 1
        while todo := [*waiting, *islice(suspects, effort)]:
            waiting = []
            for suspect in todo:
                words = self._words_with(suspect, group, effort, budget)
                if words:
                    return self._pair(words[0], suspect)
                if words is None:
                    waiting.append(suspect)
            effort *= 4
        return None

    def _suspects(self, group: Group, budget: Budget) -> Iterator[_Suspect]:
        system = group.system
        is_weighted = not any(c.tables or c.xor for c in system.components)
        find = self._by_order if is_weighted else self._by_listing
        for position in range(system.n - self._gap):
            budget.check()
            yield from find(group, position)

    def _by_order(self, group: Group, i: int) -> Iterator[_Suspect]:
        """The suspects for weighted sums, whose effects repeat with the additive order of 1's."""
        system, sign, order = group.system, -1 if self._is_swap else 1, 1
        for c in system.components:
            effect = c.weights[i] + sign * c.weights[i + self._gap]
            order = lcm(order, c.modulus // gcd(c.modulus, effect))
            if order >= system.q:
                return
        # The terms themselves repeat with this period, so larger symbols bring nothing new.
        period = lcm(*(c.modulus for c in system.components))
        for x in range(min(period, system.q - order)):
            yield _Suspect(i, x, range(x + order, min(system.q, x + period + 1), order))

    def _by_listing(self, group: Group, i: int) -> Iterator[_Suspect]:
        combine = group.subtract if self._is_swap else group.add
        by_effect: dict[int, list[int]] = {}
        for x in range(group.system.q):
            effect = combine(group.term(i, x), group.term(i + self._gap, x))
            by_effect.setdefault(effect, []).append(x)
        for alike in by_effect.values():
            yield from (_Suspect(i, x, alike[k:]) for k, x in enumerate(alike[:-1], 1))

    def _words_with(
        self, suspect: _Suspect, group: Group, effort: int, budget: Budget
    ) -> list[tuple[int, ...]] | None:
        """A codeword that the error could strike, if there is one. None if that takes more work."""
        system, (i, x, others) = group.system, suspect
        budget.check_room(_BYTES_A_SYMBOL * system.n, "the words are too long to list")
        j, second = i + self._gap, others if self._is_swap else [x]
        symbols = {i: x, j: second[0]}
        if system.b is not None:
            if (third := _third_symbol(system, system.b, symbols)) is None:
                work = effort * (256 + system.n)
                return codewords(group, system.b, {i: [x], j: second}, 1, budget, work)
            symbols |= third
        word = [0] * system.n
        for position, symbol in symbols.items():
            word[position] = symbol
        return [tuple(word)]

    def _pair(self, word: tuple[int, ...], suspect: _Suspect) -> Pair:
        i, j, typed = suspect.position, suspect.position + self._gap, list(word)
        typed[i], typed[j] = (word[j], word[i]) if self._is_swap else [suspect.others[0]] * 2
        return word, tuple(typed)


def _third_symbol(system: System, b: Sequence[int], given: dict[int, int]) -> dict[int, int] | None:
    """Solve for a third symbol that makes a codeword of these two and zeros, as large q needs."""
    if any(c.tables for c in system.components):
        return None
    owed = []
    for c, value in zip(system.components, b, strict=True):
        first, second = (c.term(*place) for place in given.items())
        owed.append((c, value ^ first ^ second if c.xor else (value - first - second) % c.modulus))
    for k in (k for k in range(min(system.n, _PLACES_FOR_A_THIRD)) if k not in given):
        guesses = [0, 1]
        for c, value in owed:
            common = gcd(c.weights[k], c.modulus)
            period = c.modulus // common
            guesses.append(value // common * pow(c.weights[k] // common, -1, period) % period)
        for x in guesses:
            if x < system.q and all(c.term(k, x) == value for c, value in owed):
                return {k: x}
    return None
