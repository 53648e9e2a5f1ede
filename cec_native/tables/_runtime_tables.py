"""Tables and plots of runtimes: by target, by dimension and by subgroup."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from .._datamodel._protocol import ERROR_TARGETS
from .._formatting import ABSENT, MEAN_VIOLATION, count, percent, round_number
from ..documents._model import Line, Panel, Plot, Record, Table, pages
from ..plots._problem_grids import without_empty
from ..statistics._groups import (
    Group,
    Subgroups,
    all_groups,
    by_dimension,
    by_size,
    by_table,
    subgroups,
)
from ..statistics._run_sets import Detail, Entries, RunSet, mean
from ..statistics._runtimes import Kind, Runtimes, best_feasible, runtimes
from ._result_tables import marked_labels, with_shortfall

_HORIZON = 30
"""An ECDF goes on to this many budgets."""
_CURVE_POINTS = 200


class Performance:
    """The runtimes of one or more algorithms on the same problems, each of which has a run."""

    def __init__(self, entries: Entries, kinds_of_problem: Subgroups) -> None:
        self.entries, self._kinds_of_problem = entries, kinds_of_problem
        self.first = first = next(iter(entries.values()))
        self.scalable = bool(first[0].protocol.dims)
        self.cases = [run_set.case for run_set in first]
        self.suite = self.cases[0].suite
        self.knows_optimum = bool(self.cases[0].error_targets)
        self.kinds: list[Kind] = ["error", "violation"] if first[0].constrained else ["error"]
        targets = first[0].protocol.error_targets or ERROR_TARGETS
        self.tabled: dict[Kind, tuple[float, ...]] = {
            "violation": (1.0, 1e-2, 0.0),
            "error": (1e1, 1e-1, 1e-4, targets[-1]),
        }
        self._described = {
            "error": f"{len(targets)} targets for {'Δf' if self.knows_optimum else 'the gap'} "
            f"from 10² to {round_number(targets[-1])}",
            "violation": "52 targets for the mean violation from 10⁴ to 10⁻⁶ and then 0",
        }
        self.groups = all_groups(first, kinds_of_problem)
        references = [best_feasible(same) for same in zip(*entries.values(), strict=True)]
        self.runtimes: dict[tuple[str, Kind], list[Runtimes]] = {
            (label, kind): [runtimes(s, kind, r) for s, r in zip(run_sets, references, strict=True)]
            for label, run_sets in entries.items()
            for kind in self.kinds
        }

    @property
    def error_note(self) -> str:
        if any(run.counts for run in self.first[0].runs):
            return "Δf is a feasible point's error. Objective and constraint evaluations add up."
        if "violation" not in self.kinds:
            return "Δf is the error."
        if self.knows_optimum:
            return "Δf is a feasible point's error."
        return (
            "No optimum is known, so a target is a gap above the best feasible value found by any "
            "of these runs. To reach it is not to solve the problem."
        )

    def target_name(self, kind: Kind, target: float) -> str:
        if kind == "violation":
            return f"{MEAN_VIOLATION} ≤ {round_number(target)}" if target else "Feasible"
        return f"{'Δf ≤' if self.knows_optimum else 'Best found +'} {round_number(target)}"

    def targets_name(self, kind: Kind) -> str:
        return f"{'gap' if kind == 'error' and not self.knows_optimum else kind} targets"

    def subgroups(self, within: Group) -> list[Group]:
        return subgroups(self.first, within, self._kinds_of_problem)

    def reached(self, label: str, kind: Kind, group: Group) -> float:
        return mean([self.runtimes[label, kind][i].reached for i in group.members])

    def ecdf(self, label: str, kind: Kind, group: Group, legend: str) -> Line:
        """The mean over a group's problems, against evaluations, per dimension if it has one."""
        scale = group.dim or 1
        longest = max(
            run_sets[i].case.budget for run_sets in self.entries.values() for i in group.members
        )
        budget = max(self.entries[label][i].case.budget for i in group.members)
        start = min(scale, budget)
        evaluations = np.union1d(np.geomspace(start, _HORIZON * longest, _CURVE_POINTS), [budget])
        curves = [self.runtimes[label, kind][i].distribution(evaluations) for i in group.members]
        return Line(legend, evaluations / scale, np.mean(curves, axis=0), budget / scale)

    def ecdf_panel(self, kind: Kind, title: str, lines: Sequence[Line], dim: int | None) -> Panel:
        x_label = "evaluations / D" if self.scalable else "evaluations"
        return Panel(title, lines, x_label, self.targets_name(kind), y_scale="share", dim=dim)

    def ecdf_plot(
        self,
        key: str,
        subject: str,
        panels: Sequence[Panel],
        columns: int = 2,
        kinds: Sequence[Kind] = (),
    ) -> Plot:
        targets = ", and ".join(self._described[kind] for kind in kinds or self.kinds)
        note = f" {self.error_note}" if "error" in (kinds or self.kinds) else ""
        return Plot(
            f"{self.suite}-{key}",
            f"Runtime distributions (ECDFs) {subject}, over {targets}.{note} A cross "
            "marks the budget; the pale part after it comes from simulated restarts.",
            panels,
            columns,
            kind="ecdf" * (key == "ecdf"),
        )

    def runtime_records(self, label: str) -> Iterator[Record]:
        for i, case in enumerate(self.cases):
            for kind in self.kinds:
                times = self.runtimes[label, kind][i]
                for target in filter(_is_round, times.targets):
                    yield {
                        "problem": case.problem,
                        "dim": case.dim,
                        "kind": kind,
                        "target": target,
                        "runs": len(times.lengths),
                        "successes": times.successes(target),
                        "average_runtime": times.average(target),
                    }

    def scaling_plots(
        self, series: Mapping[str, tuple[str, float]], what: str, key: str = ""
    ) -> Iterator[Plot]:
        """The aRT against the dimension. `series` gives each curve's algorithm and target."""
        if not self.scalable or len({case.dim for case in self.cases}) < 2:
            return
        panels = []
        for name in sorted({case.name for case in self.cases}, key=lambda name: (len(name), name)):
            members = [i for i, case in enumerate(self.cases) if case.name == name]
            dims = np.array([self.cases[i].dim for i in members], float)
            lines = []
            for legend, (label, target) in series.items():
                averages = [self.runtimes[label, "error"][i].average(target) for i in members]
                lines.append(Line(legend, dims, np.array(averages) / dims))
            panels.append(Panel(name, lines, "D", "aRT / D", "dimension", "log"))
        panels, remark = without_empty(panels, "No run reached a target on")
        for page, shown in pages(panels, 28):
            yield Plot(
                f"{self.suite}-scaling{key}{page}",
                f"Average runtime (aRT) {what}, against the dimension. {self.error_note} A target "
                f"that no run reached has no point.{remark}",
                shown,
                columns=3 if len(shown) <= 9 else 4,
            )


