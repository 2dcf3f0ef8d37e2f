"""The table of samples in a sample sheet."""

import re
from typing import NamedTuple

from nlcodes._arguments import counted, first_few, printable, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_INDEX_CYCLES, MAX_MISMATCHES
from nlcodes.verify._readers.codebook.word_list import named
from nlcodes.verify._readers.sample_sheet.settings import (
    EVERY_LANE,
    UNREAD,
    Setting,
    add_setting,
    as_read,
    deferred,
    is_blank,
    key,
    lanes,
    number,
)

BASES = re.compile(r"[ACGT]{6,}([-+][ACGT]+)?", re.IGNORECASE)
_COLUMNS = {
    **dict.fromkeys(["index", "index1", "i7"], "index"),
    **dict.fromkeys(["index2", "i5"], "index2"),
    **dict.fromkeys(["lane", "lanes"], "lane"),
    "sampleid": "id",
    **dict.fromkeys(["samplename", "sample", "name"], "name"),
}
_FOR_EACH_SAMPLE = re.compile(
    "barcodemismatch|override|basesmask|collision|mismatches|(index|i[1257]).*(mask|cycle|trim)"
)


class Sample(NamedTuple):
    name: str
    line: int
    lanes: frozenset[int]  # Empty for every lane.
    indexes: tuple[str, str]  # By cycle. Empty where there is none.
    mismatches: tuple[int, int]
    # Where some index2 of the sheet is cut: this one, if the instrument starts at its other end.
    turned: str = ""

    def lanes_with(self, other: "Sample") -> frozenset[int]:
        return (self.lanes or EVERY_LANE) & (other.lanes or EVERY_LANE)

    def bases_beside(self, other: "Sample") -> dict[int, list[tuple[str, str]]]:
        """For each index that either sample has, the bases at the cycles that both have."""
        found = {
            j: _beside(x, y)
            for j, (x, y) in enumerate(zip(self.indexes, other.indexes, strict=True))
            if x or y
        }
        if self.turned and other.turned:
            found[1] = min(found[1], _beside(self.turned, other.turned)[::-1], key=_distance)
        return found

    def distances_to(self, other: "Sample") -> dict[int, int]:
        return {j: _distance(bases) for j, bases in self.bases_beside(other).items()}


def _beside(first: str, second: str) -> list[tuple[str, str]]:
    return [bases for bases in zip(first, second, strict=False) if UNREAD not in bases]


def _distance(bases: list[tuple[str, str]]) -> int:
    return sum(x != y for x, y in bases)


def is_header(cells: list[str]) -> bool:
    """Whether a row names a column of indexes. A setting such as "Index,8" does not."""
    names = [key(cell) for cell in cells if cell]
    return "index" in map(_COLUMNS.get, names) and not (len(names) == 2 and names[1].isdigit())


