"""A table's rows of one problem, as the runs or the statistics that they hold."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .._datamodel._records import Case, Floats
from .._formatting import count, listed
from ..competitions._submission_files import RunMatrix, is_other_budget, is_solved
from ..textfiles._numbers import counts_up, to_number
from ..textfiles._text import quoted
from ._long_tables import MISSING, LongTable, joined
from ._pooling_checks import check_pooling
from ._reading import ProblemNumber, Reading, StatedStatistics

_QUANTITIES = {"error": "error", "errors": "error", "f": "f", "value": "f", "values": "f"}
_TRUE, _FALSE = ("", "true", "yes", "1"), ("false", "no", "0")
_MOST_CELLS = 5_000_000


def counts_in(table: LongTable, name: str) -> Floats:
    """Read a column of counts, such as 200,000, 2e5, 50% or 30D. A blank is NaN."""
    if name not in table.fields:
        return np.full(len(table), np.nan)
    numbers = {}
    cells = table[name].tolist()
    for cell in dict.fromkeys(cells):
        plain = re.sub(r"(?i)^d(im)?\W*|\W*d$|%$", "", cell)
        if re.fullmatch(r"[1-9]\d{0,2}([,. ]\d{3})+", plain) and name not in ("dim", "runs"):
            plain = re.sub(r"\D", "", plain)
        number = math.nan if MISSING.fullmatch(cell) else to_number(plain.replace(",", "."))
        if number is None or number < 0 or number > 1e15:
            fault = f"{name} must be a whole number, not {quoted(cell)}"
            raise table.fault(
                f"{fault}; correct it, or ignore its column with --columns", cells.index(cell)
            )
        numbers[cell] = number
    return np.array([numbers[cell] for cell in cells])


def agreed_count(table: LongTable, name: str, required: bool = False) -> int:
    """Read a number on which all of these rows must agree. It is 0 if they leave it blank."""
    numbers = np.nan_to_num(counts_in(table, name))
    if (numbers != numbers[0]).any():
        raise table.fault(
            f"the {name} is not that of line {table['line'][0]}", (numbers != numbers[0]).argmax()
        )
    if numbers[0] % 1 or (required and not numbers[0]):
        raise table.fault(f"{name} must be a whole number, not {quoted(table[name][0])}")
    return int(numbers[0])


def stated_quantity(table: LongTable) -> str:
    """Return what these rows say that their numbers are. It is empty if they do not say."""
    texts = set(table["quantity"][~np.isnan(table["number"])]) - {""}
    stated = sorted({_QUANTITIES.get(text.lower(), text) for text in texts})
    if stated == ["f", "fitness"]:
        return "f"
    if stated not in ([], ["error"], ["f"], ["fitness"]):
        raise table.fault(f"the quantity is either error or f, not {listed(map(quoted, stated))}")
    return "".join(stated)


def _violations(table: LongTable, case: Case) -> Floats:
    """Return each row's violation, which is 0 where the row is feasible or nothing is said."""

    def refuse(rows: NDArray[np.bool_], cause: str) -> None:
        if rows.any():
            raise table.fault(cause, rows.argmax())

    feasible, blank = np.ones(len(table), bool), table["text"] == ""
    if table.has("feasible"):
        answers = [text.lower() for text in table["feasible"]]
        feasible = np.isin(answers, _TRUE)
        refuse(~feasible & ~np.isin(answers, _FALSE), "feasible is true or false")
    refuse(blank & feasible, "a run has no value; write NaN, or delete the line")
    violations: Floats = table["violation_number"]
    if not table.has("violation"):
        violations = np.where(feasible, 0.0, np.nan)
    unstated = np.isnan(violations) & (table["violation"] == "")
    refuse(~blank & unstated, "a run that may be infeasible needs its violation")
    greatest = np.inf if case.constraints else 0.0
    refuse((violations < 0) | (violations > greatest), f"this violation cannot be, on {case.name}")
    return violations


