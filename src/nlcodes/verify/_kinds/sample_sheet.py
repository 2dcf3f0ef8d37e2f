"""`SampleSheet`: the samples of a sequencing run, whose indexes must tell them apart.

A verdict on one gives the rule that was applied, each colliding pair, and the safe settings.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, SupportsIndex, TypedDict, cast

from nlcodes._arguments import counted, instance, integer, printable, show
from nlcodes._errors import InputError, LimitError
from nlcodes._files import PathLike, about, source_name
from nlcodes._limits import MAX_N, MAX_SHEET_BYTES
from nlcodes.verify._budget import DEFAULT_TIMEOUT, Budget
from nlcodes.verify._engines.word_lists.sample_pairs import SampleLanes, entry
from nlcodes.verify._kinds.base import CodeValue, Kind, Report, Subject, register
from nlcodes.verify._readers.sample_sheet.file import read_sheet
from nlcodes.verify._readers.sample_sheet.samples import Sample
from nlcodes.verify._readers.sample_sheet.settings import EVERY_LANE
from nlcodes.verify._readers.source import Allowance, read_pieces
from nlcodes.verify._result import Entry, EntryPair, Json, View, Witness

if TYPE_CHECKING:
    from nlcodes.verify._engines.word_lists.index_pairs import Survey

_NAMES = ("index", "index2")
# The releases of BCL Convert that stop when either index is close, by second-hand accounts.
_EITHER_INDEX = (3, 10, 5), (4, 2)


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
        return _as_values(samples, found)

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
        self.notes = (*sheet.notes, *_rule(samples, independent))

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
        return View([x for x, _ in bases], [y for _, y in bases], _described(a, b))

    def report(self, witness: Witness | None, lower: int = 0, decided: int | None = None) -> Report:
        return Report() if decided is None else self.collisions(decided)

    def collisions(self, distance: int | None) -> Report:
        """What the latest survey found, at this distance or by the sheet's own rule."""
        if self.lanes.survey is None:
            return Report()
        return _report(self.lanes.samples, self.lanes.survey, distance, self._version)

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


@dataclass(frozen=True)
class SamplePair:
    """Two samples of a sheet that share a lane.

    `lanes` are those that they share, or None if neither names one. `distances` are in index and
    in index2, with None for an index that neither has.
    """

    lanes: tuple[int, ...] | None
    samples: tuple[str, str]
    lines: tuple[int, int]
    distances: tuple[int | None, int | None]


@dataclass(frozen=True)
class SheetReport:
    """What `SampleSheet.report` finds. Each list of pairs stops at 100.

    `close_in_one_index` has the pairs that do not collide, though one index is close and not
    identical. Each of `safe_mismatches` has a number for each index, up to 2: every sample could
    be allowed those, or fewer.
    """

    colliding_pairs: int
    collisions: tuple[SamplePair, ...]
    close_in_one_index: tuple[SamplePair, ...]
    safe_mismatches: tuple[tuple[int, ...], ...]

    def __bool__(self) -> bool:
        """True only if no two samples collide."""
        return self.colliding_pairs == 0


class _SheetKeys(TypedDict):
    """What a sample sheet adds to a result in JSON. None stands for what time left open."""

    colliding_pairs: int | None
    collisions: list[Json]
    safe_mismatches: list[tuple[int, ...]] | None
    close_in_one_index: list[Json]


def _rule(samples: Sequence[Sample], independent: frozenset[int]) -> Iterator[str]:
    """Notes that say which samples are compared, and in which indexes."""
    start, indexes = "samples of one lane collide if close", range(_count_of_indexes(samples))
    if len(indexes) == 1:
        yield f"{start} in their one index"
    elif independent == EVERY_LANE:
        yield f"{start} in either index"
    else:
        but = f"; in {_in_lanes(independent)}, in either" if independent else ""
        yield f"{start} in both indexes{but}"
    if any(len({len(sample.indexes[j]) for sample in samples}) > 1 for j in indexes):
        yield "unequal indexes are compared on the cycles that both have"


def own_rule(samples: Sequence[Sample]) -> Iterator[str]:
    """Notes that say what the sheet itself counts as close."""
    indexes = range(_count_of_indexes(samples))
    allowed = [" or ".join(sorted({str(s.mismatches[j]) for s in samples})) for j in indexes]
    yield "close is within the sum of both samples' allowed mismatches"
    yield f"allowed mismatches: {_by_index(allowed)}"


