"""The plain layout: rows that state everything, so that reading them needs no inference."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..competitions._submission_files import RunMatrix
from ._reading import Reading, StatedStatistics

FIRST_COLUMNS = "problem,dim,algorithm,"


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


def _statistics_row(matrix: StatedStatistics) -> dict[str, Any]:
    (mean, best), (of_mean, of_best) = (
        matrix.values[0].tolist(),
        np.asarray(matrix.roundings).tolist(),
    )
    row = {
        "runs": matrix.case.runs,
        "quantity": "error" if matrix.case.error_targets else "f",
        "mean": mean,
        "std": _known(matrix.std),
        "best": _known(best),
        "mean_rounding": of_mean,
        "std_rounding": matrix.std_rounding,
        "best_rounding": of_best,
    }
    if matrix.case.constraints:
        row["feasible_rate"] = matrix.feasible_rate
    return row


def _run_rows(matrix: RunMatrix) -> Iterator[dict[str, Any]]:
    """A run has a row at its first and last checkpoints, and at each other at which it changed."""
    quantity = "error" if matrix.case.error_targets else "f"
    violations = np.broadcast_to(matrix.violations, matrix.values.shape)
    bits = np.stack([matrix.values, violations]).view(np.int64)
    kept = np.insert((bits[:, 1:] != bits[:, :-1]).any(axis=0), 0, True, axis=0)
    kept[-1] = True
    ends, roundings, _ = np.broadcast_arrays(matrix.ends, matrix.roundings, matrix.values[0])
    for run, step in np.argwhere(kept.T).tolist():
        row = {
            "run": run + 1,
            "checkpoint": matrix.counts[step],
            quantity: float(matrix.values[step, run]),
            f"{quantity}_rounding": float(roundings[run]),
            "evaluations": None if math.isnan(ends[run]) else int(ends[run]),
        }
        if matrix.case.constraints:
            row["violation"] = float(violations[step, run])
        yield row


def plain_rows(reading: Reading, protocols: Sequence[str]) -> Iterator[dict[str, Any]]:
    """`protocols` are the competitions that the results may be of, if their source says."""
    for matrix in reading.matrices.values():
        case = matrix.case
        shared = {
            "problem": case.problem,
            "dim": case.dim,
            "algorithm": reading.name,
            "budget": case.budget,
        }
        if protocols:
            shared["protocol"] = " ".join(protocols)
        if reading.instance:
            shared["instance"] = reading.instance
        for row in (
            [_statistics_row(matrix)] if isinstance(matrix, StatedStatistics) else _run_rows(matrix)
        ):
            yield shared | row
