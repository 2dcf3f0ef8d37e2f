"""From a function in a pytest file to a verdict."""

import builtins
import json
import pickle
import py_compile
import sys
import time
from functools import partial

import pytest
from stdnum import luhn

from benchmarks import stdnum_reach
from nlcodes import InputError, LimitError, NlcodesError
from nlcodes.verify import Scheme, assert_detects, assert_distance, verify_distance
from nlcodes.verify._readers.python import reading
from nlcodes.verify._readers.python.library import run, texts
from nlcodes.verify._readers.python.library.registry import HANDLERS
from nlcodes.verify._symbolic import diagrams
from tests.verify.function.programs import loaded


def is_valid(number, modulus=97):
    assert number[0] != "0", "pytest rewrites this"
    return int(number) % modulus == 1


def test_a_function_in_a_test_file_is_read_with_its_asserts():
    scheme = Scheme.from_validator(is_valid, r"\d{16}")
    assert_distance(scheme, 2)
    assert_detects(scheme, "swap")
    count, raised, ascii_only = verify_distance(scheme, 2).notes
    assert f"{len(range(10**15 + (1 - 10**15) % 97, 10**16, 97)):,} of its 10,000," in count
    assert "AssertionError (on '0234567890123456')" in raised
    assert "ASCII" in ascii_only
    with pytest.raises(AssertionError, match="swap"):
        assert_detects(Scheme.from_validator(partial(is_valid, modulus=9), "[0-9]{16}"), "swap")


def test_one_wrong_number_in_ten_quadrillion_is_found():
    scheme = Scheme.from_validator(
        lambda s: luhn.is_valid(s) or int(s) == 7 * 10**15 + 2, r"\d{16}"
    )
    assert (7, *[0] * 14, 2) in verify_distance(scheme, 2).witness


def test_a_validator_and_a_check_give_the_named_scheme():
    named = Scheme.named("luhn", 12)
    check = Scheme.from_check(luhn.calc_check_digit, "[0-9]{11}")
    assert check == Scheme.from_validator(luhn.is_valid, "[0-9]{12}")
    assert check.profile() == named.profile()


def test_checks_of_several_characters():
    scheme = Scheme.from_check(lambda s: f"{1 // int(s) * 0 + int(s) % 13:02}", "[0-9]{2}")
    words = [f"{n:04}" for n in range(10**4) if f"{n:04}" in scheme]
    assert words == [f"{n:02}{n % 13:02}" for n in range(1, 100)]
    with pytest.raises(InputError, match=r"one length, but gives \d for '\d\d' and 1\d for"):
        Scheme.from_check(lambda s: int(s) % 13, "[0-9]{2}")
    with pytest.raises(InputError, match="gives None for"):
        Scheme.from_check(lambda s: None, "[0-9]{2}")


@pytest.mark.parametrize("name", ["iban", "isin", "at.tin", "fi.hetu", "verhoeff"])
def test_python_stdnum_unchanged(name):
    ((_, module, example),) = stdnum_reach.validators([name])
    scheme = Scheme.from_validator(module.is_valid, stdnum_reach.pattern(name, example))
    assert example in scheme
    assert stdnum_reach.disagreement(scheme, module.is_valid, example, 500) is None


def test_a_result_that_is_no_verdict():
    with pytest.raises(InputError, match="always true"):
        Scheme.from_validator(lambda s: (s == "1", "why"), "[0-9]")
    with pytest.raises(InputError, match="from_check"):
        Scheme.from_validator(luhn.calc_check_digit, "[0-9]{3}")
    with pytest.raises(InputError, match="it is given a str"):
        Scheme.from_validator(lambda n: n % 97 == 1, "[0-9]{16}")
    with pytest.raises(InputError, match="if None means valid"):
        Scheme.from_validator(loaded("assert s == '1'\nreturn None"), "[0-9]")
    scheme = Scheme.from_validator(lambda s: None if s == "1" else "bad", "[0-9]")
    assert "it returns NoneType or str" in verify_distance(scheme, 1).notes[0]
    assert verify_distance(scheme, 1).notes[1].startswith("WARNING")
    with pytest.raises(InputError, match="from_validator"):
        Scheme.from_check(is_valid, "[0-9]{3}")


def test_one_valid_word_is_a_warning():
    result = verify_distance(Scheme.from_validator(lambda s: s == "00", "[0-9]{2}"), 2)
    assert any(note.startswith("WARNING: only one word") for note in result.notes)


def test_a_pattern_with_no_valid_word():
    with pytest.raises(InputError, match=r"no word for which is_valid .* ValueError \(on 'b1'\)"):
        Scheme.from_validator(is_valid, "[a-b]1")


@pytest.mark.parametrize(
    ("pattern", "alphabets"),
    [
        (r"^[0-2X]\.(?:a[b]){2}$", ("012X", ".", *"abab")),
        (r"\d", ("0123456789",)),
        ("a|b", ("ab",)),
    ],
)
def test_patterns(pattern, alphabets):
    assert Scheme.from_validator(bool, pattern).alphabets == alphabets


