"""The one way to make run records from the curves, or the final values, that were read."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .._datamodel._protocol import Protocol
from .._datamodel._records import Best, Floats, RunRecord, Trace
from ..competitions._submission_files import RunMatrix
from ..statistics._run_sets import Detail, Outcome, Rounding, RunSet, Summary, mean
from ._reading import StatedStatistics


def _hits(
    curves: Floats, times: NDArray[np.int64], targets: tuple[float, ...]
) -> list[list[int | None]]:
    """For each run, the time at which its curve first reached each target. None is never."""
    least = np.minimum.accumulate(np.fmin(curves, np.inf), axis=1)
    first = (least[:, :, None] > np.array(targets)).sum(axis=1)
    padded = np.hstack([times.astype(object), np.full((len(times), 1), None)])
    hits: list[list[int | None]] = np.take_along_axis(padded, first, axis=1).tolist()
    return hits


def _runs(matrix: RunMatrix) -> list[RunRecord]:
    """A run reached each value at the next count, unless its end says that it was sooner."""
    case = matrix.case
    # From here on a run is a row. Its first column is the time before it had any point.
    counts = np.array([0, *matrix.counts])
    f = np.insert(matrix.values.T, 0, np.nan, axis=1)
    stated = np.broadcast_to(matrix.violations, matrix.values.shape).T
    violation = np.insert(stated, 0, np.nan, axis=1)
    violation[~np.isfinite(f) & ~(violation > 0)] = np.nan
    feasible_f = np.where(violation == 0, f, np.inf)

    solved = feasible_f < (case.stop_error or -np.inf)
    solved &= solved[:, -1:]
    ends = np.where(solved[:, -1], counts[solved.argmax(axis=1)], case.budget)
    ends = np.where(np.isnan(matrix.ends), ends, np.minimum(matrix.ends, 2**62)).astype(np.int64)
    times = np.where(solved, ends[:, None], np.minimum(counts, ends[:, None]))

    bits = np.stack([f, violation]).view(np.int64)
    changed = np.insert((bits[:, :, 1:] != bits[:, :, :-1]).any(axis=0), 0, False, axis=1)
    found_at = np.where(changed, times, 0).max(axis=1)
    first_feasible = _hits(violation, times, (0.0,))
    error_hits = _hits(feasible_f, times, case.error_targets)
    violation_hits = _hits(violation, times, case.violation_targets)

    runs = []
    for k in range(len(f)):
        best = Best(int(found_at[k]), float(f[k, -1]), float(violation[k, -1]), 0, (0, 0, 0))
        kept = changed[k]
        run = RunRecord(
            case.problem,
            case.dim,
            k + 1,
            evaluations=int(ends[k]),
            f_best=0.0 if case.error_targets else None,
            best=best,
            best_x=None,
            checkpoints=(best,),
            first_feasible=first_feasible[k][0],
            error_hits=tuple(error_hits[k]),
            violation_hits=tuple(violation_hits[k]),
            trace=Trace(times[k][kept], f[k][kept], violation[k][kept]),
        )
        runs.append(run)
    return runs


def _detail(matrix: RunMatrix) -> Detail:
    if isinstance(matrix, StatedStatistics):
        return Detail.MEAN if math.isnan(matrix.values[0, 1]) else Detail.BEST
    return Detail.HISTORY if len(matrix.counts) > 1 else Detail.FINALS


def run_set_of(matrix: RunMatrix, rules: Protocol) -> RunSet:
    """Make the runs of one problem, in which the objective is the error if the optimum is known."""
    detail = _detail(matrix)
    # A comparison tables only the final values, and takes the earlier ones from the traces.
    matrix = replace(matrix, case=replace(matrix.case, checkpoints=(matrix.case.budget,)))
    roundings = np.broadcast_to(matrix.roundings, matrix.values.shape[1]).tolist()
    if isinstance(matrix, StatedStatistics):
        (centre, best), (of_mean, of_best) = matrix.values[0].tolist(), roundings
        nothing = Outcome(math.nan, math.nan)
        first = Outcome(best, 0.0) if matrix.feasible_rate and detail == Detail.BEST else nothing
        rate = matrix.feasible_rate
        summary = Summary(first, nothing, nothing, math.nan, centre, matrix.std, rate, math.nan)
        rounding = Rounding(of_mean, matrix.std_rounding, of_best)
        return RunSet(matrix.case, (), rules, detail, summary, rounding)
    run_set = RunSet(matrix.case, _runs(matrix), rules, detail)
    if not any(roundings):
        return run_set
    ranked = [roundings[run.run - 1] for run in run_set.ranked()]
    middle = max(ranked[len(ranked) // 2], ranked[~(len(ranked) // 2)])
    rounding = Rounding(mean(roundings), max(roundings), ranked[0], middle, tuple(roundings))
    return replace(run_set, rounding=rounding)
