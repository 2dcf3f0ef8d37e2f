"""The five layouts that `scipy.sparse.save_npz` writes, without SciPy."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from nlcodes._errors import InputError
from nlcodes._fast.exact import Array
from nlcodes.verify._readers.matrix.entries import check_shape

FORMATS = "csr", "csc", "coo", "bsr", "dia"

Load: TypeAlias = Callable[[str], Array]


def dense(layout: str, load: Load, has_coords: bool) -> Array:
    shape = _indices(load, "shape")
    _require(len(shape) == 2 and shape.min() >= 0, "its shape is no matrix's")
    m, n = map(int, shape)
    check_shape(m, n)
    data = load("data")
    _require(data.ndim == {"bsr": 3, "dia": 2}.get(layout, 1), "its data has the wrong shape")
    if layout == "dia":
        rows, columns, data = _diagonals(_indices(load, "offsets"), data, m, n)
    elif layout == "bsr":
        rows, columns, data = _blocks(load, data, m, n)
    elif layout == "csr":
        rows, columns = _compressed(load, m)
    elif layout == "csc":
        columns, rows = _compressed(load, n)
    elif has_coords:
        coords = _indices(load, "coords", 2)
        _require(len(coords) == 2, "its coords are no matrix's")
        rows, columns = coords
    else:
        rows, columns = _indices(load, "row"), _indices(load, "col")
    _require(len(rows) == len(columns) == len(data), "its indices and its data differ in length")
    _require(_all_below(rows, m) and _all_below(columns, n), "an index is outside its shape")
    is_set, matrix = np.zeros((m, n), bool), np.zeros((m, n), data.dtype)
    is_set[rows, columns], matrix[rows, columns] = True, data
    if np.count_nonzero(is_set) < len(data):
        # SciPy would add them as integers, which is not how every field adds.
        raise InputError("a place has several entries: call sum_duplicates() before saving")
    return matrix


def _compressed(load: Load, count: int) -> tuple[Array, Array]:
    """Each entry's place along the compressed axis, and along the other."""
    starts, indices = _indices(load, "indptr"), _indices(load, "indices")
    _require(
        len(starts) == count + 1
        and (starts[0], starts[-1]) == (0, len(indices))
        and (starts[:-1] <= starts[1:]).all(),
        "its indptr does not fit its indices",
    )
    return np.repeat(np.arange(count), np.diff(starts)), indices


def _blocks(load: Load, data: Array, m: int, n: int) -> tuple[Array, Array, Array]:
    count, height, width = data.shape
    _require(height and width and m % height == n % width == 0, "its blocks do not fit its shape")
    rows, columns = _compressed(load, m // height)
    _require(len(rows) == count and _all_below(columns, n), "its indices do not fit its blocks")
    block, i, j = np.indices(data.shape, np.int32).reshape(3, data.size)
    return rows[block] * height + i, columns[block] * width + j, data.ravel()


def _diagonals(offsets: Array, data: Array, m: int, n: int) -> tuple[Array, Array, Array]:
    """data[k, j] stands in column j. What falls outside the matrix is padding."""
    _require(len(offsets) == len(data), "its offsets and its data differ in length")
    data = data[:, :n]
    rows = np.arange(data.shape[1]) - offsets.clip(-m, n)[:, None]
    inside = (rows >= 0) & (rows < m)
    return rows[inside], inside.nonzero()[1], data[inside]


def _indices(load: Load, name: str, dimensions: int = 1) -> Array:
    array = load(name)
    _require(array.ndim == dimensions and array.dtype.kind in "iu", f"its {name} is no list")
    _require(array.max(initial=0) < 2**62, f"its {name} is out of range")
    return array.astype(np.int64)


def _all_below(indices: Array, size: int) -> bool:
    return bool(((indices >= 0) & (indices < size)).all())


def _require(condition: object, otherwise: str) -> None:
    if not condition:
        raise InputError(f"this sparse matrix is damaged: {otherwise}")
