"""Text that can be read as words, but has names or syntax in it that would pass for distance.

These checks hold whatever the options are: an option says where the words are, not that they are
words. Each looks at what was read, so no way of reading gets round it.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, islice

from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes.verify._readers.codebook.word_list import NumberedRows, WordList

_SAMPLE, _LONGEST = 500, 300
_MOST_MARKS = 16  # With more kinds of punctuation than this, it is the code's own alphabet.
_SOURCE_CODE = re.compile(
    r"""
      \w["'\])]?\s*+(?::?=>?|->)\s*+[-\w"'\[({]    # Idle = 5'b00011
    | \w["']\s*+[:,]\s*+["'\w\[]                   # "s1": "ACGT"
    | \w\s*+[:,]\s*+["']\w                         # s1: "ACGT"
    | [A-Za-z_][(\[{]["']?\w                       # Idle(3)
    | \w:\s++\S                                    # s1: ACGT
    | \S\s++(?://|/\*|\#|--)\s*+\w                 # 00011  // Idle
    | ^\#define\s | </\w
    """,
    re.VERBOSE,
)
_WRAPPERS = "\"'`()[]{},; "
_PLAIN = re.compile(r"[\w'+ -]{3,}")
_BASES = re.compile("[ACGTUN]{4,}", re.IGNORECASE)
_BITS = re.compile("(0?b)?[01]{4,}|0x[0-9a-f]+", re.IGNORECASE)
_LETTER = re.compile(r"[^\W\d]")
_CELL_MARK = re.compile("[ ,;|:]")
_ONLY_WORDS = "put the words alone in a file, one on each line"


def refuse_syntax(found: WordList) -> None:
    if 0 < _marks(found) <= _MOST_MARKS:
        sample, by_marks = _sample(found), defaultdict[str, list[tuple[int, str]]](list)
        for line, word in sample:
            if syntax := _SOURCE_CODE.search(word):
                by_marks[re.sub(r"[\w\s'\"]", "", syntax[0])[:1]].append((line, word))
        # Chance gives a word such marks now and then, but not the same ones to most words.
        code = max(by_marks.values(), key=len, default=[])
        if len(code) > 1 and 2 * len(code) >= len(sample):
            raise InputError(
                f"line {code[0][0]}: {show(code[0][1])} looks like source code, whose names would "
                f"count as symbols; {_ONLY_WORDS}"
            )


def check_whole_words(found: WordList) -> None:
    """Each word must be just one word: with no name, and no punctuation of a list around it."""
    if 0 < _marks(found) <= _MOST_MARKS:
        _refuse_wrappers(found)
        _check_fields(found)


def _marks(found: WordList) -> int:
    """How many kinds of punctuation the words have. Cells have stand-ins, and are checked alone."""
    return 0 if found.legend else sum(not symbol.isalnum() for symbol in found.symbols)


def _sample(found: WordList) -> list[tuple[int, str]]:
    words = chain.from_iterable(zip(lines, run, strict=True) for run, lines in found.runs())
    return [(line, word[:_LONGEST]) for line, word in islice(words, _SAMPLE)]


def _refuse_wrappers(found: WordList) -> None:
    """Refuse words that differ in the brackets, quotes or commas around them."""
    if not found.symbols & set(_WRAPPERS.strip()):
        return
    seen: dict[tuple[str, str], tuple[int, str]] = {}
    for words, lines in found.runs():
        found.allowance.step()
        for line, word in zip(lines, words, strict=True):
            core = word.strip(_WRAPPERS)
            if core and not _PLAIN.fullmatch(core):
                return  # These marks are symbols of the code.
            if core and len(seen) < 2:
                before, _, after = word.partition(core)
                seen.setdefault((before, after), (line, word))
    if len(seen) > 1:
        line, word = next(place for ends, place in seen.items() if any(ends))
        raise InputError(
            f"line {line}: {show(word)} has punctuation at its ends that other words lack, and "
            f"that would count as symbols; {_ONLY_WORDS}"
        )


def _check_fields(found: WordList) -> None:
    """Refuse a word with a name in it. In groups such as 1234-5678, all parts are alike."""
    sample = _sample(found)
    parts = [(line, word, re.findall(r"[^\W_]+", word)) for line, word in sample]
    parts = [(line, word, fields) for line, word, fields in parts if len(fields) > 1]
    if len(parts) < 2 or 2 * len(parts) < len(sample):
        return
    line, word, _ = parts[0]
    has_cells = _CELL_MARK.search(word) is not None
    for kind, symbols in [(_BASES, "ACGTUN"), (_BITS, "0123456789")][: 1 + has_cells]:
        rest = [tuple(x for x in fields if not kind.fullmatch(x)) for _, _, fields in parts]
        has_one = all(len(a) < len(b) for a, (_, _, b) in zip(rest, parts, strict=True))
        is_name = any(x.upper().strip(symbols) for x in chain(*rest))
        if has_one and is_name and len(set(rest)) > 1:
            raise InputError(
                f"line {line}: {show(word)} looks like a word with a name, which would count as "
                f"symbols; set separator and column to pick the word, or {_ONLY_WORDS}"
            )
    is_a_row = any(all(mark in text for _, text in sample) for mark in ",;|")
    if is_a_row or (has_cells and _LETTER.search(word) and _varies(parts)):
        found.notes.append(f"WARNING: all of {show(word)} is one word: any name in it counts too")


def _varies(parts: Sequence[tuple[int, str, list[str]]]) -> bool:
    """Whether one end is a number in every word, and the other has letters and differs."""
    firsts, lasts = ({fields[end] for _, _, fields in parts} for end in (0, -1))
    return any(
        all(x.isdigit() and len(x) > 3 for x in numbers)
        and len(names) > 1
        and not any(map(str.isdigit, names))
        for numbers, names in [(firsts, lasts), (lasts, firsts)]
    )


def check_one_word_a_line(found: WordList, top: NumberedRows) -> None:
    """Refuse, or warn of, a line with several words, of which only one would be compared."""
    line = found.lines[0]
    cells = next((cells for number, cells in top if number == line), [])
    text = " ".join(cell[:_LONGEST] for cell in cells[:99])
    is_split = len(cells) > 1 or "," not in text
    if is_split and len(top[0][1]) == len(cells) and top[0][0] < line:
        return  # A header says what each cell is.
    items = re.findall(r"[^\s,;|'\"()\[\]{}]+", text)
    words = [item for item in items if len(item) > 3 and item.isalnum()]
    kinds = {(len(word), word.isdigit(), bool(_BASES.fullmatch(word))) for word in words}
    are_alike = len(kinds) == 1 and words == items
    is_a_list = len(kinds) < len(words) and (are_alike or re.search("['\"]", text) is not None)
    if len(found.lines) == 1 and is_a_list:
        raise InputError(
            f"line {line} would be the only word, but it looks like a list of words; {_ONLY_WORDS}"
        )
    if len(found.lines) == 1 and len(items) > 1:
        found.notes.append(f"WARNING: line {line} gave the only word, so nothing was compared")
    elif is_a_list and len(cells) > 2 and not found.legend:
        found.notes.append(f"WARNING: line {line} looks like several words, but one was read")


def check_name_columns(found: WordList, rows: NumberedRows, first: int) -> None:
    """Refuse, or warn of, a column of names or row numbers: it adds 1 to every distance."""
    width = len(rows[0][1])
    if len(rows) < 2 or width < 2:
        return
    doubted = []
    for i in sorted({0, 1, width - 2, width - 1}):
        own = [cells[i] for _, cells in rows]
        if len(set(own)) == 1:
            continue
        others = {cell for _, cells in rows for cell in cells[2:-2] or cells[:i] + cells[i + 1 :]}
        are_names = all(len(cell) > 1 and _LETTER.search(cell) for cell in own)
        are_plain = all(len(cell) == 1 or cell.isdigit() for cell in others)
        has_words = any(_BASES.fullmatch(cell) or _BITS.fullmatch(cell) for cell in others)
        is_word = _BASES.fullmatch(own[0]) or _BITS.fullmatch(own[0])
        if are_names and not is_word and (are_plain or has_words):
            raise InputError(
                f"line {rows[0][0]}: {show(own[0])} in column {first + i} (counted from 0) looks "
                "like a name, which would count as a symbol; set columns to the symbols alone, or "
                "column to whole words"
            )
        counts_up = i == 0 and any(own == list(map(str, range(k, k + len(own)))) for k in (0, 1))
        stands_apart = others.isdisjoint(own) and not any(map(str.isdigit, own))
        is_odd = counts_up or (stands_apart and 3 * len(others) <= len(rows) * (width - 1))
        if len(set(own)) == len(own) and set(own) - others and (are_names or is_odd):
            doubted.append(first + i)
    if doubted:
        found.notes.append(
            f"WARNING: column {doubted[0]} (counted from 0) differs in every row: if it holds "
            "names or row numbers, set columns to leave it out"
        )
