"""Runs that are not what they seem, and what reports and comparisons say of them."""

import json
import math
import os
from dataclasses import replace

import numpy as np
import pytest
from reports_support import leave_plots_blank, made, plot, point, scores, table
from support import cli_in_process

import cec_native as cec
from cec_native.documents._report import FORMATS

PROBLEMS = {
    "cec2006": ("g06", "g08"),
    "cec2010": ("C01", "C02"),
    "cec2017": ("C01", "C02"),
    "cec2020": ("F1", "F2"),
}


def using(results, evaluations):
    return replace(results, runs=tuple(replace(r, evaluations=evaluations) for r in results.runs))


def on_two(suite, first, second, name="A"):
    if suite == "kleeminty":
        [info] = cec.problems.catalog(suite)
        return made(suite, {(info.name, 2): first, (info.name, 3): second}, name)
    return made(suite, dict(zip(PROBLEMS[suite], (first, second), strict=True)), name)


def searched(algorithm):
    return cec.benchmark(algorithm, "cec2020", dims=5, runs=3, budget=1000, progress=False)


def test_a_fixed_number_of_epochs_and_a_fixed_seed_get_one_sentence_each():
    def search(run, rng):
        run(np.random.default_rng(1).uniform(run.lower, run.upper, (120, run.dim)))

    early, alike = searched(search).warnings
    assert "24 of 24 runs, on every problem, stopped early and used only 120 of 1,000" in early
    assert "identical path on every problem" in alike


def test_points_outside_the_box_are_no_result():
    def outside(run, rng):
        run(rng.uniform(run.lower, run.upper, (run.remaining, run.dim)) + 1e3)

    [warning] = searched(outside).warnings
    assert "24 of 24 runs, on every problem, found no valid point" in warning


def test_a_last_generation_left_over_and_a_solved_problem_are_normal():
    assert using(made("cec2020", {"F1": [1, 2]}), 49_820).warnings == []
    assert made("cec2020", {"F1": [0, 1e-9]}).warnings == []
    assert searched("random").warnings == []


@pytest.mark.parametrize("suite", [*PROBLEMS, "kleeminty"])
def test_every_format_shows_the_evaluations_used(suite):
    short, whole = using(on_two(suite, [1, 2], [3, 4]), 123), on_two(suite, [1, 2], [3, 4], "B")
    report, comparison = cec.report(short), cec.compare(short, whole)
    for format in set(FORMATS) - {"html", "bibtex"}:
        assert "only 123 of" in " ".join(report.render(format).split())
        assert "only 123 of" in " ".join(comparison.render(format).split())
    results = report._document.tables[0]
    assert results.rows[-1][-1] == "123"
    assert " after " not in results.caption
    assert report.records()[-1]["max_evaluations"] == 123
    assert comparison.records("problems")[0]["mean_evaluations"] == 123
    [used] = [t for t in comparison._document.tables if "-evaluations" in t.key]
    assert used.rows[0][1].startswith("123 of ")


def test_the_commands_warn_on_standard_error(tmp_path):
    using(made("cec2020", {"F1": [1, 2]}), 120).save(tmp_path / "a.zip")
    made("cec2020", {"F1": [1, 2]}, "B").save(tmp_path / "b.zip")
    done = cli_in_process("report", tmp_path / "a.zip", "--json")
    assert done.stderr == f"warning: {json.loads(done.stdout)['warnings'][0]}\n"
    done = cli_in_process("compare", tmp_path / "a.zip", tmp_path / "b.zip", "--correction", "none")
    assert "warning: A: 2 of 2 runs, on F1, stopped early" in done.stderr
    assert "no correction" in " ".join(done.stdout.split())


