"""Each limit, from both sides, in a process that has little memory and little processor time."""

import os
import re
import resource

import pytest

from nlcodes import _limits
from tests.helpers import ROOT, python

pytestmark = pytest.mark.slow

PRELUDE = """
import gzip, pathlib, nlcodes
import numpy as np
from nlcodes import *
from nlcodes import bounds, strategies, verify
from nlcodes._cli.codes import bounds as compare
from nlcodes.verify import *

def sparse(size):
    with open("big", "wb") as file:
        file.truncate(size)
    return "big"

def edited(**values):
    TextCodec.design("dna", 18, 3).save("ids.toml")
    kept = [x for x in open("ids.toml") if x.split()[0] not in values]
    changed = [f"{key} = {value}\\n" for key, value in values.items()]
    pathlib.Path("ids.toml").write_text("".join(kept + changed))
    return "ids.toml"

def search(code, weight):
    budget = verify._budget.Budget.start(100)
    from nlcodes.verify._engines.check_sums.meet_in_the_middle import MeetInTheMiddle
    subject = verify._kinds.base.kind_of(code).subject(code, budget)
    try:
        return [*MeetInTheMiddle(subject.translate).run(weight, weight + 1, budget)][-1]
    except nlcodes._errors.Undecided as error:
        return error

def saved(text):
    pathlib.Path("file").write_text(text)
    return "file"

def packed(line, mebibytes):
    pathlib.Path("file.gz").write_bytes(gzip.compress(line * (2**20 // len(line))) * mebibytes)
    return "file.gz"

def matrix(path):
    claim = f'name = "m"\\nkind = "linear"\\nq = 2\\ngenerator = "{path}"\\ndistance = 1'
    pathlib.Path("m.toml").write_text("format = 1\\n[[claim]]\\n" + claim)
    return load_claims("m.toml")

def sheet(index="A", lane=1, mismatches=1):
    settings = f"[Settings]\\nBarcodeMismatchesIndex1,{mismatches}\\n"
    return SampleSheet.load(saved(f"{settings}[Data]\\nLane,Sample_ID,index\\n{lane},a,{index}"))

def scheme(*sizes):
    alphabets = ["".join(chr(0x20000 + i) for i in range(size)) for size in sizes]
    return Scheme(alphabets, 0, lambda state, position, symbol: (state, symbol), bool)

def validator(body, pattern):
    source = f"f = lambda s: bool({body})"
    exec(compile(source, saved(source), "exec"), globals())
    return Scheme.from_validator(f, pattern)

def line(length):
    ids = TextCodec.design("decimal", 8, 3)
    ids.decode("0" * 11 + " " * (length - 11))

CRC = Crc(3, 3, 4)
"""
REFUSED = """
try:
    {past}
except InputError as error:
    assert any(x in str(error) for x in ("limit", "at most", "at least", "from 0 to")), error
else:
    raise AssertionError("accepted")
"""

