"""Files of regular samples as runs like our own, and what in them cannot be right."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .._datamodel._records import Best, Case, Floats, RunRecord, Trace
from .._formatting import listed
from ..competitions._sample_files import Limits, SampleFiles
from ..statistics._u_score import Trials
from ._submission_files import Matrix, SubmissionFile, rises


def _trials(matrix: Matrix) -> Trials:
    return Trials.of(matrix.errors.T, 0.0 if matrix.violations is None else matrix.violations.T)


def _hits(found_at: NDArray[np.int64], curve: Floats, targets: tuple[float, ...]) -> list[int]:
    """0 is never."""
    first = np.searchsorted(-np.minimum.accumulate(curve), np.negative(targets))
    return list(np.append(found_at, 0)[first].tolist())


def trials_of(case: Case, matrix: Matrix) -> Iterator[RunRecord]:
    """Whatever a run reached, it reached at the next sample."""
    counts = np.arange(1, len(matrix.errors) + 1) * case.sample_step
    tabled = np.searchsorted(counts, case.checkpoints).tolist()
    for run, (f, feasible_f, sums) in enumerate(
        zip(matrix.errors.T, *_trials(matrix), strict=True), 1
    ):
        means = sums / max(1, case.constraints)
        violation = np.where(np.isinf(means), np.nan, means)
        bits = np.stack([f, violation]).view(np.int64)
        changed = np.append(True, (bits[:, 1:] != bits[:, :-1]).any(axis=0))
        since = np.maximum.accumulate(counts * changed)
        moments = [
            Best(int(since[i]), float(f[i]), float(violation[i]), 0, (0, 0, 0)) for i in tabled
        ]
        yield RunRecord(
            case.problem,
            case.dim,
            run,
            evaluations=case.budget,
            f_best=0.0 if case.error_targets else None,
            best=moments[-1],
            best_x=None,
            checkpoints=tuple(moments),
            first_feasible=_hits(counts, means, (0.0,))[0] or None,
            error_hits=tuple(at or None for at in _hits(counts, feasible_f, case.error_targets)),
            violation_hits=tuple(at or None for at in _hits(counts, means, case.violation_targets)),
            trace=Trace(counts[changed], f[changed], violation[changed]),
        )


def _faults(matrix: Matrix, limits: Limits) -> Iterator[str]:
    """Each is a sentence with a place for the files' names."""
    values, violations = _trials(matrix)
    feasible = values[np.isfinite(values)]
    if (feasible < limits.least_value).any():
        yield f"A feasible value is below {limits.least_value:g} in {{}}: {limits.meaning}."
    if (feasible > limits.greatest_value).any():
        yield f"A value is above {limits.greatest_value:g} in {{}}: {limits.meaning}."
    if (violations < limits.least_violation).any():
        yield f"A violation is below the least possible in {{}}: {limits.meaning}."
    if matrix.violations is None:
        return
    if (matrix.violations < 0).any():
        yield (
            "A violation is negative in {}. It is taken as feasible, but the column seems to be a "
            "signed sum, in which a slack constraint can hide a violated one."
        )
    if rises(values.T):
        yield "The least feasible value rises, or is lost, from one sample to the next in {}."
    if np.isinf(violations[:, -1]).any():
        yield "A run ends with neither a feasible value nor a violation, and ranks last, in {}."


def impossibilities(
    matrices: Mapping[SubmissionFile, Matrix],
    cases: Mapping[SubmissionFile, Case],
    files: SampleFiles,
) -> list[str]:
    where = defaultdict(list)
    for file, matrix in matrices.items():
        for fault in _faults(matrix, files.limits.get(cases[file].name, Limits(""))):
            where[fault].append(Path(file.shown).name)
    return [fault.format(listed(names, 3)) for fault, names in where.items()]
