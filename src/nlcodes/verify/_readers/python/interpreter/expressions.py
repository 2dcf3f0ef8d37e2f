"""Expressions, in Python's order of evaluation."""

import ast
import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, cast

from nlcodes.verify._readers.python.interpreter import caches
from nlcodes.verify._readers.python.interpreter.attributes import attribute
from nlcodes.verify._readers.python.interpreter.scopes import (
    Closure,
    Comprehension,
    Frame,
    free_names,
    routine,
)
from nlcodes.verify._readers.python.library import comparisons, dicts, operators
from nlcodes.verify._readers.python.library.contents import chained, contents, fresh, with_list
from nlcodes.verify._readers.python.library.kinds import by_kind, is_unordered, kind_of, not_for
from nlcodes.verify._readers.python.library.operators import truth
from nlcodes.verify._readers.python.library.protocols import as_data
from nlcodes.verify._readers.python.library.registry import Builtin
from nlcodes.verify._readers.python.library.run import AllRaised, Place
from nlcodes.verify._readers.python.library.streams import collected, stream_of
from nlcodes.verify._readers.python.library.subscripts import item_of
from nlcodes.verify._readers.python.library.texts import concatenated, field
from nlcodes.verify._readers.python.sequences import Seq, dense
from nlcodes.verify._symbolic.diagrams import Node
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Value, is_fixed, sure

OPERATORS: dict[type, Any] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul},
    **{ast.Div: operator.truediv, ast.FloorDiv: operator.floordiv, ast.Mod: operator.mod},
    **{ast.Pow: operator.pow, ast.MatMult: operator.matmul, ast.BitXor: operator.xor},
    **{ast.LShift: operator.lshift, ast.RShift: operator.rshift, ast.BitAnd: operator.and_},
    **{ast.BitOr: operator.or_, ast.Invert: operator.invert, ast.USub: operator.neg},
    **{ast.UAdd: operator.pos, ast.Eq: operator.eq, ast.NotEq: operator.ne, ast.Lt: operator.lt},
    **{ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge},
}
_COLLECTIONS = {ast.ListComp: "list", ast.SetComp: "set", ast.DictComp: "dict"}


def evaluate(frame: Frame, node: ast.expr) -> Value:
    """An expression's value, for the inputs on the path."""
    if type(node) is ast.Constant:
        return cast(Value, node.value)
    if frame.is_model:
        return _value(frame, node)
    run = frame.run
    place = Place(frame.home.__code__.co_filename, node)
    outer, run.place = run.place, place
    value = _value(frame, node)
    if type(value) in caches.CONTAINERS:
        run.look_at(run.cell(value))
    run.place = outer
    return value


def optional(frame: Frame, node: ast.expr | None) -> Value:
    """The value of an expression that may be left out, and is then None."""
    return evaluate(frame, node) if node else None


def test(frame: Frame, node: ast.expr) -> Node:
    """The condition that an expression is true."""
    run = frame.run
    if type(node) is ast.BoolOp:
        return truth(run, _shortcut(frame, node, 0, lambda part: test(frame, part).lowered))
    return truth(run, evaluate(frame, node))


