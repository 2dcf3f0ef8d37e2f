"""BCH codes in the wide sense, with Reed–Solomon and Hamming codes among them. Frozen.

If a polynomial vanishes at β, βα, ..., βα^(d−2), and α has order at least n, then its multiples
of degree below n have distance d: the checks are a Vandermonde matrix. Its degree is the number
of conjugates of those roots, so the search only counts exponents.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from math import gcd, isqrt
from operator import itemgetter

from nlcodes._codec.shortest.layouts import PolynomialLayout, Roots
from nlcodes._fields import field as galois_field
from nlcodes._limits import MAX_FIELD

MOST_CELLS = 2**24  # In the encoder's matrix: n times the degree.
_ANCHORS = 4
# Only a spare symbol can need more than the first of each.
_CANDIDATES = 32
_POWERS = 8
_GLANCE = 2**10  # The roots that `exists` may look at. It alone is not frozen.


def search(q: int, k: int, d: int, field: int, most: int) -> PolynomialLayout | None:
    """The first code of the lowest degree, up to `most`."""
    free = k + (field > q)
    candidates = _candidates(free, d, field, most, _steps(free, d, field))
    # The sort is stable, so that the order made breaks ties.
    for _, candidate in sorted(candidates, key=itemgetter(0))[:_CANDIDATES]:
        for roots in islice(_powers(candidate), _POWERS):
            coefficients = generator(field, roots, d)
            # The spare symbol moves each check symbol by one of the coefficients.
            if field == q or all(coefficients):
                return PolynomialLayout(q, k, d, field, coefficients, roots)
    return None


def exists(q: int, k: int, d: int, field: int, most: int) -> bool | None:
    """Whether `search` finds one, or None if a few milliseconds without a library cannot tell."""
    free, affordable = k + (field > q), _GLANCE // d
    steps, doubtful = _steps(free, d, field), False
    for degree, _ in _candidates(free, d, field, most, steps[:affordable]):
        # A polynomial is itself a codeword, so one with only d coefficients has no zero.
        if field == q or degree == d - 1:
            return True
        doubtful = True
    return None if doubtful or len(steps) > affordable else False


def exponents(field: int, roots: Roots, d: int) -> set[int]:
    """The logarithms of the roots and their conjugates over GF(field)."""
    order = roots.field - 1
    return {e for j in range(d - 1) for e in _coset(roots.first + j * roots.step, field, order)}


def generator(field: int, roots: Roots, d: int) -> tuple[int, ...]:
    """The least polynomial over GF(field) with these roots, highest power first."""
    from flint import fq_default_poly_ctx

    large = galois_field(roots.field)
    ring, gamma = fq_default_poly_ctx(large.context), large.to_flint(large.primitive)
    factors = [ring.gen() - gamma**e for e in exponents(field, roots, d)]
    while len(factors) > 1:
        factors = [*factors[2:], factors[0] * factors[1]]
    lowered = {image: a for a, image in enumerate(embedding(field, roots.field))}
    return tuple(lowered[large.from_flint(c)] for c in reversed(factors[0].coeffs()))


@lru_cache(maxsize=8)
def embedding(field: int, root_field: int) -> tuple[int, ...]:
    """Each element of the smaller field, in the larger. Conway's polynomials are made to agree."""
    small, large = galois_field(field), galois_field(root_field)
    stride = (root_field - 1) // (field - 1)
    return (0, *(large.exp[stride * e] for e in small.log[1:]))


def _candidates(
    free: int, d: int, field: int, most: int, steps: list[tuple[int, int]]
) -> Iterator[tuple[int, Roots]]:
    """Yield (degree, roots) for each code that has room for `free` symbols beside its checks."""
    for root_field, step in steps:
        for first, degree in _runs(field, root_field - 1, step, d - 1):
            n = free + degree
            if degree <= most and n * step < root_field and n * degree <= MOST_CELLS:
                yield degree, Roots(root_field, first, step)


def _powers(roots: Roots) -> Iterator[Roots]:
    """The roots to each power prime to the order: other coefficients, but the same distance."""
    order = roots.field - 1
    for u in range(1, order + 1):
        if gcd(u, order) == 1:
            yield Roots(roots.field, roots.first * u % order, roots.step * u % order)


def _steps(free: int, d: int, field: int) -> list[tuple[int, int]]:
    """Each field of roots, smallest first, and in it each order of α that may do, least first."""
    found, root_field, length = [], field, free + d - 1
    while root_field <= MAX_FIELD and length * (d - 1) <= MOST_CELLS:
        order = root_field - 1
        small = [s for s in range(1, isqrt(order) + 1) if order % s == 0]
        for step in sorted({*small, *(order // s for s in small)}, reverse=True):
            if order // step >= length:
                found.append((root_field, step))
        root_field *= field
    return found


def _runs(field: int, order: int, step: int, size: int) -> Iterator[tuple[int, int]]:
    """Yield (first exponent, degree) for each run of roots that is likely to share conjugates.

    If (field − 1)·e = j·step, then γ^e is conjugate to the root j places on. With j = 0 that is
    the root 1, and with j = 1 it gives the Hamming codes.
    """
    classes = gcd(step, field - 1)
    for t in range(min(classes, _ANCHORS)):
        anchor = t * step // classes
        # A window slides down from the run that starts just after the anchor.
        line = [(anchor + j * step) % order for j in range(size, -size, -1)]
        cosets = [(min(c), len(c)) for c in (_coset(e, field, order) for e in line)]
        inside: Counter[tuple[int, int]] = Counter()
        degree = 0
        for i, coset in enumerate(cosets):
            inside[coset] += 1
            degree += coset[1] * (inside[coset] == 1)
            if i >= size - 1:
                yield line[i], degree
                oldest = cosets[i - size + 1]
                inside[oldest] -= 1
                degree -= oldest[1] * (inside[oldest] == 0)


def _coset(exponent: int, field: int, order: int) -> list[int]:
    coset = [exponent % order]
    while (following := coset[-1] * field % order) != coset[0]:
        coset.append(following)
    return coset
