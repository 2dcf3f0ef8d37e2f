"""Engines for a binary linear code whose distance counts symbols of several bits.

Such a code is additive: it need not be linear over the field of its symbols. A word is an int.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations
from math import comb

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, beside_zero, distance_engines
from nlcodes.verify._result import Finding
from nlcodes.verify._symbolic.affine_maps import Elimination, symbols_of

_SECONDS_A_STEP = 2e-7
_ENDLESS = 10**30


@dataclass(frozen=True)
class AdditiveCode:
    n: int
    bits: int  # Of a symbol.
    rows: list[int]  # A basis over GF(2).
    syndromes: Callable[[], list[int]]  # That of each bit of a word, the lowest first.

    def symbols(self, word: int) -> tuple[int, ...]:
        return symbols_of(word, self.n, self.bits)

    @property
    def top_bits(self) -> int:
        """The word that has the highest bit of each symbol."""
        return int("1".ljust(self.bits, "0") * self.n, 2)


@distance_engines.register
def _engines(code: AdditiveCode) -> Iterator[Engine]:
    yield from (DependentBlocks(code), AdditiveGrayCode(code))


class DependentBlocks(Engine):
    """Find the fewest symbols whose columns in the parity-check matrix are dependent."""

    algorithm = Algorithm.DEPENDENT_COLUMNS
    name = "dependent columns"

    def __init__(self, code: AdditiveCode) -> None:
        self._code = code

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        code = self._code
        # Past the Singleton bound, the very first choice is dependent.
        weights = range(max(1, lower), min(distance, code.n - len(code.rows) // code.bits + 1))
        steps = sum(comb(code.n, w) * (w * code.bits + 4) ** 2 // 4 for w in weights)
        return _SECONDS_A_STEP * min(steps, _ENDLESS)

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        code, syndromes = self._code, self._code.syndromes()
        blocks = [range(start, start + code.bits) for start in range(0, len(syndromes), code.bits)]
        for weight in range(max(1, lower), min(distance, code.n + 1)):
            yield Finding(weight)
            for chosen in combinations(blocks, weight):
                budget.check()
                places = [place for block in chosen for place in block]
                if kernel := Elimination(syndromes[place] for place in places).kernel:
                    word = sum((kernel[0] >> i & 1) << place for i, place in enumerate(places))
                    yield beside_zero(code.symbols(word))
                    return
        yield Finding(distance)


class AdditiveGrayCode(Engine):
    """List every word, in the order of a Gray code. It uses neither checks nor elimination."""

    algorithm = Algorithm.GRAY_CODE
    name = "listing"

    def __init__(self, code: AdditiveCode) -> None:
        self._code = code

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        return 2 * _SECONDS_A_STEP * min(1 << len(self._code.rows), _ENDLESS)

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        code, tops, word = self._code, self._code.top_bits, 0
        others = (1 << code.n * code.bits) - 1 - tops
        for step in range(1, 1 << len(code.rows)):
            if step % 4096 == 1:
                budget.check()
            word ^= code.rows[(step & -step).bit_length() - 1]
            # The sum carries into a symbol's top bit just if any of its other bits is set.
            weight = (((word & others) + others | word) & tops).bit_count()
            if weight < distance:
                distance = weight
                yield beside_zero(code.symbols(word))
        yield Finding(distance)
