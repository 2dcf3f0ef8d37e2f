"""The search for a run of roots β, βα, βα², ... Nothing here is trusted."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate, chain, combinations_with_replacement, repeat
from math import lcm
from operator import mul
from typing import Final, NamedTuple, cast

from flint import fmpz_poly, fq_default, fq_default_ctx, fq_default_poly, fq_default_poly_ctx

from nlcodes._fields import Field, field
from nlcodes._primes import rho_factors
from nlcodes._proof.trusted.bch_certificate import Certificate, Multiples

MAX_SPLITTING_BITS: Final = 256

# Most polynomials have factors with huge fields and no runs. So a wider field than this is built
# only for the factors of a cyclic code, of this length at most.
_NARROW_BITS, _LONGEST_CYCLE = 64, 4096


class RootRun(NamedTuple):
    certificate: Certificate | None
    period: tuple[int, int] | None  # e below n, and c, for which x^e − c is a codeword.


def search(code: Multiples, distance: int) -> RootRun:
    """The longest run, or one that is long enough for this distance."""
    small = field(code.q, code.field_polynomial)
    ring = fq_default_poly_ctx(small.context)
    g = _polynomial(ring, map(small.to_flint, reversed(code.coefficients)))
    factors = [_Factor(f) for f, _ in g.factor()[1] if not f.is_gen()]
    best, short_orders = None, set[int]()
    for degree, splitting in _extensions(small, factors):
        known = best.distance if best else 1
        if known >= distance:
            break
        if sum(f.degree for f in splitting) >= known:
            extension = _Extension(small, degree, code.n, short_orders)
            best = extension.longest_run(splitting, known, distance) or best
    powers = ((e, ring.gen().pow_mod(e, g)) for e in sorted(short_orders))
    periods = ((e, small.from_flint(power[0])) for e, power in powers if power.degree() == 0)
    return RootRun(best, next(periods, None))


class _Factor:
    def __init__(self, polynomial: fq_default_poly) -> None:
        self.polynomial, self.degree = polynomial, polynomial.degree()

    @cached_property
    def order(self) -> int | None:
        """The multiplicative order of its roots, if that is at most `_LONGEST_CYCLE`."""
        power = self.polynomial.context().one()
        for exponent in range(1, _LONGEST_CYCLE + 1):
            if (power := power.left_shift(1) % self.polynomial).is_one():
                return exponent
        return None


def _extensions(small: Field, factors: list[_Factor]) -> Iterator[tuple[int, list[_Factor]]]:
    """Each degree of extension that may hold a run, with the factors that split there."""
    pairs = combinations_with_replacement({f.degree for f in factors}, 2)
    for degree in sorted({lcm(*pair) for pair in pairs}):
        if small.q**degree > 2**MAX_SPLITTING_BITS:
            return
        is_narrow = small.q**degree <= 2**_NARROW_BITS
        splitting = [f for f in factors if degree % f.degree == 0 and (is_narrow or f.order)]
        if splitting and lcm(*(f.degree for f in splitting)) == degree:
            yield degree, splitting


def _polynomial(ring: fq_default_poly_ctx, lowest_first: Iterable[fq_default]) -> fq_default_poly:
    return ring(cast(fq_default_poly, list(lowest_first)))  # FLINT's stubs leave out lists.


def _order_factors(units: int) -> list[int]:
    """The primes that divide `units`. In a wide field, those above `_LONGEST_CYCLE` stay as one.

    That composite can only make an order seem longer, which the checker would see.
    """
    if units < 2**_NARROW_BITS:
        return sorted(rho_factors(units))
    small, rest = [], units
    for p in range(2, _LONGEST_CYCLE + 1):
        while rest % p == 0:
            small.append(p)
            rest //= p
    return sorted({*small, rest} - {1})


class _Extension:
    def __init__(self, small: Field, degree: int, n: int, short_orders: set[int]) -> None:
        """Build the extension field. Orders below n that turn up are added to `short_orders`."""
        self._small, self._n, self._short_orders = small, n, short_orders
        self._field = small.context
        if degree > 1:
            self._field = fq_default_ctx(small.p, small.degree * degree, fq_type="FQ_NMOD")
        self._ring = fq_default_poly_ctx(self._field)
        self._units = small.q**degree - 1
        self._primes = _order_factors(self._units)
        self._x = self._field.gen()
        if degree > 1 or small.degree == 1:
            self._x = self._lifted(small.polynomial).roots()[0][0]

    def longest_run(self, factors: list[_Factor], known: int, distance: int) -> Certificate | None:
        """A certificate for the longest run here, if it proves more than is `known`."""
        orbits = [self._roots(factor) for factor in factors]
        roots = {str(root): root for orbit in orbits for root in orbit}
        best, untried = None, len(roots)
        if known < 2 and (step := self._any_step()) is not None:
            known, best = 2, self._certificate(2, orbits[0][0], step)
        # Conjugating a run gives a run, so one root stands for all those of its factor.
        for orbit in orbits:
            inverse = orbit[0].inverse()
            for neighbour in roots.values():
                if neighbour == orbit[0]:
                    continue
                step, first, last, count = neighbour * inverse, orbit[0], neighbour, 2
                while count < len(roots) and str(last * step) in roots:
                    last, count = last * step, count + 1
                back = step.inverse()
                while count < len(roots) and str(first * back) in roots:
                    first, count = first * back, count + 1
                if count >= known and self._is_long(step):
                    known = min(count + 1, distance)
                    best = self._certificate(known, first, step)
                    if known == distance:
                        return best
            untried -= len(orbit)
            if untried < known:
                break
        return best

    def _roots(self, factor: _Factor) -> list[fq_default]:
        coefficients = map(self._small.from_flint, factor.polynomial.coeffs())
        lifted = _polynomial(self._ring, (self._lifted(c)(self._x) for c in coefficients))
        if self._units < 2**_NARROW_BITS or (order := factor.order) is None:
            return [root for root, _ in lifted.roots()]
        # In a wide field it is far quicker to try each root of unity.
        candidates = (a ** (self._units // order) for a in self._units_in_turn())
        unity = next(a for a in candidates if self._order(a, order) == order)
        root = next(a for a in accumulate(repeat(unity), mul) if lifted(a).is_zero())
        return list(accumulate(repeat(self._small.q, factor.degree - 1), pow, initial=root))

    def _lifted(self, number: int) -> fq_default_poly:
        return self._ring(fmpz_poly(self._digits(number)))

    def _digits(self, number: int) -> list[int]:
        p = self._small.p
        return [number // p**i % p for i in range(number.bit_length())]

    def _units_in_turn(self) -> Iterator[fq_default]:
        """The nonzero elements. Those of the prime field come last, as their orders are short."""
        numbers = chain(range(self._small.p, self._units + 1), range(1, self._small.p))
        return (self._field(fmpz_poly(self._digits(a))) for a in numbers)

    def _any_step(self) -> fq_default | None:
        """Any element of order n or more, which is all that a run of one root needs."""
        steps = self._units_in_turn() if self._units >= self._n else ()
        return next((step for step in steps if self._order(step, self._units) >= self._n), None)

    def _is_long(self, step: fq_default) -> bool:
        if (order := self._order(step, self._units)) < self._n:
            self._short_orders.add(order)
        return order >= self._n

    def _order(self, element: fq_default, multiple: int) -> int:
        """An element's order, from a multiple of it that divides the number of units."""
        order = multiple
        for prime in self._primes:
            while order % prime == 0 and (element ** (order // prime)).is_one():
                order //= prime
        return order

    def _certificate(self, distance: int, beta: fq_default, alpha: fq_default) -> Certificate:
        p = self._small.p
        polynomials = self._field.modulus(), *(a.polynomial() for a in (self._x, beta, alpha))
        numbers = (sum(int(c) * p**i for i, c in enumerate(f.coeffs())) for f in polynomials)
        return Certificate(distance, p, *numbers)
