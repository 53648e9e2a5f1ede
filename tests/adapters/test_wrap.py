"""`wrap`: optimisers of the form optimiser(objective, bounds, ...)."""

import copy
import functools
import random
import sys

import numpy as np
import pytest
from experiment_support import small
from scipy import optimize
from support import cli

import cec_native as cec

# ruff: noqa: NPY002


def sampler(objective, bounds, spread=1.0):
    """Has no end of its own, and draws from both global generators."""
    while True:
        objective([spread * random.random() * np.random.uniform(*pair) for pair in bounds])


def bound(algorithm, problems="F1", **options):
    return small(algorithm, problems, **{"dims": 5, "runs": 2, "budget": 200, **options})


def alone(optimiser, id="F1", dim=5, seed=1, **options):
    run = cec.Run(cec.problem(id, dim), 200)
    cec.wrap(optimiser, **options)(run, np.random.default_rng(seed))
    return run


def test_runs_are_seeded_and_end_at_the_budget():
    results = bound(cec.wrap(sampler))
    assert [run.evaluations for run in results.runs] == [200, 200]
    assert results == bound(cec.wrap(sampler)) and not results.warnings
    assert (results.name, results.settings.parameters) == ("sampler", {"spread": 1.0})


def test_outside_benchmark_the_globals_are_seeded_and_given_back():
    before = random.getstate(), np.random.get_state()[1].tolist()
    assert alone(sampler).best_f == alone(sampler).best_f != alone(sampler, seed=2).best_f
    assert before == (random.getstate(), np.random.get_state()[1].tolist())


def test_arguments_are_filled_in_by_name():
    seen = {}

    def collection(objf, lb, ub, D, x0, maxFEs=5, seed=42, d=0.5, size=3):
        seen.update(locals())
        lb += 1  # its own copy
        copy.deepcopy(objf)(x0)

    run = alone(collection)
    assert (seen["D"], seen["maxFEs"], seen["d"], seen["size"]) == (5, 200, 0.5, 3)
    assert seen["ub"].tolist() == [100] * 5 and run.lower.tolist() == [-100] * 5
    assert seen["seed"] != 42 and seen["objf"].__name__ == "cec2020/F1"
    assert run.best_x.tolist() == seen["x0"].tolist()
    alone(functools.partial(collection, maxFEs=7))
    assert seen["maxFEs"] == 7
    results = bound(cec.wrap(collection), parameters={"maxFEs": 9})
    assert seen["maxFEs"] == 9
    assert results.settings.parameters == {"maxFEs": 9, "seed": "from the run", "d": 0.5, "size": 3}


def test_a_limit_of_something_else_is_not_taken_for_the_box():
    seen = []
    alone(lambda f, bounds, lower=0.1, upper=0.9: seen.extend([lower, upper]))
    alone(lambda f, lb=0, ub=1: seen.extend([lb[0], ub[0]]))
    assert seen == [0.1, 0.9, -100, 100]


@pytest.mark.parametrize(
    "optimiser",
    [optimize.differential_evolution, optimize.dual_annealing, optimize.minimize],
    ids=lambda optimiser: optimiser.__name__,
)
def test_scipy_s_functions_need_nothing_more(optimiser):
    first, again = (bound(cec.wrap(optimiser, restart=True)) for _ in range(2))
    assert first == again and not first.warnings
    assert [run.evaluations for run in first.runs] == [200, 200]


def catches_exceptions(objective, bounds):
    while True:
        try:
            objective(bounds[:, 0])
        except Exception:
            continue


def catches_everything(objective, bounds):
    def safely(x):
        try:
            return objective(x)
        except:  # noqa: E722
            return np.inf

    while True:
        safely(bounds[:, 0])


def overshoots(objective, bounds):
    objective(np.zeros((1000, len(bounds))))


@pytest.mark.parametrize("optimiser", [catches_exceptions, catches_everything, overshoots])
def test_no_optimiser_outlasts_the_budget(optimiser):
    tracer = sys.gettrace()
    assert alone(optimiser).evaluations == 200
    assert sys.gettrace() is tracer


def test_an_early_end_is_pointed_out_or_restarted():
    def brief(objective, box, rng):
        objective(rng.uniform(*box.T, (30, len(box))))

    assert "only 30 of 200" in bound(cec.wrap(brief)).warnings[0]
    again = bound(cec.wrap(brief, restart=True))
    assert again.runs[0].evaluations == 200
    assert again.settings.parameters == {"wrapper_restart": True}
    assert alone(lambda objective, bounds: None, restart=True).evaluations == 0


