"""Read a large file in whole lines, plain or gzip, within the limits on time and memory."""

import gzip
import io
import os
import unicodedata
import zlib
from collections.abc import Iterator
from typing import IO, cast

from nlcodes._errors import InputError, LimitError
from nlcodes._files import PathLike, decoded, opened, plain_line_ends
from nlcodes._limits import MAX_CELLS_A_LINE, MAX_MEMORY, MAX_TIMEOUT
from nlcodes.verify._budget import Budget

_STEPS_IN_NO_TIME = 64  # A small file always loads, and it is the verdict that runs out of time.
_PIECE_BYTES = 2**16


class Allowance:
    """The time and the memory that reading one file may take."""

    def __init__(self, timeout: object = None, memory: object = None) -> None:
        """None is no limit."""
        self._budget = Budget.start(
            MAX_TIMEOUT if timeout is None else timeout, MAX_MEMORY if memory is None else memory
        )
        self._steps = self._held = 0

    def step(self, kept_bytes: int = 0) -> None:
        self._steps += 1
        self._held += kept_bytes
        if self._held > self._budget.memory:
            limit = f"{self._budget.memory >> 20:,} MiB"
            raise LimitError(f"reading it is past the limit of {limit} of memory")
        if self._steps > _STEPS_IN_NO_TIME and self._budget.seconds <= 0:
            raise LimitError("reading it is past the time limit; raise timeout")


def read_pieces(path: PathLike, limit: int, allowance: Allowance) -> Iterator[str]:
    """Whole lines with plain ends. A byte that is not text stays as a surrogate.

    A legacy code page is harmless outside the words themselves.
    """
    held: list[str] = []
    for text in decoded(_unpacked(path, limit, allowance), "surrogateescape"):
        # A carriage return at the end may be the start of a longer line end.
        end = max(text.rfind("\n"), text.rfind("\r", 0, len(text.rstrip("\r")))) + 1
        if end:
            yield _tidy("".join([*held, text[:end]]))
            held = []
        else:
            allowance.step(4 * len(text))  # A long line is copied on its way to a word.
        held.append(text[end:])
    # DOS ends a file with Ctrl-Z.
    if last := "".join(held).removesuffix("\x1a"):
        yield _tidy(last + "\n")


def _tidy(text: str) -> str:
    if len(text) > MAX_CELLS_A_LINE < sum(map(text.count, ',;\t| \r"')):
        raise LimitError(f"a line has more cells than the limit of {MAX_CELLS_A_LINE:,}")
    # A byte-order mark also turns up where files were joined.
    return plain_line_ends(unicodedata.normalize("NFC", text).replace("\ufeff", ""))


def _unpacked(path: PathLike, limit: int, allowance: Allowance) -> Iterator[bytes]:
    too_large = LimitError(f"the file's text is past the limit of {limit >> 20} MiB")
    with opened(path) as file:
        stream: IO[bytes] = file
        if path != "-" and os.fstat(file.fileno()).st_size > limit:
            raise too_large
        data = stream.read(_PIECE_BYTES)
        try:
            if data.startswith(b"\x1f\x8b"):
                # A pipe cannot go back to the start, so the packed bytes are held.
                packed = io.BytesIO()
                while data:
                    allowance.step(len(data))
                    if packed.tell() + packed.write(data) > limit:
                        raise too_large
                    data = stream.read(_PIECE_BYTES)
                packed.seek(0)
                stream = cast(IO[bytes], gzip.GzipFile(fileobj=packed, mode="rb"))
                data = stream.read(_PIECE_BYTES)
            while data:
                if (limit := limit - len(data)) < 0:
                    raise too_large
                allowance.step()
                yield data
                data = stream.read(_PIECE_BYTES)
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise InputError("the gzip file is damaged or cut short") from None
