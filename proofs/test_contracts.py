"""CrossHair on the decoder that ships. Only its words count: its exit status says nothing."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest

from nlcodes._codec.shortest import bch_decoder, coder
from nlcodes._core import (
    algebra,
    automata,
    berlekamp_massey,
    decoder,
    direct,
    membership,
    spelled,
    sums,
    words,
)
from proofs.harnesses import DAMAGE
from proofs.run_crosshair import core_functions

CONFIRMED = "Confirmed over all paths."


def crosshair(*target, environment=None):
    command = [sys.executable, "-m", "proofs.run_crosshair", *target]
    root = Path(__file__).parents[1]
    run = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    report = json.loads(run.stdout)
    if environment is not None:
        assert report["source"].startswith(environment["PYTHONPATH"])
    return report


LONG = {"two_errors", "error_and_erasure", "prime_sum_modulus", "three_errors_located"}


@pytest.mark.parametrize(
    "harness", [pytest.param(name, marks=[pytest.mark.long] * (name in LONG)) for name in DAMAGE]
)
def test_confirmed_over_all_paths(harness):
    report = crosshair(harness)
    assert report["messages"] == [CONFIRMED]
    assert report["reached"] == len(DAMAGE[harness])


def test_every_function_of_the_core_has_a_contract():
    bare = {f.__name__ for f in core_functions() if "\npost: " not in (inspect.getdoc(f) or "")}
    assert bare == {"least_sum_modulus"}


@pytest.mark.parametrize(
    ("old", "new"),
    [("pre: modulus > 0", "pre: modulus >"), ("== residue % modulus", "== (residue")],
)
def test_a_callee_whose_contract_has_a_syntax_error_is_not_confirmed(plant, old, new):
    (message,) = crosshair("one_error", environment=plant("_core/decoder.py", old, new))["messages"]
    assert message.startswith("lift, line")


def test_a_missing_contract_is_not_confirmed():
    assert CONFIRMED not in crosshair("patterns")["messages"]


NOT_DECODED = "a word in the radius was not decoded"
BROKEN = "broken contract: Postcondition failed at"
DECODER, ALGEBRA = "_core/decoder.py", "_core/algebra.py"
CHECK = "    if checksums(code, candidate) != code.b:\n        return None\n"

# The change, the harness that must catch it, and why: a symptom, or whose contract breaks.
PLANTED = {
    "sum modulus one too small": (
        ("_core/coset.py", "(d - 1) * (q - 1) + 1", "(d - 1) * (q - 1)"),
        ("one_error", NOT_DECODED),
    ),
    "no lift of the sum": (
        (
            DECODER,
            "lift(sums[0] - code.b[0], code.sum_modulus, code.q, damaged)",
            "(sums[0] - code.b[0]) % code.sum_modulus",
        ),
        ("error_and_erasure", NOT_DECODED),
    ),
    "a lift into the wrong window": (
        (DECODER, "reach = damaged * (q - 1)", "reach = damaged * q"),
        ("one_error", decoder.lift),
    ),
    "the zero locator missed by one error": (
        ("_core/coset.py", "{k % self.prime: position", "{k: position"),
        ("one_error", NOT_DECODED),
    ),
    "the zero locator missed by Berlekamp-Massey": (
        (
            "_core/berlekamp_massey.py",
            "    return current\n",
            "    return current if current[-1] else current[:-1]\n",
        ),
        ("three_errors_located", berlekamp_massey.berlekamp_massey),
    ),
    "the zero locator missed by the root search": (
        (ALGEBRA, "get(-rest[1] % prime)", "get(-rest[1] % prime or -1)"),
        ("three_errors_located", algebra.find_roots),
    ),
    "a wrong sign in the value of two errors": (
        (DECODER, "pow(k - partner, -1, prime)", "pow(partner - k, -1, prime)"),
        ("two_errors", decoder.locate_two),
    ),
    "a wrong sign in the error value": (
        (DECODER, "(word[position] - value)", "(word[position] + value)"),
        ("one_error", NOT_DECODED),
    ),
    "a wrong sign in the Vandermonde solver": (
        (ALGEBRA, "locators[i] - locators[r]", "locators[r] - locators[i]"),
        ("all_erasures", algebra.solve_vandermonde),
    ),
    "a wrong sign in the elimination": (
        (ALGEBRA, "(syndrome[j + 1] - locator", "(syndrome[j + 1] + locator"),
        ("error_and_erasure", algebra.eliminate),
    ),
    "the last acceptance check removed": (
        (DECODER, CHECK, ""),
        ("sound_one_error", decoder.accept),
    ),
    "a dropped check in acceptance": (
        (
            DECODER,
            "checksums(code, candidate) != code.b",
            "checksums(code, candidate)[1:] != code.b[1:]",
        ),
        ("sound_whatever_is_located", decoder.accept),
    ),
    "a symbol past the alphabet accepted": (
        ("_core/words.py", "if not 0 <= candidate[i] < q:", "if not 0 <= candidate[i] <= q:"),
        ("sound_one_error", words.differences),
    ),
    "too many errors accepted": (
        (DECODER, "len(errors) > radius", "len(errors) > radius + 1"),
        ("sound_whatever_is_located", decoder.accept),
    ),
    "digits in the wrong order": (
        ("_core/spelled.py", "list(reversed(lowest_first))", "lowest_first"),
        ("spelled_round_trip", spelled.to_digits),
    ),
    "a table's checks taken on trust": (
        ("_core/direct.py", "if checksums(code, word) != code.b:", "if not word:"),
        ("table_check", direct.append_checks),
    ),
    "checks read in the wrong order": (
        ("_core/membership.py", "reversed(moduli)", "moduli"),
        ("membership_check", membership.first_invalid),
    ),
    "a guess accepted from too far": (
        ("_codec/shortest/coder.py", "errors_within(self.q, self.d,", "errors_within(self.q, 9,"),
        ("sound_whatever_is_guessed", coder.Coder.decode),
    ),
    "erasures left out of the locator": (
        ("_codec/shortest/bch_decoder.py", "factor = erased[step] if", "factor = erased[0] if"),
        ("bch_round_trip", bch_decoder._locator),
    ),
    "errors that cancel are missed": (
        ("_core/sums.py", "if total in seen:", "if total + 1 in seen:"),
        ("sums_checker", sums.never_cancel),
    ),
    "both words get one symbol": (
        ("_core/automata.py", "second[right[move]]", "second[left[move]]"),
        ("automata_checker", automata.successors),
    ),
    "a radius too wide for the erasures": (
        (DECODER, "(code.d - 1 - len(erasures)) // 2", "(code.d - len(erasures)) // 2"),
        ("sound_with_erasures", 'was not satisfied before calling "locate"'),
    ),
}


@pytest.mark.parametrize("bug", PLANTED)
def test_a_planted_bug_is_caught(plant, bug):
    change, (harness, why) = PLANTED[bug]
    (message,) = crosshair(harness, environment=plant(*change))["messages"]
    assert message.startswith("AssertionError")
    if isinstance(why, str):
        assert why in message
    else:
        lines, first = inspect.getsourcelines(why)
        place = message.split(BROKEN)[1].split(" when calling")[0]
        file, line = place.strip().rsplit(":", 1)
        assert Path(file).name == Path(inspect.getfile(why)).name
        assert first <= int(line) < first + len(lines)
