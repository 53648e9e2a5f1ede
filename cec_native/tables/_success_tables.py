"""Success rates and success performance, as CEC 2006 presents them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from .._formatting import ABSENT, count, percent
from ..documents._model import Line, Panel, Plot, Table
from ..plots._convergence_plots import Curves
from ..statistics._run_sets import Entries, RunSet
from ._result_tables import ByProblem, marked_labels, with_shortfall


def success_table(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    suite = run_sets[0].case.suite
    rows = []
    for label, run_set in zip(marked_labels(run_sets), run_sets, strict=True):
        success = run_set.success()
        rates = percent(run_set.summary().feasible_rate), percent(success.rate)
        performance = count(success.performance) if success.rate else ABSENT
        rows.append([label, *map(count, success[:5]), *rates, performance])
    yield Table(
        f"{suite}-success",
        "FES to reach a feasible error of at most 0.0001, feasible rate, success rate and success "
        "performance.",
        [
            *("Prob.", "Best", "Median", "Worst", "Mean", "Std"),
            *("Feasible rate", "Success rate", "Success performance"),
        ],
        rows,
        note=with_shortfall("Best to Std are over the successful runs.", run_sets),
    )


def _success_cell(run_set: RunSet) -> str:
    own = run_set.success()
    return f"{percent(own.rate)} ({count(own.performance)})" if own.rate else "0%"


SUCCESS = ByProblem(
    "success",
    "Success rate, with the success performance in brackets",
    "A run succeeds at a feasible error of at most 0.0001.",
    lambda results: [_success_cell(run_set) for run_set in results],
)


def _relative(results: Sequence[RunSet]) -> list[float]:
    """Infinite without a success, and NaN where no algorithm has one."""
    own = [run_set.success().performance for run_set in results]
    return [performance / min(own) for performance in own]


RELATIVE_PERFORMANCE = ByProblem(
    "relative-performance",
    "Success performance, divided by that of the best algorithm",
    "A dash is no success.",
    lambda results: [f"{x:.4f}" if math.isfinite(x) else ABSENT for x in _relative(results)],
    _relative,
)


def performance_distribution(entries: Entries, _: Curves) -> Iterator[Plot]:
    problems = list(zip(*entries.values(), strict=True))
    solved = np.array([row for row in map(_relative, problems) if 1 in row])
    if not solved.size:
        return
    steps = np.unique([*solved[np.isfinite(solved)], 2 * solved[np.isfinite(solved)].max()])
    lines = [
        Line(
            label, np.repeat(steps, 2)[1:], np.repeat((own[:, None] <= steps).mean(axis=0), 2)[:-1]
        )
        for label, own in zip(entries, solved.T, strict=True)
    ]
    yield Plot(
        f"{problems[0][0].case.suite}-relative-performance",
        "Distribution of the success performance, divided by that of the best algorithm, over the "
        f"problems on which some algorithm succeeded ({len(solved)}).",
        [Panel("", lines, "success performance / best", "problems", y_scale="share")],
    )
