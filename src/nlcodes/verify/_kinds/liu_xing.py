"""`LiuXing` and `Code`: the codes C_d(b)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import SupportsIndex

from nlcodes import _arguments as check
from nlcodes._arguments import Word
from nlcodes._code import Code, shape
from nlcodes._core.coset import check_moduli, least_sum_modulus
from nlcodes._limits import MAX_PRIME, MAX_SUM_MODULUS
from nlcodes._primes import next_prime
from nlcodes._proof.trusted.hypotheses import PowerChecks
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.check_sums.system import Component, System, check_room
from nlcodes.verify._kinds.base import Keys, Kind, TupleCode, register
from nlcodes.verify._kinds.by_checks import ByChecks

_STEP = 2**16


@dataclass(frozen=True, init=False)
class LiuXing(TupleCode):
    """C_d(b) as the paper states it, for one b or, without `b`, for every b.

    `modulus` replaces ℓ. It may be composite or too small, so that a wrong claim can be tested.
    `sum_modulus` replaces (d−1)(q−1)+1 in the same way.
    It raises `InputError` for a bad argument, and `LimitError` past a limit.
    """

    q: int
    n: int
    d: int
    modulus: int
    b: tuple[int, ...] | None
    sum_modulus: int | None = None

    def __init__(
        self,
        q: SupportsIndex,
        n: SupportsIndex,
        d: SupportsIndex,
        *,
        modulus: SupportsIndex | None = None,
        b: Word | None = None,
        sum_modulus: SupportsIndex | None = None,
    ) -> None:
        q, n, d = shape(q, n, d)
        modulus = next_prime(max(q, n)) if modulus is None else modulus
        modulus = check.integer("modulus", modulus, 2, limit=MAX_PRIME)
        if sum_modulus is not None:
            sum_modulus = check.integer("sum_modulus", sum_modulus, 2, limit=MAX_SUM_MODULUS)
        if b is not None:
            moduli = check_moduli(sum_modulus or least_sum_modulus(q, d), modulus, d)
            b = check.residues("b", b, moduli)
        vars(self).update(q=q, n=n, d=d, modulus=modulus, b=b, sum_modulus=sum_modulus)


class LiuXingSubject(ByChecks):
    def __init__(self, code: Code | LiuXing, budget: Budget) -> None:
        super().__init__(code.q, code.n, code.b, budget)
        if isinstance(code, Code):
            options = code.prime, code.sum_modulus, code.locators
        else:
            sum_modulus = code.sum_modulus or least_sum_modulus(code.q, code.d)
            options = code.modulus, sum_modulus, range(1, code.n + 1)
        self._checks = PowerChecks(code.q, code.n, code.d, *options, code.b)

    def checksums(self, word: Sequence[int]) -> tuple[int, ...]:
        """Σ x_i, and then Σ k_i^j·x_i."""
        code = self._checks
        terms = [(k, x) for k, x in zip(code.locators, word, strict=True) if x]
        sums = [sum(word) % code.sum_modulus]
        for _ in range(code.d - 2):
            terms = [(k, x * k % code.modulus) for k, x in terms]
            sums.append(sum(x for _, x in terms) % code.modulus)
        return tuple(sums)

    def translate(self) -> System:
        code = self._checks
        check_room(code.n * (code.d - 1), self.budget)
        components = [Component(code.sum_modulus, (1,) * code.n)]
        for j in range(1, code.d - 1):
            weights: list[int] = []
            for start in range(0, code.n, _STEP):
                self.budget.check()
                weights += [pow(k, j, code.modulus) for k in code.locators[start : start + _STEP]]
            components.append(Component(code.modulus, weights))
        return System(code.q, code.n, tuple(components), code.b)

    def representations(self) -> Iterator[object]:
        yield self._checks
        yield from super().representations()


def _title(keys: Keys, code: LiuXing) -> str:
    which = "every b" if code.b is None else f"b={','.join(map(str, code.b))}"
    total = f", the sum mod {code.sum_modulus}" if code.sum_modulus else ""
    return f"q={code.q} n={code.n} d={code.d} mod {code.modulus}{total}, {which}"


register(
    Kind(
        "liu-xing",
        (LiuXing, Code),
        LiuXingSubject,
        required=("q", "n", "d"),
        optional=("modulus", "b", "sum_modulus"),
        read=lambda keys, _: LiuXing(**keys),
        flags=(("d",),),
        title=_title,
    )
)
