"""CEC 2010: 18 scalable constrained problems, with no known optima."""

from collections.abc import Sequence

from .._datamodel._protocol import MEAN_OVER_PROBLEMS, Protocol
from .._formatting import MEAN_VIOLATION
from ..statistics._ranks import ProblemResults, lowest_ranks, nan_last, ranks_by, totals
from ..statistics._run_sets import Detail, RunSet
from ._competition import Citation, Competition, Presentation, Program
from ._rankings import Ranking, Standings, decimals, plain


def _key(run_set: RunSet) -> tuple[float, float]:
    summary = run_set.summary()
    rate = summary.feasible_rate
    if rate == 1:
        return -rate, nan_last(summary.mean)
    return -rate, nan_last(summary.vio) if rate == 0 else 0.0


def _ranks(results: ProblemResults) -> list[float]:
    return ranks_by(_key, results, lowest_ranks)


def _standings(problems: Sequence[ProblemResults]) -> Standings:
    sums = totals(problems, _ranks)
    return Standings(sums, {"score": [rank / len(problems) for rank in sums], "total_rank": sums})


CEC2010 = Competition(
    Protocol(
        "cec2010",
        "CEC 2010",
        runs=25,
        dims=(10, 30),
        budget_per_dim=20_000,
        checkpoint_percents=(10, 50, 100),
        error_targets=(),
        complexity=MEAN_OVER_PROBLEMS,
    ),
    Citation(
        "mallipeddi2010cec",
        "R. Mallipeddi and P. N. Suganthan",
        "Problem Definitions and Evaluation Criteria for the CEC 2010 Competition on Constrained "
        "Real-Parameter Optimization",
        "Nanyang Technological University",
        2010,
    ),
    Ranking(
        "CEC 2010 rank",
        _standings,
        _ranks,
        {"Average rank": decimals, "Total rank": plain},
        "A problem ranks algorithms by feasibility rate; at 100% by mean objective, and at 0% by "
        "mean violation. Lower is better.",
        ties=lowest_ranks,
        needs=Detail.FINALS,
    ),
    Presentation(
        tables=["checkpoints"],
        checkpoint_rows=["Best", "Median", "Worst", "c", MEAN_VIOLATION, "Mean", "Std"],
        final_rows=["FR"],
        plots=["named runs", "best runs"],
        named_panels=[("C09", "C10", "C14", "C15"), ("C17", "C18")],
    ),
    program=Program("{name}", "point"),
)
