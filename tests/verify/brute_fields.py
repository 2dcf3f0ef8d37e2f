"""Linear codes by brute force, on field tables made by schoolbook arithmetic."""

from contextlib import suppress
from functools import cache
from itertools import islice, product

import numpy as np

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Role
from nlcodes.verify._properties.distance import bounds
from nlcodes.verify._result import differing
from tests.helpers import subject

# Prime fields, binary and odd extensions, and polynomials that are not Conway's or not primitive.
FIELDS = [(2, None), (3, None), (5, None), (7, None), (13, None)]
FIELDS += [(4, None), (8, 13), (16, 31), (9, None), (9, 10), (25, None), (27, None)]


@cache
def tables(q, polynomial):
    """Sums and products."""
    p = next(f for f in range(2, q + 1) if q % f == 0)
    places = [p**i for i in range(q.bit_length()) if p**i < q]

    def add(a, b, scalar=1):
        return sum((a // w + scalar * (b // w)) % p * w for w in places)

    def multiply(a, b):
        total = 0
        for w in reversed(places):
            top, shifted = divmod(total * p, q)
            total = add(add(shifted, polynomial - q, -top), b, a // w % p)
        return total

    pairs = list(product(range(q), repeat=2))
    return [np.array([f(a, b) for a, b in pairs]).reshape(q, q) for f in (add, multiply)]


def sums_of(code, rows):
    """Every combination of the rows, in the order of its scalars."""
    add, times = tables(code.q, code.field_polynomial)
    words = np.zeros((1, len(rows[0])), int)
    for row in rows:
        words = add[words[:, None], times[:, list(row)]].reshape(-1, len(row))
    return words


def words_of(code):
    """Of a `Linear` or a `Polynomial`."""
    if hasattr(code, "coefficients"):
        k = code.n + 1 - len(code.coefficients)
        return sums_of(code, [[0] * i + [*code.coefficients] + [0] * (k - 1 - i) for i in range(k)])
    if code.generator:
        return sums_of(code, code.generator)
    columns = list(zip(*code.parity_check, strict=True))
    every = np.array(list(product(range(code.q), repeat=len(columns))))
    return every[~sums_of(code, columns).any(axis=1)]


def distance_of(words):
    """n + 1 if there is only the zero word."""
    weights = np.count_nonzero(words, axis=1)
    return int(weights[weights > 0].min(initial=words.shape[1] + 1))


def largest_power(q, most):
    return max(e for e in range(1, 30) if q**e <= most)


def product_of(q, polynomial, *factors):
    """Of polynomials, highest power first."""
    add, times = tables(q, polynomial)
    total = np.array([1])
    for factor in factors:
        before, total = total, np.zeros(len(total) + len(factor) - 1, int)
        for i, c in enumerate(factor):
            total[i : i + len(before)] = add[total[i : i + len(before)], times[c, before]]
    return total.tolist()


# These list every error pattern of half the weight, so a larger distance is out of their reach.
ON_CHECK_SUMS, THEIR_LARGEST_CLAIM = ("MeetInTheMiddle", "BruteForceSums"), 5
# These need not settle a claim, so they are only held to saying nothing false.
INCOMPLETE = "LeeBrickell", "HeavierWeights", "BchBound", "BchOfMatrix", "LightClusters"


def assert_each_engine_finds(code, distance):
    """The schedule would pick one engine, so each runs alone here.

    Z3 is left out, since it needs a process for each claim: test_check_sums.py has its turn.
    """
    budget, examined = Budget.start(600), subject(code)
    for engine in examined.engines():
        name, claims = type(engine).__name__, {distance, distance + 1}
        if name in (*ON_CHECK_SUMS, "HeavierWeights"):
            claims = {min(claim, THEIR_LARGEST_CLAIM) for claim in claims}
        for claim in sorted(claims) if engine.method != "smt" else ():
            if name in INCOMPLETE:
                assert_says_nothing_false(engine, claim, distance, examined.n, budget)
                continue
            found = bounds(examined, claim)
            found.run([engine], budget)
            is_true = min(claim, examined.n + 1) <= distance
            assert (found.is_settled and found.witness is None) == is_true, name
            # The plain search only confirms, so it gives no witness.
            assert is_true or engine.role is Role.PLAIN or found.upper == distance, name


def assert_says_nothing_false(engine, claim, distance, n, budget):
    with suppress(Undecided):
        for found in islice(engine.run(0, claim, budget), 3):
            assert min(found.lower, n + 1) <= distance
            assert found.witness is None or distance <= len(differing(found.witness)) < claim
