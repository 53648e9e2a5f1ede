"""`benchmark` in one process: what it plans, records and refuses."""

import functools
import hashlib
import json
import random
from dataclasses import replace

import numpy as np
import pytest
from experiment_support import run_arguments, search, small
from support import cli, cli_in_process, module

import cec_native as cec


def one_point(run, rng):
    run(run.lower)


@pytest.mark.parametrize(
    ("suite", "cases", "runs"), [("cec2006", 24, 25), ("cec2010", 36, 25), ("cec2020", 38, 30)]
)
def test_the_defaults_are_the_official_protocol(suite, cases, runs):
    results = cec.benchmark(one_point, suite, complexity=False, progress=False, shard=(1, runs))
    assert (len(results.cases), results.planned) == (cases, cases * runs)
    assert results.departures == [f"Incomplete: {cases} of {cases * runs:,} runs are finished."]
    everything = replace(results, runs=results.runs * runs)
    assert everything.departures == []


def test_cec2017_runs_from_a_data_folder(cec2017_folder):
    results = small(search, "cec2017", dims=10, runs=1, data_dir=cec2017_folder)
    assert len(results.runs) == 28
    assert results.runs[0].error is None
    assert not results.settings.custom_data


def test_other_data_is_a_departure(tmp_path):
    (tmp_path / "shift_data_1.txt").write_text("1 2 3 4 5\n")
    np.savetxt(tmp_path / "M_1_D5.txt", np.eye(5))
    results = small(search, "cec2020/F1", dims=5, data_dir=tmp_path)
    assert "came from a folder" in " ".join(results.departures)


def test_every_departure_is_named():
    results = small(search, "cec2010/C01", dims=7, instance=2, mode="fast", box="none")
    assert results.departures == [
        "D = 7, where the protocol has D = 10, 30.",
        "1 of the protocol's 18 problems.",
        "3 runs a problem, where the protocol has 25.",
        "A budget of 1,000 evaluations at D = 7, where the protocol has 140,000; "
        "the checkpoints are scaled with it.",
        "Unofficial instance 2: not the organisers' data.",
        "Fast mode: values are close to the organisers', not equal bit for bit.",
        "Points outside the box could become the best.",
    ]


@pytest.mark.parametrize("id", ["g06", "g11", "g24"])
def test_a_record_agrees_with_bookkeeping_by_hand(id):
    points = []

    def watched(run, rng):
        while True:
            points.append(rng.uniform(run.lower, run.upper, (70, run.dim)))
            run.evaluate(points[-1])

    results = small(watched, id, runs=1, budget=3000)
    (case,), (record,), problem = results.cases, results.runs, cec.problem(id)
    x = np.concatenate(points)[:3000]
    f, g, h = problem.evaluate(x)
    amounts = np.hstack([np.maximum(g, 0), np.where(abs(h) > 1e-4, abs(h), 0)])
    v = amounts.mean(axis=1)

    def best_of(n):
        return min(range(n), key=lambda i: (v[i], f[i]))

    def first(mask):
        return int(mask.argmax()) + 1 if mask.any() else None

    assert case.checkpoints == (30, 300, 3000)
    for count, best in zip(case.checkpoints, record.checkpoints, strict=True):
        i = best_of(count)
        assert (best.found_at, best.f, best.violation) == (i + 1, f[i], pytest.approx(v[i]))
        assert best.violated == np.count_nonzero(amounts[i])
    assert record.best_x == tuple(x[best_of(3000)])
    assert record.first_feasible == first(v == 0)
    errors = np.where(v == 0, f - problem.f_best, np.inf)
    assert record.error_hits == tuple(first(errors <= t) for t in case.error_targets)
    assert record.violation_hits == tuple(first(v <= t) for t in case.violation_targets)
    assert all(best_of(at) == at - 1 for at in record.trace.found_at)
    assert record.trace.f.tolist() == f[record.trace.found_at - 1].tolist()
    assert record.trace.found_at[-1] == record.best.found_at


def test_cec2020_ends_at_the_optimum():
    def cheat(run, rng):
        run([run.lower, cec.problem(run.id, run.dim).x_best, run.upper])

    results = small(cheat, "cec2020/F1", dims=5, runs=1)
    assert (results.runs[0].evaluations, results.success_at(results.runs[0])) == (2, 2)
    assert [best.f for best in results.runs[0].checkpoints] == [100.0] * 16