def _run_numbers(table: LongTable, steps: Sequence[int], case: Case) -> list[int]:
    """Number each row's run from 0. Without labels, one ends where the checkpoints start anew."""
    labels = table["seed" if any(steps) and not table.has("run") else "run"].tolist()
    words = {label for label in labels if label.isalpha() or not label}
    if 0 < 2 * len(words) < len(set(labels)):
        cause = f"{quoted(min(words))} is not named like the other runs; delete its line"
        raise table.fault(cause, labels.index(min(words)))
    if not any(labels):
        moves = np.sign(np.diff(steps))
        if any(steps) and not moves.all():
            raise table.fault("a checkpoint has several rows together; add a column named run")
        onward = -1 if moves.sum() < 0 else 1  # Some tables have the last checkpoint first.
        labels = [0, *np.cumsum(moves != onward).tolist()]
    first: dict[tuple[object, int], int] = {}
    for i, key in enumerate(zip(labels, steps, strict=True)):
        if first.setdefault(key, i) != i:
            raise table.fault(
                f"it repeats run {quoted(labels[i])} of {case.name}, from line "
                f"{table['line'][first[key]]}; {table.role_hint()}",
                i,
            )
    numbers = {label: k for k, label in enumerate(dict.fromkeys(labels))}
    return [numbers[label] for label in labels]


def _runs(table: LongTable, case: Case, counts: Floats | None) -> RunMatrix:
    """Arrange rows by run and by their counts of evaluations, without which all are final.

    A run keeps its value from one of its rows until the next.
    """
    counts = np.full(len(table), float(case.budget)) if counts is None else counts
    if counts.max() > case.budget and is_other_budget(counts.max(), case.budget):
        raise table.fault("its checkpoint is beyond the budget", counts.argmax())
    grid, steps = np.unique(np.minimum(counts, case.budget), return_inverse=True)
    runs = _run_numbers(table, steps.tolist(), case)
    if len(grid) * (max(runs) + 1) > _MOST_CELLS:
        raise table.fault(f"its runs times its checkpoints are over the limit of {_MOST_CELLS:,}")
    rows = np.full((len(grid), max(runs) + 1), -1)
    rows[steps, runs] = np.arange(len(table))
    latest = np.maximum.accumulate(np.where(rows < 0, 0, np.arange(len(grid))[:, None]))
    rows = np.take_along_axis(rows, latest, axis=0)
    values = np.append(table["number"], np.nan)[rows]
    violations = np.append(_violations(table, case), np.nan)[rows]
    ends = counts_in(table, "evaluations")[rows[-1]]
    stopped = (latest[-1] < len(grid) - 1) | (grid[-1] < case.budget)
    ends = np.where(np.isnan(ends) & stopped & ~is_solved(values[-1], case), grid[latest[-1]], ends)
    return RunMatrix(
        table.place(int(np.argmin(np.fmin(table["number"], np.inf)))),
        replace(case, runs=rows.shape[1]),
        values,
        grid.astype(int).tolist(),
        violations,
        np.where(ends < 1, np.nan, ends),
        table["rounding_number"][rows[-1]] if len(grid) == 1 or table.has("rounding") else 0.0,
        stated_quantity(table),
    )


