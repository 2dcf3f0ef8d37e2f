"""The closed lists of what the reader has met: Pythons, syntax and types. It refuses all else.

To add a Python, read its list of changes for anything that alters what old syntax or an old type
means, extend these lists, and add it to `make pythons`.
"""

import ast
import builtins
import platform
import re
import sys
import types
from array import array
from collections import OrderedDict
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from functools import cache, lru_cache, partial

from nlcodes._errors import InputError
from nlcodes.verify._symbolic.refusals import Unreadable

PYTHONS = (3, 11), (3, 12), (3, 13), (3, 14), (3, 15)
IS_BUILT_IN = 1 << 8  # The flag of a class that cannot be changed.

# Each node of Python 3.11, with its fields. Some are refused, but only if an input reaches them.
_NODES = """
    FunctionDef,AsyncFunctionDef name args body decorator_list returns; Lambda args body
    ClassDef name bases keywords body decorator_list; keyword arg value; arg arg annotation
    arguments posonlyargs args vararg kwonlyargs kw_defaults kwarg defaults
    Return,Expr,Await,Yield,YieldFrom,MatchValue,MatchSingleton value; Delete targets
    Assign targets value; AugAssign target op value; AnnAssign target annotation value simple
    For,AsyncFor target iter body orelse; While,If,IfExp test body orelse; Assert test msg
    With,AsyncWith items body; withitem context_expr optional_vars; Raise exc cause
    Try,TryStar body handlers orelse finalbody; ExceptHandler type name body
    Import,Global,Nonlocal names; ImportFrom module names level; alias name asname
    BoolOp op values; NamedExpr target value; BinOp left op right; UnaryOp op operand
    Dict keys values; Set,List,Tuple elts ctx; Compare left ops comparators; Call func args keywords
    ListComp,SetComp,GeneratorExp elt generators; DictComp key value generators
    comprehension target iter ifs is_async; FormattedValue value conversion format_spec
    JoinedStr values; Constant value kind; Attribute value attr ctx; Subscript value slice ctx
    Starred value ctx; Name id ctx; Slice lower upper step
    Match subject cases; match_case pattern guard body; MatchSequence,MatchOr patterns
    MatchMapping keys patterns rest; MatchClass cls patterns kwd_attrs kwd_patterns
    MatchStar name; MatchAs pattern name
    Pass,Break,Continue,Load,Store,Del,And,Or,Invert,Not,UAdd,USub,Eq,NotEq,Lt,LtE,Gt,GtE,Is,IsNot
    In,NotIn,Add,Sub,Mult,MatMult,Div,Mod,Pow,LShift,RShift,BitOr,BitXor,BitAnd,FloorDiv
"""
_FIELDS = {
    name: set(fields)
    for names, *fields in map(str.split, re.split("[;\n]", _NODES.strip()))
    for name in names.split(",")
}

# Exactly these types are data: a subclass may do anything.
SCALARS = {types.NoneType, bool, int, str, bytes, bytearray, range, array, date, timedelta}
SCALARS |= {re.Pattern, re.Match, re.RegexFlag}
DATA = SCALARS | {float, slice, tuple, list, dict, set, frozenset}
_WRITTEN_IN_C = {
    *DATA,
    *(
        object,
        type,
        datetime,
        OrderedDict,
        partial,
        property,
        staticmethod,
        classmethod,
        type(cache(id)),
    ),
    *(types.FunctionType, types.MethodType, types.BuiltinFunctionType, types.MethodWrapperType),
    *(types.MethodDescriptorType, types.WrapperDescriptorType, types.ModuleType, types.UnionType),
    *(types.SimpleNamespace, types.NotImplementedType, types.EllipsisType),
    *(k for k in vars(builtins).values() if type(k) is type and issubclass(k, BaseException)),
}


def check_python() -> None:
    """Refuse a Python that the reader has not been tested on."""
    if sys.implementation.name != "cpython" or sys.version_info[:2] not in PYTHONS:
        first, last = (".".join(map(str, PYTHONS[k])) for k in (0, -1))
        raise InputError(
            f"this nlcodes reads functions on CPython {first} to {last}, and this is "
            f"{platform.python_implementation()} {'.'.join(map(str, sys.version_info[:2]))}: "
            "use one of those, or a later nlcodes"
        )


def check_syntax(nodes: Iterable[ast.AST]) -> None:
    """Refuse newer syntax even where no input reaches it, since it may change what a name means."""
    for node in nodes:
        name = type(node).__name__
        new = [f for f, value in ast.iter_fields(node) if value and f not in _FIELDS.get(name, ())]
        if name not in _FIELDS or new:
            what = f"{name}.{new[0]}" if name in _FIELDS else name
            raise Unreadable(f"needs the syntax {what}, which is not modelled")
        if type(getattr(node, "elt", None)) is ast.Starred or (
            type(node) is ast.DictComp and not node.value
        ):
            raise Unreadable("unpacks in a comprehension, which is not modelled", "use two `for`s")


@lru_cache(2**10)
def _is_known(kind: type) -> bool:
    def is_python(base: type) -> bool:
        slots = (v for v in vars(base).values() if type(v) is types.WrapperDescriptorType)
        return not base.__flags__ & IS_BUILT_IN and all(s.__objclass__ is not base for s in slots)

    return all(base in _WRITTEN_IN_C or is_python(base) for base in kind.__mro__)


def check_type(value: object) -> None:
    """Refuse an object unless each of its classes is written in Python, or is on the list."""
    kind: type = type(value)
    if not _is_known(kind):
        raise Unreadable(
            f"is not modelled for this {kind.__name__.lstrip('_')}",
            "use plain numbers, texts, lists and dicts",
        )
