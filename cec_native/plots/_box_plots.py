"""Box plots of the runs' final values."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..documents._model import Box, Panel, Plot
from ..statistics._run_sets import Entries, RunSet, beats_best_known
from ._problem_grids import ERROR, ERROR_FLOOR, FLOOR_REMARK, OBJECTIVE, VIOLATION, grids


def _box(label: str, values: list[float], runs: int) -> Box:
    """Make a box, marked with the number of its values if some runs have none."""
    return Box(label, np.array(values), str(len(values)) if len(values) < runs else "")


def _final_box(label: str, run_set: RunSet) -> Box:
    values = []
    for run, outcome in zip(run_set.runs, run_set.outcomes(), strict=True):
        if outcome.feasible:
            floored = run_set.case.error_targets and not beats_best_known(run.best.f, run)
            values.append(max(outcome.value, ERROR_FLOOR) if floored else outcome.value)
    return _box(label, values, len(run_set.runs))


def _finals(run_sets: dict[str, RunSet]) -> Panel:
    errors = any(run_set.case.error_targets for run_set in run_sets.values())
    boxes = [_final_box(*item) for item in run_sets.items()]
    panel = Panel("", y_label=ERROR if errors else OBJECTIVE, y_scale="auto", boxes=boxes)
    return panel._replace(y_scale="log") if errors and ERROR_FLOOR in panel.values else panel


def _violations(run_sets: dict[str, RunSet]) -> Panel:
    boxes = []
    for label, run_set in run_sets.items():
        sizes = [o.violation for o in run_set.outcomes() if np.isfinite(o.violation)]
        boxes.append(_box(label, sizes, run_set.size))
    return Panel("", y_label=VIOLATION, y_scale="auto", boxes=boxes)


def box_plots(entries: Entries) -> Iterator[Plot]:
    run_sets = [run_set for entry in entries.values() for run_set in entry]
    errors = bool(run_sets[0].case.error_targets)
    remark = (
        "A box spans the quartiles, with a line at the median. Whiskers reach the last run within "
        "1.5 times its height."
    )
    if errors:
        remark += f" {FLOOR_REMARK}"
    if any(run_set.summary().feasible_rate < 1 for run_set in run_sets):
        remark += " Only feasible runs are drawn, and a number above a box counts them."
    subject = f"The runs' final {'errors' if errors else 'objective values'}"
    return grids(
        entries,
        _finals,
        fallback=_violations,
        key="box",
        kind="box",
        subject=subject,
        remark=remark,
    )
