"""One representation for every code given by checks.

Each position maps its symbol into a product of cyclic groups; a code is a fibre of the sum.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from nlcodes.verify._budget import Budget


@dataclass(frozen=True)
class Component:
    """Addition mod `modulus` or, with `xor`, one Z_2 for each bit below it. Entries are reduced."""

    modulus: int
    weights: Sequence[int] = ()
    tables: Sequence[Sequence[int]] = ()
    xor: bool = False  # With weights, only for q = 2.

    def term(self, position: int, symbol: int) -> int:
        if self.tables:
            return self.tables[position][symbol]
        return self.weights[position] * symbol % self.modulus


@dataclass(frozen=True)
class System:
    q: int
    n: int
    components: tuple[Component, ...]
    b: tuple[int, ...] | None = None  # None: every b.
    # What the kind knows of the differences between codewords:
    shifts: bool = False  # Each stays one when it is moved towards position 0.
    weight_divisor: int = 1  # This divides the number of positions that each has.

    def shortened(self, n: int) -> "System":
        """The checks on the first n positions alone, for every b."""
        cut = (replace(c, weights=c.weights[:n], tables=c.tables[:n]) for c in self.components)
        return System(self.q, n, tuple(cut))


def check_room(weights: int, budget: Budget) -> None:
    budget.check_room(128 * weights, f"the checks have {weights:,} weights")
