"""Gathering an experiment's entries, in whatever order they come, into `Results`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from .._datamodel._records import (
    Case,
    Complexity,
    Failure,
    Machine,
    ReplayCheck,
    RunRecord,
    Settings,
    Version,
)
from ._encoding import JournalEntry, JournalLine, case_key, stamps_of
from ._joining import with_algorithm_of
from ._results import Results

_Run = TypeVar("_Run", RunRecord, Failure)
_UNKNOWN_MACHINE = Machine("unknown", "unknown", 0, 0.0, "unknown", {})


class ForeignLine(ValueError):
    """A sound line of another experiment's journal."""

    def __init__(self) -> None:
        super().__init__("it was made under other settings")


class ResultStore:
    """What is known so far of one experiment. This one is kept in memory alone."""

    def __init__(self, settings: Settings, path: Path | None = None) -> None:
        self.path = path
        self.runs: dict[tuple[str, int, int], RunRecord] = {}
        self.failures: dict[tuple[str, int, int], Failure] = {}
        self.complexity: dict[tuple[str, int | None], Complexity] = {}
        self.machines: dict[int, Machine] = {}
        self.versions: dict[str, Version] = {}
        """The version that each `code` of a run stands for."""
        self.checks: list[ReplayCheck] = []
        self.damage: str | None = None
        self.has_foreign_lines = False
        self._cover(settings)

    def _cover(self, settings: Settings) -> None:
        self.settings = settings
        self._cases = {case.key: case for case in settings.cases}
        self._stamps = stamps_of(settings)

    def plan(self, settings: Settings) -> None:
        """Change the problems or the numbers of runs. Every finished run must stay among them."""
        self._cover(settings)
        self.failures = {key: f for key, f in self.failures.items() if self._is_planned(f)}

    def relabel(self, settings: Settings) -> None:
        """Take on the name, the algorithm and the parameters of other settings."""
        self._cover(with_algorithm_of(settings, self.settings))

    def replace_runs(self, records: Iterable[RunRecord]) -> None:
        """Put each record in the place of the stored run with its key."""
        self.runs.update((record.key, record) for record in records)

    def made_or_asked(self, asked: Iterable[Case] = ()) -> Settings:
        """Return a plan that loses no run, and keeps nothing of a larger one that was given up."""
        runs = {case.key: case.runs for case in asked}
        for problem, dim, number in self.runs:
            runs[problem, dim] = max(number, runs.get((problem, dim), 0))
        cases = (case for case in self.settings.cases if case.key in runs)
        return replace(self.settings, cases=tuple(replace(c, runs=runs[c.key]) for c in cases))

    @property
    def edition(self) -> int:
        return max((record.edition for record in self.runs.values()), default=0)

    def _is_planned(self, entry: RunRecord | Failure) -> bool:
        case = self._cases.get((entry.problem, entry.dim))
        return case is not None and 1 <= entry.run <= case.runs

    def note(self, line: JournalLine) -> None:
        """Take in a line, or raise ValueError if it cannot belong to this experiment."""
        entry = line.entry
        if isinstance(entry, Machine):
            self.machines[line.number] = entry
            return
        if isinstance(entry, Failure) and not self._is_planned(entry):
            return
        if isinstance(entry, RunRecord) and not self._is_planned(entry):
            raise ForeignLine
        if line.stamp not in ("", self._stamps[case_key(entry)]):
            raise ForeignLine
        if isinstance(entry, Complexity):
            self.complexity[entry.suite, entry.dim] = entry
        elif isinstance(entry, ReplayCheck):
            self.checks.append(entry)
        elif isinstance(entry, RunRecord):
            self._note_run(entry)
        elif entry.key not in self.runs:
            self.failures[entry.key] = entry

    def _note_run(self, record: RunRecord) -> None:
        case = self._cases[record.problem, record.dim]
        found = map(len, (record.checkpoints, record.error_hits, record.violation_hits))
        wanted = map(len, (case.checkpoints, case.error_targets, case.violation_targets))
        if list(found) != list(wanted) or record.evaluations > case.budget:
            raise ForeignLine
        if record.version:
            self.versions[record.code] = record.version
        self.runs.setdefault(record.key, record)
        self.failures.pop(record.key, None)

    def add(self, entry: JournalEntry, machine: Machine | None = None) -> None:
        """Record a new outcome, and the machine that gave it."""
        if isinstance(entry, ReplayCheck) and entry in self.checks:
            return
        if machine is not None and isinstance(entry, RunRecord | Complexity):
            index = self._index_of(machine)
            if isinstance(entry, RunRecord):
                # Only a version's first run spells it out.
                version = {} if entry.code in self.versions else entry.version
                entry = replace(entry, machine=index, version=version)
            else:
                entry = entry._replace(machine=index)
        self._keep(JournalLine(entry, self._stamps[case_key(entry)]))

    def _index_of(self, machine: Machine) -> int:
        for index, stored in self.machines.items():
            # The processes of one machine may have imported different libraries.
            versions = {**stored.versions, **machine.versions}
            merged = machine._replace(versions=versions)
            if merged == stored._replace(versions={**versions, **stored.versions}):
                if merged != stored:
                    self._keep(JournalLine(merged, number=index))
                return index
        index = max([-1, *self.machines, *self._machines_in_use()]) + 1
        self._keep(JournalLine(machine, number=index))
        return index

    def attach(self, folder: str, files: dict[str, bytes]) -> None:
        """Keep a run's own log files. Without a folder there is nowhere to put them."""

    def _keep(self, line: JournalLine) -> None:
        self.note(line)

    def _machines_in_use(self) -> set[int]:
        in_runs = {record.machine for record in self.runs.values()}
        return in_runs | {row.machine for row in self.complexity.values()}

    def completed(self, record: RunRecord, **changes: Any) -> RunRecord:
        """Return a stored run with its version, and with the replays that bear on it."""
        checks = tuple(check for check in self.checks if record.code in check.of)
        return replace(record, version=self.versions.get(record.code, {}), checks=checks, **changes)

    def results(self, part: Settings | None = None) -> Results:
        """Return all the results, or those of some of the cases and runs."""
        settings = part or self.settings
        place = {case.key: position for position, case in enumerate(settings.cases)}

        def chosen(entries: Iterable[_Run]) -> list[_Run]:
            found = [(place.get((entry.problem, entry.dim)), entry) for entry in entries]
            kept = [(i, e) for i, e in found if i is not None and e.run <= settings.cases[i].runs]
            return [entry for _, entry in sorted(kept, key=lambda pair: (pair[0], pair[1].run))]

        # A damaged line can leave a gap among the machines.
        indices = sorted({*self.machines, *self._machines_in_use()})
        dense = {index: position for position, index in enumerate(indices)}
        dims = {(c.suite, d) for c in settings.cases for d in (c.dim, None)}
        rows = [row for key, row in self.complexity.items() if key in dims]
        rows.sort(key=lambda row: (row.suite, row.dim or 0))
        return Results(
            settings,
            tuple(
                self.completed(record, machine=dense[record.machine])
                for record in chosen(self.runs.values())
            ),
            tuple(chosen(self.failures.values())),
            tuple(row._replace(machine=dense[row.machine]) for row in rows),
            tuple(self.machines.get(index, _UNKNOWN_MACHINE) for index in indices),
            self.path,
        )
