"""The settings of a sample sheet that change which indexes collide, or which bases are read."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes._limits import MAX_LANE

EVERY_LANE = frozenset(range(1, MAX_LANE + 1))

_MODELLED = re.compile(
    "barcodemismatchesindex[12]|(independent|combined)indexcollisioncheck|overridecycles"
    "|index[12]cycles|read1cycles|(runinfoindex2|index2column)reversecomplement"
)
_NOT_MODELLED = re.compile("collision|overridereads|basesmask|overridecycle|readstructure")
_NAMES_AN_INDEX = re.compile("index|barcode|(?<![a-z])i[1257](?![0-9])")
_CUTS = re.compile(
    "mask|cycle|length|trim|start|endwith|offset|skip|clip|cut|trunc|ignore|exclude|bases|shift|only"
)
_ABOUT_SOMETHING_ELSE = re.compile("adapter|primer|fastq|kit")
# A value such as Y151;I8N2;Y151 or I1:Y4N*, whatever its setting is called.
_MASK = re.compile(
    r"(?=.*I)(?=.*[:;,])(?:(?:[RI][12]:)?(?:[YIUN](?:\d++|\*))++(?:[;,-]|$))++", re.I
)
UNREAD = "."  # A cycle of the index read that is not compared.

_PART = re.compile(r"(?:([RI][12]):)?((?:[YIUN](?:[0-9]{1,4}|\*)){1,8})")


class Setting(NamedTuple):
    line: int
    name: str  # As written.
    value: str

    def error(self, complaint: str) -> InputError:
        return InputError(f"line {self.line}: {show(self.name)} is {show(self.value)}, {complaint}")


def key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def is_blank(value: str) -> bool:
    return value.lower() in {"", "na", "n/a"}


def is_modelled(name: str) -> bool:
    """Whether it starts like a setting that is honoured, as "OverrideCycles=Y9;I8" does."""
    return _MODELLED.match(key(name)) is not None


def could_cut_an_index(setting: Setting) -> bool:
    """Whether its name or its value suggests that a setting shortens an index."""
    name = key(setting.name)
    is_about_an_index = _NAMES_AN_INDEX.search(re.sub(r"[\W_]", " ", setting.name.lower()))
    if is_about_an_index and _CUTS.search(name) and not _ABOUT_SOMETHING_ELSE.search(name):
        return True
    return _MASK.fullmatch(setting.value) is not None and "adapter" not in name


def add_setting(settings: dict[str, Setting], setting: Setting) -> None:
    name = key(setting.name)
    if is_blank(setting.value):
        is_joined = re.search(r"[=:;]\s*\S", setting.name) and could_cut_an_index(setting)
        if is_joined or (is_modelled(name) and not _MODELLED.fullmatch(name)):
            raise InputError(
                f"line {setting.line}: {show(setting.name)} needs its value in a cell of its own"
            )
    elif _MODELLED.fullmatch(name):
        earlier = settings.setdefault(name, setting)
        if earlier.value != setting.value:
            raise setting.error(f"but line {earlier.line} sets it to {show(earlier.value)}")
    elif "mismatch" in name:
        raise setting.error(
            "which is not a setting known here; write it as BarcodeMismatchesIndex1 and "
            "BarcodeMismatchesIndex2"
        )
    elif _NOT_MODELLED.search(name) or could_cut_an_index(setting):
        raise setting.error(
            "which may change the comparison, and is not a setting known here; if it changes "
            "which bases are read, write it as OverrideCycles, and if it has no effect, remove it"
        )


@contextmanager
def deferred(name: str, faults: list[str]) -> Iterator[None]:
    """Keeps the first fault in the mismatches for later: a claim of a distance needs none."""
    try:
        yield
    except InputError as error:
        if "mismatch" not in key(name):
            raise
        faults[:] = faults or [str(error)]


def number(setting: Setting, most: int) -> int:
    found = re.fullmatch(r"([0-9]{1,4})(\.0*)?", setting.value)
    if not found or int(found[1]) > most:
        raise setting.error(f"but must be a number from 0 to {most:,}")
    return int(found[1])


def lanes(setting: Setting) -> set[int]:
    """One lane, or several: 1;2, 1+2, 1-4."""
    found: set[int] = set()
    for item in re.split(r"[;,+\s]+", setting.value):
        span = re.fullmatch(r"([0-9]{1,4})(?:\.0*|-([0-9]{1,4}))?", item)
        if not (span and 1 <= int(span[1]) <= int(span[2] or span[1]) <= MAX_LANE):
            raise setting.error(f"but must be lanes from 1 to the limit of {MAX_LANE}")
        found.update(range(int(span[1]), int(span[2] or span[1]) + 1))
    return found


def as_read(bases: str, which: int, settings: dict[str, Setting]) -> str:
    """Index 1 or 2 by cycle, without the bases that the settings leave out."""
    placed = bases
    if mask := settings.get("overridecycles"):
        placed = _masked(bases, _index_cycles(mask, which, len(bases)), mask)
    if setting := settings.get(f"index{which}cycles"):
        cycles = number(setting, 9999)
        if which == 2 and 0 < cycles < len(placed):
            raise setting.error(
                f"too few for {show(bases)}, and which end is lost depends on the instrument; "
                "write the index as it is read"
            )
        placed = placed[:cycles]
    elif which == 2 and "index1cycles" in settings and "read1cycles" in settings:
        placed = ""  # The run has no second index read.
    return placed.rstrip(UNREAD)


def _index_cycles(mask: Setting, which: int, length: int) -> str:
    """One letter for each cycle of an index read: I8N2 is IIIIIIIINN."""
    parts = [_PART.fullmatch(part.strip()) for part in mask.value.upper().strip(";").split(";")]
    places = ["R1", "I1", "I2", "R2"]
    reads = {part[1] or place: part[2] for part, place in zip(parts, places, strict=False) if part}
    if len(reads) < len(parts) or len({bool(part and part[1]) for part in parts}) > 1:
        raise mask.error("but must be like Y151;I8N2;I10;Y151")
    if "I" in reads.get("R1", "") + reads.get("R2", ""):
        raise mask.error("and an index outside the index reads is not modelled")
    read = reads.get(f"I{which}", "")
    if "I" in read.partition("*")[2] or ("I*" in read and read != "I*"):
        raise mask.error("which leaves open how many cycles are the index; give numbers for *")
    runs = re.findall(r"(\D)(\d+|\*)", read)
    return "".join(letter * (length if count == "*" else int(count)) for letter, count in runs)


def _masked(bases: str, cycles: str, mask: Setting) -> str:
    if len(bases) <= cycles.count("I"):
        rest = iter(bases)
        return "".join(next(rest, UNREAD) if cycle == "I" else UNREAD for cycle in cycles)
    if len(bases) != len(cycles) and not re.fullmatch("I*[^I]*", cycles):
        raise mask.error(f"which does not say what part of {show(bases)} is read; shorten it")
    return "".join(b if c == "I" else UNREAD for b, c in zip(bases, cycles, strict=False))
