"""The reference has every public name, and each docstring says what can be raised."""

import inspect
import re
import subprocess
import sys
from functools import cached_property

import pytest

from tests.helpers import ROOT
from tests.package.test_interface import is_function, public_items

pytestmark = pytest.mark.slow


def test_every_function_and_property_says_what_it_raises():
    items, silent = dict(public_items()), []
    for name, value in items.items():
        if name.endswith(".__init__"):  # The class's docstring speaks for it.
            text = items[name.removesuffix(".__init__")].__doc__
        elif inspect.isdatadescriptor(value) and not isinstance(value, property):
            continue  # A field.
        elif is_function(value) or isinstance(value, property | cached_property):
            text = value.__doc__
        else:
            continue
        if not re.search(r"\b[Rr]aises\b", text or ""):
            silent.append(name)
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
