"""Writing and checking certificates: in Python, in claims files and from the command."""

import gzip
import json
import pickle
import random
import time
import tracemalloc
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from benchmarks.sparse_codes import BICYCLES, bicycle
from nlcodes import Code, InputError
from nlcodes.verify import (
    Claim,
    Crc,
    Css,
    Linear,
    Polynomial,
    assert_distance,
    load_claims,
    minimum_distance,
    verify_claims,
    verify_distance,
)
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking import engines, evidence, tree
from nlcodes.verify._checking.evidence import listed
from nlcodes.verify._checking.file import Certificate, Stored, packed, stored
from nlcodes.verify._checking.judge import CertificateChecker, StatedMatrices
from nlcodes.verify._checking.tree import Tree, TreeMaker
from nlcodes.verify._engines.check_sums.smt import Smt
from nlcodes.verify._properties.distance import certifiable
from nlcodes.verify._result import Finding
from proofs import checker_trials
from tests.helpers import claims_file
from tests.verify.brute_css import logical_operators, random_checks, shor
from tests.verify.certificates.codes import EXTENDED_GOLAY, GOLAY, HAMMING, SECDED, dense

pytestmark = pytest.mark.slow

CLAIM = 'name = "h"; kind = "linear"; q = 2; parity_check = "h.txt"; distance = 3'
VERIFY = "verify --parity-check h.txt -q 2"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("h.txt").write_text("1110100\n0111010\n1101001\n")
    assert verify_distance(HAMMING, 3, write_certificate="h.cert")


@pytest.mark.parametrize(("code", "d"), [(GOLAY, 7), (EXTENDED_GOLAY, 8), (SECDED, 4)])
def test_published_distances(code, d):
    assert verify_distance(code, d, write_certificate="new.cert").method == "checker"
    written = Path("new.cert").read_bytes()
    assert all(verify_distance(code, less, certificate="new.cert") for less in (d, d - 1, 1))
    refused = verify_distance(code, d + 1, certificate="new.cert")
    assert (refused.verdict, refused.witness) == ("unknown", None)
    assert f"written for distance {d}" in refused.reason
    refuted = verify_distance(code, d + 1, write_certificate="new.cert")
    assert (refuted.verdict, sum(refuted.witness[1])) == ("refuted", d)
    assert Path("new.cert").read_bytes() == written


def test_random_codes_against_the_searches_and_against_each_others_certificates():
    chance, before = random.Random(0), []
    for number in range(60):
        n, key = chance.choice([1, 6, 9]), chance.choice(["generator", "parity_check"])
        rows = [[chance.randrange(2) for _ in range(n)] for _ in range(chance.randint(1, 7))]
        code = Linear(2, **{key: rows})
        d = minimum_distance(code).lower
        assert verify_distance(code, d, write_certificate=f"{number}.cert")
        before.append(stored(f"{number}.cert"))
        for other in before[-8:] if d <= n else ():
            assert verify_distance(code, d + 1, certificate=other).verdict == "unknown"


def test_quantum_codes_against_brute_force():
    """Shor's codes have stabilizers below their distance, and either type may be the lighter."""
    chance = np.random.default_rng(0)
    pairs = [shor(2, 4), shor(4, 2), shor(3, 3), *(random_checks(chance, 8) for _ in range(40))]
    for hx, hz in pairs:
        if operators := logical_operators(hx, hz) | logical_operators(hz, hx):
            code, d = Css(hx, hz), min(map(sum, operators))
            assert verify_distance(code, d, write_certificate="q.cert")
            assert verify_distance(code, d + 1, certificate="q.cert").verdict == "unknown"
            assert verify_distance(code, d + 1, write_certificate="q.cert").witness[1] in operators


def test_a_tree_for_one_type_does_not_prove_the_other():
    code = Css(*shor(2, 4))
    n, sides, _ = listed(certifiable(code, 1), budget := Budget.start(600))
    first = TreeMaker(n, *sides[0], 4, budget).make((), 10**6, budget)
    for trees in ((first,), (first, first)):
        given = Stored(Path(), Certificate(n, 4, trees))
        for either in (code, Css(code.hz, code.hx)):
            assert verify_distance(either, 4, certificate=given).verdict == "unknown"


def test_the_gross_code(cli):
    for name, matrix in zip(("hx", "hz"), bicycle(*BICYCLES[144, 12, 12]), strict=True):
        np.savetxt(name, matrix, "%d")
    run = cli("verify --hx hx --hz hz --distance 12 --write-certificate q --timeout 600 --json")
    (result,) = json.loads(run.stdout)["results"]
    assert [result[key] for key in ("verdict", "lower_x", "lower_z")] == ["proved", 12, 12]
    assert Path("q").stat().st_size < 10**6


