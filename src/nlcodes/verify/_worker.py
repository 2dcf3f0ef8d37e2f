"""Calls in a child process: the only way to put a hard limit on a solver's time.

The child is a plain subprocess. `multiprocessing`, and the pools built on it, need a `__main__`
guard in the caller's program and fail inside daemonic workers such as Dask's. loky has no time
limit for one call.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, TypeVar, cast

from nlcodes._errors import NlcodesError, Undecided
from nlcodes.verify._budget import OutOfTime

T = TypeVar("T")

_START = "import sys; sys.path[:] = sys.argv[1:]; from nlcodes.verify._worker import serve; serve()"
# Set from the launch until `serve` runs. Whoever else sees it was launched by mistake.
_LAUNCHING = "NLCODES_LAUNCHING_A_WORKER"
# What comes before this was printed at start-up, by sitecustomize or the like.
_READY = b"\0nlcodes worker ready\n"
_GONE = object()


class Worker:
    """One child process, which serves one call at a time until it is closed."""

    def __init__(self) -> None:
        if getattr(sys, "frozen", False) or _LAUNCHING in os.environ or not sys.executable:
            raise Undecided("no worker process can be started: this program embeds its Python")
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, *_search_path()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={**os.environ, _LAUNCHING: "1"},
                # Ctrl-C goes to the caller alone, whose own handler says what it means.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise Undecided(f"no worker process could be started: {error}") from None
        self._is_ready = False

    def call(self, seconds: float, function: Callable[..., T], *arguments: object) -> T:
        """`function(*arguments)` in the child. After a time-out or a death, the worker is spent."""
        request = pickle.dumps((function, arguments))
        replies: SimpleQueue[object] = SimpleQueue()
        threading.Thread(target=self._exchange, args=(request, replies), daemon=True).start()
        try:
            reply = replies.get(timeout=max(0, seconds))
        except Empty:
            self.close()
            raise OutOfTime from None
        if reply is _GONE:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(timeout=1)
            self.close()
            raise Undecided(f"the worker process died (status {self._process.returncode})")
        if isinstance(reply, BaseException):
            raise reply
        return cast(T, reply)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                cast(IO[bytes], pipe).close()

    def _exchange(self, request: bytes, replies: SimpleQueue[object]) -> None:
        requests, answers = (
            cast(IO[bytes], p) for p in (self._process.stdin, self._process.stdout)
        )
        reply = _GONE
        try:
            with suppress(OSError, ValueError, EOFError, pickle.UnpicklingError):
                self._is_ready = self._is_ready or any(line.endswith(_READY) for line in answers)
                pickle.dump(request, requests)
                requests.flush()
                reply = pickle.load(answers)
        finally:
            replies.put(reply)


def _search_path() -> list[str]:
    """The caller's own, except that no file in the current folder can stand in for a library."""
    home, here = Path(__file__).parents[2], None
    with suppress(OSError):
        here = Path.cwd()
    named = [Path(entry) for entry in sys.path if Path(entry).is_absolute()]
    named.sort(key=lambda folder: folder == here != home)
    return list(map(str, named if home in named else [home, *named]))


def isolated(seconds: float, function: Callable[..., T], *arguments: object) -> T:
    """One call in a process of its own, which is gone when this returns or raises."""
    worker = Worker()
    try:
        return worker.call(seconds, function, *arguments)
    finally:
        worker.close()


_started_early: list[Worker] = []


@contextmanager
def started_early(jobs: int) -> Iterator[None]:
    """Start the next pool's workers now, so that they load while the caller reads its claims."""
    try:
        with suppress(Undecided):  # The pool will report it.
            for _ in range(min(jobs, os.cpu_count() or 1) if jobs > 1 else 0):
                _started_early.append(Worker())
        yield
    finally:
        while _started_early:
            _started_early.pop().close()


class WorkerPool:
    """Up to `size` workers. Each starts when it is first needed, and is replaced if it dies."""

    def __init__(self, size: int) -> None:
        self._threads = ThreadPoolExecutor(size)
        self._workers: dict[int, Worker] = {}  # One for each thread.
        self._lock, self._closed = threading.Lock(), False

    def submit(self, seconds: float, call: Callable[[], T]) -> Future[T]:
        return self._threads.submit(lambda: self._worker().call(seconds, call))

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._workers.values():
                worker.close()
        self._threads.shutdown(cancel_futures=True)

    def _worker(self) -> Worker:
        with self._lock:
            if self._closed:
                raise Undecided("the run was stopped")
            worker = self._workers.get(threading.get_ident())
            if worker is None or not worker.alive:
                worker = _started_early.pop() if _started_early else Worker()
                self._workers[threading.get_ident()] = worker
            return worker


def serve() -> None:
    """The child's main loop: answer each request until the parent closes the pipe."""
    del os.environ[_LAUNCHING]
    # The pipes leave the standard streams. A stray print must not land among the replies, and on
    # Windows NumPy's import hangs while a thread reads standard input (numpy issue 24290).
    incoming, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    replies.write(_READY)
    replies.flush()
    requests: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        # The pipe closes when the parent dies, however it dies.
        try:
            while True:
                requests.put(pickle.load(incoming))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        pickle.dump(_answer(requests.get()), replies)
        replies.flush()


def _answer(request: bytes) -> object:
    """The result, or an exception for the parent to raise."""
    try:
        function, arguments = pickle.loads(request)
        return function(*arguments)
    except (Undecided, NlcodesError) as error:
        return error
    except MemoryError:
        return Undecided("out of memory")
    except Exception as error:  # noqa: BLE001  (such as a solver that cannot be loaded)
        return Undecided(f"the worker failed: {type(error).__name__}: {error}")
