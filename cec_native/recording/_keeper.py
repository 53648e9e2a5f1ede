"""Giving a recorded program the protocol's runs to count in, and storing those that it made."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from .._core import Problem, Run, data_folder, restore_run, run_image
from .._datamodel._records import Case, Machine, RunRecord, Settings
from .._problem_source import ProblemOptions
from ..competitions import competition_of
from ..errors import DataError
from ..experiment._machine import compiled_for, this_machine
from ..experiment._plan import MOST_RUNS, Sources, plan_cases, uses_custom_data
from ..experiment._tracking import read_record, run_options
from ..results._joining import Renumbering, differences, joined
from ..results._ledger import ResultStore
from ._spool import Request, Segment


@dataclass(frozen=True)
class Options:
    name: str
    protocol: str | None
    budget: int | None
    box: str | None


class Plan(NamedTuple):
    """How the runs of one problem are counted."""

    settings: Settings
    problem: Problem
    machine: Machine

    @property
    def case(self) -> Case:
        return self.settings.cases[0]

    def blank(self) -> Run:
        return Run(self.problem, self.case.budget, box=self.settings.box, **run_options(self.case))

    def image(self) -> bytes:
        return run_image(self.blank())

    def read(self, stretch: Segment) -> tuple[RunRecord, bool]:
        """Its record, with no number yet, and whether it reached the budget or the stop target."""
        run = self.blank()
        restore_run(run, stretch.image())
        audit = {
            "uncounted": max(0, stretch.offered - run.evaluations),
            "outside_box": stretch.outside,
            "nan": stretch.nan,
        }
        seconds = round(max(0, stretch.ended - stretch.started) / 1e9, 4)
        record = read_record(
            run, self.case, 0, f_best=self.problem.f_best, seconds=seconds, audit=audit
        )
        return record, not run.remaining


class RunWriter:
    """Writes nothing until there is a run to store."""

    def __init__(self, ledger: ResultStore, options: Options) -> None:
        self.ledger = ledger
        self.added: list[RunRecord] = []
        self.repeats = 0
        """Runs that the folder had before."""
        self._options = options
        self._settings = ledger.settings if ledger.runs else None
        self._numbers = Renumbering(ledger.runs.values())

    def plan(self, request: Request) -> Plan:
        """ValueError if the problem has no place in the folder, or in the protocol."""
        case, sources = self._case(request)
        settings = replace(
            self.ledger.settings,
            cases=(case,),
            mode=request.mode,
            revision=request.revision,
            box=self._options.box or competition_of(case).protocol.box,
            custom_data=uses_custom_data([case], sources),
        )
        if self._settings and (unlike := differences(self._settings, settings, "was {}, now {}")):
            raise ValueError(f"{self.ledger.path} is for runs with other settings ({unlike})")
        self._settings = joined(self._settings or settings, settings)
        machine = compiled_for(this_machine(request.code_path), request.language)
        return Plan(settings, sources[case.problem].problem(*case.key), machine)

    def _case(self, request: Request) -> tuple[Case, Sources]:
        """The program has our numbers, or those of the organisers' folder where it works."""
        options = self._options
        folders = [None, str(request.directory / (data_folder(request.problem) or ""))]
        for folder in folders:
            sources = Sources(ProblemOptions(request.mode, request.revision, 0, folder))
            with suppress(DataError, ValueError):
                if sources[request.problem].checksum(*request[:2]) == request.data_checksum:
                    break
        else:
            raise ValueError(f"its numbers are neither ours nor those in {request.directory}")
        (case,) = plan_cases(*request[:2], None, options.budget, sources, options.protocol)
        return case, sources

    def store(self, plan: Plan, record: RunRecord) -> None:
        numbered = self._numbers.place(record)
        if numbered is None:
            self.repeats += 1
            return
        if numbered.run > MOST_RUNS:
            raise ValueError(f"a folder holds at most {MOST_RUNS:,} runs of a problem")
        ledger, case = self.ledger, replace(plan.case, runs=max(plan.case.runs, numbered.run))
        wanted = replace(plan.settings, cases=(case,))
        settings = joined(ledger.settings, wanted) if ledger.runs else wanted
        if settings != ledger.settings or not self.added:
            ledger.plan(settings)
        ledger.add(numbered, plan.machine)
        self.added.append(numbered)

    def settle(self) -> None:
        """A recording plans nothing: its folder has as many runs as were made."""
        if self.ledger.runs:
            self.ledger.plan(self.ledger.made_or_asked())
