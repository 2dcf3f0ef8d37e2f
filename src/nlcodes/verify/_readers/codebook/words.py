"""From the words as they were written to the words that are compared, with notes on each step."""

from __future__ import annotations

import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from nlcodes._arguments import counted, first_few, show
from nlcodes._errors import InputError
from nlcodes._tables import MOST_TITLE_ROWS
from nlcodes.verify._readers.codebook.cells import plain_symbol, stand_in
from nlcodes.verify._readers.codebook.word_list import (
    WordList,
    look_alikes,
    named,
    refuse_look_alikes,
    refuse_rounded_numbers,
    symbols_note,
    upper,
)

Metric: TypeAlias = Literal["hamming", "edit", "indel"]

_HEX_NUMBER = re.compile(r"0x([0-9a-f]+)u?l{0,2}", re.IGNORECASE | re.ASCII)
_HEX_DIGITS = re.compile(r"([0-9a-fA-F]+)")


@dataclass(frozen=True)
class Words:
    text: str  # One character a symbol, and a line end after each word.
    lines: array[int] = field(hash=False)
    shortest: int
    longest: int
    legend: tuple[str, ...] = ()  # The symbols, if some have several characters.

    def __len__(self) -> int:
        return len(self.lines)

    def listed(self) -> list[str]:
        return self.text.split("\n")[:-1]

    def word(self, row: int) -> str:
        if self.shortest < self.longest:
            return self.text.split("\n", row + 1)[row]
        start = row * (self.longest + 1)
        return self.text[start : start + self.longest]

    def spelled(self, word: str) -> str:
        """As the user knows it."""
        return " ".join(map(self._symbols.__getitem__, word)) if self.legend else word

    @cached_property
    def _symbols(self) -> dict[str, str]:
        return {stand_in(i): symbol for i, symbol in enumerate(self.legend)}


def settle(listing: WordList, case_sensitive: bool) -> tuple[Words, list[str]]:
    notes: list[str] = []
    if listing.is_hex:
        listing = _as_bits(listing)
    if listing.legend:
        symbols, table = _from_cells(listing, case_sensitive)
        changed = any(s != s.upper() for s in listing.legend) and not case_sensitive
    else:
        refuse_rounded_numbers(listing)
        listing.check_lengths()
        refuse_look_alikes(listing, case_sensitive)
        table = {} if case_sensitive else {s: upper(s) for s in listing.symbols if upper(s) != s}
        symbols, changed = sorted({table.get(s, s) for s in listing.symbols}), bool(table)
    notes += _wildcard_warning(set(map(str.upper, symbols)))
    if listing.pieces and re.match(r"0[xX][0-9a-fA-F]+\n", listing.pieces[0]):
        notes.append("each hex digit was read as one symbol; set bits to count bits")
    if symbols and not listing.is_hex:
        notes.append(symbols_note(symbols))
    if changed:
        notes.append("letter case was folded; set case_sensitive to keep it")
    for i, piece in enumerate(listing.pieces if table else ()):
        listing.pieces[i] = piece.translate(str.maketrans(table))
    lengths = listing.lengths or [0]
    legend = tuple(symbols) if any(len(symbol) > 1 for symbol in symbols) else ()
    words = Words("".join(listing.pieces), listing.lines, min(lengths), max(lengths), legend)
    return words, notes


def what_was_read(words: Words, listing: WordList) -> list[str]:
    lengths = f"{words.shortest} to " * (words.shortest < words.longest) + str(words.longest)
    size = f"{lengths} bits" if listing.is_hex else f"length {lengths}"
    notes = [f"read {counted(len(words), 'word')} of {size}{listing.source}"]
    if listing.skipped:
        places = first_few([line for line, _ in listing.skipped], MOST_TITLE_ROWS)
        notes.append(f"skipped as a title, header or comment: line {places}")
    return notes + listing.notes


