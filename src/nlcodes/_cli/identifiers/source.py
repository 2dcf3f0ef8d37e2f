"""The input of `encode` and `decode`. Bytes that are no text pass through unchanged."""

import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from stat import S_ISREG
from typing import IO, TypeVar, cast

from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes._files import about, decoded, opened

T = TypeVar("T")

_READ_BYTES = 2**17
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


@dataclass
class InputFile:
    file: str
    encoding: str | None
    has_byte_order_mark: bool = False  # Known once the first piece is read.

    def pieces(self) -> Iterator[str]:
        """Yield the text as it arrives, so that a line typed at a terminal is answered at once."""
        codecs.register_error("nlcodes.mark", _mark_bytes)
        if self.encoding is not None:
            _check_encoding(self.encoding)
        yield from decoded(self._bytes(), "nlcodes.mark", self.encoding)

    def _bytes(self) -> Iterator[bytes]:
        with opened(self.file) as stream:
            status, data = _file_status(stream), b""
            _refuse_output(status)
            # A file may grow by what a pipe appends to it, so only what it has now is read.
            size = status.st_size if status else 0
            while len(data) < 4 and b"\n" not in data and (more := stream.read1(_READ_BYTES)):
                data += more
            self.has_byte_order_mark = data.startswith(_BYTE_ORDER_MARKS)
            while data:
                yield data
                left = max(0, size - stream.tell()) if size else _READ_BYTES
                data = stream.read1(min(left, _READ_BYTES))

    def blamed(self) -> AbstractContextManager[None]:
        return about("standard input" if self.file == "-" else self.file)

    def named(self, items: Iterator[T]) -> Iterator[T]:
        """Name the source in an error of reading, but not in one of writing what was read."""
        with self.blamed():
            yield from items


def as_bytes(text: str) -> bytes:
    """Encode as UTF-8. The bytes that could not be read go out as they came."""
    codecs.register_error("nlcodes.unmark", _unmark_bytes)
    return text.encode(errors="nlcodes.unmark")


def _file_status(stream: IO[str] | IO[bytes]) -> os.stat_result | None:
    """The status of a regular file, and None for a pipe, a terminal or a stream in memory."""
    with suppress(OSError, ValueError):
        if S_ISREG((status := os.fstat(stream.fileno())).st_mode):
            return status
    return None


def _refuse_output(source: os.stat_result | None) -> None:
    # Some volumes number no files, so the sizes and the times must agree too.
    for name, stream in (("output", sys.stdout), ("error", sys.stderr)):
        if source and (source.st_ino or source.st_size) and source == _file_status(stream):
            raise InputError(f"this file is also standard {name}; write to another file")


def _check_encoding(encoding: str) -> None:
    try:
        "a".encode(encoding)  # Refuses hex, zlib and the like.
        codecs.getincrementaldecoder(encoding)
    except (LookupError, ValueError):
        raise InputError(f"--encoding {show(encoding)} is not a text encoding") from None


def _mark_bytes(error: UnicodeError) -> tuple[str, int]:
    """Like `surrogateescape`, but also for the bytes below 128 in a broken UTF-16 unit."""
    bad = cast(UnicodeDecodeError, error)
    return "".join(chr(0xDC00 + byte) for byte in bad.object[bad.start : bad.end]), bad.end


def _unmark_bytes(error: UnicodeError) -> tuple[bytes, int]:
    """Restore marked bytes, with ? for an ASCII one: it could be a separator or a line end."""
    bad = cast(UnicodeEncodeError, error)
    marked = (ord(mark) & 255 for mark in bad.object[bad.start : bad.end])
    return bytes(byte if byte > 127 else ord("?") for byte in marked), bad.end
