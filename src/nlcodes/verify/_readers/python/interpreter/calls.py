"""Calls. Whatever is written in Python is read, and never run.

Python's own callables are told from everybody else's by what they are, and not by their place.
"""

import functools
import gc
import os
import sys
import types
from collections import OrderedDict
from collections.abc import Callable, Collection, Iterator
from functools import partial, wraps
from inspect import CO_ASYNC_GENERATOR, CO_COROUTINE
from math import inf
from operator import is_
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, cast

from nlcodes._limits import MAX_FUNCTION_CASES
from nlcodes.verify._readers.python import models  # noqa: F401
from nlcodes.verify._readers.python.interpreter.attributes import CACHED, store_attribute
from nlcodes.verify._readers.python.interpreter.caches import TRUSTED, check_key, loaded
from nlcodes.verify._readers.python.interpreter.classes import Named, generated, instance
from nlcodes.verify._readers.python.interpreter.scopes import Closure, Frame, is_model, routine
from nlcodes.verify._readers.python.interpreter.source import definition, located
from nlcodes.verify._readers.python.interpreter.statements import block
from nlcodes.verify._readers.python.known import DATA, IS_BUILT_IN
from nlcodes.verify._readers.python.library.builtins import call_builtin
from nlcodes.verify._readers.python.library.dicts import new_dict
from nlcodes.verify._readers.python.library.kinds import (
    MISSING,
    by_kind,
    in_class,
    is_class,
    kind_of,
    not_for,
)
from nlcodes.verify._readers.python.library.leafwise import flat
from nlcodes.verify._readers.python.library.protocols import KEEP_THE_OBJECT, data_of
from nlcodes.verify._readers.python.library.registry import Builtin
from nlcodes.verify._readers.python.library.run import AllRaised, Place, Run
from nlcodes.verify._readers.python.library.streams import Stream
from nlcodes.verify._readers.python.objects import UNBOUND, BoundMethod
from nlcodes.verify._readers.python.real_calls import Raised, briefly, name_of
from nlcodes.verify._readers.python.sequences import Entry, Seq, dense
from nlcodes.verify._symbolic.diagrams import Node, Space, identity
from nlcodes.verify._symbolic.guards import NOBODY, union
from nlcodes.verify._symbolic.refusals import PastLimit, Unreadable
from nlcodes.verify._symbolic.values import Value, is_fixed, is_symbolic

_PLACEHOLDER = getattr(functools, "Placeholder", object())
_LIBRARY = str(Path(os.__file__).parent)
_PASS_IT = "pass that as an argument or a result"
_RENAMED = {"math.integer": "math", "re.prefixmatch": "match"}  # By Python 3.15.


