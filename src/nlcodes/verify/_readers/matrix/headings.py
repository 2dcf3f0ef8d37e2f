"""What stands above or beside the rows: titles, headers, labels and comments.

A line that could be a row is never passed over. A comment never decides how a file is read, but it
can show that the reading is wrong.
"""

import re
from collections import Counter
from collections.abc import Iterator

from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes._fields import Field
from nlcodes.verify._readers.matrix.entries import Rows, is_number, symbols_in
from nlcodes.verify._readers.matrix.layout import Cells, Line, split

_NAME_ALONE = re.compile(r"\w+ *:?=|z = Z\([0-9]+\)")  # MATLAB's display, and GAP's.
_STARTS_AS_A_ROW = re.compile(r'(?!\(\d+, ?\d+\) )["({]*+\d')  # But not: (7, 4) Hamming code
_WORD = re.compile(r"[^\W\d_]{3}")
# An expression that goes on in the next line, so that the matrix below is only an operand.
_UNFINISHED = re.compile(r"=.*[-+*/@] *+$|\w\((?:[^()]|\([^()]*+\))*+$")
_OCTAVE_TYPE = re.compile(
    r"type: *+(?:global )?((?:(?:sparse|float|complex|bool|diagonal|permutation|u?int[0-9]++) )*+"
    r"(?:matrix|scalar)|(?:[a-z]++_)?range|cell|(?:scalar )?struct|galois)"
)
_OCTAVE_ROWS = "matrix", "float matrix", "bool matrix"  # Row by row, unless `ndims` follows.
_NOT_ROWS = r"sparse|coo|cs[rc]|coordinates?|triplets?|alist|matrix ?market|hex(?:adecimal)?"
_OTHER_FORMAT = re.compile(
    rf"\b(?:format|layout|type) *+[:=] *+(?:{_NOT_ROWS})\b"
    rf"|^(?:.*\bin )?(?:{_NOT_ROWS}) (?:matrix )?format\b"
    r'|(?:^|: )[(,"]*+(?:row|i)[ ,;"\t]++(?:col(?:umn)?|j)'
    r'(?:[ ,;"\t]++(?:[vx]|val|value|entry|data))?[)"]?$'
)
_NUMBER = "([0-9]{1,9})"
_COUNT = re.compile(rf"(n?rows|n?col(?:umn)?s|nnz) *+[:=] *+{_NUMBER}[,; ]*+")
# Only a shape that is said of the whole matrix counts, and not that of a block or of a base matrix.
_WHOLE = (
    r"(?:binary|sparse|dense|generator|parity|check|matrix|shape|size|dim(?:ension)?s?"
    r"|[gh]_?[xz]?|is|an?|the)"
)
_SHAPE = re.compile(
    rf"(?:{_WHOLE}\b[-\s:=,]*+)*+[(\[]?"
    rf"(?:{_NUMBER}(?: ?[x×] ?|[- ]by[- ])(?<!\b0x){_NUMBER}"
    rf"|{_NUMBER} rows(?:,| and| by| x)? {_NUMBER} col(?:umn)?s)"
    rf"[)\]]?(?:[- ]++{_WHOLE}\b)*+ *+(?:$|[,.;:(]|(?<=matrix )(?:of|for|over)\b)"
    rf"|shape[ :=]*+[(\[]{_NUMBER}, ?{_NUMBER}[)\]]"
)
_OF_A_LIST = re.compile(rf"{_SHAPE.pattern}|\b(?:{_NOT_ROWS})\b|\bn ?= ?(?![123]\b)[0-9]")
_OF_ANOTHER_FILE = re.compile(r"\b(?:converted from|original)\b")
_OF_A_LATTICE = re.compile(r"(?!.*matrix).*\b(?:surface|toric|torus|lattice|grid|bicycle)\b")
_LONGEST = 200


def is_title(line: Line, over: Field) -> bool:
    """Whether a line is prose, or the names of the columns."""
    text = line.text
    if _NAME_ALONE.fullmatch(text) or re.fullmatch('"?sep=.?"?', text, re.IGNORECASE):
        return True
    if len(text) > 2**20 or text.startswith("#"):
        return False
    if text.startswith("["):  # Magma: [7, 4, 3] Linear Code over GF(2)
        said = re.sub('"[^"]*+"', "", text)
        return "code" in said.partition("]")[2].lower() and not {*"=["} & {*said[1:]}
    if re.search(r"[=(,] ?\[|\(\s*$|^return *\[|\)[0-9^]* ?\* ?(?:\[|$)", text):
        return False
    if len(text) <= _LONGEST and _UNFINISHED.search(text):
        return False
    cells = split(line).cells
    symbols, names = symbols_in(cells), [cell for cell in cells if cell]
    if over.degree > 1 and symbols is not None and len(symbols) < 2 and len(cells) > 1:
        return False
    if over.q > 10 and all(re.fullmatch("(0x)?[0-9a-fA-F]+", name) for name in names):
        return False
    are_names = len(set(names)) == len(names) > 1 and all(name[0].isalpha() for name in names)
    return _WORD.search(text) is not None or (are_names and "^" not in text)


