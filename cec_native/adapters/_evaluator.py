"""Evaluating a problem or a run for another library, which asks for f, g and h in its own way."""

from __future__ import annotations

import math
import os
import uuid
import warnings
import weakref
from collections import OrderedDict
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core import Problem, Run
from .._datamodel._records import Floats
from .._validation import check_number
from ..errors import RunFinished
from ..evaluation import EQUALITY_TOLERANCE

# This is enough for central differences in 1,000 dimensions. A larger batch is kept whole.
_CACHED_POINTS = 4096
# A solver that asks for nothing new through this many times the cache's size is stuck. It then
# pays for each point until it finds a new one, or the run would never end.
_MOST_IDLE_SWEEPS = 8


class TableEvaluator:
    """A problem's values, with NaN turned into infinity, which libraries rank last."""

    def __init__(self, target: Problem | Run) -> None:
        self.id, self.dim = target.id, target.dim
        self.n_ineq, self.n_eq = target.n_ineq, target.n_eq
        self.lower, self.upper = np.array(target.lower), np.array(target.upper)
        self.constrained = self.n_ineq + self.n_eq > 0
        centre = (self.lower + self.upper) / 2
        self.start = np.array(getattr(target, "initial_solution", centre))
        self._target: Any = target

    def table(self, x: ArrayLike) -> Floats:
        """Return ``[f, *g, *h]`` of a point, or such a row for each point. Every point counts."""
        f, g, h = self._target.evaluate(x)
        return _nan_to_inf(np.concatenate([np.asarray(f)[..., None], g, h], axis=-1))

    def shared_table(self, x: ArrayLike) -> Floats:
        """Return the `table` to a library that may ask for each part of a point separately."""
        return self.table(x)

    def objective(self, x: ArrayLike) -> Any:
        return self.shared_table(x).T[0]

    def constraints(self, x: ArrayLike) -> Floats:
        """Return ``[*g, *h]``."""
        return self.shared_table(x)[..., 1:]

    def inequalities(self, x: ArrayLike, tolerance: float = EQUALITY_TOLERANCE) -> Floats:
        """Return ``[*g, *(h - tolerance), *(-h - tolerance)]``, at most 0 where x is feasible."""
        values = self.constraints(x)
        g, h = values[..., : self.n_ineq], values[..., self.n_ineq :]
        return np.concatenate([g, h - tolerance, -h - tolerance], axis=-1)


class _RunEvaluator(TableEvaluator):
    """An evaluator that counts a point once, and stays one object however a library copies it."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._cache = _Cache(self.dim, 1 + self.n_ineq + self.n_eq)
        self._process = os.getpid()
        self._token = uuid.uuid4().hex
        _live_evaluators[self._token] = self

    def table(self, x: ArrayLike) -> Floats:
        self._check_process()
        return super().table(x)

    def shared_table(self, x: ArrayLike) -> Floats:
        return self._cache.get(x, self.table) if self.constrained else self.table(x)

    def _check_process(self) -> None:
        if os.getpid() != self._process:
            raise ValueError(
                "a run counts evaluations only in the process that made it, and only while it "
                "lives; give the library the problem instead, or keep it to one process"
            )

    def __deepcopy__(self, memo: object) -> _RunEvaluator:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        attributes = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return _unpickle, (self._token, attributes)


class _SeparateEvaluator(_RunEvaluator):
    """An evaluator of COCO's runs, which charge separately for the objective and constraints."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._objectives = _Cache(self.dim, 1)
        self._constraints = _Cache(self.dim, self.n_ineq)

    def objective(self, x: ArrayLike) -> Any:
        self._check_process()
        return self._objectives.get(x, lambda new: _nan_to_inf(self._target(new))[:, None]).T[0]

    def constraints(self, x: ArrayLike) -> Floats:
        self._check_process()
        return self._constraints.get(x, lambda new: _nan_to_inf(self._target.constraints(new)))


