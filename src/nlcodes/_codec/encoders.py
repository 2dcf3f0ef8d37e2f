"""The methods of `design`. One word goes to the proved core, and a batch to NumPy."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import count, islice
from typing import TYPE_CHECKING, TypeAlias

from nlcodes._code import Code
from nlcodes._codec import definitions
from nlcodes._codec.layout import Layout, digits_needed
from nlcodes._core import decoder, direct, spare, spelled
from nlcodes._core.coset import check_moduli
from nlcodes._core.words import errors_within
from nlcodes._errors import InputError
from nlcodes._proof.trusted.hypotheses import failed_condition

if TYPE_CHECKING:
    from nlcodes._fast.exact import Array


Repair: TypeAlias = tuple[list[int], list[int]]  # An encoded word, and where the errors were.


class Encoder(ABC):
    """One method's encoder and decoder. Callers check each word, and put 0 at its erasures."""

    def __init__(self, layout: Layout) -> None:
        """Raises `InputError` unless what it will give the core meets the theorem's conditions."""
        self.layout, self._digits = layout, digits_needed(layout.prime, layout.q)
        method = "" if layout.method == "table" else layout.method
        failed = failed_condition(self._solved_code._power_checks, method, layout.q, self._digits)
        if failed:
            raise InputError(f"the method {layout.method} needs {failed}")

    @cached_property
    def code(self) -> Code:
        """The code in which the codec's words lie, or whose words they spell."""
        own = self.layout
        return Code(own.q, own.n, own.d, prime=own.prime, sum_modulus=own.sum_modulus)

    @cached_property
    def definition(self) -> definitions.Definition | None:
        """The check sums, with which proved code checks the words of a batch."""
        return definitions.power_sums(self.layout, self.code._coset)

    @cached_property
    def _solve_batch(self) -> Callable[[Array], Array]:
        from nlcodes._fast.batch import solver

        return solver(self._solved_code._coset)

    @property
    def _solved_code(self) -> Code:
        """The code in which the last d−1 symbols can be solved for."""
        return self.code

    @abstractmethod
    def encode(self, message: Sequence[int]) -> list[int]: ...

    def decode(self, word: list[int], erasures: list[int], most: int) -> Repair | None:
        return decoder.decode(self.code._coset, word, erasures, most, *self.code._stages)

    def confirms(
        self, word: list[int], erasures: list[int], most: int, proposed: list[int]
    ) -> bool:
        """Whether proved code makes the same repair."""
        found = self.decode(word, erasures, most)
        return found is not None and found[0] == proposed

    @abstractmethod
    def checks_batch(self, messages: Array) -> Array:
        """The check symbols of rows that have been checked: one column a message."""


def _found(word: list[int] | None) -> list[int]:
    """The word that the core encoded. None means wrong slopes, or a wrong table or fast path."""
    if word is None:
        raise AssertionError("a bug in nlcodes: the check symbols that were proposed are wrong")
    return word


class Direct(Encoder):
    def encode(self, message: Sequence[int]) -> list[int]:
        return _found(direct.encode_direct(self.code._coset, message, *self.code._stages))

    def checks_batch(self, messages: Array) -> Array:
        return self._solve_batch(messages)


class Spare(Encoder):
    """The smallest spare symbol that keeps the d−1 solved ones in the alphabet, then those."""

    @cached_property
    def _solved_code(self) -> Code:
        own = self.layout
        return Code(own.prime, own.n, own.d, prime=own.prime, sum_modulus=own.sum_modulus)

    @cached_property
    def _slopes(self) -> list[int]:
        code = self._solved_code
        return _found(direct.encode_direct(code._coset, [0] * self.layout.k + [1], *code._stages))

    def encode(self, message: Sequence[int]) -> list[int]:
        code, q = self._solved_code, self.layout.q
        return _found(spare.encode_spare(code._coset, q, self._slopes, message, *code._stages))

    def decode(self, word: list[int], erasures: list[int], most: int) -> Repair | None:
        code, q = self._solved_code, self.layout.q
        return spare.decode_spare(code._coset, q, self._slopes, word, erasures, most, *code._stages)

    def checks_batch(self, messages: Array) -> Array:
        import numpy as np

        from nlcodes._fast.exact import reduce

        solved = self._solve_batch(messages)
        checks = np.vstack([np.zeros_like(solved[0]), solved])
        solved, slopes = checks[1:], np.array(self._slopes[-len(solved) :], solved.dtype)[:, None]
        while (pending := solved.max(axis=0) >= self.layout.q).any():
            checks[0] += pending
            solved += slopes * pending
            reduce(solved, self.layout.prime)
        return checks


