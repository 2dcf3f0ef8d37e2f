"""Calling a built-in: by a handler or a model, or by CPython where it is known to be pure.

Only the functions that are listed here are ever applied to leaves.
"""

import builtins
import calendar
import inspect
import math
import operator
import os
import re
import sys
import unicodedata
from abc import ABCMeta
from array import array
from collections.abc import Callable
from datetime import date, datetime
from enum import EnumType
from functools import cache, partial
from types import FunctionType, UnionType
from typing import Any

from nlcodes._arguments import show
from nlcodes.verify._readers.python.known import DATA
from nlcodes.verify._readers.python.library import logs, operators, regex, subscripts  # noqa: F401
from nlcodes.verify._readers.python.library.comparisons import compare
from nlcodes.verify._readers.python.library.contents import SEQUENCES, SETS, contents, fresh
from nlcodes.verify._readers.python.library.dicts import new_dict
from nlcodes.verify._readers.python.library.kinds import (
    by_kind,
    in_class,
    is_class,
    is_plain,
    kind_of,
    not_for,
)
from nlcodes.verify._readers.python.library.leafwise import flat, natively
from nlcodes.verify._readers.python.library.operators import bounded
from nlcodes.verify._readers.python.library.protocols import (
    KEEP_THE_OBJECT,
    as_data,
    data_of,
    is_object,
    special,
)
from nlcodes.verify._readers.python.library.registry import (
    DECLINED,
    HANDLERS,
    MODELS,
    PASSED,
    Builtin,
    handles,
)
from nlcodes.verify._readers.python.library.run import Loads, Run
from nlcodes.verify._readers.python.library.streams import collected
from nlcodes.verify._readers.python.merging import aligned
from nlcodes.verify._readers.python.objects import DictView, Instance, MadeFunction, UnknownText
from nlcodes.verify._readers.python.real_calls import is_built_in
from nlcodes.verify._readers.python.sequences import dense, spelled
from nlcodes.verify._symbolic.bits import Bits
from nlcodes.verify._symbolic.diagrams import Node, apply, holds, leaves
from nlcodes.verify._symbolic.refusals import TooManyValues, Unreadable, check_length
from nlcodes.verify._symbolic.sums import Sum, as_sum
from nlcodes.verify._symbolic.values import Value, is_symbolic

_DAYS = 0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31
_ABSTRACT = "collections.abc", "numbers"
_FUNCTIONS: dict[Any, str] = {
    builtins: "abs all any ascii bin bool chr divmod float format hex int len max min oct ord "
    "range repr round slice sorted str sum bytes",
    math: "ceil fabs floor fmod gcd isqrt log log10 log2 prod sqrt trunc",
    re: "compile escape",
    calendar: "isleap monthrange",
    sys.modules["datetime"]: "date timedelta",
    unicodedata: "category decimal digit normalize numeric",
}
_METHODS: dict[Any, str] = {
    str: " ".join(name for name in vars(str) if not name.startswith("_")),
    bytes: " ".join(name for name in vars(bytes) if not name.startswith("_")),
    int: "bit_count bit_length from_bytes to_bytes",
    float: "is_integer",
    tuple: "count index",
    list: "count index",
    range: "count index",
    date: "isoformat isoweekday replace toordinal weekday",
    re.Pattern: "findall fullmatch match search split sub",
    re.Match: "end group groupdict groups span start",
}


def call_builtin(run: Run, name: str, values: tuple[Value, ...], named: dict[str, Value]) -> Value:
    """Call the built-in of this name, once for each combination of its arguments' types."""

    def on(*given: Value) -> Value:
        if any(map(is_object, given)):
            data = [_argument(run, name, value) for value in given[: len(values)]]
            data += given[len(values) :]
            if any(map(operator.is_not, data, given)):
                return by_kind(run, on, *data)
        keywords = dict(zip(named, given[len(values) :], strict=True))
        return _call(run, name, given[: len(values)], keywords)

    if name not in HANDLERS and name not in MODELS and not _pure(name):
        raise _refusal(name)
    return by_kind(run, on, *values, *named.values())


