"""Each method's checks, from their definition, for the proved functions in `_core/membership.py`.

This file is trusted to state them rightly, and to check that theorem's hypotheses. It uses nothing
of the encoders and decoders whose words it judges.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from itertools import chain, product
from operator import xor

from nlcodes._codec.layout import AnyLayout, Layout
from nlcodes._codec.shortest.layouts import VERHOEFF, DigitLayout, PolynomialLayout
from nlcodes._core import membership
from nlcodes._core.coset import Coset
from nlcodes._fields import field
from nlcodes._limits import MAX_FIELD

MOST_CELLS = 2**20  # In a parity-check matrix. Plain Python takes about a second to build so many.

Words = Sequence[Sequence[int]]


class Definition(ABC):
    """A word is a codeword if its terms, one for each position and joined in order, cancel."""

    def __init__(self, own: AnyLayout) -> None:
        self._q, self._n = own.q, own.n

    def require(self, words: Words) -> None:
        """Raise `AssertionError` unless proved code finds that each word is a codeword."""
        symbols = {0, *chain.from_iterable(words)}
        fits = set(map(len, words)) <= {self._n} and min(symbols) == 0 and max(symbols) < self._q
        if not (fits and self._are_codewords(words)):
            raise AssertionError("a bug in nlcodes: a word that it found valid fails its checks")

    @abstractmethod
    def _are_codewords(self, words: Words) -> bool: ...

    @abstractmethod
    def term(self, position: int, symbol: int) -> int:
        """What the symbol contributes there. The term 0 contributes nothing."""

    @abstractmethod
    def join(self, terms: Sequence[int]) -> int: ...

    def cancels(self, joined: int) -> bool:
        return joined == 0


class Sums(Definition):
    """Checks that are linear in the digits of the symbols, each digit given as (place, radix).

    `sums(i, x)` is what the symbol x at position i adds to each check.
    """

    def __init__(
        self,
        own: AnyLayout,
        digits: list[tuple[int, int]],
        moduli: Sequence[int],
        sums: Callable[[int, int], list[int]],
    ) -> None:
        super().__init__(own)
        columns = [sums(i, place) for i in range(own.n) for place, _ in digits]
        rows = [[x % m for x in row] for m, *row in zip(moduli, *columns, strict=True)]
        self._moduli, self._width = moduli, len(digits)
        self._base = len(columns) * max(own.q, *moduli) ** 2 + 1
        self._packed = membership.pack(rows, len(columns), self._base)
        self._digits = lru_cache(MAX_FIELD)(lambda x: [x // place % p for place, p in digits])

    def _are_codewords(self, words: Words) -> bool:
        if self._width > 1:
            words = [list(chain.from_iterable(map(self._digits, word))) for word in words]
        return membership.first_invalid(self._packed, self._base, self._moduli, words) is None

    def term(self, position: int, symbol: int) -> int:
        if self._width == 1:
            return self._packed[position] * symbol
        digits = enumerate(self._digits(symbol), position * self._width)
        return sum(self._packed[i] * digit for i, digit in digits)

    def join(self, terms: Sequence[int]) -> int:
        return sum(terms)

    def cancels(self, joined: int) -> bool:
        for modulus in reversed(self._moduli):
            joined, total = divmod(joined, self._base)
            if total % modulus:
                return False
        return True


class Parities(Definition):
    """`Sums` where every modulus and radix is 2. A table of each symbol's bits is much faster."""

    def __init__(self, own: AnyLayout, width: int, sums: Callable[[int, int], list[int]]) -> None:
        super().__init__(own)
        self._terms = [[0] for _ in range(own.n)]
        for (i, terms), place in product(enumerate(self._terms), range(width)):
            column = sum(x % 2 << j for j, x in enumerate(sums(i, 1 << place)))
            terms.extend([term ^ column for term in terms])

    def _are_codewords(self, words: Words) -> bool:
        return membership.first_by_xor(self._terms, words) is None

    def term(self, position: int, symbol: int) -> int:
        return self._terms[position][symbol]

    def join(self, terms: Sequence[int]) -> int:
        return reduce(xor, terms, 0)


