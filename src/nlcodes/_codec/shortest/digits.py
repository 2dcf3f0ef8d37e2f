"""The methods `weighted` and `dihedral`: one check symbol that notices typos and swaps. Frozen.

Each symbol stands for an element of a group, through a bijection T^e, where e counts places from
the right. A word is valid if their product is the identity, so any one typo shows. A swap of
neighbours shows because T is anti-symmetric: u·T(v) ≠ v·T(u) unless u = v.
"""

from abc import abstractmethod

import numpy as np

from nlcodes._codec.shortest.coder import Coder
from nlcodes._codec.shortest.layouts import VERHOEFF, DigitLayout
from nlcodes._fast.exact import Array
from nlcodes._fields import field
from nlcodes._limits import MAX_FIELD

_VERHOEFF_ORDER = 8


class Digit(Coder):
    """Encodes and decodes by solving for one missing symbol."""

    def __init__(self, layout: DigitLayout) -> None:
        super().__init__(layout)
        self.powers = np.arange(self.n)[::-1]

    @abstractmethod
    def missing(self, words: Array, positions: Array) -> Array:
        """For each row, the symbol that makes it valid in place of the 0 at its position."""

    def checks_batch(self, messages: Array) -> Array:
        words = np.hstack([messages.astype(np.int64), np.zeros((len(messages), 1), np.int64)])
        return self.missing(words, np.full(len(words), self.k))[None]

    def guess(self, words: Array, erased: Array) -> Array:
        guesses, (rows, positions) = words.copy(), np.nonzero(erased)
        guesses[rows, positions] = self.missing(words[rows], positions)
        return guesses


class Weighted(Digit):
    """A product of fields, in each of which T multiplies by the primitive element.

    An odd part too large for a field's tables is taken as integers, and there T doubles.
    """

    def __init__(self, layout: DigitLayout) -> None:
        super().__init__(layout)
        self._parts = [(radix, self._weights(radix)) for radix in layout.radices]

    def _weights(self, radix: int) -> Array:
        if radix <= MAX_FIELD:
            return field(radix).arrays[0].take(self.powers % (radix - 1))
        weights = np.ones(1, np.int64)
        while len(weights) < self.n:
            weights = np.concatenate([weights, weights * pow(2, len(weights), radix) % radix])
        return weights[self.powers]

    def missing(self, words: Array, positions: Array) -> Array:
        symbols, place = np.zeros(len(words), np.int64), 1
        for radix, weights in self._parts:
            parts = words // place % radix
            if radix > MAX_FIELD:
                wanted = -(parts * weights % radix).sum(axis=1) % radix
                own, which = np.unique(weights[positions], return_inverse=True)
                inverses = np.array([pow(w, -1, radix) for w in own.tolist()], np.int64)
                symbols += place * (wanted * inverses[which] % radix)
            else:
                over = field(radix)
                wanted = over.negate(over.sum_array(over.multiply_arrays(parts, weights), 1))
                symbols += place * over.multiply_arrays(
                    wanted, over.inverse_array(weights[positions])
                )
            place *= radix
        return symbols


class Dihedral(Digit):
    """The symmetries of a polygon with m = q/2 sides, m odd.

    The symbol x + m·f is the map z ↦ x + (−1)^f·z mod m, and the product starts at the right. T
    negates the x of a rotation (f = 0), and adds 1 to that of a reflection.
    """

    def __init__(self, layout: DigitLayout) -> None:
        super().__init__(layout)
        powers = [np.arange(len(VERHOEFF))]
        while len(powers) < _VERHOEFF_ORDER:
            powers.append(np.array(VERHOEFF)[powers[-1]])
        self._verhoeff = np.array(powers)

    def mapped(self, symbols: Array, powers: Array) -> Array:
        """T^power of each symbol. A power may be negative."""
        m = self.q // 2
        images: Array = (
            self._verhoeff[powers % _VERHOEFF_ORDER, symbols]
            if self.q == len(VERHOEFF)
            else np.where(
                symbols < m, symbols * (-1) ** (powers % 2) % m, m + (symbols + powers) % m
            )
        )
        return images

    def missing(self, words: Array, positions: Array) -> Array:
        m, at = self.q // 2, (np.arange(len(words)), positions)
        flips, shifts = np.divmod(self.mapped(words, self.powers), m)
        flips[at] = shifts[at] = 0
        flips[at] = flips.sum(axis=1) % 2
        # The flips are even in all, so those to the right of a place match those up to it.
        signs = 1 - flips.cumsum(axis=1) % 2 * 2
        shift = -signs[at] * (signs * shifts).sum(axis=1) % m
        return self.mapped(shift + m * flips[at], -self.powers[positions])
