"""`Scheme`: any check digit, as a layered automaton."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, SupportsIndex, TypeVar, cast

from nlcodes._arguments import Row, instance, show
from nlcodes._errors import InputError, LimitError, Undecided
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._engines.automata.automaton import Automaton
from nlcodes.verify._kinds.base import ClaimOrigin, CodeValue, Keys, Kind, Subject, register
from nlcodes.verify._kinds.scheme import names, tables
from nlcodes.verify._kinds.scheme.definition import Definition, checked_alphabets
from nlcodes.verify._readers.python.real_calls import Validator, checked_function
from nlcodes.verify._result import Pair, Witness

if TYPE_CHECKING:
    from nlcodes.verify._readers.python.validators import ValidWords

_State = TypeVar("_State", bound=Hashable)


@dataclass(frozen=True, init=False, repr=False)
class Scheme(CodeValue):
    """The words that take `start` to a state that `accept` approves, one `step` a character.

    `alphabets` has a string of the allowed characters for each position. In
    `step(state, position, symbol)`, `symbol` is an index into that string, and so it is in a
    witness. A state is any hashable value. Both functions must be pure, and are tabulated at once.
    It raises `InputError` for a bad argument or a function that fails, and `LimitError` past a
    limit.

    >>> sevens = Scheme(["0123456789"] * 3, 0, lambda s, i, x: (10 * s + x) % 7, lambda s: s == 0)
    >>> "343" in sevens, "344" in sevens
    (True, False)
    """

    alphabets: tuple[str, ...]
    name: str | None
    _automaton: Automaton
    _definition: Definition | Validator | None = field(compare=False)
    _notes: tuple[str, ...] = field(default=(), compare=False)

    if TYPE_CHECKING:

        def _witness(self) -> Pair: ...

    def __init__(
        self,
        alphabets: Row[str],
        start: _State,
        step: Callable[[_State, int, int], Hashable],
        accept: Callable[[_State], object],
    ) -> None:
        for name, function in {"step": step, "accept": accept}.items():
            if not callable(function):
                raise InputError(f"{name} must be a function, not {show(function)}")
        self._define(Definition(checked_alphabets(alphabets), start, step, accept, is_users=True))

    @classmethod
    def named(cls, name: str, n: SupportsIndex | None = None) -> Scheme:
        """A well-known scheme, such as "luhn". `n` counts the check characters too.

        It raises `InputError` for an unknown name, or an `n` that is missing or does not fit.

        >>> "080442957X" in Scheme.named("ISBN-10")
        True
        """
        name = names.canonical(name)
        return cls.__new__(cls)._define(names.definition(name, n), name)

    @classmethod
    def from_validator(
        cls, is_valid: Callable[[str], object], pattern: str, *, assume_pure: bool = False
    ) -> Scheme:
        """The words of `pattern` for which `is_valid` returns a true value, and does not raise.

        `pattern` is a regular expression of one length. The function's source is read for all
        words at once. It raises `InputError` for what cannot be read exactly, or if no word is
        valid, and `LimitError` past the limits. With `assume_pure`, a function that cannot be read
        is called on every word, of up to 2²⁴.

        >>> sevens = Scheme.from_validator(lambda text: int(text) % 7 == 0, "[0-9]{30}")
        >>> "7" * 30 in sevens, "8" + "7" * 29 in sevens
        (True, False)
        """
        function = checked_function("is_valid", is_valid)
        from nlcodes.verify._readers.python.validators import read_validator

        return cls._of_words(read_validator(function, pattern, assume_pure))

    @classmethod
    def from_check(
        cls, compute: Callable[[str], str | int], pattern: str, *, assume_pure: bool = False
    ) -> Scheme:
        """Each text of `pattern`, followed by `compute(text)`: a string, or a number in decimal.

        A text on which it raises has no word. It raises `InputError` if the checks differ in
        length, and otherwise as `from_validator` does.

        >>> "3430" in Scheme.from_check(lambda text: int(text) % 7, "[0-9]{3}")
        True
        """
        function = checked_function("compute", compute)
        from nlcodes.verify._readers.python.validators import read_check

        return cls._of_words(read_check(function, pattern, assume_pure))

    @classmethod
    def _of_words(cls, words: ValidWords) -> Scheme:
        scheme, layers = cls.__new__(cls), words.layers
        automaton = Automaton(layers.alphabets, layers.tables, layers.accepting)
        vars(scheme).update(alphabets=layers.alphabets, name=None, _automaton=automaton)
        alone = ("WARNING: only one word is valid, so every claim holds",) * (layers.count == 1)
        vars(scheme).update(_definition=words.validator, _notes=words.notes + alone)
        return scheme

    def _define(self, definition: Definition, name: str | None = None) -> Scheme:
        vars(self).update(alphabets=definition.alphabets, name=name)
        vars(self).update(_automaton=definition.tabulated(), _definition=definition)
        return self

    @property
    def n(self) -> int:
        """The number of characters in a word. It raises nothing."""
        return len(self.alphabets)

    def __contains__(self, text: str) -> bool:
        """Whether this is a valid word, as it is written. Any but a string raises `InputError`."""
        if len(instance("text", text, str, "a string")) != self.n:
            return False
        word = [alphabet.find(c) for alphabet, c in zip(self.alphabets, text, strict=True)]
        return -1 not in word and self._automaton.accepts(word)

    def profile(
        self, *, timeout: float = DEFAULT_TIMEOUT, memory: int = DEFAULT_MEMORY
    ) -> dict[str, tuple[int, int]]:
        """(missed, total) for "single" typos and for each error that `verify_detects` knows.

        `total` counts each valid word with each such error that changes it, and `missed` those
        that give another valid word. A typo or a twin puts in only characters that are allowed
        there. Past `timeout` (seconds) or `memory` (bytes), it raises `LimitError`.

        >>> Scheme.named("luhn", 3).profile()["swap"]
        (4, 180)
        """
        from nlcodes.verify._engines.automata.error_counts import error_counts

        try:
            return error_counts(self._automaton, Budget.start(timeout, memory))
        except Undecided as error:
            raise LimitError(f"there is no profile: {error}") from None

    def __repr__(self) -> str:
        if self.name is None:
            return f"<Scheme of {self.n} characters>"
        return f"Scheme.named({self.name!r}, {self.n})"

    def __getstate__(self) -> dict[str, object]:
        """Another process may not have the user's functions. It does not need them."""
        travels = isinstance(self._definition, Definition) and not self._definition.is_users
        return vars(self) | ({} if travels else {"_definition": None})


