"""Every two samples that share a lane, compared a row at a time on bit masks."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from nlcodes._fast.exact import Array
from nlcodes.verify._budget import Budget
from nlcodes.verify._readers.sample_sheet.samples import Sample

_ALL = 2**64 - 1
_FAR = 1000  # For an index that neither sample has.
_TRIED = range(3)  # The mismatch settings that a demultiplexer takes.
# A base is two bits, and a third says that the cycle is read.
_PLANES = [str.maketrans("ACGT.", bits) for bits in ("00110", "01010", "11110")]


@dataclass
class Survey:
    closest: tuple[int, int, int] | None = None  # How far apart, a sample and a later one.
    count: int = 0  # Of the pairs that are too close.
    pairs: list[tuple[int, int]] = field(default_factory=list)  # The first of them.
    safe: set[tuple[int, int]] = field(default_factory=set)  # Mismatches for all samples alike.
    is_complete: bool = False
    # The pairs that only one index tells apart, though the other index is not the same.
    half_close_count: int = 0
    half_close: list[tuple[int, int]] = field(default_factory=list)


def survey(
    samples: Sequence[Sample],
    independent: frozenset[int],
    distance: int | None,
    most_pairs: int,
    budget: Budget,
) -> Survey:
    """Compare all pairs. With no `distance`, their allowed mismatches are taken off first."""
    lanes = np.array([_mask(sample.lanes) or _ALL for sample in samples], np.uint64)
    readings = 2 + any(sample.turned for sample in samples)
    indexes = [(*sample.indexes, sample.turned)[:readings] for sample in samples]
    planes = np.ascontiguousarray(np.array([list(map(_planes, x)) for x in indexes], np.uint64).T)
    allowed = np.array([sample.mismatches for sample in samples], np.int16).T * (distance is None)
    strict_lanes = np.uint64(_mask(independent))
    found = Survey(safe={(first, second) for first in _TRIED for second in _TRIED})
    for i in range(len(samples) - 1):
        if budget.seconds <= 0:
            return found
        later = i + 1 + np.flatnonzero(lanes[i + 1 :] & lanes[i])
        if not len(later):
            continue
        (high, low, read), own = planes.take(later, axis=2), planes[:, :, i, None]
        differing = ((high ^ own[0]) | (low ^ own[1])) & read & own[2]
        apart = np.bitwise_count(differing).astype(np.int16)
        if readings > 2:
            apart = np.array([apart[0], apart[1:].min(axis=0)])
        either = (lanes[later] & lanes[i] & strict_lanes) != 0
        apart[either & ((read | own[2])[:2] == 0)] = _FAR
        spare = apart - allowed.take(later, axis=1) - allowed[:, i, None]
        left = _combined(spare, either)
        nearest = (int(left.min()), i, int(later[left.argmin()]))
        found.closest = min(found.closest or nearest, nearest)
        close = later[left < (distance or 1)]
        found.count += len(close)
        found.pairs += [(i, int(j)) for j in close[: most_pairs - len(found.pairs)]]
        is_other = (differing | (read ^ own[2]))[:2] != 0
        half = later[((spare < (distance or 1)) & is_other).any(axis=0) & (left >= (distance or 1))]
        found.half_close_count += len(half)
        found.half_close += [(i, int(j)) for j in half[: most_pairs - len(found.half_close)]]
        near = _combined(apart, either) <= 2 * _TRIED[-1]
        apart, either = apart[:, near], either[near]
        found.safe = {
            m for m in found.safe if _combined(apart - 2 * np.array(m)[:, None], either).all()
        }
    found.is_complete = True
    return found


def _combined(apart: Array, either: Array) -> Array:
    """One index that is far enough tells two samples apart, unless either may collide."""
    least, most = np.minimum(*apart), np.maximum(*apart)
    return np.where(either, np.where(least > _FAR // 2, 0, least), most).clip(0)


def _mask(lanes: frozenset[int]) -> int:
    return sum(1 << (lane - 1) for lane in lanes)


def _planes(index: str) -> list[int]:
    return [int(index[::-1].translate(plane) or "0", 2) for plane in _PLANES]