@pytest.mark.parametrize("suite", [*PROBLEMS, "kleeminty"])
@pytest.mark.parametrize("nothing", [[], math.nan, math.inf])
@pytest.mark.parametrize("everywhere", [True, False])
def test_no_valid_point_ranks_below_the_poorest_valid_one(suite, nothing, everywhere):
    poor = [1e30 if suite == "cec2020" else (1e30, 1e30)] * 3
    empty = on_two(suite, [nothing] * 3, [nothing] * 3 if everywhere else poor, "empty")
    comparison = cec.compare(empty, on_two(suite, poor, poor, "poor"))
    assert scores(comparison, "rank") == {"poor": 1, "empty": 2}
    assert any(w.startswith("empty: ") and "no valid point" in w for w in comparison.warnings)


def test_no_valid_point_earns_no_score1_and_costs_the_others_none():
    others = on_two("cec2020", [2], [2], "B"), on_two("cec2020", [4], [4], "C")
    comparison = cec.compare(on_two("cec2020", [[]], [0]), *others)
    assert scores(comparison, "score1") == {"A": 0, "B": 50, "C": 25}


def apart(runs, problems):
    names = ["F1", "F2", "F3", "F4", "F5", "F8", "F9", "F10"][:problems]
    return [
        made("cec2020", {name: [start + k for k in range(runs)] for name in names}, label)
        for label, start in (("A", 1), ("B", 100))
    ]


@pytest.mark.parametrize(
    ("runs", "problems", "correction", "advice"),
    [
        (5, 8, "holm", "Make 6 runs or more, or switch the correction off"),
        (3, 8, "holm", "Make 6 runs or more."),
        (3, 8, "none", "Make 4 runs or more."),
        (5, 8, "none", None),
        (5, 6, "holm", None),
        (6, 8, "holm", None),
    ],
)
def test_a_test_that_cannot_succeed_says_so(runs, problems, correction, advice):
    comparison = cec.compare(apart(runs, problems), correction=correction)
    verdicts = {record["verdict"] for record in comparison.records("rank_sum")}
    assert verdicts == {"same" if advice else "better"}
    said = [advice in warning for warning in comparison.warnings if "unreachable" in warning]
    assert said == [True] * bool(advice)
    assert comparison.to_dict()["correction"] == correction


def test_an_unknown_correction_is_refused():
    with pytest.raises(ValueError, match="'holm' or 'none'"):
        cec.compare(apart(3, 1), correction="bonferroni")


@pytest.mark.parametrize(
    ("suite", "name", "key"),
    [("cec2006", "g22", "cec2006-convergence"), ("cec2020", "F1", "cec2020-median-run-d5")],
)
def test_a_value_below_the_best_known_is_shown(suite, name, key):
    results = made(suite, {name: [[point(1, 50), point(9, -0.125)]]})
    report, comparison = cec.report(results), cec.compare(results, made(suite, {name: [0]}, "B"))
    assert report.records()[-1]["best"] == comparison.records("problems")[0]["best"] == -0.125
    assert f"better than the best known on {name}" in report.warnings[0]
    assert f"A: {report.warnings[0]}" in comparison.warnings
    for drawn in (plot(report, key), plot(comparison, key.replace("convergence", "median-run"))):
        assert drawn.panels[0].lines[0].y[-1] == -0.125
        assert "below the best known" in drawn.caption


def test_rounding_and_infeasible_values_are_not_better_than_the_best_known():
    report = cec.report(made("cec2020", {"F1": [-1e-10]}))
    assert (report.warnings, table(report, "cec2020-results-d5").rows[0][1]) == ([], "0.0000e+00")
    assert cec.report(made("cec2006", {"g22": [(-5, 0.1)]})).warnings == []


def test_a_failed_write_leaves_the_earlier_files_whole(tmp_path, monkeypatch):
    leave_plots_blank(monkeypatch)

    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    def full_disk(descriptor):
        raise OSError("No space left on device")

    cec.report(made("cec2020", {"F1": [1]}), out=tmp_path)
    before = files()
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        cec.report(made("cec2020", {"F1": [2]}), out=tmp_path)
    assert files() == before
