"""The callees that are known to be pure on plain data. Only these are ever applied to leaves."""

import builtins
import calendar
import datetime
import math
import operator
import re
import unicodedata
from collections.abc import Callable
from types import FunctionType
from typing import Any

from nlcodes.verify._readers.python.library.arithmetic import bounded
from nlcodes.verify._readers.python.real_calls import is_built_in
from nlcodes.verify._readers.python.refusals import Loads
from nlcodes.verify._symbolic.diagrams import Value
from nlcodes.verify._symbolic.refusals import Unreadable

_FUNCTIONS: dict[Any, str] = {
    builtins: "abs all any ascii bin bool chr divmod float format hex int len max min oct ord "
    "range repr round slice sorted str sum bytes",
    math: "ceil fabs floor fmod gcd isqrt log log10 log2 prod sqrt trunc",
    re: "compile escape",
    calendar: "isleap monthrange",
    datetime: "date timedelta",
    unicodedata: "category decimal digit normalize numeric",
}
_METHODS: dict[Any, str] = {
    str: " ".join(name for name in vars(str) if not name.startswith("_")),
    bytes: " ".join(name for name in vars(bytes) if not name.startswith("_")),
    int: "bit_count bit_length from_bytes to_bytes",
    float: "is_integer",
    tuple: "count index",
    list: "count index",
    range: "count index",
    datetime.date: "isoformat isoweekday replace toordinal weekday",
    re.Pattern: "findall fullmatch match search split sub",
    re.Match: "end group groupdict groups span start",
}


def _power(base: Any, exp: Any, mod: Any = None) -> Any:
    return bounded(operator.pow, base, exp) if mod is None else pow(base, exp, mod)


_PURE = {
    f"{owner.__name__}.{name}".removeprefix("builtins."): (owner, name)
    for owner, names in [*_FUNCTIONS.items(), *_METHODS.items()]
    for name in names.split()
}

GIVE_A_NEW_LIST = {"sorted", "Pattern.findall", "Pattern.split"} | {
    f"{kind}.{name}" for kind in ("str", "bytes") for name in ("split", "rsplit", "splitlines")
}
# Their models keep the arguments apart, where CPython would be asked about each combination.
BY_PARTS = {"datetime.date", "str.format", "str.join"}

_PADDING = ".center", ".expandtabs", ".ljust", ".rjust", ".zfill"
_LOADERS = (
    *("io.", "codecs.", "pathlib.", "posixpath.", "ntpath.", "json.", "csv.", "tomllib."),
    *("importlib.", "pkgutil.", "__import__", "globals"),
)
_HINTS = {
    "zlib.crc32": 'use Crc.named("CRC-32/ISO-HDLC", data_bits)',
    "binascii.crc32": 'use Crc.named("CRC-32/ISO-HDLC", data_bits)',
    "binascii.crc_hqx": 'use Crc.named("CRC-16/XMODEM", data_bits)',
    "date.today": "pass the date in as an argument",
    "datetime.now": "pass the date in as an argument",
    "datetime.today": "pass the date in as an argument",
    "print": "move that out of the function",
    "io.open": "read the file once, when the module is loaded",
}


def function(name: str) -> Callable[..., Value] | None:
    """The real built-in of this name. None if it is not known to be pure, or has been patched."""
    if name not in _PURE:
        return _power if name == "pow" else None
    owner, short = _PURE[name]
    found = getattr(owner, short)
    is_python = type(found) is FunctionType and found.__globals__ is vars(owner)
    return found if isinstance(owner, type) or is_python or is_built_in(found, short) else None


def lengths(name: str, arguments: tuple[Any, ...]) -> list[int]:
    """The lengths that a call would pad its result to, so that a huge one is refused beforehand."""
    if name in ("format", "str.format"):
        specs = "".join(map(str, arguments[1:] if name == "format" else arguments[:1]))
        return [int(width[:9]) for width in re.findall("[1-9][0-9]{6,}", specs)]
    if name.endswith(_PADDING) or name in ("bytes", "int.to_bytes"):
        return [x for x in arguments[name != "bytes" :] if type(x) is int]
    return []


def refusal(name: str) -> Unreadable:
    """The refusal of a built-in that is neither modelled nor pure, with a hint if there is one."""
    hint = _HINTS.get("print" if name.startswith(("logging.", "warnings.")) else name)
    kind = Loads if name.startswith(_LOADERS) else Unreadable
    return kind(f"calls {name}, which is neither modelled nor known to be pure", hint)
