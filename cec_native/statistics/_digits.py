"""The correct digits of a value whose optimum is 1, and the 100-digit challenge's score."""

from __future__ import annotations

import math
from fractions import Fraction

from .._datamodel._records import RunRecord
from ._run_sets import RunSet

DIGIT_ERRORS = tuple(float(f"1e-{k}") for k in range(10))
"""A value has n correct digits if its error is below the n-th of these."""


def correct_digits(error: float) -> int:
    """Count the digits, which are cut off and not rounded. A value below the optimum has all ten.

    >>> [correct_digits(f - 1) for f in (2.0, 1.924, 1.0032, 0.99999999999)]
    [0, 1, 3, 10]
    """
    return sum(error < limit for limit in DIGIT_ERRORS)


def final_digits(run_set: RunSet) -> list[int]:
    """Return each run's correct digits at its end, the most first."""
    return sorted((correct_digits(outcome.value) for outcome in run_set.outcomes()), reverse=True)


def counted_runs(run_set: RunSet) -> list[RunRecord]:
    """Return the better half of the runs, which of the protocol's 50 are 25."""
    return run_set.ranked()[: math.ceil(len(run_set.runs) / 2)]


def digit_score(run_set: RunSet) -> Fraction:
    """Return the mean number of correct digits in the counted runs. With no run it is 0."""
    counted = len(counted_runs(run_set))
    return Fraction(sum(final_digits(run_set)[:counted]), counted or 1)
