"""A function on bits, as the affine map over GF(2) that it is on every input."""

import random
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import accumulate
from math import inf
from operator import index, xor
from typing import Any, NamedTuple

from nlcodes._arguments import printable, show
from nlcodes._errors import InputError, LimitError
from nlcodes.verify._readers.python.calling import every_result
from nlcodes.verify._readers.python.close_words import CloseWords, NotAffineError, closest_words
from nlcodes.verify._readers.python.library.contents import fresh
from nlcodes.verify._readers.python.library.kinds import by_kind, kind_of
from nlcodes.verify._readers.python.library.leafwise import flat
from nlcodes.verify._readers.python.library.run import AllRaised, Place
from nlcodes.verify._readers.python.merging import simplified
from nlcodes.verify._readers.python.reading import Loaded, Reader, at, compare, read
from nlcodes.verify._readers.python.real_calls import (
    Shape,
    UserFunction,
    briefly,
    mismatch,
    name_of,
    outcome,
)
from nlcodes.verify._readers.python.sequences import dense
from nlcodes.verify._symbolic.affine_maps import AffineMap, Elimination, transposed
from nlcodes.verify._symbolic.bits import Atoms, Bits
from nlcodes.verify._symbolic.diagrams import Node
from nlcodes.verify._symbolic.guards import example, paths
from nlcodes.verify._symbolic.refusals import PastLimit, TooManyValues, Unreadable
from nlcodes.verify._symbolic.values import Value

_SAMPLES, _SUSPECTS = 12, 300


class _Origin(NamedTuple):
    """Where a value stopped being affine, and what it was there."""

    place: Place | None
    value: Node


class _NotAffine(Unreadable):
    pass


