"""Lazy caches: the reading must hold whether they are cold or warm, after any order of calls.

    if key not in CACHE:            if TABLE is None:
        CACHE[key] = load(key)          TABLE = build()

That is so if an entry depends on its key alone, and a call looks only at entries that it has made
sure of. So the loader is always read, until it opens a file, and it must be the cache's only one.
If the entry is missing, the real function is called to fill it, and the reading starts again.
Any other way of changing what the function looks at is refused, even if no input reaches it now.
"""

import ast
import gc
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from inspect import getattr_static
from itertools import chain
from types import CellType, FrameType, FunctionType, GeneratorType, NoneType
from typing import Any, NamedTuple, NoReturn, cast

from nlcodes.verify._readers.python.interpreter.scopes import (
    Closure,
    Frame,
    Write,
    bound_names,
    free_names,
    names_outside,
    own_nodes,
    routine,
    writes_in,
)
from nlcodes.verify._readers.python.interpreter.source import Defined, definition, definitions_in
from nlcodes.verify._readers.python.library.kinds import in_class, is_class, is_plain, kind_of
from nlcodes.verify._readers.python.library.leafwise import flat
from nlcodes.verify._readers.python.library.run import (
    AllRaised,
    Cache,
    Cell,
    EmptyCache,
    Loads,
    Outlives,
    Place,
    Run,
    holder_of,
)
from nlcodes.verify._readers.python.objects import UNBOUND, Instance, Items, Mutable
from nlcodes.verify._readers.python.sequences import Seq, dense, spelled
from nlcodes.verify._symbolic.diagrams import identity, leaves
from nlcodes.verify._symbolic.guards import NOBODY, union
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Value, is_symbolic, size_of

MOST_KEYS = 16
TRUSTED = "fills a cache, whose loader is trusted to depend on its key alone"
CONTAINERS = list, dict, set, bytearray
_LOOKS = (
    "looks at a cache, whose contents depend on earlier calls",
    "take only the entry that this call has made sure of, or use functools.cache",
)
_RIVAL = "changes a cache that has another loader", "give each loader a cache of its own"
_JUMPS = ast.Return, ast.Raise, ast.Break, ast.Continue, ast.Yield, ast.YieldFrom
_OTHER = "finds another value in the cache than its loader gives", "start with it empty"
_Named = Callable[[str], tuple[Cell | None, list[Value]]]
_Load = Callable[[Frame, Sequence[ast.stmt]], Value]


class _Site(NamedTuple):
    """An `if` in one of the two forms."""

    cache: str
    key: str  # "" in the second form.
    target: ast.expr
    names: set[str]  # Those that its body uses, but for the two above.
    text: str


@lru_cache(2**12)
def _site(node: ast.If) -> _Site | None:
    match node.test:
        case ast.Compare(ast.Name(key), [ast.NotIn()], [ast.Name(cache)]):
            target = f"{cache}[{key}]"
        case ast.Compare(ast.Name(cache), [ast.Is()], [ast.Constant(None)]):
            key, target = "", cache
        case _:
            return None
    last = node.body[-1]
    while isinstance(last, ast.With):
        last = last.body[-1]
    if not isinstance(last, ast.Assign) or list(map(ast.unparse, last.targets)) != [target]:
        return None
    inside = list(own_nodes(node.body))
    if node.orelse or any(isinstance(n, _JUMPS) for n in inside) or key in bound_names(inside):
        return None
    names = {*free_names(node.body), *(n.asname or n.name for n in inside if type(n) is ast.alias)}
    return _Site(cache, key, last.targets[0], names - {key, cache}, ast.dump(node))


