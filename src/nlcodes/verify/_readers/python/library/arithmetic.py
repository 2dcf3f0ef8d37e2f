"""Operators on integers. Sums are put off, and bits stay affine, wherever that is exact."""

import operator
from collections.abc import Callable
from operator import (
    add,
    and_,
    eq,
    floordiv,
    ge,
    gt,
    le,
    lshift,
    mod,
    mul,
    ne,
    or_,
    rshift,
    sub,
    xor,
)

from nlcodes._limits import MAX_ENCODER_CASES
from nlcodes.verify._readers.python.library.leafwise import kind_of, natively, size_of
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._symbolic.bits import Atoms, Bits, added, sum_of
from nlcodes.verify._symbolic.conditions import any_of
from nlcodes.verify._symbolic.diagrams import TRUE, Node, Value, condition, holds
from nlcodes.verify._symbolic.refusals import TooManyValues, check_length
from nlcodes.verify._symbolic.sums import Sum, as_sum

Operator = Callable[[Value, Value], Value]
_SMALL_PRODUCT = 256


def bounded(op: Operator, a: Value, b: Value) -> Value:
    """On real values. A result that would fill the memory is refused before it is made."""
    if op is operator.pow and isinstance(a, int) and isinstance(b, int):
        check_length((abs(a).bit_length() - 1) * b if a else 0)
    elif op is lshift and isinstance(b, int):
        check_length(b)
    elif op is mul:
        for items, times in (a, b), (b, a):
            if isinstance(times, int) and hasattr(items, "__len__"):
                check_length(len(items) * times)
    return op(a, b)


def on_integers(run: Run, op: Operator, a: Value, b: Value) -> Value:
    """At least one of the two depends on the input."""
    if op in (and_, mul) and type(a) is int:
        a, b = b, a
    if isinstance(run.space, Atoms) and (bits := _on_bits(run.space, op, a, b)):
        return bits.lowered
    if op is add or op is sub:
        return sum_of(a).plus(sum_of(b), 1 if op is add else -1).lowered
    if op is mul and (type(b) is int or size_of(a) * size_of(b) > _SMALL_PRODUCT):
        check_length(sum(size_of(x).bit_length() for x in (a, b)))
        return sum_of(a).times(sum_of(b)).lowered
    if type(a) in (Sum, Bits) and type(b) is int and b > 0:
        if op is mod or (op is and_ and not b & b + 1):
            if isinstance(run.space, Atoms) and len(sum_of(a).terms) > MAX_ENCODER_CASES:
                raise TooManyValues("adds up too many bits")
            return run.made(sum_of(a).diagram(b if op is mod else b + 1), a)
        if op is floordiv or op is rshift:
            return sum_of(a).over(b if op is floordiv else bounded(lshift, 1, b)).lowered
        if op is lshift:
            return sum_of(a).times(as_sum(bounded(lshift, 1, b))).lowered
    return natively(run, lambda x, y: bounded(op, x, y), a, b)


def _on_bits(space: Atoms, op: Operator, a: Value, b: Value) -> Bits | None:
    if kind_of(a) is bool and kind_of(b) is bool:
        return None
    if type(b) is int and b > 0 and not b & b - 1:
        if op is mod:
            op, b = and_, b - 1
        elif op is floordiv or (op is mul and type(a) is Bits):
            op, b = rshift if op is floordiv else lshift, b.bit_length() - 1
    if op is and_ and type(a) is Sum and type(b) is int and b == 1:
        return space.parity(a)
    if op is add and Sum in (type(a), type(b)):
        return None
    if op not in (xor, and_, or_, add, lshift, rshift) or not (x := space.affine(a)):
        return None
    if op is lshift or op is rshift:
        return x.shifted(b if op is lshift else -b) if type(b) is int and b >= 0 else None
    if not (y := space.affine(b)):
        return None
    if op is or_:
        neither = (~x).masked(~y)
        return neither and ~neither
    return x ^ y if op is xor else x.masked(y) if op is and_ else added(x, y)


def inverted(value: Value) -> Value:
    return ~value if type(value) is Bits else as_sum(-1).plus(value, -1)


def is_nonzero(value: Sum | Bits) -> Node:
    if isinstance(value, Bits):
        return any_of(map(value.space.atom, dict.fromkeys(value.forms)))
    return holds(bool, value.sign)


def compared(run: Run, op: Operator, a: Value, b: Value) -> Node:
    """At least one of the two is a `Sum` or `Bits`."""
    if op in (eq, ne) and isinstance(run.space, Atoms) and Sum not in (type(a), type(b)):
        x, y = run.space.affine(a), run.space.affine(b)
        if x and y:
            return is_nonzero(x ^ y) if op is ne else ~is_nonzero(x ^ y)
    if type(a) is Bits and type(b) is int and not a.forms[-1] and op not in (eq, ne):
        is_above = _at_least(a, b + (op in (gt, le)))
        return is_above if op in (gt, ge) else ~is_above
    difference = sum_of(a).plus(sum_of(b), -1)
    low, high = difference.bounds
    if len(answers := {op(x, 0) for x in (low, min(max(low, 0), high), high)}) == 1:
        return condition(answers.pop())
    if size_of(a) * size_of(b) <= _SMALL_PRODUCT:
        return holds(op, sum_of(a).diagram(), sum_of(b).diagram())
    return holds(op, difference.sign, 0)


def _at_least(natural: Bits, bound: int) -> Node:
    found = condition(bound <= 0 or not bound >> len(natural.forms))
    for i, form in enumerate(natural.forms if bound > 0 and found is TRUE else ()):
        if bound >> i & 1:
            found &= natural.space.atom(form)
        elif found is not TRUE:
            found |= natural.space.atom(form)
    return found


def looked_up(table: Value, index: Bits) -> Value | None:
    """`table[index]`, if each entry in reach is what an affine table would have there."""
    space, free = index.space, [i for i, form in enumerate(index.forms) if form > 1]
    first = sum(1 << i for i, form in enumerate(index.forms) if form == 1)
    if index.forms[-1] or first + sum(1 << i for i in free) >= len(table):
        return None
    places = [first]
    for i in free:
        places += [place | 1 << i for place in places]
    entries = [table[place] for place in places]
    if set(map(type, entries)) != {int} or not (found := space.affine(entries[0])):
        return None
    for k, i in enumerate(free):
        step = entries[0] ^ entries[1 << k]
        if [entry ^ step for entry in entries[: 1 << k]] != entries[1 << k : 2 << k]:
            return None
        found ^= space.bits(index.forms[i] * (step >> j & 1) for j in range(step.bit_length() + 1))
    return found.lowered
