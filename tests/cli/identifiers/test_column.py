"""`encode` and `decode` on a column of a table."""

import csv
import io
import random
import tracemalloc
from pathlib import Path

import pytest

from nlcodes import TextCodec
from nlcodes._cli.identifiers import source
from tests.helpers import SAVED_AS

SAMPLES = """site,sample,note
north,00240891,"thawed, refrozen"
south,20261221,
south,,not yet numbered
"""
LABELS = SAMPLES.replace("00240891", "00240891090").replace("20261221", "20261221051")


@pytest.fixture(autouse=True)
def ids(cli):
    ids = TextCodec.design("decimal", 8, 3)
    ids.save("ids.toml")
    return ids


def results(run):
    return run.exit_code, run.stdout_bytes.decode(), run.stderr


@pytest.mark.parametrize("column", ["sample", "SAMPLE", "1"])
@pytest.mark.parametrize("title", ["", "Samples of 2026\n\n", "Samples,,\n", "sep=,\n"])
def test_there_and_back(cli, column, title):
    there = cli(f"encode ids.toml --column {column}", title + SAMPLES)
    assert results(there) == (0, title + LABELS, "")
    back = cli(f"decode ids.toml --column {column}", title + LABELS)
    assert results(back) == (0, title + SAMPLES, "")


@pytest.mark.parametrize("form", SAVED_AS)
@pytest.mark.parametrize("piece", [3, 2**16])
def test_line_ends_and_the_byte_order_mark_stay(cli, monkeypatch, form, piece):
    monkeypatch.setattr(source, "_READ_BYTES", piece)
    run = cli("encode ids.toml --column sample", SAVED_AS[form](SAMPLES))
    wanted = {
        "UTF-16 and CRLF": LABELS.replace("\n", "\r\n").encode("utf-8-sig"),
        "UTF-16 without a BOM": LABELS.encode(),
        "UTF-32": LABELS.encode("utf-8-sig"),
    }.get(form, SAVED_AS[form](LABELS))
    assert (run.exit_code, run.stdout_bytes) == (0, wanted)


def test_other_cells_keep_their_bytes(cli):
    table = b'id; site \r\n"20261221"; Z\xfcrich ;"=1+1"\r\n\r\n ;x\r\n\x1a'
    run = cli("encode ids.toml --column id", table)
    assert (run.exit_code, run.stdout_bytes) == (0, table.replace(b"1221", b"1221051"))


@pytest.mark.parametrize("byte", b'=,"\n')
def test_half_of_a_utf_16_pair_makes_no_formula_and_moves_no_cell(cli, byte):
    table = f"note,id\n{chr(0xD800 + byte)},20261221\n".encode("utf-16-le", "surrogatepass")
    run = cli("encode ids.toml --column id", table)
    assert (run.exit_code, run.stdout_bytes) == (0, b"note,id\n?\xd8,20261221051\n")


@pytest.mark.parametrize("seed", range(40))
def test_tables_from_the_csv_module_with_hostile_cells(cli, ids, seed):
    chance = random.Random(seed)
    dialect = {"delimiter": chance.choice(",;\t|"), "quoting": chance.choice([0, csv.QUOTE_ALL])}
    index = chance.randrange(3)

    def written(identifiers):
        text, noise = io.StringIO(), random.Random(seed)
        for i, identifier in enumerate(["id", *identifiers]):
            row = ["".join(noise.choices("ab1 ,;\t|\"'\n=é", k=noise.randrange(6))) for _ in "ab"]
            row = row if i else ["a", "b"]
            csv.writer(text, **dialect).writerow([*row[:index], identifier, *row[index:]])
        return text.getvalue()

    messages = [chance.choice(["", f"{chance.randrange(10**8):08}"]) for _ in range(30)]
    run = cli("encode ids.toml --column id", written(messages).encode())
    assert results(run) == (0, written([m and ids.encode(m) for m in messages]), "")


TYPED = 'id,note\n20251221051,"two\nlines"\n02261221051,b\n=1+1,c\n,d\n20261221051,e,more\n'


