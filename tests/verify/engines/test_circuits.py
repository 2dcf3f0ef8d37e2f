"""Verdicts on small random decoders with planted bugs, against Icarus Verilog on every input."""

import random

import pytest

from nlcodes.verify import Decoder, verify_corrects
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.circuits import smt
from nlcodes.verify._engines.circuits.lanes import ByLanes
from nlcodes.verify._engines.decoders.patterns import Patterns
from nlcodes.verify._kinds.hardware import Hardware
from tests.verify.hardware import icarus
from tests.verify.hardware import read as read

K, N = 3, 8
CLAIMS = [(0, None), (0, 1), (1, None), (1, 2), (1, 3), (2, None)]


@pytest.fixture(autouse=True)
def z3_in_this_process(monkeypatch):
    monkeypatch.setattr(smt, "isolated", lambda _, function, *arguments: function(*arguments))
    monkeypatch.setattr("nlcodes._proof.trusted.solvers.limit_memory", lambda size: None)


def secded(draw):
    columns = draw.sample([c for c in range(32) if c.bit_count() == 3], K)
    masks = [sum((c >> row & 1) << i for i, c in enumerate(columns)) for row in range(5)][::-1]
    offset = draw.choice([0, draw.randrange(32)])

    def checks(name):
        return "{" + ", ".join(f"^({name} & 3'd{mask})" for mask in masks) + f"}} ^ 5'd{offset}"

    cases = " ".join(f"5'd{c}: at = {i};" for i, c in enumerate(columns))
    repair = draw.choice(
        [
            "d = r[2:0] ^ {" + ", ".join(f"s == 5'd{c}" for c in columns[::-1]) + "};",
            f"case (s) {cases} default: at = 3; endcase d = r[2:0]; if (at < 3) d[at] = ~d[at];",
            f"case (s) {cases} default: at = 3; endcase d = s ? r[2:0] ^ 3'd1 << at : r[2:0];",
            f"case (s) {cases} default: at = 3; endcase d = (r[2:0] + 3'd1 - 3'd1) ^ 3'd1 << at;",
        ]
    )
    return f"{{{checks('m')}, m}}", f"s = {checks('r[2:0]')} ^ r[7:3]; {repair} f = s && !(^s);"


def votes(draw):
    """Two bits are sent three times and one twice, so not even one error is always repaired."""
    vote = "r[1:0] & r[4:3] | r[1:0] & r[7:6] | r[4:3] & r[7:6]"
    flag = draw.choice(["r[2] != r[5]", "r[2:0] != r[5:3] || r[1:0] != r[7:6]"])
    return "{m[1:0], m, m}", f"d = {{r[2], {vote}}}; f = {flag};"


def planted(draw):
    word, bit, other = draw.randrange(256), draw.randrange(K), draw.randrange(N)
    return draw.choice(
        [
            "",
            "",
            f"if (r == 8'd{word}) d[{bit}] = ~d[{bit}];",
            f"if (r == 8'd{word}) f = ~f;",
            f"if (r == 8'd{word}) d[{bit}] = 1'bx;",
            f"if (r[{other}] && d == 3'd{word & 7} && r[2:0] != d) f = 1;",
            f"if (d == 3'd{word & 7} && r[{other}]) f = 0;",
            f"d[{bit}] = r[{other}];",
            "if (f) d = 3'bx;",
        ]
    )


def source(draw):
    word, decode = draw.choice([secded, secded, secded, votes])(draw)
    step = draw.choice([0, 0, 3])  # A sum before the encoder makes it nonlinear.
    return f"""
        module ecc(input [2:0] data, output [7:0] word, input [7:0] received,
                   output [2:0] decoded, output flagged);
          wire [2:0] m = data + 3'd{step};
          wire [7:0] r = received;
          reg [4:0] s; reg [2:0] d; reg [1:0] at; reg f;
          assign word = {word}, decoded = {f"d - 3'd{step}" if step else "d"}, flagged = f;
          always @* begin {decode} {planted(draw)} end
        endmodule"""


LONG = [pytest.param(seed, marks=pytest.mark.long) for seed in range(24, 400)]


@pytest.mark.parametrize("seed", [*range(24), *LONG])
def test_verdicts_agree_with_simulating_everything(read, tmp_path, seed):
    draw, path = random.Random(seed), tmp_path / "ecc.sv"
    path.write_text(source(draw))
    words = [int(word, 2) for (word,) in icarus(path, K, N, "data", range(1 << K))]
    outputs = icarus(path, K, N, "received", range(1 << N))
    circuit, bits = read(path), draw.choice([1, 1, 1, 2])
    pair, patterns = Decoder._of(Hardware(circuit, ()), bits), Patterns(N // bits, bits)

    def fails(message, error, must_flag):
        decoded, flagged = outputs[words[message] ^ error]
        return flagged != "1" if must_flag else (decoded, flagged) != (f"{message:03b}", "0")

    def weight(error):
        return sum(error >> i & (1 << bits) - 1 != 0 for i in range(0, N, bits))

    for corrects, flags in CLAIMS:
        bad = [
            error
            for error in range(1 << N)
            if weight(error) <= (flags or corrects)
            and any(fails(message, error, weight(error) > corrects) for message in range(1 << K))
        ]
        result = verify_corrects(pair, corrects, flags=flags)
        assert result.verdict == ("refuted" if bad else "proved")
        if bad:
            message, error = (int(result._details[key], 16) for key in ("message", "error"))
            lightest = [e for e in bad if weight(e) == min(map(weight, bad))]
            assert error in lightest
            assert fails(message, error, weight(error) > corrects)
            assert result.witness[0] == patterns.symbols(words[message])
            assert result._details["failing_patterns"] in (None, len(lightest))

    # Each judge alone, on patterns past the first that fails.
    for judge in ByLanes(circuit), smt.BySolver(circuit):
        batch, must_flag = draw.choice(list(patterns.batches(2, 4))), draw.random() < 0.5
        found = judge.failures(patterns, batch, must_flag, Budget.start(60))
        right = sum(
            any(fails(message, error, must_flag) for message in range(1 << K)) << lane
            for lane, error in enumerate(patterns.listed(batch))
        )
        assert (
            found.lanes == right if found.is_complete else 0 != found.lanes == found.lanes & right
        )
