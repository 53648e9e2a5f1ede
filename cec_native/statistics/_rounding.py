"""A value from a printed table ties with any that would have been printed the same."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ._ranks import Order, ProblemResults
from ._run_sets import Outcome, Rounding, RunSet


def tie_values(values: Sequence[float], errors: Sequence[float]) -> list[float]:
    """Move each value that lies within another's rounding error onto it, the widest error last.

    >>> tie_values([29.0, 29.3, 29.6], [0.5, 0, 0])
    [29.0, 29.0, 29.6]
    """
    moved = list(values)
    for error, centre in sorted({pair for pair in zip(errors, values, strict=True) if pair[0]}):
        moved = [centre if abs(value - centre) <= error else value for value in moved]
    return moved


def tie_within_precision(results: ProblemResults) -> ProblemResults:
    """Give the run sets summaries that differ only where rounding does not explain it."""
    if not any(run_set.rounding for run_set in results):
        return results
    summaries = [run_set.summary() for run_set in results]
    errors = [run_set.rounding or Rounding() for run_set in results]
    means = tie_values([own.mean for own in summaries], [own.mean for own in errors])
    medians = tie_values([own.median_value for own in summaries], [own.median for own in errors])
    bests = tie_values([own.best.value for own in summaries], [own.best for own in errors])
    return [
        replace(
            run_set,
            stated=own._replace(mean=mean, median_value=median, best=own.best._replace(value=best)),
        )
        for run_set, own, mean, median, best in zip(
            results, summaries, means, medians, bests, strict=True
        )
    ]


def tied_orders(*run_sets: RunSet) -> list[Order]:
    """Give all the runs sort keys that differ only where rounding does not explain it."""
    if not any(run_set.rounding for run_set in run_sets):
        return [order for run_set in run_sets for order in run_set.final_orders]
    outcomes: list[Outcome] = []
    errors: list[float] = []
    for run_set in run_sets:
        outcomes += run_set.outcomes()
        errors += run_set.rounding.runs if run_set.rounding else [0.0] * len(run_set.runs)
    values = tie_values([outcome.value for outcome in outcomes], errors)
    pairs = zip(outcomes, values, strict=True)
    return [outcome._replace(value=value).order for outcome, value in pairs]
