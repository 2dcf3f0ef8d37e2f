"""`Polynomial`: the multiples of a polynomial over GF(q)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile
from operator import not_
from typing import TYPE_CHECKING, SupportsIndex

from nlcodes import _arguments as check
from nlcodes._arguments import Word
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_DEGREE, MAX_N
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.judge import StatedMatrices
from nlcodes.verify._engines.check_sums.system import System
from nlcodes.verify._engines.cyclic import FieldMultiples
from nlcodes.verify._kinds.base import Kind, TupleCode, register
from nlcodes.verify._kinds.by_checks import OverField, chosen_field, elements, field_in_words

if TYPE_CHECKING:
    from nlcodes._fast.exact import Array
    from nlcodes.verify._engines.linear.span import Span


@dataclass(frozen=True, init=False)
class Polynomial(TupleCode):
    """The multiples of degree below n of a polynomial: a cyclic code, or a shortened one.

    `coefficients` and words list every power, the highest first. Elements are as in `Linear`.
    It raises `InputError` for a bad argument, and `LimitError` past a limit.

    >>> from nlcodes.verify import minimum_distance
    >>> minimum_distance(Polynomial(3, 11, [1, 0, 2, 1, 2, 2])).distance
    5
    """

    q: int
    n: int
    coefficients: tuple[int, ...]
    field_polynomial: int

    def __init__(
        self,
        q: SupportsIndex,
        n: SupportsIndex,
        coefficients: Word,
        *,
        field_polynomial: SupportsIndex | None = None,
    ) -> None:
        items = check.row("coefficients", coefficients, None)
        over = chosen_field(q, field_polynomial, [coefficients, *items])
        if (degree := len(items) - 1) > MAX_DEGREE:
            raise LimitError(f"the degree is {degree:,}, past the limit of {MAX_DEGREE:,}")
        coefficients = elements("coefficients", items, over)
        if not any(coefficients[:1]):
            raise InputError("coefficients must start with that of the highest power, not with 0")
        n = check.integer("n", n, 1, limit=MAX_N)
        if n <= degree:
            raise InputError(
                f"n counts the check symbols too, so it must be above the degree {degree}, not {n}"
            )
        vars(self).update(
            q=over.q, n=n, coefficients=coefficients, field_polynomial=over.polynomial
        )


class PolynomialSubject(OverField):
    def __init__(self, code: Polynomial, budget: Budget) -> None:
        super().__init__(chosen_field(code.q, code.field_polynomial, ()), code.n, budget)
        self._g, self._degree = code.coefficients, len(code.coefficients) - 1
        self.has_checks(self._degree)
        self.notes = (
            f"a [{self.n}, {self.n - self._degree}] code over {field_in_words(self.field)}, "
            f"from a polynomial of degree {self._degree}",
        )

    def representations(self) -> Iterator[object]:
        yield FieldMultiples(self.q, self.field.polynomial, self.n, self._g)
        if self.q == 2:
            yield StatedMatrices(self.n, polynomial=self._g)
        yield from super().representations()

    def span(self) -> Span:
        from nlcodes.verify._engines.cyclic.matrices import span_of

        return span_of(self.field, self.n, self._g)

    def basis(self, budget: Budget) -> Array:
        from nlcodes.verify._engines.linear.gray_code import shifts_of

        return shifts_of(self.n, self._g)

    def remainder(self, word: Sequence[int]) -> Iterable[int]:
        """By long division."""
        over, rest = self.field, list(dropwhile(not_, word))
        inverse, terms = over.inverse(self._g[0]), [(i, c) for i, c in enumerate(self._g) if c]
        for top in range(len(rest) - self._degree):
            if rest[top]:
                self.budget.check()
                times = over.negate(over.multiply(rest[top], inverse))
                for i, c in terms:
                    rest[top + i] = over.add(rest[top + i], over.multiply(times, c))
        return rest

    def make_checks(self) -> Array:
        from nlcodes.verify._engines.cyclic.matrices import checks_of

        return checks_of(self.field, self.n, self._g, self.budget)

    def translate(self) -> System:
        # A codeword times x is one too. Over GF(2), if x + 1 divides g, every weight is even.
        divisor = 2 if self.q == 2 and sum(self._g) % 2 == 0 else 1
        return replace(super().translate(), shifts=True, weight_divisor=divisor)

    def size_below_two(self, budget: Budget) -> None:
        """The polynomial is a word, and so is zero."""


register(
    Kind(
        "polynomial",
        (Polynomial,),
        PolynomialSubject,
        required=("q", "n", "coefficients"),
        optional=("field_polynomial",),
        read=lambda keys, _: Polynomial(**keys),
        flags=(("coefficients",),),
        title=lambda _, c: f"q={c.q} n={c.n}, a polynomial of degree {len(c.coefficients) - 1}",
        splits=True,
    )
)
