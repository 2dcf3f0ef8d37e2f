"""The proved checker as an engine: on a certificate that is given, or on one that is made here."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from nlcodes._arguments import counted
from nlcodes._errors import InputError, LimitError, Undecided
from nlcodes._files import PathLike, about, as_path, write_file
from nlcodes._limits import MAX_CERTIFICATE_BYTES
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.evidence import Listed, arguments, listed, symmetries_of
from nlcodes.verify._checking.file import Certificate, check_target, packed, stored, unpacked
from nlcodes.verify._checking.judge import CertificateChecker, Evidence, StatedMatrices
from nlcodes.verify._checking.tree import Rows, Tree, TreeMaker, checks_of
from nlcodes.verify._engines.base import Contradiction, Engine, distance_engines

# A step takes about four bytes in the file, and up to this many in memory.
_MOST_STEPS, _BYTES_A_STEP = MAX_CERTIFICATE_BYTES // 4, 56
# A check runs in this process if its work cannot pass this bound, whatever the file holds.
_WORK_IN_THIS_PROCESS = 2 * 10**8
# So does the check of a tree that was made here, if both are estimated to take this long at most.
_SECONDS_IN_THIS_PROCESS = 2
_FEW_STEPS = 10**4  # A search for symmetries would cost more than it can save.
_HUGE = 1e18
# The checker is the best second opinion, so it is worth this many seconds even if another is quick.
_PATIENCE = 10


@distance_engines.register
def _second_opinion(code: StatedMatrices) -> Iterator[Engine]:
    if code.polynomial is None:  # Its checks are dense, and it has a better checker.
        yield NewCertificate(code, _PATIENCE)


def stated_matrices(representations: Iterable[object]) -> StatedMatrices:
    """The one representation that a certificate can be about. Raises `InputError` without it."""
    for representation in representations:
        if isinstance(representation, StatedMatrices):
            return representation
    raise InputError(
        "a certificate serves only a CSS code, a CRC, or a matrix or a polynomial with q = 2"
    )


def certificate_source(
    code: StatedMatrices, read: PathLike | None, write: PathLike | None
) -> "GivenCertificate | WrittenCertificate":
    """The engine that judges the certificate in one file, or makes one for the other."""
    if read is not None and write is not None:
        raise InputError("a certificate is either written or checked: ask for one at a time")
    return WrittenCertificate(code, write) if read is None else GivenCertificate(code, read)


class GivenCertificate(CertificateChecker):
    """Checks a file. It finds no witness, so a refusal leaves the claim unknown."""

    def __init__(self, code: StatedMatrices, path: PathLike) -> None:
        super().__init__(code)
        self._path, self._notes, self._written_for = path, tuple[str, ...](), 0

    def finish(self, is_proved: bool) -> tuple[str, ...]:
        """The notes for the verdict."""
        return self._notes

    def evidence(self, distance: int, budget: Budget) -> Evidence:
        given, n = stored(self._path, budget.seconds, budget.memory).certificate, self.code.n
        if isinstance(given, str):
            raise Undecided(given)
        self._notes, self._written_for = (f"read {as_path(self._path)}",), given.distance
        if given.n != n:
            raise _refused(f"it is for a code of length {given.n:,}, and this one has {n:,}")
        code = listed(self.code, budget)
        own = _kind_of_code(len(code.sides) or 1, code.generator is not None)
        sides = len(given.trees) * (1 if given.exchange is None else 2)
        if (other := _kind_of_code(sides, given.checks is not None)) != own:
            raise _refused(f"it is for {other}, and this is {own}")
        code = code.with_checks(given.checks)
        weights = code.row_weights
        work = (given.size + sum(weights)) * (100 + n + len(weights)) * max([1, *weights])
        work += 10 * (len(given.symmetries) + 1) * n * (n + len(weights) ** 2)
        return _evidence(code, given, work < _WORK_IN_THIS_PROCESS, budget)

    def refusal(self, distance: int) -> Exception:
        if self._written_for < distance:
            return _refused(f"it was written for distance {self._written_for:,}")
        return _refused(
            "it was written for other matrices or another order of their rows, or was altered"
        )


class NewCertificate(CertificateChecker):
    """Makes a certificate and checks it, if the estimate fits the limits and `patience` seconds.

    Patience is held against estimates alone, so that a busy machine checks what an idle one does.
    """

    def __init__(self, code: StatedMatrices, patience: float | None = None) -> None:
        super().__init__(code)
        self._patience = patience

    def evidence(self, distance: int, budget: Budget) -> Evidence:
        if self._patience is not None:  # A second opinion must leave time to the others.
            budget = budget.share(1 / 3)
        self._affordable(Listed(self.code.n), budget)  # Its length alone may rule it out.
        code = self._affordable(listed(self.code, budget), budget)
        if code.generator is not None:
            checks = checks_of(code.generator, code.n, budget)
            code = self._affordable(code.with_checks(checks), budget)
        certificate = self._as_checked(self._made(code, distance, budget), budget)
        images = filter(None, (*certificate.symmetries, certificate.exchange))
        seconds = _seconds_to_read(code) + certificate.size * _seconds_a_step(code)
        seconds += sum(_seconds_to_move(code, image) for image in images)
        return _evidence(code, certificate, seconds <= _SECONDS_IN_THIS_PROCESS, budget)

    def refusal(self, distance: int) -> Exception:
        return Contradiction("refused the certificate that was made for it")

    def _as_checked(self, certificate: Certificate, budget: Budget) -> Certificate:
        return certificate

    def _affordable(self, code: Listed, budget: Budget) -> Listed:
        """The code, unless reading it takes too much. Planning its tree costs a few readings."""
        # The maker keeps a few bits for each pair of positions or rows.
        lines = code.n + sum(len(rows) for side in code.sides for rows in side)
        if lines**2 // 2 > budget.memory:
            raise Undecided("the code is too long for a certificate in the memory allowed")
        seconds = _seconds_to_read(code)
        if seconds > (3 * budget.seconds if self._patience is None else self._patience / 3):
            raise self._too_large(f"rows so dense that reading them takes {_rounded(seconds)} s")
        return code

    def _made(self, code: Listed, distance: int, budget: Budget) -> Certificate:
        makers = [TreeMaker(code.n, *side, distance, budget) for side in code.sides]
        most, a_step = min(_MOST_STEPS, budget.memory // _BYTES_A_STEP), _seconds_a_step(code)
        if self._patience is not None:
            most = min(most, int(min(self._patience, budget.seconds * 3 / 4) / a_step))
        # Symmetry divides the steps by the number of positions in all the trees, at the very best.
        enough = _HUGE if self._patience is None else most * code.n * len(makers)
        steps = sum(maker.estimate((), enough, budget) for maker in makers)
        symmetries: Rows = ()
        exchange: Sequence[int] | None = None
        if _FEW_STEPS < steps < enough:
            with suppress(Undecided):
                symmetries, exchange = symmetries_of(code, budget.share(0.5))
        if self._patience is not None:  # Checking a permutation may cost more than it can save.
            worth = min(steps * a_step, self._patience)
            symmetries = [image for image in symmetries if _seconds_to_move(code, image) < worth]
            exchange = exchange if exchange and _seconds_to_move(code, exchange) < worth else None
        if symmetries or exchange:
            makers = makers[:1] if exchange else makers
            steps = sum(maker.estimate(symmetries, enough, budget) for maker in makers)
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
            trees.append(maker.make(symmetries, most - sum(len(t.steps) for t in trees), budget))
        checks = None if code.generator is None else code.sides[0].checks
        return Certificate(code.n, distance, tuple(trees), checks, symmetries, exchange)

    def _too_large(self, size: str) -> Undecided:
        hint = "; the ordinary verdict needs no certificate" if self._patience is None else ""
        return Undecided(f"the certificate would have {size}{hint}")


class WrittenCertificate(NewCertificate):
    """Makes a certificate for a file. The checker judges what the file's bytes read back as."""

    def __init__(self, code: StatedMatrices, path: object) -> None:
        super().__init__(code)
        with about("write_certificate"):
            self._path, self._data, self._steps = as_path(path), b"", 0
        check_target(self._path)

    def finish(self, is_proved: bool) -> tuple[str, ...]:
        """Write the file if the claim is proved, and return the notes for the verdict."""
        if not is_proved or not self._data:
            return ("no certificate was written",)
        write_file(self._path, self._data, overwrite=True)
        size = f"{counted(self._steps, 'step')} in {counted(len(self._data), 'byte')}"
        return (f"wrote {self._path}: {size}",)

    def _as_checked(self, certificate: Certificate, budget: Budget) -> Certificate:
        self._data, self._steps = packed(certificate), certificate.size
        try:
            return unpacked(self._data, budget.seconds, budget.memory)
        except LimitError as error:
            raise Undecided(str(error)) from None


