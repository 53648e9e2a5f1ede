"""L-SHADE (Tanabe and Fukunaga, CEC 2014)."""

from contextlib import suppress

import numpy as np

from .._core import Run
from .._datamodel._records import Floats
from .._validation import check_number, whole_number
from ..errors import RunFinished
from ._operators import best_first, draw_other, limits, no_worse, uniform_points, violation_of


def lshade(
    run: Run,
    rng: np.random.Generator,
    *,
    population: int | None = None,
    final_population: int = 4,
    memory: int = 6,
    best_share: float = 0.11,
    archive_rate: float = 2.6,
    lock_crossover: bool = False,
) -> None:
    """Run differential evolution that learns F and CR from successes, as its population shrinks.

    The paper has no constraints. Where a problem has some, points are compared by Deb's rules.

    Parameters
    ----------
    population, final_population
        The size falls linearly from one to the other over the budget. The first is 18 times the
        dimension by default.
    memory
        How many successful means of F and CR are remembered (H).
    best_share
        The share of the population that mutation moves towards (p).
    archive_rate
        The size of the archive of beaten parents, as a multiple of the population's.
    lock_crossover
        Whether a remembered CR that has fallen to 0 stays there, as the paper says. In the
        authors' program, which gave their results, the next success replaces it.
    """
    population = 18 * run.dim if population is None else population
    population = whole_number("population", population, 4)
    final_population = whole_number("final_population", final_population, 4, population)
    memory = whole_number("memory", memory, 1)
    check_number("best_share", best_share, 0, 1)
    check_number("archive_rate", archive_rate, 0, 100)
    if not isinstance(lock_crossover, bool):
        raise ValueError(f"lock_crossover must be a truth value, not {lock_crossover!r:.80}")

    with suppress(RunFinished), np.errstate(over="ignore", invalid="ignore"):
        x = uniform_points(run, rng, population)
        values = run.evaluate(x)
        f, violation = values.f, violation_of(values)
        archive = x[:0]
        history = _History(memory, lock_crossover)

        while run.remaining:
            spent = run.evaluations / run.budget
            size = round(population + (final_population - population) * spent)
            kept = best_first(f, violation)[:size]
            x, f, violation = x[kept], f[kept], violation[kept]
            if len(archive) > (room := round(archive_rate * size)):
                archive = archive[rng.permutation(len(archive))[:room]]

            scale, crossover = history.draw(rng, size)
            mutant = _current_to_pbest(rng, x, archive, scale, best_share)
            crossed = rng.random(x.shape) < crossover[:, None]
            crossed[np.arange(size), rng.integers(run.dim, size=size)] = True
            trial = _halfway_back(np.where(crossed, mutant, x), x, *limits(run))
            values = run.evaluate(trial)
            trial_f, trial_violation = values.f, violation_of(values)

            wins = no_worse(trial_f, trial_violation, f, violation)
            gain = np.where(trial_violation == violation, f - trial_f, violation - trial_violation)
            improved = gain > 0
            history.learn(scale[improved], crossover[improved], gain[improved])
            archive = np.concatenate((archive, x[improved]))
            x[wins], f[wins], violation[wins] = trial[wins], trial_f[wins], trial_violation[wins]


def _current_to_pbest(
    rng: np.random.Generator, x: Floats, archive: Floats, scale: Floats, best_share: float
) -> Floats:
    """Mutate a population that is sorted best first."""
    size = len(x)
    parent = np.arange(size)
    best = rng.integers(max(2, round(best_share * size)), size=size)
    plus = draw_other(rng, size, parent)
    minus = draw_other(rng, size + len(archive), parent, plus)
    mutant: Floats = x + scale[:, None] * (x[best] - x + x[plus] - np.vstack((x, archive))[minus])
    return mutant


def _halfway_back(x: Floats, parents: Floats, lower: Floats, upper: Floats) -> Floats:
    """Put each coordinate that left the box midway between its parent's and the bound."""
    inside = np.minimum(np.maximum(x, lower), upper)
    return np.where(inside == x, x, 0.5 * (inside + parents))


class _History:
    """A ring of the means of F and CR that succeeded in the latest generations."""

    def __init__(self, length: int, locks: bool) -> None:
        self.locks = locks
        self.scale = np.full(length, 0.5)
        self.crossover = np.full(length, 0.5)
        self.oldest = 0

    def draw(self, rng: np.random.Generator, count: int) -> tuple[Floats, Floats]:
        slot = rng.integers(self.scale.size, size=count)
        crossover = np.clip(self.crossover[slot] + 0.1 * rng.standard_normal(count), 0, 1)
        scale = np.zeros(count)
        while (again := np.flatnonzero(scale <= 0)).size:
            scale[again] = self.scale[slot[again]] + 0.1 * rng.standard_cauchy(again.size)
        return np.minimum(scale, 1), crossover

    def learn(self, scale: Floats, crossover: Floats, gain: Floats) -> None:
        if not gain.size:
            return
        # The gain over a NaN point is infinite. Scaling keeps the sums finite.
        weight = np.fmin(gain / gain.max(), 1)
        self.scale[self.oldest] = _lehmer_mean(scale, weight)
        # Minus infinity is the paper's terminal value: the slot gives CR = 0 while it holds it.
        locked = self.locks and self.crossover[self.oldest] == -np.inf
        ended = locked or not (weight * crossover).any()
        self.crossover[self.oldest] = -np.inf if ended else _lehmer_mean(crossover, weight)
        self.oldest = (self.oldest + 1) % self.scale.size


def _lehmer_mean(values: Floats, weight: Floats) -> float:
    return float((weight * values * values).sum() / (weight * values).sum())
