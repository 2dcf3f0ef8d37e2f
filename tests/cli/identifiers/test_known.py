"""Candidates in `decode`'s messages, `--known`, and `design`'s figures."""

import random
import re
from pathlib import Path

import pytest

from nlcodes import TextCodec
from tests.helpers import SAVED_AS

IDS = TextCodec.design("decimal", 8, 3)
WORD = "20261221051"
SLIPS = ["02261221051", "2026122151", "202661221051", "20251221051", "2?2?1221051"]
DROPPED = (IDS.encode(str(number))[1:] for number in range(30261221, 30262221))
UNCLEAR = next(text for text in DROPPED if len(IDS.suggest(text)) == 2)


@pytest.fixture(autouse=True)
def files(cli):
    IDS.save("ids.toml")
    Path("known.txt").write_text(f"{WORD}\n")


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_each_slip_of_a_known_identifier_is_repaired(cli, saved_as):
    Path("known.txt").write_bytes(SAVED_AS[saved_as]("00000001082\n\n2026-1221-051\n"))
    run = cli("decode ids.toml --known known.txt", "\n".join([*SLIPS, WORD]))
    assert (run.exit_code, run.stdout) == (0, "20261221\n" * 6)
    assert run.stderr.count(f"to the only known candidate, {WORD}") == 3
    assert "line 4: repaired position 3 (5 -> 6)" in run.stderr


@pytest.mark.parametrize("count", [0, 1, 2])
def test_exactly_one_candidate_must_be_known(cli, count):
    words = IDS.suggest(UNCLEAR)
    Path("known.txt").write_text("\n".join([WORD, *words[::-1][:count]]))
    run = cli("decode ids.toml --known known.txt", UNCLEAR)
    assert (run.exit_code, run.stdout) == ((0, f"{words[1][:8]}\n") if count == 1 else (1, "\n"))
    assert count == 1 or run.stderr.endswith(f"known candidates: {', '.join(words)}\n")


def test_a_valid_word_or_a_repair_that_was_never_issued_fails(cli):
    run = cli("decode ids.toml --known known.txt", "00000001082\n00000001083\n12\nnan\n")
    assert (run.exit_code, run.stdout) == (1, "\n" * 4)
    assert run.stderr.splitlines()[:2] == [
        "line 1: '00000001082' is valid, but is not a known identifier",
        "line 2: '00000001083' has only unknown candidates: 00000001082",
    ]


def test_a_spreadsheets_point_is_not_repaired_as_a_slip(cli):
    numbers = (f"{int(IDS.encode(f'{message:08}'))}.0" for message in range(240891, 241891))
    text = next(filter(IDS.suggest, numbers))
    Path("known.txt").write_text(f"{text[:-2]:0>11}\n{IDS.suggest(text)[0]}\n")
    run = cli("decode ids.toml --known known.txt", text)
    assert (run.exit_code, run.stdout, "--pad" in run.stderr) == (1, "\n", True)
    assert cli("decode ids.toml --known known.txt --pad", text).stdout == f"00{text[:6]}\n"


def test_a_known_swap_wins_over_an_unknown_repair(cli):
    ids, chance = TextCodec.shortest("dna", 18, 3), random.Random(0)
    ids.save("ids.toml")
    words = ids.encode_many("".join(chance.choices("ACGT", k=18)) for _ in range(40))
    typed = [word[1] + word[0] + word[2:] for word in words]
    Path("known.txt").write_text("\n".join(words))
    wanted = [word[:18] for word in words]
    assert set(cli("decode ids.toml", "\n".join(typed)).stdout.split()) - set(wanted)
    assert cli("decode ids.toml --known known.txt", "\n".join(typed)).stdout.split() == wanted


def test_with_a_prefix_a_column_and_padding(cli):
    Path("known.txt").write_text(f"AB-{WORD}\nAB-00240891090\n")
    table = "id,x\nab 2026122151,1\nAB-240891090,2\nAB-00000001082,3\n"
    run = cli("decode ids.toml --known known.txt --prefix AB- --column id --status --pad", table)
    rows = [line.split(",")[:2] for line in run.stdout.splitlines()[1:]]
    assert rows == [["AB-20261221", "repaired"], ["AB-00240891", "ok"], ["", "failed"]]


def test_detect_only_repairs_nothing(cli):
    run = cli("decode ids.toml --known known.txt --detect-only", "\n".join([*SLIPS, WORD]))
    assert (run.exit_code, run.stdout) == (1, "\n" * 5 + "20261221\n")
    assert run.stderr.count(f"did you mean {WORD}?") == 5


@pytest.mark.parametrize(
    ("known", "cause"),
    [
        (f"id\n{WORD}\n", "line 1: .* no header"),
        (f"{WORD}\n\n20251221051\n", "line 3: it is damaged"),
        ("20261221\n", "line 1: .* one whole, valid identifier"),
        ("\n", "it has no identifiers"),
    ],
)
def test_a_bad_known_file_stops_the_run(cli, known, cause):
    Path("known.txt").write_text(known)
    run = cli("decode ids.toml --known known.txt", WORD)
    assert (run.exit_code, run.stdout) == (2, "")
    assert re.match(f"error: known.txt: {cause}", run.stderr)


def test_standard_input_serves_for_one_of_the_two(cli):
    assert cli("decode ids.toml known.txt --known -", WORD).stdout == "20261221\n"
    assert "cannot both" in cli("decode ids.toml --known -", WORD).stderr


def test_without_the_flag_a_failed_line_names_up_to_three(cli):
    run = cli("decode ids.toml --prefix AB-", f"AB-{UNCLEAR}")
    assert (run.exit_code, run.stdout) == (1, "\n")
    assert run.stderr.endswith("; did you mean AB-{}, AB-{}?\n".format(*IDS.suggest(UNCLEAR)))
    TextCodec.design("decimal", 8, 2).save("ids.toml")
    assert re.search(r"mean (\d{9}, ){3}\.\.\.\?\n", cli("decode ids.toml", "202612215").stderr)


def test_the_figures_of_design_agree_with_another_sample(cli):
    summary = cli("design --alphabet decimal -k 8 -d 3").stderr
    shares = {slip: int(share) for share, slip in re.findall(r"(\d+)% for a (\w+)", summary)}
    chance, single = random.Random(1), {"swap": [], "drop": [], "double": []}
    for _ in range(500):
        w, i = IDS.encode(f"{chance.randrange(10**8):08}"), chance.randrange(11)
        typed = w[:i] + w[i : i + 2][::-1] + w[i + 2 :], w[:i] + w[i + 1 :], w[: i + 1] + w[i:]
        for found, text in zip(single.values(), typed, strict=True):
            found += [IDS.suggest(text) == (w,)] * (text != w)
    assert shares == pytest.approx({s: 100 * sum(f) / len(f) for s, f in single.items()}, abs=7)
    assert "candidate" not in cli("design --alphabet decimal -k 100000 -d 2").stderr
