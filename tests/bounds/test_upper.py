from fractions import Fraction
from math import comb

import pytest
import z3

from nlcodes import LimitError, bounds
from nlcodes.bounds import _upper


def krawtchouk(q, n, k, x):
    terms = (comb(x, j) * comb(n - x, k - j) * (q - 1) ** (k - j) for j in range(k + 1))
    return sum((-1) ** j * term for j, term in enumerate(terms))


@pytest.mark.parametrize(("q", "n"), [(2, 10), (3, 8), (6, 9)])
def test_the_simplex_against_z3_on_the_primal_program(q, n):
    for d in range(2, n + 1):
        a = {x: z3.Real(f"a{x}") for x in range(d, n + 1)}
        program = z3.Optimize()
        program.add([weight >= 0 for weight in a.values()])
        for k in range(1, n + 1):
            total = sum(krawtchouk(q, n, k, x) * weight for x, weight in a.items())
            program.add(krawtchouk(q, n, k, 0) + total >= 0)
        best = program.maximize(1 + sum(a.values()))
        assert program.check() == z3.sat
        assert _upper.delsarte_optimum(q, n, d) == Fraction(str(best.value()))


def test_the_figures_in_the_manual_of_sage():
    assert _upper.delsarte_optimum(4, 11, 3) == Fraction(327680, 3)
    assert [bounds.delsarte(2, *shape).size for shape in [(11, 6), (24, 8)]] == [12, 4096]
    assert round(float(_upper.delsarte_optimum(2, 23, 10)), 2) == 151.86


def test_wrong_multipliers_are_refused():
    table = _upper.krawtchouk(2, 7)
    right = _upper.multipliers(table, 3)
    assert _upper.certified(table, 3, right) == 16
    # Each breaks just one condition. Lowering every multiplier alike changes f only at 0.
    negative = [2 * y - 1 for y in right]
    for wrong in ([2 * right[0], *right[1:]], [0, *right[1:]], negative):
        with pytest.raises(AssertionError, match="Delsarte's conditions"):
            _upper.certified(table, 3, wrong)
    with pytest.raises(AssertionError, match="Delsarte's conditions"):
        _upper.certified(table, 2, right)


def test_a_simplex_that_is_cut_short_still_gives_a_bound(monkeypatch):
    table, found = _upper.krawtchouk(2, 24), []
    for pivots in (1, 10, 20, 2000):
        monkeypatch.setattr(_upper, "_MOST_PIVOTS", pivots)
        found.append(_upper.certified(table, 8, _upper.multipliers(table, 8)))
    assert 2**24 == found[0] > found[1] > found[2] >= found[3] == 4096


@pytest.mark.parametrize(("q", "n"), [(2, 20), (3, 13), (5, 12)])
def test_no_shortening_or_puncturing_that_was_passed_over_would_gain(q, n):
    for d in range(2, n + 1):
        for punctured in range(d - 1):
            for length in range(d - punctured, n - punctured + 1):
                size = bounds.delsarte(q, length, d - punctured).size
                assert bounds.upper(q, n, d).size <= q ** (n - punctured - length) * size


@pytest.mark.parametrize("q", [2, 3, 4, 10])
def test_the_best_puncturing_for_the_hamming_bound(q):
    for n in range(2, 30):
        for d in range(2, n + 1):
            costs = [q**p * _upper.ball(q, n - p, (d - p - 1) // 2) for p in range(d)]
            assert _upper._punctured_hamming(q, n, d) == max(costs)


def test_past_its_limit_the_program_is_left_out_and_that_is_said():
    assert bounds.upper(4, 256, 3).name.startswith("Delsarte bound")
    assert bounds.upper(4, 257, 3).name == "Hamming bound (too large for Delsarte's program)"
    assert bounds.upper(2, 199, 100).name == "Plotkin bound (too large for Delsarte's program)"
    assert bounds.upper(2, 199, 100).size == 200
    with pytest.raises(LimitError, match="`upper` does without it"):
        bounds.delsarte(4, 257, 3)
