"""Read an Illumina sample sheet, version 1 or 2, or a bare table of samples."""

import re
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from nlcodes._arguments import printable, show
from nlcodes._errors import InputError
from nlcodes._tables import SEPARATORS, certain, read_rows
from nlcodes.verify._readers.codebook.word_list import NumberedRows
from nlcodes.verify._readers.sample_sheet.samples import BASES, Sample, SampleTable, is_header
from nlcodes.verify._readers.sample_sheet.settings import (
    EVERY_LANE,
    Setting,
    add_setting,
    could_cut_an_index,
    deferred,
    is_modelled,
    key,
    lanes,
)
from nlcodes.verify._readers.source import Allowance

_RUN = 256
_DATA = ("data", "bclconvertdata")
_SETTINGS = ("", "header", "reads", "settings", "bclconvertsettings")
_TITLE = re.compile(r"\[([^\]]+)\]\s*(#.*)?")
_ELEMENT = "an Element run manifest"
# By the keys of settings and columns that Illumina's sheets do not have.
_VENDORS = {
    "(i[12]|umi|r[12]fastq)mask|i[12]mismatchthreshold": _ELEMENT,
    "settingname": _ELEMENT,
    "index1sequence": "a Singular Genomics sample sheet",
    "indexbarcodesequence": "an Ultima Genomics sample sheet",
}


class Section(NamedTuple):
    line: int
    name: str
    rows: NumberedRows


class Sheet(NamedTuple):
    samples: list[Sample]
    independent_lanes: frozenset[int]  # Where one close index is a collision.
    notes: list[str]
    mismatches_fault: str  # Why the allowed mismatches are not known, if they are not.
    software_version: str


def read_sheet(pieces: Iterator[str], allowance: Allowance) -> Sheet:
    sections = _read_sections(list(pieces), allowance)
    _refuse_other_vendors(sections)
    data = _data_section(sections)
    start = _header_row(data)
    outside = [s._replace(rows=s.rows[:start]) if s is data else s for s in sections]
    faults: list[str] = []
    settings, foreign = _settings(outside, data.name, faults)
    for section in outside:
        if section.line == data.line or not key(section.name).endswith("data"):
            _refuse_stray_samples(section)
    table = SampleTable(*data.rows[start], settings, faults)
    samples: list[Sample] = []
    for top in range(start + 1, len(data.rows), _RUN):
        samples += filter(None, (table.sample(*row) for row in data.rows[top : top + _RUN]))
        allowance.step(600 * _RUN)
    if not samples:
        raise InputError(f"there are no samples below line {data.rows[start][0]}")
    if not is_header(data.rows[start][1]) and _share_a_lane(samples):
        raise _no_index(data)
    _refuse_a_turned_index(settings, table.is_uneven)
    if not table.cuts_index2:
        samples = [sample._replace(turned="") for sample in samples]
    notes = table.notes(samples, f" in [{data.name}]" * bool(data.name))
    unread = [f"[{s.name}]" for s in outside if s.rows and is_header(s.rows[0][1])]
    if unread:
        notes.append(f"the indexes in {', '.join(unread)} were not read")
    if foreign:
        notes.append(f"the settings in {', '.join(foreign)} were not read")
    return Sheet(samples, _independent_lanes(settings), notes, "".join(faults), _version(outside))


def _data_section(sections: list[Section]) -> Section:
    """The demultiplexer's own section. Without one, the only section that has indexes."""
    tables = (section for section in sections if not _holds_settings(section))
    with_index = [s for s in tables if any(is_header(cells) for _, cells in s.rows)]
    chosen = [s for s in sections if key(s.name) in _DATA and s.rows] or with_index
    if len(chosen) > 1:
        first, second = chosen[:2]
        raise InputError(
            f"line {second.line}: it is ambiguous whether [{second.name}] or the rows below line "
            f"{first.line} list the samples; keep one of them"
        )
    if not chosen or (with_index and chosen[0] not in with_index):
        raise _no_index(*chosen)
    return chosen[0]


def _header_row(data: Section) -> int:
    """The index of the header's row. With one sample a lane, it need name no index."""
    for row, (_, cells) in enumerate(data.rows):
        if is_header(cells):
            return row
    if "sampleid" not in map(key, data.rows[0][1]):
        raise _no_index(data)
    return 0


def _share_a_lane(samples: list[Sample]) -> bool:
    return any(a.lanes_with(b) for a, b in combinations(samples, 2))


def _no_index(section: Section | None = None) -> InputError:
    where = f"line {section.line}: [{section.name}]" if section else "the file"
    return InputError(f"{where} has no column named index, so there is nothing to compare")