class Symmetries(Definition):
    """The method `dihedral`: the symbol s, e places from the right, stands for the map T^e(s)."""

    def __init__(self, own: DigitLayout) -> None:
        super().__init__(own)
        self._sides, self._verhoeff = own.q // 2, [list(range(len(VERHOEFF)))]
        while (following := [VERHOEFF[x] for x in self._verhoeff[-1]]) != self._verhoeff[0]:
            self._verhoeff.append(following)

    def _are_codewords(self, words: Words) -> bool:
        return not any(self.join(list(map(self.term, range(self._n), word))) for word in words)

    def term(self, position: int, symbol: int) -> int:
        power, sides = self._n - 1 - position, self._sides
        if self._q == len(VERHOEFF):
            return self._verhoeff[power % len(self._verhoeff)][symbol]
        if symbol >= sides:
            return sides + (symbol + power) % sides
        return -symbol % sides if power % 2 else symbol

    def join(self, terms: Sequence[int]) -> int:
        return membership.compose(self._sides, terms)


def power_sums(own: Layout, code: Coset) -> Definition | None:
    """The check sums of a method of `design`. Here and below, None means too many cells."""
    if own.n * (own.d - 1) > MOST_CELLS:
        return None
    size = (own.n - own.k) // (code.n - own.k)  # The digits of a check, which `spelled` has.

    def sums(i: int, x: int) -> list[int]:
        if i >= own.k:
            group, digit = divmod(i - own.k, size)
            i, x = own.k + group, x * own.q ** (size - 1 - digit)
        return [x, *(row[i] * x for row in code.power_rows)]

    return Sums(own, [(1, own.q)], code.moduli, sums)


def remainders(own: PolynomialLayout) -> Definition | None:
    """For `bch` and `cyclic`: the checks are the digits of the word's remainder."""
    over, tail = field(own.field), own.coefficients[1:]
    if own.n * len(tail) * over.degree**2 > MOST_CELLS:
        return None
    powers = [[0] * (len(tail) - 1) + [1]]  # x^e mod the polynomial.
    while len(powers) < own.n:
        top, *rest = *powers[-1], 0
        powers.append(
            [over.subtract(a, over.multiply(top, c)) for a, c in zip(rest, tail, strict=True)]
        )
    digits = lru_cache(None)(over.digits)

    def sums(i: int, x: int) -> list[int]:
        return [digit for c in powers[-1 - i] for digit in digits(over.multiply(x, c))]

    if over.p == 2 and own.n * over.q <= MOST_CELLS:
        return Parities(own, over.degree, sums)
    places = [(over.p**t, over.p) for t in range(over.degree)]
    return Sums(own, places, [over.p] * (len(tail) * over.degree), sums)


def check_symbol(own: DigitLayout) -> Definition | None:
    """For `dihedral`, and for `weighted`, which has a weighted sum in each of its fields."""
    if own.method == "dihedral":
        return Symmetries(own)
    places: list[tuple[int, int]] = []
    for radix in own.radices:
        primes = [radix] if radix > MAX_FIELD else [field(radix).p] * field(radix).degree
        for p in primes:
            places.append((places[-1][0] * places[-1][1] if places else 1, p))

    def sums(i: int, x: int) -> list[int]:
        found, power = [], own.n - 1 - i
        for radix in own.radices:
            x, part = divmod(x, radix)
            if radix > MAX_FIELD:
                found.append(part * pow(2, power, radix))
            else:
                over = field(radix)
                found += over.digits(over.multiply(part, over.exp[power % (radix - 1)]))
        return found

    if {p for _, p in places} == {2} and own.n * own.q <= MOST_CELLS:
        return Parities(own, len(places), sums)
    is_long = own.n * len(places) ** 2 > MOST_CELLS
    return None if is_long else Sums(own, places, [p for _, p in places], sums)