def _statistics(table: LongTable, case: Case) -> StatedStatistics | None:
    """Collect one problem's statistics. Return None if there is no mean and no infeasible run."""
    rows: dict[str, int] = {}
    for i, name in enumerate(table["statistic"]):
        if not name:
            raise table.fault("it has a single run, and other rows have means", i)
        if rows.setdefault(name, i) != i:
            raise table.fault(
                f"it has a second {name} of {case.name} at D = {case.dim}, after line "
                f"{table['line'][rows[name]]}; if each line is a run, call the column error, or "
                f"else {table.role_hint()}",
                i,
            )
    places = [rows.get(name, -1) for name in ("mean", "best", "std")]
    mean, best, std = np.append(table["number"], np.nan)[places].tolist()
    of_mean, of_best, of_std = np.append(table["rounding_number"], 0.0)[places].tolist()
    rate = float(table["number"][rows["feasible_rate"]]) if "feasible_rate" in rows else 1.0
    if "mean" not in rows and rate == 1:
        return None
    if not 0 <= rate <= 1:
        raise table.fault("write a rate as 0.96 or 96%", rows["feasible_rate"])
    if std < 0:
        raise table.fault(f"on {case.name}, the deviation is negative")
    # A sum of nearly equal numbers may fall short by its last bits, and papers cut tiny errors off.
    if rate == 1 and best - of_best > mean + of_mean + max(1e-9 * abs(mean), case.stop_error or 0):
        raise table.fault(f"on {case.name}, the best is worse than the mean")
    return StatedStatistics(
        table.place(max(places[0], 0)),
        replace(case, runs=agreed_count(table, "runs") or case.runs),
        np.array([[mean, best]]),
        violations=0.0 if rate == 1 else math.nan,
        roundings=np.array([of_mean, of_best]),
        quantity=stated_quantity(table),
        std=std,
        std_rounding=of_std,
        feasible_rate=rate,
    )


def _checkpoints(table: LongTable, case: Case, percents: Sequence[int]) -> Floats | None:
    """Read the rows' evaluations, which may be given as shares of the budget or by their places."""
    name = "checkpoint"
    if not table.has(name) and table.has("run") and not table.has("statistic"):
        name = "evaluations" if len(set(table["run"])) < len(table) else name
    if not table.has(name):
        return None
    if np.isnan(counts := counts_in(table, name)).any():
        raise table.fault(f"its {name} is blank", np.isnan(counts).argmax())
    grid = np.unique(counts)
    if len(grid) == len(case.checkpoints) and counts_up(grid) and grid[-1] != case.budget:
        return np.array(case.checkpoints, float)[np.searchsorted(grid, counts)]
    is_percent = "%" in table[name][0] or (
        len(grid) > 1 and (grid[-1] == 100 or set(grid) <= set(percents))
    )
    if (is_percent or grid[-1] <= 1) and grid[-1] != case.budget:
        return np.round(counts * case.budget / (100 if is_percent else 1))
    return counts


def stated_budget(table: LongTable) -> int:
    """Return the budget that the rows state, or else their only checkpoint, or else 0."""
    is_final = not table.has("budget") and len(set(table["checkpoint"])) == 1
    return agreed_count(table, "checkpoint" if is_final else "budget")


def shown_budget(table: LongTable) -> int:
    """Return the budget that the rows state, or else their most evaluations, or else 0."""
    used = np.nan_to_num([counts_in(table, "checkpoint"), counts_in(table, "evaluations")])
    return stated_budget(table) or int(used[0].max() or used[1].max())


def _budgets(
    problems: Mapping[Case, LongTable], counts: Mapping[Case, Floats | None]
) -> dict[int, int]:
    """Map each budget that was assumed to another, where the runs' evaluations show one."""
    longest: dict[int, float] = {}
    unsolved = set()
    for case, table in problems.items():
        if stated_budget(table):
            continue
        is_result = np.isin(table["statistic"], ("", "mean"))
        if (used := counts[case]) is None:
            used = np.nan_to_num(counts_in(table, "evaluations"))
        else:
            is_result &= used == used.max()
        longest[case.budget] = max(longest.get(case.budget, 0), used.max())
        if (is_result & (used >= 1) & ~is_solved(table["number"], case)).any():
            unsolved.add(case.budget)
    return {b: int(longest[b]) for b in sorted(unsolved) if is_other_budget(longest[b], b)}


