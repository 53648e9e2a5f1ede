"""Telling the competition of submission files, and the numbering of CEC 2017's."""

import shutil

import numpy as np
import pytest
from reports_support import made, point, scores, submission

import cec_native as cec
from cec_native.importers._options import ImportOptions
from cec_native.importers._steps import find_results

PROGRAM = [1, *range(3, 31)]


def errors(rows, runs=3, last=1.0):
    return np.outer(np.arange(rows, 0, -1), np.arange(runs) + 1.0) * last


def entry(folder, numbers, rows=14, dim=10, name="X", runs=3):
    """A file's best final error is its number."""
    folder.mkdir(exist_ok=True)
    for k in numbers:
        np.savetxt(folder / f"{name}_{k}_{dim}.txt", errors(rows, runs, k))
    return folder


def numbers_read(folder, suite="cec2017-bound", **options):
    rival = made(suite, {f"F{k}": [1] for k in (1, 3, 4, 30)})
    records = cec.compare(folder, rival, **options).records("problems")
    return {r["problem"].split("/")[1]: r["best"] for r in records if r["algorithm"] == "X"}


@pytest.mark.parametrize(
    ("name", "matrix", "suites"),
    [
        ("X_1_10.txt", errors(11, 51), "cec2013"),
        ("X__1_10.txt", errors(11, 51).T, "cec2013"),
        ("X_1_10.txt", errors(14, 51), "cec2014 cec2017-bound"),
        ("X_1_10.txt", errors(16, 30), "cec2020"),
        ("X_1_10.txt", errors(16, 14), "cec2020"),
        ("X_1_10.txt", errors(16, 14).T, "cec2020"),
        ("X_1_10.txt", errors(16, 17).T, "cec2020"),
        ("X_1_10.txt", np.zeros((16, 11)), "cec2020"),
        ("X_(010)_1_10.txt", errors(16, 30), "cec2021"),
        ("X_1_10.txt", np.vstack([errors(16, 30), [2e5] * 30]), "cec2022"),
    ],
)
def test_names_and_rows_tell_the_suite(name, matrix, suites, tmp_path):
    np.savetxt(tmp_path / name, matrix)
    [raw] = find_results(tmp_path, ImportOptions())
    assert (raw.name, " ".join(raw.suites)) == ("X", suites)


def test_files_that_fit_two_suites_need_the_option_or_other_results(tmp_path):
    entry(entry(tmp_path, [1, 30]), [1, 30], name="Y")
    with pytest.raises(ValueError, match=r"X_1_10\.txt .* cec2014 or cec2017-bound.*--suite"):
        cec.compare(tmp_path)
    assert cec.compare(tmp_path, suite="cec2014").to_dict()["suite"] == "cec2014"
    warnings = cec.compare(tmp_path, made("cec2014", {"F1": [1]})).warnings
    assert any("look alike. These are taken for CEC 2014" in text for text in warnings)
    with pytest.raises(ValueError, match=r"X_30_10\.txt names function 30; CEC 2022 has 1 to 12"):
        cec.compare(tmp_path, suite="cec2022")
    with pytest.raises(ValueError, match="CEC 2010, which has no such files"):
        cec.compare(tmp_path, suite="cec2010")


def test_a_set_without_f2_is_not_taken_for_cec2014(tmp_path):
    with pytest.raises(ValueError, match="no suite in common: 'X' has cec2017-bound"):
        numbers_read(entry(tmp_path, PROGRAM), "cec2014")


@pytest.mark.parametrize(
    ("numbers", "numbering", "expected"),
    [
        (PROGRAM, None, {"F1": 1, "F3": 3, "F4": 4, "F30": 30}),
        (range(1, 31), None, {"F1": 1, "F3": 3, "F4": 4, "F30": 30}),
        (range(1, 30), "program", {"F1": 1, "F3": 3, "F4": 4}),
        (range(1, 30), None, {"F1": 1, "F3": 2, "F4": 3, "F30": 29}),
        ([3, 30], None, {"F3": 3, "F30": 30}),
        ([1], None, {"F1": 1}),
        ([2, 3], "program", {"F3": 3}),
        ([2, 3], "renumbered", {"F3": 2, "F4": 3}),
    ],
)
def test_the_numbering_of_cec2017(numbers, numbering, expected, tmp_path):
    assert numbers_read(entry(tmp_path, numbers), numbering=numbering) == expected


