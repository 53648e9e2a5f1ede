"""Problems as objects, budgets as formulas, and the hint about constraints."""

import numpy as np
import pytest
from experiment_support import search, small
from support import module

import cec_native as cec
from cec_native.experiment._benchmark_arguments import evaluations_at


def test_objects_keep_their_dimensions_and_options():
    for options in {"mode": "fast", "instance": 3}, {"revision": "competition"}:
        objects = [cec.problem("F4", dim, threads=2, **options) for dim in (10, 5)]
        assert small(search, objects) == small(search, "F4", dims=[5, 10], **options)
    assert small(search, cec.problem("g24")) == small(search, "g24")
    mixed = small(search, [cec.problem("F1", 5), cec.problem("F2", 10), "g24"])
    assert {case.name: case.dim for case in mixed.cases} == {"F1": 5, "F2": 10, "g24": 2}


def test_an_object_keeps_its_data_folder(tmp_path):
    np.savetxt(tmp_path / "shift_data_1.txt", [[1.0, 2.0]])
    np.savetxt(tmp_path / "M_1_D2.txt", np.eye(2))
    p = cec.problem("F1", 2, data_dir=tmp_path)
    results = small(search, p)
    assert results.settings.custom_data and results.runs[0].best.f == p(results.runs[0].best_x)
    np.savetxt(tmp_path / "shift_data_1.txt", [[3.0, 2.0]])
    with pytest.raises(ValueError, match="have changed since"):
        small(search, p)


FAST = cec.problem("F1", 5, mode="fast")


@pytest.mark.parametrize(
    ("problems", "options", "cause"),
    [
        (FAST, {"mode": "exact"}, "mode='fast', but benchmark was given mode='exact'"),
        (FAST, {"instance": 2}, "instance=0, but benchmark was given instance=2"),
        (FAST, {"dims": 10}, "dim=5, which is not in dims"),
        ([FAST, "g24"], {}, "the name 'g24' stands for mode='exact'"),
        ([FAST, cec.problem("F2", 5)], {}, "F2 was created with mode='exact', but cec2020/F1 has"),
    ],
)
def test_a_conflict_is_refused(problems, options, cause):
    with pytest.raises(ValueError, match=cause):
        small(search, problems, **options)


def test_an_object_with_other_values_is_not_swapped_for_the_usual_one():
    class Noisy(cec.Problem):
        def __call__(self, x):
            return super().__call__(x) + 1

    with pytest.raises(TypeError, match="this Noisy has an evaluator"):
        small(search, Noisy("g24"))


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("10000*D", 300_000),
        (" d * 1e4 ", 300_000),
        ("1e+4*dim", 300_000),
        ("10,000 × D", 300_000),
        ("10_000D", 300_000),
        ("0.1*D", 3),
        ("2*D**2 + 3*D + 5", 1895),
        ("D*D^2", 27_000),
        ("5e5", 500_000),
    ],
)
def test_formulas(formula, value):
    assert evaluations_at(formula, 30) == value


@pytest.mark.parametrize(
    "formula",
    ["", "D*", "D+", "*D", "D2", "1 0", "1,5*D", "10*N", "D-1", "2^D", "D^99", "1e999", "len('a')"],
)
def test_other_text_is_no_formula(formula):
    with pytest.raises(ValueError, match="a formula in D such as"):
        evaluations_at(formula, 30)


def test_each_problem_gets_the_budget_of_its_dimension():
    results = small(search, ["g01", "g24"], budget="100*D", runs=1)
    assert [run.evaluations for run in results.runs] == [1300, 200]
    assert small(search, "g24", budget="100*D", runs=1).runs == results.runs[1:]
    for budget, cause in ("0.5*D", "not a whole number at D = 13"), ("0*D", "must be from 1"):
        with pytest.raises(ValueError, match=cause):
            small(search, "g01", budget=budget)


def blind(run, rng):
    run(rng.uniform(*run.bounds.T, (run.budget, run.dim)))


def watches_the_best(run, rng):
    while run.remaining and run.best_violation != -1:
        run(rng.uniform(*run.bounds.T, (500, run.dim)))


def sampler(objective, bounds):
    objective(np.random.default_rng(1).uniform(*bounds.T, (1000, len(bounds))))


@pytest.mark.parametrize(
    ("algorithm", "problem", "advice"),
    [
        (blind, "g24", "run.evaluate(x) gives f, g and h"),
        (cec.wrap(sampler), "g24", "penalty=1e6"),
        (blind, "F1", None),
        (search, "g24", None),
        (watches_the_best, "g24", None),
        (cec.wrap(sampler, penalty=1), "g24", None),
    ],
)
def test_an_algorithm_that_reads_no_constraint_is_told_once(algorithm, problem, advice, capsys):
    small(algorithm, problem, dims=2)
    said = capsys.readouterr().err
    assert said.count("never read one") == (advice is not None)
    assert advice is None or advice in said


def test_on_coco_s_suite_too(capsys):
    module("cocoex")
    for algorithm, hints in (blind, 1), (search, 0):
        small(algorithm, "bbob-constrained/f1", dims=2, runs=1, budget=20)
        assert capsys.readouterr().err.count("never read one") == hints


def test_bounds_are_pairs_of_the_caller_s_own():
    run = cec.Run(cec.problem("g24"), 1)
    run.bounds[:] = 9
    assert run.bounds.tolist() == cec.problem("g24").bounds.tolist() == [[0, 3], [0, 4]]
