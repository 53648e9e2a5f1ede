"""An experiment's results, in memory."""

from __future__ import annotations

import zipfile
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

from .._datamodel._protocol import Protocol
from .._datamodel._records import Case, Complexity, Failure, Machine, RunRecord, Settings
from .._system import check_file_name
from .._system._atomic_files import atomic_write
from .._system._zip_files import zip_bytes
from ..competitions import COMPETITIONS, competition, competition_of
from ..statistics._run_sets import RunSet
from ..statistics._run_warnings import warnings_on_runs
from ..statistics._version_warnings import checks_of
from ._departures import departures
from ._encoding import JOURNAL_FILE, SETTINGS_FILE, encode_journal, encode_settings


@dataclass(frozen=True, repr=False)
class Results:
    """What `benchmark` returns and `load_results` reads.

    It may be incomplete, and may span several suites: `by_suite` parts it. Two are equal if their
    settings and their runs' outcomes are; times and machines do not count.
    """

    settings: Settings
    runs: tuple[RunRecord, ...]
    """The finished runs, in the order of the cases and then by number."""
    failures: tuple[Failure, ...] = field(default=(), compare=False)
    complexity: tuple[Complexity, ...] = field(default=(), compare=False)
    """The rows of the complexity table. There are none if it was not measured."""
    machines: tuple[Machine, ...] = field(default=(), compare=False)
    path: Path | None = field(default=None, compare=False)
    reused: int = field(default=0, compare=False)
    """How many of the runs `benchmark` found in its folder. It made the others."""

    def __repr__(self) -> str:
        failed = f", {len(self.failures)} failed" if self.failures else ""
        return (
            f"<Results of {self.name!r} on {', '.join(self.suites)}: "
            f"{len(self.runs)} of {self.planned} runs{failed}>"
        )

    @property
    def name(self) -> str:
        """What reports call the algorithm."""
        return self.settings.name

    @property
    def cases(self) -> tuple[Case, ...]:
        """The planned problems and dimensions, by suite, then dimension, then problem."""
        return self.settings.cases

    @property
    def suites(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(case.suite for case in self.cases))

    @property
    def suite(self) -> str:
        """The one suite of these results."""
        if len(self.suites) != 1:
            raise ValueError(f"these results span {', '.join(self.suites)}; use by_suite()")
        return self.suites[0]

    @property
    def protocol(self) -> Protocol:
        """The official rules of the one suite. Those that were used are in `cases`."""
        return competition_of(self.by_suite()[self.suite].cases[0]).protocol

    @property
    def planned(self) -> int:
        """The number of runs that were asked for."""
        return sum(case.runs for case in self.cases)

    @property
    def complete(self) -> bool:
        return len(self.runs) == self.planned

    @property
    def departures(self) -> list[str]:
        """A sentence for each way in which these results are not the official protocol's."""
        return list(map(str, departures(self.settings, self.runs, self.failures)))

    @property
    def warnings(self) -> list[str]:
        """Sentences on whatever bears on trust in the runs, such as early stops or mixed code."""
        return list(map(str, warnings_on_runs([(c, self.runs_of(c)) for c in self.cases])))

    @cached_property
    def _runs_by_case(self) -> Mapping[tuple[str, int], list[RunRecord]]:
        groups = defaultdict(list)
        for record in self.runs:
            groups[record.problem, record.dim].append(record)
        return dict(groups)

    def runs_of(self, case: Case) -> list[RunRecord]:
        """The finished runs of one case. There may be none."""
        return list(self._runs_by_case.get((case.problem, case.dim), ()))

    def by_suite(self) -> dict[str, Results]:
        return {s: self._only(c for c in self.cases if c.suite == s) for s in self.suites}

    def _only(self, chosen: Iterable[Case]) -> Results:
        cases = tuple(chosen)
        keys = {(case.problem, case.dim) for case in cases}
        suites = {case.suite for case in cases}
        return replace(
            self,
            settings=replace(self.settings, cases=cases),
            runs=tuple(r for r in self.runs if (r.problem, r.dim) in keys),
            failures=tuple(f for f in self.failures if (f.problem, f.dim) in keys),
            complexity=tuple(row for row in self.complexity if row.suite in suites),
        )

    def success_at(self, record: RunRecord) -> int | None:
        """The evaluation at which a run met its protocol's accuracy, if it did."""
        case = self._cases_by_key[record.problem, record.dim]
        known = COMPETITIONS.get((case.suite, case.competition))
        competition = competition_of(case) if case.is_user_defined else known
        hits: dict[float | None, int | None]
        hits = dict(zip(case.error_targets, record.error_hits, strict=False))
        return hits.get(competition.protocol.accuracy(case.problem)) if competition else None

    @cached_property
    def _cases_by_key(self) -> Mapping[tuple[str, int], Case]:
        return {(case.problem, case.dim): case for case in self.cases}

    def records(self, *, checkpoints: bool = False) -> list[dict[str, Any]]:
        """Flat rows for ``pandas.DataFrame``: one a run, or one for each checkpoint of each run."""
        rows = []
        for case in self.cases:
            for record in self.runs_of(case):
                moments = zip(case.checkpoints, record.checkpoints, strict=True)
                for checkpoint, best in moments if checkpoints else [(case.budget, record.best)]:
                    rows.append(
                        {
                            "algorithm": self.name,
                            "suite": case.suite,
                            "problem": case.problem,
                            "dim": case.dim,
                            "instance": record.instance,
                            "run": record.run,
                            "checkpoint": checkpoint,
                            "f": best.f,
                            "error": None if record.f_best is None else best.f - record.f_best,
                            "violation": best.violation,
                            "feasible": best.feasible,
                            "violated": best.violated,
                            "found_at": best.found_at or None,
                            "first_feasible": record.first_feasible,
                            "success_at": self.success_at(record),
                            "evaluations": record.evaluations,
                            "seconds": record.seconds,
                            **record.counts,
                        }
                    )
        return rows

    def save(self, path: str | PathLike[str]) -> None:
        """Write everything to one compact zip file, which `load_results` opens."""
        path = Path(path)
        check_file_name(path)
        if path.is_dir():
            raise IsADirectoryError(f"{path} is a folder; name a file, such as results.zip")
        entries: list[Any] = [*self.runs, *self.failures, *self.complexity, *checks_of(self.runs)]
        journal = encode_journal(self.settings, dict(enumerate(self.machines)), entries)
        members = [(SETTINGS_FILE, encode_settings(self.settings)), (JOURNAL_FILE, journal)]
        path.parent.mkdir(parents=True, exist_ok=True)
        atomic_write(path, zip_bytes(members, compression=zipfile.ZIP_BZIP2))