@pytest.mark.parametrize(("box", "found"), [(None, False), ("unrelaxable", False), ("none", True)])
def test_the_box_treatment_is_applied_and_recorded(box, found, tmp_path):
    small(lambda run, rng: run(run.upper + 1), "g24", box=box, out=tmp_path)
    results = cec.load_results(tmp_path)
    assert results.settings.box == (box or "relaxable")
    assert (results.runs[0].best_x is not None) == found


def test_a_seed_follows_from_the_master_seed_and_the_identity():
    def draw(run, rng):
        run(rng.uniform(run.lower, run.upper))

    record = small(draw, ["g24", "g08"], seed=7).runs[-2]
    digest = hashlib.sha256(b"7 cec2006/g24 2 0 2").digest()
    rng = np.random.default_rng(int.from_bytes(digest, "big"))
    assert record.best_x == tuple(rng.uniform([0, 0], [3, 4]))
    assert small(draw, "g24", runs=2, seed=7).runs[-1] == record
    assert small(draw, "g24", runs=2, seed=8).runs[-1] != record


def test_global_generators_are_seeded_for_a_run_and_then_restored():
    def legacy(run, rng):
        run([random.random(), np.random.rand()])  # noqa: NPY002

    before = random.getstate()
    results = small(legacy, "g24")
    assert random.getstate() == before
    assert results == small(legacy, "g24")
    assert len({x for record in results.runs for x in record.best_x}) == 6


def test_several_suites_in_any_order():
    results = small(search, ["kleeminty", "g24", "G24", "g8"], runs=1)
    assert results == small(search, ["g08", "g24", "kleeminty"], runs=1)
    assert {s: len(part.runs) for s, part in results.by_suite().items()} == {
        "cec2006": 2,
        "kleeminty": 6,
    }


def test_records_make_a_data_frame():
    pandas, results = module("pandas"), small()
    final = pandas.DataFrame(results.records())
    assert final.groupby("problem").size().to_dict() == {"cec2006/g08": 3, "cec2006/g24": 3}
    assert final.error.tolist() == [record.error for record in results.runs]
    assert pandas.DataFrame(results.records(checkpoints=True)).checkpoint[:3].tolist() == [
        10,
        100,
        1000,
    ]


def test_parameters_are_passed_and_recorded_with_defaults():
    sizes = []

    def tunable(run, rng, size: int = 5, *, scale=1, weights=(1, np.inf)):
        sizes.append((size, scale))
        one_point(run, rng)

    results = small(functools.partial(tunable, scale=0.5), parameters={"size": 1e2})
    assert set(sizes) == {(100, 0.5)} and type(sizes[0][0]) is int
    assert results.settings.parameters == {"size": 100, "scale": 0.5, "weights": [1, "inf"]}


def test_an_object_is_an_algorithm_and_its_arguments_are_parameters():
    class Search:
        def __init__(self, size):
            self.size, self.calls = size, 0

        def __call__(self, run, rng):
            search(run, rng, size=self.size)

    results = small(Search(50))
    assert (results.name, results.settings.parameters) == ("Search", {"size": 50})
    assert results.runs == small().runs


