"""Calls to `logging`, which are passed over as long as they run none of the user's code."""

import logging
from collections.abc import Iterator
from functools import partial
from types import FunctionType
from typing import cast

from nlcodes.verify._readers.python.library.contents import contents
from nlcodes.verify._readers.python.library.kinds import (
    by_kind,
    in_class,
    is_plain,
    kind_of,
    not_for,
)
from nlcodes.verify._readers.python.library.registry import DECLINED, handles
from nlcodes.verify._readers.python.library.run import Run
from nlcodes.verify._readers.python.objects import DictView
from nlcodes.verify._symbolic.diagrams import leaves
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.values import Value

_LEVELS = "debug", "info", "warning", "error", "exception", "critical"
_FORMATTING = "__str__", "__repr__", "__int__", "__index__", "__float__"


def _log(
    level: int,
    run: Run,
    logger: Value,
    message: Value,
    /,
    *values: Value,
    exc_info: Value = None,
    stacklevel: int = 1,
) -> Value:
    if not issubclass(type(logger), logging.Logger):
        return DECLINED
    for part in _reached(cast(logging.Logger, logger), level):
        if type(part).__module__.partition(".")[0] not in ("logging", "_pytest"):
            raise Unreadable(
                f"logs through a {type(part).__name__}, which may raise or change something",
                "take that off the logger, or call logging.disable(), while the function is read",
            )
    for value in message, *values:
        by_kind(run, partial(_check_argument, run), value)
    run.logs = True
    return None


def _reached(logger: logging.Logger, level: int) -> Iterator[object]:
    """The logger, and each filter, handler and formatter that a record of this level may reach."""
    if logging.root.manager.disable >= level:
        return
    yield logger
    above = logger if logger.isEnabledFor(level) else None
    yield from logger.filters if above else ()
    while above:
        for handler in above.handlers:
            yield from filter(None, (handler, handler.formatter, *handler.filters))
        above = above.parent if above.propagate else None


def _check_argument(run: Run, value: Value) -> None:
    """Refuse a value of one type unless it can be formatted with none of the user's code."""
    kind = kind_of(value)
    if all(is_plain(run, leaf) for leaf in leaves(value)):
        return
    if any(type(in_class(kind, name)) is FunctionType for name in _FORMATTING):
        raise not_for(value)
    if kind in (list, tuple, dict):
        held = contents(run, DictView(value, "items") if kind is dict else value)
        for there, item in held.entries:
            run.choose(there, partial(by_kind, run, partial(_check_argument, run), item), bool)


def _on_root(
    level: int,
    run: Run,
    message: Value,
    /,
    *values: Value,
    exc_info: Value = None,
    stacklevel: int = 1,
) -> Value:
    return _log(level, run, cast(Value, logging.root), message, *values)


for _name in _LEVELS:
    _level = getattr(logging, _name.upper(), logging.ERROR)
    handles(f"logging.Logger.{_name}")(partial(_log, _level))
    handles(f"logging.{_name}")(partial(_on_root, _level))


@handles("logging.getLogger")
def _logger(run: Run, name: Value = None, /) -> Value:
    return cast(Value, logging.getLogger(name)) if name is None or type(name) is str else DECLINED
