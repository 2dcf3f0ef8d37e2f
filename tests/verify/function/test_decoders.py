"""Decoders in Python: the styles that people write, and planted bugs against brute force."""

import ast
import copy
import inspect
import pickle
import random
import re
import textwrap
from itertools import combinations, product
from math import comb
from types import NoneType

import pytest

from benchmarks.sample_decoders import Bch, Field, Golay, Hsiao, Nand, ReedSolomon
from nlcodes import InputError, NlcodesError
from nlcodes.verify import (
    Claim,
    Decoder,
    Verdict,
    assert_corrects,
    verify_claims,
    verify_corrects,
    verify_distance,
)
from nlcodes.verify._readers.python.real_calls import Raised, outcome
from nlcodes.verify._symbolic.lanes import Lanes
from tests.verify.function.decoder_styles import ENCODER, STYLES, source
from tests.verify.function.programs import loaded

SECDED = """
COLUMNS = (7, 11, 13, 14, 19, 21, 22, 25)
DATA_ONLY = {column: 1 << i for i, column in enumerate(COLUMNS)}
FULL = DATA_ONLY | {1 << i: 256 << i for i in range(5)}
def checks(data):
    total = 0
    for i, column in enumerate(COLUMNS):
        if data >> i & 1:
            total ^= column
    return total
def encode(data):
    return checks(data) << 8 | data
def decode(word, table=FULL):
    syndrome = checks(word & 255) ^ word >> 8
    if syndrome == 0:
        return word & 255
    return (word ^ table[syndrome]) & 255 if syndrome in table else None
"""


def secded(decode="decode", encode="encode", more="", **options):
    functions = loaded(f"{SECDED}{more}\nf = {encode}, {decode}")
    return Decoder.from_functions(*functions, 8, 13, **options)


def hsiao(body, **options):
    """Hsiao's (72, 64) code, with a decoder that wraps the right one."""
    make = loaded(f"def f(code):\n    def decode(word):\n        {body}\n    return decode")
    return Decoder.from_functions((code := Hsiao()).encode, make(code), 64, 72, **options)


def number(bits):
    return int("".join(map(str, bits)), 2)


