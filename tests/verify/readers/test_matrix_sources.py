"""Matrices as Octave, MATLAB, GAP, C and Verilog hold them, and signs that one was misread."""

import numpy as np
import pytest
from scipy.io import savemat

from nlcodes import InputError
from nlcodes.verify import Css, Linear, minimum_distance

HAMMING = ((1, 1, 1, 0, 1, 0, 0), (0, 1, 1, 1, 0, 1, 0), (1, 1, 0, 1, 0, 0, 1))
LISTS = str([list(row) for row in HAMMING])
ROWS = "".join(" ".join(map(str, row)) + "\n" for row in HAMMING)
ENTRIES = "".join(f"{i + 1} {j + 1} 1\n" for j in range(7) for i in range(3) if HAMMING[i][j])
IN_GAP = LISTS.replace("0", "z").replace("1", "Z(2)^0").replace("z", "0*Z(2)")
OCTAVE = "# Created by Octave 8.4.0\n# name: H\n# type: {}\n# rows: 3\n# columns: 7\n"


def read(text, q=2, **options):
    return Linear(q, parity_check=text + "\n", **options)


@pytest.mark.parametrize(
    "text",
    [
        "H = [1 1 1 0 1 0 0; ...\n0 1 1 1 0 1 0; ...\n1 1 0 1 0 0 1];",
        "H = ...\n[ ...\n1 1 1 ... % one row\n 0 1 0 0;\n0, 1, 1, 1,...\n0, 1, 0\n1 1 0 1 0 0 1]",
        "return " + IN_GAP.replace("], ", "], \n  ").replace("[", "[ ") + ";",
        f"H := {LISTS} * Z(2);",
        f"H := {LISTS}\n  * One(GF(2));;",
        f"H := Z(2)^0 * {LISTS};",
        f"return One(GF(2))*{LISTS};",
        OCTAVE.format("matrix") + ROWS,
        OCTAVE.format("bool matrix") + ROWS,
        "# type: galois\n# m: 1\n# prim: 3\n# ndims: 2\n 3 7\n" + ROWS,
        "# name: Hamming\n# type: parity check matrix\n" + ROWS,
        "# G is 4x7, H is 3x7\n" + ROWS,
        "# 5 x 5, rotated surface code\n# converted from a file in alist format\n" + ROWS,
        f"H = matrix(GF(2),\n{LISTS})",
        "# 3 x 7 parity-check matrix\n# nnz: 12\n" + ROWS,
        "# a sparse matrix of 3x3 blocks\n# 3x3 identity on the right\n# P is 3 x 4\n" + ROWS,
        "# 0x74 is the first row\n# 0x74\n# columns: 4 to 6 are the checks\n" + ROWS,
    ],
)
def test_spellings(text):
    assert read(text).parity_check == HAMMING


def test_gaps_factor_multiplies_every_entry():
    assert read("[[1, 2, 0]] * Z(3)", 3).parity_check == ((2, 1, 0),)
    assert read("[[1, 0]] * Z(4)", 4).parity_check == ((2, 0),)


@pytest.mark.parametrize(
    "form",
    ["7'h{:X}", "0x{:X}ULL,", "0x{:x}u", "7'b{:07b},", "8'd{}", "'o{:o}", "32'h0000_00{:x};"],
)
def test_masks(form):
    code = read("\n".join(map(form.format, (0x74, 0x3A, 0x69))), bits=True, n=7)
    assert (code.parity_check, minimum_distance(code).distance) == (HAMMING, 3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4'hE\n4'h7", "4 bits wide, but n is 7"),
        ("7'b12", "no number in base 2"),
        ("7'hxz", "not one hexadecimal number"),
        ("7'h74\n3A", "write them all alike"),
        ("// 3 x 7\n7'h74", "read as 1 × 7"),
    ],
)
def test_bad_masks(text, message):
    with pytest.raises(InputError, match=message):
        read(text, bits=True, n=7)