def filled(frame: Frame, node: ast.If, load: _Load) -> bool:
    """Read this `if` as the loader of a cache, if it is one. `load` reads its body."""
    run, site = frame.run, _site(node)
    if not site or frame.slot(site.cache) or not _has_key_alone(frame, node, site):
        return False
    cell, table = frame.outer(site.cache)
    key = frame.load(site.key) if site.key else None
    if table is UNBOUND or (site.key and type(table) is not dict) or cell in run.scratch:
        return False
    if site.key:
        run.look_at(cell)
    if size_of(key) > MOST_KEYS:
        raise Unreadable(f"fills a cache with over {MOST_KEYS} keys", "use functools.cache")
    cell = (id(table), "") if site.key else cell
    if cell not in run.caches and site.key and _is_held_elsewhere(table):
        raise Unreadable(*_LOOKS)
    loader = id(frame.home.__globals__), site.text
    if run.caches.setdefault(cell, Cache(run.place, loader)).loader != loader:
        raise Unreadable(*_RIVAL)
    run.caches[cell].stores.add(site.target)
    run.modules[frame.home.__code__.co_filename] = frame.home.__globals__
    run.each(flat(run, key, is_nested=True), partial(_fill, frame, node, site, load, cell))
    return True


def _has_key_alone(frame: Frame, node: ast.If, site: _Site) -> bool:
    """Whether the loader shares no other variable with the call that it is in."""
    local = {name for name in site.names if frame.slot(name)}
    free = frame.home.__code__.co_freevars
    if site.names & set(free) and site.cache not in free:
        return False  # Another closure of this code may fill the same cache.
    return not local or local <= frame.slots.keys() - names_outside(frame.routine, node.body)


def _is_held_elsewhere(table: object) -> bool:
    """Whether more than variables lead to it, as a `CACHE.get` that was made beforehand does."""

    def is_variable(holder: object) -> bool:
        is_module = type(holder) is dict and "__builtins__" in holder
        return is_module or type(holder) in (CellType, FrameType, GeneratorType)

    if all(map(is_variable, gc.get_referrers(table))):
        return False
    gc.collect()
    return not all(map(is_variable, gc.get_referrers(table)))


def _fill(frame: Frame, node: ast.If, site: _Site, load: _Load, cell: Cell, key: Value) -> None:
    """Read the loader for one key, and see that the real cache holds what it gives."""
    run, known = frame.run, frame.run.caches[cell].filled
    table: Any = frame.outer(site.cache)[1]
    check_key(key)
    if identity(key) not in known:
        alone = Frame(run, Closure(frame.routine, frame.home, frame.parent))
        alone.slots[site.key] = run.slot(key)
        if site.key and not is_plain(run, list(table)):
            raise Unreadable(*_LOOKS)
        is_there = key in table if site.key else table is not None
        try:
            made = loaded(run, partial(load, alone, node.body))
        except AllRaised:
            if is_there:  # Then Python does not run the loader, and raises nothing.
                raise Unreadable(*_OTHER) from None
            raise
        if not is_there:
            raise EmptyCache
        if _differs(run, made, table[key] if site.key else table):
            raise Unreadable(*_OTHER)
    known[identity(key)] = union([known.get(identity(key), NOBODY), run.guard])


def loaded(run: Run, load: Callable[[], Value]) -> Value:
    """Read a cache's loader. If it opens a file, stop there and give `UNBOUND`."""
    guard, place, raised, handling = run.guard, run.place, len(run.raised), len(run.handling)
    try:
        with run.caching():
            made = load()
    except Loads:
        made, run.guard = UNBOUND, guard
        del run.raised[raised:], run.handling[handling:]
    run.place = place
    return made


def check_key(key: Value) -> None:
    """Refuse a key that a cache may take for another, as it takes 1.0 and True for 1."""
    for leaf in leaves(key):
        if (kind := kind_of(leaf)) is tuple:
            for part in spelled(leaf).items:
                check_key(part)
        elif kind not in (str, int, bytes, NoneType, re.Pattern, type):
            raise Unreadable(
                "is modelled only for a cache whose keys are texts or integers, or tuples of those",
                "turn the key into one of those",
            )


