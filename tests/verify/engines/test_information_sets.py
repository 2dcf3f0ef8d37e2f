"""Each part of the information sets, against brute force."""

import random
import tracemalloc
from itertools import islice, product
from math import gcd

import numpy as np
import pytest

from benchmarks.linear_codes import extended_qr
from nlcodes._fields import field
from nlcodes.verify import Linear, Verdict, minimum_distance, verify_distance
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.linear import row_sums
from nlcodes.verify._engines.linear.information_sets import BrouwerZimmermann, LeeBrickell
from nlcodes.verify._engines.linear.row_sums import Planes, RowSums
from nlcodes.verify._engines.linear.span import Span
from tests.helpers import subject
from tests.verify.brute_fields import FIELDS, distance_of, largest_power, sums_of, words_of

pytestmark = pytest.mark.slow

BUDGET = Budget.start(3600)


def random_code(q, polynomial, chance, most=5000):
    """Often with repeated, zero or sparse columns, which leave the sets with deficits."""
    k = chance.randint(max(1, largest_power(q, most) - 3), largest_power(q, most))
    n = chance.choice([k, k + 1, 2 * k - 1, 2 * k, 2 * k + 1, 3 * k - 1, 3 * k, 5 * k, 70, 300])
    density = chance.choice([0.3, 1, 1])
    columns = [
        [chance.randrange(q) * (chance.random() < density) for _ in range(k)] for _ in range(n)
    ]
    if chance.random() < 0.3:
        columns = chance.choices(columns, k=n)
    return Linear(q, generator=list(zip(*columns, strict=True)), field_polynomial=polynomial)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 9, 27, 31, 49, 257, 65521, 3**10, 2**16])
@pytest.mark.parametrize("length", [0, 7, 33, 64, 65, 300])
def test_planes_add_and_count_as_the_field_does(q, length):
    over, chance = field(q), np.random.default_rng(q)
    a, b = chance.integers(0, q, (2, 20, length))
    a[0], b[0], b[1] = q - 1, q - 1, a[1]
    planes = Planes(over, length)
    assert (planes.add(planes.pack(a), planes.pack(b)) == planes.pack(over.add(a, b))).all()
    assert (planes.distances(planes.pack(a), planes.pack(b)) == (a[:, None] != b).sum(2)).all()


@pytest.mark.parametrize(("q", "polynomial"), FIELDS)
@pytest.mark.parametrize(("tile_width", "small"), [(3, 0), (2**13, 2000), (2**13, 2**30)])
def test_every_message_is_reached_at_its_weight(q, polynomial, tile_width, small, monkeypatch):
    """Each word in turn is made the only light one."""
    monkeypatch.setattr(row_sums, "_TILE_WIDTH", tile_width)
    monkeypatch.setattr(row_sums, "_SMALL_BYTES", small)
    chance, k = random.Random(q), {2: 7, 3: 5, 4: 5}.get(q, 4 if q < 9 else 3)
    messages = list(product(range(q), repeat=k))
    for message in chance.sample(messages, 40):
        if not any(message):
            continue
        last = max(i for i in range(k) if message[i])
        over, parity = field(q, polynomial), np.array(chance.choices(range(q), k=40 * k))
        parity = parity.reshape(k, 40)
        parity[last] = 0
        rest = over.sum_array(over.multiply_arrays(np.array(message)[:, None], parity), 0)
        parity[last] = over.multiply_arrays(over.negate(over.inverse(message[last])), rest)
        rows = np.hstack([np.eye(k, dtype=int), parity])
        form = subject(Linear(q, generator=rows, field_polynomial=polynomial)).span().form(BUDGET)
        weight = np.count_nonzero(message)
        (word,) = RowSums(form).lighter(weight, weight + 1, BUDGET)
        assert word in {(*(over.multiply(c, m) for m in message), *[0] * 40) for c in range(1, q)}


@pytest.mark.parametrize(("q", "polynomial"), FIELDS)
@pytest.mark.parametrize("all_sets", [True, False])
def test_every_bound_and_witness_is_true(q, polynomial, all_sets, monkeypatch):
    """A bound may be no more than the least of the true distance and the witnesses to come."""

    def quickest(self, distance, sets, *_):
        return sets if all_sets else sets._replace(deficits=[0])

    monkeypatch.setattr(BrouwerZimmermann, "_quickest", quickest)
    chance = random.Random(q)
    for _ in range(10 if q > 4 else 50):
        code = random_code(q, polynomial, chance)
        words = words_of(code)
        n, distance = words.shape[1], distance_of(words)
        for claim in (distance, distance + 1, n + 1):
            found = list(BrouwerZimmermann(subject(code).span()).run(0, claim, BUDGET))
            assert max(f.lower for f in found) == (distance if distance <= n else claim)
            witnesses = [f.witness[1] for f in found if f.witness]
            assert all((words == word).all(1).any() for word in witnesses)
            weights = np.count_nonzero(witnesses or [[]], axis=1).tolist()
            assert weights[-1] == (distance if distance < claim and distance <= n else 0)


