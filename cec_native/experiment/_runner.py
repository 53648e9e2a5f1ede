"""Making the runs of a planned experiment, and storing them."""

from __future__ import annotations

from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from .._datamodel._records import (
    Case,
    Complexity,
    Failure,
    ReplayCheck,
    RunRecord,
    Settings,
    Version,
)
from .._formatting import plural
from .._problem_source import ProblemOptions
from ..results import Results
from ..results._folder import log_folder, open_folder
from ..results._store import ResultStore
from ._advice import about_unread_constraints
from ._algorithm import Algorithm, as_compiled, is_wrapped
from ._complexity import timing_tasks
from ._definitions import Definitions
from ._executors import Executor, InProcess, LocalPool
from ._payload import ADVICE, pack
from ._plan import runs_to_make
from ._progress import Progress, say, warn
from ._replay import verdict_of_caller
from ._tasks import Context, DryStart, Job, RunTask, TaskResult
from ._versions import check_stored_runs, code_of, version_during_runs, with_inputs


@dataclass(frozen=True)
class Execution:
    """The arguments of `benchmark` that decide where and how runs are made, but no outcome."""

    out: Path | None
    jobs: int
    scheduler: str | None
    client: Any
    shard: tuple[int, int]
    timeout: float | None
    complexity: bool | None
    progress: bool
    allow_changed: bool
    overwrite: bool
    is_named: bool
    """Whether the algorithm was given by name, so that local workers find it as the caller did."""


def run_experiment(
    function: Algorithm,
    keywords: dict[str, Any],
    settings: Settings,
    options: ProblemOptions,
    how: Execution,
) -> Results:
    """Make the runs that the folder lacks, and return all that were asked for."""
    definitions = Definitions(function, {**settings.parameters, **keywords})
    job = Job(settings, options, definitions.watch_list(), bool(how.out), how.timeout)
    context = Context(job, function, keywords)
    with ExitStack() as stack:
        version = stack.enter_context(version_during_runs(definitions))
        executor = stack.enter_context(closing(_executor(context, definitions, how)))
        is_built_in = ":" not in settings.algorithm
        if keywords or is_built_in or as_compiled(function) or isinstance(function, type):
            (result,) = executor.perform([DryStart(settings.cases)])
            if result.objection:
                raise result.objection
        store = ResultStore(settings)
        if how.out is not None:
            folder = open_folder(how.out, settings, any_algorithm=True, overwrite=how.overwrite)
            store = stack.enter_context(folder)
        runner = _Runner(context, definitions, executor, store, how, version)
        runner.resume()
        made = runner.make_runs()
        if store.runs and how.shard[0] == 1 and not as_compiled(function):
            runner.time_algorithm()
        results = store.results(settings)
    results = replace(results, reused=len(results.runs) - made)
    if how.progress or results.reused:
        others = len(store.runs) - len(results.runs)
        also = f" The folder holds {others:,} more." if others else ""
        say(f"{settings.name}: {plural(made, 'run')} made, {results.reused:,} reused.{also}")
    if how.overwrite and how.out and not results.runs:
        say(f"No run was finished, so {how.out} keeps any results that it had.")
    for warning in results.warnings:
        warn(warning)
    return results


def _executor(context: Context, definitions: Definitions, how: Execution) -> Executor:
    if how.scheduler is not None or how.client is not None:
        from ._cluster import Cluster

        return Cluster(pack(context, definitions), how.client, how.scheduler)
    # A C function gets a process of its own, so that a crash fails only its run.
    if how.jobs > 1 or how.timeout or as_compiled(context.algorithm):
        return LocalPool(pack(context, definitions), how.jobs)
    return InProcess(context)


