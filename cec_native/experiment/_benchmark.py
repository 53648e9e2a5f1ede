"""`benchmark`: from an algorithm to its results."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._core import Problem
from .._datamodel._records import Settings
from .._validation import check_number, whole_number
from ..results import Results, holds_results
from ..results._encoding import SETTINGS_FILE
from ._algorithm import Algorithm, as_compiled
from ._benchmark_arguments import checked_jobs, checked_shard, listed_choices, shared_options
from ._plan import Sources, box_treatment, plan_cases, uses_custom_data
from ._progress import warn
from ._runner import Execution, run_experiments
from ._variant import Variant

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
    noise: bool | None = None,
    box: str | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    client: Any = None,
    complexity: bool | None = None,
    progress: bool = True,
    shard: tuple[int, int] | None = None,
    timeout: float | None = None,
    allow_changed: bool = False,
    overwrite: bool = False,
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
        runs, problems or dimensions extends it. Other settings, or code that no longer gives the
        stored runs, are refused. Without a folder the results are only returned.
    name
        What reports call the algorithm. By default, its own name. Another relabels a folder.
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
        CEC 2019 has none, so there it must be given.
    seed
        The master seed. A run's own follows from it and the run's identity alone.
    mode, revision, instance, data_dir, noise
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
    overwrite
        Start the folder afresh. Its old results stay until the first new run is stored.

    Examples
    --------
    >>> def search(run, rng, *, size=100):
    ...     while run.remaining:
    ...         run.evaluate(rng.uniform(run.lower, run.upper, (size, run.dim)))
    >>> results = benchmark(search, ["g08", "g24"], runs=3, budget=1000, progress=False)
    >>> len(results.runs), results.runs[0].evaluations
    (6, 1000)
    """
    variant = Variant.of(algorithm, name).with_parameters({} if parameters is None else parameters)
    folder = checked_folder(out)
    if folder and any(folder.glob(f"*/{SETTINGS_FILE}")) and not holds_results(folder):
        warn(
            f"{folder} has results in subfolders, and compare will now take it for these runs "
            "alone. To add an algorithm to a study, give it a subfolder."
        )
    (results,) = benchmark_variants(
        [replace(variant, out=folder)],
        problems,
        protocol=protocol,
        dims=dims,
        runs=runs,
        budget=budget,
        seed=seed,
        mode=mode,
        revision=revision,
        instance=instance,
        data_dir=data_dir,
        noise=noise,
        box=box,
        jobs=jobs,
        scheduler=scheduler,
        client=client,
        complexity=complexity,
        progress=progress,
        shard=shard,
        timeout=timeout,
        allow_changed=allow_changed,
        overwrite=overwrite,
    )
    return results


def checked_folder(out: str | os.PathLike[str] | None) -> Path | None:
    if out is not None and not os.fspath(out):
        raise ValueError("out is empty; name a folder")
    return None if out is None else Path(out)


def benchmark_variants(
    variants: Sequence[Variant],
    problems: str | Problem | Iterable[str | Problem],
    *,
    protocol: str | None,
    dims: int | Iterable[int] | None,
    runs: int | None,
    budget: int | str | None,
    seed: int,
    mode: str | None,
    revision: str | None,
    instance: int | None,
    data_dir: str | os.PathLike[str] | None,
    noise: bool | None,
    box: str | None,
    jobs: int,
    scheduler: str | None,
    client: Any,
    complexity: bool | None,
    progress: bool,
    shard: tuple[int, int] | None,
    timeout: float | None,
    allow_changed: bool,
    overwrite: bool,
    before_runs: Callable[[], None] | None = None,
) -> list[Results]:
    """Check the arguments of `benchmark` that several variants can share, and run each variant.

    `before_runs` is called when nothing can be refused any more, and the folders exist.
    """
    seed = whole_number("seed", seed, 0, 2**128 - 1)
    if complexity and any(as_compiled(variant.function) for variant in variants):
        raise ValueError("complexity is timed in Python, which says nothing of a C function")
    if timeout is not None:
        check_number("timeout", timeout, 0.001, _LONGEST_TIMEOUT)
    if overwrite and allow_changed:
        raise ValueError("overwrite drops the stored runs, and allow_changed keeps them; give one")
    execution = Execution(
        jobs=checked_jobs(jobs, scheduler, client),
        scheduler=scheduler,
        client=client,
        shard=checked_shard(shard),
        timeout=timeout,
        complexity=complexity,
        progress=progress,
        allow_changed=allow_changed,
        overwrite=overwrite,
    )

    chosen = listed_choices(problems)
    options = shared_options(
        chosen, mode=mode, revision=revision, instance=instance, data_dir=data_dir, noise=noise
    )
    sources = Sources(options)
    cases = plan_cases(chosen, dims, runs, budget, sources, protocol)
    shared = Settings(
        name="",
        algorithm="",
        cases=cases,
        seed=seed,
        mode=options.mode,
        revision=options.revision,
        instance=options.instance,
        box=box_treatment(box, cases),
        custom_data=uses_custom_data(cases, sources),
    )
    planned = [
        (v, replace(shared, name=v.name, algorithm=v.identity, parameters=v.parameters))
        for v in variants
    ]
    return run_experiments(planned, options, execution, before_runs)
