"""The certificate's file: its reader, its specification, and the files that must open for good."""

import gzip
import json
import random
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from nlcodes import InputError, LimitError
from nlcodes.verify import load_claims, verify_claims, verify_distance
from nlcodes.verify._checking import file
from nlcodes.verify._checking.file import Stored, unpacked
from proofs import checker_trials, spec
from tests.helpers import SAVED_AS
from tests.verify.certificates.codes import HAMMING

STORED = Path(__file__).with_name("format1")
PACKED = (STORED / "hamming.cert").read_bytes()
TEXT = gzip.decompress(PACKED).decode()


def verdict(data, distance):
    return verify_distance(HAMMING, distance, certificate=Stored(Path(), unpacked(data))).verdict


@pytest.mark.parametrize("number", [1, 2])
def test_the_stored_certificates_are_still_accepted(number):
    folder = STORED.with_name(f"format{number}")
    claims, files = load_claims(folder / "stored.toml"), set(folder.glob("*.cert"))
    assert {Path(claim.certificate) for claim in claims} == files
    assert {json.loads(gzip.decompress(f.read_bytes()))["format"] for f in files} == {number}
    assert {(r.verdict, r.method) for r in verify_claims(claims)} == {("proved", "checker")}


@pytest.mark.parametrize("saved", SAVED_AS)
def test_unpacked_and_saved_by_an_editor(saved):
    text = json.dumps(json.loads(TEXT), indent=2, sort_keys=True) + "\n"
    assert unpacked(SAVED_AS[saved](text)) == unpacked(PACKED)


@pytest.mark.parametrize("piece", [5, 16, 97])
def test_a_piece_may_end_anywhere(piece, monkeypatch):
    monkeypatch.setattr(file, "_PIECE_BYTES", piece)
    data = (STORED / "golay.cert").read_bytes()
    table = json.loads(gzip.decompress(data))
    for given in (data, json.dumps(table, indent=1).encode("utf-16")):
        assert json.loads(gzip.decompress(file.packed(unpacked(given)))) == table


