"""Which names belong to a function, and where a name is found while it runs."""

from __future__ import annotations

import ast
import sys
import types
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from types import FunctionType, ModuleType
from typing import Any, NamedTuple, cast
from weakref import WeakKeyDictionary

from nlcodes.verify._readers.python.interpreter.source import Defined
from nlcodes.verify._readers.python.known import check_syntax
from nlcodes.verify._readers.python.library.run import Cell, Run, StartAgain
from nlcodes.verify._readers.python.objects import UNBOUND, MadeFunction, Slot
from nlcodes.verify._symbolic.guards import Guard
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Value

Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
_MODELS = __name__.replace("interpreter.scopes", "models.")
_LAZY = getattr(types, "LazyImportType", None)
_FIRST = ".0"  # A comprehension's one parameter: the iterator of its first `for`.


_MUTATORS = {
    *("add", "append", "clear", "discard", "extend", "insert", "pop", "popitem", "remove"),
    *("reverse", "setdefault", "sort", "update"),
}


class Write(NamedTuple):
    """Syntax that may change something from before the call."""

    node: ast.expr
    owner: ast.expr | None  # None for a global or a nonlocal name.
    name: str  # Of that variable or of an attribute; "" for the items of the owner.


@dataclass(frozen=True)
class Routine:
    """A function, a lambda or a comprehension, as statements."""

    parameters: ast.arguments
    body: list[ast.stmt]
    names: frozenset[str]
    globals: frozenset[str] = frozenset()
    is_generator: bool = False
    writes: tuple[Write, ...] = ()


@dataclass(eq=False)
class Closure(MadeFunction):
    """A function that can be read, with the frame in which it was made."""

    routine: Routine
    home: FunctionType  # The real function that it is, or is written in.
    parent: Frame | None
    defaults: tuple[Value, ...] = ()
    keyword_defaults: dict[str, Value] = field(default_factory=dict)


_ROUTINES: WeakKeyDictionary[ast.AST, Routine] = WeakKeyDictionary()


def routine(node: Defined | Comprehension) -> Routine:
    """The statements and the local names of a function or a comprehension."""
    if node not in _ROUTINES:
        if isinstance(node, ast.AsyncFunctionDef):
            raise Unreadable("is not modelled for an async function")
        check_syntax(ast.walk(node))
        make = _function if isinstance(node, ast.FunctionDef | ast.Lambda) else _comprehension
        _ROUTINES[node] = make(node)  # type: ignore[arg-type]
    return _ROUTINES[node]


