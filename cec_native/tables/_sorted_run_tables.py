"""CEC 2005's tables, which have five of the sorted runs, the mean and the standard deviation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._formatting import ABSENT, count, number, percent, round_number
from ..documents._model import Table, pages
from ..statistics._groups import by_dimension
from ..statistics._run_sets import RunSet
from ..statistics._run_warnings import evaluations_used
from ._labelled_rows import marked_labels, with_shortfall

_OF_25_RUNS = ("1st (Best)", "7th", "13th (Median)", "19th", "25th (Worst)")
_OF_ANY_RUNS = ("Best", "1st quartile", "Median", "3rd quartile", "Worst")
_QUARTILE_NOTE = " A quartile or median that lies between two runs is the worse of them."


def _headings(run_sets: Sequence[RunSet]) -> tuple[Sequence[str], str]:
    """Name the five runs, and return what the note must add about them."""
    if all(len(run_set.runs) == 25 for run_set in run_sets):
        return _OF_25_RUNS, ""
    return _OF_ANY_RUNS, _QUARTILE_NOTE


def _five(cells: Sequence[str]) -> list[str]:
    """Choose the ends and the quartiles of the sorted runs' cells."""
    return [cells[(k * (len(cells) - 1) + 3) // 4] if cells else ABSENT for k in range(5)]


def _error_cells(run_set: RunSet, checkpoint: int) -> list[str]:
    outcomes = sorted(run_set.outcomes(checkpoint), key=lambda outcome: outcome.order)
    stop, summary = run_set.case.stop_error or 0, run_set.summary(checkpoint)
    cells = [number(o.value) + (" T" if o.value < stop else "") for o in outcomes]
    return [*_five(cells), number(summary.mean), number(summary.std)]


def sorted_error_tables(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    for group in by_dimension(run_sets):
        for page, shown in pages([run_sets[i] for i in group.members], 5):
            case, (names, remark) = shown[0].case, _headings(shown)
            checkpoints = list(map(round_number, case.checkpoints))
            rows: list[list[str]] = []
            for index, checkpoint in enumerate(checkpoints):
                columns = (_error_cells(run_set, index) for run_set in shown)
                for name, *cells in zip([*names, "Mean", "Std"], *columns, strict=True):
                    rows.append([checkpoint if name == names[0] else "", name, *cells])
            if any(run_set.stopped_early for run_set in shown):
                rows.append(["", "FES used", *(evaluations_used([s]) for s in shown)])
            stop = round_number(case.stop_error or 0)
            note = f"T: the run had ended, on reaching an error of {stop}.{remark}"
            yield Table(
                f"{case.suite}-results{group.suffix}{page}",
                f"Error values achieved at FES = {', '.join(checkpoints)} for "
                f"{', '.join(run_set.case.name for run_set in shown)}{group.at}.",
                ["FES", "", *marked_labels(shown)],
                rows,
                labels=2,
                rules=[7 * k for k in range(1, len(checkpoints))],
                note=with_shortfall(note, shown),
            )


def _success_cells(run_set: RunSet) -> list[str]:
    hits, success = sorted(run_set.successes()), run_set.success()
    cells = [*map(count, hits), *(ABSENT for _ in run_set.runs[len(hits) :])]
    return [
        round_number(run_set.protocol.accuracy(run_set.case.problem) or 0),
        *_five(cells),
        count(success.mean),
        count(success.std),
        percent(success.rate),
        count(success.performance) if success.rate else ABSENT,
    ]


def sorted_success_tables(run_sets: Sequence[RunSet]) -> Iterator[Table]:
    for group in by_dimension(run_sets):
        shown = [run_sets[i] for i in group.members]
        names, remark = _headings(shown)
        note = (
            "A dash is a run that did not succeed. Mean and Std are over those that did. SR: the "
            f"success rate. SP: the success performance, which is Mean divided by SR.{remark}"
        )
        labelled = zip(marked_labels(shown), shown, strict=True)
        yield Table(
            f"{shown[0].case.suite}-success{group.suffix}",
            f"FES to reach the accuracy level, success rate and success performance{group.at}.",
            ["Func.", "Accuracy", *names, "Mean", "Std", "SR", "SP"],
            [[label, *_success_cells(run_set)] for label, run_set in labelled],
            note=with_shortfall(note, shown),
        )