def _as_values(samples: Sequence[Sample], found: Survey) -> SheetReport:
    # Only the settings that cannot be raised: whatever is lower is safe too.
    highest = [(x, y) for x, y in found.safe if not {(x + 1, y), (x, y + 1)} & found.safe]
    return SheetReport(
        colliding_pairs=found.count,
        collisions=tuple(_pair(samples[i], samples[j]) for i, j in found.pairs),
        close_in_one_index=tuple(_pair(samples[i], samples[j]) for i, j in found.half_close),
        safe_mismatches=tuple(most[: _count_of_indexes(samples)] for most in sorted(highest)),
    )


def _report(samples: Sequence[Sample], found: Survey, distance: int | None, version: str) -> Report:
    values = _as_values(samples, found)
    notes = [] if distance is None else [f"close is a distance below {distance}"]
    if found.count:
        count = "at least " * (not found.is_complete) + counted(found.count, "colliding pair")
        notes += _listed(count, samples, found.pairs, found.count)
    elif found.half_close:
        notes += _only_by_both_indexes(samples, found, version)
    if found.closest is None:
        notes.append("holds trivially: no lane has two samples")
    elif found.is_complete:
        settings = "; or ".join(map(_by_index, values.safe_mismatches))
        rule = " if both indexes must be close" * bool(found.half_close and not found.count)
        notes.append(
            f"safe mismatches{rule}: up to {settings}"
            if settings
            else "not even 0 mismatches is safe"
        )
    details: _SheetKeys = {
        "colliding_pairs": found.count if found.is_complete else None,
        "collisions": list(map(_as_json, values.collisions)),
        "safe_mismatches": list(values.safe_mismatches) if found.is_complete else None,
        "close_in_one_index": list(map(_as_json, values.close_in_one_index)),
    }
    return Report(tuple(notes), details)


def _only_by_both_indexes(samples: Sequence[Sample], found: Survey, version: str) -> list[str]:
    start = "this passes only because both indexes must be close"
    release = tuple(map(int, re.findall("[0-9]{1,9}", version[:99])))
    # A version with no third number, such as 3.10, may be any of its releases.
    if len(release) > 1 and _EITHER_INDEX[0] <= (*release, 99) < _EITHER_INDEX[1]:
        who = f"WARNING: {start}, but SoftwareVersion is {show(version)}, which is reported to stop"
    else:
        who = f"{start}; BCL Convert 3.10.5 to about 4.1 is reported to stop"
    count = f"{counted(found.half_close_count, 'pair')} close in one index"
    return [
        f"{who} if either is close: --strict checks each index alone",
        *_listed(count, samples, found.half_close, found.half_close_count),
    ]


def _listed(
    title: str, samples: Sequence[Sample], pairs: list[tuple[int, int]], count: int
) -> list[str]:
    first = f"; the first {len(pairs)} are" * (len(pairs) < count)
    return [f"{title}{first}:", *(f"  {_described(samples[i], samples[j])}" for i, j in pairs)]


def _described(a: Sample, b: Sample) -> str:
    where = f"{_in_lanes(a.lanes_with(b))}: " * bool(a.lanes or b.lanes)
    names = " and ".join(f"{sample.name} (line {sample.line})" for sample in (a, b))
    apart = " and ".join(map(str, a.distances_to(b).values()))
    return f"{where}{names}, " + (f"{apart} apart" if apart else "with no index")


def _pair(a: Sample, b: Sample) -> SamplePair:
    apart = a.distances_to(b)
    return SamplePair(
        lanes=tuple(sorted(a.lanes_with(b))) if a.lanes or b.lanes else None,
        samples=(a.name, b.name),
        lines=(a.line, b.line),
        distances=(apart.get(0), apart.get(1)),
    )


def _as_json(pair: SamplePair) -> Json:
    return {name: value and list(value) for name, value in asdict(pair).items()}


def _count_of_indexes(samples: Sequence[Sample]) -> int:
    return 1 + any(sample.indexes[1] for sample in samples)


def _by_index(values: Sequence[object]) -> str:
    return ", ".join(f"{value} in {name}" for value, name in zip(values, _NAMES, strict=False))


def _in_lanes(lanes: frozenset[int]) -> str:
    if lanes == EVERY_LANE:
        return "every lane"
    if len(lanes) > len(EVERY_LANE) // 2:
        return f"every lane but {', '.join(map(str, sorted(EVERY_LANE - lanes)))}"
    return f"lane{'s' * (len(lanes) > 1)} {', '.join(map(str, sorted(lanes)))}"