def test_cut_short_anywhere():
    for data in (PACKED, TEXT.strip().encode()):
        for end in range(len(data)):
            with pytest.raises(InputError, match=r"cut short|not a whole certificate"):
                unpacked(data[:end])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"format":1', '"format":3,"more":0', "format 3 is newer than this nlcodes"),
        ('"format":1', '"format":1,"symmetries":[]', "unknown key 'symmetries'"),
        ('"format":1', '"format":2,"symmetries":[0]', r"symmetries\[0\] must be a list"),
        ('"format":1', '"format":2,"symmetries":[[0,1,2,3,4,5,5]]', "each position from 0 to 6"),
        ('"format":1', '"format":2,"exchange":[1,0]', "exchange must list each position"),
        ('"format":1,', "", "the key 'format' is missing"),
        ('"format":1', '"format":true', "format must be an integer"),
        ("nlcodes", "other", "this is not a certificate"),
        ('"n":7', '"n":7,"note":0', "unknown key 'note'"),
        ('"even":[],', "", r"trees\[0\]: the key 'even' is missing"),
        ('"even":[]', '"even":[true]', "even must be a list of integers"),
        ('"even":[]', '"even":[NaN]', "even must be a list of integers"),
        ('"even":[]', f'"even":[NaN,{"1," * 10**5}1]', "even must be a list of integers"),
        ('"even":[]', f'"even":[{"1," * 10**5}true,{"1," * 10**5}1]', "list of integers"),
        ('"even":[]', f'"even":[{"1," * 10**5},{"1," * 10**5}1]', "not a whole certificate"),
        ('"even":[]', '"even":[1.0]', "even must be a list of integers"),
        ('"even":[]', '"even":[2147483648]', "fit in 32 bits"),
        ('"even":[]', f'"even":[{"9" * 10**5}]', "fit in 32 bits"),
        ('"n":7', '"n":7,"checks":[[7]]', "positions from 0 to 6"),
        ('"n":7', '"n":7,"checks":[[1,1]]', "different positions"),
        ('"even":[]', f'"even":{"[" * 10**5}', "not a whole certificate"),
        ('"even":[]', f'"even":[{"[]," * 10**6}[]]', "limit of 131,072 lists"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_malformed_is_named(old, new, words):
    assert old in TEXT
    with pytest.raises(InputError, match=words):
        unpacked(gzip.compress(TEXT.replace(old, new).encode()))


def test_the_limit_is_on_the_unpacked_size(monkeypatch):
    monkeypatch.setattr(file, "MAX_CERTIFICATE_BYTES", 1000)
    assert verdict(gzip.compress(TEXT.ljust(1000).encode()), 3) == "proved"
    for data in (gzip.compress(TEXT.ljust(1001).encode()), PACKED + gzip.compress(b" " * 999)):
        with pytest.raises(LimitError, match="once unpacked"):
            unpacked(data)


def test_fuzzed_files_never_pass_a_false_claim_and_never_refute():
    chance, seen = random.Random(0), Counter()
    pieces = [*'0123456789-,,,[]{}":e. \0é', "null", "-1,", "-2,", "-3,", "1e999", "NaN"]
    for turn in range(4000):
        data = bytearray(TEXT.encode() if turn % 4 else PACKED)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(data) // 2 * (turn % 2), len(data))
            new = chance.choice(pieces).encode() if turn % 4 else chance.randbytes(1)
            data[at : at + chance.randint(0, 3)] = new
        try:
            seen[verdict(bytes(data), 4)] += 1
        except InputError:
            seen["malformed"] += 1
    assert set(seen) == {"malformed", "unknown"}
    assert min(seen.values()) > 100


def by_the_manual(code, d, file):
    """A second checker, which follows docs/reference/certificates.md sentence by sentence."""
    if code.css:
        hx, hz = map(spec.sparse, code.css)
        sides = [(hz, hx), (hx, hz)]
    elif code.generator:
        sides = [(file.checks, [])]
        if not spec.span(spec.sparse(code.generator)) <= spec.null_space(code.n, file.checks):
            return False
    else:
        sides = [(spec.sparse(code.parity_check), [])]

    def moves(image, side, target):
        pairs = zip(side, target, strict=True)
        return all(spec.moved_span(image, rows) <= spec.span(other) for rows, other in pairs)

    if file.exchange and not moves(file.exchange, *sides):
        return False
    return all(
        all(moves(image, side, side) for image in file.symmetries)
        and tree_by_the_manual(code.n, *side, d, file.symmetries, *tree)
        for side, tree in zip(sides, file.trees, strict=False)
    )


def tree_by_the_manual(n, h, t, d, symmetries, even, steps):
    h, t = [set(row) for row in h], [set(row) for row in t]
    if any(len(word & check) % 2 for word in t for check in h):
        return False
    w, total = max(1, *(sum(i in check for check in h) for i in range(n))), set()
    for j in even:
        total ^= h[j] if 0 <= j < len(h) else set()
    most = d - 1 - (len(total) == n and d % 2 == 0)
    stack, barred, cited = [], set(), []

    def holds(step, chosen):
        broken, spare = [j for j in range(len(h)) if len(h[j] & chosen) % 2], most - len(chosen)
        if step == -2:
            earlier = set()
            for j in cited:
                if j not in broken or (free := h[j] - chosen - barred) & earlier:
                    return False
                if not free:
                    return True
                earlier |= free
            return len(cited) > spare
        if step == -4:
            return barred >= set(range(min(spec.orbit(stack[-1][0], symmetries)) + 1))
        if step == -3:
            word = set(chosen)
            for r in cited:
                word ^= t[r] if r < len(t) else set()
            return len(word) < len(chosen)
        return step == -1 and len(broken) > spare * w

    for step in steps:
        chosen = {position for position, _ in stack}
        if step >= n:
            cited.append(step - n)
        elif step >= 0 and step not in chosen | barred:
            stack.append((step, barred))
        elif step < 0 and stack and holds(step, chosen):
            position, before = stack.pop()
            barred, cited = before | {position}, []
        else:
            return False
    return not stack and len(barred) == n


def test_the_manual_specifies_the_checker_exactly():
    chance, answers = random.Random(0), Counter()
    for _ in range(200):
        code, true = checker_trials.true_certificate(chance)
        others = [true, *checker_trials.forged_certificates(code, true, chance)]
        for _ in range(8):
            trees = [checker_trials.edited(tuple(t), chance, 2 * code.n) for t in true.trees]
            others.append(replace(true, trees=trees))
        for other in others:
            images = [*other.symmetries, *filter(None, [other.exchange])]
            if all(spec.is_permutation(code.n, image) for image in images):
                d = chance.choice([other.distance, chance.randint(1, true.distance + 1)])
                answers[answer := checker_trials.call_for(code, d, other).answer()] += 1
                assert by_the_manual(code, d, other) == answer, (code, d, other)
    assert min(answers[0], answers[1]) > 500
