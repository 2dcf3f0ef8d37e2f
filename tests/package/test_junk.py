"""One corpus of junk, in each argument of each entry point: a stated error, or a plain result."""

from contextlib import suppress
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from nlcodes import Code, Codec, Identifier, InputError, TextCodec, bounds, strategies
from nlcodes import verify as v
from tests.helpers import TRUE_CLAIM, claims_file

pytestmark = pytest.mark.slow

JUNK = {
    "None": None,
    "True": True,
    "numpy bool": np.True_,
    "float": 3.0,
    "nan": float("nan"),
    "inf": float("inf"),
    "fraction": Fraction(7, 2),
    "complex": 3j,
    "negative": -1,
    "huge": 10**5000,
    "very negative": -(10**5000),
    "empty text": "",
    "empty list": [],
    "empty bytes": b"",
    "digit": "²",
    "surrogate": "\udc80",
    "NUL": "a\0",
    "missing file": "missing/file",
    "folder": ".",
    "dict": {0: 0, 1: 0, 2: 0},
    "set": {0, 1, 2},
    "object": object(),
    "endless range": range(10**30),
    "long range": range(10**12),
    "nested": [[[0]]],
    "list of floats": [0.0] * 3,
    "list of huge": [10**5000] * 3,
    "rows of huge": [[10**5000] * 3],
    "rows of None": [[None] * 3],
    "rows of text": ["000"],
    "0-d array": np.array(3.5),
    "float array": np.zeros((1, 3)),
}

CODE, CODEC, IDS = Code(4, 3, 3), Codec.design(4, 1, 3), TextCodec.design("dna", 1, 3)
DIGITS, SHORT = TextCodec.design("01234", 2, 3), Codec.shortest(2, 4, 3)
LUHN = v.Scheme.named("luhn", 2)
CRC, CHECK = v.Crc(3, 3, 4), v.Check(modulus=2, weights=[1, 1, 1])
PAIR = v.Linear(2, generator=["11"])
SHAPE = {"q": 4, "n": 3, "d": 3}
OPTIONS = {"prime": None, "sum_modulus": None, "locators": None}
READING = {"timeout": None, "memory": None}
BUDGET = {"timeout": 60, "memory": 2**30}


class Label(Identifier, codec=DIGITS, prefix="A-"): ...


