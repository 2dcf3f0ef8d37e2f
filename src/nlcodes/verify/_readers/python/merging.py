"""One value from two paths. It always exists: at worst, the two become leaves of a diagram."""

from collections.abc import Sequence
from itertools import zip_longest

from nlcodes.verify._readers.python.objects import Items
from nlcodes.verify._readers.python.sequences import Entry, Seq, ragged, spelled
from nlcodes.verify._symbolic.bits import Atoms, Bits
from nlcodes.verify._symbolic.diagrams import FALSE, LEAF, TRUE, Node, holds, identity, ite, leaves
from nlcodes.verify._symbolic.refusals import TooManyValues
from nlcodes.verify._symbolic.sums import Sum, as_sum, either_sum, is_integer
from nlcodes.verify._symbolic.values import Value


def merged(test: Node, yes: Value, no: Value) -> Value:
    """`yes` where the test holds, and else `no`. Like sequences and dicts merge item by item."""
    if yes is no or test.level == LEAF:
        return yes if test is TRUE else no
    if type(seq := yes if type(yes) is Seq else no) is Seq:
        if _is_all(yes, seq.kind) and _is_all(no, seq.kind):
            return _sequences(test, spelled(yes), spelled(no))
    elif type(yes) is Items and type(no) is Items:
        if list(map(identity, yes.table)) == list(map(identity, no.table)):
            return Items({key: merged(test, yes.table[key], no.table[key]) for key in yes.table})
    elif isinstance(test.space, Atoms) and _is_all(yes, int) and _is_all(no, int):
        return _bits(test.space, test, yes, no)
    elif Sum in (type(yes), type(no)) and _is_all(yes, int) and _is_all(no, int):
        return either_sum(test, as_sum(yes), as_sum(no))
    return ite(test, yes, no)


def first_of(entries: Sequence[Entry]) -> Value:
    """The first value whose condition holds. The last condition is taken for granted."""
    value = entries[-1][1]
    for test, other in reversed(entries[:-1]):
        value = merged(test, other, value)
    return value


def _is_all(value: Value, kind: type) -> bool:
    """Whether it has this type for every input, and can be taken apart."""
    if type(value) is Seq or is_integer(value):
        return value.kind is kind
    if kind is int:
        return all(type(leaf) is int for leaf in leaves(value))
    return kind in (str, tuple, bytes) and all(type(leaf) is kind for leaf in leaves(value))


def _sequences(test: Node, yes: Seq, no: Seq) -> Seq:
    entries = []
    for (p, a), (q, b) in zip_longest(yes.entries, no.entries, fillvalue=(FALSE, None)):
        item = a if q is FALSE else b if p is FALSE else merged(test, a, b)
        entries.append((p if p is q else (test & p) | (~test & q), item))
    return ragged(yes.kind, entries)


def _bits(space: Atoms, test: Node, yes: Value, no: Value) -> Value:
    """Merge two integers: as bits if that is affine, or else as a sum or a diagram."""
    if Sum not in (type(yes), type(no)) or Bits in (type(yes), type(no)):
        first, second = space.affine(yes), space.affine(no)
        if first and second and (found := space.either_bits(test, first, second)):
            return found.lowered
    if Sum in (type(yes), type(no)):
        return either_sum(test, as_sum(yes), as_sum(no))
    return ite(test, yes, no)


def simplified(value: Value) -> Value:
    """A diagram of integers as bits, if it is affine. Its parts need not have been."""
    if type(value) is not Node or not isinstance(value.space, Atoms):
        return value
    if all(type(leaf) in (int, Bits) for leaf in value.leaves):
        if found := value.space.affine(value):
            return found.lowered
        if sum(type(leaf) is Bits for leaf in value.leaves) > value.space.most_cases:
            raise TooManyValues(f"is past the limit of {value.space.most_cases} cases")
    return value


def aligned(seq: Seq) -> Seq:
    """The same, with item k at index k: only the end may be missing."""
    if seq.is_dense:
        return seq
    if seq.aligned is None:
        length = seq.length
        longest = as_sum(length).bounds[1]
        entries = [(holds(k.__lt__, length), first_of(seq.at(k))) for k in range(longest)]
        seq.aligned = ragged(seq.kind, entries)
        seq.aligned.aligned = seq.aligned
    return seq.aligned
