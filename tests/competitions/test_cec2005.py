"""The rules of CEC 2005, and its two problems with no box."""

import numpy as np
import pytest
from experiment_support import small
from reports_support import made, point, table
from support import cli_in_process, module

import cec_native as cec
from cec_native.protocols import protocol

RULES = protocol("cec2005")


def test_a_bare_name_is_still_that_of_cec2020():
    assert cec.problem("F5", 10).id == "cec2020/F5"


def test_the_protocol():
    assert (RULES.runs, RULES.dims) == (25, (10, 30, 50))
    assert RULES.checkpoints(10) == (1000, 10_000, 100_000)
    assert RULES.checkpoints(30) == (1000, 10_000, 100_000, 300_000)
    accuracies = [RULES.accuracy(info.id) for info in cec.catalog("cec2005")]
    assert accuracies == [1e-6] * 5 + [1e-2] * 11 + [1e-1] * 9
    assert RULES.complexity.problem == "cec2005/F3"


def test_the_reports_groups_share_their_starts():
    starts = {}

    def note_start(run, rng):
        starts.setdefault(rng.random(), []).append(int(run.id.partition("/F")[2]))
        run(run.lower)

    small(note_start, "cec2005", dims=10, runs=1)
    shared = [numbers for numbers in starts.values() if len(numbers) > 1]
    assert shared == [[1, 2, 3, 4], [9, 10], [15, 16, 17], [18, 19, 20], [21, 22, 23], [24, 25]]


def test_the_table_has_five_of_the_sorted_runs_and_marks_those_that_ended():
    runs = [[point(1, 100 + k), point(5000, k or 4e-9)] for k in range(25)][::-1]
    rows = table(cec.report(made("cec2005", {"F1": runs})), "cec2005-results-d10").rows
    first, last = ([row[-1] for row in part] for part in (rows[:7], rows[-7:]))
    assert [float(cell) for cell in first[:6]] == [100, 106, 112, 118, 124, 112]
    assert last[0] == "4.0000e-09 T" and [float(cell) for cell in last[1:5]] == [6, 12, 18, 24]


def test_success_is_at_each_problems_own_accuracy():
    runs = [[point(1, 9), point(at, 0.05)] for at in (1000, 3000)] + [9, 9]
    results = made("cec2005", {"F16": runs, "F17": runs})
    rows = table(cec.report(results), "cec2005-success-d10").rows
    assert [row[-2:] for row in rows] == [["0%", "–"], ["50%", "4,000"]]
    assert rows[1][2:8] == ["1,000", "3,000", "–", "–", "–", "2,000"]
    assert [results.success_at(run) for run in results.runs[3:6]] == [None, 1000, 3000]


def test_the_ranking_is_said_to_be_ours():
    a, b = made("cec2005", {"F1": [1, 2]}), made("cec2005", {"F1": [3, 4]}, "B")
    assert "no ranking, so this rule is ours" in " ".join(str(cec.compare(a, b)).split())


def test_the_best_in_the_table_of_success_is_the_quickest_and_not_the_most_exact():
    quick = made("cec2005", {"F6": [[point(100, 0.009)]], "F8": [20]})
    exact = made("cec2005", {"F6": [[point(900, 0.001)]], "F8": [21]}, "B")
    lines = [line.split() for line in str(cec.compare(quick, exact)).splitlines()]
    assert ["F6", "*100%", "(100)", "100%", "(900)"] in lines and ["F8", "0%", "0%"] in lines


def visit_the_optimum(run, rng):
    run(cec.problem(run.id, run.dim).x_best)


@pytest.mark.parametrize("name", ["F7", "F25"])
@pytest.mark.parametrize("box", ["relaxable", "unrelaxable"])
def test_a_point_outside_the_starting_range_counts(name, box):
    p = cec.problem(f"cec2005/{name}", 10)
    assert not p.bounded and (p.x_best < p.lower).all()
    results = small(visit_the_optimum, p.id, dims=10, runs=1, box=box)
    assert results.runs[0].best.f == p.f_best


def confined(results):
    return any("inside the starting range" in text for text in cec.report(results).warnings)


@pytest.mark.parametrize("algorithm", ["ede", "fies", "jso", "lshade", "lsrtde", "pycma"])
def test_these_algorithms_search_beyond_the_range(algorithm):
    results = small(algorithm, "cec2005/F7", dims=2, runs=1, budget=3000)
    assert min(results.runs[0].best_x) < 0 and not confined(results)


def clipping_optimiser(fobj, lb, ub, dim):
    for x in np.random.uniform(lb, ub, (100, dim)):  # noqa: NPY002
        fobj(np.clip(x, lb, ub))


@pytest.mark.parametrize("algorithm", ["random", "scipy-de", cec.wrap(clipping_optimiser)])
def test_the_results_of_one_that_keeps_to_the_range_say_so(algorithm):
    assert confined(small(algorithm, "cec2005/F7", dims=2, runs=1))


def test_an_adapter_of_a_bare_problem_warns_at_once():
    module("pymoo")
    with pytest.warns(UserWarning, match="only a starting range"):
        cec.adapters.to_pymoo(cec.problem("cec2005/F7", 2))


def test_info_says_where_there_is_noise_and_no_box():
    text = " ".join(cli_in_process("info", "cec2005/F25", "--dim", 2).stdout.split())
    assert "noisy" in text and "no box" in text.lower()
