"""The core's `locate` again, for speed across a chunk of words. Arrays hold one column a word.

A correction sits in a slot: one row of `positions` and `values`. An unused slot has value 0.
Polynomials list the lowest power first.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations

import numpy as np

from nlcodes._fast.exact import Array, reduce
from nlcodes._fast.plan import Plan

_MOST_CUBICS = 2**19


def locate(
    plan: Plan, syndrome: Array, erased: Array | None, erasures: Array | int, radius: Array | int
) -> tuple[Array, Array]:
    """The positions and values that explain each word's syndromes. Past the radius, any guess."""
    prime = plan.code.prime
    slots = int(np.max(erasures + radius))
    if slots == 0:
        return np.zeros((0, syndrome.shape[1]), np.intp), syndrome[:0]
    if erased is None and _has_formula(plan, slots):
        return _by_formula(plan, syndrome, slots)

    polynomial = _erasure_polynomial(plan, erased, slots, syndrome.shape[1])
    if np.any(radius):
        polynomial = _berlekamp_massey(polynomial, syndrome, erasures, radius, prime)
    positions, used = _into_slots(plan.roots(polynomial), plan.code.n, slots, syndrome.shape[1])
    values = _forney(plan, polynomial, syndrome, plan.reciprocals.take(positions))
    values *= used
    if plan.zero_position is not None:
        # Locator 0 shows in syndrome 0 alone: its value is what the others leave of the sum.
        rest = reduce(syndrome[0] - values.sum(axis=0, dtype=values.dtype), prime)
        values = np.vstack([values, rest])
        positions = np.vstack([positions, np.full_like(positions[0], plan.zero_position)])
    return positions, values


def _into_slots(flat: Array, n: int, slots: int, words: int) -> tuple[Array, Array]:
    """Deal sorted indices into a flat chunk out to the slots of their words."""
    word = flat // n
    counts = np.bincount(word, minlength=words)
    first = counts.cumsum() - counts
    slot = np.arange(slots)[:, None]
    # An unused slot borrows a position from a later word, or the 0 that is appended.
    positions = np.append(flat - word * n, 0).take(first + slot, mode="clip")
    return positions, slot < counts


def _erasure_polynomial(plan: Plan, erased: Array | None, slots: int, words: int) -> Array:
    """Π(1 − k·z) over the locators k of each word's erasures."""
    polynomial = np.zeros((slots + 1, words), plan.field_type)
    polynomial[0] = 1
    if erased is not None:
        positions, used = _into_slots(np.flatnonzero(erased), plan.code.n, slots, words)
        for degree in range(1, int(used.any(axis=1).sum()) + 1):
            locator = plan.locators.take(positions[degree - 1]) * used[degree - 1]
            polynomial[1 : degree + 1] -= locator * polynomial[:degree]
            reduce(polynomial[1 : degree + 1], plan.code.prime)
    return polynomial


def _forney(plan: Plan, polynomial: Array, syndrome: Array, points: Array) -> Array:
    """−Ω(u) / (u·Λ′(u)) at each reciprocal u, where Ω = S·Λ."""
    prime, slots = plan.code.prime, len(points)
    evaluator = np.zeros_like(points)
    for j in range(slots):
        evaluator[j:] -= polynomial[j] * syndrome[: slots - j]
    degrees = np.arange(slots + 1, dtype=points.dtype)[:, None]
    reduce(evaluator, prime)
    derivative = reduce(polynomial * degrees, prime)

    numerator = np.broadcast_to(evaluator[0], points.shape).copy()
    denominator = derivative[1] * points
    power = points
    for j in range(1, slots):
        numerator += evaluator[j] * power
        power = reduce(power * points, prime)
        denominator += derivative[j + 1] * power
    return reduce(reduce(numerator, prime) * plan.invert(reduce(denominator, prime)), prime)


def _berlekamp_massey(
    current: Array, syndrome: Array, erasures: Array | int, radius: Array | int, prime: int
) -> Array:
    """Berlekamp–Massey without inversions, started from the erasures. Masks stand in for branches.

    It works in place on narrow integers, which the copy in `_codec/shortest` cannot.
    """
    size, words = current.shape
    first, last = int(np.min(erasures)), int(np.max(erasures + 2 * radius))
    # A window that slides down this buffer multiplies `previous` by z at no cost.
    buffer = np.zeros((size + last, words), current.dtype)
    buffer[last - first :][:size] = current
    scale = np.ones(words, current.dtype)
    length = np.zeros(words, current.dtype) + erasures
    for step in range(first, last):
        terms = min(size, step + 1, int(length.max()) + 1)
        discrepancy = reduce(
            np.einsum("jw,jw->w", current[:terms], syndrome[step::-1][:terms]), prime
        )
        waiting = step < erasures
        discrepancy *= np.logical_not(waiting)
        grows = (discrepancy != 0) & (2 * length <= step + erasures)
        length += (step + 1 + erasures - 2 * length) * grows

        # No polynomial's degree is above its length, or one more while its word waits.
        top = min(size, int(length.max()) + 1 + bool(np.any(waiting)))
        head, previous = current[:top], buffer[last - step - 1 :][:top]
        correction = previous * discrepancy
        _copy_columns(previous, head, grows | waiting)
        head *= scale
        head -= correction
        reduce(head, prime)
        scale += (discrepancy - scale) * grows
    return current


def _copy_columns(target: Array, source: Array, chosen: Array) -> None:
    """Copy the chosen columns. It is quickest if nearly all, or nearly none, are chosen."""
    count, few = np.count_nonzero(chosen), len(chosen) // 16
    if count <= few:
        columns = np.flatnonzero(chosen)
        target[:, columns] = source.take(columns, axis=1)
    elif count >= len(chosen) - few:
        columns = np.flatnonzero(~chosen)
        kept = target.take(columns, axis=1)
        target[:] = source
        target[:, columns] = kept
    else:
        target += (source - target) * chosen.astype(target.dtype)


