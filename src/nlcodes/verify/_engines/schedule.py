"""Which engine runs when, and for how long. Every such choice is made here, from stated costs."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from operator import itemgetter
from typing import NamedTuple

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Decider, Engine, Role

# Of the time that is left: for an engine that may finish, and for one that hardly can.
_HOPEFUL, _HOPELESS = 0.9, 0.5
_ESTIMATES_ARE_OFF_BY = 10
# Before the best engine runs, the others may spend this part of its time on an early answer.
_HEAD_START = 0.1
# Once an engine is this quick, estimating the rest would cost more than it could save.
_QUICK_SECONDS = 0.02
_COSTLY_SETUP = 0.1
_FARTHEST_LOOK = 256
_FIRST = Role.ARGUMENT, Role.CHECKER


@dataclass
class Gap:
    """What is still open: the distance is at least `lower`, and `target` is to be reached."""

    lower: int
    target: int


@dataclass(frozen=True)
class Turn:
    engine: Engine
    distance: int
    budget: Budget
    is_over: Callable[[], bool] = field(default=lambda: False)


def turns(engines: Iterable[Engine], gap: Gap, budget: Budget, thrifty: bool) -> Iterator[Turn]:
    """Give each engine its turns at a bound. The caller narrows `gap` between them.

    `thrifty` leaves as many engines as it can out of the proof, so that they can confirm it.
    """
    heuristics, exact = list[Engine](), list[Engine]()
    costs = _Estimates(gap, budget)

    def is_outrun(argument: Engine) -> bool:
        """Only an argument that states a cost ever waits."""
        own = costs.seconds(argument, gap.target)
        return own < math.inf and any(costs.seconds(e, gap.target) < own for e in exact)

    for engine in engines:
        if engine.role in _FIRST and not (exact and is_outrun(engine)):
            yield Turn(engine, gap.target, budget.share(_HOPEFUL))
        elif engine.role is Role.HEURISTIC:
            heuristics.append(engine)
        else:
            exact.append(engine)
    setup = max((engine.setup_seconds for engine in exact), default=0)
    if _COSTLY_SETUP < setup < budget.seconds and not exact[0].setup_seconds:
        # The first engine may answer in the time that another's estimate would take.
        yield Turn(exact[0], gap.target, budget.share(min(_HEAD_START, setup / budget.seconds)))
    if quick := next(
        (e for e in exact[:-1] if costs.seconds(e, gap.target) < _QUICK_SECONDS), None
    ):
        exact.remove(quick)
        yield Turn(quick, gap.target, budget.share(_HOPEFUL))
    if heuristics or not thrifty:
        yield from _head_starts(heuristics, exact, costs)
    while len(exact) > 1:
        best = costs.best(exact)
        exact.remove(best.engine)
        yield Turn(best.engine, gap.target, _share(best.seconds, budget))
    yield from (Turn(engine, gap.target, budget) for engine in exact)


def decider_turns(deciders: Iterable[Decider], budget: Budget) -> Iterator[tuple[Decider, Budget]]:
    """Give each decider one turn at a yes-or-no question, the quickest first."""
    waiting: list[tuple[float, Decider]] = []
    for decider in deciders:
        try:
            seconds = 0 if decider.role in _FIRST else decider.seconds(budget)
        except (Undecided, MemoryError):
            seconds = math.inf
        if seconds < _QUICK_SECONDS:
            yield decider, budget.share(_HOPEFUL)
        else:
            waiting.append((seconds, decider))
    waiting.sort(key=itemgetter(0))
    for seconds, decider in waiting[:-1]:
        yield decider, _share(seconds, budget)
    yield from ((decider, budget) for _, decider in waiting[-1:])


def _share(seconds: float, budget: Budget) -> Budget:
    """The time for work of this estimate, when something else is still to be tried."""
    return budget.share(_HOPEFUL if seconds < _ESTIMATES_ARE_OFF_BY * budget.seconds else _HOPELESS)


class _Choice(NamedTuple):
    engine: Engine
    seconds: float


class _Estimates:
    def __init__(self, gap: Gap, budget: Budget) -> None:
        self.gap, self.budget = gap, budget
        self._known: dict[tuple[int, int], dict[Engine, float]] = {}

    def seconds(self, engine: Engine, distance: int) -> float:
        known = self._known.setdefault((self.gap.lower, distance), {})
        if engine not in known:
            if engine.setup_seconds > max(
                _COSTLY_SETUP, min([self.budget.seconds, *known.values()])
            ):
                return engine.setup_seconds
            try:
                known[engine] = engine.seconds(self.gap.lower, distance, self.budget)
            except (Undecided, MemoryError):
                known[engine] = math.inf
        return known[engine]

    def reach(self, engine: Engine, seconds: float) -> int:
        """The greatest bound that it should prove in this time."""
        lower = self.gap.lower
        if engine.setup_seconds > max(_COSTLY_SETUP, seconds):
            return lower
        bounds = range(lower + 1, min(self.gap.target, lower + _FARTHEST_LOOK) + 1)
        return lower + bisect_right(bounds, seconds, key=lambda d: self.seconds(engine, d))

    def best(self, engines: list[Engine]) -> _Choice:
        """The quickest or, if none can finish, the one that gets farthest. Order breaks ties."""
        choices = [_Choice(engine, self.seconds(engine, self.gap.target)) for engine in engines]
        quickest, left = min(choices, key=lambda choice: choice.seconds), self.budget.seconds
        if quickest.seconds <= left:
            return quickest
        return min(choices, key=lambda choice: (-self.reach(choice.engine, left), choice.seconds))


def _head_starts(
    heuristics: list[Engine], exact: list[Engine], costs: _Estimates
) -> Iterator[Turn]:
    """A false claim often fails early, and each witness makes the rest of the work smaller."""
    gap, budget = costs.gap, costs.budget

    def allowance() -> float:
        needed = min((costs.seconds(engine, gap.target) for engine in exact), default=math.inf)
        return _HEAD_START * min(needed, budget.seconds)

    def is_spent(share: Budget) -> bool:
        return share.spent > allowance()

    if (not heuristics and len(exact) < 2) or allowance() < _HEAD_START * _QUICK_SECONDS:
        return
    for heuristic in heuristics:
        share = budget.share(2 * _HEAD_START)
        yield Turn(heuristic, gap.target, share, partial(is_spent, share))
    best = None if heuristics else costs.best(exact).engine
    for engine in exact if best else ():
        if engine is not best and (reach := costs.reach(engine, allowance())) > gap.lower:
            yield Turn(engine, reach, budget.share(2 * _HEAD_START))
