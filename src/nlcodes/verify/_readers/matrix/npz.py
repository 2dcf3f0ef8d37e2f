"""NumPy's .npy and .npz files, and SciPy's sparse matrices in the latter. Nothing is unpickled.

`numpy.load` allocates whatever size a header declares, so each header is read and checked here.
"""

import io
import math
import warnings
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from tokenize import TokenError
from typing import IO, TypeAlias

import numpy as np
from numpy.lib import format as npy

from nlcodes._arguments import first_few, one_of, show
from nlcodes._errors import InputError, LimitError
from nlcodes._fast.exact import Array
from nlcodes._fields import Field
from nlcodes._files import about, read_bytes
from nlcodes._limits import MAX_MATRIX_BYTES, MAX_MATRIX_CELLS
from nlcodes.verify._readers.matrix.entries import Matrix, Rows, check_shape

_HEADER_BYTES = 4096
_DAMAGE = zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OverflowError, ValueError
_BAD_HEADER = ValueError, TypeError, SyntaxError, TokenError, RecursionError, MemoryError
_FORMATS = "csr", "csc", "coo", "bsr", "dia"

Load: TypeAlias = Callable[[str], Array]


def read_arrays(path: Path, over: Field) -> Matrix:
    data = read_bytes(path, MAX_MATRIX_BYTES)
    if data.startswith(npy.MAGIC_PREFIX):
        return _matrix(_array(io.BytesIO(data)), over, "a NumPy array")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            array, what = _from_archive(archive)
    except InputError:
        raise
    except _DAMAGE:
        raise InputError("this is no file of NumPy's, or it is damaged") from None
    return _matrix(array, over, what)


def _from_archive(archive: zipfile.ZipFile) -> tuple[Array, str]:
    names = [name.removesuffix(".npy") for name in archive.namelist()]

    def load(name: str) -> Array:
        with about(f"the array {show(name)}"):
            if names.count(name) != 1:
                raise InputError("it must be in the file just once")
            member = archive.infolist()[names.index(name)]
            # Other methods cannot be unpacked a bounded piece at a time.
            is_plain = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
            if not is_plain or member.flag_bits & 1:
                raise InputError("it is not packed as NumPy packs it")
            with archive.open(member) as file:
                return _array(file)

    if {"format", "shape", "data"} <= {*names}:
        stored = load("format")
        name = stored.tobytes().replace(b"\0", b"").decode("latin-1") if stored.ndim == 0 else ""
        layout = one_of("SciPy's format", name, _FORMATS)
        return _dense(layout, load, "coords" in names), f"a SciPy matrix in {layout.upper()} form"
    if len(names) != 1:
        listed = f": {first_few(names, 6, show)}" if names else ""
        raise InputError(
            f"it must hold one matrix, but it has {len(names):,} arrays{listed}; save each matrix "
            "in a file of its own"
        )
    return load(names[0]), f"NumPy's array {show(names[0])}"


def _array(file: IO[bytes]) -> Array:
    head = io.BytesIO(file.read(_HEADER_BYTES))
    try:
        is_first = npy.read_magic(head) == (1, 0)
        with warnings.catch_warnings(action="ignore"):
            read = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
            shape, by_columns, dtype = read(head)
    except _BAD_HEADER:
        raise InputError("its header is not NumPy's, or it is damaged") from None
    if dtype.hasobject:
        raise InputError("it holds pickled objects, which are never loaded: save integers")
    is_name = dtype.kind in "SU" and not shape and 0 < dtype.itemsize <= 12
    if not (is_name or (dtype.kind in "biuf" and dtype.itemsize <= 8)):
        raise InputError(f"it must hold integers, not {show(str(dtype))}")
    if len(shape) > 3 or not all(type(size) is int and size >= 0 for size in shape):
        raise InputError(f"its shape is {show(shape)}, which is no matrix's")
    if math.prod(size or 1 for size in shape) > MAX_MATRIX_CELLS:
        raise LimitError(
            f"its shape {show(shape)} is past the limit of {MAX_MATRIX_CELLS:,} entries"
        )
    size = math.prod(shape) * dtype.itemsize
    data = head.read() + file.read(size + 1)  # To the end, where a zip's checksum is compared.
    if len(data) != size:
        raise InputError("it is not as long as its header says")
    return np.frombuffer(data, dtype).reshape(shape, order="F" if by_columns else "C")


def _matrix(array: Array, over: Field, what: str) -> Matrix:
    return Matrix(array_rows(array, over), (f"the file is read as {what}",))


def array_rows(array: Array, over: Field) -> Rows:
    """The rows of an array of integers, bools or floats, each of which must be a field element."""
    if array.ndim != 2:
        raise InputError(f"a matrix has rows and columns, but this has the shape {array.shape}")
    check_shape(*array.shape)
    with np.errstate(all="ignore"):
        exact = array.astype(np.float64)  # Whatever that rounds is far out of range.
        least = 1 - over.q if over.degree == 1 else 0
        is_element = (least <= exact) & (exact < over.q) & (array == np.floor(exact))
    if not is_element.all():
        i, j = divmod(int(is_element.argmin()), array.shape[1])
        raise InputError(
            f"the entry [{i}, {j}] is {array[i, j]}, not an integer from 0 to {over.q - 1}"
        )
    return tuple(tuple(row.tolist()) for row in exact.astype(np.int32) % over.q)


def _dense(layout: str, load: Load, has_coords: bool) -> Array:
    """Read one of the five layouts that `scipy.sparse.save_npz` writes, without SciPy."""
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
