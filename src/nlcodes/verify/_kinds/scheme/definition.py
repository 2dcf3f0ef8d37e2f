"""A scheme as its author gave it: as functions, which are tabulated with care, or as tables."""

import random
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from operator import contains
from typing import Any

from nlcodes import _arguments as check
from nlcodes._arguments import show
from nlcodes._errors import InputError, LimitError
from nlcodes._limits import MAX_SCHEME_LENGTH
from nlcodes.verify._engines.automata.automaton import Automaton, Table, unfold
from nlcodes.verify._kinds.base import Keys

_SAMPLE_STEPS = 2**14
_PLAIN = {int, str}
TABLE_KEYS = ("alphabet", "alphabets", "table", "tables", "order", "start", "accept")


def checked_length(n: object, least: int = 1) -> int:
    return check.integer("n", n, least, limit=MAX_SCHEME_LENGTH)


def checked_alphabets(value: object) -> tuple[str, ...]:
    items = check.row("alphabets", value, None, "strings, one for each position")
    if not items:
        raise InputError("alphabets must hold at least one string")
    if len(items) > MAX_SCHEME_LENGTH:
        raise LimitError(
            f"alphabets has {len(items):,} positions, past the limit of {MAX_SCHEME_LENGTH:,}"
        )
    return tuple(checked_alphabet(f"alphabets[{i}]", item) for i, item in enumerate(items))


def checked_alphabet(name: str, value: object) -> str:
    alphabet = str(check.instance(name, value, str, "a string of the allowed characters"))
    if not alphabet:
        raise InputError(f"{name} must have at least one character")
    if len(set(alphabet)) < len(alphabet):
        raise InputError(f"{name} has {show(Counter(alphabet).most_common(1)[0][0])} twice")
    return alphabet


