"""For a quantum CSS code: the engines for linear codes, on each type of logical operator."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from nlcodes.verify._engines.base import Engine, distance_engines
from nlcodes.verify._readers.matrix.entries import Rows


@dataclass(frozen=True)
class CssChecks:
    """A CSS code with k logical qubits. The mappings are keyed by X and Z."""

    checks: Mapping[str, Rows]
    ranks: Mapping[str, int]
    k: int
    reached: dict[str, int] = field(default_factory=lambda: {"X": 1, "Z": 1})  # Engines raise it.


@distance_engines.register
def _engines(code: CssChecks) -> Iterator[Engine]:
    from nlcodes.verify._engines.css.both_types import css_engines

    return css_engines(code.checks, code.ranks, code.k, code.reached)
