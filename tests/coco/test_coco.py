"""COCO's bbob-constrained, with the real cocoex and cocopp."""

import json
import pickle
import shutil
import sys

import numpy as np
import pytest
from coco_support import run_cocopp
from support import cli_in_process, module

import cec_native as cec
from cec_native import _core, adapters, coco
from cec_native.cli import main


@pytest.fixture(autouse=True)
def cocoex():
    return module("cocoex")


def points(count, dim=2):
    return np.random.default_rng(0).uniform(-5, 5, (count, dim))


def counts(run):
    return run.objective_evaluations, run.constraint_evaluations, run.evaluations


def last_logged_counts(folder):
    (log,) = folder.rglob("*.dat")
    return tuple(map(int, log.read_text().splitlines()[-1].split()[:2]))


class TestProblems:
    def test_every_function_has_cocos_values_a_feasible_start_and_its_optimum(self, cocoex):
        x = points(3)
        theirs = cocoex.Suite("bbob-constrained", "", "dimensions: 2 instance_indices: 15")
        for info, expected in zip(coco.catalog(), theirs, strict=True):
            p = coco.problem(info.id, 2, 15)
            f, g, _ = p.evaluate(x)
            np.testing.assert_array_equal(f, [expected(point) for point in x])
            np.testing.assert_array_equal(g, [expected.constraint(point) for point in x])
            assert p.n_ineq == info.n_ineq
            assert p.evaluate(p.initial_solution).feasible
            assert expected(p.x_best) == p.f_best
            assert p.evaluate(p.x_best).violation < 1e-6

    def test_a_problem_can_be_pickled(self):
        p = coco.problem("f20", 2, 3)
        again = pickle.loads(pickle.dumps(p))
        assert (again.id, again.instance, again([1, 2])) == ("bbob-constrained/f20", 3, p([1, 2]))

    @pytest.mark.parametrize(
        ("arguments", "cause"),
        [
            (("f55", 2), "f1 to f54"),
            (("f1", 4), "supported: 2, 3, 5, 10, 20, 40"),
            (("f1",), "needs a dimension"),
            (("f1", 2, 0), "instances 1 to 15"),
            (("f1", 2, 16), "instances 1 to 15"),
        ],
    )
    def test_a_bad_argument_is_named(self, arguments, cause):
        with pytest.raises(ValueError, match=cause):
            coco.problem(*arguments)

    def test_without_cocoex_the_extra_is_named(self, monkeypatch):
        monkeypatch.setitem(sys.modules, "cocoex", None)
        with pytest.raises(ImportError, match=r"cec-native\[coco\]"):
            coco.catalog()


