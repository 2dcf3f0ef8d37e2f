"""What `Linear` and `Checksum` keep of a function that was read, and what they are made from."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from operator import index, xor
from typing import Any, NamedTuple, TypeAlias, cast

from nlcodes import _arguments as check
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_ALPHABET, MAX_CHECK_BITS, MAX_ENCODER_BITS, MAX_ENCODER_VALUES
from nlcodes.verify._readers.codebook.cells import stand_in
from nlcodes.verify._readers.codebook.words import Words
from nlcodes.verify._readers.crc import Recognised, map_of, model_named, recognised
from nlcodes.verify._readers.matrix.entries import check_cells
from nlcodes.verify._readers.python.budgets import check_budget
from nlcodes.verify._readers.python.real_calls import Shape, checked_function, name_of, outcome
from nlcodes.verify._result import Pair, Witness
from nlcodes.verify._symbolic.affine_maps import AffineMap, Elimination, symbols_of, transposed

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
    crc: Recognised | None = field(default=None, compare=False)

    def __getstate__(self) -> dict[str, object]:
        """Another process may not have the function. There, the map stands in for it."""
        return vars(replace(self, function=None))

    def value(self, number: int) -> object:
        if self.function is None:
            return self.map(number)
        return outcome(self.function, self.shape.argument(number))

    def word(self, number: int) -> int:
        """The whole word for an input: a checksum's has the data before it."""
        width = len(self.offset) - self.shape.size
        return self.map(number) if self.shape.kind is int else number << width | self.map(number)

    def rows(self) -> list[int]:
        """A basis of the linear code: what each bit of the input adds to the word."""
        width, columns = len(self.offset) - self.shape.size, self.map.columns
        is_whole = self.shape.kind is int
        return [column if is_whole else 1 << i + width | column for i, column in enumerate(columns)]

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

    def gives(self, *words: Sequence[int]) -> bool:
        """Whether the real function gives each of these words."""
        calls = map(self._call, words)
        return all(given is not None and self.value(given) == value for given, value in calls)

    def agrees(self, witness: Witness) -> bool:
        """For two lists of symbols: whether they have the same value."""
        first, second = (self.value(self.shape.number(word)) for word in witness)
        return type(first) is int and first == second

    def calls(self, *words: Sequence[int]) -> tuple[str, ...]:
        """For each word that has an input, what the function gives for that input."""
        inputs = [given for given, _ in map(self._call, words) if given is not None]
        return tuple(f"{self.name}({self.shape.written(x)}) is {self.map(x):#x}" for x in inputs)


@dataclass(frozen=True)
class CalledFunction:
    """An encoder or a checksum that is not affine, with the word that it gave for each input."""

    words: tuple[int, ...]
    bits: int  # Of a symbol.
    listed: Words = field(compare=False)  # The same words for the engines. A line is an input.
    width: int = field(compare=False)  # Of the function's own value, which ends a word.
    name: str = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)
    shape: Shape = field(compare=False)
    function: Callable[[Any], object] | None = field(compare=False)

    def __getstate__(self) -> dict[str, object]:
        """Another process may not have the function. There, the list stands in for it."""
        return vars(replace(self, function=None))

    def symbols(self, number: int) -> tuple[int, ...]:
        """The word for an input."""
        return symbols_of(self.words[number], self.listed.longest, self.bits)

    def _call(self, word: Sequence[int]) -> tuple[int, int]:
        whole = Shape(list, len(word), self.bits).number(word)
        return self.words.index(whole), whole % (1 << self.width)

    def gives(self, word: Sequence[int]) -> bool:
        """Whether the real function gives this listed word again."""
        number, value = self._call(word)
        return not self.function or outcome(self.function, self.shape.argument(number)) == value

    def call(self, word: Sequence[int]) -> str:
        number, value = self._call(word)
        return f"{self.name}({self.shape.written(number)}) is {value:#x}"


# The rows of a matrix with their function, or else a list of words.
Encoded: TypeAlias = tuple[list[Bits], ReadFunction] | CalledFunction


