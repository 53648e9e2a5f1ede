"""Everything that a comparison works out, and its records."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

from ..competitions import competition_of
from ..competitions._rankings import STAND_IN
from ..documents._model import Record
from ..statistics._groups import Group, all_groups, by_dimension, everything
from ..statistics._ranks import ProblemResults, mean_orders, ranks_in
from ..statistics._rounding import tie_within_precision
from ..statistics._run_sets import Detail, RunSet, mean
from ..statistics._runtimes import RuntimeAnalysis
from ..tables._table_records import (
    group_record,
    group_records,
    runtime_records,
    summary_record,
    usage_record,
)
from ._entries import Entry, common_run_sets
from ._test_results import Tests

_NOT_IN_FILES = ("best_violated", "median_violated", "worst_violated", "c1", "c2", "c3")


class Analysis:
    """The ranks, scores and tests of some entries. Lists of algorithms are in their order."""

    def __init__(
        self, entries: Sequence[Entry], alpha: float, corrected: bool, average: str | None
    ) -> None:
        self.entries, self.labels = entries, [entry.label for entry in entries]
        self.run_sets = common_run_sets(entries)
        self.first = self.run_sets[self.labels[0]]
        self.cases = [run_set.case for run_set in self.first]
        self.competition, self.suite = competition_of(self.cases[0]), self.cases[0].suite
        self.detail = min(run_set.detail for entry in self.run_sets.values() for run_set in entry)
        self.groups = all_groups(self.first, self.competition.subgroups)

        official = self.competition.ranking
        self.ranking = official if official.needs <= self.detail else STAND_IN
        tables = self.competition.presentation.comparison_tables
        further = [table for table in tables if table.needs <= self.detail]
        self.further_tables = further if self.ranking is official else ()
        self.problems: list[ProblemResults] = list(zip(*self.run_sets.values(), strict=True))
        self._tied = [tie_within_precision(results) for results in self.problems]
        self.ranks = [self.ranking.ranks(results) for results in self._tied]
        self.ranks_by_mean = [ranks_in(mean_orders, results) for results in self._tied]

        self.dimensions = by_dimension(self.first) if self.first[0].protocol.dims else []
        self.scopes = [everything(self.first), *self.dimensions]
        # The standings are keyed by dimension, with the total under None.
        total = self.ranking.standings(self._tied)
        self.standings = {group.dim: total for group in self.scopes}
        if len(self.dimensions) > 1:
            for group in self.dimensions:
                members = [self._tied[i] for i in group.members]
                self.standings[group.dim] = self.ranking.standings(members)
        self.places = {dim: self.ranking.ties(s.order) for dim, s in self.standings.items()}
        self.order = _best_first(self.places[None])

        if lacking := [entry.name for entry in entries if entry.detail < Detail.FINALS]:
            if average == "median":
                raise ValueError(f"{lacking[0]!r} has only means, so the average must be 'mean'")
            average = "mean"
        named = {entry.name: self.run_sets[entry.label] for entry in entries}
        self.tests = Tests(named, self.scopes, alpha, corrected, average or "median")

    @cached_property
    def runtimes(self) -> RuntimeAnalysis | None:
        traced = self.run_sets_with(Detail.HISTORY)
        return RuntimeAnalysis(traced, self.competition.subgroups) if traced else None

    @property
    def quantity(self) -> str:
        """What the final values are. They are errors wherever the protocol measures errors."""
        return "error" if any(case.error_targets for case in self.cases) else "objective"

    def run_sets_with(self, detail: Detail) -> dict[str, list[RunSet]]:
        """Return the run sets of the algorithms of which at least so much is known."""
        return {e.label: self.run_sets[e.label] for e in self.entries if e.detail >= detail}

    def mean_rank(self, algorithm: int, group: Group) -> float:
        return mean([self.ranks[i][algorithm] for i in group.members])

    def scores(self, algorithm: int, dim: int | None = None) -> dict[str, float]:
        """Return an algorithm's score and its parts, in total or at one dimension."""
        return {name: float(row[algorithm]) for name, row in self.standings[dim].values.items()}

    def _ranking(self, dim: int | None) -> list[Record]:
        return [
            {"algorithm": self.entries[k].name, **self.scores(k, dim), "rank": self.places[dim][k]}
            for k in _best_first(self.places[dim])
        ]

    def _problems(self) -> Iterator[Record]:
        for i, results in enumerate(self.problems):
            further = {
                table.key.replace("-", "_"): table.values(results)
                for table in self.further_tables
                if table.values
            }
            for k, (entry, run_set) in enumerate(zip(self.entries, results, strict=True)):
                record = {"algorithm": entry.name, **summary_record(run_set)}
                record.update(rank=self.ranks[i][k], rank_by_mean=self.ranks_by_mean[i][k])
                if run_set.case.error_targets:
                    success, timed = run_set.success(), entry.detail == Detail.HISTORY
                    record["success_rate"] = success.rate
                    record["success_performance"] = success.performance if timed else None
                if entry.imported and run_set.constrained:
                    record |= dict.fromkeys(_NOT_IN_FILES)
                record |= {name: values[k] for name, values in further.items()}
                yield record | (usage_record(run_set) if not entry.imported else {})

    def _groups(self) -> Iterator[Record]:
        for k, entry in enumerate(self.entries):
            if self.runtimes and entry.detail == Detail.HISTORY:
                records = list(group_records(self.runtimes, entry.label))
            else:
                records = [group_record(self.run_sets[entry.label], g) for g in self.groups]
            for group, record in zip(self.groups, records, strict=True):
                yield {"algorithm": entry.name, **record, "mean_rank": self.mean_rank(k, group)}

    def _by_dimension(self) -> Iterator[Record]:
        for group in self.dimensions:
            yield from ({"dim": group.dim, **record} for record in self._ranking(group.dim))

    def _runtime_records(self) -> Iterator[Record]:
        for entry in self.entries:
            if self.runtimes and entry.detail == Detail.HISTORY:
                for record in runtime_records(self.runtimes, entry.label):
                    yield {"algorithm": entry.name, **record}

    def record_makers(self) -> dict[str, Callable[[], Iterable[Record]]]:
        return {
            "ranking": lambda: self._ranking(None),
            "by_dimension": self._by_dimension,
            "problems": self._problems,
            "groups": self._groups,
            **self.tests.record_makers(),
            "runtimes": self._runtime_records,
        }


def _best_first(places: Sequence[float]) -> list[int]:
    return sorted(range(len(places)), key=places.__getitem__)
