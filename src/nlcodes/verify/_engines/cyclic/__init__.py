"""Engines for the multiples of one polynomial: cyclic codes, shortened or not, and CRCs."""

from collections.abc import Iterator

from nlcodes._proof.trusted.bch_certificate import Multiples as FieldMultiples
from nlcodes.verify._engines.base import Engine, distance_engines
from nlcodes.verify._engines.cyclic.bch_bound import BchBound
from nlcodes.verify._engines.cyclic.binary_multiples import Multiples
from nlcodes.verify._engines.cyclic.order_and_parity import OrderAndParity

__all__ = ["FieldMultiples", "Multiples", "root_engines"]

# Past these, the search for roots takes longer than the other engines could.
_LONGEST_FOR_ROOTS, _WIDEST_FOR_ROOTS = 2**20, 256


@distance_engines.register
def _over_a_field(code: FieldMultiples) -> Iterator[Engine]:
    yield BchBound(code)


@distance_engines.register
def _binary(code: Multiples) -> Iterator[Engine]:
    yield OrderAndParity(code)
    yield from root_engines(code)
    from nlcodes.verify._engines.cyclic.as_linear import engines_by_rows
    from nlcodes.verify._engines.cyclic.low_weight_multiples import LowWeightMultiples

    yield LowWeightMultiples(code)
    yield from engines_by_rows(code)


def root_engines(code: Multiples) -> Iterator[Engine]:
    """The BCH bound, if it can take this CRC. Several in use are BCH codes, or lie within one."""
    if code.n <= _LONGEST_FOR_ROOTS and code.generator.bit_length() - 1 <= _WIDEST_FOR_ROOTS:
        yield BchBound(FieldMultiples(2, 0b11, code.n, tuple(map(int, f"{code.generator:b}"))))
