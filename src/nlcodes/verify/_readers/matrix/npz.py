"""NumPy's .npy and .npz files, and SciPy's sparse matrices in the latter. Nothing is unpickled.

`numpy.load` allocates whatever size a header declares, so each header is read and checked here.
"""

import io
import math
import warnings
import zipfile
import zlib
from pathlib import Path
from tokenize import TokenError
from typing import IO

import numpy as np
from numpy.lib import format as npy

from nlcodes._arguments import first_few, one_of, show
from nlcodes._errors import InputError, LimitError
from nlcodes._fast.exact import Array
from nlcodes._fields import Field
from nlcodes._files import about, open_input
from nlcodes._limits import MAX_MATRIX_BYTES, MAX_MATRIX_CELLS
from nlcodes.verify._readers.matrix.entries import Matrix, Rows, check_shape
from nlcodes.verify._readers.matrix.scipy_sparse import FORMATS, dense

_HEADER_BYTES = 4096
_DAMAGE = zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OverflowError, ValueError
_BAD_HEADER = ValueError, TypeError, SyntaxError, TokenError, RecursionError, MemoryError


def read_arrays(path: Path, over: Field) -> Matrix:
    with open_input(path) as file:
        data = file.read(MAX_MATRIX_BYTES + 1)
    if len(data) > MAX_MATRIX_BYTES:
        raise LimitError(f"the file is past the limit of {MAX_MATRIX_BYTES >> 20} MiB")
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
        layout = one_of("SciPy's format", name, FORMATS)
        return dense(layout, load, "coords" in names), f"a SciPy matrix in {layout.upper()} form"
    if len(names) != 1:
        listed = f": {first_few(names, 6, show)}" if names else ""
        raise InputError(f"it must hold one matrix, but it has {len(names):,} arrays{listed}")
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
