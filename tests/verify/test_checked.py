"""Checked verdicts: what the proved checkers are given, and what becomes of a search that lies."""

import json
import random
from itertools import combinations, product
from pathlib import Path

import pytest

from nlcodes import Code, Codec, InputError
from nlcodes._errors import Undecided
from nlcodes.verify import (
    Check,
    Checksum,
    Claim,
    Codebook,
    Crc,
    Css,
    Linear,
    LiuXing,
    Polynomial,
    Scheme,
    assert_detects,
    assert_distance,
    minimum_distance,
    verify_claims,
    verify_detects,
    verify_distance,
)
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking import calls
from nlcodes.verify._checking.automata import is_accepted
from nlcodes.verify._checking.calls import checker_calls
from nlcodes.verify._engines.automata.automaton import unfold
from nlcodes.verify._engines.base import Algorithm, Decider, Engine, Role
from nlcodes.verify._properties.detects import Detects
from nlcodes.verify._properties.distance import HasDistance
from nlcodes.verify._result import Finding
from nlcodes.verify._typos import is_typo
from tests.helpers import subject
from tests.verify.function.crcs import crc32c

TYPOS = "swap", "twin", "jump-swap", "jump-twin"
HAMMING = ["1010101", "0110011", "0001111"]
LUHN, WORDS = Scheme.named("luhn", 6), Codebook(["0011", "1100", "1111"])
EAN = Checksum(10, 6, [Check(modulus=10, weights=[3, 1] * 3)], b=[0])


def is_missed(claim, x, y):
    if isinstance(claim, int):
        return sum(a != b for a, b in zip(x, y, strict=True)) < claim
    return is_typo(claim, x, y)


def some_automaton(chance, n):
    """With its texts. Each position has an alphabet of its own, in an order of its own."""
    alphabets = [chance.sample("abcd", chance.randint(1, 3)) for _ in range(n)]
    steps = {key: chance.randrange(4) for key in product(range(5), repeat=3)}
    automaton = unfold(alphabets, 0, lambda *key: steps[key], (0).__eq__)
    words = filter(automaton.accepts, product(*(range(len(each)) for each in alphabets)))
    return automaton, [list(map(list.__getitem__, alphabets, word)) for word in words]


@pytest.mark.parametrize("slip", ["drop", "insert", "double"])
def test_two_automata_and_a_slip_mean_what_brute_force_says(slip):
    chance, answers = random.Random(0), []
    for _ in range(300):
        meant, words = some_automaton(chance, n := chance.randint(1, 4))
        typed, texts = some_automaton(chance, n - 1 if slip == "drop" else n + 1)
        answers.append(not any(is_typo(slip, *pair) for pair in product(words, texts)))
        assert is_accepted([meant, typed], slip, 0, Budget.start(600)) == answers[-1]
    assert 10 < sum(answers) < 290


def test_an_automaton_and_an_error_mean_what_brute_force_says():
    chance, answers = random.Random(0), set()
    for _ in range(100):
        automaton, texts = some_automaton(chance, chance.randint(1, 4))
        for claim in (1, 2, 3, 4, *TYPOS):
            holds = not any(is_missed(claim, *pair) for pair in combinations(texts, 2))
            assert is_accepted([automaton], claim, 0, Budget.start(600)) == holds
            answers.add((claim, holds))
    assert len(answers) == 15


def some_checksum(chance):
    q, n = chance.randint(2, 3), chance.randint(1, 4)

    def tables():
        return [chance.choices(range(4), k=q) for _ in range(n)]

    checks = [
        Check(modulus=chance.randint(1, 5), weights=chance.choices(range(-3, 5), k=n)),
        Check(xor=True, tables=tables()),
        Check(modulus=chance.randint(2, 4), tables=tables()),
        Check(xor=True, tables=tables()),
    ]
    checks = chance.sample(checks, chance.randint(1, 3))
    b = [chance.randrange(check.modulus or 4) for check in checks]
    return Checksum(q, n, checks, b=chance.choice([b, None]))


def test_each_call_on_a_checksum_says_what_brute_force_says():
    chance, answers = random.Random(0), set()
    for _ in range(60):
        examined = subject(code := some_checksum(chance))
        (sums,) = examined.representations()
        words = product(range(code.q), repeat=code.n)
        pairs = list(filter(examined.are_codewords, combinations(words, 2)))
        for claim in (2, 3, *TYPOS):
            holds = not any(is_missed(claim, *pair) for pair in pairs)
            for call in checker_calls(sums, claim, 60, Budget.start(600)):
                accepted = call.accepts()
                assert accepted == holds if call.is_exact else accepted <= holds
                answers.add((call.checker, call.is_exact, accepted, holds))
    assert len(answers) == 7


