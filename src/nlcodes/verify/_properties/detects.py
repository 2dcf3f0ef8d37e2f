"""The property `detects`: no typing error of one kind turns a valid word into another."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Self, cast

from nlcodes._arguments import one_of
from nlcodes._errors import InputError, Undecided
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._checking.calls import CheckerCall, checker_calls, inexact
from nlcodes.verify._engines.base import CloserWords, Decider, Derived, Engine, Role, typo_deciders
from nlcodes.verify._examination import Decision
from nlcodes.verify._kinds.base import Report, Subject, Verifiable
from nlcodes.verify._properties.base import YesOrNo, register
from nlcodes.verify._properties.distance import HasDistance
from nlcodes.verify._readers.python.budgets import reading_within
from nlcodes.verify._result import Answer, Checking, Method, View, W_co, Witness, Witnessed
from nlcodes.verify._text import assert_proved
from nlcodes.verify._typos import PATTERNS, SLIPS, Typo, is_typo, slip_position
from nlcodes.verify._verdicts import decide

# An argument states no cost. It waits for a decider that is this quick.
_SECONDS_AN_ARGUMENT = 1.0


@register
@dataclass(frozen=True)
class Detects(YesOrNo):
    """A witness is a valid word, and the valid word that one such error makes of it."""

    detects: Typo

    def __post_init__(self) -> None:
        one_of("detects", self.detects, PATTERNS | SLIPS)

    @property
    def headline(self) -> str:
        return f"detecting every {self.detects}"

    def solvers(self, subject: Subject) -> Iterator[Decider]:
        if self.detects in SLIPS:
            for representation in subject.slipped(self.detects):
                yield from typo_deciders(representation, self.detects)
            return
        if subject.is_translate:
            raise InputError(
                "detects needs a linear function, which sends zero to zero: claim a distance"
            )
        for representation in subject.representations():
            yield from typo_deciders(representation, self.detects)
        for engine in subject.engines() if subject.is_hamming else ():
            if engine.role is not Role.HEURISTIC:
                yield ThreeApart(engine)

    def checks(self, subject: Subject, patience: float, budget: Budget) -> Iterator[CheckerCall]:
        is_slip = self.detects in SLIPS
        for words in subject.slipped(self.detects) if is_slip else subject.representations():
            yield from checker_calls(words, self.detects, patience, budget)
        if subject.is_hamming and not is_slip:  # The error changes two symbols.
            yield from inexact(HasDistance(3).checks(subject, patience, budget))

    def is_refuted_by(self, subject: Subject, witness: Witness) -> bool:
        return subject.are_codewords(witness) and is_typo(
            self.detects, *subject.characters(witness)
        )

    def view(self, subject: Subject, witness: Witness) -> View:
        first, second = subject.characters(witness)
        if (i := slip_position(self.detects, first, second)) is not None:
            first, second = (
                [*w[:i], " ", *w[i:]] if len(w) < max(len(first), len(second)) else w
                for w in (first, second)
            )
            return View(
                first,
                second,
                f"a valid word, and what one {self.detects} makes of it: position {i}",
            )
        i, j = (i for i, (x, y) in enumerate(zip(first, second, strict=True)) if x != y)
        return View(first, second, f"two valid words, one {self.detects} apart: positions {i}, {j}")

    def report(self, found: Decision, budget: Budget) -> Report:
        example = (PATTERNS | SLIPS)[self.detects]
        rule = f"no {self.detects} ({example}) may turn one valid word into another"
        notes, details = found.subject.report(cast(Witness | None, found.witness))
        trivial = found.subject.if_trivial(budget) if found.provers else ()
        return Report((rule, *notes, *trivial), details)


class ThreeApart(Derived, Decider):
    """Says yes if an engine proves Hamming distance 3, since each error changes two symbols."""

    def __init__(self, engine: Engine) -> None:
        super().__init__(engine)
        self.engine, self.is_checked = engine, engine.is_checked
        self.role = Role.PLAIN if engine.role in (Role.PLAIN, Role.CHECKER) else Role.EXACT

    def checker(self) -> Self | None:
        checker = self.engine.checker()
        return None if checker is None else type(self)(checker)

    def seconds(self, budget: Budget) -> float:
        if self.engine.role in (Role.ARGUMENT, Role.CHECKER):
            return _SECONDS_AN_ARGUMENT
        if self.engine.setup_seconds > _SECONDS_AN_ARGUMENT / 10:
            return math.inf
        return _SECONDS_AN_ARGUMENT + self.engine.seconds(0, 3, budget)

    def counterexample(self, budget: Budget) -> None:
        with suppress(CloserWords):
            for found in self.engine.run(0, 3, budget):
                if found.witness is not None:
                    break
                if found.lower >= 3:
                    self.certificate = found.certificate
                    return
        raise Undecided  # With no reason, since the question was not about the distance.


def verify_detects(
    code: Witnessed[W_co],
    error: Typo,
    *,
    method: Method = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    memory: int = DEFAULT_MEMORY,
    confirm: bool = False,
    check: Checking = "auto",
) -> Answer[W_co]:
    """Decide whether the code notices every error of one kind. The options are `verify_distance`'s.

    `error` is "swap" (ab → ba), "twin" (aa → bb), "jump-swap" (abc → cba) or "jump-twin"
    (aca → bcb). A witness is a valid word, and the valid word that one such error makes of it.

    "drop", "insert" and "double" change the length by one character. They apply to a function that
    was read, which judges the mistyped text even outside its pattern, and to a codebook whose words
    differ in length.

    It raises `InputError` for a bad argument, and for a CSS code or a sample sheet. Reading the
    function on the mistyped texts raises as `Scheme.from_validator` does, past `timeout` too.
    """
    budget = Budget.start(timeout, memory)
    with reading_within(budget):
        return cast(Answer[W_co], decide(code, Detects(error), budget, method, confirm, check))


def assert_detects(
    code: Verifiable,
    error: Typo,
    *,
    method: Method = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    confirm: bool = False,
    check: Checking = "auto",
) -> None:
    """For tests. Raises `AssertionError`, with the witness or the reason, unless it is proved.

    A bad argument raises `InputError`.
    """
    __tracebackhide__ = True
    result = verify_detects(
        code, error, method=method, timeout=timeout, confirm=confirm, check=check
    )
    assert_proved(Detects(error).headline, result)
