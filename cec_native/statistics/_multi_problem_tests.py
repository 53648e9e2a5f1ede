"""Tests over a set of problems, each of which gives one value for each algorithm."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ._per_problem_tests import holm
from ._ranks import Order, mean_ranks
from ._run_sets import mean


class PostHoc(NamedTuple):
    """The test of one algorithm's mean rank against the control's."""

    z: float
    p: float
    p_holm: float


class Friedman(NamedTuple):
    """The result of Friedman's test, from which its post-hoc tests follow."""

    mean_ranks: list[float]
    problems: int
    statistic: float | None
    """It and `p` are None with fewer than three algorithms or two problems."""
    p: float | None

    @property
    def _standard_error(self) -> float:
        """The standard error of the difference between two mean ranks."""
        k = len(self.mean_ranks)
        return math.sqrt(k * (k + 1) / (6 * self.problems))

    def _z(self, a: int, b: int) -> float:
        return (self.mean_ranks[a] - self.mean_ranks[b]) / self._standard_error

    def rejects(self, alpha: float) -> bool:
        """Whether the algorithms differ at all. If not, no post-hoc test may find a difference."""
        return self.p is not None and self.p <= alpha

    @property
    def least_p(self) -> float:
        """The least possible p, which is reached if all problems rank the algorithms alike."""
        from scipy.stats import chi2

        k = len(self.mean_ranks)
        return float(chi2.sf(self.problems * (k - 1), k - 1))

    def against_first(self) -> list[PostHoc]:
        """Make Holm's post-hoc test of each other algorithm against the first."""
        z_values = [self._z(k, 0) for k in range(1, len(self.mean_ranks))]
        p_values = [math.erfc(abs(z) / math.sqrt(2)) for z in z_values]
        return list(map(PostHoc, z_values, p_values, holm(p_values)))

    def nemenyi(self) -> dict[tuple[int, int], float]:
        """Return Nemenyi's p for each pair of algorithms, which allows for the number of pairs."""
        from scipy.stats import studentized_range

        pairs = list(combinations(range(k := len(self.mean_ranks)), 2))
        ranges = [abs(self._z(a, b)) * math.sqrt(2) for a, b in pairs]
        return dict(zip(pairs, studentized_range.sf(ranges, k, math.inf).tolist(), strict=True))

    def critical_difference(self, alpha: float) -> float:
        """The least gap between two mean ranks that Nemenyi's test finds significant."""
        from scipy.stats import studentized_range

        q = float(studentized_range.isf(alpha, len(self.mean_ranks), math.inf))
        return q / math.sqrt(2) * self._standard_error


def friedman(ranks: Sequence[Sequence[float]]) -> Friedman:
    """Make Friedman's test, corrected for ties. `ranks` has a row for each problem."""
    by_algorithm = list(zip(*ranks, strict=True))
    means, n = [mean(column) for column in by_algorithm], len(ranks)
    if len(by_algorithm) < 3 or n < 2:
        return Friedman(means, n, None, None)
    if all(len(set(block)) == 1 for block in ranks):
        return Friedman(means, n, 0.0, 1.0)
    from scipy.stats import friedmanchisquare

    result = friedmanchisquare(*by_algorithm)
    return Friedman(means, n, float(result.statistic), float(result.pvalue))


def cliques(ranks: Sequence[float], critical_difference: float) -> list[tuple[int, int]]:
    """Find the longest stretches of rising ranks that span less than the critical difference.

    Each is given by the indices of its first and last rank.

    >>> cliques([1.0, 1.5, 2.2, 4.0], 1.0)
    [(0, 1), (1, 2)]
    """
    found: list[tuple[int, int]] = []
    for first, rank in enumerate(ranks):
        last = sum(other - rank < critical_difference for other in ranks) - 1
        if last > first and (not found or last > found[-1][1]):
            found.append((first, last))
    return found


class SignedRank(NamedTuple):
    """The result of Wilcoxon's signed-rank test, from the first algorithm's side."""

    wins: int
    ties: int
    losses: int
    r_plus: float
    """The ranks of the problems that the first algorithm wins, and half of those of the ties."""
    r_minus: float
    p: float

    @property
    def least_p(self) -> float:
        """The p that would result if one algorithm had won all the untied problems."""
        return min(1.0, 2.0 ** (1 - self.wins - self.losses))


def _lead(first: Order, second: Order) -> float:
    """Measure how far the first is ahead. A lead in feasibility outranks any lead in value."""
    if first == second:
        return 0.0
    (first_tier, first_value), (second_tier, second_value) = first, second
    if first_tier == second_tier == 0:
        # Rounding makes 0.768 - 0.763 and 0.936 - 0.931 tie, as they do on paper.
        return float(f"{second_value - first_value:.12g}")
    return math.inf if first < second else -math.inf


def signed_rank(pairs: Sequence[Sequence[Order]]) -> SignedRank:
    """Make Wilcoxon's two-sided test. Its p is exact even with ties, where SciPy's is not."""
    leads = np.array([_lead(*pair) for pair in pairs])
    halves = (2 * np.array(mean_ranks(np.abs(leads).tolist()))).astype(int)
    won, lost = int(halves[leads > 0].sum()), int(halves[leads < 0].sum())
    # These are the chances of each sum up to the smaller one, if a coin decides each problem.
    chances = np.zeros(min(won, lost) + 1)
    chances[0] = 1
    for rank in halves[leads != 0]:
        chances[rank:] += chances[:-rank].copy()
        chances /= 2
    shared = int(halves[leads == 0].sum()) / 4
    wins, ties, losses = (int(found.sum()) for found in (leads > 0, leads == 0, leads < 0))
    p = min(1.0, 2 * float(chances.sum()))
    return SignedRank(wins, ties, losses, won / 2 + shared, lost / 2 + shared, p)
