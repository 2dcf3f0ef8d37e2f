"""Statements. Each runs for the inputs in the guard, and leaves there those that go on.

They are generators, which pass up what a `yield` gives: so a generator that is read can pause.
"""

import ast
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import count
from math import inf
from operator import eq
from typing import Any, TypeAlias

from nlcodes._limits import MAX_FUNCTION_TURNS
from nlcodes.verify._readers.python.interpreter import assignments, caches
from nlcodes.verify._readers.python.interpreter.assignments import assign
from nlcodes.verify._readers.python.interpreter.expressions import evaluate, optional, test
from nlcodes.verify._readers.python.interpreter.scopes import (
    Frame,
    bound_names,
    free_names,
    names_outside,
    own_nodes,
)
from nlcodes.verify._readers.python.library.comparisons import compare, identical
from nlcodes.verify._readers.python.library.kinds import by_kind, is_class, is_unordered, kind_of
from nlcodes.verify._readers.python.library.run import MUST_END, AllRaised, Place
from nlcodes.verify._readers.python.library.streams import Stream, stream_of
from nlcodes.verify._readers.python.objects import UNBOUND, Instance, Slot
from nlcodes.verify._symbolic.bits import Atoms, Bits
from nlcodes.verify._symbolic.diagrams import FALSE, TRUE, Node, condition
from nlcodes.verify._symbolic.guards import NOBODY, Guard, partition, union
from nlcodes.verify._symbolic.refusals import PastLimit, Unreadable
from nlcodes.verify._symbolic.values import Value, sure

Yields: TypeAlias = Iterator[Value]


def block(frame: Frame, body: Sequence[ast.stmt]) -> Yields:
    """Run statements in turn, until no input is left on the path."""
    run = frame.run
    for node in body:
        if not _arrive(frame, node):
            return
        try:
            if type(node) in _COMPOUND:
                yield from _COMPOUND[type(node)](frame, node)
            else:
                _simple(frame, node)
        except AllRaised:
            run.guard = NOBODY


def _arrive(frame: Frame, node: ast.stmt) -> Guard:
    """Count a step, note the place, and give the inputs that are still on the path."""
    run = frame.run
    run.step()
    if frame.wanted is not None:
        run.guard = run.guard.within(frame.wanted)
    if not frame.is_model:
        run.place = Place(frame.home.__code__.co_filename, node)
    run.took(node, run.guard)
    return run.guard


def _simple(frame: Frame, node: ast.stmt) -> None:
    """Run a statement that cannot yield."""
    run = frame.run
    match node:
        case ast.Assign():
            value = evaluate(frame, node.value)
            for target in node.targets:
                assign(frame, target, value)
        case ast.AugAssign():
            assignments.augment(frame, node)
        case ast.Return() | ast.Break() | ast.Continue():
            value = optional(frame, getattr(node, "value", None))
            frame.exits.append((type(node), run.guard, value))
            run.guard = NOBODY
        case ast.AnnAssign(value=ast.expr() as source):
            assign(frame, node.target, evaluate(frame, source))
        case ast.Raise():
            _raise(frame, node)
        case ast.Assert() if not sys.flags.optimize:
            run.choose(~test(frame, node.test), lambda: _fail(frame, node), lambda: None)
        case ast.Try():
            _try(frame, node)
        case ast.With():
            _with(frame, node)
        case ast.Delete():
            for target in node.targets:
                assignments.delete(frame, target)
        case ast.FunctionDef():
            assignments.define(frame, node)
        case ast.Import() | ast.ImportFrom():
            assignments.load_modules(frame, node)
        case ast.Pass() | ast.Global() | ast.Nonlocal() | ast.Assert() | ast.AnnAssign(ast.Name()):
            pass
        case _:
            raise Unreadable


def _fail(frame: Frame, node: ast.Assert) -> None:
    optional(frame, node.msg)
    frame.run.fail(AssertionError)


def _expression(frame: Frame, node: ast.Expr) -> Yields:
    """Run an expression as a statement, which is the only place where `yield` is read."""
    if isinstance(node.value, ast.Yield):
        yield optional(frame, node.value.value)
    elif isinstance(node.value, ast.YieldFrom):
        items, each = ast.Name(".item", ast.Load()), node.value.value
        frame.slots.setdefault(items.id, Slot())
        loop = ast.For(items, each, [ast.Expr(ast.Yield(items))], [])
        yield from _for(frame, ast.fix_missing_locations(ast.copy_location(loop, node)))
    else:
        evaluate(frame, node.value)


