"""The share of a problem's box that is feasible."""

from __future__ import annotations

import math
from numbers import Real
from typing import NamedTuple

import numpy as np

from ._core import Problem
from ._validation import whole_number

__all__ = ["FeasibleRatio", "feasible_ratio"]

_MOST_SAMPLES = 10**10
_NUMBERS_PER_BATCH = 2**17


class FeasibleRatio(NamedTuple):
    """An estimate of the feasible ratio, and the exact (Clopper-Pearson) interval around it."""

    ratio: float
    low: float
    high: float
    confidence: float
    feasible: int
    samples: int


def feasible_ratio(
    problem: Problem, samples: int = 1_000_000, *, confidence: float = 0.95, seed: int = 0
) -> FeasibleRatio:
    """Estimate ρ, the feasible share of the box, from uniform points.

    Memory does not grow with ``samples``, which may be up to 1e10. Equalities hold within 1e-4.
    Where no point is feasible the ratio is 0, and ``high`` says how large it could still be.

    >>> from cec_native import problem
    >>> estimate = feasible_ratio(problem("g04"), 100_000)
    >>> print(f"{estimate.low:.3f} to {estimate.high:.3f}")
    0.267 to 0.273
    """
    if not isinstance(problem, Problem):
        raise TypeError(f"expected a problem, such as problem('g01'), not {type(problem).__name__}")
    samples = whole_number("samples", samples, 1, _MOST_SAMPLES)
    if not isinstance(confidence, Real) or not 0 < confidence < 1:
        raise ValueError(f"confidence must lie between 0 and 1, as 0.95 does, not {confidence!r}")
    seed = whole_number("seed", seed, 0, math.inf)
    feasible = _count_feasible(problem, samples, np.random.default_rng(seed))
    low, high = _exact_interval(feasible, samples, confidence)
    return FeasibleRatio(feasible / samples, low, high, float(confidence), feasible, samples)


def _count_feasible(problem: Problem, samples: int, rng: np.random.Generator) -> int:
    batch = max(1, _NUMBERS_PER_BATCH // (problem.dim + problem.n_ineq + problem.n_eq))
    width = problem.upper - problem.lower
    feasible = 0
    for done in range(0, samples, batch):
        x = rng.random((min(batch, samples - done), problem.dim))
        x *= width
        x += problem.lower
        feasible += int(np.count_nonzero(problem.evaluate(x).feasible))
    return feasible


def _exact_interval(hits: int, trials: int, confidence: float) -> tuple[float, float]:
    from scipy.special import betaincinv

    tail = (1 - confidence) / 2
    low = betaincinv(hits, trials - hits + 1, tail) if hits else 0.0
    high = betaincinv(hits + 1, trials - hits, 1 - tail) if hits < trials else 1.0
    return float(low), float(high)
