"""The BCH bound: find a run of roots, and have the trusted checker accept its certificate."""

from collections.abc import Iterator
from functools import partial

from nlcodes._errors import Undecided
from nlcodes._fields import field
from nlcodes._proof.replay import replay_bch
from nlcodes._proof.trusted.bch_certificate import Certificate, Multiples, flaw
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, Role, beside_zero
from nlcodes.verify._engines.check_sums.theorem import replay
from nlcodes.verify._engines.cyclic.flint_check import FlintCheck, has_root_run
from nlcodes.verify._result import Finding
from nlcodes.verify._shapes import BchCertificate
from nlcodes.verify._worker import isolated

# FLINT cannot be interrupted, so a higher degree goes to a process of its own.
_HIGHEST_QUICK_DEGREE = 64
_LONGEST_QUICK_WORD = 2**17
_BYTES_A_POSITION = 64


class BchBound(Engine):
    method = "algebra"
    algorithm = Algorithm.BCH_BOUND
    role = Role.ARGUMENT
    is_checked = True

    def __init__(self, code: Multiples) -> None:
        self._code = code

    def seconds(self, lower: int, distance: int, budget: Budget) -> float:
        return 0.02 if len(self._code.coefficients) - 1 <= _HIGHEST_QUICK_DEGREE else 0.5

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        from nlcodes.verify._engines.cyclic.bch_roots import search

        code, g = self._code, tuple(self._code.coefficients)
        # The polynomial is a codeword itself, and for an MDS code a lightest one.
        if len(g) - g.count(0) < distance:
            distance = len(g) - g.count(0)
            yield self._witness(g, budget)
        yield Finding(1)
        budget.check()
        is_quick = len(g) - 1 <= _HIGHEST_QUICK_DEGREE
        call = search if is_quick else partial(isolated, budget.seconds, search)
        certificate, period = call(code, distance)
        if period is not None and distance > 2:
            minus = field(code.q, code.field_polynomial).negate(period[1])
            yield self._witness((1, *[0] * (period[0] - 1), minus), budget)
        if certificate is None:
            raise Undecided("no run of roots has a step whose order is n or more")
        finding = _checked(code, certificate, budget)
        self._checker = FlintCheck(finding, partial(_holds_again, code, certificate))
        yield finding
        raise Undecided(f"the BCH bound gives distance {certificate.distance} only")

    def _witness(self, multiple: tuple[int, ...], budget: Budget) -> Finding:
        budget.check_room(
            _BYTES_A_POSITION * self._code.n, f"a witness has {self._code.n:,} symbols"
        )
        return beside_zero((0,) * (self._code.n - len(multiple)) + multiple)


def _holds_again(code: Multiples, certificate: Certificate, budget: Budget) -> bool:
    """Replay the kernel's proof of the bound, and check its hypotheses again on FLINT."""
    replay(budget, proof=replay_bch)
    if len(code.coefficients) - 1 <= _HIGHEST_QUICK_DEGREE and code.n <= _LONGEST_QUICK_WORD:
        return has_root_run(code, certificate)
    return isolated(budget.seconds, has_root_run, code, certificate)


def _checked(code: Multiples, certificate: Certificate, budget: Budget) -> Finding:
    if (fault := flaw(code, certificate, budget.check)) is not None:
        raise Undecided(f"the certificate fails, since {fault}: a bug in nlcodes")
    shown = BchCertificate(argument="BCH bound", **certificate._asdict())
    return Finding(certificate.distance, None, shown)