def _differs(run: Run, made: Value, held: Any) -> bool:
    """Whether a value that was read is seen to differ from a real one."""
    if type(made) is Instance:
        fields = ((run.read(s), getattr_static(held, n, UNBOUND)) for n, s in made.fields.items())
        return type(held) is not made.kind or (
            hasattr(held, "__dict__") and any(_differs(run, *pair) for pair in fields)
        )
    if type(made) is Mutable:
        return type(held) is not made.kind or _differs(run, run.read(made.slot), held)
    if type(made) is Items:
        parts = dense(list, [*made.table, *made.table.values()])
        return _differs(run, parts, [*held, *held.values()])
    if type(made) is Seq and made.kind in (list, tuple, bytearray):
        is_alike = type(held) is made.kind and len(held) == len(made.items)
        return not is_alike or any(map(partial(_differs, run), made.items, held))
    if type(made) is Seq and made.kind in (set, frozenset):
        return bool(set(made.items) != held)
    is_data = not is_symbolic(made) and is_plain(run, made) and type(made) is not re.Match
    return is_data and (type(made) is not type(held) or made != held)


def is_cache(frame: Frame, name: str) -> bool:
    known = frame.run.caches
    if not known or frame.slot(name):
        return False
    cell, table = frame.outer(name)
    return cell not in frame.run.scratch and (id(table), "") in known


def entry(run: Run, table: dict[Value, Value], key: Value) -> Value:
    """`CACHE[key]`."""

    def at(leaf: Value) -> Value:
        if not run.has_filled((id(table), ""), leaf):
            raise Unreadable(*_LOOKS)
        return table[leaf]

    return run.each(flat(run, key, is_nested=True), at)


def check_state(run: Run) -> list[Place]:
    """Refuse a reading that may depend on earlier calls.

    It returns the places where code that was not read can change a global that was.
    """
    for cell in *run.caches, *run.scratch:
        # A namespace may also be looked at as a dict, as through `globals()`.
        for seen in {cell, (cell[0], "")} & run.looks.keys():
            why = _LOOKS if cell in run.caches else (str(Outlives()), "work on a copy")
            _refuse(run, run.looks[seen], *why)
    stores = {store for cache in run.caches.values() for store in cache.stores}
    used = run.looks.keys() | run.caches.keys()
    writers = [(frame, used) for frame in run.writers]
    for frame, watched in *writers, *((frame, run.looks.keys()) for frame in _callees(run)):
        for write in frame.routine.writes:
            cells = set() if write.node in stores else set(_cells(write, partial(_named, frame)))
            if cells & watched:
                _refuse(
                    run,
                    Place(frame.home.__code__.co_filename, write.node),
                    "may change something that outlives the call, and that the function looks at",
                    "build it when the module is loaded, or with functools.cache",
                    frame.home if watched is used else None,  # Only one that ran can be called.
                )
    return [place for file in list(run.modules) for place in _check_module(run, file)]


def _refuse(
    run: Run, place: Place | None, reason: str, hint: str, helper: object = None
) -> NoReturn:
    run.place, run.guard = place, NOBODY
    refusal = Unreadable(reason, hint)
    vars(refusal).update(helper=helper)
    raise refusal


def _check_module(run: Run, file: str) -> Iterator[Place]:
    """Inputs outside the pattern may reach other loaders, so all of a module's count."""
    names = run.modules[file]

    def named(name: str) -> tuple[Cell, list[Value]]:
        return (id(names), name), [names.get(name)]

    for function in definitions_in(file, names):
        for write, site in _global_writes(function):
            for cell in _cells(write, named):
                place, cache = Place(file, write.node), run.caches.get(cell)
                if cache and not (site and cache.loader == (id(names), site.text)):
                    _refuse(run, place, *_RIVAL)
                if cell in run.looks and site:
                    _refuse(run, run.looks[cell], *_LOOKS)
                if cell in run.looks:
                    yield place


