"""What the regular samples of CEC 2024 to 2026 cost: tracking, storing, reporting and ranking.

python -m benchmarks.sampled [SUITE...]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean

import numpy as np

import cec_native as cec
from cec_native._problem_source import ProblemOptions
from cec_native.experiment._plan import Sources, plan_cases
from cec_native.experiment._tracking import read_record, run_options
from cec_native.results import Case

from .tracking import nanoseconds_a_point

PROTOCOL = "cec2026"
ENTRIES = 11


def restless(run: cec.Run, rng: np.random.Generator) -> None:
    """Improve at most samples, to the very end, making only ten real evaluations for each."""
    x, step, best = rng.uniform(run.lower, run.upper), 10.0, (np.inf, np.inf)
    while run.remaining:
        run.evaluate(np.clip(x + step * rng.standard_normal((10, run.dim)), run.lower, run.upper))
        found = run.best_violation, run.best_f
        step *= 1.01 if found < best else 0.7
        x, best = np.asarray(run.best_x), found
        run._spend(10 * run.dim - 10)


def nanoseconds_around(case: Case) -> float:
    """Time the setting up of a run and the reading of its record, shared among its points."""
    problem, times = cec.problem(case.problem, case.dim), []
    for _ in range(5):
        start = time.thread_time()
        read_record(cec.Run(problem, case.budget, **run_options(case)), case, 1, f_best=None)
        times.append(time.thread_time() - start)
    return min(times) / case.budget * 1e9


def print_tracking(suite: str) -> None:
    cases = plan_cases(suite, None, None, None, Sources(ProblemOptions()), PROTOCOL)
    times = [nanoseconds_a_point(case, 100, 5, "fast") for case in cases]
    added, around = fmean(b - a for a, b in times), fmean(map(nanoseconds_around, cases))
    print(f"  tracking  {added:.1f} ns a point, and {around:.1f} ns to set up and read the record")


def print_cost(label: str, *arguments: object) -> None:
    command = [sys.executable, "-m", "cec_native", *map(str, arguments)]
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    elapsed, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"  {label:<9} {cpu:.1f} s of CPU time, {elapsed:.1f} s in all, {megabytes:.0f} MB")


def print_experiment(suite: str, folder: Path) -> None:
    runs = cec.benchmark(
        restless, suite, out=folder, protocol=PROTOCOL, mode="fast", progress=False
    ).runs
    stored = (folder / "runs.jsonl").stat().st_size / 1e6
    print(
        f"  stored    {stored:.1f} MB, with {fmean(len(r.trace.f) for r in runs):.0f} points a run"
    )
    print_cost("report", "report", folder)
    [submission] = folder.glob("report/*.zip")
    print_cost("ranking", "compare", *[submission] * ENTRIES)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", default=["cec2017-bound", "cec2017"])
    parser.add_argument("--keep", type=Path, help="a folder for the experiments, to reuse them")
    args = parser.parse_args()
    for suite in args.suites:
        print(suite, flush=True)
        print_tracking(suite)
        with tempfile.TemporaryDirectory() as folder:
            print_experiment(suite, Path(args.keep or folder, suite))


if __name__ == "__main__":
    main()
