"""The search through shortened cyclic and constacyclic codes. Frozen.

Their distance is often above the BCH bound, as the Golay code's is, so each is judged exactly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from math import gcd
from typing import TYPE_CHECKING

from nlcodes._codec.shortest import syndrome_table
from nlcodes._codec.shortest.layouts import PolynomialLayout
from nlcodes._codec.shortest.polynomial import remainders
from nlcodes._fields import field as galois_field
from nlcodes.bounds._upper import ball

if TYPE_CHECKING:
    from flint import fq_default_poly

LARGEST_FIELD = 16
LONGEST = 129
# Work is counted in patterns. The degrees that are tried share the allowance equally.
_ALLOWANCE = 32_000_000
_A_CANDIDATE = 12_000
_A_POSITION = 200
_TRIED_A_PERIOD = 128


def search(q: int, k: int, d: int, field: int, most: int) -> PolynomialLayout | None:
    """The first code of the lowest degree, up to `most`."""
    degrees = degrees_to_try(q, k, d, field, most)
    for degree in degrees:
        over, n = galois_field(field), k + (field > q) + degree
        allowance = _ALLOWANCE // len(degrees)
        syndromes = syndrome_table.Syndromes(over, degree)
        for coefficients in _divisors(field, n, degree):
            allowance -= _A_CANDIDATE + _A_POSITION * n
            # The polynomial is itself a codeword, and a spare symbol needs all of its terms.
            if degree + 1 - coefficients.count(0) >= (d if field == q else degree + 1):
                found = syndrome_table.distance(syndromes, remainders(over, coefficients, n), d)
                if found == d:
                    return PolynomialLayout(q, k, d, field, coefficients, None)
                allowance -= ball(field, n, found // 2)
            if allowance <= 0:
                break
    return None


def degrees_to_try(q: int, k: int, d: int, field: int, most: int) -> list[int]:
    if field > LARGEST_FIELD:
        return []
    # The Hamming bound. At an even distance, it holds with one check symbol left out.
    free, out = k + (field > q), 1 - d % 2
    return [
        degree
        for degree in range(d - 1, min(most, LONGEST - free) + 1)
        if syndrome_table.fits(field, free + degree, degree, d)
        and ball(field, free + degree - out, (d - 1) // 2) <= field ** (degree - out)
    ]


def _divisors(field: int, n: int, degree: int) -> Iterator[tuple[int, ...]]:
    """Divisors of x^period − a, by period from n upwards, then by the logarithm of a."""
    over, seen = galois_field(field), set()
    for period in range(n, LONGEST + 1):
        if gcd(period, field) == 1:
            # Any other a is one of these after x is scaled.
            for power in range(gcd(period, field - 1)):
                products = _products(_factors(field, period, power), degree)
                for product in islice(products, _TRIED_A_PERIOD):
                    coefficients = tuple(map(over.from_flint, reversed(product.coeffs())))
                    if coefficients not in seen:
                        seen.add(coefficients)
                        yield coefficients


@lru_cache(maxsize=512)
def _factors(field: int, period: int, power: int) -> list[fq_default_poly]:
    """The factors of x^period − primitive^power: by falling degree, then by their coefficients."""
    from flint import fq_default_ctx, fq_default_poly_ctx

    # The same field in FLINT's forms for small ones, in which it factors ten times as fast.
    over = galois_field(field)
    if over.degree == 1:
        small = fq_default_ctx(field, 1, fq_type="NMOD")
        constant = small(over.exp[power])
    else:
        small = fq_default_ctx(modulus=over.context.modulus(), fq_type="FQ_ZECH")
        constant = small.gen() ** power
    _, factors = (fq_default_poly_ctx(small).gen() ** period - constant).factor()
    return sorted(
        (factor for factor, _ in factors),
        key=lambda f: (-f.degree(), [over.from_flint(c) for c in reversed(f.coeffs())]),
    )


def _products(factors: Sequence[fq_default_poly], degree: int) -> Iterator[fq_default_poly]:
    """Each product of this degree, in lexicographic order of the factors that it takes."""
    # Bit s of sums[i] says that some of factors[i:] have degrees that add up to s.
    sums = [1]
    for factor in reversed(factors):
        sums.insert(0, sums[0] | sums[0] << factor.degree())

    def extend(start: int, wanted: int) -> Iterator[fq_default_poly]:
        for i in range(start, len(factors)):
            left = wanted - factors[i].degree()
            if left == 0:
                yield factors[i]
            elif left > 0 and sums[i + 1] >> left & 1:
                yield from (factors[i] * rest for rest in extend(i + 1, left))

    return extend(0, degree)