def scheme_notes(scheme: Scheme) -> tuple[str, ...]:
    """What was read, and what a name leaves out."""
    if scheme.name is not None:
        return names.notes(scheme.name)
    if scheme._notes:
        return scheme._notes
    sizes = sorted(set(map(len, scheme.alphabets)))
    choices = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else sizes[0]
    states = max(scheme._automaton.sizes)
    return (f"read n = {scheme.n}; characters a position: {choices}; most states: {states:,}",)


class SchemeSubject(Subject):
    def __init__(self, scheme: Scheme, budget: Budget) -> None:
        self._scheme, self.n, self.notes = scheme, scheme.n, scheme_notes(scheme)

    def representations(self) -> Iterator[object]:
        yield self._scheme._automaton

    def are_codewords(self, witness: Witness) -> bool:
        first, second = cast(Pair, witness)
        return first != second and self._is_valid(first) and self._is_valid(second)

    def _is_valid(self, word: tuple[int, ...]) -> bool:
        scheme, definition = self._scheme, self._scheme._definition
        places = zip(word, scheme.alphabets, strict=False)
        if len(word) != self.n or not all(0 <= x < len(alphabet) for x, alphabet in places):
            return False
        tabulated = scheme._automaton.accepts(word)
        if isinstance(definition, Validator):
            return tabulated and definition.accepts(self._text(word))
        defined = tabulated if definition is None else definition.accepts(word)
        if defined != tabulated and definition is not None and definition.is_users:
            raise InputError(
                f"step and accept have changed their answer for {show(self._text(word))} since "
                "the Scheme was made: they must depend on their arguments alone"
            )
        return defined

    def texts(self, witness: Witness) -> tuple[str, str]:
        first, second = cast(Pair, witness)
        return self._text(first), self._text(second)

    def _text(self, word: tuple[int, ...]) -> str:
        return "".join(map(str.__getitem__, self._scheme.alphabets, word))

    def size_below_two(self, budget: Budget) -> int | None:
        size = self._scheme._automaton.endings()[0][0]
        return size if size < 2 else None


def _read(keys: Keys, origin: ClaimOrigin) -> Scheme:
    if "scheme" not in keys:
        return Scheme.__new__(Scheme)._define(tables.definition(keys))
    if extra := [key for key in keys if key not in ("scheme", "n")]:
        raise InputError(f"a named scheme takes only n, and not {extra[0]}")
    return Scheme.named(keys["scheme"], keys.get("n"))


register(
    Kind(
        "scheme",
        (Scheme,),
        SchemeSubject,
        required=(),
        optional=("scheme", "n", *tables.KEYS),
        read=_read,
        flags=(("scheme",),),
        title=lambda _, scheme: f"{scheme.name} on {scheme.n} characters",
    )
)
