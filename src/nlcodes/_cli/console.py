"""Output, errors and exit statuses."""

import errno
import io
import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from enum import IntEnum
from functools import wraps

from nlcodes._arguments import printable
from nlcodes._errors import InputError
from nlcodes._files import keeping_inputs
from nlcodes._version import __version__


class Status(IntEnum):
    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    INTERNAL_ERROR = 70
    INTERRUPTED = 130
    OUTPUT_CLOSED = 141


def prepare_streams() -> None:
    """Survive a stream that was never opened, and a terminal that lacks a character."""
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "r+"))  # noqa: PTH123, SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


@contextmanager
def _writing() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        # This is what a closed pipe raises on Windows.
        if error.errno == errno.EINVAL:
            raise BrokenPipeError from None
        raise


@_writing()
def say(*lines: str) -> None:
    print(*map(printable, lines), sep="\n", flush=True)


def table(rows: Sequence[Sequence[str]], gap: str = "  ") -> list[str]:
    """Align each column of cells to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [gap.join(map(str.rjust, row, widths)).rstrip() for row in rows]


def say_json(report: Mapping[str, object]) -> None:
    """Print a report as one line of JSON, with the release that wrote it."""
    say(json.dumps({"version": __version__, **report}))


@_writing()
def warn(*lines: str) -> None:
    if lines:
        print(*map(printable, lines), sep="\n", file=sys.stderr, flush=True)


@_writing()
def write_data(data: str | bytes) -> None:
    """Write to standard output in UTF-8 whatever the locale, so that no symbol is escaped."""
    sys.stdout.buffer.write(data.encode() if isinstance(data, str) else data)
    sys.stdout.buffer.flush()


def guarded(command: Callable[..., Status]) -> Callable[..., None]:
    """Exit with the command's status, or with a message in place of a traceback."""

    @wraps(command)
    def run(**options: object) -> None:
        try:
            with keeping_inputs():
                status = command(**options)
        except (Exception, SystemExit) as error:  # noqa: BLE001
            status = reported(error)
        sys.exit(int(status))

    return run


def reported(error: BaseException) -> Status:
    """Print an error and return its status. Python's own, 1, would read as "refuted"."""
    if isinstance(error, BrokenPipeError):
        _drop_output()
        return Status.OUTPUT_CLOSED
    is_foreseen = isinstance(error, InputError | OSError | MemoryError)
    cause = "out of memory" if isinstance(error, MemoryError) else error
    with suppress(OSError):
        warn(f"error: {getattr(error, 'strerror', None) or cause}" if is_foreseen else _bug(error))
    if isinstance(error, OSError):
        _drop_output()
    return Status.BAD_INPUT if is_foreseen else Status.INTERNAL_ERROR


def _bug(error: BaseException) -> str:
    from traceback import extract_tb

    place = "".join(f" at {f.filename}:{f.lineno}" for f in extract_tb(error.__traceback__)[-1:])
    return (
        f"internal error: {type(error).__name__}: {error}{place}. This is a bug in nlcodes or a "
        "broken installation, and says nothing about your claims or data."
    )


def _drop_output() -> None:
    # Or Python would try the same write again as it exits, and complain.
    for descriptor in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


@contextmanager
def progress_bar(
    total: int, standing: Callable[[], str] = str
) -> Iterator[Callable[[list[str]], None]]:
    """Gives a function that counts one item as done and prints these lines above the bar."""
    if not sys.stderr.isatty():
        yield lambda lines: say(*lines) if lines else None
        return
    from rich import progress
    from rich.console import Console
    from rich.text import Text

    class Standing(progress.ProgressColumn):
        def render(self, task: progress.Task) -> Text:
            return Text(standing(), no_wrap=True, overflow="ellipsis")

    count = (progress.BarColumn(20), progress.MofNCompleteColumn()) if total > 1 else ()
    columns = *count, progress.TimeElapsedColumn(), Standing()
    console = Console(stderr=True)
    with progress.Progress(
        progress.SpinnerColumn(), *columns, console=console, transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=total)

        def advance(lines: list[str]) -> None:
            bar.advance(task)
            if lines:
                bar.stop()
                say(*lines)
                bar.start()

        yield advance