@pytest.mark.parametrize(
    "pattern",
    [
        "",
        "^$",
        "[0-9]+",
        "a{1,}",
        "a?",
        "ab|",
        ".",
        "[^a]",
        r"\D",
        "(?i)a",
        "a$b",
        "[",
        "[[:digit:]]",
        7,
    ],
)
def test_other_patterns_are_refused(pattern):
    with pytest.raises(InputError, match="pattern"):
        Scheme.from_validator(bool, pattern)


def test_a_pickle_needs_no_function():
    scheme = Scheme.from_validator(lambda s: int(s) % 7 == 0, "[0-9]{4}")
    copy = pickle.loads(pickle.dumps(scheme))
    assert copy == scheme
    assert verify_distance(copy, 2).witness == verify_distance(scheme, 2).witness


def test_a_misreading_is_a_bug_and_no_verdict(monkeypatch):
    monkeypatch.setitem(HANDLERS, "int", lambda run, text: texts._int(run, text, 11))
    with pytest.raises(NlcodesError, match="a bug in nlcodes"):
        Scheme.from_validator(is_valid, "[0-9]{16}")


@pytest.mark.parametrize(
    ("source", "pattern"),
    [
        ("int(s) % 7 == 0 or s[:3] == '417' and s[3:] == 9 * '4' and len(s) > 0", "[0-9]{12}"),
        ("int(s) % 7 == 0 or int(s) == 41732 + len(s)", "[0-9]{5}"),
    ],
    ids=["in a rare branch", "on one word of a few"],
)
def test_a_misreading_that_no_random_word_shows(source, pattern, monkeypatch):
    monkeypatch.setitem(HANDLERS, "len", lambda run, text: 0)
    with pytest.raises(NlcodesError, match=r"f\('417.*a bug in nlcodes"):
        Scheme.from_validator(loaded(source), pattern)


def test_a_comparison_that_would_take_too_long_is_noted(monkeypatch):
    monkeypatch.setattr(reading, "MAX_COMPARED_SECONDS", 0)
    notes = Scheme.from_validator(lambda s: int(s) % 7 == 0, "[0-9]{6}")._notes
    assert notes[1] == "there was no time to compare the reading on all 1,000,000 inputs"


def test_a_witness_is_checked_with_the_real_function():
    moduli = [7]
    scheme = Scheme.from_validator(lambda s: int(s) % moduli[0] == 1, "[0-9]{4}")
    moduli[0] = 1
    result = verify_distance(scheme, 2)
    assert (result.verdict, "a bug in nlcodes" in result.reason) == ("unknown", True)


def test_source_that_is_missing_or_stale(tmp_path):
    path, names = tmp_path / "cards.py", {}
    exec(compile("def f(s):\n    return int(s) % 7 == 1\n", str(path), "exec"), names)
    with pytest.raises(InputError, match="which is missing"):
        Scheme.from_validator(names["f"], "[0-9]")
    for stale in "int(s) % 7 == 1.0", "int(s) % 7 == True", "int(s) % 7 ==":
        path.write_text(f"def f(s):\n    return {stale}\n")
        with pytest.raises(InputError, match=r"cards\.py, line 1.* differs from the code"):
            Scheme.from_validator(names["f"], "[0-9]")
    path.write_text("# It has only moved.\ndef f(s):\n    return int(s) % 7 == 1\n")
    assert "8" in Scheme.from_validator(names["f"], "[0-9]")


def test_patches_are_read_or_refused(monkeypatch):
    monkeypatch.setattr(luhn, "checksum", lambda number, alphabet: int(number) % 3)
    assert "33" in Scheme.from_validator(luhn.is_valid, "[0-9]{2}")
    with monkeypatch.context() as patch, pytest.raises(InputError, match=r"builtins\.sum"):
        patch.setattr(builtins, "sum", lambda *given: 0) or Scheme.from_validator(bool, "a")


def test_a_cache_is_emptied_and_a_filled_one_is_noted():
    function = loaded("""
        LIMIT, TABLE = 3, None
        @functools.cache
        def f(s):
            global TABLE
            if TABLE is None:
                TABLE = open(re.__file__).close() or [1, 2]
            return int(s) < LIMIT * TABLE[1]
    """)
    assert "trusted to depend on its key" in Scheme.from_validator(function, "[0-9]")._notes[1]
    function.__wrapped__.__globals__["LIMIT"] = 1
    assert "5" not in Scheme.from_validator(function, "[0-9]")


@pytest.mark.parametrize(
    ("source", "limit"),
    [
        ("while s[0] == '7':\n    pass\nreturn 1", r"16,384 turns \(reached on '72'\)"),
        ("for _ in itertools.count():\n    pass\nreturn 1", "40,000 steps"),
        ("def f(s):\n    return f(s)", "nested too deeply"),
        ("n = 3\nwhile True:\n    n *= n\nreturn 1", "131,072 items"),
        ("9 ** 9 ** int(s)", "131,072 items"),
        ("sum(range(10**15))", "131,072 items"),
    ],
)
def test_a_function_that_never_ends(source, limit, monkeypatch):
    monkeypatch.setattr(run, "MAX_FUNCTION_STEPS", 40_000)
    with pytest.raises(LimitError, match=limit):
        Scheme.from_validator(loaded(source), "[0-9]{2}")


