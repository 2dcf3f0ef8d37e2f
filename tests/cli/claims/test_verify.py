import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from nlcodes import Code, TextCodec
from nlcodes.verify import Result, Verdict
from nlcodes.verify._result import View
from nlcodes.verify._text import explain
from tests import brute
from tests.helpers import FALSE_CLAIM, HARD_CLAIM, TRUE_CLAIM, claims_file

UNKNOWN_CLAIM = HARD_CLAIM + "; timeout = 0.05"
EXPECT_REFUTED = '; expect = "refuted"'


@pytest.mark.parametrize(
    ("claims", "status"),
    [
        ([TRUE_CLAIM, FALSE_CLAIM + EXPECT_REFUTED], 0),
        ([TRUE_CLAIM, FALSE_CLAIM], 1),
        ([TRUE_CLAIM + EXPECT_REFUTED], 1),
        ([TRUE_CLAIM, UNKNOWN_CLAIM], 3),
        ([UNKNOWN_CLAIM + EXPECT_REFUTED], 3),
        ([UNKNOWN_CLAIM, FALSE_CLAIM], 1),
        ([TRUE_CLAIM, TRUE_CLAIM + "; q = 2"], 2),
    ],
)
def test_exit_status(cli, claims, status):
    Path("a.claims.toml").write_text(claims_file(*claims))
    run = cli("verify a.claims.toml")
    assert run.exit_code == status
    assert bool(run.stderr) == (status == 2) != bool(run.stdout)


@pytest.mark.parametrize("jobs", [1, 2])
def test_json_is_in_the_order_of_the_claims(cli, jobs):
    Path("a.claims.toml").write_text(claims_file(UNKNOWN_CLAIM, FALSE_CLAIM))
    Path("b.claims.toml").write_text(claims_file(TRUE_CLAIM))
    run = cli(f"verify a.claims.toml b.claims.toml --json --method search --jobs {jobs}")
    unknown, refuted, proved = json.loads(run.stdout)["results"]
    assert proved | {"seconds": 0} == {
        "name": "true",
        "verdict": "proved",
        "expect": "proved",
        "method": "search",
        "seconds": 0,
        "witness": None,
        "reason": None,
        "notes": ["the polynomial is 0xb in full, as in CRC-3/GSM and others: x^3 + x + 1"],
        "certificate": None,
        "checked": True,
        "confirmed_by": None,
    }
    assert (refuted["verdict"], brute.apart(*refuted["witness"])) == ("refuted", 3)
    assert unknown["verdict"] == "unknown"
    assert "out of time" in unknown["reason"]


def test_a_refutation_is_two_aligned_codewords_with_the_differences_marked(cli):
    run = cli("verify -q 4 -n 23 -d 3 --b 1,2 --distance 4")
    headline, first, second, marks, _ = (line[5:] for line in run.stdout.splitlines())
    assert headline.startswith("q=4 n=23 d=3 mod 23, b=1,2: distance 4 is refuted, expected proved")
    assert {brute.checksums(Code(4, 23, 3), map(int, word)) for word in (first, second)} == {(1, 2)}
    assert marks == "".join(" ^"[a != b] for a, b in zip(first, second, strict=True)).rstrip()


def test_a_long_witness_is_shortened(cli):
    run = cli("verify --crc 0x1021 --width 16 --data-bits 32752 --distance 4")
    assert "two codewords at distance 2: positions 0, 32767" in run.stdout
    assert len(run.stdout) < 400


def test_a_reflected_polynomial_gets_a_note(cli):
    flags = "--width 16 --data-bits 256 --distance 4"
    assert "reflected or Koopman" in cli(f"verify --crc 0xA6BC {flags}").stdout
    assert "reflected or Koopman" not in cli(f"verify --crc 0x3D65 {flags}").stdout


def test_a_codebook_and_a_codec(cli):
    Path("words.csv").write_text("a,b\nAAAA,ACGT\nCCCC,ACGA\n")
    assert cli("verify --codebook words.csv --column a --distance 4").exit_code == 0
    run = cli("verify --codebook words.csv --column 1 --distance 2 --json")
    witness = json.loads(run.stdout)["results"][0]["witness"]
    assert witness == [{"word": "ACGT", "line": 2}, {"word": "ACGA", "line": 3}]
    cli("design --alphabet dna -k 6 -d 3 -o dna.toml")
    assert "distance 3 is proved" in cli("verify --codec dna.toml").stdout


