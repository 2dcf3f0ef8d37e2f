"""What only a real process shows: signals, pipes and terminals."""

import errno
import json
import os
import pty
import signal
import subprocess
import time
from contextlib import suppress

import psutil
import pytest

from nlcodes import TextCodec
from nlcodes._cli import console
from nlcodes.verify._engines.check_sums.meet_in_the_middle import MeetInTheMiddle
from nlcodes.verify._result import Finding
from tests.helpers import COMMAND, HARD_CLAIM, TRUE_CLAIM, claims_file, has_loaded, wait_until

pytestmark = pytest.mark.slow

PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    (tmp_path / "hard.claims.toml").write_text(claims_file(*[HARD_CLAIM + "; timeout = 600"] * 3))
    (tmp_path / "easy.claims.toml").write_text(claims_file(TRUE_CLAIM, TRUE_CLAIM))
    TextCodec.design("decimal", 8, 3).save("ids.toml")


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.mark.parametrize("flags", ["--method smt", "--method smt --jobs 2", "--method search"])
@pytest.mark.parametrize("how", ["Ctrl-C", "SIGINT", "SIGKILL"])
def test_an_interrupt_stops_the_whole_run_and_leaves_no_process(flags, how):
    command = [*COMMAND, "verify", "hard.claims.toml", *flags.split()]
    # A shell starts background jobs with SIGINT ignored, and children inherit that.
    hear = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen(command, start_new_session=True, **hear, **PIPES) as run:
        try:
            parent, library = psutil.Process(run.pid), "libz3" if "smt" in flags else "numpy"
            wait_until(
                lambda: any(has_loaded(p, library) for p in [parent, *parent.children(True)])
            )
            time.sleep(0.7)
            children = parent.children(recursive=True)
            send = os.killpg if how == "Ctrl-C" else os.kill
            send(run.pid, signal.SIGKILL if how == "SIGKILL" else signal.SIGINT)
            assert run.communicate(timeout=60) == (b"", b"")
            assert run.returncode == (-signal.SIGKILL if how == "SIGKILL" else 130)
            wait_until(lambda: all(map(is_gone, children)))
        finally:
            with suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGKILL)


EVERY_COMMAND = [
    "verify easy.claims.toml",
    "verify easy.claims.toml --json --jobs 2",
    "distance easy.claims.toml",
    "prove",
    "info -q 4 -n 23 -d 3",
    "compare -q 4 -d 3 -n 20:30",
    "design --alphabet dna -k 4 -d 2",
    "encode ids.toml",
    "decode ids.toml",
]


def run_into(output, arguments):
    line = b"20261221\n" if "encode" in arguments else b"20261221051\n"
    command = [*COMMAND, *arguments.split()]
    return subprocess.run(command, input=line, stdout=output, stderr=subprocess.PIPE)


@pytest.mark.parametrize("arguments", [*EVERY_COMMAND, "--version", "--help"])
def test_a_closed_pipe_ends_it_quietly(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    run = run_into(writer, arguments)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, b"")


@pytest.mark.parametrize("arguments", [*EVERY_COMMAND[::4], "--help", "verify --help"])
def test_a_full_disk_is_an_error(arguments):
    with open("/dev/full", "wb") as full:  # noqa: PTH123
        run = run_into(full, arguments)
    assert (run.returncode, run.stderr) == (2, b"error: No space left on device\n")


@pytest.mark.parametrize(
    "fault",
    [
        "import crccheck.crc; del crccheck.crc.ALLCRCCLASSES",
        "sys.modules['typer'] = None",
        "import nlcodes.verify._claims as d; d.decide = lambda *_: sys.exit(0)",
        "import io, pickle, nlcodes.verify._claims as d; "
        "d.decide = lambda *_: pickle.load(io.BytesIO())",
    ],
)
def test_an_internal_error_is_no_verdict(fault):
    program = f"import sys; {fault}; from nlcodes._cli.main import main; main()"
    flags = ["verify", "--crc", "CRC-32", "--data-bits", "8", "--distance", "3"]
    run = subprocess.run([COMMAND[0], "-c", program, *flags], capture_output=True, text=True)
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (70, "", 1)
    assert run.stderr.startswith("internal error: ")


def test_a_typed_line_is_answered_before_the_input_ends():
    with subprocess.Popen([*COMMAND, "encode", "ids.toml"], bufsize=0, **PIPES) as run:
        run.stdin.write(b"20261221\n")
        assert run.stdout.readline() == b"20261221051\n"


def test_progress_goes_to_a_terminal_and_results_do_not():
    screen, terminal = pty.openpty()
    environment = {key: os.environ.get(key, "") for key in ("PATH", "PYTHONPATH")} | {
        "TERM": "xterm"
    }
    command = [*COMMAND, "verify", "easy.claims.toml"]
    shown = b""
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=terminal) as run:
        os.close(terminal)
        with suppress(OSError):
            while more := os.read(screen, 4096):
                shown += more
        os.close(screen)
        assert run.stdout.read().count(b"is proved") == 2
    assert b"2/2" in shown
    assert b"proved" not in shown


def test_distance_keeps_its_bounds_on_ctrl_c(cli, monkeypatch):
    def interrupted(*_):
        yield Finding(5)
        raise KeyboardInterrupt

    monkeypatch.setattr(MeetInTheMiddle, "run", interrupted)
    run = cli("distance hard.claims.toml --json")
    (result,) = json.loads(run.stdout)["results"]
    assert (run.exit_code, result["lower"], result["reason"]) == (130, 5, "interrupted")


def test_a_closed_pipe_as_windows_reports_it(monkeypatch):
    def closed(*_, **__):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("builtins.print", closed)
    with pytest.raises(BrokenPipeError):
        console.say("text")
