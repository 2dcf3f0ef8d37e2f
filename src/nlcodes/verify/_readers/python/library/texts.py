"""Texts that are too long to be one diagram: joining, comparing, `int`, and formatting.

A format is filled field by field, so that the values of its fields are never multiplied.
"""

import re
from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import accumulate, zip_longest
from operator import eq, or_
from string import Formatter
from types import FunctionType
from typing import Any

from nlcodes._limits import MAX_ENCODER_CASES
from nlcodes.verify._readers.python.known import DATA
from nlcodes.verify._readers.python.library.contents import backwards, contents
from nlcodes.verify._readers.python.library.kinds import by_kind, in_class, kind_of, not_for
from nlcodes.verify._readers.python.library.leafwise import natively
from nlcodes.verify._readers.python.library.protocols import data_of, is_object, special
from nlcodes.verify._readers.python.library.registry import DECLINED, OMITTED, Builtin, handles
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.library.streams import collected
from nlcodes.verify._readers.python.merging import aligned
from nlcodes.verify._readers.python.objects import Instance, Mutable, UnknownText
from nlcodes.verify._readers.python.sequences import Entry, Seq, dense, ragged, spelled
from nlcodes.verify._symbolic.bits import Atoms, Bits
from nlcodes.verify._symbolic.diagrams import (
    FALSE,
    TRUE,
    Node,
    apply,
    condition,
    holds,
    ite,
    leaves,
)
from nlcodes.verify._symbolic.guards import any_of
from nlcodes.verify._symbolic.sums import Sum, as_sum, is_integer
from nlcodes.verify._symbolic.values import Value, size_of, sure

# What `int` takes. The classes are a digit, a blank, a sign and an underscore.
_GRAMMAR = {
    "start": {"0": "digit", " ": "start", "+": "sign"},
    "sign": {"0": "digit"},
    "digit": {"0": "digit", " ": "end", "_": "sign"},
    "end": {" ": "end"},
}
_PREFIXES = {2: "bB", 8: "oO", 16: "xX"}
MOST_DIGITS = 640  # The least that `sys.set_int_max_str_digits` allows.
_PERCENT = re.compile(r"(%%|%[-#0 +]*[0-9]*(?:\.[0-9]+)?[diouxXeEfFgGcrsa])")
_NAMED = re.compile(r"%\((\w+)\)s")
_NUMERAL = re.compile(r"(?:0([0-9]{1,4}))?([bodxX]?)")
_PADDED = re.compile(r"(?:(.)?([<>]))?([1-9][0-9]{0,3})s?")
_DIGITS = {"b": "01", "o": "01234567", "x": "0123456789abcdef", "X": "0123456789ABCDEF"}
_CONVERSIONS = {"s": Builtin("str"), "r": Builtin("repr"), "a": Builtin("ascii")}
_FEW = 1000


def scanned(text: Seq, state: Value, step: Callable[[Any, str], Value]) -> Value:
    """Run a finite automaton over a text, and give the state in which it ends."""
    for present, character in text.entries:
        state = apply(lambda s, p, c: step(s, c) if p else s, state, present.lowered, character)
    return state


def concatenated(parts: Iterable[Value]) -> Value:
    """Texts, joined end to end."""
    parts = list(parts)
    if UnknownText in map(type, parts):
        return UnknownText()
    return ragged(str, (entry for part in parts for entry in spelled(part).entries)).lowered


@handles("str.join")
def _join(run: Run, separator: Value, parts: Value, /) -> Value:
    def checked(part: Value) -> Value:
        part = data_of(run, part) if issubclass(kind_of(part), str) else part
        if kind_of(part) is not str:
            if kind_of(part) not in DATA:
                raise not_for(part)
            run.fail(TypeError)
        return part

    between, entries, is_started = spelled(separator).entries, list[Entry](), FALSE
    for present, part in collected(run, parts).entries:
        if not (part.kind is str if type(part) is Seq else set(map(type, leaves(part))) == {str}):
            part = run.choose(present, partial(by_kind, run, checked, part), str)
        if between:
            entries += [(is_started & present & p, c) for p, c in between]
            is_started |= present
        entries += [(present & p, c) for p, c in spelled(part).entries]
    return ragged(str, entries).lowered