def _value(frame: Frame, node: ast.expr) -> Value:
    """`evaluate`, by the kind of the node."""
    run, of = frame.run, partial(evaluate, frame)
    match node:
        case ast.Name():
            return frame.load(node.id)
        case ast.Call():
            return _call(frame, node)
        case ast.BinOp(ast.Constant(str(template)), ast.Mod(), ast.Tuple(parts)):
            # Python may format each part before it evaluates the next.
            values = _spread(frame, parts)
            if not is_fixed(values) and any(type(n) is ast.Call for n in ast.walk(node)):
                raise Unreadable("formats something that a call beside it may change")
            return operators.binary(run, operator.mod, template, fresh(run, tuple, values))
        case ast.BinOp():
            return operators.binary(run, OPERATORS[type(node.op)], of(node.left), of(node.right))
        case ast.Compare():
            return _chain(frame, of(node.left), node, 0)
        case ast.Attribute():
            owner = of(node.value)
            if node.attr == "string" and run.hides_a_text and not frame.is_model:
                raise Unreadable("is not modelled for a match on a subclass of str")
            return attribute(run, owner, node.attr)
        case ast.Subscript(ast.Name(name)) if caches.is_cache(frame, name):
            return caches.entry(run, sure(dict, frame.load(name)), of(node.slice))
        case ast.Subscript():
            return item_of(run, of(node.value), of(node.slice))
        case ast.Slice():
            return dense(slice, [optional(frame, p) for p in (node.lower, node.upper, node.step)])
        case ast.UnaryOp(op=ast.Not()):
            return (~test(frame, node.operand)).lowered
        case ast.UnaryOp():
            return operators.unary(run, OPERATORS[type(node.op)], of(node.operand))
        case ast.BoolOp():
            return _shortcut(frame, node, 0, of)
        case ast.IfExp():
            return run.choose(
                test(frame, node.test), partial(of, node.body), partial(of, node.orelse)
            )
        case ast.Tuple():
            return fresh(run, tuple, _spread(frame, node.elts))
        case ast.List():
            return fresh(run, list, _spread(frame, node.elts))
        case ast.Set():
            return dicts.new_set(run, set, _spread(frame, node.elts))
        case ast.Dict():
            return _dict(frame, node)
        case ast.JoinedStr():
            return concatenated(map(of, node.values))
        case ast.FormattedValue():
            return _formatted(frame, node)
        case ast.NamedExpr():
            frame.store(node.target.id, value := of(node.value))
            return value
        case ast.Lambda():
            return closure(frame, node)
        case ast.GeneratorExp() | ast.ListComp() | ast.SetComp() | ast.DictComp():
            return _comprehension(frame, node)
    raise Unreadable


def _shortcut(frame: Frame, node: ast.BoolOp, k: int, of: Callable[[ast.expr], Value]) -> Value:
    """`and` or `or`, from operand k on. Each is read only for the inputs that reach it."""
    frame.run.took(node.values[k], frame.run.guard)
    value = of(node.values[k])
    if k + 1 == len(node.values):
        return value
    goes_on = truth(frame.run, value) if type(node.op) is ast.And else ~truth(frame.run, value)
    return frame.run.choose(goes_on, lambda: _shortcut(frame, node, k + 1, of), lambda: value)


def _chain(frame: Frame, left: Value, node: ast.Compare, k: int) -> Value:
    """A chain of comparisons, from operator k on."""
    run, op, right = frame.run, type(node.ops[k]), evaluate(frame, node.comparators[k])
    if op in (ast.In, ast.NotIn):
        found = comparisons.is_in(run, left, right)
    elif op in (ast.Is, ast.IsNot):
        found = comparisons.identical(run, left, right)
    else:
        found = comparisons.compare(run, OPERATORS[op], left, right)
    found = ~found if op in (ast.NotIn, ast.IsNot) else found
    if k + 1 == len(node.ops):
        return found.lowered
    return run.choose(found, lambda: _chain(frame, right, node, k + 1), lambda: False)


def _spread(frame: Frame, nodes: Sequence[ast.expr]) -> Seq:
    """The items of a display or of a call's arguments, with each `*items` unpacked."""
    if not any(type(node) is ast.Starred for node in nodes):
        return dense(tuple, [evaluate(frame, node) for node in nodes])
    seq = dense(tuple, ())
    for node in nodes:
        if isinstance(node, ast.Starred):
            seq = chained(seq, collected(frame.run, evaluate(frame, node.value)))
        else:
            seq = chained(seq, dense(tuple, [evaluate(frame, node)]))
    return seq


def _dict(frame: Frame, node: ast.Dict) -> Value:
    """A dict display. As in Python, keys are stored only before a `**`, and at the end."""
    run, table, waiting = frame.run, dicts.new_dict(frame.run, {}), list[tuple[Value, Value]]()

    def flush() -> None:
        while waiting:
            dicts.store(run, table, *waiting.pop(0))

    for key, value in zip(node.keys, node.values, strict=True):
        if key:
            waiting.append((evaluate(frame, key), evaluate(frame, value)))
        else:
            flush()
            run.call(Builtin("dict.update"), table, _mapping(frame, value))
    flush()
    return table


