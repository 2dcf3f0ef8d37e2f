"""The certificate's file: JSON, packed with gzip. docs/reference/certificates.md specifies it."""

import gzip
import io
import json
import time
import zlib
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, cast

from nlcodes._arguments import instance, integer, printable, show
from nlcodes._errors import InputError, LimitError, Undecided
from nlcodes._files import PathLike, about, as_path, check_keys, decoded, open_input
from nlcodes._limits import MAX_CERTIFICATE_BYTES, MAX_MATRIX_LINES, MAX_MEMORY, MAX_N, MAX_TIMEOUT
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.tree import Rows, Tree

_TYPE = "nlcodes distance certificate"
_GZIP = b"\x1f\x8b"
_SINCE_FORMAT_2 = "symmetries", "exchange"
_PIECE_BYTES = 2**16
# Memory, in bytes: for a number in an array that is copied once, and for a Python value in a list.
_IN_AN_ARRAY, _IN_A_LIST = 8, 80
_AS_ZEROS = str.maketrans("123456789", "0" * 9)


@dataclass(frozen=True)
class Certificate:
    """A file's contents, all untrusted. `n` and `distance` only serve to explain a refusal."""

    n: int
    distance: int
    trees: tuple[Tree, ...]
    checks: Rows | None = None  # For a code that is given by a generator matrix.
    symmetries: Rows = ()
    exchange: Sequence[int] | None = None  # It takes the place of a CSS code's second tree.

    @property
    def size(self) -> int:
        return sum(len(tree.even) + len(tree.steps) for tree in self.trees)


def packed(certificate: Certificate) -> bytes:
    """The file's bytes, in the oldest format that can hold the certificate."""
    newer = {key: value for key in _SINCE_FORMAT_2 if (value := getattr(certificate, key))}
    table: dict[str, object] = {"type": _TYPE, "format": 2 if newer else 1}
    table |= {"n": certificate.n, "distance": certificate.distance, **newer}
    if certificate.checks is not None:
        table["checks"] = certificate.checks
    table["trees"] = [tree._asdict() for tree in certificate.trees]
    text = json.dumps(table, separators=(",", ":"), default=list)
    return gzip.compress(f"{text}\n".encode(), compresslevel=6, mtime=0)


@dataclass(frozen=True)
class Stored:
    """A path whose file has been read, so that a claim can take it to another machine.

    If time or memory ran out first, `certificate` is the reason, and the verdict will be unknown.
    """

    path: Path
    certificate: Certificate | str = field(compare=False, repr=False)
    _reading_seconds: float = field(default=0, compare=False, repr=False)

    def __fspath__(self) -> str:
        return str(self.path)


def stored(path: PathLike, timeout: float | None = None, memory: int | None = None) -> Stored:
    """Read a file within these limits. Raises `InputError` unless it has a certificate's form."""
    if isinstance(path, Stored):
        return path
    with about("certificate"):
        file = as_path(path)
    start = time.monotonic()
    with about(file), open_input(file) as source:
        try:
            found: Certificate | str = _read(_Metered(source, timeout, memory))
        except Undecided as error:
            found = f"{error} while reading the certificate"
    return Stored(file, found, time.monotonic() - start)


def unpacked(data: bytes, timeout: float | None = None, memory: int | None = None) -> Certificate:
    """Read a file's bytes, packed or not. Raises `InputError`, or `Undecided` past a limit."""
    return _read(_Metered(io.BytesIO(data), timeout, memory))


class _Metered:
    """A stream that enforces the limits on size, time and memory while it is read."""

    def __init__(self, source: IO[bytes], timeout: float | None, memory: int | None) -> None:
        deadline = time.monotonic() + (MAX_TIMEOUT if timeout is None else timeout)
        self._source, self._budget = source, Budget(deadline, memory or MAX_MEMORY)
        self._ahead, self._size, self._held = source.read(len(_GZIP)), 0, 0
        self.is_packed = self._ahead == _GZIP

    def read(self, size: int) -> bytes:
        data, self._ahead = self._ahead[:size], self._ahead[size:]
        data += self._source.read(size - len(data))
        self._size += len(data)
        self.check(self._size)
        return data

    def check(self, size: int) -> None:
        """Check the clock and the size, once `size` bytes have been read or unpacked."""
        if size > MAX_CERTIFICATE_BYTES:
            limit = MAX_CERTIFICATE_BYTES >> 20
            raise LimitError(f"the certificate is past the limit of {limit} MiB, once unpacked")
        if size > _PIECE_BYTES:  # A small file always loads, so that its faults are always named.
            self._budget.check()

    def hold(self, size: int) -> None:
        """Count `size` more bytes against the memory."""
        self._held += size
        if self._held > self._budget.memory:
            raise Undecided("out of memory")

    def pieces(self) -> Iterator[bytes]:
        """The unpacked bytes."""
        size, stream = 0, cast(IO[bytes], self)
        read = gzip.GzipFile(fileobj=stream, mode="rb").read if self.is_packed else self.read
        try:
            while data := read(_PIECE_BYTES):
                self.check(size := size + len(data))
                yield data
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise InputError(f"the file is cut short or damaged ({error})") from None


