"""Every file, column and row is used or named, and what could change the numbers is refused."""

import io
import re
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest
from reports_support import made, scores
from scipy.io import savemat

import cec_native as cec

PERCENTS = (1, 2, 3, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100)
BOUND = "cec2017-bound"


def lines(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.fixture
def read(tmp_path):
    def imported(text, suite="cec2014", file="A.csv", **options):
        (tmp_path / file).write_text(text, encoding="utf-8")
        return cec.import_results(tmp_path / file, suite=suite, **options)

    return imported


def means(imported):
    """By algorithm, problem and dimension, the mean final errors that a comparison shows."""
    records = cec.compare(imported, {"copy": imported}).records("problems")
    return {
        (row["algorithm"], row["problem"].partition("/")[2], row["dim"]): row["mean"]
        for row in records
        if not row["algorithm"].startswith("copy")
    }


def save_runs(path, final, rows=14, runs=3):
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(path, np.outer(np.arange(rows, 0, -1), [final] * runs))


@pytest.mark.parametrize("runs", [1, 2])
def test_checkpoints_may_come_in_falling_order(read, runs):
    rows = [(1000 * p, 10, run / p, 2 * run / p) for run in (1, 3)[:runs] for p in PERCENTS[::-1]]
    imported = read(lines(("checkpoint", "D", "F1", "F2"), *rows))
    assert means(imported)["A", "F1", 10] == pytest.approx(runs / 100)
    for label in ("FES", ""):
        with pytest.raises(ValueError, match="=checkpoint'"):
            read(lines((label, "D", "F1", "F2"), *rows))
    assert "taken for sorted runs" in str(read(lines(("time", "D", "F1", "F2"), *rows)))


@pytest.mark.parametrize("suffix", [" rank", " p-value", "_SEM", " (time)", "_std"])
def test_a_column_about_an_algorithm_is_no_other_algorithm(read, suffix):
    text = lines(("problem", "dim", "X", f"X{suffix}", "X-RSP"), (1, 10, 5, 1, 7))
    assert means(read(text)) == {("X", "F1", 10): 5, ("X-RSP", "F1", 10): 7}


def test_a_mean_without_a_label_is_no_run(read):
    runs = [(4.25, 1.75), (1.25, 9.25), (6.25, 4.0)]
    with pytest.raises(ValueError, match="line 5: it is the mean of the runs"):
        read(lines(("F1", "F2"), *runs, (47 / 12, 5.0), (2.5, 3.8)), file="A_D10.csv")
    with pytest.raises(ValueError, match="line 4: '' is not named like"):
        read("run,F1\n1,5\n2,7\n,6\n", file="A_D10.csv")


def test_rows_below_the_last_problem_are_left_out_with_a_warning(read):
    imported = read("problem,dim,X,Y\nF1 (Elliptic),10,5,6\n$f_{2}$,10,7,8\nWins,,2/0/0,-\n")
    assert means(imported)["Y", "F2", 10] == 8 and "without row 'Wins'" in imported.warnings[0]


def test_a_fitness_far_below_the_optima_is_an_error(read):
    imported = read("problem,dim,Fitness\n1,10,5000\n2,10,0.5\n3,10,150\n")
    assert means(imported)["A", "F1", 10] == 5000 and "taken for the error" in str(imported)
    with pytest.raises(ValueError, match="150 is below the optimum"):
        read("problem,dim,Fitness\n2,10,150\n3,10,250\n")


def test_a_vague_label_yields_to_a_plain_one(read):
    imported = read("benchmark,experiment,problem,dim,error\nCEC,a,1,10,5\nCEC,a,1,10,7\n")
    assert imported.left_out == ["column 'benchmark'", "column 'experiment'"]
    assert [row["error"] for row in imported.records()] == [5, 7]


def test_the_count_of_pandas_is_the_number_of_runs(read):
    assert read("problem,dim,count,mean,std\n1,10,7.0,5,1\n").records()[0]["runs"] == 7


def test_the_plain_layout_keeps_declared_departures(read):
    text = "problem,dim,error,departures\n1,10,5,It is short. | It is odd.\n2,10,6,\n"
    assert read(text).records()[0]["departures"] == "It is short. | It is odd."


@pytest.mark.parametrize("label", ["milestone", "Gen", "FEs (%)", "etapa"])
@pytest.mark.parametrize(
    "stages", [PERCENTS, range(1, 15), [p / 100 for p in PERCENTS], [1000 * p for p in PERCENTS]]
)
def test_checkpoints_are_no_runs(read, label, stages):
    rows = [(stage, 10, 15 - i, 30 - 2 * i) for i, stage in enumerate(stages)]
    text = lines((label, "D", "F01", "F02"), *rows)
    with pytest.raises(ValueError, match=re.escape(f"--columns '{label}=checkpoint'")):
        read(text)
    imported = read(text, columns=f"{label}=checkpoint")
    assert [row["checkpoint"] for row in imported.records()[:14]] == [1000 * p for p in PERCENTS]
    assert [row["error"] for row in imported.records()[13::14]] == [2, 4]


@pytest.mark.parametrize("header", ["problem,dim,error,id", "problem,dim,error,time"])
def test_errors_that_keep_falling_are_checkpoints_whatever_the_labels(read, header):
    rows = [(1, 10, 20 - i, 14 * run + i) for run in range(3) for i in range(14)]
    with pytest.raises(ValueError, match=r"errors fall .*--columns"):
        read(lines(header.split(","), *rows))
    assert "fall from one run" in str(read(lines(("problem", "dim", "error", "run"), *rows)))


def test_a_refusal_names_the_column_that_may_hold_the_checkpoints(read):
    rows = [(1000 * p, 10, 1 / p) for p in PERCENTS]
    with pytest.raises(ValueError, match="--columns 'FES=checkpoint'"):
        read(lines(("FES", "D", "F1"), *rows))


@pytest.mark.parametrize("form", ["{:.2f}", "gen_{:.2f}"])
def test_checkpoints_in_columns_are_no_algorithms(read, form):
    labels = [form.format(p / 100) for p in PERCENTS]
    text = lines(("problem", "dim", *labels), *((k, 10, *range(14, 0, -1)) for k in range(1, 6)))
    with pytest.raises(ValueError, match=f"--columns '{labels[-1]}=mean'"):
        read(text)
    assert set(means(read(text, columns=f"{labels[-1]}=mean")).values()) == {1}


def test_runs_start_anew_where_the_checkpoints_do_and_the_last_may_be_cut_short(read):
    rows = [(1, 10, p, run + 1 / p) for run in (1, 2) for p in PERCENTS][:-4]
    imported = read(lines(("problem", "dim", "checkpoint", "error"), *rows))
    assert imported.records()[-1]["evaluations"] == 60_000
    assert "1 of 2 runs, on F1, stopped early" in str(cec.compare(imported, imported).warnings)


def test_evaluations_that_repeat_a_run_are_its_checkpoints(read):
    rows = [(1, 10, run, at, run / at) for at in (10, 100_000) for run in (1, 2)]
    imported = read(lines(("f id", "dim", "run", "nfev", "error"), *rows))
    assert means(imported) == {("A", "F1", 10): pytest.approx(1.5e-5)}


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("problem,dim,NP,error", [(1, 10, size, e) for size in (50, 100) for e in (1, 2)]),
        ("problem,dim,NP,run,error", [(1, 10, 50 + 50 * (r > 2), r, r) for r in (1, 2, 3, 4)]),
        ("problem,dim,NP,run,error", [(1, 10, size, r, r) for size in (50, 100) for r in (1, 2)]),
        ("problem,dim,NP,mean", [(1, 10, 50, 1.5), (1, 10, 100, 3.5)]),
        ("NP,dim,F1,F2", [(size, 10, e, e) for size in ("small", "large") for e in (1, 2)]),
    ],
)
def test_an_unknown_column_that_tells_rows_apart_is_refused_until_it_has_a_role(read, header, rows):
    text = lines(header.split(","), *rows)
    with pytest.raises(ValueError, match="--columns 'NP="):
        read(text)
    assert len(read(text, columns="np=algorithm").names) == 2


