"""The one change outside a call that is allowed: filling a cache whose value its key decides.

    if key not in CACHE:            if TABLE is None:
        CACHE[key] = load(key)          TABLE = build()

The body is read up to that store, or until it opens a file. Then the real function is called to
fill the cache, and the reading starts again.
"""

import ast
import gc
from collections.abc import Callable, MappingView
from itertools import takewhile
from types import BuiltinMethodType, MappingProxyType, MethodWrapperType

from nlcodes.verify._readers.python.interpreter.scopes import Frame, bound_names, own_nodes
from nlcodes.verify._readers.python.library.leafwise import size_of
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.refusals import EmptyCache, Loads, Outlives
from nlcodes.verify._symbolic.refusals import Unreadable

MOST_KEYS = 16
_LOOKS = "looks at a cache, whose contents outlive the call", "use a constant table"
_VIEWS = BuiltinMethodType, MethodWrapperType, MappingProxyType, MappingView
_JUMPS = ast.Return, ast.Raise, ast.Break, ast.Continue, ast.Yield, ast.YieldFrom


def cache_store(frame: Frame, node: ast.If) -> ast.Assign | None:
    """The statement that fills the cache, if this is one."""
    match node.test:
        case ast.Compare(ast.Name(key), [ast.NotIn()], [ast.Name(cache) as owner]):
            target = f"{cache}[{key}]"
        case ast.Compare(ast.Name(cache) as owner, [ast.Is()], [ast.Constant(None)]):
            key, target = "", cache
        case _:
            return None
    if frame.slot(cache) or node.orelse:
        return None
    last = node.body[-1]
    while isinstance(last, ast.With):
        last = last.body[-1]
    if not isinstance(last, ast.Assign) or list(map(ast.unparse, last.targets)) != [target]:
        return None
    inside = [part for statement in node.body for part in ast.walk(statement)]
    names = {part.id for part in inside if isinstance(part, ast.Name)} - {key}
    if any(isinstance(part, _JUMPS) for part in inside) or key in bound_names(inside):
        return None
    # A value such as len(CACHE), or a second change, would depend on the order of the calls.
    stores = [part for part in inside if type(getattr(part, "ctx", None)) in (ast.Store, ast.Del)]
    outer = [part for part in stores if not (type(part) is ast.Name and frame.slot(part.id))]
    if len(outer) > 1 or [getattr(part, "id", None) for part in inside].count(cache) > 1:
        return None
    if any(slot.writes for name in names if (slot := frame.slot(name))):
        return None
    if key and (
        type(table := frame.load(cache)) is not dict or size_of(frame.load(key)) > MOST_KEYS
    ):
        return None
    frame.run.caches[frame.run.place] = None
    if key:
        own = [n for n in own_nodes(_guarded(frame, node, key)) if isinstance(n, ast.Subscript)]
        uses = {owner, *(n.value for n in own if ast.unparse(n) == target)}
        if id(table) not in frame.run.cache_uses and _has_a_view(table):
            raise Unreadable(*_LOOKS)
        frame.run.cache_uses.setdefault(id(table), set()).update(uses)
    return last


def _guarded(frame: Frame, node: ast.If, key: str) -> list[ast.stmt]:
    """Where the key is sure to be in the cache: from the test on, until the key may change."""
    body = frame.routine.body
    blocks = [body, *(value for part in own_nodes(body) for _, value in ast.iter_fields(part))]
    block = next((b for b in blocks if isinstance(b, list) and node in b), [node])
    return list(
        takewhile(lambda s: key not in bound_names([*ast.walk(s)]), block[block.index(node) :])
    )


def _has_a_view(table: object) -> bool:
    """Such as `CACHE.get`, made beforehand: no expression would then name the cache."""
    return any(isinstance(holder, _VIEWS) for holder in gc.get_referrers(table))


def check_uses(run: Run) -> None:
    """Which other keys a cache has depends on the calls so far, so nothing may look at them."""
    for table, allowed in run.cache_uses.items():
        for place in run.dict_uses.get(table, ()):
            if place.node not in allowed:
                run.place = place
                raise Unreadable(*_LOOKS)


def fill(run: Run, store: ast.Assign, body: Callable[[], None]) -> None:
    """It returns only if every input raises before the store."""
    guard, place = run.guard, run.place
    try:
        body()
    except Loads:
        run.guard, run.place = guard, place
        raise EmptyCache from None
    except Outlives:
        if not run.place or run.place.node is not store:
            raise
        run.place = place
        raise EmptyCache from None
