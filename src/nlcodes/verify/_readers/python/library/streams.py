"""Iterators. They are as lazy as Python's, so errors and late binding come out the same."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from types import FunctionType

from nlcodes.verify._readers.python.known import DATA
from nlcodes.verify._readers.python.library.contents import SEQUENCES, SETS, backwards, contents
from nlcodes.verify._readers.python.library.kinds import (
    MISSING,
    by_kind,
    in_class,
    is_unordered,
    kind_of,
    not_for,
)
from nlcodes.verify._readers.python.library.protocols import data_of, is_object, special
from nlcodes.verify._readers.python.library.registry import DECLINED, OMITTED, Builtin, handles
from nlcodes.verify._readers.python.library.run import AllRaised, Run
from nlcodes.verify._readers.python.merging import aligned
from nlcodes.verify._readers.python.objects import DictView, Mutable, Slot
from nlcodes.verify._readers.python.sequences import Entry, Seq, ragged
from nlcodes.verify._symbolic.diagrams import TRUE, leaves
from nlcodes.verify._symbolic.guards import NOBODY
from nlcodes.verify._symbolic.refusals import Unreadable, check_length
from nlcodes.verify._symbolic.values import Symbolic, Value, sure


class Stream(Symbolic):
    """An iterator. It has one position, so it serves only the inputs that took each item."""

    def __init__(self, run: Run, source: Iterator[Entry], waiting: deque[Entry] | None = None):
        self._source, self._served = source, run.guard
        self._is_over, self.stays_empty = False, True
        self.waiting = waiting  # The rest, where that is known in advance.

    def pull(self, run: Run) -> Entry | None:
        """The next item, and the inputs for which it is there."""
        run.step()
        if self._is_over and not self.stays_empty:
            raise Unreadable("uses a zip again after its end", "make it a list first")
        if run.guard.without(self._served):
            raise Unreadable(
                "uses an iterator that stands at different items for different inputs",
                "make it a list first",
            )
        self._served = NOBODY
        entry = next(self._source, None)
        self._served, self._is_over = run.guard, entry is None
        return entry


def iterate(run: Run, value: Value, /, *, is_reversed: bool = False) -> Stream:
    """`iter(value)` or `reversed(value)`, for a value that has one type."""
    kind = kind_of(value)
    if type(value) is Stream and not is_reversed:
        return value
    if is_object(value):
        return _of_object(run, value, is_reversed)
    if kind in SETS and (type(value) is Mutable or any(map(is_unordered, leaves(value)))):
        raise not_for(value)
    if kind not in (*SEQUENCES, dict, DictView, *(() if is_reversed else SETS)):
        if kind in DATA or kind is Stream:
            run.fail(TypeError)
        raise not_for(value)
    if type(value) is range:
        return Stream(run, ((TRUE, x) for x in (value[::-1] if is_reversed else value)))
    seq = contents(run, value)
    owner = value.owner if type(value) is DictView else value
    slot = owner.slot if type(owner) is Mutable else None
    if type(value) is Mutable and kind in SEQUENCES and seq.is_dense:
        places = range(len(seq.items))[::-1] if is_reversed else count()
        return Stream(run, _live(run, value, seq, value.slot.version, iter(places)))
    waiting = deque((backwards(seq) if is_reversed else seq).entries)
    return Stream(run, _unchanged(waiting, slot, slot.version if slot else 0), waiting)


def _of_object(run: Run, value: Value, is_reversed: bool) -> Stream:
    """`iterate`, by an object's special methods."""
    kind, name = kind_of(value), "__reversed__" if is_reversed else "__iter__"
    found = special(run, name, value)
    if found is DECLINED:
        data = data_of(run, value, name, *(("__len__", "__getitem__") if is_reversed else ()))
        is_row = in_class(kind, name) is MISSING and not issubclass(kind, dict)
        if data is not value:
            found = run.call(Builtin("reversed" if is_reversed else "iter"), data)
        elif is_row and type(in_class(kind, "__getitem__")) is FunctionType:
            found = run.call(Builtin("by_index"), value, is_reversed)
    if type(found) is not Stream:
        raise not_for(value)
    return found