def test_an_unknown_column_that_changes_nothing_is_named(read):
    imported = read("problem,dim,run,error,gap,time\n1,10,1,5,0.3,1\n1,10,2,6,0.4,2\n")
    assert imported.left_out == ["column 'gap'", "column 'time'"]
    assert "without column 'gap', whose role is not known" in imported.warnings[0]


def test_an_outcome_that_halves_the_runs_of_one_problem_is_no_parameter(read):
    rows = [(k, 10, run, run, int(run > k)) for k in (1, 2) for run in (1, 2, 3, 4)]
    imported = read(lines(("problem", "dim", "run", "error", "restarts"), *rows))
    assert means(imported) == {("A", "F1", 10): 2.5, ("A", "F2", 10): 2.5}


def test_an_unknown_column_of_dimensions_is_not_overruled_by_the_files_name(read):
    with pytest.raises(ValueError, match="'size' may hold the dimension"):
        read("problem,size,mean\n1,30,5\n", file="A_D10.csv")


@pytest.mark.parametrize(
    "header",
    [
        "Function,Mean_D10,Std_D10,Mean_D30,Std_D30",
        "Function,MeanD10,StdD10,D30Mean,D30StdDev",
        "Function,10D avg,10D SD,30D avg,30D SD",
        "Function,Mean (D=10),Std (D=10),Mean (D=30),Std (D=30)",
        "Function,A_D10_mean,A_D10_std,A_D30_mean,A_D30_std",
        ",D = 10,,D = 30,\nFunction,Mean,Std,Mean,Std",
    ],
)
def test_a_header_may_hold_the_dimension(read, header):
    assert means(read(header + "\nF1,5,1,7,2\n")) == {("A", "F1", 10): 5, ("A", "F1", 30): 7}


