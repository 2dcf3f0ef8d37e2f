"""The examples in the manual and the docstrings. Each page runs in order, in an empty folder."""

import doctest
import os
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from textwrap import dedent

import pytest

import nlcodes
from tests.helpers import ROOT

PAGES = [ROOT / "README.md", ROOT / "benchmarks/README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.M | re.S)
# These make or check the environment that this test runs in.
SET_UP = re.compile(r"(make|python3 -m venv|pip install|ruff|mypy|pytest|sudo apt) ")


def name_of(path):
    return path.relative_to(ROOT).as_posix()


def text_of(path):
    return path.read_text(encoding="utf-8")


def shell(command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    merged = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    return subprocess.run(["bash", "-c", command], env={**os.environ, "PATH": path}, **merged)


def steady(output):
    """Leave out times, and witnesses of digits, since another witness would be just as right."""
    output = re.sub(r"^( {5}\d+\n){2} +\^[ ^]*$", "WITNESS", output, flags=re.M)
    return re.sub(r"\d+\.\d\d s\b", "TIME", output)


def run_console(block):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        # To show a file that no command has made is to ask the reader to make it.
        if (cat := re.fullmatch(r"cat (\S+)", command)) and not Path(cat[1]).exists():
            Path(cat[1]).write_text(shown, encoding="utf-8")
        wanted, got = steady(shown), steady(shell(command).stdout)
        assert doctest.OutputChecker().check_output(wanted, got, doctest.ELLIPSIS), (
            f"$ {command}\n{got}"
        )


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(text_of(page)):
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
            assert page.name == "javascript.md"  # tests/codec/test_recipe.py runs it.
        else:
            assert language == "sh"
            assert all(SET_UP.match(f"{line} ") for line in block.splitlines())


def anchors(page):
    prose = BLOCK.sub("", text_of(page))
    headings = re.findall(r"^#+ (.*)", prose, re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def leads_somewhere(link, source, folder):
    path, _, anchor = link.partition("#")
    target = folder / path if path else source
    return target.exists() and (not anchor or anchor in anchors(target))


def links(page):
    return re.findall(r"\]\(([^):]+)\)", BLOCK.sub("", text_of(page)))


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_link_of_a_page_leads_somewhere(page):
    assert [link for link in links(page) if not leads_somewhere(link, page, page.parent)] == []


def test_every_page_that_the_source_names_is_there():
    files = [ROOT / "Makefile", ROOT / "pyproject.toml"]
    for folder in ("src", "tests", "proofs", "benchmarks", "examples"):
        files += [*(ROOT / folder).rglob("*.py"), *(ROOT / folder).rglob("*.toml")]
    named = [
        (name_of(file), link)
        for file in files
        for link in re.findall(r"\b(?:docs|benchmarks)/[\w/-]+\.md(?:#[\w-]+)?", text_of(file))
    ]
    assert named
    assert [(file, link) for file, link in named if not leads_somewhere(link, None, ROOT)] == []


def test_the_readme_leads_to_every_page():
    reached = [PAGES[0]]
    for page in reached:
        targets = {(page.parent / link.partition("#")[0]).resolve() for link in links(page)}
        reached += targets.intersection(PAGES).difference(reached)
    assert set(reached) == set(PAGES)


def test_the_model_that_the_readers_page_shows_is_the_real_one():
    page = text_of(ROOT / "docs/development/function-reader.md")
    (shown,) = re.findall(r"^   ```py\n(.*?)^   ```", page, re.M | re.S)
    assert dedent(shown) in text_of(ROOT / "src/nlcodes/verify/_readers/python/models/texts.py")


def test_the_guide_stays_short():
    assert sum(len(text_of(page).split()) for page in (ROOT / "docs").glob("*.md")) <= 16_000


def test_the_map_of_the_source_names_every_folder():
    page = text_of(ROOT / "docs/development/contributing.md")
    for parent in ("", "verify", "verify/_engines", "verify/_readers"):
        for package in (ROOT / "src/nlcodes" / parent).glob("*/__init__.py"):
            assert f"`{package.parent.name}/" in page


@pytest.mark.slow
def test_docstrings():
    names = [module.name for module in pkgutil.walk_packages(nlcodes.__path__, "nlcodes.")]
    results = [doctest.testmod(import_module(name)) for name in names if "__main__" not in name]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) >= 10


def test_the_readmes_first_screen_fits_80_columns():
    first_screen = text_of(PAGES[0]).split("\n## ")[0]
    assert max(map(len, first_screen.splitlines())) <= 80
