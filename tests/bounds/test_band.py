"""`lower` and `upper` together."""

import pickle
from pathlib import Path

import pytest

from nlcodes import bounds

pytestmark = pytest.mark.slow


def published():
    for line in (Path(__file__).parent / "brouwer.txt").read_text().splitlines():
        if not line.startswith("#"):
            q, n, *cells = line.replace(":", "").split()
            for i, cell in enumerate(cells):
                ends = [int(end) for end in cell.split("-")]
                yield int(q), int(n), 4 + 2 * i if q == "2" else 3 + i, ends[0], ends[-1]


def sizes(q, n, d):
    return bounds.lower(q, n, d).size, bounds.upper(q, n, d).size


def test_they_enclose_brouwers_tables():
    rows = list(published())
    settled, above = 0, {}
    for q, n, d, least, most in rows:
        lower, upper = sizes(q, n, d)
        assert lower <= most <= upper, (q, n, d)
        if lower > least:
            above[q, n, d] = lower
        assert q > 2 or sizes(q, n - 1, d - 1) == (lower, upper)
        settled += lower == upper
    assert (len(rows), settled) == (303, 89)
    # test_lower.py builds the first, a [10, 7, 4] code over GF(8). The second is the paper's.
    assert above == {(5, 10, 4): -(-(5**10) // 8**3), (5, 11, 3): bounds.liu_xing(5, 11, 3).size}


@pytest.mark.parametrize(
    ("q", "n", "d", "k"),
    [
        *[(2, 7, 3, 4), (2, 8, 4, 4), (3, 13, 3, 10), (4, 85, 3, 81), (2, 1023, 3, 1013)],
        *[(2, 23, 7, 12), (2, 24, 8, 12), (3, 11, 5, 6), (3, 12, 6, 6), (2, 1024, 4, 1013)],
        *[(16, 11, 4, 8), (16, 17, 9, 9), (8, 10, 4, 7), (8, 10, 8, 3), (256, 255, 33, 223)],
        *[(10, 9, 2, 8), (6, 7, 7, 1), (2, 2, 2, 1), (2, 512, 256, 10)],
    ],
)
def test_they_meet_at_perfect_golay_mds_and_hadamard_codes(q, n, d, k):
    assert sizes(q, n, d) == (q**k, q**k)
    assert bounds.lower(q, n, d).redundancy == pytest.approx(n - k)
    assert bounds.upper(q, n, d).cost == q ** (n - k)


@pytest.mark.parametrize("q", [2, 3, 4, 6, 10])
def test_each_is_closed_under_puncturing_shortening_and_padding(q):
    table = {(n, d): sizes(q, n, d) for n in range(2, 17) for d in range(2, min(n, 10) + 1)}
    for (n, d), (lower, upper) in table.items():
        assert bounds.best_construction(q, n, d).size <= lower <= upper
        assert upper <= min(b.size for b in bounds.compare(q, n, d) if b.kind == "limit")
        for side, size in enumerate((lower, upper)):
            assert size <= table.get((n + 1, d), table[n, d])[side] <= q * size, (n, d)
            assert table.get((n + 1, d + 1), table[n, d])[side] <= size, (n, d)


def test_a_cost_that_is_no_integer_is_rounded_to_the_safe_side():
    upper, lower = bounds.upper(2, 13, 6), bounds.lower(6, 6, 5)
    assert (upper.size, upper.cost, upper.kind) == (40, 204, "limit")  # 2^13 / 40 = 204.8
    assert (lower.size, lower.cost, lower.kind) == (25, 1867, "construction")  # 1866.24
    assert 2 ** (13 - upper.redundancy) == pytest.approx(40)
    assert pickle.loads(pickle.dumps(upper)).size == 40


def test_a_bound_that_the_second_release_pickled():
    stored = (
        b"cnlcodes.bounds\nBound\n)\x81(Vname\nVx\nVkind\nVlimit\nVq\nI2\nVn\nI7\nVcost\nI8\ndb."
    )
    assert pickle.loads(stored) == bounds.Bound("x", "limit", 2, 7, 8)
    assert pickle.loads(stored).size == 16
