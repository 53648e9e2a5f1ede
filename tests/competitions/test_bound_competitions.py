"""The rules of CEC 2013, 2014, 2017 bound-constrained, 2021 and 2022."""

import io
import math
import zipfile

import mpmath
import numpy as np
import pytest
from reports_support import made, point, scores, submission, table
from support import cli_in_process

import cec_native as cec
from cec_native.protocols import protocol


def quick(problems, **options):
    return cec.benchmark("random", problems, runs=1, budget=20, progress=False, **options)


def files_of(results):
    with zipfile.ZipFile(io.BytesIO(submission(results)[1])) as archive:
        return {name: np.loadtxt(archive.open(name), ndmin=2) for name in archive.namelist()}


def test_cec2022_checkpoints_are_floors_and_those_of_2021_are_rounded():
    published = "125 227 414 754 1373 2500 4551 8286 15085 27464 50000 91028 165722 301708 549280"
    assert protocol("cec2022").checkpoints(20) == (*map(int, published.split()), 10**6)
    for dim, budget in ((10, 200_000), (20, 10**6)):
        exact = [mpmath.root(dim**k, 5) * budget / dim**3 for k in range(16)]
        assert protocol("cec2021").checkpoints(dim) == tuple(int(x + 0.5) for x in exact)


def test_cec2022_scores_the_example_of_its_report():
    runs = {name: [] for name in "PQR"}
    for place, name in enumerate("PRQQRPQPRQPR", 1):
        # Seven reach the target, and a later one may have the smaller error.
        runs[name].append([point(1000 * place, 1e-9 / place)] if place <= 7 else place)
    comparison = cec.compare([made("cec2022", {"F1": own}, name) for name, own in runs.items()])
    assert list(scores(comparison).items()) == [("Q", 18), ("P", 16), ("R", 14)]
    assert table(comparison, "cec2022-scores-d10").rows == [["F1", "16.0", "18.0", "14.0"]]


def test_in_cec2022_more_runs_earn_no_more_and_no_value_comes_last():
    a, b = made("cec2022", {"F1": [5] * 4}), made("cec2022", {"F1": [5] * 2}, "B")
    assert scores(cec.compare(a, b)) == {"A": 8, "B": 8}
    none = made("cec2022", {"F1": [[], math.inf]}, "none")
    assert scores(cec.compare(b, none)) == {"B": 4, "none": 0}


def test_a_cec2022_file_holds_the_target_after_the_stop_and_then_the_evaluations():
    files = files_of(made("cec2022", {"F3": [[point(1, 7), point(13_000, 1e-12)], 2.5]}))
    assert files["A_3_10.txt"].T.tolist() == [[7] * 10 + [1e-8] * 6 + [13_000], [2.5] * 16 + [2e5]]


def test_the_cec2017_score_weighs_mean_errors_by_dimension():
    a = made("cec2017-bound", {("F1", 10): [10, 30], ("F1", 100): [5, 5], ("F2", 10): [1e9, 1e9]})
    b = made("cec2017-bound", {("F1", 10): [0, 0], ("F1", 100): [20, 20], ("F2", 10): [0, 0]}, "B")
    comparison = cec.compare(a, b)
    assert scores(comparison, "se") == {"A": 4, "B": 8}
    assert scores(comparison, "sr") == {"A": 0.6, "B": 0.9}
    assert scores(comparison) == pytest.approx({"A": 100, "B": 25 + 100 / 3})


def test_one_run_without_a_value_leaves_no_mean_error_to_score():
    a, b = made("cec2017-bound", {"F1": [1, []]}), made("cec2017-bound", {"F1": [9, 9]}, "B")
    assert scores(cec.compare(a, b), "score1") == {"B": 50, "A": 0}


