"""The code that `verify` or `distance` is asked about: in claims files, or in flags."""

import os
import re
from dataclasses import dataclass

from nlcodes._arguments import show
from nlcodes._cli.options import parse_b
from nlcodes._codec.text import TextCodec
from nlcodes._errors import InputError
from nlcodes.verify import Claim, Codebook, Crc, LiuXing, Verifiable, load_claims

_OPTIONAL = {"--b", "--modulus", "--column", "--case-sensitive"}


@dataclass(frozen=True, kw_only=True)
class Given:
    files: list[str] | None
    q: int | None
    n: int | None
    d: int | None
    b: str | None
    modulus: int | None
    crc: str | None
    width: int | None
    data_bits: int | None
    codebook: str | None
    column: str | None
    case_sensitive: bool
    codec: str | None

    def claims(self, distance: int | None) -> list[Claim]:
        """Those in the files, or the one that the flags and `distance` make."""
        self._check_one_way()
        if self.files:
            return [claim for file in self.files for claim in _load(file)]
        name, code = self._code()
        if distance is None:
            if not isinstance(code, LiuXing | TextCodec):
                raise InputError("--distance is missing: say which distance is claimed")
            distance = code.d
        return [Claim(name, code, distance)]

    def _check_one_way(self) -> None:
        ways: list[dict[str, object]] = [
            {"a claims file": self.files or None},
            {"-q": self.q, "-n": self.n, "-d": self.d, "--b": self.b, "--modulus": self.modulus},
            {"--crc": self.crc, "--width": self.width, "--data-bits": self.data_bits},
            {
                "--codebook": self.codebook,
                "--column": self.column,
                "--case-sensitive": self.case_sensitive or None,
            },
            {"--codec": self.codec},
        ]
        used = [next((flag for flag in way if way[flag] is not None), None) for way in ways]
        flags = [flag for flag in used if flag]
        if len(flags) > 1:
            hint = "a claimed distance is --distance" if "-d" in flags else "name one code"
            raise InputError(f"{flags[0]} and {flags[1]} do not go together: {hint}")
        for way in ways:
            missing = [flag for flag in way if way[flag] is None and flag not in _OPTIONAL]
            if missing and set(flags) & set(way):
                raise InputError(f"{flags[0]} also needs {' and '.join(missing)}")

    def _code(self) -> tuple[str, Verifiable]:
        if self.q is not None and self.n is not None and self.d is not None:
            code = LiuXing(self.q, self.n, self.d, modulus=self.modulus, b=parse_b(self.b))
            which = "every b" if code.b is None else f"b={','.join(map(str, code.b))}"
            return f"q={code.q} n={code.n} d={code.d} mod {code.modulus}, {which}", code
        if self.crc is not None and self.width is not None and self.data_bits is not None:
            if not re.fullmatch("0[xX][0-9a-fA-F]+", self.crc):
                raise InputError(f"--crc must be hexadecimal, such as 0x1021, not {show(self.crc)}")
            crc = Crc(self.width, int(self.crc, 16), self.data_bits)
            return f"CRC-{crc.width} {crc.polynomial:#x} on {crc.data_bits} data bits", crc
        if self.codebook is not None:
            is_index = self.column and re.fullmatch("[0-9]{1,9}", self.column)
            column = int(is_index[0]) if is_index else self.column
            words = Codebook.load(self.codebook, column=column, case_sensitive=self.case_sensitive)
            return self.codebook, words
        if self.codec is not None:
            return self.codec, TextCodec.load(self.codec)
        raise InputError("name a code: a claims file, or -q -n -d, --crc, --codebook or --codec")


def _load(file: str) -> tuple[Claim, ...]:
    try:
        return load_claims(file)
    except InputError as error:
        if file.lower().endswith("claims.toml") or not os.path.isfile(file):  # noqa: PTH113
            raise
        raise InputError(
            f"{error} (for a list of words use --codebook; for a codec, --codec)"
        ) from None
