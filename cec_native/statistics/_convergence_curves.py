"""The median or the mean of an algorithm's runs, against the number of evaluations."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._datamodel._protocol import trace_grid
from .._datamodel._records import Floats
from ._run_sets import RunSet
from ._u_score import trials_of


class ConvergenceCurve(NamedTuple):
    """An average with a band. It is not finite while too few runs have a feasible, valid point."""

    evaluations: Floats
    low: Floats
    centre: Floats
    high: Floats


def average_curve(run_set: RunSet, average: str, of_violation: bool = False) -> ConvergenceCurve:
    """Average the runs wherever their traces are exact. A run that ended keeps its last value."""
    case, end = run_set.case, max(run.evaluations for run in run_set.runs)
    checkpoints = run_set.protocol.checkpoints(case.dim, case.budget)
    counts = np.unique(np.minimum([*trace_grid(case.budget), *checkpoints], end))
    trials = trials_of(run_set, counts)
    runs = trials.violations / max(1, case.constraints) if of_violation else trials.values
    with np.errstate(invalid="ignore", over="ignore"):
        if average == "mean":
            centre, spread = runs.mean(axis=0), runs.std(axis=0, ddof=min(1, len(runs) - 1))
            low = np.maximum(centre - spread, runs.min(axis=0))
            high = np.minimum(centre + spread, runs.max(axis=0))
        else:
            # As in the tables, a constrained problem's median is a run, and never between two.
            between = not run_set.constrained
            quartiles = (0.25, 0.5, 0.75)
            low, centre, high = np.quantile(
                runs, quartiles, axis=0, method="linear" if between else "higher"
            )
    return ConvergenceCurve(counts.astype(float), low, centre, high)