class _BitReader(Reader):
    """Reads a function of bits, and keeps enough to explain why it is not affine, if so."""

    other_way = "write it with shifts, xor, constant masks and tables, or give the matrix"

    def __init__(self, function: UserFunction, shape: Shape) -> None:
        self.atoms = Atoms()
        super().__init__(self.atoms)
        self._function, self._shape = function, shape
        self._origins: dict[Node, _Origin] = {}
        self._tests: dict[Node, Place | None] = {}
        self._latest: _Origin | None = None
        self.samples: list[int] = []  # An input from each branch.
        self._doubted_from = time.thread_time() + 1

    def decided(self, test: Node) -> None:
        self._tests[test] = self._tests[~test] = self.place

    def made(self, value: Value, *operands: Value) -> Value:
        """Remember where each integer that is not affine first stopped being so."""
        value = simplified(value)
        if type(value) is Node and all(type(leaf) in (int, Bits) for leaf in value.leaves):
            nodes = [part for one in operands for part in getattr(one, "terms", [one])]
            nodes = [node for node in nodes if type(node) is Node and node.kids]
            place = next((self._tests[n] for n in nodes if n in self._tests), self.place)
            earlier = (self._origins[node] for node in nodes if node in self._origins)
            self._latest = self._origins.setdefault(value, next(earlier, _Origin(place, value)))
        return value

    def example(self) -> Value:
        number = self._input(example(self.guard.words))
        return None if number is None else self._shape.argument(number)

    def _input(self, path: dict[int, int]) -> int | None:
        """An input that takes this path. Atoms may depend on each other, so there may be none."""
        forms = [self.atoms.forms[level] >> 1 for level in path]
        wanted = sum(bit << k for k, bit in enumerate(path.values()))
        return Elimination(transposed(forms, self._shape.size)).choice(wanted)

    def forms(self) -> tuple[int, ...]:
        """Read the function, and give the form of each bit of its result."""
        kind, _, width = shape = self._shape
        items = [
            self.atoms.bits([*(2 << i for i in range(start, start + width)), 0])
            for start in reversed(range(0, shape.size, width))
        ]
        result = None
        with suppress(AllRaised):
            given = items[0] if kind is int else fresh(self, kind, dense(kind, items))
            result = self.call(self._function, given)
        for guard, error in self.raised:
            raise self._raises(guard.words, error.kind)
        result = by_kind(self, self._integer, result)
        if not (bits := self.atoms.affine(result) or self.atoms.affine(flat(self, result))):
            raise _NotAffine
        inputs = (self._input(example(where)) for where in self.paths_taken())
        self.samples = [number for number in inputs if number is not None]
        return bits.forms

    def _integer(self, result: Value) -> Value:
        if kind_of(result) is not int:
            raise InputError(
                f"{name_of(self._function)} must return an int, not {kind_of(result).__name__}: "
                "wrap it in a function that packs the result, as int.from_bytes does"
            )
        return result

    def _raises(self, where: Node, kind: type) -> InputError:
        """The error for a function that raises on these inputs."""
        name, number = name_of(self._function), self._input(example(where))
        if number is None:
            return InputError(f"{name} may raise {kind.__name__}: it must take every input")
        return InputError(
            f"{name}({self._shape.written(number)}) raises {kind.__name__}: it must take every "
            "input, so see that the size is right"
        )

    def step(self) -> None:
        """Once the reading is slow, try the real function: it may show that it is not affine."""
        super().step()
        if self._latest and time.thread_time() > self._doubted_from:
            self._doubted_from = inf
            if self._proof():
                raise _NotAffine

    def _proof(self) -> str | None:
        """Real values that show that the function is not affine, as text, if some are found."""
        with suppress(LimitError, PastLimit, RecursionError):
            suspects = list(self._suspects())
            proof = briefly(lambda _: self._counterexample(suspects), None)
            return proof if isinstance(proof, str) else None
        return None

    def explained(self, refusal: Unreadable) -> InputError:
        """Blame the line that is not affine, which mostly shows as a value past a limit."""
        if not isinstance(refusal, TooManyValues | _NotAffine):
            return super().explained(refusal)
        place = self._latest.place if self._latest else self.place
        if proof := self._proof():
            close = self._close_words()
            words = f". Also, {close.told}, at distance {close.apart}" if close else ""
            error = NotAffineError(
                f"{at(place)} is not affine over GF(2): {_odd_entry(self.tables.get(place))}"
                f"{printable(proof)}. Either that is a bug in it, or its code is not linear{words}"
            )
            error.close = close
            return error
        why = f" ({at(self.place)} {refusal})" if isinstance(refusal, PastLimit) else ""
        return InputError(
            f"{at(place)} could not be shown to be affine over GF(2){why}: {self.other_way}"
        )

    def _close_words(self) -> CloseWords | None:
        """For an encoder, the closest two words that a short search finds."""
        encode = cache(partial(outcome, self._function))
        search = partial(closest_words, name_of(self._function), encode, self._shape)
        with suppress(LimitError, PastLimit, RecursionError):
            suspects = [x for a, b in self._suspects() for x in (a ^ b, a, b)]
            close = self._shape.kind is int and briefly(search, suspects)
            return close if isinstance(close, CloseWords) else None
        return None

    def _suspects(self) -> Iterator[tuple[int, int]]:
        """Pairs of inputs to try. The first ones lead to each value of the suspect line."""
        chance, size = random.Random(0), self._shape.size
        if self._latest:
            for path in paths(self._latest.value)[:_SUSPECTS]:
                if (number := self._input(path)) is not None:
                    for part in dict.fromkeys(
                        [number & -number, 1, 2, 1 << size - 1, 1 << max(size - 8, 0)]
                    ):
                        yield (part := part % (1 << size)), number ^ part
        for _ in range(4 * _SAMPLES):
            yield chance.getrandbits(size), chance.getrandbits(size)

    def _counterexample(self, suspects: list[tuple[int, int]]) -> str | None:
        """The first pair with f(a ^ b) != f(a) ^ f(b) ^ f(0), as text."""
        name, shape = name_of(self._function), self._shape
        f: Callable[[int], Any] = cache(lambda number: self._function(shape.argument(number)))
        chance = random.Random(0)
        pairs = [(chance.getrandbits(shape.size), chance.getrandbits(shape.size)) for _ in "abc"]

        def doubts(x: int) -> int:
            return sum(f(x) != f(u) ^ f(v) ^ f(x ^ u ^ v) for u, v in pairs)

        for a, b in suspects:
            if f(a ^ b) != f(a) ^ f(b) ^ f(0):
                # Of the four, the one that disagrees most with others is named first.
                x, p, q, r = sorted([a ^ b, a, b, 0], key=doubts, reverse=True)
                return (
                    f"{name}({shape.written(x)}) is {_told(f(x))}, but its values on "
                    f"{shape.written(p)}, {shape.written(q)} and {shape.written(r)} add up to "
                    f"{_told(f(p) ^ f(q) ^ f(r))}"
                )
        return None


