"""CEC 2017, constrained: 28 scalable problems, with no known optima."""

from collections.abc import Sequence

from .._datamodel._protocol import MEAN_OVER_PROBLEMS, Protocol
from .._formatting import MEAN_VIOLATION
from ..statistics._ranks import (
    ProblemResults,
    lowest_ranks,
    median_ranks,
    nan_last,
    ranks_by,
    totals,
)
from ..statistics._run_sets import Detail, RunSet
from ._competition import Citation, Competition, Presentation, Program
from ._rankings import Ranking, Standings, plain

_ROWS = ("Best", "Median", "c", MEAN_VIOLATION, "Mean", "Worst", "Std", "FR", "vio")


def _by_mean(results: ProblemResults) -> list[float]:
    def key(run_set: RunSet) -> tuple[float, float, float]:
        summary = run_set.summary()
        return -summary.feasible_rate, nan_last(summary.vio), nan_last(summary.mean)

    return ranks_by(key, results, lowest_ranks)


def _by_median(results: ProblemResults) -> list[float]:
    return median_ranks(results, lowest_ranks)


def _ranks(results: ProblemResults) -> list[float]:
    return [(a + b) / 2 for a, b in zip(_by_mean(results), _by_median(results), strict=True)]


def _standings(problems: Sequence[ProblemResults]) -> Standings:
    by_mean, by_median = totals(problems, _by_mean), totals(problems, _by_median)
    sums = [a + b for a, b in zip(by_mean, by_median, strict=True)]
    return Standings(sums, {"score": sums, "mean_ranks": by_mean, "median_ranks": by_median})


CEC2017 = Competition(
    Protocol(
        "cec2017",
        "CEC 2017",
        runs=25,
        dims=(10, 30, 50, 100),
        budget_per_dim=20_000,
        checkpoint_percents=(10, 50, 100),
        error_targets=(),
        complexity=MEAN_OVER_PROBLEMS,
    ),
    Citation(
        "wu2017cec",
        "G. Wu, R. Mallipeddi and P. N. Suganthan",
        "Problem Definitions and Evaluation Criteria for the CEC 2017 Competition and Special "
        "Session on Constrained Single Objective Real-Parameter Optimization",
        "National University of Defense Technology",
        2016,
    ),
    Ranking(
        "CEC 2017 rank",
        _standings,
        _ranks,
        dict.fromkeys(("Total rank", "By mean", "By median"), plain),
        "By mean: feasibility rate, then mean violation, then mean objective. By median: the "
        "median run, feasible first. Lower is better.",
        ties=lowest_ranks,
        needs=Detail.FINALS,
    ),
    Presentation(tables=["checkpoints"], checkpoint_rows=_ROWS, plots=["best runs"]),
    superseded={
        "original": "The original revision: C09, C15 and C24 are those of the organisers' earlier "
        "program, and not of their current one."
    },
    program=Program(
        "cec17_test_COP",
        "constrained",
        first_point_only=dict.fromkeys(("C18", "C27"), "the organisers' Matlab code before 2024"),
    ),
)
