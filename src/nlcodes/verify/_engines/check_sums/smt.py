"""The method `smt`: a Z3 model of one code, with a slot for each differing position.

It is solved in a child process, where Z3 can be stopped.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from operator import add, xor

from nlcodes._proof.trusted import logic as z3
from nlcodes._proof.trusted.logic import Term
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine
from nlcodes.verify._engines.check_sums.system import Component, System
from nlcodes.verify._result import Finding, Pair, differing
from nlcodes.verify._worker import isolated

# What Z3 takes before it has a formula. Given less, it crashes.
Z3_AT_REST = 2**26


class Smt(Engine):
    """Ask Z3. Its time cannot be estimated, so it states no cost and comes last."""

    method = "smt"
    algorithm = Algorithm.SMT

    def __init__(self, system: Callable[[], System]) -> None:
        self._system = system

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        system = self._system()
        pair = isolated(budget.seconds, _solve, system, distance, budget.seconds, budget.memory)
        # The model goes weight by weight, so its witness is a closest pair.
        yield Finding(distance) if pair is None else Finding(len(differing(pair)), pair)


@dataclass(frozen=True)
class _ErrorSlot:
    """At `position`, the first word has `symbol` and the second has `symbol - step`."""

    position: Term
    symbol: Term
    step: Term


def _solve(system: System, distance: int, seconds: float, memory: int) -> Pair | None:
    z3.limit_memory(Z3_AT_REST + memory)
    return slots(system, distance, seconds)


def slots(system: System, distance: int, seconds: float) -> Pair | None:
    """The closest two codewords, if they are closer than `distance`. It goes weight by weight."""
    for weight in range(1, min(distance - 1, system.n) + 1):
        # Without a bad difference the weight is clear for every b at once.
        pair = _differing_in(system, weight, None, seconds)
        if pair is not None and system.b is not None:
            pair = _differing_in(system, weight, system.b, seconds)
        if pair is not None:
            return pair
    return None


def _differing_in(
    system: System, weight: int, b: tuple[int, ...] | None, seconds: float
) -> Pair | None:
    q, n = system.q, system.n
    symbol_width = z3.signed_width(2 * q)
    chosen = [
        _ErrorSlot(
            z3.bits(f"position{s}", z3.signed_width(n)),
            z3.bits(f"symbol{s}", symbol_width),
            z3.bits(f"step{s}", symbol_width),
        )
        for s in range(weight)
    ]
    # The slots are sorted, and the word with the larger first symbol comes first.
    facts = [chosen[0].position >= 0, chosen[-1].position < n, chosen[0].step > 0]
    facts += [left.position < right.position for left, right in pairwise(chosen)]
    for slot in chosen:
        facts += [slot.step.ne(0), slot.step.between(1 - q, q - 1)]
        facts += [slot.symbol.between(0, q - 1), (slot.symbol - slot.step).between(0, q - 1)]
    for component in system.components:
        width = _sum_width(component.modulus, q, weight)
        facts.append(_is_zero(component, [_change(component, s, width) for s in chosen]))

    word = [z3.bits(f"x{i}", symbol_width) for i in range(n)] if b is not None else []
    if b is not None:
        facts += [symbol.between(0, q - 1) for symbol in word]
        facts += [slot.symbol.eq(_choose(slot.position, word)) for slot in chosen]
        for component, value in zip(system.components, b, strict=True):
            width = _sum_width(component.modulus, q, n + 1)
            terms = [_term(component, i, symbol, width) for i, symbol in enumerate(word)]
            target = z3.constant(value if component.xor else -value, width)
            facts.append(_is_zero(component, [*terms, target]))

    model = z3.solve(facts, seconds, only_bits=True)
    if model is None:
        return None
    first = [model[symbol] for symbol in word] or [0] * n
    second = list(first)
    for slot in chosen:
        first[model[slot.position]] = model[slot.symbol]
        second[model[slot.position]] = model[slot.symbol] - model[slot.step]
    return tuple(first), tuple(second)


def _sum_width(modulus: int, q: int, terms: int) -> int:
    """Each term is below modulus·q in magnitude, so no sum overflows. Symbols fit too."""
    return z3.signed_width(max(terms * modulus, 2) * q)


def _is_zero(component: Component, terms: list[Term]) -> Term:
    if component.xor:
        return reduce(xor, terms).eq(0)
    return reduce(add, terms).divisible_by(component.modulus)


def _term(component: Component, position: int, symbol: Term, width: int) -> Term:
    if component.tables:
        return _choose(symbol, [z3.constant(entry, width) for entry in component.tables[position]])
    return symbol.widened(width) * component.weights[position]


def _change(component: Component, slot: _ErrorSlot, width: int) -> Term:
    """What the slot adds to the first word's check, less what it adds to the second's."""
    if component.tables:
        positions = range(len(component.tables))
        first, second = (
            _choose(slot.position, [_term(component, i, symbol, width) for i in positions])
            for symbol in (slot.symbol, slot.symbol - slot.step)
        )
        return first ^ second if component.xor else first - second
    weight = _choose(slot.position, [z3.constant(w, width) for w in component.weights])
    return weight if component.xor else weight * slot.step.widened(width)


def _choose(index: Term, options: Sequence[Term]) -> Term:
    """`options[index]`, as a tree over the bits of an index that is known to be in range."""
    bit = 0
    while len(options) > 1:
        is_set, odd_one_out = index.bit(bit), options[len(options) // 2 * 2 :]
        pairs = zip(options[::2], options[1::2], strict=False)
        options = [*(z3.ite(is_set, odd, even) for even, odd in pairs), *odd_one_out]
        bit += 1
    return options[0]
