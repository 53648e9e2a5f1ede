"""The indicators and runtimes, against small cases worked out by hand."""

import math

import numpy as np
import pytest
from reports_support import point, sample

from cec_native.statistics._run_sets import mean, std
from cec_native.statistics._runtimes import Runtimes, best_feasible, runtimes

INF = math.inf


def test_runs_are_sorted_feasible_first_then_by_value_then_by_violation():
    summary = sample("cec2006", "g01", [(-9, 0.5), 7, (1, 2.5), 3, (8, 0.25)]).summary()
    # 3, 7, then violations 0.25, 0.5, 2.5
    assert (summary.best.value, summary.median.value, summary.worst.value) == (3, 8, 1)
    assert summary.median.violation == 0.25
    assert summary.mean == 2
    assert summary.std == pytest.approx(math.sqrt((121 + 25 + 1 + 1 + 36) / 4))
    assert summary.feasible_rate == 0.4
    assert summary.vio == 3.25 / 5


def test_a_run_without_a_point_is_the_worst():
    summary = sample("cec2010", "C01", [[], (0, 1e300), 5]).summary()
    assert summary.median.violation == 1e300
    assert math.isnan(summary.worst.value)
    assert summary.feasible_rate == 1 / 3


def test_the_median_of_an_even_number():
    assert sample("cec2020", "F1", [1, 10, 2, 4]).summary().median_value == 3
    assert sample("cec2010", "C01", [1, 10, 2, 4]).summary().median_value == 4


def test_each_checkpoint_has_its_own_order():
    early = [point(10, 1), point(400_000, 0.5)]
    late = [point(10, 9, 3), point(6000, 2), point(50_001, 0.1)]
    runs = sample("cec2006", "g01", [early, late])
    assert [runs.summary(k).best.value for k in range(3)] == [1, 1, 0.1]
    assert [runs.summary(k).feasible_rate for k in range(3)] == [0.5, 1, 1]


def test_only_feasible_errors_below_the_final_target_are_zero():
    values = [o.value for o in sample("cec2020", "F1", [9.9e-9, 1e-8, -1e-13]).outcomes()]
    assert values == [0, 1e-8, 0]
    assert sample("kleeminty", "kleeminty", [(-4, 1)]).outcomes()[0].value == -4
    assert sample("cec2006", "g01", [1e-12]).outcomes()[0].value == 1e-12


def test_equal_samples_have_equal_means_whatever_their_size_and_order():
    assert mean([0.1] * 3) == mean([0.1] * 25) == 0.1
    assert mean([1e16, 1.0, -1e16]) == mean([1e16, -1e16, 1.0])
    assert std([0.1] * 25) == 0
    assert std([1e200, -1e200]) == pytest.approx(math.sqrt(2) * 1e200)
    assert math.isnan(std([1.0]))


def test_success_rate_and_performance():
    runs = [
        [point(1, 5), point(1000, 1e-4)],
        [point(2000, 1e-9)],
        [point(6000, 0)],
        [point(10, 1.01e-4)],
        [point(10, -1, violation=0.1)],
    ]
    success = sample("cec2006", "g06", runs).success()
    assert success[:4] == (1000, 2000, 6000, 3000)
    assert success.std == pytest.approx(math.sqrt((4e6 + 1e6 + 9e6) / 2))
    assert success.rate == 0.6
    assert success.performance == 3000 * 5 / 3
    assert sample("cec2006", "g06", runs[3:]).success()[5:] == (0, INF)


def test_average_runtime_charges_the_failed_runs():
    runs = [[point(5, 9, 2), point(100, 0.5)], [point(300, 0.01)], [point(20, 3, 0.5)]]
    three = sample("cec2006", "g06", runs, budget=1000)
    errors, violations = runtimes(three, "error"), runtimes(three, "violation")
    assert errors.average(1.0) == (100 + 300 + 1000) / 2
    assert errors.average(0.1) == 1000 + 300 + 1000
    assert errors.average(1e-3) == INF
    assert violations.average(10.0) == (5 + 300 + 20) / 3
    assert violations.average(1.0) == (100 + 300 + 20) / 3
    assert violations.average(0.0) == (100 + 300 + 1000) / 2
    # 10^2 to 10^-0.2 are 12 targets, and 10^2 to 10^-2 are 21.
    assert errors.reached == (12 + 21) / (3 * 51)


def test_without_an_optimum_errors_are_from_the_best_feasible_value():
    runs = [[point(3, -50, 1), point(10, -3), point(70, -7)], [point(40, -6.5)], [point(1, -99, 2)]]
    three = sample("cec2010", "C01", runs, budget=100)
    assert best_feasible([three]) == -7
    times = runtimes(three, "error", -7)
    hits = dict(zip(times.targets, times.hits.tolist(), strict=True))
    assert (hits[10], hits[1], hits[1e-8]) == ([10, 40, INF], [70, 40, INF], [70, INF, INF])
    never = sample("cec2010", "C01", [runs[2], []])
    assert runtimes(never, "error", best_feasible([never])).reached == 0


def test_the_ecdf_is_exact_within_the_budget():
    hits = np.array([[10, 20, 30], [40, INF, 90], [INF, INF, INF]])
    times = Runtimes((3.0, 2.0, 1.0), hits, np.full(3, 100.0))
    found = times.distribution(np.array([9, 10, 25, 40, 100, 1e9]))
    assert found.tolist() == [0, 1 / 9, 2 / 9, 4 / 9, 5 / 9, 6 / 9]


def test_simulated_restarts_follow_the_geometric_law():
    """One run in four succeeds, at 30. Fifty like targets make the sample large."""
    times = Runtimes(tuple(range(50)), np.tile([30, INF, INF, INF], (50, 1)), np.full(4, 100.0))
    restarts = np.arange(8)
    expected = 1 - 0.75 ** (restarts + 1)
    assert times.distribution(30 + 100.0 * restarts) == pytest.approx(expected, abs=0.015)
    assert set(times.simulated % 100) == {30}
    assert times.simulated.mean() == pytest.approx(times.average(0), rel=0.03)


def test_a_restart_costs_what_the_failed_run_spent():
    times = Runtimes((1.0,), np.array([[5, INF]]), np.array([1000.0, 7.0]))
    assert set((times.simulated - 5) % 7) == {0}
    assert times.distribution(np.array([11.0, 12.0])).tolist() == [
        0.5,
        pytest.approx(0.75, abs=0.07),
    ]
