"""The method `algebra` for distances up to 4: the order of x, and the parity.

FLINT finds the order. A distance counts only if `trusted.order` gets it from the certificate too.
"""

from collections.abc import Iterator
from itertools import count
from math import lcm
from typing import Final, NamedTuple

from nlcodes._errors import Undecided
from nlcodes._primes import mersenne_factors, rho_factors
from nlcodes._proof.trusted.order import proved_distance
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, Role
from nlcodes.verify._engines.cyclic.binary_multiples import (
    Multiples,
    exponents_of,
    from_flint,
    to_flint,
    witness,
)
from nlcodes.verify._engines.cyclic.flint_check import FlintCheck, has_order_and_parity
from nlcodes.verify._result import Finding, Json
from nlcodes.verify._shapes import OrderCertificate

# Of an irreducible factor. Up to here, 2^degree − 1 is quick to factor.
MAX_FACTOR_DEGREE: Final = 128
_ENOUGH_BITS = 256  # Of an order. No length comes near it.


class Order(NamedTuple):
    """The order of x modulo a divisor of the polynomial, which is mostly the whole of it."""

    divisor: int
    order: int
    roots: tuple[tuple[int, int], ...]  # Pratt's certificate: primes, each with a primitive root.


def find_order(odd: int, budget: Budget) -> Order:
    whole = rest = to_flint(odd)
    x = power = to_flint(0b10)
    multiple, primes = 1, {2}
    for degree in range(1, MAX_FACTOR_DEGREE + 1):
        if rest.degree() == 0 or multiple >> _ENOUGH_BITS:
            break
        budget.check()
        power = power * power % whole
        factors = rest.gcd(power - x)  # The irreducible ones of this degree, once each.
        if factors.degree() > 0:
            multiple = lcm(multiple, 2**degree - 1)
            primes.update(mersenne_factors(degree))
        while (factors := rest.gcd(factors)).degree() > 0:
            rest //= factors
    divisor = whole // rest
    if divisor.degree() == 0:
        return Order(1, 1, ())
    order = multiple << divisor.degree().bit_length()  # Repeated factors add a power of 2.
    for p in primes:
        budget.check()
        while order % p == 0 and x.pow_mod(order // p, divisor).is_one():
            order //= p
    roots = _primitive_roots([p for p in primes if order % p == 0], budget)
    return Order(from_flint(divisor), order, roots)


def _primitive_roots(primes: list[int], budget: Budget) -> tuple[tuple[int, int], ...]:
    """Pratt's certificate: a primitive root for each prime, and for those that divide p − 1."""
    roots: dict[int, int] = {}
    while primes:
        budget.check()
        if (p := primes.pop()) not in roots:
            factors = rho_factors(p - 1)
            exponents = [(p - 1) // f for f in factors]
            roots[p] = next(a for a in count(1) if all(pow(a, e, p) != 1 for e in exponents))
            primes += factors
    return tuple(sorted(roots.items()))


def _distance_by(order: int, code: Multiples) -> int:
    """What the trusted checker should get. Any other answer shows a bug in one of the two."""
    if code.odd == 1:
        return 1
    if order < code.span:
        return 2
    return 3 if code.odd.bit_count() % 2 else 4


class OrderAndParity(Engine):
    method = "algebra"
    algorithm = Algorithm.ORDER_AND_PARITY
    role = Role.ARGUMENT

    def __init__(self, code: Multiples) -> None:
        self._code = code

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        code = self._code
        found = find_order(code.odd, budget)
        proved = _checked(code, found, budget)
        if proved.lower != _distance_by(found.order, code):
            raise Undecided("the order and its certificate disagree: a bug in nlcodes")
        claim = code.generator, code.n, proved.lower, found.divisor, found.order
        primes = [p for p, _ in found.roots]
        self._checker = FlintCheck(proved, lambda _: has_order_and_parity(*claim, primes))
        yield proved
        lightest = exponents_of(code.odd)
        if found.divisor == code.odd > 1 and found.order < code.span:
            lightest = [0, found.order]
        if len(lightest) < distance:
            yield witness(lightest)
        if found.divisor != code.odd and proved.lower < 3:
            raise Undecided(
                f"the order is not known: a factor has degree above {MAX_FACTOR_DEGREE}"
            )
        raise Undecided(f"the order and the parity give distance {proved.lower} only")


def _checked(code: Multiples, found: Order, budget: Budget) -> Finding:
    lower = proved_distance(code.generator, code.n, *found, budget.check)
    certificate: dict[str, Json] = {
        "argument": "order and parity",
        "distance": lower,
        "polynomial": hex(code.generator),
        "divisor": hex(found.divisor),
        "order": found.order,
        "primitive_roots": [list(pair) for pair in found.roots],
    }
    return Finding(lower, certificate=OrderCertificate(certificate))
