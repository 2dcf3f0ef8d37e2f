"""`x[i]` and `x[i:j]`: reading, writing and deleting."""

from array import array
from collections.abc import Callable, Sequence
from functools import partial
from operator import delitem, getitem, le, setitem
from typing import Any, cast

from nlcodes.verify._readers.python.library import dicts
from nlcodes.verify._readers.python.library.contents import (
    SEQUENCES,
    backwards,
    chained,
    contents,
    fresh,
    refill,
    with_list,
)
from nlcodes.verify._readers.python.library.kinds import by_kind, kind_of, not_for
from nlcodes.verify._readers.python.library.leafwise import leafwise, natively, plain
from nlcodes.verify._readers.python.library.protocols import as_data, data_of, is_object, special
from nlcodes.verify._readers.python.library.registry import DECLINED, Builtin, handles
from nlcodes.verify._readers.python.library.run import Outlives, Run
from nlcodes.verify._readers.python.library.streams import Stream, check_length_hint, collected
from nlcodes.verify._readers.python.merging import aligned, first_of
from nlcodes.verify._readers.python.objects import Mutable, RegexMatch
from nlcodes.verify._readers.python.sequences import Seq, dense, ragged, spelled
from nlcodes.verify._symbolic.bits import Atoms, Bits
from nlcodes.verify._symbolic.diagrams import Node, holds, ite
from nlcodes.verify._symbolic.values import Value, sure


def item_of(run: Run, container: Value, index: Value) -> Value:
    """`container[index]`."""
    return by_kind(run, partial(_item_of, run), container, index)


@handles("operator.getitem", *(f"{kind}.__getitem__" for kind in ("str", "list", "tuple", "dict")))
def _item_of(run: Run, container: Value, index: Value, /) -> Value:
    if is_object(container) or is_object(index):
        if (said := special(run, "__getitem__", container, index)) is not DECLINED:
            return said
        data = data_of(run, container, "__getitem__", "__missing__"), as_data(run, index)
        if data[0] is not container or data[1] is not index:
            return item_of(run, *data)
    kind = kind_of(container)
    if kind is dict:
        return dicts.value_at(run, container, index)
    if type(container) is RegexMatch:
        return run.call(Builtin("Match.group"), container, index)
    if kind not in SEQUENCES:
        return natively(run, getitem, container, index)
    if kind_of(index) is slice:
        return _with_index(run, index, partial(_sliced, run, container))
    seq = contents(run, container) if type(container) in (Seq, Mutable) else None
    if type(index) is int and seq and seq.is_dense and -len(seq.items) <= index < len(seq.items):
        return seq.items[index]
    if seq and not seq.is_constant:
        return _with_index(run, index, partial(_at, run, seq))
    table = seq.items if seq else container
    if type(index) is Bits:
        if type(table) is not Node and (bits := index.looked_up(cast(Sequence[Value], table))):
            return bits.lowered
        run.tables[run.place] = table
    place = plain(run, index)
    found = leafwise(run, getitem, table, place)
    if type(found) is Node and isinstance(space := run.space, Atoms) and not space.affine(found):
        # A product by logarithms is affine if it is taken for 0 where the path has skipped it.
        product = space.affine(ite(run.guard.latest, found, 0))
        found = product.lowered if product and set(map(type, found.leaves)) == {int} else found
    return run.made(found, table, place)


def _with_index(run: Run, index: Value, action: Callable[[Any], Value]) -> Value:
    """Call `action` once for each real index or slice that this one can be."""
    if type(index) is Seq and index.kind is slice:
        index = natively(run, slice, *index.items)
    return run.each(plain(run, index), action)


def _at(run: Run, seq: Seq, index: Value) -> Value:
    """The item at a real index, of a sequence that may have gaps."""
    if not isinstance(index, int):
        run.fail(TypeError)
    seq = seq.under(run.guard)
    if index < 0:
        seq, index = backwards(seq), -1 - index
    if index < len(seq.items) and Seq(list, (), seq.present[: index + 1]).is_dense:
        return seq.items[index]
    run.throw(holds(le, seq.length, index), IndexError)
    return first_of(seq.at(index))


