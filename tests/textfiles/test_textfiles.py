import io
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from support import assert_same_bits, module, shared

from cec_native.textfiles import read_table
from cec_native.textfiles._text import MAX_BYTES

CLEAN = [[1.5, -2.0, 300.0], [0.25, 5.0, -6e-7]]
SPACES = "1.5 -2 300\n0.25 5 -6e-7\n"
COMMAS = SPACES.replace(" ", ",")


def read(text, **shape):
    return read_table(text.encode() if isinstance(text, str) else text, name="a.txt", **shape)


@pytest.mark.parametrize(
    "text",
    [
        SPACES,
        SPACES.rstrip(),
        SPACES + "\x1a",
        *(SPACES.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n \n", ";\n")),
        *(SPACES.replace(" ", gap) for gap in ("\t", "\t\t", ",", ", ", ",\t", ";", " | ", "   ")),
        *(SPACES.replace(" ", gap).replace(".", ",") for gap in (";", "\t", " ")),
        *(f"Größe\n{SPACES}".encode(code) for code in ("utf-8-sig", "utf-16", "utf-32", "cp1252")),
        *(SPACES.encode(code) for code in ("utf-16-le", "utf-16-be")),
        SPACES.replace("-", "−"),
        "1.5 -2\t300\n0.25 5\t-6e-7",
        "Results of CEC 2020, D = 3\n\nx1,x2,x3\n" + COMMAS,
        "2020-07-19\n" + SPACES,
        "Run 1,Run 2,Run 3\n" + COMMAS,
        "sep=,\n,,\n" + COMMAS + ",,\n",
        "# 1 2 3\n% 4 5 6\n" + SPACES + "// the end",
        ",1.5,-2,300,\n,0.25,5,-6e-7,,\n",
        '"1,5","-2","300"\n"0,25","5","-6e-7"',
        "1.5D+00 -2. +3E2\n.25 0x1.4p+2 -6d-7",
        "[[1.5, -2, 300],\n [0.25, 5, -6e-7]]",
        "[1.5 -2 300;\n0.25 5 -6e-7];",
        "name,a,b,c\nfirst,1.5,-2,300\nsecond point,0.25,5,-6e-7",
        "x10,x1,x2\n300,1.5,-2\n-6e-7,0.25,5",
        "a,b,c,notes\n1.5,-2,300,checked twice\n0.25,5,-6e-7,",
        f"```\n{SPACES}```",
        ",0,1,2\n0,1.5,-2,300\n1,0.25,5,-6e-7",
        ",a,b,c\n7,1.5,-2,300\n3,0.25,5,-6e-7",
        "run,1,2,3\n1,1.5,-2,300\n2,0.25,5,-6e-7",
        '"V1" "V2" "V3"\n"1" 1.5 -2 300\n"2" 0.25 5 -6e-7',
        "1 1.5 -2 300\n2 0.25 5 -6e-7",
        "1.5 0.25\n-2 5\n300 -6e-7",
    ],
)
def test_every_way_of_saving_gives_the_clean_matrix(text):
    assert read(text, columns=3).tolist() == CLEAN


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "holds no numbers"),
        ("x y z\n", "holds no numbers"),
        ("1.5 -2.O 300\n" + SPACES, "line 1: '-2.O' is not a number"),
        ("l.5 -2.O 300\n" + SPACES, "line 1: 'l.5' is not a number"),
        ("x 2 3\n" + SPACES, "line 1: 'x' is not a number"),
        ("1.5 -2300..1\n" + SPACES, "line 1: '-2300..1' is not a number"),
        ("NA NA NA\n" + SPACES, "line 1: 'NA' is not a number"),
        (COMMAS + "#N/A,1,2", "line 3: '#N/A' is not a number"),
        (SPACES + "1_0 2 3", "line 3: '1_0' is not a number"),
        (SPACES + "mean 2 3", "line 3: 'mean' is not a number"),
        (SPACES + "\n1 2\n", "line 1 has 3 and line 4 has 2"),
        ("1 2\n" + SPACES, "line 1 has 2 and line 2 has 3"),
        ("1,,3\n4,5,6", "line 1: a cell is empty"),
        (",2,3\n4,5,6", "line 1: a cell is empty"),
        ("1\t\t3\t4\n5\t6\t\t8", "line 1: a cell is empty"),
        ("1,234;5;6", "'1,234' may have a decimal comma or a thousands separator"),
        ("1\xa0234;5;6", "thousands"),
        ("1 234\t5", "thousands"),
        ("1,5;2.5;3", "use one decimal mark"),
        ("1,5\n2,5\n3,5", "may be one number or two"),
        ("[1,2;3,4;5,6]", "on one line of its own"),
        ("[[1. 2. 3.\n  4. 5. 6.]]", "on one line of its own"),
        ("0,1,2\n" + COMMAS, "line 1 may be data or the numbers of the columns"),
        ("1 5 5 5\n2 6 6 6\n3 7 7 7", "may be transposed or numbered"),
        ("x1,x2\n5,2.5\n3,4\n5,6", "has 3 rows of 2 numbers"),
        ("x1,x2,x3\n5,2.5,\n3,4,\n5,6,", "line 1 names 3 columns, but 2 are filled"),
        ("5 2\n3 4", "has 2 rows of 2 numbers; expected 3 numbers in each row"),
        (b"1 2 3\n\0\0\0\0", "binary"),
        (bytes(range(256)), "binary"),
        (b"PK\x03\x04...", "a workbook"),
        (SPACES.encode("utf-16")[:-1], "UTF-16"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_name_and_the_cause(text, cause):
    with pytest.raises(ValueError, match=r"^a\.txt: ") as caught:
        read(text, columns=3)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("text", "shape", "expected"),
    [
        ("1 2\n3 4", {"columns": 2}, [[1, 2], [3, 4]]),
        ("1,2\n3,4", {"columns": 2}, [[1, 2], [3, 4]]),
        ("1,2\n3,4", {"columns": 1}, [[1.2], [3.4]]),
        ("14,095\n0,84", {"columns": 2}, [[14.095, 0.84]]),
        ("1,234;0,5", {}, [[1.234, 0.5]]),
        ('"1,234.5","2,000",3.5', {}, [[1234.5, 2000, 3.5]]),
        ("1.234,5;2.000;3,5", {}, [[1234.5, 2000, 3.5]]),
        ("1 2 3\n" + SPACES, {"columns": 3}, [[1, 2, 3], *CLEAN]),
        (SPACES, {"columns": 2}, np.transpose(CLEAN).tolist()),
    ],
)
def test_the_rest_of_the_file_or_the_expected_shape_settles_a_doubt(text, shape, expected):
    assert read(text, **shape).tolist() == expected


