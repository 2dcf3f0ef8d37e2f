"""`Scheme`: any check digit, as a layered automaton."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import TYPE_CHECKING, SupportsIndex, TypeVar

from nlcodes._arguments import Row, instance, show
from nlcodes._errors import InputError, LimitError, Undecided
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._engines.automata.automaton import Automaton, union
from nlcodes.verify._kinds.base import TupleCode
from nlcodes.verify._kinds.scheme import names, xor
from nlcodes.verify._kinds.scheme.definition import Definition, checked_alphabets
from nlcodes.verify._readers.python.real_calls import Validator, checked_function

if TYPE_CHECKING:
    from nlcodes.verify._readers.python.validators import ValidWords
    from nlcodes.verify._symbolic.layers import Layers
    from nlcodes.verify._symbolic.xor_checks import XorChecks

_State = TypeVar("_State", bound=Hashable)


@dataclass(frozen=True, init=False, repr=False)
class Scheme(TupleCode):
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
    _checks: XorChecks | None = None  # In place of the automaton, for an xor checksum.
    # For a function that was read: the valid words of each lesser length, and the pattern's forms.
    _shorter: tuple[Automaton, ...] = ()
    _forms: tuple[tuple[str, ...], ...] = field(default=(), compare=False)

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

        `pattern` is a regular expression with a greatest length. The function's source is read for
        all words at once. It raises `InputError` for what cannot be read exactly, or if no word is
        valid, and `LimitError` past the limits. With `assume_pure`, a function that cannot be read
        is called on every word, of up to 2²⁴.

        >>> sevens = Scheme.from_validator(lambda text: int(text) % 7 == 0, "[0-9]{30}")
        >>> "7" * 30 in sevens, "8" + "7" * 29 in sevens
        (True, False)
        """
        function = checked_function("is_valid", is_valid)
        from nlcodes.verify._readers.python.validators import XorWords, read_validator

        if not isinstance(words := read_validator(function, pattern, assume_pure), XorWords):
            return cls._of_words(words)
        scheme = cls.__new__(cls)
        vars(scheme).update(alphabets=words.checks.alphabets, name=None, _checks=words.checks)
        vars(scheme).update(_automaton=None, _definition=words.validator, _notes=words.notes)
        return scheme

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
        scheme, forms = cls.__new__(cls), [form for form in words.forms if form.count]
        alphabets = in_any(form.alphabets for form in forms)
        *shorter, longest = (
            automaton_of([form for form in forms if len(form.alphabets) == n], alphabets[:n])
            for n in sorted({len(form.alphabets) for form in forms})
        )
        is_alone = sum(form.count for form in forms) == 1
        vars(scheme).update(
            alphabets=alphabets,
            name=None,
            _automaton=longest,
            _shorter=tuple(shorter),
            _forms=tuple(form.alphabets for form in words.forms),
            _definition=words.validator,
            _notes=words.notes
            + ("WARNING: only one word is valid, so every claim holds",) * is_alone,
        )
        return scheme

    def _define(self, definition: Definition, name: str | None = None) -> Scheme:
        vars(self).update(alphabets=definition.alphabets, name=name)
        vars(self).update(_automaton=definition.tabulated(), _definition=definition)
        return self

    @property
    def n(self) -> int:
        """The number of characters in a word, or in the longest."""
        return len(self.alphabets)

    def __contains__(self, text: str) -> bool:
        """Whether this is a valid word, as it is written. Any but a string raises `InputError`."""
        word = list(map(str.find, self.alphabets, instance("text", text, str, "a string")))
        if self._checks:
            return self._checks.accepts(text)
        automata = (a for a in (*self._shorter, self._automaton) if a.n == len(text))
        return -1 not in word and any(automaton.accepts(word) for automaton in automata)

    def profile(
        self, *, timeout: float = DEFAULT_TIMEOUT, memory: int = DEFAULT_MEMORY
    ) -> dict[str, tuple[int, int]]:
        """(missed, total) for "single" typos, and for each kind of swap and twin.

        `total` counts each valid word with each such error that changes it, and `missed` those
        that give another valid word. A typo or a twin puts in only characters that are allowed
        there. Past `timeout` (seconds) or `memory` (bytes), it raises `LimitError`, and for a
        pattern of several forms `InputError`.

        >>> Scheme.named("luhn", 3).profile()["swap"]
        (4, 180)
        """
        from nlcodes.verify._engines.automata.shared_endings import error_counts

        if self._checks:
            xor.refuse("a profile")
        if len(self._forms) > 1:
            raise InputError(
                "a profile needs a pattern with no ?, {m,n} or |: take each form alone"
            )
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


def in_any(forms: Iterable[Sequence[str]]) -> tuple[str, ...]:
    """For each position, the characters that any of these forms allows there."""
    return tuple("".join(dict.fromkeys("".join(at))) for at in zip_longest(*forms, fillvalue=""))


def automaton_of(forms: Sequence[Layers], alphabets: Sequence[str]) -> Automaton:
    """The words of any of these forms, over alphabets that include each of theirs."""
    return union([Automaton(f.alphabets, f.tables, f.accepting) for f in forms], alphabets)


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
