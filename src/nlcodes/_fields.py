"""The finite fields GF(q), written as galois writes them.

An element is the integer whose base-p digits are its coefficients, and so is the field's
polynomial: 41 is x⁵ + x³ + 1. FLINT builds the field; after that, tables do the arithmetic.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count
from typing import TYPE_CHECKING, TypeVar

from nlcodes import _arguments as check
from nlcodes._errors import InputError
from nlcodes._limits import MAX_FIELD
from nlcodes._primes import is_prime_power, prime_factors, smallest_factor

if TYPE_CHECKING:
    from flint import fq_default, fq_default_ctx

    from nlcodes._fast.exact import Array


# Conway's polynomial for each field that is not prime. Encoded words rest on these, so they are
# not left to a library's default.
_CONWAY = {
    4: 7, 8: 11, 9: 17, 16: 19, 25: 47, 27: 34, 32: 37, 49: 94, 64: 91, 81: 137, 121: 200, 125: 143,
    128: 131, 169: 327, 243: 250, 256: 285, 289: 564, 343: 641, 361: 705, 512: 529, 529: 1017,
    625: 747, 729: 908, 841: 1539, 961: 1863, 1024: 1135, 1331: 1362, 1369: 2592, 1681: 3245,
    1849: 3658, 2048: 2053, 2187: 2206, 2197: 2234, 2209: 4329, 2401: 2677, 2809: 5408, 3125: 3148,
    3481: 6905, 3721: 7383, 4096: 4331, 4489: 8712, 4913: 4944, 5041: 9947, 5329: 10444,
    6241: 12406, 6561: 7154, 6859: 6952, 6889: 13697, 7921: 15222, 8192: 8219, 9409: 18726,
    10201: 20000, 10609: 21120, 11449: 22472, 11881: 23659, 12167: 12231, 12769: 24185,
    14641: 15721, 15625: 16777, 16129: 32134, 16384: 16553, 16807: 16818, 17161: 33800,
    18769: 36719, 19321: 38505, 19683: 19759, 22201: 43808, 22801: 45306, 24389: 24474,
    24649: 48518, 26569: 52488, 27889: 55616, 28561: 29226, 29791: 29850, 29929: 59168,
    32041: 62831, 32761: 64800, 32768: 32821, 36481: 72790, 37249: 74310, 38809: 76635,
    39601: 78011, 44521: 88200, 49729: 99015, 50653: 50910, 51529: 101471, 52441: 104659,
    54289: 108348, 57121: 113771, 58081: 115446, 59049: 61160, 63001: 123749, 65536: 65581,
}  # fmt: skip

Elements = TypeVar("Elements", int, "Array")


def field(q: object, polynomial: object = None) -> Field:
    """GF(q) on the given polynomial, or on Conway's. Checks both arguments."""
    q = check.integer("q", q, 2, limit=MAX_FIELD)
    if not is_prime_power(q):
        raise InputError(f"q must be a prime or a power of one, as a field's size is, not {q}")
    if polynomial is not None:
        polynomial = check.integer("field_polynomial", polynomial, None)
    return _shared(q, _conway(q) if polynomial is None else polynomial)


