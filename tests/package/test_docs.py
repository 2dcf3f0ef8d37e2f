"""The examples in the manual and the docstrings. Each page runs in order, in an empty folder."""

import doctest
import os
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import nlcodes
from tests.helpers import ROOT

pytestmark = pytest.mark.slow

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These make or check the environment that this test runs in.
SET_UP = re.compile(r"(make|python3 -m venv|pip install|ruff|mypy|pytest|sudo apt) ")


def shell(command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    merged = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    return subprocess.run(["bash", "-c", command], env={**os.environ, "PATH": path}, **merged)


def without_times(text):
    return re.sub(r"\d+\.\d\d s\b", "TIME", text)


def run_console(block):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        # To show a file that no command has made is to ask the reader to make it.
        if (cat := re.fullmatch(r"cat (\S+)", command)) and not Path(cat[1]).exists():
            Path(cat[1]).write_text(shown, encoding="utf-8")
        wanted, got = without_times(shown), without_times(shell(command).stdout)
        assert doctest.OutputChecker().check_output(wanted, got, doctest.ELLIPSIS), (
            f"$ {command}\n{got}"
        )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.M | re.S):
        if language == "console":
            run_console(block)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            failed, tried = doctest.DocTestRunner().run(test, clear_globs=False)
            assert (failed, tried > 0) == (0, True)
            names = test.globs
        elif language == "python":
            Path("test_example.py").write_text(block, encoding="utf-8")
            assert (run := shell("pytest test_example.py")).returncode == 0, run.stdout
        elif language == "yaml":
            (command,) = re.findall(r"- run: (nlcodes .*)", block)
            assert (run := shell(command)).returncode == 0, run.stdout
        elif language == "js":
            assert page.name == "elsewhere.md"  # tests/codec/test_recipe.py runs it.
        else:
            assert language == "sh"
            assert all(SET_UP.match(f"{line} ") for line in block.splitlines())
    for link in re.findall(r"\]\(([^)#:]+)[)#]", text):
        assert (page.parent / link).exists(), link
    for link, anchor in re.findall(r"\]\(([^)#:]*)#([^)]+)\)", text):
        target = (page.parent / link if link else page).read_text(encoding="utf-8")
        headings = re.findall(r"^#+ (.*)", target, re.M)
        assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


def test_docstrings():
    names = [module.name for module in pkgutil.walk_packages(nlcodes.__path__, "nlcodes.")]
    results = [doctest.testmod(import_module(name)) for name in names if "__main__" not in name]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) >= 10


def test_the_readmes_first_screen_fits_80_columns():
    first_screen = PAGES[0].read_text(encoding="utf-8").split("\n## ")[0]
    assert max(map(len, first_screen.splitlines())) <= 80