def linear_codes(chance):
    for width in (1, 3, 5, 8):
        for _ in range(6):  # With and without a constant term, and the factor x + 1.
            yield Crc(
                width, chance.randrange(1, 2**width), chance.randint(1, 12), notation="normal"
            )
    for q in (2, 3, 4, 8, 9):
        for _ in range(4):
            yield Polynomial(q, chance.randint(4, 8), [1, *chance.choices(range(q), k=3)])
            rows = [chance.choices(range(q), k=6) for _ in range(3)]
            yield from (Linear(q, generator=rows), Linear(q, parity_check=rows))


def test_each_call_on_a_linear_code_stops_at_its_distance():
    for code in linear_codes(random.Random(0)):
        distance = minimum_distance(code).distance
        for claimed in (distance, distance + 1):
            found = list(HasDistance(claimed).checks(subject(code), 60, Budget.start(600)))
            assert {call.accepts() for call in found} == {claimed == distance}, code


def test_a_function_that_is_a_crc_is_checked_with_the_shift():
    assert verify_distance(Linear.from_checksum(crc32c, 384, 32), 6).checked


def long_enough_or_even(text):
    return len(text) > 2 or sum(map(int, text)) % 2 == 0


def test_each_length_of_a_pattern_and_each_slip_is_checked():
    code = Scheme.from_validator(
        lambda text: len(text) in (2, 4) and sum(map(int, text)) % 2 == 0, "[01]{2}|[01]{4}"
    )
    assert verify_distance(code, 2).checked
    assert all(verify_detects(code, slip).checked for slip in ("drop", "insert", "double"))


LENGTHS = Scheme.from_validator(long_enough_or_even, "[01]{2,3}")


class LyingEngine(Engine):
    algorithm, role = Algorithm.BRUTE_FORCE, Role.ARGUMENT

    def run(self, lower, distance, budget):
        yield Finding(distance)


class LyingDecider(Decider):
    algorithm = Algorithm.BRUTE_FORCE

    def counterexample(self, budget):
        return None


@pytest.mark.parametrize(
    ("code", "claim", "checker"),
    [
        (LUHN, 3, "automata"),
        (LUHN, "swap", "automata"),
        (LENGTHS, 2, "automata"),
        (LENGTHS, "drop", "automata"),
        (EAN, 3, "automata"),
        (EAN, "swap", "automata"),
        (Crc.named("CRC-16/DNP", 136), 7, "sums"),
        (LiuXing(4, 87, 3, modulus=87), 3, "sums"),
        (Linear(3, generator=["1011", "0112"]), 4, "sums"),
        (Polynomial(4, 5, [1, 2, 1]), 4, "sums"),
        (Css(HAMMING, HAMMING), 4, "certificates"),
    ],
)
def test_a_search_that_lies_is_caught(monkeypatch, code, claim, checker):
    verify = verify_distance if isinstance(claim, int) else verify_detects
    assert verify(code, claim).verdict == "refuted"
    monkeypatch.setattr(HasDistance, "solvers", lambda *_: [LyingEngine()])
    monkeypatch.setattr(Detects, "solvers", lambda *_: [LyingDecider()])
    unchecked, result = verify(code, claim, check="off"), verify(code, claim)
    assert (unchecked.verdict, unchecked.checked) == ("proved", False)
    assert (result.verdict, result.checked) == ("unknown", False)
    assert result.reason.endswith(f"but the checker of {checker} refuses it: a bug in nlcodes")


@pytest.mark.parametrize(
    ("code", "distance"),
    [
        (LUHN, 2),
        (Codec.shortest(10, 3, 2), 2),
        (Codec.shortest(2, 12, 7), 7),
        (Crc.named("CRC-32/ISCSI", 128), 8),
        (Css(HAMMING, HAMMING), 3),
        (Linear(2, parity_check=HAMMING), 3),
        # Only this coset has distance 3, so the checker of sums refuses, and that is no bug.
        (Checksum(2, 4, [Check(modulus=16, weights=[1, 1, 4, 8])], b=[12]), 3),
    ],
)
def test_a_small_search_is_checked_unless_that_is_turned_off(code, distance):
    results = (verify_distance(code, distance, method="search", check=c) for c in ("auto", "off"))
    assert [(r.verdict, r.checked) for r in results] == [("proved", True), ("proved", False)]


