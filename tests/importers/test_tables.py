"""Rivals of which only final errors are known, or only a table of means and deviations."""

import csv
import math

import numpy as np
import openpyxl
import pytest
from reports_support import leave_plots_blank, made, plot, scores, table
from scipy import stats

import cec_native as cec
from cec_native.statistics._rounding import tie_values

MINE = {"F1": [1, 2, 3], "F2": [10, 20, 30]}


@pytest.fixture
def against(tmp_path):
    def compare(content, runs=MINE, suite="cec2014", file="rival.csv", **options):
        path = tmp_path / file
        if isinstance(content, dict):
            book = openpyxl.Workbook(write_only=True)
            for name, rows in content.items():
                sheet = book.create_sheet(name)
                for row in rows:
                    sheet.append(row)
            book.save(path := path.with_suffix(".xlsx"))
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return cec.compare(made(suite, runs, "mine"), path, **options)

    return compare


def stated(comparison, *names):
    records = (r for r in comparison.records("problems") if r["algorithm"] == "rival")
    return [[record[name] for name in names] for record in records]


def said(comparison):
    return " ".join(comparison.warnings)


LONG = "problem,dim,error\nF1,10,0.5\nF1,10,1.5\nF1,10,2.5\nF2,10,4\nF2,10,6\nF2,10,8\n"


@pytest.mark.parametrize(
    "content",
    [
        LONG,
        LONG.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-16"),
        "Function errors of a rival\n\n" + LONG.replace(",", "\t"),
        "# " + LONG.replace(",", " "),
        "Func,D,Run,Fitness\n1,10,1,100.5\n1,10,2,101.5\n1,10,3,102.5\n"
        "2,10,1,204\n2,10,2,206\n2,10,3,208",
        "Benchmark,nVar,Experiment,abs_error\n"
        "1,10,1,0.5\n1,10,2,1.5\n1,10,3,2.5\n2,10,1,4\n2,10,2,6\n2,10,3,8",
        {"F1": [["error"], [0.5], [1.5], [2.5]], "F2": [["error"], [4], [6], [8]]},
        "F1,F2\n0.5,4\n1.5,6\n2.5,8\n",
        ",F1,F2\n0,0.5,4\n1,1.5,6\n2,2.5,8\nmean,1.5,6\n",
        "function,1,2,3,mean\nF1,0.5,1.5,2.5,1.5\nF2,4,6,8,6\n",
        {"errors": [["F1", "F2"], [0.5, 4], [1.5, 6.0], [2.5, 8]], "about": [["by someone"]]},
    ],
)
def test_final_errors_in_each_layout(against, content):
    found = stated(against(content), "problem", "runs", "best", "median", "mean", "std")
    assert found == [["cec2014/F1", 3, 0.5, 1.5, 1.5, 1], ["cec2014/F2", 3, 4, 6, 6, 2]]


