"""Z3 on concrete codes, with no help from the theorem."""

import csv
from pathlib import Path

import pytest

from nlcodes.verify import LiuXing, Verdict, load_claims, verify_distance

HERE = Path(__file__).parent
ROWS = list(csv.DictReader((HERE / "paper_tables.csv").read_text().splitlines()))
TABLES = [(int(row["q"]), int(row["n"])) for row in ROWS if row["where"].startswith("Table")]


def by_smt(code, distance):
    return verify_distance(code, distance, method="smt", timeout=300)


def test_the_demo_has_every_row():
    codes = [claim.code for claim in load_claims(HERE / "paper.claims.toml")]
    rows = [LiuXing(*(int(row[key]) for key in "qnd"), modulus=int(row["prime"])) for row in ROWS]
    assert codes[:37] == rows
    assert len(TABLES) == 28


@pytest.mark.parametrize(("q", "n"), TABLES)
def test_tables_1_and_2(q, n):
    assert by_smt(LiuXing(q, n, 3), 3).verdict is Verdict.PROVED


GRID = [(q, n, d) for q in (2, 3, 6) for n, d in [(4, 2), (5, 3), (8, 3), (6, 4), (7, 5)]]


@pytest.mark.parametrize(("q", "n", "d"), [*GRID, (4, 11, 5)])
def test_a_grid_of_small_codes(q, n, d):
    assert by_smt(LiuXing(q, n, d), d).verdict is Verdict.PROVED


def test_a_composite_modulus_can_hold():
    assert by_smt(LiuXing(3, 123, 3, modulus=123), 3).verdict is Verdict.PROVED


@pytest.mark.parametrize(
    ("q", "n", "modulus"),
    [(4, 87, 87), (4, 86, 87), (4, 24, 23), (6, 5, 5)],
    ids=["the paper's 87", "87 at n=86", "prime below n", "prime below q"],
)
@pytest.mark.parametrize("b", [None, (3, 2)])
def test_planted_a_wrong_modulus_is_refuted(q, n, modulus, b):
    x, y = by_smt(LiuXing(q, n, 3, modulus=modulus, b=b), 3).witness
    sums = {
        (sum(w) % (2 * q - 1), sum(i * s for i, s in enumerate(w, 1)) % modulus) for w in (x, y)
    }
    assert sums == {b} if b else len(sums) == 1
    assert sum(a != b for a, b in zip(x, y, strict=True)) == 2
