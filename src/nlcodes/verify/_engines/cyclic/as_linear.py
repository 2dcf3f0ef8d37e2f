"""The engines that add up the generator's shifts, and so are quick where those are few."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import cast

from nlcodes._fields import field
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, Role
from nlcodes.verify._engines.cyclic.binary_multiples import Multiples
from nlcodes.verify._engines.linear.gray_code import GrayCode, shifts_of
from nlcodes.verify._engines.linear.information_sets import BrouwerZimmermann, LeeBrickell
from nlcodes.verify._engines.linear.span import Span
from nlcodes.verify._result import Finding, Pair, Sparse, differing

_MOST_ROWS = 256
_TRIES = 48


def information_sets(code: Multiples) -> BrouwerZimmermann | None:
    if code.n - code.generator.bit_length() >= _MOST_ROWS:
        return None
    return BrouwerZimmermann(Span.of_bits(code.n, code.rows))


def engines_by_rows(code: Multiples) -> Iterator[Engine]:
    if exact := information_sets(code):
        yield from (exact, LeeBrickell(Span.of_bits(code.n, code.rows)))
        shifts = partial(shifts_of, code.n, tuple(map(int, f"{code.generator:b}")))
        yield GrayCode(field(2), code.n, len(code.rows), lambda _: shifts())
    else:
        yield _NearTheStart(Multiples(code.generator, code.generator.bit_length() + _MOST_ROWS - 1))


class _NearTheStart(Engine):
    """Look briefly for a witness in a shortened code, whose words are codewords too."""

    algorithm = Algorithm.INFORMATION_SETS
    name = "information sets"
    role = Role.HEURISTIC

    def __init__(self, shorter: Multiples) -> None:
        self._search = LeeBrickell(Span.of_bits(shorter.n, shorter.rows))

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        for found in islice(self._search.run(lower, distance, budget), _TRIES):
            pair = cast(Pair | None, found.witness)
            yield Finding(0, pair and Sparse(tuple(differing(pair))))
