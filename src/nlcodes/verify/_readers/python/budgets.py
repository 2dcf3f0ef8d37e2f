"""A caller's time and memory for reading functions, on top of the reader's own limits."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf

from nlcodes._errors import LimitError
from nlcodes.verify._budget import DEFAULT_TIMEOUT, Budget

# Measured: what a reading holds, with its tables, for each object that Python has allocated.
_BYTES_A_BLOCK = 160
_CURRENT: ContextVar[tuple[Budget, int] | None] = ContextVar("reading", default=None)


@contextmanager
def reading_within(budget: Budget) -> Iterator[None]:
    """In this block, reading a function raises `LimitError` once the budget is spent."""
    token = _CURRENT.set((budget, sys.getallocatedblocks()))
    try:
        yield
    finally:
        _CURRENT.reset(token)


def current_budget() -> Budget:
    """The caller's budget, or a new one of the default size."""
    current = _CURRENT.get()
    return current[0] if current else Budget.start(DEFAULT_TIMEOUT)


def seconds_left() -> float:
    current = _CURRENT.get()
    return current[0].seconds if current else inf


def check_budget() -> None:
    """Raise `LimitError` if the caller's time or memory is spent."""
    if current := _CURRENT.get():
        budget, blocks = current
        if budget.seconds <= 0:
            limit = "the time limit; raise timeout"
        elif (sys.getallocatedblocks() - blocks) * _BYTES_A_BLOCK > budget.memory:
            limit = f"the limit of {budget.memory >> 20:,} MiB; raise memory"
        else:
            return
        raise LimitError(f"after {budget.spent:.1f} s, reading the function is past {limit}")