class Interpreter(Run):
    """A reading that can call whatever is written in Python."""

    def __init__(self, space: Space) -> None:
        super().__init__(space)
        self._closures: dict[FunctionType, Closure | Builtin | BoundMethod] = {}
        self._cached: dict[object, Value] = {}
        self._shared = 0
        self.vouched: Collection[FunctionType] = ()  # Helpers that are called, and not read.
        self._real: list[tuple[Place | None, Callable[[], object]]] = []  # Each call of one.

    def call(self, function: Value, /, *values: Value, **named: Value) -> Value:
        """Unwrap methods, partials and caches, down to a closure, a built-in or a class."""
        if type(function) is Closure:
            return _invoke(self, function, values, named)
        if type(function) is Builtin:
            return call_builtin(self, str(function), values, named)
        if type(function) is BoundMethod:
            return self.call(function.function, function.owner, *values, **named)
        if type(function) is Node:
            return self.each(function, lambda one: self.call(one, *values, **named))
        if type(function) is FunctionType:
            return self._python(function, values, named)
        if type(function) is types.MethodType:
            return self.call(function.__func__, cast(Value, function.__self__), *values, **named)
        if type(function) is partial:
            if any(given is _PLACEHOLDER for given in function.args):
                raise Unreadable("has a functools.Placeholder, which is not modelled", "use a def")
            return self.call(function.func, *function.args, *values, **function.keywords | named)
        if function is object.__setattr__ and len(values) == 3 and type(values[1]) is str:
            return store_attribute(self, values[0], values[1], values[2], is_direct=True)
        if type(function) is types.MethodDescriptorType and values:
            return by_kind(self, partial(self._method, function, values[1:], named), values[0])
        if type(function) is CACHED:
            return self._through_cache(function, values, named)
        if is_class(function) and (issubclass(function, BaseException) or function is OrderedDict):
            return instance(self, function, values, named)
        if builtin := _as_builtin(function):
            return self.call(builtin, *values, **named)
        if is_class(function):
            return instance(self, function, values, named)
        if kind_of(function) in DATA:
            self.fail(TypeError)
        if type(method := in_class(kind_of(function), "__call__")) is not FunctionType:
            raise Unreadable(f"calls a {kind_of(function).__name__}, which is not modelled")
        return self.call(method, function, *values, **named)

    def _python(self, function: FunctionType, values: tuple[Value, ...], named: Named) -> Value:
        """Read a real function. If it is refused, note whether it could be called instead."""
        given = dense(tuple, [*values, *named.values()])
        if function in self.vouched and _are_few(given):
            if self.scratch:
                raise Unreadable(
                    "may read a global or an attribute that this call has set", _PASS_IT
                )
            note = f"calls {name_of(function)} for real: assume_pure says it has no hidden state"
            self.remarks.setdefault(note, self.place)
            return self._for_real(function, given, list(named))
        try:
            if function not in self._closures:
                known = generated(function) or _as_builtin(function)
                self._closures[function] = known or _closure(function)
            return self.call(self._closures[function], *values, **named)
        except Unreadable as refusal:
            is_own = not _as_builtin(function) and not is_model(function)
            if is_own and not isinstance(refusal, PastLimit) and _are_few(given):
                vars(refusal).setdefault("helper", function)
            raise

    def _for_real(self, function: Any, arguments: Seq, names: list[str]) -> Value:
        """Call a function on each value of its arguments, the last of which have these names."""
        count = len(arguments.items) - len(names)

        def on(given: tuple[Value, ...]) -> Value:
            call = partial(function, *given[:count], **dict(zip(names, given[count:], strict=True)))
            real = partial(briefly, wraps(function)(lambda _: call()), given)
            result = real()
            if function in self.vouched:
                self._real.append((self.place, real))
            if type(result) is Raised:
                if type(in_class(result.kind, "__init__")) is FunctionType:
                    raise Unreadable(f"raises a {result.kind.__name__}, whose fields are not known")
                self.fail(result.kind)
            return cast(Value, result)

        return self.each(flat(self, arguments), on)

    def check_helpers(self) -> None:
        """Refuse a helper that was called for real, if it changes what the reading looked at."""
        before = self.looked_at() if self._real else []
        for place, again in self._real:
            again()
            if len(now := self.looked_at()) != len(before) or not all(map(is_, now, before)):
                self.place, self.guard = place, NOBODY
                raise Unreadable("changes something that the function looks at", _PASS_IT)

    def _method(
        self,
        method: types.MethodDescriptorType,
        values: tuple[Value, ...],
        named: Named,
        given: Value,
    ) -> Value:
        """Call a method of a built-in class through that class, as in `str.upper(text)`."""
        kind, owner = method.__objclass__, data_of(self, given, "__missing__")
        is_special = method.__name__ in KEEP_THE_OBJECT or issubclass(kind_of(given), OrderedDict)
        if is_special and owner is not given:
            raise not_for(given)
        if kind_of(owner) is not kind:
            raise not_for(owner)
        return self.call(Builtin(f"{kind.__name__}.{method.__name__}"), owner, *values, **named)

    def _through_cache(self, function: Any, values: tuple[Value, ...], named: Named) -> Value:
        """Read the function behind a `functools.cache`, where the cache cannot change the result.

        It can if keys such as 1 and True collide, or if callers share a result that can change.
        """
        given = [*values, *named.values()]
        for value in given:
            check_key(value)
        if function not in self._cached:
            self._cached[function] = None
            CACHED.cache_clear(function)  # What it holds may be from other globals.
            if not any(part is function.__wrapped__ for part in gc.get_referents(function)):
                raise Unreadable("goes through a cache that was renamed by functools.wraps")
        key = function, identity(values), identity(tuple(named.items()))
        is_constant = not any(map(is_symbolic, given))
        if is_constant and key in self._cached:
            return self._cached[key]
        start = self.guard
        result = loaded(self, partial(self.call, function.__wrapped__, *values, **named))
        if result is UNBOUND:
            if not _are_few(arguments := dense(tuple, given)):
                raise Unreadable(
                    "opens a file for each of many keys", "load one table for them all"
                )
            self.remarks.setdefault(TRUSTED, self.place)
            return self._for_real(function, arguments, list(named))
        if is_constant and not is_fixed(result):
            result = flat(self, result)  # A real object, which can then only be read.
            self._shared += 1
            if self._shared > (
                most if (most := CACHED.cache_info(function).maxsize) is not None else inf
            ):
                raise Unreadable("may drop a result that can change", "return a tuple")
        if not is_fixed(result) or (is_constant and is_symbolic(result)):
            raise Unreadable("shares a result that can change", "return a tuple")
        if is_constant and self.guard is start:
            self._cached[key] = result
        return result


