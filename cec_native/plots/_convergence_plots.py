"""Convergence graphs: the reports' own, and grids with a panel for each problem."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from .._datamodel._records import Floats, RunRecord
from ..documents._model import Line, Panel, Plot, pages
from ..statistics._convergence_curves import ConvergenceCurve, average_curve
from ..statistics._groups import by_dimension
from ..statistics._run_sets import Entries, RunSet, beats_best_known
from ._problem_grids import ERROR, ERROR_FLOOR, OBJECTIVE, VIOLATION, grids, or_violation, remarks

_FIRST_DRAWN = 100
"""About a first population. Before it a run only samples, which would fill a logarithmic axis."""
_BANDS = {
    "median": "The band spans the quartiles.",
    "mean": "The band is a standard deviation on each side, cut off at the best and the worst run.",
}


@dataclass(frozen=True)
class Curves:
    """The user's choice of convergence plots."""

    of: Literal["run", "median", "mean"] = "run"
    x_axis: Literal["log", "linear"] = "log"

    def __post_init__(self) -> None:
        if self.of not in ("run", *_BANDS):
            raise ValueError(f"curves must be 'run', 'median' or 'mean', not {self.of!r:.40}")
        if self.x_axis not in ("log", "linear"):
            raise ValueError(f"x_axis must be 'log' or 'linear', not {self.x_axis!r:.40}")


def _steps(label: str, run: RunRecord, values: Floats) -> Line:
    """Each value holds until the next is found, and the last until the run ends."""
    found_at = run.trace.found_at
    edges = np.append(found_at, run.evaluations if len(found_at) else []).astype(float)
    return Line(label, np.repeat(edges, 2)[1:-1], np.repeat(values, 2))


def _positive(values: Floats) -> Floats:
    return np.where(values > 0, values, np.nan)


def _errors(run: RunRecord) -> Floats:
    return run.trace.f - (run.f_best or 0.0)


def _with_negative(run: RunRecord, errors: Floats, drawn: Floats) -> Floats:
    """Put those of the errors that are below the best known among those `drawn`."""
    better = [beats_best_known(error + (run.f_best or 0.0), run) for error in errors.tolist()]
    return np.where(np.array(better, bool), errors, drawn)


def _feasible_errors(run: RunRecord) -> Floats:
    return np.where(run.trace.violation == 0, _errors(run), np.nan)


def _floored(run: RunRecord, values: Floats) -> Floats:
    if run.f_best is None:
        return values
    return _with_negative(run, values, np.maximum(values, ERROR_FLOOR))


def _value_line(label: str, run: RunRecord) -> Line:
    return _steps(label, run, _floored(run, _feasible_errors(run)))


def _violation_line(label: str, run: RunRecord) -> Line:
    return _steps(label, run, _positive(run.trace.violation))


def _best_run(run_set: RunSet) -> RunRecord:
    return run_set.ranked()[0]


def median_errors_and_violations(entries: Entries, _: Curves) -> Iterator[Plot]:
    """Of one algorithm, with up to six problems in a panel."""
    (run_sets,) = entries.values()
    for page, shown in pages(run_sets, 6):
        runs = {run_set.case.name: run_set.median_run() for run_set in shown}
        errors = [
            _steps(name, run, _with_negative(run, _feasible_errors(run), _positive(_errors(run))))
            for name, run in runs.items()
        ]
        violations = [_violation_line(*item) for item in runs.items()]
        both = [
            Panel("", errors, "FES", "f(x) − f(x*)", "linear"),
            Panel("", violations, "FES", "mean violation", "linear"),
        ]
        if panels := [panel for panel in both if panel.values.size]:
            yield Plot(
                f"{shown[0].case.suite}-convergence{page}",
                f"Convergence of the median run of {', '.join(runs)}. Errors and violations of "
                f"zero or less are not drawn.{remarks(panels)}",
                panels,
            )


def best_runs_of(*panels: Sequence[str]) -> Callable[[Entries, Curves], Iterator[Plot]]:
    """Of one algorithm, with these problems in each panel."""
    return partial(_named_best_runs, panels)


def _best_runs_panel(runs: dict[str, RunRecord]) -> Panel:
    def violation() -> Panel:
        lines = [_violation_line(*item) for item in runs.items()]
        return Panel("", lines, "FES", VIOLATION, "linear", "auto")

    lines = [_value_line(*item) for item in runs.items()]
    return or_violation(
        Panel(", ".join(runs), lines, "FES", OBJECTIVE, "linear", "auto"), violation
    )


