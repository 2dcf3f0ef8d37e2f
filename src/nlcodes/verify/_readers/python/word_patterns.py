"""A regular expression as its forms: for each, the characters that each position allows."""

import re
import warnings
from re import _parser  # type: ignore[attr-defined]
from typing import Any

from nlcodes._arguments import instance, show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_PATTERN_CHARACTERS, MAX_PATTERN_FORMS, MAX_PATTERN_LENGTH

_ASCII = "".join(map(chr, range(128)))
_CATEGORIES = {"CATEGORY_DIGIT": r"\d", "CATEGORY_WORD": r"\w", "CATEGORY_SPACE": r"\s"}
_EXAMPLE = "such as [A-Z]{2}[0-9]{8}"


Form = tuple[str, ...]


def forms_of(pattern: object) -> list[Form]:
    """One form for each way to settle the pattern's `?`, `{m,n}` and `|`."""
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
    if () in (forms := _row(parts)):
        raise InputError(f"each word of the pattern must have at least one position, {_EXAMPLE}")
    return forms


def _row(parts: Any) -> list[Form]:
    """The forms of parts that follow each other."""
    forms: list[Form] = [()]
    for kind, given in parts:
        if kind.name == "SUBPATTERN" and not any(given[1:3]):
            more = _row(given[3])
        elif kind.name == "BRANCH":
            more = [form for branch in given[1] for form in _row(branch)]
        elif kind.name.endswith("_REPEAT"):
            more = _repeated(kind.name, *given)
        else:
            more = [(_class(given if kind.name == "IN" else [(kind, given)]),)]
        forms = _joined(forms, more)
    return forms


def _repeated(kind: str, least: int, most: int, parts: Any) -> list[Form]:
    if most == _parser.MAXREPEAT:
        raise InputError("the pattern must have a greatest length: write {1,19}, and not + or *")
    once = _row(parts)
    # Such a repeat gives nothing back, so it matches fewer texts than its forms have.
    if kind == "POSSESSIVE_REPEAT" and (least < most or len(once) > 1):
        raise InputError("the pattern takes no possessive repeat, such as ?+: leave out the +")
    forms: list[Form] = [()]
    found = [] if least else [*forms]
    for count in range(1, min(most, MAX_PATTERN_LENGTH + 1) + 1):
        forms = _joined(forms, once)
        found += forms if count >= least else []
    return _joined(found or forms, [()])


def _joined(first: list[Form], second: list[Form]) -> list[Form]:
    """Each of the first forms, followed by each of the second."""
    forms = list(dict.fromkeys(a + b for a in first for b in second))
    if max(map(len, forms)) > MAX_PATTERN_LENGTH:
        raise LimitError(f"the pattern is past the limit of {MAX_PATTERN_LENGTH} positions")
    if len(forms) > MAX_PATTERN_FORMS:
        raise LimitError(
            f"the pattern is past the limit of {MAX_PATTERN_FORMS} forms, which its ?, {{m,n}} and "
            "| multiply: list characters in a class, such as [0-9X], where you can"
        )
    return forms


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
