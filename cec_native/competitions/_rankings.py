"""What a ranking is, and those that more than one competition uses."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from .._formatting import percent
from ..statistics._ranks import (
    ProblemResults,
    Ties,
    mean_error_ranks,
    mean_orders,
    mean_ranks,
    means,
    nan_last,
    ranks_in,
    runtime_ranks,
    totals,
)
from ..statistics._run_sets import Detail, RunSet
from ..statistics._runtimes import runtimes

decimals, halves, plain = "{:.3f}".format, "{:,.1f}".format, "{:g}".format


class Standings(NamedTuple):
    """Each sequence has an item for each algorithm."""

    order: Sequence[Any]
    """The least comes first."""
    figures: Mapping[str, Sequence[Any]]
    """The score, and then what it is made of."""
    remark: str = ""


class Ranking(NamedTuple):
    name: str
    standings: Callable[[Sequence[ProblemResults]], Standings]
    ranks: Callable[[ProblemResults], Sequence[float]]
    """On one problem."""
    columns: Mapping[str, Callable[[float], str]]
    """The heading and the format of each figure."""
    explanation: str
    higher_is_better: bool = False
    ties: Ties = mean_ranks
    needs: Detail = Detail.HISTORY
    """What it must know of every algorithm."""


def scaled_remark(problems: Sequence[ProblemResults]) -> str:
    """Of a score that counts pairs of runs."""
    unequal = any(len({len(run_set.runs) for run_set in results}) > 1 for results in problems)
    return " The numbers of runs differ, so wins are scaled to the largest." * unequal


def _by_targets(problems: Sequence[ProblemResults]) -> Standings:
    def reached(run_set: RunSet) -> Fraction:
        hits = runtimes(run_set, "error").hits
        return Fraction(int((hits < math.inf).sum()), hits.size)

    shares = means(problems, lambda results: [reached(run_set) for run_set in results])
    ranks = means(problems, runtime_ranks)
    order = [(-share, rank) for share, rank in zip(shares, ranks, strict=True)]
    return Standings(order, {"score": shares, "runtime_rank": ranks})


def by_targets(count: int) -> Ranking:
    return Ranking(
        "targets reached",
        _by_targets,
        runtime_ranks,
        {"Targets reached": percent, "Mean aRT rank": decimals},
        f"This suite has no official ranking. The order is by the share of the {count} error "
        "targets that a run reaches, then by the mean rank of the average runtimes to them.",
        higher_is_better=True,
    )


def _by_mean_rank(ranks: Callable[[ProblemResults], list[float]], explanation: str) -> Ranking:
    def standings(problems: Sequence[ProblemResults]) -> Standings:
        own = means(problems, ranks)
        return Standings(own, {"score": own})

    columns = {"Mean rank": decimals}
    return Ranking("mean rank", standings, ranks, columns, explanation, needs=Detail.MEAN)


BY_MEAN_ERROR = _by_mean_rank(
    mean_error_ranks,
    "The report has no ranking, so this rule is ours: each problem ranks the algorithms by their "
    "mean final error. Lower is better.",
)
STAND_IN = _by_mean_rank(
    partial(ranks_in, mean_orders),
    "This is not the competition's rule, which needs more than is known of some algorithms. Each "
    "problem ranks them by their mean final value, and any with infeasible runs after the others. "
    "Lower is better.",
)


def normalised_best_errors(results: ProblemResults) -> list[float]:
    """0/0 is 0, and an algorithm with no finite error has 1."""
    best = [max(nan_last(run_set.summary().best.value), 0.0) for run_set in results]
    largest = max(filter(math.isfinite, best), default=0.0)
    return [(error and error / largest) if math.isfinite(error) else 1.0 for error in best]


def mean_errors(results: ProblemResults) -> list[float]:
    return [max(nan_last(run_set.summary().mean), 0.0) for run_set in results]


def _half_score(sums: Sequence[Fraction], barred: Container[int] = ()) -> list[Fraction]:
    counted = {k: own for k, own in enumerate(sums) if k not in barred}
    earned = {k: 50 * min(counted.values()) / own if own else 50 for k, own in counted.items()}
    return [Fraction(earned.get(k, 0)) for k in range(len(sums))]


def errors_and_ranks(
    name: str,
    errors: Callable[[ProblemResults], list[float]],
    weight: Callable[[int], Fraction],
    heading: str,
    explanation: str,
    needs: Detail,
) -> Ranking:
    """50 points for the least weighted sum of errors, and 50 for that of the ranks."""

    def standings(problems: Sequence[ProblemResults]) -> Standings:
        def weighted(figure: Callable[[ProblemResults], list[float]]) -> list[Any]:
            def terms(results: ProblemResults) -> list[Fraction | float]:
                share = weight(results[0].case.dim)
                return [x if x == math.inf else Fraction(x) * share for x in figure(results)]

            return totals(problems, terms)

        by_error, by_rank = weighted(errors), weighted(mean_error_ranks)
        # No stand-in for a missing error is harsh enough: a huge one would shrink the rivals' too.
        barred = {k for c in problems for k, run_set in enumerate(c) if run_set.invalid_rate == 1}
        barred |= {k for k, total in enumerate(by_error) if total == math.inf}
        first, second = _half_score(by_error, barred), _half_score(by_rank)
        scores = [a + b for a, b in zip(first, second, strict=True)]
        figures = {"score": scores, "score1": first, "score2": second}
        return Standings(
            [-score for score in scores],
            figures | {heading.lower(): by_error, "sr": by_rank},
            " Score1 is 0 for an algorithm with no valid point on some problem." * bool(barred),
        )

    columns = dict.fromkeys(("Score", "Score1", "Score2", heading, "SR"), decimals)
    return Ranking(
        name, standings, mean_error_ranks, columns, explanation, higher_is_better=True, needs=needs
    )
