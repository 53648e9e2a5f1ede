"""Gradient-based repair: Newton steps towards the feasible region."""

import numpy as np

from .._core import Run
from .._datamodel._records import Floats
from ..evaluation import Evaluation
from ._operators import violation_of

_DIFFERENCE = 1e-8  # This share of the box's width is about the root of a double's precision.
_BATCH_NUMBERS = 2**21  # This bounds the memory that the differences take in a high dimension.


def repair(
    run: Run, x: Floats, values: Evaluation, violation: Floats, epsilon: float, steps: int
) -> None:
    """Move the points `x`, until each is within `epsilon` or has taken `steps` steps.

    `x`, `values` and `violation` change in place. A step costs ``run.dim + 1`` evaluations.
    """
    at_once = max(1, _BATCH_NUMBERS // (run.dim * (run.dim + run.n_ineq + run.n_eq)))
    for _ in range(steps):
        rows = np.flatnonzero((violation > epsilon) & (violation < np.inf))
        if not rows.size:
            return
        for part in np.split(rows, range(at_once, rows.size, at_once)):
            x[part] = _newton_step(run, x[part], np.hstack((values.g[part], values.h[part])))
        moved = run.evaluate(x[rows])
        values.f[rows], values.g[rows], values.h[rows] = moved
        violation[rows] = violation_of(moved)


def _newton_step(run: Run, x: Floats, constraints: Floats) -> Floats:
    """Take the shortest step that zeroes the linearised equalities and broken inequalities."""
    jacobian = _jacobian(run, x, constraints)
    ignored = constraints <= 0
    ignored[:, run.n_ineq :] = False
    jacobian[ignored[:, :, None] | ~np.isfinite(jacobian)] = 0
    step = np.linalg.pinv(jacobian) @ np.where(ignored, 0, constraints)[:, :, None]
    # Unlike clip, these bring a step that overflowed to NaN into the box too.
    moved: Floats = np.fmin(np.fmax(x - step[:, :, 0], run.lower), run.upper)
    return moved


def _jacobian(run: Run, x: Floats, constraints: Floats) -> Floats:
    """Take all points' differences in one batch. The axes are (point, constraint, variable)."""
    count, dim = x.shape
    delta = _DIFFERENCE * (run.upper - run.lower)
    delta = np.where(x + delta > run.upper, -delta, delta)[:, :, None]
    _, g, h = run.evaluate((x[:, None, :] + delta * np.eye(dim)).reshape(-1, dim))
    slopes: Floats = (np.hstack((g, h)).reshape(count, dim, -1) - constraints[:, None, :]) / delta
    return slopes.transpose(0, 2, 1)
