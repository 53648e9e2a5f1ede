"""The adapter for mealpy's optimisers."""

from __future__ import annotations

import copy
import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._core import Run
from .._datamodel._records import Floats
from .._extras import require
from .._system._global_seeds import globals_seeded
from .._validation import signature_of
from ._wrapper import Objective, Wrapper, draw_seed

_MOST_EPOCHS = 100_000  # mealpy refuses more.
_TRIAL_EPOCHS = 20

_costs: dict[tuple[type, int, str], tuple[int, float]] = {}


def from_mealpy(optimiser: Any, *, penalty: float | None = None) -> Callable[..., None]:
    """Make an algorithm for `benchmark` of one of mealpy's optimisers, seeded from the run.

    Parameters
    ----------
    optimiser
        A class, such as ``PSO.OriginalPSO``, whose arguments become the algorithm's parameters.
        Unless you set ``epoch``, it is chosen so that the last epoch ends with the budget. An
        object, such as ``PSO.OriginalPSO(epoch=500)``, is copied for each run and used as it is.
    penalty
        For problems with constraints: the fitness becomes ``f`` plus this many times the mean
        violation. The results still hold the true ``f`` and violation.
    """
    base = require("mealpy", "mealpy").Optimizer
    if isinstance(optimiser, base):
        return _MealpyWrapper(optimiser, [], penalty, restart=False)
    if not (isinstance(optimiser, type) and issubclass(optimiser, base)):
        raise TypeError(
            f"from_mealpy takes one of mealpy's optimisers, such as PSO.OriginalPSO, "
            f"not {optimiser!r:.80}"
        )
    # This leaves out **kwargs, through which mealpy would accept a misspelt name.
    parameters = [
        inspect.Parameter(p.name, p.KEYWORD_ONLY, default=None if p.name == "epoch" else p.default)
        for p in signature_of(optimiser).parameters.values()
        if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)
    ]
    return _MealpyWrapper(optimiser, parameters, penalty, restart=False)


class _MealpyWrapper(Wrapper):
    def settings(self) -> dict[str, Any]:
        given = {} if isinstance(self.__wrapped__, type) else self.__wrapped__.get_parameters()
        return given | super().settings()

    def restarts(self, parameters: dict[str, Any]) -> bool:
        """Restart whenever we chose the epochs, since their cost is only an estimate."""
        return "epoch" in self.__signature__.parameters and parameters.get("epoch") is None

    def attempt(
        self, run: Run, rng: np.random.Generator, start: Floats, parameters: dict[str, Any]
    ) -> None:
        given = self.__wrapped__
        if self.restarts(parameters):
            parameters = parameters | {"epoch": _epochs_to_the_end(given, parameters, run)}
        model = given(**parameters) if isinstance(given, type) else copy.deepcopy(given)
        _solve(model, Objective(run, self.penalty), run.lower, run.upper, draw_seed(rng))


def _solve(model: Any, function: Callable[..., Any], lower: Any, upper: Any, seed: int) -> None:
    bounds = require("mealpy", "mealpy").FloatVar(lb=np.array(lower), ub=np.array(upper))
    model.solve(
        {"obj_func": function, "bounds": bounds, "minmax": "min", "log_to": None}, seed=seed
    )


def _epochs_to_the_end(kind: type, parameters: dict[str, Any], run: Run) -> int:
    """Choose as many epochs as the budget allows, since most optimisers plan by their number."""
    key = kind, run.dim, repr(parameters)
    if key not in _costs:
        _costs[key] = _measure(kind(**parameters | {"epoch": _MOST_EPOCHS}), run.dim)
    at_first, each = _costs[key]
    return min(max(math.ceil((run.budget - at_first) / each), 2), _MOST_EPOCHS)


def _measure(model: Any, dim: int) -> tuple[int, float]:
    """Count the evaluations before the first epoch and in each epoch, on a sphere function."""
    calls, before_each = 0, []

    def sphere(x: Floats) -> float:
        nonlocal calls
        calls += 1
        return float(np.sum((x - 1) ** 2)) + 1

    def evolve(epoch: int) -> None:
        before_each.append(calls)
        type(model).evolve(model, epoch)

    # This is set only now, since some constructors limit other parameters by the number of epochs.
    model.epoch, model.evolve = _TRIAL_EPOCHS, evolve
    with globals_seeded(np.arange(8, dtype=np.uint32)), np.errstate(all="ignore"):
        _solve(model, sphere, [-100.0] * dim, [100.0] * dim, 1)
    return before_each[0], max(1, (calls - before_each[0]) / len(before_each))
