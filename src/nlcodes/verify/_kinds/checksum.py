"""`Checksum`: weighted sums and tables, mod m or by xor."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import getitem, mul, xor
from typing import SupportsIndex

from nlcodes import _arguments as check
from nlcodes._arguments import Row, Word
from nlcodes._errors import InputError, LimitError
from nlcodes._files import about, check_keys
from nlcodes._limits import MAX_CHECK_BITS, MAX_N, MAX_Q
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.check_sums.system import Component, System
from nlcodes.verify._kinds import from_functions
from nlcodes.verify._kinds.base import ClaimOrigin, Keys, Kind, TupleCode, register
from nlcodes.verify._kinds.by_checks import ByChecks
from nlcodes.verify._result import Witness


@dataclass(frozen=True, init=False)
class Check:
    """One check sum: `modulus` with `weights`, `modulus` with `tables`, or `xor` with `tables`.

    Symbol x at position i adds `weights[i] * x`, or `tables[i][x]`.
    It raises `InputError` for a bad argument, and `LimitError` past a limit.
    """

    modulus: int | None
    weights: tuple[int, ...] | None
    tables: tuple[tuple[int, ...], ...] | None
    xor: bool

    def __init__(
        self,
        *,
        modulus: SupportsIndex | None = None,
        weights: Word | None = None,
        tables: Row[Word] | None = None,
        xor: bool = False,
    ) -> None:
        check.instance("xor", xor, bool, "true or false")
        if (
            (modulus is None) != xor
            or (weights is None) == (tables is None)
            or (xor and tables is None)
        ):
            raise InputError(
                "a check takes modulus and weights, modulus and tables, or xor = true and tables"
            )
        if modulus is not None:
            modulus = check.integer("modulus", modulus, 1)
            _check_bits("modulus", modulus.bit_length())
        if weights is not None:
            weights = check.integers("weights", weights, None)
        if tables is not None:
            rows = check.row("tables", tables, None, "tables")
            tables = tuple(check.integers(f"tables[{i}]", t, None) for i, t in enumerate(rows))
            for i, table in enumerate(tables if xor else ()):
                check.integer(f"each entry of tables[{i}]", min(table, default=0), 0)
                _check_bits(f"tables[{i}]", max(table, default=0).bit_length())
        vars(self).update(modulus=modulus, weights=weights, tables=tables, xor=xor)


@dataclass(frozen=True, init=False)
class Checksum(TupleCode):
    """The words of n symbols below q whose checks equal `b`. Without `b`, every such code.

    It raises `InputError` for a bad argument, and `LimitError` past a limit.
    """

    q: int
    n: int
    checks: tuple[Check, ...]
    b: tuple[int, ...] | None
    _function: from_functions.ReadFunction | None = field(default=None, compare=False, repr=False)

    def __init__(
        self, q: SupportsIndex, n: SupportsIndex, checks: Row[Check], *, b: Word | None = None
    ) -> None:
        q = check.integer("q", q, 2, limit=MAX_Q)
        n = check.integer("n", n, 1, limit=MAX_N)
        items = check.row("checks", checks, None, "checks")
        if not items:
            raise InputError("checks must hold at least one check")
        checks = tuple(_fitted(f"checks[{j}]", item, q, n) for j, item in enumerate(items))
        if b is not None:
            b = check.residues("b", b, [c.modulus or 2**MAX_CHECK_BITS for c in checks])
        vars(self).update(q=q, n=n, checks=checks, b=b)

    @classmethod
    def from_function(
        cls,
        function: Callable[[list[int]], SupportsIndex],
        q: SupportsIndex,
        n: SupportsIndex,
        *,
        assume_pure: bool = False,
    ) -> Checksum:
        """For each value of `function`, the lists of n symbols below q that have it.

        q is a power of 2. The function's source is read for all lists at once. It raises
        `InputError` if that cannot be done exactly, or if the function is not affine over GF(2).
        With `assume_pure`, one that cannot be read is called on every list, of up to 2²⁴.

        >>> Checksum.from_function(lambda word: word[0] ^ word[1] >> 1, 4, 2).checks[0].tables
        ((0, 1, 2, 3), (0, 0, 1, 1))
        """
        tables, read = from_functions.xor_tables(function, q, n, assume_pure)
        code = cls(q, n, [Check(xor=True, tables=tables)])
        vars(code).update(_function=read)
        return code


def _fitted(name: str, value: object, q: int, n: int) -> Check:
    one = check.instance(name, value, Check, "a Check")
    if one.weights is not None and len(one.weights) != n:
        raise InputError(f"{name}.weights must have n = {n} entries, not {len(one.weights)}")
    if one.tables is not None and len(one.tables) != n:
        raise InputError(f"{name}.tables must have n = {n} tables, not {len(one.tables)}")
    for i, table in enumerate(one.tables or ()):
        if len(table) != q:
            raise InputError(f"{name}.tables[{i}] must have q = {q} entries, not {len(table)}")
    return one


def _check_bits(name: str, bits: int) -> None:
    if bits > MAX_CHECK_BITS:
        raise LimitError(f"{name} has {bits:,} bits, past the limit of {MAX_CHECK_BITS:,}")


class ChecksumSubject(ByChecks):
    def __init__(self, code: Checksum, budget: Budget) -> None:
        super().__init__(code.q, code.n, code.b, budget)
        self._checks, self._function = code.checks, code._function
        self.notes = code._function.notes if code._function else ()

    def are_codewords(self, witness: Witness) -> bool:
        function = self._function
        return super().are_codewords(witness) and (not function or function.agrees(witness))

    def checksums(self, word: Sequence[int]) -> tuple[int, ...]:
        sums = []
        for one in self._checks:
            terms = (
                map(getitem, one.tables, word) if one.tables else map(mul, one.weights or (), word)
            )
            sums.append(reduce(xor, terms) if one.modulus is None else sum(terms) % one.modulus)
        return tuple(sums)

    def translate(self) -> System:
        b = self.b or (0,) * len(self._checks)
        return System(self.q, self.n, tuple(map(_component, self._checks, b)), self.b)


def _component(one: Check, b: int) -> Component:
    tables = one.tables or ()
    if one.modulus is None:
        return Component(1 << max(b, *map(max, tables)).bit_length(), tables=tables, xor=True)
    modulus = one.modulus
    weights = [weight % modulus for weight in one.weights or ()]
    return Component(modulus, weights, [[entry % modulus for entry in t] for t in tables])


def _read(keys: Keys, origin: ClaimOrigin) -> Checksum:
    checks = []
    for j, entry in enumerate(
        check.instance("checks", keys.pop("checks"), list, "a list of checks")
    ):
        with about(f"checks[{j}]"):
            table = check.instance(
                "a check", entry, dict, "a table such as { modulus = ..., weights = ... }"
            )
            check_keys(table, [], ["modulus", "weights", "tables", "xor"])
            checks.append(Check(**table))
    return Checksum(checks=checks, **keys)


register(Kind("checksum", (Checksum,), ChecksumSubject, ("q", "n", "checks"), ("b",), _read))
