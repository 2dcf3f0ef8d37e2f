"""`info` and `compare`."""

import json
import sys
from pathlib import Path
from unittest.mock import ANY

import pytest

from nlcodes._cli.options import Plot


def test_info(cli):
    assert json.loads(cli("info -q 4 -n 8 -d 3 --json").stdout) == {
        "version": ANY,
        "q": 4,
        "n": 8,
        "d": 3,
        "b": [0, 0],
        "prime": 11,
        "sum_modulus": 7,
        "redundancy": pytest.approx(3.13339, abs=1e-5),
        "hamming_redundancy": pytest.approx(2.32193, abs=1e-5),
        "corrects_errors": 1,
        "corrects_erasures": 2,
        "detects_errors": 2,
        "size": 848,
        "largest_b": [5, 3],
        "largest_size": 869,
        "lower": ANY,
        "upper": ANY,
    }


def test_info_on_sizes(cli):
    assert "this b has no words" in cli("info -q 2 -n 3 -d 3 --b 0,1").stdout
    assert "not counted" in cli("info -q 65536 -n 4000000 -d 4000000").stdout
    assert "45,628,554,172,512 words" in cli("info -q 13 -n 17 -d 5 --count").stdout
    assert json.loads(cli("info -q 10 -n 5000 -d 2 --count --json").stdout)["size"] == 10**4999


def test_compare_names_the_winner_also_where_it_is_not_the_papers(cli):
    _, top, bottom, *lines = cli("compare -q 9 -d 3 -n 10:41").stdout.splitlines()
    assert top.split()[:2] == ["RS", "Hamming"]
    assert bottom.split()[:5] == ["n", "Liu-Xing", "subcode", "linear", "subcode"]
    rows = [line.split() for line in lines]
    winners = {int(row[0]): [i for i, cell in enumerate(row) if "*" in cell] for row in rows}
    assert list(winners) == list(range(10, 42))
    assert (winners[10], winners[13], winners[41]) == ([3, 4], [2, 4], [1])


@pytest.mark.parametrize("shape", ["-q 65536 -d 3 -n 16777216", "-q 2 -d 4096 -n 1000000"])
def test_compare_fits_in_80_columns(cli, shape):
    assert 50 < max(map(len, cli(f"compare {shape}").stdout.splitlines())) < 80


def test_each_line_keeps_its_colour_and_hides_no_other(cli, monkeypatch):
    plots = []
    monkeypatch.setattr(Plot, "save", lambda plot, *_: plots.append(plot.axes.lines))
    for shape in ("-q 9 -d 3", "-q 10 -d 3", "-q 10 -d 5"):
        cli(f"compare {shape} -n 5:9 --plot out.png")
    colours = {(line.get_label(), line.get_color()) for lines in plots for line in lines}
    assert len(colours) == len(dict(colours)) == len(set(dict(colours).values())) == 7
    widths = [line.get_linewidth() for line in sorted(plots[0], key=lambda line: line.zorder)]
    assert widths == sorted(set(widths), reverse=True)


@pytest.mark.parametrize("lengths", ["30:20", "20:", "20:30:0", "1:2:3:4", "2:9", "3:9999999"])
def test_compare_refuses_bad_lengths(cli, lengths):
    run = cli(f"compare -q 4 -d 3 -n {lengths}")
    assert (run.exit_code, run.stdout, run.stderr[:6]) == (2, "", "error:")


def test_plot(cli):
    assert cli("compare -q 4 -d 3 -n 20:100 --plot out.png").exit_code == 0
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")
    cli("compare -q 10 -d 5 -n 20 --plot out.svg")
    assert "Gilbert-Varshamov" in Path("out.svg").read_text()


@pytest.mark.parametrize(
    ("module", "arguments", "extra"),
    [
        ("matplotlib.figure", "compare -q 4 -d 3 -n 20 --plot out.png", "plot"),
        ("distributed", "verify -q 4 -n 5 -d 3 --scheduler unused", "dask"),
    ],
)
def test_a_missing_extra_is_named(cli, monkeypatch, module, arguments, extra):
    monkeypatch.setitem(sys.modules, module, None)
    run = cli(arguments)
    assert (run.exit_code, f"needs the extra '{extra}'" in run.stderr) == (2, True)
