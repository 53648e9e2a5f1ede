"""Everything that a comparison works out, and the same as records."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..competitions import competition_of
from ..competitions._rankings import STAND_IN
from ..documents._model import Record
from ..statistics._groups import Group, all_groups, by_dimension, everything
from ..statistics._ranks import ProblemResults, mean_orders, ranks_in
from ..statistics._rounding import tie_within_precision
from ..statistics._run_sets import Detail, RunSet, mean
from ..tables._result_tables import summary_record, usage_record
from ..tables._runtime_tables import Performance, group_record, group_records
from ._entries import Entry, common_run_sets
from ._test_results import Tests

_NOT_IN_FILES = ("best_violated", "median_violated", "worst_violated", "c1", "c2", "c3")


class Analysis:
    """A list with an item for each algorithm is in the order of `entries`."""

    def __init__(
        self, entries: Sequence[Entry], alpha: float, corrected: bool, average: str | None
    ) -> None:
        self.entries, self.labels = entries, [entry.label for entry in entries]
        self.run_sets = common_run_sets(entries)
        self.first = self.run_sets[self.labels[0]]
        self.cases = [run_set.case for run_set in self.first]
        self.competition, self.suite = competition_of(self.cases[0]), self.cases[0].suite
        self.detail = min(run_set.detail for own in self.run_sets.values() for run_set in own)
        self.groups = all_groups(self.first, self.competition.subgroups)
        traced = self.run_sets_with(Detail.HISTORY)
        self.performance = Performance(traced, self.competition.subgroups) if traced else None

        official = self.competition.ranking
        self.ranking = official if official.needs <= self.detail else STAND_IN
        self.compared = self.competition.compared if self.detail == Detail.HISTORY else ()
        self.problems: list[ProblemResults] = list(zip(*self.run_sets.values(), strict=True))
        self._levelled = [tie_within_precision(results) for results in self.problems]
        self.ranks = [self.ranking.ranks(results) for results in self._levelled]
        self.ranks_by_mean = [ranks_in(mean_orders, results) for results in self._levelled]

        self.dimensions = by_dimension(self.first) if self.first[0].protocol.dims else []
        self.scopes = [everything(self.first), *self.dimensions]
        # By dimension, and under None in total. A lone dimension is the total.
        total = self.ranking.standings(self._levelled)
        self.standings = {
            g.dim: total
            if len(g.members) == len(self.cases)
            else self.ranking.standings(self._of(g))
            for g in self.scopes
        }
        self.places = {dim: self.ranking.ties(own.order) for dim, own in self.standings.items()}
        self.order = _best_first(self.places[None])

        if lacking := [entry.name for entry in entries if entry.detail < Detail.FINALS]:
            if average == "median":
                raise ValueError(f"{lacking[0]!r} has only means, so the average must be 'mean'")
            average = "mean"
        named = {entry.name: self.run_sets[entry.label] for entry in entries}
        self.tests = Tests(named, self.scopes, alpha, corrected, average or "median")

    def run_sets_with(self, detail: Detail) -> dict[str, list[RunSet]]:
        """Those of the algorithms of which so much is known."""
        return {e.label: self.run_sets[e.label] for e in self.entries if e.detail >= detail}

    def _of(self, group: Group) -> list[ProblemResults]:
        return [self._levelled[i] for i in group.members]

    def mean_rank(self, algorithm: int, group: Group) -> float:
        return mean([self.ranks[i][algorithm] for i in group.members])

    def figures(self, algorithm: int, dim: int | None = None) -> dict[str, float]:
        return {name: float(own[algorithm]) for name, own in self.standings[dim].figures.items()}

    def _ranking(self, dim: int | None) -> list[Record]:
        return [
            {"algorithm": self.entries[k].name, **self.figures(k, dim), "rank": self.places[dim][k]}
            for k in _best_first(self.places[dim])
        ]

    def _problems(self) -> Iterator[Record]:
        for i, results in enumerate(self.problems):
            further = {
                table.key.replace("-", "_"): table.values(results)
                for table in self.compared
                if table.values
            }
            for k, (entry, run_set) in enumerate(zip(self.entries, results, strict=True)):
                record = {"algorithm": entry.name, **summary_record(run_set)}
                record.update(rank=self.ranks[i][k], rank_by_mean=self.ranks_by_mean[i][k])
                if run_set.case.error_targets:
                    success, timed = run_set.success(), entry.detail == Detail.HISTORY
                    record["success_rate"] = success.rate
                    record["success_performance"] = success.performance if timed else None
                if entry.submitted and run_set.constrained:
                    record |= dict.fromkeys(_NOT_IN_FILES)
                record |= {name: values[k] for name, values in further.items()}
                yield record | (usage_record(run_set) if not entry.submitted else {})

    def _groups(self) -> Iterator[Record]:
        for k, entry in enumerate(self.entries):
            if self.performance and entry.detail == Detail.HISTORY:
                records = list(group_records(self.performance, entry.label))
            else:
                records = [group_record(self.run_sets[entry.label], g) for g in self.groups]
            for group, record in zip(self.groups, records, strict=True):
                yield {"algorithm": entry.name, **record, "mean_rank": self.mean_rank(k, group)}

    def records(self) -> dict[str, list[Record]]:
        return {
            "ranking": self._ranking(None),
            "by_dimension": [
                {"dim": group.dim, **record}
                for group in self.dimensions
                for record in self._ranking(group.dim)
            ],
            "problems": list(self._problems()),
            "groups": list(self._groups()),
            **self.tests.records(),
            "runtimes": [
                {"algorithm": entry.name, **record}
                for entry in self.entries
                if self.performance and entry.detail == Detail.HISTORY
                for record in self.performance.runtime_records(entry.label)
            ],
        }


def _best_first(places: Sequence[float]) -> list[int]:
    return sorted(range(len(places)), key=places.__getitem__)
