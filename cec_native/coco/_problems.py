"""The catalogue and the problems of COCO's ``bbob-constrained`` suite."""

from __future__ import annotations

import json
import re
import subprocess
import sys
from functools import cache
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from .._core import ForeignProblem
from .._datamodel._records import Floats
from .._extras import require
from ..problems import ProblemInfo

SUITE = "bbob-constrained"
_DIMS = (2, 3, 5, 10, 20, 40)
_INSTANCES = 15

# Each objective, with whether it is rotated, comes with six numbers of constraints.
_OBJECTIVES = (
    ("sphere", False),
    ("separable ellipsoid", False),
    ("linear slope", False),
    ("rotated ellipsoid", True),
    ("discus", True),
    ("bent cigar", True),
    ("different powers", True),
    ("separable Rastrigin", False),
    ("rotated Rastrigin", True),
)
_CONSTRAINTS = ("1", "3", "9", "9 + 3D/4", "9 + 3D/2", "9 + 9D/2")
FUNCTIONS = len(_OBJECTIVES) * len(_CONSTRAINTS)


def titles() -> list[str]:
    return [
        f"{name}, 1 constraint" if count == "1" else f"{name}, {count} constraints"
        for name, _ in _OBJECTIVES
        for count in _CONSTRAINTS
    ]


def catalog() -> list[ProblemInfo]:
    """Describe the 54 functions. The counts of constraints are those at D = 2."""
    entries, names = [], titles()
    suite = require("cocoex", "coco").Suite(SUITE, "instances: 1", f"dimensions: {_DIMS[0]}")
    for index, found in enumerate(suite):
        _, rotated = _OBJECTIVES[index // len(_CONSTRAINTS)]
        entries.append(
            ProblemInfo(
                id=f"{SUITE}/f{found.id_function}",
                title=names[index],
                dims=_DIMS,
                dim_range=None,
                n_ineq=found.number_of_constraints,
                n_eq=0,
                separable=not rotated,
                rotated=rotated,
            )
        )
    return entries


def function_number(id: str) -> int:
    if not isinstance(id, str):
        raise TypeError(f"a problem's id must be text, such as '{SUITE}/f1', not {id!r}")
    match = re.fullmatch(rf"(?:{SUITE}/)?f?([0-9]{{1,3}})", id.lower())
    if not match or not 1 <= int(match[1]) <= FUNCTIONS:
        raise ValueError(f"unknown problem {id[:80]!r}; {SUITE} has f1 to f{FUNCTIONS}")
    return int(match[1])


def open_cocoex(function: int, dim: int, instance: int) -> tuple[Any, Any]:
    """Return a cocoex problem, and its suite, which must outlive it."""
    options = f"dimensions: {dim} function_indices: {function}"
    suite = require("cocoex", "coco").Suite(SUITE, f"instances: {instance}", options)
    return suite.get_problem(0), suite


@cache
def _optimal_points(dim: int) -> dict[str, list[float]]:
    script = Path(__file__).with_name("_optima.py")
    done = subprocess.run(
        [sys.executable, script, SUITE, str(dim)], capture_output=True, text=True, check=False
    )
    if done.returncode:
        cause = (done.stderr.strip() or f"exit status {done.returncode}").splitlines()[-1]
        raise OSError(f"cocoex did not give the optima of {SUITE}: {cause}")
    points: dict[str, list[float]] = json.loads(done.stdout.splitlines()[-1])
    return points


class CocoProblem(ForeignProblem):
    """One instance of a function, with no budget and no log."""

    def __init__(self, function: int, dim: int, instance: int) -> None:
        self.function = function
        unlogged, self._suite = open_cocoex(function, dim, instance)
        self._unlogged = unlogged
        x_best = np.array(_optimal_points(dim)[f"{function}/{instance}"])

        def fill(x: Floats, f: Floats, g: Floats, h: Floats) -> None:
            for i, point in enumerate(x):
                f[i], g[i] = unlogged(point), unlogged.constraint(point)

        super().__init__(
            f"{SUITE}/f{function}",
            unlogged.lower_bounds,
            unlogged.upper_bounds,
            unlogged.number_of_constraints,
            0,
            fill,
            f_best=float(unlogged(x_best)),
            x_best=x_best,
            instance=instance,
        )

    @property
    def initial_solution(self) -> Floats:
        """The feasible point that COCO offers as a start."""
        return np.array(self._unlogged.initial_solution)

    def __reduce__(self) -> tuple[Any, ...]:
        return CocoProblem, (self.function, self.dim, self.instance)


def problem(id: str, dim: int | None = None, instance: int = 1) -> CocoProblem:
    """Create a problem, such as ``"bbob-constrained/f4"`` or just ``"f4"``. Instances are 1 to 15.

    It has the interface of any other problem, and an ``initial_solution``.
    """
    # COCO ends the process when it dislikes an argument, so all are checked here.
    function = function_number(id)
    if not isinstance(dim, Integral) or dim not in _DIMS:
        fault = "needs a dimension (dim)" if dim is None else f"has no dimension {dim!r}"
        raise ValueError(f"{SUITE} {fault}; supported: {', '.join(map(str, _DIMS))}")
    if not isinstance(instance, Integral) or not 1 <= instance <= _INSTANCES:
        raise ValueError(f"{SUITE} has the instances 1 to {_INSTANCES}, not {instance!r}")
    return CocoProblem(function, int(dim), int(instance))
