"""Running solvers on one claim. Nothing becomes a witness without its re-check."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Generic, TypeVar

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget, Standing, announce
from nlcodes.verify._engines.base import Contradiction, Decider, Engine, Solver
from nlcodes.verify._engines.schedule import Gap, Turn, decider_turns, turns
from nlcodes.verify._kinds.base import Subject
from nlcodes.verify._result import Finding, Json, Sparse, Witness

S = TypeVar("S", bound=Solver)
_Step = tuple[S, Callable[[], None]]
_FALSE_WITNESS = "gave a witness that failed the re-check"


class Examination(ABC, Generic[S]):
    """What is known so far about one claim. It stays true however `run` ends, even by Ctrl-C."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.witness: Witness | Sparse | None = None
        self.certificate: Mapping[str, Json] | None = None
        self.provers: list[S] = []  # Those on which the proof, or the bound, rests.
        self.is_checked = False  # Whether the last of those to add to it rests on a theorem.
        self.last: S | None = None  # The last one that ran.
        self._reasons: dict[str, str] = {}

    @property
    @abstractmethod
    def is_settled(self) -> bool:
        """Whether there is a witness or a proof."""

    @abstractmethod
    def checkers(self) -> Iterator[S | None]:
        """Each prover's own checker, where it has one."""

    @abstractmethod
    def _steps(self, solvers: Iterable[S], budget: Budget, thrifty: bool) -> Iterator[_Step[S]]:
        """Each turn that the schedule gives: the solver, and the call that takes the turn."""

    @property
    def reason(self) -> str | None:
        """Why it is not settled."""
        if self.is_settled:
            return None
        if len(set(self._reasons.values())) < 2:
            return next(iter(self._reasons.values()), "no method could go further")
        return "; ".join(f"{name}: {reason}" for name, reason in self._reasons.items())

    def run(self, solvers: Iterable[S], budget: Budget, *, thrifty: bool = False) -> None:
        """`thrifty` leaves as many solvers as it can out of the proof, to confirm it later."""
        for solver, take_turn in self._steps(solvers, budget, thrifty):
            self.last = solver
            try:
                self.subject.check_premise(budget)
                take_turn()
            except Contradiction as error:
                self._forget()
                self._reasons = {solver.name: f"{solver.algorithm} {error}: a bug in nlcodes"}
                return
            except (Undecided, MemoryError) as error:
                if reason := str(error) if isinstance(error, Undecided) else "out of memory":
                    self._reasons.setdefault(solver.name, reason)
            if self.is_settled:
                return
        if budget.seconds <= 0 and not self._reasons:
            self._reasons["time"] = "out of time"

    def _forget(self) -> None:
        self.witness, self.certificate, self.provers = None, None, []


class Decision(Examination[Decider]):
    """The answer to a yes-or-no question."""

    def __init__(self, subject: Subject, refutes: Callable[[Witness], bool]) -> None:
        super().__init__(subject)
        self._refutes = refutes

    @property
    def is_settled(self) -> bool:
        return self.witness is not None or bool(self.provers)

    def checkers(self) -> Iterator[Decider | None]:
        return (decider.checker() for decider in self.provers)

    def _steps(
        self, solvers: Iterable[Decider], budget: Budget, thrifty: bool
    ) -> Iterator[_Step[Decider]]:
        for decider, share in decider_turns(solvers, budget):
            announce(Standing(0, None, decider.algorithm, budget.deadline))
            yield decider, partial(self._ask, decider, share)

    def _ask(self, decider: Decider, budget: Budget) -> None:
        witness = decider.counterexample(budget)
        if witness is None:
            self.provers, self.certificate = [decider], decider.certificate
            self.is_checked = decider.is_checked
        elif self._refutes(witness):
            self.witness = witness
        else:
            raise Contradiction(_FALSE_WITNESS)


class Bounds(Examination[Engine]):
    """The bounds on a distance, which engines narrow until the lower one reaches `target`."""

    def __init__(
        self,
        subject: Subject,
        target: int,
        measured: Callable[[Witness | Sparse], tuple[Witness | Sparse, int | None]],
        *,
        closest: bool = False,
    ) -> None:
        """The first witness settles it, unless the `closest` pair is wanted."""
        super().__init__(subject)
        self._gap, self._measured, self._closest = Gap(0, target), measured, closest

    @property
    def lower(self) -> int:
        return self._gap.lower

    @property
    def upper(self) -> int | None:
        return None if self.witness is None else self._gap.target

    @property
    def is_settled(self) -> bool:
        return self.lower >= self._gap.target or (self.witness is not None and not self._closest)

    def checkers(self) -> Iterator[Engine | None]:
        return (engine.checker() for engine in self.provers)

    def _steps(
        self, solvers: Iterable[Engine], budget: Budget, thrifty: bool
    ) -> Iterator[_Step[Engine]]:
        for turn in turns(solvers, self._gap, budget, thrifty):
            yield turn.engine, partial(self._take, turn, budget.deadline)

    def _take(self, turn: Turn, deadline: float) -> None:
        announce(Standing(self.lower, self.upper, turn.engine.algorithm, deadline))
        for found in turn.engine.run(self.lower, turn.distance, turn.budget):
            self._learn(found, turn)
            announce(Standing(self.lower, self.upper, turn.engine.algorithm, deadline))
            if self.is_settled or turn.is_over():
                return

    def _learn(self, found: Finding, turn: Turn) -> None:
        gap = self._gap
        if self.witness is not None and found.lower > gap.target:
            raise Contradiction(f"proved a distance above that of a witness, {gap.target}")
        if found.lower > gap.lower:
            gap.lower, self.certificate = found.lower, found.certificate or self.certificate
            self.is_checked = turn.engine.is_checked
            if turn.engine not in self.provers:
                self.provers.append(turn.engine)
        if found.witness is not None:
            witness, apart = self._measured(found.witness)
            if apart is None or not gap.lower <= apart < turn.distance:
                raise Contradiction(_FALSE_WITNESS)
            if apart < gap.target:
                self.witness, gap.target = witness, apart

    def _forget(self) -> None:
        super()._forget()
        self._gap.lower = 0
