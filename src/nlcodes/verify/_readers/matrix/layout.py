"""Cut a matrix's text into lines, and those into rows: plain, bracketed or LaTeX."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, partial
from itertools import pairwise
from sys import intern
from typing import NamedTuple

from nlcodes._arguments import show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_MATRIX_LINES
from nlcodes._tables import unquoted

_BRACKET = re.compile(r"([\[\]])")
# Around the outermost brackets: G = np.array(…, dtype=int), or matrix(GF(2), …);
# No size may stand there, as in matrix(2, …) or nrows=2: it would fold one list into rows.
_BEFORE = re.compile(
    r"(?:\w++ *+:?= *+|return *+)?"
    r"(?:(?:\w++\.)?(?:array|[mM]atrix|GF\d*+)\( *+(?:(?:GF\([\d^*]++\)|(?!\d)\w++) *+, *+)?)*+"
)
_AFTER = re.compile(r"(?:, ?(?:dtype|order|sparse) ?= ?[\w.^'\"]++|[);. ])*+")
# GAP turns integers into field elements by a product: [[1, 0]] * Z(2), or One(GF(2)) * [[1, 0]].
_ELEMENT = r"(Z\([0-9^]++\)(?:\^[0-9]++)?|One\(GF\([0-9^]++\)\))"
_FACTOR_AFTER = re.compile(rf"(?:^|(?<=\])) *+\* *+{_ELEMENT}[; ]*+$")
_FACTOR_BEFORE = re.compile(rf"^(?:\w++ *+:= *+|return ++)?{_ELEMENT} *+\* *+(?=\[|$)")
_BLOCKS = re.compile(r"([0-9]{2,}+) *+\| *+([0-9]{2,}+)")  # One row of digits: 1000|110.
_NAME = re.compile(r"^[GH] ?= *+")
_INTEGER = re.compile("-?[0-9]{1,9}")
_RULE = re.compile(r"[-+]++")  # Sage draws one between blocks.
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
# A backslash alone is no sign: a title may hold a path.
_LATEX_SIGN = re.compile(r"\\begin\{|\\\\\s*+$|&")
_ENVIRONMENT = r"\{(?:array|tabular|(?:small|[pbB])?matrix)\*?\}"
_BEGIN = re.compile(rf"\\begin{_ENVIRONMENT}(?:\[[clrtb]\])?(?:\{{[clr| ]*+\}})?")
_END = re.compile(rf"\\end{_ENVIRONMENT}")
_FRAME = (
    r"\s|[$&(){}\[\].,]|\\[\[\](),;!]|\\left|\\right|\\label\{[^{}]*+\}"
    r"|\\(?:begin|end)\{(?:equation|align|displaymath|center)\*?\}"
)
_LATEX_NAME = r"(?:\\(?:math|bold|bm)[a-z]*+)?[ {]*+[A-Za-z]\}?(?:_(?:\w|\{[\w,]*+\}))?[ &]*+:?="
# All else could be a block, a factor or a transpose, and so change the matrix.
_LATEX_BEFORE = re.compile(rf"(?:{_FRAME})*+(?:{_LATEX_NAME})?(?:{_FRAME})*+")
_LATEX_AFTER = re.compile(rf"(?:{_FRAME})*+")
_ROW_END = re.compile(r"\\\\(?:\[[0-9.]++[a-z]{2}\])?|\\cr\b")
_CONJUGATE = re.compile(r"\\(?:bar|overline) ?(?:\{(\\?[^\W\d]++)\}|(\\?[^\W\d]++))")


class Line(NamedTuple):
    number: int
    text: str


class Cells(NamedTuple):
    line: int
    cells: list[str]
    is_delimited: bool = False  # As a spreadsheet saves it, so perhaps with a header.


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
                "numpy.savetxt does. If they are MATLAB's, end each row with a semicolon, and "
                "write nothing after the dots"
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


def split(line: Line, *, bracketed: bool = False) -> Cells:
    text = line.text.replace(" + ", "+")
    if blocks := _BLOCKS.fullmatch(text):
        return Cells(line.number, [blocks[1] + blocks[2]])
    marks = [mark for mark in ",;&" if mark in text.rstrip(",; ")]
    if not marks and "\t" in text and not bracketed and " " not in text:
        marks = ["\t"]
    if not marks:
        cells = text.rstrip(",; ").replace("|", " ").split()
    else:
        cells = [cell.strip() for cell in text.rstrip(",;\t ").split(marks[0])]
    if '"' in text or "'" in text:
        cells = [unquoted(cell).strip("' ") for cell in cells]
    is_delimited = bool(marks) and not bracketed and "&" not in marks
    return Cells(line.number, list(map(intern, cells)) or [""], is_delimited)


def integers(line: Line) -> list[int]:
    """A line's cells as integers, for the formats that hold nothing else."""
    cells = split(line).cells
    for cell in dict.fromkeys(cells):
        if not _INTEGER.fullmatch(cell):
            raise InputError(f"line {line.number}: {show(cell)} is no integer of up to 9 digits")
    return list(map(int, cells))


