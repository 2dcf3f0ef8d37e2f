"""Regular expressions, by backtracking in `re`'s own order. `re` judges each single character."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any, NamedTuple, TypeGuard

from nlcodes.verify._readers.python.library.contents import contents, with_list
from nlcodes.verify._readers.python.library.kinds import kind_of
from nlcodes.verify._readers.python.library.leafwise import flat
from nlcodes.verify._readers.python.library.registry import DECLINED, handles
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.objects import RegexMatch
from nlcodes.verify._readers.python.sequences import Entry, ragged
from nlcodes.verify._symbolic.diagrams import FALSE, TRUE, Node, holds, ite
from nlcodes.verify._symbolic.guards import all_of, any_of, meet
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Value

_ONE_CHARACTER = ("LITERAL", "NOT_LITERAL", "ANY", "IN")


class _Way(NamedTuple):
    """A partial match: the condition for it, the position that it has reached, and its groups."""

    where: Node
    at: int
    spans: dict[int, tuple[int, int]]


@cache
def _parsed(pattern: re.Pattern[str]) -> Any:
    return _parser.parse(pattern.pattern, pattern.flags)


class _Matcher:
    """Matches one pattern against one text of a known length."""

    def __init__(self, run: Run, pattern: re.Pattern[str], text: Sequence[Value]) -> None:
        self._run, self._pattern, self._text = run, pattern, tuple(text)
        self._tree, self._compiled = _parsed(pattern), dict[int, re.Pattern[str]]()
        self._open = TRUE  # The words that no earlier way has matched.

    def matches(self, starts: range, *, is_whole: bool = False) -> list[tuple[Node, RegexMatch]]:
        """Each match that `re` can find first, with its condition. No two conditions overlap."""
        found, self._open = [], TRUE
        for start in starts:
            for where, end, spans in self._row(self._tree, 0, _Way(TRUE, start, {})):
                if (not is_whole or end == len(self._text)) and meet(where, self._open):
                    match = RegexMatch(self._pattern, self._text, {**spans, 0: (start, end)})
                    found.append((where & self._open, match))
                    self._open &= ~where
        return found

    def _row(self, parts: Any, k: int, way: _Way) -> Iterator[_Way]:
        """The ways to match the parts from k on, in the order in which `re` tries them."""
        self._run.step()
        if k == len(parts):
            yield way
        elif meet(way.where, self._open):
            for after in self._part(parts[k], way):
                yield from self._row(parts, k + 1, after)

    def _part(self, part: tuple[Any, Any], way: _Way) -> Iterator[_Way]:
        """The ways to match one node of the pattern's syntax tree."""
        (where, at, spans), name, given = way, part[0].name, part[1]
        if name in _ONE_CHARACTER:
            if at < len(self._text):
                yield _Way(where & holds(self._judge(part).match, self._text[at]), at + 1, spans)
        elif name == "AT":
            yield way._replace(where=where & self._anchor(part, at))
        elif name == "BRANCH":
            for branch in given[1]:
                yield from self._row(branch, 0, way)
        elif name == "SUBPATTERN" and not any(given[1:3]):
            for after in self._row(given[3], 0, way):
                span = {} if given[0] is None else {given[0]: (at, after.at)}
                yield after._replace(spans=after.spans | span)
        elif name in ("MAX_REPEAT", "MIN_REPEAT") and _is_simple(given[2], given[1]):
            yield from self._repeat(given, name == "MAX_REPEAT", 0, way)
        elif name in ("ASSERT", "ASSERT_NOT") and not _has_group(given[1]):
            start = at if given[0] > 0 else at - given[1].getwidth()[0]
            ways = self._row(given[1], 0, _Way(where, start, spans)) if start >= 0 else ()
            seen = any_of(after.where for after in ways)
            yield way._replace(where=where & (seen if name == "ASSERT" else ~seen))
        elif name == "GROUPREF" and not self._pattern.flags & re.IGNORECASE:
            old = self._text[slice(*spans[given])] if given in spans else None
            if old is not None and at + len(old) <= len(self._text):
                same = all_of(map(partial(holds, str.__eq__), old, self._text[at:]))
                yield _Way(where & same, at + len(old), spans)
        else:
            raise Unreadable(f"has a regular expression whose {name} is not modelled")

    def _repeat(self, given: Any, is_greedy: bool, count: int, way: _Way) -> Iterator[_Way]:
        """The ways to go on with a repetition that has had `count` turns."""
        least, most, body = given
        if count >= least and not is_greedy:
            yield way
        if count < most:
            for after in self._row(body, 0, way):
                yield from self._repeat(given, is_greedy, count + 1, after)
        if count >= least and is_greedy:
            yield way

    def _judge(self, part: tuple[Any, Any]) -> re.Pattern[str]:
        """One node of the syntax tree, compiled alone."""
        if id(part) not in self._compiled:
            alone = _parser.SubPattern(self._tree.state, [part])
            self._compiled[id(part)] = _compiler.compile(alone)
        return self._compiled[id(part)]

    def _anchor(self, part: tuple[Any, Any], at: int) -> Node:
        """The condition for an anchor, from the characters beside it and whether more follow."""
        before, after = self._text[max(at - 1, 0) : at], self._text[at : at + 1]
        rest, judge = "?" * (at + 1 < len(self._text)), self._judge(part)
        return holds(lambda *cs: judge.match("".join(cs) + rest, len(before)), *before, *after)


