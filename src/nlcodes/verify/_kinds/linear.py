"""`Linear`: a code given by a generator or a parity-check matrix over GF(q)."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from operator import methodcaller
from typing import TYPE_CHECKING, SupportsIndex, TypeAlias, cast

from nlcodes import _arguments as check
from nlcodes._arguments import Row, Word
from nlcodes._errors import InputError, Undecided
from nlcodes._fields import Field
from nlcodes._files import PathLike, about, as_path
from nlcodes._limits import MAX_CHECK_BITS
from nlcodes.verify._budget import Budget, check_matrix_room
from nlcodes.verify._checking.judge import StatedMatrices
from nlcodes.verify._engines.cyclic import Multiples, Permuted
from nlcodes.verify._engines.linear import GivenMatrix
from nlcodes.verify._kinds import from_functions
from nlcodes.verify._kinds.base import ClaimOrigin, Keys, Kind, Report, Subject, TupleCode, register
from nlcodes.verify._kinds.by_checks import OverField, chosen_field, elements, field_in_words
from nlcodes.verify._kinds.encoded import CalledWords, InSymbols
from nlcodes.verify._readers.matrix.entries import Matrix, Rows, check_cells
from nlcodes.verify._readers.matrix.file import (
    parse_matrix,
    read_masks,
    read_matrix,
    rows_of_text,
    signs_of_misreading,
)
from nlcodes.verify._result import Pair, Witness

if TYPE_CHECKING:
    from nlcodes._fast.exact import Array
    from nlcodes.verify._engines.linear.span import Span

Given: TypeAlias = Row[Word] | Row[str] | Word | PathLike


@dataclass(frozen=True, init=False)
class Linear(TupleCode):
    """The span of the rows of `generator`, or the words that the rows of `parity_check` send to 0.

    A matrix is rows of integers or of text, a NumPy, SciPy or galois array, a text of several
    lines, or the name of a file. An element's base-p digits are its coefficients, and so are those
    of `field_polynomial`, which is Conway's unless a galois array has another. Dependent and zero
    rows are fine. With `bits`, each row is one number of `n` bits: an integer, or hexadecimal text.

    It raises `InputError` for a matrix that it cannot read, and `LimitError` past a limit.

    >>> from nlcodes.verify import minimum_distance
    >>> minimum_distance(Linear(3, generator=["1011", "0112"])).distance
    3
    """

    q: int
    generator: tuple[tuple[int, ...], ...] | None
    parity_check: tuple[tuple[int, ...], ...] | None
    field_polynomial: int
    _notes: tuple[str, ...] = field(compare=False, repr=False)
    _function: from_functions.ReadFunction | None = field(default=None, repr=False)
    _symbol_bits: int = field(default=1, repr=False)
    _called: from_functions.CalledFunction | None = field(default=None, repr=False)
    _is_from_file: bool = field(default=False, compare=False, repr=False)

    def __init__(
        self,
        q: SupportsIndex,
        *,
        generator: Given | None = None,
        parity_check: Given | None = None,
        field_polynomial: SupportsIndex | None = None,
        bits: bool = False,
        n: SupportsIndex | None = None,
    ) -> None:
        if (generator is None) == (parity_check is None):
            raise InputError("a linear code takes either generator or parity_check")
        name = "parity_check" if generator is None else "generator"
        given = parity_check if generator is None else generator
        if check.instance("bits", bits, bool, "true or false"):
            rows, notes = read_masks(name, given, q, n)
            over = chosen_field(q, field_polynomial, ())
        elif n is not None:
            raise InputError("-n goes only with --bits: any other matrix shows its own length")
        else:
            over, (rows, notes) = given_matrix(name, given, q, field_polynomial)
        vars(self).update(q=over.q, generator=None, parity_check=None, _notes=notes)
        vars(self).update({name: rows}, field_polynomial=over.polynomial)
        vars(self).update(_is_from_file=isinstance(given, str | os.PathLike))

    @classmethod
    def from_encoder(
        cls,
        encode: Callable[[int], SupportsIndex],
        data_bits: SupportsIndex,
        symbol_bits: SupportsIndex = 1,
        *,
        assume_pure: bool = False,
    ) -> Linear:
        """The words `encode(0)` to `encode(2**data_bits - 1)`, each with its highest bit first.

        Distances and witnesses are in symbols of `symbol_bits` bits, counted off from the lowest.

        The function's source is read for all inputs at once. It raises `InputError` if that cannot
        be done exactly, if the function is not affine over GF(2), or if two inputs share a word.
        With `assume_pure`, a function that is refused is called on every input, of up to 2²⁴. It
        then need not be affine; if it is not, the code has no `generator`.

        >>> Linear.from_encoder(lambda data: data << 1 | data.bit_count() & 1, 2).generator
        ((0, 1, 1), (1, 0, 1))
        """
        bits = check.integer("symbol_bits", symbol_bits, 1, limit=MAX_CHECK_BITS)
        found = from_functions.encoder(encode, data_bits, bits, assume_pure)
        return cls._of_function("generator", found, bits)

    @classmethod
    def from_checksum(
        cls,
        checksum: Callable[[bytes], SupportsIndex],
        data_bytes: SupportsIndex,
        width: SupportsIndex,
        symbol_bits: SupportsIndex = 1,
        *,
        assume_pure: bool = False,
    ) -> Linear:
        """The bits of any `data_bytes` bytes, followed by the `width` bits of their checksum.

        Each byte, and the checksum, has its highest bit first. The data and the checksum must each
        be whole symbols. The options are those of `from_encoder`, and it raises as that does.
        """
        bits = check.integer("symbol_bits", symbol_bits, 1, limit=MAX_CHECK_BITS)
        found = from_functions.checksum(checksum, data_bytes, width, bits, assume_pure)
        return cls._of_function("parity_check", found, bits)

    @classmethod
    def _of_function(cls, matrix: str, found: from_functions.Encoded, symbol_bits: int) -> Linear:
        """The code of a function, whose rows are those of the matrix with this name."""
        code = object.__new__(cls)
        own: Keys = {"q": 2, "generator": None, "parity_check": None, "_symbol_bits": symbol_bits}
        if isinstance(found, from_functions.CalledFunction):
            own.update(_called=found, _notes=found.notes)
        else:
            own.update({matrix: tuple(found[0])}, _function=found[1], _notes=found[1].notes)
        vars(code).update(own, field_polynomial=chosen_field(2, None, ()).polynomial)
        return code


def given_matrix(name: str, given: object, q: object, polynomial: object) -> tuple[Field, Matrix]:
    """Read a matrix in any form that `Linear` takes, and choose its field."""
    over = chosen_field(q, polynomial, [given])
    if isinstance(given, Matrix):  # A reader has checked it.
        return over, given
    if isinstance(given, str | os.PathLike):
        with about(name):
            if isinstance(given, str) and "\n" in given:
                return over, parse_matrix(given, over)
            path = as_path(given)
        return over, read_matrix(path, over)
    if getattr(given, "ndim", None) == 2 and hasattr(given, "toarray"):  # SciPy's sparse arrays.
        check_cells(*cast("Array", given).shape)
        given = methodcaller("toarray")(given)
    if getattr(given, "ndim", None) == 2 and hasattr(given, "__array__"):
        import numpy as np

        check_cells(*np.shape(cast("Array", given)))
        array = np.asarray(given)
        if array.dtype.kind in "bf":
            from nlcodes.verify._readers.matrix.npz import array_rows

            with about(name):
                return over, Matrix(array_rows(array, over))
        if array.dtype.kind not in "iuO":
            raise InputError(f"{name} must hold integers, not {array.dtype}")
        rows = array.tolist()
    else:
        rows = check.row(name, given, None, "rows")
    if not rows:
        raise InputError(f"{name} must have at least one row")
    if all(isinstance(row, str) for row in rows):
        with about(name):
            return over, rows_of_text(rows, over)
    check_cells(len(rows), n := len(check.row(f"{name}[0]", rows[0], None)))
    if n == 0:
        raise InputError(f"{name} must have at least one column")
    items = [check.row(f"{name}[{i}]", row, n) for i, row in enumerate(rows)]
    over = chosen_field(q, polynomial, chain([given], rows, *items))
    return over, Matrix(tuple(elements(f"{name}[{i}]", row, over) for i, row in enumerate(items)))


class LinearSubject(OverField):
    def __init__(self, code: Linear, budget: Budget) -> None:
        self._spans = code.generator is not None
        self._rows: Rows = code.generator or code.parity_check or ()
        over = chosen_field(code.q, code.field_polynomial, ())
        super().__init__(over, len(self._rows[0]), budget)
        self._k: int | None = None
        with suppress(Undecided):
            self._k = len(self._span.form(budget.share(0.5)).information)
        self.has_checks(self.n - self._span.k if self._spans else len(self._rows))
        self.notes = (*self._described(code._is_from_file), *code._notes)
        self._code, self._function = code, code._function
        if crc := self._function and self._function.crc:
            self.shift_order = crc.places
        if code._function:
            self.offset, self.is_translate = code._function.offset, any(code._function.offset)

    def as_codewords(self, witness: Witness) -> Witness:
        witness = super().as_codewords(witness)
        return self._function.moved(witness) if self._function else witness

    def are_codewords(self, witness: Witness) -> bool:
        if function := self._function:
            return super().are_codewords(function.moved(witness)) and function.gives(
                *cast(Pair, witness)
            )
        return super().are_codewords(witness)

    def representations(self) -> Iterator[object]:
        if self.q == 2:
            yield StatedMatrices(self.n, self._code.generator, self._code.parity_check)
        if crc := self._function and self._function.crc:
            yield Permuted(Multiples(crc.generator, self.n), crc.places)
        yield from super().representations()

    def report(self, witness: Witness | None, lower: int = 0, decided: int | None = None) -> Report:
        return Report(self.calls_for(*cast(Pair, witness or ())))

    def calls_for(self, *words: Sequence[int]) -> tuple[str, ...]:
        """If the code was read from a function, its calls that bear on these words."""
        return self._function.calls(*words) if self._function else ()

    def has(self, word: Sequence[int]) -> bool:
        return self._function.gives(word) if self._function else super().has(word)

    def _described(self, is_from_file: bool) -> Iterable[str]:
        n, k, rows = self.n, self._k, len(self._rows)
        code = f"a code of length {n}" if k is None else f"a [{n}, {k}] code"
        kind = "generator" if self._spans else "parity-check"
        yield f"{code} over {field_in_words(self.field)}, from a {rows} × {n} {kind} matrix"
        if warnings := is_from_file and signs_of_misreading(self._rows, self._spans, k):
            yield from warnings
        elif rows > n and k == (n if self._spans else 0):
            yield "there are more rows than columns: if each row is a position, transpose it"

    @cached_property
    def _matrix(self) -> Array:
        import numpy as np

        from nlcodes.verify._engines.linear.span import symbol_type

        return np.array(self._rows, symbol_type(self.field))

    @cached_property
    def _span(self) -> Span:
        import numpy as np

        from nlcodes.verify._engines.linear.span import Span, Systematic, matrix_bytes

        def make(budget: Budget) -> Systematic:
            check_matrix_room(matrix_bytes(self.field, len(self._rows), self.n), budget)
            reduce = Systematic.spanned_by if self._spans else Systematic.checked_by
            return reduce(self.field, self._matrix, np.arange(self.n), budget)

        rank = min(len(self._rows), self.n)
        span = Span(self.field, self.n, rank if self._spans else self.n - rank, make)
        span.given = self._matrix
        return span

    def span(self) -> Span:
        return self._span

    def stated(self) -> Iterator[object]:
        yield GivenMatrix(self.field, self._matrix, self._spans, self._span)

    def basis(self, budget: Budget) -> Array:
        from nlcodes.verify._engines.linear.gray_code import independent_rows, null_space

        check_matrix_room(8 * self.n * (len(self._rows) if self._spans else self.n), budget)
        return (independent_rows if self._spans else null_space)(self.field, self._matrix, budget)

    def remainder(self, word: Sequence[int]) -> Iterable[int]:
        """Its syndrome, or what a sum of the rows leaves. Elimination only suggests that sum."""
        import numpy as np

        from nlcodes.verify._engines.linear.span import combination, rref

        over, matrix, symbols = self.field, self._matrix, np.array(word)
        if not self._spans:
            return cast(list[int], combination(over, symbols, matrix.T).tolist())
        equations = np.vstack([matrix, symbols.astype(matrix.dtype)]).T
        solved, pivots = rref(
            over, equations[self._span.form(self.budget).information], self.budget
        )
        scalars = np.zeros(len(matrix) + 1, np.int64)
        scalars[pivots] = solved[:, -1]
        total = combination(over, scalars[:-1], matrix)
        return cast(list[int], over.subtract(symbols, total).tolist())

    def make_checks(self) -> Array:
        from nlcodes.verify._engines.linear.span import are_orthogonal

        if not self._spans:
            return self._matrix
        if self._k is None:
            raise Undecided("the generator could not be reduced within the limits")
        checks = self._span.form(self.budget).dual().generator()
        # So that a proof from these checks does not rest on the elimination.
        if not are_orthogonal(self.field, self._matrix, checks, self.budget):
            raise Undecided("the derived checks miss a row: a bug in nlcodes")
        return checks

    def size_below_two(self, budget: Budget) -> int | None:
        return 1 if self._k == 0 else None


def _subject(code: Linear, budget: Budget) -> Subject:
    if code._called:
        return CalledWords(code._called)
    if code._function is None or code._symbol_bits == 1:
        return LinearSubject(code, budget)

    def spanned(over: Field, rows: list[tuple[int, ...]]) -> Subject:
        return LinearSubject(
            Linear(over.q, generator=rows, field_polynomial=over.polynomial), budget
        )

    return InSymbols(code._function, code._symbol_bits, spanned, budget)


def _read(keys: Keys, origin: ClaimOrigin) -> Linear:
    origin.locate(keys, "generator", "parity_check")
    return Linear(**keys)


register(
    Kind(
        "linear",
        (Linear,),
        _subject,
        required=("q",),
        optional=("generator", "parity_check", "field_polynomial", "bits", "n"),
        read=_read,
        flags=(("generator",), ("parity_check",)),
        title=lambda keys, _: keys.get("generator") or keys["parity_check"],
        splits=True,
    )
)
