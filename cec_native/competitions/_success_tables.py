"""A comparison's tables of the success rate and the success performance."""

import math
from collections.abc import Callable, Sequence

from .._formatting import ABSENT, count, percent
from ..statistics._ranks import ProblemResults, relative_performances
from ..statistics._run_sets import Detail
from ._competition import ByProblem


def _success_cells(results: ProblemResults) -> list[str]:
    successes = [run_set.success() for run_set in results]
    return [f"{percent(s.rate)} ({count(s.performance)})" if s.rate else "0%" for s in successes]


def _relative_cells(results: ProblemResults) -> list[str]:
    return [f"{x:.4f}" if math.isfinite(x) else ABSENT for x in relative_performances(results)]


def success_tables(
    rule: str, best_by: Callable[[ProblemResults], Sequence[float]] | None = None
) -> Sequence[ByProblem]:
    """Define both tables. `rule` is a sentence that says when a run succeeds."""
    return [
        ByProblem(
            "success",
            "Success rate, with the success performance in brackets",
            rule,
            _success_cells,
            needs=Detail.HISTORY,
            best_by=best_by,
        ),
        ByProblem(
            "relative-performance",
            "Success performance, divided by that of the best algorithm",
            "A dash is no success.",
            _relative_cells,
            relative_performances,
            needs=Detail.HISTORY,
        ),
    ]
