"""The code that a command is asked about: in claims files, or in flags that make such a table."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from nlcodes._arguments import printable, show
from nlcodes._cli import options
from nlcodes._cli.claims.flags import Given
from nlcodes._codec.text import TextCodec
from nlcodes._errors import InputError
from nlcodes.verify import Claim, Verifiable, load_claims
from nlcodes.verify._budget import checked_timeout
from nlcodes.verify._checking.file import starts_as_certificate
from nlcodes.verify._kinds.base import KINDS, ClaimOrigin, Keys, Kind
from nlcodes.verify._readers.crc import checked_notation, model_named


def limits_of(timeout: float, mebibytes: int, allow_imports: bool = False) -> ClaimOrigin:
    """`--timeout` and `--memory`, which hold for reading a code too."""
    return ClaimOrigin(
        None, checked_timeout(timeout), options.memory_bytes(mebibytes), allow_imports
    )


def claims_by_file(given: Given, limits: ClaimOrigin) -> dict[str, tuple[Claim, ...]]:
    """The claims of each file that is named. It is empty if flags name the code."""
    if given.files and (others := [name for name in _used(given) if name != "files"]):
        raise _clash("files", others[0], given)
    by_file: dict[str, tuple[Claim, ...]] = {}
    for file in given.files or ():
        by_file[file] = by_file.get(file, ()) + _load(file, limits)
    return by_file


def named_code(given: Given, limits: ClaimOrigin) -> tuple[str, Verifiable]:
    """A title for the code that the flags name, and the code."""
    kind, keys = table_of(given)
    # Whoever types a function's name means it to be imported.
    code = kind.read(dict(keys), replace(limits, allow_imports=True))
    return kind.title(keys, code), code


def table_of(given: Given) -> tuple[Kind, Keys]:
    """The kind, and its keys as a claims file has them. A flag that is not read is an error."""
    used = _used(given)
    if not used:
        names = sorted({_flag(way[0]) for kind in KINDS for way in kind.flags} - {"-d"})
        raise InputError(f"name a code: a claims file, {', '.join(names)}, or -q -n -d")

    def takes(kind: Kind, way: tuple[str, ...]) -> list[str]:
        return [name for name in used if name in way + kind.required + kind.optional]

    def fit(choice: tuple[Kind, tuple[str, ...]]) -> tuple[bool, int, int, bool]:
        """A way is best if its first flag is there, and then if it takes the most and earliest."""
        (kind, way), taken = choice, takes(*choice)
        first = used.index(taken[0]) if taken else len(used)
        return way[0] in used, len(taken), -first, kind.name == "liu-xing"

    kind, way = max(((kind, way) for kind in KINDS for way in kind.flags), key=fit)
    taken = takes(kind, way)
    first = way[0] if way[0] in used else taken[0]
    if strays := [name for name in used if name not in taken]:
        raise _clash(first, strays[0], given)
    keys = {name: _PARSERS.get(name, _as_it_is)(getattr(given, name)) for name in used}
    if given.bits and "q" in kind.required:
        keys.setdefault("q", 2)
    needed = dict.fromkeys(name for name in way + kind.required if name != "file")
    if given.crc is not None:
        keys = _crc_keys(keys)
    elif missing := [_flag(name) for name in needed if name not in keys]:
        raise InputError(f"{_flag(first)} also needs {' and '.join(missing)}")
    elif way[0] not in kind.required + kind.optional:
        keys["file"] = keys.pop(way[0])
    return kind, keys


def _used(given: Given) -> list[str]:
    values = vars(given).items()
    return [name for name, value in values if value not in (None, []) and value is not False]


def _clash(first: str, second: str, given: Given) -> InputError:
    hints = {"d": "a claimed distance is --distance"}
    hints |= {"n": "a CRC's length is --data-bits"} if given.crc else {}
    hints |= {"data_bits": "the ports give the widths"} if given.verilog or given.netlist else {}
    hints |= {"q": "a CSS code is always binary"} if given.hx or given.css else {}
    hint = hints.get(second, "name one code")
    return InputError(f"{_flag(first)} and {_flag(second)} do not go together: {hint}")


def _flag(name: str) -> str:
    if name == "files":
        return "a claims file"
    if name == "parameters":
        return "--parameter"
    return f"-{name}" if name in ("q", "n", "d") else f"--{name.replace('_', '-')}"


def _load(file: str, limits: ClaimOrigin) -> tuple[Claim, ...]:
    try:
        return load_claims(
            file, timeout=limits.timeout, memory=limits.memory, allow_imports=limits.allow_imports
        )
    except InputError as error:
        if not os.path.isfile(file):  # noqa: PTH113
            raise
        if not file.lower().endswith(".toml"):
            if _is_certificate(file):
                raise InputError(
                    f"{printable(file)} is a certificate: give it to --certificate, beside its "
                    "matrices and --distance"
                ) from None
            raise InputError(
                f"{error} (for a list of words use --codebook; for other files, --sample-sheet, "
                "--generator, --parity-check, --css or --codec)"
            ) from None
        try:
            TextCodec.load(file)
        except InputError:
            raise error from None
        raise InputError(f"{file}: this is a codec, not a claims file; use --codec") from None


def _is_certificate(file: str) -> bool:
    try:
        return Path(file).is_file() and starts_as_certificate(Path(file))
    except OSError:
        return False


def _crc_keys(keys: Keys) -> Keys:
    """Turn `--crc` into a model or a polynomial."""
    text = keys.pop("crc").strip()
    if re.fullmatch("0[xX][0-9a-fA-F]+", text):
        keys["polynomial"] = constant = int(text, 16)
        if keys.get("notation") in ("koopman", "full"):  # The top bit is written.
            keys.setdefault("width", constant.bit_length() - (keys["notation"] == "full"))
    elif re.fullmatch("0[xX].*|[0-9a-fA-F]*[hH]?", text):
        raise InputError(
            f"--crc must be hexadecimal, such as 0x1021, or a name, such as CRC-32/ISCSI, "
            f"not {show(text)}"
        )
    needed = ("width", "data_bits") if "polynomial" in keys else ("data_bits",)
    if missing := [_flag(name) for name in needed if name not in keys]:
        raise InputError(f"--crc also needs {' and '.join(missing)}")
    if "polynomial" in keys:
        return keys
    model = model_named(text)
    if "notation" in keys:
        raise InputError("--notation does not go with a name, which fixes the polynomial")
    if (width := keys.pop("width", model.width)) != model.width:
        raise InputError(f"{model.names[0]} has width {model.width}, not {show(width)}")
    return {"model": text, **keys}


def _coefficients(text: str) -> list[int]:
    cells = re.split(r"\s*,\s*|\s+", text.strip(" []"))
    if not all(re.fullmatch("0|-?[1-9][0-9]{0,8}", cell) for cell in cells):
        raise InputError(f"--coefficients must be integers such as 1,0,1,1, not {show(text)}")
    return list(map(int, cells))


def _field_polynomial(text: str) -> int:
    if not re.fullmatch("[1-9][0-9]{0,8}|0[xX][0-9a-fA-F]{1,8}", text):
        raise InputError(f"--field-polynomial must be such as 285 or 0x11D, not {show(text)}")
    return int(text, 0)


def _settings(flag: str, texts: list[str]) -> dict[str, str]:
    """Turn each `NAME=VALUE` into an entry. A macro's name alone has the value 1."""
    settings: dict[str, str] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals and flag != "--define":
            raise InputError(f"{flag} must be NAME=VALUE, not {show(text)}")
        if name in settings:
            raise InputError(f"{flag} gives {show(name)} twice")
        settings[name] = value if equals else "1"
    return settings


def _as_it_is(value: object) -> object:
    return value


# For the flags whose key holds something other than their text.
_PARSERS: dict[str, Callable[[Any], object]] = {
    "b": options.parse_b,
    "coefficients": _coefficients,
    "column": lambda text: int(text) if re.fullmatch("[0-9]{1,9}", text) else text,
    "define": partial(_settings, "--define"),
    "field_polynomial": _field_polynomial,
    "notation": checked_notation,
    "parameters": partial(_settings, "--parameter"),
}