class TestRun:
    def test_objective_and_constraints_count_apart_here_and_in_the_log(self, tmp_path, capfd):
        p, x = coco.problem("f3", 2, 2), points(5)
        folder = tmp_path / "a folder: née 'x'"
        with coco.open_run("f3", 2, 2, 100, log_folder=folder) as run:
            np.testing.assert_array_equal(run.constraints(x), p.evaluate(x).g)
            assert counts(run) == (0, 5, 5)
            assert run(x[0]) == p(x[0])
            assert counts(run) == (1, 5, 6)
            np.testing.assert_array_equal(run.evaluate(x[:2]).f, p(x[:2]))
            assert counts(run) == (3, 7, 10)
        assert last_logged_counts(folder) == (3, 7)
        assert capfd.readouterr() == ("", "")

    def test_the_budget_is_the_sum(self):
        with coco.open_run("f1", 2, 1, 7) as run:
            with pytest.raises(cec.RunFinished):
                run.evaluate(points(10))
            assert counts(run) == (3, 4, 7)
            for call in (run, run.constraints, run.evaluate):
                with pytest.raises(cec.RunFinished):
                    call([0, 0])
            assert counts(run) == (3, 4, 7)

    def test_only_a_feasible_point_hits_a_target(self):
        p = coco.problem("f1", 2, 1)
        beyond = p.x_best - 1e-3 * (p.initial_solution - p.x_best)
        inside = p.x_best + 1e-13 * (p.initial_solution - p.x_best)
        assert p(beyond) < p.f_best
        with coco.open_run("f1", 2, 1, 100, error_targets=[1e-8], stop_error=1e-8) as run:
            run(beyond)
            run.evaluate(inside)
            assert list(_core.run_log(run)["error_hits"]) == [3]
            assert run.remaining == 0

    def test_a_point_outside_the_box_may_be_the_best(self):
        with coco.open_run("f1", 2, 1, 10) as run:
            run.evaluate([6, 6])
            assert list(run.best_x) == [6, 6]

    def test_nothing_public_reveals_the_optimum(self):
        with coco.open_run("f1", 2, 1, 10) as run:
            added = {name for name in set(dir(run)) - set(dir(cec.Run)) if name[0] != "_"}
        assert added == {
            "constraints",
            "constraint_evaluations",
            "initial_solution",
            "objective_evaluations",
        }

    def test_bad_input_costs_nothing_and_nan_is_never_best(self, tmp_path):
        with coco.open_run("f1", 2, 1, 10, log_folder=tmp_path) as run:
            for call in (run, run.constraints, run.evaluate):
                with pytest.raises(ValueError, match="shape"):
                    call([1, 2, 3])
            assert run.evaluations == 0
            run.evaluate([[np.nan, 0], run.initial_solution, [np.inf, 0]])
            np.testing.assert_array_equal(run.best_x, run.initial_solution)

    def test_a_failure_keeps_the_log_and_closes_the_run(self, tmp_path):
        with pytest.raises(KeyError), coco.open_run("f1", 2, 1, 10, log_folder=tmp_path) as run:
            run.evaluate([0, 0])
            raise KeyError
        assert last_logged_counts(tmp_path) == (1, 1)
        with pytest.raises(cec.RunFinished, match="closed"):
            run([0, 0])

    def test_an_earlier_log_is_not_overwritten(self, tmp_path):
        (tmp_path / "bbobexp_f1.info").write_text("mine")
        opening = coco.open_run("f1", 2, 1, 10, log_folder=tmp_path)
        with pytest.raises(ValueError, match="not empty"), opening:
            pass

    def test_a_name_stays_a_name(self, tmp_path):
        name = "it's <b> result_folder: ../x\n" + "y" * 5000
        with coco.open_run("f1", 2, 1, 10, log_folder=tmp_path, name=name) as run:
            run([0, 0])
        assert (
            "algId = 'it-s-b-result-folder-..-x-yyy" in (tmp_path / "bbobexp_f1.info").read_text()
        )

    def test_an_adapter_pays_only_for_what_its_library_asks(self):
        with coco.open_run("f4", 2, 1, 1000) as run:
            with pytest.raises(cec.RunFinished):
                adapters.ALGORITHMS["scipy-de"](run, np.random.default_rng(1))
            # SciPy skips the objective at an infeasible point.
            assert 0 < run.objective_evaluations < run.constraint_evaluations


PROBLEMS = ["bbob-constrained/f1", "bbob-constrained/f9"]

INTERRUPTED_SEARCH = """
import os, pathlib, numpy as np

def search(run, rng):
    "A (1+1) strategy that asks for the objective only at feasible points."
    x, step = run.initial_solution, 1.0
    best = run.evaluate(x).f
    if run.id.endswith("f9") and pathlib.Path("power-cut").exists():
        os._exit(1)
    while True:
        y = x + step * rng.standard_normal(run.dim)
        better = np.all(run.constraints(y) <= 0) and (f := run(y)) < best
        x, best, step = (y, f, step * 1.5) if better else (x, best, step * 0.95)
"""

READ = """
import json
print(json.dumps([
    {
        f"bbob-constrained/f{data.funcId}": {
            "runtimes": dict(zip(map(int, data.instancenumbers), data.detEvals([1.0])[0])),
            "columns": data.evals_constraints.shape[1],
        }
        for data in cocopp.load(folder)
    }
    for folder in sys.argv[1:]
]))
"""


@pytest.fixture(scope="module")
def experiment(tmp_path_factory):
    """A results folder made on two workers, some of which died, and then resumed."""
    module("cocoex")
    folder = tmp_path_factory.mktemp("coco")
    (folder / "coco_search.py").write_text(INTERRUPTED_SEARCH)
    command = ["run", *PROBLEMS, "--algorithm", "coco_search:search", "--out", "mine"]
    command += ["--dims", 2, "--budget", 400, "--runs", 3]
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setattr(sys, "path", list(sys.path))
        (folder / "power-cut").touch()
        cli_in_process(*command, "--jobs", 2)
        assert len(cec.load_results("mine").failures) == 3
        (folder / "power-cut").unlink()
        done = cli_in_process(*command)
    assert done.returncode == 0, done.stderr
    return folder / "mine"


