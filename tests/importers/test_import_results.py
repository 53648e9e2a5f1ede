"""`import_results` and `cec-native import`: their options, their account and the plain layout."""

import json
import tempfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reports_support import made, scores
from support import cli_in_process, module, shared

import cec_native as cec
from cec_native.protocols import protocol

PROBLEMS, DIMS = (1, 2, 12), (10, 20)
CHECKPOINTS = {dim: protocol("cec2022").checkpoints(dim) for dim in DIMS}
SCORE1 = {
    "EBOwithCMAR": "50.000",
    "jSO": "49.689",
    "LSHADE-cnEpSin": "46.816",
    "LSHADE_SPACMA": "46.438",
    "DES": "45.935",
    "MM_OED": "45.956",
    "IDEbestNsize": "29.850",
    "RB-IPOP-CMA-ES": "3.7925",
    "MOS-CEC2013": "18.942",
    "MOS-SOCO2011": "11.085",
    "PPSO": "3.9254",
    "DYYPO": "0.59337",
    "TLBO-FL": "0.028731",
}


def write(path, rows, separator=","):
    path.write_text("".join(separator.join(map(str, row)) + "\n" for row in rows))
    return path


def submission_files(curves, folder, separator, name="A_{k}_{dim}.txt", turn=np.asarray):
    for (k, dim), errors in curves.items():
        matrix = np.vstack([errors, [CHECKPOINTS[dim][-1]] * len(errors[0])])
        write(folder / name.format(k=k, dim=dim), turn(matrix).tolist(), separator)
    return {}


def transposed_files_with_a_pattern(curves, folder, separator):
    submission_files(curves, folder, separator, "{dim}d-A-f{k}.out", np.transpose)
    return {"pattern": "{dim}d-{name}-{problem}.out"}


def a_row_for_each_checkpoint(curves, folder, separator):
    rows = [
        (k, dim, run, at, error)
        for (k, dim), errors in curves.items()
        for at, row in zip(CHECKPOINTS[dim], errors, strict=True)
        for run, error in enumerate(row)
    ]
    write(folder / "A.csv", [("func", "D", "trial", "stage", "err"), *rows], separator)
    return {"columns": "stage=checkpoint"}


def a_row_for_each_run(curves, folder, separator):
    rows = [(f"F{k}", dim, e) for (k, dim), errors in curves.items() for e in errors[-1]]
    write(folder / "A.csv", [("problem", "dim", "error"), *rows], separator)
    return {}


def a_column_for_each_run(curves, folder, separator):
    rows = [(k, dim, *errors[-1]) for (k, dim), errors in curves.items()]
    runs = [f"run{run}" for run in range(len(rows[0]) - 2)]
    write(folder / "A.csv", [("problem", "dim", *runs), *rows], separator)
    return {}


def a_column_for_each_problem_and_a_sheet_for_each_dimension(curves, folder, separator):
    book = openpyxl.Workbook(write_only=True)
    for dim in DIMS:
        sheet = book.create_sheet(f"D{dim}")
        sheet.append([f"F{k}" for k in PROBLEMS])
        for row in zip(*(curves[k, dim][-1] for k in PROBLEMS), strict=True):
            sheet.append(row)
    book.save(folder / "A.xlsx")
    return {}


def a_file_for_each_problem_without_a_header(curves, folder, separator):
    for (k, dim), errors in curves.items():
        write(folder / f"A_{k}_{dim}.txt", enumerate(errors[-1]), separator)
    return {"columns": "run,error"}


def statistics(errors):
    return float(np.mean(errors[-1])), float(np.std(errors[-1], ddof=1))


def a_column_for_each_statistic(curves, folder, separator):
    rows = [(k, dim, *statistics(errors)) for (k, dim), errors in curves.items()]
    write(folder / "A.csv", [("problem", "dim", "A_mean", "A_std"), *rows], separator)
    return {}


def a_row_for_each_statistic(curves, folder, separator):
    rows = [
        (k, dim, *pair)
        for (k, dim), errors in curves.items()
        for pair in zip(("Mean", "SD"), statistics(errors), strict=True)
    ]
    write(folder / "paper.csv", [("problem", "dim", "measure", "A"), *rows], separator)
    return {}


def a_column_for_each_dimension(curves, folder, separator):
    rows = [(k, *("{}±{}".format(*statistics(curves[k, d])) for d in DIMS)) for k in PROBLEMS]
    (folder / "A.csv").write_text(
        "\n".join(separator.join(map(str, row)) for row in [("problem", "10D", "20D"), *rows]),
        encoding="utf-8",
    )
    return {}


