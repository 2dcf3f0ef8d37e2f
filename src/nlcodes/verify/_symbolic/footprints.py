"""What calls of a function take from outside themselves, and what they leave there.

One reading refuses a function that reads what it also sets. A pair of functions is read many times,
and none of those readings may set what another one reads.
"""

from __future__ import annotations

from dataclasses import dataclass

from nlcodes._arguments import printable
from nlcodes._errors import Undecided


@dataclass(frozen=True)
class Footprint:
    """Globals, attributes and containers, each as an id and a name. A container has no name."""

    reads: frozenset[tuple[int, str]] = frozenset()  # With the value from before the call.
    writes: frozenset[tuple[int, str]] = frozenset()

    def __or__(self, other: Footprint) -> Footprint:
        """Of both readings. It raises `Undecided` if one call can change the result of another."""
        both = Footprint(self.reads | other.reads, self.writes | other.writes)
        for _, name in sorted(both.reads & both.writes):
            raise Undecided(
                f"one call sets {printable(name) or 'a cache'} and another reads it, so a result "
                "may depend on earlier calls: pass it as an argument, or work on a copy"
            )
        return both

    def beyond(self, known: Footprint) -> Footprint:
        """What this adds to `known`, by name alone, since ids differ between processes."""
        new = known | self
        reads, writes = new.reads - known.reads, new.writes - known.writes
        return Footprint(*(frozenset((0, n) for _, n in cells if n) for cells in (reads, writes)))
