"""The bounds in `info`, `compare` and `design`."""

import json
from pathlib import Path

import pytest

from nlcodes._cli.options import Plot
from nlcodes.verify import LiuXing, load_claims
from tests.helpers import claims_file


def test_info_and_compare_give_the_same_bounds(cli):
    info = json.loads(cli("info -q 6 -n 12 -d 4 --json").stdout)
    (row,) = json.loads(cli("compare -q 6 -n 12 -d 4 --json").stdout)["lengths"]
    assert (info["lower"]["size"], info["upper"]["size"]) == (1_635_449, 5_598_720)
    assert (row["n"], row["lower"], row["upper"]) == (12, info["lower"], info["upper"])
    assert [bound["name"] for bound in row["bounds"]][:2] == ["Liu-Xing", "RS subcode"]
    for command in ("info", "compare"):
        text = cli(f"{command} -q 6 -n 12 -d 4").stdout
        assert "exists with 1,635,449 words" in text
        assert "more than 5,598,720 words" in text


def test_sizes_that_are_too_long_to_print(cli):
    info = json.loads(cli("info -q 10 -n 16777216 -d 3 --json").stdout)
    assert (info["lower"]["size"], round(info["upper"]["redundancy"], 3)) == (None, 8.179)
    assert "about 10^16777207.8210 words" in cli("info -q 10 -n 16777216 -d 3").stdout
    assert json.loads(cli("info -q 10 -n 9000 -d 5000 --json").stdout)["upper"] is None


@pytest.mark.parametrize("lengths", ["12", "12:13"])
def test_the_plot_has_the_band(cli, monkeypatch, lengths):
    drawn = []
    monkeypatch.setattr(Plot, "save", lambda plot, *_: drawn.extend(plot.axes.collections))
    run = cli(f"compare -q 6 -d 4 -n {lengths} --json --plot out.png")
    rows = json.loads(run.stdout)["lengths"]
    (band,) = drawn
    across, up = band.get_paths()[0].vertices.T
    assert set(up) == {row[side]["redundancy"] for row in rows for side in ("lower", "upper")}
    assert max(across) - min(across) == 1


@pytest.mark.parametrize(
    ("flags", "line"),
    [
        ("hex -k 8 -d 4 --shortest", "it meets the Singleton bound: no shorter codec can exist"),
        ("01 -k 4 -d 3 --shortest", "it meets the Hamming bound: no shorter codec can exist"),
        (
            "01 -k 5 -d 3 --shortest",
            "no shorter codec can exist, though it is 0.39 symbols above the Delsarte bound",
        ),
        # At one symbol fewer the bound is exactly 10^8 words, which would be enough.
        ("decimal -k 8 -d 3", "1.00 symbols above the Singleton bound"),
        ("decimal -k 8 -d 2", "it meets the Singleton bound: no shorter codec can exist"),
    ],
)
def test_design_says_when_no_shorter_codec_can_exist(cli, flags, line):
    assert cli(f"design --alphabet {flags}").stderr.splitlines()[1] == line


def test_the_rs_subcode_can_be_named(cli):
    info = json.loads(cli("info -q 4 -n 5 -d 3 --sum-modulus 5 --json").stdout)
    (row,) = json.loads(cli("compare -q 4 -n 5 -d 3 --json").stdout)["lengths"]
    assert info["redundancy"] == pytest.approx(row["bounds"][1]["redundancy"])
    assert info["largest_size"] >= row["bounds"][1]["size"] > row["bounds"][0]["size"]
    for modulus, status in [(5, 0), (3, 1)]:
        run = cli(f"verify -q 4 -n 5 -d 3 --sum-modulus {modulus} --method search")
        assert (run.exit_code, f"the sum mod {modulus}," in run.stdout) == (status, True)
    assert cli("verify -q 4 -n 5 -d 3 --sum-modulus 5 --b 5,0").exit_code == 2
    claim = 'name = "x"; kind = "liu-xing"; q = 4; n = 5; d = 3; sum_modulus = 5; distance = 3'
    Path("a.claims.toml").write_text(claims_file(claim))
    assert load_claims("a.claims.toml")[0].code == LiuXing(4, 5, 3, sum_modulus=5)


def test_a_size_given_as_the_alphabet_gets_a_warning(cli):
    assert "the two symbols 1 and 0" in cli("design --alphabet 10 -k 8 -d 3 -o a").stderr
    assert cli("design --alphabet 01 -k 8 -d 3 -o b").stderr == ""


def test_the_band_says_where_a_search_for_cyclic_codes_may_beat_it(cli):
    assert "design --shortest" in cli("info -q 4 -n 18 -d 5").stdout
    assert "design --shortest" not in cli("info -q 2 -n 24 -d 8").stdout
