"""Read text as people really save it, whole or as a stream, and write files without losing one."""

import codecs
import errno
import os
import re
import sys
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from contextvars import ContextVar
from io import BufferedReader
from pathlib import Path
from stat import S_ISREG
from typing import TypeAlias, cast

from nlcodes._arguments import integer, printable, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_TOML_BYTES

PathLike: TypeAlias = str | os.PathLike[str]

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_ZEROS = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
_WORKBOOK = "a spreadsheet or an archive, not text; save it as CSV"
_SIGNATURES = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): _WORKBOOK,
    (b"\x1f\x8b", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"BZh91AY&SY"): "compressed; unpack it first",
    (b"%PDF-1.", b"%PDF-2."): "a PDF document, not text; save the table as CSV",
    (b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file", b"Octave-1-"): (
        "a binary .mat file, which is not read; save the matrix as text, with "
        "dlmwrite('H.csv', full(H))"
    ),
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_inputs: ContextVar[set[object] | None] = ContextVar("inputs", default=None)


def as_path(value: object) -> Path:
    text = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(text, str) or not text or "\0" in text:
        raise InputError(f"path must be the name of a file, not {show(value)}")
    return Path(text)


@contextmanager
def about(subject: object) -> Iterator[None]:
    """Put the name of a file or a claim before any complaint about it."""
    prefix = printable(str(subject))
    try:
        yield
    except InputError as error:
        raise type(error)(f"{prefix}: {error}") from None
    except BrokenPipeError:
        raise
    except (OSError, UnicodeEncodeError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"{prefix}: {cause[0].lower()}{cause[1:]}") from None


