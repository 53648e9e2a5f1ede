"""When two implementations' values count as the same."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core import Problem

Floats = NDArray[np.float64]

TOLERANCE = 1e-9
_JITTERS = 8
_JITTER = 4 * np.finfo(float).eps
_MARGIN = 8  # the jitter is sampled, so it underestimates


class PointValues(NamedTuple):
    """Another implementation's values, a point a row. A part that it did not give is None."""

    x: Floats
    f: Floats
    g: Floats | None = None
    h: Floats | None = None


class Expected(NamedTuple):
    """Our values in columns, f then g then h, and how far rounding alone may move each."""

    values: Floats
    slack: Floats

    def admits(self, column: int, theirs: Floats) -> bool:
        ours, slack = self.values[:, column], self.slack[:, column]
        return bool(np.all(distance(ours, theirs) <= slack))


def distance(ours: Floats, theirs: Floats) -> Floats:
    """Zero between equal infinities or two NaNs, and infinite from either to anything else."""
    same = (ours == theirs) | (np.isnan(ours) & np.isnan(theirs))
    with np.errstate(all="ignore"):
        gap = np.abs(ours - theirs)
    return np.where(same, 0.0, np.where(np.isnan(gap), np.inf, gap))


def same_bits(ours: Floats, theirs: Floats) -> bool:
    signs = (np.signbit(ours) == np.signbit(theirs)) | np.isnan(ours)
    return bool(np.all(signs & (distance(ours, theirs) == 0)))


def magnitude(values: Floats) -> Floats:
    return np.where(np.isfinite(values), np.maximum(1, np.abs(values)), 1.0)


def expect(problem: Problem, x: Floats, digits: int | None = None) -> Expected:
    """Evaluate ours, for comparison with doubles, or with numbers rounded to some digits.

    Where large terms cancel, as in g22's equalities, a mere change in their order moves the value
    by more than the tolerance. So does a change in the last bits of x, which we can measure.
    """
    printing = 0.0 if digits is None else 10.0 ** (1 - digits)
    values = np.column_stack(problem.evaluate(x))
    sway = np.zeros_like(values)
    rng = np.random.default_rng(0)
    for _ in range(_JITTERS):
        with np.errstate(over="ignore"):
            nearby = x * (1 + max(_JITTER, printing) * rng.uniform(-1, 1, x.shape))
        moved = distance(values, np.column_stack(problem.evaluate(nearby)))
        sway = np.maximum(sway, np.where(np.isfinite(moved), moved, 0))
    return Expected(values, max(TOLERANCE, printing) * magnitude(values) + _MARGIN * sway)
