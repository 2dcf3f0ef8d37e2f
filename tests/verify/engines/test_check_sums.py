"""Z3's two models and the search, each against brute force, on true claims and false ones."""

import random
from math import prod

import pytest

from nlcodes.verify import (
    Check,
    Checksum,
    Crc,
    LiuXing,
    Verdict,
    minimum_distance,
    verify_distance,
)
from nlcodes.verify._engines.check_sums import (
    collisions,
    meet_in_the_middle,
    smt,
)
from nlcodes.verify._engines.check_sums.group import SingleErrors
from nlcodes.verify._kinds.by_checks import ByChecks
from nlcodes.verify._kinds.crc import CrcSubject
from tests import brute
from tests.helpers import subject
from tests.verify.literal_model import two_words

pytestmark = pytest.mark.slow

MODULI = [1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 15, 31]
WIDE = [2**62 - 57, 2**63, 2**64 + 13, 2**130]


def random_check(chance, q, n, kind):
    def table(end):
        return [chance.choice([0, chance.randrange(end), chance.randrange(end)]) for _ in range(q)]

    if kind == "xor":
        shift = chance.choice([0, 0, 62, 100])
        return Check(xor=True, tables=[[x << shift for x in table(16)] for _ in range(n)])
    modulus = chance.choice(MODULI)
    scale = chance.choice(WIDE) if chance.random() < 0.15 else 1
    if kind == "tables":
        tables = [[(x - 5) * scale for x in table(40)] for _ in range(n)]
        return Check(modulus=modulus * scale, tables=tables)
    weights = [chance.randrange(-3, modulus + 2) * scale for _ in range(n)]
    return Check(modulus=modulus * scale, weights=weights)


def over_gf4(chance, n, linear):
    """Tables that are additive, and linear over GF(4) too if asked."""
    times = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]
    additive = [[0, a, b, a ^ b] for a in range(4) for b in range(4)]
    return Check(xor=True, tables=[chance.choice(times if linear else additive) for _ in range(n)])


def random_system(seed):
    chance = random.Random(seed)
    q = chance.choice([2, 2, 3, 3, 4, 4, 5, 6])
    n = chance.randint(1, {2: 10, 3: 6, 4: 5}.get(q, 4))
    count, family = chance.randint(1, 4), chance.choice(["mixed", "mixed", "weights", "field"])
    if family == "field" and q == 4:
        linear = chance.random() < 0.5
        checks = [over_gf4(chance, n, linear) for _ in range(count)]
    elif family == "field":
        prime = chance.choice([p for p in (2, 3, 5, 7, 11, 13) if q <= p <= 2 * q + 1])
        weights = [[chance.randrange(prime) for _ in range(n)] for _ in range(count)]
        checks = [Check(modulus=prime, weights=w) for w in weights]
    else:
        kinds = ["weights"] if family == "weights" else ["weights", "tables", "xor"]
        checks = [random_check(chance, q, n, chance.choice(kinds)) for _ in range(count)]
    word, which = [chance.randrange(q) for _ in range(n)], chance.random()
    b = brute.check_values(Checksum(q, n, checks), word) if which < 0.5 else None
    if which < 0.1:
        b = [chance.randrange(min(check.modulus or 32, 32)) for check in checks]
    return Checksum(q, n, checks, b=b)


def assert_closest_pair(code, pair, distance):
    assert (pair and brute.apart(*pair)) == distance
    if pair:
        first, second = (brute.check_values(code, word) for word in pair)
        assert first == second
        assert code.b in (None, first)
        assert all(0 <= x < code.q for word in pair for x in word)


def assert_search_is_right(code):
    distance, found = brute.distance(code), minimum_distance(code)
    assert (found.distance, found.lower) == (distance, distance or code.n + 1)
    assert_closest_pair(code, found.witness, distance)
    assert verify_distance(code, found.lower, method="search").verdict is Verdict.PROVED
    if distance:
        assert verify_distance(code, distance + 1, method="search").verdict is Verdict.REFUTED


@pytest.mark.parametrize("start", range(0, 600, 100))
def test_search(start):
    for seed in range(start, start + 100):
        assert_search_is_right(random_system(seed))


