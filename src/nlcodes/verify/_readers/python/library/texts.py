"""Texts that are too long to be one diagram: joining, comparing, looking up, and `int`."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import zip_longest
from operator import eq
from typing import Any

from nlcodes.verify._readers.python.domains.merging import aligned
from nlcodes.verify._readers.python.domains.sequences import Entry, Seq, ragged, spelled
from nlcodes.verify._readers.python.domains.values import UnknownText
from nlcodes.verify._readers.python.known import DATA
from nlcodes.verify._readers.python.library.contents import contents
from nlcodes.verify._readers.python.library.leafwise import by_kind, kind_of, not_for
from nlcodes.verify._readers.python.library.registry import DECLINED, OMITTED, handles
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.library.streams import collected
from nlcodes.verify._symbolic.conditions import any_of
from nlcodes.verify._symbolic.diagrams import (
    FALSE,
    TRUE,
    Node,
    Value,
    apply,
    condition,
    holds,
    ite,
    leaves,
    sure,
)
from nlcodes.verify._symbolic.sums import Sum, as_sum

# What `int` takes. The classes are a digit, a blank, a sign and an underscore.
_GRAMMAR = {
    "start": {"0": "digit", " ": "start", "+": "sign"},
    "sign": {"0": "digit"},
    "digit": {"0": "digit", " ": "end", "_": "sign"},
    "end": {" ": "end"},
}
_PREFIXES = {2: "bB", 8: "oO", 16: "xX"}
MOST_DIGITS = 640  # The least that `sys.set_int_max_str_digits` allows.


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
    words = {key for key in keys if type(key) is str}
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
    if kind_of(value) is int and base is OMITTED:
        return value
    base = 10 if base is OMITTED else base
    if kind_of(value) is not str or type(base) is not int or not 2 <= base <= 36:
        return DECLINED
    text = contents(run, value)
    characters = {sure(str, c) for item in text.items for c in leaves(item)}
    is_bare = text.is_dense and {_meaning(c, base)[0] for c in characters} == {"0"}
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
