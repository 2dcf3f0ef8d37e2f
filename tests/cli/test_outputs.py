"""No output replaces an input, and none is left half written."""

import errno
import os
import subprocess
from pathlib import Path

import pytest

from tests.helpers import COMMAND

SHEET = "Sample_ID,index\nA,AAAAAAAA\nB,CCCCCCCC\n"
CLAIM = 'format = 1\n[[claim]]\nname = "a"\nkind = "sample-sheet"\nfile = "r.csv"\n'


@pytest.mark.parametrize("output", ["r.csv", "./r.csv", "soft", "hard"])
@pytest.mark.parametrize("source", ["--sample-sheet r.csv", "a.claims.toml"])
def test_a_report_never_replaces_what_was_read(cli, source, output):
    Path("r.csv").write_text(SHEET)
    Path("a.claims.toml").write_text(CLAIM)
    Path("soft").symlink_to("r.csv")
    os.link("r.csv", "hard")
    run = cli(f"verify {source} --junit {output}")
    assert (run.exit_code, run.stdout, Path("r.csv").read_text()) == (2, "", SHEET)
    assert "this run reads that file" in run.stderr


@pytest.mark.parametrize("flag", ["-q 2 --generator", "--codebook"])
def test_nor_a_matrix_or_a_codebook(cli, flag):
    Path("m").write_text("0011\n1100\n")
    assert cli(f"verify {flag} m --distance 2 --junit m").exit_code == 2
    assert Path("m").read_text() == "0011\n1100\n"
    for _ in range(2):
        assert cli(f"verify {flag} m --distance 2 --junit out.xml").exit_code == 0


def test_nor_the_file_behind_standard_input(tmp_path):
    (sheet := tmp_path / "r.csv").write_text(SHEET)
    with sheet.open() as stdin:
        command = [*COMMAND, "verify", "--sample-sheet", "-", "--junit", sheet]
        assert subprocess.run(command, stdin=stdin, capture_output=True).returncode == 2
    assert sheet.read_text() == SHEET


def test_a_failed_write_leaves_nothing_that_blocks_the_retry(cli, monkeypatch):
    def full_disk(path, data):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    design = "design --alphabet decimal -k 8 -d 3 -o ids.toml"
    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", full_disk)
        assert cli(design).exit_code == 2
    assert list(Path().iterdir()) == []
    assert cli(design).exit_code == 0


@pytest.mark.parametrize("output", ["parity_code.py", "parity_helper.py"])
def test_nor_the_source_of_a_function(tmp_path, output):
    sources = {
        "parity_code.py": "from parity_helper import odd\ndef f(x): return x << 1 | odd(x)\n",
        "parity_helper.py": "def odd(x): return x.bit_count() & 1\n",
    }
    for name, text in sources.items():
        (tmp_path / name).write_text(text)
    flags = f"verify --encoder parity_code.py:f --data-bits 4 --distance 2 --junit {output}"
    run = subprocess.run([*COMMAND, *flags.split()], cwd=tmp_path, capture_output=True, text=True)
    assert (run.returncode, (tmp_path / output).read_text()) == (2, sources[output])
    assert "this run reads that file" in run.stderr


def test_a_certificate_given_as_a_claims_file_names_its_flag(cli):
    Path("m").write_text("110\n011\n")
    claim = "verify -q 2 --parity-check m --distance 3"
    assert cli(f"{claim} --write-certificate c").exit_code == 0
    assert "give it to --certificate" in cli("verify c").stderr
    assert cli(f"{claim} --certificate c").exit_code == 0


def test_a_folder_that_cannot_be_written_is_reported_before_the_search(cli, monkeypatch):
    def read_only(*_, **__):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    monkeypatch.setattr(Path, "touch", read_only)
    run = cli("verify -q 4 -n 23 -d 3 --junit out.xml")
    assert (run.exit_code, run.stdout) == (2, "")
    assert run.stderr == "error: out.xml: read-only file system\n"


def test_files_are_told_apart_on_a_volume_that_numbers_none(cli, monkeypatch):
    real = os.stat

    def unnumbered(*arguments, **options):
        mode, _, *rest = real(*arguments, **options)
        return os.stat_result((mode, 0, *rest))

    Path("h.txt").write_text("110\n011\n")
    Path("out.xml").write_text("old")
    monkeypatch.setattr(os, "stat", unnumbered)
    claim = "verify --parity-check h.txt -q 2 --distance 3 --junit"
    assert cli(f"{claim} out.xml").exit_code == 0
    assert "testcase" in Path("out.xml").read_text()
    assert "this run reads that file" in cli(f"{claim} ./h.txt").stderr