def plain_rows(lines: list[Line]) -> list[Cells]:
    """One row a line. Copied from a paper, the middle one has the matrix's name before it."""
    named = [i for i, line in enumerate(lines) if _NAME.match(line.text)]
    if len(named) == 1 and abs(2 * named[0] + 1 - len(lines)) <= 1:
        number, text = lines[i := named[0]]
        if row := _NAME.sub("", text):
            lines = [*lines[:i], Line(number, row), *lines[i + 1 :]]
    return list(map(split, lines))


def without_factor(lines: list[Line]) -> tuple[list[Line], str | None]:
    """Take off the element that a whole matrix is multiplied by, as GAP writes it."""
    for i, pattern in ((len(lines) - 1, _FACTOR_AFTER), (0, _FACTOR_BEFORE)) if lines else ():
        number, text = lines[i]
        if (found := pattern.search(text)) and any("[" in line.text for line in lines):
            rest = Line(number, pattern.sub("", text))
            factor = re.sub(r"One\(GF(.*)\)", r"Z\1^0", found[1])
            return [*lines[:i], rest, *lines[i + 1 :]], factor
    return lines, None


def bracketed_rows(lines: list[Line]) -> list[Cells]:
    """The rows in brackets. They may wrap over lines, or end in semicolons as in MATLAB."""
    groups = list(_innermost(lines))
    if len(groups) == 1 and any(";" in line.text for line in groups[0]):
        parts = (Line(n, part) for n, text in groups[0] for part in text.split(";"))
        return [split(part, bracketed=True) for part in parts if part.text.strip()]
    if len(groups) == 1 and len(groups[0]) > 1 and not _is_wrapped(groups[0], lines):
        raise InputError(
            f"line {groups[0][0].number}: the lines in these brackets could be one row or "
            "several; end each row with a semicolon, or give each its own brackets"
        )
    rows = (Line(group[0].number, " ".join(text for _, text in group)) for group in groups)
    return [split(row, bracketed=True) for row in rows if not _RULE.fullmatch(row.text)]


def _is_wrapped(row: list[Line], lines: list[Line]) -> bool:
    """One row in two pairs of brackets, broken after commas, as GAP prints it."""
    is_nested = sum(text.count("[") for _, text in lines) == 2
    return is_nested and all(text.endswith(",") for _, text in row[:-1])


def _innermost(lines: list[Line]) -> Iterator[list[Line]]:
    """What each pair of brackets holds that has no other inside it."""
    depth, row_depth, held = 0, 0, list[Line]()
    is_row = False
    for number, piece in _pieces(lines):
        if piece == "[":
            if depth == 0 and row_depth == 2:
                raise InputError(f"line {number}: a second matrix starts; keep one in a file")
            if held:
                _check_outside(held, re.compile("[, ]*") if depth or row_depth else _BEFORE)
            depth, is_row, held = depth + 1, True, []
        elif piece == "]":
            if is_row and depth <= 2 and row_depth in (0, depth):
                row_depth = depth
                yield held or [Line(number, "")]
            elif is_row or depth == 0:
                raise InputError(f"line {number}: the brackets do not nest as a matrix's do")
            else:
                _check_outside(held, re.compile("[, ]*"))
            depth, is_row, held = depth - 1, False, []
        else:
            held.append(Line(number, piece))
    if depth:
        raise InputError(f"line {lines[-1].number}: a bracket is never closed")
    _check_outside(held, _AFTER)


