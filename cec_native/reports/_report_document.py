"""The report of one experiment, put together."""

from __future__ import annotations

from collections.abc import Iterator

from .._formatting import shortened
from ..competitions import competition_of
from ..documents._model import Document, Record, Section
from ..plots._convergence_plots import Curves
from ..results import Results
from ..results._results import run_sets_of, stamp_of
from ..statistics._run_warnings import run_warnings
from ..tables._result_tables import success_record, summary_record, usage_record
from ..tables._runtime_tables import (
    Performance,
    average_runtime_tables,
    group_records,
    group_table,
    runtime_plots,
)
from ._experimental_setup import complexity, failures, statement

_DATA = ("summary", "success", "runtimes", "groups", "complexity", "failures")


def _sections(
    results: Results, performance: Performance | None, curves: Curves
) -> Iterator[Section]:
    competition = competition_of(results.cases[0])
    own = [table for make in competition.tables for table in make(run_sets_of(results))]
    yield Section("Results", [*own, *complexity(results)])
    if performance is None:
        return
    [label] = performance.entries
    yield Section(
        "Convergence", [p for make in competition.plots for p in make(performance.entries, curves)]
    )
    tables = [*average_runtime_tables(performance, label), group_table(performance, label)]
    yield Section("Runtimes", [*tables, *runtime_plots(performance, label)])


def _records(results: Results, performance: Performance | None) -> Iterator[tuple[str, Record]]:
    for run_set in run_sets_of(results):
        for checkpoint in range(len(run_set.case.checkpoints)):
            yield "summary", summary_record(run_set, checkpoint) | usage_record(run_set, checkpoint)
        if run_set.case.error_targets:
            yield "success", success_record(run_set)
    if performance is not None:
        [label] = performance.entries
        yield from (("runtimes", record) for record in performance.runtime_records(label))
        yield from (("groups", record) for record in group_records(performance, label))
    for name, make in competition_of(results.cases[0]).records.items():
        yield from ((name, record) for record in make(run_sets_of(results)))
    for row in results.complexity:
        yield "complexity", {**row._asdict(), "problems": len(row.problems), "ratio": row.ratio}
    for failure in results.failures:
        yield "failures", dict(zip(failure._fields[:4], failure[:4], strict=True))


def report_document(results: Results, curves: Curves) -> Document:
    settings = results.settings
    label = shortened(results.name, 60)
    sections = [Section("Setting", [*statement(results), *failures(results)])]
    data: dict[str, list[Record]] = {name: [] for name in _DATA}
    for part in results.by_suite().values():
        finished = [run_set for run_set in run_sets_of(part) if run_set.runs]
        subgroups = competition_of(part.cases[0]).subgroups
        performance = Performance({label: finished}, subgroups) if finished else None
        prefix = f"{part.protocol.title}: " if len(results.suites) > 1 else ""
        sections += [
            Section(prefix + a, blocks) for a, blocks in _sections(part, performance, curves)
        ]
        for name, record in _records(part, performance):
            data.setdefault(name, []).append({"algorithm": results.name, **record})
    cited = [
        c for part in results.by_suite().values() for c in competition_of(part.cases[0]).references
    ]
    warnings = run_warnings(run_sets_of(results))
    return Document(
        f"{label} on {', '.join(part.protocol.title for part in results.by_suite().values())}",
        [section for section in sections if section.blocks],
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
            **{
                key: getattr(settings, key)
                for key in ("seed", "mode", "revision", "instance", "box")
            },
            "machines": [
                {**machine._asdict(), "versions": dict(machine.versions)}
                for machine in results.machines
            ],
        },
        data=data,
        references=cited,
        warnings=warnings,
    )
