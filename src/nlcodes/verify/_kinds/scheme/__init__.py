"""`Scheme`: any check digit, as a layered automaton."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from operator import contains
from typing import TYPE_CHECKING, SupportsIndex, TypeVar, cast

from nlcodes._arguments import Row, instance, show
from nlcodes._errors import InputError, LimitError, Undecided
from nlcodes._files import about
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._engines.automata.automaton import Automaton, union
from nlcodes.verify._engines.automata.two_automata import Mistyped
from nlcodes.verify._engines.unions import Several
from nlcodes.verify._kinds.base import ClaimOrigin, Keys, Kind, Subject, TupleCode, register
from nlcodes.verify._kinds.scheme import names, xor
from nlcodes.verify._kinds.scheme.definition import (
    TABLE_KEYS,
    Definition,
    checked_alphabets,
    from_tables,
)
from nlcodes.verify._readers.python.real_calls import Validator, checked_function
from nlcodes.verify._result import Pair, Witness
from nlcodes.verify._typos import Typo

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
        alphabets = _in_any(form.alphabets for form in forms)
        *shorter, longest = (
            _automaton_of([form for form in forms if len(form.alphabets) == n], alphabets[:n])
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


def _in_any(forms: Iterable[Sequence[str]]) -> tuple[str, ...]:
    """For each position, the characters that any of these forms allows there."""
    return tuple("".join(dict.fromkeys("".join(at))) for at in zip_longest(*forms, fillvalue=""))


def _automaton_of(forms: Sequence[Layers], alphabets: Sequence[str]) -> Automaton:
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


class SchemeSubject(Subject):
    def __init__(self, scheme: Scheme, budget: Budget) -> None:
        self._scheme, self.n, self.notes = scheme, scheme.n, scheme_notes(scheme)
        self.automata = *scheme._shorter, scheme._automaton

    def representations(self) -> Iterator[object]:
        yield Several(self.automata) if self._scheme._shorter else self._scheme._automaton

    @cached_property
    def _characters(self) -> str:
        """All that occur in the pattern, or in a check."""
        return "".join(dict.fromkeys("".join(map("".join, self._scheme._forms))))

    @cached_property
    def _typed_alphabets(self) -> tuple[str, ...]:
        """A slip can bring any character to any position. Those that do not belong come last."""
        return _in_any([self._scheme.alphabets, [self._characters] * (self.n + 1)])

    def slipped(self, typo: Typo) -> Iterable[object]:
        """Read the function on the mistyped texts. The scheme keeps that for other processes."""
        if not self._scheme._forms and not self._scheme._notes:
            return super().slipped(typo)
        known = vars(self._scheme).setdefault("_slipped", {})
        if typo not in known:
            with about(f"on the texts after one {typo}"):
                parts = [Mistyped(meant, self._typed(meant.n, typo)) for meant in self.automata]
            known[typo] = Several(tuple(parts))
        return [known[typo]]

    def _typed(self, n: int, typo: Typo) -> Automaton:
        """Of the texts that this slip can make from n characters, at least those that are valid."""
        from nlcodes.verify._readers.python.validators import read_again

        if not isinstance(validator := self._scheme._definition, Validator):
            raise InputError("an unpickled Scheme no longer has its function: read that again")
        forms = [form for form in self._scheme._forms if len(form) == n]
        if typo == "insert":
            forms = [(self._characters,) * (n + 1)]
        else:  # Each position has the characters of its own, or of the neighbour that moved in.
            forms = [_in_any([f[:-1], f[1:]] if typo == "drop" else [f, ("", *f)]) for f in forms]
        alphabets = self._typed_alphabets[: n - 1 if typo == "drop" else n + 1]
        return _automaton_of([read_again(validator, form) for form in forms], alphabets)

    def are_codewords(self, witness: Witness) -> bool:
        """Words of two lengths are a valid word and a mistyped text, which the function judges."""
        first, second = cast(Pair, witness)
        if len(first) == len(second) or not self.has(first):
            return first != second and self.has(first) and self.has(second)
        if isinstance(definition := self._scheme._definition, Validator):
            return definition.accepts(self._text(second))
        read = (
            p.typed for one in vars(self._scheme).get("_slipped", {}).values() for p in one.parts
        )
        return any(typed.n == len(second) and typed.accepts(second) for typed in read)

    def has(self, word: Sequence[int] | str) -> bool:
        """Whether this is a valid word, by the definition too where that is at hand."""
        scheme, definition = self._scheme, self._scheme._definition
        if isinstance(word, str):
            word = list(map(str.find, scheme.alphabets, word)) + [-1] * (len(word) > self.n)
        places = zip(word, scheme.alphabets, strict=False)
        automaton = next((a for a in self.automata if a.n == len(word)), None)
        if automaton is None or not all(0 <= x < len(alphabet) for x, alphabet in places):
            return False
        tabulated, text = automaton.accepts(word), self._text(word)
        if isinstance(definition, Validator):
            fits = (len(f) == len(text) and all(map(contains, f, text)) for f in scheme._forms)
            return any(fits) and definition.accepts(text)
        defined = tabulated if definition is None else definition.accepts(word)
        if defined != tabulated and definition is not None and definition.is_users:
            raise InputError(
                f"step and accept have changed their answer for {show(text)} since "
                "the Scheme was made: they must depend on their arguments alone"
            )
        return defined

    def texts(self, witness: Witness) -> tuple[str, str]:
        first, second = cast(Pair, witness)
        return self._text(first), self._text(second)

    def _text(self, word: Sequence[int]) -> str:
        return "".join(map(str.__getitem__, self._typed_alphabets, word))

    def size_below_two(self, budget: Budget) -> int | None:
        size = sum(automaton.endings()[0][0] for automaton in self.automata)
        return size if size < 2 else None


def _subject(scheme: Scheme, budget: Budget) -> Subject:
    if scheme._checks:
        return xor.XorSubject(scheme._checks, scheme._definition, scheme._notes)
    return SchemeSubject(scheme, budget)


def _read(keys: Keys, origin: ClaimOrigin) -> Scheme:
    if "scheme" not in keys:
        return Scheme.__new__(Scheme)._define(from_tables(keys))
    if extra := [key for key in keys if key not in ("scheme", "n")]:
        raise InputError(f"a named scheme takes only n, and not {extra[0]}")
    return Scheme.named(keys["scheme"], keys.get("n"))


register(
    Kind(
        "scheme",
        (Scheme,),
        _subject,
        required=(),
        optional=("scheme", "n", *TABLE_KEYS),
        read=_read,
        flags=(("scheme",),),
        title=lambda _, scheme: f"{scheme.name} on {scheme.n} characters",
    )
)