def _settings(
    sections: list[Section], data: str, faults: list[str]
) -> tuple[dict[str, Setting], list[str]]:
    """The settings, and the sections in which another program has its own.

    A demultiplexer reads its settings from one section: for [X_Data], that is [X_Settings].
    """
    own = re.sub("(?i)data$|^samples$", "", data) + "Settings"
    settings: dict[str, Setting] = {}
    foreign = {}
    for section in sections:
        name = key(section.name)
        for setting in _as_settings(section):
            is_about_indexes = is_modelled(setting.name) or could_cut_an_index(setting)
            with deferred(setting.name, faults):
                if name in (*_SETTINGS, key(own), key(data)):
                    # The default holds whether or not the demultiplexer reads it here.
                    is_in_doubt = "mismatch" in key(setting.name) and setting.value not in ("", "1")
                    if is_in_doubt and data and name != key(own):
                        raise setting.error(
                            f"but may have no effect outside [{own}]; move it there"
                        )
                    add_setting(settings, setting)
                elif is_about_indexes and name.endswith("settings"):
                    foreign[name] = f"[{section.name}]"
                elif is_about_indexes and not name.endswith("data"):
                    raise setting.error(f"but [{section.name}] is not known here; is it [{own}]?")
    return settings, list(foreign.values())


def _version(sections: list[Section]) -> str:
    """BCL Convert's version. Other sections give the versions of other programs."""
    own = (s for s in sections if key(s.name) in ("settings", "bclconvertsettings"))
    settings = (setting for section in own for setting in _as_settings(section))
    return next((s.value for s in settings if key(s.name) == "softwareversion"), "")


def _as_settings(section: Section) -> Iterator[Setting]:
    """A section's rows as settings, without those that are commented out."""
    for line, cells in section.rows:
        name, *values = filter(None, cells)
        if not name.startswith("#"):
            yield Setting(line, name, ";".join(values))


def _holds_settings(section: Section) -> bool:
    return key(section.name).endswith(("settings", "header", "reads"))


def _refuse_stray_samples(section: Section) -> None:
    for line, cells in section.rows:
        is_setting = _holds_settings(section) and sum(map(bool, cells)) <= 2
        is_adapter = re.search("adapter|primer", key(cells[0]))
        if any(map(BASES.fullmatch, cells)) and not (is_setting or is_adapter):
            raise InputError(
                f"line {line}: it is ambiguous whether this is a sample, since it has bases but "
                "is not in the table of samples; move it there, or remove it"
            )


def _refuse_a_turned_index(settings: dict[str, Setting], is_uneven: bool) -> None:
    """Refuse to reverse index2 if its length varies, since that moves what is compared."""
    for name, setting in settings.items():
        if is_uneven and name.endswith("reversecomplement"):
            raise setting.error("which is not modelled where index2 is cut or varies in length")


def _independent_lanes(settings: dict[str, Setting]) -> frozenset[int]:
    independent: set[int] = set()
    if listed := settings.get("independentindexcollisioncheck"):
        independent = lanes(listed)
    if combined := settings.get("combinedindexcollisioncheck"):
        # It asks for the milder rule in some lanes, so the others are given the stricter one.
        independent |= EVERY_LANE - lanes(combined)
    return frozenset(independent)


def _read_sections(pieces: list[str], allowance: Allowance) -> list[Section]:
    sections = [Section(0, "", [])]
    for rows in certain(read_rows(pieces, _separator(pieces, allowance))):
        allowance.step(sum(64 * len(row) + 200 for row in rows.cells))
        for line, cells in rows.values():
            title = _TITLE.fullmatch(cells[0])
            if title and "".join(cells[1:])[:1] in ("", "#"):
                sections.append(Section(line, printable(title[1]), []))
            else:
                sections[-1].rows.append((line, cells))
    return sections


def _separator(pieces: list[str], allowance: Allowance) -> str:
    """Find the separator that splits some line into a header."""
    found: set[str] = set()
    for piece in pieces:
        allowance.step(len(piece))
        for line in re.findall(r"(?im)^.*?\b(?:index|i7).*", piece):
            found.update(m for m in SEPARATORS if m in line and is_header(line.split(m)))
    marks = sorted(found)
    if len(marks) > 1:
        raise InputError(
            f"it is ambiguous whether {' or '.join(map(show, marks))} separates the cells; "
            "save the sheet with commas"
        )
    return marks[0] if marks else ","


def _refuse_other_vendors(sections: list[Section]) -> None:
    """Refuse another vendor's sheet, since its demultiplexer has other settings and rules."""
    names: list[tuple[int, str]] = []
    for section in sections:
        if key(section.name) == "settings":
            names += [(line, cells[0]) for line, cells in section.rows]
        # A table that also has Illumina's index column is Illumina's, with a column more.
        if section.rows and not is_header((first := section.rows[0])[1]):
            names += [(first[0], cell) for cell in first[1]]
    for keys, what in _VENDORS.items():
        for line, name in names:
            if re.fullmatch(keys, key(name)):
                raise _foreign(line, show(name), what)
    for section in sections:
        header = {key(cell) for _, cells in section.rows[:9] for cell in cells}
        if key(section.name) == "samples" and {"samplename", "index1"} <= header:
            raise _foreign(section.line, f"[{section.name}] with SampleName and Index1", _ELEMENT)


def _foreign(line: int, sign: str, what: str) -> InputError:
    return InputError(
        f"line {line}: {sign} belongs in {what}; only Illumina's sample sheets can be checked"
    )
