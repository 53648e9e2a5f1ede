"""The tables of one algorithm's results, each laid out as its competition's report asks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from .._formatting import ABSENT, MEAN_VIOLATION, count, number, percent, round_number
from ..competitions._competition import Presentation, TableKind
from ..documents._model import Table, pages
from ..statistics._groups import Group, by_dimension, by_table
from ..statistics._run_sets import Outcome, RunSet, Summary, any_constrained, mean, std
from ..statistics._run_warnings import evaluations_used
from ._digit_table import digit_tables
from ._labelled_rows import marked_labels, with_shortfall
from ._sorted_run_tables import sorted_error_tables, sorted_success_tables
from ._table_records import timing_records


def _with_violated(outcome: Outcome) -> str:
    return ABSENT if math.isnan(outcome.value) else f"{number(outcome.value)} ({outcome.violated})"


def _bands(outcome: Outcome) -> str:
    return ABSENT if math.isnan(outcome.violation) else ", ".join(map(str, outcome.bands))


_CHECKPOINT_CELLS: dict[str, Callable[[Summary], str]] = {
    "Best": lambda summary: _with_violated(summary.best),
    "Median": lambda summary: _with_violated(summary.median),
    "Worst": lambda summary: _with_violated(summary.worst),
    "c": lambda summary: _bands(summary.median),
    MEAN_VIOLATION: lambda summary: number(summary.median.violation),
    "Mean": lambda summary: number(summary.mean),
    "Std": lambda summary: number(summary.std),
    "FR": lambda summary: percent(summary.feasible_rate),
    "vio": lambda summary: number(summary.vio),
}
_CHECKPOINT_NOTE = (
    "In brackets: the constraints that the point violates. c: the median point's violations above "
    f"1, from 0.01 to 1, and from 0.0001 to 0.01. {MEAN_VIOLATION}: its mean violation."
)
_FURTHER_NOTES = {"FR": " FR: feasibility rate.", "vio": " vio: the mean violation over all runs."}
_DASHES_NOTE = " A run that found no valid point comes last, and leaves dashes in Mean and Std."


def _checkpoint_table(
    presentation: Presentation, shown: Sequence[RunSet], group: Group, page: str
) -> Table:
    names, case = presentation.checkpoint_rows, shown[0].case
    final_names = [*names, *presentation.final_rows]
    checkpoints = [round_number(checkpoint) for checkpoint in case.checkpoints]
    rows: list[list[str]] = []
    for index, checkpoint in enumerate(checkpoints):
        summaries = [run_set.summary(index) for run_set in shown]
        for name in final_names if index == len(checkpoints) - 1 else names:
            cells = map(_CHECKPOINT_CELLS[name], summaries)
            rows.append([checkpoint if name == "Best" else "", name, *cells])
    if any(run_set.stopped_early for run_set in shown):
        rows.append(["", "FES used", *(evaluations_used([run_set]) for run_set in shown)])
    subject = "Error values" if case.error_targets else "Function values"
    problems = ", ".join(run_set.case.name for run_set in shown)
    note = _CHECKPOINT_NOTE + "".join(_FURTHER_NOTES.get(name, "") for name in final_names)
    return Table(
        f"{case.suite}-results{group.suffix}{page}",
        f"{subject} achieved at FES = {', '.join(checkpoints)} for {problems}{group.at}.",
        ["FES", "", *marked_labels(shown)],
        rows,
        labels=2,
        rules=[len(names) * k for k in range(1, len(checkpoints))],
        note=with_shortfall(note, shown),
    )


def _checkpoint_tables(presentation: Presentation, run_sets: Sequence[RunSet]) -> Iterator[Table]:
    for group in by_dimension(run_sets):
        for page, shown in pages([run_sets[i] for i in group.members], 6):
            yield _checkpoint_table(presentation, shown, group, page)


def _final_note(shown: Sequence[RunSet]) -> str:
    rules = shown[0].protocol
    floor = rules.stop_error or rules.cutoff
    note = f"Errors below {round_number(floor)} count as 0." if floor else "No error is cut off."
    has_errors = bool(shown[0].case.error_targets)
    if not has_errors:
        note = "No best known value is subtracted."
    elif any(outcome.feasible and outcome.value < 0 for s in shown for outcome in s.outcomes()):
        note += " A value that is better than the best known keeps its negative error."
    if any_constrained(shown):
        note += " Feasible runs come first. FR: feasibility rate."
        if has_errors:
            note += " SR: success rate."
        if has_errors and rules.success_error != rules.stop_error:
            note += f" A run succeeds at an error of {round_number(rules.success_error or 0)}."
    if any(run.counts for run_set in shown for run in run_set.runs):
        note += " The counts of evaluations are means over the runs."
    return with_shortfall(note, shown)


def _final_tables(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    """Table the five usual statistics of the final values. A constrained suite adds its rates."""
    labels = marked_labels(run_sets)
    for group in by_table(run_sets):
        shown = [run_sets[i] for i in group.members]
        summaries = [run_set.summary() for run_set in shown]
        has_errors = bool(shown[0].case.error_targets)
        columns = {
            "Func.": [labels[i] for i in group.members],
            "Best": [number(summary.best.value) for summary in summaries],
            "Worst": [number(summary.worst.value) for summary in summaries],
            "Median": [number(summary.median_value) for summary in summaries],
            "Mean": [number(summary.mean) for summary in summaries],
            "Std": [number(summary.std) for summary in summaries],
        }
        if any_constrained(shown):
            columns["FR"] = [percent(summary.feasible_rate) for summary in summaries]
            if has_errors:
                columns["SR"] = [percent(run_set.success().rate) for run_set in shown]
        for name in dict.fromkeys(name for s in shown for run in s.runs for name in run.counts):
            heading = name.replace("_evaluations", " FES").replace("_", " ").strip()
            columns[heading] = [count(mean([r.counts.get(name, 0) for r in s.runs])) for s in shown]
        after = "after"
        if any(run_set.stopped_early for run_set in shown):
            columns["FES used"] = [evaluations_used([run_set]) for run_set in shown]
            after = "within a budget of"
        budget = f" {after} {count(shown[0].case.budget)} evaluations" if group.dim else ""
        yield Table(
            f"{shown[0].case.suite}-results{group.suffix}",
            f"{'Error' if has_errors else 'Function'} values{group.at}{budget}.",
            list(columns),
            list(zip(*columns.values(), strict=True)),
            note=_final_note(shown),
        )


def _solution_column(run_set: RunSet) -> list[str]:
    summary = run_set.summary()
    spread = std([outcome.violation for outcome in run_set.outcomes()])
    mean_solution, spreads = Outcome(summary.mean, summary.vio), Outcome(summary.std, spread)
    cells = []
    for outcome in (summary.best, summary.median, mean_solution, summary.worst, spreads):
        cells += [number(outcome.value, 6), number(outcome.violation)]
    return [*cells, percent(summary.feasible_rate), _bands(summary.median)]


def _solution_tables(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    """Table the statistics of the final objective and violation, with a column for each problem."""
    note = (
        f"{MEAN_VIOLATION}: the mean violation. Best, Median and Worst are runs, with the feasible "
        "ones first. Mean and Std are over all runs. FR: feasibility rate. c: the median point's "
        "violations above 1, in (0.01, 1], and in (0, 0.01]. FES: the evaluations that a run used."
    )
    for page, shown in pages(run_sets, 8):
        labels = []
        for name in ("Best", "Median", "Mean", "Worst", "Std"):
            labels += [[name, "f"], ["", MEAN_VIOLATION]]
        labels += [["FR", ""], ["c", ""]]
        cells = zip(*map(_solution_column, shown), strict=True)
        rows = [[*label, *row] for label, row in zip(labels, cells, strict=True)]
        rows.append(["FES", "", *(evaluations_used([run_set]) for run_set in shown)])
        dashes = _DASHES_NOTE if any(run_set.invalid_rate for run_set in shown) else ""
        yield Table(
            f"{shown[0].case.suite}-results{page}",
            f"Final results for {', '.join(run_set.case.name for run_set in shown)}.",
            ["", "", *marked_labels(shown)],
            rows,
            labels=2,
            rules=range(2, 11, 2),
            note=with_shortfall(note + dashes, shown),
        )


def _success_tables(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    rows = []
    for label, run_set in zip(marked_labels(run_sets), run_sets, strict=True):
        success = run_set.success()
        evaluations = success.best, success.median, success.worst, success.mean, success.std
        rates = percent(run_set.summary().feasible_rate), percent(success.rate)
        performance = count(success.performance) if success.rate else ABSENT
        rows.append([label, *map(count, evaluations), *rates, performance])
    header = ["Prob.", "Best", "Median", "Worst", "Mean", "Std"]
    header += ["Feasible rate", "Success rate", "Success performance"]
    yield Table(
        f"{run_sets[0].case.suite}-success",
        "FES to reach a feasible error of at most 0.0001, feasible rate, success rate and success "
        "performance.",
        header,
        rows,
        note=with_shortfall("Best to Std are over the successful runs.", run_sets),
    )


def _violation_tables(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    """Table the summed violations of the problems on which some run ends infeasible."""
    for group in by_dimension(run_sets):
        rows = []
        for run_set in (run_sets[i] for i in group.members):
            summary = run_set.summary()
            if summary.feasible_rate < 1:
                ends = summary.best, summary.median, summary.worst
                sums = [number(end.violation * run_set.case.constraints) for end in ends]
                rows.append([run_set.case.name, percent(summary.feasible_rate), *sums])
        if rows:
            yield Table(
                f"{run_sets[0].case.suite}-lcv{group.suffix}",
                f"Final least violation (LCV){group.at}, where some run ends infeasible.",
                ["Prob.", "FR", "Best", "Median", "Worst"],
                rows,
                note="LCV is the sum over the constraints, as in the submission and the score. "
                f"{MEAN_VIOLATION} and vio in the other tables are means.",
            )


def _timing_tables(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    rows = [
        [str(record["dim"]), count(record["runs"]), f"{record['seconds_per_evaluation']:.2e}"]
        for record in timing_records(run_sets)
    ]
    note = "The runs' wall-clock time, with the problem's and its log's, over their evaluations."
    if rows:
        key, header = f"{run_sets[0].case.suite}-timing", ["D", "Runs", "Seconds per evaluation"]
        yield Table(key, "Time per evaluation.", header, rows, note=note)


def competition_tables(presentation: Presentation, run_sets: Sequence[RunSet]) -> list[Table]:
    """Make the tables that a competition asks for."""
    makers: dict[TableKind, Callable[[Sequence[RunSet]], Iterable[Table]]] = {
        "final errors": _final_tables,
        "final solutions": _solution_tables,
        "checkpoints": partial(_checkpoint_tables, presentation),
        "success": _success_tables,
        "summed violations": _violation_tables,
        "timing": _timing_tables,
        "sorted errors": sorted_error_tables,
        "sorted successes": sorted_success_tables,
        "digits": digit_tables,
    }
    return [table for kind in presentation.tables for table in makers[kind](run_sets)]