@pytest.mark.parametrize("q", [2, 3, 4])
def test_the_divisor_is_the_greatest_that_its_rule_allows(q):
    """Rows are drawn with weights that it divides, so that the pairs must decide."""
    chance, modulus, seen = random.Random(q), {2: 4, 3: 3, 4: 2}[q], set()
    for _ in range(300):
        drawn = ([chance.randrange(q) for _ in range(8)] for _ in range(10**6))
        fit = (row for row in drawn if any(row) and np.count_nonzero(row) % modulus == 0)
        code = Linear(q, generator=list(islice(fit, chance.randint(2, 3))))
        divisor = RowSums(subject(code).span().form(BUDGET)).divisor(BUDGET)
        assert divisor == gcd(modulus, *np.count_nonzero(words_of(code), axis=1).tolist())
        seen.add(divisor)
    assert len(seen) == 2


@pytest.mark.parametrize(("q", "polynomial"), FIELDS)
def test_lee_brickell_finds_a_lightest_word_and_proves_nothing(q, polynomial):
    chance = random.Random(q)
    for _ in range(5):
        code = random_code(q, polynomial, chance)
        words = sums_of(code, code.generator)
        if distance_of(words) <= words.shape[1]:
            found = list(islice(LeeBrickell(subject(code).span()).run(0, 999, BUDGET), 20))
            assert {f.lower for f in found} == {0}
            assert distance_of(np.array([f.witness[1] for f in found if f.witness])) == distance_of(
                words
            )


@pytest.mark.parametrize("small", [0, 2**17])
@pytest.mark.parametrize("which", [0, 69])
def test_a_word_counts_just_if_it_breaks_a_logical_in_any_lane(which, small, monkeypatch):
    monkeypatch.setattr(row_sums, "_SMALL_BYTES", small)
    parity = np.random.default_rng(0).integers(0, 2, (9, 40))
    parity[7] = (parity[1] + parity[4]) % 2
    form = subject(Linear(2, generator=np.hstack([np.eye(9, dtype=int), parity]))).span().made
    for position, count in [(4, 1), (5, 0)]:
        logicals = np.zeros((70, 49), np.int8)
        logicals[which, [position, 20]] = 1
        assert len(list(RowSums(form, logicals).lighter(3, 4, BUDGET))) == count


def test_rows_of_bits():
    golay = Span.of_bits(23, [0xC75 << i for i in range(12)])
    *found, last = BrouwerZimmermann(golay).run(0, 24, BUDGET)
    word = [f.witness[1] for f in found if f.witness][-1]
    assert (last.lower, sum(word)) == (7, 7)
    assert subject(Linear(2, generator=[f"{0xC75 << i:023b}" for i in range(12)])).are_codewords(
        ((0,) * 23, word)
    )


@pytest.mark.parametrize(
    ("q", "prime", "distance"), [(2, 23, 8), (2, 47, 12), (2, 79, 16), (3, 11, 6), (3, 47, 15)]
)
def test_extended_quadratic_residue_codes(q, prime, distance):
    assert minimum_distance(Linear(q, generator=extended_qr(q, prime))).distance == distance


def test_lee_brickell_refutes_what_no_exact_search_would_reach():
    rows = np.random.default_rng(0).integers(0, 2, (200, 400))
    light = np.zeros(400, int)
    light[5::30] = 1
    rows[0] = (light + rows[1:].sum(0)) % 2
    result = verify_distance(Linear(2, generator=rows), 30, timeout=120)
    assert result.witness[1] == tuple(light)


@pytest.mark.parametrize(
    ("q", "k", "n"),
    [(2, 150, 300), (2, 1000, 3000), (3, 600, 1200), (256, 30, 60), (2**16, 20, 40)],
)
def test_a_search_that_is_cut_short_proves_nothing_and_keeps_to_its_memory(q, k, n):
    code = Linear(q, generator=np.random.default_rng(0).integers(0, q, (k, n)))
    minimum_distance(Linear(q, generator=[[1, 1]]))  # The field's own tables are not counted.
    tracemalloc.start()
    try:
        result = verify_distance(code, n // 9 + 10, method="search", timeout=0.5, memory=2**25)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.verdict is not Verdict.PROVED
    assert peak < 2**25
