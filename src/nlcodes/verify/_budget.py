"""Time and memory budgets, the way out when one is spent, and how far a search has come."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from math import ceil
from numbers import Real
from typing import NamedTuple

from nlcodes._arguments import integer, is_bool, show
from nlcodes._errors import InputError, Undecided
from nlcodes._limits import MAX_MEMORY, MAX_TIMEOUT, MIN_MEMORY

DEFAULT_TIMEOUT = 60
DEFAULT_MEMORY = 2**31
_TOO_LONG = "more than is left"
_MORE_TIME = "for more time, raise --timeout (timeout, in Python or a claims file)"


class OutOfTime(Undecided):
    def __init__(self, reason: str = "out of time") -> None:
        super().__init__(reason)


@dataclass(frozen=True)
class Budget:
    deadline: float
    memory: int = DEFAULT_MEMORY
    started: float = field(default_factory=time.monotonic)

    @classmethod
    def start(cls, timeout: object, memory: object = DEFAULT_MEMORY) -> Budget:
        deadline = time.monotonic() + checked_timeout(timeout)
        return cls(deadline, integer("memory, in bytes,", memory, MIN_MEMORY, limit=MAX_MEMORY))

    @property
    def seconds(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def spent(self) -> float:
        return time.monotonic() - self.started

    def share(self, fraction: float) -> Budget:
        return Budget(self.deadline - (1 - fraction) * max(0, self.seconds), self.memory)

    def check(self, about_to_spend: float = 0) -> None:
        if (left := self.seconds) <= 0:
            raise OutOfTime
        if left <= about_to_spend:
            raise OutOfTime(f"it would take about {about_to_spend:.2g} s, {_TOO_LONG}")

    def check_room(self, size: float, cause: str) -> None:
        """Raise `Undecided`, with this cause, if `size` bytes are more than the memory allowed."""
        if size > self.memory:
            raise Undecided(f"out of memory: {cause}")


def check_matrix_room(size: int, budget: Budget) -> None:
    """Leave room for eight matrices of this size: a code's forms, and an elimination's copies."""
    budget.check_room(8 * size, f"the code's matrix takes {1 + (size >> 20):,} MiB")


def checked_timeout(value: object) -> float:
    # NaN fails the last comparison.
    if not is_bool(value) and isinstance(value, Real) and not value <= 0 and value <= MAX_TIMEOUT:
        return float(value)
    raise InputError(
        f"timeout must be a number of seconds above 0 and at most {MAX_TIMEOUT:,}, "
        f"not {show(value)}"
    )


class Standing(NamedTuple):
    """Where a search stands, for a terminal while it runs."""

    lower: int
    upper: int | None
    algorithm: str
    deadline: float

    def __str__(self) -> str:
        left = f"{ceil(max(0, self.deadline - time.monotonic())):,} s left"
        return ", ".join(filter(None, (self._bounds(), self.algorithm, left)))

    def _bounds(self) -> str:
        if self.upper is not None:
            return f"distance {max(1, self.lower)} to {self.upper}"
        return f"distance at least {self.lower}" if self.lower > 1 else ""


_listener: ContextVar[Callable[[Standing], None] | None] = ContextVar("listener", default=None)


@contextmanager
def watching() -> Iterator[Callable[[], str]]:
    """Gives a function, for any thread, that says where the search in this one stands."""
    latest: deque[object] = deque([""], maxlen=1)
    token = _listener.set(latest.append)
    try:
        yield lambda: str(latest[-1])
    finally:
        _listener.reset(token)


def announce(standing: Standing) -> None:
    if listener := _listener.get():
        listener(standing)


def timeout_notes(reason: str | None) -> tuple[str, ...]:
    """How to get more time, if a claim is open for lack of it."""
    return (_MORE_TIME,) if reason and ("out of time" in reason or _TOO_LONG in reason) else ()
