"""The catalogue and the problems of COCO's ``bbob-constrained`` suite."""

from __future__ import annotations

import re
import tempfile
from contextlib import closing
from functools import cache
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from .._core import ForeignProblem
from .._datamodel._records import Floats
from .._extras import require
from .._system import Connection, working_in
from .._system._child_process import Child
from .._validation import check_text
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
    check_text("a problem's id", id, f"{SUITE}/f1")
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
def _optimal_points(dim: int) -> dict[tuple[int, int], Floats]:
    """Return the optimal points of one dimension, by function and instance.

    cocoex gives such a point only by writing it to a file in the working directory, and its logs
    round the optimal value. So a child process asks, which can change directory undisturbed.
    """
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Child(_send_optimal_points, capture_output=True)) as child,
    ):
        child.send((folder, dim))
        try:
            return dict(child.receive())
        except EOFError:
            cause = child.last_line() or f"exit status {child.status()}"
            raise OSError(f"cocoex did not give the optima of {SUITE}: {cause}") from None


def _send_optimal_points(parent: Connection, notes: int) -> None:
    folder, dim = parent.recv()
    suite = require("cocoex", "coco").Suite(SUITE, "", f"dimensions: {dim}")
    written = Path(folder, "._bbob_problem_best_parameter.txt")
    points = {}
    with working_in(Path(folder)):
        for found in suite:
            found._best_parameter("print")
            numbers = written.read_text().split()
            points[found.id_function, found.id_instance] = np.array(numbers, float)
            written.unlink()  # Some file systems wait for the disk when a file is overwritten.
    parent.send(points)


class CocoProblem(ForeignProblem):
    """One instance of a function, with no budget and no log."""

    def __init__(self, function: int, dim: int, instance: int) -> None:
        self.function = function
        unlogged, self._suite = open_cocoex(function, dim, instance)
        self._unlogged = unlogged
        x_best = _optimal_points(dim)[function, instance]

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
