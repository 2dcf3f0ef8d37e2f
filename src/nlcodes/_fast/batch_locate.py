"""The core's `locate` again, for speed across a chunk of words. Arrays hold one column a word.

A correction sits in a slot: one row of `positions` and `values`. An unused slot has value 0.
Polynomials list the lowest power first.
"""

import numpy as np

from nlcodes._fast import batch_few
from nlcodes._fast.exact import Array, reduce
from nlcodes._fast.plan import Plan


def locate(
    plan: Plan, syndrome: Array, erased: Array | None, erasures: Array | int, radius: Array | int
) -> tuple[Array, Array]:
    """The positions and values that explain each word's syndromes. Past the radius, any guess."""
    prime = plan.code.prime
    slots = int(np.max(erasures + radius))
    if slots == 0:
        return np.zeros((0, syndrome.shape[1]), np.intp), syndrome[:0]
    if erased is None and batch_few.applies(plan, slots):
        return batch_few.locate(plan, syndrome, slots)

    polynomial = _erasure_polynomial(plan, erased, slots, syndrome.shape[1])
    if np.any(radius):
        polynomial = berlekamp_massey(polynomial, syndrome, erasures, radius, prime)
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


def berlekamp_massey(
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
