"""`Codec` and `TextCodec`: the words that an encoder makes."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import cast

from nlcodes._codec.codec import Codec
from nlcodes._codec.encoders import encoder_for
from nlcodes._codec.layout import Layout
from nlcodes._codec.shortest.layouts import VERHOEFF, DigitLayout
from nlcodes._codec.text import TextCodec
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.automata.automaton import Automaton
from nlcodes.verify._engines.codecs import group_check
from nlcodes.verify._engines.codecs.encoded_words import (
    EncoderCheck,
    GroupCodec,
    Subcode,
    cut_down,
    encoded,
    meets_power_checks,
)
from nlcodes.verify._kinds.base import Kind, Subject, register, subject_of
from nlcodes.verify._kinds.polynomial import Polynomial, PolynomialSubject
from nlcodes.verify._result import Pair, Witness

_IsValid = Callable[[Sequence[int]], bool]
_MOST_TRANSITIONS = 2**21


class _Encoded(Subject):
    """The engines reason about a code, and `is_valid` ties the encoder to that code."""

    def __init__(self, codec: Codec, alphabet: str | None, is_valid: _IsValid) -> None:
        self.codec, self.n, self._alphabet = codec, codec.n, alphabet
        self._encoder_check = EncoderCheck(cut_down(codec), is_valid)

    def check_premise(self, budget: Budget) -> None:
        self._encoder_check.require(budget)

    def are_codewords(self, witness: Witness) -> bool:
        first, second = cast(Pair, witness)
        return first != second and all(encoded(self.codec, w) == w for w in (first, second))

    def texts(self, witness: Witness) -> tuple[str, str] | None:
        if (alphabet := self._alphabet) is None:
            return None
        first, second = ("".join(alphabet[x] for x in word) for word in cast(Pair, witness))
        return first, second


class _InsideACode(_Encoded):
    def __init__(
        self, codec: Codec, alphabet: str | None, around: Subject, is_valid: _IsValid
    ) -> None:
        super().__init__(codec, alphabet, is_valid)
        self._around = around
        self.notes = tuple(f"its words lie in {note}" for note in around.notes)

    def representations(self) -> Iterator[object]:
        yield Subcode(self.codec, self._around.representations)


class _OneCheck(_Encoded):
    """The group is written out again for the verifier, with nothing that the encoder uses."""

    def __init__(self, codec: Codec, alphabet: str | None, layout: DigitLayout) -> None:
        self._check: group_check.GroupCheck
        if layout.method == "weighted":
            self._check = group_check.Weights(layout.radices)
        elif layout.q == len(VERHOEFF):
            self._check = group_check.ListedDihedral(VERHOEFF)
        else:
            self._check = group_check.AffineDihedral(layout.q, [(-1, 0), (1, 1)])
        super().__init__(codec, alphabet, self._check.is_valid)
        self.notes = (
            f"one check symbol over {layout.q:,} symbols, by the method '{layout.method}'",
        )

    @cached_property
    def _automaton(self) -> Automaton:
        return self._check.automaton(self.n)

    def representations(self) -> Iterator[object]:
        yield GroupCodec(self.codec, self._check)
        if self.n * self.codec.q**2 <= _MOST_TRANSITIONS:
            yield self._automaton


def _subject(given: Codec | TextCodec, budget: Budget) -> Subject:
    codec, alphabet = (given, None) if isinstance(given, Codec) else (given.codec, given.alphabet)
    layout = codec._layout
    if isinstance(layout, DigitLayout):
        return _OneCheck(codec, alphabet, layout)
    if isinstance(layout, Layout):
        code, tried = encoder_for(layout).code, cut_down(codec)
        is_valid = partial(meets_power_checks, tried, encoder_for(cast(Layout, tried._layout)).code)
        return _InsideACode(codec, alphabet, subject_of(code, budget), is_valid)
    around = PolynomialSubject(Polynomial(layout.field, layout.n, layout.coefficients), budget)
    return _InsideACode(codec, alphabet, around, lambda word: not any(around.remainder(word)))


register(
    Kind(
        "codec",
        (Codec, TextCodec),
        _subject,
        required=("file",),
        optional=(),
        read=lambda keys, origin: TextCodec.load(origin.path(keys)),
        flags=(("codec",),),
    )
)