# Each with arguments that work. None as a value marks one that is optional.
ENTRY_POINTS = [
    (Code, SHAPE | OPTIONS | {"b": None}),
    (Code.largest, SHAPE | OPTIONS),
    (CODE.checksums, {"word": [0] * 3}),
    (CODE.__contains__, {"word": [0] * 3}),
    (CODE.decode, {"received": [0] * 3, "max_errors": None}),
    (CODE.checksums_batch, {"words": [[0] * 3]}),
    (CODE.decode_batch, {"words": [[0] * 3], "erased": None, "b": None, "max_errors": None}),
    (CODE.rank, {"word": [0] * 3}),
    (CODE.unrank, {"index": 0}),
    (Codec.design, {"q": 4, "k": 1, "d": 3}),
    (Codec.shortest, {"q": 4, "k": 1, "d": 3}),
    (TextCodec.shortest, {"alphabet": "dna", "k": 1, "d": 3}),
    (DIGITS.encode, {"message": "20", "pad": False}),
    (DIGITS.decode, {"text": "0000", "pad": False}),
    (DIGITS.encode_many, {"texts": ["20"], "pad": False}),
    (DIGITS.decode_many, {"texts": ["0000"], "max_errors": None, "pad": False}),
    (SHORT.encode, {"message": [0] * 4}),
    (SHORT.decode, {"received": [0] * 7, "max_errors": None}),
    (SHORT.encode_batch, {"messages": [[0] * 4]}),
    (SHORT.decode_batch, {"words": [[0] * 7], "erased": None, "max_errors": None}),
    (CODEC.encode, {"message": [0]}),
    (CODEC.decode, {"received": [0] * 4, "max_errors": None}),
    (CODEC.encode_batch, {"messages": [[0]]}),
    (CODEC.decode_batch, {"words": [[0] * 4], "erased": None, "max_errors": None}),
    (TextCodec.design, {"alphabet": "dna", "k": 1, "d": 3}),
    (TextCodec.load, {"path": "ids.toml"}),
    (IDS.save, {"path": "out.toml", "overwrite": True}),
    (IDS.encode, {"message": "A"}),
    (IDS.decode, {"text": "AAAA", "max_errors": None}),
    (IDS.__contains__, {"text": "AAAA"}),
    (Label, {"text": "A-0000"}),
    (Label.issue, {"message": "00"}),
    (Label.repair, {"text": "A-0000"}),
    (strategies.identifiers, {"kind": Label}),
    (strategies.mistyped_identifiers, {"kind": Label}),
    (v.LiuXing, SHAPE | {"modulus": None, "b": None, "sum_modulus": None}),
    (v.Check, {"modulus": 2, "weights": [1], "xor": False}),
    (partial(v.Check, xor=True), {"tables": [[0, 1]]}),
    (v.Checksum, {"q": 2, "n": 3, "checks": [CHECK], "b": None}),
    (v.Crc, {"width": 3, "polynomial": 3, "data_bits": 4, "notation": None}),
    (v.crc_profile, {"crc": CRC} | BUDGET),
    (v.Crc.named, {"model": "CRC-32", "data_bits": 4}),
    (v.Linear, {"q": 4, "generator": [[1, 2]], "field_polynomial": None}),
    (v.Linear, {"q": 4, "parity_check": [[1, 2]]}),
    (v.Linear, {"q": 2, "parity_check": [0x1B, "0x2D"], "bits": True, "n": 7}),
    (v.Css, {"hx": [[1, 1, 0]], "hz": [[1, 1, 1]]}),
    (v.Css.load, {"path": "css.json"}),
    (v.Polynomial, {"q": 4, "n": 3, "coefficients": [1, 2], "field_polynomial": None}),
    (
        partial(v.Scheme, start=0),
        {"alphabets": ["01"] * 2, "step": lambda s, i, x: s ^ x, "accept": lambda s: s == 0},
    ),
    (v.Scheme.named, {"name": "luhn", "n": 4}),
    (v.Scheme.from_validator, {"is_valid": lambda text: True, "pattern": "[01]"}),
    (v.Scheme.from_check, {"compute": lambda text: text, "pattern": "[01]"}),
    (v.Linear.from_encoder, {"encode": lambda data: data, "data_bits": 2}),
    (v.Linear.from_checksum, {"checksum": lambda data: data[0], "data_bytes": 1, "width": 8}),
    (v.Checksum.from_function, {"function": lambda word: word[0], "q": 2, "n": 2}),
    (LUHN.profile, BUDGET),
    (v.SampleSheet.load, {"path": "sheet.csv", "strict": False} | READING),
    (
        lambda **keys: v.SampleSheet.load("sheet.csv").report(**keys),
        {"distance": None, "timeout": 9},
    ),
    (v.Codebook, {"words": ["A"], "case_sensitive": False, "metric": "hamming", "bits": False}),
    (v.Codebook.load, {"path": "words.txt", "column": None, "case_sensitive": False}),
    (v.Codebook.load, {"path": "cells.csv", "columns": "0:1", "separator": None} | READING),
    (v.Codebook.load, {"path": "hex.txt", "metric": "hamming", "bits": False}),
    (v.Claim, {"name": "x", "code": LUHN, "detects": "swap", "confirm": False}),
    (
        v.verify_detects,
        {"code": LUHN, "error": "swap", "method": "auto", "confirm": False} | BUDGET,
    ),
    (v.Claim, {"name": "x", "code": CRC, "distance": 3, "expect": "proved", "timeout": None}),
    (v.load_claims, {"path": "a.claims.toml"} | READING),
    (v.verify_distance, {"code": CRC, "distance": 3, "method": "auto", "confirm": False} | BUDGET),
    (v.Claim, {"name": "x", "code": PAIR, "distance": 2, "certificate": None}),
    (v.verify_distance, {"code": PAIR, "distance": 2, "certificate": None}),
    (partial(v.verify_distance, PAIR, 2), {"write_certificate": None}),
    (v.minimum_distance, {"code": CRC} | BUDGET),
    (
        v.assert_distance,
        {"code": CRC, "distance": 3, "method": "auto", "timeout": 60, "confirm": False},
    ),
    (
        v.verify_claims,
        {"claims": [v.Claim("x", CRC, 3)], "method": "auto", "jobs": 1, "confirm": False}
        | BUDGET
        | {"executor": None, "progress": None},
    ),
    (bounds.hamming_subcode, {"q": 4, "n": 3}),
    (bounds.linear, {"q": 4, "n": 3}),
    (bounds.longest_linear, {"q": 4, "defect": 1}),
    (bounds.corollary_3_4, {"q": 4}),
    (bounds.corollary_3_5, {"q": 4}),
    (strategies.codes, {"max_q": 4, "max_n": 4, "max_d": 3}),
    (strategies.codewords, {"code": CODE}),
    (strategies.damaged_words, {"code": CODE}),
]
_LISTED = {function for function, _ in ENTRY_POINTS} | {bounds.Bound}
ENTRY_POINTS += [
    (f, SHAPE) for name in bounds.__all__ if (f := getattr(bounds, name)) not in _LISTED
]

