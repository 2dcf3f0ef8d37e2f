"""A short search for two close words of an encoder that is not affine, on the real function."""

import random
import time
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import chain, combinations, islice
from operator import xor
from typing import Any, NamedTuple

from nlcodes._errors import InputError
from nlcodes.verify._readers.python.real_calls import Shape

_RANDOM_INPUTS, _MOST_ODD, _MOST_CALLS, _MOST_SECONDS = 2000, 16, 20_000, 4


class CloseWords(NamedTuple):
    """Two different words, and the calls that gave them, in words."""

    words: tuple[int, int]
    told: str

    @property
    def apart(self) -> int:
        return (self.words[0] ^ self.words[1]).bit_count()


class NotAffineError(InputError):
    """An encoder is shown not to be affine. Its `close` words may still refute a distance."""

    close: CloseWords | None = None


def closest_words(
    name: str, encode: Callable[[int], Any], shape: Shape, suspects: Sequence[int]
) -> CloseWords | None:
    """Find inputs on which it is not affine, and compare their words with their neighbours'."""
    chance, deadline = random.Random(0), time.thread_time() + _MOST_SECONDS
    t, u, v, w, *others = (chance.getrandbits(shape.size) for _ in range(_RANDOM_INPUTS))
    odd: dict[int, int] = {}  # One input for each way to differ from an affine map.
    for x in chain(suspects, others):
        values = [encode(y) for y in (x, t, u, x ^ t ^ u, x, v, w, x ^ v ^ w)]
        if all(type(value) is int for value in values):
            excess = reduce(xor, values[:4])
            if excess and excess == reduce(xor, values[4:]):
                odd.setdefault(excess, x)
        if len(odd) == _MOST_ODD or time.thread_time() > deadline - _MOST_SECONDS / 2:
            break
    bits = [1 << i for i in range(shape.size if odd else 0)]
    flips = map(sum, chain.from_iterable(combinations(bits, weight) for weight in (1, 2, 3, 4)))
    found = []
    for x, y in islice(((x, x ^ flip) for flip in flips for x in odd.values()), _MOST_CALLS):
        first, second = encode(x), encode(y)
        if type(first) is type(second) is int and first != second and min(first, second) >= 0:
            found.append(((first ^ second).bit_count(), x, y, first, second))
        if time.thread_time() > deadline:
            break
    if not found:
        return None
    _, x, y, first, second = min(found)
    told = f"{name}({x:#x}) is {first:#x} and {name}({y:#x}) is {second:#x}"
    return CloseWords((first, second), told)
