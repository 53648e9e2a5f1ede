"""A run under COCO's rules, and its log."""

from __future__ import annotations

import re
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core import ForeignProblem, Run
from .._datamodel._records import Floats
from .._extras import require
from .._system import temporary_folders
from ..errors import RunFinished
from ..evaluation import Evaluation
from ._problems import CocoProblem, open_cocoex, problem

# cocoex hands an observer to its C code through a global, and its verbosity is one too.
_observer_lock = threading.Lock()


class CocoRun(Run):
    """A run whose budget is the sum of objective and constraint evaluations. See `open_run`.

    At each point ``run(x)`` costs 1, ``run.constraints(x)`` costs 1, and ``run.evaluate(x)`` 2.
    """

    def __init__(self, source: CocoProblem, logged: Any, budget: int, **options: Any) -> None:
        def like_source(fill: Callable[..., None]) -> ForeignProblem:
            return ForeignProblem(
                source.id, source.lower, source.upper, source.n_ineq, 0, fill, source.f_best
            )

        super().__init__(like_source(self._fill_candidate), budget, **options)
        self._source, self._logged = source, logged
        self._f_best = source.f_best
        self._counts = {"objective_evaluations": 0, "constraint_evaluations": 0}
        self._candidate_g = np.empty(source.n_ineq)
        # These check the caller's arrays as any problem does, and then go point by point.
        self._objective = like_source(self._fill_objective)
        self._constraints = like_source(self._fill_constraints)
        self._both = like_source(self._fill_both)

    @property
    def initial_solution(self) -> Floats:
        """A feasible point to start from. It costs nothing until it is evaluated."""
        return self._source.initial_solution

    @property
    def objective_evaluations(self) -> int:
        return self._counts["objective_evaluations"]

    @property
    def constraint_evaluations(self) -> int:
        return self._counts["constraint_evaluations"]

    @property
    def _gave_constraints(self) -> bool:
        return self.constraint_evaluations > 0

    def __call__(self, x: ArrayLike) -> Any:
        return self._objective(x)

    def constraints(self, x: ArrayLike) -> Floats:
        """Return the inequalities ``g <= 0`` alone, at a point or at each of a population."""
        return self._constraints.evaluate(x).g

    def evaluate(self, x: ArrayLike, out: Sequence[Any] | None = None) -> Evaluation:
        return self._both.evaluate(x, out)

    def _fill_objective(self, x: Floats, f: Floats, g: Floats, h: Floats) -> None:
        for i, point in enumerate(x):
            # Like COCO's logger, the run judges feasibility at no cost to the algorithm.
            f[i] = self._pay_for_objective(point, self._source._unlogged.constraint(point))

    def _fill_constraints(self, x: Floats, f: Floats, g: Floats, h: Floats) -> None:
        f[:] = 0
        for i, point in enumerate(x):
            g[i] = self._pay_for_constraints(point)

    def _fill_both(self, x: Floats, f: Floats, g: Floats, h: Floats) -> None:
        for i, point in enumerate(x):
            # Constraints first, so that a target's runtime includes both, here and in the log.
            g[i] = self._pay_for_constraints(point)
            f[i] = self._pay_for_objective(point, g[i])

    def _pay_for_constraints(self, point: Floats) -> Any:
        self._check_open()
        self._spend(1)
        self._counts["constraint_evaluations"] += 1
        return self._logged.constraint(point)

    def _pay_for_objective(self, point: Floats, g: Floats) -> Any:
        self._check_open()
        self._candidate_g = g
        return Run.evaluate(self, point).f

    def _fill_candidate(self, x: Floats, f: Floats, g: Floats, h: Floats) -> None:
        f[0], g[0] = self._logged(x[0]), self._candidate_g
        self._counts["objective_evaluations"] += 1

    def _check_open(self) -> None:
        if self._logged is None:
            raise RunFinished("the run is closed")
        if not self.remaining:
            raise RunFinished(f"the run has finished after {self.evaluations} evaluations")


@contextmanager
def open_run(
    id: str,
    dim: int,
    instance: int,
    budget: int,
    *,
    log_folder: str | PathLike[str] | None = None,
    name: str = "algorithm",
    **options: Any,
) -> Iterator[CocoRun]:
    """Make one run, in a ``with`` statement. `cec_native.benchmark` does this for you.

    When the statement ends, COCO's log of the run is put in ``log_folder``, which must be empty
    or absent, under the algorithm's ``name``. The options are those of `cec_native.Run`, but
    ``box`` is ``"none"`` unless given: COCO's box only says where to look.
    """
    source = problem(id, dim, instance)
    if log_folder is not None:
        Path(log_folder).mkdir(parents=True, exist_ok=True)
        if any(Path(log_folder).iterdir()):
            raise ValueError(f"{str(log_folder)!r} is not empty; give each run a folder of its own")
    logged, _suite = open_cocoex(source.function, source.dim, source.instance)
    with ExitStack() as cleanup:
        if log_folder is not None:
            scratch = Path(
                cleanup.enter_context(tempfile.TemporaryDirectory(dir=_simple_temporary_folder()))
            )
            _observer = _observe(logged, scratch, name)
            cleanup.callback(shutil.copytree, scratch / "log", log_folder, dirs_exist_ok=True)
        cleanup.callback(logged.free)  # This writes the last lines of the log.
        run = CocoRun(source, logged, budget, **{"box": "none", **options})
        cleanup.callback(setattr, run, "_logged", None)
        yield run


def _simple_temporary_folder() -> Path:
    """Return a temporary folder whose path has only characters that COCO's C code can take."""
    places = temporary_folders()
    for place in places:
        if re.fullmatch(r"([A-Za-z]:)?[\w./+@~-]{1,480}", place.as_posix(), re.ASCII):
            return place
    raise OSError(f"COCO cannot write to {str(places[0])!r}; set TMPDIR to a plainer path")


def _observe(logged: Any, folder: Path, name: str) -> Any:
    # The name goes into COCO's option string, and from there into Python, HTML and LaTeX.
    label = re.sub(r"[^A-Za-z0-9.+]+", "-", name).strip("-")[:60] or "algorithm"
    cocoex = require("cocoex", "coco")
    with _observer_lock:
        verbosity = cocoex.log_level()
        cocoex.log_level("error")  # It would warn that the C of C:\ is no option.
        try:
            observer = cocoex.Observer(
                "bbob", f"outer_folder: {folder} result_folder: log algorithm_name: {label}"
            )
            logged.observe_with(observer)
        finally:
            cocoex.log_level(verbosity)
    return observer