@dataclass(frozen=True)
class Field:
    """Make one with `field`, which shares the tables. No method checks its elements."""

    q: int
    polynomial: int

    @cached_property
    def p(self) -> int:
        return smallest_factor(self.q)

    @cached_property
    def degree(self) -> int:
        return next(m for m in count(1) if self.p**m == self.q)

    def add(self, a: Elements, b: Elements) -> Elements:
        """Add two elements: integers, or signed arrays that broadcast."""
        if self.p == 2:
            return a ^ b
        total: Elements = (a + b) % self.p
        for place in self._places[1:]:
            total = total + (a // place + b // place) % self.p * place
        return total

    def negate(self, a: Elements) -> Elements:
        if self.p == 2:
            return a
        total = -a % self.p
        for place in self._places[1:]:
            total = total + -(a // place) % self.p * place
        return total

    def subtract(self, a: Elements, b: Elements) -> Elements:
        return self.add(a, self.negate(b))

    def multiply(self, a: int, b: int) -> int:
        return self.exp[self.log[a] + self.log[b]]

    def inverse(self, a: int) -> int:
        if a == 0:
            raise ZeroDivisionError("0 has no inverse")
        return self.exp[self.q - 1 - self.log[a]]

    def multiply_arrays(self, a: Array | int, b: Array | int) -> Array:
        exp, log = self.arrays
        product: Array = exp[log[a] + log[b]]
        return product

    def inverse_array(self, a: Array) -> Array:
        """The inverse of each element. 0 stays 0."""
        exp, log = self.arrays
        inverses: Array = exp[self.q - 1 - log[a]]  # For 0, this counts back into the zeros.
        return inverses

    def sum_array(self, a: Array, axis: int) -> Array:
        import numpy as np

        if self.p == 2:
            return np.asarray(np.bitwise_xor.reduce(a, axis))
        return np.asarray(sum((a // w % self.p).sum(axis) % self.p * w for w in self._places))

    @cached_property
    def primitive(self) -> int:
        """The least element whose powers are all the nonzero ones."""
        cofactors = [(self.q - 1) // factor for factor in prime_factors(self.q - 1)]
        return next(
            a for a in count(1) if not any((self.to_flint(a) ** e).is_one() for e in cofactors)
        )

    @cached_property
    def exp(self) -> tuple[int, ...]:
        """The q − 1 powers of `primitive`, twice over, then zeros: see `log`."""
        import numpy as np

        # Multiplying by one element is linear in the digits.
        places, by = np.array(self._places), self.to_flint(self.primitive)
        images = [self.digits(self.from_flint(by * self.to_flint(w))) for w in self._places]
        digits = np.arange(self.q)[:, None] // places % self.p
        following = (digits @ np.array(images) % self.p @ places).tolist()
        powers = [1]
        for _ in range(self.q - 2):
            powers.append(following[powers[-1]])
        return (*powers, *powers, *[0] * (2 * self.q - 1))

    @cached_property
    def log(self) -> tuple[int, ...]:
        """The logarithms. log[0] is 2(q − 1), so exp[log[a] + log[b]] is a·b even for zero."""
        logs = [2 * (self.q - 1)] * self.q
        for exponent, power in enumerate(self.exp[: self.q - 1]):
            logs[power] = exponent
        return tuple(logs)

    @cached_property
    def arrays(self) -> tuple[Array, Array]:
        """`exp` and `log`, as int64 arrays."""
        import numpy as np

        return np.array(self.exp, np.int64), np.array(self.log, np.int64)

    def digits(self, a: int) -> list[int]:
        """The coefficients of an element, lowest power first."""
        return [a // place % self.p for place in self._places]

    @cached_property
    def context(self) -> fq_default_ctx:
        from flint import fmpz_mod_poly_ctx, fq_default_ctx

        modulus = fmpz_mod_poly_ctx(self.p)([*self.digits(self.polynomial), 1])
        return fq_default_ctx(modulus=modulus, fq_type="FQ_NMOD")

    def to_flint(self, a: int) -> fq_default:
        from flint import fmpz_poly

        return self.context(fmpz_poly(self.digits(a)))

    def from_flint(self, element: fq_default) -> int:
        return sum(int(c) * w for c, w in zip(element.to_list(), self._places, strict=True))

    @cached_property
    def _places(self) -> tuple[int, ...]:
        return tuple(self.p**i for i in range(self.degree))

    def __reduce__(self) -> tuple[object, tuple[int, int]]:
        return field, (self.q, self.polynomial)


@lru_cache(maxsize=64)
def _shared(q: int, polynomial: int) -> Field:
    from flint import nmod_poly

    made = Field(q, polynomial)
    if not q <= polynomial < 2 * q:
        raise InputError(
            f"field_polynomial must be from {q} to {2 * q - 1}, which in base {made.p} is monic of "
            f"degree {made.degree}, not {check.show(polynomial)}"
        )
    _, factors = nmod_poly([*made.digits(polynomial), 1], made.p).factor()
    if factors[0][0].degree() != made.degree:
        raise InputError(
            f"field_polynomial must be irreducible mod {made.p}, but {polynomial} has the factor "
            f"{factors[0][0]}"
        )
    return made


@lru_cache(maxsize=64)
def _conway(q: int) -> int:
    """Conway's polynomial for GF(q). For a prime, it is x minus the least primitive root."""
    return _CONWAY.get(q) or 2 * q - Field(q, q).primitive
