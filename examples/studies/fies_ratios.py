"""How the inheritance ratio IR and the replacement ratio RR bear on `fies`.

    python examples/studies/fies_ratios.py --jobs 2

Every configuration runs the same number of generations. RR = 0 is the control for each IR: it
spends as many evaluations, and throws every child with inherited values away.
"""

import argparse
import statistics
from typing import Any

from fies_trials import parse_arguments, print_json, print_table, run_trials

import cec_native as cec

# Those without equalities that the paper does not solve in every run.
PROBLEMS = ["g02", "g07", "g09", "g10"]
RATIOS = [(0.0, 0.0), *((ir, rr) for ir in (0.3, 0.6, 0.9) for rr in (0.0, 0.25, 0.5, 0.75))]


def main() -> None:
    parser = argparse.ArgumentParser(description="Study the ratios IR and RR of fies.")
    parser.add_argument("--generations", type=int, default=800, help="of each run (800)")
    args = parse_arguments(parser, PROBLEMS, runs=15)
    if args.generations < 1:
        parser.error("--generations must be at least 1")
    configurations = {
        (ir, rr): {"inheritance": ir, "replacement": rr, "generations": args.generations}
        for ir, rr in RATIOS
    }
    trials = run_trials(configurations, args)
    optimum = {problem: cec.problem(problem).f_best for problem in args.problems}
    rows: list[dict[str, Any]] = [
        {
            "inheritance": key[0],
            "replacement": key[1],
            "evaluations": statistics.fmean(t.evaluations for p in optimum for t in trials[p, key]),
            "median_error": {
                p: statistics.median(t.f for t in trials[p, key]) - optimum[p] for p in optimum
            },
        }
        for key in RATIOS
    ]
    if args.json:
        print_json(rows)
        return
    print(f"The median error of {args.runs} runs; inf where that run found no feasible point.\n")
    body = [
        [
            f"{row['inheritance']:g}",
            f"{row['replacement']:g}",
            f"{row['evaluations']:,.0f}",
            *(f"{error:.3g}" for error in row["median_error"].values()),
        ]
        for row in rows
    ]
    print_table([["IR", "RR", "Evaluations", *optimum], *body])


if __name__ == "__main__":
    main()
