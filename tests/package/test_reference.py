"""The reference has every public name, each with a docstring."""

import inspect
import re
import subprocess
import sys
from functools import cached_property

import pytest

from tests.helpers import ROOT
from tests.package.test_interface import is_function, public_items

pytestmark = pytest.mark.slow


def test_every_function_and_property_has_a_docstring():
    silent = [
        name
        for name, value in public_items()
        if (is_function(value) or isinstance(value, property | cached_property))
        and not name.endswith(".__init__")  # The class's docstring speaks for it.
        and not value.__doc__
    ]
    assert not silent, " ".join(silent)


def test_every_class_has_a_docstring_of_its_own():
    classes = [(name, value) for name, value in public_items() if inspect.isclass(value)]
    assert [
        n for n, c in classes if (c.__doc__ or f"{c.__name__}(").startswith(f"{c.__name__}(")
    ] == []


def test_the_reference_has_every_public_name(tmp_path):
    recipe = (ROOT / "Makefile").read_text().replace("\\\n", "")
    command = re.search(r"\$\(BIN\)/(pdoc .*)", recipe)[1].split()
    subprocess.run([sys.executable, "-m", *command], cwd=tmp_path, check=True)
    found = set()
    for page in (tmp_path / "reference").rglob("*.html"):
        module = ".".join(page.relative_to(tmp_path / "reference").with_suffix("").parts)
        found |= {f"{module}.{name}" for name in re.findall(r' id="([\w.]+)"', page.read_text())}
    items = dict(public_items())
    names = {name.partition(" ")[0] for name in items if ".__" not in name}
    for name in names - found:  # An inherited member stands under its base.
        owner, _, member = name.rpartition(".")
        bases = [f"{owner.rpartition('.')[0]}.{base.__name__}" for base in items[owner].__mro__]
        found |= {name for base in bases if f"{base}.{member}" in found}
    assert not names - found, sorted(names - found)
