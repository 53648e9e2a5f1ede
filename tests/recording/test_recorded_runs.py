"""Only the runs that a program means are stored: probes, rivals, alternation and recovery."""

import io
import itertools
import zipfile
from pathlib import Path

import numpy as np
import pytest
from native_support import build, config
from reports_support import leave_plots_blank
from support import ROOT, cli_in_process

import cec_native as cec
from cec_native.recording import record

F5 = cec.problem("cec2017-bound/F5", 10)
BUDGET = 1000
_files = itertools.count()


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    target = tmp_path_factory.mktemp("program") / "replay"
    return build(Path(__file__).with_name("replay.c"), target, *config("--cflags", "--compat-libs"))


@pytest.fixture
def recorded(program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def recorded(*steps, out="out", budget=BUDGET, **options):
        record([str(program), *steps], Path(out), budget=budget, **options)
        return cec.load_results(out)

    return recorded


def at(points, problem=F5, batch=1):
    """Return the step that evaluates these points."""
    name = f"points{next(_files)}"
    np.asarray(points, float).tofile(name)
    suite, _, label = problem.id.partition("/")
    return f"{suite},{int(label[1:].partition('_')[0])},{problem.dim},{batch},{name}"


def uniform(count, seed=0, problem=F5):
    return np.random.default_rng(seed).uniform(problem.lower, problem.upper, (count, problem.dim))


def climb(count, seed, start=None):
    """Return the points of a hill climber with steps of a fixed size."""
    rng = np.random.default_rng(seed)
    points = [uniform(1, seed)[0] if start is None else start]
    best = points[0]
    while len(points) < count:
        points.append(np.clip(best + rng.uniform(-3, 3, F5.dim), -100, 100))
        best = min(best, points[-1], key=F5)
    return np.array(points)


def shift_of(problem):
    suite, _, label = problem.id.partition("/")
    with np.load(ROOT / f"data/{suite}.npz") as numbers:
        return numbers[f"shift_data_{int(label[1:])}"].ravel()[: problem.dim]


def outcomes(results):
    return [(run.evaluations, run.best, run.path) for run in results.runs]


def is_said_everywhere(results, phrase):
    rival = cec.benchmark("random", F5.id, dims=10, runs=2, budget=BUDGET, progress=False)
    sources = results, cec.report(results.path), cec.compare(results.path, rival)
    return all(phrase in " ".join(source.warnings) for source in sources)


@pytest.mark.parametrize("batch", [1, 7])
def test_a_probe_of_the_optimum_changes_nothing_wherever_it_is(recorded, batch):
    x, best = uniform(990), F5.x_best
    plain = recorded("next", at(x), out="plain")
    placed = [np.insert(x, place, [best, best], axis=0) for place in (0, 500, 990)]
    steps = [step for points in placed for step in ("next", at(points, batch=batch))]
    results = recorded(at([best]), *steps)
    assert outcomes(results) == outcomes(plain) * 3
    assert [run.audit["probes"] for run in results.runs] == [3, 2, 2]
    assert is_said_everywhere(results, "best known point")


def test_a_probe_neither_starts_nor_ends_a_run(recorded):
    other, x = cec.problem("cec2017-bound/F6", 10), uniform(BUDGET)
    probe = at([other.x_best], other)
    results = recorded("next", probe, at(x[:400]), probe, at(x[400:]), probe)
    assert outcomes(results) == outcomes(recorded(at(x), probe, out="unmarked"))
    assert (results.runs[0].evaluations, results.runs[0].audit["probes"]) == (BUDGET, 3)


def test_a_probe_with_no_run_to_report_it_is_printed(program, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    assert record([str(program), "next", at([F5.x_best])], Path("out")).results is None
    assert "the optimum was evaluated with no search" in capfd.readouterr().err


def test_the_shift_is_a_probe_where_it_is_not_the_best_known_point(recorded):
    levy = cec.problem("cec2017-bound/F9", 10)
    constrained, g06 = cec.problem("cec2010/C01", 10), cec.problem("g06")
    steps = [at([shift_of(levy), levy.x_best], levy), at(uniform(9, 0, levy), levy)]
    steps += [at([shift_of(constrained), *uniform(9, 0, constrained)], constrained)]
    steps += [at([*uniform(9, 0, g06), g06.x_best], g06)]
    found = {run.problem: (run.evaluations, run.audit["probes"]) for run in recorded(*steps).runs}
    assert found == {levy.id: (9, 2), constrained.id: (9, 1), g06.id: (9, 1)}


def approach(problem, last_step):
    """Return points that close in on the optimum, up to a last step's distance from it."""
    inwards = np.sign((problem.lower + problem.upper) / 2 - problem.x_best)
    return problem.x_best + inwards * np.geomspace(0.5, last_step, 20)[:, None]


@pytest.mark.parametrize("batch", [1, 50])
def test_a_search_that_leads_up_to_the_optimum_counts(recorded, batch):
    problem = cec.problem("cec2017-bound/F1", 30)
    best = problem.x_best
    by_coordinates = np.tril(np.tile(best, (30, 1)))[:-1]
    searches = [approach(problem, 1e-7), approach(problem, 1e-3), by_coordinates[-1:]]
    runs = [at([*uniform(200, 0, problem), *points, best], problem, batch) for points in searches]
    results = recorded(*(step for run in runs for step in ("next", run)), protocol="cec2026")
    found = [(run.evaluations, run.error, run.audit.get("landed")) for run in results.runs]
    assert found == [(221, 0, None), (221, 0, 1), (202, 0, 1)]
    assert "2 of 3 runs, on F1, stepped from nearby onto the exact" in " ".join(results.warnings)


def test_constrained_searches_that_land_on_the_optimum_count(recorded):
    g01, g06 = cec.problem("g01"), cec.problem("g06")
    to_be_clipped = np.where(g01.x_best == g01.upper, 0.9, g01.x_best)
    steps = [at([to_be_clipped, g01.x_best], g01)]
    steps += [at([[15.05, 5], *approach(g06, 1e-3), g06.x_best], g06)]
    found = [(run.evaluations, run.audit.get("landed")) for run in recorded(*steps).runs]
    assert found == [(2, 1), (22, 1)]


def test_a_probe_after_a_search_that_stalled_nearby_does_not_count(recorded):
    stalled = F5.x_best + 0.002 + np.abs(uniform(150)) / 1e5
    searches = [approach(F5, 0.05), [*approach(F5, 1e-3), *stalled]]
    results = recorded(*(step for x in searches for step in ("next", at([*x, F5.x_best]))))
    assert [(run.evaluations, run.audit["probes"]) for run in results.runs] == [(20, 1), (170, 1)]
    assert all(run.error > 1e-8 for run in results.runs)


@pytest.mark.parametrize("name", ["cec2021/F1_000", "cec2006/g12"])
def test_the_centre_of_the_box_counts(recorded, name):
    problem = cec.problem(name, 10 if "2021" in name else 3)
    (run,) = recorded("next", at([(problem.lower + problem.upper) / 2], problem)).runs
    assert (run.evaluations, run.error, "probes" in run.audit) == (1, 0, False)


def test_a_rounded_optimum_counts_with_a_warning(recorded):
    results = recorded("next", at([*uniform(9), F5.x_best.astype(np.float32)]))
    assert results.runs[0].error < 1e-8 and "only looks up f*" in " ".join(results.warnings)


def test_what_follows_the_end_of_a_run_is_in_no_run(recorded):
    mine, rival = [at(uniform(950, seed)) for seed in (1, 2)], at(climb(900, 3))
    results = recorded("end", rival, "next", mine[0], "end", "end", rival, "next", mine[1], "end")
    assert results == recorded("next", mine[0], "next", mine[1], out="alone")
    assert results.warnings == [
        "2 of 2 runs, on F5, left up to 50 evaluations of the budget unused."
    ]


def test_an_end_that_is_added_later_exposes_the_stored_run(recorded):
    mine, rival = at(uniform(500, 1)), at(uniform(500, 2))
    assert recorded("next", mine, rival).warnings == []
    assert "may hold two searches" in recorded("next", mine, "end", rival).warnings[0]


def test_an_end_without_a_start_is_named(recorded, capfd):
    assert len(recorded(at(uniform(9)), "end", at(uniform(9, 1)), "end").runs) == 1
    assert "never called cec_next_run(), which starts a run" in capfd.readouterr().err


def test_a_run_that_looks_like_two(recorded):
    doubles = [
        [uniform(500), climb(500, 1, F5.x_best / 2)],
        [climb(500, 2), climb(500, 3)],
        [climb(800, 4), uniform(200)],
        [uniform(990), uniform(990, 1)],
    ]
    singles = [[uniform(BUDGET)], [climb(BUDGET, 5)], [uniform(100), climb(900, 6, np.zeros(10))]]
    runs = [at(np.vstack(parts), batch=20) for parts in doubles + singles]
    results = recorded(*(step for run in runs for step in ("next", run)))
    assert ["second_search" in run.audit for run in results.runs] == [True] * 4 + [False] * 3
    assert is_said_everywhere(results, "call cec_end_run() where yours ends")
    ended = recorded(*(step for run in runs for step in ("next", run, "end")))
    assert len(ended.runs) == 7 and "cec_end_run" not in " ".join(ended.warnings)


@pytest.mark.parametrize("start", [[], ["next"]])
@pytest.mark.parametrize(("name", "dim"), [("F6", 10), ("F5", 30)])
def test_alternation_is_named_as_the_cause(recorded, start, name, dim):
    other = cec.problem(f"cec2017-bound/{name}", dim)
    turns = [at(uniform(5, seed, p), p) for seed in range(3) for p in (F5, other)]
    said = " ".join(recorded(*start, *turns).warnings)
    assert "alternates between problems or dimensions" in said
    assert "outside the runs" not in said and "stopped early" not in said


def test_a_finding_on_a_problem_with_no_run_is_stored(recorded):
    other = cec.problem("cec2017-bound/F6", 10)
    first, second = at(uniform(BUDGET)), uniform(BUDGET, 1)
    results = recorded("next", first, "next", at(second[:400], other), "fail")
    assert is_said_everywhere(results, "1 run on F6 had not finished")
    assert recorded("next", first, "next", at(second, other)).warnings == []


def test_timings_and_whole_runs_in_turn_are_no_alternation(recorded):
    other = cec.problem("cec2017-bound/F6", 10)
    timings = [at(uniform(5), problem) for problem in (other, F5, other, F5)]
    results = recorded(*timings, "next", at(uniform(BUDGET)), *timings)
    assert ["40 evaluations on F5, F6 fell outside" in text for text in results.warnings] == [True]
    turns = [at(uniform(BUDGET, seed), problem) for seed in (1, 2) for problem in (F5, other)]
    assert recorded(*turns, out="turns").warnings == []


@pytest.mark.parametrize(("cut", "ending"), [(950, "fail"), (400, "fail"), (400, "next")])
def test_a_whole_repeat_leaves_no_trace_of_a_failure(recorded, cut, ending):
    first, second = at(uniform(BUDGET, 1)), climb(BUDGET, 2)
    failing = "next", first, "next", at(second[:cut]), ending
    whole = "next", first, "next", at(second)
    expected = recorded(*whole, out="expected")
    assert recorded(*failing, out="cut").warnings and not expected.warnings
    assert cec.merge(["cut", "expected"]).runs[1] == expected.runs[1]
    assert cec.merge(["expected", "cut"]) == expected
    assert recorded(*whole, out="cut") == expected
    assert outcomes(recorded(*failing, out="cut")) == outcomes(expected)


def test_runs_that_only_start_alike_are_not_twins(recorded):
    start = F5.x_best + 1
    recorded("next", at([start, *uniform(500, 1)]))
    assert len(recorded("next", at([start, *uniform(999, 2)])).runs) == 2


def submitted(folder, **options):
    cec.report(folder, "report", paper_id="7", **options)
    (path,) = Path("report").glob("7_*.zip")
    with zipfile.ZipFile(path) as archive:
        table = np.loadtxt(io.BytesIO(archive.read("7_CEC26_SOP_F1.txt")))
        return table, archive.read("Readme.txt").decode()


def test_a_submission_after_a_failure(recorded, monkeypatch):
    leave_plots_blank(monkeypatch)
    problem = cec.problem("cec2017-bound/F1", 30)
    runs = [at(uniform(300, seed, problem), problem, batch=100) for seed in range(27)]
    steps = [step for run in runs for step in ("next", run)]
    cut = at(uniform(290, 99, problem), problem)
    recorded(*steps[:4], "next", cut, "fail", protocol="cec2026", budget=300)
    results = recorded(*steps[4:], protocol="cec2026", budget=300)
    table, readme = submitted("out", t1=0.5, t2=2, parameters={"NP": "18 D", "F": np.float64(0.5)})
    assert table[-1].tolist() == [run.error for run in results.runs if run.evaluations == 300][:25]
    assert "the first 25 runs" in readme and "runs a problem" not in readme
    assert "T1 = 5.000e-01, T2 = 2.000e+00, (T2 - T1)/T1 = 3.000e+00" in readme
    assert "NP: 18 D\n  F: 0.5\n" in readme and "not measured" not in readme

    done = cli_in_process("report", "out", "--json", "--t1", "30=.5", "--t2", "2", "--param", "H=5")
    assert '"ratio": 3.0' in done.stdout and '"H": 5' in done.stdout
    assert "leaves out 3 runs" in done.stderr