@pytest.mark.parametrize(
    "layout",
    [
        submission_files,
        transposed_files_with_a_pattern,
        a_row_for_each_checkpoint,
        a_row_for_each_run,
        a_column_for_each_run,
        a_column_for_each_problem_and_a_sheet_for_each_dimension,
        a_file_for_each_problem_without_a_header,
        a_column_for_each_statistic,
        a_row_for_each_statistic,
        a_column_for_each_dimension,
    ],
)
@settings(max_examples=5)
@given(st.integers(0, 2**32), st.integers(2, 6), st.sampled_from([",", ";", "\t", " "]))
def test_random_results_read_back_from_every_layout(layout, seed, runs, separator):
    rng = np.random.default_rng(seed)
    curves = {}
    for key in ((k, dim) for dim in DIMS for k in PROBLEMS):
        falling = np.sort(rng.lognormal(0, 3, (16, runs)), axis=0)[::-1]
        curves[key] = (falling.round(6) + 2**-10).astype(np.float32).round(4).astype(str)
        curves[key] = curves[key].astype(float).tolist()
    with tempfile.TemporaryDirectory() as folder:
        options = layout(curves, Path(folder), separator)
        imported = cec.import_results(folder, suite="cec2022", **options)
        imported.save(Path(folder, "plain.csv"))
        rows = imported.records()
        assert cec.import_results(Path(folder, "plain.csv")).records() == rows
    assert imported.names == ["A"]
    for (k, dim), errors in curves.items():
        found = [row for row in rows if (row["problem"], row["dim"]) == (f"cec2022/F{k}", dim)]
        if "mean" in found[0]:
            assert [(row["mean"], row["std"]) for row in found] == [statistics(errors)]
            continue
        assert [row["error"] for row in found if row["checkpoint"] == row["budget"]] == errors[-1]
        for row in found:
            assert row["error"] == errors[CHECKPOINTS[dim].index(row["checkpoint"])][row["run"] - 1]


def numbers(comparison):
    whole = comparison.to_dict()
    return {name: whole[name] for name in whole if name not in ("warnings", "entries")}


@pytest.mark.parametrize(
    ("suite", "text"),
    [
        ("cec2020", "problem,dim,mean,std,best,runs\nF1,5,3.29e+02,1.5,3e2,9\nF2,5,0.00,,,\n"),
        ("cec2020", "problem,dim,f,budget\n" + "F1,5,429,900\n" * 9 + "F2,5,NaN,900\n"),
        ("cec2010", "problem,dim,mean,FR\nC01,10,-0.7,96%\nC02,10,-,0%\n"),
        ("cec2010", "problem,dim,f,violation,instance\nC01,10,-0.7,0,2\nC01,10,-9,0.25,2\n"),
        ("cec2006", "algorithm,problem,f\n=a; b,g06,-6961.814\n=a; b,g06,-6900\n"),
        ("cec2021", "problem,dim,error\nF1_000,10,5\nF1,10,7\n"),
        ("kleeminty", "problem,dim,error\nkleeminty,2,5\n"),
    ],
)
def test_the_plain_layout_of_a_table_loses_nothing(tmp_path, suite, text):
    (raw := tmp_path / "A.csv").write_text(text)
    cec.import_results(raw, suite=suite).save(plain := tmp_path / "out" / "plain")
    mine = made(suite, {info.name: [329.4575] * 9 for info in cec.catalog(suite)[:8]}, "mine")
    assert numbers(cec.compare(mine, plain)) == numbers(cec.compare(mine, raw))
    assert not cec.import_results(plain).warnings or "NaN" in text


def test_the_plain_layout_keeps_feterm_samples_and_violations(tmp_path):
    solved = [[7.0, 8.0]] * 10 + [[1e-8, 3.0]] * 6 + [[13_001, 200_000]]
    sampled = np.repeat([[np.nan, 4.5, 9, 0], [5, 0, 2, 0]], 1000, axis=0)
    for name, matrix, year in (("X_1_10", solved, None), ("X_CP1", sampled, "cec2026")):
        (folder := tmp_path / name).mkdir()
        np.savetxt(folder / f"{name}.txt", matrix)
        np.savetxt(folder / f"Y{name}.txt", np.array(matrix)[:, :2])
        cec.import_results(folder).save(plain := tmp_path / f"{name}.csv")
        comparisons = [cec.compare(source, protocol=year) for source in (plain, folder)]
        assert numbers(comparisons[0]) == numbers(comparisons[1])
    with pytest.raises(ValueError, match="say which with --protocol"):
        cec.compare(plain)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"suite": None}, "need a suite"),
        ({"columns": "stage=checkpoint"}, "has no column 'stage', which --columns names"),
        ({"columns": "mean=avreage"}, "unknown role 'avreage'"),
        ({"columns": "a=run,mean"}, "all roles by label"),
        ({"columns": "problem,mean"}, "has 4 columns, and --columns names 2"),
        ({"columns": "ignore,ignore,dim,mean"}, "its 2 rows are not one for each of the 12"),
        ({"pattern": "{function}.csv"}, "a pattern may have"),
        ({"pattern": "{name}.txt"}, "no file .* has a name of that pattern"),
        ({"pattern": "{name}_{dim}.csv"}, "its dim is not 20"),
        ({"name": "C"}, "must choose one of the algorithms 'A', 'B'"),
        ({"numbering": "new"}, "numbering must be 'program' or 'renumbered'"),
        ({"optima": "renumbered"}, "CEC 2022 has one numbering"),
        ({"optima": "program"}, "5 is below the optimum of F1"),
    ],
)
def test_an_option_that_cannot_be_obeyed_is_refused(tmp_path, options, message):
    path = tmp_path / "paper_20.csv"
    path.write_text("algorithm,problem,dim,mean\nA,1,10,5\nB,1,10,6\n")
    with pytest.raises(ValueError, match=message):
        cec.import_results(path, **{"suite": "cec2022"} | options)


