import random
from itertools import product

import pytest

from nlcodes import Code
from nlcodes._errors import Undecided
from nlcodes._fields import field
from nlcodes._proof.trusted.bch_certificate import Multiples, flaw
from nlcodes.verify import (
    Check,
    Checksum,
    Claim,
    Crc,
    Linear,
    LiuXing,
    Polynomial,
    Scheme,
    assert_detects,
    minimum_distance,
    verify_claims,
    verify_detects,
    verify_distance,
)
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.engines import NewCertificate
from nlcodes.verify._engines.base import CloserWords
from nlcodes.verify._engines.check_sums import theorem
from nlcodes.verify._engines.check_sums.brute_force import BruteForceSums
from nlcodes.verify._engines.check_sums.meet_in_the_middle import MeetInTheMiddle
from nlcodes.verify._engines.check_sums.smt import Smt
from nlcodes.verify._engines.cyclic import bch_bound, bch_roots, flint_check, order_and_parity
from nlcodes.verify._engines.linear.connected_clusters import ConnectedClusters
from nlcodes.verify._engines.linear.gray_code import GrayCode
from nlcodes.verify._engines.linear.information_sets import BrouwerZimmermann
from nlcodes.verify._engines.linear.light_clusters import LightClusters
from nlcodes.verify._kinds.linear import LinearSubject
from nlcodes.verify._result import Finding
from tests import brute
from tests.helpers import subject
from tests.verify.engines.test_check_sums import random_system

ISBN = Checksum(11, 10, [Check(modulus=11, weights=range(10, 0, -1))])


def stuck(*_):
    raise Undecided("out of time")


@pytest.fixture
def _without_the_checker(monkeypatch):
    monkeypatch.setattr(NewCertificate, "run", stuck)


def test_the_plain_search_against_brute_force():
    for code in map(random_system, range(200)):
        every_b, lower = Checksum(code.q, code.n, code.checks), 0
        try:
            for found in BruteForceSums(subject(code).translate).run(
                0, code.n + 1, Budget.start(600)
            ):
                lower = found.lower
        except (Undecided, CloserWords) as error:
            reason = str(error)
            assert f"weight {lower} keeps the checks" in reason
        assert lower == (brute.distance(every_b) or code.n + 1)


@pytest.mark.parametrize(
    ("code", "method", "by"),
    [
        (Code(1000, 10**6, 101), "theorem", {"cvc5"}),
        (ISBN, "search", {"plain search"}),
        (ISBN, "smt", {"search", "plain search"}),
    ],
)
def test_who_confirms_whom(code, method, by):
    distance = getattr(code, "d", 2)
    result = verify_distance(code, distance, method=method, confirm=True, timeout=600)
    assert (result.verdict, result.method) == ("proved", method)
    assert result.confirmed_by in by
    assert verify_distance(code, distance, method=method, timeout=600).confirmed_by is None


def test_without_cvc5_a_search_confirms_the_theorem(monkeypatch):
    monkeypatch.setattr(theorem, "replay", lambda _, solver: solver == "z3" or stuck())
    assert "search" in verify_distance(LiuXing(4, 23, 3), 3, confirm=True).confirmed_by


def test_a_refutation_needs_no_confirming():
    result = verify_distance(ISBN, 3, confirm=True)
    assert (result.verdict, result.confirmed_by) == ("refuted", None)


def test_unconfirmed_is_unknown(monkeypatch):
    monkeypatch.setattr(BruteForceSums, "run", stuck)
    monkeypatch.setattr(Smt, "run", stuck)
    claims = [Claim("own key", ISBN, 2, confirm=True), Claim("no key", ISBN, 2)]
    first, second = verify_claims(claims)
    assert (first.verdict, second.verdict) == ("unknown", "proved")
    assert "meeting in the middle proved it, but that is not confirmed" in first.reason
    assert not any(verify_claims(claims, confirm=True))


