"""What `Linear` and `Checksum` keep of a function that was read, and what they are made from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from operator import xor
from typing import Any, cast

from nlcodes import _arguments as check
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_CHECK_BITS, MAX_ENCODER_BITS, MAX_ENCODER_VALUES
from nlcodes.verify._readers.matrix.entries import check_cells
from nlcodes.verify._readers.python.real_calls import Shape, checked_function, name_of, outcome
from nlcodes.verify._result import Pair, Witness
from nlcodes.verify._symbolic.affine_maps import AffineMap, Elimination, transposed

Bits = tuple[int, ...]


@dataclass(frozen=True)
class ReadFunction:
    """For a linear code, a word is the bits of an integer, highest first."""

    offset: Bits  # The word for the input 0. The words are this plus the linear code.
    name: str = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)
    shape: Shape = field(compare=False)
    map: AffineMap = field(compare=False)
    function: Callable[[Any], object] | None = field(compare=False)

    def __getstate__(self) -> dict[str, object]:
        """Another process may not have the function. There, the map stands in for it."""
        return vars(replace(self, function=None))

    def value(self, number: int) -> object:
        if self.function is None:
            return self.map(number)
        return outcome(self.function, self.shape.argument(number))

    def moved(self, witness: Witness) -> Pair:
        """From the linear code to the function's words, and back."""
        first, second = (tuple(map(xor, word, self.offset)) for word in cast(Pair, witness))
        return first, second

    def _call(self, word: Sequence[int]) -> tuple[int | None, int]:
        """The input that should give this word, and the value that it should have."""
        number = int("".join(map(str, word)), 2)
        if self.shape.kind is int:
            return self.map.input_for(number), number
        return divmod(number, 1 << len(word) - self.shape.size)

    def gives(self, witness: Witness) -> bool:
        calls = map(self._call, cast(Pair, witness))
        return all(given is not None and self.value(given) == value for given, value in calls)

    def agrees(self, witness: Witness) -> bool:
        """For two lists of symbols: whether they have the same value."""
        first, second = (self.value(self.shape.number(word)) for word in witness)
        return type(first) is int and first == second

    def calls(self, witness: Witness) -> tuple[str, ...]:
        calls = map(self._call, cast(Pair, witness))
        return tuple(f"{self.name}({self.shape.written(x or 0)}) is {y:#x}" for x, y in calls)


def _read(function: object, shape: Shape, what: str) -> ReadFunction:
    function = checked_function(what, function)
    from nlcodes.verify._readers.python.encoders import read_affine

    if shape.size > MAX_ENCODER_BITS:
        raise LimitError(
            f"the input has {shape.size:,} bits, past the limit of {MAX_ENCODER_BITS:,}"
        )
    found, notes = read_affine(function, shape)
    return ReadFunction((), name_of(function), notes, shape, found, function)


def _bits(number: int, width: int) -> Bits:
    return tuple(map(int, f"{number:0{width}b}"))


def _width(found: AffineMap) -> int:
    return max(found.constant, *found.columns).bit_length()


def encoder(encode: object, data_bits: object) -> tuple[list[Bits], ReadFunction]:
    """The rows of a generator matrix."""
    k = check.integer("data_bits", data_bits, 1, limit=MAX_ENCODER_BITS)
    read = _read(encode, Shape(int, 1, k), "encode")
    found, n = read.map, _width(read.map)
    if twin := next(iter(Elimination(found.columns).kernel), 0):
        raise InputError(
            f"{read.name}(0x0) and {read.name}({twin:#x}) are both {found.constant:#x}: an encoder "
            "must give each input a word of its own. If it returns only the check bits, read "
            f"lambda data: data << {n} | {read.name}(data)"
        )
    check_cells(k, n)
    note = f"read {read.name} on all inputs of {k} bits: a word is its result, highest bit first"
    read = replace(read, offset=_bits(found.constant, n), notes=(note, *read.notes))
    return [_bits(column, n) for column in found.columns], read


def checksum(
    function: object, data_bytes: object, width: object
) -> tuple[list[Bits], ReadFunction]:
    """The rows of a parity-check matrix."""
    length = check.integer("data_bytes", data_bytes, 1, limit=MAX_ENCODER_BITS // 8)
    width = check.integer("width", width, 1, limit=MAX_CHECK_BITS)
    read = _read(function, Shape(bytes, length, 8), "checksum")
    found, n = read.map, 8 * length + width
    if _width(found) > width:
        wide = (1 << i for i, column in enumerate(found.columns) if column >> width)
        number = 0 if found.constant >> width else next(wide)
        raise InputError(
            f"{read.name}({read.shape.written(number)}) is {found(number):#x}, which has more than "
            f"width = {width} bits"
        )
    check_cells(width, n)
    rows = [row << width | 1 << j for j, row in enumerate(transposed(found.columns, width))]
    note = (
        f"read {read.name} on all inputs of {check.counted(length, 'byte')}: a word is the bytes "
        "and then the checksum, each with its highest bit first"
    )
    read = replace(read, offset=_bits(found.constant, n), notes=(note, *read.notes))
    return [_bits(row, n) for row in reversed(rows)], read


def xor_tables(function: object, q: object, n: object) -> tuple[list[list[int]], ReadFunction]:
    """What each symbol adds at each position."""
    q = check.integer("q", q, 2, limit=MAX_ENCODER_VALUES)
    n, width = check.integer("n", n, 1, limit=MAX_ENCODER_BITS), q.bit_length() - 1
    if q != 1 << width:
        raise InputError(f"q must be a power of 2, not {q}: for digits, use Scheme.from_validator")
    check_cells(n, q)
    read = _read(function, Shape(list, n, width), "function")
    tables = []
    for start in reversed(range(0, n * width, width)):
        tables.append(table := [0])
        for column in read.map.columns[start : start + width]:
            table += [entry ^ column for entry in table]
    note = f"read {read.name} on all lists of {n} symbols below {q}: a code is all with one value"
    return tables, replace(read, notes=(note, *read.notes))
