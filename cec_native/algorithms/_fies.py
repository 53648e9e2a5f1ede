"""The evolution strategy with fitness inheritance (Mezura-Montes, Muñoz-Dávila and Coello)."""

import math
from contextlib import suppress

import numpy as np

from .._core import Run
from .._datamodel._records import Floats
from .._validation import check_number, whole_number
from ..errors import RunFinished
from ._operators import Indices, best_first, limits, reflect, uniform_points


def fies(
    run: Run,
    rng: np.random.Generator,
    *,
    parents: int = 100,
    offspring: int = 300,
    inheritance: float = 0.3,
    replacement: float = 0.5,
    generations: int | None = None,
    tolerance: float = 1e-4,
) -> None:
    """Run a (μ + λ) strategy in which some offspring take their values from the nearest parent.

    Inherited values only steer the search. The run never sees them, so they cost no evaluation
    and cannot become its best.

    Parameters
    ----------
    parents, offspring
        The paper's μ and λ.
    inheritance
        The chance that a child inherits its values instead of being evaluated (IR).
    replacement
        The chance that a place among the survivors goes to a child with inherited values (RR).
    generations
        Stop after this many, the last of them without inheritance. By default the budget decides.
    tolerance
        How far from 0 an equality may be for the search to take it as met. The run judges by the
        protocols' 1e-4 whatever this is.
    """
    parents = whole_number("parents", parents, 1, 10_000)
    offspring = whole_number("offspring", offspring, 1, 10_000)
    check_number("inheritance", inheritance, 0, 1)
    check_number("replacement", replacement, 0, 1)
    check_number("tolerance", tolerance, 0, math.inf)
    if generations is not None:
        generations = whole_number("generations", generations, 1, 10**9)
    elif inheritance == 1:
        raise ValueError("with inheritance=1 the budget is never spent, so give generations too")

    with suppress(RunFinished), np.errstate(over="ignore", invalid="ignore"):
        first_step = (run.upper - run.lower) / math.sqrt(run.dim)
        x = uniform_points(run, rng, parents)
        step = np.tile(first_step, (len(x), 1))
        fitness = _evaluate(run, x, tolerance)
        exact = np.arange(parents)  # These rows were evaluated, and did not inherit.
        generation = 0

        while run.remaining and generation != generations:
            generation += 1
            first = rng.integers(parents, size=(offspring, 1))
            second = rng.integers(parents, size=(offspring, run.dim))
            child_x, child_step = _recombine(rng, first, second, x, step)
            child_step = np.minimum(_mutate_steps(rng, child_step), first_step)
            child_x += child_step * rng.standard_normal(child_x.shape)
            child_x = reflect(child_x, *limits(run))

            inherits = rng.random(offspring) < (0 if generation == generations else inheritance)
            heirs, evaluated = np.flatnonzero(inherits), np.flatnonzero(~inherits)
            family = np.hstack((first[heirs], second[heirs]))
            child_fitness = np.empty((offspring, 2))
            child_fitness[heirs] = fitness[_nearest(child_x[heirs], x, family)]
            if evaluated.size:
                child_fitness[evaluated] = _evaluate(run, child_x[evaluated], tolerance)

            # Parents with inherited values are in neither group, so they last one generation.
            fitness = np.concatenate((fitness, child_fitness))
            groups = np.concatenate((exact, parents + evaluated)), parents + heirs
            kept_exact, kept_heirs = _survivors(rng, fitness, *groups, parents, replacement)
            kept = np.concatenate((kept_exact, kept_heirs))
            x = np.concatenate((x, child_x))[kept]
            step = np.concatenate((step, child_step))[kept]
            fitness, exact = fitness[kept], np.arange(kept_exact.size)


def _evaluate(run: Run, x: Floats, tolerance: float) -> Floats:
    """Return a row for each point: f, and the sum of its violations, which NaN makes infinite."""
    f, g, h = run.evaluate(x)
    violation = np.maximum(np.hstack((g, np.abs(h) - tolerance)), 0).sum(axis=1)
    return np.column_stack((f, np.where(np.isnan(violation) | np.isnan(f), np.inf, violation)))


def _recombine(
    rng: np.random.Generator, first: Indices, second: Indices, *traits: Floats
) -> list[Floats]:
    """Take each coordinate from the first parent (1/4), its second parent (1/4), or their mean."""
    share = np.array([0, 0.5, 0.5, 1]).take(rng.integers(4, size=second.shape))
    places = second * second.shape[1] + np.arange(second.shape[1])
    return [(1 - share) * trait[first[:, 0]] + share * trait.take(places) for trait in traits]


def _mutate_steps(rng: np.random.Generator, step: Floats) -> Floats:
    """Apply Schwefel's log-normal rule, with a draw for each individual and each coordinate."""
    count, dim = step.shape
    common = rng.standard_normal((count, 1)) / math.sqrt(2 * dim)
    by_coordinate = rng.standard_normal((count, dim)) / math.sqrt(2 * math.sqrt(dim))
    return step * np.exp(common + by_coordinate)


def _nearest(children: Floats, x: Floats, family: Indices) -> Indices:
    """Return each child's nearest parent by L1 distance, among its rows of `x` in `family`."""
    from scipy.spatial.distance import cdist

    distance = np.take_along_axis(cdist(children, x, "cityblock"), family, axis=1)
    nearest: Indices = family[np.arange(len(family)), distance.argmin(axis=1)]
    return nearest


def _survivors(
    rng: np.random.Generator,
    fitness: Floats,
    exact: Indices,
    heirs: Indices,
    places: int,
    replacement: float,
) -> tuple[Indices, Indices]:
    """Share the places between the best of two groups. One takes what the other cannot fill."""
    for_heirs = min(max(rng.binomial(places, replacement), places - exact.size), heirs.size)
    return (
        exact[best_first(*fitness[exact].T)[: places - for_heirs]],
        heirs[best_first(*fitness[heirs].T)[:for_heirs]],
    )