def test_symmetry_shortens_a_certificate_and_only_then_is_the_format_2(monkeypatch):
    code = Css(*bicycle(*BICYCLES[90, 8, 10]))
    assert verify_distance(code, 10, write_certificate="short.cert")
    monkeypatch.setattr(engines, "symmetries_of", lambda *_: ((), None))
    assert verify_distance(code, 10, write_certificate="long.cert")
    short, long = (stored(f"{name}.cert").certificate for name in ("short", "long"))
    assert (len(short.trees), len(long.trees)) == (1, 2)
    assert short.size * 10 < long.size
    assert [json.loads(gzip.decompress(packed(c)))["format"] for c in (short, long)] == [2, 1]
    assert verify_distance(code, 11, certificate="short.cert").verdict == "unknown"


def test_symmetric_codes_against_brute_force(monkeypatch):
    monkeypatch.setattr(engines, "_FEW_STEPS", 0)
    chance, used = random.Random(0), Counter()
    for _ in range(120):
        stated, true = checker_trials.true_certificate(chance)
        if true.distance > stated.n:
            continue
        code = (
            Css(*stated.css)
            if stated.css
            else Linear(2, generator=stated.generator, parity_check=stated.parity_check)
        )
        assert verify_distance(code, true.distance, write_certificate="s.cert")
        assert (
            verify_distance(code, true.distance + 1, write_certificate="s.cert").verdict
            == "refuted"
        )
        written = stored("s.cert").certificate
        used.update(symmetries=bool(written.symmetries), exchange=bool(written.exchange))
    assert min(used["symmetries"], used["exchange"]) > 5


# The last position is a word by itself, so the distance is 1. Without it, the distance is 3.
WEAK = Linear(2, parity_check=[[*row, 0] for row in HAMMING.parity_check])


def assert_caught(code, distance):
    result = verify_distance(code, distance, write_certificate="new.cert")
    assert (result.verdict, Path("new.cert").exists()) == ("unknown", False)
    assert "a bug in nlcodes" in result.reason


def test_planted_a_transpose_that_drops_a_column(monkeypatch):
    monkeypatch.setattr(evidence, "transposed", lambda rows, n: tree.transposed(rows, n)[:-1])
    monkeypatch.setattr(engines, "TreeMaker", lambda n, *more: TreeMaker(n - 1, *more))
    assert_caught(WEAK, 3)


def test_planted_a_length_that_is_too_small(monkeypatch):
    monkeypatch.setattr(
        "nlcodes.verify._kinds.linear.StatedMatrices", lambda n, *m: StatedMatrices(n - 1, *m)
    )
    assert_caught(WEAK, 3)


def test_planted_the_rows_of_a_better_code(monkeypatch):
    better = certifiable(Linear(2, parity_check=[*WEAK.parity_check, [0] * 7 + [1]]), 3)
    monkeypatch.setattr(engines, "listed", lambda _, budget: listed(better, budget))
    assert_caught(WEAK, 3)


def test_planted_an_engine_that_works_on_a_smaller_distance(monkeypatch):
    honest = engines.NewCertificate.evidence
    monkeypatch.setattr(
        engines.NewCertificate, "evidence", lambda self, d, budget: honest(self, d - 1, budget)
    )
    assert_caught(HAMMING, 4)


def test_no_engine_reports_a_bound_by_itself():
    for engine in (engines.GivenCertificate, engines.NewCertificate, engines.WrittenCertificate):
        assert engine.run is CertificateChecker.run


def test_planted_a_false_symmetry_and_a_false_exchange(monkeypatch):
    monkeypatch.setattr(TreeMaker, "estimate", lambda *_: engines._FEW_STEPS + 1)
    monkeypatch.setattr(engines, "symmetries_of", lambda *_: ([[*range(1, 8), 0]], None))
    assert_caught(WEAK, 3)
    monkeypatch.setattr(engines, "symmetries_of", lambda *_: ((), [*range(8)]))
    assert_caught(Css(*shor(2, 4)), 4)


