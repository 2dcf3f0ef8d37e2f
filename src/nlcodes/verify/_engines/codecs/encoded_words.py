"""Engines for the words that a codec encodes, and the check that they lie in the code around it."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from random import Random
from typing import cast

from nlcodes._arguments import show
from nlcodes._code import Code
from nlcodes._codec.codec import Codec
from nlcodes._codec.layout import Layout, digits_needed
from nlcodes._codec.shortest.layouts import DigitLayout
from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import (
    Algorithm,
    CloserWords,
    Contradiction,
    Decider,
    Engine,
    Role,
    Wrapped,
    distance_engines,
    typo_deciders,
)
from nlcodes.verify._engines.codecs.group_check import GroupCheck
from nlcodes.verify._result import Finding, Pair, differing
from nlcodes.verify._typos import Typo, gap, is_swap

_CLOSER = "the code around the codec has closer words, but they may not be the codec's"
_SAMPLE_WORDS = 2**16
_SAMPLE_SYMBOLS = 2**21
_LISTED_BYTES_A_SYMBOL = 64
_RANDOM_MESSAGES = 16
_LONGEST_WITH_ONE_CHECK, _SHORT, _LARGEST_DISTANCE = 10_000, 16, 64
_WORK = 2**17  # In symbols times check symbols, over all messages.
ENCODING_SECONDS_A_SYMBOL = 5e-7


@dataclass(frozen=True)
class Subcode:
    """A codec whose words lie in another code, whose representations `around` gives."""

    codec: Codec
    around: Callable[[], Iterable[object]]


@dataclass(frozen=True)
class GroupCodec:
    """A codec with one check symbol, from a group."""

    codec: Codec
    check: GroupCheck


@distance_engines.register
def _subcode_engines(code: Subcode) -> Iterator[Engine]:
    yield NearbyMessages(code.codec)
    for around in code.around():
        yield from (Inherited(engine, code.codec) for engine in distance_engines(around))


@distance_engines.register
def _group_engines(code: GroupCodec) -> Iterator[Engine]:
    yield from (GroupDistance(code.codec, code.check), NearbyMessages(code.codec))


@typo_deciders.register
def _subcode_deciders(code: Subcode, typo: Typo) -> Iterator[Decider]:
    if code.codec.d == 2 and code.codec.method == "direct":  # Then it is the whole code.
        for around in code.around():
            yield from typo_deciders(around, typo)


@typo_deciders.register
def _group_deciders(code: GroupCodec, typo: Typo) -> Iterator[Decider]:
    yield GroupTypos(code.codec, code.check, typo)


def encoded(codec: Codec, word: tuple[int, ...]) -> tuple[int, ...]:
    return codec.encode([x % codec.q for x in word[: codec.k]])


def _make_room(symbols: int, budget: Budget) -> None:
    budget.check(about_to_spend=ENCODING_SECONDS_A_SYMBOL * symbols)
    budget.check_room(_LISTED_BYTES_A_SYMBOL * symbols, "the codec's words are too long to list")


class Inherited(Wrapped):
    """A codec's words lie in one code, or spell its words out, so they are at least as far apart.

    A witness in that code proves nothing here: it takes two words that the codec encodes.
    """

    def __init__(self, engine: Engine, codec: Codec) -> None:
        super().__init__(engine)
        self._codec, self.is_checked = codec, engine.is_checked

    def checker(self) -> Engine | None:
        checker = self.engine.checker()
        return checker and Inherited(checker, self._codec)

    # `lower` is about the codec, so the code around it starts afresh.
    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        if self.role is Role.ARGUMENT:  # It must not wait for a sample, which may prove nothing.
            return math.inf
        return self.engine.seconds(0, distance, budget)

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        for found in self._around(distance, budget):
            words = cast(Pair | tuple[()], found.witness or ())
            if all(encoded(self._codec, word) == word for word in words):
                yield found
                continue
            first, second = (encoded(self._codec, word) for word in words)
            close = 0 < len(differing((first, second))) < distance
            yield Finding(found.lower, (first, second) if close else None, found.certificate)
            raise Undecided(_CLOSER)

    def _around(self, distance: int, budget: Budget) -> Iterator[Finding]:
        try:
            yield from self.engine.run(0, distance, budget)
        except CloserWords:
            if distance <= self._codec.d:  # The code around it has that distance too.
                raise
            raise Undecided(_CLOSER) from None


class NearbyMessages(Engine):
    """Messages that differ in their last few symbols give the likeliest witnesses."""

    algorithm = Algorithm.MULTI_INDEX_HASHING
    name = "comparing words"

    def __init__(self, codec: Codec) -> None:
        self._codec = codec

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        """The sample is bounded, so it goes first."""
        return 0

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        import numpy as np

        from nlcodes.verify._engines.word_lists.multi_index_hashing import closest_words

        q, k, n = self._codec.q, self._codec.k, self._codec.n
        every = q ** min(k, 32)
        symbols = min(_SAMPLE_SYMBOLS // self._codec.d, budget.memory // _LISTED_BYTES_A_SYMBOL)
        count = min(every, _SAMPLE_WORDS, max(2, symbols // n))
        _make_room(count * n, budget)
        messages, index = np.zeros((count, k), np.int64), np.arange(count)
        for position in reversed(range(max(0, k - 32), k)):
            index, messages[:, position] = np.divmod(index, q)
        words = list(map(tuple, self._codec.encode_batch(messages).tolist()))
        found = closest_words(words, distance, budget if count == every else budget.share(0.5))
        yield Finding(found.lower if count == every else 0, found.witness)
        budget.check()


class GroupDistance(Engine):
    """One check symbol from a group gives distance 2."""

    method = "algebra"
    algorithm = Algorithm.GROUP_ALGEBRA
    role = Role.ARGUMENT

    def __init__(self, codec: Codec, check: GroupCheck) -> None:
        self._codec, self._check = codec, check

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        if not self._check.is_bijective():
            raise Undecided("the mapping is no bijection")
        yield Finding(2)
        _make_room(2 * self._codec.n, budget)
        zeros = [0] * (self._codec.k - 1)
        yield Finding(2, (self._codec.encode([*zeros, 0]), self._codec.encode([*zeros, 1])))


class GroupTypos(Decider):
    """Whether one check symbol from a group notices a kind of typing error."""

    method = "algebra"
    algorithm = Algorithm.GROUP_ALGEBRA
    role = Role.ARGUMENT

    def __init__(self, codec: Codec, check: GroupCheck, typo: Typo) -> None:
        self._codec, self._check, self._typo = codec, check, typo

    def counterexample(self, budget: Budget) -> Pair | None:
        """Two suspects at the end of a word, and another symbol set to make it valid."""
        typo = self._typo
        if not self._check.is_bijective():
            raise Undecided("the mapping is no bijection")
        if self._check.notices(typo) or self._codec.n <= gap(typo):
            return None
        codec, symbols = self._codec, sorted(self._check.suspects())
        i, j = codec.k - gap(typo), codec.k
        for a, b in product(symbols, repeat=2):
            _make_room(2 * codec.n, budget)
            word: list[int | None] = [0] * codec.n
            word[i], word[j] = a, b if is_swap(typo) else a
            if codec.n > 2:
                word[codec.n + gap(typo) - 4] = None
                word = list(codec.decode(word).codeword)
            meant = cast(tuple[int, ...], tuple(word))
            word[i], word[j] = b, a if is_swap(typo) else b
            typed = cast(tuple[int, ...], tuple(word))
            if a != b and all(encoded(codec, w) == w for w in (meant, typed)):
                return meant, typed
        raise Undecided("the algebra shows neither that it is noticed nor that it is missed")


class EncoderCheck:
    """Encodes unit messages and seeded random ones, one by one and as a batch.

    `is_valid` is the code's plain definition, and shares nothing with the encoder.
    """

    def __init__(self, codec: Codec, is_valid: Callable[[Sequence[int]], bool]) -> None:
        self._codec, self._is_valid, self._has_passed = codec, is_valid, False

    def require(self, budget: Budget) -> None:
        """Raises `Contradiction` for a wrong word, and `Undecided` when time runs out."""
        if self._has_passed:
            return
        codec, messages = self._codec, list(_messages(self._codec))
        budget.check(about_to_spend=2 * ENCODING_SECONDS_A_SYMBOL * codec.n * len(messages))
        try:
            for message, row in zip(messages, codec.encode_batch(messages).tolist(), strict=True):
                budget.check()
                word = list(codec.encode(message))
                if word != row or not self._encodes(word, message):
                    raise AssertionError(f"it gives a wrong word for the message {show(message)}")
        except AssertionError as error:  # The encoders have checks of their own.
            cause = str(error).removeprefix("a bug in nlcodes: ")
            raise Contradiction(f"does not apply, since the encoder fails ({cause})") from None
        self._has_passed = True

    def _encodes(self, word: list[int], message: list[int]) -> bool:
        codec = self._codec
        is_word = len(word) == codec.n and min(word) >= 0 and max(word) < codec.q
        return is_word and word[: codec.k] == message and self._is_valid(word)


def cut_down(codec: Codec) -> Codec:
    """The codec itself, or for a very long one the same method and moduli on fewer symbols."""
    own = codec._layout
    if isinstance(own, DigitLayout) and own.k > _LONGEST_WITH_ONE_CHECK:
        return Codec(replace(own, k=_SHORT))
    if isinstance(own, Layout) and (own.d > _LARGEST_DISTANCE or own.k * own.d > _WORK):
        d = min(own.d, _LARGEST_DISTANCE)
        k, digits = min(own.k, _WORK // d), digits_needed(own.prime, own.q)
        dropped = (own.d - d) * (digits if own.method == "spelled" else 1)
        return Codec(replace(own, k=k, d=d, n=own.n - (own.k - k) - dropped))
    return codec


def meets_power_checks(codec: Codec, code: Code, word: Sequence[int]) -> bool:
    """Whether the word is in the paper's code, once any checks in several digits are read."""
    k, q = codec.k, codec.q
    symbols, digits = list(word[:k]), (len(word) - k) // (code.n - k)
    for start in range(k, len(word), digits):
        symbols.append(sum(x * q**i for i, x in enumerate(reversed(word[start : start + digits]))))
    terms = [(locator, x) for locator, x in zip(code.locators, symbols, strict=True) if x]
    powers = range(1, code.d - 1)
    sums = (sum(pow(at, j, code.prime) * x for at, x in terms) % code.prime for j in powers)
    return max(symbols) < code.q and sum(symbols) % code.sum_modulus == 0 and not any(sums)


def _messages(codec: Codec) -> Iterator[list[int]]:
    """Every unit message and some random ones. A long codec gets fewer, with leading zeros."""
    k, checks, chance = codec.k, codec.n - codec.k, Random(0)
    count = _WORK // (codec.n * checks)
    randoms = max(1, min(_RANDOM_MESSAGES, count // 2))
    units = range(k) if k <= count else [*chance.sample(range(k), count // 2), k - 1]
    for position in units:
        yield [0] * position + [1] + [0] * (k - 1 - position)
    drawn = max(1, min(k, _WORK // checks))
    for _ in range(randoms):
        yield [0] * (k - drawn) + chance.choices(range(codec.q), k=drawn)
