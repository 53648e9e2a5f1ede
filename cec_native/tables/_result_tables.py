"""The tables of results, each laid out as its competition's report asks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from .._formatting import ABSENT, MEAN_VIOLATION, count, listed, number, percent, round_number
from ..documents._model import Record, Table, pages
from ..statistics._groups import Group, by_dimension, by_table, row_labels
from ..statistics._run_sets import Outcome, RunSet, Summary, mean
from ..statistics._run_warnings import evaluations_used


def _with_violated(outcome: Outcome) -> str:
    return ABSENT if math.isnan(outcome.value) else f"{number(outcome.value)} ({outcome.violated})"


def _bands(outcome: Outcome) -> str:
    return ABSENT if math.isnan(outcome.violation) else ", ".join(map(str, outcome.bands))


_INDICATORS: dict[str, Callable[[Summary], str]] = {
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

_NOTE = (
    "In brackets: the constraints that the point violates. c: the median point's violations above "
    f"1, from 0.01 to 1, and from 0.0001 to 0.01. {MEAN_VIOLATION}: its mean violation."
)


_FURTHER_NOTES = {"FR": " FR: feasibility rate.", "vio": " vio: the mean violation over all runs."}

INDICATORS = ("Best", "Median", "Worst", "c", MEAN_VIOLATION, "Mean", "Std")


class ByProblem(NamedTuple):
    """A table of a comparison, with a row for each problem and a column for each algorithm."""

    key: str
    subject: str
    note: str
    cells: Callable[[Sequence[RunSet]], Sequence[str]]
    values: Callable[[Sequence[RunSet]], Sequence[float]] | None = None
    """If given, the records have these under `key`, and they decide the best of a row."""
    higher_is_better: bool = False


def marked_labels(run_sets: Sequence[RunSet]) -> list[str]:
    labels = row_labels(run_sets)
    return [a + "†" * (len(s.runs) < s.case.runs) for a, s in zip(labels, run_sets, strict=True)]


def with_shortfall(note: str, run_sets: Sequence[RunSet]) -> str:
    """Explain the daggers of `marked_labels`."""
    labels = row_labels(run_sets)
    short = [
        f"{label} has {len(run_set.runs)} of {run_set.case.runs}"
        for label, run_set in zip(labels, run_sets, strict=True)
        if len(run_set.runs) < run_set.case.runs
    ]
    return f"{note} † Failed or missing runs: {listed(short)}.".strip() if short else note


def at_checkpoints(
    subject: str, rows: Sequence[str], final_rows: Sequence[str] = ()
) -> Callable[[Sequence[RunSet]], Iterator[Table]]:
    """Tables with these indicators at each checkpoint, and some more at the last."""
    return partial(_checkpoint_tables, subject, rows, final_rows)


def _checkpoint_tables(
    subject: str, names: Sequence[str], final_names: Sequence[str], run_sets: Sequence[RunSet]
) -> Iterator[Table]:
    note = _NOTE + "".join(_FURTHER_NOTES.get(name, "") for name in (*names, *final_names))
    for group, (page, shown) in (
        (g, page)
        for g in by_dimension(run_sets)
        for page in pages([run_sets[i] for i in g.members], 6)
    ):
        checkpoints = [round_number(checkpoint) for checkpoint in shown[0].case.checkpoints]
        rows: list[list[str]] = []
        for index, checkpoint in enumerate(checkpoints):
            summaries = [run_set.summary(index) for run_set in shown]
            last = index == len(checkpoints) - 1
            for name in (*names, *(final_names if last else ())):
                cells = map(_INDICATORS[name], summaries)
                rows.append([checkpoint if name == "Best" else "", name, *cells])
        if any(run_set.stopped_early for run_set in shown):
            rows.append(["", "FES used", *(evaluations_used([run_set]) for run_set in shown)])
        problems = ", ".join(run_set.case.name for run_set in shown)
        yield Table(
            f"{shown[0].case.suite}-results{group.suffix}{page}",
            f"{subject} achieved at FES = {', '.join(checkpoints)} for {problems}{group.at}.",
            ["FES", "", *marked_labels(shown)],
            rows,
            labels=2,
            rules=[len(names) * k for k in range(1, len(checkpoints))],
            note=with_shortfall(note, shown),
        )


def _final_table(run_sets: Sequence[RunSet], group: Group) -> Table:
    shown = [run_sets[i] for i in group.members]
    rules = shown[0].protocol
    constrained = any(run_set.constrained for run_set in shown)
    counters = list(dict.fromkeys(name for s in shown for run in s.runs for name in run.counts))
    early = any(run_set.stopped_early for run_set in shown)
    rows = []
    for label, run_set in zip(marked_labels(run_sets), run_sets, strict=True):
        summary = run_set.summary()
        values = summary.best.value, summary.worst.value, summary.median_value, *summary[4:6]
        rates = [summary.feasible_rate, run_set.success().rate] if constrained else []
        spent = [mean([run.counts.get(name, 0) for run in run_set.runs]) for name in counters]
        used = [evaluations_used([run_set])] * early
        rows.append([label, *map(number, values), *map(percent, rates), *map(count, spent), *used])
    floor = rules.stop_error or rules.cutoff
    note = f"Errors below {round_number(floor)} count as 0." if floor else "No error is cut off."
    if any(outcome.feasible and outcome.value < 0 for s in shown for outcome in s.outcomes()):
        note += " A value that is better than the best known keeps its negative error."
    if constrained:
        note += " Feasible runs come first. FR: feasibility rate. SR: success rate."
    if constrained and rules.success_error != rules.stop_error:
        note += f" A run succeeds at an error of {round_number(rules.success_error or 0)}."
    if counters:
        note += " The counts of evaluations are means over the runs."
    after = "within a budget of" if early else "after"
    budget = f" {after} {count(shown[0].case.budget)} evaluations" if group.dim else ""
    return Table(
        f"{rules.suite}-results{group.suffix}",
        f"Error values{group.at}{budget}.",
        [
            *("Func.", "Best", "Worst", "Median", "Mean", "Std"),
            *(["FR", "SR"] if constrained else []),
            *(name.replace("_evaluations", " FES").replace("_", " ").strip() for name in counters),
            *["FES used"] * early,
        ],
        [rows[i] for i in group.members],
        note=with_shortfall(note, shown),
    )


def final_errors(run_sets: Sequence[RunSet]) -> list[Table]:
    """The five usual statistics. A constrained suite adds its rates."""
    return [_final_table(run_sets, group) for group in by_table(run_sets)]


def summed_violations(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    """Of the problems on which some run ends infeasible."""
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


def timing_records(run_sets: Sequence[RunSet]) -> Iterator[Record]:
    for group in by_dimension(run_sets):
        if runs := [run for i in group.members for run in run_sets[i].runs]:
            seconds, evaluations = sum(r.seconds for r in runs), sum(r.evaluations for r in runs)
            yield {
                "dim": group.dim,
                "runs": len(runs),
                "seconds_per_evaluation": seconds / evaluations,
            }


def timing_table(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    rows = [
        [str(record["dim"]), count(record["runs"]), f"{record['seconds_per_evaluation']:.2e}"]
        for record in timing_records(run_sets)
    ]
    note = "The runs' wall-clock time, with the problem's and its log's, over their evaluations."
    if rows:
        key, header = f"{run_sets[0].case.suite}-timing", ["D", "Runs", "Seconds per evaluation"]
        yield Table(key, "Time per evaluation.", header, rows, note=note)


def summary_record(run_set: RunSet, checkpoint: int = -1) -> Record:
    summary = run_set.summary(checkpoint)
    return {
        "problem": run_set.case.problem,
        "dim": run_set.case.dim,
        "checkpoint": run_set.case.checkpoints[checkpoint],
        "runs": run_set.size,
        "planned_runs": run_set.case.runs,
        "quantity": "error" if run_set.case.error_targets else "f",
        "best": summary.best.value,
        "median": summary.median_value,
        "worst": summary.worst.value,
        "mean": summary.mean,
        "std": summary.std,
        "best_violated": summary.best.violated,
        "median_violated": summary.median.violated,
        "worst_violated": summary.worst.violated,
        **{f"c{band}": n for band, n in enumerate(summary.median.bands, 1)},
        "median_violation": summary.median.violation,
        "feasible_rate": summary.feasible_rate,
        "vio": summary.vio,
    }


def usage_record(run_set: RunSet, checkpoint: int = -1) -> Record:
    """The evaluations that the runs had made by a checkpoint."""
    used = [min(run.evaluations, run_set.case.checkpoints[checkpoint]) for run in run_set.runs]
    return {
        "min_evaluations": min(used, default=None),
        "mean_evaluations": mean(used),
        "max_evaluations": max(used, default=None),
    }


def success_record(run_set: RunSet) -> Record:
    success = run_set.success()
    return {
        "problem": run_set.case.problem,
        "dim": run_set.case.dim,
        "runs": len(run_set.runs),
        **dict(zip(success._fields[:5], success[:5], strict=True)),
        "feasible_rate": run_set.summary().feasible_rate,
        "success_rate": success.rate,
        "success_performance": success.performance,
    }