def ordered(run: Run, op: Callable[[int, int], Value], a: Value, b: Value) -> Node:
    """Compare two texts, character by character."""
    first, second = contents(run, a), contents(run, b)
    if op is eq and first.is_dense and second.is_dense and first.length != second.length:
        return FALSE
    found = condition(op(0, 0))
    pairs = zip_longest(aligned(first).entries, aligned(second).entries, fillvalue=(FALSE, ""))
    for (p, x), (q, y) in reversed(list(pairs)):
        order = apply(lambda x, y: (x > y) - (x < y), ite(p, x, ""), ite(q, y, ""))
        found = condition(ite(holds(bool, order), holds(op, order, 0), found))
    return found


def among(text: Seq, keys: Iterable[object]) -> Value:
    """The text as one diagram, in which all that are not among the keys are one other text."""
    words = {str.__str__(key) for key in keys if isinstance(key, str)}
    beginnings = {word[:k] for word in words for k in range(len(word) + 1)}
    other = "?" * (1 + max(map(len, words), default=0))
    state = scanned(text, "", lambda s, c: s + c if s + c in beginnings else other)
    return apply(lambda s: s if s in words else other, state)


@cache
def _meaning(character: str, base: int) -> tuple[str, int]:
    """A character's class in `_GRAMMAR`, and its value. `int` is asked, as it knows all Unicode."""
    for kind, text in ("0", character), (" ", f"{character}1{character}"):
        try:
            number = int(text, base)
        except ValueError:
            continue
        return kind, number if kind == "0" else 0
    return {"+": "+", "-": "+", "_": "_"}.get(character, "?"), 0


@handles("int")
def _int(run: Run, value: Value = 0, /, base: Value = OMITTED) -> Value:
    if base is OMITTED and (said := special(run, "__int__", value, gives=int)) is not DECLINED:
        return said
    if (data := data_of(run, value, "__int__", "__index__", "__trunc__")) is not value:
        return run.call(Builtin("int"), data, *([] if base is OMITTED else [base]))
    if kind_of(value) is int and base is OMITTED:
        return value
    base = 10 if base is OMITTED else base
    if kind_of(value) is not str or type(base) is not int or not 2 <= base <= 36:
        return DECLINED
    text = contents(run, value)
    characters = {sure(str, c) for item in text.items for c in leaves(item)}
    is_bare = {_meaning(c, base)[0] for c in characters} == {"0"}
    if is_bare and not text.is_dense and type(run.space) is Atoms:
        # With zeros in front, each digit has one weight, so that its bits can stay affine.
        run.throw(~any_of(text.present), ValueError)
        text = dense(str, [ite(p, c, "0") for p, c in aligned(backwards(text)).entries][::-1])
    is_bare &= text.is_dense
    if is_bare and len(text.items) <= MOST_DIGITS:
        total = Sum(0, {})
        for k, item in enumerate(reversed(text.items)):
            total = total.plus(as_sum(apply(lambda c: _meaning(c, base)[1], item)), base**k)
        return total.lowered

    def has(characters: str) -> Node:
        return any_of(p & holds(characters.__contains__, c) for p, c in text.entries)

    if len(text.items) > MOST_DIGITS or run.guard.where(has(_PREFIXES.get(base, ""))):
        return DECLINED
    end = scanned(text, "start", lambda s, c: _GRAMMAR.get(s, {}).get(_meaning(c, base)[0]))
    run.throw(holds(lambda s: s not in ("digit", "end"), end), ValueError)
    total = Sum(0, {})
    for present, character in text.under(run.guard).entries:
        counts = present & holds(lambda c: _meaning(c, base)[0] == "0", character)
        part = run.guard.where(counts)
        counts = TRUE if part is run.guard else counts if part else FALSE
        digit = ite(counts, apply(lambda c: _meaning(c, base)[1], character), 0)
        total = total.times(as_sum(ite(counts, base, 1))).plus(as_sum(digit))
    if run.guard.where(is_negative := has("-")):
        total = total.times(as_sum(ite(is_negative, -1, 1)))
    return total.lowered


