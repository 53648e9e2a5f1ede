"""The tables of a comparison."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from .._formatting import ABSENT, count, listed, number, percent
from ..documents._model import Strong, Table, pages
from ..statistics._groups import Group, by_table, row_labels
from ..statistics._ranks import mean_ranks, nan_last
from ..statistics._run_sets import Detail, RunSet
from ..statistics._run_warnings import evaluations_used
from ..tables._runtime_tables import grouped_table
from ._analysis import Analysis
from ._test_results import VERDICTS

_ALGORITHMS_ON_A_PAGE = 6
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


def group_tables(analysis: Analysis) -> Iterator[Table]:
    groups = analysis.groups
    ranks = [[analysis.mean_rank(k, g) for k in range(len(analysis.entries))] for g in groups]
    cells = [embolden([f"{rank:.2f}" for rank in row], row) for row in ranks]
    for page, shown in pages(range(len(analysis.entries)), _ALGORITHMS_ON_A_PAGE):
        yield grouped_table(
            f"{analysis.suite}-groups{page}",
            groups,
            "Mean rank by dimension and by subgroup.",
            [analysis.labels[k] for k in shown],
            [[row[k] for k in shown] for row in cells],
            "Each problem ranks the algorithms by the ranking's own rule.",
        )


def _tally(analysis: Analysis, a: int, b: int, group: Group | None = None) -> str:
    if a == b:
        return ABSENT
    tally = analysis.tests.tally(a, b, group.members if group else None)
    untested = f" / {tally['untested']}?" if tally["untested"] else ""
    return " / ".join(str(tally[verdict]) for verdict in VERDICTS) + untested


def _problem_tables(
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
    names, algorithms = row_labels(analysis.first), range(len(analysis.entries))
    incomplete = [[s.size < s.case.runs for s in results] for results in analysis.problems]
    marked = []
    for i, plain in enumerate(cells):
        row = [f"†{cell}" if incomplete[i][k] else cell for k, cell in enumerate(plain)]
        marked.append(embolden(row, ranks[i]) if ranks else row)
    for group in by_table(analysis.first):
        for page, shown in pages(algorithms[1:], 8) if rivals_only else pages(algorithms, 4):
            rows = [[names[i], *(marked[i][k] for k in shown)] for i in group.members]
            if totals:
                rows.append(["+ / = / −", *(_tally(analysis, k, 0, group) for k in shown)])
            has_daggers = any(incomplete[i][k] for i in group.members for k in shown)
            yield Table(
                f"{analysis.suite}-{key}{group.suffix}{page}",
                f"{subject}{group.at}.",
                ["Prob.", *(analysis.labels[k] for k in shown)],
                rows,
                rules=[len(group.members)] if totals else (),
                note=f"{note} † Some runs failed or are missing." if has_daggers else note,
            )


def _decimals(run_sets: Sequence[RunSet]) -> int:
    """Choose a column's decimals, so that a published table gains none that it never had."""
    printed = []
    for run_set in run_sets:
        if run_set.stated and run_set.rounding:
            size, error = abs(run_set.stated.mean), run_set.rounding.mean
            if 0 < error < size:
                printed.append(math.floor(math.log10(size)) - math.log10(2 * error))
    return min(4, max(1, round(max(printed)))) if printed else 4


def _mean_and_std(run_set: RunSet, decimals: int) -> str:
    summary = run_set.summary()
    rate = f"[{percent(summary.feasible_rate)}] " if summary.feasible_rate < 1 else ""
    if not math.isfinite(summary.mean):
        return number(summary.mean) if run_set.invalid_rate else rate + number(summary.mean)
    spread = "" if math.isnan(summary.std) else f" ± {number(summary.std, min(decimals, 2))}"
    return f"{rate}{number(summary.mean, decimals)}{spread}"


def _least_as_printed(analysis: Analysis, i: int) -> list[float]:
    """Rank by the mean, but let every mean that is printed like the best one share its rank."""
    ranks = analysis.ranks_by_mean[i]
    summaries = [run_set.summary() for run_set in analysis.problems[i]]
    printed = [number(s.mean) if s.feasible_rate == 1 else k for k, s in enumerate(summaries)]
    best = printed[ranks.index(min(ranks))]
    return [min(ranks) if text == best else rank for text, rank in zip(printed, ranks, strict=True)]


