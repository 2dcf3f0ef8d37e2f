"""What the kinds share whose checks are sums of one term a position, linear codes among them."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, cast

from nlcodes import _arguments as check
from nlcodes._errors import InputError, Undecided
from nlcodes._fields import Field, field
from nlcodes._limits import MAX_FIELD
from nlcodes._primes import is_prime_power
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.check_sums import CheckSums
from nlcodes.verify._engines.check_sums.group import Group, codewords
from nlcodes.verify._engines.check_sums.system import System
from nlcodes.verify._engines.linear import LinearCode
from nlcodes.verify._kinds.base import Subject
from nlcodes.verify._result import Pair, Witness

if TYPE_CHECKING:
    from nlcodes._fast.exact import Array
    from nlcodes.verify._engines.linear.span import Span


class ByChecks(Subject):
    """`translate` serves the engines and `checksums` the re-check. Neither may call the other."""

    is_linear = False  # Whether each difference that keeps the checks is a codeword.
    shift_order: Sequence[int] = ()
    _check_rows = 0

    def __init__(self, q: int, n: int, b: tuple[int, ...] | None, budget: Budget) -> None:
        """Without `b`, the claim is about every value of the checks."""
        self.q, self.n, self.b, self.budget = q, n, b, budget

    @abstractmethod
    def translate(self) -> System: ...

    @abstractmethod
    def checksums(self, word: Sequence[int]) -> tuple[int, ...]: ...

    @cached_property
    def system(self) -> System:
        return self.translate()

    def representations(self) -> Iterator[object]:
        yield CheckSums(
            self.n, self.b, lambda: self.system, self.is_linear, self.shift_order, self._check_rows
        )

    def are_codewords(self, witness: Witness) -> bool:
        first, second = cast(Pair, witness)
        for word in (first, second):
            if len(word) != self.n or min(word) < 0 or max(word) >= self.q:
                return False
        sums = self.checksums(first)
        return first != second and sums == self.checksums(second) and self.b in (None, sums)

    def size_below_two(self, budget: Budget) -> int | None:
        if self.b is None or self.n * len(self.b) > 20_000:
            return None
        try:
            words = codewords(Group(self.system), self.b, {}, 2, budget, most_work=2**14)
        except Undecided:
            return None
        return None if words is None or len(words) == 2 else len(words)


def chosen_field(q: object, polynomial: object, values: Iterable[object]) -> Field:
    """GF(q) on the given polynomial, else on that of any galois array here, else on Conway's."""
    q = check.integer("q", q, 2, limit=MAX_FIELD)
    if not is_prime_power(q):
        raise InputError(
            f"q must be a prime or a power of one, as a field's size is, not {q}; state sums "
            f"mod {q} as a checksum"
        )
    chosen = None if polynomial is None else field(q, polynomial)
    for kind in set(map(type, values)):
        if (own := getattr(kind, "irreducible_poly", None)) is None:
            continue
        if (order := getattr(kind, "order", None)) != q:
            raise InputError(f"q is {q}, but the galois array is over GF({check.show(order)})")
        chosen = chosen or field(q, int(own))
        if chosen.degree > 1 and chosen.polynomial != int(own):
            raise InputError(
                f"a galois array has the field polynomial {int(own)}, but {chosen.polynomial} "
                "is given too"
            )
    # A prime field is the same on any polynomial.
    return chosen if chosen and chosen.degree > 1 else field(q)


def elements(name: str, value: object, over: Field) -> tuple[int, ...]:
    """In a prime field, −1 may stand for q − 1, and so on."""
    row, low = check.integers(name, value, None), 1 - over.q if over.degree == 1 else 0
    least = min(values := set(row), default=0)
    if least < low or max(values, default=0) >= over.q:
        for i, element in enumerate(row):
            check.integer(f"{name}[{i}]", element, low, over.q - 1)
    return row if least >= 0 else tuple(element % over.q for element in row)


def field_in_words(over: Field) -> str:
    if over.degree == 1:
        return f"GF({over.q})"
    terms = [
        f"{digit if digit > 1 or not i else ''}{'x' * (i > 0)}{f'^{i}' * (i > 1)}"
        for i, digit in enumerate([*over.digits(over.polynomial), 1])
        if digit
    ]
    return f"GF({over.q}) on {'+'.join(reversed(terms))}"


class OverField(ByChecks):
    is_linear = True

    def __init__(self, over: Field, n: int, budget: Budget) -> None:
        super().__init__(over.q, n, (0,), budget)
        self.field = over

    @cached_property
    def offset(self) -> tuple[int, ...]:
        """The words are this plus those of `span`."""
        return (0,) * self.n

    def has(self, word: Sequence[int]) -> bool:
        """Whether this is a codeword, by the kind's own definition."""
        return bool(self.checksums(word))

    def has_checks(self, rows: int) -> None:
        """Set b to zeros: one in characteristic 2, otherwise one for each digit of each row."""
        self._check_rows = rows
        self.b = (0,) * (1 if self.field.p == 2 else max(1, rows) * self.field.degree)

    @abstractmethod
    def span(self) -> Span: ...

    @abstractmethod
    def make_checks(self) -> Array:
        """A parity-check matrix that does not rest on `span`."""

    @abstractmethod
    def basis(self, budget: Budget) -> Array:
        """A generator matrix that does not rest on `span` either."""

    @abstractmethod
    def remainder(self, word: Sequence[int]) -> Iterable[int]:
        """A syndrome by the kind's own definition, which is all zeros just for a codeword."""

    def stated(self) -> Iterable[object]:
        """The representations that keep the shape of what the user wrote."""
        return ()

    def checksums(self, word: Sequence[int]) -> tuple[int, ...]:
        """Return `b` for a codeword, and an empty tuple for any other word."""
        return () if any(word) and any(self.remainder(word)) else self.b or ()

    @cached_property
    def _checks(self) -> Array:
        return self.make_checks()

    def translate(self) -> System:
        from nlcodes.verify._engines.linear.as_check_sums import check_size, components

        check_size(self.field, self._check_rows, self.n, self.budget)
        return System(self.q, self.n, components(self.field, self._checks, self.budget))

    def representations(self) -> Iterator[object]:
        yield LinearCode(self.span(), self._check_rows, lambda: self._checks, self.basis)
        yield from self.stated()
        yield from super().representations()

    def as_codewords(self, witness: Witness) -> Witness:
        first, second = cast(Pair, witness)
        if any(first) and len(first) == len(second):
            return (0,) * self.n, tuple(map(self.field.subtract, first, second))
        return witness