# Junk elsewhere, but a proper value for these arguments.
PROPER = {
    "True": {"overwrite", "case_sensitive", "confirm", "pad", "strict", "bits"},
    "float": {"timeout"},
    "float array": {"generator", "parity_check", "hx", "hz"},  # Its entries are whole numbers.
    "fraction": {"timeout"},
    "huge": {"max_d"},
    "empty list": {"words", "messages", "weights", "tables", "texts"},
    "empty bytes": {"words", "weights", "tables"},
    "digit": {"name", "pattern", "path", "write_certificate"},
    "surrogate": {"name", "pattern", "path", "write_certificate"},
    "NUL": {"name", "pattern"},
    "missing file": {"name", "pattern"},
    "folder": {"name", "pattern"},
    "list of huge": {"weights"},
    "rows of text": {"words", "generator", "parity_check", "hx", "hz"},
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    IDS.save("ids.toml")
    Path("words.txt").write_text("ACGT\nTTTT\n")
    Path("css.json").write_text('{"n": 2, "checks": {"X": [], "Z": [[0, 1]]}}')
    Path("hex.txt").write_text("0x0f\n0xf0\n")
    Path("bits.csv").write_text("0,1\n1,0\n")
    Path("cells.csv").write_text("0,2\n2,0\n")
    Path("sheet.csv").write_text("Sample_ID,index\ns1,AAAACCCC\ns2,GGGGTTTT\n")
    Path("table.csv").write_text("id,note\n,x\n")
    Path("a.claims.toml").write_text(claims_file(TRUE_CLAIM))


@pytest.mark.parametrize(
    ("function", "arguments"), ENTRY_POINTS, ids=lambda x: getattr(x, "__qualname__", "")
)
def test_python(function, arguments):
    function(**arguments)
    accepted = []
    for key, good in arguments.items():
        for name, junk in JUNK.items():
            is_proper = key in PROPER.get(name, ()) or (junk is None and good is None)
            # There, each item of a sequence that is no word fails its own row.
            is_proper |= (function, key) == (DIGITS.decode_many, "texts") and type(junk) is list
            is_proper |= function == IDS.__contains__ and type(junk) is str
            with suppress(InputError):
                function(**arguments | {key: junk})
                accepted += [] if is_proper else [f"{key}={name}"]
    assert accepted == []


TEXT_JUNK = [
    "",
    " ",
    "²",
    "-1",
    "3.5",
    "nan",
    "1e999",
    "9" * 30,
    "9" * 5000,
    "None",
    "missing/x",
    ".",
    "\x1b[2J",
]
COMMANDS = [
    "verify a.claims.toml --method auto --timeout 60 --memory 99 --jobs 1",
    "verify -q 4 -n 5 -d 3 --b 0,0 --modulus 5 --distance 3",
    "verify --crc 0x3 --width 3 --data-bits 4 --distance 3",
    "verify --codebook words.txt --column 0 --distance 1",
    "verify --codec ids.toml",
    "verify --crc CRC-8 --data-bits 4 --distance 3",
    "verify --crc 0x3 --width 3 --notation normal --data-bits 4 --distance 3",
    "verify --generator bits.csv -q 4 --field-polynomial 7 --distance 1",
    "verify --parity-check bits.csv -q 2 --distance 1",
    "verify --coefficients 1,1 -q 2 -n 3 --distance 2",
    "verify --scheme damm -n 3 --detects swap",
    "verify --sample-sheet sheet.csv --distance 3",
    "verify --codebook bits.csv --columns 0:1 --separator , --metric hamming --distance 1",
    "profile --crc 0x3 --width 3 --notation normal --timeout 60 --memory 99",
    "profile --scheme luhn -n 3",
    "design -k 4 -d 2 --alphabet=dna --shortest",
    "encode ids.toml table.csv --column id --separator ,",
    "decode ids.toml table.csv --column id --separator ,",
    "distance a.claims.toml --timeout 60 --memory 99",
    "prove --timeout 60 --solver z3 --seed 0",
    "info -q 4 -n 5 -d 3 --b 0,0 --sum-modulus 5",
    "compare -q 4 -d 3 -n 5:6",
    "design -k 4 -d 2 --alphabet=dna",
    "vectors ids.toml",
    "encode ids.toml - --encoding utf-8",
    "decode ids.toml - --encoding utf-8",
]


@pytest.mark.parametrize("command", COMMANDS)
def test_command(cli, command):
    words = command.split()
    # A whole replay is slow, and test_prove.py has one.
    assert words[0] == "prove" or cli(words).exit_code == 0
    for i in (i for i in range(1, len(words)) if words[i] == "-" or words[i][0] != "-"):
        for junk in TEXT_JUNK:
            if (words[i - 1], junk) not in {("--timeout", "3.5"), ("--coefficients", "-1")}:
                run = cli([*words[:i], junk, *words[i + 1 :]])
                assert (run.exit_code, run.stdout) == (2, ""), (words[i - 1], junk)
                assert "rror: " in run.stderr
                assert "\x1b" not in run.stderr
