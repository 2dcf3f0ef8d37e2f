"""A CRC as people give it: by its name, by a constant in one of four notations, or as a function.

The names are those of Greg Cook's catalogue, as the library crccheck keeps it.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import product
from typing import Literal, NamedTuple, TypeAlias, get_args

from nlcodes._arguments import instance, one_of, show
from nlcodes._errors import InputError
from nlcodes.verify._symbolic.affine_maps import AffineMap

_LONGEST_NAME = 60
_MOST_SUGGESTED = 3
Notation: TypeAlias = Literal["normal", "reflected", "koopman", "full"]

_MOST_TERMS = 100


class CrcModel(NamedTuple):
    names: tuple[str, ...]  # Its own, and then its aliases.
    width: int
    polynomial: int  # In normal notation.
    reflects_input: bool
    reflects_output: bool
    value: Callable[[bytes], int]  # The catalogue's own routine, with its constants.

    @property
    def generator(self) -> int:
        return 1 << self.width | self.polynomial


@cache
def models() -> tuple[CrcModel, ...]:
    """Those with the most aliases come first, as the best known."""
    from crccheck.crc import ALLCRCCLASSES

    found = (
        CrcModel(
            _names(crc),
            crc.width(),
            crc.poly(),
            crc.reflect_input(),
            crc.reflect_output(),
            crc.calc,
        )
        for crc in ALLCRCCLASSES
    )
    return tuple(sorted(found, key=lambda model: -len(model.names)))


def _names(crc: type) -> tuple[str, ...]:
    """As its documentation lists them. `python -OO` leaves only the names of the classes."""
    from crccheck import crc as module

    if crc.__doc__ is None:
        return tuple(name for name, value in vars(module).items() if value is crc)
    name, _, aliases = crc.__doc__.partition("Aliases:")
    return name.strip(), *aliases.replace(",", " ").split()


@lru_cache(maxsize=1024)  # Each claim asks several times.
def _names_of(generator: int) -> tuple[str, ...]:
    """The CRCs with this polynomial, the best known first."""
    return tuple(model.names[0] for model in models() if model.generator == generator)


def name_of(generator: int) -> str | None:
    return next(iter(_names_of(generator)), None)


def model_named(name: object) -> CrcModel:
    """Letter case and punctuation do not count."""
    text = instance("model", name, str, "the name of a CRC, such as CRC-32/ISCSI")
    key = _key(text)
    named = _by_key().get(key, [])
    if len({model.generator for model in named}) == 1:
        return named[0]
    # As in "CRC-16", which is 0x8005 to some and 0x1021 to others.
    meant = named or [model for model in models() if key == f"crc{model.width}"]
    choices = list(dict.fromkeys(name_of(model.generator) for model in meant))
    if len(choices) > 1:
        listed = ", ".join(map(str, choices[:_MOST_SUGGESTED]))
        raise InputError(
            f"{show(text)} could mean any of {len(choices)} polynomials: give the full name, "
            f"such as {listed}"
        )
    close = [model.names[0] for model in meant] or _close_names(key)
    hint = f"did you mean {' or '.join(close)}?" if close else "give its width and polynomial"
    raise InputError(f"no catalogued CRC is called {show(text)}: {hint}")


@cache
def _by_key() -> dict[str, list[CrcModel]]:
    found: dict[str, list[CrcModel]] = {}
    for model in models():
        for key in set(map(_key, model.names)):
            found.setdefault(key, []).append(model)
    return found


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def _close_names(key: str) -> list[str]:
    from difflib import get_close_matches

    names = {_key(name): name for model in models() for name in model.names}
    part = key.removeprefix("crc")
    holding = [known for known in names if len(part) > 2 and known.endswith(part)]
    close = holding or get_close_matches(key[:_LONGEST_NAME], names, _MOST_SUGGESTED, 0.7)
    return [names[known] for known in close[:_MOST_SUGGESTED]]


def checked_notation(notation: object) -> str:
    return one_of("notation", notation, get_args(Notation), any_case=True)


def generator_of(width: int, constant: int, notation: str) -> int:
    """The polynomial with all its terms: bit i is the coefficient of x^i."""
    generator = _readings(width, constant).get(notation)
    if generator is not None:
        return generator
    rule = {
        "koopman": f"have just width = {width} bits (koopman notation, without the lowest bit)",
        "full": f"have just width + 1 = {width + 1} bits (full notation)",
    }.get(notation, f"fit in width = {width} bits ({notation} notation, without the top bit)")
    hints = _catalogued_otherwise(width, constant, notation)
    if not hints and constant.bit_length() == width + 1:
        hints = [f"if that is the top bit, give {_option('full')}"]
    raise InputError(
        "; ".join([f"polynomial must {rule}, but it has {constant.bit_length()}", *hints])
    )


def describe(generator: int) -> str:
    """The polynomial in full, so that a reader sees which one a result is about."""
    text = f"the polynomial is {generator:#x} in full"
    if names := _names_of(generator):
        text += f", as in {names[0]}" + " and others" * (len(names) > 1)
    if generator.bit_count() > _MOST_TERMS:
        return text
    exponents = [i for i in reversed(range(generator.bit_length())) if generator >> i & 1]
    return f"{text}: " + " + ".join({0: "1", 1: "x"}.get(i, f"x^{i}") for i in exponents)


def notation_doubts(width: int, constant: int) -> list[str]:
    """Why a constant that came with no notation may not be in the normal one."""
    read = f"{constant:#x} was read in normal notation"
    others = _catalogued_otherwise(width, constant, "normal")
    if name_of(1 << width | constant):
        return [f"{read}, but {other}" for other in others]
    risk = "if it is in reflected or Koopman notation, this result is about another CRC"
    if others or constant % 2 == 0:
        cause = "is no catalogued CRC" if others else "is even, which no CRC in use is"
        settle = f"if it is meant as read, give {_option('normal')}"
        return [f"WARNING: {read}, where it {cause}: {risk}", *others, settle]
    # In either notation, the highest bit of a CRC in use is set.
    if constant >> width - 1:
        return [f"{read}: {risk}; --notation, or the key notation, settles it"]
    return []


def _readings(width: int, constant: int) -> dict[str, int]:
    """The polynomial of this width in each notation that the constant can be in."""
    bits, found = constant.bit_length(), {}
    if bits <= width:
        found["normal"] = 1 << width | constant
        found["reflected"] = 1 << width | int(f"{constant:0{width}b}"[::-1], 2)
    if bits == width:
        found["koopman"] = constant << 1 | 1
    if bits == width + 1:
        found["full"] = constant
    return found


def _catalogued_otherwise(width: int, constant: int, notation: str) -> list[str]:
    readings = _readings(width, constant)
    return [
        f"{constant:#x} is {name} in {other} notation: for that, give {_option(other)}"
        for other, generator in readings.items()
        if generator != readings.get(notation) and (name := name_of(generator))
    ]


def _option(notation: str) -> str:
    return f'--notation {notation}, or notation = "{notation}"'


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
        for name in _names_of(generator)[:1]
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
