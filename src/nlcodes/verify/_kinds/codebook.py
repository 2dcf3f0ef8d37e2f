"""`Codebook`: a code given as a list of words."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex, cast, get_args

from nlcodes import _arguments as check
from nlcodes._arguments import Row
from nlcodes._errors import InputError, LimitError
from nlcodes._files import PathLike, about, source_name
from nlcodes._limits import MAX_CODEBOOK_BYTES, MAX_EDIT_LENGTH, MAX_ITEMS
from nlcodes._tables import as_separator
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.word_lists.engines import ListedWords
from nlcodes.verify._kinds.base import CodeValue, Kind, Subject, register
from nlcodes.verify._readers.codebook.cells import as_columns, read_values
from nlcodes.verify._readers.codebook.file import read_words
from nlcodes.verify._readers.codebook.word_list import WordList
from nlcodes.verify._readers.codebook.words import Metric as Metric
from nlcodes.verify._readers.codebook.words import Words, aligned, settle, what_was_read
from nlcodes.verify._readers.source import Allowance, read_pieces
from nlcodes.verify._result import Entry, EntryPair, View, Witness
from nlcodes.verify._typos import Typo

_COUNTED = {
    "edit": "edit distance: each insertion, deletion or substitution counts 1",
    "indel": "indel distance: each insertion or deletion counts 1, so a substitution counts 2",
}


class _Packed(CodeValue):
    """What a codebook holds beside its fields."""

    _words: Words
    _metric: Metric


def _spelled_out(codebook: _Packed) -> tuple[str, ...]:
    """The words as they are compared, in the order given."""
    return tuple(map(codebook._words.spelled, codebook._words.listed()))


def _lines(codebook: _Packed) -> tuple[int, ...]:
    """Each word's line in its file, or its place in its list, from 1."""
    return tuple(codebook._words.lines)


