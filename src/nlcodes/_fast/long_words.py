"""The core's `checksums` and `locate` in quasi-linear time. The core's `accept` has the last word.

This copy is here for speed: see `LONG_WORD`. Polynomials list the lowest power first.

Power sums and polynomial values each have three routes: plain NumPy for few terms, a chirp-z
transform when the points fill a good part of the field, and FLINT's product trees when they do not.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import count
from typing import TypeVar

import numpy as np
from flint import fmpz_mod_poly_ctx, nmod_poly

from nlcodes._core.coset import Coset
from nlcodes._core.decoder import Corrections
from nlcodes._fast.exact import Array, invert, reduce
from nlcodes._primes import prime_factors

T = TypeVar("T")

FEW_TERMS = 128
DENSE = 8
_TILE = 2**14


def checksums(code: Coset, word: Sequence[int]) -> tuple[int, ...]:
    symbols = np.fromiter(word, np.int64, code.n)
    sums = _power_sums(_locators(code), symbols, code.d - 1, code.prime)
    return (int(symbols.sum()) % code.sum_modulus, *sums[1:].tolist())


def locate(code: Coset, syndrome: list[int], erasures: Sequence[int], radius: int) -> Corrections:
    if not any(syndrome):
        return []
    prime, locators = code.prime, _locators(code)
    positions = np.array(erasures, np.intp)
    # Reversed, the syndromes meet a polynomial's coefficients in a plain product.
    backwards = nmod_poly(syndrome[::-1], prime)
    polynomial = _with_roots(locators[positions], prime)

    if radius > 0:
        top = len(syndrome) - 2 * radius
        remaining = coefficients(backwards * polynomial, top, 2 * radius)[::-1]
        recurrence = fmpz_mod_poly_ctx(prime).minpoly(remaining.tolist())
        if recurrence.degree() > radius:
            return []
        found = np.fromiter(map(int, recurrence.coeffs()), np.int64)
        positions = np.union1d(positions, np.flatnonzero(evaluate(found, locators, prime) == 0))
        polynomial *= nmod_poly(found.tolist(), prime)

    # Σ S_j·z^(−j−1) = Σ e_i/(z − k_i), so each value is a residue of that fraction.
    degree, roots = polynomial.degree(), locators[positions]
    numerator = coefficients(backwards * polynomial, len(syndrome), degree)
    derivative = coefficients(polynomial.derivative(), 0, degree)
    values = evaluate(numerator, roots, prime) * invert(evaluate(derivative, roots, prime), prime)
    return list(zip(positions.tolist(), reduce(values, prime).tolist(), strict=True))


def _locators(code: Coset) -> Array:
    if isinstance(code.locators, range):
        return reduce(np.arange(1, code.n + 1), code.prime)
    return reduce(np.fromiter(code.locators, np.int64, code.n), code.prime)


def _power_sums(points: Array, values: Array, terms: int, prime: int) -> Array:
    """Σ values[i]·points[i]^j for each j below `terms`. The points are distinct residues."""
    if terms <= FEW_TERMS:
        sums = np.zeros(terms, np.int64)
        for tile in _tiles(len(points)):
            products = values[tile]
            for j in range(terms):
                products = reduce(products * points[tile], prime) if j else products
                sums[j] += products.sum()
        return reduce(sums, prime)
    if prime > DENSE * len(points):
        # Σ v/(1 − k·z) is the series of the power sums.
        fractions = [
            (nmod_poly([v], prime), nmod_poly([1, prime - k], prime))
            for k, v in zip(points.tolist(), values.tolist(), strict=True)
        ]
        top, bottom = _tree(
            fractions,
            lambda a, b: (
                a[0].mul_low(b[1], terms) + b[0].mul_low(a[1], terms),
                a[1].mul_low(b[1], terms),
            ),
        )
        return coefficients(top.mul_low(bottom.inverse_series_trunc(terms), terms), 0, terms)
    by_point = np.zeros(prime, np.int64)
    by_point[points] = values
    result = _chirp_z(by_point[_powers_of_a_generator(prime)], terms, prime)
    result[0] = (result[0] + by_point[0]) % prime
    return result


def evaluate(polynomial: Array, points: Array, prime: int) -> Array:
    """The values at the points of a polynomial that lists the lowest power first."""
    if len(polynomial) <= FEW_TERMS:
        values = np.zeros_like(points)
        for tile in _tiles(len(points)):
            for coefficient in polynomial[::-1]:
                values[tile] = reduce(values[tile] * points[tile] + coefficient, prime)
        return values
    if prime > DENSE * len(points):
        found = fmpz_mod_poly_ctx(prime)(polynomial.tolist()).multipoint_evaluate(points.tolist())
        return np.fromiter(map(int, found), np.int64, len(points))
    by_point = np.full(prime, polynomial[0])
    by_point[_powers_of_a_generator(prime)] = _chirp_z(polynomial, prime - 1, prime)
    return by_point.take(points)


def _with_roots(roots: Array, prime: int) -> nmod_poly:
    """Π(z − root)."""
    factors = [nmod_poly([prime - root, 1], prime) for root in roots.tolist()]
    return _tree(factors or [nmod_poly([1], prime)], lambda a, b: a * b)


def coefficients(polynomial: nmod_poly, start: int, length: int) -> Array:
    found = polynomial.right_shift(start).truncate(length).coeffs()
    padded = np.zeros(length, np.int64)
    padded[: len(found)] = np.fromiter(map(int, found), np.int64, len(found))
    return padded


def _tiles(length: int) -> list[slice]:
    """Pieces that stay in the cache from one power to the next."""
    return [slice(start, start + _TILE) for start in range(0, length, _TILE)]


def _tree(items: Sequence[T], combine: Callable[[T, T], T]) -> T:
    while len(items) > 1:
        odd_one_out = items[len(items) // 2 * 2 :]
        items = [*map(combine, items[::2], items[1::2]), *odd_one_out]
    return items[0]


def _chirp_z(series: Array, terms: int, prime: int) -> Array:
    """Σ series[i]·g^(ij) for each j below `terms`, as one product of polynomials.

    Bluestein's trick, in the form that needs no square root: ij = C(i+j,2) − C(i,2) − C(j,2).
    """
    powers, size = _powers_of_a_generator(prime), len(series)
    steps = np.arange(size + terms - 1)
    exponents = reduce(steps * (steps - 1) // 2, prime - 1)
    scaled = reduce(series * powers[-exponents[:size]], prime)
    chirp = nmod_poly(powers[exponents].tolist(), prime)
    product = nmod_poly(scaled[::-1].tolist(), prime).mul_low(chirp, len(steps))
    return reduce(coefficients(product, size - 1, terms) * powers[-exponents[:terms]], prime)


@lru_cache(maxsize=2)
def _powers_of_a_generator(prime: int) -> Array:
    cofactors = [(prime - 1) // factor for factor in prime_factors(prime - 1)]
    generator = next(g for g in count(1) if all(pow(g, c, prime) != 1 for c in cofactors))
    powers = np.ones(1, np.int64)
    while len(powers) < prime - 1:
        powers = np.append(powers, reduce(powers * pow(generator, len(powers), prime), prime))
    return powers[: prime - 1]
