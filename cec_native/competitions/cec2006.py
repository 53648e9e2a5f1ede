"""CEC 2006: 24 constrained problems, each of its own dimension."""

from collections.abc import Sequence

from .._datamodel._protocol import MEAN_OVER_PROBLEMS, Protocol
from .._datamodel._records import Floats
from .._formatting import MEAN_VIOLATION, percent
from ..statistics._ranks import (
    ProblemResults,
    lowest_ranks,
    mean_ranks,
    means,
    median_ranks,
    totals,
)
from ._competition import Citation, Competition, Presentation, Program
from ._rankings import Ranking, Standings, decimals, plain
from ._success_tables import success_tables


def _performance_ranks(results: ProblemResults) -> list[float]:
    return mean_ranks([run_set.success().performance for run_set in results])


def _ranks(results: ProblemResults) -> list[float]:
    rates = [(-run_set.success_rate, -run_set.feasible_rate) for run_set in results]
    parts = zip(rates, _performance_ranks(results), median_ranks(results), strict=True)
    return lowest_ranks(list(parts))


def _failures_last(results: ProblemResults) -> list[float]:
    ranks = lowest_ranks([run_set.success().performance for run_set in results])
    return [r if s.success_rate else len(results) for r, s in zip(ranks, results, strict=True)]


def _standings(problems: Sequence[ProblemResults]) -> Standings:
    counted = [results for results in problems if results[0].case.name != "g20"] or problems
    feasible = means(counted, lambda results: [run_set.feasible_rate for run_set in results])
    success = means(counted, lambda results: [run_set.success_rate for run_set in results])
    four = {
        "objective_rank": lowest_ranks(totals(counted, lambda c: median_ranks(c, lowest_ranks))),
        "feasible_rate_rank": lowest_ranks([-rate for rate in feasible]),
        "success_rate_rank": lowest_ranks([-rate for rate in success]),
        "success_performance_rank": lowest_ranks(totals(counted, _failures_last)),
    }
    sums = [sum(ranks) for ranks in zip(*four.values(), strict=True)]
    values = {"score": sums, **four, "success_rate": success, "feasible_rate": feasible}
    values["performance_rank"] = means(counted, _performance_ranks)
    values["median_rank"] = means(counted, median_ranks)
    remark = " g20, which has no known feasible point, does not count."
    return Standings(sums, values, remark if len(counted) < len(problems) else "")


def _printed_g17(x: Floats) -> Floats:
    x1, x2 = x[:, 0], x[:, 1]
    return (30 + (x1 >= 300)) * x1 + (28 + (x2 >= 100) + (x2 >= 200)) * x2


CEC2006 = Competition(
    Protocol(
        "cec2006",
        "CEC 2006",
        runs=25,
        dims=(),
        fixed_budget=500_000,
        checkpoint_percents=(1, 10, 100),
        success_error=1e-4,
        complexity=MEAN_OVER_PROBLEMS,
    ),
    Citation(
        "liang2006cec",
        "J. J. Liang, T. P. Runarsson, E. Mezura-Montes, M. Clerc, P. N. Suganthan, "
        "C. A. Coello Coello and K. Deb",
        "Problem Definitions and Evaluation Criteria for the CEC 2006 Special Session on "
        "Constrained Real-Parameter Optimization",
        "Nanyang Technological University",
        2006,
    ),
    Ranking(
        "CEC 2006 rank",
        _standings,
        _ranks,
        dict.fromkeys(("Sum", "f", "FR", "SR", "SP"), plain)
        | {"Success rate": percent, "Feasible rate": percent}
        | {"Mean SP rank": decimals, "Mean median rank": decimals},
        "The sum of four ranks, of which lower is better: by the median run's objective (f), the "
        "feasible rate (FR), the success rate (SR) and the success performance (SP).",
        ties=lowest_ranks,
    ),
    Presentation(
        tables=["checkpoints", "success"],
        checkpoint_rows=["Best", "Median", "Worst", "c", MEAN_VIOLATION, "Mean", "Std"],
        plots=["median errors", "median runs"],
        comparison_tables=success_tables("A run succeeds at a feasible error of at most 0.0001."),
        comparison_plots=["median runs", "success performance"],
    ),
    program=Program(
        "{name}",
        "point",
        peers=["pygmo", "pymoo"],
        undefined_outside=["g17"],
        other_objectives={
            "g17": (
                _printed_g17,
                "the report's objective, which the organisers' program does not compute",
            )
        },
    ),
)