class SampleTable:
    def __init__(
        self, line: int, header: list[str], settings: dict[str, Setting], faults: list[str]
    ) -> None:
        self._header, self._settings, self._faults = header, settings, faults
        self.cuts_index2 = False
        self._columns: dict[str, int] = {}
        for i, cell in enumerate(header):
            column = _COLUMNS.get(key(cell))
            if column and self._columns.setdefault(column, i) != i and column != "name":
                other = header[self._columns[column]]
                raise InputError(f"line {line}: {show(other)} and {show(cell)} name one column")
        self._own = [i for i, cell in enumerate(header) if _FOR_EACH_SAMPLE.search(key(cell))]
        self._like_index2 = [
            i for i, cell in enumerate(header) if re.search("i5|index2", key(cell))
        ]
        self._lanes: dict[str, frozenset[int]] = {"": frozenset()}
        self._shortened = 0
        self._skipped: list[int] = []
        self._second_lengths: set[int] = set()

    @property
    def is_uneven(self) -> bool:
        """Whether some index2 was cut, or has another length than the rest."""
        return len(self._second_lengths - {0}) > 1

    def sample(self, line: int, cells: list[str]) -> Sample | None:
        """Read one row. None for a comment, or for a row with neither a name nor an index."""
        if any(cells[len(self._header) :]):
            raise InputError(
                f"line {line} has more cells than the header; is a comma out of place?"
            )
        cells = cells + [""] * (len(self._header) - len(cells))
        row = {column: cells[i] for column, i in self._columns.items()}
        name = row.get("id") or row.get("name", "")
        is_comment = cells[0].startswith("#") and not any(cells[1:])
        is_unused = not (name or row.get("index") or row.get("index2"))
        is_unused &= "id" in row or "name" in row
        if is_comment or (is_unused and not any(map(BASES.fullmatch, cells))):
            self._skipped.append(line)
            return None
        for i in self._like_index2 if "index2" not in row else ():
            if BASES.fullmatch(cells[i]):
                name = show(self._header[i])
                raise InputError(f"line {line}: if {name} is the second index, name it index2")
        own: dict[str, Setting] = {}
        for i in self._own:
            with deferred(self._header[i], self._faults):
                add_setting(own, Setting(line, self._header[i], cells[i]))
        for setting in own.values():
            if "collision" in key(setting.name):
                raise setting.error("but that is a setting for the whole sheet")
        settings = self._settings | own
        lane = row.get("lane", "")
        if lane not in self._lanes:
            self._lanes[lane] = frozenset(lanes(Setting(line, "Lane", lane)))
        first, second, turned = self._indexes(line, row, settings)
        allowed = self._mismatches(1, settings), self._mismatches(2, settings)
        name = printable(name) or "a sample"
        return Sample(name, line, self._lanes[lane], (first, second), allowed, turned)

    def notes(self, samples: list[Sample], place: str) -> list[str]:
        headers = [show(self._header[i]) for c, i in self._columns.items() if c.startswith("index")]
        used = sorted({lane for sample in samples for lane in sample.lanes})
        where = f"lane{'s' * (len(used) > 1)} {', '.join(map(str, used))}" if used else "one pool"
        count = counted(len(samples), "sample")
        source = f"from {' and '.join(headers)}" if headers else "with no indexes"
        notes = [f"read {count}{place}, in {where}, {source}"]
        if used and not all(sample.lanes for sample in samples):
            notes.append("a sample with no lane was put in every lane")
        if self._skipped:
            lines = first_few(self._skipped, 30)
            notes.append(f"skipped as a comment or an unused row: line {lines}")
        if self._shortened:
            notes.append(f"the sheet's cycle settings shorten {self._shortened:,} of the indexes")
        if self.cuts_index2:
            notes.append(
                "index2 is cut, and which end is lost depends on the instrument, so the closer "
                "end counts; to settle it, write only the bases that are read"
            )
        return notes

    def _indexes(
        self, line: int, row: dict[str, str], settings: dict[str, Setting]
    ) -> tuple[str, str, str]:
        cells = [row.get("index", ""), row.get("index2", "")]
        if not cells[1] and (both := re.fullmatch("(?i)([ACGTN]+)[-+]([ACGTN]+)", cells[0])):
            cells = [both[1], both[2]]
        written = [_bases(line, cell) for cell in cells]
        first, second = read = [as_read(bases, j, settings) for j, bases in enumerate(written, 1)]
        if max(map(len, read)) > MAX_INDEX_CYCLES:
            raise LimitError(
                f"line {line}: an index is past the limit of {MAX_INDEX_CYCLES} cycles"
            )
        self._shortened += sum(
            a != b.replace(UNREAD, "") for a, b in zip(written, read, strict=True)
        )
        self._second_lengths |= {len(written[1]), len(second.replace(UNREAD, ""))}
        self.cuts_index2 |= second.replace(UNREAD, "") not in ("", written[1])
        return first, second, as_read(written[1][::-1], 2, settings)

    def _mismatches(self, which: int, settings: dict[str, Setting]) -> int:
        if setting := settings.get(f"barcodemismatchesindex{which}"):
            with deferred(setting.name, self._faults):
                return number(setting, MAX_MISMATCHES)
        return 1


def _bases(line: int, cell: str) -> str:
    bases = cell.upper()
    if is_blank(cell) or key(cell) == "noindex":
        return ""
    if cell.isascii() and set(bases) <= set("ACGT"):
        return bases
    if not cell.isascii():
        cause = f"has {named(next(c for c in cell if not c.isascii()))}, which is not a base"
    elif set("".join(bases.split())) <= set("ACGTN") and len(bases.split()) > 1:
        cause = "has spaces in it; remove them, or if it is two indexes, move the second to index2"
    elif set(bases) <= set("ACGTN"):
        cause = "has N, which is not a base; write only the bases, and mask with OverrideCycles"
    else:
        cause = "is not bases; if it names a kit's index, write out its sequences, one a row"
    raise InputError(f"line {line}: the index {show(cell)} {cause}")
