"""The subject of a `Scheme` whose validator is an xor checksum, and which has no automaton."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NoReturn, cast

from nlcodes._errors import InputError
from nlcodes.verify._budget import Budget
from nlcodes.verify._kinds.base import Subject
from nlcodes.verify._readers.python.real_calls import Validator
from nlcodes.verify._result import Pair, Witness
from nlcodes.verify._typos import Typo

if TYPE_CHECKING:
    from nlcodes.verify._symbolic.xor_checks import XorChecks


def refuse(what: str) -> NoReturn:
    raise InputError(
        f"an xor checksum over a text has too many states for {what}: claim a distance, or that it "
        "detects a swap or a twin"
    )


class XorSubject(Subject):
    def __init__(self, checks: XorChecks, validator: object, notes: tuple[str, ...]) -> None:
        """A witness is checked with the validator, unless a pickle has left that behind."""
        self._checks, self.n, self.notes = checks, len(checks.rows), notes
        self._accepts = validator.accepts if isinstance(validator, Validator) else checks.accepts

    def representations(self) -> Iterator[object]:
        from nlcodes.verify._engines.check_sums import xor_texts  # noqa: F401  (registers engines)

        yield self._checks

    def slipped(self, typo: Typo) -> Iterable[object]:
        refuse(f'detects = "{typo}"')

    def as_codewords(self, witness: Witness) -> Witness:
        """Put back the fixed characters, which the engines for the distance leave out."""
        words, rows = map(iter, cast(Pair, witness)), self._checks.rows
        first, second = (tuple(next(word) if row[1:] else 0 for row in rows) for word in words)
        return first, second

    def texts(self, witness: Witness) -> tuple[str, str]:
        alphabets = self._checks.alphabets
        first, second = ("".join(map(str.__getitem__, alphabets, w)) for w in cast(Pair, witness))
        return first, second

    def are_codewords(self, witness: Witness) -> bool:
        first, second = self.texts(witness)
        return first != second and self._accepts(first) and self._accepts(second)

    def size_below_two(self, budget: Budget) -> int | None:
        return 1 if self._checks.count == 1 else None