@pytest.mark.parametrize(
    "labels",
    [
        "Mean_jSO,Std_jSO",
        "mean10,std10",
        "AvgScore,StdScore",
        "DE-rand,DE-best",
        "FE1,FE2",
        "Xmean,Xstd",
        "X_mu,X_sigma",
        "100%,50%",
    ],
)
def test_a_statistics_name_does_not_become_an_algorithms(read, labels):
    text = f"problem,dim,{labels}\nF1,10,5,1\n"
    with pytest.raises(ValueError, match="--columns"):
        read(text)
    first, second = labels.split(",")
    assert means(read(text, columns={first: "X mean", second: "X std"})) == {("X", "F1", 10): 5}


def test_the_best_of_a_strategy_is_no_statistic(read):
    names = ["DE/best/1", "best1bin", "DE/current-to-best/1", "K-means PSO"]
    assert read(lines(("problem", "dim", *names), (1, 10, 5, 6, 7, 8))).names == names


def test_a_table_of_ranks_is_no_table_of_errors(read):
    rows = [(k, 10, *np.roll([1, 2.5, 2.5], k)) for k in range(1, 7)]
    with pytest.raises(ValueError, match="holds the algorithms' ranks"):
        read(lines(("problem", "dim", "A", "B", "C"), *rows))


@pytest.mark.parametrize("label", ["Ave", "AVG.", "Mean value", "Std. Dev.", "Minimum", "Total"])
@pytest.mark.parametrize("first", ["run", "", "No.", "Experiment"])
def test_a_summary_row_is_named_and_is_no_run(read, label, first):
    rows = [(run, run, 2 * run) for run in range(1, 6)]
    imported = read(lines((first, "F1", "F2"), *rows, (label, 77, 77)), file="A_D10.csv")
    assert means(imported) == {("A", "F1", 10): 3, ("A", "F2", 10): 6}
    assert f"row {label!r}" in imported.left_out


@pytest.mark.parametrize("first", ["run", ""])
def test_a_row_with_an_unknown_label_is_no_run_either(read, first):
    text = lines((first, "F1"), (1, 1), (2, 2), (3, 3), ("Mittel", 2))
    with pytest.raises(ValueError, match=r"Mittel|tells apart"):
        read(text, file="A_D10.csv")


