"""Tests between two algorithms on each problem, under the feasibility order."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from ._ranks import mean_ranks
from ._rounding import tied_orders
from ._run_sets import Detail, Rounding, RunSet

# Up to here SciPy chooses its exact method if there are no ties, so each problem is a call.
_MOST_RUNS_TESTED_EXACTLY = 8


class Difference(NamedTuple):
    """A test between two algorithms on one problem. It is all NaN where none can be made."""

    by_runs: bool
    """True for the rank-sum test, and False for Welch's."""
    statistic: float
    """The effect size A12, which is the chance that a run of the first beats one of the second.
    In Welch's test it is t, which is negative where the first has the lower mean."""
    p: float
    p_holm: float

    def reversed(self) -> Difference:
        return self._replace(statistic=1 - self.statistic if self.by_runs else -self.statistic)

    def verdict(self, alpha: float, corrected: bool = True) -> str:
        lead = self.statistic - 0.5 if self.by_runs else -self.statistic
        return verdict(self.p_holm if corrected else self.p, alpha, lead > 0)


def verdict(p: float, alpha: float, ahead: bool) -> str:
    if math.isnan(p):
        return "untested"
    if p > alpha:
        return "same"
    return "better" if ahead else "worse"


def holm(p_values: Sequence[float]) -> list[float]:
    """Adjust p-values by Holm's step-down method. A NaN is a test that was not made.

    >>> holm([0.04, 0.01, 0.03])
    [0.06, 0.03, 0.06]
    """
    p = np.asarray(p_values, float)
    order = np.argsort(p)[: np.isfinite(p).sum()]
    adjusted = np.full(len(p), np.nan)
    steps = p[order] * np.arange(len(order), 0, -1)
    adjusted[order] = np.minimum(1, np.maximum.accumulate(steps))
    return [float(value) for value in adjusted]


def _rank_sums(first: Sequence[RunSet], second: Sequence[RunSet]) -> list[tuple[float, float]]:
    """Return A12 and p for each problem. Problems with equal numbers of runs share one call."""
    from scipy.stats import mannwhitneyu

    tests = [(0.5, 1.0)] * len(first)
    batches: dict[tuple[int, int], dict[int, list[float]]] = defaultdict(dict)
    for i, (a, b) in enumerate(zip(first, second, strict=True)):
        # The test sees only ranks, so the pooled ranks carry the feasibility order into it.
        ranks, n, m = mean_ranks(tied_orders(a, b)), len(a.runs), len(b.runs)
        if len(set(ranks)) == 1:
            continue
        if min(n, m) <= _MOST_RUNS_TESTED_EXACTLY:
            tests[i] = _mann_whitney(tuple(sorted(ranks[:n])), tuple(sorted(ranks[n:])))
        else:
            batches[n, m][i] = ranks
    for (n, m), batch in batches.items():
        pooled = np.array(list(batch.values()))
        result = mannwhitneyu(pooled[:, n:], pooled[:, :n], axis=1, method="asymptotic")
        for i, u, p in zip(batch, result.statistic, result.pvalue, strict=True):
            tests[i] = float(u) / (n * m), float(p)
    return tests


@lru_cache(maxsize=1024)  # Runs that do not overlap are common, and always have the same ranks.
def _mann_whitney(first: tuple[float, ...], second: tuple[float, ...]) -> tuple[float, float]:
    from scipy.stats import mannwhitneyu

    result = mannwhitneyu(second, first, alternative="two-sided")
    return float(result.statistic) / (len(first) * len(second)), float(result.pvalue)


def _welch(first: RunSet, second: RunSet) -> tuple[float, float]:
    """Return t and p. Rounded means are taken at their closest, and deviations at their widest."""
    from scipy.stats import ttest_ind_from_stats

    a, b = first.summary(), second.summary()
    n, m = first.size, second.size
    feasible = a.feasible_rate == b.feasible_rate == 1
    if not feasible or min(n, m) < 2 or not np.isfinite([a.mean, b.mean, a.std, b.std]).all():
        return math.nan, math.nan
    a_error, b_error = first.rounding or Rounding(), second.rounding or Rounding()
    if (gap := abs(a.mean - b.mean) - a_error.mean - b_error.mean) <= 0:
        return 0.0, 1.0
    gap = math.copysign(gap, a.mean - b.mean)
    a_std, b_std = a.std + a_error.std, b.std + b_error.std
    if not (unit := max(a_std, b_std)):
        # Welch's test would divide by 0, but every run is known, so their ranks can be tested.
        _, p = _mann_whitney((0,) * n, (1,) * m)
        return gap * math.inf, p
    result = ttest_ind_from_stats(gap / unit, a_std / unit, n, 0, b_std / unit, m, equal_var=False)
    return float(result.statistic), float(result.pvalue)


def differences(first: Sequence[RunSet], second: Sequence[RunSet]) -> list[Difference]:
    """Test each problem. These tests are one family, so no third algorithm sways a verdict."""
    by_runs = all(run_set.detail >= Detail.FINALS for run_set in (*first, *second))
    tests = _rank_sums(first, second) if by_runs else list(map(_welch, first, second))
    adjusted = holm([p for _, p in tests])
    return [Difference(by_runs, *test, p) for test, p in zip(tests, adjusted, strict=True)]


@cache
def least_p(n: int, m: int) -> float:
    """Return the rank-sum test's p for n and m distinct values that do not overlap."""
    _, p = _mann_whitney(tuple(range(n)), tuple(range(n, n + m)))
    return p


def runs_needed(level: float) -> int:
    """Find the fewest runs with which the rank-sum test can reach this level."""
    return next(n for n in count(2) if least_p(n, n) <= level)


def least_ps(first: Sequence[RunSet], second: Sequence[RunSet], corrected: bool) -> list[float]:
    """Return the rank-sum test's p on each problem, if one algorithm were always the better."""
    least = [least_p(len(a.runs), len(b.runs)) for a, b in zip(first, second, strict=True)]
    return holm(least) if corrected else least
