"""`Css`: a quantum CSS code, given by its X checks and its Z checks."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypedDict, cast

from nlcodes._arguments import counted, first_few
from nlcodes._errors import InputError
from nlcodes._files import PathLike, about, as_path
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.judge import StatedMatrices
from nlcodes.verify._engines.linear import CssChecks
from nlcodes.verify._kinds.base import ClaimOrigin, Keys, Kind, Report, Subject, TupleCode, register
from nlcodes.verify._kinds.linear import Given, given_matrix
from nlcodes.verify._readers.css_json import read_css
from nlcodes.verify._readers.matrix.entries import Matrix, Rows
from nlcodes.verify._result import Pair, View, Witness

_DIGITS = bytes.maketrans(b"\0\1", b"01")
_MOST_SHOWN = 40


@dataclass(frozen=True, init=False)
class Css(TupleCode):
    """The quantum code whose X checks are the rows of `hx`, and whose Z checks are those of `hz`.

    Its distance is the least weight of a logical operator of either type. Each matrix is binary,
    and is given as to `Linear`. Dependent and zero rows are fine. It raises `InputError` if two
    checks do not commute, or if the code encodes no qubit.

    >>> from nlcodes.verify import minimum_distance
    >>> hamming = ["1010101", "0110011", "0001111"]
    >>> minimum_distance(Css(hamming, hamming)).distance
    3
    """

    hx: tuple[tuple[int, ...], ...]
    hz: tuple[tuple[int, ...], ...]
    _notes: tuple[str, ...] = field(compare=False, repr=False)

    def __init__(self, hx: Given, hz: Given) -> None:
        x, z = (given_matrix(name, given, 2, None)[1] for name, given in (("hx", hx), ("hz", hz)))
        if len(x.rows[0]) != len(z.rows[0]):
            raise InputError(
                f"hx has {counted(len(x.rows[0]), 'column')}, but hz has {len(z.rows[0]):,}: each "
                "needs a row for each check and a column for each qubit"
            )
        named = (*(f"hx: {note}" for note in x.notes), *(f"hz: {note}" for note in z.notes))
        # A warning is known by its first word.
        notes = tuple(re.sub("^(h.: )(WARNING: )", r"\2\1", note) for note in named)
        vars(self).update(hx=x.rows, hz=z.rows, _notes=notes)
        stabilizers = _Stabilizers(x.rows), _Stabilizers(z.rows)
        _check_commutation(*stabilizers)
        vars(self).update(_k=len(x.rows[0]) - sum(group.rank for group in stabilizers))
        if self.k == 0:
            raise InputError(
                f"the checks have rank {self.n:,} on {counted(self.n, 'qubit')}, so k is 0: the "
                "code has no logical operator, and no distance"
            )

    @property
    def n(self) -> int:
        """The number of physical qubits."""
        return len(self.hx[0])

    @property
    def k(self) -> int:
        """The number of logical qubits."""
        return cast(int, vars(self)["_k"])

    @classmethod
    def load(cls, path: PathLike) -> Css:
        """Read JSON with `n`, and under `checks` the qubits of each `X` and each `Z` check.

        It raises `InputError` as `Css` does, and if the file is malformed or states a wrong `k`.
        """
        file = as_path(path)
        with about(file):
            hx, hz, k = read_css(file)
            code = cls(cast(Given, Matrix(hx)), cast(Given, Matrix(hz)))
            if k not in (None, code.k):
                raise InputError(f"the file says that k is {k:,}, but its checks give {code.k:,}")
        return code


class _Stabilizers:
    """The checks of one type and their products, in plain integers.

    This elimination re-checks the engines' witnesses, so it shares no code with theirs.
    """

    def __init__(self, rows: Rows) -> None:
        self.independent: dict[int, int] = {}  # By the number of the row.
        self._echelon: dict[int, int] = {}
        for number, check in enumerate(map(_as_integer, rows)):
            if rest := self.remainder(check):
                self.independent[number], self._echelon[rest.bit_length()] = check, rest
        self.rank = len(self.independent)

    def remainder(self, operator: int) -> int:
        """Reduce an operator by the checks. The result is 0 just for a product of the checks."""
        while operator.bit_length() in self._echelon:
            operator ^= self._echelon[operator.bit_length()]
        return operator

    def anticommuting(self, operator: int) -> int | None:
        """The first check that meets an operator of the other type in an odd number of qubits."""
        checks = self.independent.items()
        return next((i for i, check in checks if (check & operator).bit_count() % 2), None)


def _as_integer(word: Sequence[int]) -> int:
    return int(bytes(word[::-1]).translate(_DIGITS), 2)


def _check_commutation(x: _Stabilizers, z: _Stabilizers) -> None:
    for i, check in x.independent.items():
        if (j := z.anticommuting(check)) is not None:
            bits = f"{check & z.independent[j]:b}"[::-1]
            shared = [qubit for qubit, bit in enumerate(bits) if bit == "1"]
            raise InputError(
                f"X check {i} and Z check {j} do not commute: they share an odd number of qubits "
                f"({first_few(shared, 9)}; checks and qubits count from 0)"
            )


class _CssKeys(TypedDict):
    """What a CSS code adds to a result in JSON."""

    witness_type: str | None
    lower_x: int
    lower_z: int


class CssSubject(Subject):
    is_hamming = False  # A stabilizer may be lighter than the distance.

    def __init__(self, code: Css, budget: Budget) -> None:
        self._code, self.n, checks = code, code.n, {"X": code.hx, "Z": code.hz}
        self._stabilizers = {pauli: _Stabilizers(rows) for pauli, rows in checks.items()}
        ranks = {pauli: group.rank for pauli, group in self._stabilizers.items()}
        self._checks = CssChecks(checks, ranks, code.k)
        counts = (counted(len(rows), f"{pauli} check") for pauli, rows in checks.items())
        self.notes = (
            f"a [[{code.n}, {code.k}]] CSS code, from {' and '.join(counts)}",
            *code._notes,
        )

    def representations(self) -> tuple[object, ...]:
        return StatedMatrices(self.n, css=(self._code.hx, self._code.hz)), self._checks

    def are_codewords(self, witness: Witness) -> bool:
        zero, operator = cast(Pair, witness)
        is_binary = len(operator) == self.n and {*operator} <= {0, 1}
        return zero == (0,) * self.n and is_binary and self._type_of(operator) is not None

    def view(self, witness: Witness) -> View:
        zero, operator = cast(Pair, witness)
        qubits = [qubit for qubit, bit in enumerate(operator) if bit]
        listed = f"qubit{'s' * (len(qubits) > 1)} {first_few(qubits, _MOST_SHOWN)}"
        return View(zero, operator, f"a logical operator of weight {len(qubits)}: {listed}")

    def report(self, witness: Witness | None, lower: int = 0, decided: int | None = None) -> Report:
        # A bound of 0 means that nothing stands, as after a contradiction.
        x, z = (max(lower, bound) if lower else 1 for bound in self._checks.reached.values())
        bounds = f"logical operators of type X weigh at least {x}, and of type Z at least {z}"
        pauli = None if witness is None else self._type_of(cast(Pair, witness)[1])
        named = (f"the witness is of type {pauli}",) if pauli else ()
        notes = (*named, bounds) if max(x, z) > 1 else named
        return Report(notes, _CssKeys(witness_type=pauli, lower_x=x, lower_z=z))

    def _type_of(self, word: Sequence[int]) -> str | None:
        """X or Z if the word commutes with the other type's checks and is no stabilizer."""
        operator, groups = _as_integer(word), self._stabilizers
        for own, other in (("X", "Z"), ("Z", "X")):
            if groups[other].anticommuting(operator) is None and groups[own].remainder(operator):
                return own
        return None


def _read(keys: Keys, origin: ClaimOrigin) -> Css:
    if keys.keys() == {"file"}:
        return Css.load(origin.path(keys))
    if keys.keys() != {"hx", "hz"}:
        raise InputError("a css code takes either hx and hz, or file")
    origin.locate(keys, "hx", "hz")
    return Css(**keys)


register(
    Kind(
        "css",
        (Css,),
        CssSubject,
        required=(),
        optional=("hx", "hz", "file"),
        read=_read,
        flags=(("hx", "hz"), ("css",)),
        title=lambda keys, _: keys.get("file") or f"{keys['hx']} and {keys['hz']}",
        splits=True,
    )
)