class Table(Encoder):
    """The first pattern, in lexicographic order, that brings every check to 0."""

    @cached_property
    def code(self) -> Code:
        own = self.layout
        unused = (locator for locator in count(1) if locator not in own.check_locators)
        locators = [*islice(unused, own.k), *own.check_locators]
        return Code(
            own.q, own.n, own.d, prime=own.prime, sum_modulus=own.sum_modulus, locators=locators
        )

    @cached_property
    def _moduli(self) -> tuple[int, ...]:
        return check_moduli(self.layout.sum_modulus, self.layout.prime, self.layout.d)

    @cached_property
    def _steps(self) -> list[tuple[Array, list[int]]]:
        from nlcodes._fast import tables

        locators = self.layout.check_locators
        choices = tables.smallest_symbols(locators, self._moduli, self.layout.q)
        return list(zip(choices, (tables.column(k, self._moduli) for k in locators), strict=True))

    def require_complete(self) -> None:
        """Raise `InputError` unless each value of the checks has a pattern."""
        if int(self._steps[0][0].max()) >= self.layout.q:
            raise InputError("check_locators do not reach every value of the checks")

    def encode(self, message: Sequence[int]) -> list[int]:
        code, checksums = self.code._coset, self.code._stages[0]
        sums = checksums(code, [*message, *[0] * len(self._steps)])
        symbols = []
        for choice, step in self._steps:
            symbol = int(choice[tuple(-s % m for s, m in zip(sums, self._moduli, strict=True))])
            sums = tuple(s + symbol * weight for s, weight in zip(sums, step, strict=True))
            symbols.append(symbol)
        return _found(direct.append_checks(code, message, symbols, checksums))

    def decode(self, word: list[int], erasures: list[int], most: int) -> Repair | None:
        """Decode in the code, and encode again, since several patterns can meet the same checks."""
        own, found = self.layout, super().decode(word, erasures, most)
        if found is None:
            return None
        encoded = self.encode(found[0][: own.k])
        errors = errors_within(own.q, own.d, word, erasures, most, encoded)
        return None if errors is None else (encoded, errors)

    def checks_batch(self, messages: Array) -> Array:
        import numpy as np

        from nlcodes._fast.batch import partial_sums
        from nlcodes._fast.exact import reduce

        # A table has few cells, so its indices and all of these fit in int32.
        needed = -partial_sums(self.code._coset, messages).astype(np.int32)
        symbols = np.empty((len(self._steps), len(messages)), np.int32)
        for symbol, (choice, step) in zip(symbols, self._steps, strict=True):
            cell = np.zeros(len(messages), np.int32)
            for value, modulus in zip(needed, self._moduli, strict=True):
                cell *= modulus
                cell += reduce(value, modulus)
            symbol[:] = choice.take(cell)
            needed -= symbol * np.array(step, np.int32)[:, None]
        return symbols


class Spelled(Encoder):
    """d−1 symbols mod ℓ, each written in base q with the highest digit first."""

    @cached_property
    def code(self) -> Code:
        own = self.layout
        return Code(
            own.prime, own.k + own.d - 1, own.d, prime=own.prime, sum_modulus=own.sum_modulus
        )

    def encode(self, message: Sequence[int]) -> list[int]:
        code, q = self.code, self.layout.q
        return _found(spelled.encode_spelled(code._coset, q, self._digits, message, *code._stages))

    def decode(self, word: list[int], erasures: list[int], most: int) -> Repair | None:
        code, q, digits = self.code, self.layout.q, self._digits
        return spelled.decode_spelled(code._coset, q, digits, word, erasures, most, *code._stages)

    def checks_batch(self, messages: Array) -> Array:
        return self._spell(self._solve_batch(messages))

    def _spell(self, values: Array) -> Array:
        import numpy as np

        q, size = self.layout.q, self._digits
        digits = np.empty((len(values), size, values.shape[1]), values.dtype)
        for place in reversed(range(size)):
            higher = values // q
            digits[:, place], values = values - higher * q, higher
        return digits.reshape(len(values) * size, -1)

    def proposals(self, words: Array, erased: Array) -> Array:
        """An encoded word for each row: the one within the radius, if there is one.

        It decodes over the field, where a group with an erased digit, or past ℓ, is erased.
        """
        import numpy as np

        k, groups = self.layout.k, (len(words), self.layout.d - 1, self._digits)
        places = self.layout.q ** np.arange(self._digits, dtype=np.int64)[::-1]
        values = words[:, k:].reshape(groups).astype(np.int64) @ places
        lost = erased[:, k:].reshape(groups).any(axis=2) | (values >= self.layout.prime)
        symbols = np.hstack([words[:, :k].astype(np.int64), values])
        found = self.code.decode_batch(symbols, erased=np.hstack([erased[:, :k], lost]))
        messages, checks = np.hsplit(found.codewords, [k])
        encoded = np.hstack([messages, self._spell(checks.T).T])
        encoded[~found.ok | (messages >= self.layout.q).any(axis=1)] = 0  # An encoded word too.
        return encoded


def encoder_for(layout: Layout) -> Encoder:
    kinds: dict[str, type[Encoder]]
    kinds = {"direct": Direct, "spare": Spare, "table": Table, "spelled": Spelled}
    return kinds[layout.method](layout)
