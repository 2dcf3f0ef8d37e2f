"""The property `distance`: any two codewords differ in at least so many positions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import SupportsIndex, cast

from nlcodes._arguments import integer
from nlcodes._errors import InputError
from nlcodes._files import PathLike
from nlcodes._limits import MAX_N
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._checking.calls import CheckerCall, checker_calls
from nlcodes.verify._checking.engines import certificate_source, stated_matrices
from nlcodes.verify._checking.judge import StatedMatrices
from nlcodes.verify._engines.base import Engine
from nlcodes.verify._examination import Bounds
from nlcodes.verify._kinds.base import (
    Report,
    Subject,
    Verifiable,
    after_reading,
    glance_at,
    kind_of,
    subject_of,
)
from nlcodes.verify._kinds.decoder import Decoder
from nlcodes.verify._properties.base import Property, register, stated_by
from nlcodes.verify._result import (
    Answer,
    Checking,
    Distance,
    Method,
    Sparse,
    W_co,
    Witness,
    Witnessed,
)
from nlcodes.verify._text import assert_proved
from nlcodes.verify._verdicts import all_notes, checked_method, decide, first_solvers, shown


@register
@dataclass(frozen=True)
class HasDistance(Property[Engine, Bounds]):
    """A witness is two codewords that are closer."""

    distance: int

    def __post_init__(self) -> None:
        vars(self).update(distance=checked_distance(self.distance))

    @property
    def headline(self) -> str:
        return f"distance {self.distance}"

    def check(self, code: object) -> None:
        """Every code has a distance, though not every `Decoder`'s encoder can be measured."""
        if isinstance(code, Decoder):
            glance_at(code).representations()

    def splits(self, code: object) -> bool:
        return kind_of(code).splits

    def solvers(self, subject: Subject) -> Iterator[Engine]:
        return subject.engines()

    def examination(self, subject: Subject) -> Bounds:
        return bounds(subject, self.distance)

    def checks(self, subject: Subject, patience: float, budget: Budget) -> Iterator[CheckerCall]:
        for representation in subject.representations():
            distance = min(self.distance, subject.n + 1)
            yield from checker_calls(representation, distance, patience, budget)

    def report(self, found: Bounds, budget: Budget) -> Report:
        subject, decided = found.subject, self.distance if found.is_settled else None
        notes, details = _kinds_report(found, decided)
        if found.is_settled and found.witness is None:
            notes += subject.if_trivial(budget)
        elif not found.is_settled and found.lower > 1:
            notes += (f"the distance is at least {found.lower}",)
        return Report(notes, details)


def checked_distance(distance: object) -> int:
    return integer("distance", distance, 1, limit=MAX_N + 1)


def bounds(subject: Subject, distance: int, *, closest: bool = False) -> Bounds:
    """An examination of whether the subject has this distance."""
    target = min(distance, subject.n + 1)
    return Bounds(subject, target, partial(_measured, subject), closest=closest)


def _measured(subject: Subject, witness: Witness | Sparse) -> tuple[Witness | Sparse, int | None]:
    """The re-check: the witness, and how far apart its words are. None if they are no codewords."""
    if isinstance(witness, Sparse):
        positions = tuple(sorted(set(witness.positions)))
        holds = bool(positions) and subject.has_word_at(positions)
        return Sparse(positions), len(positions) if holds else None
    witness = subject.as_codewords(witness)
    return witness, subject.apart(witness) if subject.are_codewords(witness) else None


def _kinds_report(found: Bounds, decided: int | None) -> Report:
    witness = None if isinstance(found.witness, Sparse) else found.witness
    return found.subject.report(witness, found.lower, decided)