@dataclass(frozen=True)
class Definition:
    alphabets: tuple[str, ...]
    start: object
    step: Callable[[Any, int, int], object]
    accept: Callable[[Any], object]
    is_users: bool = False  # Otherwise the functions are pure, and can be pickled.

    def accepts(self, word: Sequence[int]) -> bool:
        state = self.start
        for position, symbol in enumerate(word):
            state = self._after(state, position, symbol)
        return self._approves(state)

    def tabulated(self) -> Automaton:
        if not self.is_users:
            return unfold(self.alphabets, self.start, self.step, self._approves)
        try:
            start = _identity(self.start)
        except TypeError:
            raise InputError(f"start must be hashable, not {show(self.start)}") from None
        # Each layer's states by their identities, in the order in which `unfold` numbers them.
        layers = [{start: self.start}, *({} for _ in self.alphabets)]

        def step(identity: object, position: int, symbol: int) -> object:
            identity, state = self._identified(layers[position][identity], position, symbol)
            layers[position + 1].setdefault(identity, state)
            return identity

        automaton = unfold(self.alphabets, start, step, lambda s: self._approves(layers[-1][s]))
        self._ask_again(automaton, layers)
        self._follow_some_words(automaton, layers)
        return automaton

    def _ask_again(self, automaton: Automaton, layers: list[dict[object, object]]) -> None:
        """Repeat each call in reverse order, which shows most functions that keep a state."""
        for state, accepted in reversed(
            list(zip(layers[-1].values(), automaton.accepting, strict=True))
        ):
            if self._approves(state) != accepted:
                raise InputError(
                    f"accept gave two answers for the state {show(state)}: "
                    "it must depend on its argument alone"
                )
        for position, table in reversed(list(enumerate(automaton.tables))):
            expected = list(layers[position + 1])
            for state, row in reversed(list(zip(layers[position].values(), table, strict=True))):
                for symbol in reversed(range(len(row))):
                    if self._identified(state, position, symbol)[0] != expected[row[symbol]]:
                        raise self._two_answers(state, position, symbol)

    def _follow_some_words(self, automaton: Automaton, layers: list[dict[object, object]]) -> None:
        """Run random words through the functions, in case states that look alike act unalike."""
        chance, identities = random.Random(0), list(map(list, layers))
        steps = sum(len(table) * len(table[0]) for table in automaton.tables)
        for _ in range(min(4 * steps, _SAMPLE_STEPS) // automaton.n):
            state, number = self.start, 0
            for position, table in enumerate(automaton.tables):
                symbol = chance.randrange(len(table[number]))
                identity, following = self._identified(state, position, symbol)
                if identity != identities[position + 1][table[number][symbol]]:
                    raise self._two_answers(state, position, symbol)
                state, number = following, table[number][symbol]
            if self._approves(state) != automaton.accepting[number]:
                raise InputError(f"accept gave two answers for states equal to {show(state)}")

    def _after(self, state: object, position: int, symbol: int) -> object:
        try:
            return self.step(state, position, symbol)
        except Exception as error:
            where = self._where(state, position, symbol)
            raise InputError(f"step failed {where}: {_described(error)}") from error

    def _identified(self, state: object, position: int, symbol: int) -> tuple[object, object]:
        following = self._after(state, position, symbol)
        try:
            return _identity(following), following
        except (TypeError, RecursionError):
            raise InputError(
                f"step gave {show(following)} {self._where(state, position, symbol)}, but a state "
                "must be hashable, such as a number or a tuple"
            ) from None

    def _approves(self, state: object) -> bool:
        try:
            answer = self.accept(state)
        except Exception as error:
            cause = _described(error)
            raise InputError(f"accept failed on the state {show(state)}: {cause}") from error
        # A remainder or a forgotten `return` would describe other words than those meant.
        if not check.is_bool(answer) and not (isinstance(answer, int) and answer in (0, 1)):
            raise InputError(
                f"accept must give True or False, but gave {show(answer)} for {show(state)}"
            )
        return bool(answer)

    def _two_answers(self, state: object, position: int, symbol: int) -> InputError:
        return InputError(
            f"step gave two answers {self._where(state, position, symbol)}: it must depend on its "
            "arguments alone and leave them as they are, and states must compare by value"
        )

    def _where(self, state: object, position: int, symbol: int) -> str:
        character = show(self.alphabets[position][symbol])
        return f"at position {position}, symbol {symbol} ({character}), in the state {show(state)}"


def _described(error: Exception) -> str:
    return check.printable(f"{type(error).__name__}: {error}"[:300].removesuffix(": "))


def _identity(state: Any) -> object:
    """A state's key. It is finer than equality, since a function can tell 1, 1.0 and True apart.

    To take one state for two only costs time. To take two for one could prove a false claim.
    """
    kind: Any = type(state)
    if kind is int or kind is str or state is None:
        return state
    if kind is tuple and _PLAIN.issuperset(map(type, state)):
        return kind, state
    if kind is tuple or kind is frozenset:
        return kind, kind(map(_identity, state))
    if kind is float:
        return kind, repr(state)  # Which also tells 0.0 from -0.0, and makes NaN equal itself.
    hash(state)
    return kind, state, repr(state.__getstate__() if kind.__repr__ is object.__repr__ else state)


def from_tables(keys: Keys) -> Definition:
    """Read the tables of a claims file: a row for each state, a column for each character."""
    if "table" not in keys and "tables" not in keys:
        raise InputError("give scheme, which is a name such as luhn, or else table or tables")
    for one, other in [("table", "tables"), ("table", "order"), ("alphabet", "alphabets")]:
        if one in keys and other in keys:
            raise InputError(f"{one} and {other} do not go together")
    alphabets = _alphabets(keys)
    by_name, used = _tables(keys, len(alphabets))
    for name, table in by_name.items():
        _check_columns(name, table, [a for a, u in zip(alphabets, used, strict=True) if u == name])
    for name, following in dict.fromkeys(pairwise(used)):
        if (state := max(map(max, by_name[name]))) >= len(by_name[following]):
            raise InputError(
                f"{name} leads to state {state}, but {following} has rows only for the states "
                f"0 to {len(by_name[following]) - 1}"
            )
    tables = tuple(by_name[name] for name in used)
    start = check.integer("start", keys.get("start", 0), 0, len(tables[0]) - 1)
    accept = partial(contains, _accepted(keys, used[-1], tables[-1]))
    return Definition(alphabets, start, partial(_look_up, tables), accept)


def _look_up(tables: tuple[Table, ...], state: int, position: int, symbol: int) -> int:
    return tables[position][state][symbol]


def _alphabets(keys: Keys) -> tuple[str, ...]:
    n = checked_length(keys["n"]) if "n" in keys else None
    if "alphabets" in keys:
        alphabets = checked_alphabets(keys["alphabets"])
        if n not in (None, len(alphabets)):
            raise InputError(f"alphabets must have n = {n} strings, not {len(alphabets)}")
        return alphabets
    if "alphabet" not in keys or n is None:
        raise InputError("give alphabet and n, or alphabets with a string for each position")
    return (checked_alphabet("alphabet", keys["alphabet"]),) * n


def _tables(keys: Keys, n: int) -> tuple[dict[str, Table], list[str]]:
    """The tables under the names that errors call them, and the name for each position."""
    if "table" in keys:
        return {"table": _table("table", keys["table"])}, ["table"] * n
    items = check.row("tables", keys["tables"], None, "tables")
    if "order" not in keys and len(items) != n:
        raise InputError(
            f"tables must have n = {n} tables, not {len(items)}, unless order says which table "
            "each position takes"
        )
    order = check.integers("order", keys.get("order", range(n)), n)
    if set(order) != set(range(len(items))):
        raise InputError(f"order must use each of the {len(items)} tables, counted from 0")
    tables = {f"tables[{k}]": _table(f"tables[{k}]", item) for k, item in enumerate(items)}
    return tables, [f"tables[{k}]" for k in order]


def _table(name: str, value: object) -> Table:
    """Rows of integers, or a text with a row on each line, as it is copied from a page."""
    if isinstance(value, str):
        lines = (re.findall(r"[^\s,;|]+", line) for line in value.splitlines())
        value = [list(map(_number, cells)) for cells in lines if cells]
    rows = check.row(name, value, None, "rows")
    table = tuple(check.integers(f"{name}[{s}]", row, None) for s, row in enumerate(rows))
    if not table:
        raise InputError(f"{name} must have a row for each state")
    for state, row in enumerate(table):
        check.integer(f"each entry of {name}[{state}]", min(row, default=0), 0)
    if len(table) > 2 and table[0] == tuple(range(len(table[0]))):
        _refuse_heading(name, table)
    return table


def _number(cell: str) -> int | str:
    return int(cell) if re.fullmatch(r"[0-9]{1,18}", cell) else cell


def _refuse_heading(name: str, table: Table) -> None:
    """Refuse a heading that was pasted along, which would move every row to the next state."""
    if name == "table" and max(max(row, default=0) for row in table) == len(table) - 2:
        raise InputError(
            "the first row of table looks like a heading, and nothing leads to the last row: "
            "remove one of the two"
        )


def _check_columns(name: str, table: Table, alphabets: list[str]) -> None:
    longest = max(alphabets, key=len)
    for alphabet in alphabets:
        if not longest.startswith(alphabet):
            raise InputError(
                f"the columns of {name} cannot stand for both {check.show(longest)} and "
                f"{check.show(alphabet)}: give each a table of its own, in tables"
            )
    for state, row in enumerate(table):
        if len(row) != len(longest):
            raise InputError(
                f"{name}[{state}] must have an entry for each of the {len(longest)} characters "
                f"{check.show(longest)}, but it has {len(row)}"
            )


def _accepted(keys: Keys, name: str, last: Table) -> frozenset[int]:
    if "accept" not in keys:
        raise InputError("the key 'accept' is missing: it lists the states of a valid word")
    given = keys["accept"]
    states = check.integers("accept", given if isinstance(given, list) else [given], None)
    if not states:
        raise InputError("accept must list at least one state")
    if strays := set(states).difference(*last):
        raise InputError(f"accept has {check.show(min(strays))}, but {name} never leads there")
    return frozenset(states)
