"""The kinds that name a Python function. Reading one imports it, and so needs consent."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from nlcodes._arguments import instance
from nlcodes._errors import InputError
from nlcodes._files import note_input
from nlcodes.verify._kinds.base import ClaimOrigin, Keys, Kind, Verifiable, register
from nlcodes.verify._kinds.linear import Linear, LinearSubject
from nlcodes.verify._kinds.scheme import Scheme, SchemeSubject

_Read = Callable[[Keys, ClaimOrigin], Verifiable]
_OTHER_WAYS = {
    **dict.fromkeys(
        (".v", ".sv"), 'For Verilog, use --verilog FILE --top NAME, or kind = "verilog"'
    ),
    **dict.fromkeys((".vhd", ".vhdl"), "For VHDL, have Yosys write JSON, and use --netlist"),
    **dict.fromkeys(
        (".c", ".cc", ".cpp", ".h"),
        "C is not read: call it from Python through ctypes, and give --assume-pure",
    ),
}


@contextmanager
def named_by(keys: Keys, key: str, origin: ClaimOrigin) -> Iterator[Any]:
    """Take `module:name` or `file.py:name` out of the keys, and import it. Read it in the block."""
    if not origin.allow_imports:
        raise InputError(
            "this kind imports Python code, which runs it. If you trust the file, give "
            "--allow-imports, allow_imports=True, or nlcodes_allow_imports = true for pytest"
        )
    from nlcodes.verify._readers.python.budgets import reading_within
    from nlcodes.verify._readers.python.imports import imported

    label = f"--{key}" if origin.folder is None else key
    given = instance(label, keys.pop(key), str, '"module:name" or "file.py:name"')
    file = (origin.folder or Path()) / (given.rpartition(":")[0] or given)
    # The module pkg.c is no file, and a name alone is no module.
    if (way := _OTHER_WAYS.get(file.suffix.lower())) and (":" not in given or os.path.isfile(file)):  # noqa: PTH113
        raise InputError(f"{label} takes a Python function. {way}")
    before = set(sys.modules)
    with reading_within(origin.budget()), imported(label, given, origin.folder or Path()) as found:
        yield found
    # No report may take the place of a file that was imported.
    for name in sys.modules.keys() - before | {getattr(found, "__module__", "")}:
        if isinstance(path := getattr(sys.modules.get(name), "__dict__", {}).get("__file__"), str):
            note_input(Path(path))


def timed(read: _Read) -> _Read:
    """A kind's `read`, whose time then counts towards the timeout and the seconds of a verdict."""

    def timed_read(keys: Keys, origin: ClaimOrigin) -> Verifiable:
        start = time.monotonic()
        code = read(keys, origin)
        vars(code).update(_reading_seconds=time.monotonic() - start)
        return code

    return timed_read


@timed
def _validator(keys: Keys, origin: ClaimOrigin) -> Scheme:
    with named_by(keys, "function", origin) as function:
        return Scheme.from_validator(function, **keys)


@timed
def _encoder(keys: Keys, origin: ClaimOrigin) -> Linear:
    with named_by(keys, "encoder", origin) as encode:
        return Linear.from_encoder(encode, **keys)


register(
    Kind(
        "validator",
        (),
        SchemeSubject,
        required=("function", "pattern"),
        optional=("assume_pure",),
        read=_validator,
        flags=(("function",),),
        title=lambda keys, _: f"{keys['function']} on {keys['pattern']}",
    )
)
register(
    Kind(
        "encoder",
        (),
        LinearSubject,
        required=("encoder", "data_bits"),
        optional=("symbol_bits", "assume_pure"),
        read=_encoder,
        flags=(("encoder",),),
        title=lambda keys, _: f"{keys['encoder']} on {keys['data_bits']} data bits",
    )
)