@lru_cache(2**12)
def _global_writes(function: Defined) -> list[tuple[Write, _Site | None]]:
    """Each change to a global or its items, but for those that only empty it."""
    nodes = list(own_nodes([function.body] if isinstance(function, ast.Lambda) else function.body))
    local = {*bound_names(nodes), *(n.arg for n in ast.walk(function.args) if type(n) is ast.arg)}
    local -= {name for n in nodes if type(n) is ast.Global for name in n.names}
    sites, resets = dict[ast.expr, _Site](), set[ast.expr]()
    for node in nodes:
        match node:
            case ast.If() if site := _site(node):
                # Two loaders with one text are the same only if their names mean the same.
                shared = site.names & local - {*bound_names(own_nodes(node.body))}
                sites[site.target] = site._replace(text="") if shared else site
            case ast.Assign([ast.Name() as reset], ast.Constant(None)):
                resets.add(reset)
            case ast.Call(ast.Attribute(_, "clear")):
                resets.add(node)
    return [
        (write, sites.get(write.node))
        for write in writes_in(nodes)
        if write.node not in resets and not free_names([_root(write.owner or write.node)]) & local
    ]


def _root(node: ast.expr) -> ast.expr:
    return _root(node.value) if isinstance(node, ast.Attribute | ast.Subscript) else node


def _named(frame: Frame, name: str) -> tuple[Cell | None, list[Value]]:
    """A variable's cell, and the objects from before the call that it stands for."""
    if not (slot := frame.slot(name)):
        cell, value = frame.outer(name)
        return cell, [value]
    if not (real := [value for _, value in slot.writes if not is_symbolic(value)]):
        return None, []
    # A variable that is bound twice may be a copy by the time that it is changed.
    body = frame.routine.body
    bound = [*bound_names(own_nodes(body)), *names_outside(frame.routine, body)]
    return None, real if bound.count(name) < 2 else []


def _cells(write: Write, named: _Named) -> Iterator[Cell]:
    """What a write would change, as far as the syntax tells."""
    if write.owner is None:
        yield from filter(None, named(write.name)[:1])
    for owner in _objects(write.owner, named) if write.owner else ():
        if write.name and owner is not None:
            yield id(holder_of(owner, write.name)), write.name
        elif issubclass(type(owner), CONTAINERS):
            yield id(owner), ""


def _objects(node: ast.expr, named: _Named) -> list[Value]:
    """The objects from before the call that an expression may be, or be an item of."""
    if isinstance(node, ast.Attribute):
        return [getattr_static(owner, node.attr, None) for owner in _objects(node.value, named)]
    if isinstance(node, ast.Subscript):
        return _objects(node.value, named)
    return named(node.id)[1] if isinstance(node, ast.Name) else []


def _callees(run: Run) -> Iterator[Frame]:
    """A frame for each function that the code which was read names in a call, directly or not.

    With `if TABLE is None: prepare()`, a warm reading never enters the function that sets it.
    """
    waiting, seen = list(run.callers.values()), set[object]()
    files = {*run.modules, *(frame.home.__code__.co_filename for frame in waiting)}
    for frame in waiting:
        for function, given in _calls_in(frame):
            key = function, *map(id, chain(*given))
            if function.__code__.co_filename in files and key not in seen:
                seen.add(key)
                with suppress(Unreadable):
                    callee = Frame(run, Closure(routine(definition(function)), function, None))
                    names = function.__code__.co_varnames[: function.__code__.co_argcount]
                    for name, values in zip(names, given, strict=False):
                        if slot := callee.slot(name):
                            slot.writes += [(NOBODY, value) for value in values]
                    waiting.append(callee)
                    yield callee


def _calls_in(frame: Frame) -> Iterator[tuple[FunctionType, list[list[Value]]]]:
    """Each Python function that this code calls by name, with what each argument may be."""
    objects = partial(_objects, named=partial(_named, frame))
    for call in (node for node in own_nodes(frame.routine.body) if type(node) is ast.Call):
        owners = objects(call.func.value) if type(call.func) is ast.Attribute else [None]
        name = getattr(call.func, "attr", "")
        for owner, found in zip(owners, objects(call.func), strict=False):
            kind, how = owner if is_class(owner) else type(owner), type(cast(object, found))
            function = cast(Any, found).__func__ if how in (classmethod, staticmethod) else found
            if type(function) is FunctionType:
                given = list(map(objects, call.args))
                if how is classmethod:
                    given.insert(0, [kind])
                elif kind is not owner and function is in_class(kind, name):
                    given.insert(0, [owner])
                yield function, given
