"""Second checkers for both certificates, on FLINT. They share nothing with the trusted ones."""

from collections.abc import Callable, Iterator
from functools import reduce
from typing import TYPE_CHECKING

from nlcodes._errors import Undecided
from nlcodes._proof.trusted.bch_certificate import Certificate, Multiples
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Contradiction, Engine, Role
from nlcodes.verify._result import Finding

if TYPE_CHECKING:
    from flint import nmod_poly


class FlintCheck(Engine):
    """Confirms a finding from its certificate alone."""

    method = "algebra"
    algorithm = Algorithm.FLINT_CHECK
    name = "certificate"
    role = Role.ARGUMENT

    def __init__(self, finding: Finding, accepts: Callable[[Budget], bool]) -> None:
        self._finding, self._accepts = finding, accepts

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        if not self._accepts(budget):
            raise Contradiction("fails")
        yield self._finding
        raise Undecided(f"the certificate gives distance {self._finding.lower} only")


def has_root_run(code: Multiples, claim: Certificate) -> bool:
    """Whether the certificate meets the hypotheses of the BCH bound."""
    from flint import fmpz

    p = claim.p
    if not fmpz(p).is_prime() or min(*claim, *code.coefficients) < 0:
        return False
    small, large = _polynomial(code.field_polynomial, p), _polynomial(claim.modulus, p)
    if p ** small.degree() != code.q or not (_is_irreducible(small) and _is_irreducible(large)):
        return False
    root, alpha, point = (
        _polynomial(a, p) % large for a in (claim.subfield_root, claim.alpha, claim.beta)
    )
    if not small.compose_mod(root, large).is_zero() or alpha.is_zero() or point.is_zero():
        return False
    units = p ** large.degree() - 1
    if any(units % e == 0 and alpha.pow_mod(e, large).is_one() for e in range(1, code.n)):
        return False
    g = [_polynomial(c, p).compose_mod(root, large) for c in code.coefficients]
    for _ in range(claim.distance - 1):
        if not reduce(lambda total, c: (total * point + c) % large, g).is_zero():
            return False
        point = point * alpha % large
    return True


def has_order_and_parity(
    generator: int, n: int, distance: int, divisor: int, order: int, primes: list[int]
) -> bool:
    """Whether no nonzero multiple of degree below n has fewer than `distance` terms."""
    from flint import fmpz

    g, x = _polynomial(generator, 2), _polynomial(0b10, 2)
    while int(g(0)) == 0:
        g, n = g // x, n - 1
    if distance <= 2:
        return distance <= 1 or g.degree() > 0
    part, rest = _polynomial(divisor, 2), order
    if distance > (4 if int(g(1)) == 0 else 3) or order < n or part.degree() < 1:
        return False
    if not (g % part).is_zero() or not x.pow_mod(order, part).is_one():
        return False
    for p in (p for p in primes if fmpz(p).is_prime() and order % p == 0):
        if x.pow_mod(order // p, part).is_one():
            return False
        while rest % p == 0:
            rest //= p
    return rest == 1


def _polynomial(number: int, p: int) -> "nmod_poly":
    from flint import nmod_poly

    digits = []
    while number:
        number, digit = divmod(number, p)
        digits.append(digit)
    return nmod_poly(digits, p)


def _is_irreducible(polynomial: "nmod_poly") -> bool:
    return [power for _, power in polynomial.factor()[1]] == [1]
