"""Linear algebra over GF(2), with an int for each vector."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import xor


@dataclass(frozen=True)
class AffineMap:
    """A map over GF(2) from an integer to an integer: a constant, xor a column for each set bit."""

    constant: int
    columns: tuple[int, ...]  # What each input bit adds, lowest first.

    @classmethod
    def of_forms(cls, forms: Sequence[int], size: int) -> "AffineMap":
        """The map whose bit i has form i, on inputs of `size` bits."""
        constant, *columns = transposed(forms, size + 1)
        return cls(constant, tuple(columns))

    def __call__(self, number: int) -> int:
        return reduce(
            xor, (c for i, c in enumerate(self.columns) if number >> i & 1), self.constant
        )

    def input_for(self, value: int) -> int | None:
        """An input that gives this value, if there is one."""
        return Elimination(self.columns).choice(value ^ self.constant)


def symbols_of(number: int, n: int, bits: int = 1) -> tuple[int, ...]:
    """The n symbols of a word, the highest first."""
    if bits == 1:
        return tuple(map(int, f"{number:0{n}b}"))
    return tuple(number >> bits * i & (1 << bits) - 1 for i in reversed(range(n)))


def transposed(rows: Sequence[int], width: int) -> list[int]:
    """The columns of a binary matrix. Rows and columns are ints, with entry 0 lowest."""
    texts = [f"{row:0{width}b}" for row in reversed(rows)] or ["0" * width]
    return [int("".join(column), 2) for column in zip(*texts, strict=True)][::-1]


class Elimination:
    """Gaussian elimination over GF(2), which remembers the vectors that make up each pivot.

    A vector is an int. So is a *choice* of vectors: it has bit i set if it takes vector i.
    """

    def __init__(self, vectors: Iterable[int], check: Callable[[], object] = tuple) -> None:
        """`check` is called before each vector, and may raise to end the work."""
        self._pivots: dict[int, tuple[int, int]] = {}
        self.kernel: list[int] = []  # A basis of the choices that add up to zero.
        for i, vector in enumerate(vectors):
            check()
            rest, choice = self._reduced(vector, 1 << i)
            if rest:
                self._pivots[rest.bit_length()] = rest, choice
            else:
                self.kernel.append(choice)

    def choice(self, total: int) -> int | None:
        """A choice that adds up to `total`, if there is one."""
        rest, choice = self._reduced(total, 0)
        return None if rest else choice

    def _reduced(self, vector: int, choice: int) -> tuple[int, int]:
        while pivot := self._pivots.get(vector.bit_length()):
            vector, choice = vector ^ pivot[0], choice ^ pivot[1]
        return vector, choice
