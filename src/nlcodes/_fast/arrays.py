"""Checks on the arrays that callers pass in, and the chunks that they are worked in."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes._fast.exact import Array

_CHUNK_SYMBOLS = 2**19
_CHUNK_ROWS = 2**15


def chunk_rows(width: int) -> int:
    """The rows in a chunk: few enough for the cache, and enough to hide NumPy's overhead."""
    return max(1, min(_CHUNK_ROWS, _CHUNK_SYMBOLS // width))


def chunks(rows: int, width: int) -> Iterator[slice]:
    step = chunk_rows(width)
    return (slice(start, min(start + step, rows)) for start in range(0, rows, step))


def as_run(rows: Array) -> Array | slice:
    """Sorted rows as a slice if they have no gap, so that they can be worked in place."""
    return slice(rows[0], rows[-1] + 1) if rows[-1] - rows[0] < len(rows) else rows


def taken(array: Array, rows: Array | slice) -> Array:
    return array[rows] if isinstance(rows, slice) else array.take(rows, axis=0)


def received(
    words: Array, erased: Array | None, rows: slice, q: int, out: Array
) -> tuple[Array, Array | None]:
    """These rows in `out`, checked and with 0 at each erasure, and their mask if it has any."""
    out[:] = words[rows]
    own = erased[rows] if erased is not None and erased[rows].any() else None
    if own is not None:
        out *= ~own
    check_range("words", out, rows.start, q)
    return out, own


def matrix(name: str, value: object, width: int, rows: int | None = None) -> Array:
    return _array(name, value, width, rows, "iu", "integers")


def mask(value: object, words: Array) -> Array | None:
    if value is None:
        return None
    return _array("erased", value, words.shape[1], len(words), "b", "booleans")


def _array(name: str, value: object, width: int, rows: int | None, kinds: str, items: str) -> Array:
    wanted = f"{name} must be a 2-D array of {items} of shape "
    wanted += f"({'any' if rows is None else rows}, {width})"
    if hasattr(value, "mask") and isinstance(value, np.ndarray):
        raise InputError(f"{wanted}, not a masked array: pass its mask as erased=")
    if not (hasattr(value, "__array__") or _is_rows(value, width)):
        raise InputError(f"{wanted}, not {show(value)}")
    try:
        array = np.asarray(value)
    except (ValueError, TypeError):
        raise InputError(f"{wanted}, not {show(value)}") from None
    if array.shape in {(0,), (0, width)} and array.dtype.kind not in kinds:
        array = array.astype(bool if kinds == "b" else np.int64)
    if array.shape == (0,):
        array = array.reshape(0, width)
    if array.ndim != 2 or array.shape[1] != width or rows not in (None, len(array)):
        raise InputError(f"{wanted}, not of shape {array.shape}")
    if array.dtype.kind not in kinds:
        raise InputError(f"{wanted}, not of dtype {array.dtype}")
    return array


def _is_rows(value: object, width: int) -> bool:
    try:
        return isinstance(value, list | tuple) and all(len(row) == width for row in value)
    except (TypeError, OverflowError):
        return False


def check_range(name: str, chunk: Array, first_row: int, bounds: int | Sequence[int]) -> None:
    """Every entry is at least 0, and below `bounds` (one for all, or one for each column)."""
    if isinstance(bounds, int):
        if (chunk.dtype.kind == "u" or chunk.min() >= 0) and int(chunk.max()) < bounds:
            return
        bounds = [bounds] * chunk.shape[1]
    # As uint64, a negative entry is past every bound.
    outside = chunk.astype(np.uint64) >= np.array(bounds, np.uint64)
    if outside.any():
        row, column = np.argwhere(outside)[0]
        raise InputError(
            f"{name}[{first_row + row}, {column}] must be an integer from 0 to "
            f"{bounds[column] - 1}, not {chunk[row, column]}"
        )


def symbol_type(given: np.dtype[Any], q: int) -> np.dtype[Any]:
    """The caller's dtype, widened only if a repaired symbol might not fit in it."""
    if np.iinfo(given).max >= q - 1:
        return given.newbyteorder("=")
    return np.result_type(given, np.min_scalar_type(q - 1))