@pytest.mark.parametrize(
    "content",
    [
        "problem,dim,mean,std\nF1,10,1.5,1\nF2,10,6,2\n",
        "# function mean std\n1 1.5e+00 1.0e+00\n2 6.0e+00 2.0e+00\n",
        "Func.;Mean f;Std. dev.\nF1;101,5;1\nF2;206;2\n",
        "| F | rival | other |\n|---|--:|--:|\n| 1 | **1.5 ± 1** | 7 ± 1 − |\n| 2 | 6±2 (+) | 7 |",
        "Func rival other\nF1 1.5 (1) 7 (1)\nF2 6 (2) 7 (1)\n",
        "Func,,rival,other\nF1,Mean,1.5,7\n,Std,1,1\n,Rank,1,2\nF2,Mean,6,7\n,Std,2,1\n,Rank,1,2\n",
        "problem,other mean,other std,rival_mean,rival_std\nF1,7,1,1.5,1\nF2,7,1,6,2\n",
        ",other,,rival,\nNo.,Mean,Std,Mean,Std\n1,7,1,1.5,1\n2,7,1,6,2\n",
        "algorithm,problem,mean,sd\nrival,F1,1.5,1\nother,F1,7,1\nrival,F2,6,2\nother,F2,7,1\n",
        {"D = 10": [[], [None, "Func", "Mean", "Std"], [None, "F1", 1.5, 1], [None, "F2", 6, 2]]},
    ],
)
def test_means_in_each_layout(against, content):
    found = stated(against(content), "problem", "mean", "std")
    assert found == [["cec2014/F1", 1.5, 1], ["cec2014/F2", 6, 2]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,2,3\n4,5,6\n", "neither results nor a table"),
        ("F1,1.5,2.5\nF2,3.5,4.5\n", "neither results nor a table"),
        ("", "neither results nor a table"),
        (b"PK\x03\x04broken", "not a workbook"),
        (LONG + "F1O,10,1\n", "line 8: 'F1O' is no problem of CEC 2014"),
        (LONG + "C01,10,1\n", "line 8: 'C01' is no problem"),
        (LONG + "F31,10,1\n", "line 8: 'F31' is no problem"),
        (LONG + "F1,10,1.O\n", "line 8: '1.O' is not a number"),
        (LONG + "F1,ten,1\n", "line 8: dim must be a whole number"),
        (LONG + "F1,10,\n", "line 8: a run has no value"),
        (LONG + "F1,10,1,5\n", "line 8 has 4 cells"),
        (LONG + "F1,10,-5\n", "line 8 holds -5, but an error is never negative"),
        ("problem,f\nF2,150\n", "150 is below the optimum"),
        ("problem,run,error\nF1,1,5\nF1,1,4\n", "line 3: it repeats run '1'"),
        ("problem,mean\nF1,5\nF1,4\n", "line 3: it has a second mean"),
        ("problem,mean,error\nF1,5,4\n", "not both a mean and single runs"),
        ("problem,mean,mean\nF1,5,4\n", "two columns mean 'mean'"),
        ("problem,mean,std\nF1,5,-4\n", "deviation is negative"),
        ("problem,mean,best\nF1,5.0,6.0\n", "best is worse than the mean"),
        ('problem,mean\nF1,"1,234"\n', "decimal comma or a thousands separator"),
        ("problem mean std\nF1 5 1\nF2 4\n", "line 3 has 2 cells"),
        ("problem,mean\ncec2020/F1,5\n", "no suite in common"),
        ("problem,dim,mean\nF1,30,5\n", "no problem of the protocol in common"),
        ({name: [["F1"], [1]] for name in "ab"}, "sheet 'a' has this problem too"),
    ],
)
def test_what_would_be_a_guess_is_refused(against, content, message):
    with pytest.raises(ValueError, match=message):
        against(content, file="rival.xlsx" if content == b"PK\x03\x04broken" else "rival.csv")


def test_what_is_assumed_is_said(against):
    text = said(against("problem,mean,std,colour\nF1,150,1,red\nF2,250,1,blue\nF3,NaN,1,red\n"))
    for words in (
        "is taken for CEC 2014",
        "taken at D = 10, as the others are",
        "without column 'colour'",
        "the tests take the protocol's 51",
        "if these are function values",
        "A mean is NaN",
        "It leaves out F3 at D = 10",
        "Only means are known of rival, which allow no rank-sum test",
    ):
        assert words in text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1251"])
def test_a_name_in_a_code_page_is_warned_of(against, encoding):
    comparison = against("problem,ДЭ\nF1,5 ± 1\n".encode(encoding))
    assert ("ДЭ" in scores(comparison)) == ("UTF-8" not in said(comparison)) == ("utf" in encoding)


def test_the_dimension_comes_from_the_name_or_is_asked_for(against):
    mine, content = {("F1", 10): [1], ("F1", 30): [1]}, "problem,mean\nF1,5\n"
    assert stated(against(content, mine, file="rival_D30.csv"), "dim") == [[30]]
    assert stated(against("Table 4: 30-D\n" + content, mine), "dim") == [[30]]
    with pytest.raises(ValueError, match="no column named dim, and may be at D = 10, 30"):
        against(content, mine)


