"""CEC 2019, the 100-digit challenge: ten functions, each of its own dimension, and no budget."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from .._datamodel._protocol import TEN_DIGIT_TARGETS, Protocol
from ..statistics._digits import DIGIT_ERRORS, correct_digits, counted_runs, digit_score
from ..statistics._ranks import ProblemResults, mean_ranks, totals
from ..statistics._run_sets import Detail, RunSet
from ._competition import ByProblem, Citation, Competition, Presentation, Program
from ._organisers_program import NUMBERED_FILES
from ._rankings import Ranking, Standings
from ._submission_files import SubmissionFiles

_hundredths = "{:.2f}".format


@dataclass(frozen=True)
class DigitFiles(SubmissionFiles):
    """A function's file has a column for each counted run, and tabs between the columns.

    Its rows are the evaluations that first reached 1 to 10 digits, and last those at the end.
    """

    unreadable: str = "holds counts of evaluations, and no values; compare the runs' final values"

    def members(
        self,
        stem: str,
        run_sets: Sequence[RunSet],
        numbers: Mapping[str, int],
        about: Sequence[str],
    ) -> Iterator[tuple[str, str | bytes]]:
        for run_set in run_sets:
            case, columns = run_set.case, []
            for run in counted_runs(run_set):
                hits = dict(zip(case.error_targets, run.error_hits, strict=True))
                reached = DIGIT_ERRORS[: correct_digits(run_set.outcome(run).value)]
                firsts = [str(hits[error]) if error in reached else "" for error in DIGIT_ERRORS]
                columns.append([*firsts, str(run.evaluations)])
            text = "".join("\t".join(row) + "\n" for row in zip(*columns, strict=True))
            yield self.pattern.format(name=stem, number=case.number, dim=case.dim), text


def _scores(results: ProblemResults) -> list[Fraction]:
    return [digit_score(run_set) for run_set in results]


def _standings(problems: Sequence[ProblemResults]) -> Standings:
    scores = totals(problems, _scores)
    return Standings([-score for score in scores], {"score": scores})


CEC2019 = Competition(
    Protocol(
        "cec2019",
        "CEC 2019",
        runs=50,
        dims=(),
        budget_is_official=False,
        checkpoint_percents=(10, 50, 100),
        excluded=frozenset((f"cec2019/F{number}", 2) for number in range(4, 11)),
        stop_error=DIGIT_ERRORS[-1],
        success_error=DIGIT_ERRORS[-1],
        error_targets=TEN_DIGIT_TARGETS,
        violation_targets=(),
    ),
    Citation(
        "price2018cec",
        "K. V. Price, N. H. Awad, M. Z. Ali and P. N. Suganthan",
        "Problem Definitions and Evaluation Criteria for the 100-Digit Challenge Special Session "
        "and Competition on Single Objective Numerical Optimization",
        "Nanyang Technological University",
        2018,
    ),
    Ranking(
        "CEC 2019 score",
        _standings,
        lambda results: mean_ranks([-score for score in _scores(results)]),
        {"Score": _hundredths},
        "The sum over the functions of the mean number of correct digits, at most ten, in the "
        "better half of the runs. Higher is better. The competition had no budget, so these scores "
        "cannot be set beside its entries'.",
        higher_is_better=True,
        needs=Detail.FINALS,
    ),
    Presentation(
        tables=["digits", "final errors"],
        comparison_tables=[
            ByProblem(
                "scores",
                "Score on each problem",
                "The mean number of correct digits in the better half of the runs.",
                lambda results: [_hundredths(float(score)) for score in _scores(results)],
                lambda results: [float(score) for score in _scores(results)],
                higher_is_better=True,
            )
        ],
    ),
    submission=DigitFiles(),
    program=Program(
        "cec19_test_func",
        peers=["minionpy", "opfunu"],
        opens=NUMBERED_FILES,
        opens_none=["F1", "F2", "F3"],
        in_extended=["F1", "F2", "F3"],
        port_prefix="cec",
    ),
)
