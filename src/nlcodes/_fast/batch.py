"""Many words at once: the core's stages and its acceptance rule, a chunk at a time."""

from dataclasses import replace

import numpy as np

from nlcodes._core import decoder
from nlcodes._core.coset import Coset
from nlcodes._fast import arrays, batch_locate, stages_for
from nlcodes._fast.exact import Array, reduce
from nlcodes._fast.plan import Plan, plan_for
from nlcodes._results import DecodedBatch


def checksums_batch(code: Coset, given: object) -> Array:
    words = arrays.matrix("words", given, code.n)
    sums = np.empty((len(words), code.d - 1), np.int64)
    plan = plan_for(code)
    for rows in arrays.chunks(*words.shape):
        arrays.check_range("words", words[rows], rows.start, code.q)
        if plan is None:
            checksums, _ = stages_for(code)
            sums[rows] = [checksums(code, word.tolist()) for word in words[rows]]
        else:
            sums[rows] = plan.checksums(words[rows]).T
    return sums


def decode_batch(
    code: Coset, given: object, given_mask: object, given_b: object, max_errors: int
) -> DecodedBatch:
    words = arrays.matrix("words", given, code.n)
    mask = arrays.mask(given_mask, words)
    each_b = None if given_b is None else arrays.matrix("b", given_b, code.d - 1, len(words))
    codewords = np.empty(words.shape, arrays.symbol_type(words.dtype, code.q))
    ok = np.empty(len(words), bool)
    plan = plan_for(code)
    # The algebra's arrays are d wide. The words are worked in tiles, and weigh less.
    for rows in arrays.chunks(len(words), max(code.d, code.n // 4)):
        chunk = codewords[rows]
        chunk[:] = words[rows]
        erased = mask[rows] if mask is not None and mask[rows].any() else None
        if erased is not None:
            chunk *= ~erased
        arrays.check_range("words", chunk, rows.start, code.q)
        b = np.array([code.b]) if each_b is None else each_b[rows]
        if each_b is not None:
            arrays.check_range("b", b, rows.start, code.moduli)
        if plan is None:
            ok[rows] = _decode_each(code, chunk, erased, b, max_errors)
        else:
            ok[rows] = _decode_chunk(plan, chunk, erased, b.T.astype(plan.sum_type), max_errors)
        failed = np.flatnonzero(~ok[rows])
        chunk[failed] = words[rows][failed]
    return DecodedBatch(codewords, ok)


def _decode_chunk(plan: Plan, chunk: Array, erased: Array | None, b: Array, most: int) -> Array:
    """Repair the chunk in place, and say which rows are accepted."""
    code = plan.code
    ok = np.ones(len(chunk), bool)
    erasures: Array | int = 0
    radius: Array | int = min(most, (code.d - 1) // 2)
    if erased is not None:
        counts = np.count_nonzero(erased, axis=1)
        ok &= counts < code.d
        erased = erased & ok[:, None]
        erasures = (counts * ok).astype(plan.field_type)
        radius = np.minimum(radius, (code.d - 1 - erasures) // 2)

    syndrome = _syndromes(plan, plan.checksums(chunk), b, erasures + radius)
    positions, values = batch_locate.locate(plan, syndrome, erased, erasures, radius)

    # Apply, and accept by the core's rule. Nothing that `locate` says is believed: each
    # write is counted and held to the alphabet, and the check sums are taken afresh.
    flat, starts = chunk.reshape(-1), np.arange(0, chunk.size, code.n)
    if positions.size and not 0 <= positions.min() <= positions.max() < code.n:
        raise AssertionError("a correction lies outside its word")
    errors = np.zeros(len(chunk), plan.field_type)
    for position, value in zip(positions, values, strict=True):
        index = starts + position
        symbol = reduce(flat.take(index).astype(plan.field_type) - value, code.prime)
        in_alphabet = symbol < code.q
        ok &= in_alphabet
        symbol *= in_alphabet  # Even a failed row must keep its sums within the exact bounds.
        flat[index] = symbol.astype(chunk.dtype)
        errors += value != 0 if erased is None else (value != 0) & ~erased.take(index)
    ok &= errors <= radius
    ok &= (plan.checksums(chunk) == b).all(axis=0)
    return ok


def _syndromes(plan: Plan, sums: Array, b: Array, damaged: Array | int) -> Array:
    code = plan.code
    sums -= b
    lowest = -np.asarray(damaged, plan.sum_type) * (code.q - 1)
    sums[0] = lowest + reduce(sums[0] - lowest, code.sum_modulus)
    return reduce(sums, code.prime).astype(plan.field_type, copy=False)


def _decode_each(code: Coset, chunk: Array, erased: Array | None, b: Array, most: int) -> Array:
    """The same, word by word, for a code that has no plan."""
    ok = np.zeros(len(chunk), bool)
    for row, own_b in enumerate(np.broadcast_to(b, (len(chunk), code.d - 1))):
        wanted = tuple(own_b.tolist())
        coset = code if wanted == code.b else replace(code, b=wanted)
        erasures = [] if erased is None else np.flatnonzero(erased[row]).tolist()
        found = decoder.decode(coset, chunk[row].tolist(), erasures, most, *stages_for(code))
        if found is not None:
            chunk[row], ok[row] = found[0], True
    return ok