@pytest.mark.parametrize(
    ("label", "problem"),
    [
        ("F112022", "cec2022/F11"),
        ("F12014", "cec2014/F1"),
        ("CEC14_F2", "cec2014/F2"),
        ("CEC2020-F3", "cec2020/F3"),
        ("cec2022_f12", "cec2022/F12"),
        ("CEC 2017 F30", "cec2017-bound/F30"),
        ("cec2017_c05", "cec2017/C05"),
    ],
)
def test_a_problems_label_may_state_its_suite(read, label, problem):
    imported = read(f"Algorithm,FuncID,Dimension,error_val\nA,{label},10,1.5\n", suite=None)
    assert imported.records()[0]["problem"] == problem


def test_a_best_above_the_mean_by_its_last_bits_is_read(read):
    text = "problem,dim,best,mean\nF1,10,2300.000000000001,2299.999999999998\n"
    assert means(read(text)) == {("A", "F1", 10): 2299.999999999998}


@pytest.mark.parametrize("suite", ["cec2014", "cec2020", "cec2022"])
@pytest.mark.parametrize(
    "text",
    [
        "problem,dim,error\n" + "F1,10,1e-8\n" * 9,
        "problem,dim,mean,std\nF1,10,1.0000000000000002e-08,0\n",
        "problem,dim,f\n" + "F1,10,{optimum}.00000001\n" * 9,
    ],
)
def test_a_source_that_records_the_target_has_solved_the_problem(read, suite, text):
    optimum = int(cec.problem(f"{suite}/F1", 10).f_best)
    imported = read(text.format(optimum=optimum), suite)
    comparison = cec.compare(made(suite, {("F1", 10): [0] * 9}, "mine"), imported)
    assert [row["mean"] for row in comparison.records("problems")] == [0, 0]


def test_the_target_is_an_error_like_others_beside_smaller_ones(read):
    imported = read("problem,dim,error\nF1,10,0\nF1,10,0.00000001\n")
    assert means(imported) == {("A", "F1", 10): 5e-9}


@pytest.mark.parametrize("label", ["nfe", "FEs used", "n_evals", "Mean FEs"])
@pytest.mark.parametrize("result", ["error", "mean"])
def test_evaluations_far_from_the_budget_are_another_budget(read, label, result):
    text = lines(("problem", "dim", result, label), (1, 10, 0, 900), (2, 10, 5.5, 20_000))
    comparison = cec.compare(made("cec2014", {"F2": [1]}, "mine"), read(text))
    assert "The budgets differ at D = 10: 100,000 for mine; 20,000 for A." in comparison.warnings
    assert "budget" not in str(read(text.replace("20000", "99950")))


def test_a_last_row_or_a_first_column_shows_another_budget(tmp_path):
    errors = np.outer(np.arange(16, 0, -1), [1.5, 2.5])
    np.savetxt(tmp_path / "X_1_10.txt", np.vstack([errors, [40_000] * 2]))
    np.savetxt(tmp_path / "Y_1_5.txt", np.column_stack([np.arange(1, 17) * 1000, errors]))
    for name, end in (("X", "40,000"), ("Y", "16,000")):
        assert f"runs end at {end} evaluations" in str(cec.import_results(tmp_path, name=name))


def by_numbers(numbers, value, column="mean"):
    return lines(("problem", "dim", column), *((k, 10, value(k)) for k in numbers))


def test_the_numbering_is_obeyed_or_refused(read, tmp_path):
    short, whole = by_numbers(range(1, 30), str), by_numbers(range(1, 31), str)
    assert means(read(short, BOUND, numbering="program"))["A", "F5", 10] == 5
    assert means(read(short, BOUND, "short.csv"))["short", "F5", 10] == 4
    for suite in (BOUND, "cec2014"):
        with pytest.raises(ValueError, match="--numbering renumbered cannot apply"):
            read(whole, suite, numbering="renumbered")
    options = {"suite": BOUND, "numbering": "renumbered"}
    warnings = cec.compare(tmp_path / "short.csv", tmp_path / "A.csv", **options).warnings
    assert any(text.startswith("A: --numbering does not apply") for text in warnings)
    with pytest.raises(ValueError, match="cannot apply"):
        cec.compare(tmp_path / "A.csv", tmp_path / "A.csv", **options)


