"""The adapter for pycma, and CMA-ES as a ready algorithm."""

import math
import threading
import warnings
from typing import Any

import numpy as np

from .._core import Problem, Run
from .._extras import require
from .._validation import check_number
from ._evaluator import evaluator
from ._wrapper import starts

_logger_lock = threading.Lock()


def to_cma(target: Problem | Run) -> dict[str, Any]:
    """Return keyword arguments for `cma.fmin_con2`, or for `cma.fmin2` without constraints.

    The search starts at the centre of the box, or at the feasible point that COCO gives, with steps
    of a quarter of each side. ``options`` holds any bounds, and turns off output and log files.
    """
    require("cma", "cma")
    source = evaluator(target, keeps_to_bounds=False)
    if source.dim < 2:
        raise ValueError("pycma needs at least two variables")
    arguments = {
        "objective_function": source.objective,
        "x0": source.start,
        "sigma0": 0.25,
        "options": {
            "bounds": [source.lower, source.upper] if target.bounded else [None, None],
            "CMA_stds": source.upper - source.lower,
            "verbose": -9,
        },
    }
    if source.constrained:
        arguments["constraints"] = source.inequalities
        arguments["kwargs_confit"] = {"logging": 0}
    return arguments


def pycma(run: Run, rng: np.random.Generator, *, sigma: float = 0.25, growth: float = 2.0) -> None:
    """Run CMA-ES with an augmented Lagrangian. A restart multiplies the population by `growth`."""
    cma = require("cma", "cma")
    check_number("sigma", sigma, 1e-12, 1)
    check_number("growth", growth, 1, 10)
    population = 4 + 3 * math.log(run.dim)
    for start in starts(run, rng):
        arguments = to_cma(run)
        options = arguments["options"] | {
            "popsize": int(population),
            "randn": lambda *shape: rng.standard_normal(shape),
            "seed": math.nan,  # This leaves NumPy's global generator alone.
            "signals_filename": "",
        }
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="cma")
            fitness, callback = arguments["objective_function"], None
            if "constraints" in arguments:
                fitness = _lagrangian(cma, fitness, arguments["constraints"], run.dim)
                callback = fitness.update
                options["tolstagnation"] = 0  # The penalised fitness changes as it goes.
            cma.fmin2(fitness, start, sigma, options, callback=callback)
        population = min(population * growth, max(run.remaining, population))


def _lagrangian(cma: Any, objective: Any, constraints: Any, dim: int) -> Any:
    """Build what `cma.fmin_con2` minimises, without leaving its empty folder of logs behind."""
    fitness = cma.ConstrainedFitnessAL(objective, constraints, dim, logging=0, archives=False)
    handler = cma.constraints_handler
    with _logger_lock:
        logger, handler._Logger = handler._Logger, cma.logger.LoggerDummy
        try:
            _ = fitness.al  # It is made on first use.
        finally:
            handler._Logger = logger
    return fitness
