"""What is read, what is taken at its worst, and what is refused."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from nlcodes import InputError, LimitError
from nlcodes.verify import Decoder, verify_corrects
from nlcodes.verify._engines.circuits.simulation import simulate
from nlcodes.verify._readers.verilog import yosys
from tests.verify.hardware import read as read

pytestmark = pytest.mark.slow

PORTS = "input data, output [2:0] word, input [2:0] received, output logic decoded"
VOTE = "wire vote = received[0] & received[1] | received[2] & (received[0] | received[1]);"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def core(body="assign decoded = vote;", ports=PORTS, after="", **options):
    """A bit that is sent three times. The body is on line 2."""
    head = f"module ecc({ports}); assign word = {{3{{data}}}}; {VOTE}"
    Path("ecc.sv").write_text(f"{head}\n{body}\nendmodule\n{after}")
    return Decoder.from_verilog("ecc.sv", "ecc", **options)


CLOCKED = PORTS + ", input clock"
ALSO = "received[0]: decoded = 0; default: decoded = 0; endcase"
TWICE = "1: decoded = !vote; default: decoded = vote; endcase"
PASS = "module pass(input a, output y); assign y = a; endmodule"
REFUSED = {
    "a register (decoded, ecc.sv:2)": ("always @(posedge clock) decoded <= vote;", CLOCKED),
    "a latch (decoded, ecc.sv:2)": ("always @* if (clock) decoded = vote;", CLOCKED),
    "a loop or a latch (decoded": ("always_comb if (received[0]) decoded = vote;",),
    "a loop or a latch (w": ("wire w = vote ^ w; assign decoded = w;",),
    "the port clock: tie it": ("assign decoded = vote | clock;", CLOCKED),
    "the port pad: tie it": ("assign decoded = vote | pad;", PORTS + ", inout pad"),
    "decoded must depend on no input but received": ("assign decoded = data;",),
    "flagged must depend on no input but received": (
        "assign decoded = vote, flagged = word != received;",
        PORTS + ", output flagged",
    ),
    "w has more than one driver": ("wire w = vote; assign w = 0; assign decoded = w;",),
    "received[0] has more than one": ("assign received = word; assign decoded = vote;",),
    "a tristate driver": ("wire w; bufif1 (w, vote, received[0]); assign decoded = w;",),
    "an instance of pass (decoded, ecc.sv:2): a black box": (
        "pass p(vote, decoded);",
        PORTS,
        "(* blackbox *) " + PASS,
    ),
    "nor a module with an inout port": (
        "wire w; pass p(vote, w); assign decoded = w;",
        PORTS,
        PASS.replace("output", "inout"),
    ),
    "ecc.sv:2: unknown module 'pass'": ("pass p(vote, decoded);",),
    "ecc.sv:2: implicit conversion of port connection truncates from 3 to 1": (
        "pass p(received, decoded);",
        PORTS,
        PASS,
    ),
    "ecc.sv:2: a timing control": (
        "always begin #1; @(posedge clock) decoded = vote; end",
        CLOCKED,
    ),
    "ecc.sv:2: wait statement": (
        "always @* begin decoded = vote; wait (clock) decoded = 0; end",
        CLOCKED,
    ),
    "the port received has 4 bits, and must have 3": ("", PORTS.replace("[2:0] r", "[3:0] r")),
    "the port flagged has 2 bits, and must have 1": ("", PORTS + ", output [1:0] flagged"),
    "the port decoded must be an output": ("", PORTS.replace("output logic", "input")),
    "has no port decoded": ("", PORTS.replace("decoded", "out")),
    "ecc.sv:2: supply0 nets are not supported": ("supply0 w; assign decoded = vote | w;",),
    "ecc.sv:2: expected ';'": ("assign decoded = vote",),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_is_not_combinational_logic_is_refused_by_name(message):
    with pytest.raises(InputError, match=re.escape(message)):
        core(*REFUSED[message])


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("assign decoded = received == 3'b011 ? 1'bx : vote;", "an x at ecc.sv:2"),
        # Yosys's own techmap would read an entry of the table for the index 7.
        ("wire [6:0] t = 7'b1101000; assign decoded = t[received +: 1];", "an x at ecc.sv:2"),
        ("wire w; assign decoded = vote ^ w ^ w;", "w, which nothing drives"),
        ("always_comb unique case (received != 3) 1: decoded = vote; endcase", "an x at ecc.sv:2"),
        ("wor w; assign decoded = vote | w;", "an x in w"),
        (f"always_comb unique case (1'b1) vote: decoded = 1; {ALSO}", "an x at ecc.sv:2"),
        (f"always_comb unique case (received) 1: decoded = vote; {TWICE}", "an x at ecc.sv:2"),
    ],
)
def test_an_x_is_taken_at_its_worst(body, cause):
    notes = verify_corrects(core(body), 1).notes
    assert any("decoded is 1'bx" in note for note in notes)
    assert any(note.endswith(f"comes from {cause}") for note in notes)


def test_only_items_that_match_at_once_give_an_x(read):
    Path("ecc.sv").write_text(
        """module ecc(input [2:0] data, output logic [2:0] word); always_comb begin
        word[1:0] = 0;
        unique case (1'b1)
          data[2]: unique0 case (1'b1) data[0], data[1:0] == 1: ; data[1]: word[0] = 1; endcase
          default: ;
        endcase
        (* parallel_case *) casez (data) 3'b?11, 3'b1?1: word[1] = 1; 3'b?10: ; 6: ; endcase
        (* parallel_case *) casez (data) 3'b??1: word[2] = 1; 3'b??0: word[2] = 0; endcase
        end endmodule"""
    )
    circuit = read(Path("ecc.sv").absolute())
    words = [simulate(circuit, circuit.word, [m >> i & 1 for i in range(3)]) for m in range(8)]
    columns = ["".join(str(w[i]) if w[i] in (0, 1) else "x" for w in words) for i in range(3)]
    assert columns == ["0000001x", "00010101", "01010101"]


def test_a_note_names_what_synthesis_heeds_and_yosys_ignores():
    body = """always_comb begin decoded = vote; priority if (received == 0) decoded = 0;
              case (received) // synopsys full_case
              0: decoded = 0; endcase end"""
    note = verify_corrects(core(body), 1).notes[2]
    assert note.endswith("other logic: ecc.sv:2: priority if; ecc.sv:3: // synopsys full_case")


def test_what_no_output_needs_does_no_harm():
    body = """reg [3:0] count; always @(posedge clock) count <= #1 count + 1;
              wire unused, off = 0; wire [2:0] chain = {chain[1:0], vote};
              /* é */\tassign #2 decoded = off ? count[0] ^ unused : chain[2];
              always @* assume (received == 0);"""
    result = verify_corrects(core(body, CLOCKED), 1, confirm=True)
    assert (result.verdict, result.confirmed_by) == ("proved", "smt")


def test_the_source_is_read_as_for_synthesis_and_a_note_says_so():
    body = """`ifdef SYNTHESIS
              assign decoded = vote;
              `endif
              // synopsys translate_off
              assign decoded = 0;
              // synopsys translate_on
              reg seen; always @(data) seen = vote;"""
    result = verify_corrects(core(body), 1)
    assert result
    assert "with SYNTHESIS defined, and without translate_off regions" in result.notes[1]
    assert result.notes[2].startswith("Yosys warns: ecc.sv:8: non-edge sensitivity")


def test_names_and_values_stay_text():
    Path("in c; #$x").mkdir()
    Path("in c; #$x/vote.vh").write_text(VOTE)
    name = '-a "b"; shell touch ran #.sv'
    Path(name).write_bytes(
        b"\xef\xbb\xbf"
        + f"""module ecc #(parameter longint BIG = 0, parameter [1:0] TWO = 0) ({PORTS});\r
        `include "vote.vh"\r
        `BODY\r
        endmodule""".encode()
    )
    body = "assign word = {3{data}}; assign decoded = vote & BIG == -64'sd1 << 40 & TWO == 2;"
    parameters = {"BIG": -(2**40), "TWO": "{1'b1, 1'b0}"}
    pair = Decoder.from_verilog([name], "ecc", ["in c; #$x"], {"BODY": body}, parameters)
    assert verify_corrects(pair, 1)
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"parameters": {"WIDHT": 2}}, "parameter 'WIDHT' does not exist"),
        ({"parameters": {"FIXED": 2}}, "localparam"),
        ({"define": {"OWN": 2}}, "ecc.sv:2: macro 'OWN' redefined"),
        ({"define": {"A": False}}, "a number or a text, or leave it out"),
        ({"define": {"A B": 1}}, "must be a Verilog identifier"),
        ({"define": {"A": "1\n2"}}, "one line"),
        ({"include": ["absent"]}, "not a folder"),
    ],
)
def test_a_setting_that_would_be_ignored_or_misread_is_an_error(options, message):
    with pytest.raises(InputError, match=message):
        core("`define OWN 1\nlocalparam FIXED = 1; assign decoded = vote;", **options)


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a*.sv", b"", "part of a pattern"),
        ("a.sv", "module".encode("utf-16"), "save the file as UTF-8"),
        ("a.vhd", b"", "not Verilog"),
        ("a.sv", b"", "'ecc' is not a valid top-level module"),
    ],
)
def test_other_files(name, data, message):
    Path(name).write_bytes(data)
    with pytest.raises(InputError, match=message):
        Decoder.from_verilog(name, "ecc")


def test_yosys_is_held_to_the_time_and_the_memory():
    slow = "always_comb begin decoded = 0; for (int i = 0; i < 10**8; i++) decoded ^= vote; end"
    with pytest.raises(LimitError, match="time limit"):
        core(slow, timeout=0.5)
    with pytest.raises(InputError, match="16 MiB of memory"):
        core(slow, memory=2**24)


def test_without_the_extra_the_error_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(yosys, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"pip install '\.\[verilog\]'"):
        core()


RECIPE = "proc -norom -noopt; flatten; insbuf"


def netlist(script):
    """As the user's own Yosys would write it, with its other front end."""
    run = "import sys; from pyosys import libyosys as y; y.run_pass(sys.argv[1], y.Design())"
    script = f"read_verilog -sv ecc.sv; hierarchy -top ecc; {script}; write_json ecc.json"
    subprocess.run([sys.executable, "-c", run, script], check=True, capture_output=True)
    return Decoder.from_netlist("ecc.json", "ecc")


def test_netlists():
    body = """reg [3:0] t; always @* begin t = 4'b1000; t[received[1:0] +: 1] = vote; end
              pass p(t[received[1:0]], decoded);"""
    core(body, PORTS, PASS)
    for script in (RECIPE, "proc; flatten; techmap; opt", "synth -flatten"):
        pair = netlist(script)
        assert verify_corrects(pair, 1)
        assert not verify_corrects(pair, 2)
    with pytest.raises(InputError, match=r"an instance of pass .* not flattened"):
        netlist("proc")
    with pytest.raises(InputError, match="there is no module 'top', only 'ecc', 'pass'"):
        Decoder.from_netlist("ecc.json", "top")


def test_the_advice_on_netlists_leads_to_right_answers():
    def write(body):
        head = f"module ecc({PORTS}); assign word = {{3{{data}}}}; {VOTE}"
        Path("ecc.sv").write_text(f"{head} {body} endmodule")

    write("wire w; assign w = 0; assign w = 1; assign decoded = vote ^ w;")
    with pytest.raises(InputError, match=RECIPE):
        Decoder.from_netlist("ecc.sv", "ecc")
    with pytest.raises(InputError, match="w has more than one driver"):
        netlist(RECIPE)
    write("""reg rom [0:7]; integer i; assign decoded = rom[received];
             initial for (i = 0; i < 8; i++) rom[i] = i == 3 || i > 4;""")
    with pytest.raises(InputError, match="for a ROM, leave out -noopt, and run memory_map after"):
        netlist(RECIPE)
    assert verify_corrects(netlist("proc -norom; memory_map; flatten; insbuf"), 1)


def handmade(cell=(), **ports):
    given = {"data": [2], "word": [2], "received": [3], "decoded": [4]} | ports
    sides = {"A": "input", "Y": "output"}
    cell = {"type": "$_BUF_", "port_directions": sides, "connections": {"A": [3], "Y": [4]}} | dict(
        cell
    )
    ports = {
        name: {"direction": "input" if name in ("data", "received") else "output", "bits": bits}
        for name, bits in given.items()
    }
    return json.dumps({"modules": {"ecc": {"ports": ports, "cells": {"only": cell}}}})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("module ecc;", "not valid JSON"),
        ("[1]", "not a netlist"),
        (handmade({"connections": {"Y": [4]}}), "not a netlist"),
        (handmade({"type": "$lut"}), r"a cell of the type \$lut"),
        (handmade({"type": "$__buf"}), r"a cell of the type \$__buf"),
        (handmade({"type": "$_DFF_P_"}), "a register"),
        (handmade({"type": "buf"}), "an instance of buf"),
        (handmade({"port_directions": {}}), "black box"),
        (handmade(received=[2]), "more than one driver"),
        (handmade({"connections": {"A": [3], "Y": ["x"]}}, decoded=["x"]), "more than one driver"),
    ],
    ids=range(10),
)
def test_bad_netlists(text, message):
    Path("ecc.json").write_text(text)
    with pytest.raises(InputError, match=rf"ecc\.json: .*{message}"):
        Decoder.from_netlist("ecc.json", "ecc")
