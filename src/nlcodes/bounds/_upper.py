"""Upper bounds: Singleton, Hamming, Plotkin and Delsarte. Cost c means at most q^n / c words.

For Delsarte's, a simplex finds the multipliers, and only their check in `certified` is trusted.
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import floor, gcd
from operator import mul
from typing import Any

from nlcodes._limits import MAX_DELSARTE_N, MAX_DELSARTE_WORK

DELSARTE = "Delsarte bound"
WITHOUT_DELSARTE = " (too large for Delsarte's program)"
Table = Sequence[Sequence[int]]

_MOST_PIVOTS = 2000  # Against cycling. The multipliers are feasible after any number.


def greatest_cost(q: int, n: int, d: int) -> tuple[str, Fraction]:
    """The name and cost of the tightest bound. A tie goes to the simplest."""
    costs = {
        "Singleton bound": Fraction(q ** (d - 1)),
        "Hamming bound": Fraction(ball(q, n, (d - 1) // 2)),
        "punctured Hamming bound": Fraction(_punctured_hamming(q, n, d)),
        "Plotkin bound": _plotkin(q, n, d),
    }
    if not delsarte_is_in_reach(n, d):
        name = max(costs, key=costs.__getitem__)
        return name + WITHOUT_DELSARTE, costs[name]
    sizes = {name: q**n // cost for name, cost in costs.items()}
    value = delsarte_optimum(q, n, d)
    sizes[DELSARTE] = floor(value)
    # A(n, d) ≤ q·A(n − 1, d) holds of the program too, so shortening gains by rounding alone, and
    # most lengths can be passed over. Puncturing gains nothing more.
    for shorter in range(n - 1, d - 1, -1):
        value /= q
        if q ** (n - shorter) * floor(value) < min(sizes.values()):
            value = delsarte_optimum(q, shorter, d)
            sizes[f"{DELSARTE} at length {shorter}"] = q ** (n - shorter) * floor(value)
    name = min(sizes, key=sizes.__getitem__)
    return name, Fraction(q**n, sizes[name])


def ball(q: int, n: int, radius: int) -> int:
    """The number of patterns of at most `radius` errors."""
    volume = shell = 1
    for i in range(radius):
        shell = shell * ((n - i) * (q - 1)) // (i + 1)
        volume += shell
    return volume


def _punctured_hamming(q: int, n: int, d: int) -> int:
    """The Hamming bound, punctured to distance 2t + 1. Raising t gains if (q − 2)·t < n − d."""
    radius = (d - 1) // 2 if q == 2 else min((d - 1) // 2, (n - d) // (q - 2))
    punctured = d - 1 - 2 * radius
    cost: int = q**punctured * ball(q, n - punctured, radius)
    return cost


def _plotkin(q: int, n: int, d: int) -> Fraction:
    """Plotkin's bound, shortened to each length at which random words are closer than d."""
    if q == 2 and d % 2:
        return _plotkin(q, n + 1, d + 1) / 2  # A parity bit adds no words and loses none.
    size, longest = q, min(n, (q * d - 1) // (q - 1))
    for length in range(d + 1, longest + 1):
        size = min(q * size, _plotkin_size(q, length, d))
    return Fraction(q**longest, size)


def _plotkin_size(q: int, n: int, d: int) -> int:
    def is_too_many(words: int) -> bool:
        """A position tells the most pairs apart when its symbols are spread evenly."""
        each, over = divmod(words, q)
        alike = over * (each + 1) ** 2 + (q - over) * each**2
        return d * words * (words - 1) > n * (words**2 - alike)

    textbook = q * d // (q * d - (q - 1) * n)
    return bisect_left(range(textbook + 1), True, key=is_too_many) - 1


def delsarte_is_in_reach(n: int, d: int) -> bool:
    return n <= MAX_DELSARTE_N and n * d <= MAX_DELSARTE_WORK


@lru_cache(maxsize=1024)
def delsarte_optimum(q: int, n: int, d: int) -> Fraction:
    """The value of Delsarte's linear program: no code has more words."""
    table = krawtchouk(q, n)
    return certified(table, d, multipliers(table, d))


def krawtchouk(q: int, n: int) -> Table:
    """K_k(x) at [k][x]: the coefficient of z^k in (1 − z)^x·(1 + (q − 1)z)^(n − x)."""
    rows = [[1] * (n + 1)]
    for k in range(1, n + 1):
        above = rows[-1]
        row = [above[0] * (q - 1) * (n - k + 1) // k]
        for x in range(n):
            row.append(row[x] - above[x] - (q - 1) * above[x + 1])
        rows.append(row)
    return rows


def certified(table: Table, d: int, y: Sequence[int]) -> Fraction:
    """If no y_k is negative, and f = Σ y_k·K_k is at most 0 from d on, then A ≤ f(0) / y_0."""
    f = [sum(map(mul, y, column)) for column in zip(*table, strict=True)]
    if y[0] <= 0 or min(y) < 0 or max(f[d:]) > 0:
        raise AssertionError("the multipliers do not meet Delsarte's conditions")
    return Fraction(f[0], y[0])


def multipliers(table: Table, d: int) -> list[int]:
    """The revised dual simplex method, in exact arithmetic, on the dual weights B.

    It minimises ΣB_k, where B_0 = 1, every B_k ≥ 0, and A_i = Σ B_k·K_i(k) is 0 for 0 < i < d and
    at least 0 from there on. In this form a basis has about d rows, however large n is.
    """
    from flint import fmpq, fmpz_mat

    size, matrix = len(table), fmpz_mat(table)
    basic: list[int] = []  # The k whose B_k is solved for. The others are 0.
    tight: list[int] = []  # As many i, whose A_i is held at 0.

    def solved(square: fmpz_mat, right: list[Any], places: list[int], one: int) -> fmpz_mat:
        """A positive multiple of the row with the solution at `places`, and 1 at `one`."""
        row = fmpz_mat(1, size)
        solution: Any = square.solve(fmpz_mat(len(right), 1, right))
        entries, row[0, one] = solution.numer_denom()
        for place, entry in zip(places, entries.entries(), strict=True):
            row[0, place] = entry
        return row

    for _ in range(_MOST_PIVOTS):
        basis = fmpz_mat(len(basic), len(basic), [matrix[i, k] for i in tight for k in basic])
        b = solved(basis, [-matrix[i, 0] for i in tight], basic, 0)
        a = (matrix * b.transpose()).entries()
        prices = solved(basis.transpose(), [-1] * len(basic), tight, 0)
        y = (prices * matrix).entries()
        # The equalities come first, then the most negative B_k, then the last negative A_i.
        broken = [i for i in range(1, size) if a[i] < 0 or (i < d and a[i] > 0)]
        negative = [k for k in basic if b[0, k] < 0]
        if negative and not (broken and broken[0] < d):
            leaving = min(negative, key=lambda k: b[0, k])
            step = solved(basis.transpose(), [int(k == leaving) for k in basic], tight, 0)
            step[0, 0] = 0
            basic.remove(leaving)
        elif broken:
            new = broken[0] if broken[0] < d else broken[-1]
            step = solved(basis.transpose(), [-matrix[new, k] for k in basic], tight, new)
            step *= 1 if a[new] > 0 else -1
            tight.append(new)
        else:
            break
        # The ratio test: go along `step` until some y_k, or the price of an inequality, is 0.
        change = (step * matrix).entries()
        stops = [(fmpq(y[k], -change[k]), False, k) for k in range(1, size) if change[k] < 0]
        rising = [i for i in tight if i >= d and step[0, i] > 0]
        stops += [(fmpq(-prices[0, i], step[0, i]), True, i) for i in rising]
        _, loosen, index = min(stops)
        if loosen:
            tight.remove(index)
        else:
            basic.append(index)
    common = gcd(*map(int, y))
    return [int(entry) // common for entry in y]