@dataclass(frozen=True, init=False, repr=False)
class Codebook(_Packed):
    """A list of words: strings or rows of integers. A repeated word refutes any distance.

    Letter case is folded unless `case_sensitive` is set, and `notes` then says so. With `bits`,
    the words are hex or integers, and each bit is a symbol. With `metric="edit"`, insertions and
    deletions count too, and with `metric="indel"` only they count; the words may then differ in
    length.

    `words` are as they are compared. Symbols of several characters have spaces between them.

    Raises `InputError` if the words or the options are not valid, or are past a limit.
    """

    # These two are made on first use: millions of words would take gigabytes.
    words: tuple[str, ...] = cast(Any, cached_property(_spelled_out))
    lines: tuple[int, ...] = cast(Any, cached_property(_lines))
    notes: tuple[str, ...] = ()

    if TYPE_CHECKING:

        def _witness(self) -> EntryPair: ...

    def __init__(
        self,
        words: Row[str] | Row[Row[SupportsIndex]] | Row[SupportsIndex],
        *,
        case_sensitive: bool = False,
        metric: Metric = "hamming",
        bits: bool = False,
    ) -> None:
        listing = _word_list(case_sensitive, metric, bits, Allowance())
        read_values(words, listing)
        self._fill(*settle(listing, case_sensitive), metric)

    @classmethod
    def load(
        cls,
        path: PathLike,
        *,
        column: str | int | None = None,
        case_sensitive: bool = False,
        metric: Metric = "hamming",
        bits: bool = False,
        columns: str | tuple[str | int, str | int] | None = None,
        separator: str | None = None,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> Codebook:
        """Read plain lines, CSV, TSV or FASTA, also from gzip. The string "-" is standard input.

        `column` is a header, or an index from 0. For one symbol a column, `columns` is the first
        and the last of them, as a pair or as "FIRST:LAST". Past `timeout` (seconds) or `memory`
        (bytes), reading ends with `LimitError`. Raises `InputError` if the file cannot be read, or
        could be read in two ways.
        """
        name, allowance = source_name(path), Allowance(timeout, memory)
        listing = _word_list(case_sensitive, metric, bits, allowance)
        if column is not None and not isinstance(column, str):
            column = check.integer("column, unless it is one header,", column, 0, limit=MAX_ITEMS)
        where = column if columns is None else as_columns(columns)
        if columns is not None and (column is not None or bits):
            raise InputError(f"columns and {'bits' if bits else 'column'} do not go together")
        mark = None if separator is None else as_separator(separator)
        codebook = cls.__new__(cls)
        with about(name):
            read_words(read_pieces(path, MAX_CODEBOOK_BYTES, allowance), where, mark, listing)
            words, notes = settle(listing, case_sensitive)
            codebook._fill(words, what_was_read(words, listing) + notes, metric)
        return codebook

    def _fill(self, words: Words, notes: list[str], metric: Metric) -> None:
        if metric in _COUNTED:
            if words.longest > MAX_EDIT_LENGTH:
                raise LimitError(
                    f"a word has {words.longest:,} symbols, past the limit of "
                    f"{MAX_EDIT_LENGTH:,} for the {metric} metric"
                )
            notes.append(_COUNTED[metric])
        vars(self).update(_words=words, _metric=metric, notes=tuple(notes))

    @property
    def metric(self) -> Metric:
        """How distances are counted."""
        return self._metric

    def __repr__(self) -> str:
        first = (self._words.word(row) for row in range(min(7, len(self._words))))
        return f"Codebook({check.show(tuple(map(self._words.spelled, first)))})"


def _word_list(
    case_sensitive: object, metric: object, bits: object, allowance: Allowance
) -> WordList:
    check.instance("case_sensitive", case_sensitive, bool, "true or false")
    check.one_of("metric", metric, get_args(Metric))
    is_hex = check.instance("bits", bits, bool, "true or false")
    if is_hex and metric != "hamming":
        raise InputError(f"bits and the {metric} metric do not go together: write the bits out")
    return WordList(any_length=metric != "hamming", is_hex=is_hex, allowance=allowance)


class CodebookSubject(Subject):
    def __init__(self, codebook: Codebook, budget: Budget) -> None:
        self._words, self._metric, self.notes = codebook._words, codebook.metric, codebook.notes
        self.n = self._words.longest * (2 if codebook.metric == "indel" else 1)
        self.is_hamming = codebook.metric == "hamming"

    def representations(self) -> Iterator[object]:
        yield ListedWords(self._words, self._metric)

    def slipped(self, typo: Typo) -> Iterable[object]:
        if self._words.shortest == self._words.longest:
            return super().slipped(typo)
        return self.representations()

    def are_codewords(self, witness: Witness) -> bool:
        return witness[0] != witness[1] and all(map(self._has, cast(Sequence[Entry], witness)))

    def _has(self, entry: Entry) -> bool:
        words, row = self._words, bisect_left(self._words.lines, entry.line)
        return row < len(words) and entry == (words.spelled(words.word(row)), words.lines[row])

    def characters(self, witness: Witness) -> tuple[Sequence[str], Sequence[str]]:
        first, second = (entry.word for entry in cast(Sequence[Entry], witness))
        return (first.split(" "), second.split(" ")) if self._words.legend else (first, second)

    def apart(self, witness: Witness) -> int:
        return sum(x != y for x, y in self._pairs(*self.characters(witness)))

    def _pairs(self, first: Sequence[str], second: Sequence[str]) -> Iterable[tuple[str, str]]:
        if self.is_hamming:
            return zip(first, second, strict=True)
        return aligned(first, second, substitutes=self._metric == "edit")

    def view(self, witness: Witness) -> View:
        first, second = self.characters(witness)
        if self.is_hamming or first == second:
            return View(first, second)
        gap = next((mark for mark in "-_~" if mark not in [*first, *second]), " ")
        above, below = zip(*self._pairs(first, second), strict=True)
        summary = f"two codewords at {self._metric} distance {self.apart(witness)}"
        return View([x or gap for x in above], [y or gap for y in below], summary)

    def size_below_two(self, budget: Budget) -> int | None:
        return len(self._words) if len(self._words) < 2 else None


register(
    Kind(
        "codebook",
        (Codebook,),
        CodebookSubject,
        required=("file",),
        optional=("column", "case_sensitive", "metric", "bits", "columns", "separator"),
        read=lambda keys, origin: Codebook.load(
            origin.path(keys), **keys, timeout=origin.timeout, memory=origin.memory
        ),
        flags=(("codebook",),),
        title=lambda keys, _: "standard input" if keys["file"] == "-" else keys["file"],
    )
)