@dataclass
class _Runner:
    context: Context
    definitions: Definitions
    executor: Executor
    store: ResultStore
    how: Execution
    version: Version
    edition: int = 0

    def resume(self) -> None:
        """Check the stored runs, and only then write the new plan."""
        store, settings = self.store, self.context.job.settings
        if store.has_foreign_lines:
            warn(f"{store.damage}.")
        earlier = [*store.versions.values(), *(check.by for check in store.checks)]
        names = {name for version in earlier for name in version}.difference(self.version)
        self.version = {**self.version, **self.context.inputs.look_up(sorted(names))}
        check, self.edition = check_stored_runs(
            self.executor, store, self.context, self.version, self.how.allow_changed
        )
        # The note comes first, so that a crash cannot leave relabelled runs without it.
        store.plan(store.made_or_asked(settings.cases))
        if check is not None:
            store.add(check)
        store.relabel(settings)

    def make_runs(self) -> int:
        """Make the shard's missing runs, and return how many were finished."""
        store, settings = self.store, self.context.job.settings
        share = [RunTask(*run) for run in runs_to_make(settings.cases, self.how.shard)]
        tasks = [task for task in share if (*task.case.key, task.number) not in store.runs]
        if not tasks:
            return 0
        cases = {case.key: case for case in settings.cases}
        work = sum(task.case.budget for task in tasks)
        progress = Progress(
            settings.name, len(share) - len(tasks), len(share), work, self.how.progress
        )
        made, hinted = 0, False
        inputs, version, code = None, self.version, ""
        with closing(progress):
            for result in self.executor.perform(tasks):
                entry = result.entry
                assert isinstance(entry, RunRecord | Failure)
                case = cases[entry.problem, entry.dim]
                if isinstance(entry, Failure):
                    store.add(entry)
                    progress.advance(case.budget, entry)
                    continue
                if result.inputs != inputs:
                    inputs, version = result.inputs, with_inputs(self.version, result.inputs)
                    code = code_of(version)
                if not made and self._is_unseeded(case, result):
                    store.add(ReplayCheck((code,), version, (), "unseeded", 0))
                if result.logs:
                    store.attach(log_folder(entry), result.logs)
                entry = replace(entry, code=code, version=version, edition=self.edition)
                store.add(entry, result.machine)
                made += 1
                if entry.ignored_constraints and not hinted:  # Say so now, and not after hours.
                    wrapped = is_wrapped(self.context.algorithm)
                    warn(about_unread_constraints(entry.problem, entry.run, wrapped))
                    hinted = True
                progress.advance(case.budget, None)
        return made

    def _is_unseeded(self, case: Case, first: TaskResult) -> bool:
        """Replay the first run here, and refuse workers that make other runs than the caller."""
        in_worker = not isinstance(self.executor, InProcess)
        # A mere suspicion is no reason to add a replay to the logs that the algorithm writes.
        is_suspect = self.definitions.may_be_unseeded and not self.context.inputs.written
        is_wanted = in_worker or self.definitions.has_own_generator or is_suspect
        if as_compiled(self.context.algorithm) or not is_wanted:
            return False
        verdict = verdict_of_caller(self.context, case, first, in_worker)
        is_found_alike = self.how.is_named and isinstance(self.executor, LocalPool)
        if verdict == "changed" and in_worker and not is_found_alike:
            raise ValueError(
                "a worker cannot take part: the algorithm takes another path there than in the "
                "caller, where a library's setting, a file or the environment must differ; "
                + ADVICE
            )
        return verdict in ("changed", "unseeded")

    def time_algorithm(self) -> None:
        """Make the rows of the complexity table that the folder lacks."""
        timed = {key: set(row.problems) for key, row in self.store.complexity.items()}
        tasks = [
            task
            for task in timing_tasks(self.context.job.settings.cases, self.how.complexity)
            if not timed.get(task.key, set()) >= {case.problem for case in task.cases}
        ]
        if tasks and self.how.progress:
            say("Timing the algorithm for the complexity table.")
        for task in tasks:  # They go one at a time, so that they do not slow each other.
            (result,) = self.executor.perform([task])
            if isinstance(result.entry, Complexity):
                self.store.add(result.entry, result.machine)
            else:
                say(f"The algorithm's complexity was not measured: {result.objection}")
