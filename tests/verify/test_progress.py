"""Long work shows where it stands, and says how far it came."""

import os
import pty
import re
import subprocess
from contextlib import suppress

import pytest

from nlcodes._errors import Undecided
from nlcodes.verify import Crc, Linear, minimum_distance, verify_distance
from nlcodes.verify._budget import OutOfTime, watching
from nlcodes.verify._engines.linear.information_sets import BrouwerZimmermann
from nlcodes.verify._kinds.linear import LinearSubject
from nlcodes.verify._result import Finding
from tests.helpers import COMMAND, ROOT

CODE = Linear(2, generator=["1" * 9])
HINT = "for more time, raise --timeout (timeout, in Python or a claims file)"


def script(monkeypatch, run):
    monkeypatch.setattr(LinearSubject, "engines", lambda s: [BrouwerZimmermann(s.span())])
    monkeypatch.setattr(BrouwerZimmermann, "run", run)


def test_each_new_bound_is_shown(monkeypatch):
    def run(*_):
        for found in (Finding(4), Finding(0, ((0,) * 9, (1,) * 9)), Finding(9)):
            shown.append(re.sub(r"\d+ s left", "TIME", standing()))
            yield found

    script(monkeypatch, run)
    with watching() as standing:
        shown = [standing()]
        minimum_distance(CODE, timeout=600)
    engine = "the search on information sets, TIME"
    assert shown == ["", engine, f"distance at least 4, {engine}", f"distance 4 to 9, {engine}"]


@pytest.mark.parametrize("stop", [OutOfTime(), Undecided("out of memory")])
def test_an_open_claim_gives_its_bound(stop, monkeypatch):
    def run(*_):
        yield Finding(4)
        raise stop

    script(monkeypatch, run)
    hint = (HINT,) * isinstance(stop, OutOfTime)
    assert verify_distance(CODE, 9).notes[1:] == ("the distance is at least 4", *hint)
    assert minimum_distance(CODE).notes[1:] == hint
    assert verify_distance(CODE, 4).notes[1:] == ()


def test_every_kind_names_the_time_limit():
    assert HINT in verify_distance(Crc.named("CRC-64/XZ", data_bits=999), 14, timeout=0.05).notes


def test_on_a_terminal():
    screen, terminal = pty.openpty()
    command = [*COMMAND, "distance", "--css", str(ROOT / "proofs/codes/bicycle_144.json")]
    environment, shown = {"TERM": "xterm", "COLUMNS": "80"}, b""
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=terminal) as run:
        os.close(terminal)
        with suppress(OSError):
            while more := os.read(screen, 4096):
                shown += more
        os.close(screen)
        assert b"the distance is 12" in run.stdout.read()
    assert re.search(rb"distance 12 to 12, the search for connected clusters, \d+ s left", shown)