class TestExperiments:
    @pytest.mark.posix
    def test_cocopp_finds_each_run_once_with_our_runtimes(self, experiment, tmp_path):
        results = cec.load_results(experiment)
        merged = coco.merge_logs(experiment, tmp_path / "merged")
        printed = run_cocopp(READ, tmp_path, experiment, merged)
        as_stored, as_merged = json.loads(printed.splitlines()[-1])
        for case in results.cases:
            runs = results.runs_of(case)
            hits = {str(run.instance): run.error_hits[case.error_targets.index(1)] for run in runs}
            assert list(hits) == ["1", "2", "3"]
            assert any(hits.values())
            for found in (as_stored[case.problem], as_merged[case.problem]):
                assert {i: None if np.isnan(n) else n for i, n in found["runtimes"].items()} == hits
            assert as_merged[case.problem]["columns"] == 1 + len(runs)
            for run in runs:
                assert sum(run.counts.values()) == run.evaluations
                assert run.counts["objective_evaluations"] < run.counts["constraint_evaluations"]
                assert run.f_best == coco.problem(case.problem, 2, run.instance).f_best

    def test_the_report_has_the_runtime_distributions(self, experiment, tmp_path):
        assert main(["report", str(experiment), "--out", str(tmp_path)]) == 0
        assert (tmp_path / "plots/bbob-constrained-ecdf.svg").stat().st_size

    def test_the_protocol_runs_the_15_instances(self):
        results = cec.benchmark("random", PROBLEMS[0], dims=2, budget=4)
        runs = results.runs_of(results.cases[0])
        assert [run.instance for run in runs] == list(range(1, 16))
        assert len({run.f_best for run in runs}) == 15

    def test_merged_logs_are_those_of_one_observer(self, cocoex, tmp_path, monkeypatch):
        monkeypatch.chdir(tmp_path)
        observer = cocoex.Observer("bbob", "result_folder: one algorithm_name: algorithm")
        options = "dimensions: 2,3 function_indices: 2 instance_indices: 1,2,10"
        for p in cocoex.Suite("bbob-constrained", "", options):
            p.observe_with(observer)
            x = points(20, p.dimension)
            folder = f"results/coco/f2_d{p.dimension}_i{p.id_instance}"
            with coco.open_run("f2", p.dimension, p.id_instance, 40, log_folder=folder) as run:
                run.evaluate(x)
            for point in x:
                p.constraint(point), p(point)

        def files(root):
            found = (path for path in root.rglob("*") if path.is_file())
            return {path.relative_to(root): path.read_text() for path in found}

        assert files(coco.merge_logs("results", "merged")) == files(tmp_path / "exdata/one")

    def test_merging_loses_nothing_and_names_damage(self, experiment, tmp_path):
        with pytest.raises(FileExistsError):
            coco.merge_logs(experiment, tmp_path)
        with pytest.raises(ValueError, match="twice"):
            coco.merge_logs(experiment, experiment / "merged")
        with pytest.raises(ValueError, match="no logs"):
            coco.merge_logs(tmp_path, tmp_path / "merged")
        damaged = shutil.copytree(experiment, tmp_path / "damaged")
        (damaged / "coco/f9_d2_i2/bbobexp_f9.info").write_text("suite = ")
        with pytest.raises(ValueError, match="f9_d2_i2"):
            coco.merge_logs(damaged, tmp_path / "merged")
        assert list(tmp_path.iterdir()) == [damaged]


def test_logs_stay_in_the_folder_when_the_algorithm_changes_directory(tmp_path, monkeypatch):
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path)

    def wander(run, rng):
        monkeypatch.chdir(tmp_path / "elsewhere")
        run.evaluate(run.initial_solution)

    cec.benchmark(wander, "bbob-constrained/f1", dims=2, runs=1, out="mine", progress=False)
    assert list((tmp_path / "mine/coco").rglob("*.info"))
    assert not list((tmp_path / "elsewhere").iterdir())


def test_a_report_has_cocopps_targets_and_the_time_per_evaluation():
    results = cec.benchmark(
        "random", "bbob-constrained/f4", dims=[2, 3], runs=2, budget=200, progress=False
    )
    assert [case.n_ineq for case in results.cases] == [10, 10]
    report = cec.report(results)
    targets = {r["target"] for r in report.records("runtimes") if r["kind"] == "error"}
    assert (max(targets), min(targets)) == (100, 1e-6)
    assert "41 targets for Δf from 10² to 10⁻⁶" in report.render("html")
    assert [r["seconds_per_evaluation"] for r in report.records("timing")] == [
        sum(run.seconds for run in results.runs_of(case)) / 400 for case in results.cases
    ]
    assert "Time per evaluation" in report.render("text")
