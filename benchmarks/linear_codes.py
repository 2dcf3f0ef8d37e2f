"""Linear codes with known distances, for the benchmarks and the tests."""

from itertools import count
from math import prod

import numpy as np
from flint import fq_default_ctx, fq_default_poly_ctx, nmod_poly

from nlcodes._fields import field
from nlcodes._primes import prime_factors


def extended_qr(q: int, prime: int) -> list[list[int]]:
    """A generator, for a prime at which q has order (prime − 1)/2."""
    _, factors = nmod_poly([-1, *[0] * (prime - 1), 1], q).factor()
    residues, _ = sorted([int(c) for c in f.coeffs()] for f, _ in factors if f.degree() > 1)
    k = (prime + 1) // 2
    return [[*[0] * i, *residues, *[0] * (k - 1 - i), -sum(residues) % q] for i in range(k)]


def quasi_cyclic(q: int, size: int, rows: int, columns: int, seed: int = 0) -> list[list[int]]:
    """A matrix of `rows` × `columns` random circulants."""
    firsts = np.random.default_rng(seed).integers(0, q, (rows, columns, size))
    return [np.roll(first, i, axis=1).ravel().tolist() for first in firsts for i in range(size)]


def reed_solomon(
    q: int, roots: int, first: int = 0, step: int = 1, polynomial: int | None = None
) -> list[int]:
    """The polynomial whose roots are a^(step·j) from j = first on, for a primitive element a."""
    over, g = field(q, polynomial), [1]
    for j in range(first, first + roots):
        root = over.exp[step * j % (q - 1)]
        pairs = zip([*g, 0], [0, *g], strict=True)
        g = [over.subtract(c, over.multiply(root, before)) for c, before in pairs]
    return g


def bch(q: int, n: int, distance: int, first: int = 1) -> list[int]:
    """A generator polynomial over a prime field, with this designed distance."""
    degree = next(m for m in count(1) if q**m % n == 1)
    large = fq_default_ctx(q, degree)
    powers = ((large.gen() + i // 2) ** (1 + i % 2) for i in count())
    roots_of_one = (a ** ((q**degree - 1) // n) for a in powers if not a.is_zero())
    alpha = next(a for a in roots_of_one if all(a ** (n // p) != 1 for p in prime_factors(n)))
    exponents = {j * q**i % n for j in range(first, first + distance - 1) for i in range(degree)}
    ring = fq_default_poly_ctx(large)
    g = prod((ring([-(alpha**e), 1]) for e in exponents), start=ring.one())
    return [int(c) for c in reversed(g.coeffs())]


CODEX32 = [1, 25, 27, 17, 8, 0, 25, 25, 25, 31, 27, 24, 16, 16]
