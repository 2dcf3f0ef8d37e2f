"""`design`, `encode` and `decode`."""

import random
import subprocess
import tracemalloc
from pathlib import Path

import pytest

from nlcodes import TextCodec
from nlcodes._cli.identifiers import source
from tests.helpers import COMMAND, SAVED_AS


@pytest.fixture(autouse=True)
def ids(cli):
    assert cli("design --alphabet decimal -k 8 -d 3 -o ids.toml").exit_code == 0
    return TextCodec.load("ids.toml")


def test_a_file_of_numbers_comes_back_after_typos(cli, ids):
    chance = random.Random(0)
    numbers = [f"{chance.randrange(10**8):08}" for _ in range(20_000)]
    Path("numbers.txt").write_text("\n".join(numbers))
    words = cli("encode ids.toml numbers.txt").stdout.split()
    assert words[::50] == [ids.encode(number) for number in numbers[::50]]
    typed = [
        w[: i % 11] + str((int(w[i % 11]) + 1) % 10) + w[i % 11 + 1 :] for i, w in enumerate(words)
    ]
    run = cli("decode ids.toml", "\n".join(typed))
    assert (run.exit_code, run.stdout.split()) == (0, numbers)
    assert run.stderr.splitlines()[-1].startswith("line 20000: repaired position 1 (")


def test_design_does_not_overwrite_unless_told_to(cli):
    run = cli("design --alphabet dna -k 8 -d 3 -o ids.toml")
    assert (run.exit_code, TextCodec.load("ids.toml").alphabet) == (2, "0123456789")
    assert "--force" in run.stderr
    cli("design --alphabet dna -k 8 -d 3 -o ids.toml --force")
    assert cli("design --alphabet dna -k 8 -d 3").stdout == Path("ids.toml").read_text()


def test_a_bad_line_costs_no_other_in_encode(cli):
    run = cli("encode ids.toml", "number\n2026-12-21\n\n123\n" + "1" * 9999 + "\n00000001\n")
    assert (run.exit_code, run.stdout) == (2, "\n20261221051\n\n\n\n00000001082\n")
    assert [line.split(":")[0] for line in run.stderr.splitlines()] == [
        "line 1",
        "line 4",
        "line 5",
    ]


TYPED = "20261221051\n20251221051\n2?26?221051\n02261221051\n2026122105\n\x1b[2J\n"


def test_a_bad_line_costs_no_other_in_decode(cli):
    run = cli("decode ids.toml", TYPED)
    assert (run.exit_code, run.stdout) == (1, "20261221\n" * 3 + "\n" * 3)
    remarks = run.stderr.splitlines()
    assert remarks[:3] == [
        "line 2: repaired position 3 (5 -> 6)",
        "line 3: repaired position 1 (? -> 0), position 4 (? -> 1)",
        "line 4: no codeword is within 1 error of this word; did you mean 20261221051?",
    ]
    assert "insertions and deletions are not corrected" in remarks[3]
    assert r"'\x1b[2J'" in remarks[4]


def test_detect_only_repairs_nothing(cli):
    run = cli("decode ids.toml --detect-only", TYPED)
    assert (run.exit_code, run.stdout) == (1, "20261221\n" + "\n" * 5)


@pytest.mark.parametrize("form", SAVED_AS)
@pytest.mark.parametrize("piece", [1, 2, 3, 2**16])
def test_any_usual_encoding_however_it_is_cut_up(cli, monkeypatch, form, piece):
    monkeypatch.setattr(source, "_READ_BYTES", piece)
    Path("in.txt").write_bytes(SAVED_AS[form]("2026\xa012\u201321\n\n \n00000001\n"))
    run = cli("encode ids.toml in.txt")
    assert (run.exit_code, run.stdout) == (0, "20261221051\n\n\n00000001082\n")


