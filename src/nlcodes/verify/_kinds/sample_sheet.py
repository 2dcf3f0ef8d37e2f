"""`SampleSheet`: the samples of a sequencing run, whose indexes must tell them apart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, SupportsIndex, cast

from nlcodes._arguments import instance, integer, printable
from nlcodes._errors import InputError, LimitError
from nlcodes._files import PathLike, about, source_name
from nlcodes._limits import MAX_N, MAX_SHEET_BYTES
from nlcodes.verify._budget import DEFAULT_TIMEOUT, Budget
from nlcodes.verify._engines.word_lists.sample_pairs import SampleLanes, entry
from nlcodes.verify._kinds import sheet_report
from nlcodes.verify._kinds.base import CodeValue, Kind, Report, Subject, register
from nlcodes.verify._kinds.sheet_report import SheetReport
from nlcodes.verify._readers.sample_sheet.file import read_sheet
from nlcodes.verify._readers.sample_sheet.samples import Sample
from nlcodes.verify._readers.sample_sheet.settings import EVERY_LANE
from nlcodes.verify._readers.source import Allowance, read_pieces
from nlcodes.verify._result import Entry, EntryPair, View, Witness


@dataclass(frozen=True, init=False, repr=False)
class SampleSheet(CodeValue):
    """An Illumina sample sheet. `verify_distance(sheet)` decides whether any two samples collide.

    Samples are compared within a lane, and collide if they are close in both indexes. With
    `strict`, or in the lanes that the sheet lists for that, one close index is enough.

    Make one with `load`: calling the class itself raises `InputError`.
    """

    _samples: tuple[Sample, ...]
    _independent_lanes: frozenset[int]
    notes: tuple[str, ...]
    # Sheets pickled by earlier releases have neither of these.
    _mismatches_fault: str = ""
    _software_version: str = field(default="", compare=False)

    if TYPE_CHECKING:

        def _witness(self) -> EntryPair: ...

    def __init__(self) -> None:
        raise InputError("a sample sheet is read from its file: use SampleSheet.load(path)")

    @classmethod
    def load(
        cls,
        path: PathLike,
        *,
        strict: bool = False,
        timeout: float | None = None,
        memory: int | None = None,
    ) -> SampleSheet:
        """Read version 1 or 2, or a table with an index column. The rest is as for a codebook.

        Raises `InputError` if the sheet cannot be read, is another vendor's, or has a setting that
        could change which bases are compared and is not known.
        """
        name, allowance = source_name(path), Allowance(timeout, memory)
        instance("strict", strict, bool, "true or false")
        with about(name):
            pieces = read_pieces(path, MAX_SHEET_BYTES, allowance)
            read = read_sheet(pieces, allowance)
        sheet, fault = cls.__new__(cls), read.mismatches_fault
        vars(sheet).update(
            _samples=tuple(read.samples),
            _independent_lanes=EVERY_LANE if strict else read.independent_lanes,
            notes=tuple(read.notes),
            _mismatches_fault=fault and f"{printable(name)}: {fault}",
            _software_version=read.software_version,
        )
        return sheet

    def report(
        self, distance: SupportsIndex | None = None, *, timeout: float = DEFAULT_TIMEOUT
    ) -> SheetReport:
        """The colliding pairs and the safe mismatches, by the sheet's own rule or at `distance`.

        Raises `LimitError` if `timeout` (seconds) runs out, and `InputError` if an argument is not
        valid, or if there is no `distance` and the sheet's mismatches are not known.
        """
        wanted = None if distance is None else integer("distance", distance, 1, limit=MAX_N + 1)
        if wanted is None:
            self._check_mismatches()
        samples, budget = self._samples, Budget.start(timeout)
        found = SampleLanes(samples, self._independent_lanes).surveyed(wanted, budget)
        if not found.is_complete:
            raise LimitError("comparing the samples is past the time limit; raise timeout")
        return sheet_report.as_values(samples, found)

    def _check_mismatches(self) -> None:
        if self._mismatches_fault:
            raise InputError(
                f"{self._mismatches_fault} (or claim --distance 2m + 1, for m mismatches)"
            )

    def __repr__(self) -> str:
        return f"<SampleSheet of {len(self._samples):,} samples>"


class SheetSubject(Subject):
    is_hamming = False

    def __init__(self, sheet: SampleSheet, budget: Budget) -> None:
        samples, independent = sheet._samples, sheet._independent_lanes
        self.lanes, self._version = SampleLanes(samples, independent), sheet._software_version
        self._by_entry = {entry(sample): sample for sample in samples}
        self.n = max(len(index) for sample in samples for index in sample.indexes)
        self.notes = (*sheet.notes, *sheet_report.rule(samples, independent))

    def representations(self) -> Iterator[object]:
        yield self.lanes

    def are_codewords(self, witness: Witness) -> bool:
        known = witness[0] != witness[1] and all(word in self._by_entry for word in witness)
        return known and bool(Sample.lanes_with(*self.pair(witness)))

    def apart(self, witness: Witness) -> int:
        return self.lanes.apart(*self.pair(witness))

    def view(self, witness: Witness) -> View:
        a, b = self.pair(witness)
        bases = [pair for index in a.bases_beside(b).values() for pair in [("+", "+"), *index]][1:]
        return View([x for x, _ in bases], [y for _, y in bases], sheet_report.described(a, b))

    def report(self, witness: Witness | None, lower: int = 0, decided: int | None = None) -> Report:
        return Report() if decided is None else self.collisions(decided)

    def collisions(self, distance: int | None) -> Report:
        """What the latest survey found, at this distance or by the sheet's own rule."""
        if self.lanes.survey is None:
            return Report()
        return sheet_report.report(self.lanes.samples, self.lanes.survey, distance, self._version)

    def pair(self, witness: Witness) -> tuple[Sample, Sample]:
        first, second = cast(Sequence[Entry], witness)
        return self._by_entry[first], self._by_entry[second]


register(
    Kind(
        "sample-sheet",
        (SampleSheet,),
        SheetSubject,
        required=("file",),
        optional=("strict",),
        read=lambda keys, origin: SampleSheet.load(
            origin.path(keys), **keys, timeout=origin.timeout, memory=origin.memory
        ),
        flags=(("sample_sheet",),),
    )
)
