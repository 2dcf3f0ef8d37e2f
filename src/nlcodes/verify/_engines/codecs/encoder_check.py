"""Whether an encoder's words lie in the code about which the engines reason."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from random import Random

from nlcodes._arguments import show
from nlcodes._code import Code
from nlcodes._codec.codec import Codec
from nlcodes._codec.layout import Layout, digits_needed
from nlcodes._codec.shortest.layouts import DigitLayout
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Contradiction

_RANDOM_MESSAGES = 16
_LONGEST_WITH_ONE_CHECK, _SHORT, _LARGEST_DISTANCE = 10_000, 16, 64
_WORK = 2**17  # In symbols times check symbols, over all messages.
ENCODING_SECONDS_A_SYMBOL = 5e-7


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
