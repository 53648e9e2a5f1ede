"""The files that an entry sends to the organisers: how they are written, and how they are read."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._datamodel._protocol import Protocol
from .._datamodel._records import Case, Floats
from .._formatting import count
from .._system._zip_files import zip_bytes
from ..statistics._run_sets import RunSet
from ._summary_columns import without_summaries

SLACK = 0.01
"""Entries record at the end of a generation, which may be this share of the budget late."""
_FILES_PROBED = 4


class FileWarning(NamedTuple):
    """A warning has these words before and after the names of the files that it applies to."""

    code: str
    opening: str
    closing: str


@dataclass
class RunMatrix:
    """One algorithm's numbers on one problem, with a row for each count and a column for each run.

    A format's `read` takes it with the file's whole matrix in `values`, and fills in the rest.
    """

    place: str
    """The file or line that messages name."""
    case: Case
    values: Floats
    counts: Sequence[int] = ()
    """The evaluations after which each row was recorded."""
    violations: Floats | float = 0.0
    """The mean violations."""
    ends: Floats | float = math.nan
    """The evaluations that each run made, or NaN where that is not known."""
    roundings: Floats | float = 0.0
    """How far each run's printed final value may be from the true one."""
    quantity: str = ""
    """It is "error" or "f" if the source says which the values are."""
    warnings: tuple[FileWarning, ...] = ()

    def warn(self, code: str, opening: str, closing: str = ".") -> None:
        self.warnings += (FileWarning(code, opening, closing),)

    def transpose(self) -> None:
        self.values = self.values.T
        self.warn("transposed", "A file is read transposed, with its columns as rows:")

    def note_summaries(self, names: Sequence[str]) -> None:
        if names:
            summaries = f"its summaries ({', '.join(names)}), which are not runs"
            self.warn("summaries", f"A file is read without {summaries}:")


class WrongShape(ValueError):
    """A file's matrix does not have the number of rows that a competition prescribes."""

    def __init__(self, matrix: RunMatrix, expected: str) -> None:
        height, width = matrix.values.shape
        message = f"{matrix.place}: has {height} rows of {width} numbers; expected {expected}"
        super().__init__(message)
        self.matrix, self.expected = matrix, expected


def is_solved(errors: Floats, case: Case) -> NDArray[np.bool_]:
    """Tell which errors are at most the stop target, which some programs record in place of 0."""
    if case.stop_error is None:
        return np.zeros(errors.shape, bool)
    return errors <= case.stop_error * 1.0001  # Subtracting an optimum blurs the last digits.


def rises(errors: Floats) -> bool:
    """Tell whether a run gets worse down its column, as the best so far cannot."""
    return bool((errors[1:] > errors[:-1]).any())