def _if(frame: Frame, node: ast.If) -> Yields:
    """Run each branch on its own inputs, and go on with the union of those that come out."""
    if caches.filled(frame, node, _loaded):
        return
    run, holds = frame.run, test(frame, node.test)
    run.decided(holds)
    start, run.guard = run.guard, run.guard.where(holds)
    yield from block(frame, node.body)
    first, run.guard = run.guard, start.where(~holds)
    run.took((node, False), run.guard)
    yield from block(frame, node.orelse)
    run.guard = union([first, run.guard])


def _loaded(frame: Frame, body: Sequence[ast.stmt]) -> Value:
    """What the last of these statements would store in a cache."""
    *before, last = body
    _unpaused(frame, before if isinstance(last, ast.Assign) else body)
    if not frame.run.guard:
        raise AllRaised
    if not isinstance(last, ast.Assign):
        raise Unreadable("may leave a cache empty")
    return evaluate(frame, last.value)


def _for(frame: Frame, node: ast.For) -> Yields:
    """Run the loop once for each value that the iterable can have."""
    run, source = frame.run, evaluate(frame, node.iter)
    if is_unordered(source) and (search := _as_search(frame, node)):
        yield from _if(frame, search)
        return
    streams, start, ends = stream_of(run, source), run.guard, []
    for where, stream in partition(streams):
        run.guard = start.where(where)
        yield from _loop(frame, node, sure(Stream, stream))
        ends.append(run.guard)
    run.guard = union(ends)


def _as_search(frame: Frame, node: ast.For) -> ast.If | None:
    """`for x in items: if test: return False` as `if any(test for x in items): return False`."""
    match node:
        case ast.For(
            ast.Name(name) as target,
            ast.Name() | ast.Attribute(ast.Name()) as items,
            [ast.If(found, [ast.Return(ast.Constant() | None) | ast.Raise() as leave], [])],
            [],
        ) if name in frame.slots and name not in names_outside(frame.routine, [found, target]):
            each = ast.GeneratorExp(found, [ast.comprehension(target, items, [], 0)])
            search = ast.If(ast.Call(ast.Constant(any), [each], []), [leave], [])  # type: ignore[arg-type]
            return ast.fix_missing_locations(ast.copy_location(search, node))
    return None


def _while(frame: Frame, node: ast.While) -> Yields:
    """Run a `while`. In a long division, go by the bits of the remainder, from the highest.

    Inputs may take their turns at different times. Those whose highest bit is 0 wait while the
    others clear theirs, which leaves the remainder affine and one bit shorter.
    """
    run, ended, length = frame.run, NOBODY, inf
    name = _remainder(frame, node) if isinstance(run.space, Atoms) else None
    while name and not ended and _arrive(frame, node):
        rest = run.read(frame.slots[name], Unreadable)
        if type(rest) is not Bits or rest.forms[-1] or len(rest.forms) >= length:
            break
        *low, top, _ = rest.forms
        length = len(rest.forms)
        start, is_set = run.guard, rest.space.atom(top)
        run.guard = start.where(is_set)
        with suppress(AllRaised):
            if run.guard:
                frame.store(name, rest.space.bits([*low, 1, 0]).lowered)
                holds = test(frame, node.test)
                ended, run.guard = run.guard.where(~holds), run.guard.where(holds)
                _unpaused(frame, node.body)
        turned, run.guard = run.guard, start.where(~is_set)
        if run.guard:
            frame.store(name, rest.space.bits([*low, 0]).lowered)
        run.guard = union([turned, run.guard])
    yield from _loop(frame, node)
    run.guard = union([run.guard, ended])


