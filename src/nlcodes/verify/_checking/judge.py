"""From a code and a claimed distance to the proved checker, and from its answer to a bound.

The checker's theorem starts where this file ends, so a verdict from a certificate trusts it. It
need not trust the evidence, or whatever made or read that.
"""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple, cast, final

from nlcodes._core.certificate import Matrix, accepts_checks, accepts_css, accepts_generator
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.tree import LightWord
from nlcodes.verify._engines.base import Algorithm, Engine, Role, beside_zero
from nlcodes.verify._result import Finding, Method
from nlcodes.verify._worker import isolated


class StatedMatrices(NamedTuple):
    """A binary code as the user wrote it, in one of four ways. The checker checks n."""

    n: int
    generator: Matrix | None = None
    parity_check: Matrix | None = None
    css: tuple[Matrix, Matrix] | None = None  # The X checks and the Z checks.
    polynomial: tuple[int, ...] | None = None  # Its coefficients, the highest power's first.

    def spanning_rows(self) -> Matrix | None:
        """The generator matrix, or else each shift of the polynomial that fits in n bits."""
        if self.polynomial is None:
            return self.generator
        room = self.n - len(self.polynomial)
        return [(0,) * i + self.polynomial + (0,) * (room - i) for i in range(room + 1)]


class Evidence(NamedTuple):
    arguments: tuple[Any, ...]  # The checker's, after the distance.
    is_quick: bool  # The checker cannot look at the clock, so a long check gets its own process.


def is_accepted(code: StatedMatrices, distance: int, arguments: tuple[Any, ...]) -> bool:
    if code.css is not None:
        return accepts_css(code.n, *code.css, distance, *arguments) != 0
    if code.parity_check is not None:
        return accepts_checks(code.n, code.parity_check, distance, *arguments) != 0
    rows = code.spanning_rows()
    return rows is not None and accepts_generator(code.n, rows, distance, *arguments) != 0


class CertificateChecker(Engine):
    """Reports a bound only if the checker has accepted that very bound, for this very code."""

    method = cast(Method, "checker")  # `--method` does not choose it.
    algorithm, role = Algorithm.PROVED_CHECKER, Role.CHECKER
    is_checked = True

    def __init__(self, code: StatedMatrices) -> None:
        self.code = code

    @abstractmethod
    def evidence(self, distance: int, budget: Budget) -> Evidence:
        """Raises `LightWord` if it finds the claim false, and `Undecided` if it has none."""

    @abstractmethod
    def refusal(self, distance: int) -> Exception:
        """What to raise if the checker refuses the evidence."""

    @final
    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        try:
            arguments, is_quick = self.evidence(distance, budget)
        except LightWord as word:
            yield beside_zero(tuple(int(i in word.positions) for i in range(self.code.n)))
            return
        budget.check()
        call = self.code, distance, arguments
        if not (is_accepted(*call) if is_quick else isolated(budget.seconds, is_accepted, *call)):
            raise self.refusal(distance)
        yield Finding(distance)