def test_junit_and_names_that_stay_text(cli):
    hostile = TRUE_CLAIM.replace('"true"', r'"<b>&]]>[red]\u001b[2J\u0000\n\uffff"')
    Path("a.claims.toml").write_text(claims_file(hostile, FALSE_CLAIM, UNKNOWN_CLAIM))
    run, shown = cli("verify a.claims.toml --junit out.xml"), r"<b>&]]>[red]\x1b[2J\x00\n\uffff"
    assert run.stdout.startswith(f"ok   {shown}: ")
    (suite,) = ElementTree.parse("out.xml").getroot()
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    cases = [(case.get("name"), case[0].tag) for case in suite]
    assert cases == [(shown, "system-out"), ("false", "failure"), ("hard", "error")]
    assert "two codewords at distance 3" in suite[1][0].text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "name a code"),
        ("-q 4 -n 23", "-q also needs -d"),
        ("--crc 0x1021 --distance 4", "--crc also needs --width and --data-bits"),
        ("--codebook a --codebook b --distance 3", "give it only once"),
        ("--codebook a --column=x --column y --distance 3", "give it only once"),
        ("--codebook a -d 3", "a claimed distance is --distance"),
        ("--crc crc32 -n 8", "a CRC's length is --data-bits"),
        ("words.csv", "--sample-sheet"),
        ("ids.toml", "this is a codec"),
        ("words.csv", "for a list of words use --codebook"),
        ("a.claims.toml -q 4", "a claims file and -q do not go together"),
        ("a.claims.toml --distance 4", "--distance does not go with a claims file"),
        ("a.claims.toml --method z3", "method must be one of auto, theorem, smt, search"),
        ("a.claims.toml --timeout 0", "timeout must be"),
        ("a.claims.toml --junit a.claims.toml", "--junit would overwrite"),
        ("a.claims.toml --junit gone/out.xml", "there is no directory gone"),
        ("a.claims.toml --jobs 2 --scheduler x", "do not go together"),
        ("--crc 1021 --width 16 --data-bits 8 --distance 4", "--crc must be hexadecimal"),
        ("--crc 0x1021 --width 16 --data-bits 8", "--distance is missing"),
        ("-q 4 -n 23 -d 3 --b 0;0", "--b must be integers"),
    ],
)
def test_bad_usage(cli, arguments, message):
    TextCodec.shortest("decimal", 8, 2).save("ids.toml")
    Path("a.claims.toml").write_text(claims_file(TRUE_CLAIM))
    Path("words.csv").write_text("ACGT\n")
    run = cli(f"verify {arguments}")
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr


def test_a_no_break_space_in_a_name_is_not_escaped(cli):
    Path("a.claims.toml").write_text(claims_file(TRUE_CLAIM.replace("true", r"7\u00a0bits")))
    assert "7\xa0bits" in cli("verify a.claims.toml").stdout


def test_distance(cli):
    Path("a.claims.toml").write_text(claims_file(FALSE_CLAIM, UNKNOWN_CLAIM))
    run = cli("distance a.claims.toml --json")
    exact, open_ended = json.loads(run.stdout)["results"]
    assert (exact["distance"], exact["lower"], exact["upper"]) == (3, 3, 3)
    assert (run.exit_code, open_ended["distance"]) == (3, None)
    run = cli("distance -q 2 -n 3 -d 3 --b 1,1")
    assert (run.exit_code, "there is no distance" in run.stdout) == (0, True)


def test_each_junit_case_has_an_identity_of_its_own(cli):
    for name in ("a", "b"):
        Path(f"{name}.claims.toml").write_text(claims_file(TRUE_CLAIM, TRUE_CLAIM))
    cli("verify a.claims.toml b.claims.toml --junit out.xml")
    cases = ElementTree.parse("out.xml").iter("testcase")
    assert [(case.get("classname"), case.get("name")) for case in cases] == [
        (f"{file}.claims.toml", name) for file in "ab" for name in ("true", "true (claim 2)")
    ]


@pytest.mark.parametrize("symbols", [("0", "1"), ("10", "7"), ("漢", "a")])
@pytest.mark.parametrize("n", [5, 71, 72, 73, 87, 100, 400])
@pytest.mark.parametrize("every", [3, 50])
def test_a_witness_never_wraps_and_its_marks_stay_under_the_differences(symbols, n, every):
    first, second = [symbols[0]] * n, [symbols[i % every == 0] for i in range(n)]
    result = Result(Verdict.REFUTED, "search", 0, ((), ()), _view=View(first, second))
    lines = [line.replace("漢", "WW") for line in explain(result)]
    assert max(map(len, lines)) <= 72
    rows = lines[: next(i for i, line in enumerate(lines) if line.startswith("two codewords"))]
    marked = 0
    for top, bottom, marks in zip(rows[::3], rows[1::3], rows[2::3], strict=True):
        assert "".join(" ^"[a != b] for a, b in zip(top, bottom, strict=True)).rstrip() == marks
        marked += marks.count("^") // (1 if symbols[0] == "0" else 2)
    assert marked >= min(40, len(range(0, n, every)))
