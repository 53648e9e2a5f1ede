"""What evaluating a point or a population returns."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

# This is the reports' band around an equality. csrc/engine/violation.h has the same.
EQUALITY_TOLERANCE = 1e-4


class Evaluation(NamedTuple):
    """The objective ``f``, the inequalities ``g <= 0`` and the equalities ``h = 0``.

    For one point ``f`` is a float, and ``g`` and ``h`` are vectors. For a population each has a
    row for every point.
    """

    f: Any
    g: NDArray[np.float64]
    h: NDArray[np.float64]

    @property
    def violation(self) -> Any:
        """The reports' mean violation: 0 exactly where a point is feasible."""
        return _violation()(self.f, self.g, self.h)

    @property
    def feasible(self) -> Any:
        """Whether every ``g <= 0``, every ``abs(h) <= 1e-4``, and no value is NaN."""
        return self.violation == 0


@cache
def _violation() -> Callable[..., Any]:
    from ._core import violation  # This is late because the extension imports this module.

    return violation