def _table_of(analysis: Analysis, cell: Callable[[int, int], str]) -> list[list[str]]:
    return [[cell(i, k) for k in range(len(row))] for i, row in enumerate(analysis.problems)]


def _mark(analysis: Analysis, i: int, k: int) -> str:
    return f" ({MARKS[analysis.tests.verdict(analysis.tests.pairs[k, 0][i])]})" if k else ""


def _marks_note(analysis: Analysis) -> str:
    return (
        f"(+), (=), (−): better than, not distinguishable from, or worse than "
        f"{analysis.labels[0]}, by {_methods(analysis)}"
    )


def result_tables(analysis: Analysis) -> Iterator[Table]:
    decimals = [_decimals(run_sets) for run_sets in analysis.run_sets.values()]

    def final(i: int, k: int) -> str:
        return _mean_and_std(analysis.problems[i][k], decimals[k]) + _mark(analysis, i, k)

    def used(i: int, k: int) -> str:
        run_set = analysis.problems[i][k]
        if analysis.entries[k].imported:
            return ABSENT
        return f"{evaluations_used([run_set])} of {count(run_set.case.budget)}"

    for table in analysis.further_tables:
        rows, ranks = [table.cells(results) for results in analysis.problems], analysis.ranks
        if table.values:
            sign = -1 if table.higher_is_better else 1
            ranks = [[nan_last(sign * x) for x in table.values(r)] for r in analysis.problems]
        yield from _problem_tables(analysis, table.key, table.subject, table.note, rows, ranks)
    note = _marks_note(analysis)
    if analysis.problems[0][0].constrained:
        note += " In square brackets: a feasibility rate below 100%. Every run is in the mean."
    quantity = "error" if analysis.cases[0].error_targets else "objective"
    subject = f"Mean and standard deviation of the final {quantity}"
    ranks = [_least_as_printed(analysis, i) for i in range(len(analysis.cases))]
    finals = _table_of(analysis, final)
    yield from _problem_tables(analysis, "results", subject, note, finals, ranks, totals=True)
    if any(run_set.stopped_early for results in analysis.problems for run_set in results):
        subject = "Evaluations that a run used, and its budget"
        yield from _problem_tables(analysis, "evaluations", subject, "", _table_of(analysis, used))


def _methods(analysis: Analysis) -> str:
    """Write the end of a note, which says how each problem was tested."""
    tests = analysis.tests
    correction = "Holm's correction over the problems" if tests.corrected else "no correction"
    text = f"the two-sided rank-sum test at α = {tests.alpha:g}, with {correction}."
    if means := [entry.label for entry in analysis.entries if entry.detail < Detail.FINALS]:
        text += f" For {listed(means)}, of which only means are known, it is Welch's t-test."
    if any(math.isnan(test.p) for pair in tests.pairs.values() for test in pair):
        text += " (?): no test can be made, without deviations or with infeasible runs."
    if tests.powerless:
        text += " With so few runs, even samples that do not overlap tie."
    return text


def p_value_tables(analysis: Analysis) -> Iterator[Table]:
    corrected = analysis.tests.corrected

    def cell(i: int, k: int) -> str:
        test = analysis.tests.pairs[k or 1, 0][i]  # The control's own column is not shown.
        return number(test.p_holm if corrected else test.p, 2) + _mark(analysis, i, k)

    subject = f"{'Adjusted p' if corrected else 'p'}-values against {analysis.labels[0]}"
    cells, note = _table_of(analysis, cell), _marks_note(analysis)
    return _problem_tables(
        analysis, "p-values", subject, note, cells, totals=True, rivals_only=True
    )


def tally_tables(analysis: Analysis) -> Iterator[Table]:
    for page, shown in pages(analysis.order, _ALGORITHMS_ON_A_PAGE):
        yield Table(
            f"{analysis.suite}-rank-sum{page}",
            "Wins / ties / losses of the row's algorithm against the column's.",
            ["", *(analysis.labels[k] for k in shown)],
            [
                [analysis.labels[a], *(_tally(analysis, a, b) for b in shown)]
                for a in analysis.order
            ],
            note=f"Each pair on each problem, by {_methods(analysis)}",
        )
