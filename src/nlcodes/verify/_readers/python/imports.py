"""Importing the function that a command or a claims file names. This runs the user's code."""

import site
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from functools import reduce
from importlib.machinery import PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from nlcodes._arguments import printable, show
from nlcodes._errors import InputError

_NAME = "__function__"


class _SourceLoader(SourceFileLoader):
    """Ignores bytecode, which Python trusts as long as a file keeps its size and its second."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


class _SourceFinder:
    """Finds a module as Python does, and gives it that loader unless it is installed."""

    def __init__(self) -> None:
        folders = sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()
        self._installed = [*map(Path, folders), Path(__file__).parents[3]]

    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> Any:
        finders = sys.meta_path[sys.meta_path.index(self) + 1 :]
        specs = (f.find_spec(name, path, target) for f in finders if hasattr(f, "find_spec"))
        spec: Any = next(filter(None, specs), None)
        is_source = spec and type(spec.loader) is SourceFileLoader
        if is_source and not any(map(Path(spec.origin).is_relative_to, self._installed)):
            spec.loader = _SourceLoader(name, spec.origin)
        return spec


@contextmanager
def imported(
    label: str, given: str, folder: Path, files: dict[Path, ModuleType] | None = None
) -> Iterator[Any]:
    """The object that `module:name` or `file.py:name` names. `label` begins each error.

    A file is relative to the folder, and a module is sought there first. Read the function inside
    the block, so that what it imports when it is called is found in the same way. `files` holds
    those that have been run already.
    """
    module, _, name = given.rpartition(":")
    is_file = module.endswith(".py")
    parts = [*name.split("."), *([] if is_file else module.split("."))]
    if not all(part.isidentifier() for part in parts):
        raise InputError(
            f"{label} must be MODULE:NAME or FILE.py:NAME, such as cards:is_valid, "
            f"not {show(given)}"
        )
    file = folder / module
    if is_file and not file.is_file():
        raise InputError(f"{label}: there is no file {show(module)}")
    home = (file.parent if is_file else folder).absolute()
    if not is_file and (hidden := _hidden(module.partition(".")[0], home)):
        way = f", or name the file, as in {hidden.name}:{name}" if hidden.is_file() else ""
        raise _shadowed(label, hidden, way)
    with _sought_first(home), redirect_stdout(sys.stderr):  # What it prints is no answer.
        try:
            loaded = (
                _from_file(file, files) if is_file else __import__(module, fromlist=["__name__"])
            )
        except (Exception, SystemExit) as error:
            if isinstance(error, ImportError) and (hidden := _hidden(error.name or "", home)):
                raise _shadowed(label, hidden) from error
            cause = printable(f"{type(error).__name__}: {error}"[:300])
            raise InputError(f"{label}: importing {show(module)} failed with {cause}") from error
        is_local = Path(vars(loaded).get("__file__") or "").absolute().parent == home
        for value in list(vars(loaded).values()) if is_local else ():
            if type(value) is ModuleType and (hidden := _hidden(value.__name__, home)):
                raise _shadowed(label, hidden)
        try:
            found = reduce(getattr, name.split("."), loaded)
        except AttributeError:
            raise InputError(f"{label}: {show(module)} has no {show(name)}") from None
        yield found


@contextmanager
def _sought_first(folder: Path) -> Iterator[None]:
    finder = _SourceFinder()
    sys.path.insert(0, str(folder))
    sys.meta_path.insert(0, finder)
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
        # From now on, no file there may stand in for a library that nlcodes has yet to import.
        if str(folder) in sys.path:
            sys.path.remove(str(folder))
        if str(folder) not in sys.path:
            sys.path.append(str(folder))


def _hidden(name: str, folder: Path) -> Path | None:
    """The module of this name in the folder, if `import` would give another."""
    spec = PathFinder.find_spec(name, [str(folder)]) if name.isidentifier() else None
    if not spec or not spec.origin or name not in (*sys.modules, *sys.builtin_module_names):
        return None
    own, other = Path(spec.origin), getattr(sys.modules.get(name), "__file__", None)
    if other and Path(other).resolve() == own.resolve():
        return None
    return own.parent if spec.submodule_search_locations else own


def _shadowed(label: str, hidden: Path, way: str = "") -> InputError:
    return InputError(
        f"{label}: {show(hidden.name)} cannot be imported, because Python has already loaded "
        f"another module named {hidden.stem}: rename it{way}"
    )


def _from_file(path: Path, files: dict[Path, ModuleType] | None) -> ModuleType:
    """Under a name of its own, so that it never stands in for a module that is installed."""
    files = {} if files is None else files
    if path.resolve() in files:
        return files[path.resolve()]
    module = sys.modules[_NAME] = files[path.resolve()] = ModuleType(_NAME)
    module.__file__ = str(path)
    exec(compile(path.read_bytes(), str(path), "exec", dont_inherit=True), vars(module))
    return module
