"""`Code`: checks its input once, then calls down."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import log
from typing import TYPE_CHECKING, SupportsIndex

from nlcodes import _arguments as check
from nlcodes._arguments import Received, Word
from nlcodes._core import decoder
from nlcodes._core.coset import Coset, least_sum_modulus
from nlcodes._errors import DecodeError, InputError
from nlcodes._fast import stages_for
from nlcodes._limits import MAX_N, MAX_PRIME, MAX_Q, MAX_SUM_MODULUS
from nlcodes._primes import next_prime, smallest_factor
from nlcodes._proof.trusted.hypotheses import PowerChecks, failed_condition
from nlcodes._results import Decoded, DecodedBatch, Pair

if TYPE_CHECKING:
    from nlcodes._results import MaskLike, Matrix, MatrixLike


def shape(q: object, n: object, d: object) -> tuple[int, int, int]:
    q = check.integer("q", q, 2, limit=MAX_Q)
    n = check.integer("n", n, 2, limit=MAX_N)
    return q, n, check.integer("d", d, 2, n)


@dataclass(frozen=True, init=False, repr=False)
class Code:
    """Liu and Xing's code C_d(b): words of n symbols below q, any two at least d apart.

    A word x is a codeword when Σx_i ≡ b[0] mod `sum_modulus` and, for j from 1 to d−2,
    Σ locators[i]^j·x_i ≡ b[j] mod `prime`.

    `b` defaults to zeros, `prime` to the smallest one ≥ max(q, n), and `locators` to 1..n.
    `sum_modulus` is at least (d−1)(q−1)+1, which is its default, or equal to the prime.
    It raises `InputError` for arguments that break these rules, and `LimitError` past a limit.

    >>> code = Code(q=10, n=6, d=3, b=(2, 3))
    >>> code.decode([1, 2, 3, 9, 5, 6]).codeword
    (1, 2, 3, 4, 5, 6)
    """

    _coset: Coset

    if TYPE_CHECKING:

        def _witness(self) -> Pair: ...

    def __init__(
        self,
        q: SupportsIndex,
        n: SupportsIndex,
        d: SupportsIndex,
        *,
        b: Word | None = None,
        prime: SupportsIndex | None = None,
        sum_modulus: SupportsIndex | None = None,
        locators: Word | None = None,
    ) -> None:
        q, n, d = shape(q, n, d)
        prime = _checked_prime(prime, max(q, n))
        coset = Coset(
            q,
            n,
            d,
            prime,
            _checked_sum_modulus(sum_modulus, least_sum_modulus(q, d), prime),
            _checked_locators(locators, n, prime),
            (0,) * (d - 1),
        )
        if b is not None:
            coset = replace(coset, b=check.residues("b", b, coset.moduli))
        object.__setattr__(self, "_coset", coset)

    @classmethod
    def largest(
        cls,
        q: SupportsIndex,
        n: SupportsIndex,
        d: SupportsIndex,
        *,
        prime: SupportsIndex | None = None,
        sum_modulus: SupportsIndex | None = None,
        locators: Word | None = None,
    ) -> Code:
        """The code whose b has the most words; on a tie, the first in lexicographic order.

        It raises as `Code` does, and `LimitError` if the codes are too large to count.
        """
        from nlcodes._fast import counting

        any_b = cls(q, n, d, prime=prime, sum_modulus=sum_modulus, locators=locators)
        b = counting.best_b(any_b._coset)
        return cls(q, n, d, b=b, prime=prime, sum_modulus=sum_modulus, locators=locators)

    @property
    def q(self) -> int:
        """The size of the alphabet."""
        return self._coset.q

    @property
    def n(self) -> int:
        """The length of a word."""
        return self._coset.n

    @property
    def d(self) -> int:
        """Any two codewords differ in at least this many positions."""
        return self._coset.d

    @property
    def b(self) -> tuple[int, ...]:
        """The d − 1 check sums that every codeword has."""
        return self._coset.b

    @property
    def prime(self) -> int:
        """The modulus ℓ of every check but the first."""
        return self._coset.prime

    @property
    def sum_modulus(self) -> int:
        """The modulus M of the first check, the plain sum."""
        return self._coset.sum_modulus

    @property
    def locators(self) -> Sequence[int]:
        """For each position, the number whose powers weigh its symbol."""
        return self._coset.locators

    @property
    def redundancy(self) -> float:
        """What the checks cost, in symbols. The best b costs at most this."""
        return log(self.sum_modulus, self.q) + (self.d - 2) * log(self.prime, self.q)

    def checksums(self, word: Word) -> tuple[int, ...]:
        """The b for which this word is a codeword. A malformed word raises `InputError`."""
        return self._stages[0](self._coset, check.word("word", word, self.n, self.q))

    def __contains__(self, word: Word) -> bool:
        """Whether every check holds. A malformed word raises `InputError`."""
        return self.checksums(word) == self.b

    def decode(self, received: Received, *, max_errors: SupportsIndex | None = None) -> Decoded:
        """The codeword with 2·errors + erasures < d, if and only if there is one.

        None marks an erasure. A lower `max_errors` trades correction for detection.
        Raises `DecodeError` when there is no such codeword.
        """
        coset = self._coset
        word, erasures = check.received_word("received", received, coset.n, coset.q)
        most = error_cap(max_errors, coset.n)
        found = decoder.decode(coset, word, erasures, most, *self._stages)
        if found is None:
            raise no_codeword(coset.d, len(erasures), most)
        return Decoded(tuple(found[0]), tuple(found[1]), tuple(erasures))

    def checksums_batch(self, words: MatrixLike) -> Matrix:
        """The check sums of each row of a 2-D integer array, as int64.

        It raises `InputError` for a wrong shape, or a symbol outside the alphabet.
        """
        from nlcodes._fast import batch

        return batch.checksums_batch(self._coset, words)

    def decode_batch(
        self,
        words: MatrixLike,
        *,
        erased: MaskLike | None = None,
        b: MatrixLike | None = None,
        max_errors: SupportsIndex | None = None,
    ) -> DecodedBatch:
        """Decode each row of a 2-D integer array as `decode` would. The input is never changed.

        `erased` is a boolean mask of the same shape; what stands under it is ignored.
        `b` gives one row of check sums for each word, in place of the code's own.
        A malformed array raises `InputError`. A row past repair raises nothing: its `ok` is False.
        """
        from nlcodes._fast import batch

        return batch.decode_batch(self._coset, words, erased, b, error_cap(max_errors, self.n))

    def size(self) -> int:
        """The exact number of codewords. For some b it is 0.

        It raises `LimitError` if the code is too large to count.
        """
        from nlcodes._fast import counting

        return counting.size(self._coset)

    def rank(self, word: Word) -> int:
        """The index of a codeword in lexicographic order.

        It raises `InputError` for any other word, and `LimitError` as `size` does.
        """
        from nlcodes._fast import counting

        if word not in self:
            raise InputError(f"word {check.show(word)} is not a codeword of {self!r}")
        return counting.rank(self._coset, check.word("word", word, self.n, self.q))

    def unrank(self, index: SupportsIndex) -> tuple[int, ...]:
        """The codeword with this index in lexicographic order.

        It raises `InputError` unless 0 ≤ index < `size()`, and `LimitError` as `size` does.
        """
        from nlcodes._fast import counting

        check.integer("index", index, 0)
        size = counting.size_for_ranking(self._coset)
        if size == 0:
            raise InputError(f"{self!r} has no words; Code.largest picks the b with the most")
        return counting.unrank(self._coset, check.integer("index", index, 0, size - 1))

    @cached_property
    def _stages(self) -> tuple[decoder.Checksums, decoder.Locate]:
        """Every call of the core takes these, so the theorem's hypotheses are checked here."""
        if failed := failed_condition(self._power_checks):
            raise AssertionError(f"a bug in nlcodes: {self!r} lacks the hypothesis {failed}")
        return stages_for(self._coset)

    @property
    def _power_checks(self) -> PowerChecks:
        own = self._coset
        return PowerChecks(own.q, own.n, own.d, own.prime, own.sum_modulus, own.locators, own.b)

    def __getstate__(self) -> dict[str, Coset]:
        # A fresh copy leaves the cached tables behind.
        return {"_coset": replace(self._coset)}

    def __setstate__(self, state: dict[str, Coset]) -> None:
        """A pickle is held to the theorems' hypotheses, as arguments are."""
        own = state["_coset"]
        options = {"prime": own.prime, "sum_modulus": own.sum_modulus}
        checked = Code(own.q, own.n, own.d, b=own.b, locators=own.locators, **options)
        object.__setattr__(self, "_coset", checked._coset)

    def __repr__(self) -> str:
        parts = [f"q={self.q}", f"n={self.n}", f"d={self.d}"]
        if any(self.b):
            parts.append(f"b={check.show(self.b)}")
        if self.prime != next_prime(max(self.q, self.n)):
            parts.append(f"prime={self.prime}")
        if self.sum_modulus != least_sum_modulus(self.q, self.d):
            parts.append(f"sum_modulus={self.sum_modulus}")
        if not isinstance(self.locators, range):
            parts.append(f"locators={check.show(self.locators)}")
        return f"Code({', '.join(parts)})"


