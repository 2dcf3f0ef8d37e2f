"""Sparse and quantum codes with known distances, for the benchmarks and the tests."""

from collections.abc import Sequence

import numpy as np

from nlcodes._fast.exact import Array

Terms = Sequence[tuple[int, int]]  # The powers of x and y in each term of a polynomial.

_A, _B = [(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)]
# Bravyi and others, arXiv:2308.07915, Table 3: for each [[n, k, d]], its l, m, A and B.
BICYCLES: dict[tuple[int, int, int], tuple[int, int, Terms, Terms]] = {
    (72, 12, 6): (6, 6, _A, _B),
    (90, 8, 10): (15, 3, [(9, 0), (0, 1), (0, 2)], [(0, 0), (2, 0), (7, 0)]),
    (108, 8, 10): (9, 6, _A, _B),
    (144, 12, 12): (12, 6, _A, _B),
    (288, 12, 18): (12, 12, [(3, 0), (0, 2), (0, 7)], _B),
}


def circulant(size: int, shift: int) -> Array:
    return np.roll(np.eye(size, dtype=np.int64), shift, axis=1)


def bicycle(height: int, width: int, *polynomials: Terms) -> tuple[Array, Array]:
    """Hx = [A | B] and Hz = [Bᵀ | Aᵀ], where x and y shift the two axes of a torus."""
    a, b = (
        np.sum([np.kron(circulant(height, i), circulant(width, j)) for i, j in terms], axis=0) % 2
        for terms in polynomials
    )
    return np.hstack([a, b]), np.hstack([b.T, a.T])


def toric(size: int) -> tuple[Array, Array]:
    """[[2·size², 2, size]]."""
    return bicycle(size, size, [(0, 0), (1, 0)], [(0, 0), (0, 1)])


def tanner() -> Array:
    """The checks of Tanner's [155, 64, 20] code."""
    return np.block([[circulant(31, 5**i * 2**j) for j in range(5)] for i in range(3)])


def two_block(size: int, twist: int, terms: int, seed: int) -> tuple[Array, Array]:
    """A code on 4·size qubits from two random elements of a group's algebra, with heavy checks.

    The group has xˢⁱᶻᵉ = y² = 1 and y·x = xᵗʷⁱˢᵗ·y, so it is abelian only if the twist is 1.
    """
    y, x = np.divmod(np.arange(2 * size), size)
    products = (y[:, None] ^ y) * size + (x[:, None] + twist ** y[:, None] * x) % size
    chance, one = np.random.default_rng(seed), np.eye(2 * size, dtype=np.int64)
    a, b = (
        one[side[chance.permutation(2 * size)[:terms]]].sum(0) for side in (products, products.T)
    )
    return np.hstack([a, b]), np.hstack([b.T, a.T])


def surface(size: int, hole_every: int = 0) -> tuple[Array, Array]:
    """The planar [[size² + (size − 1)², 1, size]] code. Each Z check left out adds a qubit."""
    line = np.eye(size, dtype=np.int64)
    hx, hz = hypergraph_product(line[:-1] + line[1:])
    return hx, np.delete(hz, slice(0, None, hole_every), 0) if hole_every else hz


def hypergraph_product(checks: Array) -> tuple[Array, Array]:
    """Tillich and Zémor's code. If the checks are independent, it keeps their code's distance."""
    rows, columns = (np.eye(size, dtype=np.int64) for size in checks.shape)
    hx = np.hstack([np.kron(checks, columns), np.kron(rows, checks.T)])
    return hx, np.hstack([np.kron(columns, checks), np.kron(checks.T, rows)])
