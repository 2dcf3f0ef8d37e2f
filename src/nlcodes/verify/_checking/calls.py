"""Calls of the proved checkers, and the choice among them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial, singledispatch
from operator import attrgetter
from typing import NamedTuple

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.engines import NewCertificate
from nlcodes.verify._checking.judge import StatedMatrices
from nlcodes.verify._engines.base import Contradiction
from nlcodes.verify._engines.check_sums.xor_texts import on_varying_positions
from nlcodes.verify._engines.codecs.encoded_words import Subcode
from nlcodes.verify._engines.unions import Several
from nlcodes.verify._symbolic.xor_checks import XorChecks
from nlcodes.verify._typos import Typo
from nlcodes.verify._worker import isolated

# A checker that is estimated at this many seconds or fewer runs without being asked.
UNASKED = 1.0
# The cluster tree makes its own estimate, which is worth its cost if no other checker is so quick.
_SECONDS_TO_PLAN_A_TREE = 0.02


class CheckerCall(NamedTuple):
    """One way for a proved checker to judge one claim."""

    checker: str
    seconds: float  # An estimate, which decides no verdict.
    accepts: Callable[[], bool]  # It raises `Undecided` if it cannot tell.
    is_exact: bool = True  # Otherwise it judges a stronger claim, and a refusal shows nothing.


@singledispatch
def checker_calls(
    representation: object, claim: int | Typo, patience: float, budget: Budget
) -> Iterable[CheckerCall]:
    """The calls that judge a distance, or a typing error, on this representation.

    Little time is spent on one that would take more than `patience` seconds.
    """
    return ()


def declined(checker: str, seconds: float, reason: str = "out of time") -> CheckerCall:
    """A call that is not worth preparing, or cannot be."""

    def accepts() -> bool:
        raise Undecided(reason)

    return CheckerCall(checker, seconds, accepts)


def inexact(calls: Iterable[CheckerCall]) -> Iterator[CheckerCall]:
    return (call._replace(is_exact=False) for call in calls)


def run_checker(calls: Iterable[CheckerCall], patience: float) -> None:
    """Return once a checker has accepted the claim, and otherwise raise `Undecided`.

    Raises `Contradiction` if one refuses the claim itself.
    """
    reasons: dict[str, str] = {}
    for checker, seconds, accepts, is_exact in sorted(calls, key=attrgetter("seconds")):
        if seconds > patience:
            rounded = float(f"{seconds:.2g}")
            reasons[checker] = f"{checker} would take about {rounded:,g} s, more than is left"
            break
        try:
            if accepts():
                return
        except (Undecided, MemoryError) as error:
            reasons[checker] = str(error) or "out of memory"
            continue
        if is_exact:
            raise Contradiction(f"{checker} refuses it")
        reasons[checker] = f"{checker} can judge only a stronger claim, which is false"
    raise Undecided("; ".join(reasons.values()) or "no proved checker applies")


def in_time(seconds: float, budget: Budget, checker: Callable[..., int], *given: object) -> bool:
    """Call the core. It cannot look at the clock, so a long call gets a process of its own."""
    budget.check()
    call = checker if seconds <= UNASKED else partial(isolated, budget.seconds, checker)
    return call(*given) != 0


@checker_calls.register
def _by_cluster_tree(
    code: StatedMatrices, claim: int | Typo, patience: float, budget: Budget
) -> Iterator[CheckerCall]:
    if not isinstance(claim, int) or code.polynomial is not None:  # Sums suit a polynomial better.
        return

    def accepts(seconds: float | None) -> bool:
        return next(NewCertificate(code, seconds).run(0, claim, budget)).lower >= claim

    checker = "the checker of certificates"
    yield CheckerCall(checker, _SECONDS_TO_PLAN_A_TREE, partial(accepts, min(patience, UNASKED)))
    if patience > UNASKED:  # It may use up the time, so it waits for any checker that is quicker.
        yield CheckerCall(checker, patience / 4, partial(accepts, None))


@checker_calls.register
def _around_a_codec(
    code: Subcode, claim: int | Typo, patience: float, budget: Budget
) -> Iterator[CheckerCall]:
    # Digits that spell a symbol keep a distance, but a typing error in them is another matter.
    if isinstance(claim, int) or code.codec.method == "direct":
        for around in code.around():
            calls = checker_calls(around, claim, patience, budget)
            yield from calls if isinstance(claim, int) and claim <= code.codec.d else inexact(calls)


@checker_calls.register
def _without_fixed_characters(
    checks: XorChecks, claim: int | Typo, patience: float, budget: Budget
) -> Iterator[CheckerCall]:
    if isinstance(claim, int):
        yield from checker_calls(on_varying_positions(checks), claim, patience, budget)


@checker_calls.register
def _on_each_part(
    code: Several, claim: int | Typo, patience: float, budget: Budget
) -> Iterator[CheckerCall]:
    of_parts = (checker_calls(part, claim, patience, budget) for part in code.parts)
    return map(_together, zip(*of_parts, strict=True))


def _together(calls: Sequence[CheckerCall]) -> CheckerCall:
    return CheckerCall(
        calls[0].checker,
        sum(call.seconds for call in calls),
        lambda: all(call.accepts() for call in calls),
        all(call.is_exact for call in calls),
    )
