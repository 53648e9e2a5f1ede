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


def _algorithm_pages(analysis: Analysis, most: int) -> Iterator[tuple[str, Sequence[int]]]:
    return pages(range(len(analysis.entries)), most)


def ranking_tables(analysis: Analysis) -> Iterator[Table]:
    ranking, places = analysis.ranking, analysis.places
    remark = analysis.standings[None].remark
    shared = "mean" if ranking.ties is mean_ranks else "lowest"

    def cells(k: int, dim: int | None = None) -> list[str]:
        figures = zip(ranking.columns.values(), analysis.figures(k, dim).values(), strict=True)
        return [written(figure) for written, figure in figures]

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
    for page, shown in _algorithm_pages(analysis, _ALGORITHMS_ON_A_PAGE):
        yield grouped_table(
            analysis.suite,
            groups,
            "Mean rank by dimension and by subgroup.",
            [analysis.labels[k] for k in shown],
            [[row[k] for k in shown] for row in cells],
            "Each problem ranks the algorithms by the ranking's own rule.",
            page,
        )


def _tally(analysis: Analysis, a: int, b: int, group: Group | None = None) -> str:
    if a == b:
        return ABSENT
    tally = analysis.tests.tally(a, b, group.members if group else None)
    untested = f" / {tally['untested']}?" * bool(tally["untested"])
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
    """A row for each problem and a column for each algorithm."""
    names, algorithms = row_labels(analysis.first), range(len(analysis.entries))
    rows = []
    for i, results in enumerate(analysis.problems):
        daggers = ["†" * (run_set.size < run_set.case.runs) for run_set in results]
        row = [daggers[k] + cells[i][k] for k in algorithms]
        rows.append(embolden(row, ranks[i]) if ranks else row)
    for group in by_table(analysis.first):
        for page, shown in pages(algorithms[1:], 8) if rivals_only else pages(algorithms, 4):
            shown_rows = [[names[i], *(rows[i][k] for k in shown)] for i in group.members]
            short = any(text.startswith("†") for row in shown_rows for text in row)
            foot = [["+ / = / −", *(_tally(analysis, k, 0, group) for k in shown)]] * totals
            yield Table(
                f"{analysis.suite}-{key}{group.suffix}{page}",
                f"{subject}{group.at}.",
                ["Prob.", *(analysis.labels[k] for k in shown)],
                shown_rows + foot,
                rules=[len(shown_rows)] * totals,
                note=note + " † Some runs failed or are missing." * short,
            )


def _places(run_sets: Sequence[RunSet]) -> int:
    """Of a column of means. A published table's must not gain digits that it never had."""
    known = [
        math.floor(math.log10(abs(run_set.stated.mean))) - math.log10(2 * run_set.rounding.mean)
        for run_set in run_sets
        if run_set.stated
        and run_set.rounding
        and 0 < run_set.rounding.mean < abs(run_set.stated.mean)
    ]
    return min(4, max(1, round(max(known)))) if known else 4


def _mean_and_std(run_set: RunSet, places: int) -> str:
    summary = run_set.summary()
    rate = f"[{percent(summary.feasible_rate)}] " if summary.feasible_rate < 1 else ""
    if not math.isfinite(summary.mean):
        return rate * (not run_set.invalid_rate) + number(summary.mean)
    spread = f" ± {number(summary.std, min(places, 2))}" * (not math.isnan(summary.std))
    return f"{rate}{number(summary.mean, places)}{spread}"


def _least_as_printed(analysis: Analysis, i: int) -> list[float]:
    """Ranks by the mean, in which a mean that is printed as the best one is shares its rank."""
    ranks = analysis.ranks_by_mean[i]
    summaries = [run_set.summary() for run_set in analysis.problems[i]]
    printed = [number(own.mean) if own.feasible_rate == 1 else k for k, own in enumerate(summaries)]
    best = printed[ranks.index(min(ranks))]
    return [min(ranks) if own == best else rank for own, rank in zip(printed, ranks, strict=True)]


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
    places = [_places(run_sets) for run_sets in analysis.run_sets.values()]

    def final(i: int, k: int) -> str:
        return _mean_and_std(analysis.problems[i][k], places[k]) + _mark(analysis, i, k)

    def used(i: int, k: int) -> str:
        run_set = analysis.problems[i][k]
        if analysis.entries[k].submitted:
            return ABSENT
        return f"{evaluations_used([run_set])} of {count(run_set.case.budget)}"

    for key, subject, note, cells, values, higher in analysis.compared:
        rows, ranks = [cells(results) for results in analysis.problems], analysis.ranks
        if values:
            ranks = [[nan_last(-x if higher else x) for x in values(c)] for c in analysis.problems]
        yield from _problem_tables(analysis, key, subject, note, rows, ranks)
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
    """The end of a note that says how each problem was tested."""
    tests = analysis.tests
    correction = "Holm's correction over the problems" if tests.corrected else "no correction"
    means = [entry.label for entry in analysis.entries if entry.detail < Detail.FINALS]
    untested = any(tests.tally(*pair)["untested"] for pair in tests.pairs)
    return (
        f"the two-sided rank-sum test at α = {tests.alpha:g}, with {correction}."
        + f" For {listed(means)}, of which only means are known, it is Welch's t-test."
        * bool(means)
        + " (?): no test can be made, without deviations or with infeasible runs." * untested
        + " With so few runs, even samples that do not overlap tie." * bool(tests.powerless)
    )


def p_value_tables(analysis: Analysis) -> Iterator[Table]:
    corrected = analysis.tests.corrected

    def cell(i: int, k: int) -> str:
        test = analysis.tests.pairs[k or 1, 0][i]  # the first's own column is not shown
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
