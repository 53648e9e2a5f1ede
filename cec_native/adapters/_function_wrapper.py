"""`wrap`, which makes an algorithm of a function ``optimiser(objective, bounds, ...)``."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from inspect import Parameter
from itertools import takewhile
from typing import Any

import numpy as np

from .._core import Run
from .._datamodel._records import Floats
from .._validation import signature_of
from ._wrapper import Objective, Wrapper, draw_seed

# These are the usual names of each kind of argument, in lower case and without underscores.
_NAMES = {
    "bounds": "bounds",
    "lower": "lb low lower lowerbound lowerbounds xmin",
    "upper": "ub high upper upperbound upperbounds xmax",
    "dim": "d dim dims dimension dimensions ndim ndims nvar nvars",
    "start": "x0",
    "budget": "budget maxevals maxevaluations maxfe maxfes maxfev maxfevals maxfun maxnfe",
    "rng": "rng",
    "seed": "seed randomseed randomstate",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_ONLY_IF_REQUIRED = ("x0", "d", "low", "high")
"""These are filled in only if they have no default, since they may mean something else."""
_OVERRIDABLE = ("budget", "seed")
_FROM_THE_RUN = "from the run"
_METHODS = ("solve", "optimize", "optimise", "minimize", "minimise", "run", "fit")


def role_of(name: str) -> str | None:
    """Return what the run supplies for an argument of this name, such as "lower" for ``lb``."""
    return _ROLES.get(name.lower().replace("_", ""))


def is_mealpys(kind: type) -> bool:
    return any(base.__module__.startswith("mealpy.") for base in kind.__mro__)


def class_advice(kind: type) -> str:
    """Tell the user how to make an algorithm of a class."""
    if is_mealpys(kind):
        return f"write cec_native.adapters.from_mealpy({kind.__name__})"
    method = next((name for name in _METHODS if hasattr(kind, name)), "solve")
    call = f"{kind.__name__}(objective, bounds).{method}()"
    return f"say how to call it, as in cec_native.wrap(lambda objective, bounds: {call})"


def advice_on_object(value: object) -> str:
    """Return the advice that ends the refusal of an object that cannot be called."""
    if is_mealpys(type(value)):
        return "; give it to cec_native.adapters.from_mealpy"
    method = next((name for name in _METHODS if hasattr(value, name)), None)
    return f"; wrap the method that searches: cec_native.wrap(optimiser.{method})" if method else ""


def wrap(
    optimiser: Callable[..., object], *, penalty: float | None = None, restart: bool = False
) -> Callable[..., None]:
    """Make an algorithm for `benchmark` of a function ``optimiser(objective, bounds, ...)``.

    ``objective(x)`` takes a point, or a population with a point in each row. ``bounds`` has a
    row ``(lower, upper)`` for each variable. Arguments with names such as ``lb``, ``ub``, ``dim``,
    ``x0``, ``max_evals``, ``seed`` and ``rng`` are filled in from the run, and the rest are the
    algorithm's parameters.

    The global generators of `random` and `numpy.random` are seeded from the run. The optimiser is
    stopped at the end of the budget, and what it returns is ignored.

    Parameters
    ----------
    optimiser
        A function that minimises its first argument.
    penalty
        For problems with constraints: the objective becomes ``f`` plus this many times the mean
        violation. The results still hold the true ``f`` and violation.
    restart
        Whether to call the optimiser again whenever it returns before the end of the budget.

    Examples
    --------
    >>> from scipy.optimize import dual_annealing
    >>> from cec_native import benchmark
    >>> results = benchmark(wrap(dual_annealing), "F1", dims=5, runs=2, budget=500, progress=False)
    >>> results.name, results.runs[0].evaluations
    ('dual_annealing', 500)
    """
    if isinstance(optimiser, Wrapper):
        raise TypeError("this optimiser is wrapped already; give it to benchmark")
    if isinstance(optimiser, type):
        raise TypeError(f"{optimiser.__name__} is a class; {class_advice(optimiser)}")
    if not callable(optimiser):
        raise TypeError(
            f"wrap takes a function, not {optimiser!r:.80}{advice_on_object(optimiser)}"
        )
    if not isinstance(restart, bool):
        raise TypeError(f"restart must be True or False, not {restart!r:.80}")
    return _FunctionWrapper(optimiser, penalty, restart)


class _FunctionWrapper(Wrapper):
    def __init__(
        self, optimiser: Callable[..., object], penalty: float | None, restart: bool
    ) -> None:
        arguments = _arguments(optimiser)
        self._roles = _roles(optimiser, arguments)
        # The first ones go by position, which is all that some decorators hand on.
        self._leading = list(takewhile(lambda name: name in self._roles, _positional(arguments)))
        parameters = []
        for argument in arguments:
            role = self._roles.get(argument.name)
            if role in _OVERRIDABLE:
                argument = argument.replace(default=_FROM_THE_RUN, annotation=Any)
            elif role:
                continue
            if argument.kind in (argument.POSITIONAL_OR_KEYWORD, argument.KEYWORD_ONLY):
                parameters.append(argument.replace(kind=argument.KEYWORD_ONLY))
            elif argument.kind is argument.VAR_KEYWORD:
                parameters.append(argument)
        super().__init__(optimiser, parameters, penalty, restart)

    def attempt(
        self, run: Run, rng: np.random.Generator, start: Floats, parameters: dict[str, Any]
    ) -> None:
        values = {
            "objective": Objective(run, self.penalty),
            "bounds": run.bounds,
            "lower": run.lower.copy(),
            "upper": run.upper.copy(),
            "dim": run.dim,
            "start": start,
            "budget": run.remaining,
            "rng": rng,
            "seed": draw_seed(rng),
        }
        keywords = {name: values[role] for name, role in self._roles.items()}
        for name, value in parameters.items():
            if not (isinstance(value, str) and value == _FROM_THE_RUN):
                keywords[name] = value
        leading = [keywords.pop(name) for name in self._leading]
        self.__wrapped__(*leading, **keywords)


def _arguments(optimiser: Callable[..., object]) -> list[Parameter]:
    if inspect.isgeneratorfunction(optimiser) or inspect.iscoroutinefunction(optimiser):
        raise TypeError("an optimiser is a plain function, not a generator or coroutine")
    usual = [Parameter(name, Parameter.POSITIONAL_ONLY) for name in ("objective", "bounds")]
    try:
        found = list(signature_of(optimiser).parameters.values())
    except ValueError:  # A compiled function may have no signature.
        return [*usual, Parameter("options", Parameter.VAR_KEYWORD)]
    if found and found[0].kind is Parameter.VAR_POSITIONAL:
        return [*usual, *found[1:]]
    return found


def _positional(arguments: list[Parameter]) -> list[str]:
    return [a.name for a in arguments if a.kind in (a.POSITIONAL_ONLY, a.POSITIONAL_OR_KEYWORD)]


def _roles(optimiser: Callable[..., object], arguments: list[Parameter]) -> dict[str, str]:
    """Map each argument that the run fills in to what it is given."""
    fixed = optimiser.keywords if isinstance(optimiser, functools.partial) else {}
    names, positional = [a.name for a in arguments], _positional(arguments)
    shown = f"({', '.join(names)})"
    if positional[:1] == ["run"]:
        raise TypeError(f"a function of {shown} needs no wrapper; give it to benchmark as it is")
    roles = {positional[0]: "objective"} if positional else {}
    defaults = {a.name: a.default for a in arguments if a.default is not a.empty}
    has_bounds = "bounds" in map(role_of, names)
    for name in names[1:]:
        role = role_of(name)
        # Beside `bounds`, a `lower` with a default is the limit of something else.
        ambiguous = name.lower() in _ONLY_IF_REQUIRED or (role in ("lower", "upper") and has_bounds)
        if role and name not in fixed and not (name in defaults and ambiguous):
            roles[name] = role
    if "rng" in roles.values() and defaults.get("seed", 0) is None:
        roles.pop("seed", None)  # SciPy takes either, and refuses both.
    if len(positional) > 1 and not {"bounds", "lower", "upper"} & set(roles.values()):
        second = positional[1]
        if second not in roles and defaults.get(second) is None:
            roles[second] = "bounds"
    found = set(roles.values())
    has_box = "bounds" in found or {"lower", "upper"} <= found
    if "objective" not in found or not has_box:
        raise TypeError(
            f"an optimiser must take (objective, bounds, ...) or (objective, lb, ub, ...), not "
            f"{shown}; say how to call it, as in cec_native.wrap(lambda objective, bounds: ...)"
        )
    return roles
