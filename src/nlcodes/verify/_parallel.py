"""Run calls on several workers: whole claims, or the parts of one search.

A `Crew` is the one executor behind `--jobs`, `--scheduler` and `verify_claims(executor=...)`.
An engine needs only `crew_size`, `part_count` and `in_parts`.
"""

import pickle
import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import closing, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from nlcodes._errors import NlcodesError, Undecided
from nlcodes._limits import MAX_TIMEOUT
from nlcodes.verify._budget import Budget, OutOfTime
from nlcodes.verify._worker import WorkerPool

T = TypeVar("T")
Tables = TypeVar("Tables")
Piece = TypeVar("Piece")

_TRIES = 3
# A worker hands back the rest of its bundle after this long, so that slow calls are shared out.
_BUNDLE_SECONDS = 0.2
# Short parts end together, and little is wasted when one finds a witness. Each costs a trip.
_PART_SECONDS, _LEAST_SECONDS = 0.2, 0.2
_MOST_PARTS = 4096
# An executor of unknown size counts as two workers, but has this many parts to go on with.
_BLIND_QUEUE = 64


@dataclass(frozen=True, eq=False)
class Call(Generic[T]):
    """A function that can be pickled. After `seconds`, a local worker is taken for stuck."""

    run: Callable[[], T]
    seconds: float = MAX_TIMEOUT


class Crew:
    """The caller's executor, or else `jobs` local processes, which start when they are needed.

    No call is ever passed over. One that fails runs again at the end, alone, since Dask blames
    every call that was waiting on a worker that died. Its third failure is final, and so is a
    time-out or bad input. If the executor itself breaks, local processes take over.
    """

    def __init__(self, jobs: int, executor: Executor | None) -> None:
        self._executor, self._local = executor, WorkerPool(jobs)
        # `Executor` has no way to ask. The standard pools and `--scheduler` keep the size here.
        size = jobs if executor is None else getattr(executor, "_max_workers", None)
        self.size, self._queue = (size, 2 * size) if isinstance(size, int) else (2, _BLIND_QUEUE)

    def close(self) -> None:
        self._local.close()

    def outcomes(
        self, calls: Iterable[Call[T]], budget: Budget | None = None
    ) -> Generator[tuple[Call[T], T | BaseException], None, None]:
        """Yield each call with its result or its final error, in the order that they finish.

        Calls that share a `budget` may be dropped at any time, so only a few are sent ahead.
        Others go to an executor all at once, so that a cluster can grow to meet them.
        """
        backlog, running = _Backlog(calls), dict[Future[list[T]], list[Call[T]]]()
        finished: SimpleQueue[Future[list[T]]] = SimpleQueue()
        try:
            while True:
                is_bounded = budget is not None or self._executor is None
                while not (is_bounded and len(running) >= self._queue) and (
                    bundle := backlog.take(is_idle=not running)
                ):
                    running[future := self._submit(bundle)] = bundle
                    future.add_done_callback(finished.put)
                if not running:
                    return
                try:
                    future = finished.get(
                        timeout=None if budget is None else max(0, budget.seconds)
                    )
                except Empty:
                    raise OutOfTime from None
                bundle = running.pop(future)
                error = CancelledError() if future.cancelled() else future.exception()
                if error is None:
                    yield from backlog.finished(bundle, future.result())
                    continue
                if budget is not None:
                    budget.check()
                if isinstance(error, BrokenExecutor):
                    self._executor = None
                if backlog.is_final(bundle, error):
                    yield bundle[0], error
        finally:
            for future in running:
                future.cancel()

    def _submit(self, bundle: list[Call[T]]) -> Future[list[T]]:
        run = partial(_run_some, [call.run for call in bundle])
        if self._executor is not None:
            try:
                return self._executor.submit(run)
            except BrokenExecutor:
                self._executor = None
        return self._local.submit(max(call.seconds for call in bundle), run)


