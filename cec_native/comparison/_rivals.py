"""A rival's final errors, or its means and deviations, as samples like our own."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._datamodel._records import Best, Case, RunRecord, Settings, Trace, number_of
from .._formatting import listed
from .._problem_source import ProblemOptions
from ..competitions import Competition
from ..results import Results
from ..statistics._run_sets import Detail, Outcome, Rounding, RunSet, Summary, mean
from ..textfiles import Printed, Row, printed_numbers, quoted
from ._rival_layouts import STATISTICS, Datum
from ._rival_tables import RivalTable, whole
from ._submission_origins import Numbering
from ._submissions import BELOW_ZERO, ZERO, case_of

_QUANTITIES = {"error": "error", "errors": "error", "f": "f", "value": "f", "values": "f"}
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_SAY_F = "if these are function values, add a column named quantity that holds f"
_UNKNOWN = Printed(math.nan, 0.0)


class Rival(NamedTuple):
    results: Results
    """The objective of its runs is the error. A table of means has no runs."""
    samples: Mapping[tuple[str, int], RunSet]
    notes: list[str]
    readings: list[str]


def _one(data: Sequence[Datum], name: str) -> int | None:
    """A number that all of a problem's rows must agree on."""
    first = whole(data[0], name)
    for datum in data:
        if whole(datum, name) != first:
            raise ValueError(f"line {datum.line}: the {name} is not that of line {data[0].line}")
    return first


