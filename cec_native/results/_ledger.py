"""Gathering an experiment's entries, in whatever order they come, into `Results`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from .._datamodel._records import Case, Complexity, Failure, Machine, RunRecord, Settings
from ._encoding import Line, stamp
from ._results import Results

_Run = TypeVar("_Run", RunRecord, Failure)
_UNKNOWN_MACHINE = Machine("unknown", "unknown", 0, 0.0, "unknown", {})


class Foreign(ValueError):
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
        self.damage: str | None = None
        self.has_foreign_lines = False
        self._cover(settings)

    def _cover(self, settings: Settings) -> None:
        self.settings = settings
        self._cases = {case.key: case for case in settings.cases}
        self._stamps = {case.key: stamp(settings, case) for case in settings.cases}

    def plan(self, settings: Settings) -> None:
        """Change the problems or the numbers of runs. Every finished run must stay among them."""
        self._cover(settings)
        self.failures = {key: f for key, f in self.failures.items() if self._is_planned(f)}

    def made_or_asked(self, asked: Iterable[Case] = ()) -> Settings:
        """A plan that loses no run, and keeps nothing of a larger one that was given up."""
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

    def _stamp_for(self, entry: RunRecord | Failure | Complexity) -> str:
        if isinstance(entry, Complexity):
            return stamp(self.settings)
        return self._stamps[entry.problem, entry.dim]

    def note(self, line: Line) -> None:
        """Take in an entry. ValueError if it cannot belong to this experiment."""
        entry = line.entry
        if isinstance(entry, Machine):
            self.machines[line.number] = entry
            return
        if isinstance(entry, Failure) and not self._is_planned(entry):
            return
        if isinstance(entry, RunRecord) and not self._is_planned(entry):
            raise Foreign
        if line.stamp not in ("", self._stamp_for(entry)):
            raise Foreign
        if isinstance(entry, Complexity):
            self.complexity[entry.suite, entry.dim] = entry
        elif isinstance(entry, RunRecord):
            self._note_run(entry)
        elif entry.key not in self.runs:
            self.failures[entry.key] = entry

    def _note_run(self, record: RunRecord) -> None:
        case = self._cases[record.problem, record.dim]
        found = map(len, (record.checkpoints, record.error_hits, record.violation_hits))
        wanted = map(len, (case.checkpoints, case.error_targets, case.violation_targets))
        if list(found) != list(wanted) or record.evaluations > case.budget:
            raise Foreign
        self.runs.setdefault(record.key, record)
        self.failures.pop(record.key, None)

    def add(self, entry: RunRecord | Failure | Complexity, machine: Machine | None) -> None:
        """Record a new outcome, and the machine that gave it."""
        if machine is not None and not isinstance(entry, Failure):
            index = self._index_of(machine)
            if isinstance(entry, RunRecord):
                entry = replace(entry, machine=index)
            else:
                entry = entry._replace(machine=index)
        self._keep(Line(entry, self._stamp_for(entry)))

    def _index_of(self, machine: Machine) -> int:
        for index, known in self.machines.items():
            # The processes of one machine may have imported different libraries.
            versions = {**known.versions, **machine.versions}
            merged = machine._replace(versions=versions)
            if merged == known._replace(versions={**versions, **known.versions}):
                if merged != known:
                    self._keep(Line(merged, number=index))
                return index
        index = max([-1, *self.machines, *self._machines_in_use()]) + 1
        self._keep(Line(machine, number=index))
        return index

    def attach(self, folder: str, files: dict[str, bytes]) -> None:
        """Keep a run's own log files. Without a folder there is nowhere to put them."""

    def _keep(self, line: Line) -> None:
        self.note(line)

    def _machines_in_use(self) -> set[int]:
        in_runs = {record.machine for record in self.runs.values()}
        return in_runs | {row.machine for row in self.complexity.values()}

    def results(self, part: Settings | None = None) -> Results:
        """All of them, or those of some of the cases and runs."""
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
                replace(record, machine=dense[record.machine])
                for record in chosen(self.runs.values())
            ),
            tuple(chosen(self.failures.values())),
            tuple(row._replace(machine=dense[row.machine]) for row in rows),
            tuple(self.machines.get(index, _UNKNOWN_MACHINE) for index in indices),
            self.path,
        )