def _is_long(value: Value) -> bool:
    """Whether it is an integer with too many values to format one by one."""
    if not is_integer(value) or size_of(value) <= _FEW:
        return False
    low, high = as_sum(value).bounds
    return bool(max(high, -low) < 10**MOST_DIGITS)


def _of_bits(value: Bits, spec: str) -> Value:
    """Format a natural number in binary, bit by bit. None if the model of numerals should."""
    if not value.forms[-1] and (parts := _NUMERAL.fullmatch(spec)) and parts[2] == "b":
        width, atoms = max(1, int(parts[1] or 0)), list(map(value.space.atom, value.forms[:-1]))
        atoms += [FALSE] * (width - len(atoms))
        shown = [*accumulate(reversed(atoms[width:]), or_), *[TRUE] * width]
        return ragged(str, zip(shown, [ite(atom, "1", "0") for atom in atoms[::-1]], strict=True))
    # A word in the message of an exception has too many values for any other format.
    is_wide = len(value.as_sum.terms) > MAX_ENCODER_CASES and (spec[-1:] == "x" or _is_long(value))
    return UnknownText() if is_wide and re.fullmatch("#[0-9]{0,3}x|d?", spec) else None


def _is_long_row(run: Run, value: Value) -> bool:
    """Whether it is a list or tuple with too many values to format, as in an error's message."""
    if type(value) not in (Seq, Mutable) or kind_of(value) not in (list, tuple):
        return False
    seq = contents(run, value)
    kinds = {type(leaf) for item in seq.items for leaf in leaves(item)}
    return kinds <= {int, str, Bits} and size_of(seq) > _FEW**2


@handles("str")
def _str(run: Run, value: Value = "", /, *more: Value) -> Value:
    if more or not is_object(value):
        return DECLINED if more else _format(run, value)
    kind, method = kind_of(value), in_class(kind_of(value), "__str__")
    if method is object.__str__ or method is str.__str__:
        return data_of(run, value) if method is str.__str__ else run.call(Builtin("repr"), value)
    if type(value) is Instance and value.has_plain_message and type(method) is not FunctionType:
        return UnknownText() if kind.__mro__[-2] is BaseException else DECLINED
    return special(run, "__str__", value, gives=str)


@handles("format")
def _format(run: Run, value: Value, spec: Value = "", /) -> Value:
    if type(spec) is not str:
        return DECLINED
    if kind_of(value) in (str, UnknownText) and not spec:
        return value
    if is_object(value):
        method = in_class(kind_of(value), "__format__")
        if method in (object.__format__, str.__format__, int.__format__) and not spec:
            return run.call(Builtin("str"), value)
        if (data := data_of(run, value, "__format__")) is not value and spec:
            return run.call(Builtin("format"), data, spec)
        return special(run, "__format__", value, spec, gives=str)
    if type(value) is Seq and value.kind is str and (parts := _PADDED.fullmatch(spec)):
        method = Builtin("str.rjust" if parts[2] == ">" else "str.ljust")
        return run.call(method, value, int(parts[3]), parts[1] or " ")
    if type(value) is Bits and (text := _of_bits(value, spec)):
        return text
    if not spec and _is_long_row(run, value):
        return UnknownText()
    if _is_long(value) and (parts := _NUMERAL.fullmatch(spec)):
        digits = _DIGITS.get(parts[2], "0123456789")
        return run.call(Builtin("numeral"), value, digits, int(parts[1] or 0))
    return DECLINED


@handles("repr")
def _repr(run: Run, value: Value, /) -> Value:
    if is_object(value):
        if kind_of(data := data_of(run, value, "__repr__")) in (str, int):
            return run.call(Builtin("repr"), data)
        return special(run, "__repr__", value, gives=str)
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
            field(run, run.call(Builtin("dict.__getitem__"), given, piece), "s", "")
            if k % 2
            else piece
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
