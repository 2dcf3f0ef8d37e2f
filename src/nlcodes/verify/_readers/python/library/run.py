"""The state of one reading: which inputs are on the current path, and which have raised."""

from __future__ import annotations

import ast
from abc import ABC, abstractmethod
from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial, reduce
from inspect import getattr_static
from types import CellType, GetSetDescriptorType, MemberDescriptorType
from typing import Any, NamedTuple, NoReturn, TypeAlias

from nlcodes._limits import MAX_FUNCTION_CASES, MAX_FUNCTION_STEPS
from nlcodes.verify._readers.python.merging import first_of, simplified
from nlcodes.verify._readers.python.objects import UNBOUND, Instance, Slot
from nlcodes.verify._readers.python.sequences import Entry
from nlcodes.verify._symbolic.bits import Bits
from nlcodes.verify._symbolic.diagrams import TRUE, Node, Space, identity, ite, leaves
from nlcodes.verify._symbolic.guards import NOBODY, Guard, partition, union
from nlcodes.verify._symbolic.refusals import PastLimit, TooManyValues, Unreadable
from nlcodes.verify._symbolic.values import Value

_SCRATCH = "sets what outlives the call before it reads that, so calls must not overlap"
MUST_END = "see that every loop ends"


class Outlives(Unreadable):
    """The function changes a global, or an object from before the call."""

    def __init__(self) -> None:
        hint = "move that out of the function, or work on a copy"
        super().__init__("changes something that outlives the call", hint)


class Loads(Unreadable):
    """It reads a file or imports a module by name, as the loader of a cache may."""


class StartAgain(Exception):
    """Something was loaded that only a first call loads."""


class EmptyCache(StartAgain):
    """The real function must fill it first."""


class Place(NamedTuple):
    """Where the user's source is being read, for messages."""

    file: str
    node: ast.stmt | ast.expr


# Something from before the call: the id of a namespace or an object and a name in it, or the id of
# a container and "".
Cell: TypeAlias = tuple[int, str]


def holder_of(owner: object, name: str) -> object:
    """What holds a real object's attribute: itself, or a `__dict__`, which others may share."""
    found: Any = ChainMap(*map(vars, type(owner).__mro__))  # type: ignore[arg-type]
    if issubclass(type(owner), type) or type(found.get(name)) is MemberDescriptorType:
        return owner
    has_dict = type(found.get("__dict__")) in (GetSetDescriptorType, MemberDescriptorType)
    return found["__dict__"].__get__(owner) if has_dict else owner


def _held(holder: Any, name: str) -> list[object]:
    """What is really in a cell now."""
    if issubclass(type(holder), dict):
        return [dict.get(holder, name)] if name else [*dict.keys(holder), *dict.values(holder)]
    if not name:
        return list(holder)
    try:
        found = holder.cell_contents if type(holder) is CellType else getattr_static(holder, name)
        return [found.__get__(holder) if type(found) is MemberDescriptorType else found]
    except (AttributeError, ValueError, TypeError):
        return []


@dataclass
class Cache:
    """A global that is filled on first use. One that is not a dict has the one key None."""

    place: Place | None
    loader: object  # Equal for two places only if they load the same.
    stores: set[ast.expr] = field(default_factory=set)
    filled: dict[object, Guard] = field(default_factory=dict)  # By the identity of a key.


class AllRaised(Exception):
    """No input is left on this path, so the rest of the statement is not run."""


