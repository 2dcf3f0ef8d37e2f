"""`Codec`: a message of k symbols, unchanged, then check symbols from the same alphabet."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, SupportsIndex

from nlcodes import _arguments as check
from nlcodes._arguments import Received, Word
from nlcodes._code import error_cap, no_codeword
from nlcodes._codec.design import designed
from nlcodes._codec.encoders import Encoder, Table, encoder_for
from nlcodes._codec.layout import AnyLayout, AnyMethod, Layout, codec_shape, require_shape
from nlcodes._codec.shortest.layouts import DigitLayout, PolynomialLayout
from nlcodes._results import DecodedMessage, DecodedMessages, Pair
from nlcodes.bounds import hamming_redundancy

if TYPE_CHECKING:
    from nlcodes._codec.shortest.coder import Coder
    from nlcodes._results import MaskLike, Matrix, MatrixLike


@dataclass(frozen=True, repr=False)
class Codec:
    """A systematic encoder and its decoder. Make one with `Codec.design` or `Codec.shortest`.

    >>> codec = Codec.design(q=10, k=4, d=3)
    >>> word = codec.encode([2, 0, 2, 6])
    >>> codec.decode([9, *word[1:]]).message
    (2, 0, 2, 6)
    """

    _layout: AnyLayout

    if TYPE_CHECKING:

        def _witness(self) -> Pair: ...

    def __post_init__(self) -> None:
        if not isinstance(self._layout, PolynomialLayout | DigitLayout):
            made = "made with Codec.design(q, k, d)"
            layout = check.instance("a Codec", self._layout, Layout, made)
            require_shape(layout)
            encoder_for(layout)  # It checks the conditions of the codec theorem.

    @classmethod
    def design(cls, q: SupportsIndex, k: SupportsIndex, d: SupportsIndex) -> Codec:
        """A codec for k symbols below q, at distance d, from the paper's codes.

        The same arguments give the same codec on every machine and in every release.
        It raises `InputError` for a bad argument, and `LimitError` past a limit.
        """
        return cls(designed(*codec_shape(q, k, d)))

    @classmethod
    def shortest(cls, q: SupportsIndex, k: SupportsIndex, d: SupportsIndex) -> Codec:
        """What `design` gives, or a polynomial code over a finite field where that is shorter.

        At d = 2 and q > 2, the check symbol also notices every swap of neighbours. The same
        arguments give the same codec on every machine and in every release. It raises as
        `design` does.

        >>> Codec.design(q=4, k=12, d=5).n, Codec.shortest(q=4, k=12, d=5).n
        (23, 18)
        """
        from nlcodes._codec.shortest.choose import shortest

        return cls(shortest(*codec_shape(q, k, d)))

    @property
    def q(self) -> int:
        """The size of the alphabet."""
        return self._layout.q

    @property
    def k(self) -> int:
        """The length of a message."""
        return self._layout.k

    @property
    def d(self) -> int:
        """Any two encoded words differ in at least this many positions."""
        return self._layout.d

    @property
    def n(self) -> int:
        """The length of an encoded word."""
        return self._layout.n

    @property
    def method(self) -> AnyMethod:
        """How the check symbols are found, as docs/reference/codecs.md describes."""
        return self._layout.method

    @property
    def hamming_gap(self) -> float:
        """The check symbols spent beyond what the Hamming bound demands at this length."""
        return max(0.0, self.n - self.k - hamming_redundancy(self.q, self.n, self.d))

    def encode(self, message: Word) -> tuple[int, ...]:
        """The message and its check symbols. It raises `InputError` for a malformed message."""
        return tuple(self._encoder.encode(check.word("message", message, self.k, self.q)))

    def decode(
        self, received: Received, *, max_errors: SupportsIndex | None = None
    ) -> DecodedMessage:
        """The encoded word with 2·errors + erasures < d, if and only if there is one.

        None marks an erasure. Raises `DecodeError` when there is no such word.
        """
        own = self._layout
        most = error_cap(max_errors, own.n)
        word, erasures = check.received_word("received", received, own.n, own.q)
        found = self._encoder.decode(word, erasures, most)
        if found is None:
            raise no_codeword(own.d, len(erasures), most)
        codeword = tuple(found[0])
        return DecodedMessage(codeword, tuple(found[1]), tuple(erasures), codeword[: own.k])

    def encode_batch(self, messages: MatrixLike) -> Matrix:
        """Encode each row of a 2-D integer array. A malformed array raises `InputError`."""
        from nlcodes._codec import batch

        return batch.encode_batch(self._layout, self._encoder, messages)

    def decode_batch(
        self,
        words: MatrixLike,
        *,
        erased: MaskLike | None = None,
        max_errors: SupportsIndex | None = None,
    ) -> DecodedMessages:
        """Decode each row as `decode` would. A row that fails stays as received.

        It raises `InputError` only for a malformed array.
        """
        from nlcodes._codec import batch

        most = error_cap(max_errors, self.n)
        return batch.decode_batch(self._layout, self._encoder, words, erased, most)

    @cached_property
    def _encoder(self) -> Encoder | Coder:
        own = self._layout
        if isinstance(own, Layout):
            return encoder_for(own)
        from nlcodes._codec.shortest import bch_decoder, digits, polynomial

        if isinstance(own, DigitLayout):
            return digits.Dihedral(own) if own.method == "dihedral" else digits.Weighted(own)
        return bch_decoder.Bch(own, own.roots) if own.roots else polynomial.Cyclic(own)

    def __getstate__(self) -> dict[str, AnyLayout]:
        return {"_layout": self._layout}

    def __setstate__(self, state: dict[str, AnyLayout]) -> None:
        """A pickle is held to the same conditions as a codec file."""
        object.__setattr__(self, "_layout", state["_layout"])
        self.__post_init__()
        if isinstance(self._layout, PolynomialLayout):
            from nlcodes._codec.shortest import format2

            format2.require_distance(self._layout)
        elif isinstance(own := self._layout, Layout) and own.method == "table":
            Table(own).require_complete()

    def __repr__(self) -> str:
        return f"<Codec q={self.q} k={self.k} d={self.d}: n={self.n}, {self.method}>"
