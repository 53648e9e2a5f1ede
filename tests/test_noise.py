"""The noise of CEC 2005, which follows from a seed and the evaluation's number alone."""

import pickle

import numpy as np
import pytest
import scipy.stats
from experiment_support import search, small
from oracle import cec2005
from support import assert_matches_reference, assert_same_bits, cli_in_process

import cec_native as cec

NOISY = (4, 17, 24, 25)
X = np.random.default_rng(0).uniform(-5, 5, (2500, 10))


def test_the_oracle_has_the_published_values_with_noise():
    values = [cec2005.evaluate(number, [0.0] * 10, -1.5, 0.5) for number in (4, 17, 24)]
    assert_matches_reference(values, [108342.14847014402, 2171.0462721703407, 1983.0939573900544])


@pytest.mark.parametrize("number", NOISY)
@pytest.mark.parametrize("seed", [0, 7, 2**63 - 1])
def test_evaluation_j_takes_deviate_j(number, seed):
    run = cec.Run(cec.problem(f"cec2005/F{number}", 10), 100, seed=seed)
    deviates = [cec2005.deviate(seed, j) for j in range(6)]
    expected = [cec2005.evaluate(number, X[j], deviates[j + 1], deviates[0]) for j in range(5)]
    assert_matches_reference([*run(X[:3]), run(X[3]), run(X[4])], expected)


@pytest.mark.parametrize("number", NOISY)
@pytest.mark.parametrize("mode", ["exact", "fast"])
def test_batches_and_threads_change_nothing(number, mode, code_path):
    def values(sizes, threads):
        p = cec.problem(f"cec2005/F{number}", 10, mode=mode, threads=threads)
        run = cec.Run(p, len(X), seed=3)
        return np.concatenate([run(part) for part in np.split(X, sizes)])

    assert_same_bits(values([1, 2, 9, 1100], 1), values([], 2))


def test_outside_a_run_a_problem_goes_on_as_one_run_with_seed_0():
    p, q = (cec.problem("cec2005/F4", 10) for _ in range(2))
    assert_same_bits([*p(X[:4]), p(X[4])], cec.Run(q, 5)(X[:5]))
    assert p(X[0]) != p(X[0])


def test_the_factor_is_half_normal():
    noisy, plain = cec.problem("cec2005/F4", 10), cec.problem("cec2005/F2", 10)
    sizes = ((noisy(X) + 450) / (plain(X) + 450) - 1) / 0.4
    assert scipy.stats.kstest(sizes, "halfnorm").pvalue > 0.01
    assert abs(np.corrcoef(sizes[:-1], sizes[1:])[0, 1]) < 0.05


def test_every_problem_accepts_the_switch_and_only_four_notice():
    pairs = zip(cec.suite("cec2005", 10), cec.suite("cec2005", 10, noise=False), strict=True)
    changed = [p.id for p, quiet in pairs if (p(X[:9]) != quiet(X[:9])).any()]
    assert changed == [info.id for info in cec.catalog() if info.noisy]
    assert changed == [f"cec2005/F{number}" for number in NOISY]
    quiet = pickle.loads(pickle.dumps(cec.problem("cec2005/F4", 10, noise=False)))
    assert_same_bits(quiet(X), cec.problem("cec2005/F2", 10)(X))
    with pytest.raises(TypeError, match="noise must be True or False"):
        cec.problem("cec2005/F4", 10, noise="off")


def finals(results):
    return [(run.problem, run.run, run.best.f) for run in results.runs]


def test_workers_batches_and_resuming_change_no_run(tmp_path):
    options = {"problems": ["cec2005/F4", "cec2005/F24"], "dims": 10}
    whole = finals(small(**options))
    assert finals(small(**options, jobs=2)) == whole
    assert finals(small(**options, parameters={"size": 8})) == whole
    small(**options, runs=1, out=tmp_path)
    assert finals(small(**options, out=tmp_path)) == whole


def at_the_origin(run, rng):
    run(np.zeros((run.budget, run.dim)))


def test_each_run_and_seed_has_its_own_noise():
    runs = [small(at_the_origin, "cec2005/F4", dims=10, seed=seed).runs for seed in (0, 1)]
    assert len({run.best.f for of_seed in runs for run in of_seed}) == 6


def test_no_noise_is_a_departure_that_is_stored_and_never_mixed(tmp_path):
    options = {"problems": ["cec2005/F2", "cec2005/F4"], "dims": 10}
    small(**options, noise=False, out=tmp_path, name="quiet")
    quiet = cec.load_results(tmp_path)
    assert "The noise of F4 was turned off." in quiet.departures
    noisy = small(search, **options)
    assert not any("noise" in text for text in noisy.departures)
    assert any("noise" in text for text in cec.compare(quiet, noisy).warnings)
    with pytest.raises(ValueError, match="nois"):
        small(**options, out=tmp_path, name="quiet")


def test_the_command_line_has_the_switch():
    point = " ".join(["1"] * 10)
    noisy, quiet, plain = (
        cli_in_process("eval", f"cec2005/{name}", "--dim", 10, *more, stdin=point).stdout
        for name, more in [("F4", []), ("F4", ["--no-noise"]), ("F2", [])]
    )
    assert noisy != quiet == plain != ""
