"""A regular expression of one fixed length, as the characters that each position allows."""

import re
import warnings
from re import _parser  # type: ignore[attr-defined]
from typing import Any

from nlcodes._arguments import instance, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_PATTERN_CHARACTERS, MAX_PATTERN_LENGTH

_ASCII = "".join(map(chr, range(128)))
_CATEGORIES = {"CATEGORY_DIGIT": r"\d", "CATEGORY_WORD": r"\w", "CATEGORY_SPACE": r"\s"}
_EXAMPLE = "such as [A-Z]{2}[0-9]{8}"


def alphabets_of(pattern: object) -> tuple[str, ...]:
    """The characters that each position of the pattern allows."""
    text = instance("pattern", pattern, str, f"a regular expression as a string, {_EXAMPLE}")
    try:
        with warnings.catch_warnings(action="error"):
            tree = _parser.parse(text)
    except (re.error, OverflowError, RecursionError, Warning, ValueError) as error:
        raise InputError(f"the pattern {show(text)} is malformed: {show(str(error))}") from None
    if tree.state.flags != re.UNICODE:
        raise InputError("a pattern takes no flags: list the characters, as in [a-zA-Z]")
    parts = list(tree)
    for end, anchor in (0, "AT_BEGINNING"), (-1, "AT_END"):
        if parts and parts[end][0].name == "AT" and parts[end][1].name.startswith(anchor):
            del parts[end]
    if not (alphabets := _row(parts)):
        raise InputError(f"the pattern must have at least one position, {_EXAMPLE}")
    return tuple(alphabets)


def _row(parts: Any) -> list[str]:
    """The alphabets of a sequence of nodes of the pattern's syntax tree."""
    found: list[str] = []
    for kind, given in parts:
        times = 1
        if kind.name == "SUBPATTERN" and not any(given[1:3]):
            more = _row(given[3])
        elif kind.name.endswith("_REPEAT") and given[0] == given[1]:
            more, times = _row(given[2]), given[0]
        elif kind.name.endswith("_REPEAT") or kind.name == "BRANCH":
            raise InputError(
                f"the pattern must have one length and no |, {_EXAMPLE}: make a claim for each form"
            )
        else:
            more = [_class(given if kind.name == "IN" else [(kind, given)])]
        if len(found) + len(more) * times > MAX_PATTERN_LENGTH:
            raise LimitError(f"the pattern is past the limit of {MAX_PATTERN_LENGTH} positions")
        found += more * times
    return found


def _class(members: Any) -> str:
    """The characters of a class such as `[A-Z_]`."""
    found: dict[str, None] = {}
    for kind, given in members:
        if kind.name in ("LITERAL", "RANGE"):
            first, last = given if kind.name == "RANGE" else (given, given)
            more = list(map(chr, range(first, min(last, first + MAX_PATTERN_CHARACTERS) + 1)))
        elif kind.name == "CATEGORY" and given.name in _CATEGORIES:
            more = re.findall(_CATEGORIES[given.name], _ASCII, re.ASCII)
        else:
            raise InputError(
                f"the pattern must list the characters of each position, {_EXAMPLE}: it takes "
                r"no [^...], lookaround or anchor inside, and a full stop is written \."
            )
        found |= dict.fromkeys(more)
        if len(found) > MAX_PATTERN_CHARACTERS:
            raise LimitError(
                f"the pattern is past the limit of {MAX_PATTERN_CHARACTERS:,} characters a position"
            )
    return "".join(found)
