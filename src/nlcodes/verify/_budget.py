"""Time and memory budgets, and the way out when one is spent."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from numbers import Real

from nlcodes._arguments import integer, is_bool, show
from nlcodes._errors import InputError, Undecided
from nlcodes._limits import MAX_MEMORY, MAX_TIMEOUT, MIN_MEMORY

DEFAULT_TIMEOUT = 60
DEFAULT_MEMORY = 2**31
_TOO_LONG = "more than is left"


class OutOfTime(Undecided):
    def __init__(self, reason: str = "out of time") -> None:
        super().__init__(reason)

    @staticmethod
    def is_among(reasons: str) -> bool:
        return "out of time" in reasons or _TOO_LONG in reasons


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


def check_matrix_room(size: int, budget: Budget) -> None:
    """Leave room for eight matrices of this size: a code's forms, and an elimination's copies."""
    if 8 * size > budget.memory:
        raise Undecided(f"out of memory: the code's matrix takes {1 + (size >> 20):,} MiB")


def checked_timeout(value: object) -> float:
    # NaN fails the last comparison.
    if not is_bool(value) and isinstance(value, Real) and not value <= 0 and value <= MAX_TIMEOUT:
        return float(value)
    raise InputError(
        f"timeout must be a number of seconds above 0 and at most {MAX_TIMEOUT:,}, "
        f"not {show(value)}"
    )