def sniff_encoding(head: bytes) -> str:
    """Tell the encoding by its byte-order mark, or by where the zero bytes of ASCII fall."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    return _ZEROS.get("".join("x" if byte else "0" for byte in head[:4]), "utf-8-sig")


def refuse_binary(head: bytes, encoding: str | None = None) -> None:
    """Refuse a file whose first bytes show that it is not text. Text may have a few bad ones."""
    for signatures, what in _SIGNATURES.items():
        if head.startswith(signatures):
            raise InputError(f"this is {what}")
    text = head[:4096].decode(encoding or sniff_encoding(head), "replace")
    if len(_CONTROL.findall(text)) > 4 + len(text) // 32:
        raise InputError("this is a binary file, not text; save it as CSV or plain text, in UTF-8")


def read_bytes(path: Path, limit: int) -> bytes:
    """The whole file, if it has at most `limit` bytes."""
    with open_input(path) as file:
        size = os.fstat(file.fileno()).st_size
        # A pipe or a device has no size, so the read is bounded too.
        data = b"" if size > limit else file.read((size or limit) + 1)
    if max(size, len(data)) > limit:
        raise LimitError(f"the file is past the limit of {limit >> 20} MiB")
    return data


def read_text(path: Path, limit: int) -> str:
    """The whole file, with plain line ends."""
    refuse_binary(data := read_bytes(path, limit))
    encoding = sniff_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].decode(encoding, "replace").count("\n") + 1
        name = encoding.removesuffix("-sig").upper()
        raise InputError(f"line {line} is not valid {name}; save the file as UTF-8") from None
    return plain_line_ends(text)


def plain_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def read_toml(path: Path, newest: int = 1) -> dict[str, object]:
    """Read a TOML file that has a `format` from 1 to `newest`."""
    text = read_text(path, MAX_TOML_BYTES)
    try:
        table: dict[str, object] = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid TOML: {printable(str(error))}") from None
    if "format" not in table:
        raise InputError("the key 'format' is missing: the file must start with format = 1")
    if integer("format", table["format"], 1) > newest:
        known = "format 1" if newest == 1 else f"formats 1 to {newest}"
        raise InputError(
            f"format = {show(table['format'])} is newer than this nlcodes, which reads {known}"
        )
    return table


def check_keys(
    table: Mapping[str, object], required: Collection[str], optional: Collection[str] = ()
) -> None:
    from difflib import get_close_matches

    allowed = [*required, *optional]
    for key in table:
        if key not in allowed:
            close = get_close_matches(key[:60].lower(), allowed, n=1)
            hint = f"did you mean '{close[0]}'?" if close else f"allowed: {', '.join(allowed)}"
            raise InputError(f"unknown key {show(key)} ({hint})")
    for key in required:
        if key not in table:
            raise InputError(f"the key '{key}' is missing")


@contextmanager
def keeping_inputs() -> Iterator[None]:
    """In here, no file that was read can be replaced, under any of its names."""
    token = _inputs.set(set())
    try:
        yield
    finally:
        _inputs.reset(token)


def note_input(file: Path | int) -> None:
    if (inputs := _inputs.get()) is not None:
        inputs.add(_identity(file))


def open_input(path: Path) -> BufferedReader:
    note_input(path)
    return path.open("rb")


def refuse_input(path: Path) -> None:
    if (identity := _identity(path)) and identity in (_inputs.get() or ()):
        raise InputError(
            f"{printable(str(path))}: this run reads that file, so name another for the output"
        )


def _identity(file: Path | int) -> tuple[int, int] | str | None:
    """What tells one regular file from another. None for a pipe, which a write cannot harm."""
    try:
        found = os.stat(file)  # noqa: PTH116
    except (OSError, ValueError):
        return None
    if not S_ISREG(found.st_mode):
        return None
    if found.st_ino:
        return found.st_dev, found.st_ino
    # Some network and cloud volumes give every file the number 0.
    return None if isinstance(file, int) else os.path.normcase(os.path.realpath(file))


def check_writable(path: Path) -> None:
    """Raise now what `write_file` would raise later, if the folder cannot take a new file."""
    if path.is_dir():
        raise InputError(f"{path}: is a directory")
    if not path.parent.is_dir():
        raise InputError(f"{path}: there is no directory {path.parent}")
    if not _is_device(path):
        with about(path):
            draft = _draft_of(path)
            draft.touch(exist_ok=False)
            draft.unlink()


def _is_device(path: Path) -> bool:
    """Whether it is such as /dev/stdout, which is written in place."""
    return path.exists() and not path.is_file()


def _draft_of(path: Path) -> Path:
    return Path(os.path.realpath(path)).with_name(f".{os.urandom(8).hex()}.part")


def write_file(path: Path, data: bytes, *, overwrite: bool) -> None:
    """Write a file atomically: it gets its name only once all of it is written."""
    refuse_input(path)
    with about(path):
        if overwrite and _is_device(path):
            path.write_bytes(data)
            return
        target, draft = Path(os.path.realpath(path)), _draft_of(path)
        try:
            if not overwrite and os.path.lexists(path):
                raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))
            draft.write_bytes(data)
            if not overwrite:
                path.touch(exist_ok=False)  # In case it has appeared since.
            elif target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()


def source_name(path: PathLike) -> str:
    return "standard input" if _is_standard_input(path) else str(as_path(path))


def opened(path: PathLike) -> AbstractContextManager[BufferedReader]:
    """Open a file to read. A dash is standard input, which stays open."""
    if not _is_standard_input(path):
        return open_input(as_path(path))
    if not hasattr(sys.stdin, "buffer"):
        raise InputError("it is closed")
    with suppress(OSError, ValueError, AttributeError):
        note_input(sys.stdin.fileno())
    return nullcontext(cast(BufferedReader, sys.stdin.buffer))


def decoded(pieces: Iterator[bytes], errors: str, stated: str | None = None) -> Iterator[str]:
    """Decode a stream of bytes. Unless an encoding is stated, the first piece shows it."""
    data = next(pieces, b"")
    encoding = stated or sniff_encoding(data)
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    try:
        refuse_binary(data, encoding)
        yield decoder.decode(data).removeprefix("\ufeff")
        yield from map(decoder.decode, pieces)
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        if stated:
            raise InputError(f"it cannot be read in this encoding: {error}") from None
        raise InputError(f"the file is not valid {encoding.upper()}; save it as UTF-8") from None


def _is_standard_input(path: object) -> bool:
    return isinstance(path, str) and path == "-"