@pytest.mark.parametrize(
    ("code", "d"),
    [
        (Polynomial(2, 23, [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1]), 7),
        (Polynomial(2, 7, [1, 0, 1, 1]), 3),
        (Polynomial(2, 8, [1, 0, 1, 1]), 2),
        (Polynomial(2, 8, [1, 0, 1, 1, 0]), 3),
        (Crc.named("CRC-8/SMBUS", 119), 4),
        (Crc.named("CRC-8/SMBUS", 120), 2),
    ],
)
def test_a_code_that_is_given_by_its_polynomial(code, d):
    assert verify_distance(code, d, write_certificate="g.cert").method == "checker"
    assert all(verify_claims([Claim("g", code, d, certificate="g.cert")]))
    assert verify_distance(code, d + 1, certificate="g.cert").verdict == "unknown"
    assert sum(verify_distance(code, d + 1, write_certificate="g.cert").witness[1]) == d


def test_a_very_long_crc_is_turned_down_before_any_work():
    result = verify_distance(Crc.named("CRC-32", 2**40), 2, write_certificate="new.cert")
    assert "too long for a certificate" in result.reason


def test_checks_that_the_generator_fails_prove_nothing():
    """The tree is right for the certificate's own checks, which are those of a better code."""
    assert verify_distance(GOLAY, 7, write_certificate="golay.cert")
    worse = Linear(2, generator=[*GOLAY.generator, (1,) + (0,) * 22])
    assert "other matrices" in verify_distance(worse, 7, certificate="golay.cert").reason


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"n": 8}, "it is for a code of length 8, and this one has 7"),
        ({"trees": ()}, "it is for no kind of code"),
        ({"checks": []}, "it is for a code given by a generator matrix, and this is a code given"),
        ({"trees": (Tree([], []),)}, "or was altered"),
    ],
)
def test_a_refusal_says_why(change, why):
    Path("other.cert").write_bytes(packed(replace(stored("h.cert").certificate, **change)))
    result = verify_distance(HAMMING, 3, certificate="other.cert")
    assert result.verdict == "unknown"
    assert why in result.reason
    with pytest.raises(AssertionError, match="the certificate is refused"):
        assert_distance(HAMMING, 3, certificate="other.cert")


def test_checking_runs_no_search(monkeypatch):
    monkeypatch.setattr(engines, "TreeMaker", None)
    monkeypatch.setattr("nlcodes.verify._kinds.linear.LinearSubject.engines", None)
    assert verify_distance(HAMMING, 3, certificate="h.cert")


def test_planted_a_wrong_maker_writes_nothing(monkeypatch):
    monkeypatch.setattr(TreeMaker, "_judge", lambda *_: ((-1,), 0))
    result = verify_distance(HAMMING, 4, write_certificate="new.cert")
    assert (result.verdict, Path("new.cert").exists()) == ("unknown", False)
    assert "a bug in nlcodes" in result.reason


def test_a_large_one_is_checked_in_a_process_that_the_timeout_stops():
    long = Tree([], [7] * 10**7)
    given = stored("h.cert")
    slow = replace(given, certificate=replace(given.certificate, trees=(long,)))
    assert verify_distance(HAMMING, 3, certificate=slow, timeout=0.1).reason == "out of time"
    assert verify_distance(HAMMING, 3, certificate=slow, memory=2**24).reason == "out of memory"


def test_reading_and_checking_share_the_timeout(tmp_path):
    assert verify_distance(HAMMING, 3, write_certificate=tmp_path / "h.cert")
    given = stored(tmp_path / "h.cert")
    assert given._reading_seconds > 0
    slow = replace(given, _reading_seconds=100)
    late, in_time = verify_claims(
        [Claim("h", HAMMING, 3, certificate=slow, timeout=limit) for limit in (99, 600)]
    )
    assert (late.reason, in_time.verdict) == ("out of time", "proved")
    assert min(late.seconds, in_time.seconds) >= 100


def test_a_symmetry_that_is_dearer_than_the_tree_is_left_out():
    """Each shift preserves a repetition code, but moves these checks to long sums of them."""
    chain = np.eye(1199, 1200, dtype=int) + np.eye(1199, 1200, 1, int)
    code = certifiable(Linear(2, parity_check=np.random.default_rng(0).permutation(chain, 1)), 1200)
    for patience, has_symmetries in (None, True), (1, False):
        made = engines.NewCertificate(code, patience).evidence(1200, Budget.start(600))
        _, (_, symmetries, *_) = made.arguments
        assert bool(symmetries) == has_symmetries


