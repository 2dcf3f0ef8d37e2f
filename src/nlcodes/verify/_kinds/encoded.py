"""The words of an encoder or a checksum, where a binary matrix does not give their distance.

Either the distance counts symbols of several bits, or the function is not affine.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import cast

from nlcodes._errors import InputError, Undecided
from nlcodes._fields import Field, field
from nlcodes._limits import MAX_FIELD
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.check_sums import CheckSums
from nlcodes.verify._engines.check_sums.system import Component, System
from nlcodes.verify._engines.linear.additive import AdditiveCode
from nlcodes.verify._engines.word_lists.engines import ListedWords
from nlcodes.verify._kinds.base import Report, Subject
from nlcodes.verify._kinds.by_checks import field_in_words
from nlcodes.verify._kinds.from_functions import CalledFunction, ReadFunction, sums_of
from nlcodes.verify._result import EntryPair, Pair, Witness
from nlcodes.verify._symbolic.affine_maps import Elimination, symbols_of, transposed

_MOST_TABLE_ENTRIES = 2**19


class InSymbols(Subject):
    """An affine function's words, cut into symbols. The engines see them without their offset."""

    def __init__(
        self,
        function: ReadFunction,
        bits: int,
        spanned: Callable[[Field, list[tuple[int, ...]]], Subject],
        budget: Budget,
    ) -> None:
        """`spanned` gives the linear code that some rows span over a field."""
        self._function, self._spanned, self._budget = function, spanned, budget
        self.n, self.is_translate = len(function.offset) // bits, any(function.offset)
        self._code = AdditiveCode(self.n, bits, function.rows(), lambda: self._syndromes)
        self.notes = (*function.notes, _in_symbols(self.n, bits))
        self._field: Field | None = None

    def representations(self) -> Iterator[object]:
        linear, code = None, self._code
        with suppress(Undecided, InputError):  # Past a limit, the additive engines still serve.
            if over := self._field or self._find_field():
                linear = self._spanned(over, list(map(code.symbols, code.rows)))
                self._field = over
        if linear:
            yield from linear.representations()
        else:
            yield CheckSums(self.n, (0,), lambda: self._system, is_linear=True)
        yield code

    def _find_field(self) -> Field | None:
        """A field of the symbols over which the code is linear, as a Reed–Solomon code is."""
        code, q, tops = self._code, 1 << self._code.bits, self._code.top_bits
        if q > MAX_FIELD or len(code.rows) % code.bits:
            return None
        span = Elimination(code.rows, self._budget.check)
        for rest in range(1, q, 2):  # The field's polynomial, without its highest term.
            self._budget.check()
            times_x = (
                (row & ~tops) << 1 ^ ((row & tops) >> code.bits - 1) * rest for row in code.rows
            )
            if all(span.choice(word) is not None for word in times_x):
                with suppress(InputError):  # It may be reducible.
                    return field(q, q + rest)
        return None

    @cached_property
    def _syndromes(self) -> list[int]:
        rows, width = self._code.rows, len(self._function.offset)
        checks = Elimination(transposed(rows, width), self._budget.check).kernel
        for check in checks:  # So that no proof rests on that elimination.
            self._budget.check()
            if any((check & row).bit_count() % 2 for row in rows):
                raise Undecided("the derived checks miss a row: a bug in nlcodes")
        return transposed(checks, width)

    @cached_property
    def _system(self) -> System:
        bits = self._code.bits
        if self.n << bits > _MOST_TABLE_ENTRIES:
            raise Undecided(f"the checks are too large as tables: {self.n << bits:,} entries")
        syndromes = self._syndromes
        tables = [sums_of(syndromes[i * bits : (i + 1) * bits]) for i in reversed(range(self.n))]
        modulus = 1 << max(1, *syndromes).bit_length()
        return System(1 << bits, self.n, (Component(modulus, tables=tables, xor=True),))

    def _as_bits(self, witness: Witness) -> Pair:
        first, second = (
            tuple(bit for symbol in word for bit in symbols_of(symbol, self._code.bits))
            for word in cast(Pair, witness)
        )
        return first, second

    def as_codewords(self, witness: Witness) -> Witness:
        first, second = cast(Pair, witness)
        offset = self._code.symbols(self._function.word(0))
        return offset, tuple(x ^ y ^ z for x, y, z in zip(first, second, offset, strict=True))

    def are_codewords(self, witness: Witness) -> bool:
        first, second = cast(Pair, witness)
        fits = all(0 <= x < 1 << self._code.bits for x in first + second)
        fits = fits and len(first) == len(second) == self.n
        return fits and first != second and self._function.gives(*self._as_bits(witness))

    def report(self, witness: Witness | None, lower: int = 0, decided: int | None = None) -> Report:
        over = (f"the code is linear over {field_in_words(self._field)}",) if self._field else ()
        return Report(over + (self._function.calls(*self._as_bits(witness)) if witness else ()))


class CalledWords(Subject):
    """The words of a function that was called on every input, as a list."""

    is_translate = True  # Nothing but its distance is offered.

    def __init__(self, called: CalledFunction) -> None:
        self._called, self.n = called, called.listed.longest
        in_symbols = (_in_symbols(self.n, called.bits),) * (called.bits > 1)
        self.notes = (*called.notes, *in_symbols)

    def representations(self) -> Iterator[object]:
        yield ListedWords(self._called.listed, "hamming")

    def as_codewords(self, witness: Witness) -> Witness:
        first, second = (self._called.symbols(line) for _, line in cast(EntryPair, witness))
        return first, second

    def are_codewords(self, witness: Witness) -> bool:
        first, second = cast(Pair, witness)
        return first != second and self._called.gives(first) and self._called.gives(second)

    def report(self, witness: Witness | None, lower: int = 0, decided: int | None = None) -> Report:
        return Report(tuple(map(self._called.call, cast(Pair, witness or ()))))


def _in_symbols(n: int, bits: int) -> str:
    return f"the distance counts symbols of {bits} bits: a word has {n:,}, the highest first"
