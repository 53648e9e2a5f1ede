"""The units of work. Each is performed alike here, in a worker process or on a cluster."""

from __future__ import annotations

import os
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np

from .._core import Run
from .._datamodel._records import (
    Case,
    Complexity,
    Failure,
    Machine,
    RunRecord,
    Settings,
    problem_part,
)
from .._problem_source import ProblemOptions
from ..adapters._iteration_notes import IterationCost, IterationNotes, taking_notes
from ..adapters._wrapper import fresh_copies
from ..competitions import competition_of
from ..errors import RunOverdue
from ..results._folder import files_under
from ._advice import about_no_evaluation
from ._algorithm import Algorithm, as_compiled, is_wrapped, unwrapped
from ._causes import algorithms_traceback, describe_error, describe_problem_error, stems_from_finish
from ._inputs import Inputs, WatchList
from ._machine import compiled_for, this_machine
from ._plan import Sources
from ._tracking import noise_seed, read_record, run_options, run_seed, seeded

Watchdog = Callable[[], AbstractContextManager[None]]
"""A watchdog limits the time of one run."""


class Unfit(ValueError):
    """This process would not give the caller's results, so it must make no run."""


@dataclass(frozen=True)
class Job:
    """What all the tasks of an experiment share, besides the algorithm."""

    settings: Settings
    options: ProblemOptions
    watch_list: WatchList
    keeps_logs: bool
    timeout: float | None


class TaskResult(NamedTuple):
    """The result that a task returns, from whichever process performed it."""

    entry: RunRecord | Failure | Complexity | None = None
    machine: Machine | None = None
    logs: dict[str, bytes] | None = None
    objection: Exception | None = None
    """The error that ended a task other than a run, such as a replay."""
    verdict: str = "unchecked"
    """A replay's verdict, as in `ReplayCheck`."""
    inputs: Mapping[str, str] = {}
    """The digests of what the algorithm read."""


class Solved(NamedTuple):
    seconds: float
    late_error: str
    """The error that the algorithm itself raised after its run had ended, if any."""
    notes: IterationNotes


@dataclass
class Context:
    """An experiment as one process sees it."""

    job: Job
    algorithm: Algorithm
    keywords: Mapping[str, Any]
    watchdog: Watchdog = nullcontext
    sources: Sources = field(init=False)
    inputs: Inputs = field(init=False)
    iteration_costs: dict[Hashable, IterationCost] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.sources = sources_here(self.job.options)
        self.inputs = Inputs(self.job.watch_list)

    def seed(self, case: Case, number: int) -> np.random.SeedSequence:
        instance = self.sources[case.problem].instance(number)
        problem = competition_of(case).protocol.seeded_like.get(case.problem, case.problem)
        return run_seed(self.job.settings.seed, problem, case.dim, instance, number)

    def has_problem(self, case: Case) -> bool:
        """Tell whether a stored case can be run, as a user's cannot unless it is given again."""
        given = ((problem.id, problem.dim) for problem in self.job.options.defined)
        return not case.is_user_defined or case.key in given

    def machine(self, case: Case) -> Machine:
        machine = this_machine(self.sources[case.problem].problem(*case.key).code_path)
        compiled = as_compiled(self.algorithm)
        return compiled_for(machine, compiled.language) if compiled else machine

    def open_run(
        self, case: Case, number: int, logs: Path | None = None, **options: Any
    ) -> AbstractContextManager[Run]:
        source = self.sources[case.problem]
        settings = self.job.settings
        options |= {"box": settings.box, "seed": noise_seed(self.seed(case, number))}
        return source.open_run(case, number, logs, settings.name, **options)

    def explained(self, cause: str, run: Run) -> str:
        if run.evaluations or is_wrapped(self.algorithm):
            return cause
        return cause + about_no_evaluation(unwrapped(self.algorithm), cause)

    def solve(self, run: Run, seed: np.random.SeedSequence) -> Solved:
        """Let the algorithm work until it returns. Nothing raised after the run's end fails it."""
        keywords = fresh_copies(self.keywords)
        late_error = ""
        # Of a C function, Python would see only our own loading of its library.
        watch = nullcontext() if as_compiled(self.algorithm) else self.inputs
        with (
            seeded(seed) as rng,
            self.watchdog(),
            watch,
            taking_notes(run, self.iteration_costs) as notes,
        ):
            start = time.perf_counter()
            try:
                with _in_this_process_only():
                    self.algorithm(run, rng, **keywords)
            except (Exception, SystemExit, RunOverdue) as error:
                if run.remaining:
                    raise
                late_error = "" if stems_from_finish(error) else describe_error(error)
            seconds = time.perf_counter() - start - notes.trial_seconds
        if run._problem_error is not None:
            raise run._problem_error
        # Reports repeat the error, and must not tell where the project is.
        project = self.job.watch_list.code_folder + os.sep
        as_quoted = project.replace("\\", "\\\\")
        return Solved(seconds, late_error.replace(project, "").replace(as_quoted, ""), notes)


