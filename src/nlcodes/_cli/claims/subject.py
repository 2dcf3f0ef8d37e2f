"""The code that `verify` or `distance` is asked about: in claims files, or in flags."""

import os
import re
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple

from nlcodes._arguments import printable, show
from nlcodes._cli import options
from nlcodes._cli.claims.crc import crc_from_flags
from nlcodes._cli.claims.flags import Given
from nlcodes._cli.claims.functions import encoder_from_flags, validator_from_flags
from nlcodes._codec.text import TextCodec
from nlcodes._errors import InputError
from nlcodes.verify import (
    Claim,
    Codebook,
    Css,
    Linear,
    LiuXing,
    Polynomial,
    SampleSheet,
    Scheme,
    Verifiable,
    load_claims,
)
from nlcodes.verify._certificates.file import starts_as_certificate


class Limits(NamedTuple):
    """`--timeout` in seconds and `--memory` in bytes. They hold for reading a file too."""

    timeout: float
    memory: int


def claims_by_file(given: Given, limits: Limits) -> dict[str, tuple[Claim, ...]]:
    _way(given)
    by_file: dict[str, tuple[Claim, ...]] = {}
    for file in given.files or ():
        by_file[file] = by_file.get(file, ()) + _load(file, limits)
    return by_file


def named_code(given: Given, limits: Limits) -> tuple[str, Verifiable]:
    return _way(given).read(given, limits)


def _load(file: str, limits: Limits) -> tuple[Claim, ...]:
    try:
        return load_claims(file, timeout=limits.timeout, memory=limits.memory)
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


def _liu_xing(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    moduli = {"modulus": given.modulus, "sum_modulus": given.sum_modulus}
    code = LiuXing(given.q, given.n, given.d, **moduli, b=options.parse_b(given.b))
    which = "every b" if code.b is None else f"b={','.join(map(str, code.b))}"
    total = f", the sum mod {code.sum_modulus}" if code.sum_modulus else ""
    return f"q={code.q} n={code.n} d={code.d} mod {code.modulus}{total}, {which}", code


def _crc(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    title, crc = crc_from_flags(given.crc, given.width, given.notation, given.data_bits)
    return f"{title} on {crc.data_bits} data bits", crc


def _scheme(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    scheme = Scheme.named(given.scheme, given.n)
    return f"{scheme.name} on {scheme.n} characters", scheme


def _function(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    return validator_from_flags(given.function, given.pattern)


def _encoder(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    return encoder_from_flags(given.encoder, given.data_bits)


def _sample_sheet(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    sheet = SampleSheet.load(given.sample_sheet, strict=given.strict, **limits._asdict())
    return given.sample_sheet, sheet


def _codebook(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    keys = {key: value for key in _CODEBOOK_KEYS if (value := getattr(given, key)) is not None}
    if re.fullmatch("[0-9]{1,9}", keys.get("column", "")):
        keys["column"] = int(keys["column"])
    name = "standard input" if given.codebook == "-" else given.codebook
    return name, Codebook.load(given.codebook, **keys, **limits._asdict())


def _linear(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    matrix = {"generator": given.generator, "parity_check": given.parity_check}
    q, polynomial = 2 if given.q is None else given.q, _field_polynomial(given.field_polynomial)
    code = Linear(q, **matrix, field_polynomial=polynomial, bits=given.bits, n=given.n)
    return given.generator or given.parity_check, code


def _polynomial(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    cells = re.split(r"\s*,\s*|\s+", given.coefficients.strip(" []"))
    if not all(re.fullmatch("0|-?[1-9][0-9]{0,8}", cell) for cell in cells):
        raise InputError(
            f"--coefficients must be integers such as 1,0,1,1, not {show(given.coefficients)}"
        )
    polynomial = _field_polynomial(given.field_polynomial)
    code = Polynomial(given.q, given.n, list(map(int, cells)), field_polynomial=polynomial)
    return f"q={code.q} n={code.n}, a polynomial of degree {len(cells) - 1}", code


def _is_certificate(file: str) -> bool:
    try:
        return Path(file).is_file() and starts_as_certificate(Path(file))
    except OSError:
        return False


def _field_polynomial(text: str | None) -> int | None:
    if text is not None and not re.fullmatch("[1-9][0-9]{0,8}|0[xX][0-9a-fA-F]{1,8}", text):
        raise InputError(f"--field-polynomial must be such as 285 or 0x11D, not {show(text)}")
    return None if text is None else int(text, 0)


def _css(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    if given.css is None:
        return f"{given.hx} and {given.hz}", Css(given.hx, given.hz)
    return given.css, Css.load(given.css)


def _codec(given: Any, limits: Limits) -> tuple[str, Verifiable]:
    return given.codec, TextCodec.load(given.codec)


def _no_code(given: Given, limits: Limits) -> tuple[str, Verifiable]:
    flags = ", ".join(_flag(way.needs[0]) for way in _WAYS[1:-1])
    raise InputError(f"name a code: a claims file, {flags}, or -q -n -d")


class _Way(NamedTuple):
    needs: tuple[str, ...]  # The first one chooses this way.
    takes: tuple[str, ...]
    read: Callable[[Given, Limits], tuple[str, Verifiable]]


_CODEBOOK_KEYS = ("column", "columns", "separator", "metric", "bits", "case_sensitive")
_WAYS = [
    _Way(("files",), (), _no_code),
    _Way(("function", "pattern"), (), _function),
    _Way(("encoder", "data_bits"), (), _encoder),
    _Way(("crc",), ("width", "notation", "data_bits"), _crc),
    _Way(("scheme",), ("n",), _scheme),
    _Way(("sample_sheet",), ("strict",), _sample_sheet),
    _Way(("codebook",), _CODEBOOK_KEYS, _codebook),
    _Way(("generator", "q"), ("field_polynomial", "bits", "n"), _linear),
    _Way(("parity_check", "q"), ("field_polynomial", "bits", "n"), _linear),
    _Way(("coefficients", "q", "n"), ("field_polynomial",), _polynomial),
    _Way(("hx", "hz"), (), _css),
    _Way(("css",), (), _css),
    _Way(("codec",), (), _codec),
    _Way(("q", "n", "d"), ("b", "modulus", "sum_modulus"), _liu_xing),
]


def _way(given: Given) -> _Way:
    """The one way that the flags name a code. A flag that it would not read is an error."""
    used = [f.name for f in fields(given) if getattr(given, f.name) not in (None, [])]
    used = [name for name in used if getattr(given, name) is not False]
    if not used:
        return _WAYS[0]
    chosen = [way for way in _WAYS if way.needs[0] in used]
    way = (chosen or [way for way in _WAYS[::-1] if used[0] in way.needs + way.takes])[0]
    first = _flag(next(name for name in way.needs + way.takes if name in used))
    for name in used:
        if name not in way.needs + way.takes:
            hints = {"d": "a claimed distance is --distance"}
            hints |= {"n": "a CRC's length is --data-bits"} if given.crc else {}
            hints |= {"q": "a CSS code is always binary"} if given.hx or given.css else {}
            hint = hints.get(name, "name one code")
            raise InputError(f"{first} and {_flag(name)} do not go together: {hint}")
    used += ["q"] * given.bits
    if missing := [_flag(name) for name in way.needs if name not in used]:
        raise InputError(f"{first} also needs {' and '.join(missing)}")
    return way


def _flag(name: str) -> str:
    if name == "files":
        return "a claims file"
    return f"-{name}" if name in ("q", "n", "d") else f"--{name.replace('_', '-')}"
