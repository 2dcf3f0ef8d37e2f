"""Many claims: here, on local processes, or on any executor."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from typing import cast

from nlcodes._arguments import instance, integer, show
from nlcodes._errors import InputError, Undecided
from nlcodes._limits import MAX_JOBS
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._claims import Claim
from nlcodes.verify._parallel import Call, Crew, crew_size, splitting
from nlcodes.verify._result import Answer, Checking, Method, Result, Verdict
from nlcodes.verify._verdicts import checked_checking, checked_method

# A worker keeps its own time. This much later, it is taken for stuck.
_GRACE_SECONDS = 30


def verify_claims(
    claims: Iterable[Claim],
    *,
    method: Method = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    memory: int = DEFAULT_MEMORY,
    confirm: bool = False,
    check: Checking = "auto",
    jobs: int = 1,
    executor: Executor | None = None,
    progress: Callable[[Claim, Answer], object] | None = None,
) -> tuple[Answer, ...]:
    """One result for each claim, in order. `timeout` is for each claim that has none of its own.

    The work runs here, on `jobs` local processes, or on the `executor`, which stays open.
    With fewer claims than workers, the workers share each long search on a linear or CSS code.
    A worker that dies costs only its own claim. `progress` hears of each result as it comes.
    It raises `InputError` for a bad argument, and whatever `progress` raises.
    """
    todo = _checked_claims(claims)
    checked_method(method)
    checked_checking(check)
    Budget.start(timeout, memory)
    instance("confirm", confirm, bool, "True or False")
    jobs = integer("jobs", jobs, 1, limit=MAX_JOBS)
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {show(progress)}")
    tasks = [partial(c._decide, method, c.timeout or timeout, memory, confirm, check) for c in todo]

    results: dict[int, Answer] = {}

    def record(index: int, outcome: Result | BaseException) -> None:
        results[index] = cast(Answer, _as_result(outcome, method))
        if progress is not None:
            progress(todo[index], results[index])

    if executor is not None:
        instance("executor", executor, Executor, "a concurrent.futures.Executor")
        if jobs > 1:
            raise InputError("give jobs or executor, not both")
    with splitting(jobs, executor):
        has_idle_workers = len(todo) < crew_size()
        for index, claim in enumerate(todo):
            if not getattr(claim.code, "_travels", True):
                with splitting(1, None):
                    record(index, tasks[index]())
            elif (jobs == 1 and executor is None) or (has_idle_workers and claim._splits(method)):
                record(index, tasks[index]())
    left = {
        Call(task, (todo[index].timeout or timeout) + _GRACE_SECONDS): index
        for index, task in enumerate(tasks)
        if index not in results
    }
    with closing(Crew(jobs, executor)) as crew, closing(crew.outcomes(left)) as outcomes:
        for call, outcome in outcomes:
            record(left[call], outcome)
    return tuple(results[index] for index in range(len(todo)))


def _checked_claims(claims: Iterable[object]) -> list[Claim]:
    try:
        items = enumerate(claims)
    except TypeError:
        raise InputError(f"claims must be an iterable of Claim, not {show(claims)}") from None
    todo = [
        instance(f"claims[{i}]", claim, Claim, "a Claim, as from load_claims") for i, claim in items
    ]
    if not todo:
        # Or `all(verify_claims(...))` would pass with nothing checked.
        raise InputError("claims must hold at least one Claim")
    return todo


def _as_result(outcome: Result | BaseException, method: Method) -> Result:
    if isinstance(outcome, Result):
        return outcome
    cause = str(outcome) if isinstance(outcome, Undecided) else f"the worker failed: {outcome!r}"
    return Result(Verdict.UNKNOWN, method, 0.0, reason=cause)