@pytest.mark.parametrize("squeeze", ["partitions", "weak hashes", "short first", "no listing"])
def test_search_on_its_rare_routes(squeeze, monkeypatch):
    if squeeze == "partitions":
        monkeypatch.setattr(collisions, "_block_size", lambda memory: 7)
        monkeypatch.setattr(collisions, "CHUNK", 3)
        monkeypatch.setattr(collisions.ErrorPatterns, "_keep_level", lambda *_: None)
    elif squeeze == "weak hashes":
        monkeypatch.setattr(collisions, "_ODD_GOLDEN_RATIO", 2**62)
    elif squeeze == "short first":
        cost = property(lambda search: 10**9 if search._errors.system.b else 0)
        monkeypatch.setattr(meet_in_the_middle.MeetInTheMiddle, "_table_work", cost)
    else:
        monkeypatch.setattr(meet_in_the_middle, "FEW_WORDS", 1)
    for seed in range(1000, 1100):
        assert_search_is_right(random_system(seed))


def test_the_random_systems_cover_every_outcome_and_symmetry():
    codes = [random_system(seed) for seed in range(200)]
    assert {None, 1, 2, 3, 4} <= {brute.distance(code) for code in codes}
    moves = [SingleErrors(subject(code).system) for code in codes]
    assert {m._weighted for m in moves if m.scales} == {True, False}
    assert any(m.group.width > 64 for m in moves)


@pytest.mark.parametrize("start", range(0, 120, 30))
def test_z3s_fast_model(start):
    for seed in range(start, start + 30):
        code = random_system(seed)
        system, distance = subject(code).system, brute.distance(code)
        assert_closest_pair(code, smt.slots(system, code.n + 1, 120), distance)
        assert smt.slots(system, distance or code.n + 1, 120) is None


def test_z3s_two_word_specification_agrees_with_both():
    codes = [code for code in map(random_system, range(150)) if code.q**code.n <= 100]
    codes = [
        code
        for code in codes
        if prod(c.modulus or max(map(max, c.tables)) + 1 for c in code.checks) < 2**20
    ]
    assert len(codes) > 30
    for code in codes:
        system, distance = subject(code).system, brute.distance(code)
        for claimed in {distance or code.n + 1, min(distance or code.n, code.n) + 1}:
            holds = distance is None or claimed <= distance
            literal = two_words(system, claimed, 120)
            assert (literal is None) == holds == (smt.slots(system, claimed, 120) is None)
            assert_closest_pair(code, literal, None if holds else distance)


@pytest.mark.parametrize("modulus", [3, 4, 5, 6, 7])
def test_the_papers_shape_on_all_three_models(modulus):
    q, n = 3, 5
    checks = [Check(modulus=5, weights=[1] * n), Check(modulus=modulus, weights=range(1, n + 1))]
    holds = brute.distance(Checksum(q, n, checks)) >= 3
    code = LiuXing(q, n, 3, modulus=modulus)
    assert (two_words(subject(code).system, 3, 120) is None) == holds
    for method in ("smt", "search"):
        assert verify_distance(code, 3, method=method).verdict == ("proved" if holds else "refuted")


@pytest.mark.parametrize("engines", ["its own", "the search on check sums"])
def test_every_small_crc(engines, monkeypatch):
    if engines != "its own":
        monkeypatch.setattr(CrcSubject, "representations", ByChecks.representations)
    for width in range(1, 7):
        for polynomial in range(2**width):
            for data_bits in (1, 3, 8):
                generator, multiples = 2**width + polynomial, [0]
                for shift in range(data_bits):
                    multiples += [m ^ generator << shift for m in multiples]
                found = minimum_distance(Crc(width, polynomial, data_bits))
                assert found.distance == min(m.bit_count() for m in multiples[1:])
                assert all(int("".join(map(str, w)), 2) in multiples for w in found.witness)


def test_halves_that_share_a_position_are_no_witness():
    # 1 + 1 ≡ 2·1 would cancel position 0, but no two bits differ by 2.
    code = Checksum(2, 2, [Check(modulus=100, weights=[2, 1])])
    assert verify_distance(code, 3, method="search").verdict is Verdict.PROVED


@pytest.mark.parametrize("q", [2, 255, 256, 257])
def test_bit_vectors_do_not_overflow_at_their_widest(q):
    for modulus in (2**16 - 1, 2**16, 2**16 + 1):
        code = Checksum(q, 2, [Check(modulus=modulus, weights=[modulus - 1, modulus - q])])
        steps = [(a, b) for a in range(q) for b in range(1 - q, q) if a or b]
        bad = [step for step in steps if (step[0] + q * step[1]) % modulus == 0]
        closest = min((2 - step.count(0) for step in bad), default=None)
        assert_closest_pair(code, smt.slots(subject(code).system, 3, 120), closest)
