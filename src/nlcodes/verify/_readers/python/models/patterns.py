"""The module `re`, on top of single matches, and `strptime` for dates in digits."""

import re
from datetime import date, datetime
from typing import Any

from nlcodes.verify._readers.python.library.registry import MODELS, models, pieces

MODELS.update(
    {
        "re.match": lambda pattern, string, flags=0: re.compile(pattern, flags).match(string),
        "re.search": lambda pattern, string, flags=0: re.compile(pattern, flags).search(string),
        "re.findall": lambda pattern, string, flags=0: re.compile(pattern, flags).findall(string),
        "re.split": lambda pattern, string, *, flags=0: re.compile(pattern, flags).split(string),
        "Match.start": lambda match, group=0, /: match.span(group)[0],
        "Match.end": lambda match, group=0, /: match.span(group)[1],
    }
)


@models("re.fullmatch")
def fullmatch(pattern: Any, string: Any, flags: Any = 0) -> Any:
    return re.compile(pattern, flags).fullmatch(string)


@models("re.sub")
def sub(pattern: Any, repl: Any, string: Any, *, flags: Any = 0) -> Any:
    return re.compile(pattern, flags).sub(repl, string)


@models("Pattern.sub")
def substitute(pattern: Any, /, repl: Any, string: Any) -> Any:
    if "\\" in repl if isinstance(repl, str) else not callable(repl):
        return NotImplemented
    parts = []
    for piece in pieces(pattern, string):
        if type(piece) is str:
            parts.append(piece)
        else:
            new = repl if isinstance(repl, str) else repl(piece)
            parts.append("" if new is None else new)
    return "".join(parts)


@models("Pattern.findall")
def findall(pattern: Any, /, string: Any) -> Any:
    rows = [m.groups("") or (m[0],) for m in pieces(pattern, string) if type(m) is not str]
    return rows if pattern.groups > 1 else [row[0] for row in rows]


@models("Pattern.split")
def split(pattern: Any, /, string: Any) -> Any:
    parts, part = [], ""
    for piece in pieces(pattern, string):
        if type(piece) is str:
            part += piece
        else:
            parts += [part, *piece.groups()]
            part = ""
    return [*parts, part]


def _group(match: Any, name: Any, default: Any = None) -> Any:
    start, end = match.span(name)
    return default if start < 0 else match.string[start:end]


@models("Match.group")
def group(match: Any, first: Any = 0, /, *more: Any) -> Any:
    return tuple([_group(match, name) for name in (first, *more)]) if more else _group(match, first)


@models("Match.groups")
def groups(match: Any, /, default: Any = None) -> Any:
    return tuple([_group(match, k + 1, default) for k in range(match.re.groups)])


@models("Match.groupdict")
def groupdict(match: Any, /, default: Any = None) -> Any:
    return {name: _group(match, name, default) for name in match.re.groupindex}


@models("datetime.strptime")
def strptime(text: Any, form: Any, /) -> Any:
    """Only where each field must have its full width, so that it can be read in just one way."""
    if type(text) is not str or type(form) is not str:
        return NotImplemented
    if sorted(form.lower()) != sorted("%y%m%d") or not re.fullmatch("(?:%[yYmd]){3}", form):
        return NotImplemented
    if len(text) != (8 if "Y" in form else 6) or not (text.isascii() and text.isdigit()):
        return NotImplemented
    fields = {}
    for letter in form[1::2]:
        width = 4 if letter == "Y" else 2
        fields[letter], text = int(text[:width]), text[width:]
    year = fields["Y"] if "Y" in fields else fields["y"] + (2000 if fields["y"] < 69 else 1900)
    return datetime(year, fields["m"], fields["d"])


@models("datetime.date_of")
def date_of(moment: Any, /) -> Any:
    return date(moment.year, moment.month, moment.day)