def _argument(run: Run, name: str, value: Value) -> Value:
    """The data in an object, if that is all that this built-in takes from it."""
    owner, _, method = name.rpartition(".")
    if owner in ("str", "re", "Pattern") and method not in _TAKE_OBJECTS:
        run.hides_a_text |= owner != "str" and issubclass(kind_of(value), str) and is_object(value)
        return data_of(run, value) if issubclass(kind_of(value), str) else value
    return as_data(run, value) if name in _TAKE_DATA else value


def _call(run: Run, name: str, values: tuple[Value, ...], named: dict[str, Value]) -> Value:
    """Ask CPython about plain data. For other values, try a handler or a model first."""
    function, given = _pure(name), [*values, *named.values()]

    def directly() -> Value:
        if function is None:
            raise Unreadable("is not modelled with these arguments")

        def real(*all: Value) -> Value:
            for length in _lengths(name, all):
                check_length(length)
            return function(
                *all[: len(values)], **dict(zip(named, all[len(values) :], strict=True))
            )

        try:
            result = natively(run, real, *given)
        except TooManyValues as error:
            if any(kind_of(value) in (str, list, tuple) for value in given):
                error.hint = f"{name} is modelled like this only on a few characters, so use a loop"
            raise
        return fresh(run, list, spelled(result)) if name in _GIVE_A_NEW_LIST else result

    is_direct = function and (name not in _BY_PARTS or Node not in map(type, given))
    if is_direct and all(is_plain(run, leaf) for value in given for leaf in leaves(value)):
        return directly()
    if name in HANDLERS and _fits(HANDLERS[name], run, *values, **named):
        result = HANDLERS[name](run, *values, **named)
    elif name in MODELS and name not in run.asking and _fits(MODELS[name], *values, **named):
        # A model of a text's method calls that same method on single characters.
        outer, run.asking = run.asking, run.asking | ({name} if name[:4] == "str." else set())
        try:
            result = run.call(MODELS[name], *values, **named)
        finally:
            run.asking = outer
    else:
        return directly()
    if any(leaf is DECLINED for leaf in leaves(result)):
        return by_kind(run, lambda one: directly() if one is DECLINED else one, result)
    return NotImplemented if result is PASSED else result


def _fits(function: Callable[..., Value], /, *values: object, **named: object) -> bool:
    """Whether the function's signature takes these arguments."""
    return _takes(function, len(values), tuple(named))


@cache
def _takes(function: Callable[..., Value], count: int, names: tuple[str, ...]) -> bool:
    try:
        inspect.signature(function).bind(*range(count), **dict.fromkeys(names))
    except TypeError:
        return False
    return True


@handles("len")
def _len(run: Run, value: Value, /) -> Value:
    if (said := special(run, "__len__", value, gives=int)) is not DECLINED:
        run.throw(compare(run, operator.lt, said, 0), ValueError)
        return said
    if (data := data_of(run, value, "__len__")) is not value:
        return run.call(Builtin("len"), data)
    if kind_of(value) not in (*SEQUENCES, *SETS, dict, DictView):
        return DECLINED
    seq = contents(run, value)
    if seq.kind not in SETS:
        return seq.length
    # Which values a set has can take far more states than whether it has one or two.
    total = Sum(0, {})
    for present in seq.present:
        total = total.plus(as_sum(present.lowered))
    return total.lowered


@handles("bool")
def _bool(run: Run, value: Value, /) -> Value:
    return operators.truth(run, value).lowered


def _sequence(kind: type, run: Run, values: Value = (), /) -> Value:
    """`list()`, `tuple()`, `bytes()` or `bytearray()`."""
    if kind in (bytes, bytearray) and type(values) is int and values >= 0:
        values = operators.binary(run, operator.mul, b"\0", values)
    if kind in (bytes, bytearray) and (
        kind_of(values) in (str, int, bool, array) or is_object(values)
    ):
        return DECLINED
    return fresh(run, kind, collected(run, values))