def _named_best_runs(named: Sequence[Sequence[str]], entries: Entries, _: Curves) -> Iterator[Plot]:
    (run_sets,) = entries.values()
    for group in by_dimension(run_sets):
        runs = {run_sets[i].case.name: _best_run(run_sets[i]) for i in group.members}
        made = [_best_runs_panel({n: runs[n] for n in names if n in runs}) for names in named]
        if panels := [panel for panel in made if panel.values.size]:
            yield Plot(
                f"{run_sets[0].case.suite}-convergence{group.suffix}",
                f"Convergence of the best run{group.at}, on the problems that the report names. "
                f"Only feasible points are drawn.{remarks(panels)}",
                panels,
            )


def _from(start: float, line: Line) -> Line:
    """The part of a curve after `start`. Of one that ends before it, the last point."""
    if not line.x.size or line.x[0] >= start:
        return line
    first = int(np.searchsorted(line.x, start, side="right")) - 1
    band = (line.band[0][first:], line.band[1][first:]) if line.band else None
    return line._replace(x=np.maximum(line.x[first:], start), y=line.y[first:], band=band)


def _started(lines: Sequence[Line]) -> list[Line]:
    """Leave out the first evaluations, unless some curve does nearly all that it does in them."""
    ends = [line.x[np.isfinite(line.y)].max() for line in lines if np.isfinite(line.y).any()]
    start = min(_FIRST_DRAWN, max(ends, default=0) / 30, min(ends, default=0) / 3)
    return [_from(start, line) for line in lines]


def _banded(label: str, course: ConvergenceCurve, shown: Callable[[Floats], Floats]) -> Line:
    low, centre, high = (shown(part) for part in course[1:])
    known = np.isfinite(low) & np.isfinite(centre) & np.isfinite(high)
    band = np.where(known, low, np.nan), np.where(known, high, np.nan)
    return Line(label, course.evaluations, centre, band=band)


def _grids(
    entries: Entries, curves: Curves, chosen: str, pick: Callable[[RunSet], RunRecord]
) -> tuple[Iterator[Plot], Iterator[Plot]]:
    """Of the values and of the violations. `pick` finds the run that is called `chosen`."""
    first, average = next(iter(entries.values()))[0], curves.of
    errors = bool(first.case.error_targets)

    def value(label: str, run_set: RunSet) -> Line:
        if average == "run":
            return _value_line(label, pick(run_set))
        return _banded(label, average_curve(run_set, average), partial(_floored, run_set.runs[0]))

    def violation(label: str, run_set: RunSet) -> Line:
        if average == "run":
            return _violation_line(label, pick(run_set))
        return _banded(label, average_curve(run_set, average, of_violation=True), _positive)

    def values(run_sets: dict[str, RunSet]) -> Panel:
        lines = _started([value(*item) for item in run_sets.items()])
        panel = Panel("", lines, "evaluations", ERROR if errors else OBJECTIVE, curves.x_axis)
        return panel if errors else panel._replace(y_scale="auto")

    def violations(run_sets: dict[str, RunSet]) -> Panel:
        lines = _started([violation(*item) for item in run_sets.items()])
        return Panel("", lines, "evaluations", VIOLATION, curves.x_axis)

    whose = f"The {chosen} run's" if average == "run" else f"The {average} over the runs of the"
    drawn = {
        "run": "Only feasible points are drawn.",
        "median": "A curve starts once most of its runs are feasible.",
        "mean": "A curve starts once all of its runs are feasible.",
    }[average]
    band = [_BANDS[average]] if average in _BANDS else []
    floor = "An error below 10⁻⁸ is drawn at 10⁻⁸."
    return (
        grids(
            entries,
            values,
            fallback=violations,
            key=f"{chosen}-run" if average == "run" else f"{average}-band",
            kind="convergence",
            subject=f"{whose} {'error' if errors else 'objective'}",
            remark=" ".join([*band, *[drawn] * first.constrained, *[floor] * errors]),
        ),
        grids(
            entries,
            violations,
            key=f"{chosen}-violation" if average == "run" else f"{average}-band-violation",
            kind="violation",
            subject=f"{whose} mean violation",
            remark=" ".join([*band, "A curve ends where it reaches 0."]),
            if_empty="There is no violation to draw on",
        ),
    )


def median_runs(entries: Entries, curves: Curves) -> list[Plot]:
    values, violations = _grids(entries, curves, "median", RunSet.median_run)
    return [*values, *(violations if next(iter(entries.values()))[0].constrained else ())]


def best_runs(entries: Entries, curves: Curves) -> Iterator[Plot]:
    return _grids(entries, curves, "best", _best_run)[0]
