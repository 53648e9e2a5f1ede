"""Checks that the rows of a table which would be pooled as independent runs are such runs."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np

from .._datamodel._records import Floats
from ..textfiles._numbers import counts_up, to_number
from ..textfiles._text import quoted
from ._long_tables import LongTable
from ._reading import Reading

_LEAST_NUMBERED = 5
"""An unknown column that counts up so many rows only numbers them."""


def _tells_apart(table: LongTable, name: str) -> bool:
    sizes = list(Counter(table[name].tolist()).values())
    if len(sizes) == 1:
        return False
    if table.has("run", "seed") or name == "index":
        return min(sizes) == max(sizes) > 1  # A parameter of the algorithm gives equal groups.
    numbers = np.array([to_number(cell) for cell in table[name]], float)
    return len(table) < _LEAST_NUMBERED or not counts_up(numbers)


def _check_unknown_columns(problems: Sequence[LongTable]) -> None:
    """Refuse a column that is not understood and divides the rows.

    Where the runs have labels, it must divide them on every problem, as chance would not.
    """
    first = problems[0]
    is_labelled = first.has("run", "seed")
    for name in first.unknown if is_labelled else [*first.unknown, "index"]:
        divided = [table for table in problems if _tells_apart(table, name)]
        if divided and (not is_labelled or len(divided) == len(problems)):
            cause = f"{quoted(first.label(name))} tells apart rows that would be pooled as runs"
            raise divided[0].fault(f"column {cause}; {first.role_hint(name)}")


def _changes(table: LongTable) -> Floats:
    """Return the signs of the changes from row to row, reversed where a count goes down."""
    changes: Floats = np.sign(np.diff(table["number"]))
    for name in filter(table.has, ("evaluations", "index")):
        counts = np.array([to_number(cell) for cell in table[name]], float)
        if (goes_down := np.diff(counts) < 0).any():
            return np.where(goes_down, -changes, changes)
    return changes


def _check_order(problems: Sequence[LongTable], reading: Reading) -> None:
    """Look for errors that keep falling or rising, since independent runs come in no order."""
    changes = [_changes(table.rows(np.isfinite(table["number"]))) for table in problems]
    falls, rises = (sum(int((signs == sign).sum()) for signs in changes) for sign in (-1, 1))
    variance = sum((np.count_nonzero(signs) + 2) / 3 for signs in changes if signs.any())
    if max(falls, rises) < 4 * min(falls, rises) or abs(falls - rises) <= 4.5 * math.sqrt(variance):
        return
    first = problems[0]
    falling = "The errors fall from one run to the next, as they do at the checkpoints of one run"
    if falls > rises and first.has("run"):
        reading.warn("falling-runs", f"{falling}; if they are such, say so with --columns.")
    elif falls > rises:
        remedy = f"{first.role_hint()}, or number the runs in a column named run"
        raise first.fault(f"{falling.lower()}; {remedy}")
    elif not first.has("run", "seed"):
        rising = "The errors rise from one row to the next, and are taken for sorted runs"
        reading.warn("rising-runs", f"{rising}; if they are checkpoints, {first.role_hint()}.")


def _is_mean(table: LongTable, row: int, summaries: int) -> bool:
    """Tell whether a row, counted from the end, is the mean of all but the last `summaries`."""
    runs = table["number"][:-summaries]
    if len(runs) < 3 or not np.isfinite(runs).all():
        return False
    tolerance = 2 * table["rounding_number"].max() + 1e-12 * abs(runs).max()
    return bool(abs(table["number"][-row] - runs.mean()) <= tolerance < np.ptp(runs) / 40)


def _check_last_rows(problems: Sequence[LongTable]) -> None:
    """Refuse one of the last five rows if it has no label, and is the mean on every problem."""
    varied = [table for table in problems if len(set(table["number"].tolist())) > 3]
    if len(varied) < 2 or varied[0].has("run", "seed"):
        return
    for row, summaries in combinations_with_replacement(range(1, 6), 2):
        if all(_is_mean(table, row, summaries) for table in varied):
            cause = "it is the mean of the runs above it; label such rows, or delete them"
            raise varied[0].fault(cause, -row)


def check_pooling(problems: Sequence[LongTable], reading: Reading) -> None:
    """Check the rows that hold the final values, of which each problem has a table."""
    _check_unknown_columns(problems)
    _check_order(problems, reading)
    _check_last_rows(problems)
