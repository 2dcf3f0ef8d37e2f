"""Types for what `--json` prints: certificates, and the rows of a CRC's profile."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from nlcodes.verify._result import Json


class _JsonObject(dict[str, Json]):
    """A JSON object whose keys can also be read as attributes.

    A `TypedDict` is no `Mapping[str, Json]`, which is what programs expect of a certificate.
    """

    __slots__ = ()
    __match_args__ = ()  # Or pyright allows no keywords in a pattern, as for a plain dict.

    # Hidden, or a type checker would accept any name.
    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name not in self:
                raise AttributeError(f"{type(self).__name__} has no {name!r}")
            return self[name]


class OrderCertificate(_JsonObject):
    """Why a CRC has this `distance`: x has this `order` modulo a `divisor` of its `polynomial`.

    The two polynomials are in hex, with their highest terms. Each of `primitive_roots` is a prime
    and a primitive root of it, which proves it prime. It is also a `dict` with the same keys.
    """

    __slots__ = ()

    argument: Literal["order and parity"]
    distance: int
    polynomial: str
    divisor: str
    order: int
    primitive_roots: Sequence[Sequence[int]]


class BchCertificate(_JsonObject):
    """Why a polynomial code has this `distance`: it has the roots β·α^j for j below distance − 1.

    They lie in GF(p)[x] mod `modulus`, where `subfield_root` is the x of the code's own field.
    Each polynomial is the integer whose base-p digits are its coefficients. It is also a `dict`
    with the same keys.
    """

    __slots__ = ()

    argument: Literal["BCH bound"]
    distance: int
    p: int
    modulus: int
    subfield_root: int
    beta: int
    alpha: int


class ProfileRow(NamedTuple):
    """A CRC has at least this distance on up to `data_bits` bits.

    If it is `exact`, one more bit loses the distance. Otherwise `data_bits` is a lower bound.
    """

    distance: int
    data_bits: int
    exact: bool