def _live(run: Run, of: Mutable, seq: Seq, version: int, places: Iterator[int]) -> Iterator[Entry]:
    """The items of a list by their places, since it may change while a loop walks over it."""
    for place in places:
        if of.slot.version != version:
            seq, version = contents(run, of), of.slot.version
            if not seq.is_dense:
                raise _changed()
        if place >= len(seq.items):
            return
        yield TRUE, seq.items[place]


def _unchanged(waiting: deque[Entry], slot: Slot | None, version: int) -> Iterator[Entry]:
    """The waiting entries. It refuses if their container changes in the meantime."""
    while not slot or slot.version == version:
        if not waiting:
            return
        yield waiting.popleft()
    raise _changed()


def _changed() -> Unreadable:
    return Unreadable("changes what a loop is walking over", "loop over a copy")


def stream_of(run: Run, value: Value) -> Value:
    """`iter(value)`: a `Stream`, or a diagram with one at each leaf."""
    return by_kind(run, lambda one: iterate(run, one), value)


@handles("iter")
def _iter(run: Run, value: Value, /) -> Stream:
    return iterate(run, value)


@handles("reversed")
def _reversed(run: Run, value: Value, /) -> Stream:
    return iterate(run, value, is_reversed=True)


@handles("next")
def _next(run: Run, stream: Value, default: Value = OMITTED, /) -> Value:
    if type(stream) is not Stream:
        raise not_for(stream)
    waiting = stream.waiting
    if waiting and waiting[0][0] is not TRUE:
        # With no gaps, one step serves all inputs, and the next call finds them together.
        entries = aligned(ragged(list, waiting).under(run.guard)).entries
        waiting.clear()
        waiting.extend(entries)
    start, found, missing = run.guard, [], TRUE
    before = len(run.raised)
    with suppress(AllRaised):  # Those that have an item by then go on.
        while run.guard and (entry := stream.pull(run)):
            if run.guard.where(entry[0]):
                found.append(entry)
                missing &= ~entry[0]
                run.guard = run.guard.where(~entry[0])
            if waiting is not None:
                break
    is_short, run.guard = bool(run.guard), start
    for part, _ in run.raised[before:]:
        run.guard = run.guard.without(part)
    if is_short and default is OMITTED:
        run.throw(missing, StopIteration)
    return run.joined([*found, (missing, default)] if is_short else found)


@handles("around")
def _around(run: Run, stream: Stream, /, *inner: Stream) -> Stream:
    """Mark a model's iterator as made from these. Past its end, a `zip` still takes items."""
    stream.stays_empty = len(inner) < 2 and all(one.stays_empty for one in inner)
    return stream


def check_length_hint(run: Run, value: Value) -> None:
    """Refuse an object whose length raises: whether `list` and others ask for it is left open."""
    if is_object(value):
        before = len(run.raised)
        if in_class(kind_of(value), "__length_hint__") is not MISSING:
            raise not_for(value)
        if type(in_class(kind_of(value), "__len__")) is FunctionType:
            with suppress(AllRaised):
                run.call(Builtin("len"), value)
        if run.raised[before:]:
            raise Unreadable(
                "takes all the items of an object whose __len__ may raise", "use a loop"
            )


def collected(run: Run, value: Value) -> Seq:
    """All the items that an iterable gives."""

    def of_one_kind(one: Value) -> Seq:
        if kind_of(one) in SEQUENCES:
            seq = contents(run, one)
            return Seq(list, seq.items, seq.present)
        check_length_hint(run, one)
        stream, entries = iterate(run, one), []
        while entry := stream.pull(run):
            entries.append(entry)
            check_length(len(entries))
        return ragged(list, entries)

    return sure(Seq, by_kind(run, of_one_kind, value)).under(run.guard)
