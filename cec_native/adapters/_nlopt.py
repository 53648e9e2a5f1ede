"""The adapter for NLopt, and two of its solvers as ready algorithms."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from .._core import Problem, Run
from .._datamodel._records import Floats
from .._extras import require
from .._validation import whole_number
from ..evaluation import EQUALITY_TOLERANCE
from ._evaluator import check_slack, evaluator, jacobian
from ._wrapper import draw_seed, starts


def to_nlopt(
    target: Problem | Run,
    algorithm: int | str,
    *,
    equality_tolerance: float = EQUALITY_TOLERANCE,
    margin: float = 0.0,
) -> Any:
    """Return an `nlopt.opt` with the objective, bounds and constraints set. Add a stopping rule.

    ``algorithm`` is one of NLopt's constants or its name, such as ``"LN_COBYLA"``. Those that
    need gradients get forward differences, which count. The other arguments are those of
    `to_scipy_minimize`.
    """
    nlopt = require("nlopt", "nlopt")
    from ._nlopt_opt import Opt

    check_slack(equality_tolerance, margin)
    source = evaluator(target)
    number = getattr(nlopt, algorithm.upper(), None) if isinstance(algorithm, str) else algorithm
    if not isinstance(number, int) or not 0 <= number < nlopt.NUM_ALGORITHMS:
        raise ValueError(f"NLopt has no algorithm {algorithm!r}; name one such as 'LN_COBYLA'")

    def objective(x: Floats, gradient: Floats) -> float:
        value = float(source.objective(x))
        if gradient.size:
            gradient[:] = jacobian(source.objective, x, source.upper)
        return value

    def add(method: Any, function: Callable[[Floats], Floats], tolerances: Floats) -> None:
        def fill(result: Floats, x: Floats, gradient: Floats) -> None:
            result[:] = function(x)
            if gradient.size:
                gradient[:] = jacobian(function, x, source.upper)

        if tolerances.size:
            try:
                method(fill, tolerances)
            except (ValueError, nlopt.invalid_argument):
                raise ValueError(
                    f"{nlopt.algorithm_name(number)} cannot take the constraints of {source.id}"
                ) from None

    opt = Opt(number, source.dim, getattr(target, "budget", None))
    opt.set_lower_bounds(source.lower)
    opt.set_upper_bounds(source.upper)
    opt.set_min_objective(objective)
    count = source.n_ineq + (2 * source.n_eq if equality_tolerance else 0)
    add(
        opt.add_inequality_mconstraint,
        lambda x: source.inequalities(x, equality_tolerance)[..., :count] + margin,
        np.full(count, float(margin)),
    )
    if not equality_tolerance:
        add(
            opt.add_equality_mconstraint,
            lambda x: source.constraints(x)[..., source.n_ineq :],
            np.full(source.n_eq, EQUALITY_TOLERANCE),
        )
    return opt


def _restart(opt: Any, run: Run, rng: np.random.Generator) -> None:
    nlopt = require("nlopt", "nlopt")
    for start in starts(run, rng):
        nlopt.srand(draw_seed(rng))
        with suppress(nlopt.RoundoffLimited):
            opt.optimize(start)


def nlopt_cobyla(run: Run, rng: np.random.Generator, *, margin: float = 1e-9) -> None:
    """Run NLopt's COBYLA, from one random point after another."""
    opt = to_nlopt(run, "LN_COBYLA", margin=margin)
    opt.set_initial_step((run.upper - run.lower) / 10)
    opt.set_xtol_rel(1e-12)
    opt.set_maxeval(1000 * run.dim)
    _restart(opt, run, rng)


def nlopt_isres(run: Run, rng: np.random.Generator, *, population: int = 0) -> None:
    """Run NLopt's evolution strategy with stochastic ranking. Population 0 means 20 (D + 1)."""
    population = whole_number("population", population, 0)
    opt = to_nlopt(run, "GN_ISRES")
    opt.set_population(population)
    _restart(opt, run, rng)
