"""An earlier build's time over ours: in optimisers' batches, and in the caller's own code."""

import ctypes
import os
import time
from collections.abc import Sequence
from itertools import product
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


def gain(earlier: Path, p: cec.Problem, mode: str, size: int, path: str) -> float:
    """Return the earlier build's time over ours. An empty path is the default one."""
    x = uniform(p, max(size, 300))
    theirs = batch_job(earlier, p, x, mode, size)
    with mock.patch.dict(os.environ, CEC_NATIVE_CODE_PATH=path):
        ours = batch_job(OUR_LIBRARIES, p, x, mode, size)
    if not (theirs and ours):
        raise SystemExit(f"the earlier build has no {p.id}")
    seconds = seconds_each({"theirs": theirs, "ours": ours})
    return seconds["theirs"] / seconds["ours"]


def by_size(earlier: Path, suites: Sequence[str]) -> None:
    """Each path is timed apart, since AVX-512 may leave the clock lowered for the next."""
    quickest, rows = _core.code_paths()[0], []
    paths = ["", "avx2"] if quickest == "avx512" else [""]
    for label, problems in groups(suites):
        if problems[0].dim != DIMS.get(problems[0].suite, 30):
            continue
        for mode, path in product(("exact", "fast"), paths):
            gains = ([gain(earlier, p, mode, size, path) for p in problems] for size in SIZES)
            cells = (f"{geometric_mean(of_size):.2f}" for of_size in gains)
            rows.append([f"{label}, {mode}, {path or quickest}", *cells])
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
