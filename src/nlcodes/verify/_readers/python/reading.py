"""What all readings share: starting one, and turning a refusal into an error for the user."""

import ast
import gc
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, TypeVar

from nlcodes._arguments import printable, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_FUNCTION_SECONDS
from nlcodes.verify._readers.python.interpreter.caches import MOST_KEYS, check_uses
from nlcodes.verify._readers.python.interpreter.calls import Interpreter
from nlcodes.verify._readers.python.library.run import Place
from nlcodes.verify._readers.python.real_calls import Function, briefly
from nlcodes.verify._readers.python.refusals import EmptyCache, StartAgain
from nlcodes.verify._symbolic.diagrams import TRUE, Value
from nlcodes.verify._symbolic.refusals import PastLimit, TooManyValues, Unreadable

_TRUSTED = "fills a cache, whose loader is trusted to depend on its key alone"
_Reader = TypeVar("_Reader", bound="Reader")
_Result = TypeVar("_Result")


class Reader(Interpreter):
    """One attempt at reading a function of one argument."""

    other_way = ""  # What to do where a refusal has no hint of its own.

    def example(self) -> Value:
        """A real argument that is on the current path, if one can be found."""
        raise NotImplementedError

    def explained(self, refusal: Unreadable) -> InputError:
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


def read(
    function: Function, start: Callable[[], _Reader], action: Callable[[_Reader], _Result]
) -> tuple[_Result, Loaded]:
    calls, deadline = list[tuple[Value, object]](), time.thread_time() + MAX_FUNCTION_SECONDS
    for _ in range(2 * MOST_KEYS):
        reader = start()
        try:
            result = _attempt(reader, action)
            return result, Loaded(calls, tuple(f"{at(p)} {_TRUSTED}" for p in reader.caches))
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
            raise reader.explained(refusal) from None
        if time.thread_time() > deadline:
            break
    raise reader.explained(Unreadable("keeps loading more", "load it before the function is read"))


def _attempt(reader: _Reader, action: Callable[[_Reader], _Result]) -> _Result:
    was_on = gc.isenabled()
    gc.disable()  # Diagrams are millions of small objects that stay, and would be walked in vain.
    try:
        result = action(reader)
    except EmptyCache:
        check_uses(reader)
        raise
    finally:
        if was_on:
            gc.enable()
    check_uses(reader)
    return result


def at(place: Place | None) -> str:
    if place is None:
        return "this call"
    text = ast.unparse(place.node).partition("\n")[0].removesuffix(":")
    text = text if len(text) <= 70 else f"{text[:67]}..."
    return printable(f"{place.file}, line {place.node.lineno}: `{text}`")
