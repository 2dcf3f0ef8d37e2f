"""The lines of a matrix file, in plain characters and without comments."""

import re
import unicodedata
from typing import NamedTuple

from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_MATRIX_LINES
from nlcodes.verify._readers.matrix.layout import Line

# A spreadsheet's #N/A or #DIV/0! starts no comment, or its row would be lost.
_COMMENT = re.compile(r"#(?![¡¿]?[A-Z][A-Z/0]++(?:[!?,;\t]|$)|#{0,30}+[,;\t])|%|//")
_SAME = {
    "−": "-",
    "\xa0": " ",
    "\u202f": " ",
    "\u3000": " ",
    "\u200b": "",
    "\ufeff": "",
    "\x1a": "",
    # A tall bracket, as it is copied from a PDF.
    **dict.fromkeys("⎛⎜⎝⎞⎟⎠⎡⎢⎣⎤⎥⎦", " "),
    # Word processors end lines so. As mere spaces, they would join two rows into one.
    **dict.fromkeys("\x0b\x1c\x1d\x1e\x85\u2028\u2029", "\n"),
}
# One pair of brackets, with a semicolon inside. NumPy, which prints dots too, never writes that.
_MATLAB = re.compile(r"[^\[\]]*+\[[^\[\];]*+;[^\[\]]*+\][; ]*+")
_RAISED = re.compile("[⁰¹²³⁴-⁹]+")


def normalised(text: str) -> str:
    for odd, usual in _SAME.items():
        text = text.replace(odd, usual)
    if not text.isascii():
        text = _RAISED.sub(lambda power: "^" + unicodedata.normalize("NFKC", power[0]), text)
    return text


class Content(NamedTuple):
    lines: list[Line]  # Those that hold something, without their comments.
    comments: list[Line]
    after_comment: dict[int, int]  # For a line that a comment parts from those above: its line.


def content_lines(text: str) -> Content:
    """Part a text's lines from its comments, and join the lines that MATLAB's `...` continues."""
    rows = [*map(text.count, "\n[{;" if "[" in text else "\n{"), text.count("(") - text.count("Z(")]
    if max(rows) > MAX_MATRIX_LINES:
        raise LimitError(f"the file is past the limit of {MAX_MATRIX_LINES:,} lines or rows")
    lines, comments, after_comment, parting = list[Line](), list[Line](), dict[int, int](), 0
    for number, whole in enumerate(text.split("\n"), 1):
        kept, *comment = _COMMENT.split(whole, maxsplit=1)
        comments += [Line(number, said) for said in comment]
        if not kept.rstrip().strip(' \t,;"'):
            parting = number if lines and comment else parting
        else:
            lines.append(Line(number, kept.rstrip().lstrip(" ")))
            if parting:
                after_comment[number], parting = parting, 0
    return Content(
        _continued(lines) if "..." in text or "…" in text else lines, comments, after_comment
    )


def _continued(lines: list[Line]) -> list[Line]:
    """In a MATLAB literal, dots at a line's end continue it. Elsewhere they leave entries out."""
    is_matlab = _MATLAB.fullmatch(" ".join(line.text for line in lines))
    groups, goes_on = list[list[Line]](), False
    for number, text in lines:
        kept = text.removesuffix("...") if is_matlab else text
        if "..." in kept or "…" in kept or not kept.strip():
            raise InputError(
                f"line {number}: the dots leave out part of the matrix; save all of it, as "
                "numpy.savetxt does"
            )
        if not goes_on:
            groups.append([])
        groups[-1].append(Line(number, kept.rstrip()))
        goes_on = kept != text
    return [Line(group[0].number, " ".join(part.text for part in group)) for group in groups]


def parted(number: int) -> InputError:
    """The error for a comment that stands between two rows."""
    return InputError(
        f"line {number}: this comment could part two matrices; if it does, keep one in a file, and "
        "if not, remove it"
    )
