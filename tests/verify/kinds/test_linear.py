"""`Linear`, against brute force."""

import pickle
import random
from pathlib import Path

import numpy as np
import pytest

from nlcodes import InputError, LimitError
from nlcodes._fields import field
from nlcodes.verify import (
    Linear,
    Verdict,
    load_claims,
    minimum_distance,
    verify_detects,
    verify_distance,
)
from nlcodes.verify._engines.linear import span
from nlcodes.verify._readers.matrix import entries
from tests.helpers import claims_file, subject
from tests.typing_errors import TYPOS, joined
from tests.verify.brute_fields import (
    FIELDS,
    assert_each_engine_finds,
    distance_of,
    largest_power,
    words_of,
)

HAMMING = ["1000110", "0100101", "0010011", "0001111"]


def random_code(q, polynomial, chance, most=5000):
    key, size = chance.choice(["generator", "parity_check"]), largest_power(q, most)
    n = chance.randint(1, 2 * size + 2) if key == "generator" else chance.randint(2, size)
    rows = [chance.choices(range(q), k=n) for _ in range(chance.randint(1, size))]
    if chance.random() < 0.3:
        rows[-1] = chance.choice([[0] * n, rows[0]])
    return Linear(q, **{key: rows}, field_polynomial=polynomial)


@pytest.mark.parametrize(("q", "polynomial"), FIELDS)
def test_against_brute_force(q, polynomial):
    chance = random.Random(q)
    for _ in range(20):
        code = random_code(q, polynomial, chance)
        words = np.unique(words_of(code), axis=0)
        n, distance, found = words.shape[1], distance_of(words), minimum_distance(code)
        assert (found.lower, found.upper) == (distance, distance if distance <= n else None)
        assert found.notes[0].startswith(f"a [{n}, {round(np.emath.logn(q, len(words)))}] code")
        assert verify_distance(code, distance)
        if distance <= n:
            witness = verify_distance(code, distance + 1).witness
            assert all((words == word).all(1).any() for word in witness)
        assert_each_engine_finds(code, distance)


@pytest.mark.parametrize(("q", "polynomial"), FIELDS)
def test_the_recheck_and_detects(q, polynomial):
    chance = random.Random(q)
    for _ in range(6):
        code = random_code(q, polynomial, chance, most=800)
        words, examined = sorted(map(tuple, words_of(code).tolist())), subject(code)
        for word in chance.choices(words, k=10):
            word = (*word[:-1], chance.choice([word[-1], chance.randrange(q)]))
            assert examined.are_codewords((words[0], word)) == (any(word) and word in words)
        for typo in TYPOS:
            wanted = Verdict.REFUTED if joined(set(words), typo) else Verdict.PROVED
            assert verify_detects(code, typo).verdict is wanted


@pytest.mark.parametrize(
    "code",
    [
        Linear(2, generator=HAMMING),
        Linear(3, parity_check=["1011", "0112"]),
        Linear(4, parity_check=["10111", "01123"]),
    ],
)
def test_z3_and_confirmation(code):
    # Z3 goes weight by weight, so a witness of weight 3 shows that it cleared the lighter ones.
    assert np.count_nonzero(verify_distance(code, 4, method="smt").witness[1]) == 3
    assert verify_distance(code, 3, confirm=True).confirmed_by


@pytest.mark.parametrize("q", [256, 65521, 3**9])
def test_a_cauchy_matrix_over_a_large_field(q):
    """Every square part of it is invertible, until one is planted that is not."""
    over = field(q)
    cauchy = over.inverse_array(over.subtract(np.arange(6)[:, None], np.arange(6, 14)))
    rows = np.hstack([np.eye(6, dtype=int), cauchy])
    assert minimum_distance(Linear(q, parity_check=rows)).distance == 7
    rows[:, 13] = over.sum_array(over.multiply_arrays(rows[:, 7:12], np.arange(2, 7)), 1)
    assert verify_distance(Linear(q, parity_check=rows), 7).verdict is Verdict.REFUTED


def test_an_elimination_that_loses_a_row_is_not_confirmed(monkeypatch):
    rref = span.rref
    monkeypatch.setattr(span, "rref", lambda f, rows, budget: rref(f, rows[:-1], budget))
    result = verify_distance(Linear(2, generator=[*HAMMING, "1000000"]), 3, confirm=True)
    assert result.verdict is Verdict.UNKNOWN


