"""Lines of a file of any size and any usual encoding, worked on a batch at a time."""

import codecs
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from io import BufferedReader
from typing import TypeVar, cast

from nlcodes._arguments import show
from nlcodes._cli.console import warn, write_data
from nlcodes._codec.text import TextCodec
from nlcodes._errors import InputError
from nlcodes._files import about, as_path, sniff_encoding
from nlcodes._limits import LINE_ROOM, LINE_ROOM_A_SYMBOL

T = TypeVar("T")

_READ_BYTES = 2**16
_LINE_END = re.compile(r"\r\r\n|\r\n|\n|\r")
# What the decoders leave in place of bytes that they cannot read.
_UNREADABLE = re.compile("[\udc00-\udcff]")


@dataclass
class Outcome:
    """What a line gives: its output, a remark for standard error, and whether it failed."""

    output: str = ""
    remark: str = ""
    failed: bool = False


def convert(
    ids: TextCodec,
    source: str,
    encoding: str | None,
    read: Callable[[str], T],
    work: Callable[[list[T]], list[Outcome]],
) -> bool:
    """Write one line for each line of the source, and say whether all went well."""
    longest = LINE_ROOM + LINE_ROOM_A_SYMBOL * ids.n
    done, all_well = 0, True
    for lines in _batches(_texts(source, encoding), longest):
        outcomes, readable = [Outcome() for _ in lines], {}
        for i, line in enumerate(lines):
            try:
                text = _checked(line, longest, ids.alphabet.isascii() and encoding is None)
                if not ids._alphabet.is_blank(text):
                    readable[i] = read(text)
            except InputError as error:
                outcomes[i] = Outcome(remark=str(error), failed=True)
        for i, outcome in zip(
            readable, work([*readable.values()]) if readable else [], strict=True
        ):
            outcomes[i] = outcome
        write_data("".join([f"{outcome.output}\n" for outcome in outcomes]))
        warn(*(f"line {n}: {o.remark}" for n, o in enumerate(outcomes, done + 1) if o.remark))
        done += len(lines)
        all_well &= not any(outcome.failed for outcome in outcomes)
    return all_well


def _checked(line: str, longest: int, may_guess: bool) -> str:
    if len(line) > longest:
        raise InputError(f"it is past the limit of {longest:,} characters")
    if line.isascii() or not _UNREADABLE.search(line):
        return line
    if not may_guess:
        raise InputError("it has bytes that are not text in this encoding; name it with --encoding")
    # No symbol is outside ASCII, so the code page only decides what is a space or a dash.
    return _UNREADABLE.sub(lambda m: bytes([ord(m[0]) & 255]).decode("cp1252", "replace"), line)


def _batches(texts: Iterator[str], longest: int) -> Iterator[list[str]]:
    unfinished, held = "", ""
    for text in texts:
        # A carriage return at the end may be the start of a longer line end.
        text = held + text
        end = max(len(text.rstrip("\r")), len(text) - 2)
        first, *others = _LINE_END.split(text[:end])
        *lines, unfinished = [unfinished + first, *others]
        unfinished, held = unfinished[: longest + 1], text[end:]
        if lines:
            yield lines
    # DOS ends a file with Ctrl-Z.
    if last := unfinished.removesuffix("\x1a") + held:
        yield last.removesuffix("\r").split("\r")


def _texts(source: str, encoding: str | None) -> Iterator[str]:
    """The text as it arrives, so that a line typed at a terminal is answered at once."""
    with ExitStack() as stack, about("standard input" if source == "-" else source):
        if source == "-":
            stream = cast(BufferedReader, sys.stdin.buffer)
        else:
            stream = stack.enter_context(as_path(source).open("rb"))
        data = b""
        while len(data) < 4 and b"\n" not in data and (more := stream.read1(_READ_BYTES)):
            data += more
        decoder = _decoder(sniff_encoding(data) if encoding is None else encoding)
        try:
            while data:
                yield decoder.decode(data)
                data = stream.read1(_READ_BYTES)
            yield decoder.decode(b"", final=True)
        except UnicodeError as error:
            raise InputError(f"it cannot be read in this encoding: {error}") from None


def _decoder(encoding: str) -> codecs.IncrementalDecoder:
    try:
        "a".encode(encoding)  # Refuses hex, zlib and the like.
        codecs.register_error("nlcodes.mark", _mark_bytes)
        return codecs.getincrementaldecoder(encoding)("nlcodes.mark")
    except (LookupError, ValueError):
        raise InputError(f"--encoding {show(encoding)} is not a text encoding") from None


def _mark_bytes(error: UnicodeError) -> tuple[str, int]:
    """Like `surrogateescape`, but also for the bytes below 128 in a broken UTF-16 unit."""
    bad = cast(UnicodeDecodeError, error)
    return "".join(chr(0xDC00 + byte) for byte in bad.object[bad.start : bad.end]), bad.end