class Run(ABC):
    """The state of one reading. A value holds only for the guard under which it was made."""

    def __init__(self, space: Space) -> None:
        self.space, self.guard = space, Guard()
        self.raised: list[tuple[Guard, Instance]] = []
        self.handling: list[Instance] = []  # What a bare `raise` would raise.
        self.place: Place | None = None
        self.checked: dict[tuple[int, bool], tuple[object, bool]] = {}  # For `is_plain`.
        self.asking: set[str] = set()  # Models that are running, and now ask CPython.
        self.tables: dict[Place | None, Value] = {}  # Those that were not affine, for messages.
        # The first and the last guard under which each branch was taken.
        self.branches: dict[object, list[Guard]] = {}
        self.looks: dict[Cell, Place | None] = {}  # The first at each, but for filled caches.
        self._holders: dict[int, object] = {}
        self.caches: dict[Cell, Cache] = {}
        self.modules: dict[str, dict[str, Value]] = {}  # The globals that were read, by file.
        self.writers: list[Any] = []  # The frames whose code has a way to change something.
        self.callers: dict[int, Any] = {}  # The first frame of each routine.
        self.scratch: dict[Cell, Slot] = {}  # Globals and attributes that this call has set.
        self.remarks: dict[str, Place | None] = {}  # Each with the first place that it is about.
        self.logs = False  # Whether it has called `logging`.
        self.hides_a_text = False  # Whether a match was given the text in a subclass of str.
        self._steps = self._caching = 0

    @abstractmethod
    def call(self, function: Value, /, *arguments: Value, **keywords: Value) -> Value:
        """Call anything that Python can, for the inputs on the path."""

    def made(self, value: Value, *operands: Value) -> Value:
        """Simplify a value that was made leaf by leaf, or from several paths."""
        return simplified(value)

    def decided(self, test: Node) -> None:  # noqa: B027
        """Called with the condition of each `if`, for a reader that watches."""

    def took(self, branch: object, guard: Guard) -> None:
        """Remember these inputs, so that one of them is compared with the real function."""
        if guard:
            self.branches.setdefault(branch, [guard, guard])[1] = guard

    def cell(self, holder: object, name: str = "") -> Cell:
        """The cell of this name in a real namespace or object, or that of a container's items."""
        self._holders[id(holder)] = holder
        return id(holder), name

    def looked_at(self) -> list[object]:
        """What is really in the cells that were looked at, as it is now."""
        return [part for key, name in self.looks for part in _held(self._holders[key], name)]

    def look_at(self, cell: Cell) -> None:
        """Remember that the result may depend on this, unless the call itself has filled it."""
        if cell not in self.looks and not (cell[1] and self.has_filled(cell, None)):
            self.looks[cell] = self.place

    def get_outer(self, cell: Cell, before: Value) -> Value:
        """A global or an attribute from before the call, unless this call has set it since."""
        if cell not in self.scratch:
            self.look_at(cell)
            return before
        if self._caching:
            raise Outlives
        return self.read(self.scratch[cell], Outlives)

    def set_outer(self, cell: Cell, value: Value) -> None:
        """Set one. That cannot matter to the next call if no call looks at the old value."""
        if self._caching or cell in self.looks or cell in self.caches:
            raise Outlives
        self.remarks.setdefault(_SCRATCH, self.place)
        self.write(self.scratch.setdefault(cell, Slot()), value)

    @contextmanager
    def caching(self) -> Iterator[None]:
        """Read code that Python may skip, so that it must not share what the call has set."""
        self._caching += 1
        try:
            yield
        finally:
            self._caching -= 1

    def has_filled(self, cell: Cell, key: Value) -> bool:
        cache = self.caches.get(cell)
        return bool(cache and not self.guard.without(cache.filled.get(identity(key), NOBODY)))

    def step(self) -> None:
        """Count one statement, or one item of an iterator, against the limits."""
        self._steps += 1
        self.space.spend()
        if self._steps > MAX_FUNCTION_STEPS:
            raise PastLimit(f"is past the limit of {MAX_FUNCTION_STEPS:,} steps", MUST_END)

    def throw(self, where: Node, error: type | Instance) -> None:
        """Raise `error` for the inputs that meet the condition, which then leave the path."""
        if part := self.guard.where(where):
            error = (
                error if isinstance(error, Instance) else Instance(error, has_plain_message=True)
            )
            if issubclass(error.kind, StopIteration):
                raise Unreadable("raises StopIteration", "give next() a default")
            if error.kind is Outlives:
                raise Outlives
            if error.kind is Unreadable:
                raise Unreadable("may be used before it has a value")
            self.raised.append((part, error))
            self.took((self.place, error.kind), part)
            self.guard = self.guard.where(~where)
            if not self.guard:
                raise AllRaised

    def fail(self, error: type | Instance) -> NoReturn:
        """Raise `error` for all inputs on the path."""
        self.throw(TRUE, error)
        raise AllRaised

    def cases(self, options: Iterable[tuple[Node, Callable[[], Value]]]) -> Value:
        """Run each action on its own inputs, and merge the results.

        The conditions must not overlap, and must leave no input out.
        """
        start, ends, results = self.guard, [], list[Entry]()
        is_whole = True
        for where, action in options:
            self.guard = part = start.where(where)
            if part:
                self.took((self.place, bool(results)), part)
                try:
                    results.append((where, action()))
                    ends.append(self.guard)
                except AllRaised:
                    self.guard = NOBODY
                is_whole &= self.guard is part
        self.guard = start if is_whole else union(ends)
        return self.joined(results)

    def joined(self, results: list[Entry]) -> Value:
        """Merge the results of several paths. With none, every input has raised."""
        if len(results) == 1:
            return results[0][1]
        if not results:
            self.guard = NOBODY
            raise AllRaised
        return self.made(first_of(results), *(part for entry in results for part in entry))

    def choose(self, test: Node, yes: Callable[[], Value], no: Callable[[], Value]) -> Value:
        """`yes() if test else no()`."""
        return yes() if test is TRUE else self.cases([(test, yes), (~test, no)])

    def each(self, value: Value, action: Callable[[Any], Value]) -> Value:
        """Call `action` once for each leaf, on the inputs that have it, and merge the results."""
        if type(value) is not Node:
            return action(value)
        if len(leaves(value)) > MAX_FUNCTION_CASES:
            raise TooManyValues(f"is past the limit of {MAX_FUNCTION_CASES:,} cases")
        return self.cases((where, partial(action, leaf)) for where, leaf in partition(value))

    def narrowed(self, value: Value) -> Value:
        """A diagram of `Bits` as its leaf, if all inputs on the path have the same one.

        So `row[i] ^= 1` leaves each item of the row as `Bits`, whichever `i` an input has.
        """
        if type(value) is not Node or Bits not in map(type, value.leaves):
            return value
        live = leaves(ite(self.guard.words, value, UNBOUND))
        live = [leaf for leaf in live if leaf is not UNBOUND]
        return live[0] if len(live) == 1 else value

    def slot(self, value: Value) -> Slot:
        """A new variable with this value."""
        return Slot([(self.guard, value)])

    def write(self, slot: Slot, value: Value) -> None:
        """Assign for the inputs on the path. Earlier writes that this one hides are dropped."""
        guard, writes = self.guard, slot.writes
        while writes and writes[-1][0].common(guard) is guard:
            writes.pop()
        writes.append((guard, value))
        slot.version += 1

    def read(self, slot: Slot, missing: type = UnboundLocalError) -> Value:
        """A variable's value, merged from the writes that inputs on the path have made.

        Inputs for which it has none raise `missing`.
        """
        writes, rest, used = slot.writes, self.guard, []
        if writes and writes[-1][0] is rest and writes[-1][1] is not UNBOUND:
            return writes[-1][1]
        for k in reversed(range(len(writes))):
            where = writes[k][0].given(self.guard)
            if part := rest.where(where):
                if writes[k][1] is UNBOUND:
                    self.throw(part.given(self.guard), missing)
                else:
                    used.append(k)
                if not (rest := rest.where(~where)):
                    break
        self.throw(rest.given(self.guard), missing)
        return writes[used[0]][1] if len(used) == 1 else self._merged(writes, used)

    def _merged(self, writes: list[tuple[Guard, Value]], used: list[int]) -> Value:
        """Merge these writes, and keep the result for as many inputs as it is right for."""
        top = reduce(Guard.common, [writes[k][0] for k in used[:-1]], self.guard)
        value = self.joined([(writes[k][0].given(top), writes[k][1]) for k in used])
        if used[0] - used[-1] == len(used) - 1 and writes[used[-1]][0].given(top) is TRUE:
            writes[used[-1] + 1 : used[0] + 1] = [(top, value)]
        else:
            writes.append((self.guard, value))
        return value