for _kind in list, tuple, bytes, bytearray:
    handles(_kind.__name__)(partial(_sequence, _kind))
handles("empty_dict")(lambda run: new_dict(run, {}))


@handles("without_gaps")
def _without_gaps(run: Run, text: Value, /) -> Value:
    return aligned(contents(run, text)).lowered


@handles("callable")
def _callable(run: Run, value: Value, /) -> bool:
    kind = kind_of(value)
    return issubclass(kind, MadeFunction) or any("__call__" in vars(k) for k in kind.__mro__)


@handles("type")
def _type(run: Run, value: Value, /) -> type:
    kind = kind_of(value)
    if is_symbolic(value) and type(value) is not Instance and kind not in (*DATA, datetime):
        raise not_for(value)
    return kind


@handles("isinstance")
def _isinstance(run: Run, value: Value, kinds: Any, /) -> bool:
    if type(kinds) in (tuple, UnionType):
        return any(_isinstance(run, value, part) for part in getattr(kinds, "__args__", kinds))
    kind = kind_of(value)
    if kind is UnknownText:
        raise not_for(value)
    if any("__class__" in vars(k) for k in kind.__mro__[:-1]):
        raise Unreadable("is modelled only for ordinary classes")
    return _issubclass(run, kind if kinds in DATA else _type(run, value), kinds)


@handles("issubclass")
def _issubclass(run: Run, kind: Value, kinds: Any, /) -> bool:
    if type(kinds) in (tuple, UnionType):
        return any(_issubclass(run, kind, part) for part in getattr(kinds, "__args__", kinds))
    if not is_class(kind) or type(kinds) not in (type, EnumType, ABCMeta):
        raise Unreadable("is modelled only for ordinary classes")
    # An abstract class may ask its own hook, and each subclass's, which may be anybody's code.
    is_derived = (
        kinds in kind.__mro__ and type(in_class(kinds, "__subclasshook__")) is not classmethod
    )
    if type(kinds) is ABCMeta and kinds.__module__ not in _ABSTRACT and not is_derived:
        raise Unreadable("is modelled only for ordinary classes")
    return issubclass(kind, kinds)


def _day(kind: type, run: Run, year: Value, month: Value, day: Value) -> Value:
    """`date()` or `datetime()`. The three numbers stay apart: together they have many values."""
    if any(kind_of(part) is not int for part in (year, month, day)):
        return DECLINED
    year, month, day = parts = [flat(run, part) for part in (year, month, day)]
    for part in parts:
        run.throw(holds(lambda x: not -(2**31) <= x < 2**31, part), OverflowError)
    run.throw(holds(lambda y: not 1 <= y <= 9999, year), ValueError)
    run.throw(holds(lambda m: not 1 <= m <= 12, month), ValueError)
    is_leap = holds(calendar.isleap, year).lowered
    last = apply(lambda m, leap: _DAYS[m % 13] + (m == 2 and leap), month, is_leap)
    run.throw(holds(lambda d, last: not 1 <= d <= last, day, last), ValueError)
    return dense(kind, parts)


handles("datetime.date")(partial(_day, date))
handles("datetime.datetime")(partial(_day, datetime))


@handles("int.bit_count")
def _bit_count(run: Run, number: Value, /) -> Value:
    if type(number) is Bits and not number.forms[-1]:
        return number.weighted([1] * len(number.forms)).lowered
    return run.call(Builtin("count_ones"), number)


@handles("int.bit_length")
def _bit_length(run: Run, number: Value, /) -> Value:
    if type(number) is Bits and number.forms[-2:] == (1, 0):
        return len(number.forms) - 1
    return run.call(Builtin("bit_length"), number)


@handles("most_bits")
def _most_bits(run: Run, number: Value, /) -> int:
    return as_sum(number).bounds[1].bit_length()