def _remainder(frame: Frame, node: ast.While) -> str | None:
    """The variable of a loop that looks like `while r ...: r ^= divisor << ...`."""
    changes: list[str] = []
    for part in own_nodes(node.body):
        match part:
            case ast.AugAssign(ast.Name(name), ast.BitXor()):
                changes.append(name)
            case ast.Assign([ast.Name(name)], ast.BinOp(ast.Name(old), ast.BitXor())) if (
                name == old
            ):
                changes.append(name)
            case ast.Break() | ast.Continue() | ast.Yield() | ast.YieldFrom():
                return None
    bound = list(bound_names(own_nodes(node.body)))
    tested = [name for name in changes if name in free_names([node.test]) and name in frame.slots]
    return tested[0] if tested and bound.count(tested[0]) == 1 and not node.orelse else None


def _loop(frame: Frame, node: ast.For | ast.While, stream: Stream | None = None) -> Yields:
    """Run the turns of a `while`, or of a `for` over this stream, until every input has left."""
    run, mark, ended = frame.run, len(frame.exits), []
    turns = count()
    while _arrive(frame, node):
        if stream is None and next(turns) > MAX_FUNCTION_TURNS:
            raise PastLimit(f"is past the limit of {MAX_FUNCTION_TURNS:,} turns", MUST_END)
        skipped, turn = NOBODY, len(frame.exits)
        with suppress(AllRaised):
            if isinstance(node, ast.While):
                holds = test(frame, node.test)
                ended.append(run.guard.where(~holds))
                run.guard = run.guard.where(holds)
            elif stream and (entry := stream.pull(run)):
                skipped, run.guard = run.guard.where(~entry[0]), run.guard.where(entry[0])
                if run.guard:
                    assign(frame, node.target, entry[1])
            else:
                break
            yield from block(frame, node.body)
        run.guard = union([run.guard, skipped, *_taken(frame, turn, ast.Continue)])
    run.guard = union([run.guard, *ended])
    broken = _taken(frame, mark, ast.Break)
    yield from block(frame, node.orelse)
    run.guard = union([run.guard, *broken])


def _taken(frame: Frame, mark: int, kind: type) -> list[Guard]:
    """Remove the `break` or `continue` exits since `mark`, and give their guards."""
    exits = frame.exits[mark:]
    frame.exits[mark:] = [one for one in exits if one[0] is not kind]
    return [one[1] for one in exits if one[0] is kind]


def _match(frame: Frame, node: ast.Match) -> Yields:
    """Try each `case` on the inputs that no earlier one took."""
    run, subject, ends = frame.run, evaluate(frame, node.subject), []
    for case in node.cases:
        holds = FALSE
        with suppress(AllRaised):
            holds = _is_taken(frame, case, subject) if run.guard else FALSE
        run.guard, rest = run.guard.where(holds), run.guard.where(~holds)
        yield from block(frame, case.body)
        ends.append(run.guard)
        run.guard = rest
        _arrive(frame, node)
    run.guard = union([run.guard, *ends])


def _unpaused(frame: Frame, body: Sequence[ast.stmt]) -> None:
    """Run a block in which `yield` is refused."""
    for _ in block(frame, body):
        raise Unreadable("yields inside try or with, which is not modelled")


def _is_taken(frame: Frame, case: ast.match_case, subject: Value) -> Node:
    """The condition that a `case` is taken: its pattern matches, and then its `if` holds."""

    def guarded() -> Value:
        return test(frame, case.guard).lowered if case.guard else True

    return condition(frame.run.choose(_fits(frame, case.pattern, subject), guarded, bool))


def _fits(frame: Frame, pattern: ast.pattern, subject: Value) -> Node:
    """The condition that a pattern matches. It binds the pattern's names."""
    run = frame.run
    match pattern:
        case ast.MatchValue():
            return compare(run, eq, subject, evaluate(frame, pattern.value))
        case ast.MatchSingleton():
            return identical(run, subject, pattern.value)
        case ast.MatchOr([first, *others]):
            rest = ast.MatchOr(others) if others[1:] else others[0]
            found = _fits(frame, first, subject)
            return condition(
                run.choose(~found, lambda: _fits(frame, rest, subject).lowered, lambda: True)
            )
        case ast.MatchAs(None, name):
            if name:
                frame.store(name, subject)
            return TRUE
    raise Unreadable(f"has the pattern {ast.unparse(pattern)}, which is not modelled")


