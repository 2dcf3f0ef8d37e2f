"""The kind `css`, against brute force and published parameters."""

import json
import pickle
from itertools import islice
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import io, sparse

from benchmarks.sparse_codes import BICYCLES, bicycle, toric
from nlcodes import InputError, LimitError
from nlcodes.verify import Css, Verdict, load_claims, minimum_distance, verify_distance
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Role
from nlcodes.verify._engines.linear import css, light_clusters, row_sums
from nlcodes.verify._engines.linear.light_clusters import LightClusters
from nlcodes.verify._engines.linear.row_space import RowSpace
from nlcodes.verify._engines.linear.symmetries import ColourRefinement, Symmetries
from tests.helpers import ROOT, SAVED_AS, claims_file, subject
from tests.verify.brute_css import (
    always_average,
    every_word,
    logical_operators,
    random_checks,
    shor,
    small_bicycles,
)

BUDGET = Budget.start(3600)
HAMMING = ["1010101", "0110011", "0001111"]
SHOR = Css(*shor(3, 3))


def as_json(hx, hz, **more):
    checks = {t: [np.flatnonzero(r).tolist() for r in h] for t, h in (("X", hx), ("Z", hz))}
    return json.dumps({"n": len(hx[0]), "checks": checks, **more}, indent=1)


def small_codes(seed):
    """With the logical operators of each type."""
    chance = np.random.default_rng(seed)
    pairs = [random_checks(chance, chance.integers(2, 13)) for _ in range(16)]
    pairs += [*small_bicycles(chance), shor(2 + seed % 2, 4), shor(4, 3)[:: 1 - 2 * (seed % 2)]]
    # Degenerate codes whose light stabilizers are not among their rows.
    for blocks in (3, 4):
        order = chance.permutation(3 * blocks)
        pairs.append([(np.cumsum(h, axis=0)[:, order] % 2).tolist() for h in shor(blocks, 3)])
    for hx, hz in pairs:
        if x := logical_operators(hx, hz):
            yield Css(hx, hz), {"X": x, "Z": logical_operators(hz, hx)}
        else:
            with pytest.raises(InputError, match="k is 0"):
                Css(hx, hz)


