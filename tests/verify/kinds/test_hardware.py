"""Claims about circuits, from Python, from flags and from a claims file."""

import json
import pickle
import shutil
from math import comb
from pathlib import Path
from xml.etree import ElementTree

import pytest

from benchmarks.hardware_cores import bch, hsiao
from nlcodes import InputError
from nlcodes.verify import (
    Claim,
    Decoder,
    assert_corrects,
    minimum_distance,
    verify_claims,
    verify_corrects,
    verify_distance,
)
from nlcodes.verify._budget import watching
from nlcodes.verify._engines.circuits.lanes import ByLanes
from nlcodes.verify._engines.decoders import every_pattern
from nlcodes.verify._engines.decoders.base import Failures
from nlcodes.verify._kinds.hardware import Hardware
from tests.helpers import ROOT
from tests.verify.hardware import icarus
from tests.verify.hardware import read as read

pytestmark = pytest.mark.slow

SECDED = hsiao(64, 8)
FLAG = "assign flagged = |syndrome & ~^syndrome"


@pytest.fixture
def pair_of(read, tmp_path):
    def pair(source, symbol_bits=1):
        (path := tmp_path / "ecc.sv").write_text(source)
        return Decoder._of(Hardware(read(path), ()), symbol_bits)

    return pair


def test_secded(pair_of):
    pair = pair_of(SECDED)
    assert (pair.data_bits, pair.word_bits) == (64, 72)
    assert pickle.loads(pickle.dumps(pair)) in {pair}
    with watching() as standing:
        assert_corrects(pair, 1, flags=2)
        assert standing().startswith("2,629 of 2,629 error patterns")
    with pytest.raises(AssertionError, match="correcting 1 error and flagging 3 is refuted"):
        assert_corrects(pair, 1, flags=3)
    assert minimum_distance(pair).distance == 4


@pytest.mark.parametrize("t", [2, 3])
def test_bch_has_its_designed_distance(pair_of, t):
    pair = pair_of(bch(16, 5, t))
    assert verify_corrects(pair, t, flags=t + 1)
    assert verify_corrects(pair, t, flags=t + 2).verdict == "refuted"
    assert minimum_distance(pair).distance == 2 * t + 2


def test_a_decoder_that_is_wrong_on_one_message_is_refuted_with_it(pair_of, tmp_path):
    pair = pair_of(SECDED.replace(FLAG, f"{FLAG} | syndrome == 8'd7 & decoded == 64'hfeedc0ffee"))
    result = verify_corrects(pair, 1)
    assert (result._details["message"], result._details["error"]) == ("0xfeedc0ffee", "0x1")
    received = int("".join(map(str, result.witness[1])), 2)
    assert any(f"received = 72'h{received:018x};" in note for note in result.notes)
    assert icarus(tmp_path / "ecc.sv", 64, 72, "received", [received])[0][1] == "1"


@pytest.mark.parametrize(
    ("also_flagged", "note"),
    [
        (
            "$countones(syndrome) == 1",
            "8 of the 72 patterns of 1 error fail: all lie in check bits",
        ),
        ("syndrome inside {7, 11}", "2 of the 72 patterns of 1 error fail: all lie in data bits"),
        ("syndrome inside {7, 1}", "2 of the 72 patterns of 1 error fail: all lie in bits 0, 64"),
        ("syndrome == 7", "1 of the 72 patterns of 1 error fails"),
    ],
)
def test_a_note_counts_the_failing_patterns(pair_of, also_flagged, note):
    pair = pair_of(SECDED.replace(FLAG, f"{FLAG} | ({also_flagged})"))
    assert verify_corrects(pair, 1, flags=2).notes[-1] == note


def test_the_count_spans_batches_and_names_a_common_bit(pair_of, monkeypatch):
    pair = pair_of("""module ecc(input data, output [11:0] word, input [11:0] received,
        output decoded, output flagged); wire [11:0] s = received ^ {12{received[0]}};
        assign word = {12{data}}, decoded = received[0];
        assign flagged = s != 0 && !(s[5] && $countones(s) == 2); endmodule""")
    monkeypatch.setattr(Hardware, "judges", lambda self: [small(ByLanes(self.circuit))])
    monkeypatch.setattr(every_pattern, "_SECONDS_TO_COUNT", 600)
    note = "10 of the 66 patterns of 2 errors fail: all include bit 5"
    assert verify_corrects(pair, 0, flags=2).notes[-1] == note
    monkeypatch.setattr(every_pattern, "_SECONDS_TO_COUNT", -1)
    assert verify_corrects(pair, 0, flags=2).notes[-1].startswith("at least")


def small(judge):
    judge.batch_size = 4
    return judge


def test_z3_is_spared_the_xors_of_a_long_code(pair_of):
    bug = "assign flagged = ^received && d != 0 || s1 != 0 && decoded == 128'hfeed << 90"
    pair = pair_of(bch(128, 8, 2).replace("assign flagged = ^received && d != 0", bug))
    assert verify_corrects(pair, 2, timeout=300)._details["message"] == hex(0xFEED << 90)


def test_forms_that_never_cancel_are_held_to_the_memory(pair_of):
    chosen = "wire [127:0] t = received[127:0]; wire chosen = t[s1[6:0]] ^ t[s3[6:0]];"
    flag = "assign flagged = ^received && d != 0"
    pair = pair_of(bch(128, 8, 2).replace(flag, f"{chosen} {flag} && (d != 0 || chosen)"))
    result = verify_corrects(pair, 2, flags=3, memory=2**24)
    assert result.verdict == "unknown"
    assert "out of memory" in str(result)
    assert verify_corrects(pair, 2, flags=3, timeout=300)


