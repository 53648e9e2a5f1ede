"""The plots that a competition asks for, including those that only one report describes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from .._datamodel._records import RunRecord
from ..competitions._competition import PlotKind, Presentation
from ..documents._model import Line, Panel, Plot, pages
from ..statistics._groups import by_dimension
from ..statistics._ranks import relative_performances
from ..statistics._run_sets import Entries
from ._convergence_plots import Curves, best_runs, median_runs
from ._problem_grids import ERROR, OBJECTIVE, VIOLATION, or_violation, remarks
from ._run_lines import error_line, value_line, violation_line


def _median_errors(entries: Entries) -> Iterator[Plot]:
    """Plot one algorithm's median errors and violations, with up to six problems in a panel."""
    (run_sets,) = entries.values()
    for page, shown in pages(run_sets, 6):
        runs = {run_set.case.name: run_set.median_run() for run_set in shown}
        errors = [error_line(name, run) for name, run in runs.items()]
        violations = [violation_line(name, run) for name, run in runs.items()]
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


def _named_panel(runs: dict[str, RunRecord]) -> Panel:
    def violations() -> Panel:
        lines = [violation_line(name, run) for name, run in runs.items()]
        return Panel("", lines, "FES", VIOLATION, "linear", "auto")

    lines = [value_line(name, run) for name, run in runs.items()]
    values = Panel(", ".join(runs), lines, "FES", OBJECTIVE, "linear", "auto")
    return or_violation(values, violations)


def _named_runs(entries: Entries, named: Sequence[Sequence[str]]) -> Iterator[Plot]:
    """Plot one algorithm's best runs, with the named problems in each panel."""
    (run_sets,) = entries.values()
    for group in by_dimension(run_sets):
        runs = {run_sets[i].case.name: run_sets[i].best_run() for i in group.members}
        made = [_named_panel({n: runs[n] for n in names if n in runs}) for names in named]
        if panels := [panel for panel in made if panel.values.size]:
            yield Plot(
                f"{run_sets[0].case.suite}-convergence{group.suffix}",
                f"Convergence of the best run{group.at}, on the problems that the report names. "
                f"Only feasible points are drawn.{remarks(panels)}",
                panels,
            )


def _named_medians(entries: Entries, named: Sequence[Sequence[str]]) -> Iterator[Plot]:
    """Plot the errors of one algorithm's median runs, in a plot for each list of problems."""
    (run_sets,) = entries.values()
    for group in by_dimension(run_sets):
        runs = {run_sets[i].case.name: run_sets[i].median_run() for i in group.members}
        lines = ([value_line(n, runs[n]) for n in names if n in runs] for names in named)
        made = (Panel("", of_plot, "FES", ERROR, "linear", dim=group.dim) for of_plot in lines)
        for number, panel in enumerate((panel for panel in made if panel.values.size), 1):
            shown = ", ".join(line.label for line in panel.lines)
            yield Plot(
                f"{run_sets[0].case.suite}-convergence{group.suffix}-{number}",
                f"Convergence of the median run on {shown}{group.at}.{remarks([panel])}",
                [panel],
                kind="convergence",
            )


def _success_performance(entries: Entries) -> Iterator[Plot]:
    problems = list(zip(*entries.values(), strict=True))
    solved = np.array([row for row in map(relative_performances, problems) if 1 in row])
    if not solved.size:
        return
    finite = solved[np.isfinite(solved)]
    steps = np.unique([*finite, 2 * finite.max()])
    lines = []
    for label, ratios in zip(entries, solved.T, strict=True):
        shares = (ratios[:, None] <= steps).mean(axis=0)
        lines.append(Line(label, np.repeat(steps, 2)[1:], np.repeat(shares, 2)[:-1]))
    yield Plot(
        f"{problems[0][0].case.suite}-relative-performance",
        "Distribution of the success performance, divided by that of the best algorithm, over the "
        f"problems on which some algorithm succeeded ({len(solved)}).",
        [Panel("", lines, "success performance / best", "problems", y_scale="share")],
    )


def competition_plots(
    kinds: Sequence[PlotKind], presentation: Presentation, entries: Entries, curves: Curves
) -> list[Plot]:
    """Make the plots of these kinds. Every run set must have a run."""
    makers: dict[PlotKind, Callable[[], Iterable[Plot]]] = {
        "median runs": lambda: median_runs(entries, curves),
        "best runs": lambda: best_runs(entries, curves),
        "median errors": lambda: _median_errors(entries),
        "named runs": lambda: _named_runs(entries, presentation.named_panels),
        "named medians": lambda: _named_medians(entries, presentation.named_panels),
        "success performance": lambda: _success_performance(entries),
    }
    return [plot for kind in kinds for plot in makers[kind]()]
