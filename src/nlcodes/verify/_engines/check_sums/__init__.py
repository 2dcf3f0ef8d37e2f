"""Engines for a code whose checks are sums of one term a position."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from nlcodes._proof.trusted.hypotheses import PowerChecks
from nlcodes.verify._engines.base import Decider, Engine, distance_engines, typo_deciders
from nlcodes.verify._engines.check_sums.brute_force_typos import BruteForceTypos
from nlcodes.verify._engines.check_sums.equal_syndromes import EqualSyndromes
from nlcodes.verify._engines.check_sums.smt import Smt
from nlcodes.verify._engines.check_sums.system import System
from nlcodes.verify._engines.check_sums.theorem import Theorem
from nlcodes.verify._typos import Typo

_SECONDS_A_POSITION, _SECONDS_AN_ENTRY = 2e-6, 2e-8


@dataclass(frozen=True)
class CheckSums:
    """A code as sums on n positions that equal `b`. `system` lists the terms when it is called."""

    n: int
    b: tuple[int, ...] | None
    system: Callable[[], System]
    is_linear: bool = False  # Whether each difference that keeps the checks is a codeword.
    shift_order: Sequence[int] = ()  # The positions in an order that makes it a CRC, if known.
    rows: int = 0  # Of the matrix of checks, if the terms come from one.

    @property
    def setup_seconds(self) -> float:
        """A rough time for calling `system`, and for one look at its terms."""
        return self.n * (_SECONDS_A_POSITION + _SECONDS_AN_ENTRY * self.rows)


@distance_engines.register
def _by_theorem(checks: PowerChecks) -> Iterator[Engine]:
    yield Theorem(checks)


@distance_engines.register
def _engines(sums: CheckSums) -> Iterator[Engine]:
    from nlcodes.verify._engines.check_sums.brute_force import BruteForceSums
    from nlcodes.verify._engines.check_sums.meet_in_the_middle import (
        HeavierWeights,
        MeetInTheMiddle,
    )

    search, plain = MeetInTheMiddle(sums.system), BruteForceSums(sums.system, sums.is_linear)
    search.setup_seconds = plain.setup_seconds = sums.setup_seconds
    yield from (search, HeavierWeights(search), Smt(sums.system), plain)


@typo_deciders.register
def _deciders(sums: CheckSums, typo: Typo) -> Iterator[Decider]:
    # The system may stand for every coset, but moving a word to another does not keep a swap.
    coset = cache(lambda: replace(sums.system(), b=sums.b))
    yield from (EqualSyndromes(coset, typo, sums.n), BruteForceTypos(coset, typo, sums.n))