def _is_round(target: float) -> bool:
    return target == 0 or math.log10(target).is_integer()


def average_cell(times: Runtimes, target: float) -> str:
    successes = times.successes(target)
    return f"{count(times.average(target))} ({successes})" if successes else ABSENT


def average_runtime_tables(performance: Performance, label: str) -> Iterator[Table]:
    run_sets = performance.entries[label]
    columns = [(k, target) for k in reversed(performance.kinds) for target in performance.tabled[k]]
    names = marked_labels(run_sets)
    note = (
        "aRT: the evaluations of all runs, until each reached the target or ended, divided by the "
        f"successes. In brackets: the successes. {performance.error_note}"
    )
    for group in by_table(performance.first):
        yield Table(
            f"{performance.suite}-average-runtime{group.suffix}",
            f"Average runtime (aRT) in evaluations{group.at}.",
            ["Prob.", *(performance.target_name(*column) for column in columns)],
            [
                [
                    names[i],
                    *(average_cell(performance.runtimes[label, k][i], t) for k, t in columns),
                ]
                for i in group.members
            ],
            note=with_shortfall(note, [run_sets[i] for i in group.members]),
        )


def group_record(run_sets: Sequence[RunSet], group: Group) -> Record:
    """What needs no runtimes."""
    own = [run_sets[i] for i in group.members]
    known = bool(own[0].case.error_targets) and own[0].detail >= Detail.FINALS
    return {
        "suite": own[0].case.suite,
        "dim": group.dim,
        "group": group.label,
        "problems": len(own),
        "feasible_rate": mean([run_set.summary().feasible_rate for run_set in own]),
        "success_rate": mean([run_set.success().rate for run_set in own]) if known else None,
    }