@contextmanager
def _in_this_process_only() -> Iterator[None]:
    """End any child that the algorithm forked, which would carry on as a second runner."""
    process, status = os.getpid(), 0
    try:
        yield
    except BaseException as error:
        if os.getpid() == process:
            raise
        status = int(not isinstance(error, SystemExit) or bool(error.code))
        if not isinstance(error, SystemExit):
            traceback.print_exc()
    if os.getpid() != process:
        sys.stderr.flush()
        os._exit(status)


def sources_here(options: ProblemOptions) -> Sources:
    """Return the sources, without the caller's data folder on a worker that lacks it."""
    missing = options.data_dir is not None and not Path(options.data_dir).is_dir()
    return Sources(replace(options, data_dir=None) if missing else options)


def check_data(cases: Iterable[Case], sources: Sources) -> None:
    for case in cases:
        try:
            checksum = sources[case.problem].checksum(case.problem, case.dim)
        except (OSError, ValueError, ImportError) as error:
            raise Unfit(f"it cannot create {case.problem}: {error}") from None
        if checksum != case.data_checksum:
            raise Unfit(f"it has other data for {case.problem} at D = {case.dim}")


class Task(Protocol):
    def perform(self, context: Context) -> TaskResult: ...

    def lost(self, cause: str, details: str = "") -> TaskResult:
        """Return the result for a process that died while performing this."""
        ...


class Assignment(NamedTuple):
    """A task, and the experiment that it belongs to."""

    experiment: int
    """An index into the experiments that share an executor."""
    task: Task


@dataclass(frozen=True)
class RunTask:
    case: Case
    number: int

    def perform(self, context: Context) -> TaskResult:
        check_data([self.case], context.sources)
        logged = context.sources[self.case.problem].writes_logs and context.job.keeps_logs
        with tempfile.TemporaryDirectory(prefix="cec-") if logged else nullcontext() as scratch:
            folder = Path(scratch) if scratch else None
            outcome = self._run(context, folder)
            if folder and isinstance(outcome.entry, RunRecord):
                return outcome._replace(logs=files_under(folder))
            return outcome

    def _run(self, context: Context, logs: Path | None) -> TaskResult:
        case, source = self.case, context.sources[self.case.problem]
        with context.open_run(case, self.number, logs, **run_options(case)) as run:
            try:
                seconds, late_error, notes = context.solve(run, context.seed(case, self.number))
            except (Exception, SystemExit) as error:
                if error is run._problem_error:
                    return self.lost(describe_problem_error(error), algorithms_traceback(error))
                cause = context.explained(describe_error(error), run)
                return self.lost(cause, algorithms_traceback(error))
            if not run.evaluations:
                cause = "the algorithm returned without evaluating a point"
                return self.lost(context.explained(cause, run))
            # A C function's calls do not pass through the object that keeps this note.
            saw_all = not case.constraints or as_compiled(context.algorithm) is not None
            record = read_record(
                run,
                case,
                self.number,
                f_best=source.f_best(case, run),
                instance=source.instance(self.number),
                seconds=round(seconds, 4),
                late_error=late_error,
                cut_off=notes.cut_off,
                ended_early=notes.ended_early,
                ignored_constraints=not (saw_all or run._gave_constraints),
            )
        # An empty digest keeps the user's other problems out of this run's version.
        others = (p for p in context.job.options.defined if (p.id, p.dim) != case.key)
        inputs = context.inputs.collect() | {problem_part(p.name, p.dim): "" for p in others}
        return TaskResult(record, context.machine(case), inputs=inputs)

    def lost(self, cause: str, details: str = "") -> TaskResult:
        return TaskResult(Failure(self.case.problem, self.case.dim, self.number, cause, details))


@dataclass(frozen=True)
class DryStart:
    """A task that runs the algorithm up to its first evaluation, to learn of bad parameters."""

    cases: tuple[Case, ...]

    def perform(self, context: Context) -> TaskResult:
        # An objection to only some of the problems is left to fail their runs.
        objections = []
        for case in self.cases:
            check_data([case], context.sources)
            if (objection := self._try(case, context)) is None:
                return TaskResult()
            objections.append(objection)
        return TaskResult(objection=objections[0])

    def _try(self, case: Case, context: Context) -> Exception | None:
        with context.open_run(case, 1) as run:
            run._cut(0)
            try:
                context.solve(run, context.seed(case, 1))
            except (Exception, SystemExit) as error:
                for kind in (ValueError, TypeError, ImportError):
                    if isinstance(error, kind):  # Any process can unpickle a plain one.
                        return kind(context.explained(str(error), run))
            if isinstance(unwrapped(context.algorithm), type) and run.remaining:
                return TypeError(context.explained("the algorithm evaluates no point", run))
        return None

    def lost(self, cause: str, details: str = "") -> TaskResult:
        return TaskResult()
