"""The patterns of `match` that look at one value: literals, alternatives, names and `_`."""

import ast
from operator import eq

from nlcodes.verify._readers.python.interpreter.expressions import evaluate, test
from nlcodes.verify._readers.python.interpreter.scopes import Frame
from nlcodes.verify._readers.python.library.comparisons import compare, identical
from nlcodes.verify._symbolic.diagrams import TRUE, Node, Value, condition
from nlcodes.verify._symbolic.refusals import Unreadable


def fits(frame: Frame, case: ast.match_case, subject: Value) -> Node:
    """The condition that a `case` is taken: its pattern matches, and then its `if` holds."""

    def guarded() -> Value:
        return test(frame, case.guard).lowered if case.guard else True

    return condition(frame.run.choose(_fits(frame, case.pattern, subject), guarded, bool))


def _fits(frame: Frame, pattern: ast.pattern, subject: Value) -> Node:
    """The condition that a pattern matches. It binds the pattern's names."""
    run = frame.run
    match pattern:
        case ast.MatchValue():
            return compare(run, eq, subject, evaluate(frame, pattern.value))
        case ast.MatchSingleton():
            return identical(run, subject, pattern.value)
        case ast.MatchOr([first, *others]):
            rest = ast.MatchOr(others) if others[1:] else others[0]
            found = _fits(frame, first, subject)
            return condition(run.choose(~found, lambda: _fits(frame, rest, subject).lowered, _true))
        case ast.MatchAs(None, name):
            if name:
                frame.store(name, subject)
            return TRUE
    raise Unreadable(f"has the pattern {ast.unparse(pattern)}, which is not modelled")


def _true() -> bool:
    return True
