"""`str`, `format`, `%` and f-strings, field by field, so that the fields are never multiplied."""

import re
from string import Formatter

from nlcodes.verify._readers.python.domains.sequences import Seq, dense, spelled
from nlcodes.verify._readers.python.domains.values import Instance, Mutable, UnknownText
from nlcodes.verify._readers.python.library.contents import contents
from nlcodes.verify._readers.python.library.dicts import value_at
from nlcodes.verify._readers.python.library.leafwise import kind_of, natively
from nlcodes.verify._readers.python.library.registry import DECLINED, Builtin, handles
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.library.texts import MOST_DIGITS, concatenated
from nlcodes.verify._symbolic.bits import Bits
from nlcodes.verify._symbolic.diagrams import Value, ite, leaves, size_of
from nlcodes.verify._symbolic.sums import as_sum, is_integer

_PERCENT = re.compile(r"(%%|%[-#0 +]*[0-9]*(?:\.[0-9]+)?[diouxXeEfFgGcrsa])")
_NAMED = re.compile(r"%\((\w+)\)s")
_NUMERAL = re.compile(r"(?:0([0-9]{1,4}))?([bodxX]?)")
_PADDED = re.compile(r"(?:(.)?([<>]))?([1-9][0-9]{0,3})s?")
_DIGITS = {"b": "01", "o": "01234567", "x": "0123456789abcdef", "X": "0123456789ABCDEF"}
_CONVERSIONS = {"s": Builtin("str"), "r": Builtin("repr"), "a": Builtin("ascii")}
_SHOWING = {"__str__", "__format__"}
_FEW = 1000


def _is_long(value: Value) -> bool:
    """Whether it is an integer with too many values to format one by one."""
    if not is_integer(value) or size_of(value) <= _FEW:
        return False
    low, high = as_sum(value).bounds
    return bool(max(high, -low) < 10**MOST_DIGITS)


def _binary(value: Bits, spec: str) -> Value:
    """Format bits as "08b" and the like do. None unless the number surely fits the width."""
    width = int(spec[1:-1]) if re.fullmatch("0[1-9][0-9]{0,3}b", spec) else 0
    if value.forms[-1] or len(value.forms) > width + 1:
        return None
    forms = (*value.forms, *[0] * width)[:width]
    return dense(str, [ite(value.space.atom(form), "1", "0") for form in reversed(forms)])


def _is_long_row(run: Run, value: Value) -> bool:
    """Whether it is a list or tuple with too many values to format, as in an error's message."""
    if type(value) not in (Seq, Mutable) or kind_of(value) not in (list, tuple):
        return False
    seq = contents(run, value)
    is_simple = all(type(leaf) in (int, str) for item in seq.items for leaf in leaves(item))
    return is_simple and size_of(seq) > _FEW**2


@handles("str")
def _str(run: Run, value: Value = "", /, *more: Value) -> Value:
    return DECLINED if more else _format(run, value)


@handles("format")
def _format(run: Run, value: Value, spec: Value = "", /) -> Value:
    if type(spec) is not str:
        return DECLINED
    if kind_of(value) in (str, UnknownText) and not spec:
        return value
    if type(value) is Instance and value.has_plain_message and not spec:
        own = [vars(kind) for kind in value.kind.__mro__ if kind.__module__ != "builtins"]
        if value.kind.__mro__[-2] is BaseException and not any(_SHOWING & set(k) for k in own):
            return UnknownText()
    if type(value) is Seq and value.kind is str and (parts := _PADDED.fullmatch(spec)):
        method = Builtin("str.rjust" if parts[2] == ">" else "str.ljust")
        return run.call(method, value, int(parts[3]), parts[1] or " ")
    if type(value) is Bits and (text := _binary(value, spec)):
        return text
    if not spec and _is_long_row(run, value):
        return UnknownText()
    if _is_long(value) and (parts := _NUMERAL.fullmatch(spec)):
        digits = _DIGITS.get(parts[2], "0123456789")
        return run.call(Builtin("numeral"), value, digits, int(parts[1] or 0))
    return DECLINED


@handles("repr")
def _repr(run: Run, value: Value, /) -> Value:
    if type(value) is Seq and value.kind is str:
        characters = {c for item in value.items for c in leaves(item)}
        if all(repr(c) == f"'{c}'" for c in characters):
            return concatenated(["'", value, "'"])
    return _format(run, value) if _is_long(value) or _is_long_row(run, value) else DECLINED


def field(run: Run, value: Value, conversion: str | None, spec: Value) -> Value:
    """One field of an f-string or of `str.format`."""
    if conversion:
        value = run.call(_CONVERSIONS[conversion], value)
    return run.call(Builtin("format"), value, spec)


@handles("str.format")
def _fill(run: Run, template: Value, /, *values: Value, **named: Value) -> Value:
    try:
        pieces = list(Formatter().parse(template)) if type(template) is str else None
    except ValueError:
        pieces = None
    if pieces is None:
        return DECLINED
    fields = [piece[1:] for piece in pieces if piece[1] is not None]
    names = [name for name, _, _ in fields]
    known = {name: value for name, value in named.items() if name.isidentifier()}
    known |= {str(i): value for i, value in enumerate(values)}
    if not any(names):
        names = list(map(str, range(len(names))))
    if any(name not in known for name in names) or any(
        "{" in (spec or "") or conversion not in (None, *_CONVERSIONS)
        for _, spec, conversion in fields
    ):
        return DECLINED
    parts, order = list[Value](), iter(names)
    for text, name, spec, conversion in pieces:
        parts.append(text)
        if name is not None:
            parts.append(field(run, known[next(order) or ""], conversion, spec))
    return concatenated(parts)


def percent(run: Run, template: str, given: Value) -> Value:
    """`template % given`."""
    if kind_of(given) is dict and "%" not in _NAMED.sub("", template):
        return concatenated(
            field(run, value_at(run, given, piece), "s", "") if k % 2 else piece
            for k, piece in enumerate(_NAMED.split(template))
        )
    pieces = _PERCENT.split(template)
    values = spelled(given) if kind_of(given) is tuple else None
    items = list(values.items) if values else [given]
    specs = [spec for spec in pieces[1::2] if spec != "%%"]
    if "%" in "".join(pieces[::2]) or len(specs) != len(items) or (values and not values.is_dense):
        return DECLINED
    parts = []
    for k, piece in enumerate(pieces):
        parts.append(
            _percent(run, piece, items.pop(0)) if k % 2 and piece != "%%" else piece[k % 2 :]
        )
    return concatenated(parts)


def _percent(run: Run, spec: str, value: Value) -> Value:
    """One field of `%`."""
    if spec in ("%s", "%r"):
        return run.call(_CONVERSIONS[spec[1]], value)
    if _is_long(value) and spec[-1] in "dxXo" and _NUMERAL.fullmatch(spec[1:]):
        return _format(run, value, spec[1:])
    return natively(run, lambda leaf: spec % (leaf,), value)
