"""Small CSS codes, and their logical operators by listing every word."""

from itertools import product

import numpy as np

from nlcodes.verify._engines.linear.information_sets import BrouwerZimmermann


def always_average(monkeypatch):
    """Use one set under the group wherever a symmetry is found, however small the code."""
    monkeypatch.setattr(BrouwerZimmermann, "_may_gain", lambda *_: True)
    monkeypatch.setattr(BrouwerZimmermann, "_quickest", lambda _, d, *sets: sets[-1] or sets[0])


def every_word(n):
    return (np.arange(2**n)[:, None] >> np.arange(n) & 1).astype(np.int8)


def kernel(checks):
    words = every_word(len(checks[0]))
    return words[~(words @ np.array(checks, np.int8).T % 2).any(axis=1)]


def logical_operators(own, other):
    """Those of the type whose checks are `own`."""
    stabilizers = {(0,) * len(own[0])}
    for row in own:
        stabilizers |= {
            tuple((a + b) % 2 for a, b in zip(s, row, strict=True)) for s in stabilizers
        }
    return set(map(tuple, kernel(other).tolist())) - stabilizers


def random_checks(chance, n):
    """Two matrices that commute, with light, repeated and zero rows. k may be 0."""
    hx = (chance.random((chance.integers(1, n // 2 + 2), n)) < chance.choice([0.25, 0.5])).astype(
        int
    )
    commuting = kernel(hx)
    if chance.random() < 0.5:
        commuting = commuting[commuting.sum(axis=1).argsort(kind="stable")[: 2 * n]]
    hz = commuting[chance.integers(0, len(commuting), max(1, n - len(hx) - chance.integers(-1, 3)))]
    return hx.tolist(), hz.tolist()


def shor(blocks, size):
    """Degenerate: X operators weigh `size` and Z operators `blocks`, but Z checks weigh 2."""
    steps = [np.eye(k - 1, k, dtype=int) + np.eye(k - 1, k, 1, dtype=int) for k in (blocks, size)]
    hx, hz = np.kron(steps[0], np.ones(size, int)), np.kron(np.eye(blocks, dtype=int), steps[1])
    return hx.tolist(), hz.tolist()


def small_bicycles(chance):
    """Each has shifts among its symmetries."""
    from benchmarks.sparse_codes import bicycle

    for height, width in [(2, 3), (6, 1), (7, 1), (2, 2), (3, 1), (5, 1)]:
        terms = list(product(range(height), range(width)))
        polynomials = [chance.permutation(terms)[: chance.integers(2, 5)] for _ in "AB"]
        yield tuple(matrix.tolist() for matrix in bicycle(height, width, *polynomials))
