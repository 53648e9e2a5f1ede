"""The adapters for SciPy's `minimize` and `differential_evolution`, and two ready algorithms."""

import sys
import warnings
from functools import partial
from typing import Any

import numpy as np

from .._core import Problem, Run
from .._datamodel._records import Floats
from .._validation import check_number, whole_number
from ..evaluation import EQUALITY_TOLERANCE
from ._evaluator import TableEvaluator, check_slack, evaluator
from ._wrapper import starts


def to_scipy_minimize(
    target: Problem | Run, *, equality_tolerance: float = EQUALITY_TOLERANCE, margin: float = 0.0
) -> dict[str, Any]:
    """Return the arguments for `scipy.optimize.minimize`: ``fun``, ``bounds`` and ``constraints``.

    Parameters
    ----------
    equality_tolerance
        An equality is the band ``abs(h) <= equality_tolerance``. With 0 it is a true equality.
    margin
        Tightens every inequality and band by this much. Local solvers stop a rounding error to
        either side of a boundary, and only one side is feasible.

    Examples
    --------
    >>> from scipy.optimize import minimize
    >>> from cec_native import problem
    >>> result = minimize(x0=[0.5, 0.5], method="SLSQP", **to_scipy_minimize(problem("g11")))
    >>> print(f"{result.fun:.4f}")
    0.7499
    """
    from scipy.optimize import Bounds, NonlinearConstraint

    check_slack(equality_tolerance, margin)
    source = evaluator(target)
    band = max(equality_tolerance - margin, 0.0)
    # They are kept apart, because SLSQP warns about a constraint object that holds both kinds.
    constraints = []
    if source.n_ineq:
        g = partial(_some_constraints, source, slice(source.n_ineq))
        constraints.append(NonlinearConstraint(g, -np.inf, 0.0 - margin))
    if source.n_eq:
        h = partial(_some_constraints, source, slice(source.n_ineq, None))
        constraints.append(NonlinearConstraint(h, -band, band))
    return {
        "fun": source.objective,
        "bounds": Bounds(source.lower, source.upper),
        "constraints": constraints,
    }


def _some_constraints(source: TableEvaluator, which: slice, x: Floats) -> Floats:
    return source.constraints(x)[which]


def to_scipy_de(target: Problem | Run) -> dict[str, Any]:
    """Return keyword arguments for `scipy.optimize.differential_evolution`, in vectorised form.

    >>> from scipy.optimize import differential_evolution
    >>> from cec_native import problem
    >>> arguments = to_scipy_de(problem("g24"))
    >>> print(f"{differential_evolution(**arguments, seed=1, tol=1e-8, polish=False).fun:.4f}")
    -5.5080
    """
    from scipy.optimize import Bounds, NonlinearConstraint

    source = evaluator(target)
    constraints = []
    if source.constrained:
        counts = [source.n_ineq, source.n_eq]
        lower = np.repeat([-np.inf, -EQUALITY_TOLERANCE], counts)
        upper = np.repeat([0.0, EQUALITY_TOLERANCE], counts)
        constraints.append(
            NonlinearConstraint(partial(_by_columns, source.constraints), lower, upper)
        )
    return {
        "func": partial(_by_columns, source.objective),
        "bounds": Bounds(source.lower, source.upper),
        "constraints": constraints,
        "vectorized": True,
        "updating": "deferred",
    }


def _by_columns(function: Any, x: Floats) -> Any:
    """Call `function` on SciPy's population, which has a point in each column."""
    return function(np.transpose(x)).T


def scipy_de(
    run: Run,
    rng: np.random.Generator,
    *,
    strategy: str = "best1bin",
    popsize: int = 15,
    recombination: float = 0.7,
) -> None:
    """Run SciPy's differential evolution, restarted whenever its population has converged."""
    from scipy.optimize import differential_evolution

    popsize = whole_number("popsize", popsize, 1, 1000)
    check_number("recombination", recombination, 0, 1)
    arguments = to_scipy_de(run)
    for start in starts(run, rng):
        with np.errstate(invalid="ignore", over="ignore"):
            differential_evolution(
                **arguments,
                x0=start,
                strategy=strategy,
                popsize=popsize,
                recombination=recombination,
                maxiter=sys.maxsize - 1,
                tol=1e-13,
                polish=False,
                seed=rng,
            )


def scipy_slsqp(run: Run, rng: np.random.Generator, *, margin: float = 1e-9) -> None:
    """Run SciPy's SLSQP with finite differences, from one random point after another."""
    from scipy.optimize import minimize

    arguments = to_scipy_minimize(run, margin=margin)
    options = {"maxiter": 500, "ftol": 1e-12}
    for start in starts(run, rng):
        with warnings.catch_warnings(), np.errstate(invalid="ignore", over="ignore"):
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            minimize(x0=start, method="SLSQP", options=options, **arguments)