class _Reader:
    """Of one algorithm. It gathers what had to be assumed."""

    def __init__(self, known: Competition, data: Sequence[Datum]) -> None:
        self.known, self.rules = known, known.protocol
        self.by_runs = not any(set(STATISTICS) & set(datum.fields) for datum in data)
        self.numbers: dict[tuple[int, str], Printed] = {}
        self.like_values: list[bool] = []
        self.below_best: list[str] = []
        self.optima: dict[tuple[str, int], float] = {}
        self.data = data

    def parse(self) -> None:
        """All together, since they share a decimal mark and show each other's precision."""
        for names in (("value", "error", "f", "mean", "best", "std"), ("violation",)):
            cells = [(d, n) for d in self.data for n in names if self._is_used(d, n)]
            rows = [Row(datum.line, [datum.fields[name]]) for datum, name in cells]
            parsed = printed_numbers(rows, one_format=self.by_runs)
            self.numbers |= {(id(d), n): own for (d, n), [own] in zip(cells, parsed, strict=True)}

    def _is_used(self, datum: Datum, name: str) -> bool:
        return bool(datum.fields.get(name)) and not (name == "f" and datum.fields.get("error"))

    def _optimum(self, case: Case) -> float:
        if case.key not in self.optima:
            problem = self.known.source.create(case.problem, case.dim, ProblemOptions())
            self.optima[case.key] = problem.f_best or 0.0
        return self.optima[case.key]

    def _error(self, case: Case, datum: Datum, name: str, feasible: bool) -> Printed:
        """Or the objective, where no optimum is known."""
        value, slack = self.numbers[id(datum), name]
        if not case.error_targets:
            return Printed(value, slack)
        stated = name if name in ("error", "f") else datum.fields.get("quantity")
        if stated is not None and stated.lower() not in _QUANTITIES:
            raise ValueError(f"line {datum.line}: quantity is error or f, not {quoted(stated)}")
        is_f = stated is not None and _QUANTITIES[stated.lower()] == "f"
        if is_f and self.rules.runs_are_instances:
            raise ValueError(f"line {datum.line}: each instance has its own optimum; give errors")
        if is_f:
            value -= self._optimum(case)
        elif stated is None and not self.rules.runs_are_instances:
            optimum = self._optimum(case)
            self.like_values += [not value + slack < optimum] * (optimum > 0)
        if feasible and value < -slack - BELOW_ZERO:
            if not (case.constraints and stated):
                fault = "is below the optimum" if is_f else f"is no error, being negative; {_SAY_F}"
                raise ValueError(f"line {datum.line}: {datum.fields[name]} {fault}")
            self.below_best.append(case.name)
        elif feasible and value < 0 and (not case.constraints or -value <= slack):
            value = 0.0
        return Printed(value, slack)

    def _run(self, case: Case, number: int, datum: Datum) -> tuple[RunRecord, float]:
        fields, line = datum.fields, datum.line
        said = fields.get("feasible", "").lower()
        if said and said not in _TRUTHS:
            raise ValueError(f"line {line}: feasible is true or false, not {quoted(said)}")
        name = next((name for name in ("error", "f", "value") if fields.get(name)), None)
        violation = self.numbers.get((id(datum), "violation"), _UNKNOWN).value
        if "violation" not in fields and _TRUTHS.get(said, True):
            violation = 0.0
        lost = name is None and not _TRUTHS.get(said, True)
        if not lost and name is None:
            raise ValueError(f"line {line}: a run has no value; write NaN, or delete the line")
        if not lost and math.isnan(violation) and not fields.get("violation"):
            raise ValueError(f"line {line}: a run that may be infeasible needs its violation")
        if violation < 0 or (violation > 0 and not case.constraints):
            raise ValueError(f"line {line}: a violation of {violation:g} cannot be, on {case.name}")
        value, slack = self._error(case, datum, name, violation == 0) if name else _UNKNOWN
        best = Best(case.budget, value, math.nan if value != value else violation, 0, (0, 0, 0))
        record = RunRecord(
            case.problem,
            case.dim,
            number,
            evaluations=case.budget,
            f_best=0.0 if case.error_targets else None,
            best=best,
            best_x=None,
            checkpoints=(best,),
            first_feasible=None,
            error_hits=tuple(
                case.budget if best.feasible and value <= target else None
                for target in case.error_targets
            ),
            violation_hits=(),
            trace=Trace(*(np.array([x]) for x in (case.budget, value, best.violation))),
        )
        return record, slack

    def _finals(self, case: Case, data: Sequence[Datum]) -> RunSet:
        lines: dict[str, int] = {}
        for datum in data:
            if (run := datum.fields.get("run")) and lines.setdefault(run, datum.line) != datum.line:
                raise ValueError(
                    f"line {datum.line} repeats run {quoted(run)} of {case.name}, from line "
                    f"{lines[run]}; give each run's final value once"
                )
        case = replace(case, runs=len(data))
        runs, slacks = zip(*(self._run(case, k, d) for k, d in enumerate(data, 1)), strict=True)
        sample = RunSet(case, runs, self.rules, Detail.FINALS)
        ranked = [slacks[run.run - 1] for run in sample.ranked()]
        middle = max(ranked[len(runs) // 2], ranked[~(len(runs) // 2)])
        rounding = Rounding(mean(slacks), max(slacks), ranked[0], middle, slacks)
        return replace(sample, rounding=rounding if any(slacks) else None)

    def _rate(self, datum: Datum | None) -> float:
        if datum is None:
            return 1.0
        text = datum.fields["feasible_rate"]
        [[(rate, _)]] = printed_numbers([Row(datum.line, [text.rstrip("% ")])], False)
        rates = [d.fields["feasible_rate"] for d in self.data if "feasible_rate" in d.fields]
        in_percent = "%" in text or any(own.lstrip("0").startswith("100") for own in rates)
        if not 0 <= (rate := rate / 100 if in_percent else rate) <= 1:
            raise ValueError(f"line {datum.line}: write a rate as 0.96 or 96%, not {quoted(text)}")
        return rate

    def _means(self, case: Case, data: Sequence[Datum]) -> RunSet | None:
        given: dict[str, Datum] = {}
        for datum in data:
            for name in (name for name in STATISTICS if name in datum.fields):
                if given.setdefault(name, datum) is not datum:
                    raise ValueError(
                        f"line {datum.line} has a second {name} of {case.name} at D = {case.dim}, "
                        f"after line {given[name].line}; if each line is a run, name the column "
                        "error"
                    )
        rate = self._rate(given.get("feasible_rate"))
        if "mean" not in given and rate == 1:
            return None
        centre, best = (
            self._error(case, given[name], name, rate == 1) if name in given else _UNKNOWN
            for name in ("mean", "best")
        )
        if case.error_targets:  # papers cut errors off there, or do not
            centre, best = (
                own._replace(slack=max(own.slack, ZERO)) if abs(own.value) < ZERO else own
                for own in (centre, best)
            )
        std = self.numbers[id(given["std"]), "std"] if "std" in given else _UNKNOWN
        if std.value < 0 or (rate == 1 and best.value - best.slack > centre.value + centre.slack):
            fault = "deviation is negative" if std.value < 0 else "best is worse than the mean"
            raise ValueError(f"line {given['mean'].line}: on {case.name}, the {fault}")
        nothing = Outcome(math.nan, math.nan)
        first = Outcome(best.value, 0.0) if rate and "best" in given else nothing
        return RunSet(
            replace(case, runs=_one(data, "runs") or self.rules.runs),
            (),
            self.rules,
            Detail.BEST if "best" in given else Detail.MEAN,
            Summary(first, nothing, nothing, math.nan, centre.value, std.value, rate, math.nan),
            Rounding(centre.slack, std.slack, best.slack),
        )

    def sample(self, case: Case, data: Sequence[Datum]) -> RunSet | None:
        if self.by_runs:
            has_runs = any({"value", "error", "f"} & set(datum.fields) for datum in data)
            return self._finals(case, data) if has_runs else None
        if runs := [d for d in data if {"value", "error", "f"} & set(d.fields)]:
            raise ValueError(f"line {runs[0].line} has a single run, and other sheets have means")
        return self._means(case, data)

    def assumptions(self, constrained: bool) -> Iterator[str]:
        def lacks(*names: str) -> bool:
            return not any(datum.fields.get(name) for datum in self.data for name in names)

        if constrained and lacks("violation", "feasible", "feasible_rate"):
            column = "violation" if self.by_runs else "feasible_rate"
            yield f"The table has no column named {column}, so every run is taken to be feasible."
        if any("std" in datum.fields and not datum.fields.get("runs") for datum in self.data):
            yield f"Without a number of runs, the tests take the protocol's {self.rules.runs}."
        means = (own for (_, name), own in self.numbers.items() if name == "mean")
        if any(math.isnan(own.value) for own in means):
            yield "A mean is NaN, which ranks last."
        if self.like_values and all(self.like_values):
            yield f"No error is below its problem's optimum f*; {_SAY_F}."
        if self.below_best and not self.by_runs:
            names = listed(dict.fromkeys(self.below_best))
            yield f"The table is better than the best known value on {names}."


def read_rival(
    table: RivalTable, known: Competition, numbering: Numbering | None, others_dims: Sequence[int]
) -> Rival:
    rules = known.protocol
    problems, readings = table.by_problem(known, numbering, others_dims)
    reader = _Reader(known, [datum for _, data in problems.values() for datum in data])
    try:
        reader.parse()
        instances = {whole(datum, "instance") or 0 for datum in reader.data}
    except ValueError as error:
        raise table.fault("", f"{table.name!r}, {error}") from None
    samples = {}
    for info, dim in sorted(
        problems, key=lambda key: (key[1] * bool(rules.dims), number_of(key[0].id), key[0].id)
    ):
        sheet, data = problems[info, dim]
        try:
            if not (budget := _one(data, "budget") or rules.budget(dim)):
                raise ValueError(
                    f"line {data[0].line}: {rules.title} has no budget at D = {dim}; add a column "
                    "named budget"
                )
            case = case_of(rules, dim, info, len(data), (budget,))
            if sample := reader.sample(replace(case, stop_error=rules.stop_error), data):
                samples[case.key] = sample
        except ValueError as error:
            raise table.fault(sheet, error) from None
    if not samples:
        raise table.fault("", f"{table.name!r} has no mean and no run on {rules.title}")
    cases = tuple(sample.case for sample in samples.values())
    instance = 0 if rules.runs_are_instances else max(instances)
    settings = Settings(table.name, table.name, cases, instance=instance, box=rules.box)
    results = Results(settings, tuple(run for sample in samples.values() for run in sample.runs))
    # A table of means has no runs, and yet is not incomplete.
    notes = [text for text in results.departures if not text.startswith("Incomplete")]
    readings += reader.assumptions(any(case.constraints for case in cases))
    return Rival(results, samples, notes, [*table.readings, *readings])