def group_records(performance: Performance, label: str) -> Iterator[Record]:
    for group in performance.groups:
        reached = {f"{k}_targets": performance.reached(label, k, group) for k in performance.kinds}
        yield group_record(performance.entries[label], group) | reached


def grouped_table(
    suite: str,
    groups: Sequence[Group],
    caption: str,
    header: Sequence[str],
    cells: Sequence[Sequence[str]],
    note: str,
    page: str = "",
) -> Table:
    """A table with a row for each of `all_groups`."""
    starts = [i for i, group in enumerate(groups) if i == 0 or group.dim != groups[i - 1].dim]
    rows = [
        [str(group.dim) if i in starts else "", group.label, str(len(group.members)), *row]
        for i, (group, row) in enumerate(zip(groups, cells, strict=True))
    ]
    skipped = 0 if groups[0].dim else 1
    return Table(
        f"{suite}-groups{page}",
        caption,
        ["D", "Group", "Problems", *header][skipped:],
        [row[skipped:] for row in rows],
        labels=2 - skipped,
        rules=starts[1:] if len(starts) < len(rows) else (),
        note=note,
    )


def group_table(performance: Performance, label: str) -> Table:
    records = list(group_records(performance, label))
    columns = {
        "Feasible rate": "feasible_rate" if "violation" in performance.kinds else "",
        "Success rate": "success_rate",
        "Violation targets": "violation_targets",
        performance.targets_name("error").capitalize(): "error_targets",
    }
    columns = {title: key for title, key in columns.items() if records[0].get(key) is not None}
    return grouped_table(
        performance.suite,
        performance.groups,
        "Results by dimension and by subgroup.",
        list(columns),
        [[percent(record[key]) for key in columns.values()] for record in records],
        "Means over the problems. Targets: the share of the ECDFs' targets that a run reached."
        + ("" if "Success rate" in columns else f" {performance.error_note}"),
    )


def runtime_plots(performance: Performance, label: str) -> Iterator[Plot]:
    """One algorithm's ECDFs, with a curve for each dimension and for each subgroup."""

    def panel(kind: Kind, title: str, groups: Sequence[Group], dim: int | None = None) -> Panel:
        lines = [performance.ecdf(label, kind, group, group.label) for group in groups]
        return performance.ecdf_panel(kind, title, lines, dim)

    dimensions = by_dimension(performance.first)
    curves = [*dimensions, *by_size(performance.first)]
    panels = [panel(kind, "", curves) for kind in performance.kinds]
    yield performance.ecdf_plot("ecdf", "by dimension", panels)
    panels = [
        panel(kind, whole.label if whole.dim else "", groups, whole.dim)
        for whole in dimensions
        if (groups := performance.subgroups(whole))
        for kind in performance.kinds
    ]
    if panels:
        yield performance.ecdf_plot("ecdf-subgroups", "by subgroup", panels)
    series = {
        performance.target_name("error", target): (label, target)
        for target in performance.tabled["error"]
    }
    yield from performance.scaling_plots(series, "to four targets")