def test_a_transposed_matrix_gets_a_note():
    columns = list(zip(*Linear(2, generator=HAMMING).generator, strict=True))
    notes = verify_distance(Linear(2, parity_check=columns), 3).notes
    assert "transpose" in notes[1]
    assert notes[2] == "holds trivially: the code has only one word"


def test_a_galois_array_brings_its_own_field():
    import galois

    own = galois.GF(
        8, irreducible_poly=13, primitive_element=2, verify=False, compile="python-calculate"
    )
    rows = own([[1, 4, 0], [2, 5, 0]])  # Dependent on x³ + x² + 1, but not on Conway's.
    for given in (rows, list(rows), [list(row) for row in rows]):
        code = Linear(8, generator=given)
        assert (code.field_polynomial, minimum_distance(code).distance) == (13, 2)
    assert minimum_distance(Linear(8, generator=rows.tolist())).distance == 1
    with pytest.raises(InputError, match="has the field polynomial 13, but 11 is given"):
        Linear(8, generator=rows, field_polynomial=11)
    with pytest.raises(InputError, match=r"q is 11, but the galois array is over GF\(8\)"):
        Linear(11, generator=rows)


def test_it_is_a_value(tmp_path):
    (tmp_path / "g.txt").write_text("Tetracode\n1 0 1 1\n0 1 1 2\n")
    forms = [["1011", "0 1 1 2"], [[1, 0, 1, 1], (0, 1, 1, -1)], tmp_path / "g.txt"]
    codes = [Linear(3, generator=form) for form in forms]
    codes += [Linear(3, generator=np.array(codes[0].generator, np.uint8), field_polynomial=5)]
    assert len({*codes, *pickle.loads(pickle.dumps(codes))}) == 1
    assert Linear(3, parity_check=forms[0]) != codes[0]


@pytest.mark.parametrize(
    ("q", "keys", "message"),
    [
        (6, {"generator": [[1]]}, "as a checksum"),
        (2, {}, "either generator or parity_check"),
        (2, {"generator": [[1]], "parity_check": [[1]]}, "either generator or parity_check"),
        (2, {"generator": []}, "at least one row"),
        (2, {"generator": [[]]}, "at least one column"),
        (2, {"generator": [1, 0]}, r"generator\[0\] must be a sequence"),
        (2, {"generator": [[1, 0], [1]]}, r"generator\[1\] must have length 2"),
        (2, {"generator": ["10", "1"]}, "generator: row 2: it has 1 entries"),
        (2, {"generator": ["10", ""]}, "generator: row 2"),
        (2, {"generator": ["1 0\n0 1"]}, "row 1: it has several lines"),
        (2, {"parity_check": [[1, 2]]}, r"parity_check\[0\]\[1\] must be an integer"),
        (2, {"generator": np.eye(2) / 2}, "is 0.5, not an integer"),
        (4, {"generator": [[1]], "field_polynomial": 5}, "irreducible"),
    ],
)
def test_bad_arguments(q, keys, message):
    with pytest.raises(InputError, match=message):
        Linear(q, **keys)


@pytest.mark.parametrize("form", [lambda rows: rows, np.array, lambda r: [str(x)[1:-1] for x in r]])
def test_the_limit_on_entries(form, monkeypatch):
    monkeypatch.setattr(entries, "MAX_MATRIX_CELLS", 12)
    Linear(2, generator=form([[1] * 4] * 3))
    with pytest.raises(LimitError, match="past the limit of 12"):
        Linear(2, generator=form([[1] * 13]))


def test_claims_files_and_flags(cli):
    Path("codes").mkdir()
    Path("codes/h.txt").write_text("10111\n01123\n")
    claim = 'name = "a"; kind = "linear"; q = 4; distance = 3; parity_check = '
    text = claims_file(f'{claim}"h.txt"', f"{claim}[[1, 0, 1, 1, 1], [0, 1, 1, 2, 3]]")
    Path("codes/a.claims.toml").write_text(text)
    first, second = load_claims("codes/a.claims.toml")
    assert first == second
    run = cli("verify --parity-check codes/h.txt -q 4 --distance 3")
    assert run.exit_code == 0
    assert "a [5, 3] code over GF(4) on x^2+x+1" in run.stdout
    assert cli("verify --generator codes/h.txt -q 4 --distance 5").exit_code == 1
    assert cli("distance --generator codes/h.txt -q 4 --field-polynomial 7").exit_code == 0
    assert "also needs -q" in cli("distance --generator codes/h.txt").stderr
    assert cli("distance --generator codes/h.txt --parity-check codes/h.txt -q 4").exit_code == 2
