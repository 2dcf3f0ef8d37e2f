"""Engines for the multiples of one polynomial: cyclic codes, shortened or not, and CRCs.

They serve too for such a code with its positions in another order.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from nlcodes._proof.trusted.bch_certificate import Multiples as FieldMultiples
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Engine, Wrapped, distance_engines
from nlcodes.verify._engines.cyclic.bch_bound import BchBound
from nlcodes.verify._engines.cyclic.binary_multiples import Multiples
from nlcodes.verify._engines.cyclic.order_and_parity import OrderAndParity
from nlcodes.verify._result import Finding, Sparse, differing

__all__ = ["FieldMultiples", "Multiples", "Permuted", "root_engines"]

# Past these, the search for roots takes longer than the other engines could.
_LONGEST_FOR_ROOTS, _WIDEST_FOR_ROOTS = 2**20, 256


@distance_engines.register
def _over_a_field(code: FieldMultiples) -> Iterator[Engine]:
    yield BchBound(code)


@distance_engines.register
def _binary(code: Multiples) -> Iterator[Engine]:
    yield OrderAndParity(code)
    yield from root_engines(code)
    from nlcodes.verify._engines.cyclic.low_weight_multiples import LowWeightMultiples
    from nlcodes.verify._engines.cyclic.matrices import engines_by_rows

    yield LowWeightMultiples(code)
    yield from engines_by_rows(code)


def root_engines(code: Multiples) -> Iterator[Engine]:
    """The BCH bound, if it can take this CRC. Several in use are BCH codes, or lie within one."""
    if code.n <= _LONGEST_FOR_ROOTS and code.generator.bit_length() - 1 <= _WIDEST_FOR_ROOTS:
        yield BchBound(FieldMultiples(2, 0b11, code.n, tuple(map(int, f"{code.generator:b}"))))


@dataclass(frozen=True)
class Permuted:
    """A binary linear code that is `code`, if position i of that is taken for `places[i]`."""

    code: object
    places: Sequence[int]


@distance_engines.register
def _permuted(permuted: Permuted) -> Iterator[Engine]:
    return (_InOrder(engine, permuted.places) for engine in distance_engines(permuted.code))


class _InOrder(Wrapped):
    def __init__(self, engine: Engine, places: Sequence[int]) -> None:
        super().__init__(engine)
        self._places = places

    def checker(self) -> Engine | None:
        checker = self.engine.checker()
        return checker and _InOrder(checker, self._places)

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        return self.engine.seconds(lower, distance, budget)

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        for found in self.engine.run(lower, distance, budget):
            if (witness := found.witness) is not None:
                ones = witness.positions if isinstance(witness, Sparse) else differing(witness)
                word = [0] * len(self._places)
                for position in ones:
                    word[self._places[position]] = 1
                found = replace(found, witness=((0,) * len(word), tuple(word)))
            yield found
