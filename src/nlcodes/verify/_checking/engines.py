"""The proved checker as an engine: on a certificate that is given, or on one that is made here."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import cast

from nlcodes._arguments import counted
from nlcodes._errors import InputError, LimitError, Undecided
from nlcodes._files import PathLike, about, as_path, write_file
from nlcodes._limits import MAX_CERTIFICATE_BYTES
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.file import Certificate, check_target, packed, stored, unpacked
from nlcodes.verify._checking.judge import (
    Matrices,
    Quotient,
    StatedMatrices,
    is_accepted,
    matrices_of,
)
from nlcodes.verify._checking.tree import LightWord, Rows, Tree, TreeMaker, checks_of
from nlcodes.verify._engines.base import (
    Algorithm,
    Contradiction,
    Engine,
    Role,
    beside_zero,
    distance_engines,
)
from nlcodes.verify._result import Finding, Method
from nlcodes.verify._worker import isolated

# A step takes about four bytes in the file, and up to this many in memory while it is read.
_MOST_STEPS, _BYTES_A_STEP = MAX_CERTIFICATE_BYTES // 4, 56
# The checker cannot look at the clock. Past this bound on its work, it gets a process of its own.
_WORK_IN_THIS_PROCESS = 2 * 10**8
_HUGE = 1e18
_SECONDS_A_LOOK = 2e-8
# The checker is the best second opinion, so it is worth this many seconds even if another is quick.
_PATIENCE = 10


@distance_engines.register
def _second_opinion(code: StatedMatrices) -> Iterator[Engine]:
    yield NewCertificate(code, _PATIENCE)


def stated_matrices(representations: Iterable[object]) -> StatedMatrices:
    """The one representation that a certificate can be about. Raises `InputError` without it."""
    for representation in representations:
        if isinstance(representation, StatedMatrices):
            return representation
    raise InputError("a certificate serves only a linear code with q = 2, or a CSS code")


def certificate_source(
    code: StatedMatrices, read: PathLike | None, write: PathLike | None
) -> "GivenCertificate | WrittenCertificate":
    """The engine that judges the certificate in one file, or makes one for the other."""
    if read is not None and write is not None:
        raise InputError("a certificate is either written or checked: ask for one at a time")
    return WrittenCertificate(code, write) if read is None else GivenCertificate(code, read)


class _Checker(Engine):
    method = cast(Method, "checker")  # `--method` does not choose it.
    algorithm, role = Algorithm.PROVED_CHECKER, Role.CHECKER

    def __init__(self, code: StatedMatrices) -> None:
        self._code = code

    @cached_property
    def _matrices(self) -> Matrices:
        return matrices_of(self._code)

    def _accepts(self, certificate: Certificate, distance: int, budget: Budget) -> bool:
        n, sides, generator = self._matrices
        if certificate.size * _BYTES_A_STEP > budget.memory:
            raise Undecided("out of memory")
        budget.check()
        every: list[Rows] = [*(rows for side in sides for rows in side), generator or ()]
        sizes = [len(row) for rows in (*every, certificate.checks or ()) for row in rows]
        work = (certificate.size + sum(sizes)) * (100 + n + len(sizes)) * max([1, *sizes])
        if work < _WORK_IN_THIS_PROCESS:
            return is_accepted(self._matrices, distance, certificate)
        return isolated(budget.seconds, is_accepted, self._matrices, distance, certificate)


class GivenCertificate(_Checker):
    """It finds no witness, so a certificate that is refused leaves the claim unknown."""

    def __init__(self, code: StatedMatrices, path: PathLike) -> None:
        super().__init__(code)
        self._path, self._notes = path, tuple[str, ...]()

    def finish(self, is_proved: bool) -> tuple[str, ...]:
        """The notes for the verdict."""
        return self._notes

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        given = stored(self._path, budget.seconds, budget.memory).certificate
        n, sides, generator = self._matrices
        if isinstance(given, str):
            raise Undecided(given)
        self._notes = (f"checked {as_path(self._path)}",)
        own = _kind_of_code(len(sides) or 1, generator is not None)
        if given.n != n:
            why = f"it is for a code of length {given.n:,}, and this one has {n:,}"
        elif (other := _kind_of_code(len(given.trees), given.checks is not None)) != own:
            why = f"it is for {other}, and this is {own}"
        elif self._accepts(given, distance, budget):
            yield Finding(distance)
            return
        elif given.distance < distance:
            why = f"it was written for distance {given.distance:,}"
        else:
            why = "it was written for other matrices or another order of their rows, or was altered"
        raise Undecided(f"the certificate is refused, which does not refute the claim: {why}")


class NewCertificate(_Checker):
    """It starts only if the estimate fits the limits, and `patience`, which is in seconds."""

    def __init__(self, code: StatedMatrices, patience: float | None = None) -> None:
        super().__init__(code)
        self._patience = patience
        self.certificate: Certificate | None = None  # Once the checker has accepted it.

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        if self._patience is not None:  # A second opinion must leave time to the others.
            budget = budget.share(min(1 / 3, 3 * self._patience / max(1, budget.seconds)))
        try:
            certificate = self._made(distance, budget)
        except LightWord as word:
            yield beside_zero(tuple(int(i in word.positions) for i in range(self._matrices.n)))
            return
        if not self._accepts(self._as_checked(certificate), distance, budget):
            raise Contradiction("refused the certificate that was made for it")
        self.certificate = certificate
        yield Finding(distance)

    def _as_checked(self, certificate: Certificate) -> Certificate:
        return certificate

    def _made(self, distance: int, budget: Budget) -> Certificate:
        n, sides, generator = self._matrices
        # The maker keeps a few bits for each pair of positions or rows.
        lines = n + sum(len(rows) for side in sides for rows in side)
        if lines**2 // 2 > budget.memory:
            raise Undecided("the code is too long to make a certificate in the memory allowed")
        self._check_density([generator or (), *(rows for side in sides for rows in side)], budget)
        planning = budget if self._patience is None else budget.share(0.3)
        checks = None if generator is None else checks_of(generator, n, planning)
        sides = sides or (Quotient(checks or ()),)
        makers = [TreeMaker(n, *side, distance, planning) for side in sides]
        most = min(_MOST_STEPS, budget.memory // _BYTES_A_STEP)
        a_step = _seconds_a_step(n, sides[0].checks)
        if self._patience is not None:
            most = min(most, int(min(self._patience, budget.seconds * 3 / 4) / a_step))
        enough = _HUGE if self._patience is None else most
        steps = sum(maker.estimate(enough, planning) for maker in makers)
        size = f"{'at least' if steps >= enough else 'about'} {_rounded(steps)} steps"
        if steps > most:
            room = "the memory allowed" if most < _MOST_STEPS else "a certificate"
            room = room if self._patience is None else "a second opinion"
            raise self._too_large(f"{size}, and {room} has room for {_rounded(most)}")
        if steps * a_step > 3 * budget.seconds:
            seconds = _rounded(steps * a_step)
            raise self._too_large(f"{size} and take about {seconds} s, which is past the timeout")
        # An estimate can be low.
        most = most if self._patience is None else 2 * most
        trees: list[Tree] = []
        for maker in makers:
            trees.append(maker.make(most - sum(len(tree.steps) for tree in trees), budget))
        return Certificate(n, distance, tuple(trees), checks)

    def _check_density(self, matrices: list[Rows], budget: Budget) -> None:
        """Before its first step, the checker seeks each one of a matrix in its row."""
        seconds = _SECONDS_A_LOOK * sum(len(row) ** 2 for rows in matrices for row in rows)
        if seconds > (3 * budget.seconds if self._patience is None else self._patience / 10):
            raise self._too_large(f"rows so dense that reading them takes {_rounded(seconds)} s")

    def _too_large(self, size: str) -> Undecided:
        hint = "; the ordinary verdict needs no certificate" if self._patience is None else ""
        return Undecided(f"the certificate would have {size}{hint}")


class WrittenCertificate(NewCertificate):
    """Makes a certificate for a file. The checker judges what the file's bytes read back as."""

    def __init__(self, code: StatedMatrices, path: object) -> None:
        super().__init__(code)
        with about("write_certificate"):
            self._path, self.data = as_path(path), b""
        check_target(self._path)

    def finish(self, is_proved: bool) -> tuple[str, ...]:
        """Write the file if the claim is proved, and return the notes for the verdict."""
        if not is_proved or self.certificate is None:
            return ("no certificate was written",)
        write_file(self._path, self.data, overwrite=True)
        size = f"{counted(self.certificate.size, 'step')} in {counted(len(self.data), 'byte')}"
        return (f"wrote {self._path}: {size}",)

    def _as_checked(self, certificate: Certificate) -> Certificate:
        self.data = packed(certificate)
        try:
            return unpacked(self.data)
        except LimitError as error:
            raise Undecided(str(error)) from None


def _kind_of_code(trees: int, has_generator: bool) -> str:
    if trees == 1:
        return f"a code given by a {'generator' if has_generator else 'parity-check'} matrix"
    return "a CSS code" if trees == 2 and not has_generator else "no kind of code"


def _seconds_a_step(n: int, checks: Rows) -> float:
    """To make it and to check it."""
    return 3e-6 + 4e-9 * (n + len(checks))


def _rounded(number: float) -> str:
    return f"{float(f'{number:.2g}'):,.0f}" if number < 1e12 else f"10^{len(f'{number:.0f}') - 1}"
