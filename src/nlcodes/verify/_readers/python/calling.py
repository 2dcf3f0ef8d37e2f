"""`assume_pure`: call the real function on every input, where its source cannot be read.

Calls cannot see hidden state, so the user must vouch that each result rests on its argument alone.
"""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar, copy_context
from itertools import islice
from typing import Any, TypeVar

from nlcodes._arguments import instance, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_CALLS
from nlcodes.verify._readers.python.budgets import (
    check_budget,
    current_budget,
    reading_within,
    seconds_left,
)
from nlcodes.verify._readers.python.close_words import NotAffineError
from nlcodes.verify._readers.python.real_calls import name_of
from nlcodes.verify._symbolic.refusals import Unreadable

T = TypeVar("T")

_OPTION = "assume_pure (--assume-pure)"
# Whether a helper that cannot be read, and whose arguments have few values, may be called.
MAY_CALL_HELPERS = ContextVar("helpers", default=False)
_LONGEST_RUN = 2**14


def read_or_call(
    read: Callable[[], T], call: Callable[[], T], count: int, assume_pure: object
) -> T:
    """Return `read()`. If that refuses, and the user allows it, make `count` calls by `call()`."""
    instance("assume_pure", assume_pure, bool, "true or false")
    if assume_pure and count <= MAX_CALLS:
        budget = current_budget()
        try:
            with reading_within(budget.share(0.5)):
                return read()
        except InputError:
            pass  # If the fault is the function's own, the calls will show it too.
        with reading_within(budget):
            return call()
    token = MAY_CALL_HELPERS.set(bool(assume_pure))
    try:
        return read()
    except InputError as error:
        if not isinstance(error.__context__, Unreadable | RecursionError):
            raise  # It was read, and found wanting.
        if count <= MAX_CALLS:
            hint = f"Or, if it has no hidden state, give {_OPTION} to call it on every input"
            error.args = (f"{error}. {hint}",)
        elif assume_pure and not isinstance(error, NotAffineError):
            cause = f"{_OPTION} would need {show(count)} calls, past the limit of {MAX_CALLS:,}"
            kind = type(error) if isinstance(error, LimitError) else LimitError
            raise kind(f"{error}. And {cause}") from None
        elif helper := getattr(error.__context__, "helper", None):
            hint = f"Or, if {name_of(helper)} has no hidden state, give {_OPTION} to call it"
            error.args = (f"{error}. {hint}",)
        raise
    finally:
        MAY_CALL_HELPERS.reset(token)


def purity_note(name: str, count: int) -> str:
    """What every verdict that rests on calls must say."""
    return (
        f"assume_pure: {name} was called on all {count:,} inputs, and is trusted to depend on its "
        "argument alone"
    )


def every_result(
    function: Callable[[Any], T], arguments: Iterable[Any], count: int, name: str
) -> Iterator[T]:
    """Yield the result for each of `count` arguments, within the limits on reading.

    At the end a few calls are made again, which catches the plainest kinds of hidden state.
    """
    rest, again, done, spent = iter(arguments), list[tuple[Any, T]](), 0, 0.0
    while run := list(islice(rest, min(_LONGEST_RUN, done + 1))):
        results, seconds = _results_in_time(function, run, name)
        again.append((run[-1], results[-1]))
        # The first call may load something, so it says nothing of the others.
        done, spent = done + len(run), spent + seconds if done else 0
        if spent > 0.5 and (needed := spent / done * (count - done)) > 2 * seconds_left():
            raise LimitError(
                f"calling {name} on all {count:,} inputs would take about {needed:,.0f} s, past "
                "the time limit; raise timeout"
            )
        yield from results
    results, _ = _results_in_time(function, [given for given, _ in reversed(again)], name)
    for (given, first), second in zip(reversed(again), results, strict=True):
        if first != second:
            raise InputError(f"{name} is not pure: two calls on the input {show(given)} differed")


def _results_in_time(
    function: Callable[[Any], T], arguments: list[Any], name: str
) -> tuple[list[T], float]:
    """The results and their processor time. A thread makes the calls, since one may never end."""
    waiting, results, errors, seconds = arguments[::-1], list[T](), list[BaseException](), [0.0]

    def call_each() -> None:
        try:
            while waiting:
                results.append(function(waiting.pop()))
        except BaseException as error:  # noqa: BLE001
            errors.append(error)
        seconds[0] = time.thread_time()

    check_budget()
    thread = threading.Thread(target=copy_context().run, args=(call_each,), daemon=True)
    thread.start()
    try:
        thread.join(max(0, seconds_left()))
        if thread.is_alive():
            raise LimitError(f"calling {name} on every input is past the time limit; raise timeout")
    finally:
        waiting.clear()  # A thread that is left behind makes no further call.
    for error in errors:
        raise error if isinstance(error, Exception) else InputError(f"{name} raises {error!r}")
    return results, seconds[0]
