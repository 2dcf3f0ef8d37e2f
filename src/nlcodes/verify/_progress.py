"""Where a search stands: for a terminal while it runs, and for a note if time runs out."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import ceil
from typing import NamedTuple

from nlcodes.verify._budget import OutOfTime

_MORE_TIME = "for more time, raise --timeout (timeout, in Python or a claims file)"


class Standing(NamedTuple):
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
    return (_MORE_TIME,) if reason and OutOfTime.is_among(reason) else ()
