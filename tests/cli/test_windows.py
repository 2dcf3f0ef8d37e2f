"""Windows' shells expand nothing, so the command expands its file arguments, and only those."""

import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import typer.core

from nlcodes._cli import application, main

CLAIM = 'format = 1\n[[claim]]\nname = "{}"\nkind = "liu-xing"\nq = 2\nn = 3\nd = 2\ndistance = 1\n'


@pytest.fixture
def windows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**{**vars(os), "name": "nt"}))
    monkeypatch.setattr(application, "_IS_WINDOWS", True)
    monkeypatch.setattr(sys, "path", list(sys.path))

    def run(command):
        monkeypatch.setattr(sys, "argv", ["nlcodes", *command.split()])
        with pytest.raises(SystemExit) as stop:
            main.main()
        return stop.value.code, "".join(capsys.readouterr())

    return run


def test_a_pattern_is_not_a_wildcard(windows):
    Path("2026").mkdir()
    Path("year.py").write_text("def ok(s):\n    return int(s) > 2000\n")
    status, said = windows(
        "verify --function year.py:ok --pattern [0-9][0-9][0-9][0-9] --distance 2"
    )
    assert (status, "refuted" in said) == (1, True)


def test_files_are_expanded(windows, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("STEM", "h1")
    for name in "ab":
        Path(f"{name}.claims.toml").write_text(CLAIM.format(name))
    assert "2 claims: 2 as expected" in windows("verify *.claims.toml")[1]
    Path("h1.txt").write_text("110\n011\n")
    Path("h[1].txt").write_text("111\n")
    for name, distance in (("~/$STEM.txt", 3), ("h?.txt", 3), ("h[1].txt", 2)):
        assert f"the distance is {distance}" in windows(f"distance -q 2 --parity-check {name}")[1]
    assert "matches several files" in windows("distance -q 2 --parity-check h*.txt")[1]