def test_too_many_patterns_are_unknown_at_once_unless_a_few_refute(pair_of):
    result = verify_corrects(pair_of(bch(256, 9, 3)), 3, flags=7, timeout=10**4)
    assert f"the {sum(comb(284, w) for w in range(8)):,} patterns would take" in result.reason
    assert verify_corrects(pair_of(SECDED), 30).verdict == "refuted"


def test_a_false_witness_is_caught_by_the_replay(pair_of, monkeypatch):
    monkeypatch.setattr(ByLanes, "failures", lambda *_: Failures(1, 5))
    assert "failed the re-check" in verify_corrects(pair_of(SECDED), 1).reason


def test_confirm_catches_a_false_pass(pair_of, monkeypatch):
    monkeypatch.setattr(ByLanes, "failures", lambda *_: Failures())
    result = verify_corrects(pair_of(hsiao(4, 4)), 2, confirm=True)
    assert "Z3's model refutes it" in result.reason


def test_z3_does_not_confirm_itself(pair_of):
    pair = pair_of("""module ecc(input [3:0] data, output [3:0] word, input [3:0] received,
        output [3:0] decoded); assign word = data + 4'd3, decoded = received - 4'd3; endmodule""")
    assert "no second method applies" in verify_corrects(pair, 0, confirm=True).reason
    with pytest.raises(InputError, match="no port flagged"):
        Claim("x", pair, corrects=0, flags=1)
    with pytest.raises(InputError, match="not shown for bit 2"):
        Claim("x", pair, 1)


def test_workers_share_one_claim(pair_of, monkeypatch):
    pair = pair_of(bch(128, 8, 2).replace("d != 0;", "d != 0 && d != 77;"))
    monkeypatch.setattr(every_pattern, "_SECONDS_TO_COUNT", 600)
    alone = verify_corrects(pair, 2, flags=3)
    monkeypatch.setattr(every_pattern, "part_count", lambda seconds: 2)
    (shared,) = verify_claims([Claim("x", pair, corrects=2, flags=3)], jobs=2)
    assert alone.verdict == "refuted"
    assert (shared.witness, shared.notes) == (alone.witness, alone.notes)


def test_the_distance_of_an_encoder(pair_of, tmp_path):
    def encoder(table):
        cases = " ".join(f"{data}: word = {word};" for data, word in enumerate(table))
        head = "module ecc(input [1:0] data, output logic [4:0] word);"
        return pair_of(f"{head} always_comb case (data) {cases} endcase endmodule")

    table = [word ^ 0b00100 for word in (0b00000, 0b00111, 0b11100, 0b11011)]
    pair, file = encoder(table), tmp_path / "proof.cert"
    assert verify_distance(pair, 3, write_certificate=file)
    assert verify_distance(pair, 3, certificate=file)
    assert {int("".join(map(str, word)), 2) for word in verify_distance(pair, 4).witness} < {*table}
    with pytest.raises(InputError, match="only an encoder"):
        verify_corrects(pair, 1)
    with pytest.raises(InputError, match="2'h0 and 2'h2 have the same word"):
        verify_distance(encoder([0, 31, 0, 31]), 5)


def test_a_distance_counts_symbols(pair_of, tmp_path):
    source = """module ecc(input [1:0] data, output [5:0] word);
        assign word = {data, ~data, {2{^data}}}; endmodule"""
    assert minimum_distance(pair_of(source)).distance == 4
    pair = pair_of(source, symbol_bits=2)
    found = minimum_distance(pair)
    assert (found.distance, len(found.witness[0])) == (2, 3)
    with pytest.raises(InputError):
        verify_distance(pair, 4, write_certificate=tmp_path / "proof.cert")


def test_the_example_passes_and_fails_once_it_is_broken(cli):
    shutil.copytree(ROOT / "examples/hardware", "hw")
    assert cli("verify hw/ecc.claims.toml").exit_code == 0
    core = Path("hw/secded.sv")
    core.write_text(core.read_text().replace("22, 25", "22, 22"))
    run = cli("verify hw/ecc.claims.toml --junit out.xml --json")
    first = json.loads(run.stdout)["results"][0]
    assert (run.exit_code, first["error"], first["failing_patterns"]) == (1, "0x40", 2)
    assert "received = 13'h0040;" in ElementTree.parse("out.xml").find(".//failure").text


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--verilog a.sv", "--verilog also needs --top"),
        ("--verilog a.sv --netlist a.json --top t", "either Verilog files or a netlist"),
        ("--netlist a.json --top t --define A", "define does not go with a netlist"),
        ("--verilog a.sv --top t --parameter W", "must be NAME=VALUE"),
        ("--verilog a.sv --top t --define A --define A=2", "gives 'A' twice"),
        ("--verilog a.sv --top t", "a.sv: no such file"),
        ("--encoder a.sv --data-bits 4", "use --verilog FILE --top NAME"),
        ("--encoder a.c --data-bits 4", "through ctypes"),
        ("-q 4 -n 8 -d 3", "it needs a decoder"),
        ("-q 4 -n 8 -d 3 --flags 1", "at least 2"),
    ],
)
def test_flags_that_do_not_fit(cli, flags, message):
    run = cli(f"verify {flags} --corrects 1")
    assert run.exit_code == 2
    assert message in " ".join(run.stderr.split())
