"""An encoder and a decoder that are Python functions, and the ways to judge them."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from operator import index
from types import NoneType
from typing import Any, cast

from nlcodes._arguments import show
from nlcodes._errors import InputError, Undecided
from nlcodes._limits import MAX_CALLS
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Role
from nlcodes.verify._engines.decoders.base import Failures, Implementation, Judge, Replay
from nlcodes.verify._engines.decoders.patterns import Batch, Patterns
from nlcodes.verify._readers.python.budgets import current_budget, reading_within
from nlcodes.verify._readers.python.calling import every_result, purity_note, read_or_call
from nlcodes.verify._readers.python.decoders import Task, read_decoder
from nlcodes.verify._readers.python.encoders import call_on_all, read_affine
from nlcodes.verify._readers.python.real_calls import (
    Raised,
    Shape,
    UserFunction,
    name_of,
    outcome,
)
from nlcodes.verify._symbolic.affine_maps import AffineMap

_LANES = 2**12
_CALLS_A_LANE = 4  # Measured: reading a lane costs from 4 to 15 calls of the real decoder.
_CALLS_A_BATCH = 2**14
_OUTCOMES = int, NoneType, Raised


@dataclass(unsafe_hash=True)
class FunctionPair(Implementation):
    """`encode` maps a message to a word, and `decode` maps a word to a message or flags it."""

    encode: UserFunction
    decode: UserFunction
    data_bits: int
    word_bits: int
    raises: tuple[type, ...]
    assume_pure: bool
    # Imports the functions by their names and reads them again, if they were given by name.
    remake: Callable[[], Implementation] | None = field(default=None, compare=False)
    # Without that, another process's copy of a module may hold other tables than this one's.
    travels: bool = field(default=False, compare=False)

    def read(self) -> None:
        """Read the encoder, and the decoder on words with no error, so that a refusal is early."""
        self.seconds_to_read: float | None = None  # None if the source could not be read.
        self._encoder: AffineMap | list[int]  # The words themselves, if they are not affine.
        self.notes = read_or_call(self._read, self._call, 1 << self.data_bits, self.assume_pure)
        word, name = self.word(0), name_of(self.decode)
        with reading_within(current_budget()):  # A first call may load something, or never end.
            list(every_result(self.comparable, [word], 1, name))
        start = time.thread_time()
        result = self.decoded(word)
        self.seconds_to_call = time.thread_time() - start
        if type(result) not in _OUTCOMES:
            raise InputError(
                f"{name}({word:#x}) {_told(result)}, but must return the data as an int, or None "
                "to flag the word: wrap it in a function that does"
            )

    def _read(self) -> tuple[str, ...]:
        encoder, loaded = read_affine(self.encode, Shape(int, 1, self.data_bits))
        self._keep(encoder)
        start = time.thread_time()
        try:
            found = read_decoder(self.task(must_flag=False), encoder, [0])
            self.footprint = loaded.footprint | found.footprint
        except Undecided as shared:
            raise InputError(str(shared)) from None
        self.seconds_to_read = time.thread_time() - start
        return (f"read {self._names}", *loaded.notes)

    def _call(self) -> tuple[str, ...]:
        self._keep(call_on_all(self.encode, Shape(int, 1, self.data_bits)))
        return (f"called {self._names}", purity_note(name_of(self.encode), 1 << self.data_bits))

    @property
    def _names(self) -> str:
        flags = "".join(f" or raising {kind.__name__}" for kind in self.raises)
        names = f"{name_of(self.encode)} and {name_of(self.decode)}"
        return f"{names}, which flags a word by returning None{flags}"

    def _keep(self, encoder: AffineMap | list[int]) -> None:
        """Refuse an encoder if any of its words needs more than `word_bits`."""
        self._encoder = encoder
        if isinstance(encoder, AffineMap):
            words = {1 << i: encoder.constant ^ column for i, column in enumerate(encoder.columns)}
            words[0] = encoder.constant
        for message, word in enumerate(encoder) if isinstance(encoder, list) else words.items():
            if word >> self.word_bits:
                raise InputError(
                    f"{name_of(self.encode)}({message:#x}) is {word:#x}, which has more than "
                    f"word_bits = {self.word_bits} bits"
                )

    def __reduce_ex__(self, protocol: Any) -> Any:
        return (self.remake, ()) if self.remake else super().__reduce_ex__(protocol)

    def __setstate__(self, state: dict[str, object]) -> None:
        """A pickle holds only the names of the functions, which may have changed since."""
        vars(self).update(state)
        self.read()

    def task(self, must_flag: bool) -> Task:
        return Task(self.decode, self.raises, must_flag)

    def word(self, message: int) -> int:
        """What the real encoder gives."""
        return index(cast(int, self.encode(message)))

    def decoded(self, word: int) -> object:
        """The real decoder's outcome. With `assume_pure`, an integer of NumPy's counts as one."""
        try:
            result = outcome(self.decode, word)
        except SystemExit:
            return Raised(SystemExit)
        if self.assume_pure and result is not None and not isinstance(result, int | Raised):
            with suppress(TypeError):
                return index(cast(int, result))
        return result

    def comparable(self, word: int) -> object:
        """The outcome, or its class if no claim can accept it. An array has no plain `==`."""
        return result if type(result := self.decoded(word)) in _OUTCOMES else type(result)

    def encoder(self) -> AffineMap:
        if isinstance(self._encoder, list):
            raise InputError(
                f"{name_of(self.encode)} is not affine: for its distance, use Linear.from_encoder"
            )
        return self._encoder

    def judges(self) -> Iterator[Judge]:
        others: list[Judge] = [_Calls(self)] if 1 << self.data_bits <= MAX_CALLS else []
        if self.seconds_to_read is not None:
            yield _Reading(self)
            others.append(_OneByOne(self))
        yield from sorted(others, key=lambda judge: judge.seconds(False))

    def replay(self, message: int, pattern: int) -> Replay:
        word, task = self.word(message), self.task(must_flag=True)
        result = self.decoded(word ^ pattern)
        said = f"{name_of(self.decode)}({word ^ pattern:#x}) {_told(result)}"
        if type(result) is int:
            return Replay(word, result, False, said)
        if type(result) is Raised and not task.is_flag(result):
            return Replay(word, None, None, said, self._how_to_name(result.kind))
        return Replay(word, None, task.is_flag(result) or None, said)

    def _how_to_name(self, kind: type) -> tuple[str, ...]:
        if (name := kind.__name__) in (named.__name__ for named in self.raises):
            return (f"the {name} in raises is another class: name it as the decoder imports it",)
        hint = f"if {name} is how it flags a word, name that class in raises"
        return (hint,) if issubclass(kind, Exception) else ()


def _told(result: object) -> str:
    if type(result) is Raised:
        return f"raises {result.kind.__name__}"
    return f"returns {hex(result) if type(result) is int else show(result)}"


def _failures(failing: dict[int, int], is_complete: bool = True) -> Failures:
    """From a message for each lane that fails."""
    lanes = sum(1 << lane for lane in failing)
    return Failures(lanes, failing[min(failing)] if failing else 0, is_complete)


@contextmanager
def _undecided_if_refused(budget: Budget) -> Iterator[None]:
    """By now a claim is under way, so a refusal makes its verdict unknown."""
    try:
        with reading_within(budget):
            yield
    except InputError as refusal:
        budget.check()
        raise Undecided(str(refusal)) from None


class _Reading(Judge):
    """Reads the decoder's source once for each batch."""

    algorithm, batch_size = Algorithm.READING_LANES, _LANES

    def __init__(self, pair: FunctionPair) -> None:
        self._pair = pair

    def seconds(self, must_flag: bool) -> float:
        pair = self._pair
        return (pair.seconds_to_read or 0) / self.batch_size + _CALLS_A_LANE * pair.seconds_to_call

    def failures(
        self, patterns: Patterns, batch: Batch, must_flag: bool, budget: Budget
    ) -> Failures:
        pair = self._pair
        read = partial(read_decoder, pair.task(must_flag), pair.encoder(), patterns.listed(batch))
        count = patterns.count(batch.weight) << pair.data_bits
        with _undecided_if_refused(budget):
            if pair.assume_pure and count <= MAX_CALLS:
                found = read()  # If that is refused, the next judge makes the calls.
            else:
                found = read_or_call(read, read, count, pair.assume_pure)
        return _failures(found.failing, found.is_complete)._replace(
            notes=tuple(note for note in found.notes if note not in pair.notes),
            footprint=found.footprint.beyond(pair.footprint),
        )