def check_title(title: Line, n: int) -> None:
    cells = Counter(filter(None, split(title).cells))
    # Neither prose nor the names of columns repeat much, or hold powers and LaTeX.
    entries = (k for cell, k in cells.items() if k > 1 or is_number(cell) or {*"^\\"} & {*cell})
    is_mostly_entries = cells.total() >= n and 2 * sum(entries) >= n
    runs = re.findall("[0-9]+", re.sub(r" ?\| ?", "", title.text))
    if (
        is_mostly_entries
        or any(len(run) >= n for run in runs)
        or _STARTS_AS_A_ROW.match(title.text)
    ):
        raise InputError(
            f"line {title.number}: {show(title.text)} could be a title or a row; start it "
            "with # if it is no row"
        )


def is_heading(rows: list[Cells], over: Field) -> bool:
    """Whether the first row gives the sizes, or numbers the columns."""
    (line, first, is_delimited), height = rows[0], len(rows) - 1
    if height == 0:
        return False
    second = rows[1].cells
    width = len(second[0]) if len(second) == 1 else len(second)
    numbers = first[1:] if first[0] == "" else first
    is_sizes = first in ([str(height), str(width)], [str(width), str(height)])
    if not is_sizes and not (is_delimited and _counts_up(numbers, 2 if first[0] == "" else 3)):
        return False
    if len(numbers) != width or max(map(int, numbers)) >= over.q:
        return is_sizes or len(first) == width
    raise InputError(
        f"line {line} could be a heading or a row: start it with # if it is no row, and otherwise "
        "put each row in brackets"
    )


def _counts_up(cells: list[str], least: int) -> bool:
    runs = (list(map(str, range(start, start + len(cells)))) for start in (0, 1))
    return len(cells) >= least and cells[0] in ("0", "1") and cells in runs


def without_labels(rows: list[Cells], header: Cells) -> list[Cells]:
    """Drop a first column of labels, which pandas and R write under no header."""
    firsts, unnamed = [row.cells[0] for row in rows], len(rows[0].cells) - len(header.cells)
    if unnamed < 0 and header.is_delimited and rows[0].is_delimited:
        raise InputError(f"line {rows[0].line}: it has fewer entries than there are headers")
    if unnamed == 0 and header.cells[0] == "" and rows[0].is_delimited:
        if len(set(firsts)) < len(rows):
            raise InputError("the first column could hold entries or labels: name it, or remove it")
        return [row._replace(cells=row.cells[1:] or [""]) for row in rows]
    if unnamed in (0, 1) and _counts_up(firsts, 3 - unnamed):
        raise InputError(
            "the first column could number the rows: remove it if it does, and otherwise start "
            f"line {header.line} with #"
        )
    return rows


def check_read_as_rows(comments: list[Line], over: Field) -> None:
    """Refuse a file that is about to be read row by row, if one of these names another format."""
    said = list(_statements(comments))
    by_columns = any(text.startswith("ndims:") for _, text in said)
    for number, text in said:
        octave = _OCTAVE_TYPE.fullmatch(text)
        if octave and octave[1] == "galois":  # Its rows follow a line of sizes.
            _check_galois(said, over)
        elif octave and (by_columns or octave[1] not in _OCTAVE_ROWS):
            raise InputError(
                f"line {number}: this is Octave's text format for a {show(octave[1])}, whose lines "
                "are not the rows: save the matrix with dlmwrite('H.csv', full(H))"
            )
        if _OTHER_FORMAT.search(text) and not _OF_ANOTHER_FILE.search(text):
            raise InputError(
                f"line {number}: {show(text)} names a format, but the lines would be read as rows "
                "of entries: save the matrix as rows or as Matrix Market, or, if these are its "
                "rows, remove that line"
            )


def _check_galois(said: list[Line], over: Field) -> None:
    """Octave's default polynomials are not all Conway's."""
    for number, text in said:
        stated = re.fullmatch(f"prim: *{_NUMBER}", text)
        if stated and (prim := int(stated[1])) != over.polynomial and (prim, over.q) != (3, 2):
            raise InputError(
                f"line {number}: the entries are in another field: give q = "
                f"{1 << prim.bit_length() >> 1} and field_polynomial = {prim}"
            )


def check_stated_shape(comments: list[Line], rows: Rows, *, is_dense: bool = False) -> None:
    """Refuse a matrix if a comment gives it another number of rows, columns or nonzero entries."""
    m, n, said = len(rows), len(rows[0]), list(_statements(comments))
    # Once this matrix's shape is stated, the others are those of other matrices.
    shapes = (shape.groups() for _, text in said for shape in _SHAPE.finditer(text))
    is_stated = [m, n] in ([int(size) for size in sizes if size] for sizes in shapes)
    for number, text in said:
        if is_dense and n <= 3 < m:  # Such lines are more likely a sparse matrix's entries.
            agrees = is_stated or not _OF_A_LIST.search(text)
        else:
            agrees = is_stated or not _SHAPE.match(text) or bool(_OF_A_LATTICE.match(text))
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
