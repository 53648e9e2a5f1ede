"""A figure from a printed table ties with any that would have been printed the same."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ._ranks import ProblemResults
from ._run_sets import Outcome, Rounding, RunSet


def tie_values(values: Sequence[float], slacks: Sequence[float]) -> list[float]:
    """Move each value that lies within another's slack onto it. The widest slack has the last word.

    >>> snapped([29.0, 29.3, 29.6], [0.5, 0, 0])
    [29.0, 29.0, 29.6]
    """
    moved = list(values)
    for slack, centre in sorted({pair for pair in zip(slacks, values, strict=True) if pair[0]}):
        moved = [centre if abs(value - centre) <= slack else value for value in moved]
    return moved


def tie_within_precision(results: ProblemResults) -> ProblemResults:
    """The same samples, with summaries that differ only where rounding does not explain it."""
    if not any(run_set.rounding for run_set in results):
        return results
    summaries = [run_set.summary() for run_set in results]
    slacks = [run_set.rounding or Rounding() for run_set in results]
    means = tie_values([own.mean for own in summaries], [own.mean for own in slacks])
    medians = tie_values([own.median_value for own in summaries], [own.median for own in slacks])
    bests = tie_values([own.best.value for own in summaries], [own.best for own in slacks])
    return [
        replace(
            run_set,
            stated=own._replace(mean=mean, median_value=median, best=own.best._replace(value=best)),
        )
        for run_set, own, mean, median, best in zip(
            results, summaries, means, medians, bests, strict=True
        )
    ]


def tied_outcomes(*run_sets: RunSet) -> list[Outcome]:
    """Likewise, those of all their runs."""
    outcomes = [outcome for run_set in run_sets for outcome in run_set.outcomes()]
    slacks = [x for s in run_sets for x in (s.rounding.runs if s.rounding else [0.0] * len(s.runs))]
    values = tie_values([outcome.value for outcome in outcomes], slacks)
    return [own._replace(value=value) for own, value in zip(outcomes, values, strict=True)]
