"""Finding the words in a file as a laboratory keeps it.

A word that is dropped, or a wrong column, could turn a false claim into "proved". So whatever
picks the rows, `read_words` looks through each one that was left out, and a doubt is an error.
"""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice

from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes._tables import MOST_TITLE_ROWS, Rows, certain, guess_separator, read_rows
from nlcodes.verify._readers.codebook.cells import Columns, are_spread_bits, read_cells
from nlcodes.verify._readers.codebook.not_words import (
    check_one_word_a_line,
    check_whole_words,
    refuse_syntax,
)
from nlcodes.verify._readers.codebook.table import (
    read_column,
    refuse_joined_cells,
    sets_words_apart,
)
from nlcodes.verify._readers.codebook.word_list import (
    NumberedRows,
    WordList,
    is_rounded,
    refuse_rounded_numbers,
    rounded,
    values_of,
)

_TOP_LINES, _TOP_CHARACTERS = 2000, 2**22
_NAMES = {"\t": "tab", " ": "space"}
_SHEET = re.compile(r'^"?(\[(bclconvert_)?data\]|(?=.*sample_?id).*\bindex\b)', re.I | re.M)
_FOR_A_SHEET = "this looks like a sample sheet: --sample-sheet checks it by lane, with both indexes"


def read_words(
    pieces: Iterator[str], column: str | int | Columns | None, separator: str | None, into: WordList
) -> None:
    """From pieces of whole lines. `Columns` has one symbol a column."""
    top = _top(pieces)
    lines = [line for line in top.split("\n", _TOP_LINES)[:_TOP_LINES] if line.strip()]
    is_sheet = _SHEET.search("\n".join(line[:1000] for line in lines))
    try:
        if separator is not None or not _is_fasta(lines):
            mark = _guess_separator(top, lines, column) if separator is None else separator
            _read_table(top, pieces, column, mark, into)
            refuse_syntax(into)
            if separator is None:
                refuse_joined_cells(into, _NAMES.get(mark, mark) if mark in top else "none")
        elif column is None:
            _read_fasta(chain([top], pieces), into)
        else:
            raise InputError("column is set, but a FASTA file has no columns")
        refuse_rounded_numbers(into)
        check_whole_words(into)
        into.check_lengths()
    except InputError as error:
        raise (type(error)(f"{error} ({_FOR_A_SHEET})") if is_sheet else error) from None
    if not into.legend:
        _look_through_skipped(into)
    into.notes += [_FOR_A_SHEET] * bool(is_sheet)


def _top(pieces: Iterator[str]) -> str:
    top, lines = "", 0
    for piece in pieces:
        top, lines = top + piece, lines + piece.count("\n")
        if lines > _TOP_LINES or len(top) > _TOP_CHARACTERS:
            break
    return top


def _guess_separator(top: str, lines: list[str], column: object) -> str:
    header = column if isinstance(column, str) else None
    settles = None if isinstance(column, Columns) else partial(sets_words_apart, column=column)
    if mark := guess_separator(top, header, settles):
        if column and isinstance(column, int) and _spaces_fit_better(lines, mark, column):
            raise InputError(
                f"it is ambiguous whether {show(mark)} or spaces separate the cells; "
                "set separator to one of them"
            )
        return mark
    # Names beside words with only spaces between them; one space may also be in a title.
    rows = [line.split() for line in lines if not line.startswith("# ")]
    return " " if 2 * sum(len(row) > 1 for row in rows) > len(rows) else "\t"


def _spaces_fit_better(lines: list[str], mark: str, column: int) -> bool:
    spaced = [[cell for cell in line.split(" ") if cell] for line in lines]
    marked = [[cell.strip() for cell in line.split(mark)] for line in lines]
    return sets_words_apart(spaced, column) and not sets_words_apart(marked, column)


def _read_table(
    top: str, rest: Iterator[str], column: str | int | Columns | None, mark: str, into: WordList
) -> None:
    pieces = (text.replace("\t", " ") if mark == " " else text for text in chain([top], rest))
    runs: Iterator[Rows] = certain(read_rows(pieces, mark))
    values: NumberedRows = []
    while len(values) < _TOP_LINES and (rows := next(runs, None)):
        values += values_of(rows)
        into.allowance.step(sum(80 * len(row) + 200 for row in rows.cells))
    if not values:
        raise InputError("the file has no words")
    if column is None and not into.is_hex and are_spread_bits(values):
        column = Columns(None, None)
    if isinstance(column, Columns):
        read_cells(values, runs, column, into)
    else:
        read_column(values, runs, column, into)
    check_one_word_a_line(into, values)
    if any(len(cells) > 1 for _, cells in values):
        into.source += f", split at {'spaces' if mark == ' ' else show(mark)}"


def _look_through_skipped(listing: WordList) -> None:
    alphabet = set("".join(listing.symbols).upper())
    for number, text in listing.skipped:
        if is_rounded(text):
            raise rounded(number, text)
        is_comment = text.startswith("# ") and "#" not in alphabet
        if not is_comment and _holds_a_word(text.upper(), alphabet, listing):
            raise InputError(
                f"line {number}: it is ambiguous whether {show(text)} holds a word; if it is "
                "the header, set column to it, and if it is a title, put '# ' before it"
            )


def _holds_a_word(text: str, alphabet: set[str], listing: WordList) -> bool:
    """Whether a skipped line could hold a word: alone, in groups, or beside a remark."""
    candidates = [re.sub(r"[\s-]", "", text), *re.split(r"[\s,;|]", text)]
    candidates += "".join(c if c in alphabet or c.isalnum() else " " for c in text).split()
    candidates += "".join(c if c in alphabet else " " for c in text).split()
    likely = listing.usual_alphabet(alphabet) or alphabet
    slack = min(listing.lengths) // 4 if listing.any_length else 0
    lengths = range(min(listing.lengths) - slack, max(listing.lengths) + slack + 1)
    return (listing.is_hex and re.search(r"\b0X[0-9A-F]", text) is not None) or any(
        len(c) in lengths and len(c) < 2 * sum(x in likely for x in c) for c in candidates
    )


def _is_fasta(lines: list[str]) -> bool:
    """Whether a FASTA record starts near the top, below nothing but prose or comments."""
    for line in lines[:MOST_TITLE_ROWS]:
        if line.lstrip().startswith(">"):
            return True
        if not (line.startswith((";", "#")) or " " in line.strip()):
            break
    return False


def _read_fasta(pieces: Iterable[str], into: WordList) -> None:
    into.source, records = " as FASTA", _records(pieces, into)
    while run := list(islice(records, 256)):
        into.add([word for _, word in run], [line for line, _ in run])


def _records(pieces: Iterable[str], into: WordList) -> Iterator[tuple[int, str]]:
    lines = (line for piece in pieces if piece for line in piece.removesuffix("\n").split("\n"))
    title, first, sequence = 0, 0, ""
    for number, line in enumerate(chain(lines, [">"]), 1):
        if line.lstrip().startswith(">"):
            if sequence:
                yield first, sequence
            elif title:
                raise InputError(f"line {title}: this FASTA record has no sequence")
            title, sequence = number, ""
        elif not title:
            if line.strip():
                into.skip(number, line)
        elif not line.startswith(";"):
            if ">" in line:
                raise InputError(f"line {number}: '>' is inside a sequence; is the file FASTA?")
            first = first if sequence else number
            if sequence:
                into.allowance.step(len(line))  # One record may be a whole genome.
            sequence += "".join(line.split())