def _sliced(run: Run, container: Value, cut: slice) -> Value:
    """`container[cut]`, for a real slice."""
    kind = kind_of(container)
    if type(container) not in (Seq, Mutable):
        part = leafwise(run, getitem, container, cut)
        return fresh(run, kind, spelled(part)) if kind in (list, bytearray) else part
    leafwise(run, getitem, (), cut)
    seq = contents(run, container)
    if seq.is_dense:
        return fresh(run, kind, dense(kind, seq.items[cut]))
    entries = [
        (present & holds(lambda rank, n: rank in range(n)[cut], rank, seq.length), item)
        for (present, item), rank in zip(seq.entries, seq.ranks, strict=False)
    ]
    seq = ragged(kind, entries[::-1] if (cut.step or 1) < 0 else entries)
    # The last k characters of a padded number have no gaps, though each may be any of several.
    return fresh(run, kind, seq if kind is not str or type(seq.length) is Node else aligned(seq))


def store_item(run: Run, container: Value, index: Value, value: Value) -> None:
    """`container[index] = value`."""

    here = partial(run.narrowed, value)

    def store(target: Value, place: Value) -> Value:
        if (said := special(run, "__setitem__", target, place, value)) is not DECLINED:
            return said
        if issubclass(kind_of(target), dict):
            target = data_of(run, target, "__setitem__")
        if kind_of(target) is dict:
            return dicts.store(run, target, place, value)
        target = _editable(target)
        if kind_of(place) is not slice:
            return _change(run, target, place, lambda items, i: setitem(items, i, here()))
        is_run = type(place) is Seq and place.items[2] is None
        if target.kind is not list and not (is_run and kind_of(value) in (bytes, bytearray)):
            raise not_for(target)
        # A bad slice is noticed before the new items are asked for.
        _with_index(run, place, lambda cut: leafwise(run, getitem, (), cut))
        return with_list(
            run,
            collected(run, value),
            lambda new: _change(run, target, place, lambda items, i: setitem(items, i, new)),
        )

    by_kind(run, store, container, index)


def delete_item(run: Run, container: Value, index: Value) -> None:
    """`del container[index]`."""

    def delete(target: Value, place: Value) -> None:
        if kind_of(target) is dict:
            dicts.pop(run, target, place)
        else:
            _change(run, _editable(target), place, delitem)

    by_kind(run, delete, container, index)


def _editable(target: Value) -> Mutable:
    """The target, if it is a list or a bytearray that this call made. Any other is refused."""
    if kind_of(target) not in (list, bytearray):
        raise not_for(target)
    if type(target) is not Mutable:
        raise Outlives
    return target


def _change(run: Run, target: Value, index: Value, edit: Callable[..., Value]) -> Value:
    """Call `edit` on a real list of the items and a real index. It must not look at the items."""
    if type(target) is not Mutable:
        raise Outlives

    def on(place: Value, items: list[Value]) -> Value:
        try:
            result = edit(items, place)
        except (IndexError, ValueError, TypeError, OverflowError) as error:
            run.fail(type(error))
        refill(run, target, dense(list, items))
        return result

    return _with_index(run, index, lambda i: with_list(run, contents(run, target), partial(on, i)))


@handles("list.append", "bytearray.append")
def _append(run: Run, target: Value, item: Value, /) -> None:
    _extend(run, target, dense(tuple, [item]))


@handles("list.extend", "bytearray.extend")
def _extend(run: Run, target: Value, more: Value, /) -> None:
    target = _editable(target)
    if (
        type(more) is not Stream
        and not is_object(more)
        and (target.kind is list or kind_of(more) is not array)
    ):
        new = collected(run, more)
        refill(run, target, chained(sure(Seq, run.read(target.slot)), new))
    elif target.kind is list:  # An iterator may look at the list as it grows, or raise halfway.
        check_length_hint(run, more)
        run.call(Builtin("extend_lazily"), target, more)
    else:
        raise not_for(more)


@handles("list.insert")
def _insert(run: Run, target: Value, index: Value, item: Value, /) -> None:
    _change(run, target, index, lambda items, i: items.insert(i, item))


@handles("list.pop")
def _pop(run: Run, target: Value, index: Value = -1, /) -> Value:
    return _change(run, target, index, list.pop)


@handles("list.reverse", "bytearray.reverse")
def _reverse(run: Run, target: Value, /) -> None:
    refill(run, target, backwards(contents(run, target)))
