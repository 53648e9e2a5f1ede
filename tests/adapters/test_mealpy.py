"""`from_mealpy`, with the real library."""

import numpy as np
import pytest
from experiment_support import small
from support import module

import cec_native as cec
from cec_native.adapters import from_mealpy


@pytest.fixture(scope="module")
def mealpy():
    return module("mealpy")


def bound(algorithm, **options):
    return small(algorithm, "F1", **{"dims": 5, "runs": 2, "budget": 600, **options})


def test_a_run_is_mealpy_s_own_with_the_seed_that_it_was_given(mealpy):
    seeds = []

    class Noting(mealpy.PSO.OriginalPSO):
        def solve(self, problem, seed):
            seeds.append(seed)
            super().solve(problem, seed=seed)

    p = cec.problem("F1", 5)
    run = cec.Run(p, 10_000)
    from_mealpy(Noting(epoch=20, pop_size=10))(run, np.random.default_rng(1))
    problem = {"obj_func": p, "bounds": mealpy.FloatVar(lb=p.lower, ub=p.upper), "log_to": None}
    direct = mealpy.PSO.OriginalPSO(epoch=20, pop_size=10).solve(problem, seed=seeds[0])
    assert (run.best_f, run.evaluations) == (direct.target.fitness, 210)


def test_runs_repeat_though_the_optimiser_draws_from_a_global_generator(mealpy, capfd):
    jade = from_mealpy(mealpy.DE.JADE)  # it takes its scale factors from scipy.stats
    first, again = (bound(jade, parameters={"pop_size": 20}) for _ in range(2))
    assert first == again and not first.warnings and first.name == "JADE"
    assert [run.evaluations for run in first.runs] == [600, 600]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("name", "epochs"), [("GWO.OriginalGWO", 59), ("TLO.OriginalTLO", 30)])
def test_the_last_epoch_ends_with_the_budget(mealpy, name, epochs):
    family, kind = name.split(".")
    reached = []

    class Noting(getattr(getattr(mealpy, family), kind)):
        def evolve(self, epoch):
            reached[:] = epoch, self.epoch
            super().evolve(epoch)

    run = cec.Run(cec.problem("F1", 5), 600)
    from_mealpy(Noting)(run, np.random.default_rng(1), pop_size=10)
    assert reached == [epochs, epochs] and not run.remaining


def test_a_parameter_that_the_epochs_limit_does_not_hinder_their_choice(mealpy):
    chio = from_mealpy(mealpy.CHIO.OriginalCHIO)  # max_age is at most a fifth of them
    assert bound(chio, runs=1, parameters={"pop_size": 10, "max_age": 10}).complete


def test_epochs_of_the_user_s_are_kept_and_recorded(mealpy):
    kind, settings = mealpy.GWO.OriginalGWO, {"epoch": 5, "pop_size": 10}
    of_object = bound(from_mealpy(kind(**settings)))
    assert of_object == bound(from_mealpy(kind), parameters=settings)
    assert of_object.settings.parameters == settings
    assert "only 60 of 600" in of_object.warnings[0]


def test_a_penalty_finds_the_feasible_region_and_workers_agree(mealpy, tmp_path):
    algorithm = from_mealpy(mealpy.DE.OriginalDE, penalty=1e6)
    options = {"budget": 800, "parameters": {"pop_size": 20, "wf": 0.7}}
    small(algorithm, "g06", runs=1, out=tmp_path, **options)
    resumed = small(algorithm, "g06", runs=2, out=tmp_path, timeout=100, **options)
    assert resumed == small(algorithm, "g06", runs=2, **options) and resumed.reused == 1
    assert all(run.best.feasible for run in resumed.runs)


def test_mistakes(mealpy):
    kind = mealpy.PSO.OriginalPSO
    for given in kind, kind():
        with pytest.raises(TypeError, match="from_mealpy"):
            bound(given)
    with pytest.raises(ValueError, match="did you mean 'pop_size'"):
        bound(from_mealpy(kind), parameters={"popsize": 20})
    with pytest.raises(ValueError, match="pop_size"):
        bound(from_mealpy(kind), parameters={"pop_size": 1})
    with pytest.raises(TypeError, match="one of mealpy's optimisers"):
        from_mealpy(mealpy.PSO)
