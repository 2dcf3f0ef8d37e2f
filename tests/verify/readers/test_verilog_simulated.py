"""Random Verilog, as nlcodes reads it and as Icarus Verilog simulates it."""

import random

import pytest

from nlcodes.verify._engines.circuits.simulation import simulate
from tests.verify.hardware import icarus
from tests.verify.hardware import read as read

K, WIDTH = 12, 6
UNARY = ["~", "-", "!", "&", "|", "^", "~&", "~|", "~^"]
BINARY = "& | ^ ~^ + - * == != === !== < <= > >= && || << >> <<< >>>".split()  # noqa: SIM905
# Each gives y a value from the wires a, b and c. An x arises in some, and must arise alike.
STATEMENTS = [
    "y = a / b;",
    "y = a % b;",
    "y = $signed(a) / $signed(b);",
    "y = $signed(a) % $signed(b);",
    "y = a ** b[1:0];",
    "y = a[b[2:0]];",
    "y = a[b[2:0] +: 3];",
    "y = a[b[2:0] -: 2] & c;",
    "y = a[$signed(b[2:0]) +: 2] | c;",
    "y = a[b[2:0]] ? c : c ^ 6'd5;",
    "y = a[b[2:0]] ^ a[b[2:0]];",
    "y = a; y[b[2:0]] = ~y[b[2:0]];",
    "y = a; y[b[1:0] +: 2] = c;",
    "y = table_[b[1:0]];",
    "y = b[0] ? 6'bx01z10 : a;",
    "case (a[1:0]) 0: y = b; 1, 2: y = c; default: y = 'x; endcase",
    "casez (a[2:0]) 3'b1??: y = 0; 3'b?1?: y = b; 3'b??1: y = c; default: y = 0; endcase",
    "(* parallel_case *) casez (a[1:0]) 2'b1?: y = 0; 2'b01: y = b; default: y = 0; endcase",
    "y = 0; case (1'b1) a[0]: y = b; a[1]: y = c; endcase",
    "y = c; if (a > b) y = a - b; else if (a[0]) y[2:1] = b;",
    "y = 0; for (integer i = 0; i < 6; i = i + 1) if (a[i]) y = y + i;",
]


def expression(draw, depth):
    if depth == 0:
        low = draw.randrange(K)
        part = f"data[{min(K - 1, low + draw.randrange(5))}:{low}]"
        return draw.choice([part, part, f"$signed({part})", f"4'sd{draw.randrange(8)}"])
    a, b, c = (expression(draw, draw.randrange(depth)) for _ in range(3))
    others = [f"({draw.choice(UNARY)}{a})", f"({a} ? {b} : {c})", f"{{{a}, {b}}}", f"$signed({a})"]
    return draw.choice([*others, *[f"({a} {draw.choice(BINARY)} {b})"] * 8])


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(s, marks=pytest.mark.long) for s in range(1, 40))]
)
def test_random_logic_is_read_as_it_is_simulated(read, tmp_path, seed):
    draw = random.Random(seed)
    bodies = STATEMENTS + [f"y = {expression(draw, 3)};" for _ in range(250)]
    n = WIDTH * len(bodies)
    source = [
        f"module ecc(input [{K - 1}:0] data, output [{n - 1}:0] word);",
        "wire [5:0] a = data[5:0], b = data[11:6], c = data[8:3] ^ data[5:0];",
        "wire [5:0] table_ [0:2];",
        "assign table_[0] = a, table_[1] = 6'd9, table_[2] = c;",
        *(
            f"if (1) begin : g{i} reg [5:0] y; assign word[{WIDTH * i} +: 6] = y;"
            f" always @* begin y = data[0]; {body} end end"
            for i, body in enumerate(bodies)
        ),
        "endmodule",
    ]
    path = tmp_path / "ecc.sv"
    path.write_text("\n".join(source))
    circuit, messages = read(path), [0, *draw.sample(range(1 << K), 60)]
    for message, (word,) in zip(messages, icarus(path, K, n, "data", messages), strict=True):
        levels = simulate(circuit, circuit.word, [message >> i & 1 for i in range(K)])
        ours = "".join("x" if isinstance(level, str) else str(level) for level in levels)
        for i, body in enumerate(bodies):
            part = slice(WIDTH * i, WIDTH * (i + 1))
            assert ours[part] == word[::-1][part], (body, f"{message:012b}")
