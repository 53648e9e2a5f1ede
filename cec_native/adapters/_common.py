"""Small parts that several adapters share."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from .._core import Run
from .._validation import check_number
from ._evaluator import Floats


def check_slack(equality_tolerance: float, margin: float) -> None:
    check_number("equality_tolerance", equality_tolerance, 0)
    check_number("margin", margin, 0, equality_tolerance or None)


def draw_seed(rng: np.random.Generator) -> int:
    return int(rng.integers(1, 2**31))


def starts(run: Run, rng: np.random.Generator) -> Iterator[Floats]:
    """A starting point for each attempt: the run's own if it has one, then uniform ones."""
    if run.remaining and hasattr(run, "initial_solution"):
        yield np.array(run.initial_solution)
    while run.remaining:
        yield rng.uniform(run.lower, run.upper)


def jacobian(function: Callable[[Floats], Floats], x: Floats, upper: Floats) -> Floats:
    """Forward differences that stay in the box, with a row for each of the function's values."""
    step = math.sqrt(np.finfo(float).eps) * np.maximum(1, np.abs(x))
    points = x + np.diag(np.where(x + step > upper, -step, step))
    with np.errstate(invalid="ignore"):
        return np.asarray((function(points) - function(x)).T / (points.diagonal() - x))