@pytest.mark.parametrize("z3", ["answers", "is stuck"])
def test_planted_a_search_that_proves_anything_is_reported_as_a_bug(monkeypatch, z3):
    monkeypatch.setattr(
        MeetInTheMiddle, "run", lambda _, lower, distance, budget: [Finding(distance)]
    )
    if z3 == "is stuck":
        monkeypatch.setattr(Smt, "run", stuck)
    assert verify_distance(ISBN, 3, method="search", check="off").verdict == "proved"
    result = verify_distance(ISBN, 3, method="search", confirm=True, timeout=600)
    assert (result.verdict, result.confirmed_by) == ("unknown", None)
    assert "a bug in nlcodes" in result.reason


def proves_anything(engine, lower, distance, budget):
    return [Finding(distance)]


def test_a_disagreement_names_both_algorithms(monkeypatch):
    monkeypatch.setattr(MeetInTheMiddle, "run", proves_anything)
    monkeypatch.setattr(BruteForceSums, "run", stuck)
    reason = verify_distance(ISBN, 3, method="search", confirm=True, timeout=600).reason
    assert reason == "meeting in the middle proved it, but Z3's model refutes it: a bug in nlcodes"


@pytest.mark.parametrize("code", [ISBN, Linear(2, parity_check=["1011101", "0110011"])])
@pytest.mark.usefixtures("_without_the_checker")
def test_a_third_engine_cannot_hide_what_brute_force_found(monkeypatch, code):
    for engine in (MeetInTheMiddle, BrouwerZimmermann, ConnectedClusters, Smt, GrayCode):
        monkeypatch.setattr(engine, "run", proves_anything)
        monkeypatch.setattr(engine, "seconds", lambda *_: 1)
    monkeypatch.setattr(LightClusters, "run", lambda *_: ())
    monkeypatch.setattr(BruteForceSums, "seconds", lambda *_: 0)
    result = verify_distance(code, 3, method="smt", confirm=True, timeout=600)
    assert result.verdict == "unknown"
    assert "brute force finds that a difference of weight 2 keeps the checks" in result.reason


def test_planted_a_bch_checker_that_accepts_anything_is_not_confirmed(monkeypatch):
    def boastful(code, distance, search=bch_roots.search):
        return search(code, distance).certificate._replace(distance=distance), None

    monkeypatch.setattr(bch_roots, "search", boastful)
    monkeypatch.setattr(bch_bound, "flaw", lambda *_: None)
    monkeypatch.setattr(bch_bound, "replay", lambda *_, **__: None)
    assert verify_distance(Polynomial(2, 15, [1, 0, 0, 1, 1]), 3, confirm=True)
    code = Polynomial(2, 15, [1, 1, 1, 1, 1, 1, 0, 1, 1])
    assert minimum_distance(Linear(2, generator=subject(code).basis(None))).distance < 5
    assert verify_distance(code, 5, method="algebra")
    reason = verify_distance(code, 5, method="algebra", confirm=True).reason
    assert "FLINT's check of the certificate fails: a bug in nlcodes" in reason


@pytest.mark.parametrize(
    "code",
    [
        Multiples(2, 0b11, 15, (1, 1, 1, 0, 1, 0, 0, 0, 1)),
        Multiples(3, 4, 11, (1, 0, 2, 1, 2, 2)),
        Multiples(4, 7, 5, (1, 2, 1)),
    ],
)
def test_both_checkers_accept_the_same_bch_certificates(code):
    true, chance = bch_roots.search(code, 9).certificate, random.Random(0)
    assert flint_check.has_root_run(code, true)
    for _ in range(300):
        key = chance.choice(true._fields)
        size = true.p * true.modulus if key == "modulus" else true.modulus // true.p
        claim = true._replace(**{key: chance.randrange(1, 9 if key == "distance" else size + 2)})
        longer = code._replace(n=code.n + chance.randrange(2))
        if max(claim.alpha, claim.beta, claim.subfield_root) * claim.p <= claim.modulus * 1.5:
            accepted = flaw(longer, claim, lambda: None) is None
            assert flint_check.has_root_run(longer, claim) == accepted, claim


