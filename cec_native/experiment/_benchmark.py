"""`benchmark`: from an algorithm to its results."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import astuple, replace
from pathlib import Path
from typing import Any

from .._core import Problem
from .._datamodel._records import Case, Complexity, Failure, RunRecord, Settings
from .._formatting import plural
from .._validation import check_number, whole_number
from ..adapters._function_wrapper import advice_on_object
from ..competitions import competition_of
from ..results import Results
from ..results._folder import log_folder, open_folder
from ..results._ledger import ResultStore
from ._advice import about_unread_constraints
from ._algorithm import Algorithm, as_compiled, check_parameters, identify, is_wrapped
from ._choice import listed_choices, shared_options
from ._complexity import timing_tasks
from ._executors import Executor, InProcess, LocalPool
from ._fingerprint import Survey, code_checksum, users_modules
from ._machine import usable_cores
from ._parcel import pack
from ._plan import Sources, checked_shard, plan_cases, runs_to_make, uses_custom_data
from ._progress import Progress, say, warn
from ._reuse import check_stored_runs
from ._tasks import Context, DryStart, Job, RunTask

_BOX_TREATMENTS = ("relaxable", "unrelaxable", "none")
_MOST_JOBS = 1024
_LONGEST_NAME = 100
_LONGEST_TIMEOUT = 10**8


def benchmark(
    algorithm: Algorithm | str,
    problems: str | Problem | Iterable[str | Problem],
    *,
    out: str | os.PathLike[str] | None = None,
    name: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    protocol: str | None = None,
    dims: int | Iterable[int] | None = None,
    runs: int | None = None,
    budget: int | str | None = None,
    seed: int = 0,
    mode: str | None = None,
    revision: str | None = None,
    instance: int | None = None,
    data_dir: str | os.PathLike[str] | None = None,
    box: str | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    client: Any = None,
    complexity: bool | None = None,
    progress: bool = True,
    shard: tuple[int, int] | None = None,
    timeout: float | None = None,
    allow_changed: bool = False,
) -> Results:
    """Run an algorithm under the protocol of each suite that is named.

    Parameters
    ----------
    algorithm
        A function ``f(run, rng, **parameters)``, a built-in name, ``"MODULE:NAME"``, or a C
        function as ``"./libmine.so:NAME"``. `wrap` makes one of ``optimiser(objective, bounds)``.
    problems
        The name of a suite or a problem, a `Problem`, or a list of these. A `Problem` keeps its
        dimension and its options.
    out
        A folder that keeps each run as it finishes. The same call resumes it, and one with more
        runs, problems or dimensions extends it. Other settings, or a changed algorithm, are
        refused. Without a folder the results are only returned.
    name
        What reports call the algorithm. By default, its own name.
    parameters
        The algorithm's keyword arguments. They are checked before any run.
    protocol
        A later competition on the suite, such as ``"cec2026"``. By default, the suite's own.
    dims
        One dimension or several. The default is the protocol's, here and for the next two.
        Reports mark any departure from it.
    runs
        The number of runs on each problem at each dimension.
    budget
        The evaluations of one run: a number, or a formula in the dimension such as ``"10000*D"``.
    seed
        The master seed. A run's own follows from it and the run's identity alone.
    mode, revision, instance, data_dir
        As for `problem`, and with its defaults. All problems of an experiment share them.
    box
        A point outside the box always counts as an evaluation. It is evaluated but never becomes
        the best (``"relaxable"``), has NaN values (``"unrelaxable"``), or is like any other
        (``"none"``). The default is the first, and for COCO's suite the last.
    jobs
        The number of worker processes; -1 is one for each core. With 1, runs are made in this one.
    scheduler
        The address of a Dask scheduler, to run on its cluster.
    client
        A ``distributed.Client``, to run on its cluster.
    complexity
        Whether to time the reports' T0, T1 and T2. By default they are timed if that adds at
        most a tenth to the experiment.
    progress
        Whether to show progress on standard error. Failed runs and warnings are always shown.
    shard
        ``(k, n)`` makes only share k of n, counted from 1. `merge` joins the shards.
    timeout
        The seconds after which a run fails. Runs are then always made in a worker process.
    allow_changed
        Keep the folder's runs even if the algorithm has changed. Reports will say so.

    Examples
    --------
    >>> def search(run, rng, *, size=100):
    ...     while run.remaining:
    ...         run.evaluate(rng.uniform(run.lower, run.upper, (size, run.dim)))
    >>> results = benchmark(search, ["g08", "g24"], runs=3, budget=1000, progress=False)
    >>> len(results.runs), results.runs[0].evaluations
    (6, 1000)
    """
    function, short_name, identity = _find(algorithm)
    compiled = as_compiled(function) is not None
    if compiled and complexity:
        raise ValueError("complexity is timed in Python, which says nothing of a C function")
    keywords, recorded = check_parameters(function, {} if parameters is None else parameters)
    name = checked_name(short_name[-_LONGEST_NAME:] if name is None else name)
    seed = whole_number("seed", seed, 0, 2**128 - 1)
    jobs = _checked_jobs(jobs, scheduler, client)
    share = checked_shard(shard)
    if timeout is not None:
        check_number("timeout", timeout, 0.001, _LONGEST_TIMEOUT)
    if out is not None and not os.fspath(out):
        raise ValueError("out is empty; name a folder")
    if instance is not None:
        instance = whole_number("instance", instance, 0, 2**31 - 1)
    data = None if data_dir is None else os.path.abspath(data_dir)
    if data is not None and not os.path.isdir(data):
        raise FileNotFoundError(f"there is no data folder {data!r}")
    chosen = listed_choices(problems)
    given = {"mode": mode, "revision": revision, "instance": instance, "data_dir": data}
    sources = Sources(shared_options(chosen, given))
    mode, revision, instance, _ = astuple(sources.options)
    cases = plan_cases(chosen, dims, runs, budget, sources, protocol)
    box = _checked_box(box, cases)
    custom = uses_custom_data(cases, sources)
    settings = Settings(
        name, identity, cases, recorded, seed, mode, revision, instance, box, custom
    )
    survey = Survey([function, keywords], users_modules(function))
    code, keeps_logs = code_checksum(function), out is not None
    job = Job(name, seed, box, sources.options, code, survey.checksum, keeps_logs, timeout)
    context = Context(job, function, keywords)

    with ExitStack() as stack:
        executor: Executor
        if scheduler is not None or client is not None:
            from ._cluster import Cluster

            executor = Cluster(pack(context, survey), context, cases, client, scheduler)
        elif jobs > 1 or timeout or compiled:  # so that a crash fails only its run
            parcel = pack(context, survey)
            # A worker finds a name, or a library, just as this process did.
            if not isinstance(algorithm, str) and not compiled:
                parcel = parcel.with_opening(context, cases[0])
            executor = LocalPool(parcel, jobs)
        else:
            executor = InProcess(context)
        stack.callback(executor.close)
        if keywords or compiled or ":" not in identity or isinstance(function, type):
            for outcome in executor.perform([DryStart(cases)]):
                if outcome.objection:
                    raise outcome.objection
        if out is None:
            ledger = ResultStore(settings)
        else:
            ledger = stack.enter_context(open_folder(Path(out), settings))
        if ledger.has_foreign_lines:
            warn(f"{ledger.damage}.")
        edition = check_stored_runs(executor, ledger, cases, job, allow_changed)
        ledger.plan(ledger.made_or_asked(cases))
        made = _make_runs(executor, ledger, cases, share, edition, progress, is_wrapped(function))
        if ledger.runs and share[0] == 1 and not compiled:
            _time_algorithm(executor, ledger, cases, complexity, progress)
        results = ledger.results(settings)
    results = replace(results, reused=len(results.runs) - made)
    if progress or results.reused:
        others = len(ledger.runs) - len(results.runs)
        also = f" The folder holds {others:,} more." if others else ""
        say(f"{name}: {plural(made, 'run')} made, {results.reused:,} reused.{also}")
    for warning in results.warnings:
        warn(warning)
    return results


def _find(algorithm: Algorithm | str) -> tuple[Algorithm, str, str]:
    """The function, its short name, and the identity that a folder records."""
    if isinstance(algorithm, str):
        from ..algorithms import resolve

        function = resolve(algorithm)
        if ":" not in algorithm:
            return function, algorithm.lower(), algorithm.lower()
        if as_compiled(function):
            return function, *identify(function)
        source, _, short_name = algorithm.rpartition(":")
        # The same file, wherever it is named from.
        module = Path(source).stem if source.endswith(".py") else source
        return function, short_name, f"{module}:{short_name}"
    if not callable(algorithm):
        raise TypeError(
            f"the algorithm must be a function or a name, not {algorithm!r:.80}"
            + advice_on_object(algorithm)
        )
    return algorithm, *identify(algorithm)


def checked_name(name: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"name must be text, not {name!r:.80}")
    if not name.strip() or len(name) > _LONGEST_NAME or not name.isprintable():
        raise ValueError(f"name must be 1 to {_LONGEST_NAME} printable characters: {name!r:.120}")
    return name


def _checked_box(box: str | None, cases: Sequence[Case]) -> str:
    if box is None:
        box, *others = {competition_of(case).protocol.box for case in cases}
        if others:
            raise ValueError("these suites treat the box differently; run them apart, or give box")
    if box not in _BOX_TREATMENTS:
        raise ValueError(f"box must be one of {', '.join(_BOX_TREATMENTS)}, not {box!r:.40}")
    return box


def _checked_jobs(jobs: int, scheduler: str | None, client: Any) -> int:
    if (jobs != 1) + (scheduler is not None) + (client is not None) > 1:
        raise ValueError("give only one of jobs, scheduler and client")
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise ValueError(
            f"scheduler must be an address, such as tcp://HOST:8786: {scheduler!r:.80}"
        )
    return usable_cores() if jobs == -1 else whole_number("jobs", jobs, 1, _MOST_JOBS)


def _make_runs(
    executor: Executor,
    ledger: ResultStore,
    cases: Sequence[Case],
    shard: tuple[int, int],
    edition: int,
    shown: bool,
    wrapped: bool,
) -> int:
    """Gives the number that were finished."""
    share = [RunTask(case, number) for case, number in runs_to_make(cases, shard)]
    tasks = [task for task in share if (*task.case.key, task.number) not in ledger.runs]
    budgets = {case.key: case.budget for case in cases}
    before, work = len(ledger.runs), sum(task.case.budget for task in tasks)
    name = ledger.settings.name
    late_errors: list[str] = []
    hinted = False
    with closing(Progress(name, len(share) - len(tasks), len(share), work, shown)) as progress:
        for outcome in executor.perform(tasks):
            entry = outcome.entry
            assert isinstance(entry, RunRecord | Failure)
            if outcome.logs:
                ledger.attach(log_folder(*entry.key), outcome.logs)
            if isinstance(entry, RunRecord):
                entry = replace(entry, edition=edition)
            ledger.add(entry, outcome.machine)
            late_errors += filter(None, [outcome.late_error])
            if outcome.ignored_constraints and not hinted:  # now, and not after hours of runs
                warn(about_unread_constraints(entry.problem, entry.run, wrapped))
                hinted = True
            failure = entry if isinstance(entry, Failure) else None
            progress.advance(budgets[entry.problem, entry.dim], failure)
    if late_errors:
        warn(
            f"After the end of {len(late_errors):,} of the runs, which are kept, the algorithm "
            f"raised {late_errors[0]}"
        )
    return len(ledger.runs) - before


def _time_algorithm(
    executor: Executor, ledger: ResultStore, cases: Sequence[Case], wanted: bool | None, shown: bool
) -> None:
    timed = {key: set(row.problems) for key, row in ledger.complexity.items()}
    tasks = [
        task
        for task in timing_tasks(cases, wanted)
        if not timed.get(task.key, set()) >= {case.problem for case in task.cases}
    ]
    if tasks and shown:
        say("Timing the algorithm for the complexity table.")
    for task in tasks:  # one at a time, so that they do not slow each other
        for outcome in executor.perform([task]):
            if isinstance(outcome.entry, Complexity):
                ledger.add(outcome.entry, outcome.machine)
            else:
                say(f"The algorithm's complexity was not measured: {outcome.objection}")
