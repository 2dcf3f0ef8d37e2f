"""What a verdict on a sample sheet says: the rule, each colliding pair, and the safe settings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, TypedDict

from nlcodes._arguments import counted, show
from nlcodes.verify._kinds.base import Report
from nlcodes.verify._readers.sample_sheet.samples import Sample
from nlcodes.verify._readers.sample_sheet.settings import EVERY_LANE
from nlcodes.verify._result import Json

if TYPE_CHECKING:
    from nlcodes.verify._engines.word_lists.index_pairs import Survey

_NAMES = ("index", "index2")
# The releases of BCL Convert that stop when either index is close, by second-hand accounts.
_EITHER_INDEX = (3, 10, 5), (4, 2)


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


def rule(samples: Sequence[Sample], independent: frozenset[int]) -> Iterator[str]:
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


def as_values(samples: Sequence[Sample], found: Survey) -> SheetReport:
    # Only the settings that cannot be raised: whatever is lower is safe too.
    highest = [(x, y) for x, y in found.safe if not {(x + 1, y), (x, y + 1)} & found.safe]
    return SheetReport(
        colliding_pairs=found.count,
        collisions=tuple(_pair(samples[i], samples[j]) for i, j in found.pairs),
        close_in_one_index=tuple(_pair(samples[i], samples[j]) for i, j in found.half_close),
        safe_mismatches=tuple(most[: _count_of_indexes(samples)] for most in sorted(highest)),
    )


def report(samples: Sequence[Sample], found: Survey, distance: int | None, version: str) -> Report:
    values = as_values(samples, found)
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
    return [f"{title}{first}:", *(f"  {described(samples[i], samples[j])}" for i, j in pairs)]


def described(a: Sample, b: Sample) -> str:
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
