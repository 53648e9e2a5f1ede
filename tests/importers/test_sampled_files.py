"""Files of regular samples, laid out as entrants lay them out."""

import io
import subprocess

import numpy as np
import pytest
from reports_support import scores
from scipy.io import savemat
from support import program

import cec_native as cec
from cec_native.comparison._entries import load_entries
from cec_native.importers._mat_files import only_matrix, read_mat
from cec_native.statistics._u_score import trials_of

COUNTS = np.arange(300, 300_001, 300.0)
ERRORS = 1e3 / np.arange(1, 1001)[:, None] * np.array([1.5, 2.25, 7.125])
START, ENDS = np.full((1, 3), 1e6), np.array([[300_000.0, 189_206, 300_000]])


def text(table, delimiter=" "):
    buffer = io.BytesIO()
    np.savetxt(buffer, table, "%.17g", delimiter)
    return buffer.getvalue()


def mat(table=None, compress=False, **variables):
    buffer = io.BytesIO()
    savemat(
        buffer, variables or {"Min_EV": table, "seed": 1, "note": "text"}, do_compression=compress
    )
    return buffer.getvalue()


def saved(folder, files):
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else text(content))
    return folder


def read(folder, files, protocol="cec2025", numbering="renumbered"):
    """The entry, and its trials by problem."""
    entry = load_entries([(None, saved(folder, files))] * 2, None, numbering, protocol)[0]
    return entry, {s.case.name: trials_of(s) for s in entry.run_sets.values()}


