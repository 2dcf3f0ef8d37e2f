"""Importing the function that a command or a claims file names. This runs the user's code."""

import ast
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from functools import reduce
from importlib.machinery import PathFinder, SourceFileLoader
from itertools import chain
from os.path import normpath, realpath, sep
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from nlcodes._arguments import printable, show
from nlcodes._errors import InputError
from nlcodes._files import note_input

_NAME = "__function__"
_LIBRARIES = sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()
_INSTALLED = tuple(f"{folder}{sep}" for folder in (*_LIBRARIES, Path(__file__).parents[3]))
# For each folder, what importing from it has left on `sys.path`.
_LEFT_ON_PATH: dict[Path, set[str]] = {}
_IMPORTED_LATE: set[str] = set()  # The packages that the user's functions import when called.


class _SourceLoader(SourceFileLoader):
    """Ignores bytecode, which Python trusts as long as a file keeps its size and its second."""

    def get_code(self, fullname: str) -> CodeType:
        return _compiled(self.path, fullname)


class _SourceFinder:
    """Finds a module as Python does, and gives it that loader unless it is installed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> Any:
        finders = sys.meta_path[sys.meta_path.index(self) + 1 :]
        specs = (f.find_spec(name, path, target) for f in finders if hasattr(f, "find_spec"))
        spec: Any = next(filter(None, specs), None)
        if spec and spec.has_location:
            note_input(Path(spec.origin))  # No report may take its place.
            if type(spec.loader) is SourceFileLoader and not spec.origin.startswith(_INSTALLED):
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
    home = (file.parent if is_file else folder).resolve()
    # What it prints is no answer.
    with _others_set_aside(home), _sought_first(home), redirect_stdout(sys.stderr):
        if not is_file and (hidden := _hidden(module.partition(".")[0], home)):
            way = f", or name the file, as in {hidden.name}:{name}" if hidden.is_file() else ""
            raise _shadowed(label, hidden, way)
        try:
            loaded = (
                _from_file(file, files) if is_file else __import__(module, fromlist=["__name__"])
            )
        except (Exception, SystemExit) as error:
            if isinstance(error, ImportError) and (hidden := _hidden(error.name or "", home)):
                raise _shadowed(label, hidden) from error
            cause = printable(f"{type(error).__name__}: {error}"[:300])
            raise InputError(f"{label}: importing {show(module)} failed with {cause}") from error
        is_local = Path(vars(loaded).get("__file__") or "").parent.resolve() == home
        for value in list(vars(loaded).values()) if is_local else ():
            if type(value) is ModuleType and (hidden := _hidden(value.__name__, home)):
                raise _shadowed(label, hidden)
        try:
            found = reduce(getattr, name.split("."), loaded)
        except AttributeError:
            raise InputError(f"{label}: {show(module)} has no {show(name)}") from None
        yield found
    _check_late_imports(label, home)


@contextmanager
def _sought_first(folder: Path) -> Iterator[None]:
    finder, before = _SourceFinder(folder), set(sys.path)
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
        _LEFT_ON_PATH.setdefault(folder, set()).update(set(sys.path) - before)


@contextmanager
def _others_set_aside(folder: Path) -> Iterator[None]:
    """Hide what was imported for other folders, and any user's module that hides one of this.

    Python keeps one module of a name, so a second `helper.py` would be taken for the first.
    """
    in_use = [folder, *(one.folder for one in sys.meta_path if isinstance(one, _SourceFinder))]
    left = set[str]().union(*_LEFT_ON_PATH.values())
    left = left.difference(*(_LEFT_ON_PATH.get(one, ()) for one in in_use))
    entries = {i: entry for i, entry in enumerate(sys.path) if entry in left}
    roots = set(map(realpath, entries.values())) - set(map(str, in_use))
    packages = set()
    for name, module in list(sys.modules.items()):
        file = vars(module).get("__file__") if type(module) is ModuleType else None
        if isinstance(file, str) and not name.startswith("__") and not file.startswith(_INSTALLED):
            top, *rest = name.split(".")
            root = Path(file, *[".."] * (len(rest) + 1 + (Path(file).stem == "__init__")))
            if realpath(normpath(root)) in roots or _hidden(top, folder):
                packages.add(top)

    def take_out() -> dict[str, ModuleType]:
        names = [name for name in list(sys.modules) if name.partition(".")[0] in packages]
        return {name: sys.modules.pop(name) for name in names}

    modules = take_out()
    sys.path[:] = [entry for entry in sys.path if entry not in left]
    try:
        yield
    finally:
        take_out()
        sys.modules.update(modules)
        for i, entry in entries.items():
            sys.path.insert(i, entry)


def _compiled(file: str, module: str) -> CodeType:
    """Compile a user's file, and note what its functions import."""
    tree = ast.parse(Path(file).read_bytes(), file)
    functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
    for node in chain.from_iterable(map(ast.walk, functions)):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        if isinstance(node, ast.ImportFrom):
            names = [module if node.level else str(node.module)]
        _IMPORTED_LATE.update(name.partition(".")[0] for name in names)
    return compile(tree, file, "exec", dont_inherit=True)


def _check_late_imports(label: str, folder: Path) -> None:
    """A function is also called once no folder is set aside, so its imports must be unambiguous."""

    def files(name: str, entries: Iterable[str]) -> set[str]:
        specs = (PathFinder.find_spec(name, [str(entry)]) for entry in entries)
        return {realpath(spec.origin) for spec in specs if spec and spec.origin}

    for name in sorted(_IMPORTED_LATE):
        if own := files(name, [str(folder), *_LEFT_ON_PATH[folder]]):
            others = files(name, chain(*_LEFT_ON_PATH.values()))
            loaded = getattr(sys.modules.get(name), "__file__", None)
            # By then the folder is last on the path, behind whatever is installed.
            others |= {realpath(loaded)} if loaded else files(name, sys.path)
            if others - own:
                raise InputError(
                    f"{label}: a function imports {name} when it is called, which may be "
                    f"{printable(min(own))} or {printable(min(others - own))}: import it at the "
                    "top of the file, or verify each folder's claims in a run of its own"
                )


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
    note_input(path)
    exec(_compiled(str(path), _NAME), vars(module))
    return module
