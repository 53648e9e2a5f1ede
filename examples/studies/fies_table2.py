"""Repeat Table 2 of the fitness inheritance paper, and print it beside the published values.

python examples/studies/fies_table2.py --jobs 2
python examples/studies/fies_table2.py --runs 3 --problems g04 g07
"""

import argparse
import csv
import math
import statistics
from pathlib import Path
from typing import Any

from fies_trials import PROBLEMS, Trial, parse_arguments, print_json, print_table, run_trials

import cec_native as cec

# Named as in the paper: IR and RR in per cent, and its count of evaluations.
WITH, WITHOUT = "30-50 (167k)", "0-0 (240k)"
CONFIGURATIONS = {
    WITH: {"inheritance": 0.3, "replacement": 0.5, "offspring": 300, "generations": 800},
    WITHOUT: {"inheritance": 0, "replacement": 0, "offspring": 300, "generations": 800},
    "0-0 (170k)": {"inheritance": 0, "replacement": 0, "offspring": 200, "generations": 850},
}
MAXIMA = {"g02", "g03", "g08", "g12"}
STATISTICS = ("best", "mean", "worst", "deviation")


def read_published() -> dict[tuple[str, str], dict[str, str]]:
    lines = Path(__file__).with_name("fies_published.csv").read_text("utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {(row.pop("problem"), row.pop("configuration")): row for row in rows}


def decimals(printed: str) -> int:
    return len(printed.partition(".")[2])


def summarise(problem: str, trials: list[Trial], paper: dict[str, str]) -> dict[str, Any]:
    """Best, mean, worst and deviation are of the feasible runs; the median is of all."""
    sign = -1 if problem in MAXIMA else 1
    feasible = [trial.f for trial in trials if trial.f < math.inf]
    values = feasible or [math.nan]
    mean, median = statistics.fmean(values), statistics.median(trial.f for trial in trials)
    digits = decimals(paper["best"])
    return {
        "runs": len(trials),
        "feasible": len(feasible),
        "evaluations": statistics.fmean(trial.evaluations for trial in trials),
        "best": sign * min(values),
        "median": sign * median,
        "mean": sign * mean,
        "worst": sign * max(values),
        "deviation": statistics.stdev(values) if len(values) > 1 else math.nan,
        "verdict": verdict(
            round(mean, digits),
            round(median, digits),
            round(cec.problem(problem).f_best, digits),
            sign * float(paper["best"]),
            sign * float(paper["worst"]),
        ),
        "paper": paper,
    }


def verdict(mean: float, median: float, optimum: float, best: float, worst: float) -> str:
    """Judge the results of a minimisation, at the paper's digits, against its best and worst."""
    if best == worst:  # all of the paper's runs found the optimum
        return "optimum" if median == optimum else "missed"
    if math.isnan(mean):
        return "infeasible"
    return "better" if mean < best else "within" if mean <= worst else "worse"


def cells(row: dict[str, Any]) -> list[str]:
    paper = row["paper"]
    digits = max(3, decimals(paper["best"]))
    ours = [f"{row[name]:.{digits}f}" for name in ("best", "mean", "worst")] + [
        f"{row['deviation']:.2g}"
    ]
    pairs = [f"{text} ({paper[name]})" for text, name in zip(ours, STATISTICS, strict=True)]
    lost = row["runs"] - row["feasible"]
    note = f", {lost} infeasible" if lost else ""
    return [row["problem"], row["configuration"], *pairs, row["verdict"] + note]


def main() -> None:
    parser = argparse.ArgumentParser(description="Repeat Table 2 of the fitness inheritance paper.")
    args = parse_arguments(parser, PROBLEMS, runs=30)
    published = read_published()
    rows = [
        {"problem": problem, "configuration": name}
        | summarise(problem, trials, published[problem, name])
        for (problem, name), trials in run_trials(CONFIGURATIONS, args).items()
    ]
    if args.json:
        print_json(rows)
        return
    print(f"Ours over {args.runs} runs, with the paper's in brackets.\n")
    head = ["Problem", "IR-RR", "Best", "Mean", "Worst", "Deviation", "Verdict"]
    print_table([head, *map(cells, rows)])
    print("\noptimum, missed: our median run against the optimum, at the paper's digits.")
    print("better, within, worse: our mean against the paper's range from best to worst.\n")
    spent = {
        name: statistics.fmean(row["evaluations"] for row in rows if row["configuration"] == name)
        for name in CONFIGURATIONS
    }
    for name, evaluations in spent.items():
        print(f"{name}: {evaluations:,.0f} evaluations a run")
    print(f"Inheritance saved {1 - spent[WITH] / spent[WITHOUT]:.1%} of the evaluations.")


if __name__ == "__main__":
    main()
