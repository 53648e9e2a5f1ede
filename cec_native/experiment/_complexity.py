"""The reports' algorithm complexity: T0, T1 and T2, from runs of their own."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any

import numpy as np

from .._core import Problem, Run
from .._datamodel._protocol import ComplexityRecipe
from .._datamodel._records import Case, Complexity
from ..competitions import competition_of
from ..evaluation import Evaluation
from ._causes import describe_error
from ._tasks import Context, TaskResult, check_data

_WARM_UP_SHARE = 5
_LARGEST_UNASKED_SHARE = 0.1


@dataclass(frozen=True)
class TimingTask:
    """A task that measures one row of the table."""

    dim: int | None
    cases: tuple[Case, ...]
    recipe: ComplexityRecipe

    @property
    def key(self) -> tuple[str, int | None]:
        return self.cases[0].suite, self.dim

    @property
    def cost(self) -> int:
        """The evaluations that the algorithm will make, warm-ups aside."""
        return len(self.cases) * self.recipe.repeats * self.recipe.evaluations

    def perform(self, context: Context) -> TaskResult:
        check_data((case for case in self.cases if case.data_checksum), context.sources)
        problems = [context.sources[c.problem].problem(c.problem, c.dim) for c in self.cases]
        try:
            times = [self._time(*pair, context) for pair in zip(self.cases, problems, strict=True)]
        except (Exception, SystemExit) as error:
            return self.lost(describe_error(error))
        row = Complexity(
            *self.key,
            problems=tuple(case.problem for case in self.cases),
            evaluations=self.recipe.evaluations,
            t0=_seconds_of(self.recipe.test_program) if self.recipe.test_program else None,
            t1=fmean(t1 for t1, _ in times),
            t2=fmean(t2 for _, t2 in times),
        )
        return TaskResult(row, context.machine(self.cases[0]))

    def _time(self, case: Case, problem: Problem, context: Context) -> tuple[float, float]:
        evaluations, box = self.recipe.evaluations, context.job.settings.box
        # The warm-up keeps imports and compilation out of T2, and shows the algorithm's batches.
        warm_up = _CountingRun(problem, evaluations // _WARM_UP_SHARE, box=box)
        context.solve(warm_up, context.seed(case, 0))
        batch = max(1, round(warm_up.evaluations / max(1, warm_up.calls)))
        t2 = []
        for repeat in range(1, self.recipe.repeats + 1):
            run = Run(problem, evaluations, box=box)
            seconds = context.solve(run, context.seed(case, -repeat)).seconds
            if not run.evaluations:
                raise ValueError("the algorithm returned without evaluating a point")
            t2.append(seconds * evaluations / run.evaluations)
        return time_evaluations(Run(problem, evaluations, box=box), batch), fmean(t2)

    def lost(self, cause: str, details: str = "") -> TaskResult:
        return TaskResult(objection=RuntimeError(cause))


class _CountingRun(Run):
    calls = 0

    def __call__(self, x: Any) -> Any:
        self.calls += 1
        return super().__call__(x)

    def evaluate(self, x: Any, out: Sequence[Any] | None = None) -> Evaluation:
        self.calls += 1
        return super().evaluate(x, out)


def time_evaluations(run: Run, batch: int) -> float:
    """Measure T1, in batches of the algorithm's size, as CEC 2020 asks for fairness."""
    points = np.random.default_rng(0).uniform(run.lower, run.upper, (run.budget, run.dim))
    calls = list(points) if batch == 1 else np.split(points, range(batch, run.budget, batch))
    start = time.perf_counter()
    for x in calls:
        run.evaluate(x)
    return time.perf_counter() - start


def _seconds_of(program: Callable[[], object]) -> float:
    start = time.perf_counter()
    program()
    return time.perf_counter() - start


def timing_tasks(cases: Sequence[Case], wanted: bool | None) -> list[TimingTask]:
    """Plan the timings. Unless asked for, they may add only a tenth to a suite's evaluations."""
    tasks = []
    for suite in dict.fromkeys(case.suite for case in cases):
        of_suite = [case for case in cases if case.suite == suite]
        rows = _rows(of_suite)
        allowance = _LARGEST_UNASKED_SHARE * sum(case.runs * case.budget for case in of_suite)
        if wanted or (wanted is None and sum(row.cost for row in rows) <= allowance):
            tasks += rows
    return tasks


def _rows(cases: Sequence[Case]) -> list[TimingTask]:
    rules = competition_of(cases[0]).protocol
    if (recipe := rules.complexity) is None:
        return []
    if not rules.dims:
        return [TimingTask(None, tuple(cases), recipe)]
    rows = []
    for dim in sorted({case.dim for case in cases}):
        timed = [case for case in cases if case.dim == dim]
        if recipe.problem is not None:
            # It is timed even where the experiment leaves it out.
            stand_in = replace(timed[0], problem=recipe.problem, data_checksum="")
            timed = [case for case in timed if case.problem == recipe.problem] or [stand_in]
        if recipe.dims is None or dim in recipe.dims:
            rows.append(TimingTask(dim, tuple(timed), recipe))
    return rows