@pytest.mark.parametrize("numbers", [[1, 2, 3], [3, 4], PROGRAM[:-1], range(1, 29)])
def test_a_partial_set_that_fits_both_numberings_is_refused(numbers, tmp_path):
    with pytest.raises(ValueError, match=r"X_\d+_10\.txt .* either numbering.*--numbering"):
        numbers_read(entry(tmp_path, numbers))


def test_dimensions_in_different_numberings_are_refused(tmp_path):
    with pytest.raises(ValueError, match=r"mix the two numberings.*1 to 29 at D = 30"):
        numbers_read(entry(entry(tmp_path, PROGRAM), range(1, 30), dim=30))


def test_a_number_joined_to_the_name_is_refused_where_there_are_over_ten(tmp_path):
    np.savetxt(tmp_path / "X13_10.txt", errors(14))
    with pytest.raises(ValueError, match=r"X13_10\.txt is not named as .* PSO_5_10\.txt"):
        numbers_read(tmp_path)


@pytest.mark.parametrize("suite", ["cec2013", "cec2014", "cec2017-bound", "cec2021", "cec2022"])
def test_our_own_zip_ties_with_its_results_however_it_travels(suite, tmp_path):
    problems = [f"{suite}/F1", f"{suite}/F4"]
    results = cec.benchmark("lshade", problems, dims=10, runs=2, budget=20_000, progress=False)
    name, content = submission(results)
    for file in (name, "renamed.zip"):
        (tmp_path / file).write_bytes(content)
    unpacked = tmp_path / name.removesuffix(".zip")
    shutil.unpack_archive(tmp_path / name, unpacked)
    comparison = cec.compare(tmp_path / "renamed.zip", tmp_path / name, unpacked, results)
    assert len(set(scores(comparison).values())) == 1
    assert {record["problem"] for record in comparison.records("problems")} == {
        case.problem for case in results.cases
    }
    with pytest.raises(ValueError, match=f"no results on CEC 2020, only on {suite}"):
        cec.compare(tmp_path / "renamed.zip", unpacked, suite="cec2020")


@pytest.mark.parametrize(("written", "taken"), [(13_001, 13_001), (11, 20_000), (2e5, 20_000)])
def test_feterm_counts_unless_the_checkpoints_contradict_it(written, taken, tmp_path):
    np.savetxt(tmp_path / "X_1_10.txt", [7] * 10 + [1e-8] * 6 + [written])
    comparison = cec.compare(tmp_path, made("cec2022", {"F1": [[point(taken, 0)]]}))
    assert scores(comparison) == {"X": 0.5, "A": 0.5}
    assert any("FEterm contradicts" in text for text in comparison.warnings) == (written != taken)


def test_a_last_row_of_errors_is_no_feterm(tmp_path):
    np.savetxt(tmp_path / "X_1_10.txt", errors(17, last=0.3))
    with pytest.raises(ValueError, match=r"X_1_10\.txt: its last row holds 0\.3"):
        cec.compare(tmp_path, made("cec2022", {"F1": [1]}), suite="cec2022")


def test_problem_data_and_summaries_beside_an_entry_are_not_entries(tmp_path):
    entry(entry(tmp_path, [1, 2], rows=11), [10], rows=12, name="Table", runs=5)
    entry(tmp_path / "input_data", [1, 2], rows=10, name="M")
    comparison = cec.compare(tmp_path, made("cec2013", {"F1": [1]}))
    assert set(scores(comparison)) == {"X", "A"}
    assert any("left out: Table_10_10.txt" in text for text in comparison.warnings)


def test_files_of_no_competition_are_refused_by_name(tmp_path):
    with pytest.raises(ValueError, match=r"X_1_30\.txt: has 901 rows of 25"):
        numbers_read(entry(tmp_path, [1, 2], rows=901, dim=30, runs=25))