def _has_group(tree: Any) -> bool:
    if isinstance(tree, tuple) and getattr(tree[0], "name", "") == "SUBPATTERN" and tree[1][0]:
        return True
    return isinstance(tree, tuple | list | _parser.SubPattern) and any(map(_has_group, tree))


def _is_simple(body: Any, most: int) -> bool:
    """Whether a repetition avoids `re`'s rules for empty turns, and for groups in undone ones."""
    shortest, longest = body.getwidth()
    is_straight = shortest == longest and "BRANCH" not in repr(body)
    return most <= 1 or (shortest > 0 and (is_straight or not _has_group(body)))


def _is_readable(pattern: Value, text: Value) -> TypeGuard[re.Pattern[str]]:
    return type(pattern) is re.Pattern and type(pattern.pattern) is str and kind_of(text) is str


def _first(mode: str, run: Run, pattern: Value, text: Value, /) -> Value:
    """`match`, `fullmatch` or `search`."""
    if type(pattern) is Node and kind_of(pattern) is re.Pattern:
        return run.each(pattern, lambda one: _first(mode, run, one, text))
    if not _is_readable(pattern, text):
        return DECLINED

    def on(characters: list[Value]) -> Value:
        starts = range(len(characters) + 1 if mode == "search" else 1)
        matches = _Matcher(run, pattern, characters).matches(starts, is_whole=mode == "fullmatch")
        found: Value = None
        for where, match in matches:
            found = ite(where, match, found)
        return found

    return with_list(run, contents(run, text), on)


for _mode in "match", "fullmatch", "search":
    handles(f"Pattern.{_mode}")(partial(_first, _mode))


@handles("pieces")
def _pieces(run: Run, pattern: Value, text: Value, /) -> Value:
    """From the left, each match and each character outside the matches."""
    if not _is_readable(pattern, text) or not _parsed(pattern).getwidth()[0]:
        raise Unreadable("is modelled only for a text, and a pattern that cannot match nothing")

    def on(characters: list[Value]) -> Value:
        matcher, entries = _Matcher(run, pattern, characters), list[Entry]()
        reached = [TRUE] + [FALSE] * len(characters)
        for at, character in enumerate(characters):
            left = reached[at]
            for where, match in matcher.matches(range(at, at + 1)):
                entries.append((reached[at] & where, match))
                reached[match.spans[0][1]] |= reached[at] & where
                left &= ~where
            entries.append((left, character))
            reached[at + 1] |= left
        return ragged(tuple, entries)

    return with_list(run, contents(run, text), on)


@handles("Match.span")
def _span(run: Run, match: Value, group: Value = 0, /) -> Value:
    if type(match) is not RegexMatch:
        return DECLINED

    def of(name: Any) -> Value:
        if type(name) not in (int, str):
            raise Unreadable
        number = match.pattern.groupindex.get(name, name)
        if number not in range(match.pattern.groups + 1):
            run.fail(IndexError)
        return match.spans.get(number, (-1, -1))

    return run.each(flat(run, group), of)
