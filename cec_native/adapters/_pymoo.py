"""The adapter for pymoo, and its differential evolution as a ready algorithm."""

import re
from typing import Any

import numpy as np

from .._core import Problem, Run
from .._extras import require
from .._validation import check_number, whole_number
from ._evaluator import evaluator
from ._wrapper import draw_seed, starts


def to_pymoo(target: Problem | Run) -> Any:
    """Return a vectorised `pymoo.core.problem.Problem`. pymoo's own equality tolerance is 1e-4."""
    require("pymoo", "pymoo")
    from ._pymoo_problem import PymooProblem

    return PymooProblem(evaluator(target))


def pymoo_de(
    run: Run,
    rng: np.random.Generator,
    *,
    population: int = 50,
    variant: str = "DE/rand/1/bin",
    f: float = 0.7,
    cr: float = 0.9,
) -> None:
    """Run pymoo's differential evolution, which puts feasibility first."""
    adapted = to_pymoo(run)
    from pymoo.algorithms.soo.nonconvex.de import DE
    from pymoo.optimize import minimize

    population = whole_number("population", population, 6)
    if not re.fullmatch(r"DE/(rand|best|target-to-best)/[12]/(bin|exp)", variant):
        raise ValueError(
            f"variant must be DE/(rand, best or target-to-best)/(1 or 2)/(bin or exp), "
            f"not {variant!r}"
        )
    check_number("f", f, 0, 2)
    check_number("cr", cr, 0, 1)
    for start in starts(run, rng):
        first = np.vstack([start, rng.uniform(run.lower, run.upper, (population - 1, run.dim))])
        algorithm = DE(pop_size=population, sampling=first, variant=variant, F=f, CR=cr)
        minimize(adapted, algorithm, ("n_eval", run.remaining), seed=draw_seed(rng))
