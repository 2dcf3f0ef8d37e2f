"""Each family is built from its definition, and each step is carried out on the words."""

from collections import defaultdict
from functools import cache
from itertools import count, product

import pytest

from nlcodes import bounds
from nlcodes._codec.shortest.bch import embedding
from nlcodes._fields import field
from nlcodes.bounds import _lower
from nlcodes.verify import Check, Checksum, Codebook, Linear, load_claims, verify_distance
from tests.helpers import ROOT

GOLAY = {2: [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1], 3: [2, 0, 1, 2, 1, 1]}


def without_column(over, rows, column):
    """The combinations of the rows that are 0 in this column, and the row that was used up."""
    pivot = next((row for row in rows if row[column]), None)
    if pivot is None:
        return rows, None
    unit = [over.multiply(x, over.inverse(pivot[column])) for x in pivot]
    rest = [row for row in rows if row is not pivot]
    return [
        [over.subtract(x, over.multiply(row[column], u)) for x, u in zip(row, unit, strict=True)]
        for row in rest
    ], pivot


def independent(over, rows):
    kept = []
    for column in range(len(rows[0])):
        rows, pivot = without_column(over, rows, column)
        kept += [pivot] if pivot else []
    return kept


def power(over, a, exponent):
    return over.exp[over.log[a] * exponent % (over.q - 1)] if a else int(exponent == 0)


