"""The public surface. interface.txt may gain lines, but a released line must keep working."""

import dataclasses
import enum
import inspect
import pkgutil
import re
from importlib import import_module
from pathlib import Path

from typer.main import get_command

import nlcodes
from nlcodes._cli.app import app

MODULES = ["nlcodes", "nlcodes.bounds", "nlcodes.strategies", "nlcodes.verify"]


def is_public(parameter):
    return parameter != "self" and not parameter.startswith("_")


def signature(function):
    found = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in found.parameters.values() if is_public(p.name)]
    return str(inspect.Signature(bare))


def is_function(value):
    return inspect.isroutine(value) and callable(value)


def members(cls):
    if issubclass(cls, enum.Enum):
        return {f"{member.name} = {member.value!r}": None for member in cls}
    if issubclass(cls, Exception):
        return {f"__bases__ = {', '.join(base.__name__ for base in cls.__bases__)}": None}
    fields = [f.name for f in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    own = [*fields, *vars(cls)]
    wanted = {name for name in own if name[0] != "_" or name in ("__contains__", "__bool__")}
    made_by_users = dataclasses.is_dataclass(cls) and (
        not cls.__dataclass_params__.init or cls.__name__ == "Claim"
    )
    return {
        name: getattr(cls, name, None) for name in sorted(wanted) + ["__init__"] * made_by_users
    }


def public_items():
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value = getattr(module, name)
            yield f"{module.__name__}.{name}", value
            for member, item in (members(value) if inspect.isclass(value) else {}).items():
                yield f"{module.__name__}.{name}.{member}", item


def describe():
    lines = [name + (signature(v) if is_function(v) else "") for name, v in public_items()]
    for name, command in get_command(app).commands.items():
        lines += [f"nlcodes {name} {' '.join(option.opts)}" for option in command.params]
    return lines


def test_names_signatures_and_flags_are_pinned():
    assert describe() == (Path(__file__).parent / "interface.txt").read_text().splitlines()


def test_every_other_module_is_private():
    names = [module.name for module in pkgutil.walk_packages(nlcodes.__path__, "nlcodes.")]
    assert [name for name in names if "._" not in name] == MODULES[1:]


def test_no_any_in_the_public_interface():
    annotated = [getattr(v, "fget", getattr(v, "func", v)) for _, v in public_items()]
    texts = [str(getattr(v, "__annotations__", "")) for v in annotated]
    texts += re.findall("TypeAlias = .*", inspect.getsource(nlcodes._results))
    assert sum("SupportsIndex" in text for text in texts) > 20
    # `Array` and `NDArray` are aliases that contain Any.
    assert [text for text in texts if re.search(r"\b(Any|Array|NDArray)\b", text)] == []