class _OneByOne(_Reading):
    """Reads it again for each pattern. It shares the interpreter, but nothing of the lanes."""

    algorithm, batch_size, role = Algorithm.READING_EACH, 1, Role.PLAIN
    name = "a reading for each pattern"


class _Calls(Judge):
    """Calls the real decoder on every message. Without `assume_pure`, it only confirms."""

    algorithm, name = Algorithm.BRUTE_FORCE, "calls on every message"

    def __init__(self, pair: FunctionPair) -> None:
        self._pair, self.batch_size = pair, max(1, _CALLS_A_BATCH >> pair.data_bits)
        self.role = Role.EXACT if pair.assume_pure else Role.PLAIN
        trusted = "is trusted to depend on its argument alone"
        self.notes = (f"assume_pure: {name_of(pair.decode)} was called, and {trusted}",)

    @cached_property
    def _words(self) -> list[int]:
        return list(map(self._pair.word, range(1 << self._pair.data_bits)))

    def seconds(self, must_flag: bool) -> float:
        return self._pair.seconds_to_call * (1 << self._pair.data_bits)

    def failures(
        self, patterns: Patterns, batch: Batch, must_flag: bool, budget: Budget
    ) -> Failures:
        pair, task, failing = self._pair, self._pair.task(must_flag), dict[int, int]()
        words = (word ^ error for error in patterns.listed(batch) for word in self._words)
        count = batch.size << pair.data_bits
        with _undecided_if_refused(budget):
            results = every_result(pair.comparable, words, count, name_of(pair.decode))
            for number, result in enumerate(results):
                lane, message = divmod(number, len(self._words))
                if not task.is_met_by(result, message):
                    failing.setdefault(lane, message)
        return _failures(failing)
