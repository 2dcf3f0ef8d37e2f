"""Check a matrix against what its file's comments say of its format and its shape.

A comment never decides how a file is read. It can only show that the reading is wrong.
"""

import re
from collections.abc import Iterator

from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes.verify._readers.matrix.entries import Rows
from nlcodes.verify._readers.matrix.layout import Line

_OCTAVE_TYPE = re.compile(r"type: *+((?:\w++ )*?(?:matrix|range)|cell|(?:scalar )?struct)")
_OCTAVE_ROWS = "matrix", "float matrix", "global matrix"  # The types that it writes row by row.
_NOT_ROWS = r"sparse|coo|cs[rc]|coordinates?|triplets?|alist|matrix ?market|hex(?:adecimal)?"
_OTHER_FORMAT = re.compile(
    rf"\b(?:format|layout|type) *+[:=] *+(?:{_NOT_ROWS})\b"
    rf"|^(?:.*\bin )?(?:{_NOT_ROWS}) (?:matrix )?format\b"
    r"|^\(?(?:row|i)[ ,\t]++(?:col(?:umn)?|j)(?:[ ,\t]++(?:v|val|value|entry))?\)?$"
)
_NUMBER = "([0-9]{1,9})"
_COUNT = re.compile(rf"(n?rows|n?col(?:umn)?s|nnz) *+[:=] *+{_NUMBER}[,; ]*+")
# Only a shape that is said of the whole matrix counts, and not that of a block or of a base matrix.
_WHOLE = r"(?:binary|sparse|dense|generator|parity|check|matrix|shape|size|[gh]_?[xz]?|is|an?|the)"
_SHAPE = re.compile(
    rf"(?:{_WHOLE}\b[-\s:=,]*+)*+[(\[]?"
    rf"(?:{_NUMBER}(?: ?[x×] ?|[- ]by[- ])(?<!\b0x){_NUMBER}"
    rf"|{_NUMBER} rows(?:,| and| by| x)? {_NUMBER} col(?:umn)?s)"
    rf"[)\]]?(?:[- ]++{_WHOLE}\b)*+ *+(?:$|[,.;:(]|(?<=matrix )(?:of|for|over)\b)"
    rf"|shape[ :=]*+[(\[]{_NUMBER}, ?{_NUMBER}[)\]]"
)
_LONGEST = 200


def check_read_as_rows(comments: list[Line]) -> None:
    """Refuse a file that is about to be read row by row, if a comment names another format."""
    for number, text in _statements(comments):
        if (octave := _OCTAVE_TYPE.fullmatch(text)) and octave[1] not in _OCTAVE_ROWS:
            raise InputError(
                f"line {number}: this is Octave's text format for a {show(octave[1])}, whose lines "
                "are not the rows: save the matrix with dlmwrite('H.csv', full(H))"
            )
        if _OTHER_FORMAT.search(text):
            raise InputError(
                f"line {number}: the comment {show(text)} names a format, but the lines would be "
                "read as rows of entries: save the matrix as rows or as Matrix Market, or, if "
                "these are its rows, remove the comment"
            )


def check_stated_shape(comments: list[Line], rows: Rows) -> None:
    """Refuse a matrix if a comment gives it another number of rows, columns or nonzero entries."""
    m, n = len(rows), len(rows[0])
    for number, text in _statements(comments):
        shape = _SHAPE.match(text)
        agrees = not shape or [int(size) for size in shape.groups() if size] == [m, n]
        found = f"{m:,} × {n:,}"
        for what, stated in _COUNT.findall(text) if not _COUNT.sub("", text) else ():
            if what == "nnz":
                actual = sum(n - row.count(0) for row in rows)
                found += f", with {actual:,} nonzero entries"
            else:
                actual = m if "rows" in what else n
            agrees = agrees and int(stated) == actual
        if not agrees:
            raise InputError(
                f"line {number}: the comment says {show(text)}, but the matrix is read as {found}: "
                "write each row on one line, or, if it is read rightly, remove the comment"
            )


def _statements(comments: list[Line]) -> Iterator[Line]:
    """Each distinct comment that is short enough to be a statement, in lower case."""
    first = {text: number for number, text in reversed(comments) if len(text) <= _LONGEST}
    for number, text in sorted((number, text) for text, number in first.items()):
        yield Line(number, text.strip("#%/ \t").lower())
