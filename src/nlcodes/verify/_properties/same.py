"""The property `same`: two codes have the same words."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, cast

from nlcodes._errors import InputError, LimitError, Undecided
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._engines.automata.two_automata import first_difference
from nlcodes.verify._engines.base import Algorithm, Decider
from nlcodes.verify._examination import Decision
from nlcodes.verify._kinds.base import Report, Subject, subject_of
from nlcodes.verify._kinds.by_checks import OverField, field_in_words
from nlcodes.verify._kinds.crc import Crc
from nlcodes.verify._kinds.linear import Linear, LinearSubject
from nlcodes.verify._kinds.polynomial import Polynomial
from nlcodes.verify._kinds.scheme import Scheme, xor
from nlcodes.verify._kinds.scheme.subject import SchemeSubject
from nlcodes.verify._properties.base import YesOrNo
from nlcodes.verify._result import Answer, Pair, View, Witness
from nlcodes.verify._text import assert_proved
from nlcodes.verify._verdicts import decide

_ORDINALS = "first", "second"


def verify_same(
    a: Scheme | Linear | Polynomial | Crc,
    b: Scheme | Linear | Polynomial | Crc,
    *,
    timeout: float = DEFAULT_TIMEOUT,
    memory: int = DEFAULT_MEMORY,
) -> Answer[Pair]:
    """Decide whether two codes have the same words.

    Both are schemes, whose words are compared as texts. Or both are linear codes, polynomials or
    named CRCs, of one length and over one field. A CRC's words are then the bytes and its value,
    with its bit order and constants, as for `Linear.from_checksum`.

    A witness is a word that only `a` has and a word that only `b` has. One of the two is empty.
    It raises `InputError` for a bad argument, and for codes that cannot be compared.

    >>> from nlcodes.verify import Scheme
    >>> digit = Scheme.from_check(lambda text: int(text) % 7, "[0-7]")
    >>> verify_same(digit, Scheme.from_validator(lambda text: text[0] == text[1], "[0-6]{2}")).texts
    ('70', '')
    """
    budget = Budget.start(timeout, memory)
    return cast(Answer[Pair], decide(_Both(_side(a, budget), _side(b, budget)), Same(), budget))


def assert_same(
    a: Scheme | Linear | Polynomial | Crc,
    b: Scheme | Linear | Polynomial | Crc,
    *,
    timeout: float = DEFAULT_TIMEOUT,
) -> None:
    """For tests. Raises `AssertionError`, with the witness or the reason, unless it is proved.

    A bad argument raises `InputError`.
    """
    __tracebackhide__ = True
    assert_proved(Same.headline, verify_same(a, b, timeout=timeout))


def _side(code: object, budget: Budget) -> SchemeSubject | OverField:
    subject = subject_of(code._as_checksum() if isinstance(code, Crc) else code, budget)
    if isinstance(subject, xor.XorSubject):
        xor.refuse("a comparison")
    if isinstance(code, Linear) and not isinstance(subject, OverField):
        raise InputError("only an affine function, read without symbol_bits, can be compared")
    if not isinstance(subject, SchemeSubject | OverField):
        raise InputError(
            f"a {type(code).__name__} cannot be compared: give a Scheme, a Linear, a Polynomial or "
            "a named Crc"
        )
    return subject


class _Both(Subject):
    """The two codes, as the one thing that the claim is about."""

    def __init__(self, a: SchemeSubject | OverField, b: SchemeSubject | OverField) -> None:
        self.sides, self.n = (a, b), max(a.n, b.n)
        self.notes = tuple(
            # A warning is known by its first word.
            f"{'WARNING: ' * note.startswith('WARNING: ')}{which}: {note.removeprefix('WARNING: ')}"
            for which, side in zip(_ORDINALS, self.sides, strict=True)
            for note in side.notes
        )

    def representations(self) -> tuple[()]:
        return ()

    def are_codewords(self, witness: Witness) -> bool:
        return False

    def texts(self, witness: Witness) -> tuple[str, str] | None:
        a, b = (
            side.texts((word, word))
            for side, word in zip(self.sides, cast(Pair, witness), strict=True)
        )
        return (a[0], b[0]) if a and b else None


@dataclass(frozen=True)
class Same(YesOrNo):
    """A witness is a word of one code that the other lacks."""

    headline = "having the same words"

    def solvers(self, subject: Subject) -> list[Decider]:
        match cast(_Both, subject).sides:
            case SchemeSubject() as a, SchemeSubject() as b:
                return [_ProductAutomaton(a, b)]
            case OverField() as a, OverField() as b:
                shapes = [f"{side.n:,} symbols of {field_in_words(side.field)}" for side in (a, b)]
                if shapes[0] != shapes[1]:
                    raise InputError(
                        f"a word of the first code has {shapes[0]}, and one of the second has "
                        f"{shapes[1]}: give both the same field and length, as a CRC has if "
                        "data_bits is 8 times data_bytes"
                    )
                return [_SameCoset(a, b)]
        raise InputError("a Scheme's words are texts, so it can be compared only with a Scheme")

    def is_refuted_by(self, subject: Subject, witness: Witness) -> bool:
        sides, index = cast(_Both, subject).sides, not witness[0]
        word: Any = (subject.texts(witness) or witness)[index]
        return sides[index].has(word) and not sides[not index].has(word)

    def view(self, subject: Subject, witness: Witness) -> View:
        which = _ORDINALS[not witness[0]]
        return View(*subject.characters(witness), f"only the {which} code has this word")

    def report(self, found: Decision, budget: Budget) -> Report:
        if found.witness is None:
            return Report()
        word = max(cast(Pair, found.witness), key=len)
        sides = [
            side for side in cast(_Both, found.subject).sides if isinstance(side, LinearSubject)
        ]
        return Report(tuple(note for side in sides for note in side.calls_for(word)))


@dataclass(eq=False)
class _ProductAutomaton(Decider):
    """Walks the two automata of each length side by side, on the same characters."""

    a: SchemeSubject
    b: SchemeSubject
    algorithm = Algorithm.REACHABLE_PAIRS

    def counterexample(self, budget: Budget) -> Pair | None:
        for ours, theirs in (self.a, self.b), (self.b, self.a):
            by_length = {automaton.n: automaton for automaton in theirs.automata}
            for automaton in ours.automata:
                try:
                    word = first_difference(automaton, by_length.get(automaton.n), budget)
                except LimitError:
                    raise Undecided("the two schemes have too many pairs of states") from None
                if word is not None:
                    return (word, ()) if ours is self.a else ((), word)
        return None


@dataclass(eq=False)
class _SameCoset(Decider):
    """Two cosets are equal if their linear codes are, and one holds a word of the other."""

    a: OverField
    b: OverField
    method, algorithm = "algebra", Algorithm.INFORMATION_SETS

    def counterexample(self, budget: Budget) -> Pair | None:
        import numpy as np

        over, order = self.a.field, np.arange(self.a.n)
        forms = [side.span().form(budget) for side in (self.a, self.b)]
        offsets = [np.array(side.offset, np.int64) for side in (self.a, self.b)]
        if not forms[1].holds(over.subtract(*offsets)[None], budget, order):
            return self.a.offset, ()
        first, second = (form.smaller() for form in forms)
        if len(forms[0].information) == len(forms[1].information) and second.holds(
            first.generator(), budget, order
        ):
            return None
        for index, form in enumerate(forms):
            messages = np.arange(len(form.information))
            for row in (np.array(form.encode((messages == i) * 1)) for i in messages[::-1]):
                if not forms[1 - index].holds(row[None], budget, order):
                    word = tuple(over.add(offsets[0], row).tolist())  # Both have that offset.
                    return ((), word) if index else (word, ())
        raise Undecided("the codes differ, yet each holds the other's rows: a bug in nlcodes")
