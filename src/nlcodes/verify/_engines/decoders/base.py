"""What an encoder with its decoder offers, whatever language the two are written in."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Solver
from nlcodes.verify._engines.decoders.patterns import Batch, Patterns
from nlcodes.verify._symbolic.affine_maps import AffineMap
from nlcodes.verify._symbolic.footprints import Footprint


class Failures(NamedTuple):
    """The patterns of a batch that the decoder gets wrong for some message."""

    lanes: int = 0
    message: int = 0  # One on which the lowest of these lanes fails.
    is_complete: bool = True  # Whether every other lane passes.
    borrowed: tuple[Algorithm, ...] = ()  # Others on which the passes rest.
    notes: tuple[str, ...] = ()  # What else they rest on.
    footprint: Footprint = Footprint()  # State that the batch shares with others.


class Judge(Solver, ABC):
    """One way to decide batches of patterns for every message. It is pickled for `--jobs`."""

    batch_size: int  # A power of 2.

    @abstractmethod
    def seconds(self, must_flag: bool) -> float:
        """A rough time for one pattern. It says when there are too many."""

    @abstractmethod
    def failures(
        self, patterns: Patterns, batch: Batch, must_flag: bool, budget: Budget
    ) -> Failures:
        """Each pattern must be flagged, or else must give the message back with no flag.

        It raises `Undecided` if no lane is known to fail and not all are known to pass.
        """


class Replay(NamedTuple):
    """One message and one pattern, sent through the real encoder and decoder."""

    word: int
    decoded: int | None  # None if what came back is no message.
    flagged: bool | None  # None if it did neither, such as by raising another exception.
    outcome: str  # What came back, as in "decode returned 0x5".
    notes: tuple[str, ...] = ()  # How to repeat it, in the user's language.


class Implementation(ABC):
    """An encoder and its decoder, as a reader found them. It is pickled with its claim."""

    data_bits: int
    word_bits: int
    notes: tuple[str, ...]  # What was read.
    travels = True  # Whether another process would find the same encoder and decoder.

    def require(self, *, flags: bool) -> None:  # noqa: B027
        """Raise `InputError` if there is no decoder, or if it should flag and has no way to."""

    @abstractmethod
    def judges(self) -> Iterator[Judge]:
        """The best first. One with the role `PLAIN` only confirms the others."""

    @abstractmethod
    def replay(self, message: int, pattern: int) -> Replay:
        """The re-check of a refutation, with nothing that a judge uses."""

    @abstractmethod
    def encoder(self) -> AffineMap:
        """The encoder, for claims of distance. It raises `InputError` if that is not affine."""

    def written(self, number: int, width: int) -> str:
        """A message or a word, as a literal of the user's language."""
        return f"{number:#x}"
