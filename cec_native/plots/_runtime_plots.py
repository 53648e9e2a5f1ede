"""Plots of runtimes: their distributions (ECDFs), and their averages against the dimension."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from .._formatting import round_number
from ..documents._model import Line, Panel, Plot, pages
from ..statistics._groups import Group, by_dimension, by_size
from ..statistics._runtimes import Kind, RuntimeAnalysis
from ._problem_grids import without_empty

_BUDGETS_SIMULATED = 30
_CURVE_POINTS = 200


def _ecdf(analysis: RuntimeAnalysis, label: str, kind: Kind, group: Group, legend: str) -> Line:
    """Average the ECDF over a group's problems. The evaluations are per dimension if it has one."""
    budgets = {
        name: max(run_sets[i].case.budget for i in group.members)
        for name, run_sets in analysis.entries.items()
    }
    scale, budget = group.dim or 1, budgets[label]
    end = _BUDGETS_SIMULATED * max(budgets.values())
    evaluations = np.union1d(np.geomspace(min(scale, budget), end, _CURVE_POINTS), [budget])
    curves = [analysis.runtimes[label, kind][i].distribution(evaluations) for i in group.members]
    return Line(legend, evaluations / scale, np.mean(curves, axis=0), budget / scale)


def _ecdf_panel(
    analysis: RuntimeAnalysis, kind: Kind, title: str, lines: Sequence[Line], dim: int | None
) -> Panel:
    x_label = "evaluations / D" if analysis.scalable else "evaluations"
    return Panel(title, lines, x_label, analysis.targets_name(kind), y_scale="share", dim=dim)


def _ecdf_caption(analysis: RuntimeAnalysis, subject: str, kinds: Sequence[Kind]) -> str:
    targets, quantity = analysis.error_targets, "Δf" if analysis.knows_optimum else "the gap"
    described = {
        "error": f"{len(targets)} targets for {quantity} from 10² to {round_number(targets[-1])}",
        "violation": "52 targets for the mean violation from 10⁴ to 10⁻⁶ and then 0",
    }
    note = f" {analysis.error_note}" if "error" in kinds else ""
    return (
        f"Runtime distributions (ECDFs) {subject}, over "
        f"{', and '.join(described[kind] for kind in kinds)}.{note} A cross marks the budget; the "
        "pale part after it comes from simulated restarts."
    )


def _scaling_plots(
    analysis: RuntimeAnalysis, series: Mapping[str, tuple[str, float]], subject: str, key: str
) -> Iterator[Plot]:
    """Plot the aRT against the dimension. `series` gives each curve's algorithm and target."""
    cases = analysis.cases
    if not analysis.scalable or len({case.dim for case in cases}) < 2:
        return
    panels = []
    for name in sorted({case.name for case in cases}, key=lambda name: (len(name), name)):
        members = [i for i, case in enumerate(cases) if case.name == name]
        dims = np.array([cases[i].dim for i in members], float)
        lines = []
        for legend, (label, target) in series.items():
            averages = [analysis.runtimes[label, "error"][i].average(target) for i in members]
            lines.append(Line(legend, dims, np.array(averages) / dims))
        panels.append(Panel(name, lines, "D", "aRT / D", "dimension", "log"))
    panels, remark = without_empty(panels, "No run reached a target on")
    for page, shown in pages(panels, 28):
        yield Plot(
            f"{analysis.suite}-{key}{page}",
            f"Average runtime (aRT) {subject}, against the dimension. {analysis.error_note} A "
            f"target that no run reached has no point.{remark}",
            shown,
            columns=3 if len(shown) <= 9 else 4,
        )


def report_runtime_plots(analysis: RuntimeAnalysis, label: str) -> Iterator[Plot]:
    """Plot one algorithm's runtimes, with a curve for each dimension and for each subgroup."""

    def panel(kind: Kind, title: str, groups: Sequence[Group], dim: int | None = None) -> Panel:
        lines = [_ecdf(analysis, label, kind, group, group.label) for group in groups]
        return _ecdf_panel(analysis, kind, title, lines, dim)

    dimensions, kinds = by_dimension(analysis.first), analysis.kinds
    panels = [panel(kind, "", [*dimensions, *by_size(analysis.first)]) for kind in kinds]
    caption = _ecdf_caption(analysis, "by dimension", kinds)
    yield Plot(f"{analysis.suite}-ecdf", caption, panels, kind="ecdf")
    panels = [
        panel(kind, whole.label if whole.dim else "", groups, whole.dim)
        for whole in dimensions
        if (groups := analysis.subgroups(whole))
        for kind in kinds
    ]
    if panels:
        caption = _ecdf_caption(analysis, "by subgroup", kinds)
        yield Plot(f"{analysis.suite}-ecdf-subgroups", caption, panels)
    targets = analysis.tabled_targets["error"]
    series = {analysis.target_name("error", target): (label, target) for target in targets}
    yield from _scaling_plots(analysis, series, "to four targets", "scaling")


def comparison_runtime_plots(analysis: RuntimeAnalysis) -> Iterator[Plot]:
    """Plot several algorithms' runtimes, with a curve for each algorithm."""

    def panel(kind: Kind, title: str, group: Group) -> Panel:
        lines = [_ecdf(analysis, label, kind, group, label) for label in analysis.entries]
        return _ecdf_panel(analysis, kind, title, lines, group.dim)

    dimensions, kinds = by_dimension(analysis.first), analysis.kinds
    panels = [panel(kind, group.label, group) for group in dimensions for kind in kinds]
    caption = _ecdf_caption(analysis, "of each algorithm", kinds)
    yield Plot(f"{analysis.suite}-ecdf", caption, panels, kind="ecdf")
    for whole in dimensions:
        for kind in kinds:
            groups = analysis.subgroups(whole)
            if panels := [panel(kind, f"{g.label} ({len(g.members)})", g) for g in groups]:
                key = f"{analysis.suite}-ecdf-{kind}-subgroups{whole.suffix}"
                caption = _ecdf_caption(analysis, f"by subgroup{whole.at}", [kind])
                yield Plot(key, caption, panels, columns=3 if len(panels) > 4 else 2)
    coarse, *_, fine = analysis.tabled_targets["error"]
    for key, target in (("scaling-coarse", coarse), ("scaling-fine", fine)):
        series = {label: (label, target) for label in analysis.entries}
        subject = f"to {analysis.target_name('error', target)}"
        yield from _scaling_plots(analysis, series, subject, key)
