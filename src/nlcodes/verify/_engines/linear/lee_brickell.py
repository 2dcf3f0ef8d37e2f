"""Lee and Brickell's search: a light word has few nonzero symbols in some information set."""

from collections.abc import Iterator
from functools import partial
from itertools import count, takewhile

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, Engine, Role, beside_zero
from nlcodes.verify._engines.linear.row_sums import Costs, RowSums
from nlcodes.verify._engines.linear.span import Span
from nlcodes.verify._result import Finding


class LeeBrickell(Engine):
    method = "search"
    algorithm = Algorithm.INFORMATION_SETS
    name = "information sets"
    role = Role.HEURISTIC

    def __init__(self, span: Span) -> None:
        self._span = span

    def run(self, lower: int, distance: int, budget: Budget) -> Iterator[Finding]:
        span, costs = self._span, Costs(self._span)

        def is_cheap(tries: int, weight: int) -> bool:
            """The first tries are short, so that a brief turn is not overrun."""
            fits = 2 * costs.table_bytes(weight) <= budget.memory
            return (
                fits and costs.seconds(weight) < 2e-3 + min(4, tries / 4) * span.elimination_seconds
            )

        k = len(span.form(budget).information)
        for seed in count() if k else ():
            sums = RowSums(span.shuffled(seed, budget), span.logicals(budget))
            for weight in (1, *takewhile(partial(is_cheap, seed), range(2, k + 1))):
                for word in sums.lighter(weight, distance, budget):
                    distance = len(word) - word.count(0)
                    yield beside_zero(word)
            yield Finding(0)
