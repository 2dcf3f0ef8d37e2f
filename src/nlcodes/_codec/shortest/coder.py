"""The base of these methods' encoders. A decoder only guesses the message, which is then checked.

The message is encoded again. Proved code then checks that this is a codeword, and counts its
differences from the word received. By the distance, at most one codeword passes, so a wrong guess
can cost a repair but can never give a wrong one. The `post` lines are contracts for CrossHair.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from nlcodes._codec import definitions
from nlcodes._codec.encoders import Repair
from nlcodes._codec.shortest.layouts import DigitLayout, PolynomialLayout
from nlcodes._core.words import errors_within
from nlcodes._fast.exact import Array


class Coder(ABC):
    """A method works on rows of int64 symbols, with 0 wherever one is erased."""

    def __init__(self, layout: PolynomialLayout | DigitLayout) -> None:
        self.q, self.k, self.d, self.n = layout.q, layout.k, layout.d, layout.n
        self.layout = layout

    @cached_property
    def definition(self) -> definitions.Definition | None:
        own = self.layout
        if isinstance(own, DigitLayout):
            return definitions.check_symbol(own)
        return definitions.remainders(own)

    @abstractmethod
    def checks_batch(self, messages: Array) -> Array:
        """The check symbols of rows of any integer type: one column a message."""

    @abstractmethod
    def guess(self, words: Array, erased: Array) -> Array:
        """Each row's codeword if one is within the radius, and otherwise any integers from 0 up.

        No row has d erasures.
        """

    def proposals(self, words: Array, erased: Array) -> Array:
        """An encoded word for each row: the one within the radius, if there is one."""
        guesses = self.guess(words.astype(np.int64), erased)
        messages = np.minimum(guesses[:, : self.k], self.q - 1)  # Past the alphabet, any will do.
        return np.hstack([messages, self.checks_batch(messages).T])

    def guess_one(self, word: list[int], erasures: list[int]) -> list[int]:
        erased = np.zeros((1, self.n), bool)
        erased[0, erasures] = True
        guess: list[int] = self.guess(np.array([word], np.int64), erased)[0].tolist()
        return guess

    def checks(self, message: Sequence[int]) -> list[int]:
        symbols: list[int] = self.checks_batch(np.array([message], np.int64))[:, 0].tolist()
        return symbols

    def encode(self, message: Sequence[int]) -> list[int]:
        """The message and its check symbols.

        post: spec.starts_with(__return__, message) and spec.is_in_code(self.layout, __return__)
        """
        return self._checked([*message, *self.checks(message)])

    def decode(self, word: list[int], erasures: list[int], most: int) -> Repair | None:
        """The encoded word within the radius and its errors, or None.

        pre: len(word) == self.n and all(0 <= x < self.q for x in word)
        post: __return__ is None or spec.is_in_code(self.layout, __return__[0])
        post: __return__ is None or spec.is_repair(self.d, word, erasures, most, *__return__)
        """
        radius = min(most, (self.d - 1 - len(erasures)) // 2)
        if radius < 0:
            return None
        found = self._accept(word, erasures, most, word[: self.k])
        if found is None and (radius or erasures):
            found = self._accept(word, erasures, most, self.guess_one(word, erasures)[: self.k])
        return found

    def confirms(
        self, word: list[int], erasures: list[int], most: int, proposed: list[int]
    ) -> bool:
        """Whether it is an encoded word, and the proved count finds it near."""
        found = self._accept(word, erasures, most, proposed[: self.k])
        return found is not None and found[0] == proposed

    def _accept(
        self, word: list[int], erasures: list[int], most: int, message: list[int]
    ) -> Repair | None:
        if min(message) < 0 or max(message) >= self.q:
            return None
        encoded = [*message, *self.checks(message)]
        errors = errors_within(self.q, self.d, word, erasures, most, encoded)
        return None if errors is None else (self._checked(encoded), errors)

    def _checked(self, word: list[int]) -> list[int]:
        if self.definition is not None:
            self.definition.require([word])
        return word
