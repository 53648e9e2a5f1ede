"""Tests over a set of problems, each of which gives one figure for each algorithm."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ._per_problem_tests import holm
from ._ranks import Order, mean_ranks
from ._run_sets import mean


class Friedman(NamedTuple):
    mean_ranks: list[float]
    problems: int
    statistic: float | None
    """None, as `p` is, with fewer than three algorithms or two problems."""
    p: float | None

    @property
    def _standard_error(self) -> float:
        """Of the difference between two mean ranks."""
        k = len(self.mean_ranks)
        return math.sqrt(k * (k + 1) / (6 * self.problems))

    def _z(self, a: int, b: int) -> float:
        return (self.mean_ranks[a] - self.mean_ranks[b]) / self._standard_error

    def rejects(self, alpha: float) -> bool:
        """Unless it does, no post-hoc test may find a difference."""
        return self.p is not None and self.p <= alpha

    @property
    def least_p(self) -> float:
        """That of problems which all rank the algorithms alike."""
        from scipy.stats import chi2

        k = len(self.mean_ranks)
        return float(chi2.sf(self.problems * (k - 1), k - 1))

    def against_first(self) -> list[tuple[float, float, float]]:
        """Holm's post-hoc test: z, p and the adjusted p of each other algorithm."""
        z = [self._z(k, 0) for k in range(1, len(self.mean_ranks))]
        p = [math.erfc(abs(own) / math.sqrt(2)) for own in z]
        return list(zip(z, p, holm(p), strict=True))

    def nemenyi(self) -> dict[tuple[int, int], float]:
        """The p of each pair, which allows for there being so many."""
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
    """`ranks` has a row for each problem. The statistic is corrected for ties."""
    by_algorithm = list(zip(*ranks, strict=True))
    means, n = [mean(own) for own in by_algorithm], len(ranks)
    if len(by_algorithm) < 3 or n < 2:
        return Friedman(means, n, None, None)
    if all(len(set(block)) == 1 for block in ranks):
        return Friedman(means, n, 0.0, 1.0)
    from scipy.stats import friedmanchisquare

    result = friedmanchisquare(*by_algorithm)
    return Friedman(means, n, float(result.statistic), float(result.pvalue))


def cliques(ranks: Sequence[float], critical_difference: float) -> list[tuple[int, int]]:
    """Of rising ranks, the first and last of each longest run that spans less than the difference.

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
    wins: int
    ties: int
    losses: int
    r_plus: float
    """The ranks of the problems that the first algorithm wins, and half of those of the ties."""
    r_minus: float
    p: float

    @property
    def least_p(self) -> float:
        """That of as many untied problems, had one algorithm won them all."""
        return min(1.0, 2.0 ** (1 - self.wins - self.losses))


def _lead(first: Order, second: Order) -> float:
    """A lead in feasibility has no size in the objective's units, and outranks all that have."""
    if first == second:
        return 0.0
    if first[0] == second[0] == 0:
        # Rounded, so that 0.768 - 0.763 and 0.936 - 0.931 tie, as they do on paper.
        return float(f"{second[1] - first[1]:.12g}")
    return math.inf if first < second else -math.inf


def signed_rank(pairs: Sequence[Sequence[Order]]) -> SignedRank:
    """Wilcoxon's two-sided test. Its p is exact, with ties too, where SciPy's is approximate."""
    leads = np.array([_lead(*pair) for pair in pairs])
    halves = (2 * np.array(mean_ranks(np.abs(leads).tolist()))).astype(int)
    won, lost = int(halves[leads > 0].sum()), int(halves[leads < 0].sum())
    # The law of the smaller sum's range, when each untied problem falls to either side by chance.
    chances = np.zeros(min(won, lost) + 1)
    chances[0] = 1
    for rank in halves[leads != 0]:
        chances[rank:] += chances[:-rank].copy()
        chances /= 2
    shared = int(halves[leads == 0].sum()) / 4
    counts = (int(own.sum()) for own in (leads > 0, leads == 0, leads < 0))
    wins, ties, losses = counts
    p = min(1.0, 2 * float(chances.sum()))
    return SignedRank(wins, ties, losses, won / 2 + shared, lost / 2 + shared, p)
