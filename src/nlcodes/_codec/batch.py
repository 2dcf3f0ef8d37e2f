"""A codec's batch methods."""

import numpy as np

from nlcodes._codec.encoders import Direct, Encoder, Spelled
from nlcodes._fast import arrays
from nlcodes._fast.exact import Array
from nlcodes._results import DecodedBatch, DecodedMessages


def encode_batch(encoder: Encoder, given: object) -> Array:
    own = encoder.layout
    messages = arrays.matrix("messages", given, own.k)
    words = np.empty((len(messages), own.n), arrays.symbol_type(messages.dtype, own.q))
    for rows in arrays.chunks(*words.shape):
        arrays.check_range("messages", messages[rows], rows.start, own.q)
        words[rows, : own.k] = messages[rows]
        words[rows, own.k :] = encoder.checks_batch(messages[rows])
    return words


def decode_batch(encoder: Encoder, given: object, given_mask: object, most: int) -> DecodedMessages:
    words = arrays.matrix("words", given, encoder.layout.n)
    mask = arrays.mask(given_mask, words)
    if isinstance(encoder, Spelled):
        found = _decode_spelled(encoder, words, mask, most)
    else:
        found = encoder.code.decode_batch(words, erased=mask, max_errors=most)
        if not isinstance(encoder, Direct):
            _refuse_other_patterns(encoder, words, found)
    return DecodedMessages(found.codewords, found.ok, found.codewords[:, : encoder.layout.k])


def _refuse_other_patterns(encoder: Encoder, words: Array, found: DecodedBatch) -> None:
    """The code has more words than the codec: several patterns can meet the same checks."""
    for rows in arrays.chunks(*words.shape):
        decoded = rows.start + np.flatnonzero(found.ok[rows])
        messages, checks = np.hsplit(found.codewords[decoded], [encoder.layout.k])
        refused = decoded[(encoder.checks_batch(messages) != checks).any(axis=1)]
        found.ok[refused] = False
        found.codewords[refused] = words[refused]


def _decode_spelled(encoder: Spelled, words: Array, mask: Array | None, most: int) -> DecodedBatch:
    own, code = encoder.layout, encoder.code
    codewords = words.astype(arrays.symbol_type(words.dtype, own.q), order="C")
    ok = np.empty(len(words), bool)
    for rows in arrays.chunks(*words.shape):
        erased = np.zeros(words[rows].shape, bool) if mask is None else mask[rows]
        received = words[rows] * ~erased
        arrays.check_range("words", received, rows.start, own.q)
        symbols, lost = encoder.read_batch(received, erased)
        found = code.decode_batch(symbols, erased=lost, max_errors=min(most, code.n))
        messages, values = np.hsplit(found.codewords, [own.k])
        candidates = np.hstack([messages, encoder.spell_batch(values)])
        # The radius is promised in the user's symbols, so it is counted again in those.
        errors = np.count_nonzero((candidates != received) & ~erased, axis=1)
        in_radius = (errors <= most) & (2 * errors + np.count_nonzero(erased, axis=1) < own.d)
        ok[rows] = found.ok & in_radius & (messages < own.q).all(axis=1)
        codewords[rows][ok[rows]] = candidates[ok[rows]]
    return DecodedBatch(codewords, ok)
