"""ε-constrained differential evolution (Takahama and Sakai, CEC 2006)."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from .._core import Run
from .._datamodel._records import Floats
from .._validation import check_number, whole_number
from ..errors import RunFinished
from ._operators import Indices, draw_other, limits, no_worse, reflect, uniform_points, violation_of
from ._repair import repair


def ede(
    run: Run,
    rng: np.random.Generator,
    *,
    population: int = 40,
    scale: float = 0.7,
    crossover: float = 0.9,
    control: float = 0.2,
    exponent: float = 5.0,
    repair_rate: float = 0.01,
    repair_steps: int = 3,
    elites: int = 3,
) -> None:
    """Run DE/rand/1/exp, in which a violation up to a shrinking level ε counts as none.

    Parameters
    ----------
    population
        The number of points (the paper's N).
    scale
        The factor of a difference (F).
    crossover
        The crossover rate (CR).
    control
        The share of the budget after which ε is 0. Without equalities it is 0 from the start.
    exponent
        The power by which ε falls (cp).
    repair_rate
        The share of generations whose trials beyond ε are repaired (Pg).
    repair_steps
        The most Newton steps of a repair (Rg). Their finite differences count as evaluations.
    elites
        How many of the least violating points are kept as donors while ε is above 0 (Ne).
    """
    population = whole_number("population", population, 4)
    check_number("scale", scale, 0, 2)
    check_number("crossover", crossover, 0, 1)
    check_number("control", control, 0, 1)
    check_number("exponent", exponent, 0, 100)
    check_number("repair_rate", repair_rate, 0, 1)
    repair_steps = whole_number("repair_steps", repair_steps, 0, 1000)
    elites = whole_number("elites", elites, 0, population)

    with suppress(RunFinished), np.errstate(over="ignore", invalid="ignore"):
        lower, upper = limits(run)
        x = uniform_points(run, rng, population)
        values = run.evaluate(x)
        f, violation = values.f, violation_of(values)
        first_epsilon = _first_epsilon(violation) if run.n_eq and control else 0.0
        elite_x, elite_violation = _least_violating(x, violation, elites if first_epsilon else 0)
        draws = _draws(rng, x.shape, len(elite_x), crossover)
        repair_due = 0.0

        while run.remaining:
            left = 1 - run.evaluations / (control * run.budget) if first_epsilon else 0
            epsilon = first_epsilon * left**exponent if left > 0 else 0.0
            if not epsilon and len(elite_x):
                elite_x = elite_x[:0]
                draws = _draws(rng, x.shape, 0, crossover)

            donors, crossed = next(draws)
            pool = np.concatenate((x, elite_x)) if len(elite_x) else x
            base, plus, minus = pool.take(donors, axis=0)
            trial = reflect(np.where(crossed, base + scale * (plus - minus), x), lower, upper)
            values = run.evaluate(trial)
            trial_violation = violation_of(values)
            repair_due += repair_rate
            if repair_due >= 1:
                repair_due -= 1
                repair(run, trial, values, trial_violation, epsilon, repair_steps)

            if len(elite_x) and trial_violation.min() < elite_violation[-1]:
                elite_x, elite_violation = _least_violating(
                    np.concatenate((elite_x, trial)),
                    np.concatenate((elite_violation, trial_violation)),
                    elites,
                )
            # Raising both violations to ε turns Deb's rules into the ε comparison.
            wins = no_worse(
                values.f, np.maximum(trial_violation, epsilon), f, np.maximum(violation, epsilon)
            )
            np.copyto(x, trial, where=wins[:, None])
            np.copyto(f, values.f, where=wins)
            np.copyto(violation, trial_violation, where=wins)


def _first_epsilon(violation: Floats) -> float:
    """Return the violation a fifth of the way down the first population, leaving out NaN points."""
    finite = np.sort(violation[violation < np.inf])
    return float(finite[(finite.size - 1) // 5]) if finite.size else 0.0


def _least_violating(x: Floats, violation: Floats, count: int) -> tuple[Floats, Floats]:
    chosen = np.argsort(violation, kind="stable")[:count]
    return x[chosen], violation[chosen]


def _draws(
    rng: np.random.Generator, shape: tuple[int, ...], elites: int, crossover: float
) -> Iterator[tuple[Indices, NDArray[np.bool_]]]:
    """Yield each generation's three rows of donors, and its crossover mask.

    Many generations are drawn at once, since for a small population NumPy's time goes into the
    number of calls and not their size.
    """
    size, dim = shape
    block = (max(1, 4096 // size), size)
    parent = np.broadcast_to(np.arange(size), block)
    while True:
        base = draw_other(rng, size + elites, parent)
        plus = draw_other(rng, size + elites, parent, base)
        minus = draw_other(rng, size + elites, parent, base, plus)
        # Exponential crossover takes a cyclic stretch, which goes on with the chance CR.
        start = rng.integers(dim, size=(*block, 1))
        end = start + (rng.geometric(1 - crossover, start.shape) if crossover < 1 else dim)
        place = np.arange(dim)
        crossed = ((start <= place) & (place < end)) | (place < end - dim)
        yield from zip(np.stack((base, plus, minus), axis=1), crossed, strict=True)