@pytest.mark.parametrize(
    ("error", "optima", "expected", "words"),
    [
        (40.5, None, 40.5, "those of their new numbers"),
        (140.5, None, 40.5, "--optima renumbered"),
        (140.5, "renumbered", 140.5, "with the new numbers' optima subtracted"),
        (140.5, "program", 40.5, "with the program's optima subtracted"),
    ],
)
def test_the_optima_of_a_renumbered_port(read, error, optima, expected, words):
    text = by_numbers(range(1, 30), lambda k: 100 * k + error, "mean fitness")
    imported = read(text, BOUND, optima=optima)
    assert means(imported)["A", "F30", 10] == expected and words in str(imported)


def test_unlabelled_values_above_a_ports_optima_get_a_warning(read):
    assert "--optima" in str(read(by_numbers(range(1, 30), lambda k: 100 * k + 40), BOUND))


def test_submission_files_of_function_values(tmp_path):
    np.savetxt(tmp_path / "X_3_10.txt", np.full((14, 2), 301.5))
    assert "--optima program" in str(cec.import_results(tmp_path, suite="cec2014"))
    imported = cec.import_results(tmp_path, suite="cec2014", optima="program")
    assert means(imported) == {("X", "F3", 10): 1.5}


@pytest.mark.parametrize(
    ("form", "dims"),
    [
        ("X_{dim}_{k}.txt", (10, 30)),
        ("X-{dim}-{k}.dat", (10,)),
        ("X_{dim}_{k}.txt", (100,)),
        ("X_D{dim}_F{k}.txt", (10, 30)),
        ("X_{dim}D_{k}.csv", (10, 50)),
    ],
)
def test_the_dimension_may_come_first_where_nothing_else_fits(tmp_path, form, dims):
    expected = {("X", f"F{k}", dim): dim + k / 100 for k in (1, 2, 10, 30) for dim in dims}
    for (_, name, dim), final in expected.items():
        save_runs(tmp_path / form.format(dim=dim, k=name[1:]), final)
    assert means(cec.import_results(tmp_path, suite="cec2014")) == expected


def test_a_dimension_that_is_joined_to_the_name_is_not_taken_for_the_function(tmp_path):
    for k in range(1, 11):
        save_runs(tmp_path / f"X10_{k}.txt", k, rows=16)
    with pytest.raises(ValueError, match="may have the dimension first"):
        cec.import_results(tmp_path)


def test_names_that_fit_both_orders_get_a_warning_with_the_pattern(tmp_path):
    save_runs(tmp_path / "X_10_30.txt", 5)
    assert "--pattern '{name}_{dim}_{problem}.*'" in str(
        cec.import_results(tmp_path, suite="cec2014")
    )
    turned = cec.import_results(tmp_path, suite="cec2014", pattern="{name}_{dim}_{problem}.*")
    assert means(turned) == {("X", "F30", 10): 5}


@pytest.mark.parametrize(
    ("form", "pattern"),
    [
        ("Odd{k}_10_np_40.txt", "{name}{problem}_{dim}_np_*.txt"),
        ("Odd_{k}_10_final.dat", "{name}_{problem}_{dim}_final.dat"),
        ("Odd_{k}_10_30.txt", "{name}_{problem}_{dim}_30.txt"),
        ("Odd{k}_10_30.txt", "{name}{problem}_{dim}_30.txt"),
        ("Odd_{k}_10.out", "{name}_{problem}_{dim}.out"),
        ("Odd/D10/f{k}.txt", "{name}/D{dim}/{problem}.txt"),
    ],
)
def test_an_entry_with_unknown_names_is_refused_and_read_by_a_pattern(tmp_path, form, pattern):
    for k in (1, 2, 11):
        save_runs(tmp_path / f"Usual_{k}_10.txt", 1)
        save_runs(tmp_path / form.format(k=k), k)
    with pytest.raises(ValueError, match=r"Odd.* look like results.*--pattern"):
        cec.compare(tmp_path, suite="cec2014")
    imported = cec.import_results(tmp_path, suite="cec2014", pattern=pattern)
    assert means(imported) == {("Odd", f"F{k}", 10): k for k in (1, 2, 11)}
    assert sorted(imported.left_out) == ["Usual_11_10.txt", "Usual_1_10.txt", "Usual_2_10.txt"]