def test_cec2021_is_scored_filed_and_tabled_by_setting():
    a = made("cec2021", {"F1_000": [1, 3], "F1_110": [4, 4], "F10_110": [0, 0]})
    b = made("cec2021", {"F1_000": [4, 4], "F1_110": [2, 2], "F10_110": [0, 0]}, "B")
    comparison = cec.compare(a, b)
    assert scores(comparison, "sne") == {"A": 0.625, "B": 0.75}
    assert scores(comparison, "sr") == {"A": 2.25, "B": 2.25}
    assert set(files_of(a)) == {"A_(000)_1_10.txt", "A_(110)_1_10.txt", "A_(110)_10_10.txt"}
    shown = table(cec.report(a), "cec2021-results-d10-110")
    assert "in setting 110 (bias, shift)" in shown.caption
    assert [row[0] for row in shown.rows] == ["F1_110", "F10_110"]


@pytest.mark.parametrize(
    ("suite", "problem", "dims", "last_x"),
    [
        ("cec2013", "F14", (10, 30, 50), 1),
        ("cec2014", "F18", (10, 30, 50), 1_000_000.55 / 1_000_002.55),
        ("cec2017-bound", "F18", (10, 30, 50), 0),
        ("cec2021", "F1_111", (10, 20), 0),
        ("cec2022", "F1", (10, 20), 0),
    ],
)
def test_each_year_times_its_own_loop_and_problem(suite, problem, dims, last_x):
    recipe = protocol(suite).complexity
    assert (recipe.problem, recipe.dims) == (f"{suite}/{problem}", dims)
    assert recipe.test_program() == pytest.approx(last_x, rel=1e-12)


def test_complexity_is_timed_on_a_problem_that_the_experiment_lacks():
    [row] = quick("cec2022/F2", dims=10, complexity=True).complexity
    assert (row.problems, row.evaluations) == (("cec2022/F1",), 200_000) and row.t0 > 0


def test_f2_is_run_only_when_named():
    whole = quick("cec2017-bound", dims=10)
    assert [case.number for case in whole.cases] == [1, *range(3, 31)]
    assert not any("problems" in text for text in whole.departures)
    named = quick("cec2017/F2")
    assert [case.dim for case in named.cases] == [10, 30, 50, 100]
    assert "F2 was withdrawn, and is outside the protocol." in named.departures
    assert len(quick("cec2017-bound", dims=20).cases) == 18


def test_list_and_info_show_the_other_number():
    listing = cli_in_process("list", "cec2017-bound").stdout
    assert "Zakharov (renumbered F2)" in listing and "powers (withdrawn)" in listing
    assert "(renumbered F29)" in cli_in_process("info", "cec2017-bound/F30").stdout


def test_the_constrained_suite_has_a_second_name():
    name = "CEC2017-Constrained"
    assert cec.catalog(name) == cec.catalog("cec2017") and protocol(name) is protocol("cec2017")
    assert len(quick(name, dims=10, instance=1).cases) == 28
    assert cec.compare("ede", "random", suite=name).to_dict()["suite"] == "cec2017"


def test_the_original_revision_is_a_departure_and_mixing_it_is_warned_of():
    old, new = (
        made("cec2017", {"C15": [1]}, name, revision=name) for name in ("original", "current")
    )
    assert [sum("original revision" in d for d in r.departures) for r in (old, new)] == [1, 0]
    assert any("The revisions differ" in text for text in cec.compare(old, new).warnings)


def test_whoever_means_the_other_cec2017_learns_its_name(tmp_path, monkeypatch):
    monkeypatch.setenv("CEC_NATIVE_DATA", str(tmp_path))
    with pytest.raises(cec.DataError, match=r"data install cec2017.*F30 are cec2017-bound"):
        quick("cec2017")
    with pytest.raises(ValueError, match=r"nearest are cec2017/C28.*cec2017-bound"):
        cec.problem("cec2017/31")


@pytest.mark.parametrize("name", ["cec2008", "cec2018/F1", "cec2015/3", "CEC2018/F30", "wfg/1"])
def test_a_suite_that_we_lack_gets_no_unrelated_problem(name):
    for attempt in (cec.problem, quick):
        with pytest.raises(ValueError, match=r"^unknown suite '\w+'; the suites are [^/]*$"):
            attempt(name)


def test_a_bare_name_says_which_suites_have_it():
    ids = "cec2013/F11 or cec2014/F11 or cec2017-bound/F11 or cec2022/F11"
    with pytest.raises(ValueError, match=f"did you mean {ids}"):
        cec.problem("F11")
