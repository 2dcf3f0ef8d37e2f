"""The search behind `Codec.design`.

Encoded words outlive releases, so every choice in this file is frozen: the generator, the
order of the search and its allowances, which count work and never time.
"""

from collections.abc import Iterator
from functools import lru_cache

from nlcodes._codec.layout import Layout, by_argument
from nlcodes._core.coset import check_moduli, least_sum_modulus
from nlcodes._errors import LimitError
from nlcodes._limits import MAX_N, MAX_TABLE_CELLS
from nlcodes._primes import next_prime

# In table cells touched: for one length and sum modulus, and for the whole design.
_ATTEMPT = 400_000_000
_TOTAL = 2_400_000_000


@lru_cache(maxsize=64)
def designed(q: int, k: int, d: int) -> Layout:
    best = designed_up_to(q, k, d, None)
    if best.n > MAX_N:
        raise LimitError(f"the codec needs n = {best.n:,}, past the limit of {MAX_N:,}")
    return best


def designed_up_to(q: int, k: int, d: int, longest: int | None) -> Layout:
    """What `designed` gives, if that is no longer than `longest`. The search stops there."""
    best = next(iter(by_argument(q, k, d).values()))
    # A table has at least q^(d−1) cells, so only spelling leaves room to do better.
    if best.method == "spelled":
        to_beat = best.n if longest is None else min(best.n, longest + 1)
        best = _shorter_table(q, k, d, to_beat) or best
    return best


def _shorter_table(q: int, k: int, d: int, to_beat: int) -> Layout | None:
    from nlcodes._fast import tables

    allowance = _TOTAL
    for n in range(k + d - 1, to_beat):
        prime = next_prime(max(q, n))
        sum_moduli = sorted({least_sum_modulus(q, d), prime})
        if tables.cells_within(sum_moduli[0], prime, d, MAX_TABLE_CELLS) is None:
            break
        for sum_modulus in sum_moduli:
            cells = tables.cells_within(sum_modulus, prime, d, MAX_TABLE_CELLS)
            if cells is None or _rarest_sum(q, n - k, sum_modulus) < cells // sum_modulus:
                continue
            cost = tables.shifts_per_position(q) * (cells + (2000 << d))
            # Half of what is left stays in hand for the longer codecs, which are easier to find.
            steps = max(min(_ATTEMPT, allowance // 2) // cost, n - k)
            allowance -= steps * cost
            locators = _climb(q, n - k, check_moduli(sum_modulus, prime, d), steps)
            if locators is not None:
                return Layout(q, k, d, n, "table", prime, sum_modulus, locators)
    return None


def _rarest_sum(q: int, length: int, modulus: int) -> int:
    """The fewest patterns that any value of check 0 has. No choice of locators changes it."""
    from nlcodes._fast import tables

    counts = tables.origin([modulus], object)
    for _ in range(length):
        counts = tables.extend(counts, [1], q)
    return int(counts.min())


def _climb(q: int, count: int, moduli: tuple[int, ...], steps: int) -> tuple[int, ...] | None:
    """Locators whose patterns reach every value of the checks: swap one at a time for the best."""
    from nlcodes._fast import tables

    prime, draws = moduli[1], _draws()

    def fresh(taken: list[int], wanted: int) -> list[int]:
        found: list[int] = []
        while len(found) < min(wanted, prime - len(taken)):
            locator = next(draws) % prime + 1
            if locator not in taken and locator not in found:
                found.append(locator)
        return found

    chosen = fresh([], count)
    while steps >= count:
        # The old locator is left out, so that the search cannot stall on a local best.
        candidates = fresh(chosen, min(4 * count, steps - count + 1))
        del chosen[next(draws) % count]
        reached = tables.origin(moduli, bool)
        for locator in chosen:
            reached = tables.extend(reached, tables.column(locator, moduli), q)
        missed = {}
        for locator in candidates:
            table = tables.extend(reached, tables.column(locator, moduli), q)
            missed[locator] = tables.count_empty(table)
            if missed[locator] == 0:
                return tuple(sorted([*chosen, locator]))
        chosen.append(min(candidates, key=missed.__getitem__))
        steps -= count - 1 + len(candidates)
    return None


def _draws() -> Iterator[int]:
    """Knuth's 64-bit linear congruential generator. A library's could change under us."""
    state = 0
    while True:
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        yield state >> 33