def _wildcard_warning(symbols: set[str]) -> list[str]:
    """IUPAC's codes among bases, or a "don't care" among bits."""
    odd = symbols - set("ACGTU")
    if odd == {"N"} or (odd and odd <= set("NRYSWKMBDHV") and symbols >= set("ACG")):
        meant = "any base" if odd == {"N"} else "a choice of bases"
    elif len(odd := symbols - set("01")) == 1 and odd <= set("X?*") and len(symbols) == 3:
        meant = "any bit"
    else:
        return []
    return [
        f"WARNING: {'each of ' * (len(odd) > 1)}{', '.join(sorted(odd))} was read as a symbol of "
        f"its own, and not as {meant}: as a wildcard, it could bring words closer"
    ]


def _from_cells(listing: WordList, case_sensitive: bool) -> tuple[list[str], dict[str, str]]:
    """The distinct symbols, and the final character for each stand-in."""
    if pair := look_alikes(set("".join(listing.legend)), case_sensitive):
        cell = next(cell for cell in listing.legend if pair[1] in cell)
        line, _ = listing.first_with(re.escape(listing.legend[cell]))
        raise InputError(
            f"line {line}: {named(pair[1])} reads like {named(pair[0])}; write both the same way"
        )
    meant = {
        character: plain_symbol(cell if case_sensitive else "".join(map(upper, cell)))
        for cell, character in listing.legend.items()
    }
    symbols = sorted(set(meant.values()), key=lambda symbol: (len(symbol), symbol))
    if len(symbols[-1]) == 1:
        return symbols, meant
    characters = {symbol: stand_in(i) for i, symbol in enumerate(symbols)}
    return symbols, {character: characters[symbol] for character, symbol in meant.items()}


def _as_bits(written: WordList) -> WordList:
    """Words with 0x are numbers, which may lack leading zeros. Others must have one length."""
    are_numbers = bool(written.symbols & set("xX"))
    pattern, width = _HEX_NUMBER if are_numbers else _HEX_DIGITS, 0
    for words, lines in written.runs():
        written.allowance.step()
        for word, line in zip(words, lines, strict=True):
            if not (digits := pattern.fullmatch(word)):
                form = "hex with 0x" if are_numbers else "hex"
                raise InputError(f"line {line}: bits is set, but {show(word)} is not {form}")
            width = max(width, 4 * len(digits[1]))
    if not are_numbers:
        written.any_length = False
        written.check_lengths()
        if written.symbols <= set("0123456789") and not written.symbols <= set("01"):
            raise InputError(
                "it is ambiguous whether the words are hex or decimal; if hex, write 0x first, and "
                "if decimal, convert them to hex"
            )
    bits = WordList(any_length=False, is_hex=True, allowance=written.allowance)
    for words, lines in written.runs():
        bits.expect(width * len(words))
        bits.add([f"{int(word.rstrip('uUlL'), 16):0{width}b}" for word in words], lines)
    return bits


def aligned(
    first: Sequence[str], second: Sequence[str], *, substitutes: bool
) -> list[tuple[str, str]]:
    """Wagner and Fischer's alignment: symbol beside symbol or gap, with the fewest differences."""
    replacing = 1 if substitutes else 3  # A deletion and an insertion always cost less than 3.
    cost = [list(range(len(second) + 1))]
    for x in first:
        above, row = cost[-1], [cost[-1][0] + 1]
        for j, y in enumerate(second):
            row.append(min(above[j] + replacing * (x != y), above[j + 1] + 1, row[j] + 1))
        cost.append(row)
    pairs, i, j = [], len(first), len(second)
    while i or j:
        differ = i and j and first[i - 1] != second[j - 1]
        both = i and j and cost[i][j] == cost[i - 1][j - 1] + replacing * differ
        up = both or (i and cost[i][j] == cost[i - 1][j] + 1)
        left = both or not up
        pairs.append((first[i - 1] if up else "", second[j - 1] if left else ""))
        i, j = i - bool(up), j - bool(left)
    return pairs[::-1]
