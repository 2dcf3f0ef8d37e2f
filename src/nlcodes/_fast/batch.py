"""Encode and decode many words at once, by the core's stages and rule, a chunk at a time.

This copy is here for speed: see the batch figures in benchmarks/README.md.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from operator import ge

import numpy as np

from nlcodes._core import decoder
from nlcodes._core.coset import Coset
from nlcodes._fast import arrays, batch_locate, exact, stages_for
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
    ok, plan = np.ones(len(words), bool), plan_for(code)
    for suspects, sums in _gathered(_screened(code, words, mask, each_b, codewords), code):
        rows = arrays.as_run(suspects)
        chunk, erased = arrays.taken(codewords, rows), None
        if mask is not None and (own := arrays.taken(mask, rows)).any():
            erased = own
        b = np.array([code.b]).T if each_b is None else _b_of(each_b, rows, code)
        if plan is None:
            accepted = _decode_each(code, chunk, erased, b.T, max_errors)
        else:
            accepted = _decode_chunk(plan, chunk, erased, sums, b.astype(plan.sum_type), max_errors)
        failed = suspects[~accepted]
        codewords[rows], ok[failed] = chunk, False
        codewords[failed] = words[failed]
    return DecodedBatch(codewords, ok)


def _width(code: Coset) -> int:
    """The width that sizes a chunk: the algebra keeps several arrays that are d wide."""
    return max(code.n // 16, code.d)


def _screened(
    code: Coset, words: Array, mask: Array | None, each_b: Array | None, codewords: Array
) -> Iterator[tuple[Array, Array]]:
    """Copy the words, with 0 at each erasure. Give the rows that need repair, and their sums."""
    plan = plan_for(code)
    for rows in arrays.chunks(len(words), _width(code)):
        chunk, erased = arrays.received(words, mask, rows, code.q, out=codewords[rows])
        if plan is None:
            sums, is_suspect = np.empty((0, len(chunk))), np.ones(len(chunk), bool)
        else:
            sums, b = plan.checksums(chunk), np.array([code.b]) if each_b is None else each_b[rows]
            is_suspect = _differ(sums, b)
        if erased is not None and not is_suspect.all():
            intact = np.flatnonzero(~is_suspect)
            is_suspect[intact] = erased.take(intact, axis=0).any(axis=1)
        found = np.flatnonzero(is_suspect)
        if len(found):
            yield found + rows.start, sums if len(found) == len(chunk) else sums.take(found, axis=1)


def _differ(sums: Array, b: Array) -> Array:
    """Which words have sums other than b. If most do, the first sum alone settles those."""
    differs: Array = sums[0] != b[:, 0]
    if len(b) == 1 or np.count_nonzero(differs) < len(differs) * 3 // 4:
        differs |= (sums[1:] != b.T[1:]).any(axis=0)
    else:
        rest = np.flatnonzero(~differs)
        differs[rest] = (sums.take(rest, axis=1) != b.take(rest, axis=0).T).any(axis=0)
    return differs


def _gathered(parts: Iterator[tuple[Array, Array]], code: Coset) -> Iterator[tuple[Array, Array]]:
    """Join the damaged rows of several chunks, so that the algebra has enough to work on."""
    enough = arrays.chunk_rows(_width(code)) // 2
    for first in parts:
        waiting, count = [first], len(first[0])
        while count < enough and (more := next(parts, None)):
            waiting.append(more)
            count += len(more[0])
        rows, sums = zip(*waiting, strict=True)
        yield first if len(waiting) == 1 else (np.concatenate(rows), np.hstack(sums))


def _b_of(each_b: Array, rows: Array | slice, code: Coset) -> Array:
    """The b of these rows, one column a word, checked. Any other row's b equals its sums."""
    b = arrays.taken(each_b, rows).T.copy()
    if b.min() < 0 or any(map(ge, b.max(axis=1).tolist(), code.moduli)):
        for part in arrays.chunks(*each_b.shape):
            arrays.check_range("b", each_b[part], part.start, code.moduli)
    return b


