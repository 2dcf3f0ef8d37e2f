"""Matrices as people and programs write them."""

import io
import random
from contextlib import suppress

import numpy as np
import pytest

from nlcodes import InputError, LimitError
from nlcodes.verify import Linear, minimum_distance
from nlcodes.verify._readers.matrix import file, layout
from tests.helpers import SAVED_AS

ROWS = ((1, 0, 0, 1, 1), (0, 1, 0, 1, 0), (0, 0, 1, 0, 1))
ALIST = "7 3\n3 4\n1 1 2 1 2 2 3\n4 4 4\n1 0 0\n2 0 0\n1 2 0\n3 0 0\n1 3 0\n2 3 0\n1 2 3\n"
ALIST += "1 3 5 7\n2 3 6 7\n4 5 6 7\n"


@pytest.fixture
def read(tmp_path):
    def run(text, q=2, name="matrix.txt", **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return Linear(q, generator=tmp_path / name, **options)

    return run


FORMS = [
    "10011\n01010\n00101\n",
    '"10011"\n"01010"\n"00101"\n',
    "\n  10011 \n\n01010 # second\n00101\n% the end\n",
    "(5, 3) Shortened Hamming code\n\x0c\n10011\n01010\n00101",
    "100|11\n010 | 10\n001|01",
    "1 0 0 | 1 1\n0 1 0 | 1 0\n0 0 1 | 0 1",
    "1,0,0,1,1\n0,1,0,1,0\n,,,,\n0,0,1,0,1\n",
    '"1";"0";"0";"1";"1";\n0;1;0;1;0;\n0;0;1;0;1;\n',
    "sep=;\n1;0;0;1;1\n0;1;0;1;0\n0;0;1;0;1\n",
    "1\t0\t0\t1\t1\t\n0\t1\t0\t1\t0\t\n0\t0\t1\t0\t1\t\n",
    "Table 3: the generator,,,,\na,b,c,d,e\n1,0,0,1,1\n0,1,0,1,0\n0,0,1,0,1\n",
    "0,1,2,3,4\n1,0,0,1,1\n0,1,0,1,0\n0,0,1,0,1\n",
    ",0,1,2,3,4\n0,1,0,0,1,1\n1,0,1,0,1,0\n2,0,0,1,0,1\n",
    '"","V1","V2","V3","V4","V5"\n"1",1,0,0,1,1\n"2",0,1,0,1,0\n"3",0,0,1,0,1\n',
    "3 5\n1 0 0 1 1\n0 1 0 1 0\n0 0 1 0 1\n",
    " 1 . . 1 1\n . 1 . 1 .\n . . 1 . 1\n",
    "[1 0 0|1 1]\n[-----+---]\n[0 1 0|1 0]\n[0 0 1|0 1]\n",
    "[5, 3, 2] Linear Code over GF(2)\nGenerator matrix:\n[1 0 0 1 1]\n[0 1 0 1 0]\n[0 0 1\n 0 1]",
    "G = [1 0 0 1 1; 0 1 0 1 0;\n     0 0 1 0 1];",
    "G =\n\n   1   0   0   1   1\n   0   1   0   1   0\n   0   0   1   0   1\n",
    "G = matrix(GF(2), [[1,0,0,1,1], [0,1,0,1,0], [0,0,1,0,1]])",
    "G = np.array([\n  [1, 0, 0, 1, 1],\n  # more\n  [0, 1, 0, 1, 0],\n  [0, 0, 1, 0, 1],\n])",
    "GF([[1, 0, 0, 1, 1],\n    [0, 1, 0, 1, 0],\n    [0, 0, 1, 0, 1]], order=2)",
    "{{1,0,0,1,1},{0,1,0,1,0},{0,0,1,0,1}}",
    "(1, 0, 0, 1, 1)\n(0, 1, 0, 1, 0)\n(0, 0, 1, 0, 1)",
    "\\begin{pmatrix}\n1&0&0&1&1\\\\\n0 & 1 & 0 & 1 & 0 \\\\\n0&0&1&0&1\n\\end{pmatrix}",
    "    ⎛1 0 0 1 1⎞\nG = ⎜0 1 0 1 0⎟\n    ⎝0 0 1 0 1⎠",
    '[5, 3, 2] "Shortened code (r = 3)" Linear Code over GF(2)\nGenerator matrix:\n'
    "[1 0 0 1 1]\n[0 1 0 1 0]\n[0 0 1 0 1]",
    "1 0 0 1 1\x0b0 1 0 1 0\u20280 0 1 0 1\x85",
]


@pytest.mark.parametrize("text", FORMS)
def test_forms(read, text):
    assert read(text).generator == ROWS


@pytest.mark.parametrize("saved", SAVED_AS.values(), ids=SAVED_AS)
def test_encodings_and_line_ends(read, saved):
    assert read(saved(FORMS[10])).generator == ROWS


@pytest.mark.parametrize("q", [2, 7, 256, 65521])
@pytest.mark.parametrize("shape", [(1, 9), (2, 2), (3, 80)])
def test_whatever_numpy_writes(read, q, shape):
    array = np.random.default_rng(q).integers(0, q, shape)
    texts = [str(array), repr(array.astype(np.uint16)), str(array.tolist()), str(array / 1)]
    for delimiter in " ,":
        np.savetxt(saved := io.StringIO(), array, delimiter=delimiter)
        texts.append(saved.getvalue())
    for text in texts:
        assert np.array_equal(read(text, q).generator, array), text


@pytest.mark.parametrize(
    ("q", "text", "rows"),
    [
        (4, "[    1     0     a a + 1]\n[0 1 a + 1 a]", ((1, 0, 2, 3), (0, 1, 3, 2))),
        (4, "w w w\n1 w w^2", ((2, 2, 2), (1, 2, 3))),
        (4, "α α^2\n1 1", ((2, 3), (1, 1))),
        (16, "1 w²\nw¹⁴ w²", ((1, 4), (9, 4))),
        (8, "[1 $.1 $.1^3]", ((1, 2, 3),)),
        (9, "[2*z2 + 1 z2 2]", ((7, 3, 2),)),
        (3, "1 −1 0\n-1 1 +1", ((1, 2, 0), (2, 1, 1))),
        (5, "1 2 3 4\n1 4 4 1", ((1, 2, 3, 4), (1, 4, 4, 1))),
        (16, "GF([[1, 15]], order=2^4)", ((1, 15),)),
    ],
)
def test_elements(read, q, text, rows):
    assert read(text, q).generator == rows


def test_the_generator_is_a_root_of_the_chosen_polynomial(read):
    assert read("1 w^3", 8, field_polynomial=13).generator == ((1, 5),)


@pytest.mark.parametrize("text", [ALIST, ALIST.replace(" 0", ""), ALIST.replace("\n", " \n\n")])
@pytest.mark.parametrize("name", ["h.alist", "h.txt"])
def test_alist(tmp_path, text, name):
    (tmp_path / name).write_text(text)
    code = Linear(2, parity_check=tmp_path / name)
    assert code == Linear(2, parity_check=["1010101", "0110011", "0001111"])
    assert minimum_distance(code).distance == 3


def test_rows_that_are_far_apart_may_span_a_poor_code(read):
    assert minimum_distance(read("111100\n001111\n110010\n")).distance == 1


def test_the_notes_say_what_was_passed_over(read):
    assert minimum_distance(read(FORMS[10])).notes == (
        "a [5, 3] code over GF(2), from a 3 × 5 generator matrix",
        "lines 1, 2 of the file: read as a heading, not as a row",
    )


@pytest.mark.parametrize(
    ("q", "text", "message"),
    [
        # Two readings.
        (16, "1011\n0110", "one entry of GF.16. or several"),
        (2, "[1 0 1\n 0 1 1]", "one row or several"),
        (2, "1000110 0100101", "give each row a line"),
        (4, "01 00 01\n00 01 01", "give each row a line"),
        (2, "1,0;0,1", "not an integer"),
        (5, "0,1,2,3\n1,1,1,1", "a heading or a row"),
        (5, "2 2\n1 0\n0 1", "a heading or a row"),
        (7, "row,x,y\n1,1,0\n2,0,1\n3,1,1", "could number the rows"),
        (3, "2 2\n2 2\n2 2\n2 2\n1 2\n1 2\n1 2\n1 2", "an alist or a matrix"),
        (2, "# G\n101\n011\n# H\n111", "line 4: this comment could part two matrices"),
        (2, "[[1 0]]\n[[0 1]]", "a second matrix"),
        (2, "Row 1 0 1\n0 1 1", "a title or a row"),
        (2, "Row: 101\n011", "a title or a row"),
        (65521, "1 1.000", "not an integer"),
        (4, "1 w 3", "two ways to write elements"),
        (4, "1 w w2", "cannot both name"),
        (2, "1 2\n2 1\n2\n1 1\n1 2\n1\n1", "may be transposed"),
        (4, "1 w2\n1 1", "'w2' is no integer"),
        (4, "1,1\n1,NA", "'NA' is no integer"),
        (4, "1 1\n1 O", "'O' is no integer"),
        (256, "01 01 01\n04 08 10", "another base"),
        (5, '"V1" "V2"\n"1" 1 0\n"2" 0 1', "could number the rows"),
        (2, "   a  b\n0  1  0\n1  0  1", "could number the rows"),
        (5, "row x y\n1 1 0\n2 0 1\n3 1 1", "could number the rows"),
        (2, "matrix(2, [1,0,0,1])", "outside the rows"),
        (2, "matrix(GF(2), [1,0,0,1], nrows=2)", "outside the rows"),
        (5, "GF4([[1, 2, 3]])", r"speaks of GF\(4\)"),
        # A damaged row is no title.
        (4, "\\omega \\bar\\omega 1\n1 1 1", "a title or a row"),
        (4, "Gen = 1 w w w\n0 1 1 1", "a title or a row"),
        (2, "TRUE,FALSE,TRUE\n1,1,0", "a title or a row"),
        (2, "Gen: 1000|110\n0100|101", "a title or a row"),
        (2, "[1 0 1 1] first row\n[0 1 1 0]", "outside the rows"),
        (2, "1O1\n011", "line 1: '1O1'"),
        (2, "l 0 1\n0 1 1", "line 1: 'l'"),
        (16, "a b c\n1 2 3", "line 1"),
        (2, "#DIV/0!,0,1\n0,1,1", "line 1"),
        (2, "1,0,1\n#N/A,1,1", "line 2"),
        (2, "#REF!\n011", "line 1"),
        (2, "a,b,c\n1,0,\n0,1,", "fewer entries than there are headers"),
        (2, "a,b,note\n1,0,first\n0,1,second", "line 2: 'first'"),
        (2, "10 and 1\n011", "a title or a row"),
        (2, ",b,c\n1,0,1\n1,1,0", "entries or labels"),
        (9, "1+00000000210 1", "not an integer"),
        (2, "101\nChecks\n011", "line 2"),
        (2, "101\n11", "line 2: it has 2 entries, but line 1 has 3"),
        (2, "1,,1", "a cell is empty"),
        (2, "102", "'2' is not an integer from 0 to 1"),
        (4, "1 -1", "'-1' is not an integer"),
        (2, "1 0.5", "not an integer"),
        (2, "[[1 0 ... 1]\n ...\n [0 1 ... 1]]", "the dots leave out"),
        (2, "[[1 0], [0 1]", "never closed"),
        (2, "[[[1 0]]]", "do not nest"),
        (2, "[1 0] 1 [0 1]", "outside the rows"),
        (2, "Matrix(GF(2), 2, 2, [1,0,0,1])", "outside the rows"),
        (2, "[[1 0], [1 1]].T", "outside the rows"),
        (2, "transpose([[1 0], [1 1]])", "outside the rows"),
        (3, "[2, 1] Linear Code over GF(2^2)\n[1 1]", r"q is 3, but the file speaks of GF\(2\^2\)"),
        (2, "", "no matrix"),
        (2, ALIST.replace("4 5 6 7", "3 5 6 7"), "differ at row 3, column 3"),
        (2, ALIST[:-3], "call for 24 places, but it lists 23"),
        (2, ALIST.replace("7 3", "7 3 4"), "no one convention"),
    ],
)
def test_refusals(read, q, text, message):
    with pytest.raises(InputError, match=f"matrix.txt: .*{message}"):
        read(text, q)


@pytest.mark.parametrize("limit", [(layout, "MAX_MATRIX_LINES", 3), (file, "MAX_MATRIX_BYTES", 18)])
def test_limits(read, monkeypatch, limit):
    monkeypatch.setattr(*limit)
    read(FORMS[0])
    with pytest.raises(LimitError):
        read(FORMS[0] + "\n")


def test_a_huge_alist_is_refused_by_its_first_line(read):
    with pytest.raises(LimitError, match="32,400 × 64,800"):
        read("64800 32400\n8 7\n", name="h.alist")


def test_damaged_files_give_a_matrix_or_an_input_error(read):
    chance = random.Random(0)
    for _ in range(600):
        text = list(chance.choice([*FORMS, ALIST]))
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text[at : at + chance.randint(0, 1)] = chance.choice('\n\t ,;|[]()"#.-+^w0129e²')
        with suppress(InputError):
            code = read("".join(text), q := chance.choice([2, 4, 11]))
            assert code == Linear(q, generator=code.generator)
