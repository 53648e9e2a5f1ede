"""Uniform random search."""

from contextlib import suppress

import numpy as np

from .._core import Run
from .._validation import whole_number
from ..errors import RunFinished
from ._operators import uniform_points


def random(run: Run, rng: np.random.Generator, *, batch: int = 1000) -> None:
    """Sample the box uniformly: the least that an algorithm must beat.

    Parameters
    ----------
    batch
        Points evaluated in one call. It changes the speed, and not the result.
    """
    batch = whole_number("batch", batch, 1)
    with suppress(RunFinished):
        while run.remaining:
            run.evaluate(uniform_points(run, rng, batch))
