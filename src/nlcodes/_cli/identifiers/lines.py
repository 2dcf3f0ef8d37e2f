"""One identifier a line, worked on a batch at a time."""

import re
from collections.abc import Iterator

from nlcodes._arguments import show
from nlcodes._cli.console import warn, write_data
from nlcodes._cli.identifiers.job import Job
from nlcodes._files import plain_line_ends
from nlcodes._results import Converted
from nlcodes._tables import MOST_TITLE_ROWS, SEPARATORS

_NAME = re.compile(r"[^\W\d_]{2}")
# Its commas are more likely to mark thousands or a fraction than cells.
_NUMBER = re.compile(r"""["' ]*(\d{1,3}(,\d{2,3})*,\d{3}(\.\d*)?|\d[\d .]*,(0+|\d+E\+\d+))["' ]*""")


def convert_lines(job: Job) -> bool:
    """Write one line for each line of the source, and say whether all went well."""
    done, all_well, table = 0, True, _UnannouncedTable(job.characters)
    for lines in job.source.named(batches(job)):
        converted = job.convert(lines)
        table.watch(lines, converted)
        write_data("\n".join(converted.outputs) + "\n")
        remarks = sorted((converted.repairs | converted.causes).items())
        warn(*(f"line {done + i + 1}: {remark}" for i, remark in remarks))
        done += len(lines)
        all_well &= not converted.causes
    if table.is_seen:
        warn("this looks like a table; name the column to change with --column")
    return all_well


class _UnannouncedTable:
    """Notices, among the first lines, a table that came without `--column`."""

    def __init__(self, symbols: str) -> None:
        self.is_seen = False
        self._marks = [mark for mark in SEPARATORS if mark not in symbols]
        self._lines_to_watch = MOST_TITLE_ROWS
        self._may_have_header = True
        self._header_mark = ""

    def watch(self, lines: list[str], converted: Converted) -> None:
        """Look for a table. Once a header is seen, fail every row that has its separator."""
        for i, line in enumerate(lines[: self._lines_to_watch]):
            self._lines_to_watch -= 1
            self._may_have_header &= not converted.outputs[i]
            marks = [mark for mark in self._marks if mark in line.strip()]
            if i in converted.causes and marks and not _NUMBER.fullmatch(line):
                self.is_seen, self._lines_to_watch = True, 0
                if self._may_have_header and _NAME.search(line):
                    self._header_mark = max(marks, key=line.count)
                break
        for i, line in enumerate(lines if self._header_mark else []):
            if converted.outputs[i] and self._header_mark in line.strip():
                converted.outputs[i] = ""
                converted.causes[i] = f"{show(line)} is a row of a table"


def batches(job: Job) -> Iterator[list[str]]:
    """Yield the source's lines as they arrive. One that is past the limit may be cut short."""
    unfinished, held, longest = "", "", job.reader.longest
    for text in job.source.pieces():
        # A carriage return at the end may be the start of a longer line end.
        text = held + text
        end = max(len(text.rstrip("\r")), len(text) - 2)
        lines = _split(text[:end])
        lines[0] = unfinished + lines[0]
        unfinished, held = lines.pop()[: longest + 1], text[end:]
        if lines:
            yield lines
    # DOS ends a file with Ctrl-Z.
    if last := unfinished.removesuffix("\x1a") + held:
        yield last.removesuffix("\r").split("\r")


def _split(text: str) -> list[str]:
    if "\r" in text:
        text = plain_line_ends(text)
    return text.split("\n")