def _raise(frame: Frame, node: ast.Raise) -> None:
    """Run a `raise`."""
    run = frame.run

    def made(value: Value) -> Instance:
        if is_class(value) and issubclass(value, BaseException):
            value = run.call(value)
        if not issubclass(kind_of(value), BaseException):
            run.fail(TypeError)
        if type(value) is not Instance:
            raise Unreadable("raises an exception from before the call", "make a new one")
        return value

    def throw(error: Value, cause: Value) -> None:
        error = made(error)
        if cause is not None:
            made(cause)
        run.fail(error)

    if node.exc:
        by_kind(run, throw, evaluate(frame, node.exc), optional(frame, node.cause))
    elif run.handling:
        run.fail(run.handling[-1])
    raise Unreadable("has no exception to raise")


def _classes(value: Value) -> tuple[type, ...]:
    """The exception classes that an `except` or a `suppress` names."""
    kinds = value if type(value) is tuple else (value,)
    if not all(type(kind) is type and issubclass(kind, BaseException) for kind in kinds):
        raise Unreadable("is modelled only for ordinary exception classes")
    return kinds


def _catches(frame: Frame, node: ast.expr | None, error: Instance) -> bool:
    return node is None or issubclass(error.kind, _classes(evaluate(frame, node)))


def _suppressed(frame: Frame, node: ast.With) -> tuple[type, ...]:
    """The classes of a `with suppress(...)`. Any other `with` is refused."""
    match node.items:
        case [ast.withitem(manager, ast.expr()), *_]:
            evaluate(frame, manager)  # If that opens a file, the refusal says so.
        case [ast.withitem(ast.Call(function, arguments, []), None)]:
            if evaluate(frame, function) is suppress:
                return _classes(tuple([evaluate(frame, argument) for argument in arguments]))
    raise Unreadable


def _try(frame: Frame, node: ast.Try) -> None:
    """Run a `try`. Each error that its body raised is handled for its own inputs."""
    run, exits, mark = frame.run, len(frame.exits), len(frame.run.raised)
    _unpaused(frame, node.body)
    errors, run.raised[mark:] = run.raised[mark:], []
    _unpaused(frame, node.orelse)
    ends = [run.guard]
    for run.guard, error in errors:
        with suppress(AllRaised):
            _handle(frame, node, error)
        ends.append(run.guard)
    run.guard = union(ends)
    if node.finalbody:
        _finally(frame, node, exits, mark)


def _handle(frame: Frame, node: ast.Try, error: Instance) -> None:
    """Run the first `except` that catches the error, or else raise it again."""
    run = frame.run
    handler = next((one for one in node.handlers if _catches(frame, one.type, error)), None)
    if handler is None:
        run.fail(error)
    start = run.guard
    if handler.name:
        frame.store(handler.name, error)
    run.handling.append(error)
    _unpaused(frame, handler.body)
    run.handling.pop()
    if handler.name:
        end, run.guard = run.guard, start
        frame.store(handler.name, UNBOUND)
        run.guard = end


def _finally(frame: Frame, node: ast.Try, exits: int, mark: int) -> None:
    """Run a `finally` once for each way out. Where it leaves in its own way, that takes over."""
    run = frame.run
    jumps, frame.exits[exits:] = frame.exits[exits:], []
    errors, run.raised[mark:] = run.raised[mark:], []
    _unpaused(frame, node.finalbody)
    end = run.guard
    for kind, run.guard, value in jumps:
        _unpaused(frame, node.finalbody)
        frame.exits += [(kind, run.guard, value)] if run.guard else []
    for run.guard, error in errors:
        run.handling.append(error)
        _unpaused(frame, node.finalbody)
        run.handling.pop()
        run.raised += [(run.guard, error)] if run.guard else []
    run.guard = end


def _with(frame: Frame, node: ast.With) -> None:
    run, kinds, mark = frame.run, _suppressed(frame, node), len(frame.run.raised)
    _unpaused(frame, node.body)
    errors = run.raised[mark:]
    run.raised[mark:] = [one for one in errors if not issubclass(one[1].kind, kinds)]
    run.guard = union([run.guard, *(g for g, error in errors if issubclass(error.kind, kinds))])


_COMPOUND: dict[type, Callable[[Frame, Any], Yields]] = {
    ast.Expr: _expression,
    ast.If: _if,
    ast.For: _for,
    ast.While: _while,
    ast.Match: _match,
}
