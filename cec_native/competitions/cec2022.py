"""CEC 2022: twelve bound-constrained functions."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from .._datamodel._protocol import Protocol, on_one_problem
from ..statistics._groups import classes
from ..statistics._ranks import ProblemResults, mean_ranks, nan_last, totals, wins
from ..statistics._run_sets import RunSet
from ._competition import ByProblem, Citation, Competition, Presentation, Program
from ._organisers_program import NUMBERED_FILES
from ._rankings import Ranking, Standings, halves, scaled_remark
from ._submission_files import SubmissionFiles
from ._t0_programs import carried_over


def _run_orders(run_set: RunSet) -> list[tuple[int, float]]:
    """Order the runs that reached the target by their evaluations, then the others by error."""
    return [
        (0, at) if (at := run_set.solved_at(run)) else (1, nan_last(run_set.outcome(run).value))
        for run in run_set.runs
    ]


def _scores(results: ProblemResults) -> list[Fraction]:
    return wins([_run_orders(run_set) for run_set in results])


def _standings(problems: Sequence[ProblemResults]) -> Standings:
    scores = totals(problems, _scores)
    return Standings([-score for score in scores], {"score": scores}, scaled_remark(problems))


_SCORE_TABLE = ByProblem(
    "scores",
    "Score on each problem",
    "The sum of the ranks of an algorithm's n runs, less n(n + 1)/2.",
    lambda results: [halves(float(score)) for score in _scores(results)],
)

CEC2022 = Competition(
    Protocol(
        "cec2022",
        "CEC 2022",
        runs=30,
        dims=(10, 20),
        budget_by_dim={10: 200_000, 20: 1_000_000},
        stop_error=1e-8,
        success_error=1e-8,
        violation_targets=(),
        complexity=on_one_problem("cec2022/F1", (10, 20), partial(carried_over, 200_000)),
    ),
    Citation(
        "kumar2022cec",
        "A. Kumar, K. V. Price, A. W. Mohamed, A. A. Hadi and P. N. Suganthan",
        "Problem Definitions and Evaluation Criteria for the CEC 2022 Special Session and "
        "Competition on Single Objective Bound Constrained Numerical Optimization",
        "Nanyang Technological University",
        2021,
    ),
    Ranking(
        "CEC 2022 score",
        _standings,
        lambda results: mean_ranks([-score for score in _scores(results)]),
        {"Score": halves},
        "On each problem all runs are ranked together: those that reached 10⁻⁸ by their "
        "evaluations, then the others by their error. The score counts the rivals' runs that an "
        "algorithm's runs beat, and half of those that they tie. Higher is better.",
        higher_is_better=True,
    ),
    Presentation(comparison_tables=[_SCORE_TABLE]),
    subgroups=classes(Unimodal=(1, 1), Basic=(2, 5), Hybrid=(6, 8), Composition=(9, 12)),
    submission=SubmissionFiles(ends_with_evaluations=True),
    program=Program("cec22_test_func", peers=["minionpy", "opfunu", "ioh"], opens=NUMBERED_FILES),
)