def test_a_windows_code_page_is_guessed_only_where_no_symbol_depends_on_it(cli):
    assert cli("encode ids.toml", b"2026\xa012\x9621\r\n\x1a").stdout == "20261221051\n"
    cli("design --alphabet абвгд -k 3 -d 3 -o ru.toml")
    run = cli("encode ru.toml", "баг\n".encode("cp1251") + "баг\n".encode())
    assert (run.exit_code, run.stdout[:4], "--encoding" in run.stderr) == (2, "\nбаг", True)
    assert cli("encode ru.toml --encoding cp1251", "баг\n".encode("cp1251")).stdout[:3] == "баг"


def test_empty_input(cli):
    run = cli("decode ids.toml", "")
    assert (run.exit_code, run.output) == (0, "")


def test_one_endless_line_takes_constant_memory(cli):
    Path("in.txt").write_text("1" * 30_000_000 + "\n20261221051\n")
    cli("decode ids.toml", "20261221051")  # Imports do not count.
    tracemalloc.start()
    run = cli("decode ids.toml in.txt")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (run.stdout, peak < 5_000_000) == ("\n20261221\n", True)


FROM_A_SPREADSHEET = '240891090.0\n240,891,090\n"240891090"\n'


def test_numbers_from_a_spreadsheet(cli):
    run = cli("decode ids.toml", FROM_A_SPREADSHEET)
    assert (run.exit_code, run.stdout, run.stderr.count("leading zeros")) == (1, "\n" * 3, 3)
    assert "--column" not in run.stderr
    run = cli("decode ids.toml --pad", FROM_A_SPREADSHEET)
    assert (run.exit_code, run.output) == (0, "00240891\n" * 3)


@pytest.mark.parametrize("separator", ",;\t|")
def test_a_table_without_column_is_named_once_and_no_row_passes(cli, monkeypatch, separator):
    monkeypatch.setattr(source, "_READ_BYTES", 20)
    # Each row would pass for a word, with its separator as an erasure or as grouping.
    row = "2026122105\t1\n" if separator == "\t" else f"202612210{separator}1\n"
    assert cli("decode ids.toml", row).exit_code == 0
    run = cli("decode ids.toml", f"sample{separator}rack\n" + row * 50)
    assert (run.exit_code, run.stdout, run.stderr.count("--column")) == (1, "\n" * 51, 1)


def test_a_table_without_a_header_is_named_too(cli):
    assert cli("encode ids.toml", "20261221,7\n" * 3).stderr.count("--column") == 1


@pytest.mark.parametrize("command", ["encode", "decode"])
@pytest.mark.parametrize(
    "start", [b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"\x1f\x8b", b"PAR1"]
)
def test_a_binary_file_gets_one_error(cli, command, start):
    Path("in.dat").write_bytes(start + random.Random(0).randbytes(50_000))
    run = cli(f"{command} ids.toml in.dat")
    assert (run.exit_code, run.stdout, len(run.stderr.splitlines())) == (2, "", 1)
    assert run.stderr.startswith("error: in.dat: this is")


@pytest.mark.parametrize(
    ("arguments", "stream"),
    [
        ("encode ids.toml f.csv", "stdout"),
        ("decode ids.toml --column 0", "stdout"),
        ("decode ids.toml f.csv", "stderr"),
    ],
)
def test_the_input_cannot_be_the_output(arguments, stream):
    path = Path("f.csv")
    path.write_text("20261221\n")
    with path.open() as source, path.open("a") as appended:
        streams = {"stdin": source, "stderr": subprocess.PIPE, stream: appended}
        run = subprocess.run([*COMMAND, *arguments.split()], text=True, timeout=120, **streams)
    first, _, rest = path.read_text().partition("\n")
    assert (run.returncode, first, bool(rest)) == (2, "20261221", stream == "stderr")
    assert "this file is also standard" in (run.stderr or rest)


def test_what_a_pipe_appends_to_the_input_is_not_read():
    Path("f.csv").write_text("20261221\n")
    pieces = source.InputFile("f.csv", None).pieces()
    first = next(pieces)
    with Path("f.csv").open("a") as file:
        file.write("20261221051\n")
    assert first + "".join(pieces) == "20261221\n"