@pytest.mark.parametrize("seed", range(4))
def test_each_engine_alone_against_brute_force(seed, monkeypatch):
    monkeypatch.setattr(row_sums, "_SMALL_BYTES", 2**17 * (seed // 2))
    monkeypatch.setattr(row_sums, "_TILE_WIDTH", 5 if seed % 2 else 2**13)
    monkeypatch.setattr(light_clusters, "_CLUSTERS_A_POSITION", 10**6)
    if seed % 2:
        always_average(monkeypatch)
    degenerate = 0
    for code, logical in small_codes(seed):
        least = {pauli: min(map(sum, words)) for pauli, words in logical.items()}
        distance = min(least.values())
        degenerate += any(0 < sum(row) < distance for row in code.hx + code.hz)
        for claim in (distance, distance + 1, code.n + 1):
            for engine in (examined := subject(code)).engines():
                if engine.role is Role.CHECKER:
                    continue
                is_exact = engine.role is not Role.HEURISTIC
                found = list(islice(engine.run(0, claim, BUDGET), None if is_exact else 16))
                assert max(f.lower for f in found) == distance * is_exact
                witnesses = [f.witness[1] for f in found if f.witness]
                assert set(witnesses) <= logical["X"] | logical["Z"]
                assert list(map(sum, witnesses[-1:])) == [distance] * (distance < claim)
            bounds = examined.report(None, 1).details
            assert distance <= bounds["lower_x"] <= least["X"]
            assert distance <= bounds["lower_z"] <= least["Z"]
    assert degenerate >= 2


def test_verdicts_and_the_type_of_a_witness():
    for code, logical in small_codes(9):
        distance = min(map(sum, logical["X"] | logical["Z"]))
        assert minimum_distance(code).distance == distance
        assert verify_distance(code, distance, confirm=True).confirmed_by
        refuted = verify_distance(code, distance + 1)
        (pauli,) = (t for t in "XZ" if f"the witness is of type {t}" in refuted.notes)
        assert refuted.witness[0] == (0,) * code.n
        assert refuted.witness[1] in logical[pauli]


def test_the_recheck_takes_just_the_logical_operators():
    examined, zero = subject(SHOR), (0,) * 9
    taken = {w for w in map(tuple, every_word(9).tolist()) if examined.are_codewords((zero, w))}
    assert taken == logical_operators(SHOR.hx, SHOR.hz) | logical_operators(SHOR.hz, SHOR.hx)
    word = min(taken)
    for pair in [(word, word), (zero, word[1:]), (zero, tuple(3 * bit for bit in word))]:
        assert not examined.are_codewords(pair)


def test_a_missing_logical_operator_proves_nothing(monkeypatch):
    """The first qubit is bare, so with its operators left out the distance would seem to be 3."""
    code, real = Css(*(["0" + row for row in HAMMING],) * 2), css._kernel
    assert verify_distance(code, 2).verdict is Verdict.REFUTED

    def forgetful(checks, budget):
        """The logical operators are a kernel on fewer positions than the code has."""
        form = real(checks, budget)
        if checks.shape[1] == code.n:
            return form
        kept = form.information > form.information.min()
        return SimpleNamespace(generator=lambda: form.generator()[kept])

    monkeypatch.setattr(css, "_kernel", forgetful)
    monkeypatch.setattr(LightClusters, "run", lambda *_: iter(()))
    result = verify_distance(code, 3)
    assert result.verdict is Verdict.UNKNOWN
    assert "the logical operators fail their check" in result.reason


def test_a_guess_must_keep_both_matrices(monkeypatch):
    """Any permutation keeps the one X check, and the last two qubits are in no Z check."""
    hx, hz = np.ones((1, 8), int), np.array([[1, 1, 1, 1, 0, 0, 0, 0], [0, 0, 1, 1, 1, 1, 0, 0]])
    monkeypatch.setattr(ColourRefinement, "match", lambda *_: np.roll(np.arange(8), 1))
    for matrices in ((hx, hz), (hz, hx)):
        found = Symmetries(*map(RowSpace, matrices))
        assert sorted(map(list, found.orbits(BUDGET).positions)) == [[0, 1], [2, 3], [4, 5], [6, 7]]
        assert found.exchange(BUDGET) is None


@pytest.mark.parametrize("parameters", BICYCLES)
def test_bicycle_codes_with_their_qubits_in_any_order(parameters):
    hx, hz = bicycle(*BICYCLES[parameters])
    assert Css.load(ROOT / f"proofs/codes/bicycle_{parameters[0]}.json") == Css(hx, hz)
    order = np.random.default_rng(0).permutation(parameters[0])
    code = Css(hx[:, order], hz[:, order])
    assert (code.n, code.k, minimum_distance(code, timeout=600).distance) == parameters


def test_the_notes_say_what_was_read_and_used():
    assert verify_distance(Css(*bicycle(*BICYCLES[144, 12, 12])), 12, timeout=600).notes == (
        "a [[144, 12]] CSS code, from 72 X checks and 72 Z checks",
        "logical operators of type X weigh at least 12, and of type Z at least 12",
        "checked symmetries leave 1 start in place of 144: a shift by 6 within blocks of 72, "
        "a shift by 1 within blocks of 6, 1 automorphism of the Tanner graph",
        "one search covers both types, since reversal exchanges them",
    )


@pytest.mark.parametrize(
    ("hx", "hz", "message"),
    [
        (["1100", "0110"], ["1111", "0011"], r"X check 1 and Z check 1 do not commute.*\(2;"),
        (["11"], ["11"], "rank 2 on 2 qubits, so k is 0"),
        (["1111"], ["110"], "hx has 4 columns, but hz has 3"),
        ([[1, 2]], [[0, 0]], r"hx\[0\]\[1\] must be an integer"),
        (HAMMING, [], "hz must have at least one row"),
        (sparse.csr_array([[0.5, 1]]), [[0, 0]], r"hx: the entry \[0, 0\] is 0.5"),
        (sparse.coo_array(([1, 1], ([0, 0], [1, 1]))), [[0, 0]], r"hx\[0\]\[1\] must be"),
        (sparse.coo_array((10**6, 10**6), dtype=int), [[0]], "past the limit"),
    ],
)
def test_what_is_no_css_code(hx, hz, message):
    with pytest.raises(InputError, match=message):
        Css(hx, hz)


def test_every_way_to_give_a_code(tmp_path, cli):
    code = Css(*(matrices := toric(3)))
    for form in (sparse.csr_array, sparse.coo_matrix, sparse.lil_array, np.uint8):
        assert Css(*map(form, matrices)) == code
    io.mmwrite(tmp_path / "hx.mtx", sparse.coo_array(matrices[0]))
    sparse.save_npz(tmp_path / "hz.npz", sparse.csr_array(matrices[1]))
    for save in SAVED_AS.values():
        (tmp_path / "a.json").write_bytes(save(as_json(*matrices, k=2, d=99, name="é") + "\n"))
        assert Css.load(tmp_path / "a.json") == code
    keys = ['file = "a.json"', 'hx = "hx.mtx"; hz = "hz.npz"']
    keys.append(f'hx = {matrices[0].tolist()}; hz = "hz.npz"')
    claims = (f'name = "a"; kind = "css"; distance = 3; {some}' for some in keys)
    (tmp_path / "a.toml").write_text(claims_file(*claims))
    assert [claim.code for claim in load_claims(tmp_path / "a.toml")] == [code] * 3
    for flags in ("--css a.json", "--hx hx.mtx --hz hz.npz"):
        assert "the distance is 3" in cli(f"distance {flags}").stdout
        assert cli(f"verify {flags} --distance 4").exit_code == 1
    assert "--hx also needs --hz" in cli("distance --hx hx.mtx").stderr
    assert "detects does not apply" in cli("verify --css a.json --detects swap").stderr
    assert pickle.loads(pickle.dumps(code)).k == 2
    assert hash(pickle.loads(pickle.dumps(code))) == hash(code)


@pytest.mark.parametrize("keys", ["", "; hx = [[1, 1]]", '; file = "a"; hx = [[1]]; hz = [[1]]'])
def test_a_claim_names_its_code_in_one_way(keys, tmp_path):
    (tmp_path / "a.toml").write_text(claims_file(f'name = "a"; kind = "css"; distance = 1{keys}'))
    with pytest.raises(InputError, match="either hx and hz, or file"):
        load_claims(tmp_path / "a.toml")


@pytest.mark.parametrize("command", ["verify --distance 4", "distance"])
def test_json_says_the_type_and_each_bound(command, cli, tmp_path):
    (tmp_path / "a.json").write_text(as_json(*shor(3, 4)))
    (result,) = json.loads(cli(f"{command} --css a.json --json").stdout)["results"]
    assert (result["witness_type"], sum(result["witness"][1])) == ("Z", 3)
    assert 1 <= result["lower_z"] <= 3
    assert 1 <= result["lower_x"] <= 4


def test_a_code_with_no_checks_of_one_type(tmp_path):
    (tmp_path / "a.json").write_text('{"n": 3, "checks": {"X": [], "Z": [[0, 1], [1, 2]]}}')
    found = minimum_distance(Css.load(tmp_path / "a.json"))
    assert (found.distance, found.notes[1]) == (1, "the witness is of type Z")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (as_json(*shor(3, 3), k=2), "says that k is 2, but its checks give 1"),
        (as_json(*shor(3, 3), k=True), "k must be an integer"),
        ('{"n": 4, "checks": {"X": [[1, 4]], "Z": []}}', r"X\[0\]: a qubit, counted from 0"),
        ('{"n": 4, "checks": {"X": [[-1]], "Z": []}}', "from 0 to 3, not -1"),
        ('{"n": 4, "checks": {"X": [[1.0]], "Z": []}}', "not 1.0"),
        ('{"n": 4, "checks": {"X": [], "Z": [[1, 1, 0, 0]]}}', "has qubit 1 twice"),
        ('{"n": 4, "checks": {"X": [1], "Z": []}}', "must be a list of qubits"),
        ('{"n": 4, "checks": {"X": [], "Z": [], "Y": [[0]]}}', "unknown key 'Y'"),
        ('{"n": 4, "checks": {"X": [], "Z": [], "X": [[0]]}}', "the key 'X' stands twice"),
        ('{"n": 4, "checks": {"X": []}}', "the key 'Z' is missing"),
        ('{"n": 4, "checks": []}', "checks must be an object"),
        ('{"checks": {}}', "the key 'n' is missing"),
        ("[]", "must be a JSON object"),
        ("1010101\n0110011\n", "not valid JSON"),
        pytest.param("[" * 10**5, "not valid JSON", id="deep"),
        pytest.param('{"n": ' + "9" * 10**4 + "}", "not valid JSON|is missing", id="long"),
    ],
)
def test_a_bad_file_names_its_fault(text, message, tmp_path):
    (tmp_path / "a.json").write_text(text)
    with pytest.raises(InputError, match=rf"a\.json: .*({message})"):
        Css.load(tmp_path / "a.json")


def test_a_small_file_cannot_ask_for_a_huge_matrix(tmp_path):
    (tmp_path / "a.json").write_text('{"n": 8000000, "checks": {"X": [[0], [1]], "Z": []}}')
    with pytest.raises(LimitError):
        Css.load(tmp_path / "a.json")
