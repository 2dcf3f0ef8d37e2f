"""Which names belong to a function, and where a name is found while it runs."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from operator import attrgetter
from types import FunctionType
from weakref import WeakKeyDictionary

from nlcodes.verify._readers.python.domains.values import Function, Slot
from nlcodes.verify._readers.python.interpreter.source import Defined
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.refusals import Outlives
from nlcodes.verify._symbolic.diagrams import Value
from nlcodes.verify._symbolic.guards import Guard
from nlcodes.verify._symbolic.refusals import Unreadable

Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
_MODELS = __name__.replace("interpreter.scopes", "models.")
_FIRST = ".0"  # A comprehension's one parameter: the iterator of its first `for`.


@dataclass(frozen=True)
class Routine:
    """A function, a lambda or a comprehension, as statements."""

    parameters: ast.arguments
    body: list[ast.stmt]
    names: frozenset[str]
    globals: frozenset[str] = frozenset()
    is_generator: bool = False


@dataclass(eq=False)
class Closure(Function):
    routine: Routine
    home: FunctionType  # The real function that it is, or is written in.
    parent: Frame | None
    defaults: tuple[Value, ...] = ()
    keyword_defaults: dict[str, Value] = field(default_factory=dict)


_ROUTINES: WeakKeyDictionary[ast.AST, Routine] = WeakKeyDictionary()


def routine(node: Defined | Comprehension) -> Routine:
    if node not in _ROUTINES:
        if isinstance(node, ast.AsyncFunctionDef) or getattr(node, "type_params", None):
            raise Unreadable("is not modelled for an async or a generic function")
        is_function = isinstance(node, ast.FunctionDef | ast.Lambda)
        _ROUTINES[node] = _function(node) if is_function else _comprehension(node)  # type: ignore[arg-type]
    return _ROUTINES[node]


def own_nodes(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """All but the bodies of inner functions, and the variables of comprehensions."""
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
    for node in nodes:
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            yield node.id
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(name := getattr(node, "name", getattr(node, "rest", None)), str):
            yield name


def _function(node: ast.FunctionDef | ast.Lambda) -> Routine:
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
    return Routine(node.args, body, own, declared[ast.Global], is_generator)


def _comprehension(node: Comprehension) -> Routine:
    if any(part.is_async for part in node.generators):
        raise Unreadable
    is_dict = isinstance(node, ast.DictComp)
    item = ast.Tuple([node.key, node.value], ast.Load()) if is_dict else node.elt  # type: ignore[union-attr]
    body: ast.stmt = ast.Expr(ast.Yield(item))
    for k, part in reversed(list(enumerate(node.generators))):
        for test in reversed(part.ifs):
            body = ast.If(test, [body], [])
        body = ast.For(part.target, part.iter if k else ast.Name(_FIRST, ast.Load()), [body], [])
    ast.fix_missing_locations(ast.copy_location(body, node))
    names = {_FIRST, *bound_names(own_nodes(part.target for part in node.generators))}
    parameters = ast.arguments([], [ast.arg(_FIRST)], None, [], [], None, [])
    return Routine(parameters, [body], frozenset(names), is_generator=True)


class Frame:
    """One call. Inner functions share its slots, so they bind late as Python's do."""

    def __init__(self, run: Run, closure: Closure) -> None:
        self.run, self.routine, self.parent = run, closure.routine, closure.parent
        self.home, self.slots = closure.home, {name: Slot() for name in closure.routine.names}
        # Errors are reported at the user's line, and not inside a model.
        self.is_model = str(self.home.__globals__.get("__name__")).startswith(_MODELS)
        self.exits: list[tuple[type, Guard, Value]] = []  # Each return, break and continue.
        self.wanted: Guard | None = None  # In a generator: the inputs that still ask for items.

    def slot(self, name: str) -> Slot | None:
        if name in self.slots:
            return self.slots[name]
        return None if not self.parent or name in self.routine.globals else self.parent.slot(name)

    def _is_global(self, name: str) -> bool:
        return name in self.routine.globals or bool(self.parent and self.parent._is_global(name))

    def load(self, name: str) -> Value:
        if name in self.slots:
            return self.run.read(self.slots[name])
        if slot := self.slot(name):
            # In a comprehension, the type of this error depends on Python's version.
            return self.run.read(slot, Unreadable)
        free = self.home.__code__.co_freevars
        if name in free and not self._is_global(name):
            try:
                return (self.home.__closure__ or ())[free.index(name)].cell_contents
            except ValueError:
                self.run.fail(NameError)
        for names in attrgetter("__globals__", "__builtins__")(self.home):
            if type(names) is not dict:
                raise Unreadable("has globals that are not a plain dict")
            if name in names:
                return names[name]
        return self.run.fail(NameError)

    def store(self, name: str, value: Value) -> None:
        if not (slot := self.slot(name)):
            raise Outlives
        self.run.write(slot, value)