def _read(source: _Metered) -> Certificate:
    table = _table(source)
    optional = "checks", *(_SINCE_FORMAT_2 if table.get("format") == 2 else ())
    check_keys(table, ("type", "format", "n", "distance", "trees"), optional)
    n = integer("n", table["n"], 1, limit=MAX_N)
    distance = integer("distance", table["distance"], 1, limit=MAX_N + 1)
    trees = instance("trees", table["trees"], list, "a list")
    checks = _checks(table["checks"], n, source) if "checks" in table else None
    images = instance("symmetries", table.get("symmetries", []), list, "a list")
    symmetries = tuple(
        _permutation(f"symmetries[{g}]", image, n, source) for g, image in enumerate(images)
    )
    exchange = (
        _permutation("exchange", table["exchange"], n, source) if "exchange" in table else None
    )
    return Certificate(
        n, distance, tuple(map(_tree, range(len(trees)), trees)), checks, symmetries, exchange
    )


def check_target(path: Path) -> None:
    """Before the work: it can be written there, and nothing but another certificate is lost."""
    with about(path):
        if path.is_dir() or not path.parent.is_dir():
            raise InputError("this is a folder" if path.is_dir() else "there is no such folder")
        if path.is_file() and path.stat().st_size and not starts_as_certificate(path):
            raise InputError("this file is no certificate, so it stays: name another")


def starts_as_certificate(path: Path) -> bool:
    """Whether the file's first bytes name a certificate's type."""
    with path.open("rb") as file:
        head = file.read(4096)
    with suppress(zlib.error):
        head = zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(head, 4096)
    return f'"{_TYPE}"'.encode() in head[:128]


def _parsed(pieces: Iterable[str], source: _Metered) -> object:
    """Parse JSON a piece at a time. In a long list, an array stands for each run of integers.

    A NaN marks the place of each run in the text that is left, which is short, and parsed last.
    """
    left, runs, lists = [], [], 0
    for piece in pieces:
        # Reading a long number takes quadratic time. Even across two pieces, this finds it.
        if "0" * 100 in piece.translate(_AS_ZEROS):
            raise InputError("this is not a certificate: its numbers must fit in 32 bits")
        start, end, rest = piece.find(",") + 1, piece.rfind(","), piece
        with suppress(ValueError, RecursionError):
            if start < end and (run := _integers("", json.loads(f"[{piece[start:end]}]"))):
                source.hold(_IN_AN_ARRAY * len(run))
                runs.append(run)
                rest = f"{piece[:start]}NaN{piece[end:]}"
        if (lists := lists + sum(map(rest.count, '[{"'))) > MAX_MATRIX_LINES:
            raise LimitError(f"this is past a certificate's limit of {MAX_MATRIX_LINES:,} lists")
        source.hold((3 if rest.isascii() else 12) * len(rest) + _IN_A_LIST * rest.count(","))
        left.append(rest)
    # A NaN of the file's own uses up a run, so that a later mark gets None, which no key allows.
    marked = iter(runs)
    return json.loads("".join(left), parse_constant=lambda _: next(marked, None))


def _table(source: _Metered) -> dict[str, Any]:
    try:
        table = _parsed(decoded(source.pieces(), "replace"), source)
    except (json.JSONDecodeError, RecursionError) as error:
        cause = printable(getattr(error, "msg", str(error)))
        raise InputError(f"this is not a whole certificate: it is not JSON ({cause})") from None
    if not isinstance(table, dict) or table.get("type") != _TYPE:
        raise InputError(f'this is not a certificate: its "type" must be "{_TYPE}"')
    if integer("format", table.get("format", 1), 1) > 2:
        newer = show(table["format"])
        raise InputError(f"format {newer} is newer than this nlcodes, which reads formats 1 and 2")
    return table


def _tree(number: int, table: object) -> Tree:
    with about(f"trees[{number}]"):
        check_keys(keys := instance("a tree", table, dict, "an object"), Tree._fields)
        return Tree(*(_integers(key, keys[key]) for key in Tree._fields))


def _checks(given: object, n: int, source: _Metered) -> Rows:
    listed = instance("checks", given, list, "a list")
    rows = [_integers(f"checks[{j}]", row) for j, row in enumerate(listed)]
    source.hold(_IN_A_LIST * sum(map(len, rows)))
    for j, row in enumerate(rows):
        if len(set(row)) < len(row) or not all(0 <= i < n for i in row):
            raise InputError(f"checks[{j}] must list different positions from 0 to {n - 1}")
    return list(map(list, rows))


def _permutation(name: str, given: object, n: int, source: _Metered) -> Sequence[int]:
    image = _integers(name, given)
    source.hold(_IN_A_LIST * len(image))
    if len(image) != n or any(i != place for place, i in enumerate(sorted(image))):
        raise InputError(f"{name} must list each position from 0 to {n - 1} once")
    return image


def _integers(name: str, given: object) -> Sequence[int]:
    with suppress(OverflowError):
        if isinstance(given, list) and (types := set(map(type, given))) <= {int, array}:
            if array not in types:
                return array("i", given)
            numbers = array("i")
            for item in given:
                numbers.extend(item if isinstance(item, array) else (item,))
            return numbers
    raise InputError(f"{name} must be a list of integers that fit in 32 bits, with the sign")
