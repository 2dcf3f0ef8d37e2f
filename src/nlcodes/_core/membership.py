"""Whether words are codewords, for the words that no proved encoder has made.

A parity-check matrix is packed first, so that one sum of products gives all of a word's checks, as
its digits in a large base.
"""

from collections.abc import Sequence
from operator import mul


def pack(rows: Sequence[Sequence[int]], size: int, base: int) -> list[int]:
    """Each column as one integer, whose digits are its entries, the first row highest.

    pre: all(len(row) == size for row in rows)
    post: __return__ == [spec.value_at([row[i] for row in rows], base) for i in range(size)]
    """
    packed = [0 for _ in range(size)]
    for row in rows:
        packed = [packed[i] * base + row[i] for i in range(size)]
    return packed


def first_invalid(
    packed: Sequence[int], base: int, moduli: Sequence[int], words: Sequence[Sequence[int]]
) -> int | None:
    """The index of the first word whose product with some row is not 0 mod that row's modulus.

    pre: all(len(word) == len(packed) for word in words)
    post: __return__ == spec.first_invalid(packed, base, moduli, words)
    """
    for index, word in enumerate(words):
        rest = sum(map(mul, packed, word))
        for modulus in reversed(moduli):
            if rest % base % modulus != 0:
                return index
            rest //= base
    return None


def first_by_xor(terms: Sequence[Sequence[int]], words: Sequence[Sequence[int]]) -> int | None:
    """The same for checks mod 2, as bits: the first word whose terms[i][word[i]] do not xor to 0.

    pre: all(len(word) == len(terms) for word in words)
    post: __return__ == spec.first_by_xor(terms, words)
    """
    for index, word in enumerate(words):
        bits = 0
        for i, symbol in enumerate(word):
            bits = bits ^ terms[i][symbol]
        if bits != 0:
            return index
    return None


def compose(sides: int, maps: Sequence[int]) -> int:
    """The symmetry of a polygon that is these, one after the other. The identity is 0.

    Below `sides`, e is the rotation z ↦ e + z, and from there on the reflection z ↦ e − z.

    pre: sides >= 1
    post: spec.images(sides, [__return__]) == spec.images(sides, maps)
    """
    shift, flips = 0, 0
    for e in maps:
        if e < sides:
            shift = e + shift
        else:
            shift, flips = e - shift, sides - flips
    return shift % sides + flips