def pairs(f, violation):
    """A constrained table of two equal runs, from the two halves of each curve."""
    return np.tile(np.repeat(np.column_stack([f, violation]), 1000, axis=0).astype(float), 2)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("X_CEC26_SOP_F2.txt", np.vstack([START, ERRORS])),
        ("X_F2_D30.txt", np.vstack([ERRORS, ENDS])),
        ("X_F2_D30.txt", np.vstack([ERRORS, ENDS]).T),
        ("X_F2_D30.txt", np.vstack([START, ERRORS, ENDS])),
        ("X_F2_D30.txt", np.column_stack([COUNTS, ERRORS])),
        ("X_F2_D30.txt", np.column_stack([COUNTS / 300, ERRORS])),
        ("X_F2_D30.txt", np.column_stack([[540, *COUNTS], np.vstack([START, ERRORS])])),
        ("X_F2_D30.txt", np.column_stack([ERRORS, ERRORS.mean(axis=1)])),
        ("X_D30_S2.txt", text(ERRORS, ",")),
        ("X_F2_Min_EV.mat", mat(np.vstack([START, ERRORS]))),
        ("X_F2_Min_EV.mat", mat(ERRORS.T)),
        ("X_F#2_D#30.mat", text(ERRORS, "\t")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_every_layout_gives_the_same_samples(name, content, tmp_path):
    entry, trials = read(tmp_path, {name: content})
    assert entry.name.startswith("X #")
    np.testing.assert_array_equal(trials["F3"].values, ERRORS.T)


@pytest.mark.parametrize("version", ["-v6", "-v7"])
@pytest.mark.linux
def test_octaves_mat_files(version, tmp_path):
    code = (
        "E = reshape(1:15, 5, 3) / 7; s.a = E; c = {E}; t = 'text'; n = int8(3); "
        f"save {version} a.mat s c t n E; w = uint16(7 * E); save {version} b.mat w"
    )
    subprocess.run([program("octave-cli"), "--eval", code], cwd=tmp_path, check=True)
    whole = np.arange(1, 16).reshape(3, 5).T
    for name, expected in (("a.mat", whole / 7), ("b.mat", whole)):
        np.testing.assert_array_equal(
            only_matrix(read_mat((tmp_path / name).read_bytes(), 1)), expected
        )


@pytest.mark.parametrize("compress", [False, True])
def test_no_damaged_byte_gets_past_a_clear_refusal(compress):
    whole = mat(ERRORS, compress)
    for at in range(128, 192):
        for byte in (0, 14, 15, 77, 255):
            try:
                table = only_matrix(read_mat(whole[:at] + bytes([byte]) + whole[at + 1 :], 1))
            except ValueError as error:
                assert str(error).startswith(("is damaged", "holds "))
            else:
                np.testing.assert_array_equal(table, ERRORS)


def test_a_file_may_come_twice_if_its_copy_is_exact(tmp_path):
    _, trials = read(tmp_path, {"X_F#1_D#30.dat": ERRORS, "X_F#1_D#30.mat": ERRORS})
    assert trials["F1"].values.shape == (3, 1000)
    with pytest.raises(ValueError, match="are of one problem"):
        read(tmp_path, {"X_F#1_D#30.mat": ERRORS * 2})


def test_late_counts_are_never_credited_early(tmp_path):
    entry, trials = read(tmp_path, {"X_F1_D30.txt": np.column_stack([COUNTS + 20, ERRORS])})
    assert trials["F1"].values[0].tolist() == [np.inf, *ERRORS[:-1, 0]]
    assert "sampled at other counts" in str(entry.warnings)


def test_one_file_settles_what_anothers_last_row_is(tmp_path):
    large = np.vstack([ERRORS * 1e9, ENDS])
    with pytest.raises(ValueError, match=r"X_F1_D30\.txt: its last row may be a sample or a count"):
        read(tmp_path, {"X_F1_D30.txt": large})
    _, trials = read(tmp_path, {"X_F2_D30.txt": np.vstack([ERRORS, ENDS])})
    np.testing.assert_array_equal(trials["F1"].values, ERRORS.T * 1e9)


@pytest.mark.parametrize("numbers", [range(1, 30), [1, *range(3, 31)], range(1, 31)])
def test_a_whole_entry_shows_its_numbering(numbers, tmp_path):
    files = {f"X_F{n}_Min_EV.mat": mat(np.full((1000, 2), n + 0.5)) for n in numbers}
    _, trials = read(tmp_path, files, numbering=None)
    found = [trials[f"F{n}"].values[0, -1] - 0.5 for n in (1, 3, 30)]
    assert len(trials) == 29 and found == ([1, 3, 30] if 30 in numbers else [1, 2, 29])


def test_a_header_does_not_part_a_value_from_its_violation(tmp_path):
    _, trials = read(tmp_path, {"X_CP1.txt": b"f1 g1 f2 g2\n" + text(pairs([9, 5], [3, 0]))})
    assert trials["C01"].values[:, -1].tolist() == [5, 5]


def test_an_infeasible_value_may_be_given_or_not(tmp_path):
    counted = np.column_stack([np.arange(300, 600_001, 300), pairs([np.nan] * 2, [90, 31])])
    saved(tmp_path, {"A_CP17.mat": mat(np.vstack([[1, 0, 99, 0, 99], counted]))})
    saved(tmp_path, {"B_F17_D30.txt": pairs([-5, 7], [90, 31])})
    saved(tmp_path, {"C_CEC26_CSOP_F17.txt": pairs([-9, -9], [90, 32])})
    comparison = cec.compare(tmp_path, protocol="cec2024")
    assert scores(comparison) == {"A": 6, "B": 6, "C": 0}
    assert [row["median_violation"] for row in comparison.records("problems")] == [15.5, 15.5, 16]
    assert not any("valid" in text or "possible" in text for text in comparison.warnings)


@pytest.mark.parametrize(
    ("name", "content", "warning"),
    [
        ("X_CP1.txt", pairs([5, 4], [3, -270_000]), "A violation is negative in X_CP1.txt"),
        ("X_CP15.txt", pairs([5, -3.927], [0, 0]), "only the original revision allows"),
        ("X_CP24.txt", pairs([5, 0.785], [0, 0]), "only the original revision allows"),
        ("X_CP17.txt", pairs([5, 4], [90, 15.5]), "may be a mean"),
        ("X_CP28.txt", pairs([5, 4], [9e4, 21_375]), "may be a mean"),
        ("X_CP1.txt", pairs([4, 5], [0, 0]), "rises, or is lost"),
        ("X_CP1.txt", pairs([4, 4], [0, 1]), "rises, or is lost"),
        ("X_CP1.txt", pairs([np.nan] * 2, [1, 0]), "neither a feasible value nor a violation"),
        ("X_F2_D30.txt", ERRORS * 1e47, "the size of the withdrawn F2"),
        ("X_F2_D30.txt", ERRORS[::-1, :1] * [0, 1], "An error rises"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_right_gets_a_warning(name, content, warning, tmp_path):
    entry, _ = read(tmp_path, {name: content})
    assert warning in " ".join(map(str, entry.warnings))


def test_an_entrys_own_cutoff_gets_a_warning_where_the_rules_have_none(tmp_path):
    tiny = ERRORS * 1e-10
    saved(tmp_path, {"A_F1_D30.txt": tiny, "B_F1_D30.txt": np.where(tiny < 1e-8, 0, tiny)})
    earlier, latest = (cec.compare(tmp_path, protocol=year) for year in ("cec2024", "cec2026"))
    assert any("The files of B seem to have 0" in warning for warning in earlier.warnings)
    assert scores(latest) == {"A": 15, "B": 15} and "cut-off" not in str(latest.warnings)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"X_F1_D30.txt": ERRORS[:999]}, "has 999 rows of 3 numbers; expected 1000 or 1001"),
        ({"X_F1_D30.txt": np.vstack([ERRORS[1:], ENDS])}, "leaves 999 samples"),
        ({"X_F1_D30.txt": np.vstack([START, START, ERRORS])}, "has 1,002 rows"),
        ({"X_F1_D30.txt": np.column_stack([COUNTS * 2, ERRORS])}, "does not rise to the budget"),
        ({"X_F1_D30.txt": COUNTS}, "holds counts, and no runs"),
        ({"X_F1_D30.txt": ERRORS - 100}, "an error is never negative"),
        ({"X_F1_D30.txt": ERRORS, "X_F1_Min_EV.mat": mat(ERRORS)}, "are of one problem"),
        ({"X_F1_D30.txt": ERRORS, "X_F2_D30.txt": np.ones((2000, 4))}, "has 2000 rows"),
        ({"X_F1_D30.txt": ERRORS, "X_F2_D30.txt": ERRORS[:, :2]}, "has 2 runs, and other files 3"),
        (
            {"X_F1_D30.txt": np.vstack([ERRORS, ENDS]), "X_F2_D30.txt": np.vstack([START, ERRORS])},
            r"X_F2_D30\.txt: its last row does not count evaluations",
        ),
        ({"X_CP1.txt": np.ones((2000, 5))}, "has 5 columns besides any counts"),
        ({"X_CP29.txt": np.ones((2000, 4))}, "names function 29"),
        ({"X_CP1.mat": mat(a=ERRORS, b=ERRORS)}, "holds the matrices 'a', 'b'"),
        ({"X_CP1.mat": mat(a="text")}, "holds no real matrix"),
        ({"X_CP1.mat": mat(ERRORS * 1j)}, "holds no real matrix"),
        ({"X_CP1.mat": mat(ERRORS)[:5000]}, "is damaged"),
        ({"X_CP1.mat": mat(np.zeros((2000, 2000)), True)}, "unpacks to over 16 MiB"),
        ({"X_CP1.mat": b"MATLAB 7.3".ljust(126) + b"IM"}, "save it with -v7"),
        ({"X_CP1.txt": bytes(17 * 2**20)}, "is over 16 MiB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_ambiguous_or_damaged_is_refused_by_name(files, message, tmp_path):
    with pytest.raises(ValueError, match=message) as refusal:
        read(tmp_path, files)
    assert any(name in str(refusal.value) for name in files)


def test_the_year_and_a_partial_numbering_are_not_guessed(tmp_path):
    saved(tmp_path, {"A_F5_Min_EV.mat": mat(ERRORS), "B_F5_D30.txt": ERRORS})
    with pytest.raises(ValueError, match="cec2024, cec2025, cec2026; say which with --protocol"):
        cec.compare(tmp_path)
    with pytest.raises(ValueError, match="may follow either numbering"):
        cec.compare(tmp_path, protocol="cec2026")
    with pytest.raises(ValueError, match="unknown protocol 'cec2023'"):
        cec.compare(tmp_path, protocol="cec2023")


def test_workspaces_beside_an_earlier_competitions_files_are_ignored(tmp_path):
    saved(tmp_path, {"X_F1_D30.txt": ERRORS[:14], "X_F1_D30.mat": mat(a=ERRORS, b=ERRORS)})
    assert len(cec.compare(tmp_path, tmp_path, protocol="cec2014").ranking) == 2
