"""Columns without a label that are statistics of the runs beside them, told by their numbers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._datamodel._records import Floats

_MOST = 8
"""A file has at most so many summaries."""
_CHANCE = 1e-4
"""A run is never taken for a summary on a coincidence likelier than this."""
_ORDER_STATISTICS = {"best", "worst", "median"}


class SeparatedRuns(NamedTuple):
    runs: Floats
    names: list[str]
    """The statistics that stood at either side of the runs."""


def _statistics(runs: Floats) -> list[tuple[str, Floats]]:
    return [
        ("best", runs.min(axis=1)),
        ("worst", runs.max(axis=1)),
        ("median", np.median(runs, axis=1)),
        ("mean", runs.mean(axis=1)),
        *(("std", runs.std(axis=1, ddof=ddof)) for ddof in (0, 1)),
        *(("variance", runs.var(axis=1, ddof=ddof)) for ddof in (0, 1)),
    ]


def _rounding(values: Floats) -> Floats:
    """A unit of each number's last digit, were they all printed with one ``%f`` or one ``%e``."""

    def digits(kind: str, counts: range) -> int:
        numbers = values.ravel().tolist()
        fitting = (n for n in counts if all(float(f"{x:.{n}{kind}}") == x for x in numbers))
        return next(fitting, counts.stop)

    relative = np.abs(values) * 10.0 ** -digits("e", range(2, 6))
    rounding: Floats = np.maximum(relative, 10.0 ** -digits("f", range(8)))
    return rounding


def _names(table: Floats, runs: slice, slack: Floats, usual: int) -> list[str]:
    """Name the statistic in each column outside `runs`, if every one is beyond doubt."""
    own = table[:, runs]
    statistics, spread = _statistics(own), own.std(axis=1)
    names, certain = [], True
    for i in (*range(runs.start), *range(runs.stop, table.shape[1])):
        column, near = table[:, i], slack[:, i] + slack[:, runs].max(axis=1)
        name = next((n for n, values in statistics if all(abs(column - values) <= near)), None)
        if name is None:
            return []
        # Where runs agree, as on a plateau, one more run would equal their statistics too.
        telling = (near < spread) & ((own == column[:, None]).sum(axis=1) < 2)
        chance = np.prod(near[telling] / spread[telling])
        certain &= bool(chance < _CHANCE and telling.sum() > (name in _ORDER_STATISTICS))
        names.append(name)
    if set(names) <= _ORDER_STATISTICS:
        # Among the usual number of columns, one that only repeats another run is a run.
        return names if certain and table.shape[1] != usual else []
    return names if certain or own.shape[1] == usual else []


def without_summaries(table: Floats, usual: int) -> SeparatedRuns:
    """Separate the runs from the summaries at their sides. The protocol has `usual` runs."""
    rows = np.unique(table[(np.abs(table) < 1e150).all(axis=1)], axis=0)
    width = table.shape[1]
    if not len(rows):
        return SeparatedRuns(table, [])
    slack = np.column_stack([_rounding(column) for column in rows.T])
    # The columns to the left and right of the runs: first what leaves the usual number of runs,
    # then the most on one side.
    extra = width - usual
    sides = [(left, extra - left) for left in range(extra + 1) if 0 < extra <= _MOST]
    sides += [pair for n in range(min(_MOST, width - 2), 0, -1) for pair in ((0, n), (n, 0))]
    for left, right in sides:
        runs = slice(left, width - right)
        if names := _names(rows, runs, slack, usual):
            return SeparatedRuns(table[:, runs], names)
    return SeparatedRuns(table, [])
