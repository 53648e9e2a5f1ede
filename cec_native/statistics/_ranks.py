"""Ranks of algorithms on one problem, and their sums over several."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

from ._run_sets import Detail, RunSet, mean
from ._runtimes import runtimes

ProblemResults = Sequence[RunSet]
"""Each algorithm's runs on one problem."""
Ties = Callable[[Sequence[Any]], list[float]]
Order = tuple[float, float]
"""The least is the best. The first is 0 where the second is a feasible value."""
Orders = Callable[[ProblemResults], list[Order]]


def mean_ranks(keys: Sequence[Any]) -> list[float]:
    """The least key has rank 1, and equal keys share the mean of their ranks.

    >>> mean_ranks([(1, 0.5), (0, 9.0), (1, 0.5)])
    [2.5, 1.0, 2.5]
    """
    places: dict[Any, list[int]] = {}
    for place, key in enumerate(sorted(keys), 1):
        places.setdefault(key, []).append(place)
    return [(places[key][0] + places[key][-1]) / 2 for key in keys]


def lowest_ranks(keys: Sequence[Any]) -> list[float]:
    """Equal keys all get the first of their places.

    >>> lowest_ranks([5, 5, 5, 7])
    [1.0, 1.0, 1.0, 4.0]
    """
    return [1.0 + sum(other < key for other in keys) for key in keys]


def wins(trials: Sequence[Sequence[Any]]) -> list[Fraction]:
    """For each list, the pairs in which its key is below one of another list. A tie is a half.

    More trials must not earn more, so every list counts as if it were as long as the longest.

    >>> [float(score) for score in wins([[1, 3], [3, 4]])]
    [3.5, 0.5]
    """
    scores, pairs = [Fraction(0)] * len(trials), max(map(len, trials)) ** 2
    for a, b in combinations(range(len(trials)), 2):
        n, m = len(trials[a]), len(trials[b])
        lost = Fraction(sum(mean_ranks([*trials[a], *trials[b]])[:n])) - n * (n + 1) // 2
        scores[a] += pairs * (1 - lost / (n * m))
        scores[b] += pairs * lost / (n * m)
    return scores


def nan_last(value: float) -> float:
    return math.inf if math.isnan(value) else value


def ranks_by(
    key: Callable[[RunSet], Any], results: ProblemResults, ties: Ties = mean_ranks
) -> list[float]:
    """Runs with no valid point never share a rank that runs with one have earned."""
    return ties([(key(run_set), run_set.invalid_rate) for run_set in results])


def median_orders(results: ProblemResults) -> list[Order]:
    summaries = (run_set.summary() for run_set in results)
    return [own.median._replace(value=own.median_value).order for own in summaries]


def mean_orders(results: ProblemResults) -> list[Order]:
    """By feasibility rate; then at 100% by the mean, and below it by the mean violation.

    A table of means has no violations, so beside one, equal rates below 100% tie.
    """
    known = all(run_set.detail >= Detail.FINALS for run_set in results)
    return [
        (0, nan_last(own.mean))
        if own.feasible_rate == 1
        else (1 - own.feasible_rate, nan_last(own.vio) if known else 0.0)
        for own in (run_set.summary() for run_set in results)
    ]


def ranks_in(orders: Orders, results: ProblemResults, ties: Ties = mean_ranks) -> list[float]:
    return ranks_by(dict(zip(results, orders(results), strict=True)).get, results, ties)


def median_ranks(results: ProblemResults, ties: Ties = mean_ranks) -> list[float]:
    """By the median run, under the feasibility order."""
    return ranks_in(median_orders, results, ties)


def mean_error_ranks(results: ProblemResults) -> list[float]:
    return ranks_by(lambda run_set: nan_last(run_set.summary().mean), results)


def runtime_ranks(results: ProblemResults) -> list[float]:
    """The mean, over the error targets, of the rank by average runtime."""
    times = [(runtimes(run_set, "error"), run_set.invalid_rate) for run_set in results]
    targets = times[0][0].targets
    ranks = [mean_ranks([(own.average(t), invalid) for own, invalid in times]) for t in targets]
    return [mean(own) for own in zip(*ranks, strict=True)]


def totals(
    problems: Sequence[ProblemResults], figure: Callable[[ProblemResults], Sequence[Any]]
) -> list[Any]:
    return [sum(own) for own in zip(*map(figure, problems), strict=True)]


def means(
    problems: Sequence[ProblemResults], figure: Callable[[ProblemResults], Sequence[Any]]
) -> list[float]:
    return [mean(own) for own in zip(*map(figure, problems), strict=True)]