def _mapping(frame: Frame, node: ast.expr) -> Value:
    """The operand of `**`, which must be a dict."""

    def checked(value: Value) -> Value:
        if kind_of(value := as_data(frame.run, value)) is not dict:
            raise not_for(value)
        return value

    return by_kind(frame.run, checked, evaluate(frame, node))


def _formatted(frame: Frame, node: ast.FormattedValue) -> Value:
    """One field of an f-string."""
    value, spec = evaluate(frame, node.value), node.format_spec
    if node.conversion >= 0 and any(type(p) is ast.Call for p in ast.walk(spec or ast.Pass())):
        raise Unreadable  # Which of the two comes first depends on Python's version.
    conversion = None if node.conversion < 0 else chr(node.conversion)
    return field(frame.run, value, conversion, evaluate(frame, spec) if spec else "")


def _comprehension(frame: Frame, node: Comprehension, *, in_any_order: bool = False) -> Value:
    """Read a comprehension as the generator function that it stands for."""
    run, source = frame.run, evaluate(frame, node.generators[0].iter)
    made = partial(run.call, Closure(routine(node), frame.home, frame))
    if (in_any_order or type(node) is ast.SetComp) and is_unordered(source):
        stream = _unordered(frame, node, source, made)
    else:
        stream = made(stream_of(run, source))
    if isinstance(node, ast.GeneratorExp):
        return stream
    return run.call(Builtin(_COLLECTIONS[type(node)]), stream)


def _unordered(frame: Frame, node: ast.AST, source: Value, made: Callable[..., Value]) -> Value:
    """All items of a comprehension over a set, if none can raise or change what another sees."""
    run, mark = frame.run, len(frame.run.raised)
    slots = [frame.slot(name) for name in free_names([node])]
    is_quiet = all(is_fixed(value) for slot in slots if slot for _, value in slot.writes)
    if is_quiet and not any(type(part) is ast.NamedExpr for part in ast.walk(node)):
        with suppress(AllRaised), run.caching():
            items = collected(run, made(stream_of(run, contents(run, source).items)))
            if len(run.raised) == mark:
                return fresh(run, tuple, items)
    raise not_for(source)


def closure(frame: Frame, node: ast.Lambda | ast.FunctionDef) -> Closure:
    """The function that a `def` or a `lambda` makes."""
    defaults = tuple([evaluate(frame, default) for default in node.args.defaults])
    pairs = zip(node.args.kwonlyargs, node.args.kw_defaults, strict=True)
    keywords = {name.arg: evaluate(frame, default) for name, default in pairs if default}
    return Closure(routine(node), frame.home, frame, defaults, keywords)


def _super(frame: Frame) -> Value:
    """`super()` without arguments."""
    parameters = [*frame.routine.parameters.posonlyargs, *frame.routine.parameters.args]
    if parameters and "__class__" in frame.home.__code__.co_freevars:
        return frame.run.call(super, frame.load("__class__"), frame.load(parameters[0].arg))
    raise Unreadable("is modelled only in a method of an instance")


def _call(frame: Frame, node: ast.Call) -> Value:
    """Evaluate a call's function and arguments, and make the call."""
    run, function = frame.run, evaluate(frame, node.func)
    if function is super and not node.args and not frame.parent:
        return _super(frame)
    match node:
        case ast.Call(_, [ast.GeneratorExp() | ast.ListComp() as items], []) if any(
            function is one for one in (any, all, set, frozenset)
        ):
            return run.call(function, _comprehension(frame, items, in_any_order=True))
    # A lone `*items` is unpacked only after the keywords are evaluated.
    lone = [
        evaluate(frame, part.value)
        for part in node.args
        if node.args == [part] and isinstance(part, ast.Starred)
    ]
    arguments, named = _spread(frame, [] if lone else node.args), dict[str, Value]()
    for keyword in node.keywords:
        if keyword.arg:
            more = {keyword.arg: evaluate(frame, keyword.value)}
        else:
            more = dicts.only_table(run, _mapping(frame, keyword.value))
        if more.keys() & named.keys() or not all(type(key) is str for key in more):
            run.fail(TypeError)
        named |= more
    arguments = collected(run, lone[0]) if lone else arguments
    if arguments.is_dense:
        return run.call(function, *arguments.items, **named)
    return with_list(run, arguments, lambda values: run.call(function, *values, **named))
