"""The method `spare`: a message, one spare symbol, and d−1 checks that stay in the alphabet.

The code is over the whole field, and the alphabet is its first `base` symbols. The codewords with
one message lie on a line. Its direction, `slopes`, has the message 0 and the spare symbol 1.
With any other `slopes`, the encoder and the decoder return None.
"""

from collections.abc import Sequence

from nlcodes._core.coset import Coset, checksums
from nlcodes._core.decoder import Checksums, Locate, decode, locate
from nlcodes._core.direct import encode_direct
from nlcodes._core.words import errors_within


def are_slopes(code: Coset, slopes: Sequence[int], checksums: Checksums = checksums) -> int:
    """1 if this is the codeword with the message 0 and the spare symbol 1, and otherwise 0.

    pre: code.n >= code.d
    post: __return__ == spec.are_slopes(code, slopes)
    """
    k = code.n - code.d
    if len(slopes) != code.n:
        return 0
    for i, slope in enumerate(slopes):
        if not 0 <= slope < code.q or (i < k and slope != 0):
            return 0
    if slopes[k] != 1 or checksums(code, slopes) != code.b:
        return 0
    return 1


def first_overflow(
    code: Coset, base: int, slopes: Sequence[int], codeword: Sequence[int], step: int
) -> int | None:
    """The first check symbol that is past the alphabet, this far along the line.

    pre: len(slopes) == len(codeword) == code.n >= code.d
    post: __return__ is None or code.n - code.d < __return__ < code.n
    """
    for i in range(code.n - code.d + 1, code.n):
        if (codeword[i] + step * slopes[i]) % code.prime >= base:
            return i
    return None


def least_spare(
    code: Coset, base: int, slopes: Sequence[int], codeword: Sequence[int]
) -> list[int] | None:
    """The codeword on this one's line with the least spare symbol for which no check overflows.

    pre: len(slopes) == len(codeword) == code.n >= code.d
    post: __return__ is not None and len(__return__) == code.n
    post: spec.has_least_spare(code, base, slopes, __return__)
    """
    for spare in range(base):
        step = spare - codeword[code.n - code.d]
        overflow = first_overflow(code, base, slopes, codeword, step)
        if overflow is None:
            return [(x + step * slopes[i]) % code.prime for i, x in enumerate(codeword)]
    return None


def encode_spare(
    code: Coset,
    base: int,
    slopes: Sequence[int],
    message: Sequence[int],
    checksums: Checksums = checksums,
    locate: Locate = locate,
) -> list[int] | None:
    """The encoded word that starts with the message.

    pre: len(message) == code.n - code.d and all(0 <= x < base for x in message)
    post: __return__ is not None and spec.starts_with(__return__, message)
    post: spec.is_spare_word(code, base, slopes, __return__)
    """
    if are_slopes(code, slopes, checksums) == 0:
        return None
    known = list(message)
    known.append(0)
    codeword = encode_direct(code, known, checksums, locate)
    if codeword is None:
        return None
    return least_spare(code, base, slopes, codeword)


def decode_spare(
    code: Coset,
    base: int,
    slopes: Sequence[int],
    word: Sequence[int],
    erasures: Sequence[int],
    max_errors: int,
    checksums: Checksums = checksums,
    locate: Locate = locate,
) -> tuple[list[int], list[int]] | None:
    """The encoded word with 2·errors + erasures < d and its error positions, or else None.

    pre: len(word) == code.n and all(0 <= x < base for x in word)
    post: __return__ is None or spec.is_spare_word(code, base, slopes, __return__[0])
    post: __return__ is None or spec.is_repair(code.d, word, erasures, max_errors, *__return__)
    """
    if are_slopes(code, slopes, checksums) == 0:
        return None
    found = decode(code, word, erasures, max_errors, checksums, locate)
    if found is None:
        return None
    codeword, _ = found
    # The code has more words than the codec, so the message is encoded again.
    candidate = least_spare(code, base, slopes, codeword)
    if candidate is None:
        return None
    errors = errors_within(base, code.d, word, erasures, max_errors, candidate)
    if errors is None:
        return None
    return candidate, errors