@handles("inspect.getfullargspec")
def _getfullargspec(run: Run, function: Value, /) -> Value:
    is_simple = type(function) is FunctionType and "__signature__" not in vars(function)
    return inspect.getfullargspec(function) if is_simple else DECLINED


@handles("environment")
def _environment(run: Run, table: Value, name: Value, /) -> Value:
    """An environment variable, or None."""
    if table is not os.environ or type(name) is not str:
        raise Unreadable("is modelled only for os.environ, and a name that is written out")
    run.remarks.setdefault(f"reads the environment variable {show(name)} as it is now", run.place)
    return os.environ.get(name)


def _power(base: Any, exp: Any, mod: Any = None) -> Any:
    return bounded(operator.pow, base, exp) if mod is None else pow(base, exp, mod)


_PURE = {
    f"{owner.__name__}.{name}".removeprefix("builtins."): (owner, name)
    for owner, names in [*_FUNCTIONS.items(), *_METHODS.items()]
    for name in names.split()
}

_GIVE_A_NEW_LIST = {"sorted", "Pattern.findall", "Pattern.split"} | {
    f"{kind}.{name}" for kind in ("str", "bytes") for name in ("split", "rsplit", "splitlines")
}
# Their models keep the arguments apart, where CPython would be asked about each combination.
_BY_PARTS = {"datetime.date", "str.format", "str.join"}

_TAKE_OBJECTS = {*KEEP_THE_OBJECT, "join", "compile", "escape", "__new__"}
_TAKE_DATA = {"abs", "bin", "chr", "dict", "divmod", "float", "hex", "ord", "range", "sorted"}
_PADDING = ".center", ".expandtabs", ".ljust", ".rjust", ".zfill"
_LOADERS = (
    *("io.", "codecs.", "pathlib.", "posixpath.", "ntpath.", "json.", "csv.", "tomllib."),
    *("importlib.", "pkgutil.", "__import__", "globals"),
)
_HINTS = {
    "zlib.crc32": 'use Crc.named("CRC-32/ISO-HDLC", data_bits)',
    "binascii.crc32": 'use Crc.named("CRC-32/ISO-HDLC", data_bits)',
    "binascii.crc_hqx": 'use Crc.named("CRC-16/XMODEM", data_bits)',
    "date.today": "pass the date in as an argument",
    "datetime.now": "pass the date in as an argument",
    "datetime.today": "pass the date in as an argument",
    "print": "move that out of the function",
    "io.open": "read the file once, when the module is loaded",
}


def _pure(name: str) -> Callable[..., Value] | None:
    """The real built-in of this name. None if it is not known to be pure, or has been patched."""
    if name not in _PURE:
        return _power if name == "pow" else None
    owner, short = _PURE[name]
    found = getattr(owner, short)
    is_python = type(found) is FunctionType and found.__globals__ is vars(owner)
    return found if isinstance(owner, type) or is_python or is_built_in(found, short) else None


def _lengths(name: str, arguments: tuple[Any, ...]) -> list[int]:
    """The lengths that a call would pad its result to, so that a huge one is refused beforehand."""
    if name in ("format", "str.format"):
        specs = "".join(map(str, arguments[1:] if name == "format" else arguments[:1]))
        return [int(width[:9]) for width in re.findall("[1-9][0-9]{6,}", specs)]
    if name.endswith(_PADDING) or name in ("bytes", "int.to_bytes"):
        return [x for x in arguments[name != "bytes" :] if type(x) is int]
    return []


def _refusal(name: str) -> Unreadable:
    """The refusal of a built-in that is neither modelled nor pure, with a hint if there is one."""
    hint = _HINTS.get("print" if name.startswith(("logging.", "warnings.")) else name)
    kind = Loads if name.startswith(_LOADERS) else Unreadable
    return kind(f"calls {name}, which is neither modelled nor known to be pure", hint)
