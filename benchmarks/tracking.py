"""What a run's bookkeeping costs: time for each point, and memory and stored size by budget.

python benchmarks/tracking.py [--quick]
"""

import argparse
import resource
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
from cec_native.experiment._tracking import run_options
from cec_native.results import Case

SIZED_PROBLEM = "cec2006/g02"


def nanoseconds_a_point(
    case: Case, batch: int, repeats: int, mode: str = "exact"
) -> tuple[float, float]:
    """Time whole runs, bare and tracked as by `benchmark`. Return the least time of each."""
    problem = cec.problem(case.problem, case.dim, mode=mode)
    rng = np.random.default_rng(0)
    batches = list(rng.uniform(problem.lower, problem.upper, (10, batch, problem.dim)))
    calls = batches * (case.budget // (10 * batch))
    out = np.empty(batch), np.empty((batch, problem.n_ineq)), np.empty((batch, problem.n_eq))

    def timed(target: cec.Problem | cec.Run) -> float:
        start = time.thread_time()
        for x in calls:
            target.evaluate(x, out)
        return (time.thread_time() - start) / (len(calls) * batch) * 1e9

    pairs = [
        (timed(problem), timed(cec.Run(problem, case.budget, **run_options(case))))
        for _ in range(repeats)
    ]
    return min(bare for bare, _ in pairs), min(tracked for _, tracked in pairs)


def always_improving(run: cec.Run, rng: np.random.Generator) -> None:
    """Walk to the optimum, improving until the very end, which is the worst case for a log."""
    goal = cec.problem(run.id).x_best
    assert goal is not None
    while run.remaining:
        left = (run.remaining - np.arange(100)[:, None]) / run.budget
        run.evaluate(goal * (1 + 0.01 * left))


def print_sizes(budget: int) -> None:
    """Print one run's peak memory and stored size. The process must be a fresh one."""
    with tempfile.TemporaryDirectory() as folder:
        cec.benchmark(
            always_improving,
            SIZED_PROBLEM,
            out=folder,
            runs=1,
            budget=budget,
            complexity=False,
            progress=False,
        )
        stored = len(Path(folder, "runs.jsonl").read_bytes().splitlines()[-1])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    mebibytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"{budget:>10,}  {mebibytes:>17.1f}  {stored:>14,}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a tenth of the budget, once")
    parser.add_argument("--sizes-at", type=int, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.sizes_at:
        print_sizes(args.sizes_at)
        return
    budget, repeats = (50_000, 1) if args.quick else (500_000, 5)

    # This comes before the timings, since a child's peak starts from its parent's.
    print(f"One run on {SIZED_PROBLEM} that never stops improving")
    print("    budget  peak memory (MiB)  stored (bytes)", flush=True)
    for size in (budget, 10 * budget):
        subprocess.run([sys.executable, __file__, "--sizes-at", str(size)], check=True)

    cases = plan_cases("cec2006", None, None, budget, Sources(ProblemOptions()))
    print(f"\nNanoseconds of CPU time a point, mean over the {len(cases)} problems of CEC 2006")
    print("batch    bare  tracked   added  most added")
    for batch in (100, 1000):
        times = {case.name: nanoseconds_a_point(case, batch, repeats) for case in cases}
        added = {name: tracked - bare for name, (bare, tracked) in times.items()}
        bare, extra = fmean(bare for bare, _ in times.values()), fmean(added.values())
        worst = max(added, key=added.__getitem__)
        print(f"{batch:>5} {bare:>7.1f} {bare + extra:>8.1f} {extra:>7.1f}", end="")
        print(f"  {added[worst]:.1f} ({worst})")


if __name__ == "__main__":
    main()