def test_a_busy_machine_checks_what_an_idle_one_does(monkeypatch):
    """The search for symmetries, without which this tree is too large, waits for a minute."""
    code, find, clock = Css(*bicycle(*BICYCLES[144, 12, 12])), engines.symmetries_of, time.monotonic

    def after_waiting(*given):
        monkeypatch.setattr(time, "monotonic", lambda: clock() + 60)
        return find(*given)

    monkeypatch.setattr(engines, "symmetries_of", after_waiting)
    assert verify_distance(code, 12, timeout=600).checked


@pytest.mark.parametrize(("limit", "spent"), [("timeout", "time"), ("memory", "memory")])
def test_reading_stops_at_the_limits(cli, limit, spent):
    """The file is cut short, so a reader that got to its end would raise."""
    Path("big.cert").write_bytes(gzip.compress(b'{"steps":[' + b"1000," * 2_200_000, 1))
    Path("a.toml").write_text(claims_file(f'{CLAIM}; certificate = "big.cert"'))
    limits, flag = {"timeout": ({limit: 1e-4}, "0.0001"), "memory": ({limit: 2**24}, "16")}[limit]
    reason = f"out of {spent} while reading the certificate"
    assert verify_distance(HAMMING, 3, certificate="big.cert", **limits).reason == reason
    assert verify_claims(load_claims("a.toml", **limits))[0].reason == reason
    for what in ("verify a.toml", f"{VERIFY} --distance 3 --certificate big.cert"):
        run = cli(f"{what} --{limit} {flag} --json")
        assert run.exit_code == 3
        assert f"out of {spent}" in json.loads(run.stdout)["results"][0]["reason"]
    (result,) = verify_claims([Claim("h", HAMMING, 3, certificate="big.cert", timeout=1e-4)])
    assert "out of time" in result.reason
    assert "is a certificate" in cli("verify h.cert").stderr