def test_other_files_are_named_and_those_that_may_be_results_get_a_warning(tmp_path):
    for k in (1, 2, 3):
        save_runs(tmp_path / f"X_{k}_10.txt", 1)
        save_runs(tmp_path / f"X_{k}_10_time.txt", 1)
    for name in ("README.md", "main.c", "rival.csv", "rival.zip"):
        (tmp_path / name).write_text("problem,dim,mean\n1,10,5\n")
    imported = cec.import_results(tmp_path, suite="cec2014")
    assert len(imported.left_out) == 7
    assert "X_1_10_time.txt and 2 like it, rival.csv, rival.zip." in imported.warnings[0]


def test_files_of_a_statistic_are_no_algorithm(tmp_path):
    save_runs(tmp_path / "DE-best_1_10.txt", 5)
    save_runs(tmp_path / "X_std_1_10.txt", 1, runs=1)
    with pytest.raises(ValueError, match=r"X_std_1_10\.txt .* statistic.*--name"):
        cec.compare(tmp_path, suite="cec2014")
    assert cec.import_results(tmp_path, suite="cec2014", name="DE-best").names == ["DE-best"]


def test_a_hidden_folder_is_named_and_not_searched(tmp_path):
    save_runs(tmp_path / "X_1_10.txt", 1)
    save_runs(tmp_path / ".old" / "X_1_10.txt", 2)
    imported = cec.import_results(tmp_path, suite="cec2014")
    assert (imported.names, imported.left_out, imported.warnings) == (["X"], [".old"], [])


def test_zips_within_a_folder_or_a_zip_are_read_but_no_zips_within_those(tmp_path):
    def zipped(source, name):
        return Path(shutil.make_archive(tmp_path / name, "zip", source))

    for name, final in (("X", 1), ("Y", 2)):
        save_runs(tmp_path / name / f"{name}_1_10.txt", final)
        zipped(tmp_path / name, f"all/entries/{name}")
    for source in (tmp_path / "all", zipped(tmp_path / "all", "outer/all")):
        rows = cec.import_results(source, suite="cec2014").records()
        assert {row["algorithm"]: row["error"] for row in rows} == {"X": 1, "Y": 2}
    with pytest.raises(ValueError, match=r"holds neither .* it has all\.zip"):
        cec.import_results(tmp_path / "outer", suite="cec2014")


@pytest.mark.parametrize(("shape", "columns"), [((3, 1), "error"), ((1, 3), "run...")])
def test_files_of_final_errors_are_refused_with_the_option_that_reads_them(
    tmp_path, shape, columns
):
    np.savetxt(tmp_path / "X_1_10.txt", np.reshape([1.5, 4.5, 3], shape))
    with pytest.raises(ValueError, match=f"14 rows for cec2014.* --columns {columns}$"):
        cec.import_results(tmp_path, suite="cec2014")
    rows = cec.import_results(tmp_path, suite="cec2014", columns=columns).records()
    assert [row["error"] for row in rows] == [1.5, 4.5, 3]


def test_a_pattern_needs_the_dimension_of_files_of_checkpoints(tmp_path):
    save_runs(tmp_path / "D10" / "X_1.txt", 5)
    with pytest.raises(ValueError, match=r"no dimension in its name.*'D\{dim\}/"):
        cec.import_results(tmp_path, suite="cec2014", pattern="{name}_{problem}.txt")
    imported = cec.import_results(tmp_path, suite="cec2014", pattern="D{dim}/{name}_{problem}.txt")
    assert imported.records()[-1]["dim"] == 10


