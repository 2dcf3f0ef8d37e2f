"""Integers whose sums and products are put off until it is known what is asked of them.

`int(text)` has too many values for a diagram, but its remainder and its sign have few. Adding and
multiplying integers cannot raise, so the delay cannot be seen.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from math import inf
from typing import TypeGuard, cast

from nlcodes.verify._symbolic.diagrams import LEAF, Node, apply, holds, ite, leaves, too_many_values
from nlcodes.verify._symbolic.refusals import check_length
from nlcodes.verify._symbolic.values import Symbolic, Value, sure


class Integer(Symbolic, ABC):
    """An integer that may have too many values for a diagram: a `Sum` or `Bits`."""

    kind = int
    is_fixed = True

    @property
    @abstractmethod
    def as_sum(self) -> Sum: ...

    @abstractmethod
    def diagram(self) -> Value:
        """Its values one by one. It raises `TooManyValues` if they cannot be listed."""

    @abstractmethod
    def nonzero(self) -> Node: ...

    @abstractmethod
    def __invert__(self) -> Integer: ...

    @property
    def size(self) -> int:
        low, high = self.as_sum.bounds
        return high - low + 1


def is_integer(value: Value) -> TypeGuard[Integer]:
    return issubclass(type(value), Integer)


@dataclass(eq=False)
class Deferred:
    """`first` if the test holds, else `second`. With no test, their product."""

    test: Node | None
    first: Sum
    second: Sum


@dataclass(eq=False)
class Sum(Integer):
    """The constant, plus each term times its weight."""

    constant: int
    terms: dict[Node | Deferred, int]
    _known: dict[int, Value] = field(default_factory=dict)

    @property
    def as_sum(self) -> Sum:
        return self

    @property
    def lowered(self) -> Value:
        """As a value: a constant is never wrapped."""
        return self if self.terms else self.constant

    @cached_property
    def bounds(self) -> tuple[int, int]:
        """A lower and an upper bound, by interval arithmetic."""
        low = high = self.constant
        for term, weight in self.terms.items():
            ends = [weight * end for end in _ends(term)]
            low, high = low + min(ends), high + max(ends)
        check_length(max(high, -low).bit_length())
        return low, high

    def nonzero(self) -> Node:
        return holds(bool, self.sign)

    def __invert__(self) -> Sum:
        return as_sum(-1).plus(self, -1)

    def plus(self, other: Sum, factor: int = 1) -> Sum:
        """`self + factor * other`."""
        terms = dict(self.terms)
        for term, weight in other.terms.items():
            terms[term] = terms.get(term, 0) + factor * weight
            if not terms[term]:
                del terms[term]
        return Sum(self.constant + factor * other.constant, terms)

    def times(self, other: Sum) -> Sum:
        if self.terms and other.terms:
            return Sum(0, {Deferred(None, self, other): 1})
        scaled, factor = (self, other) if self.terms else (other, self)
        return Sum(0, {}).plus(scaled, factor.constant)

    def over(self, divisor: int) -> Sum:
        """Floor division. Terms that the divisor divides stay as they are."""
        whole = {t: w // divisor for t, w in self.terms.items() if not w % divisor}
        rest = Sum(self.constant, {t: w for t, w in self.terms.items() if w % divisor})
        low, high = (end // divisor for end in rest.bounds)
        part = low if low == high else apply(lambda x: x // divisor, rest.diagram())
        return Sum(0, whole).plus(as_sum(part))

    def diagram(self, modulus: int = 0) -> Value:
        """Its value, or else its remainder."""
        if modulus not in self._known:
            self._known[modulus] = self._added(modulus)
        return self._known[modulus]

    def _added(self, modulus: int) -> Value:
        """Add the terms up into one diagram, modulo `modulus` unless that is 0."""

        def added(a: Value, b: Value, weight: int = 1) -> Value:
            if modulus:
                return apply(lambda x, y: (x + weight * y) % modulus, a, b)
            return apply(lambda x, y: x + weight * y, a, b)

        terms = [
            (_diagram(term, modulus), weight)
            for term, weight in self.terms.items()
            if not modulus or weight % modulus
        ]
        total = added(0, self.constant)
        # From the first position on, so that each step copies the diagram only once.
        for _, group in groupby(sorted(terms, key=_level), _level):
            part: Value = 0
            for term, weight in group:
                part = added(part, term, weight)
            _check_size(total, part, modulus)
            total = added(total, part)
        return total

    @cached_property
    def sign(self) -> Value:
        """-1, 0 or 1. A partial sum is dropped once the other terms cannot change its sign."""
        low, high = self.bounds
        if low > 0 or high < 0:
            return 1 if low > 0 else -1
        terms = [apply(weight.__mul__, _diagram(term, 0)) for term, weight in self.terms.items()]
        terms.sort(key=lambda term: min(_numbers(term)) - max(_numbers(term)))
        low, high = (sum(end(_numbers(term)) for term in terms) for end in (min, max))

        def step(x: float, y: int) -> float:
            if type(x) is float:
                return x
            return inf if x + y + low > 0 else -inf if x + y + high < 0 else x + y

        total: Value = self.constant
        for term in terms:
            low, high = low - min(_numbers(term)), high - max(_numbers(term))
            total = apply(step, total, term)
        return apply(lambda x: (x > 0) - (x < 0), total)


def _check_size(total: Value, part: Value, modulus: int) -> None:
    """Refuse at once what would be refused after much work: one more digit of a long number."""
    if type(total) is Node and type(part) is Node and not modulus:
        first, second = _numbers(total), _numbers(part)
        apart = min(abs(x - first[0]) for x in first[1:]) > max(second) - min(second)
        if apart and len(first) * len(second) > 4 * total.space.most_values:
            raise too_many_values(total.space)


def _level(term: tuple[Value, int]) -> int:
    return term[0].level if type(term[0]) is Node else LEAF


def _numbers(diagram: Value) -> list[int]:
    return cast(list[int], leaves(diagram))


def _ends(term: Node | Deferred) -> list[int]:
    """Numbers between whose least and greatest the term lies."""
    if isinstance(term, Node):
        return [min(_numbers(term)), max(_numbers(term))]
    if term.test is None:
        return [x * y for x in term.first.bounds for y in term.second.bounds]
    return [*term.first.bounds, *term.second.bounds]


def _diagram(term: Node | Deferred, modulus: int) -> Value:
    """A term's values, which may be reduced by the modulus unless that is 0."""
    if isinstance(term, Node):
        return apply(lambda x: x % modulus, term) if 0 < modulus < len(term.leaves) else term
    first, second = term.first.diagram(modulus), term.second.diagram(modulus)
    if term.test is not None:
        return ite(term.test, first, second)
    check_length(sum(max(map(abs, _numbers(part))).bit_length() for part in (first, second)))
    return apply(lambda x, y: x * y % modulus if modulus else x * y, first, second)


def as_sum(value: Value) -> Sum:
    """An int, a bool, a diagram of those, or an `Integer`, as a sum."""
    if is_integer(value):
        return value.as_sum
    return Sum(0, {value: 1}) if type(value) is Node else Sum(int(sure(int, value)), {})


def either_sum(test: Node, yes: Sum, no: Sum) -> Value:
    """`yes` where the test holds, and else `no`. The terms that they share stay as they are."""
    shared = Sum(0, {term: w for term, w in yes.terms.items() if no.terms.get(term) == w})
    shared.constant = no.constant if shared.terms else 0
    yes, no = yes.plus(shared, -1), no.plus(shared, -1)
    terms = {*yes.terms, *no.terms}
    if len(terms) <= 2 and all(type(term) is Node for term in terms):
        return shared.plus(as_sum(ite(test, yes.diagram(), no.diagram()))).lowered
    return shared.plus(Sum(0, {Deferred(test, yes, no): 1}))
