"""The syntax tree of a function, if it compiles to the very code that is loaded."""

import __future__

import ast
import dis
import linecache
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from inspect import CO_VARARGS, CO_VARKEYWORDS
from types import CodeType, FunctionType
from typing import Any, TypeAlias

from nlcodes.verify._symbolic.refusals import Unreadable

Defined: TypeAlias = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
_Name: TypeAlias = tuple[str, int]  # With the first line, or with a lambda's number.
_PARTS = (
    *("co_qualname", "co_code", "co_names", "co_varnames", "co_freevars", "co_cellvars"),
    *("co_argcount", "co_posonlyargcount", "co_kwonlyargcount", "co_flags", "co_exceptiontable"),
)
_WIDEST = 2**17
_NAMES = ("id", "attr", "arg", "name", "asname")
LAZY_ANNOTATIONS = __future__.annotations.compiler_flag


def definition(function: FunctionType) -> Defined:
    """The syntax tree of a function. It refuses if the source does not compile to its code."""
    code, source = function.__code__, ""
    if constant := _constant_lambda(code):
        return constant
    wanted, flags = _fingerprint(code), code.co_flags & LAZY_ANNOTATIONS
    # pytest compiles a test module with its asserts rewritten.
    config = getattr(function.__globals__.get("__loader__"), "config", None)
    ways = ("pytest",) if "@pytest_ar" in function.__globals__ else ()
    for _ in range(2):
        source = "".join(linecache.getlines(code.co_filename, function.__globals__))
        for way in (*ways, "module", "statements"):
            found = _compiled(source, flags, way, config if way == "pytest" else None).get(wanted)
            if found:
                line = code.co_firstlineno
                nodes = map(_definitions(source).__getitem__, found)
                return min(nodes, key=lambda node: abs(node.lineno - line))
        linecache.checkcache(code.co_filename)
    where = located(function)
    if not source:
        hint = "write it out in a file, as exec and python -c keep no source"
        raise Unreadable(f"needs the source of {where}, which is missing", hint)
    raise Unreadable(
        f"needs the source of {where}, which differs from the code that is loaded",
        "start Python again, and remove any stale __pycache__",
    )


def definitions_in(file: str, names: dict[str, Any]) -> Iterable[Defined]:
    """All the functions in the source of the module that has these globals."""
    source = "".join(linecache.getlines(file, names))
    with suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
        return _definitions(source).values() if "def " in source else ()
    return ()


def _constant_lambda(code: CodeType) -> ast.Lambda | None:
    """Rebuild `lambda x: 1` from its code, since Python 3.12 keeps no columns for it."""
    is_plain = code.co_name == "<lambda>" and not code.co_flags & (CO_VARARGS | CO_VARKEYWORDS)
    steps = list(dis.get_instructions(code)) if is_plain and not code.co_kwonlyargcount else []
    if [step.opname for step in steps] != ["RESUME", "RETURN_CONST"]:
        return None
    names = [ast.arg(name) for name in code.co_varnames[: code.co_argcount]]
    first = code.co_posonlyargcount
    parameters = ast.arguments(names[:first], names[first:], None, [], [], None, [])
    node = ast.Lambda(parameters, ast.Constant(steps[1].argval), lineno=code.co_firstlineno)
    return ast.fix_missing_locations(node)


def located(function: FunctionType) -> str:
    code = function.__code__
    return f"{code.co_qualname} ({code.co_filename}, line {code.co_firstlineno})"


def _fingerprint(value: Any) -> object:
    """All that decides what code does. Unlike `==`, it tells the constant 1 from 1.0."""
    if isinstance(value, CodeType):
        return *(getattr(value, part) for part in _PARTS), _fingerprint(value.co_consts)
    if isinstance(value, tuple | frozenset):
        return type(value)(map(_fingerprint, value))
    return type(value), value if isinstance(value, int) else repr(value)


def _parsed(source: str) -> ast.Module:
    """The syntax tree, with each lambda's number added to its columns, as two may share a line."""
    tree, count = ast.parse(source), 0
    waiting: list[tuple[Any, int]] = [(tree, 0)]
    for node, number in waiting:
        if hasattr(node, "col_offset"):
            if max(node.col_offset, node.end_col_offset) >= _WIDEST:
                node.col_offset = node.end_col_offset = 0
            node.col_offset += number * _WIDEST
            node.end_col_offset += number * _WIDEST
        if isinstance(node, ast.Lambda):
            count += 1
            waiting += [(node.args, number), (node.body, count)]
        else:
            waiting += [(child, number) for child in ast.iter_child_nodes(node)]
    return tree


@lru_cache(64)
def _compiled(source: str, flags: int, way: str, config: Any) -> dict[object, list[_Name]]:
    """Compile a module in one of Python's ways, and list its functions by fingerprint."""
    found: dict[object, list[_Name]] = {}
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = _parsed(source)
            if way == "pytest":
                rewrite = sys.modules["_pytest.assertion.rewrite"].rewrite_asserts
                rewrite(tree, source.encode(), None, config)
            # A notebook compiles each statement alone, which gives slightly other code.
            parts = [ast.Module([s], []) for s in tree.body] if way == "statements" else [tree]
            codes = [compile(part, "", "exec", flags, dont_inherit=True) for part in parts]
            known = _definitions(source)
    except (SyntaxError, ValueError, OverflowError):
        return found
    for name, code in (pair for outer in codes for pair in _functions(outer, 0)):
        if name in known:
            found.setdefault(_fingerprint(code), []).append(name)
    return found


def _functions(outer: CodeType, number: int) -> Iterator[tuple[_Name, CodeType]]:
    """The functions inside some code, at any depth, each with its name."""
    for code in outer.co_consts:
        if isinstance(code, CodeType):
            own = (
                max((column or 0 for _, _, column, _ in code.co_positions()), default=0) // _WIDEST
            )
            if code.co_name != "<lambda>":
                yield (code.co_name, code.co_firstlineno), code
            elif own > number:
                yield (code.co_name, own), code
            yield from _functions(code, max(own, number))


@lru_cache(64)
def _definitions(source: str) -> dict[_Name, Defined]:
    """The syntax trees of a module's functions, by their names."""
    tree, found = _parsed(source), dict[_Name, Defined]()
    for node in ast.walk(tree):
        if isinstance(node, ast.Lambda):
            found["<lambda>", node.body.col_offset // _WIDEST] = node
        elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            found[node.name, min(part.lineno for part in (node, *node.decorator_list))] = node
    for node in reversed(list(ast.walk(tree))):
        if isinstance(node, ast.ClassDef) and node.name.strip("_"):
            _mangle(node)
    return found


def _mangle(owner: ast.ClassDef) -> None:
    """Rename `__name` to `_Class__name` in a class, as Python does. A call's keywords stay."""

    def mangled(name: str) -> str:
        is_private = name.startswith("__") and not name.endswith("__")
        return f"_{owner.name.lstrip('_')}{name}" if is_private else name

    for node in (part for statement in owner.body for part in ast.walk(statement)):
        if isinstance(node, ast.Global | ast.Nonlocal):
            node.names = list(map(mangled, node.names))
        for key in () if isinstance(node, ast.keyword | ast.ClassDef) else _NAMES:
            if isinstance(name := getattr(node, key, None), str):
                setattr(node, key, mangled(name))