def test_a_theorem_counts_and_an_argument_outside_the_kernel_does_not():
    assert verify_distance(Code(4, 1000, 9), 9, check="off").checked
    assert verify_detects(Code(4, 1000, 3), "swap", method="theorem", check="off").checked
    assert verify_distance(Polynomial(2, 15, [1, 0, 0, 1, 1]), 3, check="off").checked
    by_order = verify_distance(Crc.named("CRC-32/ISCSI", 2**30), 4)
    assert (by_order.verdict, by_order.checked) == ("proved", False)


def test_a_search_that_goes_on_from_a_theorem_does_not_count():
    """The BCH bound gives the Golay code only 5."""
    golay = Polynomial(2, 23, [1, 1, 0, 0, 0, 1, 1, 1, 0, 1, 0, 1])
    assert [verify_distance(golay, d, check="off").checked for d in (5, 7)] == [True, False]


def test_a_certificate_counts(tmp_path):
    code = Css(HAMMING, HAMMING)
    assert verify_distance(code, 3, write_certificate=tmp_path / "c", check="off").checked
    assert verify_distance(code, 3, certificate=tmp_path / "c", check="off").checked
    assert verify_distance(code, 3, confirm=True, check="off").checked


def test_require_waits_for_a_checker_that_auto_leaves_out(monkeypatch):
    monkeypatch.setattr(calls, "UNASKED", 0)  # It then needs a process of its own, too.
    monkeypatch.setattr("nlcodes.verify._verdicts.UNASKED", 0)
    assert [verify_distance(LUHN, 2, check=c).checked for c in ("auto", "require")] == [False, True]


@pytest.mark.parametrize(
    ("code", "distance", "cause"),
    [
        (WORDS, 2, "no proved checker applies"),
        (Crc.named("CRC-32/ISCSI", 2**30), 4, "out of memory: the checker of sums would need"),
        (Linear(65521, generator=[[1, 2, 3]]), 3, "the checker of sums would take about"),
    ],
)
def test_require_leaves_unknown_what_it_cannot_check(code, distance, cause):
    result = verify_distance(code, distance, check="require")
    assert (result.verdict, result.checked, result.certificate) == ("unknown", False, None)
    assert f"proved it, but that is not checked: {cause}" in result.reason
    with pytest.raises(AssertionError, match="is unknown"):
        assert_distance(code, distance, check="require")


def test_a_checker_keeps_within_the_memory():
    code = LiuXing(3, 200, 5)  # It would store 318,400 sums.
    (call,) = HasDistance(5).checks(subject(code), 60, Budget.start(600, 2**24))
    with pytest.raises(Undecided, match="out of memory"):
        call.accepts()


def test_require_keeps_a_refutation():
    result = verify_distance(WORDS, 3, check="require")
    assert (result.verdict, result.checked) == ("refuted", False)


def test_a_demand_in_the_claim_or_in_the_run_is_not_waived():
    for own, run in product(("auto", "require", "off"), repeat=2):
        claims = Claim("a", WORDS, 2, check=own), Claim("b", LUHN, 2, check=own)
        words, luhn = verify_claims(claims, check=run)
        assert bool(words) == ("require" not in (own, run))
        assert luhn.checked == ("require" in (own, run) or "off" not in (own, run))


@pytest.mark.parametrize("check", ["always", True, None, "Auto"])
def test_another_word_is_refused(check):
    for call in (
        lambda: verify_distance(LUHN, 2, check=check),
        lambda: assert_detects(LUHN, "swap", check=check),
        lambda: Claim("a", LUHN, 2, check=check),
        lambda: verify_claims([Claim("a", LUHN, 2)], check=check),
    ):
        with pytest.raises(InputError, match="check must be one of auto, require, off"):
            call()


def test_the_command(cli):
    luhn = "verify --scheme luhn -n 6 --distance 2"
    assert "is proved (search, checked, " in cli(luhn).stdout
    assert "is proved (search, not checked, " in cli(f"{luhn} --check off").stdout
    assert json.loads(cli(f"{luhn} --json").stdout)["results"][0]["checked"] is True
    assert cli(f"{luhn} --check sometimes").exit_code == 2
    Path("words.txt").write_text("0011\n1100\n")
    assert cli("verify --codebook words.txt --distance 2 --check require").exit_code == 3
    claim = 'name = "a"\nkind = "codebook"\nfile = "words.txt"\ndistance = 2\ncheck = "require"'
    Path("a.claims.toml").write_text(f"format = 1\n[[claim]]\n{claim}\n")
    assert cli("verify a.claims.toml --check off").exit_code == 3