def first_failures(encode, decode, k, n, corrects, flags, symbol_bits=1):
    """By brute force: the least weight at which a pattern fails, and how many do."""

    def fails(message, error, weight):
        try:
            result = decode(encode(message) ^ error)
        except ValueError:
            result = None
        except Exception:  # noqa: BLE001
            return True
        if weight > corrects:
            return result is not None
        return type(result) is not int or result != message

    for weight in range(flags + 1):
        errors = [
            sum(value << place * symbol_bits for place, value in zip(places, values, strict=True))
            for places in combinations(range(n // symbol_bits), weight)
            for values in product(range(1, 2**symbol_bits), repeat=weight)
        ]
        if count := sum(any(fails(m, error, weight) for m in range(2**k)) for error in errors):
            return weight, count
    return None


def assert_as_brute_force(encode, decode, k, n, corrects, flags, symbol_bits=1):
    pair = Decoder.from_functions(encode, decode, k, n, ValueError, symbol_bits)
    result = verify_corrects(pair, corrects, flags=flags if flags > corrects else None, timeout=600)
    expected = first_failures(encode, decode, k, n, corrects, flags, symbol_bits)
    if expected and "items that are surely bytes" in (result.reason or ""):
        return result  # A bug that stores 256 in a bytearray is refused by name.
    assert result.verdict is (Verdict.REFUTED if expected else Verdict.PROVED), result.reason
    if expected:
        assert sum(map(int.__ne__, *result.witness)) == expected[0]
        if expected[0] and not result.notes[-1].startswith("at least"):
            assert result.notes[-1].startswith(f"{expected[1]:,} of the ")
    return result


_SWAPS = {
    **{ast.BitXor: ast.BitOr, ast.BitOr: ast.BitAnd, ast.BitAnd: ast.BitXor, ast.Add: ast.Sub},
    **{ast.LShift: ast.RShift, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq, ast.LtE: ast.Lt},
    **{ast.And: ast.Or, ast.Or: ast.And, ast.Mod: ast.FloorDiv, ast.Sub: ast.Add},
}


def mutants(text):
    """The source with one constant or one operator changed, or one test negated."""
    for k, _ in enumerate(ast.walk(tree := ast.parse(text))):
        node = list(ast.walk(changed := copy.deepcopy(tree)))[k]
        if type(node) is ast.Constant and type(node.value) is int:
            node.value ^= 1
        elif type(getattr(node, "op", None)) in _SWAPS:
            node.op = _SWAPS[type(node.op)]()
        elif type(node) is ast.Compare and type(node.ops[0]) in _SWAPS:
            node.ops[0] = _SWAPS[type(node.ops[0])]()
        elif type(node) in (ast.If, ast.IfExp):
            node.test = ast.UnaryOp(ast.Not(), node.test)
        else:
            continue
        yield ast.unparse(changed)


def refuted_mutants(texts, bits, k):
    refuted = 0
    for text in texts:
        try:
            functions = loaded(f"{ENCODER.format(bits=bits)}{text}\nf = encode, decode")
        except (ValueError, TypeError, ZeroDivisionError):
            continue  # The module itself no longer loads.
        if type(outcome(functions[1], 0)) in (int, Raised, NoneType):  # Others are bad arguments.
            refuted += not assert_as_brute_force(*functions, k, bits, 1, 2)
    return refuted


@pytest.mark.parametrize("style", STYLES)
def test_each_style_is_proved_and_its_bugs_are_found(style):
    assert assert_as_brute_force(*loaded(source(style, 10)), 5, 10, 1, 2)
    assert refuted_mutants(random.Random(0).sample([*mutants(STYLES[style])], 6), 8, 4) >= 2


@pytest.mark.long
@pytest.mark.parametrize("style", STYLES)
def test_every_mutant_and_a_wide_word(style):
    assert refuted_mutants(mutants(STYLES[style]), 11, 6) >= 5
    pair = Decoder.from_functions(*loaded(source(style, 72)), 64, 72, ValueError)
    assert_corrects(pair, 1, flags=2, timeout=600)


@pytest.mark.long
@pytest.mark.parametrize(
    ("kind", "made", "claim"),
    [
        (Bch, "Bch(5, 0b10011, 0b111010001)", (5, 13, 2, 2)),
        (ReedSolomon, "ReedSolomon(4, 2)", (6, 12, 1, 1, 3)),
    ],
)
def test_mutants_of_berlekamp_massey(kind, made, claim):
    right, refuted = inspect.getsource(kind), 0
    encode = loaded(f"{inspect.getsource(Field)}{right}\nf = {made}.encode")
    methods = inspect.getsource(Field.berlekamp_massey), inspect.getsource(kind.decode)
    for name, method in zip(("Field", kind.__name__), methods, strict=True):
        for text in mutants(textwrap.dedent(method)):
            patch = f"{text}\n{name}.{(word := text[4 : text.index('(')])} = {word}"
            decode = loaded(f"{inspect.getsource(Field)}{right}{patch}\nf = {made}.decode")
            refuted += not assert_as_brute_force(encode, decode, *claim)
    assert refuted >= 20


@pytest.mark.parametrize(
    ("code", "sizes", "corrects", "flags"),
    [
        (Bch(5, 0b10011, 0b111010001), (5, 13), 2, 3),
        (ReedSolomon(4, 2), (6, 12), 1, 2),
        (Nand(1), (8, 14), 1, 2),
    ],
)
def test_algebraic_decoders_against_brute_force(code, sizes, corrects, flags):
    bits = getattr(code, "bits", 1)
    pair = Decoder.from_functions(code.encode, code.decode, *sizes, ValueError, bits)
    assert_corrects(pair, corrects)
    assert_as_brute_force(code.encode, code.decode, *sizes, corrects, flags, bits)


def test_golay_and_hsiao():
    golay = Decoder.from_functions(Golay().encode, Golay().decode, 12, 24)
    assert verify_corrects(golay, 3).notes[-1].startswith("all 2,325 error patterns pass")
    assert_corrects(pair := hsiao("return code.decode(word)"), 1, flags=2)
    assert verify_distance(pair, 4)
    assert verify_distance(pair, 5).verdict is Verdict.REFUTED


def test_a_distance_counts_symbols():
    code = ReedSolomon()
    pair = Decoder.from_functions(code.encode, code.decode, 9, 21, symbol_bits=3)
    assert [bool(verify_distance(pair, d)) for d in (5, 6)] == [True, False]


def test_a_decoder_from_the_package_index():
    code = pytest.importorskip("AcraNetwork.IRIG106.Chapter7.Golay").Golay(use_c_extension=False)

    def decode(word):
        return None if code.errors(word) > 3 else code.decode(word)

    assert_corrects(Decoder.from_functions(code.encode, decode, 12, 24), 3, flags=4)
    unchecked = verify_corrects(
        Decoder.from_functions(code.encode, code.decode, 12, 24), 3, flags=4
    )
    assert unchecked.verdict is Verdict.REFUTED


def test_reedsolo_unchanged():
    reedsolo = pytest.importorskip("reedsolo")
    reedsolo.init_tables(0x11D)
    pair = Decoder.from_functions(
        lambda data: int.from_bytes(reedsolo.rs_encode_msg(data.to_bytes(2), 2)),
        lambda word: int.from_bytes(reedsolo.rs_correct_msg(word.to_bytes(4), 2)[0]),
        *(16, 32, reedsolo.ReedSolomonError, 8),
    )
    assert_corrects(pair, 1)


def test_a_bug_in_a_package_from_the_index():
    package = pytest.importorskip("hamming_check")
    code = package.Hamming()

    def encode(data):
        return int.from_bytes(code.encode(bytes([data])), "little")

    def decode(word):
        got = code.decode(word.to_bytes(2, "little"))
        is_flagged = got.get_status() == package.DecodeStatus.DOUBLE_ERROR_DETECTED
        return None if is_flagged else got.get_data()[0]

    result = verify_corrects(Decoder.from_functions(encode, decode, 8, 13, assume_pure=True), 1)
    assert result.notes[-1] == "1 of the 13 patterns of 1 error fails"
    assert number(result.witness[0]) ^ number(result.witness[1]) == 1  # The overall parity bit.


def test_three_faulty_pairs():
    assert verify_corrects(secded(), 1, flags=2)
    forgets = verify_corrects(secded("lambda w: decode(w, DATA_ONLY)"), 1)
    assert forgets.notes[-1] == "5 of the 13 patterns of 1 error fail: all lie in check bits"
    assert "returns None; it should give 0x0" in forgets.notes[-2]
    wrong = verify_corrects(secded("lambda w: decode(w, FULL | {25: 64})"), 1)
    assert wrong.notes[-1] == "1 of the 13 patterns of 1 error fails"
    offset = secded(encode="lambda data: encode(data) ^ 1 << 12")
    assert verify_distance(offset, 4)
    assert verify_corrects(offset, 1).verdict is Verdict.REFUTED


@pytest.mark.parametrize(
    ("body", "errors"),
    [
        ("return None if code.decode(word) == 0xDEADBEEF12345678 else code.decode(word)", 0),
        ("return 0 if word == code.encode(0xDEADBEEF12345678) ^ 1 << 70 else code.decode(word)", 1),
        ("return 7 if word == code.encode(0xDEADBEEF12345678) ^ 3 else code.decode(word)", 2),
    ],
)
def test_a_decoder_that_is_wrong_on_one_message(body, errors):
    sent, received = map(number, verify_corrects(hsiao(body), 1, flags=2).witness)
    assert (sent % 2**64, (sent ^ received).bit_count()) == (0xDEADBEEF12345678, errors)


def test_a_path_that_no_message_takes_refutes_nothing():
    never = "word & 1 and word & 2 and (word ^ word >> 1) & 1"
    assert verify_corrects(hsiao(f"return 1 // 0 if {never} else code.decode(word)"), 1, flags=2)


def test_a_syndrome_that_does_not_cancel():
    other = Hsiao()
    other.masks[3] ^= 1 << 40
    result = verify_corrects(Decoder.from_functions(Hsiao().encode, other.decode, 64, 72), 1)
    assert number(result.witness[0]) >> 40 & 1


def test_a_majority_vote_is_read_pattern_by_pattern():
    def decode(word):
        a, b, c = word >> 32, word >> 16 & 0xFFFF, word & 0xFFFF
        return a & b | a & c | b & c

    pair = Decoder.from_functions(lambda data: data << 32 | data << 16 | data, decode, 16, 48)
    assert verify_corrects(pair, 1)


def test_a_message_may_show_the_list_of_bits():
    fail = "raise ValueError(f'bad: {[word >> i & 1 for i in range(72)]}')"
    body = f"if code.decode(word) is None: {fail}\n        return code.decode(word)"
    assert verify_corrects(hsiao(body, raises=ValueError), 1, flags=2)


def test_only_a_named_exception_is_a_flag():
    more = "def strict(word):\n    return {}[0] if decode(word) is None else decode(word)"
    result = verify_corrects(secded("strict", more=more, raises=ValueError), 1, flags=2)
    assert "raises KeyError; it should flag" in "\n".join(result.notes)
    assert verify_corrects(secded("strict", more=more, raises=[LookupError]), 1, flags=2)


def test_too_many_patterns_are_unknown_at_once():
    code = Bch()
    result = verify_corrects(Decoder.from_functions(code.encode, code.decode, 128, 144), 2, flags=6)
    assert f"the {sum(comb(144, w) for w in range(7)):,} patterns would take" in result.reason


def test_what_is_not_read_is_never_proved():
    loud = "def loud(w):\n    if checks(w & 255) != w >> 8: print()\n    return decode(w)"
    result = verify_corrects(secded("loud", more=loud), 1)
    assert result.verdict is Verdict.UNKNOWN
    assert re.search(r"line \d+: `print\(\)` .* assume_pure", result.reason)
    result = verify_corrects(secded("loud", more=loud, assume_pure=True), 1)
    assert result.verdict is Verdict.PROVED
    assert any(note.startswith("assume_pure: loud") for note in result.notes)


def test_numpy_is_called_if_it_is_assumed_pure():
    more = "import numpy\nTABLE = numpy.array([decode(w) or 0 for w in range(2**13)])"
    with pytest.raises(InputError, match="assume_pure"):
        secded("lambda w: TABLE[w]", more=more)
    pair = secded("lambda w: TABLE[w]", more=more, assume_pure=True)
    assert verify_corrects(pair, 1)
    assert verify_corrects(pair, 1, flags=2).notes[-1].startswith("78 of the 78 patterns")


STATEFUL = """
class Unit:
    stuck = 0
    def stick(self, on=1):
        self.stuck = on
    def encode(self, data):
        self.stick(int(data == 77))
        return encode(data)
    def plain_encode(self, data):
        return encode(data) ^ self.stuck
    def decode(self, word):
        return None if self.stuck else decode(word)
    def setting(self, word):
        self.stick(0)
        return decode(word)
    def sticks(self, word):
        if decode(word) is None:
            return getattr(self, "stick")()  # So that no one reading sees the write.
        return self.decode(word)
    def only_sets(self, word):
        return self.stick() if decode(word) is None else decode(word)
    def only_on_errors(self, word):
        if decode(word) is None:
            return getattr(self, "stick")()  # So that no one reading sees the write.
        return decode(word) if encode(word & 255) == word else self.decode(word)
unit = Unit()
"""


@pytest.mark.parametrize(
    ("encode", "decode"), [("unit.encode", "unit.decode"), ("unit.plain_encode", "unit.setting")]
)
def test_the_two_functions_share_no_state(encode, decode):
    with pytest.raises(InputError, match="one call sets stuck and another reads it"):
        secded(decode, encode, STATEFUL)


@pytest.mark.parametrize(
    ("encode", "decode"),
    [
        ("encode", "unit.sticks"),
        ("encode", "unit.only_on_errors"),
        ("unit.plain_encode", "unit.only_sets"),
    ],
)
def test_one_pattern_leaves_no_state_for_another(encode, decode):
    result = verify_corrects(secded(decode, encode, STATEFUL), 1, flags=2)
    assert result.verdict is Verdict.UNKNOWN
    assert "one call sets stuck and another reads it" in result.reason


def test_state_that_no_call_reads_does_no_harm():
    assert verify_corrects(secded("unit.only_sets", "unit.encode", STATEFUL), 1, flags=2)


def test_a_pickled_pair_is_read_again(monkeypatch):
    pair = Decoder.from_functions((code := Hsiao(4, 4)).encode, code.decode, 4, 8)
    stored, right = pickle.dumps(pair), Hsiao.encode
    monkeypatch.setattr(Hsiao, "encode", lambda self, data: right(self, data) ^ 128)
    assert verify_corrects(pickle.loads(stored), 1).verdict is Verdict.REFUTED


@pytest.mark.parametrize(
    ("wrong", "told"), [("numpy.array([1, 2])", "returns array"), ("sys.exit()", "SystemExit")]
)
def test_a_called_decoder_may_do_anything_on_an_error(wrong, told):
    body = f"lambda w: {wrong} if decode(w) is None else decode(w)"
    result = verify_corrects(secded(body, more="import sys, numpy", assume_pure=True), 1, flags=2)
    assert result.verdict is Verdict.REFUTED
    assert told in result.notes[-2]


def test_a_helper_is_called_if_the_messages_are_too_many():
    more = "import numpy\ndef fix(s):\n    return int(numpy.array([1 << s >> 1])[0])"
    pair = Decoder.from_functions(
        *loaded(
            f"{ENCODER.format(bits=39)}{more}\n"
            "f = encode, lambda w: data_of(w ^ fix(syndrome_of(w) + 1))"
        ),
        *(32, 39),
        assume_pure=True,
    )
    result = verify_corrects(pair, 1)
    assert result.verdict is Verdict.PROVED, result.reason
    assert any("assume_pure" in note for note in result.notes)


def test_confirmation_catches_a_bug_in_the_lanes(monkeypatch):
    assert verify_corrects(secded(), 1, flags=2, confirm=True).confirmed_by
    pair = Decoder.from_functions((code := Hsiao(26, 6)).encode, code.decode, 26, 32)
    assert verify_corrects(pair, 1, confirm=True).confirmed_by == "a reading for each pattern"
    pair = secded("lambda w: 0 if w == encode(77) ^ 4 else decode(w)")
    form_of = Lanes.form_of
    monkeypatch.setattr(
        Lanes, "form_of", lambda self, lanes: form_of(self, lanes & 1 and self.every)
    )
    assert verify_corrects(pair, 1)
    assert "refutes it: a bug in nlcodes" in verify_corrects(pair, 1, confirm=True).reason


def test_each_pattern_is_compared_with_the_real_decoder(monkeypatch):
    pair = secded("lambda w: decode(w, DATA_ONLY)")
    monkeypatch.setattr(Lanes, "solutions", lambda *_: ())
    with pytest.raises(NlcodesError, match="as it was read it is right"):
        verify_corrects(pair, 1)


def test_a_pair_made_in_python_stays_in_this_process():
    claims = [Claim(str(k), secded(), corrects=k) for k in (0, 1, 2)]
    assert list(map(bool, verify_claims(claims, jobs=2))) == [True, True, False]
    pair = Decoder.from_functions((code := Hsiao(4, 4)).encode, code.decode, 4, 8)
    assert verify_corrects(pickle.loads(pickle.dumps(pair)), 1, flags=2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"decode": "lambda w: (decode(w), 0)"}, r"returns \(0, 0\), but must return the data"),
        ({"decode": "lambda w: decode(w) == 0"}, "returns True, but must"),
        ({"decode": "3"}, "decode must be a function"),
        ({"encode": "lambda m: encode(m) << 1"}, r"\(0x10\) is 0x2620, which has more than word_"),
        ({"encode": "lambda m: encode(m) + m * m"}, "affine"),
        ({"raises": "ValueError"}, "raises must name classes"),
        ({"raises": ValueError()}, "raises must name classes"),
        ({"symbol_bits": 4}, "not whole symbols"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        secded(**options)