def _evidence(code: Listed, certificate: Certificate, is_quick: bool, budget: Budget) -> Evidence:
    # For each permutation, each row is written as a sum of others, by an elimination.
    rows = sum(len(rows) for side in code.sides for rows in side)
    permutations = len(certificate.symmetries) + (certificate.exchange is not None)
    sums = permutations * rows * (80 + 4 * min(rows, code.n) + rows // 8)
    if certificate.size * _BYTES_A_STEP + sums > budget.memory:
        raise Undecided("out of memory")
    return Evidence(arguments(code, certificate, budget), is_quick)


def _refused(why: str) -> Undecided:
    return Undecided(f"the certificate is refused, which does not refute the claim: {why}")


def _kind_of_code(sides: int, has_generator: bool) -> str:
    if sides == 1:
        return f"a code given by a {'generator' if has_generator else 'parity-check'} matrix"
    return "a CSS code" if sides == 2 and not has_generator else "no kind of code"


def _seconds_to_read(code: Listed) -> float:
    """Before its first step, the checker compares each bit, and seeks each one in its row."""
    return 2e-8 * sum(code.n + weight**2 for weight in code.row_weights)


def _seconds_to_move(code: Listed, image: Sequence[int]) -> float:
    """To check a permutation. A row that it moves to no row is a sum of about half of the rows."""
    rows = {frozenset(row) for side in code.sides for matrix in side for row in matrix}
    strays = sum(frozenset(image[i] for i in row) not in rows for row in rows)
    return _seconds_to_read(code) + 1e-9 * strays * len(rows) * code.n


def _seconds_a_step(code: Listed) -> float:
    """The time to make one step and to check it."""
    return 3e-6 + 4e-9 * (code.n + len(code.sides[0].checks))


def _rounded(number: float) -> str:
    return f"{float(f'{number:.2g}'):,.0f}" if number < 1e12 else f"10^{len(f'{number:.0f}') - 1}"
