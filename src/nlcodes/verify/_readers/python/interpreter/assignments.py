"""The statements that bind names: `=`, `+=`, `del`, `def` and `import`."""

import ast
import sys
from contextlib import suppress
from functools import partial
from operator import lt, ne
from types import ModuleType

from nlcodes.verify._readers.python.interpreter.attributes import attribute, store_attribute
from nlcodes.verify._readers.python.interpreter.expressions import OPERATORS, closure, evaluate
from nlcodes.verify._readers.python.interpreter.scopes import Frame, global_of, imported
from nlcodes.verify._readers.python.interpreter.source import LAZY_ANNOTATIONS
from nlcodes.verify._readers.python.library.contents import fresh, with_list
from nlcodes.verify._readers.python.library.kinds import by_kind
from nlcodes.verify._readers.python.library.operators import in_place
from nlcodes.verify._readers.python.library.protocols import is_object
from nlcodes.verify._readers.python.library.registry import Builtin
from nlcodes.verify._readers.python.library.streams import Stream, collected
from nlcodes.verify._readers.python.library.subscripts import delete_item, item_of, store_item
from nlcodes.verify._readers.python.objects import UNBOUND
from nlcodes.verify._readers.python.sequences import dense
from nlcodes.verify._symbolic.diagrams import holds
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Value, is_symbolic, sure

_IN_TYPES = (
    *(ast.Name, ast.Attribute, ast.Subscript, ast.Constant, ast.Tuple, ast.List),
    *(ast.BinOp, ast.BitOr, ast.Load),
)


def assign(frame: Frame, target: ast.expr, value: Value) -> None:
    """Bind the target of an assignment or of a `for`."""
    run = frame.run
    match target:
        case ast.Name():
            frame.store(target.id, value)
        case ast.Subscript():
            store_item(run, evaluate(frame, target.value), evaluate(frame, target.slice), value)
        case ast.Attribute():
            store_attribute(run, evaluate(frame, target.value), target.attr, value)
        case ast.Tuple() | ast.List():
            by_kind(run, partial(_unpack, frame, target.elts), value)
        case _:
            raise Unreadable


def _unpack(frame: Frame, targets: list[ast.expr], value: Value) -> None:
    """`a, *b = value`."""
    run, count = frame.run, len(targets)
    star = next((k for k, target in enumerate(targets) if type(target) is ast.Starred), None)
    if star is None and (type(value) is Stream or is_object(value)):
        value = run.call(Builtin("itertools.islice"), value, count + 1)
    seq = collected(run, value)

    def bind(items: list[Value]) -> None:
        if star is not None:
            rest = slice(star, len(items) - count + star + 1)
            items[rest] = [fresh(run, list, dense(list, items[rest]))]
        for target, item in zip(targets, items, strict=True):
            assign(frame, target.value if isinstance(target, ast.Starred) else target, item)

    is_wrong = holds(ne, seq.length, count) if star is None else holds(lt, seq.length, count - 1)
    run.throw(is_wrong, ValueError)
    with_list(run, seq, bind)


def augment(frame: Frame, node: ast.AugAssign) -> None:
    """`target += value` and the like."""
    run, target = frame.run, node.target

    def changed(old: Value) -> Value:
        return in_place(run, OPERATORS[type(node.op)], old, evaluate(frame, node.value))

    if isinstance(target, ast.Name):
        frame.store(target.id, changed(frame.load(target.id)))
    elif isinstance(target, ast.Attribute):
        owner = evaluate(frame, target.value)
        store_attribute(run, owner, target.attr, changed(attribute(run, owner, target.attr)))
    else:
        owner, index = evaluate(frame, target.value), evaluate(frame, target.slice)
        store_item(run, owner, index, changed(item_of(run, owner, index)))


def delete(frame: Frame, target: ast.expr) -> None:
    if isinstance(target, ast.Name):
        frame.load(target.id)
        frame.store(target.id, UNBOUND)
    elif isinstance(target, ast.Subscript):
        delete_item(frame.run, evaluate(frame, target.value), evaluate(frame, target.slice))
    else:
        raise Unreadable


def define(frame: Frame, node: ast.FunctionDef) -> None:
    """Run a `def`, with its defaults and decorators."""
    decorators = [evaluate(frame, decorator) for decorator in node.decorator_list]
    function: Value = closure(frame, node)
    if sys.version_info < (3, 14) and not frame.home.__code__.co_flags & LAZY_ANNOTATIONS:
        notes = [part.annotation for part in ast.walk(node.args) if isinstance(part, ast.arg)]
        for note in filter(None, (*notes, node.returns)):
            _check_annotation(frame, note)
    for decorator in reversed(decorators):
        function = frame.run.call(decorator, function)
    frame.store(node.name, function)


def _check_annotation(frame: Frame, note: ast.expr) -> None:
    """Refuse an annotation unless it only names types, since Python evaluates it."""
    parts = list(ast.walk(note))
    names = {part.id: frame.load(part.id) for part in parts if isinstance(part, ast.Name)}
    is_plain = all(isinstance(part, _IN_TYPES) for part in parts)
    with suppress(Exception):
        if is_plain and not any(map(is_symbolic, names.values())):
            eval(ast.unparse(note), names)
            return
    raise Unreadable("has an annotation that runs code or raises", "put it in quotes")


def load_modules(frame: Frame, node: ast.Import | ast.ImportFrom) -> None:
    """Run an `import`."""
    for alias in node.names:
        if isinstance(node, ast.ImportFrom):
            module = _imported(frame, node.module or "", [alias.name], node.level)
            if alias.name not in vars(module):
                raise Unreadable("imports a name that the module does not have")
            frame.store(
                alias.asname or alias.name,
                global_of(frame.run, sure(ModuleType, module), alias.name),
            )
        else:
            module = _imported(frame, alias.name, [], 0)
            for part in alias.name.split(".")[1:] if alias.asname else ():
                module = attribute(frame.run, module, part)
            frame.store(alias.asname or alias.name.partition(".")[0], module)


def _imported(frame: Frame, name: str, names: list[str], level: int) -> Value:
    return imported(lambda: __import__(name, frame.home.__globals__, None, names, level))
