"""The built-ins that are modelled, by their names: "len", "str.join", "itertools.cycle"."""

from collections.abc import Callable
from typing import Any, TypeVar

from nlcodes.verify._symbolic.values import Foreign, Value

_Function = TypeVar("_Function", bound=Callable[..., Value])
DECLINED: Value = NotImplemented  # CPython is then asked, leaf by leaf.
PASSED = Foreign()  # A handler's result where the real method gives `NotImplemented`.
OMITTED = Foreign()  # The default of an argument for which None has a meaning.

# Each is given the `Run`, and then the arguments. Each may decline, with `DECLINED`.
HANDLERS: dict[str, Callable[..., Value]] = {}
# Each is plain Python, which is read in place of the built-in. These decline with `NotImplemented`.
MODELS: dict[str, Callable[..., Any]] = {}


def handles(*names: str) -> Callable[[_Function], _Function]:
    """Register a handler for the built-ins of these names."""
    return lambda function: _entered(HANDLERS, names, function)


def models(*names: str) -> Callable[[_Function], _Function]:
    """Register a model for the built-ins of these names."""
    return lambda function: _entered(MODELS, names, function)


def _entered(table: dict[str, Any], names: tuple[str, ...], function: _Function) -> _Function:
    table.update(dict.fromkeys(names, function))
    return function


class Builtin(str):
    """A built-in by its name, so that the library can call what it does not import."""

    __slots__ = ()


# What models can ask of the library.
members: Any = Builtin("members")  # A set's items in any order; any other iterable as it is.
alike: Any = Builtin("alike")  # `==`, as a list uses it on its items.
members_of_enum: Any = Builtin("members_of_enum")
has_keys: Any = Builtin("has_keys")  # Whether it is a mapping other than a dict.
become: Any = Builtin("become")  # Give the first container the second's items.
empty_dict: Any = Builtin("empty_dict")
most_bits: Any = Builtin("most_bits")  # That a natural number can have, for any input.
around: Any = Builtin("around")  # A generator, as a built-in that takes from these iterators.
pieces: Any = Builtin("pieces")  # Each match of a pattern, and each character between them.
without_gaps: Any = Builtin("without_gaps")  # The same text, in a form that is cheap to index.
END: Any = object()
