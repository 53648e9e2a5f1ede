"""Bringing files of regular samples onto the protocol's evaluation counts."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._datamodel._protocol import Protocol
from .._datamodel._records import Floats
from .._formatting import count
from ..textfiles import TRANSPOSED, read_table, summaries_note
from ._mat_files import is_mat, read_mat
from ._submission_files import Matrix, SubmissionFile
from ._summary_columns import without_summaries

_MOST_EXTRA_ROWS = 2
"""The initial sample, and a last row of evaluation counts."""
_SLACK = 0.01
"""Of the budget. Entries count to the end of a generation."""
_COUNT_ROW = "read without its last row, which counts evaluations"
_OFF_GRID = "sampled at other counts than the protocol's, so each value counts from the next sample"


def read_numbers(file: SubmissionFile, notes: list[str]) -> Floats:
    content = file.read()
    if is_mat(content):
        return read_mat(content, file.shown)
    return read_table(content, name=file.shown, of_runs=True, notes=notes)


def is_as_long(length: int, rules: Protocol) -> bool:
    return 0 <= length - len(rules.samples(rules.dims[0])) <= _MOST_EXTRA_ROWS


def misfit(file: SubmissionFile, shape: tuple[int, ...], protocols: Sequence[Protocol]) -> str:
    lengths = {rules.suite: len(rules.samples(rules.dims[0])) for rules in protocols}
    expected = ", or ".join(f"{n} or {n + 1} samples of {suite}" for suite, n in lengths.items())
    return f"{file.shown}: has {shape[0]} rows of {shape[1]} numbers; expected {expected}"


def _upright(file: SubmissionFile, rules: Protocol, notes: list[str]) -> Floats:
    table = read_numbers(file, notes)
    height, width = table.shape
    if not is_as_long(max(height, width), rules) or is_as_long(min(height, width), rules):
        raise ValueError(misfit(file, table.shape, [rules]))
    notes += [TRANSPOSED] * (width > height)
    return table.T if width > height else table


def _by_counts(file: SubmissionFile, table: Floats, grid: range, notes: list[str]) -> Floats:
    """The other columns, at the samples that the first column counts."""
    if not table[0, 0] < table[1, 0]:  # the initial population may outlast the first sample
        table = table[1:]
    counts = table[:, 0]
    if not (np.diff(counts) > 0).all() or abs(counts[-1] / grid[-1] - 1) > _SLACK:
        raise ValueError(
            f"{file.shown}: its first column seems to count evaluations, but it goes from "
            f"{counts[0]:g} to {counts[-1]:g}, and does not rise to the budget of {count(grid[-1])}"
        )
    notes += [_OFF_GRID] * (not np.isin(grid, counts).all())
    before_any = np.full(table.shape[1] - 1, np.nan)
    return np.vstack([before_any, table[:, 1:]])[np.searchsorted(counts, grid, side="right")]


def _may_end_in_counts(table: Floats, budget: int) -> bool:
    last = table[-1]
    whole = (last == last.round()) & (last >= 1) & (last <= budget * (1 + _SLACK))
    return bool(whole.all() and (last != table[-2]).any())


def _ending_in_counts(tables: dict[SubmissionFile, Floats], grid: range) -> list[SubmissionFile]:
    """A count is told from an error by a rise. One program wrote all of an entry's files."""
    may = [file for file, table in tables.items() if _may_end_in_counts(table, grid[-1])]
    must = [file for file in may if (tables[file][-1] > tables[file][-2]).any()]
    longer = [file for file, table in tables.items() if len(table) > len(grid)]
    for file, table in tables.items():
        if file in must and file not in longer:
            fault = f"its last row counts evaluations, which leaves {count(len(grid) - 1)} samples"
        elif must and file in longer and file not in may:
            fault = f"its last row does not count evaluations, as that of {must[0].shown} does"
        elif not must and len(table) > len(grid) + 1:
            fault = f"has {count(len(table))} rows, and the last does not count evaluations"
        elif not must and file in longer and may == longer:
            fault = "its last row may be a sample or a count of evaluations; add a column of counts"
        else:
            continue
        raise ValueError(f"{file.shown}: {fault}")
    return longer if must else []


def read_samples(
    files: Sequence[SubmissionFile], rules: Protocol, constrained: bool
) -> dict[SubmissionFile, Matrix]:
    """One entry's files, with a row for each regular sample. The initial one has no fixed count."""
    grid = rules.samples(rules.dims[0])
    notes: dict[SubmissionFile, list[str]] = {file: [] for file in files}
    tables, uncounted = {}, {}
    with np.errstate(invalid="ignore"):
        for file in files:
            table = _upright(file, rules, notes[file])
            steps = np.diff(table[1 : len(grid), 0])
            if not (steps > 0).all():  # as no run's value does
                uncounted[file] = table
            elif table.shape[1] == 1:
                raise ValueError(f"{file.shown}: holds counts, and no runs")
            elif (steps == 1).all():
                uncounted[file] = table[:, 1:]
            else:
                tables[file] = _by_counts(file, table, grid, notes[file])
        counted = _ending_in_counts(uncounted, grid)
    for file, table in uncounted.items():
        notes[file] += [_COUNT_ROW] * (file in counted)
        tables[file] = table[: len(table) - (file in counted)][-len(grid) :]
    return {file: _matrix(file, tables[file], rules, constrained, notes[file]) for file in files}


def _matrix(
    file: SubmissionFile, table: Floats, rules: Protocol, constrained: bool, notes: list[str]
) -> Matrix:
    if not constrained:
        if table.shape[1] != rules.runs:
            table, summaries = without_summaries(table, rules.runs)
            notes += [summaries_note(summaries)] * bool(summaries)
        return Matrix(table, None, notes)
    if table.shape[1] % 2:
        raise ValueError(
            f"{file.shown}: has {table.shape[1]} columns besides any counts, where each run has "
            "two: its value and its violation"
        )
    return Matrix(table[:, ::2], None, notes, table[:, 1::2])
