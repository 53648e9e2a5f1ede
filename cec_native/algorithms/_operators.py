"""The operators on a population that several algorithms use."""

import numpy as np
from numpy.typing import NDArray

from .._core import Run
from .._datamodel._records import Floats
from ..evaluation import Evaluation

Indices = NDArray[np.intp]


def uniform_points(run: Run, rng: np.random.Generator, count: int) -> Floats:
    """Draw points in the box: `count` of them, or as many as the budget still allows."""
    return run.lower + (run.upper - run.lower) * rng.random((min(count, run.remaining), run.dim))


def limits(run: Run) -> tuple[Floats, Floats]:
    """Return the bounds that a search must keep to. A starting range sets none."""
    if run.bounded:
        return run.lower, run.upper
    return np.full(run.dim, -np.inf), np.full(run.dim, np.inf)


def violation_of(values: Evaluation) -> Floats:
    """Return the mean violation, made infinite where a value is NaN, so that such points lose."""
    violation: Floats = np.fmin(values.violation, np.inf)
    return violation


def best_first(f: Floats, violation: Floats) -> Indices:
    """Order by Deb's rules: by violation, and among equals, such as the feasible, by f."""
    return np.lexsort((f, violation))


def no_worse(
    f: Floats, violation: Floats, old_f: Floats, old_violation: Floats
) -> NDArray[np.bool_]:
    """Compare pairs of points in the order of `best_first`."""
    return np.where(violation == old_violation, f <= old_f, violation < old_violation)


def reflect(x: Floats, lower: Floats, upper: Floats) -> Floats:
    """Mirror at the bounds. What overshot by more than the box's width ends on the far bound."""
    mirrored = 2 * np.minimum(np.maximum(x, lower), upper) - x
    inside: Floats = np.minimum(np.maximum(mirrored, lower), upper)
    return inside


def draw_other(rng: np.random.Generator, size: int, *taken: Indices) -> Indices:
    """Draw indices below `size`, each unlike those at its place in `taken`, which all differ."""
    drawn = rng.integers(size - len(taken), size=taken[0].shape, dtype=np.intp)
    for skipped in np.sort(taken, axis=0):
        drawn += drawn >= skipped
    return drawn