def _has_formula(plan: Plan, errors: int) -> bool:
    return plan.has_tables and errors <= (4 if plan.code.prime**2 <= _MOST_CUBICS else 2)


def _by_formula(plan: Plan, syndrome: Array, errors: int) -> tuple[Array, Array]:
    """Up to four errors a word: Peterson's determinants, then Cardano and Ferrari by table.

    Here a monic polynomial is the list of its other coefficients, the highest power first.
    """
    prime = plan.code.prime
    if errors == 1:
        locator = reduce(syndrome[1] * plan.invert(syndrome[0]), prime)
        return plan.position_of.take(locator)[None], syndrome[:1]
    leading, *others = _recurrence(syndrome, errors, prime)
    polynomial = reduce(np.stack(others) * plan.invert(leading), prime)
    locators = np.stack(_ROOTS[errors](plan, *polynomial))
    positions, values = (
        plan.position_of.take(locators),
        _values(plan, polynomial, locators, syndrome),
    )
    # The determinant is 0 just where there are fewer errors.
    fewer = np.flatnonzero(leading == 0)
    if len(fewer):
        rest = _by_formula(plan, syndrome[: 2 * errors - 2].take(fewer, axis=1), errors - 1)
        (positions[1:, fewer], values[1:, fewer]), values[0, fewer] = rest, 0
    return positions, values


def _recurrence(syndrome: Array, size: int, prime: int) -> list[Array]:
    """A multiple of the locator polynomial, by Cramer's rule on the matrix of S_(row + column)."""
    columns = range(size + 1)
    minors: dict[tuple[int, ...], Array] = {(column,): syndrome[column] for column in columns}
    for row in range(1, size):
        smaller, minors = minors, {}
        for chosen in combinations(columns, row + 1):
            total = syndrome[row + chosen[0]] * smaller[chosen[1:]]
            for i in range(1, row + 1):
                term = syndrome[row + chosen[i]] * smaller[chosen[:i] + chosen[i + 1 :]]
                (np.subtract if i % 2 else np.add)(total, term, out=total)
            minors[chosen] = reduce(total, prime)
    return [-minor if i % 2 else minor for i, minor in enumerate(minors.values())]


def _values(plan: Plan, polynomial: Array, locators: Array, syndrome: Array) -> Array:
    """Λ(z)/(z − k) vanishes at every other locator, so its syndrome is k's value times Λ′(k)."""
    prime, size = plan.code.prime, len(locators)
    quotient = reduce(locators + polynomial[0], prime)
    numerator, slope = syndrome[size - 1] + quotient * syndrome[size - 2], locators + quotient
    for j in range(2, size):
        quotient = reduce(quotient * locators + polynomial[j - 1], prime)
        numerator += quotient * syndrome[size - 1 - j]
        slope = reduce(slope, prime) * locators + quotient
    return reduce(reduce(numerator, prime) * plan.invert(reduce(slope, prime)), prime)


def _quadratic(plan: Plan, a: Array, b: Array) -> list[Array]:
    prime = plan.code.prime
    gap = plan.square_roots.take(reduce(a * a - 4 * b, prime))
    root = reduce((gap - a) * pow(2, -1, prime), prime)
    return [root, reduce(root - gap, prime)]


def _cubic(plan: Plan, a: Array, b: Array, c: Array) -> list[Array]:
    prime = plan.code.prime
    shift, (linear, constant) = _depressed([a, b, c], prime)
    index = linear.astype(np.intp) * prime + constant
    first, second = (roots.take(index) + shift for roots in _cubic_roots(prime))
    return [reduce(root, prime) for root in (-a - first - second, first, second)]


def _quartic(plan: Plan, *polynomial: Array) -> list[Array]:
    """Where the roots add up to 0, the squares of their sums in pairs are the roots of a cubic."""
    prime = plan.code.prime
    shift, (a, b, c) = _depressed(list(polynomial), prime)
    resolvent = (reduce(x, prime) for x in (2 * a, a * a - 4 * c, -b * b))
    u, v, w = (plan.square_roots.take(square) for square in _cubic(plan, *resolvent))
    # The signs must make u·v·w = −b.
    w *= 1 - 2 * (reduce(reduce(u * v, prime) * w + b, prime) != 0).astype(w.dtype)
    sums = (u + v + w, u - v - w, v - u - w, w - u - v)
    return [reduce(total * pow(2, -1, prime) + shift, prime) for total in sums]


def _depressed(polynomial: list[Array], prime: int) -> tuple[Array, list[Array]]:
    """The mean of the roots, and the polynomial of the roots less that, without its second term."""
    degree = len(polynomial)
    shift = reduce(polynomial[0] * -pow(degree, -1, prime), prime)
    for end in range(degree, 1, -1):
        polynomial[0] = reduce(polynomial[0] + shift, prime)
        for j in range(1, end):
            polynomial[j] = reduce(polynomial[j] + shift * polynomial[j - 1], prime)
    return shift, polynomial[1:]


@lru_cache(maxsize=4)
def _cubic_roots(prime: int) -> Array:
    """Two of the roots of z³ + a·z + b, in column a·prime + b, wherever it has three."""
    x, y = np.divmod(np.arange(prime**2), prime)
    table, index = np.zeros(prime**2, np.intp), -(x * x + x * y + y * y) % prime * prime
    table[index + x * y * (x + y) % prime] = np.arange(prime**2)
    return np.stack(np.divmod(table, prime)).astype(np.int16)


_ROOTS: dict[int, Callable[..., list[Array]]] = {2: _quadratic, 3: _cubic, 4: _quartic}
