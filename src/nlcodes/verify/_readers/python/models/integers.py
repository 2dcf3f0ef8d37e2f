"""Built-ins on integers that may be too large for one diagram."""

import re
import struct
from typing import Any

from nlcodes.verify._readers.python.library.registry import models, most_bits

_SIZES = {"B": 1, "H": 2, "I": 4, "L": 4, "Q": 8}


@models("abs")
def abs_(x: Any, /) -> Any:
    return (-x if x < 0 else x) if type(x) is int else NotImplemented


@models("divmod")
def divmod_(a: Any, b: Any, /) -> Any:
    return (a // b, a % b) if type(a) is int and type(b) is int else NotImplemented


@models("numeral")
def numeral(number: int, digits: str, width: int) -> str:
    """A number in the base of these digits, padded with zeros to `width`."""
    if number < 0:
        return "-" + numeral(-number, digits, width - 1)
    text = ""
    while number or not text or len(text) < width:
        text += digits[number % len(digits)]
        number //= len(digits)
    return text[::-1]


@models("bin")
def bin_(x: Any, /) -> Any:
    return f"{'-' * (x < 0)}0b{abs(x):b}" if type(x) is int else NotImplemented


@models("hex")
def hex_(x: Any, /) -> Any:
    return f"{'-' * (x < 0)}0x{abs(x):x}" if type(x) is int else NotImplemented


@models("count_ones")
def count_ones(x: int, /) -> int:
    x, ones = abs(x), 0
    for shift in range(most_bits(x)):
        ones += x >> shift & 1
    return ones


@models("bit_length")
def bit_length(x: int, /) -> int:
    x = abs(x)
    return sum(x >> shift != 0 for shift in range(most_bits(x)))


@models("int.from_bytes")
def from_bytes(data: Any, /, byteorder: Any = "big") -> Any:
    if not isinstance(data, (bytes, bytearray)) or byteorder not in ("big", "little"):
        return NotImplemented
    number = 0
    for byte in data if byteorder == "big" else reversed(data):
        number = (number << 8) + byte
    return number


@models("int.to_bytes")
def to_bytes(x: int, /, length: Any = 1, byteorder: Any = "big") -> Any:
    if type(length) is not int or length < 0 or byteorder not in ("big", "little"):
        return NotImplemented
    if x >> 8 * length:
        raise OverflowError
    data = bytes([x >> 8 * k & 255 for k in range(length)])
    return data[::-1] if byteorder == "big" else data


def _layout(form: Any) -> Any:
    """The byte order and the sizes in a format of `struct` with unsigned integers. Or else None."""
    if type(form) is not str or not re.fullmatch("[<>!](?:[0-9]{0,4}[BHILQ])+", form):
        return None
    parts = re.findall("([0-9]*)([A-Z])", form)
    sizes = [size for times, letter in parts for size in [_SIZES[letter]] * int(times or 1)]
    return "little" if form[0] == "<" else "big", sizes


@models("struct.pack")
def pack(form: Any, /, *numbers: Any) -> Any:
    layout = _layout(form)
    if not layout or not all(type(number) is int for number in numbers):
        return NotImplemented
    order, sizes = layout
    if len(sizes) != len(numbers) or any(x >> 8 * size for x, size in zip(numbers, sizes)):  # noqa: B905
        raise struct.error
    return bytes([b for x, size in zip(numbers, sizes) for b in x.to_bytes(size, order)])  # noqa: B905


@models("struct.unpack")
def unpack(form: Any, data: Any, /) -> Any:
    layout = _layout(form)
    if not layout or type(data) not in (bytes, bytearray, int, str):
        return NotImplemented
    if isinstance(data, (int, str)):
        raise TypeError
    order, sizes = layout
    if len(data) != sum(sizes):
        raise struct.error
    ends = [sum(sizes[:k]) for k in range(len(sizes) + 1)]
    return tuple([int.from_bytes(data[a:b], order) for a, b in zip(ends, ends[1:])])  # noqa: B905, RUF007