@pytest.mark.parametrize("dims", [(2, 10), (20, 30)])
def test_the_dimension_may_come_first_with_some_outside_the_protocol(tmp_path, dims):
    for dim in dims:
        for k in range(1, 31):
            save_runs(tmp_path / f"X_{dim}_{k}.txt", dim + k / 100)
    rows = cec.import_results(tmp_path, suite="cec2014").records()
    finals = {row["problem"]: row["error"] for row in rows}
    assert finals == {f"cec2014/F{k}": dims[1] + k / 100 for k in range(1, 31)}


def test_files_beside_stored_results_get_a_warning(tmp_path):
    for name in "AB":
        made("cec2020", {"F1": [1]}, name).save(tmp_path / f"{name}.zip")
    (tmp_path / "rival.csv").write_text("problem,dim,mean\n1,5,5\n")
    assert any("left out: rival.csv" in text for text in cec.compare(tmp_path).warnings)


def test_folders_and_zips_are_searched_to_any_depth(tmp_path):
    save_runs(file := tmp_path / "a/b/c/d/e/f/X_1_10.txt", 5)
    with zipfile.ZipFile(tmp_path / "deep.zip", "w") as archive:
        archive.write(file, file.relative_to(tmp_path))
    assert len(cec.compare(tmp_path / "a", tmp_path / "deep.zip", suite="cec2014").ranking) == 2


def test_a_file_named_like_a_submission_may_be_a_table(tmp_path):
    rows = [(1, 10, percent, 1 / percent) for percent in PERCENTS]
    (tmp_path / "X_1_10.txt").write_text(lines(("funcid", "dim", "stage", "error"), *rows))
    with pytest.raises(ValueError, match="'stage' tells apart rows"):
        cec.import_results(tmp_path, suite="cec2014")
    imported = cec.import_results(tmp_path, suite="cec2014", columns="stage=checkpoint")
    assert means(imported) == {("X", "F1", 10): 0.01}


@pytest.mark.parametrize(
    "form", ["{name}_D{dim}.csv", "{name}/D{dim}.csv", "{name}_{dim}.csv", "{dim}D/{name}.csv"]
)
def test_a_table_for_each_dimension_makes_one_entry(tmp_path, form):
    paths = []
    for name, dim in (("A", 10), ("B", 30), ("A", 30), ("B", 10)):
        paths.append(tmp_path / form.format(name=name, dim=dim))
        paths[-1].parent.mkdir(exist_ok=True)
        paths[-1].write_text(f"problem,dim,mean\nF1,{dim},{ord(name) + dim}\n")
    for sources in (paths, tmp_path):
        rows = cec.compare(sources, suite="cec2014").records("problems")
        assert {(r["algorithm"], r["mean"] - r["dim"]) for r in rows} == {("A", 65), ("B", 66)}
        assert len(rows) == 4


def test_tables_of_one_name_are_joined_within_their_folders(tmp_path):
    paths = []
    for name, dim in (("A", 10), ("B", 30), ("A", 30), ("B", 10)):
        (tmp_path / name).mkdir(exist_ok=True)
        paths.append(tmp_path / name / f"summary_D{dim}.csv")
        paths[-1].write_text(f"problem,mean\nF1,{ord(name)}\n")
    assert scores(cec.compare(paths, suite="cec2014")) == {"summary (A)": 1, "summary (B)": 2}


@pytest.mark.parametrize("format", ["4", "5"])
def test_verify_and_the_importers_share_a_reader_that_no_damaged_byte_crashes(tmp_path, format):
    x, buffer = np.array([[15.0, 5.0], [20.0, 7.0], [30.0, 9.0]]), io.BytesIO()
    savemat(buffer, {"x": x, "f": cec.problem("g06").evaluate(x).f}, format=format)
    data, path = bytearray(buffer.getvalue()), tmp_path / "values.mat"
    path.write_bytes(data)
    assert cec.verify("g06", values=path).passed
    data[data.index(x[0, 0].tobytes()) - 8] = 8
    path.write_bytes(data)
    with pytest.raises(ValueError, match=r"values\.mat: "):
        cec.verify("g06", values=path)