class _Backlog(Generic[T]):
    """The calls still to run. Quick ones travel in bundles, to save trips."""

    def __init__(self, calls: Iterable[Call[T]]) -> None:
        self._unseen, self._bundle_size = iter(calls), 1
        self._waiting, self._suspects = deque[Call[T]](), deque[Call[T]]()
        self._failures = Counter[Call[T]]()

    def take(self, *, is_idle: bool) -> list[Call[T]]:
        """The next bundle, or none if there is nothing to start now."""
        self._waiting += islice(self._unseen, max(0, 4 * self._bundle_size - len(self._waiting)))
        if not self._waiting:
            return [self._suspects.popleft()] if self._suspects and is_idle else []
        # Bundles shrink towards the end, so that the workers finish together.
        count = min(self._bundle_size, len(self._waiting) // 4 + 1)
        return [self._waiting.popleft() for _ in range(count)]

    def finished(self, bundle: list[Call[T]], results: list[T]) -> Iterator[tuple[Call[T], T]]:
        """Pair the results with their calls, and take back the calls that were not reached."""
        left = bundle[len(results) :]
        self._waiting.extendleft(reversed(left))
        self._bundle_size = len(results) if left else 2 * len(results)
        return zip(bundle, results, strict=False)

    def is_final(self, bundle: list[Call[T]], error: BaseException) -> bool:
        """Whether this failure is the call's outcome. If it is not, the bundle will run again."""
        self._bundle_size = 1
        if len(bundle) > 1 or isinstance(error, BrokenExecutor):  # No one call is to blame.
            self._waiting.extendleft(reversed(bundle))
            return False
        self._failures.update(bundle)
        if self._failures[bundle[0]] == _TRIES or isinstance(error, OutOfTime | NlcodesError):
            return True
        self._suspects += bundle
        return False


def _run_some(runs: list[Callable[[], T]]) -> list[T]:
    end, results = time.monotonic() + _BUNDLE_SECONDS, []
    for run in runs:
        results.append(run())
        if time.monotonic() > end:
            break
    return results


_crew: ContextVar[Crew | None] = ContextVar("crew", default=None)
_kept = threading.local()


@contextmanager
def splitting(jobs: int, executor: Executor | None) -> Iterator[None]:
    """Inside it, long searches run in parts on these workers."""
    with closing(Crew(jobs, executor)) as crew:
        token = _crew.set(None if jobs == 1 and executor is None else crew)
        try:
            yield
        finally:
            _crew.reset(token)


def crew_size() -> int:
    """How many workers a search may use."""
    return crew.size if (crew := _crew.get()) else 1


def part_count(seconds: float) -> int:
    """How many parts suit a search that takes this long on one core. With 1, it runs here."""
    if _crew.get() is None or seconds < _LEAST_SECONDS:
        return 1
    return int(min(_MOST_PARTS, max(2 * crew_size(), seconds / _PART_SECONDS)))


def in_parts(
    make: Callable[[], Tables],
    search: Callable[[Tables, Piece, Budget], T],
    pieces: Iterable[Piece],
    budget: Budget,
) -> Generator[T, None, None]:
    """Yield `search(make(), piece, budget)` for every piece, in any order, or raise `Undecided`.

    Each worker calls `make` once, since tables outweigh their recipe. With no crew, all runs here.
    """
    if (crew := _crew.get()) is None:
        tables = make()
        yield from (search(tables, piece, budget) for piece in pieces)
        return
    part = partial(_one_part, pickle.dumps(make), search, budget.memory)
    calls = (Call(partial(part, budget.seconds, piece)) for piece in pieces)
    with closing(crew.outcomes(calls, budget)) as outcomes:
        for _, outcome in outcomes:
            if isinstance(outcome, OutOfTime | NlcodesError):
                raise outcome
            if isinstance(outcome, BaseException):
                cause = outcome if isinstance(outcome, Undecided) else repr(outcome)
                raise Undecided(f"a part of the search was lost {_TRIES} times: {cause}")
            yield outcome


def _one_part(
    recipe: bytes, search: Callable[[Any, Any, Budget], T], memory: int, seconds: float, piece: Any
) -> T:
    budget = Budget(time.monotonic() + seconds, memory)  # Each machine has its own clock.
    # Tables grow as they are used, so no two threads share them.
    if getattr(_kept, "recipe", None) != recipe:
        _kept.recipe = _kept.tables = None
        _kept.tables, _kept.recipe = pickle.loads(recipe)(), recipe
    return search(_kept.tables, piece, budget)