@pytest.mark.parametrize(
    ("q", "text", "message"),
    [
        (16, OCTAVE.format("sparse matrix") + ENTRIES, "line 3: this is Octave's.*sparse matrix"),
        (2, OCTAVE.format("diagonal matrix") + "1\n1\n1", "Octave's"),
        (2, "# type: bool matrix\n# ndims: 2\n 2 1\n 1\n 1", "Octave's"),
        (16, "# type: double_range\n# base, limit, increment\n1 7 1", "Octave's"),
        (2, "# type: complex scalar\n(1,1)", "Octave's"),
        (64, "# type: galois\n# prim: 67\n# ndims: 2\n 1 3\n9 8 7", "64 and field_polynomial = 67"),
        *(
            (16, f"{said}\n{ENTRIES}", "names a format|read as 12 × 3")
            for said in (
                *("row col value", "i j x", "# sparse matrix: row column value", "# COO"),
                *("# converted from rows to triplets", "# 3 x 7, a toric code"),
                *("# m = 3, n = 7", "# dimensions: 3 x 7", "# Hamming's matrix, 3 x 7"),
            )
        ),
        *(
            (2, f"{start}\n{LISTS})", "outside the rows")
            for start in ("H = np.kron(np.eye(2),", "H = (base +", "H := Matrix(GF(2), 1, 21,")
        ),
        (16, "# rows: 3\n# columns: 7\n" + ENTRIES, "line 1.*read as 12 × 3"),
        (16, "# nnz: 12\n" + ENTRIES, "with 36 nonzero entries"),
        (16, "% format: COO\n" + ENTRIES, "names a format"),
        (16, "# H in coordinate format\n" + ENTRIES, "names a format"),
        (16, "# row col value\n" + ENTRIES, "names a format"),
        *(
            (2, f"# {said}\n{ROWS}", "read as 3 × 7")
            for said in (
                "7x3",
                "H is a 4 × 7 matrix over GF(2)",
                "Parity-check matrix (3 by 8)",
                "shape: (7, 3)",
                "4 rows, 7 columns",
                "rows=3 cols=8",
            )
        ),
        (2, "%%MatrixMarket matrix coordinate integer general\n% 7x3\n3 7 12\n" + ENTRIES, "3 × 7"),
        (2, "[1 0 1 ...\n 0 1 1]", "the dots leave out"),
        (2, "[[1 0 ...\n 0 1]\n [1 1 ...\n 0 1]]", "the dots leave out"),
        (2, "[1 0 1;\n ...\n 0 1 1]", "the dots leave out"),
        (2, "[1 0 ... 1; ...\n 0 1 ... 1]", "the dots leave out"),
        (4, "[[1, 2]] * Z(4)^0", "two ways to write elements"),  # To GAP, that 2 is 0.
        (3, f"{LISTS} * Z(2)", "no element of GF.3."),
        (2, f"{LISTS} * M", "outside the rows"),
        (2, "7'h74\n7'h3A", "give --bits"),
        (2, "0x74ULL,\n0x3AULL,", "give --bits"),
    ],
)
def test_refusals(q, text, message):
    with pytest.raises(InputError, match=message):
        read(text, q)


def test_a_narrow_matrix_may_name_its_own_format():
    text = "%%MatrixMarket matrix coordinate pattern general\n% sparse\n4 2 1\n1 1"
    assert read(text).parity_check == ((1, 0), (0, 0), (0, 0), (0, 0))


def test_a_skew_matrix_may_list_zeros_on_its_diagonal():
    text = "%%MatrixMarket matrix coordinate integer skew-symmetric\n%\n2 2 2\n1 1 {}\n2 1 1"
    assert read(text.format(0), 3).parity_check == ((0, 2), (1, 0))
    with pytest.raises(InputError, match="only zeros on its diagonal"):
        read(text.format(1), 3)


@pytest.mark.parametrize("kind", [float, np.float16, bool])
def test_float_and_bool_arrays(kind):
    array = np.array(HAMMING, kind)
    assert Linear(2, parity_check=array).parity_check == Css(array, array).hx == HAMMING


@pytest.mark.parametrize("entry", [0.5, np.nan, np.inf, 2.0, 1e300])
def test_a_float_that_is_no_element(entry):
    with pytest.raises(InputError, match=r"generator: the entry \[0, 1\]"):
        Linear(2, generator=np.array([[1, entry]]))


def test_a_mat_file_is_named(tmp_path):
    savemat(tmp_path / "h.mat", {"H": np.array(HAMMING)})
    with pytest.raises(InputError, match=r"a binary \.mat file"):
        Linear(2, parity_check=tmp_path / "h.mat")


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (ENTRIES, {"q": 16}, "may list a sparse matrix's entries"),
        ("1000\n0100\n0010\n0001\n1111", {}, "transpose it"),
        ("10\n11", {}, "may hold a generator"),
        ("0x74\n0x3A\n0x69", {"bits": True, "n": 8}, "no check reads position 0,"),
    ],
)
def test_an_unlikely_code_gets_a_warning(text, options, warning):
    (found,) = (x for x in minimum_distance(read(text, **options)).notes if x.startswith("WARNING"))
    assert warning in found


def test_a_usual_code_gets_none():
    assert len(minimum_distance(read(ROWS)).notes) == 1