def bch_checks(q, order, n, exponents, zero=False):
    """Position i has the locator β^i, for a β of this order. Traces bring the checks to GF(q)."""
    m = next(m for m in count(1) if (q**m - 1) % order == 0)
    large = field(q**m)
    lowered = {image: a for a, image in enumerate(embedding(q, q**m))}
    locators = [large.exp[(large.q - 1) // order * i] for i in range(n)] + [0] * zero

    @cache
    def trace(a):
        total = 0
        for j in range(m):
            total = large.add(total, power(large, a, q**j))
        return lowered[total]

    return [
        [trace(large.multiply(large.exp[j], power(large, x, e))) for x in locators]
        for e in exponents
        for j in range(m)
    ]


def with_sum(rows):
    return [[*row, 0] for row in rows] + [[1] * (len(rows[0]) + 1)]


def candidates(family, q, n, d):
    """Parity-check matrices. One of them must be the code that is claimed."""
    over = field(q)
    if family == "Golay":
        rows = [[0] * i + GOLAY[q] + [0] * (n - len(GOLAY[q]) - i) for i in range(n // 2 + 1)]
        yield dual(over, rows)
    elif family == "Hamming":
        r = next(r for r in count(2) if (q**r - 1) // (q - 1) == n)
        points = [p for p in product(range(q), repeat=r) if next(filter(None, p), 0) == 1]
        yield [list(row) for row in zip(*points, strict=True)]
    elif family == "extended Reed-Solomon":
        conic = [
            [*(power(over, x, j) for x in range(q)), int(j == 2), int(j == 1)] for j in (0, 1, 2)
        ]
        line = [[*(power(over, x, j) for x in range(q)), int(j == d - 2)] for j in range(d - 1)]
        yield line if n == q + 1 else conic if d == 4 else dual(over, conic)
    elif family == "BCH":
        yield bch_checks(q, n, n, range(-((d - 1) // 2), d // 2))
        yield bch_checks(q, n * (2 - n % 2), n, range(1 - (d - 1) // 2 * 2, d // 2 * 2, 2))
    else:
        if family == "extended BCH" and (n - 1) % over.p:
            yield bch_checks(q, n - 1, n - 1, range(d - 1), zero=True)
        yield from map(with_sum, candidates(family.removeprefix("extended "), q, n - 1, d - 1))


def dual(over, rows):
    n = len(rows[0])
    table = [[*(row[i] for row in rows), *(int(i == j) for j in range(n))] for i in range(n)]
    for column in range(len(rows)):
        table, _ = without_column(over, table, column)
    return [row[len(rows) :] for row in table]


@cache
def built(parent):
    for rows in candidates(parent.family, parent.field, parent.n, parent.d):
        rows = independent(field(parent.field), rows)
        if len(rows) <= parent.checks:
            assert len(rows[0]) == parent.n
            assert verify_distance(Linear(parent.field, parity_check=rows), parent.d), parent
            return rows
    raise AssertionError(f"no such code: {parent}")


@pytest.mark.parametrize(("q", "longest"), [(2, 33), (3, 20), (4, 17), (5, 13), (8, 10), (9, 10)])
def test_each_linear_parent_has_its_size_and_distance(q, longest):
    parents = {parent for d in range(2, 11) for parent in _lower.parents(q, d)}
    small = [p for p in parents if p.checks < p.n <= longest and p.family != "additive"]
    assert len(small) >= 7
    assert all(built(parent) for parent in small)


def spread(p, h, r):
    """For each a, the subspace of the vectors (x, a·x); then the same among the vectors (0, y)."""
    if r < 2 * h:
        return [list(range(p**h))]
    over = field(p ** (r - h))
    planes = [[x * over.q + over.multiply(a, x) for x in range(p**h)] for a in range(over.q)]
    return planes + spread(p, h, r - h)


@pytest.mark.parametrize(("p", "h"), [(2, 2), (2, 3), (3, 2)])
def test_each_additive_parent_has_its_size_and_distance(p, h):
    small = [c for c in _lower.parents(p**h, 3) if c.family == "additive" and c.n < 200]
    assert small
    for parent in small:
        tables = spread(p, h, parent.checks)
        digits = [[[x // p**j % p for x in t] for t in tables] for j in range(parent.checks)]
        code = Checksum(p**h, parent.n, [Check(modulus=p, tables=digit) for digit in digits])
        assert verify_distance(code, 3)


def test_the_claims_file_has_the_additive_codes_that_lower_counts_on():
    for claim in load_claims(ROOT / "proofs/additive.claims.toml"):
        (check,) = claim.code.checks
        values = 2 ** max(map(max, check.tables)).bit_length()
        assert bounds.lower(4, claim.code.n, 3).cost == values in (2**7, 2**9)


def words_of(recipe):
    parent, over = recipe.parent, field(recipe.parent.field)
    rows = built(parent)
    for column in range(recipe.punctured):
        rows, _ = without_column(over, rows, -1 - column)
    sums = {(): (0,) * len(rows)}
    for i in range(recipe.length):
        sums = {
            (*word, x): tuple(
                over.add(s, over.multiply(x, row[i])) for s, row in zip(so_far, rows, strict=True)
            )
            for word, so_far in sums.items()
            for x in range(min(recipe.q, over.q))
        }
    cosets = defaultdict(list)
    for word, syndrome in sums.items():
        cosets[syndrome].append(word + (0,) * (recipe.n - recipe.length))
    return max(cosets.values(), key=len)


@pytest.mark.parametrize(
    ("q", "n", "d", "steps"),
    [
        (2, 12, 5, "punctured, shortened"),
        (4, 7, 4, "padded"),
        (3, 8, 4, "punctured, shortened"),
        (3, 5, 3, "cut down to 3 symbols"),
        (6, 5, 3, "shortened, cut down to 6 symbols"),
        (6, 5, 4, "shortened"),
        (4, 7, 5, "shortened"),
    ],
)
def test_the_steps_give_as_many_words_as_is_said(q, n, d, steps):
    recipe, _ = _lower.best_recipe(q, n, d)
    words, bound = words_of(recipe), bounds.lower(q, n, d)
    assert (bound.name, bound.name.partition(", ")[2]) == (recipe.name, steps)
    assert len(words) >= bound.size
    assert verify_distance(Codebook(["".join(map(str, word)) for word in words]), d)


def test_where_the_paper_wins_and_loses():
    wins = [n for n in range(3, 121) if bounds.lower(9, n, 3).name == "Liu-Xing"]
    assert wins == [29, *range(34, 42)]
    for q, lengths in [(4, range(22, 32)), (4, range(86, 98)), (3, range(122, 128))]:
        assert all(bounds.lower(q, n, 3).cost < bounds.liu_xing(q, n, 3).cost for n in lengths)
    assert bounds.lower(6, 12, 4).size == -(-(6**12) // 11**3)
    assert bounds.lower(10, 7, 7).name == "repetition code"