def test_a_failed_cell_is_emptied_and_reported_with_its_line_and_text(cli):
    status, output, remarks = results(cli("decode ids.toml --column id", TYPED))
    assert (status, output) == (1, 'id,note\n20261221,"two\nlines"\n,b\n,c\n,d\n20261221,e,more\n')
    assert remarks.splitlines()[:2] == [
        "line 2: repaired position 3 (5 -> 6)",
        "line 4: '02261221051': no codeword is within 1 error of this word; "
        "did you mean 20261221051?",
    ]
    assert remarks.splitlines()[2].startswith("line 5: text '=1+1' has")
    run = cli("encode ids.toml --column id", "id\n" + "x" * 200 + "\n20261221\n")
    assert (run.exit_code, run.stdout) == (2, 'id\n""\n20261221051\n')
    assert "x" * 200 in run.stderr


def test_status_columns(cli):
    assert cli("decode ids.toml --column id --status", TYPED).stdout == (
        "id,id_status,id_received,note\n"
        '20261221,repaired,20251221051,"two\nlines"\n'
        ",failed,02261221051,b\n"
        ",failed,'=1+1,c\n"
        ",,,d\n"
        "20261221,ok,20261221051,e,more\n"
    )
    run = cli("decode ids.toml --column id --status --detect-only", "id\n\n20,251,221,051\n")
    assert run.stdout == 'id,id_status,id_received\n\n"",failed,"20,251,221,051"\n'


def test_status_columns_beside_a_lone_column_with_commas(cli):
    TextCodec.design("AB1=,", 3, 3).save("odd.toml")
    run = cli("encode odd.toml --column 0 --header --separator none --status", "a,b\nA,B\n")
    assert run.stdout == '"a,b","a,b_status","a,b_received"\n"A,BB,",ok,"A,B"\n'


@pytest.mark.parametrize("text", ["=A1", "+A1", "-A1", "@A1", " =A1", "\tA1", "＝A1"])
def test_received_text_is_no_formula(cli, text):
    run = cli("decode ids.toml --column id --status", f"id,note\n{text},x\n")
    assert list(csv.reader(io.StringIO(run.stdout)))[1] == ["", "failed", f"'{text}", "x"]


@pytest.mark.parametrize("alphabet", ["AB1=+-@,", "AB1=+-@,'\""])
def test_a_word_is_no_formula_and_still_comes_back(cli, alphabet):
    TextCodec.design(alphabet, 3, 3).save("odd.toml")
    table = 'id,note\n=A1,x\n-1+,x\n"A,B",x\n'
    there = cli("encode odd.toml --column id", table).stdout
    assert [row[0][:4] for row in csv.reader(io.StringIO(there))][1:3] == ["'=A1", "'-1+"]
    back = cli("decode odd.toml --column id", there)
    assert results(back) == (0, "id,note\n'=A1,x\n'-1+,x\n\"A,B\",x\n", "")
    assert cli("encode odd.toml --column id", back.stdout).stdout == there


def test_pad(cli):
    table = 'id,n\n240891090.0,1\n"240,891,090",2\n="240891090",3\n'
    assert cli("decode ids.toml --column id", table).stderr.count("leading zeros") == 3
    run = cli("decode ids.toml --column id --pad", table)
    assert results(run) == (0, 'id,n\n00240891,1\n"00240891",2\n00240891,3\n', "")


@pytest.mark.parametrize("header", ["", "id,site\n"])
def test_pad_makes_no_identifier_of_a_number_that_the_separator_split(cli, header):
    run = cli("encode ids.toml --column 0 --pad", f"{header}240,891,north\n240891,south\n")
    assert (run.exit_code, run.stdout) == (2, f"{header},891,north\n00240891090,south\n")


@pytest.mark.parametrize(
    ("column", "table"),
    [
        ("id", "id,note\n240,891,\n"),
        ("id", "mass,id,note\n1,5,20261221,\n"),
        ("0", "2,40,891\n"),
        ("0", "2,40891E+05\n"),
    ],
)
def test_nor_where_the_last_cell_is_empty_or_the_number_has_another_form(cli, column, table):
    run = cli(f"encode ids.toml --column {column} --pad", table)
    assert (run.exit_code, "00" in run.stdout, "has split" in run.stderr) == (2, False, True)