def test_a_table_of_cec2017_has_either_numbering(against):
    def table_of(numbers):
        return "problem,mean\n" + "".join(f"F{k},{k}\n" for k in numbers)

    options = {"runs": {"F5": [1]}, "suite": "cec2017-bound"}
    assert stated(against(table_of([1, *range(3, 31)]), **options), "mean") == [[5]]
    assert stated(against(table_of(range(1, 30)), **options), "mean") == [[4]]
    with pytest.raises(ValueError, match="--numbering"):
        against(table_of([4, 5]), **options)
    assert stated(against(table_of([4, 5]), numbering="renumbered", **options), "mean") == [[4]]


@pytest.mark.parametrize("suite", ["cec2010", "cec2017", "cec2020"])
def test_our_own_list_of_runs_ranks_and_tests_as_its_results_do(suite, tmp_path):
    rng, names = np.random.default_rng(1), [info.name for info in cec.catalog(suite)[:3]]

    def entry(name):
        violations = rng.choice([0, 0, 0.5, 2], (3, 8)) * (suite != "cec2020")
        runs = [[*zip(rng.random(8), row, strict=True), []] for row in violations]
        return made(suite, dict(zip(names, runs, strict=True)), name)

    mine, rival = entry("mine"), entry("=rival")
    content = cec.report(rival)._attachments()["csv/runs.csv"]
    (tmp_path / "runs.csv").write_text(content, encoding="utf-8")
    whole, tabled = cec.compare(mine, rival), cec.compare(mine, tmp_path / "runs.csv")
    for name in ("ranking", "rank_sum", "signed_rank", "friedman"):
        assert tabled.records(name) == whole.records(name)
    assert {record["algorithm"] for record in tabled.records("runtimes")} == {"mine"}
    assert plot(tabled, f"{suite}-ecdf").series == ["mine"]
    assert [p.series for p in tabled._document.plots if p.kind == "box"] == [["mine", "=rival"]]


@pytest.mark.parametrize(
    ("suite", "content", "method"),
    [
        ("cec2017-bound", "problem,mean\nF1,5", "CEC 2017 score"),
        ("cec2020", "problem,mean,best\nF1,5,4", "CEC 2020 score"),
        ("cec2020", "problem,mean\nF1,5", "needs the best run's error of rival"),
        ("cec2022", "problem,error\nF1,5", "needs the course of each run of rival"),
        ("cec2010", "problem,mean\nC01,5", "needs each run's final value of rival"),
        ("cec2006", "problem,error\ng01,5", "needs the course of each run of rival"),
        ("kleeminty", "problem,mean\nkleeminty,5", "needs the course of each run of rival"),
    ],
)
def test_the_competitions_rule_is_used_where_the_data_allows_it(against, suite, content, method):
    comparison = against(content, {cec.catalog(suite)[0].name: [1, 2]}, suite)
    assert list(scores(comparison)) == ["mine", "rival"]
    official = method.endswith("score")
    assert comparison.to_dict()["method"] == (method if official else "mean rank")
    assert official or method in said(comparison)


def test_welchs_test_is_scipys_on_the_least_significant_reading_of_the_digits(against):
    comparison = against("problem,mean,std,runs\nF1,5.00e+00,1.50e+00,30\nF2,7,,30\n")
    tested, untested = comparison.records("welch")
    theirs = stats.ttest_ind_from_stats(2, 1, 3, 4.995, 1.505, 30, equal_var=False)
    assert (tested["t"], tested["p"], tested["p_holm"]) == pytest.approx((*theirs, theirs.pvalue))
    assert (tested["verdict"], untested["verdict"]) == ("better", "untested")
    assert math.isnan(untested["p"]) and comparison.records("rank_sum") == []
    cells = [row[-1] for row in table(comparison, "cec2014-results-d10").rows]
    assert cells == ["5.00e+00 ± 1.50e+00 (−)", "7.00e+00 (?)", "0 / 0 / 1 / 1?"]
    with pytest.raises(ValueError, match="has only means"):
        against("problem,mean\nF1,5\n", average="median")


