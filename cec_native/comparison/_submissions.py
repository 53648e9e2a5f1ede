"""Other people's submissions, as results like our own."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._datamodel._protocol import Protocol
from .._datamodel._records import Best, Case, Floats, RunRecord, Settings, Trace
from .._formatting import listed
from ..competitions import Competition
from ..competitions._sample_files import SampleFiles
from ..problems import ProblemInfo, problem
from ..results import Results
from ._sample_rows import read_samples
from ._sample_runs import impossibilities, trials_of
from ._submission_files import Matrix, SubmissionFile, read_matrix, rises
from ._submission_origins import Bundle, Numbering

ZERO = 1e-8
BELOW_ZERO = 1e-3
"""An error further below zero than this is no error of these functions."""


class Submission(NamedTuple):
    results: Results
    """The objective of its runs is the error."""
    notes: list[str]
    readings: list[str]
    """How files were read, where that was not just as they are written."""


def case_of(
    rules: Protocol, dim: int, info: ProblemInfo, runs: int, checkpoints: tuple[int, ...] = ()
) -> Case:
    checkpoints = checkpoints or rules.checkpoints(dim)
    return Case(
        info.id,
        dim,
        runs,
        checkpoints[-1],
        checkpoints,
        separable=info.separable,
        rotated=info.rotated,
        n_ineq=info.n_ineq,
        n_eq=info.n_eq,
        stop_error=None if rules.is_sampled else ZERO,
        violation_targets=rules.violation_targets,
        sample_step=rules.sample_step_per_dim * dim,
        error_targets=rules.error_targets,
        competition=rules.name,
    )


def _solved(matrix: Matrix) -> NDArray[np.bool_]:
    """Where files count evaluations, a solved run holds the target itself."""
    return matrix.errors < ZERO if matrix.evaluations is None else matrix.errors <= ZERO


def _contradicted(case: Case, matrix: Matrix) -> NDArray[np.bool_]:
    """The solved runs whose FEterm is not between the checkpoints at which they became so."""
    solved, times = _solved(matrix), np.array(case.checkpoints)[:, None]
    if (ends := matrix.evaluations) is None:
        return np.zeros(solved.shape[1], bool)
    # Entries record at the end of a generation, so a checkpoint may be a little late.
    slack = case.budget // 100
    wrong = np.where(solved, ends > times + slack, ends < times - slack)
    return np.asarray(solved[-1] & (wrong.any(axis=0) | (ends < 1)))


def _records(case: Case, matrix: Matrix, ours: bool) -> Iterator[RunRecord]:
    # Our own zip may have had another budget, and so other checkpoints.
    contradicted = _contradicted(case, matrix) & (not ours)
    for k, errors in enumerate(np.where(_solved(matrix), 0.0, matrix.errors).T):
        times = list(case.checkpoints)
        if matrix.evaluations is not None and errors[-1] == 0 and not contradicted[k]:
            end = int(matrix.evaluations[k])
            times = np.where(errors == 0, end, np.minimum(times, end)).tolist()
        yield _record(case, k + 1, errors, times)


def _record(case: Case, number: int, errors: Floats, times: list[int]) -> RunRecord:
    """Unless its file says when, whatever a run reached it reached at the next checkpoint."""
    reached = errors <= np.array(case.error_targets)[:, None]
    moments = [
        Best(at, error, 0.0 if error == error else error, 0, (0, 0, 0))
        for at, error in zip(times, errors.tolist(), strict=True)
    ]
    until = int(np.argmax(errors == 0)) + 1 if (errors == 0).any() else len(errors)
    return RunRecord(
        case.problem,
        case.dim,
        number,
        evaluations=times[until - 1],
        f_best=0.0,
        best=moments[until - 1] if errors[-1] == 0 else moments[-1],
        best_x=None,
        checkpoints=tuple(moments),
        first_feasible=1,
        error_hits=tuple(times[row.argmax()] if row.any() else None for row in reached),
        violation_hits=(),
        trace=Trace(np.array(times[:until]), errors[:until], np.zeros(until)),
    )


def _is_copy(file: SubmissionFile, other: SubmissionFile) -> bool:
    """Under another suffix, as some entries send each file twice."""
    return Path(file.shown).stem == Path(other.shown).stem and file.read() == other.read()


def _check(matrices: Mapping[SubmissionFile, Matrix], declared: bool) -> None:
    usual = Counter(matrix.errors.shape[1] for matrix in matrices.values()).most_common(1)[0][0]
    for file, matrix in matrices.items():
        errors = matrix.errors
        if errors.shape[1] != usual and not declared:
            raise ValueError(f"{file.shown} has {errors.shape[1]} runs, and other files {usual}")
        if matrix.violations is None and (errors < -BELOW_ZERO).any():
            raise ValueError(
                f"{file.shown} holds {np.nanmin(errors):g}; an error is never negative"
            )


def _doubts(
    matrices: Mapping[SubmissionFile, Matrix], cases: Mapping[SubmissionFile, Case]
) -> Iterator[str]:
    def where(has: Callable[[Case, Matrix], object]) -> str:
        return listed((Path(f.shown).name for f, m in matrices.items() if has(cases[f], m)), 3)

    if files := where(lambda _, matrix: rises(matrix.errors)):
        yield f"An error rises from one checkpoint to the next in {files}."
    if files := where(lambda _, matrix: np.isnan(matrix.errors[-1]).any()):
        yield f"A final error is NaN, which ranks last, in {files}."
    optima = {id: problem(id, 10).f_best or 0.0 for id in {c.problem for c in cases.values()}}
    telling = sum(optimum > 0 for optimum in optima.values()) > 3
    if telling and not where(lambda case, m: not (m.errors >= optima[case.problem]).all()):
        yield "No value is below its function's F*, so these may be function values, not errors."


def read_submission(
    bundle: Bundle, competition: Competition, numbering: Numbering | None = None
) -> Submission:
    rules, name = competition.protocol, bundle.name
    if competition.submission is None:
        raise ValueError(f"{bundle.shown} cannot be of {rules.title}, which has no such files")
    infos, readings = bundle.problems(competition, numbering)
    by_problem: dict[tuple[str, int], SubmissionFile] = {}
    for file in sorted(infos, key=lambda f: (f.name.dim, f.name.function, f.name.setting)):
        key = infos[file].id, file.name.dim
        twin = by_problem.get(key)
        if twin and rules.includes(*key) and not (rules.is_sampled and _is_copy(file, twin)):
            raise ValueError(f"{twin.shown} and {file.shown} are of one problem")
        by_problem[key] = file
    chosen = [file for key, file in by_problem.items() if rules.includes(*key)]
    if not chosen:
        raise ValueError(
            f"{bundle.files[0].shown} is outside the {rules.title} protocol, as are all of {name}"
        )
    notes = []
    if unused := [file for key, file in by_problem.items() if not rules.includes(*key)]:
        problems = [f"{infos[file].name} at D = {file.name.dim}" for file in unused]
        shown = listed(problems).replace(", ", "; ")
        notes.append(f"Files outside the protocol are left out: {shown}.")
    constrained = infos[chosen[0]].n_ineq + infos[chosen[0]].n_eq > 0
    if rules.is_sampled:
        matrices = read_samples(chosen, rules, constrained)
    else:
        matrices = {file: read_matrix(file, competition) for file in chosen}
    read_as = defaultdict(list)
    for file, matrix in matrices.items():
        for note in matrix.notes:
            read_as[note].append(Path(file.shown).name)
    readings += [f"A file is {note}: {listed(names, 3)}." for note, names in read_as.items()]
    declared, ours = bundle.declared(competition), bundle.is_ours(competition)
    _check(matrices, bool(declared))
    cases = {
        f: case_of(rules, f.name.dim, infos[f], m.errors.shape[1]) for f, m in matrices.items()
    }
    records = trials_of if rules.is_sampled else partial(_records, ours=ours)
    runs = tuple(run for file, case in cases.items() for run in records(case, matrices[file]))
    results = Results(Settings(name, name, tuple(cases.values())), runs)
    notes += [*(declared or results.departures), *(() if constrained else _doubts(matrices, cases))]
    if isinstance(competition.submission, SampleFiles):
        readings += impossibilities(matrices, cases, competition.submission)
    odd = [Path(f.shown).name for f, m in matrices.items() if _contradicted(cases[f], m).any()]
    if odd and not ours:
        readings.append(
            f"FEterm contradicts the errors at the checkpoints in {listed(odd, 3)}. Such a "
            "run is taken to end at the first checkpoint at which it is solved."
        )
    if bundle.left_out:
        names = listed((Path(file.shown).name for file in bundle.left_out), 3)
        readings.append(
            f"Files that fit no competition are taken for summaries, and left out: {names}."
        )
    return Submission(results, notes, readings)