def under(results: Results, protocol: str | None) -> Results:
    """Return the same runs as another competition's, which must be one that would make them."""
    cases = []
    for case in results.cases:
        wanted = competition_of(case) if protocol is None else competition(case.suite, protocol)
        rules = wanted.protocol
        unsampled = rules.sample_step_per_dim * case.dim not in (0, case.sample_step)
        if unsampled or (wanted.name != case.competition and rules.stop_error != case.stop_error):
            lack = "lack the samples of" if unsampled else "did not end as in"
            raise ValueError(
                f"the runs of {results.name!r} were made under {case.competition}, and {lack} "
                f"{rules.title}; make them with --protocol {wanted.name}"
            )
        cases.append(replace(case, competition=wanted.name))
    return replace(results, settings=replace(results.settings, cases=tuple(cases)))


def run_sets_of(results: Results) -> list[RunSet]:
    return [RunSet(c, results.runs_of(c), competition_of(c).protocol) for c in results.cases]


def with_run_sets(results: Results, run_sets: Sequence[RunSet]) -> Results:
    """Return results with other cases and runs."""
    settings = replace(results.settings, cases=tuple(run_set.case for run_set in run_sets))
    runs = tuple(run for run_set in run_sets for run in run_set.runs)
    return replace(results, settings=settings, runs=runs)


def stamp_of(experiments: Iterable[Results]) -> str:
    """Return what a plot must say if it travels without its caption."""
    marks = {}
    for results in experiments:
        marks[f"Unofficial instance {results.settings.instance}"] = results.settings.instance > 0
        if not results.complete:
            marks["Some runs failed or are missing"] = True
        if any(run_set.stopped_early for run_set in run_sets_of(results)):
            marks["Some runs stopped early"] = True
    return ". ".join(mark for mark, applies in marks.items() if applies)