def _decode_chunk(
    plan: Plan, chunk: Array, erased: Array | None, sums: Array, b: Array, most: int
) -> Array:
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

    syndrome = _syndromes(plan, sums, b, erasures + radius)
    positions, values = batch_locate.locate(plan, syndrome, erased, erasures, radius)

    # Apply, and accept by the core's rule. Nothing that `locate` says is believed: each write
    # is counted and held to the alphabet, and the check sums follow what was really written.
    flat, starts = chunk.reshape(-1), np.arange(0, chunk.size, code.n)
    if positions.size and not 0 <= positions.min() <= positions.max() < code.n:
        raise AssertionError("a correction lies outside its word")
    errors, changes = np.zeros(len(chunk), plan.field_type), np.empty_like(values)
    for position, value, change in zip(positions, values, changes, strict=True):
        index = starts + position
        old = flat.take(index).astype(plan.field_type)
        symbol = reduce(old - value, code.prime)
        in_alphabet = symbol < code.q
        ok &= in_alphabet
        symbol *= in_alphabet  # Even a failed row must keep its sums within the exact bounds.
        flat[index], change[:] = symbol.astype(chunk.dtype), symbol - old
        errors += value != 0 if erased is None else (value != 0) & ~erased.take(index)
    ok &= errors <= radius
    is_sparse = len(changes) * code.d <= code.n
    sums = _updated(plan, sums, positions, changes) if is_sparse else plan.checksums(chunk)
    ok &= (sums == b).all(axis=0)
    return ok


def _updated(plan: Plan, sums: Array, positions: Array, changes: Array) -> Array:
    """The check sums after these changes. For a few, this is quicker than taking them afresh."""
    code, locators = plan.code, plan.locators.take(positions)
    updated = sums.astype(np.result_type(sums, changes))
    for j, total in enumerate(updated):
        changes = reduce(changes * locators, code.prime) if j else changes
        total += changes.sum(axis=0, dtype=changes.dtype)
        reduce(total, code.moduli[j])
    return updated


def _syndromes(plan: Plan, sums: Array, b: Array, damaged: Array | int) -> Array:
    code = plan.code
    sums = sums - b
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


def solver(code: Coset) -> Callable[[Array], Array]:
    """An encoder, from the starts of words to their last d−1 symbols, one column a word.

    Zeros lie between, b is 0, and every check is mod the size of the alphabet.
    """
    plan = plan_for(code)
    if plan is None:
        return partial(_by_erasures, code)
    weights = _lagrange(code, plan.locators.astype(np.int64)).astype(plan.sum_float)
    return lambda known: reduce(plan.dot(known, weights[: known.shape[1]]), code.q)


def partial_sums(code: Coset, starts: Array) -> Array:
    """The check sums of words that end in zeros, one column a word."""
    plan = plan_for(code)
    if plan is None:
        return checksums_batch(code, _padded(starts, code)).T
    return plan.checksums(starts)


def _lagrange(code: Coset, locators: Array) -> Array:
    """What a 1 at each earlier position asks of each of the last: −Π (k − c′)/(c − c′)."""
    prime, known = code.prime, code.n - code.d + 1
    gaps = reduce(locators[:, None] - locators[known:], prime)
    products = np.ones(code.n, np.int64)
    for column in np.maximum(gaps, 1).T:
        products = reduce(products * column, prime)
    divisors = reduce(gaps[:known] * products[known:], prime)
    return -reduce(products[:known, None] * exact.invert(divisors, prime), prime) % code.q


def _by_erasures(code: Coset, known: Array) -> Array:
    words, first = _padded(known, code), code.n - code.d + 1
    erased = np.broadcast_to(np.arange(code.n) >= first, words.shape)
    found = decode_batch(code, words, erased, None, 0)
    if not found.ok.all():
        raise AssertionError("a Vandermonde system had no solution")
    return found.codewords[:, first:].T.astype(np.int64)


def _padded(starts: Array, code: Coset) -> Array:
    words = np.zeros((len(starts), code.n), np.int32)
    words[:, : starts.shape[1]] = starts
    return words
