"""The cluster tree, its symmetries and its engine, against brute force."""

import tracemalloc

import numpy as np
import pytest

from benchmarks.sparse_codes import BICYCLES, bicycle, circulant, tanner, toric
from nlcodes.verify import Linear, Verdict, minimum_distance, verify_distance
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear import connected_clusters, symmetries
from nlcodes.verify._engines.linear.connected_clusters import ClusterTree, ConnectedClusters
from nlcodes.verify._engines.linear.row_space import RowSpace
from nlcodes.verify._engines.linear.symmetries import ColourRefinement, Symmetries
from tests.helpers import subject
from tests.verify.brute_css import kernel

BUDGET = Budget.start(3600)


def engine(matrix):
    checks = RowSpace(matrix)
    return ConnectedClusters(checks, Symmetries(checks))


def quasi_cyclic(chance, size, rows, columns):
    def block():
        return sum((circulant(size, s) for s in range(size) if chance.random() < 0.3), 0 * one)

    one = circulant(size, 0)
    return np.block([[block() for _ in range(columns)] for _ in range(rows)])


def random_matrices(chance, count):
    for _ in range(count):
        n = chance.integers(1, 14)
        yield (chance.random((chance.integers(1, n + 2), n)) < chance.random()).astype(int)
        size = chance.integers(2, 7)
        matrix = quasi_cyclic(chance, size, chance.integers(1, 13 // size + 1), 13 // size)
        yield matrix
        # One changed entry leaves a shift that nearly holds.
        matrix = matrix.copy()
        matrix[-1, chance.integers(matrix.shape[1])] ^= 1
        yield matrix


def test_every_bound_and_witness_is_true():
    for matrix in random_matrices(np.random.default_rng(0), 35):
        words, n = kernel(matrix)[1:], matrix.shape[1]
        distance = words.sum(axis=1).min(initial=n + 1)
        for claim in {distance, min(distance + 1, n + 1), n + 1}:
            found = list(engine(matrix).run(0, claim, BUDGET))
            assert max(f.lower for f in found) == distance
            witnesses = [f.witness[1] for f in found if f.witness]
            assert all((words == word).all(axis=1).any() for word in witnesses)
            assert list(map(sum, witnesses[-1:])) == [distance] * int(distance < claim)


@pytest.mark.parametrize("tile_bytes", [2**18, 2**23])
@pytest.mark.parametrize(("m", "n", "ones"), [(60, 90, 3), (130, 200, 3), (70, 300, 5)])
def test_a_planted_word_is_found_at_its_weight(m, n, ones, tile_bytes, monkeypatch):
    """Across lanes, rows of several bytes and tiles. Only that word breaks the logical."""
    monkeypatch.setattr(connected_clusters, "_TILE_BYTES", tile_bytes)
    chance = np.random.default_rng(m)
    for _ in range(6):
        matrix = chance.permuted(np.repeat(np.arange(m)[:, None] < ones, n, 1), axis=0)
        last, *rest = word = chance.choice(n, chance.integers(2, 10 - ones), replace=False)
        matrix[:, last] = matrix[:, rest].sum(axis=1) % 2
        tree = ClusterTree(matrix, np.eye(70, n, last - 69, int) * (np.arange(70) == 69)[:, None])
        roots = tree.roots(np.arange(n)[:, None])
        found = tree.search(roots, len(word), BUDGET)
        assert last in found
        assert len(set(found)) == len(found) <= len(word)
        assert not (matrix[:, found].sum(axis=1) % 2).any()


def test_just_the_shifts_that_keep_the_words_are_used(monkeypatch):
    monkeypatch.setattr(symmetries, "_MOST_MISSES", 0)
    used = 0
    for matrix in random_matrices(np.random.default_rng(1), 40):
        words, n = kernel(matrix), matrix.shape[1]
        joined = np.eye(n, dtype=bool)
        images = [np.r_[1 : n - 1, 0, n - 1][-n:], np.r_[0, 2:n, 1][:n]]
        for block in (b for b in range(2, n + 1) if n % b == 0):
            blocks = np.arange(n).reshape(-1, block)
            images += [np.roll(blocks, step, axis=1).ravel() for step in range(1, block)]
        for image in images:
            if not (words[:, image] @ matrix.T % 2).any():
                joined[np.arange(n), image] = True
        expected = {tuple(row.nonzero()[0]) for row in np.linalg.matrix_power(joined, n)}
        orbits = Symmetries(RowSpace(matrix)).orbits(BUDGET)
        assert set(map(tuple, orbits.positions)) == expected
        assert bool(orbits.notes) == (len(expected) < n)
        used += bool(orbits.notes)
    assert 40 <= used < 120


@pytest.mark.parametrize("is_wild", [False, True])
def test_positions_in_one_orbit_lie_in_as_many_words_of_each_weight(is_wild, monkeypatch):
    chance, used = np.random.default_rng(3), 0
    if is_wild:
        monkeypatch.setattr(ColourRefinement, "match", lambda *_: chance.permutation(n))
    for matrix in random_matrices(chance, 40):
        matrix, n = chance.permutation(matrix, axis=1), matrix.shape[1]
        words, orbits = kernel(matrix), Symmetries(RowSpace(matrix)).orbits(BUDGET)
        assert sorted(np.concatenate(orbits.positions)) == list(range(n))
        counts = words.T @ np.eye(n + 1, dtype=int)[words.sum(axis=1)]
        assert all((counts[orbit] == counts[orbit[0]]).all() for orbit in orbits.positions)
        used += "Tanner graph" in "".join(orbits.notes)
    assert is_wild or used > 60


def test_symmetries_are_found_in_any_order_of_rows_and_columns():
    chance = np.random.default_rng(0)
    for matrices in ([tanner()], bicycle(*BICYCLES[288, 12, 18]), toric(7)):
        order = chance.permutation(matrices[0].shape[1])
        found = Symmetries(*(RowSpace(chance.permutation(m[:, order])) for m in matrices))
        assert len(found.orbits(BUDGET).positions) == 1
        assert len(matrices) == 1 or "Tanner graph" in found.exchange(BUDGET).name


def test_information_sets_agree_past_brute_force():
    chance = np.random.default_rng(2)
    for size in (7, 9, 10, 11, 13):
        shifts = chance.integers(0, size, (3, 5))
        matrix = np.block([[circulant(size, shift) for shift in row] for row in shifts])
        dense = subject(Linear(2, parity_check=matrix)).span().form(BUDGET).generator()
        distance = minimum_distance(Linear(2, generator=dense)).distance
        for order in (np.arange(5 * size), chance.permutation(5 * size)):
            *_, last = engine(matrix[:, order]).run(0, 5 * size, BUDGET)
            assert last.lower == distance


def test_tanners_code():
    found = minimum_distance(Linear(2, parity_check=tanner()), timeout=600)
    assert found.distance == 20
    assert found.notes[-1] == (
        "checked symmetries leave 1 start in place of 155: a shift by 1 within blocks of 31, "
        "1 automorphism of the Tanner graph"
    )


def test_a_dense_matrix_is_not_even_estimated():
    dense = Linear(2, parity_check=np.random.default_rng(0).integers(0, 2, (60, 120)))
    assert not any(isinstance(e, ConnectedClusters) for e in subject(dense).engines())


@pytest.mark.parametrize("n", [300, 1800])
def test_time_and_memory_hold(n):
    chance = np.random.default_rng(0)
    layer = np.eye(n // 6, dtype=int).repeat(6, axis=1)
    code = Linear(2, parity_check=np.vstack([chance.permutation(layer.T).T for _ in range(4)]))
    tracemalloc.start()
    try:
        result = verify_distance(code, 40, method="search", timeout=0.5, memory=2**25)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.verdict is not Verdict.PROVED
    assert peak < 2**25
