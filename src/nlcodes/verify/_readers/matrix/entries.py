"""A matrix's size, and its entries as text: integers, or polynomials in the field's generator."""

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from nlcodes._arguments import show
from nlcodes._errors import InputError, LimitError
from nlcodes._fields import Field, field
from nlcodes._limits import MAX_MATRIX_CELLS, MAX_MATRIX_LINES

Rows: TypeAlias = tuple[tuple[int, ...], ...]

# As NumPy writes floats too: 1., 1.0 and 1.000e+00. In 1.000, the dot could group thousands.
_NUMBER = re.compile(r"([-+]?\d{1,20})(?:\.(\d{0,30}))?(?:[eE]\+?(\d{1,2}))?", re.ASCII)
# As Sage and Magma write them: 2*a^3, z4, w^2, $.1^2.
_TERM = re.compile(r"(?:([0-9]{1,5})\*)?((?:[^\W\d]\w*|\$)(?:\.1)?)(?:\^([0-9]{1,9}))?")
# Other names may be w² without its raised 2, a mistyped 0 or 1, or a missing value such as NA.
_GENERATOR = re.compile(r"[^\W\d_OolI]|z[0-9]+|.+\.1|alpha|beta|gamma|omega|theta|xi|zeta")
# As GAP writes them: 0*Z(2), Z(3)^0, Z(2^4)^7.
_GAP = re.compile(r"(0\*)?Z\(([0-9]{1,5})(?:\^([0-9]{1,2}))?\)(?:\^([0-9]{1,9}))?")
# GAP's Display starts with z = Z(4).
_FIELD = re.compile(
    r"(?:\bGF\(?|\border=|\bz = Z\()(([0-9]{1,9})(?:(?:\^|\*\*)([0-9]{1,2}))?)\b(?!\^)"
)
_HEXADECIMAL = re.compile("0x[0-9a-f_]+[ul]*|[0-9]*'[bodh][0-9a-f_]+", re.IGNORECASE)
_DIGITS = bytes.maketrans(b"0123456789", bytes(range(10)))


class Matrix(NamedTuple):
    rows: Rows
    notes: tuple[str, ...] = ()


def check_cells(rows: int, columns: int) -> None:
    if rows * max(1, columns) > MAX_MATRIX_CELLS:
        raise LimitError(
            f"a matrix of {rows:,} × {columns:,} is past the limit of {MAX_MATRIX_CELLS:,} entries"
        )


def check_shape(rows: int, columns: int) -> None:
    """Check a size that a file declares, before anything of that size is made."""
    if rows == 0 or columns == 0:
        raise InputError(f"there is no matrix in it: its shape is {rows:,} × {columns:,}")
    check_cells(rows, columns)
    if rows > MAX_MATRIX_LINES:
        raise LimitError(f"{rows:,} rows are past the limit of {MAX_MATRIX_LINES:,}")


def zeros_and_ones(rows: int, columns: int, ones: Iterable[tuple[int, int]]) -> Rows:
    """A binary matrix from the places of the ones, counted from 0."""
    matrix = [bytearray(columns) for _ in range(rows)]
    for i, j in ones:
        matrix[i][j] = 1
    return tuple(map(tuple, matrix))


def check_stated_field(text: str, over: Field) -> None:
    for stated in _FIELD.finditer(text) if any(x in text for x in ("GF", "order=", "= Z")) else ():
        if int(stated[2]) ** int(stated[3] or 1) != over.q:
            raise InputError(f"q is {over.q}, but the file speaks of GF({stated[1]})")
        if stated[0].startswith("z"):
            _check_conway(over)


def _check_conway(over: Field) -> None:
    if over.polynomial != (conway := field(over.q).polynomial):
        raise InputError(
            f"GAP's Z({over.q}) is a root of Conway's polynomial, {conway}: leave out "
            "field_polynomial"
        )


def is_digits(text: str) -> bool:
    return text.isascii() and text.isdigit()


def digits_of(text: str) -> tuple[int, ...]:
    return tuple(text.encode().translate(_DIGITS))


def is_number(cell: str) -> bool:
    return cell == "." or is_digits(cell) or _NUMBER.fullmatch(cell) is not None


def symbols_in(cells: list[str]) -> set[str] | None:
    """The names that the cells give to the generator. None if some cell is no entry at all."""
    named = (cell for cell in set(cells) if not (is_number(cell) or _GAP.fullmatch(cell)))
    terms = {term for cell in named for term in cell.split("+")}
    found = [_TERM.fullmatch(term) for term in terms if not is_digits(term)]
    return {match[2] for match in found if match} if all(found) else None


