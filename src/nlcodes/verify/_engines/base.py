"""What every engine offers to the schedule, and the register of engines by representation."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum, StrEnum, auto
from functools import singledispatch
from typing import Self

from nlcodes.verify._budget import Budget
from nlcodes.verify._result import Finding, Json, Method, Witness
from nlcodes.verify._typos import Typo


class Role(Enum):
    ARGUMENT = auto()  # Its cost hardly grows with the code, and it is the better proof.
    HEURISTIC = auto()  # Only looks for witnesses, and yields after every try until it is stopped.
    EXACT = auto()  # Decides, given the time.
    PLAIN = auto()  # Exact too, but short and slow: it only confirms the others.
    CHECKER = auto()  # A proved checker: it only confirms too, but is the first to be asked.


class Algorithm(StrEnum):
    """What an engine's answer rests on. Engines that run the same code name the same one."""

    THEOREM_BY_Z3 = "the theorem under Z3"
    THEOREM_BY_CVC5 = "the theorem under cvc5"
    SMT = "Z3's model"
    MEET_IN_THE_MIDDLE = "meeting in the middle"
    BRUTE_FORCE = "brute force"
    EQUAL_SYNDROMES = "the search for equal syndromes"

    INFORMATION_SETS = "the search on information sets"
    DEPENDENT_COLUMNS = "the search for dependent columns"
    CONNECTED_CLUSTERS = "the search for connected clusters"
    GRAY_CODE = "listing every word"
    PROVED_CHECKER = "the proved checker"

    BCH_BOUND = "the BCH bound"
    ORDER_AND_PARITY = "the order and parity"
    FLINT_CHECK = "FLINT's check of the certificate"
    LEAST_DEGREE_MULTIPLE = "the search for multiples"

    VITERBI = "Viterbi's algorithm"
    SHARED_ENDINGS = "the search for shared endings"
    REACHABLE_PAIRS = "listing pairs of states"

    MULTI_INDEX_HASHING = "multi-index hashing"
    EDIT_DISTANCE = "RapidFuzz"
    HASHED_TYPOS = "hashing each typo"
    BIT_MASKS = "comparing bit masks"
    GROUP_ALGEBRA = "the group's algebra"

    LANES = "simulating every error pattern"
    READING_LANES = "reading the decoder for many patterns at once"
    READING_EACH = "reading the decoder for each pattern"


class Contradiction(Exception):
    """An engine gave a false witness, or two engines disagree: a bug in nlcodes."""


class CloserWords(Contradiction):
    """Two codewords are too close, though the engine cannot show them."""


class Solver:
    """An `Engine` or a `Decider`. It lives for one claim about one code, so it may keep tables."""

    method: Method = "search"  # What `--method` calls it.
    algorithm: Algorithm
    borrows: tuple[Algorithm, ...] = ()  # Others to which it may hand a part of its work.
    role = Role.EXACT
    notes: tuple[str, ...] = ()  # What a reader should know if a proof rests on it.
    is_checked = False  # Whether all that it proves follows from a theorem in `_proof`.

    @property
    def name(self) -> str:
        """What `confirmed_by` calls it. Released names stay."""
        return self.method

    def is_independent_of(self, other: "Solver") -> bool:
        """Whether each can confirm the other."""
        return {self.algorithm, *self.borrows}.isdisjoint({other.algorithm, *other.borrows})


class Engine(Solver, ABC):
    """One way to bound the distance of one code."""

    setup_seconds = 0.0  # What even an estimate costs. None is made if another engine is quicker.
    _checker: "Engine | None" = None

    def checker(self) -> "Engine | None":
        """An engine that confirms what this one has just found, if it has one of its own."""
        return self._checker

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        """A rough time for raising the bound from `lower` to `distance`. It decides no verdict."""
        return math.inf

    @abstractmethod
    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        """Yield each better bound, and each witness closer than `distance`, once it is known.

        No two codewords are closer than `lower`. Raises `Undecided` when it can go no further.
        """


class Decider(Solver, ABC):
    """One way to answer a yes-or-no question about one code."""

    certificate: Mapping[str, Json] | None = None  # For its yes, if there is one to show.

    def checker(self) -> Self | None:
        """A decider that confirms this one's yes, if it has one of its own."""
        return None

    def seconds(self, budget: Budget) -> float:
        """A rough time for the answer. It decides no verdict."""
        return 0

    @abstractmethod
    def counterexample(self, budget: Budget) -> Witness | None:
        """A witness for no, or None for yes. Raises `Undecided` if it cannot tell."""


class Derived(Solver):
    """A solver that puts another to a further use. It rests on what that one rests on."""

    def __init__(self, source: Solver) -> None:
        self._source, self.method, self.role = source, source.method, source.role
        self.algorithm, self.borrows, self.notes = source.algorithm, source.borrows, source.notes

    @property
    def name(self) -> str:
        return self._source.name


class Wrapped(Derived, Engine):
    """An engine that runs another."""

    def __init__(self, engine: Engine) -> None:
        super().__init__(engine)
        self.engine, self.setup_seconds = engine, engine.setup_seconds


@singledispatch
def distance_engines(representation: object) -> Iterable[Engine]:
    """The engines that take this representation. Each folder of engines registers its own.

    Arguments come first, since the schedule reads no further than it must.
    """
    return ()


@singledispatch
def typo_deciders(representation: object, typo: Typo) -> Iterable[Decider]:
    """The deciders that take this representation, and look for an unnoticed typing error."""
    return ()


def beside_zero(word: tuple[int, ...]) -> Finding:
    """A nonzero word of a linear code, as a witness."""
    return Finding(0, ((0,) * len(word), word))
