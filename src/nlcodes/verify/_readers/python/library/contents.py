"""What a container holds, whether it is real, symbolic or mutable."""

from array import array
from collections.abc import Callable

from nlcodes.verify._readers.python.library.kinds import kind_of
from nlcodes.verify._readers.python.library.run import Outlives, Run
from nlcodes.verify._readers.python.merging import aligned
from nlcodes.verify._readers.python.objects import DictView, Items, Mutable
from nlcodes.verify._readers.python.sequences import Seq, dense, spelled
from nlcodes.verify._symbolic.bits import Bits
from nlcodes.verify._symbolic.diagrams import leaves
from nlcodes.verify._symbolic.refusals import Unreadable
from nlcodes.verify._symbolic.sums import is_integer
from nlcodes.verify._symbolic.values import Value, sure

SEQUENCES = (str, tuple, list, bytes, bytearray, range, array)
SETS = (set, frozenset)


def contents(run: Run, value: Value) -> Seq:
    """The items of a sequence, set, dict or view, as they are now."""
    kind = kind_of(value)
    if kind is dict or type(value) is DictView:
        owner, part = (value.owner, value.part) if type(value) is DictView else (value, "keys")
        seq = with_table(run, owner, lambda table: _listed(table, part))
    elif type(value) is Mutable:
        seq = run.read(value.slot)
    elif kind in SETS:
        seq = run.each(value, lambda leaf: dense(kind, leaf))
    else:
        seq = spelled(value)
    return sure(Seq, seq).under(run.guard)


def _listed(table: dict[Value, Value], part: str) -> Seq:
    """A dict's keys, values or items."""
    if part == "items":
        return dense(list, [dense(tuple, pair).lowered for pair in table.items()])
    return dense(list, table if part == "keys" else table.values())


def with_table(run: Run, value: Value, action: Callable[[dict[Value, Value]], Value]) -> Value:
    """Call `action` once for each set of keys that a dict can have. It must only read."""
    held = run.read(value.slot) if type(value) is Mutable else value
    return run.each(held, lambda one: action(one.table if type(one) is Items else one))


def with_list(run: Run, seq: Seq, action: Callable[[list[Value]], Value]) -> Value:
    """Call `action` once for each length that a sequence can have, on a new list of its items."""
    seq = seq.under(run.guard)
    return run.each(seq.length, lambda length: action(list(aligned(seq).items[:length])))


def fresh(run: Run, kind: type, seq: Seq) -> Value:
    """A new object of this type, with these items."""
    if kind in (bytes, bytearray):
        _check_bytes(seq)
    seq = Seq(kind, seq.items, seq.present)
    return seq.lowered if kind in (str, tuple, bytes) else Mutable(kind, run.slot(seq))


def refill(run: Run, target: Value, held: Seq | Items) -> None:
    """Give a list, set or dict new contents, for the inputs on the path."""
    if type(target) is not Mutable:
        raise Outlives
    if isinstance(held, Seq):
        if target.kind is bytearray:
            _check_bytes(held)
        held = Seq(target.kind, held.items, held.present)
    run.write(target.slot, held)


def _check_bytes(seq: Seq) -> None:
    """Refuse unless each item is from 0 to 255 for every input."""
    for item in (leaf for one in seq.items for leaf in leaves(one)):
        if type(item) is Bits and not item.forms[-1] and len(item.forms) <= 9:
            continue
        ends = item.as_sum.bounds if is_integer(item) else [item]
        if not all(type(end) is int and 0 <= end < 256 for end in ends):
            hint = "add & 0xFF" if kind_of(item) in (int, bool) else "give it integers"
            raise Unreadable("is modelled only for items that are surely bytes", hint)


def chained(first: Seq, second: Seq) -> Seq:
    return Seq(first.kind, first.items + second.items, first.present + second.present)


def backwards(seq: Seq) -> Seq:
    return Seq(seq.kind, seq.items[::-1], seq.present[::-1])