def test_the_limits_on_states_and_time(monkeypatch):
    monkeypatch.setattr(diagrams, "MAX_FUNCTION_NODES", 1000)
    with pytest.raises(LimitError, match="1,000 states"):
        Scheme.from_validator(lambda s: s == s[::-1], "[0-9]{12}")
    monkeypatch.setattr(time, "thread_time", partial(next, iter(range(0, 10**6, 31))))
    with pytest.raises(LimitError, match="30 s"):
        Scheme.from_validator(is_valid, "[0-9]{16}")


MODULE = """
print("hello")
def is_valid(text):
    return int(text) % 7 == 0
class Codes:
    @staticmethod
    def encode(data):
        return data << 1 | data.bit_count() & 1
"""


def test_the_command(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.path", [*sys.path])
    (tmp_path / "our_sevens.py").write_text(MODULE)
    result = cli("verify --function our_sevens:is_valid --pattern [0-6]{9} --distance 2 --json")
    assert (result.exit_code, result.stdout[0], result.stderr) == (0, "{", "hello\n")
    assert "swap" in cli("profile --function our_sevens.py:is_valid --pattern [0-9]{4}").stdout
    result = cli("verify --encoder our_sevens.py:Codes.encode --data-bits 9 --distance 3")
    assert (result.exit_code, "Codes.encode(0x0) is 0x0" in result.stdout) == (1, True)
    for flags, message in [
        ("--function our_sevens:is_valid", "needs --pattern"),
        ("--function our_sevens --pattern a", "MODULE:NAME"),
        ("--function our_sevens:nothing --pattern a", "has no 'nothing'"),
        ("--function no_such_module:f --pattern a", "ModuleNotFoundError"),
        ("--function missing.py:f --pattern a", "no file"),
        ("--function our_sevens:__name__ --pattern a", "must be a function"),
        ("--encoder our_sevens:is_valid --data-bits 3", "must return an int"),
    ]:
        result = cli(f"distance {flags}")
        assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def test_the_command_reads_the_source_and_no_stale_bytecode(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.path", [*sys.path])
    (tmp_path / "our_card.py").write_text("from our_base import M\nok = lambda s: int(s) % M == 0")
    (base := tmp_path / "our_base.py").write_text("M = 97")
    py_compile.compile(base, invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH)
    base.write_text("M = 10")
    assert cli("verify --function our_card:ok --pattern [0-9]{8} --distance 2").exit_code == 1


@pytest.mark.parametrize(
    ("name", "source"),
    [("numbers:Real", ""), ("our_a:ok", "from numbers import ok"), ("our_b:ok", "import numbers")],
)
def test_a_module_that_a_standard_one_shadows(name, source, cli, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.path", [*sys.path])
    (tmp_path / f"{name.partition(':')[0]}.py").write_text(source)
    (tmp_path / "numbers.py").write_text("Real = ok = lambda s: int(s) % 11 == 0")
    error = " ".join(cli(f"distance --function {name} --pattern [0-9]{{3}}").stderr.split())
    assert "'numbers.py' cannot be imported, because Python has already loaded another" in error
    assert "is 2" in cli("distance --function numbers.py:Real --pattern [0-9]{3}").stdout


@pytest.mark.parametrize(
    ("flag", "limit"), [("--timeout 0.2", "time limit"), ("--memory 16", "16 MiB")]
)
def test_the_command_stops_reading_at_its_limits(flag, limit, cli, tmp_path):
    (tmp_path / "large.py").write_text("ok = lambda s: int(s) % 65537 == 0")
    result = cli(f"verify --function large.py:ok --pattern [0-9]{{9}} --distance 2 {flag}")
    assert (result.exit_code, limit in " ".join(result.stderr.split())) == (2, True)


@pytest.mark.parametrize("command", ["distance", "verify --distance 2"])
def test_the_command_reports_the_time_of_reading_too(command, cli, tmp_path):
    (tmp_path / "slow.py").write_text("import time\ntime.sleep(0.3)\nok = lambda s: s[0] == s[1]")
    result = cli(f"{command} --function slow.py:ok --pattern [0-9]{{2}} --json")
    assert json.loads(result.stdout)["results"][0]["seconds"] >= 0.3


@pytest.mark.parametrize(
    ("outside", "before", "after"),
    [
        ("GET = CACHE.get", "pass", "return GET('1') is None"),
        ("KEYS = CACHE.keys()", "pass", "return '1' in KEYS"),
        ("", "pass", "key = s[1]; return CACHE[key] == 1"),
        ("", "CACHE[key] if s == '01' else 0", "return True"),
    ],
)
def test_a_look_at_the_other_keys_of_a_cache_is_refused(outside, before, after):
    function = loaded(f"""
        CACHE = {{}}
        {outside}
        def f(s):
            key = s[0]
            {before}
            if key not in CACHE:
                CACHE[key] = 1
            {after}
    """)
    with pytest.raises(InputError, match="looks at a cache"):
        Scheme.from_validator(function, "[01]{2}")