def test_a_penalty_changes_what_the_optimiser_sees_and_not_the_record():
    p, x, seen = cec.problem("g06"), [20.0, 20.0], []
    run = alone(lambda f, bounds: seen.extend([f(x), *f([x, p.x_best])]), "g06", 2, penalty=10)
    penalised = p(x) + 10 * p.evaluate(x).violation
    assert seen == [penalised, penalised, p(p.x_best)] and penalised > p(x)
    assert run.best_f == p(p.x_best)


def test_nan_ranks_last():
    seen = []
    alone(lambda f, bounds: seen.extend([f(np.zeros(10)), *f(np.zeros((1, 10)))]), "g14", 10)
    assert seen == [np.inf, np.inf]


def test_resuming_and_workers_give_the_same_runs(tmp_path):
    whole = bound(cec.wrap(sampler), runs=3)
    bound(cec.wrap(sampler), out=tmp_path)
    resumed = bound(cec.wrap(sampler), runs=3, out=tmp_path, timeout=100)
    assert resumed == whole and resumed.reused == 2
    with pytest.raises(ValueError, match="wrapper_restart"):
        bound(cec.wrap(sampler, restart=True), out=tmp_path)


def test_an_edit_of_the_optimiser_is_noticed(tmp_path):
    def version(text):
        scope = {"__name__": "__main__", "np": np}
        exec(f"def mine(f, bounds):\n  while True: f(np.random.{text}(size=len(bounds)))", scope)
        return cec.wrap(scope["mine"])

    bound(version("normal"), out=tmp_path)
    assert bound(version("normal"), out=tmp_path).reused == 2
    with pytest.raises(ValueError, match="code has changed"):
        bound(version("uniform"), out=tmp_path)


def test_as_a_decorator_from_the_command_line(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import numpy as np, cec_native\n"
        "@cec_native.wrap\n"
        "def solve(f, lb, ub, size=5):\n"
        "    while True: f(np.random.uniform(lb, ub, (size, len(lb))))\n"
    )
    options = "--dims 5,10 --runs 1 --budget 20*D --param size=7 --timeout 100 --out out"
    done = cli("run", "F1", "--algorithm", "mine.py:solve", *options.split(), cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert [run.evaluations for run in cec.load_results(tmp_path / "out").runs] == [100, 200]


class Swarm:
    def __init__(self, objective, bounds):
        self.problem = objective, bounds

    def optimise(self):
        sampler(*self.problem)


class Settings:
    def __init__(self, size=30, inertia=0.7):
        self.size = size

    def solve(self, objective, bounds):
        sampler(objective, bounds)


@pytest.mark.parametrize(
    ("algorithm", "advice"),
    [
        (sampler, "not (objective, bounds, spread); for optimiser(objective, bounds, ...), give"),
        (lambda f, lb, ub: None, "cec_native.wrap(optimiser)"),
        (lambda f: None, "cec_native.wrap(optimiser)"),
        (lambda f, n, box: None, "has no default; give it a value, or for optimiser("),
        (Swarm, "wrap(lambda objective, bounds: Swarm(objective, bounds).optimise())"),
        (Settings, "Settings is a class; say how to call it"),
        (Settings(), "cec_native.wrap(optimiser.solve)"),
    ],
)
def test_another_form_is_shown_the_wrapper(algorithm, advice, tmp_path):
    with pytest.raises((TypeError, ValueError)) as error:
        bound(algorithm, out=tmp_path / "out")
    assert advice in str(error.value) and not (tmp_path / "out").exists()


def test_the_advice_works():
    by_lambda = cec.wrap(lambda objective, bounds: Swarm(objective, bounds).optimise())
    by_method = bound(cec.wrap(Settings(size=9).solve))
    assert bound(by_lambda).runs == by_method.runs == bound(cec.wrap(sampler)).runs
    assert by_method.settings.parameters == {"size": 9}


def test_a_mistake_that_no_name_betrays_is_explained_in_the_failure():
    results = bound(lambda f, space: f([low for low, high in space]))
    assert "cec_native.wrap(optimiser)" in results.failures[0].message


def test_a_class_that_searches_in_its_constructor_is_an_algorithm():
    class Search:
        def __init__(self, problem, generator, size=200):
            problem(generator.uniform(problem.lower, problem.upper, (size, problem.dim)))

    assert bound(Search).complete


@pytest.mark.parametrize(
    ("optimiser", "options", "cause"),
    [
        (Swarm, {}, "Swarm is a class"),
        (5, {}, "takes a function"),
        (lambda run, rng: None, {}, "needs no wrapper"),
        (lambda f, size=30: None, {}, r"must take \(objective, bounds"),
        (lambda f, lb: None, {}, r"not \(f, lb\)"),
        (cec.wrap(sampler), {}, "wrapped already"),
        (sampler, {"penalty": -1}, "penalty must be"),
        (sampler, {"restart": "no"}, "restart must be"),
    ],
)
def test_wrap_refuses(optimiser, options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        cec.wrap(optimiser, **options)