def drop_summaries(matrices: Sequence[RunMatrix], runs: int) -> None:
    """Remove the columns without labels that are statistics of the others.

    One program wrote all the files, so a few tell whether those of the usual width have any.
    """
    probed = matrices[:: len(matrices) // _FILES_PROBED + 1]
    expected = any(without_summaries(matrix.values, runs).names for matrix in probed)
    for matrix in matrices:
        if expected or matrix.values.shape[1] != runs:
            matrix.values, names = without_summaries(matrix.values, runs)
            matrix.note_summaries(names)


@dataclass(frozen=True)
class SubmissionFiles:
    """Each problem and dimension has a file, with a row a checkpoint and a column a run."""

    pattern: str = "{name}_{number}_{dim}.txt"
    entries_revision: str = "current"
    """The revision on which the published entries ran."""
    revised: Sequence[str] = ()
    """The problems on which that differs from the current one."""
    ends_with_evaluations: bool = False
    """Whether a last row has each run's FEterm. A solved run then holds the target, and not 0."""
    unreadable: str = ""
    """If such files cannot be imported, this says why, after the name of one."""

    def members(
        self,
        stem: str,
        run_sets: Sequence[RunSet],
        numbers: Mapping[str, int],
        about: Sequence[str],
    ) -> Iterator[tuple[str, str | bytes]]:
        """Yield each file's name and content. Only some formats use `numbers` and `about`."""
        for run_set in run_sets:
            case = run_set.case
            least = case.stop_error if self.ends_with_evaluations and case.stop_error else -math.inf
            rows = [
                [f"{max(outcome.value, least):.16e}" for outcome in run_set.outcomes(index)]
                for index in range(len(case.checkpoints))
            ]
            if self.ends_with_evaluations:
                rows.append([str(run_set.solved_at(run) or case.budget) for run in run_set.runs])
            fields = {"number": case.number, "setting": case.setting, "dim": case.dim}
            text = "".join(" ".join(row) + "\n" for row in rows)
            yield self.pattern.format(name=stem, **fields), text

    def read(self, matrices: Sequence[RunMatrix], rules: Protocol, is_ours: bool) -> None:
        """Reduce one entry's matrices to their runs, or refuse one that is not of this format."""
        for matrix in matrices:
            matrix.counts = matrix.case.checkpoints
            _orient(matrix, len(matrix.counts) + (1 if self.ends_with_evaluations else 0))
        drop_summaries(matrices, rules.runs)
        if self.ends_with_evaluations:
            for matrix in matrices:
                _take_feterm(matrix, rules, is_ours)


def _without_run_numbers(table: Floats, rows: int) -> Floats:
    """Remove a first row that is one too many, if it counts up from 0 or 1."""
    is_numbered = table[0, 0] in (0, 1) and set(np.diff(table[0])) == {1}
    return table[1:] if len(table) == rows + 1 and is_numbered else table


def _without_counts(table: Floats, checkpoints: int) -> Floats:
    """Remove a first column that rises at every checkpoint, as no error does."""
    first = table[:checkpoints, 0]
    return table[:, 1:] if (first[1:] > first[:-1]).all() else table


def _orient(matrix: RunMatrix, rows: int) -> None:
    """Bring the checkpoints down the rows, without any numbering of the rows or the columns."""
    checkpoints = len(matrix.counts)
    upright, turned = (_without_run_numbers(t, rows) for t in (matrix.values, matrix.values.T))
    fitting = [table for table in (upright, turned) if len(table) == rows]
    if not fitting:
        raise WrongShape(matrix, f"{rows} rows for {matrix.case.suite}")
    if len(fitting) > 1:
        fitting = [t for t in fitting if not rises(_without_counts(t, checkpoints)[:checkpoints])]
    if not fitting:
        raise ValueError(
            f"{matrix.place}: is square, and the errors fall neither down its columns nor along "
            "its rows, so its runs cannot be told from its checkpoints"
        )
    table = fitting[0]
    if table is turned:
        matrix.transpose()
    matrix.values = _without_counts(table, checkpoints)
    if not matrix.values.size:
        raise ValueError(f"{matrix.place}: holds checkpoints, and no runs")
    last_count = table[checkpoints - 1, 0]
    if matrix.values is not table and last_count > 100:  # Smaller ones are places or percentages.
        check_budget(matrix, last_count)


def is_other_budget(evaluations: float, budget: int) -> bool:
    """Tell whether runs that end here unsolved had another budget, and did not just stop early."""
    return not 0.9 * budget <= evaluations <= (1 + SLACK) * budget


def check_budget(matrix: RunMatrix, evaluations: float) -> None:
    """Warn if runs that end after so many evaluations seem to have had another budget."""
    if is_other_budget(evaluations, matrix.case.budget):
        matrix.warn(
            "other-budget",
            f"The runs end at {count(evaluations)} evaluations in",
            f", so they seem to have had another budget than {count(matrix.case.budget)}.",
        )


def _take_feterm(matrix: RunMatrix, rules: Protocol, is_ours: bool) -> None:
    """Move the last row to the ends of the solved runs, unless their errors contradict it."""
    matrix.values, ends = matrix.values[:-1], matrix.values[-1]
    if (odd := ends[~(np.isfinite(ends) & (ends == np.abs(ends).round()))]).size:
        raise ValueError(
            f"{matrix.place}: its last row holds {odd[0]:g}, where {rules.title} has each run's "
            "number of evaluations (FEterm)"
        )
    solved = is_solved(matrix.values, matrix.case)
    counts, slack = np.array(matrix.counts)[:, None], SLACK * matrix.case.budget
    wrong = np.where(solved, ends > counts + slack, ends < counts - slack).any(axis=0) | (ends < 1)
    wrong &= solved[-1] & (not is_ours)  # Ours may have another budget, and so other checkpoints.
    matrix.ends = np.where(solved[-1] & ~wrong, ends, np.nan)
    if wrong.any():
        matrix.warn(
            "feterm",
            "FEterm contradicts the errors at the checkpoints in",
            ". Such a run is taken to end at the first checkpoint at which it is solved.",
        )
    if not is_ours and not solved[-1].all():
        check_budget(matrix, ends[~solved[-1]].max())


def matlab_text(table: Floats, style: str) -> str:
    """Print a matrix, with NaN and Inf spelled as Matlab's `load` wants them."""
    row = " ".join([style] * table.shape[1]) + "\n"
    text = "".join(row % tuple(numbers) for numbers in table.tolist())
    return text.replace("nan", "NaN").replace("inf", "Inf")


def zipped(
    members: Iterable[tuple[str, str | bytes]], rules: Protocol, departures: Sequence[str]
) -> bytes:
    """Pack an entry's files, with its departures as the comment. No files give no bytes."""
    files = list(members)
    comment = "\n".join([comment_title(rules), *departures]) if departures else ""
    return zip_bytes(files, comment=comment) if files else b""


def name_ending(rules: Protocol, departs: bool) -> str:
    """Return the end of the zip's name, since its files alone may not tell their competition."""
    parts = ["", rules.suite]
    if rules.name:
        parts.append(rules.name)
    if departs:
        parts.append("unofficial")
    return "_".join(parts)


def comment_title(rules: Protocol) -> str:
    """Return the first line of the zip's comment, which lists the departures."""
    return f"Departures from the {rules.title} protocol:"
