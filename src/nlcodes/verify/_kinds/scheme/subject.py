"""A `Scheme` under examination: its automata, the mistyped texts, and the kind itself."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import contains
from typing import cast

from nlcodes._arguments import show
from nlcodes._errors import InputError
from nlcodes._files import about
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.automata.two_automata import Mistyped
from nlcodes.verify._engines.unions import Several
from nlcodes.verify._kinds.base import ClaimOrigin, Keys, Kind, Subject, register
from nlcodes.verify._kinds.scheme import Scheme, automaton_of, in_any, scheme_notes, xor
from nlcodes.verify._kinds.scheme.definition import (
    TABLE_KEYS,
    from_tables,
)
from nlcodes.verify._readers.python.real_calls import Validator
from nlcodes.verify._result import Pair, Witness
from nlcodes.verify._typos import Typo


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
        return in_any([self._scheme.alphabets, [self._characters] * (self.n + 1)])

    def slipped(self, typo: Typo) -> Iterable[object]:
        """Read the function on the mistyped texts. The scheme keeps that for other processes."""
        if not self._scheme._forms and not self._scheme._notes:
            return super().slipped(typo)
        known = vars(self._scheme).setdefault("_slipped", {})
        if typo not in known:
            with about(f"on the texts after one {typo}"):
                known[typo] = self._read_slipped(typo)
        words, notes = known[typo]
        self.notes = tuple(dict.fromkeys(self.notes + notes))
        return [words]

    def _read_slipped(self, typo: Typo) -> tuple[Several, tuple[str, ...]]:
        """The valid words of each length with the texts that pass after this slip, and notes."""
        from nlcodes.verify._readers.python.validators import read_again

        if not isinstance(validator := self._scheme._definition, Validator):
            raise InputError("an unpickled Scheme no longer has its function: read that again")
        forms = (self._typed_form(form, typo) for form in self._scheme._forms)
        change, parts = -1 if typo == "drop" else 1, []
        lengths = [meant.n + change for meant in self.automata]
        read, notes = read_again(validator, [f for f in dict.fromkeys(forms) if len(f) in lengths])
        for meant, n in zip(self.automata, lengths, strict=True):
            typed = [form for form in read if len(form.alphabets) == n]
            parts.append(Mistyped(meant, automaton_of(typed, self._typed_alphabets[:n])))
        return Several(tuple(parts)), notes

    def _typed_form(self, form: tuple[str, ...], typo: Typo) -> tuple[str, ...]:
        """A form that has every text that this slip can make from a word of the given one."""
        if typo == "insert":
            return (self._characters,) * (len(form) + 1)
        # Each position has the characters of its own, or of the neighbour that moved in.
        return in_any([form[:-1], form[1:]] if typo == "drop" else [form, ("", *form)])

    def are_codewords(self, witness: Witness) -> bool:
        """Words of two lengths are a valid word and a mistyped text, which the function judges."""
        first, second = cast(Pair, witness)
        if len(first) == len(second) or not self.has(first):
            return first != second and self.has(first) and self.has(second)
        if isinstance(definition := self._scheme._definition, Validator):
            return definition.accepts(self._text(second))
        known = vars(self._scheme).get("_slipped", {}).values()
        read = (part.typed for words, _ in known for part in words.parts)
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
