"""The adapter for pygmo, and its ant colony as a ready algorithm."""

from typing import Any

import numpy as np

from .._core import Problem, Run
from .._datamodel._records import Floats
from .._extras import require
from .._validation import whole_number
from ..evaluation import EQUALITY_TOLERANCE
from ._evaluator import TableEvaluator, evaluator, jacobian
from ._wrapper import draw_seed, starts


class _UserProblem:
    """A problem in pygmo's form, whose fitness vector is f, then h, then g."""

    def __init__(self, source: TableEvaluator) -> None:
        self._source = source
        first_h = 1 + source.n_ineq
        self._order = np.r_[0, first_h : first_h + source.n_eq, 1:first_h]

    def fitness(self, x: Floats) -> Floats:
        # Its wrappers of NLopt and Ipopt call this anew for each part of the vector.
        return self._source.shared_table(x)[..., self._order]

    def batch_fitness(self, x: Floats) -> Floats:
        return self._source.table(np.reshape(x, (-1, self._source.dim)))[:, self._order].ravel()

    def gradient(self, x: Floats) -> Floats:
        return jacobian(self.fitness, x, self._source.upper).ravel()

    def get_bounds(self) -> tuple[Floats, Floats]:
        return self._source.lower, self._source.upper

    def get_nec(self) -> int:
        return self._source.n_eq

    def get_nic(self) -> int:
        return self._source.n_ineq

    def get_name(self) -> str:
        return self._source.id


def to_pygmo(target: Problem | Run) -> Any:
    """Return a `pygmo.problem` with batch fitness, a forward-difference gradient and ``c_tol``."""
    pygmo = require("pygmo", "pygmo")
    source = evaluator(target)
    adapted = pygmo.problem(_UserProblem(source))
    adapted.c_tol = [EQUALITY_TOLERANCE] * source.n_eq + [0.0] * source.n_ineq
    return adapted


def pygmo_gaco(run: Run, rng: np.random.Generator, *, population: int = 100) -> None:
    """Run pygmo's extended ant colony optimisation, evaluating each generation as a batch."""
    pygmo = require("pygmo", "pygmo")
    population = whole_number("population", population, 4)
    adapted = to_pygmo(run)
    batches = pygmo.bfe(pygmo.member_bfe())
    for start in starts(run, rng):
        before = run.remaining
        ants = pygmo.population(adapted, population - 1, b=batches, seed=draw_seed(rng))
        ants.push_back(start)
        # Its spread shrinks on a schedule over the generations that it is told to expect.
        generations = min(run.remaining // (before - run.remaining) + 1, 2**31)
        colony = pygmo.gaco(generations, ker=min(63, population), seed=draw_seed(rng))
        colony.set_bfe(batches)
        pygmo.algorithm(colony).evolve(ants)