def _pieces(lines: list[Line]) -> Iterator[Line]:
    for number, text in lines:
        yield from (Line(number, p.strip()) for p in _BRACKET.split(text) if p.strip())


def _check_outside(pieces: list[Line], allowed: re.Pattern[str]) -> None:
    if not allowed.fullmatch(text := " ".join(piece.text for piece in pieces)):
        raise InputError(
            f"line {pieces[0].number}: {show(text)} stands outside the rows; write each row in "
            "its own brackets, and nothing else"
        )


def is_latex(lines: list[Line]) -> bool:
    return any(_LATEX_SIGN.search(line.text) for line in lines if "\\" in line.text)


def latex_rows(lines: list[Line], q: int) -> list[Cells]:
    r"""The rows of a matrix in LaTeX. They end at \\ alone, and none of them is a title."""
    entry = cache(partial(_latex_entry, q=q))
    return [
        Cells(number, [*map(entry, row.split("&"))])
        for number, row in _latex_lines(_latex_body(lines))
    ]


def _latex_body(lines: list[Line]) -> list[Line]:
    """The lines within the one environment, or all of them if there is none."""
    text = "\n".join(line.text for line in lines)
    if (begin := _BEGIN.search(text)) is None:
        return lines
    first = text.count("\n", 0, begin.end())
    if (end := _END.search(text, begin.end())) is None:
        raise InputError(f"line {lines[first].number}: {show(begin[0])} is never ended")
    for beside, allowed in (
        (text[: begin.start()], _LATEX_BEFORE),
        (text[end.end() :], _LATEX_AFTER),
    ):
        if not allowed.fullmatch(beside):
            raise InputError(
                f"{show(' '.join(beside.split()))} stands beside the matrix and could change it: "
                "keep one matrix in a file, with every entry written out"
            )
    inside = text[begin.end() : end.start()].split("\n")
    return [Line(lines[first + i].number, part) for i, part in enumerate(inside)]


def _latex_lines(lines: list[Line]) -> Iterator[Line]:
    held = list[Line]()
    for number, text in lines:
        for i, part in enumerate(_ROW_END.split(text.replace("\\hline", ""))):
            if i and held:
                yield _latex_joined(held)
                held = []
            if part.strip():
                held.append(Line(number, part))
    if held:
        yield _latex_joined(held)


def _latex_joined(parts: list[Line]) -> Line:
    """A row may go on over lines, but only from one entry to the next."""
    for before, after in pairwise(parts):
        if before.text.rstrip()[-1] != "&" and after.text.lstrip()[0] != "&":
            raise InputError(f"line {before.number}: end this row with \\\\, as LaTeX needs")
    return Line(parts[0].number, " ".join(part.text for part in parts))


def _latex_entry(cell: str, q: int) -> str:
    """As Sage would write it. What is not understood is left, and refused as an entry."""
    cell = cell.strip(" \t$")
    if cell.isalnum():
        return cell
    cell = re.sub(r"\^\{ ?([0-9]++) ?\}(?![0-9])", r"^\1", cell)
    if q == 4 and (conjugate := _CONJUGATE.fullmatch(cell)):
        cell = f"{conjugate[1] or conjugate[2]}^2"
    cell = re.sub(r"(?<![^ +])([0-9]++) ?(?=\\|[^\W\deE])", r"\1*", cell)
    cell = re.sub(r"\\(alpha|beta|gamma|omega|theta|xi|zeta)\b", r"\1", cell)
    return re.sub(r" ?\+ ?", "+", cell)