class _Values(NamedTuple):
    """What a function gives: an affine map or, if it is none, its value for each input."""

    found: AffineMap | list[int]
    function: Callable[[Any], object]
    name: str
    shape: Shape
    verb: str  # How it became known.
    notes: tuple[str, ...]

    def as_read(self, offset: Bits, note: str) -> ReadFunction:
        found = cast(AffineMap, self.found)
        return ReadFunction(
            offset, self.name, (note, *self.notes), self.shape, found, self.function
        )

    def as_called(
        self, words: list[int], n: int, bits: int, width: int, note: str
    ) -> CalledFunction:
        notes = note, *self.notes, "it is not affine over GF(2), so its words are compared in pairs"
        listed = _listed(words, n // bits, bits)
        return CalledFunction(
            tuple(words), bits, listed, width, self.name, notes, self.shape, self.function
        )

    def widest(self) -> tuple[int, int]:
        """An input whose value has the most bits, and that value."""
        if isinstance(found := self.found, list):
            return found.index(most := max(found)), most
        lengths = [value.bit_length() for value in (found.constant, *found.columns)]
        number = 1 << lengths.index(max(lengths)) >> 1
        return number, found(number)


def _values(function: object, shape: Shape, what: str, assume_pure: object) -> _Values:
    real = checked_function(what, function)
    from nlcodes.verify._readers.python.calling import purity_note, read_or_call
    from nlcodes.verify._readers.python.encoders import call_on_all, read_affine

    if shape.size > MAX_ENCODER_BITS:
        raise LimitError(
            f"the input has {shape.size:,} bits, past the limit of {MAX_ENCODER_BITS:,}"
        )
    name, count = name_of(real), 1 << shape.size

    def read() -> _Values:
        found, loaded = read_affine(real, shape)
        return _Values(found, real, name, shape, "read", loaded.notes)

    def call() -> _Values:
        found, notes = call_on_all(real, shape), (purity_note(name, count),)
        return _Values(found, lambda x: index(cast(Any, real(x))), name, shape, "called", notes)

    return read_or_call(read, call, count, assume_pure)


def sums_of(columns: Iterable[int]) -> list[int]:
    """For each number, the xor of the columns that its bits choose."""
    table = [0]
    for column in columns:
        table += [entry ^ column for entry in table]
    return table


def _listed(words: list[int], n: int, bits: int) -> Words:
    """The words as a text of one character a symbol."""
    characters: dict[int, str] = defaultdict(lambda: stand_in(len(characters)))
    lines = []
    for i, word in enumerate(words):
        if i % 4096 == 0:
            check_budget()
            if len(characters) > MAX_ALPHABET:
                raise LimitError(f"there are more symbols than the limit of {MAX_ALPHABET:,}")
        symbols = () if bits == 1 else symbols_of(word, n, bits)
        lines.append("".join([characters[x] for x in symbols]) or f"{word:0{n}b}")
    return Words("\n".join([*lines, ""]), array("I", range(len(words))), n, n)


def encoder(encode: object, data_bits: object, bits: int, assume_pure: object) -> Encoded:
    """The rows of a generator matrix, whose words are padded at the top to whole symbols."""
    k = check.integer("data_bits", data_bits, 1, limit=MAX_ENCODER_BITS)
    values = _values(encode, Shape(int, 1, k), "encode", assume_pure)
    found, name, width = values.found, values.name, values.widest()[1].bit_length()
    if twins := _twins(found):
        first, second, word = twins
        raise InputError(
            f"{name}({first:#x}) and {name}({second:#x}) are both {word:#x}: an encoder "
            "must give each input a word of its own. If it returns only the check bits, read "
            f"lambda data: data << {width} | {name}(data)"
        )
    check_cells(k, n := width + -width % bits)
    note = (
        f"{values.verb} {name} on all inputs of {k} bits: a word is its result, highest bit first"
    )
    if isinstance(found, list):
        return values.as_called(found, n, bits, n, note)
    rows = [symbols_of(column, n) for column in found.columns]
    return rows, values.as_read(symbols_of(found.constant, n), note)


def _twins(found: AffineMap | list[int]) -> tuple[int, int, int] | None:
    """Two inputs that have one value, and that value."""
    if isinstance(found, AffineMap):
        return next(((0, twin, found.constant) for twin in Elimination(found.columns).kernel), None)
    word = next((a for a, b in pairwise(sorted(found)) if a == b), None)
    if word is None:
        return None
    return (first := found.index(word)), found.index(word, first + 1), word


def checksum(
    function: object, data_bytes: object, width: object, bits: int, assume_pure: object
) -> Encoded:
    """The rows of a parity-check matrix."""
    length = check.integer("data_bytes", data_bytes, 1, limit=MAX_ENCODER_BITS // 8)
    width = check.integer("width", width, 1, limit=MAX_CHECK_BITS)
    if 8 * length % bits or width % bits:
        raise InputError(
            f"the data's {8 * length:,} bits and the checksum's {width} must each be whole symbols "
            f"of {bits} bits: pad them as they are sent, and give those sizes"
        )
    values = _values(function, Shape(bytes, length, 8), "checksum", assume_pure)
    found, n, (number, widest) = values.found, 8 * length + width, values.widest()
    if widest >> width:
        raise InputError(
            f"{values.name}({values.shape.written(number)}) is {widest:#x}, which has more than "
            f"width = {width} bits"
        )
    note = (
        f"{values.verb} {values.name} on all inputs of {check.counted(length, 'byte')}: a word is "
        "the bytes and then the checksum, each with its highest bit first"
    )
    if isinstance(found, list):
        words = [data << width | value for data, value in enumerate(found)]
        return values.as_called(words, n, bits, width, note)
    crc = recognised(found, width)
    read = values.as_read((), note)
    notes = (*read.notes, crc.note) if crc else read.notes
    return _with_checks(replace(read, notes=notes, crc=crc), width)


def named_crc(name: str, length: int) -> tuple[list[Bits], ReadFunction]:
    """The same for a catalogued CRC on so many bytes."""
    check.integer("data_bits", 8 * length, 1, limit=MAX_ENCODER_BITS)
    model, note = model_named(name), f"{name}, with its bit order and constants"
    read = ReadFunction(
        (), name, (note,), Shape(bytes, length, 8), map_of(model, length), model.value
    )
    return _with_checks(read, model.width)


def _with_checks(read: ReadFunction, width: int) -> tuple[list[Bits], ReadFunction]:
    n = read.shape.size + width
    check_cells(width, n)
    rows = [row << width | 1 << j for j, row in enumerate(transposed(read.map.columns, width))]
    offset = symbols_of(read.map.constant, n)
    return [symbols_of(row, n) for row in reversed(rows)], replace(read, offset=offset)


def xor_tables(
    function: object, q: object, n: object, assume_pure: object
) -> tuple[list[list[int]], ReadFunction]:
    """What each symbol adds at each position."""
    q = check.integer("q", q, 2, limit=MAX_ENCODER_VALUES)
    n, width = check.integer("n", n, 1, limit=MAX_ENCODER_BITS), q.bit_length() - 1
    if q != 1 << width:
        raise InputError(f"q must be a power of 2, not {q}: for digits, use Scheme.from_validator")
    check_cells(n, q)
    values = _values(function, Shape(list, n, width), "function", assume_pure)
    if isinstance(found := values.found, list):
        raise InputError(
            f"{values.name} is not affine over GF(2), so it is no xor of tables: for the words "
            "that have one value, use Scheme.from_validator"
        )
    tables = [sums_of(found.columns[i * width : (i + 1) * width]) for i in reversed(range(n))]
    note = f"{values.name} on all lists of {n} symbols below {q}: a code is all with one value"
    return tables, values.as_read((), f"{values.verb} {note}")