def read_affine(function: UserFunction, shape: Shape) -> tuple[AffineMap, Loaded]:
    """The map, once the real function has agreed with it; and what else the reading found."""
    (forms, samples), loaded = read(
        function, partial(_BitReader, function, shape), lambda r: (r.forms(), r.samples)
    )
    if forms[-1]:
        number = 0 if forms[-1] & 1 else (forms[-1] & -forms[-1]) >> 1
        raise InputError(
            f"{name_of(function)}({shape.written(number)}) is negative: mask it to its width"
        )
    found, chance = AffineMap.of_forms(forms[:-1], shape.size), random.Random(0)
    numbers = [0, (1 << shape.size) - 1, *(chance.getrandbits(shape.size) for _ in range(_SAMPLES))]
    numbers += [number ^ 1 << chance.randrange(shape.size) for number in numbers]

    def agrees(argument: Value, real: object) -> None:
        expected = found(shape.number(argument))
        if type(real) is not int or real != expected:
            raise mismatch(function, argument, real, expected)

    some = map(shape.argument, dict.fromkeys([*numbers, *samples]))
    every = 1 << shape.size, map(shape.argument, range(1 << shape.size))
    return found, loaded._replace(notes=compare(function, agrees, loaded, some, every))


def _odd_entry(table: Any) -> str:
    """If a table is affine but for one entry, a clause that names that entry. Or else ""."""
    if type(table) not in (list, tuple) or len(table) < 16 or len(table).bit_count() > 1:
        return ""
    for i, entry in enumerate(table if set(map(type, table)) == {int} else ()):
        votes = {table[i ^ a] ^ table[i ^ b] ^ table[i ^ a ^ b] for a, b in ((1, 2), (4, 8))}
        if len(votes) == 1 and entry not in votes:
            mended = [*table[:i], *votes, *table[i + 1 :]]
            if all(
                x == mended[k & k - 1] ^ mended[k & -k] ^ mended[0] for k, x in enumerate(mended)
            ):
                return f"entry {i:#x} is {entry:#x}, where the others give {mended[i]:#x}; "
    return ""


def _told(result: object) -> str:
    return f"{result:#x}" if type(result) is int else show(result)


def call_on_all(function: UserFunction, shape: Shape) -> AffineMap | list[int]:
    """Call it on every input. Return its affine map or, if it is none, all its values."""
    name, count = name_of(function), 1 << shape.size

    def value(number: int) -> int:
        try:
            result = function(shape.argument(number))
        except Exception as error:
            cause = f"raises {show(error)}: it must take every input, so see that the size is right"
            raise InputError(f"{name}({shape.written(number)}) {cause}") from error
        if not hasattr(result, "__index__") or (whole := index(result)) < 0:
            raise InputError(
                f"{name}({shape.written(number)}) is {show(result)}, but must be an int of at "
                "least 0: pack it or mask it, and give a C function an unsigned restype"
            )
        return whole

    units = [0, *(1 << i for i in range(shape.size))]
    constant, *others = every_result(value, units, len(units), name)
    found = AffineMap(constant, tuple(other ^ constant for other in others))
    # Counting up flips the lowest i bits, which adds steps[i]. No value is kept while all agree.
    steps, expected = [0, *accumulate(found.columns, xor)], constant
    for number, real in enumerate(every_result(value, range(count), count, name)):
        expected ^= steps[(number & -number).bit_length()]
        if real != expected:
            return list(every_result(value, range(count), count, name))
    return found