def error_cap(max_errors: object, n: int) -> int:
    return n if max_errors is None else check.integer("max_errors", max_errors, 0, n)


def no_codeword(d: int, erasures: int, max_errors: int) -> DecodeError:
    if erasures >= d:
        return DecodeError(f"{erasures} erasures are too many: distance {d} fills at most {d - 1}")
    radius = min(max_errors, (d - 1 - erasures) // 2)
    message = f"no codeword is within {radius} error{'' if radius == 1 else 's'} of this word"
    if erasures:
        message += f", besides its {erasures} erasure{'' if erasures == 1 else 's'}"
    return DecodeError(message)


def _checked_prime(value: object, least: int) -> int:
    if value is None:
        return next_prime(least)
    prime = check.integer("prime", value, least, limit=MAX_PRIME)
    factor = smallest_factor(prime)
    if factor != prime:
        raise InputError(
            f"prime must be a prime, not {prime} = {factor} × {prime // factor}; "
            f"the next one is {next_prime(prime)}"
        )
    return prime


def _checked_sum_modulus(value: object, least: int, prime: int) -> int:
    if value is None:
        return least
    modulus = check.integer("sum_modulus", value, 2, limit=MAX_SUM_MODULUS)
    if modulus < least and modulus != prime:
        raise InputError(
            f"sum_modulus must be at least (d-1)(q-1)+1 = {least}, or the prime {prime}, "
            f"not {modulus}"
        )
    return modulus


def _checked_locators(value: object, n: int, prime: int) -> Sequence[int]:
    default = range(1, n + 1)
    if value is None or (isinstance(value, range) and value == default):
        return default
    # Kept in 1..prime, so that equal codes compare equal.
    locators = tuple((k - 1) % prime + 1 for k in check.integers("locators", value, n))
    if len(set(locators)) < n:
        first: dict[int, int] = {}
        for i, k in enumerate(locators):
            if first.setdefault(k, i) != i:
                raise InputError(
                    f"locators must be distinct mod {prime}, but locators[{first[k]}] and "
                    f"locators[{i}] are both {k % prime}"
                )
    return default if locators == tuple(default) else locators
