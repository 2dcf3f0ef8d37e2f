"""A CRC as an affine map from bytes to its value, and the CRC that such a map is."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from nlcodes.verify._readers.crc.catalogue import CrcModel, models, names_of
from nlcodes.verify._symbolic.affine_maps import AffineMap


class Recognised(NamedTuple):
    """A checksum's code is that of the CRC with this generator, once the bits are in order."""

    generator: int
    places: tuple[int, ...]  # Where each of the CRC's positions stands in the checksum's words.
    note: str


def map_of(model: CrcModel, length: int) -> AffineMap:
    """The CRC's value on `length` bytes. The constant comes from the catalogue's own routine."""
    order = _output_order(model.width, model.reflects_output, False)
    powers = [_spread(power, order) for power in _powers(model.generator, 8 * length)]
    columns = (powers[i ^ 7 * model.reflects_input] for i in range(8 * length))
    return AffineMap(model.value(bytes(length)), tuple(columns))


def recognised(found: AffineMap, width: int) -> Recognised | None:
    """The CRC whose every column this map has, with its bits or its bytes in either order."""
    size = len(found.columns)
    for reflects_input, reflects_output, swaps in product((False, True), repeat=3):
        if swaps and (width % 8 or width == 8):
            continue
        order, flip = _output_order(width, reflects_output, swaps), 7 * reflects_input
        generator = sum((found.columns[flip] >> bit & 1) << i for i, bit in enumerate(order))
        generator |= 1 << width
        powers = enumerate(_powers(generator, size))
        if generator & 1 and all(_spread(p, order) == found.columns[i ^ flip] for i, p in powers):
            data = (i ^ flip for i in range(size))
            places = *data, *(size + width - 1 - bit for bit in reversed(order))
            return Recognised(generator, places, _described(generator, found))
    return None


def _described(generator: int, found: AffineMap) -> str:
    length = len(found.columns) // 8
    alike = (model for model in models() if model.generator == generator)
    if same := [model.names[0] for model in alike if map_of(model, length) == found]:
        return f"on this length, it computes {' and '.join(same)}"
    known = "".join(
        f", that of {name}, but with other constants or another order of the bits"
        for name in names_of(generator)[:1]
    )
    return f"it is a CRC with the polynomial {generator:#x} in full{known}"


def _powers(generator: int, count: int) -> Iterator[int]:
    """What each data bit adds, from the last to the first: x^(width + i) mod the generator."""
    width = generator.bit_length() - 1
    power = generator ^ 1 << width
    for _ in range(count):
        yield power
        power = power << 1 ^ generator * (power >> width - 1)


def _output_order(width: int, reflects: bool, swaps_bytes: bool) -> list[int]:
    """The bit of the result that holds each coefficient of the remainder, from x⁰ up."""
    bits = list(range(width))[:: -1 if reflects else 1]
    return [width - 8 - bit // 8 * 8 + bit % 8 for bit in bits] if swaps_bytes else bits


def _spread(remainder: int, order: list[int]) -> int:
    return sum((remainder >> i & 1) << bit for i, bit in enumerate(order))