def own_nodes(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """The nodes of one scope: no bodies of inner functions, nor variables of comprehensions."""
    for node in nodes:
        yield node
        inner = list(ast.iter_child_nodes(node))
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            inner = [part for part in inner if part not in node.body]
        elif isinstance(node, ast.Lambda):
            inner = [node.args]
        elif isinstance(node, ast.comprehension):
            inner = [node.iter, *node.ifs]
        yield from own_nodes(inner)


def bound_names(nodes: Iterable[ast.AST]) -> Iterator[str]:
    """The names that these nodes assign, import, define or delete."""
    for node in nodes:
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            yield node.id
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(name := getattr(node, "name", getattr(node, "rest", None)), str):
            yield name


def free_names(nodes: Iterable[ast.AST]) -> set[str]:
    """The names that occur in these nodes, but for the variables of their comprehensions."""
    found = set[str]()
    for node in nodes:
        inner = free_names(ast.iter_child_nodes(node))
        if isinstance(node, Comprehension):
            inner -= {*bound_names(own_nodes(part.target for part in node.generators))}
            inner |= free_names([node.generators[0].iter])
        found |= {node.id} if isinstance(node, ast.Name) else inner
    return found


def names_outside(whole: Routine, parts: Iterable[ast.AST]) -> set[str]:
    """The parameters of a routine, and the names that it uses outside these parts of it."""
    inside = {node for part in parts for node in ast.walk(part)}
    nodes = {node for part in (whole.parameters, *whole.body) for node in ast.walk(part)} - inside
    parameters = {node.arg for node in nodes if isinstance(node, ast.arg)}
    return parameters | {node.id for node in nodes if isinstance(node, ast.Name)}


def writes_in(nodes: Sequence[ast.AST]) -> Iterator[Write]:
    """Each place where these nodes may change something other than a local variable."""
    outer = {name for n in nodes if isinstance(n, ast.Global | ast.Nonlocal) for name in n.names}
    for node in nodes:
        match node:
            case ast.Name(name, ast.Store() | ast.Del()) if name in outer:
                yield Write(node, None, name)
            case ast.Attribute(owner, name, ast.Store() | ast.Del()):
                yield Write(node, owner, name)
            case ast.Subscript(owner, _, ast.Store() | ast.Del()):
                yield Write(node, owner, "")
            case ast.Call(ast.Attribute(owner, method)) if method in _MUTATORS:
                yield Write(node, owner, "")


def _function(node: ast.FunctionDef | ast.Lambda) -> Routine:
    """A `def` or a `lambda` as a routine."""
    body = node.body
    if isinstance(body, ast.expr):
        body = [ast.copy_location(ast.Return(body), body)]
    nodes = list(own_nodes(body))
    parameters = (part.arg for part in ast.iter_child_nodes(node.args) if isinstance(part, ast.arg))
    names = {*bound_names(nodes), *parameters}
    if any(isinstance(n, ast.AnnAssign) and not n.simple and not n.value for n in nodes):
        raise Unreadable("has an annotation that assigns nothing")
    declared = {
        kind: frozenset(name for n in nodes if isinstance(n, kind) for name in n.names)
        for kind in (ast.Global, ast.Nonlocal)
    }
    is_generator = any(isinstance(n, ast.Yield | ast.YieldFrom) for n in nodes)
    own = frozenset(names.difference(*declared.values()))
    writes = tuple(writes_in(nodes))
    return Routine(node.args, body, own, declared[ast.Global], is_generator, writes)


def _comprehension(node: Comprehension) -> Routine:
    """A comprehension as nested loops around a `yield`."""
    if any(part.is_async for part in node.generators):
        raise Unreadable
    item = (
        ast.Tuple([node.key, node.value], ast.Load())
        if isinstance(node, ast.DictComp)
        else node.elt
    )
    body: ast.stmt = ast.Expr(ast.Yield(item))
    for k, part in reversed(list(enumerate(node.generators))):
        for test in reversed(part.ifs):
            body = ast.If(test, [body], [])
        body = ast.For(part.target, part.iter if k else ast.Name(_FIRST, ast.Load()), [body], [])
    ast.fix_missing_locations(ast.copy_location(body, node))
    names = {_FIRST, *bound_names(own_nodes(part.target for part in node.generators))}
    parameters = ast.arguments([], [ast.arg(_FIRST)], None, [], [], None, [])
    writes = tuple(writes_in(list(own_nodes([node]))))
    return Routine(parameters, [body], frozenset(names), is_generator=True, writes=writes)


def imported(load: Callable[[], Value]) -> Value:
    """Import for real. If that ran a module, it may have changed what was read so far."""
    before = len(sys.modules)
    try:
        value = load()
    except Exception as error:
        raise Unreadable(f"fails with {type(error).__name__}", "import it at the top") from error
    if len(sys.modules) != before:
        raise StartAgain
    return value


def resolved(value: Any) -> Value:
    """What Python gives for a global: since 3.15, a `lazy` import leaves a stand-in there."""
    return resolved(imported(value.resolve)) if type(value) is _LAZY else cast(Value, value)


def global_of(run: Run, module: ModuleType, name: str) -> Value:
    """`module.name`, which must exist."""
    names = vars(module)
    if type(file := names.get("__file__")) is str:
        run.modules[file] = names
    return run.get_outer(run.cell(names, name), resolved(names[name]))


def is_model(function: FunctionType) -> bool:
    return str(function.__globals__.get("__name__")).startswith(_MODELS)


class Frame:
    """One call. Inner functions share its slots, so they bind late as Python's do."""

    def __init__(self, run: Run, closure: Closure) -> None:
        self.run, self.routine, self.parent = run, closure.routine, closure.parent
        self.home, self.slots = closure.home, {name: Slot() for name in closure.routine.names}
        # Errors are reported at the user's line, and not inside a model.
        self.is_model = is_model(self.home)
        self.exits: list[tuple[type, Guard, Value]] = []  # Each return, break and continue.
        self.wanted: Guard | None = None  # In a generator: the inputs that still ask for items.
        if not self.is_model:
            run.callers.setdefault(id(self.routine), self)
            run.writers += [self] if self.routine.writes else []

    def slot(self, name: str) -> Slot | None:
        """The variable of this name, here or in an enclosing call that is being read."""
        if name in self.slots:
            return self.slots[name]
        return None if not self.parent or name in self.routine.globals else self.parent.slot(name)

    def _is_global(self, name: str) -> bool:
        return name in self.routine.globals or bool(self.parent and self.parent._is_global(name))

    def load(self, name: str) -> Value:
        """A name's value: a local, a real closure's cell, a global or a built-in."""
        if name in self.slots:
            return self.run.read(self.slots[name])
        if slot := self.slot(name):
            # In a comprehension, the type of this error depends on Python's version.
            return self.run.read(slot, Unreadable)
        cell, value = self.outer(name)
        if not self.is_model:
            value = self.run.get_outer(cell, value)
            self.run.modules[self.home.__code__.co_filename] = self.home.__globals__
        if value is UNBOUND:
            self.run.fail(NameError)
        return value

    def outer(self, name: str) -> tuple[Cell, Value]:
        """A variable from before the call, and its value or `UNBOUND`."""
        free = self.home.__code__.co_freevars
        if name in free and not self._is_global(name):
            held = (self.home.__closure__ or ())[free.index(name)]
            try:
                return self.run.cell(held, name), held.cell_contents
            except ValueError:
                return self.run.cell(held, name), UNBOUND
        cell = self.run.cell(self.home.__globals__, name)
        for names in attrgetter("__globals__", "__builtins__")(self.home):
            if type(names) is not dict:
                raise Unreadable("has globals that are not a plain dict")
            if name in names:
                return cell, resolved(names[name])
        return cell, UNBOUND

    def store(self, name: str, value: Value) -> None:
        if slot := self.slot(name):
            self.run.write(slot, value)
        else:
            self.run.set_outer(self.outer(name)[0], value)
