"""Built-ins that make or consume iterators. Each asks for its iterators at once, as Python does."""

from collections.abc import Iterator
from typing import Any

from nlcodes.verify._readers.python.library.registry import END, around, members, models


@models("enumerate")
def enumerate_(iterable: Any, start: Any = 0) -> Any:
    items = iter(iterable)
    return around(_enumerate(items, start), items) if type(start) is int else NotImplemented


def _enumerate(items: Any, count: int) -> Iterator[Any]:
    for item in items:
        yield count, item
        count += 1


@models("zip")
def zip_(*iterables: Any, strict: Any = False) -> Any:
    iterators = [iter(iterable) for iterable in iterables]
    return around(_zip(iterators, bool(strict)), *iterators)


def _zip(iterators: list[Any], is_strict: bool) -> Iterator[Any]:
    while iterators:
        row: tuple[Any, ...] = ()
        for iterator in iterators:
            item = next(iterator, END)
            if item is END:
                if is_strict and (row or any(next(i, END) is not END for i in iterators[1:])):
                    raise ValueError
                return
            row += (item,)
        yield row


@models("map")
def map_(function: Any, first: Any, /, *more: Any) -> Any:
    if more:
        return starmap(function, zip(first, *more))  # noqa: B905
    items = iter(first)
    return around((function(item) for item in items), items)


@models("filter")
def filter_(function: Any, items: Any, /) -> Any:
    items = iter(items)
    return around((x for x in items if (x if function is None else function(x))), items)


@models("all")
def all_(items: Any, /) -> bool:
    for item in members(items):  # noqa: SIM110
        if not item:
            return False
    return True


@models("any")
def any_(items: Any, /) -> bool:
    for item in members(items):  # noqa: SIM110
        if item:
            return True
    return False


@models("sum")
def sum_(items: Any, /, start: Any = 0) -> Any:
    if not isinstance(start, (int, list, tuple)):
        return NotImplemented
    for item in items:
        if isinstance(item, float):  # Since 3.12, floats are added with more care than by +.
            return NotImplemented
        start = start + item
    return start


@models("min")
def min_(first: Any, /, *more: Any, key: Any = None) -> Any:
    return _best((first, *more) if more else first, key, lambda a, b: a < b)


@models("max")
def max_(first: Any, /, *more: Any, key: Any = None) -> Any:
    return _best((first, *more) if more else first, key, lambda a, b: a > b)


def _best(items: Any, key: Any, beats: Any) -> Any:
    """The first item whose key no other beats, for `min` and `max`."""
    best = record = END
    for item in sorted(items) if key is None and isinstance(items, (set, frozenset)) else items:
        score = item if key is None else key(item)
        if best is END or beats(score, record):
            best, record = item, score
    if best is END:
        raise ValueError
    return best


@models("functools.reduce")
def reduce(function: Any, items: Any, total: Any = END, /) -> Any:
    for item in items:
        total = item if total is END else function(total, item)
    if total is END:
        raise TypeError
    return total


@models("functools.partial")
def partial(function: Any, /, *first: Any, **named: Any) -> Any:
    if not callable(function):
        raise TypeError

    def call(*more: Any, **others: Any) -> Any:
        keywords = named | others
        return function(*first, *more, **keywords)

    return call


@models("itertools.cycle")
def cycle(items: Any, /) -> Any:
    return _cycle(iter(items))


def _cycle(items: Any) -> Iterator[Any]:
    saved = []
    for item in items:
        saved.append(item)
        yield item
    while saved:
        yield from saved


@models("itertools.count")
def count(start: Any = 0, step: Any = 1) -> Any:
    return _count(start, step) if type(start) is int and type(step) is int else NotImplemented


def _count(number: int, step: int) -> Iterator[int]:
    while True:
        yield number
        number += step


@models("itertools.repeat")
def repeat(item: Any, times: Any = END, /) -> Any:
    return (item for _ in (_count(0, 1) if times is END else range(times)))


@models("itertools.chain")
def chain(*parts: Any) -> Any:
    return (item for part in parts for item in part)


@models("chain.from_iterable")
def from_iterable(parts: Any, /) -> Any:
    return (item for part in parts for item in part)


@models("itertools.starmap")
def starmap(function: Any, rows: Any, /) -> Any:
    rows = iter(rows)
    return around((function(*row) for row in rows), rows)


@models("itertools.islice")
def islice(items: Any, stop: Any, /) -> Any:
    if type(stop) is not int or not 0 <= stop < 2**31:
        return NotImplemented
    return (item for _, item in zip(range(stop), items))  # noqa: B905


@models("itertools.zip_longest")
def zip_longest(*rows: Any, fillvalue: Any = None) -> Any:
    if not all(type(row) is str or type(row) is tuple for row in rows):
        return NotImplemented
    longest = max([0] + [len(row) for row in rows])
    return (tuple([r[k] if k < len(r) else fillvalue for r in rows]) for k in range(longest))


@models("itertools.dropwhile")
def dropwhile(test: Any, items: Any, /) -> Any:
    items = iter(items)
    return around(_dropwhile(test, items), items)


def _dropwhile(test: Any, items: Any) -> Iterator[Any]:
    is_dropping = True
    for item in items:
        is_dropping = is_dropping and bool(test(item))
        if not is_dropping:
            yield item


@models("itertools.pairwise")
def pairwise(items: Any, /) -> Any:
    if type(items) is not str and type(items) is not tuple:
        return NotImplemented
    return (pair for pair in zip(items, items[1:]))  # noqa: B905, RUF007


@models("itertools.accumulate")
def accumulate(iterable: Any, func: Any = None, *, initial: Any = None) -> Any:
    items = iter(iterable)
    return around(_accumulate(items, func, END if initial is None else initial), items)


def _accumulate(items: Any, function: Any, total: Any) -> Iterator[Any]:
    if total is not END:
        yield total
    for item in items:
        if total is END:
            total = item
        else:
            total = total + item if function is None else function(total, item)
        yield total
