"""`Crc`: the multiples of a polynomial over GF(2)."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, InitVar, dataclass
from functools import reduce
from operator import xor
from typing import TYPE_CHECKING, Self, SupportsIndex, cast

from nlcodes import _arguments as check
from nlcodes._errors import InputError
from nlcodes._files import check_keys
from nlcodes._limits import MAX_CHECK_BITS, MAX_DATA_BITS, MAX_N
from nlcodes._proof.trusted.order import power_of_x
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.judge import StatedMatrices
from nlcodes.verify._engines.check_sums.system import Component, System, check_room
from nlcodes.verify._engines.cyclic import Multiples
from nlcodes.verify._kinds import from_functions
from nlcodes.verify._kinds.base import ClaimOrigin, CodeValue, Keys, Kind, register
from nlcodes.verify._kinds.by_checks import ByChecks
from nlcodes.verify._kinds.linear import Linear
from nlcodes.verify._readers.crc import (
    Notation,
    checked_notation,
    describe,
    generator_of,
    model_named,
    notation_doubts,
)
from nlcodes.verify._result import Pair, Witness

_BYTES_A_LISTED_BIT = 64


@dataclass(frozen=True, init=False)
class Crc(CodeValue):
    """A CRC on messages of `data_bits` bits. Words list the highest power first.

    CRC-32 is 0x04C11DB7 in "normal" notation, 0xEDB88320 in "reflected", 0x82608EDB in "koopman"
    and 0x104C11DB7 in "full". The field `polynomial` is always in normal notation. So is a constant
    without a `notation`, and the result's notes then warn if it looks like another.

    The initial value, the final xor and bit reflection do not change the distance.
    It raises `InputError` for a bad argument, and `LimitError` past a limit.

    >>> Crc(32, 0xEDB88320, 8, notation="reflected") == Crc.named("crc-32", 8)
    True
    """

    width: int
    polynomial: int
    data_bits: int
    _: KW_ONLY
    # "normal" once any was stated. It is no field, yet `dataclasses.replace` hands it on.
    notation: InitVar[Notation | None] = None

    if TYPE_CHECKING:

        def _witness(self) -> Pair | None: ...

    def __init__(
        self,
        width: SupportsIndex,
        polynomial: SupportsIndex,
        data_bits: SupportsIndex,
        *,
        notation: Notation | None = None,
    ) -> None:
        width = check.integer("width", width, 1, limit=MAX_CHECK_BITS)
        constant = check.integer("polynomial", polynomial, 0)
        stated = None if notation is None else checked_notation(notation)
        vars(self).update(
            width=width,
            polynomial=generator_of(width, constant, stated or "normal") ^ 1 << width,
            data_bits=check.integer("data_bits", data_bits, 1, limit=MAX_DATA_BITS),
            notation=stated and "normal",
        )

    @classmethod
    def named(cls, model: str, data_bits: SupportsIndex) -> Self:
        """A catalogued CRC, by its name or an alias in any letter case, such as "CRC-32/ISCSI".

        It keeps the bit order and the constants for `verify_same`, though `==` ignores them.
        It raises `InputError` if the name is unknown, or could mean several polynomials.
        """
        found = model_named(model)
        crc = cls(found.width, found.polynomial, data_bits, notation="normal")
        vars(crc).update(_model=found.names[0])
        return crc

    def _as_checksum(self) -> Linear:
        """The exact words of a named CRC: the bytes, and its value with its own constants."""
        if "_model" not in vars(self):
            raise InputError(
                "a polynomial alone leaves the bit order and the constants open: use Crc.named"
            )
        if self.data_bits % 8:
            raise InputError(f"a CRC is compared on whole bytes, not on {self.data_bits:,} bits")
        found = from_functions.named_crc(vars(self)["_model"], self.data_bits // 8)
        return Linear._of_function("parity_check", found, 1)


class CrcSubject(ByChecks):
    is_linear = True

    def __init__(self, crc: Crc, budget: Budget) -> None:
        super().__init__(2, crc.width + crc.data_bits, (0,), budget)
        self._crc, self._generator = crc, 1 << crc.width | crc.polynomial
        self.multiples = Multiples(self._generator, self.n)
        is_stated = vars(crc).get("notation") is not None
        doubts = () if is_stated else notation_doubts(crc.width, crc.polynomial)
        self.notes = (describe(self._generator), *doubts)

    def has_word_at(self, positions: tuple[int, ...]) -> bool:
        """The word is x^i times a polynomial with a term 1. So is the generator: divide both."""
        first, last = min(positions), max(positions)
        zeros = (self._generator & -self._generator).bit_length() - 1
        powers = (power_of_x(last - position, self._generator >> zeros) for position in positions)
        return first >= 0 and last < self.n - zeros and reduce(xor, powers) == 0

    def checksums(self, word: Sequence[int]) -> tuple[int, ...]:
        """The remainder, by long division."""
        remainder = 0
        for bit in word:
            remainder = remainder << 1 | bit
            if remainder >> self._crc.width:
                remainder ^= self._generator
        return (remainder,)

    def translate(self) -> System:
        """Each xⁱ mod g in turn. The re-check has the trusted `power_of_x`, and must not share."""
        top = 1 << self._crc.width
        check_room(self.n * (1 + self._crc.width // 256), self.budget)
        powers, power = [], 1
        for exponent in range(self.n):
            if exponent % 2**16 == 0:
                self.budget.check()
            powers.append(power)
            power <<= 1
            if power & top:
                power ^= self._generator
        # A codeword times x is one too. If x + 1 divides the polynomial, it divides them all.
        divisor = 1 if self._generator.bit_count() % 2 else 2
        component = Component(top, powers[::-1], xor=True)
        return System(2, self.n, (component,), shifts=True, weight_divisor=divisor)

    def representations(self) -> Iterator[object]:
        yield self.multiples
        yield StatedMatrices(self.n, polynomial=tuple(map(int, f"{self._generator:b}")))
        yield from super().representations()

    def listed(self, positions: tuple[int, ...]) -> Witness | None:
        if self.n > min(MAX_N, self.budget.memory // _BYTES_A_LISTED_BIT):
            return None
        word = bytearray(self.n)
        for position in positions:
            word[position] = 1
        return (0,) * self.n, tuple(word)

    def as_codewords(self, witness: Witness) -> Witness:
        first, second = cast(Pair, witness)
        return (0,) * self.n, tuple(map(xor, first, second))

    def size_below_two(self, budget: Budget) -> None:
        """There is at least one data bit."""


def _read(keys: Keys, origin: ClaimOrigin) -> Crc:
    if "model" not in keys:
        check_keys(keys, ("width", "polynomial", "data_bits"), ("notation",))
        return Crc(**keys)
    for key in ("width", "polynomial", "notation"):
        if key in keys:
            raise InputError(f"model and {key} do not go together: the name fixes the polynomial")
    return Crc.named(**keys)


def crc_name(keys: Keys) -> str:
    """Such as "CRC-32/ISCSI", or "CRC-16 0x1021" for the constant as it was given."""
    if "model" in keys:
        return model_named(keys["model"]).names[0]
    said = f" ({keys['notation']})" if "notation" in keys else ""
    return f"CRC-{keys['width']} {keys['polynomial']:#x}{said}"


register(
    Kind(
        "crc",
        (Crc,),
        CrcSubject,
        required=("data_bits",),
        optional=("model", "width", "polynomial", "notation"),
        read=_read,
        flags=(("crc",),),
        title=lambda keys, crc: f"{crc_name(keys)} on {crc.data_bits} data bits",
    )
)
