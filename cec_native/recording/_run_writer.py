"""Giving a recorded program the protocol's runs to count in, and storing those that it made."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._core import Problem, Run, data_folder, restore_run, run_image
from .._datamodel._records import Case, Machine, RunRecord, Settings
from .._problem_source import ProblemOptions
from ..competitions import competition_of
from ..errors import DataError
from ..experiment._machine import compiled_for, this_machine
from ..experiment._plan import MOST_RUNS, Sources, plan_cases, uses_custom_data
from ..experiment._tracking import read_record, run_options
from ..results._joining import differences, joined
from ..results._renumbering import Renumbering
from ..results._store import ResultStore
from ..statistics._run_warnings import named
from ._spool import Ending, Request, Segment, Tail

_FAR = 10
"""Points are far apart beyond this many hundredths of the box."""
_BURST = 12
"""This many distant points in a row do not happen by chance."""


class RecordOptions(NamedTuple):
    """The options of `record`. A spool keeps them, in case its recorder is killed."""

    name: str
    protocol: str | None
    budget: int | None
    box: str | None


def _looks_like_two(tail: Tail, evaluations: int) -> bool:
    """Tell whether the points' distance from the best one changes abruptly while the run counts.

    A search narrows by degrees. So a burst of far points after a near tenth of the run is a fresh
    start. The reverse is one too, unless it is early enough to be the end of a first population.
    """
    distances = np.frombuffer(tail.distances, np.uint8, tail.n_distances).astype(float)
    tenth = len(distances) // 10
    if tenth < _BURST / 2:
        return False
    # From each place on, most of a tenth lies within `near`, and most of a burst beyond `far`.
    near = np.quantile(sliding_window_view(distances, tenth), 0.8, axis=1)
    far = np.quantile(sliding_window_view(distances, _BURST), 0.2, axis=1)
    places = np.arange(max(2 * _BURST, tenth), len(distances) - _BURST)
    places = places[places * tail.stride < evaluations]
    late = places[(places >= len(distances) / 4) & (places < len(near))]
    widens = far[places] > np.maximum(_FAR, 2 * near[places - tenth])
    narrows = far[late - _BURST] > np.maximum(_FAR, 4 * near[late])
    return bool(widens.any() or narrows.any())


def _sources_of(request: Request) -> Sources:
    """Find the program's numbers: ours, or those of the organisers' folder where it works."""
    for folder in (None, str(request.directory / (data_folder(request.problem) or ""))):
        sources = Sources(ProblemOptions(request.mode, request.revision, 0, folder, request.noise))
        with suppress(DataError, ValueError):
            checksum = sources[request.problem].checksum(request.problem, request.dim)
            if checksum == request.data_checksum:
                return sources
    raise ValueError(f"its numbers are neither ours nor those in {request.directory}")


class CountingRules(NamedTuple):
    """The settings, the problem and the machine with which one problem's runs are counted."""

    settings: Settings
    problem: Problem
    machine: Machine

    @property
    def case(self) -> Case:
        return self.settings.cases[0]

    def blank_run(self) -> Run:
        return Run(self.problem, self.case.budget, box=self.settings.box, **run_options(self.case))

    def read(self, segment: Segment) -> tuple[RunRecord, bool]:
        """Return a record with no number yet, and whether it reached the budget or stop target."""
        run = self.blank_run()
        image, tail = segment.read(len(run_image(run)))
        restore_run(run, image)
        uncounted = max(0, segment.offered - run.evaluations)
        audit = {"uncounted": uncounted, "outside_box": segment.outside, "nan": segment.nan}
        # A whole generation may pass the budget, but hardly by half.
        overruns = 1.5 <= segment.offered / run.budget < 2
        if segment.ending != Ending.END_RUN and (
            overruns or _looks_like_two(tail, run.evaluations)
        ):
            audit["second_search"] = 1
        if tail.probes:
            audit["probes"] = tail.probes
        if tail.landed:
            audit["landed"] = 1
        seconds = round(max(0, segment.ended - segment.started) / 1e9, 4)
        record = read_record(
            run, self.case, 0, f_best=self.problem.f_best, seconds=seconds, audit=audit
        )
        return record, not run.remaining


class RunWriter:
    """Adds a program's runs to a folder. It writes nothing until there is a run to store."""

    def __init__(self, store: ResultStore, options: RecordOptions) -> None:
        self.store = store
        self.made: list[RunRecord] = []
        """The runs that this command made, whether they were new to the folder or not."""
        self.added = 0
        self.repeats = 0
        self.completed = 0
        """The number of stored runs that were cut short, and have given way to their twins."""
        self._options = options
        self._settings = store.settings if store.runs else None
        self._numbers = Renumbering(store.runs.values())

    def rules_for(self, request: Request) -> CountingRules:
        """Plan a problem's runs, or raise ValueError if the folder or the protocol excludes it."""
        options = self._options
        sources = _sources_of(request)
        (case,) = plan_cases(
            request.problem, request.dim, None, options.budget, sources, options.protocol
        )
        settings = replace(
            self.store.settings,
            cases=(case,),
            mode=request.mode,
            revision=request.revision,
            box=options.box or competition_of(case).protocol.box,
            custom_data=uses_custom_data([case], sources),
        )
        if self._settings and (unlike := differences(self._settings, settings, "was {}, now {}")):
            raise ValueError(f"{self.store.path} is for runs with other settings ({unlike})")
        self._settings = joined(self._settings or settings, settings)
        machine = compiled_for(this_machine(request.code_path), request.language)
        return CountingRules(settings, sources[case.problem].problem(*case.key), machine)

    def write(self, rules: CountingRules, record: RunRecord, ending: int) -> None:
        """Store a run, unless the folder has it already."""
        store = self.store
        record = self._numbers.place(record)
        if record.run > MOST_RUNS:
            raise ValueError(f"a folder holds at most {MOST_RUNS:,} runs of a problem")
        twin = store.runs.get(record.key)
        if twin is None:
            case = replace(rules.case, runs=max(rules.case.runs, record.run))
            wanted = replace(rules.settings, cases=(case,))
            settings = joined(store.settings, wanted) if store.runs else wanted
            if settings != store.settings or not self.added:
                store.plan(settings)
            store.add(record, rules.machine)
            self.added += 1
        elif twin.evaluations < record.evaluations:
            store.replace_runs([record])
            self.completed += 1
        else:
            self.repeats += 1
        kept = store.runs[record.key]
        if kept.evaluations == record.evaluations:
            self.made.append(replace(kept, audit=record.audit))
        elif ending == Ending.END_RUN:  # The stored run went on past what is now its end.
            self.made.append(replace(kept, audit={**kept.audit, "second_search": 1}))

    def finish(self, counts: Mapping[Case, Mapping[str, int]]) -> None:
        """Store each problem's counts with its first run, or else with the first run of all.

        A repeated run takes its new audit, so a whole repeat leaves no trace of a crash.
        """
        problems = [(run.problem, run.dim) for run in self.made]
        audits = [dict(run.audit) for run in self.made]
        for case, found in counts.items():
            if case.key in problems:
                audits[problems.index(case.key)].update(found)
            elif audits:
                label = named([case], among=list(counts))
                audits[0].update({f"{key}:{label}": count for key, count in found.items()})
        audited = [replace(run, audit=audit) for run, audit in zip(self.made, audits, strict=True)]
        if changed := [run for run in audited if run.audit != self.store.runs[run.key].audit]:
            self.store.replace_runs(changed)
        if self.store.runs:  # A recording plans nothing: its folder has the runs that were made.
            self.store.plan(self.store.made_or_asked())