def test_pad_allows_a_separator_at_the_end_of_each_row(cli):
    run = cli("encode ids.toml --column id --pad", 'id,n\n240891,5,\n1,x,\n"1",500,\n')
    assert results(run) == (0, 'id,n\n00240891090,5,\n00000001082,x,\n"00000001082",500,\n', "")


@pytest.mark.parametrize(
    ("alphabet", "first", "is_header"),
    [
        ("decimal", "id2", True),
        ("decimal", "2026122", False),
        ("decimal", "nan", False),
        ("dna", "barcode", True),
        ("dna", "gatcgatc", False),
        ("dna", "GATC", False),
        ("base36", "code", True),
        ("base36", "ABCDEF12", False),
        ("base36", "sample01", None),
        ("letters", "specimen", None),
    ],
)
def test_whether_a_column_by_index_has_a_header(cli, alphabet, first, is_header):
    TextCodec.design(alphabet, 8, 2).save("own.toml")
    table = f"{first},x\n"
    run = cli("encode own.toml --column 0", table)
    if is_header is None:
        assert (run.exit_code, run.stdout, "--no-header" in run.stderr) == (2, "", True)
    else:
        assert (run.stdout == table) == is_header
    assert results(cli("encode own.toml --column 0 --header", table)) == (0, table, "")
    assert cli("encode own.toml --column 0 --no-header", table).stdout.endswith(",x\n")
    assert cli("encode own.toml --column 0 --no-header", table).stdout != table


def test_an_identifier_above_the_header_is_reported(cli):
    run = cli("encode ids.toml --column id", "20261221,a\nid,site\n00240891,b\n")
    assert run.stdout == "20261221,a\nid,site\n00240891090,b\n"
    assert run.stderr == "line 1: '20261221' stands above the header, and is left as it is\n"


def test_stray_quotes_hide_no_identifier(cli):
    run = cli("encode ids.toml --column id", 'id,size\n20261221,"5\n00240891,6"\n')
    assert (run.exit_code, "stray quotes" in run.stderr) == (2, True)


@pytest.mark.parametrize(
    ("flags", "table", "cause"),
    [
        ("--column code", SAMPLES, "no column 'code': line 1 has 'site', 'sample', 'note'"),
        ("--column номер", "номер,n\n".encode("cp1251"), "in another encoding"),
        ("--column 3", SAMPLES, "no column 3"),
        ("--column id", "id,ID\n", "is there twice"),
        ("--column 0", "20261221;1,5\n20261221;2,5\n", "set separator"),
        ("--column sample --separator ab", SAMPLES, "separator must be"),
        ("--column sample --no-header", SAMPLES, "must be an index"),
        ("--status", SAMPLES, "give --column"),
        ("--column sample", b"PK\x03\x04" + bytes(99), "save it as CSV"),
    ],
)
def test_one_clear_error(cli, flags, table, cause):
    run = cli(f"encode ids.toml {flags}", table)
    assert (run.exit_code, run.stdout, len(run.stderr.splitlines())) == (2, "", 1)
    assert cause in run.stderr


def test_a_separator_of_ones_own_and_a_header_of_digits(cli):
    run = cli("encode ids.toml --column 2026 --separator :", "site:2026\na,b:20261221\n")
    assert results(run) == (0, "site:2026\na,b:20261221051\n", "")


@pytest.mark.parametrize("header", [b"\xc9chantillon", "E\u0301chantillon".encode()])
def test_a_header_with_an_accent(cli, header):
    run = cli("encode ids.toml --column échantillon --pad", header + b"\n1,240,891\n")
    assert (run.exit_code, run.stdout_bytes) == (0, header + b"\n01240891008\n")


def test_empty_input(cli):
    assert results(cli("decode ids.toml --column id", "")) == (0, "", "")


def test_the_table_is_streamed(cli, monkeypatch):
    Path("in.csv").write_text("id,note\n" + f"20261221,{'x' * 3000}\n" * 5000)
    cli("encode ids.toml --column sample", SAMPLES)  # Imports do not count.
    monkeypatch.setattr(
        "nlcodes._cli.identifiers.column.as_bytes", lambda text: b"." * text.count("051,")
    )
    tracemalloc.start()
    run = cli("encode ids.toml in.csv --column id")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (run.stdout, peak < 5_000_000) == ("." * 5000, True)