def read_problems(found: Mapping[ProblemNumber, LongTable], reading: Reading) -> None:
    """Add the runs or statistics of a suite's problems to the reading."""
    rules, catalog = reading.competition.protocol, reading.catalog()
    problems = {}
    for (stated_dim, number, setting), table in found.items():
        info = catalog[number, setting]
        dim = stated_dim or info.dims[0]
        if budget := stated_budget(table) or rules.budget(dim):
            problems[reading.case(info, dim, budget)] = table
        elif not rules.has_budget:
            problems[reading.case(info, dim, shown_budget(table))] = table
            reading.warn(
                "no-budget",
                f"{rules.title} has no budget, and the table states none, so its runs may be "
                "longer or shorter than the others. A column named budget would settle it.",
            )
        else:
            why = f"as {rules.title} has no budget there; add a column named budget"
            reading.leave_out(f"the rows at D = {dim}")
            reading.warn("outside-protocol", f"The rows at D = {dim} are left out, {why}.")
        if not rules.runs_are_instances:
            instance = np.nan_to_num(counts_in(table, "instance")).max()
            reading.instance = max(reading.instance, int(instance))
    read_cases(problems, reading)


def read_cases(problems: Mapping[Case, LongTable], reading: Reading) -> None:
    """Add each problem's runs or statistics to the reading, with what had to be assumed."""
    rules = reading.competition.protocol
    percents = rules.checkpoint_percents or ()
    counts = {case: _checkpoints(table, case, percents) for case, table in problems.items()}
    budgets = _budgets(problems, counts)
    for official, budget in budgets.items():
        reading.warn(
            "other-budget",
            f"The unsolved runs end by {count(budget)} evaluations, which is taken for their "
            f"budget in place of {count(official)}. A column named budget would settle it.",
        )

    finals = []
    for case, table in problems.items():
        budget = stated_budget(table) or budgets.get(case.budget, case.budget)
        actual = replace(case, budget=budget, checkpoints=rules.checkpoints(case.dim, budget))
        reached = counts[case]
        last = table if reached is None else table.rows(reached == reached.max())
        if not table.has("statistic"):
            reading.matrices[case.key] = _runs(table, actual, reached)
            if not table.has("rounding"):  # Only our plain layout has that, and it needs no check.
                finals.append(last)
        elif stated := _statistics(last, actual):
            reading.matrices[case.key] = stated
            if len(last) < len(table):
                reading.leave_out("the statistics at earlier checkpoints")
        else:
            reading.leave_out(f"{case.name} at D = {case.dim}, which has no mean")
    if not reading.matrices:
        raise ValueError(f"{reading.source} has no results of {reading.name!r} on {rules.title}")
    if finals:
        check_pooling(finals, reading)
    _state_assumptions(list(problems.values()), reading)


def _state_assumptions(tables: Sequence[LongTable], reading: Reading) -> None:
    """Name the layout, and warn of what the table does not say."""
    matrices = list(reading.matrices.values())
    stated = [matrix for matrix in matrices if isinstance(matrix, StatedStatistics)]
    if 0 < len(stated) < len(matrices):
        raise ValueError(f"{stated[0].place} has a mean, and other rows have single runs")
    if stated:
        reading.layout = "a table of means"
    elif any(len(matrix.counts) > 1 for matrix in matrices):
        reading.layout = "a table of each run at each checkpoint"
    else:
        reading.layout = "a table of each run's final value"
    table, rules = joined(tables), reading.competition.protocol
    reading.declared = [
        text for cell in filter(None, table["departures"]) for text in cell.split(" | ")
    ]
    statistics = table["statistic"]
    reading.tells_feasibility = table.has("violation", "feasible") or "feasible_rate" in statistics
    if any(matrix.case.constraints for matrix in matrices) and not reading.tells_feasibility:
        column = "feasible_rate" if stated else "violation"
        message = f"The table has no column named {column}, so every run is taken to be feasible."
        reading.warn("assumed-feasible", message)
    if ((statistics == "std") & (table["runs"] == "")).any():
        message = f"Without a number of runs, the tests take the protocol's {rules.runs}."
        if not rules.runs:
            message = "Without a column named runs, the means cannot be tested."
        reading.warn("assumed-runs", message)
    if np.isnan(table["number"][statistics == "mean"]).any():
        reading.warn("nan", "A mean is NaN, which ranks last.")