def test_the_second_checker_of_orders_against_brute_force():
    for generator, n in product(range(2, 64), (6, 7, 8, 9)):
        words = [0]
        for shift in range(n - generator.bit_length() + 1):
            words += [word ^ generator << shift for word in words]
        true = min(word.bit_count() for word in words[1:])
        odd = generator // (generator & -generator)
        for distance, order in product((2, 3, 4, 5), range(1, 32)):
            claim = generator, n, distance, odd, order, [2, 3, 4, 5, 7, 31]
            assert distance <= true or not flint_check.has_order_and_parity(*claim)


def test_planted_an_order_checker_that_accepts_anything_is_not_confirmed(monkeypatch):
    false = order_and_parity.Order(0b1011, 21, ((2, 1), (3, 2), (7, 3)))
    monkeypatch.setattr(order_and_parity, "find_order", lambda *_: false)
    monkeypatch.setattr(order_and_parity, "proved_distance", lambda *_: 3)
    assert verify_distance(Crc(3, 3, 10), 3, method="algebra", check="off")
    assert "a bug" in verify_distance(Crc(3, 3, 10), 3, method="algebra", confirm=True).reason


REED_MULLER = [[1] * 64, *([x >> i & 1 for x in range(64)] for i in range(6))]
NEIGHBOURS = [[int(j in (i, i + 1)) for j in range(60)] for i in range(59)]


@pytest.mark.parametrize(
    ("code", "distance"),
    [
        (Linear(2, generator=[[1] * 60]), 60),
        (Linear(2, parity_check=NEIGHBOURS), 60),
        (Linear(9, parity_check=NEIGHBOURS), 60),
        (Linear(2, generator=REED_MULLER * 2), 32),
        (Polynomial(5, 60, [1] * 60), 60),
    ],
)
@pytest.mark.usefixtures("_without_the_checker")
def test_a_code_with_few_words_is_confirmed_by_listing_them(code, distance, monkeypatch):
    monkeypatch.setattr(LinearSubject, "stated", lambda _: ())  # Some are cyclic or sparse too.
    assert verify_distance(code, distance, confirm=True, timeout=600).confirmed_by == "listing"


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9])
def test_listing_against_the_other_engines(q, monkeypatch):
    monkeypatch.setattr("nlcodes.verify._engines.linear.gray_code._SYMBOLS_AT_ONCE", 64)
    chance = random.Random(q)
    for _ in range(20):
        n = chance.randint(1, 5 if q > 4 else 8)
        rows = [[chance.randrange(q) for _ in range(n)] for _ in range(chance.randint(1, 4))]
        code = Linear(q, **{chance.choice(["generator", "parity_check"]): rows})
        listing = next(e for e in subject(code).engines() if isinstance(e, GrayCode))
        *_, last = listing.run(0, n + 1, Budget.start(600))
        assert last.lower == minimum_distance(code).lower


def reed_solomon(q, n, checks):
    over, g = field(q), [1]
    for i in range(checks):
        scaled = [over.multiply(over.exp[i], c) for c in g]
        g = list(map(over.subtract, [*g, 0], [0, *scaled]))
    return Polynomial(q, n, g)


@pytest.mark.parametrize("typo", ["swap", "twin", "jump-swap", "jump-twin"])
def test_distance_3_settles_every_typing_error(typo):
    for code in (Crc.named("CRC-32", 2**24), reed_solomon(4096, 300, 4)):
        assert verify_detects(code, typo, timeout=600)


def test_time_is_blamed_only_when_it_ran_out(monkeypatch):
    monkeypatch.setattr(Smt, "run", lambda *_: [])
    assert verify_distance(ISBN, 2, method="smt").reason == "no method could go further"
    with pytest.raises(Undecided, match=r"^it would take about 1e\+03 s, more than is left"):
        Budget.start(60).check(about_to_spend=1000)


def test_assert_detects():
    assert_detects(Scheme.named("verhoeff", 8), "swap", confirm=True)
    with pytest.raises(AssertionError, match=r"(?s)detecting every swap is refuted.*09"):
        assert_detects(Scheme.named("luhn", 8), "swap")