@pytest.mark.parametrize(
    ("ours", "cell", "verdict"),
    [
        (329.4575, "3.29e+02", "same"),
        (329.4575, "3.2946e+02", "same"),
        (329.4575, "3.2950e+02", "better"),
        (329.4575, "3.28e+02", "worse"),
        (123_400, "123000", "same"),
        (0.004, "0.00", "same"),
        (0.004, "0.00e+00", "worse"),
        (0, "3.1e-09", "same"),
    ],
)
def test_a_printed_mean_ties_with_what_rounds_to_it(against, ours, cell, verdict):
    comparison = against(f"problem,mean,std\nF1,{cell},0\n", {"F1": [ours] * 9})
    assert comparison.records("welch")[0]["verdict"] == verdict
    rank = {"same": 1.5, "better": 1, "worse": 2}[verdict]
    assert scores(comparison)["mine"] == comparison.records("friedman")[0]["mean_rank"] == rank


@pytest.mark.parametrize(("cell", "verdict"), [("3.29e+02", "same"), (repr(1 / 3 + 329), "worse")])
def test_printed_final_errors_tie_likewise(against, cell, verdict):
    comparison = against("F1\n" + f"{cell}\n" * 9, {"F1": [329.4575] * 9})
    assert comparison.records("rank_sum")[0]["verdict"] == verdict


def test_values_tie_as_if_each_were_held_against_each():
    rng = np.random.default_rng(1)
    values, errors = rng.random(200).round(3).tolist(), rng.choice([0, 5e-4, 5e-3], 200).tolist()
    expected = values = [*values[2:], math.inf, math.nan]
    for error, centre in sorted(zip(errors, values[:-2], strict=False)):
        expected = [centre if abs(value - centre) <= error else value for value in expected]
    np.testing.assert_array_equal(tie_values(values, errors), expected)


def test_a_coarse_table_does_not_make_the_others_tie(tmp_path):
    (tmp_path / "coarse.csv").write_text("problem,mean\nF1,1.2e+03\n", encoding="utf-8")
    entries = [made("cec2014", {"F1": [error]}, str(error)) for error in (3.11, 3.12)]
    assert scores(cec.compare(entries, tmp_path / "coarse.csv")) == {
        "3.11": 1,
        "3.12": 2,
        "coarse": 3,
    }


def test_infeasible_runs_of_a_table(against):
    mine = {"C01": [1, 2, 3], "C02": [(0, 1)] * 3}
    comparison = against("problem,mean,std,FR\nC01,-50,1,96%\nC02,–,–,0%\n", mine, "cec2010")
    assert stated(comparison, "feasible_rate", "rank") == [[0.96, 2], [0, 1.5]]
    assert {record["verdict"] for record in comparison.records("welch")} == {"untested"}
    assert "taken to be feasible" in said(against("problem,f\nC01,-50\n", mine, "cec2010"))
    with pytest.raises(ValueError, match="needs its violation"):
        against("problem,f,feasible\nC01,-50,false\n", mine, "cec2010")


def test_function_values_of_cec2006_tie_with_the_optimum_that_they_round(against):
    content = "problem,mean f,std\ng06,-6961.814,0\ng08,-0.095825,0\n"
    comparison = against(content, {"g06": [3e-11] * 5, "g08": [-1e-11] * 5}, "cec2006")
    assert scores(comparison) == {"mine": 1.5, "rival": 1.5}


def test_tables_alone_need_a_suite_and_give_every_file(tmp_path, monkeypatch):
    leave_plots_blank(monkeypatch)
    path = tmp_path / "paper.csv"
    path.write_text("F,dim,A,B,C\n1,10,1±1,2±1,3±1\n2,10,1±1,3±1,2±1\n", encoding="utf-8")
    with pytest.raises(ValueError, match="name one with --suite"):
        cec.compare(path)
    comparison = cec.compare(path, suite="cec2014", out=tmp_path / "out")
    assert comparison.figure_names == ["cec2014-critical-difference"]
    with open(tmp_path / "out/csv/ranking.csv", encoding="utf-8", newline="") as file:
        assert [row["score"] for row in csv.DictReader(file)] == ["1.0", "2.5", "2.5"]