def picky(run, rng, *, size=5):
    if size < 4:
        raise ValueError("size must be at least 4")
    one_point(run, rng)


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"parameters": {"sise": 3}}, ValueError, "did you mean 'size'"),
        ({"parameters": {"size": 2.5}}, TypeError, "whole number"),
        ({"parameters": {"size": True}}, TypeError, "whole number"),
        ({"parameters": {"rng": 1}}, ValueError, "no parameter 'rng'"),
        ({"algorithm": picky, "parameters": {"size": 3}}, ValueError, "at least 4"),
        ({"algorithm": picky, "parameters": {"size": 3}, "jobs": 2}, ValueError, "at least 4"),
        ({"algorithm": lambda run: None}, TypeError, r"\(run, rng\)"),
        ({"algorithm": lambda run, rng, size: None}, ValueError, "no default"),
        ({"algorithm": "nothing"}, ValueError, "unknown algorithm"),
        ({"algorithm": 3}, TypeError, "function or a name"),
        ({"problems": []}, ValueError, "at least one"),
        ({"problems": "g99"}, ValueError, "unknown problem"),
        ({"problems": "cec2006", "dims": 10}, ValueError, "own dimension"),
        ({"problems": "cec2010", "dims": 11}, ValueError, "11"),
        ({"problems": "cec2020", "dims": 30, "budget": None}, ValueError, "no official budget"),
        ({"problems": "cec2017"}, cec.DataError, "install"),
        ({"data_dir": "absent"}, FileNotFoundError, "no data folder"),
        ({"runs": 0}, ValueError, "runs must be from 1"),
        ({"runs": 10**9}, ValueError, "runs must be from 1"),
        ({"budget": 10.5}, TypeError, "whole number"),
        ({"seed": -1}, ValueError, "seed"),
        ({"jobs": 0}, ValueError, "jobs"),
        ({"jobs": 2, "client": object()}, ValueError, "only one"),
        ({"box": "soft"}, ValueError, "relaxable"),
        ({"name": "a\x1b[2J"}, ValueError, "printable"),
    ],
)
def test_a_mistake_is_refused_before_anything_is_written(options, error, cause, tmp_path):
    with pytest.raises(error, match=cause):
        small(out=tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_a_library_may_wrap_the_end_of_the_run():
    def wrapping(run, rng):
        try:
            search(run, rng, size=33)
        except cec.RunFinished as error:
            raise RuntimeError("callback failed") from error

    assert small(wrapping).complete


@pytest.mark.parametrize("algorithm", [lambda run, rng: None, lambda run, rng: exit(3)])
def test_doing_nothing_or_exiting_is_a_failure(algorithm):
    assert len(small(algorithm).failures) == 6


def test_complexity_follows_each_report_and_changes_no_run():
    problems = ["g08", "g24", "cec2010/C01"]
    timed = small(search, problems, complexity=True)
    assert timed == small(search, problems) and not small(search, problems).complexity
    assert [(row.suite, row.dim, len(row.problems)) for row in timed.complexity] == [
        ("cec2006", None, 2),
        ("cec2010", 10, 1),
        ("cec2010", 30, 1),
    ]
    row = timed.complexity[0]
    assert (row.evaluations, row.t0, row.ratio) == (10_000, None, (row.t2 - row.t1) / row.t1)


def test_cec2020_complexity_times_f1_five_times():
    budgets = []

    def watched(run, rng):
        budgets.append((run.id, run.dim, run.budget))
        search(run, rng, size=1000)

    (row,) = small(watched, "cec2020/F2", dims=[5, 20], complexity=True).complexity
    assert budgets.count(("cec2020/F1", 5, 200_000)) == 5
    assert row.ratio == (row.t2 - row.t1) / row.t0


def test_complexity_is_timed_unasked_only_where_it_is_cheap():
    assert small(search, "g24", runs=2, budget=50_000).complexity
    assert not small(search, "g24", runs=1, budget=50_000).complexity
    assert not small(search, "g24", runs=2, budget=50_000, complexity=False).complexity


def test_coco_runs_are_instances_and_their_logs_come_back(tmp_path):
    module("cocoex")
    results = small("random", "bbob-constrained/F01", dims=2, runs=2, budget=200, out=tmp_path)
    assert [record.instance for record in results.runs] == [1, 2]
    assert results.runs[0].counts == {"objective_evaluations": 100, "constraint_evaluations": 100}
    assert results.settings.box == "none"
    assert len(list(tmp_path.glob("coco/f1_d2_i[12]/*.info"))) == 2
    assert cec.load_results(tmp_path) == results


def test_the_command_shows_progress_and_equals_the_function(tmp_path):
    done = cli_in_process(
        *run_arguments(tmp_path, "search", "--param", "size=20", "--name", "Mine")
    )
    assert done.returncode == 0, done.stderr
    assert "9/9 runs" in done.stderr and " left" in done.stderr
    assert "Mine: 9 of 9 runs" in done.stdout
    same = small(search, ["g06", "g08", "g24"], parameters={"size": 20}, name="Mine")
    assert cec.load_results(tmp_path) == same


@pytest.mark.parametrize("jobs", [1, 2])
def test_json_stays_json_when_the_algorithm_prints_and_fails(jobs, tmp_path):
    (tmp_path / "mine.py").write_text(
        "def solve(run, rng):\n    print('hello')\n    run(run.lower)\n    1 / (run.dim - 2)\n"
    )
    options = "g01 g24 --algorithm mine:solve --runs 1 --budget 1e3 --out out --json --jobs"
    done = cli("run", *options.split(), jobs, cwd=tmp_path)
    printed = json.loads(done.stdout)
    assert (done.returncode, printed["finished"], printed["planned"]) == (1, 1, 2)
    assert printed["failures"][0]["message"] == "ZeroDivisionError: division by zero"
    assert "hello" in done.stderr and "line 4, in solve" in done.stderr


@pytest.mark.parametrize("mistake", ["--param=size=big", "--param=size", "--dims=2,x"])
def test_a_mistake_at_the_command_line_gets_one_line(mistake, tmp_path):
    done = cli_in_process(*run_arguments(tmp_path / "out", "search", mistake))
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
