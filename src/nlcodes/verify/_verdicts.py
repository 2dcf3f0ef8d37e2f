"""From a claim to its verdict, which a second algorithm may confirm and a proved checker repeat."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any, TypedDict, get_args

from nlcodes._arguments import instance, one_of
from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget, timeout_notes
from nlcodes.verify._checking.calls import UNASKED, run_checker
from nlcodes.verify._engines.base import Contradiction, Role, Solver
from nlcodes.verify._examination import Examination
from nlcodes.verify._kinds.base import Subject, subject_of
from nlcodes.verify._properties.base import AnyProperty
from nlcodes.verify._result import Checking, Method, Result, Sparse, Verdict, View, Witness

_ONLY_CONFIRM = Role.PLAIN, Role.CHECKER


def checked_method(method: object) -> str:
    return one_of("method", method, get_args(Method))


def checked_checking(check: object) -> str:
    return one_of("check", check, get_args(Checking))


def decide(
    code: object,
    claimed: AnyProperty,
    budget: Budget,
    method: Method = "auto",
    confirm: bool = False,
    check: Checking = "auto",
    source: Solver | None = None,
) -> Result:
    """Prove or refute a claim. A `source`, such as a certificate, takes the place of the search."""
    instance("confirm", confirm, bool, "true or false")
    checked_method(method)
    checked_checking(check)
    claimed.check(code)
    subject = subject_of(code, budget)
    found: Examination[Any] = claimed.examination(subject)
    found.run(
        [source] if source else first_solvers(subject, claimed, method), budget, thrifty=confirm
    )
    result = Result(Verdict.UNKNOWN, found.last.method if found.last else method, 0)
    if found.witness is not None:
        result = replace(result, verdict=Verdict.REFUTED, **shown(claimed, found))
    elif found.is_settled:
        result = replace(result, verdict=Verdict.PROVED, certificate=found.certificate)
        result = replace(result, checked=found.is_checked)
        if confirm:
            result = _confirmed(result, claimed, found, budget)
        if result and not result.checked and check != "off":
            result = _checked(result, claimed, found, budget, is_required=check == "require")
    elif found.last is None:
        others = ", ".join(dict.fromkeys(s.method for s in first_solvers(subject, claimed)))
        result = replace(result, reason=f"{method} does not apply to this code: use {others}")
    else:
        result = replace(result, reason=found.reason)
    notes, details = claimed.report(found, budget)
    notes = all_notes(found, notes, result.reason)
    return replace(result, seconds=budget.spent, notes=notes, _details=details)


def first_solvers(subject: Subject, claimed: AnyProperty, method: str = "auto") -> Iterator[Any]:
    """The solvers of this method, without those that only confirm."""
    solvers = (solver for solver in claimed.solvers(subject) if solver.role not in _ONLY_CONFIRM)
    return (solver for solver in solvers if method in ("auto", solver.method))


def all_notes(found: Examination[Any], own: tuple[str, ...], reason: str | None) -> tuple[str, ...]:
    """What was read, the property's `own` notes, the provers', and how to get more time."""
    provers = (note for solver in found.provers for note in solver.notes)
    return *found.subject.notes, *own, *provers, *timeout_notes(reason)


def _confirmed(
    proved: Result, claimed: AnyProperty, found: Examination[Any], budget: Budget
) -> Result:
    """Start again from nothing, with solvers that rest on no algorithm of the provers'."""
    others = (
        solver
        for solver in chain(filter(None, found.checkers()), claimed.solvers(found.subject))
        if solver.role is not Role.HEURISTIC and all(map(solver.is_independent_of, found.provers))
    )
    again = claimed.examination(found.subject)
    again.run(others, budget)
    if again.last and again.witness is not None:
        reason = f"{again.last.algorithm} refutes it: a bug in nlcodes"
    elif again.is_settled:
        names = dict.fromkeys(solver.name for solver in again.provers)
        checked = proved.checked or again.is_checked
        return replace(proved, confirmed_by=" and ".join(names), checked=checked)
    else:
        cause = again.reason if again.last else "no second method applies"
        reason = f"that is not confirmed: {cause}"
    return _withdrawn(proved, found, reason)


def _checked(
    proved: Result, claimed: AnyProperty, found: Examination[Any], budget: Budget, is_required: bool
) -> Result:
    """Have a proved checker judge the claim afresh."""
    patience = budget.seconds if is_required else min(UNASKED, budget.seconds / 2)
    try:
        run_checker(claimed.checks(found.subject, patience, budget), patience)
    except Contradiction as error:
        return _withdrawn(proved, found, f"{error}: a bug in nlcodes")
    except (Undecided, MemoryError) as error:
        cause = f"that is not checked: {str(error) or 'out of memory'}"
        return _withdrawn(proved, found, cause) if is_required else proved
    return replace(proved, checked=True)


def _withdrawn(proved: Result, found: Examination[Any], objection: str) -> Result:
    by = " and ".join(dict.fromkeys(solver.algorithm for solver in found.provers))
    return Result(Verdict.UNKNOWN, proved.method, 0, reason=f"{by} proved it, but {objection}")


class _Shown(TypedDict, total=False):
    witness: Witness
    positions: tuple[int, ...]
    texts: tuple[str, str] | None
    _view: View


def shown(claimed: AnyProperty, found: Examination[Any]) -> _Shown:
    """The fields of a result that hold its witness."""
    subject, witness = found.subject, found.witness
    if isinstance(witness, Sparse):
        positions, witness = witness.positions, subject.listed(witness.positions)
        if witness is None:
            return {"positions": positions}
    if witness is None:
        return {}
    view = claimed.view(subject, witness)
    return {"witness": witness, "texts": subject.texts(witness), "_view": view}
