"""What all readings share: starting one, and turning a refusal into an error for the user."""

import ast
import gc
import logging
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from nlcodes._arguments import printable, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_FUNCTION_SECONDS
from nlcodes.verify._readers.python.budgets import check_budget, seconds_left
from nlcodes.verify._readers.python.calling import MAY_CALL_HELPERS
from nlcodes.verify._readers.python.interpreter.caches import MOST_KEYS, TRUSTED, check_state
from nlcodes.verify._readers.python.interpreter.calls import Interpreter
from nlcodes.verify._readers.python.library.run import EmptyCache, Place, StartAgain
from nlcodes.verify._readers.python.real_calls import UserFunction, briefly, outcome
from nlcodes.verify._symbolic.diagrams import TRUE, Node, Space
from nlcodes.verify._symbolic.footprints import Footprint
from nlcodes.verify._symbolic.refusals import PastLimit, TooManyValues, Unreadable
from nlcodes.verify._symbolic.values import Value

# A reading is compared on all inputs if they are this few, and take at most this long.
MAX_COMPARED, MAX_COMPARED_SECONDS = 2**20, 10
_CHANGES = "can change a global, which was read as it is now"
_Reader = TypeVar("_Reader", bound="Reader")
_Result = TypeVar("_Result")


class Reader(Interpreter):
    """One attempt at reading a function of one argument."""

    other_way = ""  # What to do where a refusal has no hint of its own.

    def __init__(self, space: Space) -> None:
        super().__init__(space)
        space.check_budget = check_budget

    def paths_taken(self) -> list[Node]:
        """The inputs that took each branch."""
        guards = dict.fromkeys(guard for ends in self.branches.values() for guard in ends)
        return list(dict.fromkeys(guard.words for guard in guards))

    def example(self) -> Value:
        """A real argument that is on the current path, if one can be found."""
        raise NotImplementedError

    def explained(self, refusal: Unreadable) -> InputError:
        """The user's error for a refusal: the line, the reason, an input and a hint."""
        hint = refusal.hint or self.other_way
        error = LimitError if isinstance(refusal, PastLimit) else InputError
        reached = "" if isinstance(refusal, TooManyValues) else self._reached()
        return error(f"{at(self.place)} {printable(str(refusal))}{reached}: {hint}")

    def _reached(self) -> str:
        with suppress(PastLimit, RecursionError):
            if self.guard and self.guard.words is not TRUE and (given := self.example()):
                return f" (reached on {show(given)})"
        return ""


class Loaded(NamedTuple):
    """What first calls of the real function gave, and the caches that they filled."""

    calls: list[tuple[Value, object]]
    notes: tuple[str, ...]
    logs: bool
    footprint: Footprint


def read(
    function: UserFunction, start: Callable[[], _Reader], action: Callable[[_Reader], _Result]
) -> tuple[_Result, Loaded]:
    """Do `action` on a new reader. Start again whenever a cache or a module had to be loaded."""
    calls, deadline = list[tuple[Value, object]](), time.thread_time() + MAX_FUNCTION_SECONDS
    vouched: set[Any] = set()
    for _ in range(2 * MOST_KEYS):
        reader = start()
        reader.vouched = vouched
        try:
            result, changers = _attempt(reader, action)
            notes = [f"{at(cache.place)} {TRUSTED}" for cache in reader.caches.values()]
            notes += [f"{at(place)} {printable(note)}" for note, place in reader.remarks.items()]
            notes += [f"{at(place)} {_CHANGES}" for place in changers[:1]]
            used = Footprint(frozenset(reader.looks), frozenset([*reader.scratch, *reader.caches]))
            return result, Loaded(calls, tuple(notes), reader.logs, used)
        except EmptyCache:
            given = reader.example()
            if given is None or any(given == before for before, _ in calls):
                break
            calls.append((given, briefly(function, given)))
        except StartAgain:
            pass
        except RecursionError:
            raise reader.explained(PastLimit("is nested too deeply", "use a loop")) from None
        except Unreadable as refusal:
            helper = getattr(refusal, "helper", None)
            if not (helper and MAY_CALL_HELPERS.get()) or helper in vouched:
                raise reader.explained(refusal) from None
            vouched.add(helper)
        if time.thread_time() > deadline:
            break
    raise reader.explained(Unreadable("keeps loading more", "load it before the function is read"))


def _attempt(reader: _Reader, action: Callable[[_Reader], _Result]) -> tuple[_Result, list[Place]]:
    """One reading, and the places where code that was not read can change what it used."""
    was_on = gc.isenabled()
    gc.disable()  # Diagrams are millions of small objects that stay, and would be walked in vain.
    try:
        result = action(reader)
    except EmptyCache:
        check_state(reader)
        raise
    finally:
        if was_on:
            gc.enable()
    reader.check_helpers()
    return result, check_state(reader)


def compare(
    function: UserFunction,
    agrees: Callable[[Any, object], object],
    loaded: Loaded,
    some: Iterable[Value],
    every: tuple[int, Iterable[Value]],
) -> tuple[str, ...]:
    """Call the real function on some inputs, and on every one if they are few and time allows.

    `agrees` is given an input and the real outcome, and raises if the reading has another.
    `every` is the number of inputs, and those. It returns the reading's notes.
    """
    for given, real in loaded.calls:
        agrees(given, real)
    level = logging.root.manager.disable
    try:
        logging.disable(logging.CRITICAL if loaded.logs else level)  # A million lines help nobody.
        for given in some:
            agrees(given, outcome(function, given))
            check_budget()
        if every[0] > MAX_COMPARED or _all_in_time(
            lambda x: agrees(x, outcome(function, x)), *every
        ):
            return loaded.notes
    finally:
        logging.disable(level)
    return *loaded.notes, f"there was no time to compare the reading on all {every[0]:,} inputs"


def _all_in_time(action: Callable[[Value], object], total: int, inputs: Iterable[Value]) -> bool:
    """Call `action` on each input, or stop once it shows that time is too short for that."""
    start, allowed = time.thread_time(), min(MAX_COMPARED_SECONDS, seconds_left() / 4)
    for done, given in enumerate(inputs):
        # A twentieth of the time tells whether all of it will do.
        spent = 0 if done & 63 else time.thread_time() - start
        if spent > allowed / 20 and spent * total > allowed * done:
            return False
        action(given)
    return True


def at(place: Place | None) -> str:
    """A place as text: its file, its line and its source."""
    if place is None:
        return "this call"
    text = ast.unparse(place.node).partition("\n")[0].removesuffix(":")
    text = text if len(text) <= 70 else f"{text[:67]}..."
    return printable(f"{place.file}, line {place.node.lineno}: `{text}`")
