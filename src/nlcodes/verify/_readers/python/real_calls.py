"""Calling the real function: making its argument, filling its caches, and comparing results."""

import builtins
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial, reduce
from operator import methodcaller
from types import BuiltinFunctionType
from typing import Any, NamedTuple

from nlcodes._arguments import printable, show
from nlcodes._errors import InputError, LimitError, NlcodesError
from nlcodes._limits import MAX_FUNCTION_SECONDS, MAX_FUNCTION_STEPS
from nlcodes.verify._readers.python.budgets import seconds_left
from nlcodes.verify._readers.python.known import IS_BUILT_IN, check_python
from nlcodes.verify._symbolic.footprints import Footprint
from nlcodes.verify._symbolic.values import Foreign

UserFunction = Callable[[Any], object]
_RELIED_ON = (
    *("abs", "all", "any", "bool", "bytearray", "bytes", "callable", "chr", "dict", "divmod"),
    *("enumerate", "float", "format", "frozenset", "getattr", "hash", "id", "int", "isinstance"),
    *("issubclass", "iter", "len", "list", "map", "max", "min", "next", "ord", "pow", "range"),
    *("repr", "reversed", "set", "slice", "sorted", "str", "sum", "tuple", "type", "zip"),
)


@dataclass(frozen=True)
class Raised(Foreign):
    """The class of an exception, in place of a result."""

    kind: type


def is_built_in(value: Any, name: str) -> bool:
    """Whether this is the C function or class of that name, and no patch."""
    is_class = type(value) is type and value.__flags__ & IS_BUILT_IN
    return bool(is_class or type(value) is BuiltinFunctionType) and value.__name__ == name


def checked_function(name: str, value: object) -> UserFunction:
    """The argument, if it can be called and the built-ins that the reader needs are real."""
    check_python()
    for used in _RELIED_ON:
        if not is_built_in(vars(builtins).get(used), used):
            raise InputError(
                f"builtins.{used} has been replaced, and nlcodes needs it to read a function: "
                "replace the name in your own module instead"
            )
    if not callable(value):
        raise InputError(f"{name} must be a function, not {show(value)}")
    return value


def name_of(function: object) -> str:
    while type(function) is partial:
        function = function.func
    name = getattr(function, "__qualname__", getattr(function, "__name__", type(function).__name__))
    return printable(str(name).rpartition("<locals>.")[2])


def outcome(function: UserFunction, argument: Any) -> object:
    """What the real function returns, or a `Raised`."""
    try:
        return function(argument.copy() if type(argument) is list else argument)
    except Exception as error:  # noqa: BLE001
        return Raised(type(error))


class _TooLong(BaseException):
    pass


def briefly(function: UserFunction, argument: Any) -> object:
    """The outcome of a real call that may never end. Past the limits, it raises `LimitError`."""
    results, steps = list[object](), iter(range(16 * MAX_FUNCTION_STEPS))

    def trace(*_: object) -> Any:
        if next(steps, None) is None:
            raise _TooLong
        return trace

    def call() -> None:
        sys.settrace(trace)
        with suppress(BaseException):
            results.append(outcome(function, argument))

    thread = threading.Thread(target=call, daemon=True)
    thread.start()
    thread.join(max(0, min(MAX_FUNCTION_SECONDS, seconds_left())))
    if not results:
        raise LimitError(f"{name_of(function)}({show(argument)}) does not return within the limits")
    return results[0]


def mismatch(function: UserFunction, argument: Any, real: object, expected: object) -> NlcodesError:
    """The error for a real outcome that differs from the reading."""

    def told(result: object) -> str:
        return (
            f"raises {result.kind.__name__}" if type(result) is Raised else f"gives {show(result)}"
        )

    return NlcodesError(
        f"{name_of(function)}({show(argument)}) {told(real)}, but as it was read it "
        f"{told(expected)}: a bug in nlcodes, unless something that the function uses has changed"
    )


@dataclass(frozen=True)
class Validator:
    """The real function, as the judge of whole words. A check that it computes ends the word."""

    function: UserFunction
    check_length: int
    assume_pure: object
    footprint: Footprint  # Of its calls on the words of the pattern.

    def accepts(self, word: str) -> bool:
        n = len(word) - self.check_length
        result = outcome(self.function, word[:n])
        if type(result) is Raised:
            return False
        return written(result) == word[n:] if self.check_length else bool(result)


def written(check: object) -> str | None:
    """A check as text. None unless it is a text or a natural number."""
    if type(check).__module__ == "numpy" and getattr(check, "ndim", None) == 0:
        check = methodcaller("item")(check)
    return (
        str(check) if type(check) is str or (type(check) is int and 0 <= check < 10**99) else None
    )


class Shape(NamedTuple):
    """How a function takes `size` bits: as an int, or as bytes or a list, first item highest."""

    kind: type
    length: int
    width: int

    @property
    def size(self) -> int:
        return self.length * self.width

    def argument(self, number: int) -> Any:
        """The function's argument for this input."""
        if self.kind is int:
            return number
        shifts = range(self.size - self.width, -1, -self.width)
        return self.kind([number >> shift & (1 << self.width) - 1 for shift in shifts])

    def number(self, argument: Any) -> int:
        """The input that this argument stands for."""
        items = [argument] if self.kind is int else argument
        return reduce(lambda number, item: number << self.width | item, items, 0)

    def written(self, number: int) -> str:
        """The argument for this input, as Python source."""
        if self.kind is int:
            return f"{number:#x}"
        items = list(self.argument(number))
        used = [k for k, item in enumerate(items) if item] or [0]
        before, after = used[0], len(items) - 1 - used[-1]
        before, after = (count if count > 4 else 0 for count in (before, after))
        middle = items[before : len(items) - after]
        zeros, text = "[0] * {}", str(middle)
        if self.kind is bytes:
            zeros, text = "bytes({})", f'bytes.fromhex("{bytes(middle).hex()}")'
        parts = [before and zeros.format(before), text, after and zeros.format(after)]
        return " + ".join(part for part in parts if part)
