"""A decoder, read for every message and many error patterns at once.

The word that it is given is the encoder's affine forms, xor a pattern in each lane. Nothing is
assumed to cancel: the reading gives the conditions under which the decoder is wrong, and those
are solved for a message.
"""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from operator import ne
from typing import NamedTuple

from nlcodes._errors import InputError, LimitError, NlcodesError
from nlcodes.verify._readers.python.budgets import check_budget, current_budget, seconds_left
from nlcodes.verify._readers.python.library.comparisons import compare
from nlcodes.verify._readers.python.library.kinds import kind_of
from nlcodes.verify._readers.python.library.run import AllRaised
from nlcodes.verify._readers.python.reading import Reader, read
from nlcodes.verify._readers.python.real_calls import (
    Raised,
    UserFunction,
    briefly,
    name_of,
    outcome,
)
from nlcodes.verify._symbolic.affine_maps import AffineMap, transposed
from nlcodes.verify._symbolic.diagrams import Node, holds
from nlcodes.verify._symbolic.footprints import Footprint
from nlcodes.verify._symbolic.guards import partition
from nlcodes.verify._symbolic.lanes import Lanes
from nlcodes.verify._symbolic.values import Value

_PARTS = 8  # Into which a batch is cut if it cannot be read whole.
_MESSAGES = 8  # For calls of the real decoder.


@dataclass(frozen=True)
class Task:
    """What a decoder must do: flag, or else give the message back."""

    decode: UserFunction
    raises: tuple[type, ...]
    must_flag: bool

    def is_flag(self, result: object) -> bool:
        return result is None or (type(result) is Raised and issubclass(result.kind, self.raises))

    def is_met_by(self, result: object, message: int) -> bool:
        """Whether this real outcome is right."""
        return self.is_flag(result) if self.must_flag else type(result) is int and result == message


class Findings(NamedTuple):
    """What a reading found."""

    failing: dict[int, int]  # For each lane that fails, a message on which it does.
    is_complete: bool = True  # Whether every other lane passes.
    notes: tuple[str, ...] = ()
    footprint: Footprint = Footprint()


class _LaneReader(Reader):
    """Reads one call of the decoder, with a lane for each error pattern."""

    other_way = "write it in plainer Python, with a syndrome made by xor, shifts and masks"

    def __init__(self, encoder: AffineMap, errors: Sequence[int]) -> None:
        self.lanes = Lanes(len(encoder.columns), len(errors), current_budget().memory)
        super().__init__(self.lanes)
        self._encoder, self._errors = encoder, errors

    def step(self) -> None:
        super().step()
        self.lanes.mixed.clear()

    def example(self) -> Value:
        for lane, message in self.lanes.solutions(self.guard.words, self.lanes.every):
            return self._encoder(message) ^ self._errors[lane]
        return None

    def failing(self, task: Task) -> dict[int, int]:
        """Each lane in which some message makes the decoder fail, with such a message."""
        found, left = {}, self.lanes.every
        for wrong in self._wrong(task):
            self.step()
            for lane, message in self.lanes.solutions(wrong, left):
                found[lane], left = message, left ^ 1 << lane
        return found

    def _wrong(self, task: Task) -> Iterator[Node]:
        """Read the decoder, and give conditions of which one holds wherever it fails."""
        with suppress(AllRaised):
            result = self.call(task.decode, self._received())
            if task.must_flag:
                yield self.guard.words & holds(lambda leaf: leaf is not None, result)
            else:
                yield from self._not_the_message(result)
        for guard, error in self.raised:
            if not task.is_met_by(Raised(error.kind), 0):
                yield guard.words

    def _received(self) -> Value:
        rows = [self._encoder.constant, *self._encoder.columns]
        width = max(*rows, *self._errors).bit_length()
        flips = map(self.lanes.form_of, transposed(self._errors, width + 1))
        return self.lanes.bits(map(int.__xor__, transposed(rows, width + 1), flips)).lowered

    def _not_the_message(self, result: Value) -> Iterator[Node]:
        lanes, returning = self.lanes, self.guard
        message = lanes.bits([*(2 << i for i in range(lanes.size)), 0])
        for where, leaf in partition(result):
            if not (part := returning.where(where)):
                continue
            if kind_of(leaf) is not int:
                yield part.words
            elif bits := lanes.affine(leaf):
                yield from (part.words & one for one in lanes.differences(bits, message))
            else:
                self.guard = part
                yield part.words & compare(self, ne, leaf, message)


def read_decoder(task: Task, encoder: AffineMap, errors: Sequence[int]) -> Findings:
    """Decide each error pattern for every message. It raises `InputError` if it cannot.

    Lanes that cannot be read together are read in smaller groups, and at last one by one.
    """
    chance = random.Random(errors[0])
    messages = [chance.getrandbits(len(encoder.columns)) for _ in range(_MESSAGES)]
    sent = [(message, encoder(message)) for message in messages]
    start = partial(_LaneReader, encoder, errors)
    try:
        failing, loaded = read(task.decode, start, lambda reader: reader.failing(task))
    except InputError as refusal:
        if len(errors) > 1 and seconds_left() > 0:
            return _in_parts(task, encoder, errors)
        # A syndrome that does not cancel grows past the limits. A real call may show that bug.
        with suppress(LimitError):
            for message, word in sent if isinstance(refusal, LimitError) else ():
                if not task.is_met_by(briefly(task.decode, word ^ errors[0]), message):
                    return Findings({0: message}, is_complete=len(errors) == 1)
        raise
    # The proof is the reading. This only guards against a bug in the reader.
    for lane, error in enumerate(errors):
        check_budget()
        message, word = sent[lane % _MESSAGES]
        if lane not in failing and not task.is_met_by(outcome(task.decode, word ^ error), message):
            raise NlcodesError(
                f"{name_of(task.decode)}({word ^ error:#x}) is wrong, but as it was read it is "
                "right: a bug in nlcodes, unless something that the function uses has changed"
            )
    return Findings(failing, True, loaded.notes, loaded.footprint)


def _in_parts(task: Task, encoder: AffineMap, errors: Sequence[int]) -> Findings:
    failing, notes, size = dict[int, int](), dict[str, None](), -(-len(errors) // _PARTS)
    footprint = Footprint()
    for start in range(0, len(errors), size):
        try:
            part = read_decoder(task, encoder, errors[start : start + size])
        except InputError:
            if not failing:
                raise
            part = Findings({}, is_complete=False)
        failing |= {start + lane: message for lane, message in part.failing.items()}
        notes |= dict.fromkeys(part.notes)
        footprint |= part.footprint
        if not part.is_complete:
            return Findings(failing, is_complete=False)
    return Findings(failing, True, tuple(notes), footprint)
