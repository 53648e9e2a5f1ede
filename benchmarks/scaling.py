"""The speed of threads and of huge batches, their memory, and the time to import the package."""

import subprocess
import sys
from statistics import geometric_mean, median

import numpy as np

import cec_native as cec

from .harness import calls, groups, print_table, seconds_each, uniform

SMALL_BATCHES = (1, 10, 100, 300, 1000, 3000, 10_000, 30_000)
HUGE = (("g07", 10), ("cec2010/C15", 10), ("cec2020/F8", 10))

MEMORY_PROGRAM = """
import resource, sys, numpy as np, cec_native as cec
p, n = cec.problem(sys.argv[1], 10, mode="fast", threads=2), 10**7
x, *out = (np.ones(shape) for shape in ((n, p.dim), n, (n, p.n_ineq), (n, p.n_eq)))
peak = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
before = peak()
p.evaluate(x, out)
print((peak() - before) * (1 if sys.platform == "darwin" else 1024) / 1e6)
"""
IMPORT_PROGRAM = """
import numpy, time
start = time.perf_counter()
import cec_native
cec_native.problem("cec2020/F10", 20)
print(1e3 * (time.perf_counter() - start))
"""


def in_new_process(program: str, *arguments: str) -> float:
    return float(subprocess.check_output([sys.executable, "-c", program, *arguments]))


def gain_of_two_threads(p: cec.Problem, mode: str, n: int) -> float:
    x = uniform(p, n)
    out = p.evaluate(x)
    one, two = (cec.problem(p.id, p.dim, mode=mode, threads=threads) for threads in (1, 2))
    jobs = {"one": calls(one.evaluate, x, out), "two": calls(two.evaluate, x, out)}
    seconds = seconds_each(jobs, rounds=7, span=0.001)
    return seconds["one"] / seconds["two"]


def threads() -> None:
    rows = []
    for label, problems in groups():
        if problems[0].suite != "cec2006" and problems[0].dim != 10:
            continue
        for mode in ("exact", "fast"):
            gains = {
                n: geometric_mean(gain_of_two_threads(p, mode, n) for p in problems)
                for n in (*SMALL_BATCHES, 100_000)
            }
            rows.append([f"{label}, {mode}", *(f"{gain:.2f}" for gain in gains.values())])
    header = ["Points:", *(f"{n:,}" for n in (*SMALL_BATCHES, 100_000))]
    print_table("One thread's time over two threads' (geometric means)", header, rows)


def huge_batches() -> None:
    sizes, rows = [10**power for power in range(3, 8)], []
    # This comes first, since a child's peak starts from its parent's.
    extra = {id: in_new_process(MEMORY_PROGRAM, id) for id, _ in HUGE}
    for id, dim in HUGE:
        p = cec.problem(id, dim, mode="fast")
        x = np.tile(uniform(p, 10**5), (100, 1))
        out = p.evaluate(x)
        jobs = {str(n): calls(p.evaluate, x[:n], [part[:n] for part in out]) for n in sizes}
        seconds = seconds_each(jobs, rounds=3)
        cells = [f"{seconds[str(n)] / n * 1e9:.1f}" for n in sizes]
        rows.append([p.id, *cells, f"{extra[id]:.1f}"])
    header = ["Points:", *(f"{n:,}" for n in sizes), "extra MB"]
    print_table("Nanoseconds a point in fast mode, D = 10", header, rows)


def main() -> None:
    huge_batches()
    threads()
    added = median(in_new_process(IMPORT_PROGRAM) for _ in range(9))
    print(f"\nImporting cec_native and creating a problem add {added:.1f} ms to importing NumPy.")
