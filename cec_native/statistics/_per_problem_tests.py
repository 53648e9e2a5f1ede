"""Tests between two algorithms on each problem, under the feasibility order."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from ._ranks import mean_ranks
from ._rounding import tied_outcomes
from ._run_sets import Detail, Rounding, RunSet


class Difference(NamedTuple):
    """On one problem. The figures are NaN where no test can be made."""

    by_runs: bool
    """True for the rank-sum test, and False for Welch's."""
    statistic: float
    """A12, the chance that a run of the first beats one of the second; or else Welch's t, which
    is negative where the first has the lower mean."""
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
    return "same" if p > alpha else "better" if ahead else "worse"


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down adjustment.

    >>> holm([0.04, 0.01, 0.03])
    [0.06, 0.03, 0.06]
    """
    p = np.asarray(p_values, float)
    order = np.argsort(p)[: np.isfinite(p).sum()]  # a test that was not made does not count
    adjusted = np.full(len(p), np.nan)
    steps = p[order] * np.arange(len(order), 0, -1)
    adjusted[order] = np.minimum(1, np.maximum.accumulate(steps))
    return [float(own) for own in adjusted]


def _rank_sum(first: RunSet, second: RunSet) -> tuple[float, float]:
    # The test sees only ranks, so the pooled ranks carry the feasibility order into it.
    ranks = mean_ranks([outcome.order for outcome in tied_outcomes(first, second)])
    if len(set(ranks)) == 1:
        return 0.5, 1.0
    n = len(first.runs)
    return _mann_whitney(tuple(sorted(ranks[:n])), tuple(sorted(ranks[n:])))


@lru_cache(maxsize=1024)  # samples that do not overlap, which are common, all have the same ranks
def _mann_whitney(first: tuple[float, ...], second: tuple[float, ...]) -> tuple[float, float]:
    from scipy.stats import mannwhitneyu

    result = mannwhitneyu(second, first, alternative="two-sided")
    return float(result.statistic) / (len(first) * len(second)), float(result.pvalue)


def _welch(first: RunSet, second: RunSet) -> tuple[float, float]:
    """Rounded figures are taken at their least significant: close means, and wide deviations."""
    from scipy.stats import ttest_ind_from_stats

    a, b = first.summary(), second.summary()
    n, m = first.size, second.size
    feasible = a.feasible_rate == b.feasible_rate == 1
    if not feasible or min(n, m) < 2 or not np.isfinite([a.mean, b.mean, a.std, b.std]).all():
        return math.nan, math.nan
    a_slack, b_slack = first.rounding or Rounding(), second.rounding or Rounding()
    if (gap := abs(a.mean - b.mean) - a_slack.mean - b_slack.mean) <= 0:
        return 0.0, 1.0
    gap, a_std, b_std = (
        math.copysign(gap, a.mean - b.mean),
        a.std + a_slack.std,
        b.std + b_slack.std,
    )
    if not (unit := max(a_std, b_std)):
        # Welch's test would divide by 0, but every run is known, so their ranks can be tested.
        return gap * math.inf, _mann_whitney((0,) * n, (1,) * m)[1]
    result = ttest_ind_from_stats(gap / unit, a_std / unit, n, 0, b_std / unit, m, equal_var=False)
    return float(result.statistic), float(result.pvalue)


def differences(first: Sequence[RunSet], second: Sequence[RunSet]) -> list[Difference]:
    """A test on each problem. They are one family, so no third algorithm sways a verdict."""
    by_runs = all(run_set.detail >= Detail.FINALS for run_set in (*first, *second))
    tests = [(_rank_sum if by_runs else _welch)(a, b) for a, b in zip(first, second, strict=True)]
    adjusted = holm([p for _, p in tests])
    return [Difference(by_runs, *test, p) for test, p in zip(tests, adjusted, strict=True)]


def least_p(n: int, m: int) -> float:
    """That of two samples of distinct values which do not overlap."""
    return _mann_whitney(tuple(range(n)), tuple(range(n, n + m)))[1]


def runs_needed(level: float) -> int:
    return next(n for n in count(2) if least_p(n, n) <= level)


def least_ps(first: Sequence[RunSet], second: Sequence[RunSet], corrected: bool) -> list[float]:
    """On each problem, the rank-sum test's p if one algorithm were always the better."""
    least = [least_p(len(a.runs), len(b.runs)) for a, b in zip(first, second, strict=True)]
    return holm(least) if corrected else least
