"""The method `theorem`: replay the proof, and check its hypotheses for one code."""

import threading
import time
from dataclasses import dataclass

from nlcodes._core.coset import least_sum_modulus
from nlcodes._primes import smallest_factor
from nlcodes.verify._budget import Budget, OutOfTime
from nlcodes.verify._system import PowerChecks
from nlcodes.verify._worker import isolated

TRUSTED = (
    "Z3's answer `unsat`",
    "the kernel (nlcodes/verify/_kernel.py) and the Z3 adapter (_z3.py)",
    "that the statement (_statement.py) says what is printed here",
    "the check of a code against the hypotheses (_theorem.py), in plain integers",
    "Python",
)


@dataclass(frozen=True)
class Replay:
    statement: str
    lemmas: tuple[str, ...]
    z3_version: str
    seconds: float


_lock = threading.Lock()
_replayed: list[Replay] = []


def replay(budget: Budget) -> Replay:
    """Have the kernel check the whole proof, once a process. Raises `Undecided` if it cannot."""
    if not _lock.acquire(timeout=max(0, budget.seconds)):
        raise OutOfTime
    try:
        if not _replayed:
            _replayed.append(isolated(budget.seconds, _replay_here, budget.seconds))
        return _replayed[0]
    finally:
        _lock.release()


def _replay_here(seconds: float) -> Replay:
    from nlcodes.verify import _proof, _statement, _z3

    start = time.monotonic()
    done = _proof.develop(seconds)
    # The proof could have proved anything. This is what ties it to the statement.
    done.kernel.prove("the theorem is as stated", done.statement.theorem, done.theorem)
    lemmas = tuple(done.kernel.lemmas)
    return Replay(_statement.IN_WORDS, lemmas, _z3.version(), time.monotonic() - start)


def failed_hypothesis(code: PowerChecks) -> str | None:
    """The first hypothesis of the theorem that this code does not meet, by name."""
    ell, least = code.modulus, least_sum_modulus(code.q, code.d)
    if code.q < 2 or code.d < 2:
        return "'q and d': both must be at least 2"
    if (factor := smallest_factor(ell)) != ell:
        return f"'prime': the modulus {ell} = {factor} × {ell // factor} is not a prime"
    if ell < code.q:
        return f"'alphabet': the modulus {ell} is below q = {code.q}"
    if code.locators == range(1, code.n + 1):
        distinct = code.n <= ell
    else:
        distinct = len({k % ell for k in code.locators}) == code.n
    if not distinct:
        return f"'locators': the n = {code.n} locators are not distinct mod {ell}"
    if code.sum_modulus < least and code.sum_modulus != ell:
        return f"'sum modulus': {code.sum_modulus} is below {least} and is not the prime"
    return None
