"""The labels of a table's problems, with a mark where runs failed or are missing."""

from __future__ import annotations

from collections.abc import Sequence

from .._formatting import listed
from ..statistics._groups import row_labels
from ..statistics._run_sets import RunSet


def marked_labels(run_sets: Sequence[RunSet]) -> list[str]:
    """Label the rows, with a dagger where some runs failed or are missing."""
    return [
        f"{label}†" if len(run_set.runs) < run_set.case.runs else label
        for label, run_set in zip(row_labels(run_sets), run_sets, strict=True)
    ]


def with_shortfall(note: str, run_sets: Sequence[RunSet]) -> str:
    """Add to a table's note what the daggers of `marked_labels` mean."""
    short = [
        f"{label} has {len(run_set.runs)} of {run_set.case.runs}"
        for label, run_set in zip(row_labels(run_sets), run_sets, strict=True)
        if len(run_set.runs) < run_set.case.runs
    ]
    return f"{note} † Failed or missing runs: {listed(short)}.".strip() if short else note
