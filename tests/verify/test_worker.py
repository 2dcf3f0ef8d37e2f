"""The child process, in the surroundings that callers really have."""

import os
import signal
import subprocess
import sys

import pytest

from nlcodes.verify import Crc, LiuXing, verify_distance
from tests.helpers import COMMAND, python

pytestmark = pytest.mark.slow

ASK = """
from nlcodes.verify import Crc, verify_distance
def ask():
    result = verify_distance(Crc(3, 3, 4), 3, method="smt", timeout=300)
    return result.reason or result.verdict
"""


def with_modules(folder, **modules):
    for name, source in modules.items():
        (folder / f"{name}.py").write_text(source)
    path = [str(folder), *filter(None, [os.environ.get("PYTHONPATH")])]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(path)}


@pytest.mark.parametrize("how", ["-c", "-m"])
def test_the_current_folder_cannot_stand_in_for_a_library(tmp_path, how):
    with_modules(tmp_path, z3="raise SystemExit(7)", sitecustomize="", program=ASK + "print(ask())")
    arguments = ["-c", ASK + "print(ask())"] if how == "-c" else ["-m", "program"]
    run = subprocess.run([sys.executable, *arguments], cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout == "proved\n"


@pytest.mark.parametrize("end", ["'\\n'", "''"])
def test_what_is_printed_at_start_up_does_no_harm(tmp_path, end):
    noise = f"print('hello', end={end}, flush=True); print('again', end={end})"
    environment = with_modules(tmp_path, sitecustomize=noise)
    assert python(ASK + "print(ask())", env=environment).endswith("proved\n")


def test_ctrl_c_means_what_the_caller_says():
    source = """
import os, signal, threading
heard, done = [], threading.Event()
signal.signal(signal.SIGINT, lambda *_: heard.append(1))
def interrupt():
    while not done.wait(0.02):
        os.killpg(0, signal.SIGINT)
thread = threading.Thread(target=interrupt)
from nlcodes.verify._worker import Worker
import time
worker = Worker()
thread.start()
try:
    print(worker.call(300, time.sleep, 0.3), bool(heard))
finally:
    done.set()
    thread.join()
"""
    hear = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    assert python(source, start_new_session=True, **hear) == "None True\n"


def test_a_frozen_program_is_never_launched_again(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(subprocess, "Popen", None)
    assert "embeds its Python" in verify_distance(Crc(3, 3, 4), 3, method="smt").reason


def test_nor_is_any_other_program_that_passes_for_python(tmp_path):
    program = tmp_path / "program"
    log = f"open({str(tmp_path / 'log')!r}, 'a').write('launched ')"
    embed = f"import sys; sys.executable = {str(program)!r}"
    program.write_text(f"#!{sys.executable}\n{log}\n{embed}\n{ASK}print(ask())")
    program.chmod(0o755)
    assert "died" in subprocess.run([program], capture_output=True, text=True).stdout
    assert (tmp_path / "log").read_text() == "launched launched "


def test_standard_input_is_not_the_pipe_that_a_thread_reads():
    from nlcodes.verify._worker import isolated

    assert isolated(300, os.read, 0, 1) == b""


@pytest.mark.parametrize("failure", ["ImportError", "OSError", "Exception"])
def test_a_z3_that_cannot_load(tmp_path, failure):
    environment = with_modules(tmp_path, z3=f"print('no libz3'); raise {failure}('libz3.so')")

    def run(flags):
        command = [*COMMAND, "verify", "-q4", "-n23", "-d3", *flags]
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    auto, forced = run([]), run(["--method", "smt"])
    assert (auto.returncode, auto.stderr, "proved (search" in auto.stdout) == (0, "", True)
    assert (forced.returncode, forced.stderr, "libz3.so" in forced.stdout) == (3, "", True)


def test_z3_works_in_the_least_memory_and_says_when_that_is_too_little():
    assert verify_distance(LiuXing(4, 23, 3), 3, method="smt", memory=2**24, timeout=300)
    large = verify_distance(LiuXing(4, 30_000, 3), 3, method="smt", memory=2**24, timeout=300)
    assert "memory" in large.reason
