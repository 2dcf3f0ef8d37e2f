"""`raise`, `try`, and `with suppress(...)`."""

import ast
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeAlias

from nlcodes.verify._readers.python.domains.values import UNBOUND, Instance
from nlcodes.verify._readers.python.interpreter.expressions import evaluate, optional
from nlcodes.verify._readers.python.interpreter.scopes import Frame
from nlcodes.verify._readers.python.library.leafwise import by_kind, is_class, kind_of
from nlcodes.verify._readers.python.library.run import AllRaised
from nlcodes.verify._symbolic.diagrams import Value
from nlcodes.verify._symbolic.guards import union
from nlcodes.verify._symbolic.refusals import Unreadable

Perform: TypeAlias = Callable[[Sequence[ast.stmt]], None]


def raise_error(frame: Frame, node: ast.Raise) -> None:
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


def try_statement(frame: Frame, node: ast.Try, perform: Perform) -> None:
    """Run a `try`. Each error that its body raised is handled for its own inputs."""
    run, exits, mark = frame.run, len(frame.exits), len(frame.run.raised)
    perform(node.body)
    errors, run.raised[mark:] = run.raised[mark:], []
    perform(node.orelse)
    ends = [run.guard]
    for run.guard, error in errors:
        with suppress(AllRaised):
            _handle(frame, node, error, perform)
        ends.append(run.guard)
    run.guard = union(ends)
    if node.finalbody:
        _finally(frame, node, exits, mark, perform)


def _handle(frame: Frame, node: ast.Try, error: Instance, perform: Perform) -> None:
    """Run the first `except` that catches the error, or else raise it again."""
    run = frame.run
    handler = next((one for one in node.handlers if _catches(frame, one.type, error)), None)
    if handler is None:
        run.fail(error)
    start = run.guard
    if handler.name:
        frame.store(handler.name, error)
    run.handling.append(error)
    perform(handler.body)
    run.handling.pop()
    if handler.name:
        end, run.guard = run.guard, start
        frame.store(handler.name, UNBOUND)
        run.guard = end


def _finally(frame: Frame, node: ast.Try, exits: int, mark: int, perform: Perform) -> None:
    """Run a `finally` once for each way out. Where it leaves in its own way, that takes over."""
    run = frame.run
    jumps, frame.exits[exits:] = frame.exits[exits:], []
    errors, run.raised[mark:] = run.raised[mark:], []
    perform(node.finalbody)
    end = run.guard
    for kind, run.guard, value in jumps:
        perform(node.finalbody)
        frame.exits += [(kind, run.guard, value)] if run.guard else []
    for run.guard, error in errors:
        run.handling.append(error)
        perform(node.finalbody)
        run.handling.pop()
        run.raised += [(run.guard, error)] if run.guard else []
    run.guard = end


def with_statement(frame: Frame, node: ast.With, perform: Perform) -> None:
    run, kinds, mark = frame.run, _suppressed(frame, node), len(frame.run.raised)
    perform(node.body)
    errors = run.raised[mark:]
    run.raised[mark:] = [one for one in errors if not issubclass(one[1].kind, kinds)]
    run.guard = union([run.guard, *(g for g, error in errors if issubclass(error.kind, kinds))])