# What must work, and what must be refused.
CASES = {
    "MAX_Q": ("Code(2**31 - 1, 9, 5).decode([7] + [0] * 8)", "Code(2**31, 9, 5)"),
    "MAX_PRIME": ("Code(4, 9, 5, prime=2**31 - 1)", "Code(4, 9, 5, prime=2**61 - 1)"),
    "MAX_N": (
        "Code(65536, 2**24, 2**24); Code(65536, 4_000_000, 5).decode([9] + [0] * 3_999_999)",
        "Code(4, 2**24 + 1, 3)",
    ),
    "MAX_SUM_MODULUS": ("Code(4, 9, 3, sum_modulus=2**62)", "Code(4, 9, 3, sum_modulus=2**62 + 1)"),
    "MAX_ITEMS": (
        "Check(modulus=2, weights=bytes(2**24))",
        "Check(modulus=2, weights=range(2**24 + 1))",
    ),
    "MAX_COUNT_CELLS": (
        "Code(2, 3, 2, sum_modulus=2**22).size()",
        "Code(2, 3, 2, sum_modulus=2**22 + 1).size()",
    ),
    "MAX_COUNT_BYTES": ("Code(17, 23, 5).unrank(0)", "Code(4, 5000, 3).unrank(0)"),
    "MAX_COUNT_STEPS": ("Code(4, 1000, 3).size()", "Code(4, 10**6, 2).size()"),
    "MAX_BOUND_DISTANCE": (
        "bounds.compare(2**31 - 1, 2**24, 4096)",
        "bounds.hamming(2, 9999, 4097)",
    ),
    "MAX_DELSARTE_N": ("bounds.delsarte(2**31 - 1, 256, 5)", "bounds.delsarte(2, 257, 3)"),
    "MAX_DELSARTE_WORK": ("bounds.delsarte(2, 64, 20)", "bounds.delsarte(2, 65, 20)"),
    "MAX_COMPARE_WORK": ("compare._lengths('4:25003', 4)", "compare._lengths('4:25004', 4)"),
    "MAX_TABLE_CELLS": ("TextCodec.load(edited())", "TextCodec.load(edited(sum_modulus=10**6))"),
    "MAX_TABLE_CHECKS": ("", "TextCodec.load(edited(n=83, prime=83))"),
    "MAX_ALPHABET": ("", "TextCodec.design(''.join(map(chr, range(2**16 + 1))), 3, 3)"),
    "MAX_PREFIX": tuple(
        f"class A(Identifier, codec=TextCodec.design('dna', 1, 2), prefix='A' * {size}): ..."
        for size in (64, 65)
    ),
    "LINE_ROOM": ("line(4096 + 44)", "line(4096 + 45)"),
    "MAX_ROW_CHARACTERS": ("", "sheet('A' * (2**20 + 1))"),
    "MAX_CELLS_A_LINE": ("", "Codebook.load(saved('1,' * (2**20 + 1)))"),
    "MAX_DATA_BITS": ("verify_distance(Crc(3, 3, 2**64), 3)", "Crc(3, 3, 2**64 + 1)"),
    "MAX_FIELD": (
        "assert verify_distance(Linear(2**16, generator=[[1, 2, 3]]), 3)",
        "Linear(2**16 + 1, generator=[[1]])",
    ),
    "MAX_DEGREE": (
        "verify_distance(Polynomial(3, 2**24, [1] * 4097), 3, timeout=2)",
        "Polynomial(3, 10**4, [1] * 4098)",
    ),
    "MAX_MATRIX_BYTES": ("", "matrix(sparse(2**25 + 1))"),
    "MAX_MATRIX_LINES": (
        "matrix(saved('1 1\\n' * 2**17))",
        "matrix(saved('1 1\\n' * (2**17 + 1)))",
    ),
    "MAX_MATRIX_CELLS": (
        "verify_distance(Linear(2, generator=np.eye(2**11, 2**12, dtype=int)), 2, timeout=2)",
        "Linear(2, generator=np.zeros((2**11, 2**12 + 1), int))",
    ),
    "MAX_CERTIFICATE_BYTES": (
        "",
        "Claim('x', Linear(2, generator=['1']), 1, certificate=packed(b' ', 65))",
    ),
    "MAX_SCHEME_LENGTH": (
        "verify_distance(Scheme.named('luhn', 1024), 2)",
        "Scheme.named('luhn', 1025)",
    ),
    "MAX_STATES": ("verify_distance(scheme(2**8, 2**8), 2)", "scheme(2**8, 2**8 + 1)"),
    "MAX_STEPS": ("", "scheme(2**11, 2**12)"),
    "MAX_PATTERN_LENGTH": ("validator('int(s) % 7', '[01]{128}')", "validator('s', '[01]{129}')"),
    "MAX_PATTERN_FORMS": ("validator('int(s) % 7', '(00|11){6}')", "validator('s', '1{1,65}')"),
    "MAX_PATTERN_CHARACTERS": (r"validator('s', '[\0-\u03ff]')", r"validator('s', '[\0-\u0400]')"),
    "MAX_FUNCTION_SECONDS": ("", None),  # With the next three, in tests/verify/function.
    "MAX_FUNCTION_STEPS": ("", None),
    "MAX_FUNCTION_TURNS": ("", None),
    "MAX_FUNCTION_NODES": ("", None),
    "MAX_FUNCTION_VALUES": ("", "validator('int(s) ** 2', '[0-9]{6}')"),
    "MAX_FUNCTION_CASES": ("", "validator('s * int(s)', '[0-9]{4}')"),
    "MAX_FUNCTION_ITEMS": ("validator('s * 2**17', '[01]')", "validator('s * 2**17 + s', '[01]')"),
    "MAX_ENCODER_BITS": ("", "Checksum.from_function(len, 2, 2**14 + 1)"),
    "MAX_CALLS": ("", "Linear.from_encoder(np.int64, 25, assume_pure=True)"),
    "MAX_ENCODER_VALUES": ("", "Checksum.from_function(len, 2**14, 2)"),
    "MAX_ENCODER_CASES": ("", None),
    "MAX_CODEBOOK_BYTES": ("", "Codebook.load(packed(b' ' * 1023 + b'\\n', 257))"),
    "MAX_EDIT_LENGTH": (
        "verify_distance(Codebook(['A' * 1024, 'C'], metric='edit'), 3)",
        "Codebook(['A' * 1025, 'C'], metric='edit')",
    ),
    "MAX_SHEET_BYTES": ("", "SampleSheet.load(packed(b',' * 1023 + b'\\n', 17))"),
    "MAX_INDEX_CYCLES": ("sheet('A' * 64)", "sheet('A' * 65)"),
    "MAX_MISMATCHES": (
        "verify_distance(sheet(mismatches=9))",
        "verify_distance(sheet(mismatches=10))",
    ),
    "MAX_GATES": (
        "from nlcodes.verify._symbolic.circuits import Graph\n"
        "graph = Graph(); graph.gates *= 2**22; graph.xor(2, 4)",
        "graph.xor(2, 6)",
    ),
    "MAX_NETLIST_BYTES": ("", "Decoder.from_netlist(sparse(2**28 + 1), 'ecc')"),
    "MAX_LANE": ("sheet(lane=64)", "sheet(lane=65)"),
    "MAX_TOML_BYTES": ("", "load_claims('/dev/zero')"),
    "MAX_CHECK_BITS": ("verify_distance(Crc(4096, 1, 9), 2)", "Crc(4097, 1, 9)"),
    "MAX_CODEBOOK_SYMBOLS": ("Codebook(['A' * 2**14] * 2**13)", "Codebook(['A' * 2**20] * 10**6)"),
    "MAX_TIMEOUT": (
        "verify_distance(CRC, 3, method='smt', timeout=10**6)",
        "verify_distance(CRC, 3, timeout=10**6 + 1)",
    ),
    "MAX_JOBS": (
        "verify_claims([Claim('x', CRC, 3)], jobs=256)",
        "verify_claims([Claim('x', CRC, 3)], jobs=257)",
    ),
    "MIN_MEMORY": (
        "verify_distance(CRC, 3, memory=2**24)",
        "verify_distance(CRC, 3, memory=2**24 - 1)",
    ),
    "MAX_MEMORY": (
        "verify_distance(CRC, 3, memory=2**48)",
        "verify_distance(CRC, 3, memory=2**48 + 1)",
    ),
    "MAX_SEARCH_WEIGHT": (
        "assert 'up to 128' in str(search(Code(2, 140, 129), weight=129))",
        None,
    ),
    "MAX_DRAWN_N": ("strategies.codes(max_n=512)", "strategies.codes(max_n=513)"),
}


def caps():
    resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
    resource.setrlimit(resource.RLIMIT_CPU, (120, 120))


@pytest.mark.parametrize("limit", CASES)
def test_under_caps(limit, tmp_path):
    within, past = CASES[limit]
    source = PRELUDE + within + (REFUSED.format(past=past) if past else "")
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    assert (
        python(source + "\nprint('done')", cwd=tmp_path, env=environment, preexec_fn=caps)
        == "done\n"
    )


def test_every_limit_is_tried_and_is_in_the_manual_with_its_value():
    limits = {name: value for name, value in vars(_limits).items() if name.isupper()}
    assert set(limits) - set(CASES) == {"LINE_ROOM_A_SYMBOL"}
    manual = (ROOT / "docs/reference/limits.md").read_text(encoding="utf-8")
    numbers = set(re.findall(r"\d[\d,]*\d(?: [MGT]iB)?|\d(?: [MGT]iB)?", manual))
    for name, value in limits.items():
        sizes = {
            f"{value / 2**shift:g} {unit}iB" for shift, unit in [(20, "M"), (30, "G"), (40, "T")]
        }
        assert numbers & {f"{value:,}", *sizes}, name