class Entries(dict[str, int]):
    """The field element for each text of an entry, parsed on first use."""

    def __init__(self, over: Field) -> None:
        super().__init__({".": 0})  # GAP shows 0 as a dot.
        self._field = over
        self._symbol: str | None = None
        self._coded: str | None = None  # An integer that is not in the prime field.
        self._gap: str | None = None

    def row(self, cells: list[str]) -> tuple[int, ...]:
        if len(cells) > 1 or len(cells[0]) == 1 or not is_digits(cells[0]):
            return tuple(map(self.__getitem__, cells))
        if self._field.q > 10:
            raise InputError(
                f"{show(cells[0])} could be one entry of GF({self._field.q}) or several: put "
                "spaces or commas between the entries"
            )
        self.row([max(cells[0])])
        return digits_of(cells[0])

    @property
    def notes(self) -> tuple[str, ...]:
        if self._symbol is None:
            return ()
        return (f"{show(self._symbol)} is read as x, a root of the field's polynomial",)

    def __missing__(self, cell: str) -> int:
        if gap := _GAP.fullmatch(cell):
            value = self._power_in_gap(gap)
        elif self._field.q == 2 and _HEXADECIMAL.fullmatch(cell):
            raise InputError(
                f"{show(cell)} is neither 0 nor 1: if each line is one row in hexadecimal, give "
                "--bits, and the code's length as -n"
            )
        else:
            value = self._integer(cell) if is_number(cell) else self._polynomial(cell)
        if len(ways := [show(x) for x in (self._symbol, self._gap, self._coded) if x]) > 1:
            raise InputError(f"{' and '.join(ways)} are two ways to write elements: keep to one")
        self[cell] = value
        return value

    def _integer(self, cell: str) -> int:
        q = self._field.q
        value: int | None = None
        if match := _NUMBER.fullmatch(cell):
            fraction, exponent = match[2] or "", int(match[3] or 0)
            whole, rest = divmod(int(match[1] + fraction) * 10**exponent, 10 ** len(fraction))
            could_be_thousands = len(fraction) == 3 and not match[3] and 0 < 1000 * whole < q
            value = None if rest or could_be_thousands else whole
        # A leading zero marks a row of digits, or an element in base p or 16.
        is_padded = len(cell) > 1 and cell[0] == "0" and is_digits(cell)
        if is_padded and q > 10 and self._field.degree > 1:
            raise InputError(
                f"{show(cell)} suggests another base than 10: write each entry in decimal, with "
                "no leading zero"
            )
        is_padded = is_padded and q < 10
        if value is None or is_padded or not (-q if self._field.degree == 1 else -1) < value < q:
            hint = "; give each row a line, and each entry a separator or none" * (
                q <= 10 and len(cell) > 1 and is_digits(cell)
            )
            raise InputError(f"{show(cell)} is not an integer from 0 to {q - 1}{hint}")
        if value >= self._field.p:
            self._coded = cell
        return value % q

    def _power_in_gap(self, gap: re.Match[str]) -> int:
        """Conway's polynomials make the generator of each subfield a power of the field's."""
        over = self._field
        size: int = int(gap[2]) ** int(gap[3] or 1)
        if size not in (over.p**d for d in range(1, over.degree + 1) if over.degree % d == 0):
            raise InputError(f"{show(gap[0])} is no element of GF({over.q})")
        self._gap = gap[0]
        if gap[1]:
            return 0
        if size == over.p:
            return pow(field(size).primitive, int(gap[4] or 1), size)
        _check_conway(over)
        exponent = (over.q - 1) // (size - 1) * int(gap[4] or 1)
        return over.exp[over.log[over.p] * exponent % (over.q - 1)]

    def _polynomial(self, cell: str) -> int:
        over, total = self._field, 0
        for term in cell.split("+"):
            match = _TERM.fullmatch(term)
            scalar = (match[1] or "1") if match else term
            if over.degree == 1 or not (
                is_digits(scalar) and len(scalar) < 6 and int(scalar) < over.p
            ):
                raise InputError(
                    f"{show(cell)} is not an integer from 0 to {over.q - 1}"
                    if cell
                    else "a cell is empty; write 0 for zero"
                )
            power = 1
            if match:
                if self._symbol not in (None, match[2]):
                    raise InputError(
                        f"{show(self._symbol)} and {show(match[2])} cannot both name the field's "
                        "generator: write powers with ^, or entries as integers"
                    )
                if not _GENERATOR.fullmatch(match[2]):
                    raise InputError(
                        f"{show(match[2])} is no integer, and no usual name for the field's "
                        "generator: use one letter, and write powers with ^"
                    )
                self._symbol = match[2]
                power = over.exp[over.log[over.p] * int(match[3] or 1) % (over.q - 1)]
            total = over.add(total, over.multiply(int(scalar), power))
        return total
