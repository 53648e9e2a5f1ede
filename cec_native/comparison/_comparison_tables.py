"""The tables of a comparison."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from .._formatting import ABSENT, count, listed, number
from ..documents._model import Strong, Table
from ..statistics._groups import Group, by_table, row_labels
from ..statistics._ranks import ProblemResults, mean_ranks, nan_last
from ..statistics._run_sets import Detail
from ..statistics._run_warnings import evaluations_used
from ..tables._runtime_tables import grouped_table
from ._analysis import Analysis
from ._test_results import VERDICTS

SHORTFALL_NOTE = " † Some runs failed or are missing."
MARKS = {"better": "+", "same": "=", "worse": "−", "untested": "?"}


def embolden(cells: Sequence[str], ranks: Sequence[float]) -> list[str]:
    best = min(ranks) if len(set(ranks)) > 1 else None
    return [Strong(cell) if rank == best else cell for cell, rank in zip(cells, ranks, strict=True)]


def ranking_tables(analysis: Analysis) -> Iterator[Table]:
    ranking, places = analysis.ranking, analysis.places
    remark = analysis.standings[None].remark
    shared = "mean" if ranking.ties is mean_ranks else "lowest"

    def cells(k: int, dim: int | None = None) -> list[str]:
        values = zip(ranking.columns.values(), analysis.scores(k, dim).values(), strict=True)
        return [formatted(value) for formatted, value in values]

    yield Table(
        f"{analysis.suite}-ranking",
        f"Ranking by {ranking.name}.",
        ["Rank", "Algorithm", *ranking.columns],
        [[f"{places[None][k]:g}", analysis.labels[k], *cells(k)] for k in analysis.order],
        labels=2,
        note=f"{ranking.explanation}{remark} Ties share the {shared} rank.",
    )
    if len(dims := [group.dim for group in analysis.dimensions]) > 1:
        yield Table(
            f"{analysis.suite}-ranking-by-dimension",
            f"{next(iter(ranking.columns))} on each dimension alone, with the rank in brackets.",
            ["Algorithm", *(group.label for group in analysis.dimensions)],
            [
                [analysis.labels[k], *(f"{cells(k, d)[0]} ({places[d][k]:g})" for d in dims)]
                for k in analysis.order
            ],
        )


def group_table(analysis: Analysis) -> Table:
    groups = analysis.groups
    ranks = [[analysis.mean_rank(k, g) for k in range(len(analysis.entries))] for g in groups]
    table = grouped_table(
        f"{analysis.suite}-groups",
        groups,
        "Mean rank by dimension and by subgroup.",
        analysis.labels,
        [embolden([f"{rank:.2f}" for rank in row], row) for row in ranks],
        "Each problem ranks the algorithms by the ranking's own rule.",
    )
    return replace(table, most_columns=8)


def _tally(analysis: Analysis, a: int, b: int, group: Group | None = None) -> str:
    if a == b:
        return ABSENT
    tally = analysis.tests.tally(a, b, group.members if group else None)
    untested = f" / {tally['untested']}?" if tally["untested"] else ""
    return " / ".join(str(tally[verdict]) for verdict in VERDICTS) + untested


def totals_row(analysis: Analysis, group: Group, algorithms: Sequence[int]) -> list[str]:
    return ["+ / = / −", *(_tally(analysis, k, 0, group) for k in algorithms)]


def daggered(cells: Sequence[str], results: ProblemResults) -> list[str]:
    """Mark the cells of the algorithms of which some runs failed or are missing."""
    pairs = zip(cells, results, strict=True)
    return [f"†{cell}" if run_set.size < run_set.case.runs else cell for cell, run_set in pairs]


def problem_tables(
    analysis: Analysis,
    key: str,
    subject: str,
    note: str,
    cells: Sequence[Sequence[str]],
    ranks: Sequence[Sequence[float]] = (),
    *,
    totals: bool = False,
    rivals_only: bool = False,
) -> Iterator[Table]:
    """Lay out tables with a row for each problem and a column for each algorithm."""
    names = row_labels(analysis.first)
    shown = range(1 if rivals_only else 0, len(analysis.entries))
    marked = list(map(daggered, cells, analysis.problems))
    if ranks:
        marked = list(map(embolden, marked, ranks))
    for group in by_table(analysis.first):
        rows = [[names[i], *(marked[i][k] for k in shown)] for i in group.members]
        if totals:
            rows.append(totals_row(analysis, group, shown))
        run_sets = (analysis.problems[i][k] for i in group.members for k in shown)
        has_daggers = any(run_set.size < run_set.case.runs for run_set in run_sets)
        yield Table(
            f"{analysis.suite}-{key}{group.suffix}",
            f"{subject}{group.at}.",
            ["Prob.", *(analysis.labels[k] for k in shown)],
            rows,
            rules=[len(group.members)] if totals else (),
            note=note + SHORTFALL_NOTE if has_daggers else note,
            most_columns=6 if rivals_only else 4,
        )


def _table_of(analysis: Analysis, cell: Callable[[int, int], str]) -> list[list[str]]:
    return [[cell(i, k) for k in range(len(row))] for i, row in enumerate(analysis.problems)]


def mark(analysis: Analysis, i: int, k: int) -> str:
    """Write the verdict on algorithm `k` against the first on problem `i`, to follow a number."""
    return f" ({MARKS[analysis.tests.verdict(analysis.tests.pair(k, 0)[i])]})" if k else ""


def viewpoint(subject: str, other: str) -> str:
    """Say whom the marks, wins and losses speak of. Every table says it in these words."""
    return (
        f"+ / = / − (win / tie / loss): {subject} is better than, not distinguishable from, or "
        f"worse than {other}"
    )


def marks_note(analysis: Analysis) -> str:
    return f"{viewpoint('the rival', analysis.labels[0])}, by {_methods(analysis)}"


def competition_tables(analysis: Analysis) -> Iterator[Table]:
    """Make the tables that the competition has besides that of the final values."""
    for table in analysis.further_tables:
        rows, ranks = [table.cells(results) for results in analysis.problems], analysis.ranks
        if deciding := table.values or table.best_by:
            sign = -1 if table.higher_is_better else 1
            ranks = [[nan_last(sign * x) for x in deciding(r)] for r in analysis.problems]
        yield from problem_tables(analysis, table.key, table.subject, table.note, rows, ranks)


def evaluation_tables(analysis: Analysis) -> Iterator[Table]:
    """Table the evaluations used, if some runs stopped early."""

    def used(i: int, k: int) -> str:
        run_set = analysis.problems[i][k]
        if analysis.entries[k].imported:
            return ABSENT
        return f"{evaluations_used([run_set])} of {count(run_set.case.budget)}"

    if any(run_set.stopped_early for results in analysis.problems for run_set in results):
        subject = "Evaluations that a run used, and its budget"
        yield from problem_tables(analysis, "evaluations", subject, "", _table_of(analysis, used))


def _methods(analysis: Analysis) -> str:
    """Write the end of a note, which says how each problem was tested."""
    tests = analysis.tests
    correction = "Holm's correction over the problems" if tests.corrected else "no correction"
    text = f"the two-sided rank-sum test at α = {tests.alpha:g}, with {correction}."
    if means := [entry.label for entry in analysis.entries if entry.detail < Detail.FINALS]:
        text += f" For {listed(means)}, of which only means are known, it is Welch's t-test."
        if any(math.isnan(test.p) for pair in tests.pairs for test in tests.pair(*pair)):
            text += " (?): no test can be made, without deviations or with infeasible runs."
    if tests.powerless:
        text += " With so few runs, even samples that do not overlap tie."
    return text


def p_value_tables(analysis: Analysis) -> Iterator[Table]:
    corrected = analysis.tests.corrected

    def cell(i: int, k: int) -> str:
        test = analysis.tests.pair(k or 1, 0)[i]  # The control's own column is not shown.
        return number(test.p_holm if corrected else test.p, 2) + mark(analysis, i, k)

    subject = f"{'Adjusted p' if corrected else 'p'}-values against {analysis.labels[0]}"
    cells, note = _table_of(analysis, cell), marks_note(analysis)
    return problem_tables(analysis, "p-values", subject, note, cells, totals=True, rivals_only=True)


def tally_table(analysis: Analysis) -> Table:
    order, labels = analysis.order, analysis.labels
    whose = viewpoint("the row's algorithm", "the column's")
    return Table(
        f"{analysis.suite}-rank-sum",
        "Wins / ties / losses of the row's algorithm against the column's.",
        ["", *(labels[k] for k in order)],
        [[labels[a], *(_tally(analysis, a, b) for b in order)] for a in order],
        note=f"{whose} on a problem, by {_methods(analysis)}",
        most_columns=6,
    )