def test_nan_and_infinity_as_matlab_and_c_write_them():
    table = read("NaN -nan nan(ind) -1.#IND00 1.#QNAN\nInf -inf Infinity 1.#INF00e+000 -1.#INF")
    assert np.isnan(table[0]).all()
    assert table[1].tolist() == [np.inf, -np.inf, np.inf, np.inf, -np.inf]


@given(arrays(float, (4, 3)), st.sampled_from([" ", "\t", ",", ";"]), st.booleans())
def test_every_double_survives(matrix, separator, decimal_comma):
    text = "\n".join(separator.join(f"{value:.17e}" for value in row) for row in matrix)
    if decimal_comma and separator != ",":
        text = text.replace(".", ",")
    assert_same_bits(read(text, columns=3), matrix)


@given(st.text('0123456789.,;e-x#"[]| \t\n\xa0', max_size=30) | st.binary(max_size=30))
def test_any_content_gives_a_matrix_or_a_message(content):
    try:
        assert read(content, columns=2).shape[1] == 2
    except ValueError as error:
        assert str(error).startswith("a.txt: ") and str(error).isprintable()


@pytest.mark.parametrize("options", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t"}])
def test_what_pandas_writes(options):
    frame = module("pandas").DataFrame(CLEAN)
    assert read(frame.to_csv(**options), columns=3).tolist() == CLEAN


def test_paths_and_open_files_name_themselves(tmp_path):
    path = tmp_path / "points.txt"
    path.write_text(SPACES)
    assert read_table(path).tolist() == CLEAN
    with zipfile.ZipFile(io.BytesIO(), "w") as archive:
        archive.writestr("inner\x1b.txt", "none")
        with pytest.raises(ValueError, match=r"'inner\\x1b.txt': holds no numbers"):
            read_table(archive.open("inner\x1b.txt"))
    with path.open() as text_file, pytest.raises(TypeError, match="binary file"):
        read_table(text_file)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(ValueError, match=r"huge\.txt: is larger than the limit of 128 MiB"):
        read_table(tmp_path / "huge.txt")


def test_the_competition_entries_files():
    paths = list(shared("competition-results/cec2020").glob("*/*"))
    assert len(paths) == 118
    for path in paths:
        assert_same_bits(read_table(path, columns=30), np.loadtxt(path))


SCALED = "    0.5793    1.3600    5.1100\n    0.1820    0.2956   -0.0002\n"
BLOCKS = (
    "  Columns 1 through 2\n\n 0.5793 1.3600\n 0.1820 0.2956\n\n  Column 3\n\n 5.11\n -0.0002\n"
)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"x =\n\n   {factor}\n\n{SCALED}"
            for factor in ("1.0e+03 *", "1.0e+003 *", "1.0000E+03  *", "1000*", "1,0e+03 *")
        ),
        f"x = 1.0e+03 *\n{SCALED}",
        f"Common scale factor is 1000\n{SCALED}",
        f"x =\n   1.0e+03 *\n{BLOCKS}",
        "1.0e+03 *\n" + BLOCKS.replace("through 2", "and 2:").replace("Column 3", "Column 3:"),
    ],
)
def test_matlabs_display_gives_the_numbers_that_it_stands_for(text):
    assert read(text, columns=3).tolist() == [[579.3, 1360, 5110], [182, 295.6, -0.2]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{SCALED}1.0e+03 *\n{SCALED}", "line 3: '1.0e+03 *' may be a scale factor"),
        (f"1.0e+03 *\n1.0e+03 *\n{SCALED}", "line 2: '1.0e+03 *' may be a scale factor"),
        (f"all values * 1e3\n{SCALED}", "may be a scale factor"),
        (BLOCKS.replace("Column 3", "Column 4"), "under 'Column 4' do not fit"),
        (BLOCKS + "1.0\n", "under 'Column 3' do not fit"),
        (f"Columns 8 through 10\n{SCALED}", "do not fit"),
    ],
)
def test_a_display_that_is_not_of_one_whole_matrix_is_refused(text, cause):
    with pytest.raises(ValueError) as caught:
        read(text, columns=3)
    assert cause in str(caught.value)