def test_a_matrix_without_a_header_may_have_a_run_or_a_problem_in_each_column(tmp_path):
    finals = np.arange(1.0, 37).reshape(12, 3)
    for matrix, columns in ((finals, "run..."), (finals.T, "problem...")):
        np.savetxt(path := tmp_path / "A_D10.txt", matrix)
        rows = cec.import_results(path, suite="cec2022", columns=columns).records()
        assert [row["error"] for row in rows] == finals.ravel().tolist()


def test_data_frames():
    pd = module("pandas")
    mine = made("cec2020", {"F1": [1 / 3, 2], "F2": [3, 4]}, "mine")
    runs = pd.DataFrame(mine.records(checkpoints=True))
    assert numbers(cec.compare(mine, {"copy": runs}))["ranking"][1]["score"] == 100
    finals = pd.DataFrame(mine.records())
    grouped = finals.groupby(["algorithm", "problem", "dim"])
    wide = finals.pivot_table("error", "problem", "algorithm")
    for frame in (
        finals,
        grouped.error.agg(["mean", "std"]),
        grouped[["error"]].agg(["mean"]),
        wide,
    ):
        rows = cec.compare(mine, {"copy": frame}).records("problems")
        assert [row["mean"] for row in rows] == pytest.approx([7 / 6, 7 / 6, 3.5, 3.5])


def test_the_command_prints_the_account_and_every_comparison_repeats_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(Path("t.csv"), [("test", "D", "fitness", "time"), (1, 10, 301.5, 3), (3, 10, 602, 4)])
    arguments = [
        "import",
        "t.csv",
        "--suite",
        "cec2022",
        "--columns",
        "test=problem",
        "--name",
        "A",
    ]
    done = cli_in_process(*arguments, "--out", "plain.csv")
    assert done.stdout.splitlines() == [
        "A: a table of each run's final value, from t.csv; CEC 2022; 2 problems (F1, F3); D = 10; "
        "1 run; function values, with the program's optima subtracted; without column 'time'",
        "Left out:",
        "  column 'time'",
        "Wrote plain.csv",
    ]
    refused = cli_in_process(*arguments, "--out", "t.csv")
    assert refused.returncode == 2 and Path("t.csv").read_text().startswith("test,")

    comparison = cec.compare(made("cec2022", {"F1": [1]}, "mine"), "plain.csv")
    stored, imported = json.loads(comparison.render("json"))["entries"]
    assert stored["read_as"] is None and imported["read_as"].endswith("no optimum subtracted")
    for format in ("text", "markdown", "latex"):
        assert "with no optimum subtracted" in " ".join(comparison.render(format).split())


def test_a_table_past_a_limit_is_refused_before_it_is_read(tmp_path):
    (path := tmp_path / "A.csv").write_text("problem,dim,error\n" + "1,10,5\n" * 2_000_000)
    with pytest.raises(ValueError, match="more lines than the limit of 1,500,000"):
        cec.import_results(path, suite="cec2022")


def test_the_thirteen_entries_of_cec2017_get_the_slides_score1():
    folder = shared("competition-results/cec2017-bound")
    sources = [folder / f"{name}.zip" for name in SCORE1]
    options = {"pattern": "results_stat_{dim}.txt", "columns": "best,worst,median,mean,std"}
    sources[2] = cec.import_results(sources[2], suite="cec2017-bound", **options)
    found = scores(cec.compare(sources), "score1")
    # DYYPO's 0.5933753 is the one that the slides round the other way.
    printed = {name: f"{score:#.5g}" for name, score in found.items()}
    assert printed == SCORE1 | {"DYYPO": "0.59338"}
    assert found["DYYPO"] == pytest.approx(float(SCORE1["DYYPO"]), abs=6e-6)
