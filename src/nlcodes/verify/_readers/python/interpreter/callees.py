"""Telling Python's own callables from everybody else's, by what they are and not by their place."""

import os
import sys
from pathlib import Path
from types import BuiltinFunctionType, FunctionType, MethodWrapperType, ModuleType
from typing import Any

from nlcodes.verify._readers.python.domains.values import BoundMethod
from nlcodes.verify._readers.python.known import DATA, IS_BUILT_IN
from nlcodes.verify._readers.python.library.registry import Builtin
from nlcodes.verify._symbolic.refusals import Unreadable

_LIBRARY = str(Path(os.__file__).parent)
_RENAMED = {"math.integer": "math", "re.prefixmatch": "match"}  # By Python 3.15.


def as_builtin(function: Any) -> Builtin | BoundMethod | None:
    """The name of one of Python's own callables. None for Python outside the standard library."""
    kind = type(function)
    if issubclass(kind, BuiltinFunctionType) or kind is MethodWrapperType:
        owner = function.__self__
        if type(owner) is ModuleType:
            return _named(owner.__name__, function.__name__)
        if type(owner) in DATA - {type(None)}:
            return BoundMethod(Builtin(f"{type(owner).__name__}.{function.__name__}"), owner)
        is_class = type(owner) is type and owner.__flags__ & IS_BUILT_IN
        if function is str.maketrans or (is_class and _is_standard(owner.__module__)):
            return Builtin(function.__qualname__)
        raise Unreadable(f"calls {function.__qualname__}, which is not known to be pure")
    if kind is type and function.__flags__ & IS_BUILT_IN:
        return _named(function.__module__, function.__name__)
    if kind is FunctionType and _is_standard(module := str(function.__globals__.get("__name__"))):
        return _named(module, function.__code__.co_qualname)
    if issubclass(kind, type) and _is_standard(function.__module__):
        return _named(function.__module__, function.__qualname__)
    return None


def _named(module: str, name: str) -> Builtin:
    module, name = _RENAMED.get(module, module), _RENAMED.get(f"{module}.{name}", name)
    return Builtin(name if module == "builtins" else f"{module.removeprefix('_')}.{name}")


def _is_standard(module: str) -> bool:
    """Whether this module is the standard library's, and no file that shadows it."""
    file = getattr(sys.modules.get(module), "__file__", None) or _LIBRARY
    return module.partition(".")[0] in sys.stdlib_module_names and file.startswith(_LIBRARY)
