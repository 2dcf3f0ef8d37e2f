"""`detects` for codes that are given by check sums."""

import random
from collections import defaultdict
from itertools import product

import pytest

from nlcodes import Code
from nlcodes.verify import Check, Checksum, Crc, Linear, LiuXing, verify_detects
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import typo_deciders
from tests import brute
from tests.helpers import subject
from tests.typing_errors import TYPOS, joined, mistyped


def random_checksum(chance):
    q = chance.choice([2, 2, 3, 4, 5, 7])
    n = chance.randint(1, {2: 7, 3: 5, 4: 4}.get(q, 3))

    def one():
        m, form = chance.choice([1, 2, 3, 4, 6, 7, 12]), chance.randrange(4)
        if form > 1:
            return Check(modulus=m, weights=[chance.randint(-9, 9) for _ in range(n)])
        tables = [[chance.randrange(m) for _ in range(q)] for _ in range(n)]
        return Check(modulus=m, tables=tables) if form else Check(xor=True, tables=tables)

    checks = [one() for _ in range(chance.randint(1, 3))]
    b = [chance.randrange(check.modulus or 4) for check in checks]
    some_word = brute.check_values(Checksum(q, n, checks), chance.choices(range(q), k=n))
    return Checksum(q, n, checks, b=chance.choice([None, b, some_word, some_word]))


def test_each_engine_against_brute_force():
    chance, seen = random.Random(1), defaultdict(int)
    for _ in range(400):
        code, cosets = random_checksum(chance), defaultdict(set)
        for word in product(range(code.q), repeat=code.n):
            cosets[brute.check_values(code, word)].add(word)
        for typo in TYPOS:
            broken = {b for b, words in cosets.items() if joined(words, typo)}
            holds = not broken if code.b is None else code.b not in broken
            seen[holds, code.b is None, bool(broken)] += 1
            (sums,) = subject(code).representations()
            fast, plain = typo_deciders(sums, typo)
            for engine in (fast, plain):
                witness = engine.counterexample(Budget.start(60))
                assert (witness is None) == holds, (code, typo)
                if not holds:
                    meant, typed = witness
                    b = code.b or brute.check_values(code, meant)
                    assert {meant, typed} <= cosets[b]
                    assert typed in mistyped(meant, typo, [range(code.q)] * code.n)
    # Among them: the claim holds for its own b, though not for every b.
    assert len(seen) == 5
    assert min(seen.values()) > 50


def test_linear_codes_keep_their_own_symbols_and_order():
    chance, times = random.Random(2), [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]
    for q in [2, 4] * 10:  # The table is GF(4)'s, and its corner is GF(2)'s.
        rows = [[1, 0, *chance.choices(range(q), k=3)], [0, 1, *chance.choices(range(q), k=3)]]
        words = {
            tuple(times[a][x] ^ times[b][y] for x, y in zip(*rows, strict=True))
            for a, b in product(range(q), repeat=2)
        }
        for typo in TYPOS:
            verdict = verify_detects(Linear(q, generator=rows), typo, confirm=True).verdict
            assert verdict == ("refuted" if joined(words, typo) else "proved")


BIG = 2**31 - 1


@pytest.mark.parametrize(
    ("code", "typo", "verdict"),
    [
        (Checksum(BIG, 3, [Check(modulus=BIG, weights=[1, 2, 3])]), "swap", "proved"),
        (Checksum(BIG, 3, [Check(modulus=BIG - 1, weights=[1, 3, 4])]), "swap", "refuted"),
        (Checksum(BIG, 3, [Check(modulus=11, weights=[1, 2, 3])], b=[5]), "twin", "refuted"),
        (Checksum(2, 2, [Check(modulus=2**4000, weights=[1, -1])], b=[0]), "twin", "refuted"),
        (LiuXing(4, 20_000, 3), "jump-swap", "proved"),
        (Code(1000, 2000, 2, b=[7]), "swap", "refuted"),
        (Code(BIG, 5, 2, b=[12345]), "swap", "refuted"),
        (Crc(32, 0x04C11DB7, 4000), "swap", "proved"),
        (Crc(1, 1, 8), "swap", "refuted"),  # A parity bit. Its witness must have b = 0.
        (Crc(2, 1, 8), "jump-twin", "refuted"),
    ],
)
def test_large_codes(code, typo, verdict):
    assert verify_detects(code, typo).verdict == verdict


def test_a_second_engine_confirms():
    isbn = Checksum(11, 10, [Check(modulus=11, weights=range(10, 0, -1))], b=[0])
    assert verify_detects(isbn, "swap", confirm=True).confirmed_by == "trying each error"
    assert verify_detects(isbn, "twin", confirm=True).verdict == "refuted"


def test_what_is_out_of_reach_is_unknown():
    knapsack = Check(modulus=2**200, weights=[1, 1] + [3**k for k in range(150, 250)])
    result = verify_detects(Checksum(2, 102, [knapsack], b=[5**80]), "swap", timeout=0.2)
    assert result.verdict == "unknown"
    assert all("out of time" in part for part in result.reason.split("; "))
    assert verify_detects(Crc(1, 1, 2**63), "swap").reason.startswith("out of memory")
    wide = Checksum(BIG, 2, [Check(modulus=BIG, weights=[1, 2])])
    assert "not confirmed" in verify_detects(wide, "swap", timeout=0.5, confirm=True).reason
