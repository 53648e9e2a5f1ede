"""An earlier build's time over ours: in optimisers' batches, and in the caller's own code."""

import ctypes
import os
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean, median
from unittest import mock

import cec_native as cec
from cec_native import _core

from .c_calls import OUR_LIBRARIES, batch_job, callers
from .harness import Job, groups, print_table, seconds_each, uniform

SIZES = (1, 4, 10, 30, 50, 100, 1000)
SUITES = ("cec2017-bound", "cec2022", "cec2017")
DIMS = {"cec2022": 20}


def jobs_of(earlier: Path, p: cec.Problem, mode: str, size: int) -> dict[str, Job]:
    """Return the earlier build's job, and ours by default and on each path that is not that."""
    x = uniform(p, max(size, 300))
    jobs = {"earlier": batch_job(earlier, p, x, mode, size)}
    paths = _core.code_paths()
    jobs[paths[0]] = batch_job(OUR_LIBRARIES, p, x, mode, size)
    if paths[0] == "avx512":
        with mock.patch.dict(os.environ, CEC_NATIVE_CODE_PATH="avx2"):
            jobs["avx2"] = batch_job(OUR_LIBRARIES, p, x, mode, size)
    return {name: job for name, job in jobs.items() if job}


def by_size(earlier: Path, suites: Sequence[str]) -> None:
    rows = []
    for label, problems in groups(suites):
        if problems[0].dim != DIMS.get(problems[0].suite, 30):
            continue
        for mode in ("exact", "fast"):
            cells: dict[str, list[str]] = {}
            for size in SIZES:
                times = [seconds_each(jobs_of(earlier, p, mode, size), 3, 0.001) for p in problems]
                for path in list(times[0])[1:]:
                    gain = geometric_mean(row["earlier"] / row[path] for row in times)
                    cells.setdefault(path, []).append(f"{gain:.2f}")
            rows += [[f"{label}, {mode}, {path}", *row] for path, row in cells.items()]
    header = ["Points:", *(f"{size:,}" for size in SIZES)]
    print_table("The earlier build's time over ours (geometric means)", header, rows)


def callers_seconds(job: Job, steps: int) -> float:
    """Return the usual time of a caller's own work between two batches."""
    seconds = []
    for _ in range(40):
        job(1)
        start = time.perf_counter()
        callers().work(ctypes.c_long(steps))
        seconds.append(time.perf_counter() - start)
    return median(seconds)


def effect_on_caller(earlier: Path) -> None:
    p, steps = cec.problem("cec2017-bound/F5", 30), 200_000
    x = uniform(p, 100)
    jobs = {"Earlier": batch_job(earlier, p, x, "exact")}
    for path in ("", _core.code_paths()[0]):
        with mock.patch.dict(os.environ, CEC_NATIVE_CODE_PATH=path):
            jobs[f"Forced {path}" if path else "Ours"] = batch_job(OUR_LIBRARIES, p, x, "exact")
    rounds = [
        {name: callers_seconds(job, steps) for name, job in jobs.items() if job} for _ in range(15)
    ]
    rows = [[name, f"{median(r[name] / r['Earlier'] for r in rounds):.2f}"] for name in jobs]
    title = "The time of the caller's own code, between batches of 100"
    print_table(title, ["Build", "Relative time"], rows)


def main(earlier: Path | None, suites: Sequence[str] | None) -> None:
    if earlier is None:
        print("\nGive --earlier to compare sizes of batches with an earlier build.")
        return
    by_size(earlier, suites or SUITES)
    effect_on_caller(earlier)
