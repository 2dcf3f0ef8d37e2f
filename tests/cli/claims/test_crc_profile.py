"""`nlcodes profile --crc`, and the flags that name a CRC."""

import json
import random
import re
from pathlib import Path

import pytest

from nlcodes._cli.claims.profile import _draw
from nlcodes._cli.options import Plot
from nlcodes.verify import Crc, ProfileRow, _profile
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.cyclic.low_weight_multiples import LeastDegreeMultiple
from nlcodes.verify._profile import Profile

# From distance 3 up, in Philip Koopman's CRC Zoo (CC BY 4.0).
CRC_32 = [4294967263, 91607, 2974, 268, 171, 91, 57, 34, 21, 12, 10, 10, 10]
CRC_32C = [bits for bits in (2147483615, 5243, 177, 47, 20, 8, 6, 1) for _ in range(2)]
KOOPMAN = {
    0xE7: [247, 19, 1, 1, 1],
    0x2FD: [1013, 16, 16, 5, 1, 1, 1],
    0x5D7: [2036, 28, 26, 3, 2, 2, 1],
    0xBDF: [4083, 59, 33, 6, 1, 1, 1, 1, 1],
    0x1ABF: [8178, 324, 31, 6, 2, 2, 1, 1, 1],
    0xD175: [32751, 32751, 93, 93, 11, 11, 2, 2],
    0x400154: [4194280, 4194280, 601, 601],
    0x9945B1: [8388583, 8388583, 822, 822, 37, 37, 12, 12, 6, 6],
    0x278B495: [33554405, 33554405, 1493, 1493, 24, 24, 18, 18, 9, 9, 4, 4],
    0xC9D204F5: [2147483615, 2147483615, 6167, 6167, 148, 148, 44, 44, 25, 25, 8, 8, 3, 3],
}


def rows_of(run):
    return json.loads(run.stdout)["profile"]


@pytest.mark.parametrize(
    ("flags", "lengths"),
    [
        ("0xEDB88320 --width 32 --notation reflected", CRC_32),
        ("crc-32c", CRC_32C),
        *((f"{constant:#x} --notation koopman", lengths) for constant, lengths in KOOPMAN.items()),
    ],
)
def test_koopmans_figures(cli, flags, lengths):
    run = cli(f"profile --crc {flags} --json --timeout 600")
    assert run.exit_code == 0
    assert rows_of(run) == [
        {"distance": distance, "data_bits": bits, "exact": True}
        for distance, bits in enumerate(lengths, 3)
    ]


def true_profile(generator):
    """Add one position after another, and keep the fewest bits that give each remainder."""
    width, fewest, power, distances = generator.bit_length() - 1, {0: 0}, 1, []
    distance = generator.bit_count()
    while len(distances) <= width or distance > 2:
        distance = min(distance, fewest.get(power, distance) + 1)
        distances.append(distance)
        for remainder, bits in list(fewest.items()):
            fewest[remainder ^ power] = min(bits + 1, fewest.get(remainder ^ power, bits + 1))
        power = min(power << 1, power << 1 ^ generator)
    weights = range(3, generator.bit_count() + 1)
    return [(d, sum(each >= d for each in distances) - width, True) for d in weights]


def profile_of(generator):
    crc = Crc(generator.bit_length() - 1, generator, 1, notation="full")
    profile = Profile(crc, Budget.start(600))
    profile.run()
    return profile


@pytest.mark.parametrize("by_length", [True, False])
def test_every_small_crc_against_brute_force(by_length, monkeypatch):
    if not by_length:
        monkeypatch.setattr(_profile, "information_sets", lambda _: None)
    else:
        monkeypatch.setattr(LeastDegreeMultiple, "next_seconds", lambda *_: 1000)
        monkeypatch.setattr(_profile, "search_seconds", lambda *_: 1000)
    for generator in [*range(2, 2**8), *random.Random(by_length).sample(range(2**8, 2**10), 20)]:
        assert profile_of(generator).rows() == true_profile(generator), hex(generator)


def test_a_wide_bch_code_is_settled_by_its_roots():
    rows = profile_of(0x4308C0111011401440411).rows()  # CRC-82/DARC is the (273, 191) code.
    assert rows == [(distance, 191, True) for distance in range(3, 19)]


def test_the_table(cli):
    run = cli("profile --crc 0xA6BC --width 16")
    assert "0xa6bc is CRC-16/DNP in reflected notation" in run.stdout
    assert max(map(len, run.stdout.splitlines())) < 80
    assert cli("profile --crc CRC-15/CAN").stdout.splitlines()[1:4] == [
        "distance  data bits  bytes",
        "       3        112     14",
        "       4        112     14",
    ]
    assert "the distance is 2 at every length" in cli("profile --crc 0x1 --width 8").stdout