class Measurement:
    """The work of `minimum_distance`, whose bounds outlive an interruption."""

    def __init__(self, code: object, budget: Budget) -> None:
        self._subject, self._budget = subject_of(code, budget), budget
        self._found = bounds(self._subject, self._subject.n + 1, closest=True)

    def run(self) -> None:
        self._found.run(first_solvers(self._subject, _ANY_DISTANCE), self._budget)

    def so_far(self) -> Distance:
        found = self._found
        notes, details = _kinds_report(found, None)
        if found.lower > self._subject.n:
            notes = ("the code has fewer than two words, so it has no distance", *notes)
        return Distance(
            found.lower,
            found.upper,
            self._budget.spent,
            reason=found.reason,
            notes=all_notes(found, notes, found.reason),
            _details=details,
            certificate=found.certificate,
            **shown(_ANY_DISTANCE, found),
        )


_ANY_DISTANCE = HasDistance(1)


def certifiable(code: object, distance: object, method: object = "auto") -> StatedMatrices:
    """The code as the checker takes it. Raises `InputError` if no certificate can decide this."""
    matrices = stated_matrices(glance_at(code).representations())
    if distance is None:
        raise InputError("a certificate proves a distance: say which distance is claimed")
    if checked_method(method) != "auto":
        raise InputError("a certificate is judged by the checker alone: choose no method")
    return matrices


def verify_distance(
    code: Witnessed[W_co],
    distance: SupportsIndex | None = None,
    *,
    method: Method = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    memory: int = DEFAULT_MEMORY,
    confirm: bool = False,
    check: Checking = "auto",
    certificate: PathLike | None = None,
    write_certificate: PathLike | None = None,
) -> Answer[W_co]:
    """Decide whether any two codewords differ in at least `distance` positions.

    `timeout` is in seconds and `memory` in bytes. Past either, the verdict is unknown.
    With `confirm`, it is proved only if a second method that shares no logic agrees.
    A proved checker repeats a proof if it needs a second or less, and the result is then `checked`.
    With `check="require"`, a proof that is not checked in time is unknown; "off" runs no checker.
    A sample sheet needs no `distance`: its own mismatch settings then apply.

    For a binary linear code or a CSS code, `write_certificate` names a file for the proof.
    `certificate` names such a file, which the proved checker then judges in place of any search.

    A false claim and a time-out are results. It raises `InputError` only for a bad argument, or
    for a certificate's file that cannot be read or written.

    >>> from nlcodes import Code
    >>> verify_distance(Code(q=4, n=23, d=3), 4).verdict
    <Verdict.REFUTED: 'refuted'>
    """
    budget = Budget.start(timeout, memory)
    kind_of(code)
    if certificate is None and write_certificate is None:
        claimed = stated_by({"distance": distance}, code)
        return cast(Answer[W_co], decide(code, claimed, budget, method, confirm, check))
    matrices = certifiable(code, distance, method)
    claimed = stated_by({"distance": distance}, code)
    source = certificate_source(matrices, certificate, write_certificate)
    budget = after_reading(certificate, after_reading(code, budget))
    result = decide(code, claimed, budget, method, confirm, check, source)
    return cast(Answer[W_co], replace(result, notes=(*result.notes, *source.finish(bool(result)))))


def minimum_distance(
    code: Witnessed[W_co], *, timeout: float = DEFAULT_TIMEOUT, memory: int = DEFAULT_MEMORY
) -> Distance[W_co]:
    """The exact distance with two codewords that far apart, or the bounds reached in time.

    It raises `InputError` for a bad argument.

    >>> from nlcodes.verify import Crc
    >>> minimum_distance(Crc(width=3, polynomial=0b011, data_bits=4)).distance
    3
    """
    measurement = Measurement(code, Budget.start(timeout, memory))
    measurement.run()
    return cast(Distance[W_co], measurement.so_far())


def assert_distance(
    code: Verifiable,
    distance: SupportsIndex,
    *,
    method: Method = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    confirm: bool = False,
    check: Checking = "auto",
    certificate: PathLike | None = None,
) -> None:
    """For tests. Raises `AssertionError`, with the witness or the reason, unless it is proved.

    A bad argument raises `InputError`.
    """
    __tracebackhide__ = True
    claimed = checked_distance(distance)
    result = verify_distance(
        code,
        claimed,
        method=method,
        timeout=timeout,
        confirm=confirm,
        check=check,
        certificate=certificate,
    )
    assert_proved(f"distance {distance}", result)