_live_evaluators: weakref.WeakValueDictionary[str, _RunEvaluator] = weakref.WeakValueDictionary()


def _unpickle(token: str, attributes: dict[str, Any]) -> _RunEvaluator:
    found = _live_evaluators.get(token)
    if found is None:
        # Fail on use: an error while unpickling kills a pool's worker and hangs the pool.
        found = _RunEvaluator.__new__(_RunEvaluator)
        cache = _Cache(attributes["dim"], 1 + attributes["n_ineq"] + attributes["n_eq"])
        vars(found).update(attributes, _token=token, _process=None, _cache=cache)
    return found


class _Cache:
    """A cache of the values at the most recently used points."""

    def __init__(self, dim: int, width: int) -> None:
        self._dim, self._width = dim, width
        self._capacity = _CACHED_POINTS
        self._entries: OrderedDict[bytes, Floats] = OrderedDict()
        self._hits_in_a_row = 0

    def get(self, x: ArrayLike, compute: Callable[[Any], Floats]) -> Floats:
        """Return the values at `x`, calling `compute` for the points that are not cached."""
        points = np.asarray(x)
        if (
            points.dtype.kind not in "fiu"
            or points.ndim not in (1, 2)
            or points.shape[-1] != self._dim
        ):
            return compute(x)  # The run says what is wrong with it.
        rows = np.ascontiguousarray(points, np.float64).reshape(-1, self._dim)
        keys = [row.tobytes() for row in rows]
        values = np.empty((len(rows), self._width))
        missing = []
        for i, key in enumerate(keys):
            cached = self._entries.get(key)
            self._hits_in_a_row = 0 if cached is None else self._hits_in_a_row + 1
            if cached is None or self._hits_in_a_row > _MOST_IDLE_SWEEPS * self._capacity:
                missing.append(i)
            else:
                values[i] = cached
                self._entries.move_to_end(key)
        if missing:
            try:
                values[missing] = fresh = compute(rows[missing])
            except RunFinished:
                self._entries.clear()  # Ipopt would go on while any point has a value.
                raise
            for i, row in zip(missing, fresh, strict=True):
                self._entries[keys[i]] = row
                self._entries.move_to_end(keys[i])
            self._capacity = max(self._capacity, len(rows))
            while len(self._entries) > self._capacity:
                self._entries.popitem(last=False)
        return values if points.ndim == 2 else values[0]


def _nan_to_inf(values: Floats) -> Floats:
    values[np.isnan(values)] = np.inf
    return values


def evaluator(target: Problem | Run, keeps_to_bounds: bool = True) -> TableEvaluator:
    if isinstance(target, Run):
        is_coco = hasattr(target, "constraints")
        return _SeparateEvaluator(target) if is_coco else _RunEvaluator(target)
    if isinstance(target, Problem):
        if keeps_to_bounds and not target.bounded:  # For a run, its results say so.
            warnings.warn(
                f"the bounds of {target.id} are only a starting range, and its optimum lies "
                "outside them; a solver that keeps to them cannot reach it",
                stacklevel=3,
            )
        return TableEvaluator(target)
    raise TypeError(
        f"expected a problem or a run, such as problem('g01'), not {type(target).__name__}"
    )


def check_slack(equality_tolerance: float, margin: float) -> None:
    check_number("equality_tolerance", equality_tolerance, 0)
    check_number("margin", margin, 0, equality_tolerance or None)


def jacobian(function: Callable[[Floats], Floats], x: Floats, upper: Floats) -> Floats:
    """Return forward differences that stay in the box, with a row for each output."""
    step = math.sqrt(np.finfo(float).eps) * np.maximum(1, np.abs(x))
    points = x + np.diag(np.where(x + step > upper, -step, step))
    with np.errstate(invalid="ignore"):
        return np.asarray((function(points) - function(x)).T / (points.diagonal() - x))
