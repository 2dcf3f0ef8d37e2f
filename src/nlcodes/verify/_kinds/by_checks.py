"""What the kinds share whose checks are sums of one term a position."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import cast

from nlcodes._errors import Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.check_sums import CheckSums
from nlcodes.verify._engines.check_sums.group import Group, codewords
from nlcodes.verify._engines.check_sums.system import System
from nlcodes.verify._kinds.base import Subject
from nlcodes.verify._result import Pair, Witness


class ByChecks(Subject):
    """`translate` serves the engines and `checksums` the re-check. Neither may call the other."""

    is_linear = False  # Whether each difference that keeps the checks is a codeword.
    shift_order: Sequence[int] = ()

    def __init__(self, q: int, n: int, b: tuple[int, ...] | None, budget: Budget) -> None:
        """Without `b`, the claim is about every value of the checks."""
        self.q, self.n, self.b, self.budget = q, n, b, budget

    @abstractmethod
    def translate(self) -> System: ...

    @abstractmethod
    def checksums(self, word: Sequence[int]) -> tuple[int, ...]: ...

    @cached_property
    def system(self) -> System:
        return self.translate()

    def representations(self) -> Iterator[object]:
        yield CheckSums(self.n, self.b, lambda: self.system, self.is_linear, self.shift_order)

    def are_codewords(self, witness: Witness) -> bool:
        first, second = cast(Pair, witness)
        for word in (first, second):
            if len(word) != self.n or min(word) < 0 or max(word) >= self.q:
                return False
        sums = self.checksums(first)
        return first != second and sums == self.checksums(second) and self.b in (None, sums)

    def size_below_two(self, budget: Budget) -> int | None:
        if self.b is None or self.n * len(self.b) > 20_000:
            return None
        try:
            words = codewords(Group(self.system), self.b, {}, 2, budget, most_work=2**14)
        except Undecided:
            return None
        return None if words is None or len(words) == 2 else len(words)
