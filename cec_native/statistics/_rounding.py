"""A value from a printed table ties with any that would have been printed the same."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace

from ._ranks import Order, ProblemResults
from ._run_sets import Outcome, Rounding, RunSet


def tie_values(values: Sequence[float], errors: Sequence[float]) -> list[float]:
    """Move each value that lies within another's rounding error onto it, the widest error last.

    >>> tie_values([29.0, 29.3, 29.6], [0.5, 0, 0])
    [29.0, 29.0, 29.6]
    """
    # No move changes the values' order, so those that move are always neighbours in it.
    places = [i for i, value in enumerate(values) if math.isfinite(value)]
    places.sort(key=values.__getitem__)
    ordered = [values[i] for i in places]
    for error, centre in sorted({(errors[i], values[i]) for i in places if errors[i] > 0}):
        start = bisect_left(ordered, -error, key=float(centre).__rsub__)
        end = bisect_right(ordered, error, lo=start, key=float(centre).__rsub__)
        ordered[start:end] = [centre] * (end - start)
    moved = dict(zip(places, ordered, strict=True))
    return [moved.get(i, value) for i, value in enumerate(values)]


def tie_within_precision(results: ProblemResults) -> ProblemResults:
    """Give the run sets summaries that differ only where rounding does not explain it."""
    if not any(run_set.rounding for run_set in results):
        return results
    summaries = [run_set.summary() for run_set in results]
    errors = [run_set.rounding or Rounding() for run_set in results]
    means = tie_values([s.mean for s in summaries], [error.mean for error in errors])
    medians = tie_values([s.median_value for s in summaries], [error.median for error in errors])
    bests = tie_values([s.best.value for s in summaries], [error.best for error in errors])
    tied = []
    for k, summary in enumerate(summaries):
        best = summary.best._replace(value=bests[k])
        stated = summary._replace(mean=means[k], median_value=medians[k], best=best)
        tied.append(replace(results[k], stated=stated))
    return tied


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
