"""The method `theorem`: check its hypotheses for one code, and replay the proof."""

import threading
from collections.abc import Callable, Iterator

from nlcodes._errors import Undecided
from nlcodes._proof.replay import Replay, replay_distance
from nlcodes._proof.trusted.hypotheses import PowerChecks, failed_hypothesis
from nlcodes.verify._budget import Budget, OutOfTime
from nlcodes.verify._engines.base import Algorithm, Engine, Role
from nlcodes.verify._result import Finding
from nlcodes.verify._worker import isolated

Proof = Callable[[float, str], Replay]

_lock = threading.Lock()
_replayed: dict[tuple[Proof, str], Replay] = {}


def replay(budget: Budget, solver: str = "z3", proof: Proof = replay_distance) -> Replay:
    """Have the kernel check the whole proof, once a process. Raises `Undecided` if it cannot."""
    if not _lock.acquire(timeout=max(0, budget.seconds)):
        raise OutOfTime
    try:
        if (proof, solver) not in _replayed:
            _replayed[proof, solver] = isolated(budget.seconds, proof, budget.seconds, solver)
        return _replayed[proof, solver]
    finally:
        _lock.release()


class Theorem(Engine):
    method = "theorem"
    role = Role.ARGUMENT
    is_checked = True

    def __init__(self, checks: PowerChecks, solver: str = "z3") -> None:
        self._checks, self._solver = checks, solver
        self.algorithm = Algorithm.THEOREM_BY_Z3 if solver == "z3" else Algorithm.THEOREM_BY_CVC5

    @property
    def name(self) -> str:
        return "theorem" if self._solver == "z3" else self._solver

    def checker(self) -> Engine:
        return Theorem(self._checks, "cvc5")

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        failed = failed_hypothesis(self._checks)
        if failed is not None:
            raise Undecided(f"outside the theorem's hypothesis {failed}")
        replay(budget, self._solver)
        yield Finding(self._checks.d)
        raise Undecided(f"the theorem gives distance d = {self._checks.d} only")