@pytest.mark.parametrize("filler", [b"1.5,", b" ", "\U0001f600    ".encode()])
def test_reading_keeps_to_the_memory_whatever_the_file_holds(filler):
    Path("big.cert").write_bytes(gzip.compress(b"[" + filler * (2**25 // len(filler)), 1))
    tracemalloc.start()
    try:
        assert "out of memory" in stored("big.cert", memory=2**24).certificate
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()


def test_the_answer_of_that_process_counts(monkeypatch):
    monkeypatch.setattr(engines, "_WORK_IN_THIS_PROCESS", 0)
    assert verify_distance(HAMMING, 3, certificate="h.cert")
    assert "refused" in verify_distance(HAMMING, 4, certificate="h.cert").reason


def test_too_large_is_said_with_the_estimate_before_any_tree_is_made(monkeypatch):
    monkeypatch.setattr(TreeMaker, "make", None)
    for code, d, limits, words in [
        (dense(50, 100), 11, {}, "a certificate has room for 17,000,000"),
        (dense(30, 70), 9, {"memory": 2**24}, "the memory allowed has room for"),
    ]:
        result = verify_distance(code, d, write_certificate="new.cert", **limits)
        assert (result.verdict, Path("new.cert").exists()) == ("unknown", False)
        assert "the certificate would have about" in result.reason
        assert words in result.reason
    monkeypatch.setattr(engines, "_seconds_a_step", lambda *_: 100)
    assert "past the timeout" in verify_distance(HAMMING, 3, write_certificate="new.cert").reason


def test_a_very_long_code_is_turned_down_before_any_work(monkeypatch):
    monkeypatch.setattr(engines, "checks_of", None)
    result = verify_distance(Linear(2, generator=["1" * 10**5]), 2, write_certificate="new.cert")
    assert "too long for a certificate" in result.reason


def test_a_tree_that_outgrows_its_estimate_is_given_up(monkeypatch):
    monkeypatch.setattr(TreeMaker, "estimate", lambda *_: 1)
    monkeypatch.setattr(engines, "_MOST_STEPS", 1000)
    assert "outgrew" in verify_distance(GOLAY, 7, write_certificate="new.cert").reason


def test_the_estimate_is_near():
    n, (side,), _ = listed(certifiable(EXTENDED_GOLAY, 1), budget := Budget.start(600))
    maker = TreeMaker(n, *side, 8, budget)
    assert 0.7 < maker.estimate((), 1e9, budget) / len(maker.make((), 10**9, budget).steps) < 1.4


def test_confirm_asks_the_checker_where_it_is_affordable(monkeypatch):
    assert verify_distance(GOLAY, 7, confirm=True, timeout=600).confirmed_by == "checker"
    by = verify_distance(HAMMING, 3, certificate="h.cert", confirm=True).confirmed_by
    assert by not in (None, "checker")
    monkeypatch.setattr(engines, "_seconds_a_step", lambda *_: 1)
    assert verify_distance(GOLAY, 7, confirm=True).confirmed_by not in (None, "checker")


def test_dense_rows_are_turned_down_before_the_checker_reads_them():
    dense = Linear(2, parity_check=[[1] * 20_000] * 3)
    assert verify_distance(dense, 2, confirm=True, timeout=600).confirmed_by != "checker"
    result = verify_distance(dense, 2, write_certificate="dense.cert", timeout=5)
    assert "rows so dense" in result.reason


def test_planted_the_checker_does_not_confirm_a_method_that_proves_anything(monkeypatch):
    monkeypatch.setattr(Smt, "run", lambda _, lower, distance, budget: [Finding(distance)])
    result = verify_distance(HAMMING, 4, method="smt", confirm=True)
    assert "the proved checker refutes it: a bug in nlcodes" in result.reason


def test_a_claim_carries_its_certificate_to_where_the_file_is_not():
    Path("in").mkdir()
    Path("h.txt").rename("in/h.txt")
    Path("h.cert").rename("in/h.cert")
    Path("in/a.toml").write_text(claims_file(f'{CLAIM}; certificate = "h.cert"', CLAIM))
    claims = pickle.loads(pickle.dumps(load_claims("in/a.toml")))
    Path("in/h.cert").unlink()
    assert [(r.verdict, r.method) for r in verify_claims(claims, method="search")] == [
        ("proved", "checker"),
        ("proved", "search"),
    ]
    assert len(set(claims)) == 2


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: verify_distance(Code(2, 7, 3), 3, certificate="h.cert"), "serves only"),
        (lambda: verify_distance(Linear(3, generator=["1"]), 1, write_certificate="x"), "q = 2"),
        (lambda: verify_distance(Polynomial(3, 2, [1, 1]), 1, write_certificate="x"), "q = 2"),
        (lambda: verify_distance(HAMMING, certificate="h.cert"), "say which distance"),
        (lambda: verify_distance(HAMMING, 3, certificate="h.cert", method="smt"), "no method"),
        (lambda: verify_distance(HAMMING, 3, certificate="h", write_certificate="x"), "one at a"),
        (lambda: verify_distance(HAMMING, 3, write_certificate="h.txt"), "so it stays"),
        (lambda: verify_distance(HAMMING, 3, write_certificate="no/x"), "no such folder"),
        (lambda: Claim("h", HAMMING, 4, certificate="h.cert", expect="refuted"), "refutes nothing"),
        (lambda: Claim("h", HAMMING, detects="swap", certificate="h.cert"), "proves a distance"),
        (lambda: Claim("h", HAMMING, 3, certificate="none.cert"), "none.cert: no such file"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_the_command(cli):
    Path("a.toml").write_text(claims_file(CLAIM))
    assert cli("verify a.toml --write-certificate new.cert --junit out.xml").exit_code == 0
    assert Path("new.cert").read_bytes() == Path("h.cert").read_bytes()
    run = cli(f"{VERIFY} --distance 3 --certificate new.cert --json")
    (result,) = json.loads(run.stdout)["results"]
    assert (run.exit_code, result["verdict"], result["method"]) == (0, "proved", "checker")
    assert cli(f"{VERIFY} --distance 4 --certificate new.cert").exit_code == 3
    assert cli(f"{VERIFY} --distance 4 --write-certificate new.cert").exit_code == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("verify two.toml --certificate h.cert", "is for one claim"),
        ("verify own.toml --write-certificate h.cert", "a certificate of its own"),
        (f"{VERIFY} --distance 3 --certificate h.cert --write-certificate x", "not go together"),
        (f"{VERIFY} --distance 3 --certificate h.cert --method smt", "choose no method"),
        (f"{VERIFY} --distance 3 --write-certificate x --jobs 2", "--jobs"),
        (f"{VERIFY} --distance 3 --write-certificate x --junit ./x", "the same file"),
        (f"{VERIFY} --distance 3 --certificate h.cert --junit h.cert", "this run reads that file"),
        (f"{VERIFY} --distance 3 --write-certificate h.txt", "so it stays"),
    ],
)
def test_bad_commands_change_no_file(cli, arguments, words):
    Path("two.toml").write_text(claims_file(CLAIM, CLAIM))
    Path("own.toml").write_text(claims_file(f'{CLAIM}; certificate = "h.cert"'))
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = cli(arguments)
    assert (run.exit_code, run.stdout) == (2, "")
    assert words in " ".join(run.stderr.split())
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
