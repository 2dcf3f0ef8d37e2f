"""Xor checksums over a text, such as Bech32's, whose states are too many for a diagram.

Any function of one character is an affine form, in variables that say which character it is. So
`Bits` can follow the checksum, and the valid words come out as equations.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import accumulate
from math import prod
from operator import xor

from nlcodes.verify._symbolic.affine_maps import Elimination, transposed
from nlcodes.verify._symbolic.bits import Atoms, Bits
from nlcodes.verify._symbolic.diagrams import FALSE, Node, condition
from nlcodes.verify._symbolic.refusals import Unreadable


class Letters(Atoms):
    """The first levels are a word's positions. Atoms follow, for forms that span several."""

    def __init__(self, alphabets: Sequence[str]) -> None:
        super().__init__()
        self.alphabets, self.forms = alphabets, [0] * len(alphabets)
        # A position has a variable for each character but its first.
        self._starts = list(accumulate((len(a) - 1 for a in alphabets), initial=1))

    def _variables(self, position: int) -> list[int]:
        return [0, *(1 << k for k in range(*self._starts[position : position + 2]))]

    def atom(self, form: int) -> Node:
        i = bisect_right(self._starts, form.bit_length() - 1) - 1
        if form < 2 or form & (1 << self._starts[i]) - 2:
            return super().atom(form)
        values = (bool(form & variable) != bool(form & 1) for variable in self._variables(i))
        return self.node(i, tuple(map(condition, values)))

    def _of_node(self, node: Node) -> Bits | None:
        if node.level >= len(self.alphabets):
            return super()._of_node(node)
        found = first = self.affine(node.kids[0])
        for kid, variable in zip(node.kids, self._variables(node.level), strict=True):
            other = first and self.affine(kid)
            if not (found and first and other and (step := first ^ other).is_constant):
                return None
            found ^= self.bits([variable * bit for bit in step.forms])
        return found

    def equations(self, where: Node) -> list[int] | None:
        return super().equations(where) if where.level >= len(self.alphabets) else None

    def checks(self, valid: Node) -> XorChecks:
        """The valid words, if they are those of some characters a position that meet equations."""
        allowed = list(self.alphabets)
        while valid.level < len(allowed) and len(kids := {*valid.kids} - {FALSE}) == 1:
            pairs = zip(allowed[valid.level], valid.kids, strict=True)
            allowed[valid.level] = "".join(c for c, kid in pairs if kid is not FALSE)
            (valid,) = kids
        if not (zeros := self.equations(valid)):
            raise Unreadable(
                "is an xor checksum with other rules that tie positions together",
                "read the checksum alone, or narrow the pattern",
            )
        target, *columns = transposed(zeros, self._starts[-1])
        tables = [
            {c: x for c, x in zip(alphabet, [0, *columns[start - 1 :]], strict=False) if c in kept}
            for alphabet, kept, start in zip(self.alphabets, allowed, self._starts, strict=False)
        ]
        return XorChecks(tuple(tuple(table.items()) for table in tables), target)


@dataclass(frozen=True)
class XorChecks:
    """The words whose characters' entries, one from each position's table, xor to `target`."""

    rows: tuple[tuple[tuple[str, int], ...], ...]
    target: int

    @cached_property
    def tables(self) -> list[dict[str, int]]:
        return list(map(dict, self.rows))

    def missed_by(self, word: Sequence[str]) -> int:
        """The syndrome of a word whose characters are all in the tables."""
        return reduce(xor, map(dict.__getitem__, self.tables, word), self.target)

    @cached_property
    def alphabets(self) -> tuple[str, ...]:
        return tuple(map("".join, self.tables))

    def symbols(self, word: Sequence[str]) -> tuple[int, ...]:
        """Each character's index in its position's alphabet."""
        return tuple(map(str.index, self.alphabets, word))

    def accepts(self, word: str) -> bool:
        fits = len(word) == len(self.rows) and all(map(dict.__contains__, self.tables, word))
        return fits and not self.missed_by(word)

    @cached_property
    def _moves(self) -> list[tuple[int, int]]:
        """Positions whose entries make a coset, each with the changes that keep an entry in it."""
        moves = []
        for i, row in enumerate(self.rows):
            changes = [entry ^ row[0][1] for _, entry in row]
            if len({*changes}) == len(row) == 2 ** (len(row) - len(Elimination(changes).kernel)):
                moves += [(i, change) for change in changes]
        return moves

    @cached_property
    def _span(self) -> Elimination:
        return Elimination(change for _, change in self._moves)

    def completed(self, word: Sequence[str]) -> str | None:
        """A valid word that differs from this one in few places, if there is one to be found."""
        if (choice := self._span.choice(self.missed_by(word))) is None:
            return None
        entries = list(map(dict.__getitem__, self.tables, word))
        for k, (i, change) in enumerate(self._moves):
            entries[i] ^= change * (choice >> k & 1)
        return "".join(
            next(c for c, x in row if x == entry) if table[old] != entry else old
            for row, table, old, entry in zip(self.rows, self.tables, word, entries, strict=True)
        )

    @cached_property
    def count(self) -> int | None:
        """The number of valid words. None unless the moves can undo any change of a character."""
        changes = (entry ^ row[0][1] for row in self.rows for _, entry in row)
        if any(self._span.choice(change) is None for change in changes):
            return None
        rank = len(self._moves) - len(self._span.kernel)
        is_met = self.completed([row[0][0] for row in self.rows]) is not None
        return is_met * prod(map(len, self.rows)) >> rank
