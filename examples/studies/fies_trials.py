"""Runs of `fies` under the conditions of its paper, for the two studies in this folder."""

import argparse
import json
import math
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

import cec_native as cec
from cec_native.algorithms import fies

PROBLEMS = [f"g{number:02}" for number in range(1, 14)]
TOLERANCE = 1e-3  # for equalities; the paper names none, and its g05 rules out the protocols' 1e-4


class Trial(NamedTuple):
    f: float
    """The least value of a point that was evaluated and feasible. Infinite if there was none."""
    evaluations: int


class TolerantRun:
    """A run that also remembers its best value under the paper's tolerance for equalities."""

    def __init__(self, problem: str) -> None:
        self.run = cec.Run(cec.problem(problem), budget=10**9)  # the generations end it
        self.least = math.inf

    def __getattr__(self, name: str) -> Any:
        return getattr(self.run, name)

    def evaluate(self, x: ArrayLike) -> cec.Evaluation:
        f, g, h = values = self.run.evaluate(x)
        better = f < self.least
        if better.any():
            better &= (g <= 0).all(axis=1) & (np.abs(h) <= TOLERANCE).all(axis=1)
            self.least = float(f.min(where=better, initial=self.least))
        return values


def trial(problem: str, parameters: Mapping[str, Any], seed: int, number: int) -> Trial:
    run: Any = TolerantRun(problem)
    rng = np.random.default_rng([seed, PROBLEMS.index(problem), number])
    fies(run, rng, tolerance=TOLERANCE, **parameters)
    return Trial(run.least, run.evaluations)


def run_trials(
    configurations: Mapping[Any, Mapping[str, Any]], args: argparse.Namespace
) -> dict[tuple[str, Any], list[Trial]]:
    """The runs of each problem under each configuration."""
    pool = ProcessPoolExecutor(args.jobs)
    try:
        futures = {
            (problem, key): [
                pool.submit(trial, problem, parameters, args.seed, number)
                for number in range(args.runs)
            ]
            for problem in args.problems
            for key, parameters in configurations.items()
        }
        progress = tqdm(futures.items(), leave=False, disable=None)
        return {key: [future.result() for future in group] for key, group in progress}
    finally:
        pool.shutdown(cancel_futures=True)


def parse_arguments(
    parser: argparse.ArgumentParser, problems: Sequence[str], runs: int
) -> argparse.Namespace:
    """Add the options that both studies have to `parser`, and read the command line."""
    parser.add_argument("--problems", nargs="+", choices=PROBLEMS, default=problems, metavar="gNN")
    parser.add_argument("--runs", type=int, default=runs, help=f"of each configuration ({runs})")
    parser.add_argument("--jobs", type=int, default=1, help="local processes (1)")
    parser.add_argument("--seed", type=int, default=0, help="the master seed (0)")
    parser.add_argument("--json", action="store_true", help="print JSON")
    args = parser.parse_args()
    for name, least, most in ("runs", 1, 1000), ("jobs", 1, 1024), ("seed", 0, 2**64):
        if not least <= getattr(args, name) <= most:
            parser.error(f"--{name} must be from {least} to {most}")
    args.problems = list(dict.fromkeys(args.problems))
    return args


def print_json(rows: Sequence[Mapping[str, Any]]) -> None:
    """Print strict JSON, in which a value that infeasible runs leave undefined is null."""
    print(json.dumps(json.loads(json.dumps(rows), parse_constant=lambda _: None), indent=2))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """A Markdown table, aligned for the terminal. The first row is its head."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows[0], ["-" * width for width in widths], *rows[1:]:
        print("|", " | ".join(map(str.ljust, row, widths)), "|")