def interrupt_at(step, monkeypatch):
    steps, real = iter(range(step)), LeastDegreeMultiple.step

    def counted(*arguments):
        if next(steps, None) is None:
            raise KeyboardInterrupt
        return real(*arguments)

    monkeypatch.setattr(LeastDegreeMultiple, "step", counted)


@pytest.mark.parametrize("step", [0, 5, 20])
def test_ctrl_c_keeps_true_bounds(cli, monkeypatch, step):
    interrupt_at(step, monkeypatch)
    run = cli("profile --crc CRC-32 --json")
    assert (run.exit_code, json.loads(run.stdout)["reason"]) == (130, "interrupted")
    rows = rows_of(run)
    assert {row["exact"] for row in rows} == {True, False}
    for row, bits in zip(rows, CRC_32, strict=True):
        assert row["data_bits"] == bits if row["exact"] else 1 <= row["data_bits"] <= bits


def test_what_time_does_not_settle_is_a_lower_bound(cli):
    run = cli("profile --crc CRC-64/NVME --timeout 0.5 --plot out.svg")
    assert run.exit_code == 3
    assert run.stdout.splitlines()[3].split()[:2] == ["4", ">="]
    assert re.search(">= marks a lower bound: (out of time|it would take about)", run.stdout)
    assert "&gt;= " in Path("out.svg").read_text()


def test_what_memory_does_not_settle_is_a_lower_bound(monkeypatch):
    monkeypatch.setattr(_profile, "information_sets", lambda _: None)
    profile = Profile(Crc(48, 0b110000011, 1), Budget.start(600, 2**24))
    monkeypatch.setattr(
        "nlcodes.verify._engines.cyclic.low_weight_multiples.fits", lambda _, n, __: n < 999
    )
    profile.run()
    assert (profile.reason, [row.exact for row in profile.rows()][:2]) == (
        "out of memory",
        [True, False],
    )


def test_a_false_witness_is_reported_as_a_bug(monkeypatch):
    monkeypatch.setattr(_profile, "information_sets", lambda _: None)
    monkeypatch.setattr(LeastDegreeMultiple, "step", lambda *_: [0, 1, 40])
    profile = profile_of(0x104C11DB7)
    assert "a bug in nlcodes" in profile.reason
    assert {row[1:] for row in profile.rows()} == {(1, False)}


def test_the_plot_ends_at_distance_2_and_explains_its_points(tmp_path):
    plot = Plot(str(tmp_path / "out.png"))
    _draw([ProfileRow(3, 900, True), ProfileRow(4, 900, True), ProfileRow(5, 20, False)], plot)
    steps, filled, hollow = plot.axes.lines
    assert steps.get_xydata().tolist()[-2:] == [[900, 4], [plot.axes.get_xlim()[1], 2]]
    assert plot.axes.get_ylim()[0] < 2
    assert (filled.get_xydata().tolist(), hollow.get_xydata().tolist()) == ([[900, 4]], [[20, 5]])
    assert hollow.get_markerfacecolor() == "white"
    assert plot.axes.get_legend().get_texts()[1].get_text() == "not settled: at least this long"


@pytest.mark.parametrize("crc", ["CRC-16/DNP", "0x0 --width 3"])
def test_plot(cli, crc):
    assert cli(f"profile --crc {crc} --plot out.png").exit_code == 0
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "name a code"),
        ("--crc 0x1021", "--crc also needs --width"),
        ("--crc 1021 --width 16", "--crc must be hexadecimal"),
        ("--crc EDB88320 --width 32", "--crc must be hexadecimal"),
        ("--crc 0x1021 --width 16 --notation backwards", "notation must be one of"),
        ("--crc 0x0 --notation full", "width must be"),
        ("--crc CRC-16", "could mean any of"),
        ("--crc CRC-32 --width 16", "has width 32, not 16"),
        ("--crc CRC-32 --notation reflected", "--notation does not go with a name"),
        ("--crc CRC-32 -n 8", "do not go together"),
        ("--crc CRC-32 --scheme luhn", "do not go together"),
        ("--scheme luhn -n 8 --plot out.png", "do not go together"),
        ("--crc CRC-32 --plot out.txt", "must end in .png"),
        ("--crc CRC-32 --timeout 0", "timeout must be"),
    ],
)
def test_bad_flags(cli, flags, message):
    run = cli(f"profile {flags}")
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr
