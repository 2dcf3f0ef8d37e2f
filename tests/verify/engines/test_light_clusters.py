"""The first look at sparse checks, against brute force and known distances."""

import numpy as np
import pytest

from benchmarks.sparse_codes import hypergraph_product, surface, toric
from nlcodes.verify import Css, Linear, Verdict, minimum_distance, verify_distance
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear import light_clusters
from nlcodes.verify._engines.linear.light_clusters import LightClusters
from nlcodes.verify._engines.linear.row_space import RowSpace
from nlcodes.verify._engines.linear.span import Span
from nlcodes.verify._engines.linear.symmetries import Symmetries
from tests.verify.brute_css import kernel, logical_operators

BUDGET = Budget.start(3600)
HAMMING = np.arange(1, 32) >> np.arange(5)[:, None] & 1


def random_sides(ones, count):
    """Checks with up to so many ones a column, and some of their lighter words as trivial ones."""
    chance = np.random.default_rng(ones)
    for _ in range(count):
        m, n = chance.integers(1, 11), chance.integers(1, 14)
        weights = chance.choice([0, 1, ones], n, p=[0.02, 0.18, 0.8])
        checks = chance.permuted(np.arange(m)[:, None] < weights, axis=0).astype(np.int8)
        words = kernel(checks)
        lighter = words[words.sum(axis=1).argsort()[: chance.integers(1, 12)]]
        yield checks, lighter[chance.integers(0, len(lighter), chance.integers(1, 9))]


@pytest.mark.parametrize(("ones", "allowance"), [(2, 0), (3, 10**6), (3, 3)])
def test_it_is_right_or_silent(ones, allowance, monkeypatch):
    monkeypatch.setattr(light_clusters, "_CLUSTERS_A_POSITION", allowance)
    silent, distances = 0, set()
    for checks, trivial in random_sides(ones, 150):
        n = checks.shape[1]
        for rows, space in ((trivial, RowSpace(trivial)), (0 * trivial, None)):
            words = logical_operators(rows.tolist(), checks)
            distances.add(distance := min(map(sum, words), default=n + 1))
            for claim in {distance, n + 1}:
                engine = LightClusters((RowSpace(checks), space))
                if not (found := list(engine.run(0, claim, BUDGET))):
                    silent += 1
                    continue
                witnesses = [f.witness[1] for f in found if f.witness]
                assert found[-1].lower == distance
                assert set(witnesses) <= words
                assert list(map(sum, witnesses)) == [distance] * int(distance < claim)
    assert bool(silent) == (allowance == 3)
    assert distances >= {1, 2, 3, 4, 5, 6}


@pytest.mark.parametrize(
    ("matrices", "distance"),
    [(surface(19), 19), (toric(21), 21), (surface(19, 4), 1), (hypergraph_product(HAMMING), 3)],
)
def test_a_large_easy_code_needs_no_preparation(matrices, distance, monkeypatch):
    monkeypatch.delattr(Span, "form")
    monkeypatch.delattr(Symmetries, "orbits")
    assert minimum_distance(Css(*matrices), timeout=600).distance == distance


def test_a_long_repetition_code_is_searched_from_one_vertex():
    class Counting(list):
        reads = 0

        def __getitem__(self, vertex):
            self.reads += 1
            return super().__getitem__(vertex)

    checks = np.eye(499, 500, dtype=np.int8) + np.eye(499, 500, 1, np.int8)
    side = light_clusters._SparseChecks(RowSpace(checks), None, BUDGET)
    edges = Counting(side._edges())
    side._edges = lambda: edges
    assert side.shortest_cycle(501) == tuple(range(500))
    assert edges.reads <= 1000


def test_a_long_code_with_few_rows_is_given_no_checks(monkeypatch):
    monkeypatch.setattr("nlcodes.verify._kinds.linear.LinearSubject.make_checks", None)
    code = Linear(2, generator=np.random.default_rng(0).integers(2, size=(20, 20_000)))
    assert verify_distance(code, 2, timeout=600).verdict is Verdict.PROVED


@pytest.mark.parametrize("q", [2, 3, 256])
def test_one_check_on_many_positions(q, monkeypatch):
    monkeypatch.delattr(Symmetries, "orbits")
    code = Linear(q, parity_check=np.ones((1, 100_000), int))
    assert verify_distance(code, 2, timeout=10).verdict is Verdict.PROVED
    assert verify_distance(code, 3, timeout=10).verdict is Verdict.REFUTED
