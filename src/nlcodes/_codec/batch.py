"""A codec's batch methods. For speed, they repeat the core's work in NumPy, and are not proved."""

import numpy as np

from nlcodes._codec.encoders import Direct, Encoder, Spelled
from nlcodes._codec.layout import AnyLayout
from nlcodes._codec.shortest.coder import Coder
from nlcodes._fast import arrays
from nlcodes._fast.exact import Array
from nlcodes._results import DecodedBatch, DecodedMessages


def encode_batch(own: AnyLayout, encoder: Encoder | Coder, given: object) -> Array:
    messages = arrays.matrix("messages", given, own.k)
    words = np.empty((len(messages), own.n), arrays.symbol_type(messages.dtype, own.q))
    for rows in arrays.chunks(*words.shape):
        arrays.check_range("messages", messages[rows], rows.start, own.q)
        words[rows, : own.k] = messages[rows]
        words[rows].T[own.k :] = encoder.checks_batch(messages[rows])
    return words


def decode_batch(
    own: AnyLayout, encoder: Encoder | Coder, given: object, given_mask: object, most: int
) -> DecodedMessages:
    words = arrays.matrix("words", given, own.n)
    mask = arrays.mask(given_mask, words)
    if isinstance(encoder, Direct):
        found = encoder.code.decode_batch(words, erased=mask, max_errors=most)
        return DecodedMessages(found.codewords, found.ok, found.codewords[:, : own.k])
    codewords = np.empty(words.shape, arrays.symbol_type(words.dtype, own.q))
    ok = np.empty(len(words), bool)
    for rows in arrays.chunks(*words.shape):
        chunk, erased = arrays.received(words, mask, rows, own.q, out=codewords[rows])
        ok[rows] = _are_encoded(own.k, encoder, chunk)
        if erased is not None:
            ok[rows] &= ~erased.any(axis=1)
    damaged = np.flatnonzero(~ok)
    for part in arrays.chunks(len(damaged), own.n):
        some = damaged[part]
        received, erased = words[some], None if mask is None else mask[some]
        if isinstance(encoder, Spelled | Coder):
            found = _decode_by_guess(own, encoder, received, erased, most)
        else:
            found = _decode_in_code(encoder, received, erased, most)
        codewords[some], ok[some] = found.codewords, found.ok
    return DecodedMessages(codewords, ok, codewords[:, : own.k])


def _are_encoded(k: int, encoder: Encoder | Coder, words: Array) -> Array:
    agree: Array = (encoder.checks_batch(words[:, :k]) == words.T[k:].copy()).all(axis=0)
    return agree


def _decode_in_code(encoder: Encoder, words: Array, mask: Array | None, most: int) -> DecodedBatch:
    """Decode in the code around the codec, and refuse a codeword that the codec never writes."""
    found = encoder.code.decode_batch(words, erased=mask, max_errors=most)
    decoded = np.flatnonzero(found.ok)
    refused = decoded[
        ~_are_encoded(encoder.layout.k, encoder, found.codewords.take(decoded, axis=0))
    ]
    found.ok[refused], found.codewords[refused] = False, words[refused]
    return found


def _decode_by_guess(
    own: AnyLayout, encoder: Spelled | Coder, words: Array, mask: Array | None, most: int
) -> DecodedBatch:
    """Accept each encoded word that the decoder proposes, if it is within the radius."""
    erased = np.zeros(words.shape, bool) if mask is None else mask
    received = words * ~erased
    radii = np.minimum(most, (own.d - 1 - erased.sum(axis=1)) // 2)
    encoded = encoder.proposals(received, erased & (radii >= 0)[:, None])
    ok = ((encoded != received) & ~erased).sum(axis=1) <= radii
    codewords = words.astype(arrays.symbol_type(words.dtype, own.q))
    codewords[ok] = encoded[ok]
    return DecodedBatch(codewords, ok)
