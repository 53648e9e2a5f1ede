"""The report of one experiment, put together."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from .._formatting import shortened
from ..algorithms._citations import papers_of
from ..competitions import competition_of
from ..documents._model import Document, Record, Section
from ..plots._competition_plots import competition_plots
from ..plots._convergence_plots import Curves
from ..plots._runtime_plots import report_runtime_plots
from ..results import Results
from ..results._results import run_sets_of, stamp_of
from ..statistics._run_sets import RunSet
from ..statistics._run_warnings import run_warnings
from ..statistics._runtimes import RuntimeAnalysis
from ..tables._best_known import best_known_tables
from ..tables._best_points import BestPoints
from ..tables._digit_table import digit_record
from ..tables._result_tables import competition_tables
from ..tables._runtime_tables import average_runtime_tables, group_table
from ..tables._table_records import (
    complexity_record,
    group_records,
    runtime_records,
    success_record,
    summary_record,
    timing_records,
    usage_record,
)
from ._experimental_setup import complexity, experimental_setup, failures
from ._submission import surplus_warnings

_DATA = ("summary", "success", "runtimes", "groups", "complexity", "failures")


def _tabled(results: Results) -> list[RunSet]:
    """Return one suite's run sets, with the errors that its competition tables."""
    keeps = results.protocol.keeps_solved_errors
    return [replace(run_set, keeps_solved_errors=keeps) for run_set in run_sets_of(results)]


def _sections(
    results: Results, runtimes: RuntimeAnalysis | None, points: BestPoints, curves: Curves
) -> Iterator[Section]:
    presentation = competition_of(results.cases[0]).presentation
    tables = competition_tables(presentation, _tabled(results))
    if runtimes is not None:
        tables += best_known_tables(runtimes.entries)
    yield Section("Results", [*tables, *complexity(results)])
    if runtimes is None:
        return
    yield Section("Best points", [*points.blocks()])
    [label] = runtimes.entries
    plots = partial(competition_plots, presentation.plots, presentation, runtimes.entries, curves)
    yield Section("Convergence", make_plots=plots)
    tables = [*average_runtime_tables(runtimes, label), group_table(runtimes, label)]
    yield Section("Runtimes", tables, partial(report_runtime_plots, runtimes, label))


def _records(results: Results, runtimes: RuntimeAnalysis | None) -> Iterator[tuple[str, Record]]:
    tables = competition_of(results.cases[0]).presentation.tables
    for run_set in _tabled(results):
        for checkpoint in range(len(run_set.case.checkpoints)):
            yield "summary", summary_record(run_set, checkpoint) | usage_record(run_set, checkpoint)
        if run_set.case.error_targets:
            yield "success", success_record(run_set)
        if "digits" in tables:
            yield "digits", digit_record(run_set)
    if runtimes is not None:
        [label] = runtimes.entries
        yield from (("runtimes", record) for record in runtime_records(runtimes, label))
        yield from (("groups", record) for record in group_records(runtimes, label))
    if "timing" in tables:
        yield from (("timing", record) for record in timing_records(run_sets_of(results)))
    for row in results.complexity:
        yield "complexity", complexity_record(row)
    for failure in results.failures:
        yield "failures", {k: v for k, v in failure._asdict().items() if k != "traceback"}


def report_document(results: Results, curves: Curves) -> Document:
    """Put together the sections, the warnings and the records of an experiment's report."""
    settings = results.settings
    label = shortened(results.name, 60)
    sections = [Section("Setting", [*experimental_setup(results), *failures(results)])]
    data: dict[str, list[Record]] = {name: [] for name in _DATA}
    warnings = [str(warning) for warning in run_warnings(run_sets_of(results))]
    cited = []
    for part in results.by_suite().values():
        competition = competition_of(part.cases[0])
        warnings += map(str, surplus_warnings(part))
        cited += competition.references
        finished = [run_set for run_set in run_sets_of(part) if run_set.runs]
        runtimes = RuntimeAnalysis({label: finished}, competition.subgroups) if finished else None
        title = part.protocol.title
        prefix = f"{title[0].upper()}{title[1:]}: " if len(results.suites) > 1 else ""
        points = BestPoints({label: run_sets_of(part)}, {label: settings})
        for section in _sections(part, runtimes, points, curves):
            sections.append(replace(section, title=prefix + section.title))
        of_points = (("best_points", record) for record in points.records(label))
        for name, record in (*_records(part, runtimes), *of_points):
            data.setdefault(name, []).append({"algorithm": results.name, **record})
    cited += papers_of([settings])
    return Document(
        f"{label} on {', '.join(part.protocol.title for part in results.by_suite().values())}",
        sections,
        "Warnings and departures from the protocol" if warnings else "Departures from the protocol",
        [*warnings, *results.departures],
        stamp_of([results]),
        about={
            "algorithm": results.name,
            "suites": list(results.suites),
            "protocols": list({case.suite: case.competition for case in results.cases}.values()),
            "departures": results.departures,
            "warnings": warnings,
            "parameters": dict(settings.parameters),
            "seed": settings.seed,
            "mode": settings.mode,
            "revision": settings.revision,
            "instance": settings.instance,
            "box": settings.box,
            "machines": [
                {**machine._asdict(), "versions": dict(machine.versions)}
                for machine in results.machines
            ],
        },
        data=data,
        references=cited,
        warnings=warnings,
    )