def _are_few(arguments: Seq) -> bool:
    return arguments.is_fixed and arguments.size <= MAX_FUNCTION_CASES


def _closure(function: FunctionType) -> Closure:
    """A real function, in the form in which it is read."""
    if function.__code__.co_flags & (CO_COROUTINE | CO_ASYNC_GENERATOR):
        raise Unreadable(f"is not modelled, as {located(function)} is async", "read what it awaits")
    defaults = function.__defaults__ or (), function.__kwdefaults__ or {}
    return Closure(routine(definition(function)), function, None, *defaults)


def _invoke(run: Run, closure: Closure, values: tuple[Value, ...], named: Named) -> Value:
    """Read one call of a function, and merge what its `return` statements give."""
    frame = Frame(run, closure)
    for name, value in _bound(run, closure, values, named).items():
        frame.store(name, value)
    if closure.routine.is_generator:
        return Stream(run, _generated(frame))
    place = run.place
    for _ in block(frame, closure.routine.body):
        pass
    exits = [one[1:] for one in frame.exits] + ([(run.guard, None)] if run.guard else [])
    run.place, run.guard = place or run.place, union(guard for guard, _ in exits)
    return run.joined([(guard.given(run.guard), value) for guard, value in exits])


def _generated(frame: Frame) -> Iterator[Entry]:
    """A generator's items. Its body runs only when asked, and for the inputs that ask."""
    run, items, paused = frame.run, block(frame, frame.routine.body), frame.run.guard
    while True:
        asking, place, mark = run.guard, run.place, len(run.raised)
        frame.wanted, run.guard = asking, paused.within(asking)
        item = next(items, MISSING)
        paused, run.place = run.guard, place
        for guard, _ in run.raised[mark:]:
            asking = asking.without(guard)
        run.guard = asking
        if not asking:
            raise AllRaised
        if item is MISSING:
            return
        yield paused.given(asking), item


def _bound(run: Run, closure: Closure, values: tuple[Value, ...], named: Named) -> Named:
    """Match a call's arguments to the parameters, as Python does."""
    given = closure.routine.parameters
    names = [parameter.arg for parameter in (*given.posonlyargs, *given.args)]
    found = dict(zip(names, values, strict=False))
    if len(names) == len(values) and not (named or given.vararg or given.kwarg or given.kwonlyargs):
        return found
    keywords = {parameter.arg for parameter in (*given.args, *given.kwonlyargs)}
    known = {name: value for name, value in named.items() if name in keywords}
    others = {name: value for name, value in named.items() if name not in keywords}
    is_wrong = bool(known.keys() & found.keys())
    defaults = dict(zip(names[::-1], closure.defaults[::-1], strict=False))
    defaults |= {
        p.arg: closure.keyword_defaults[p.arg]
        for p in given.kwonlyargs
        if p.arg in closure.keyword_defaults
    }
    found = defaults | found | known
    is_wrong |= len(found) < len(names) + len(given.kwonlyargs)
    if is_wrong or (others and not given.kwarg) or (values[len(names) :] and not given.vararg):
        run.fail(TypeError)
    if given.vararg:
        found[given.vararg.arg] = dense(tuple, values[len(names) :]).lowered
    if given.kwarg:
        found[given.kwarg.arg] = new_dict(run, others)
    return found


def _as_builtin(function: Any) -> Builtin | BoundMethod | None:
    """The name of one of Python's own callables. None for Python outside the standard library."""
    kind = type(function)
    if issubclass(kind, types.BuiltinFunctionType) or kind is types.MethodWrapperType:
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
