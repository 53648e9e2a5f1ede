"""The tables of average runtimes, and of the targets reached by dimension and by subgroup."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._formatting import ABSENT, count, percent, round_number
from ..documents._model import Table
from ..statistics._groups import Group, by_table
from ..statistics._runtimes import RuntimeAnalysis, Runtimes
from ._labelled_rows import marked_labels, with_shortfall
from ._table_records import group_records


def _average_cell(times: Runtimes, target: float) -> str:
    successes = times.successes(target)
    return f"{count(times.average(target))} ({successes})" if successes else ABSENT


def average_runtime_tables(analysis: RuntimeAnalysis, label: str) -> Iterator[Table]:
    run_sets = analysis.entries[label]
    columns = [(k, t) for k in reversed(analysis.kinds) for t in analysis.tabled_targets[k]]
    rows = [
        [name, *(_average_cell(analysis.runtimes[label, k][i], target) for k, target in columns)]
        for i, name in enumerate(marked_labels(run_sets))
    ]
    note = (
        "aRT: the evaluations of all runs, until each reached the target or ended, divided by the "
        f"successes. In brackets: the successes. {analysis.error_note}"
    )
    for group in by_table(analysis.first):
        yield Table(
            f"{analysis.suite}-average-runtime{group.suffix}",
            f"Average runtime (aRT) in evaluations{group.at}.",
            ["Prob.", *(analysis.target_name(kind, target) for kind, target in columns)],
            [rows[i] for i in group.members],
            note=with_shortfall(note, [run_sets[i] for i in group.members]),
        )


def grouped_table(
    key: str,
    groups: Sequence[Group],
    caption: str,
    header: Sequence[str],
    cells: Sequence[Sequence[str]],
    note: str,
) -> Table:
    """Lay out a table with a row for each of `all_groups`."""
    starts = [i for i, group in enumerate(groups) if i == 0 or group.dim != groups[i - 1].dim]
    rows = [
        [str(group.dim) if i in starts else "", group.label, str(len(group.members)), *row]
        for i, (group, row) in enumerate(zip(groups, cells, strict=True))
    ]
    rules = starts[1:] if len(starts) < len(rows) else ()
    table = Table(key, caption, ["D", "Group", "Problems", *header], rows, 2, rules, note)
    return table if groups[0].dim else table.without_first_column()


def group_table(analysis: RuntimeAnalysis, label: str) -> Table:
    records = list(group_records(analysis, label))
    columns = {
        "Feasible rate": "feasible_rate" if "violation" in analysis.kinds else "",
        "Success rate": "success_rate",
        "Violation targets": "violation_targets",
        analysis.targets_name("error").capitalize(): "error_targets",
    }
    columns = {title: key for title, key in columns.items() if records[0].get(key) is not None}
    note = "Means over the problems. Targets: the share of the ECDFs' targets that a run reached."
    if "Success rate" not in columns:
        note += f" {analysis.error_note}"
    elif analysis.cases[0].is_user_defined:  # No competition's report says what success is.
        accuracy = round_number(analysis.first[0].protocol.success_error or 0)
        note += f" A run succeeds at an error of {accuracy}."
    return grouped_table(
        f"{analysis.suite}-groups",
        analysis.groups,
        "Results by dimension and by subgroup.",
        list(columns),
        [[percent(record[key]) for key in columns.values()] for record in records],
        note,
    )
