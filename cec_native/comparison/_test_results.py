"""The results of a comparison's statistical tests, and their records."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from ..documents._model import Record
from ..statistics._groups import Group, by_table
from ..statistics._multi_problem_tests import PostHoc, SignedRank, friedman, signed_rank
from ..statistics._per_problem_tests import Difference, differences, holm, least_ps, verdict
from ..statistics._ranks import mean_orders, median_orders, ranks_in
from ..statistics._rounding import tie_within_precision
from ..statistics._run_sets import RunSet

VERDICTS = ("better", "same", "worse")


class RivalSignedRank(NamedTuple):
    rival: int
    test: SignedRank
    p_holm: float
    verdict: str
    """It says how the first algorithm did against the rival."""


class RivalPostHoc(NamedTuple):
    rival: int
    test: PostHoc
    verdict: str
    """It says how the rival did against the first algorithm."""


class Tests:
    """All tests of a comparison. An algorithm is its index in `names`, and 0 is the control."""

    def __init__(
        self,
        run_sets: Mapping[str, Sequence[RunSet]],
        scopes: Sequence[Group],
        alpha: float,
        corrected: bool,
        average: str,
    ) -> None:
        self.names, entries = list(run_sets), list(run_sets.values())
        self.alpha, self.corrected, self.average = alpha, corrected, average
        self._first, *rivals = entries

        self.pairs: dict[tuple[int, int], list[Difference]] = {}
        # For each pair, these are the problems on which the runs are too few for a tie to tell.
        self.powerless: dict[tuple[int, int], list[int]] = {}
        for a, b in combinations(range(len(entries)), 2):
            tests = self.pairs[a, b] = differences(entries[a], entries[b])
            self.pairs[b, a] = [test.reversed() for test in tests]
            if tests[0].by_runs:
                for i, least in enumerate(least_ps(entries[a], entries[b], corrected)):
                    if least > alpha and self.verdict(tests[i]) == "same":
                        self.powerless.setdefault((a, b), []).append(i)

        orders = mean_orders if average == "mean" else median_orders
        problems = map(tie_within_precision, zip(*entries, strict=True))
        ranks = [ranks_in(orders, results) for results in problems]
        paired_orders = [
            [orders(tie_within_precision(pair)) for pair in zip(self._first, rival, strict=True)]
            for rival in rivals
        ]
        # Both are keyed by dimension, and have the test over all problems under None.
        self.friedman = {g.dim: friedman([ranks[i] for i in g.members]) for g in scopes}
        self._signed_ranks = {
            g.dim: [signed_rank([pairs[i] for i in g.members]) for pairs in paired_orders]
            for g in scopes
        }

    def verdict(self, test: Difference) -> str:
        return test.verdict(self.alpha, self.corrected)

    def tally(self, a: int, b: int, problems: Iterable[int] | None = None) -> Counter[str]:
        """Count the verdicts of one algorithm against another, by default on all problems."""
        tests = self.pairs[a, b]
        if problems is not None:
            tests = [tests[i] for i in problems]
        return Counter(map(self.verdict, tests))

    def signed_ranks(self, dim: int | None) -> Iterator[RivalSignedRank]:
        tests = self._signed_ranks[dim]
        adjusted = holm([test.p for test in tests])
        for rival, (test, p_holm) in enumerate(zip(tests, adjusted, strict=True), 1):
            p = p_holm if self.corrected else test.p
            ahead = test.r_plus > test.r_minus
            yield RivalSignedRank(rival, test, p_holm, verdict(p, self.alpha, ahead))

    def post_hoc(self, dim: int | None) -> Iterator[RivalPostHoc]:
        overall = self.friedman[dim]
        if overall.p is None:
            return
        for rival, test in enumerate(overall.against_first(), 1):
            p = test.p_holm if overall.rejects(self.alpha) else 1
            yield RivalPostHoc(rival, test, verdict(p, self.alpha, test.z < 0))

    def _pair(self, a: int, b: int) -> Record:
        return {"algorithm": self.names[a], "other": self.names[b]}

    def _by_problem(self, by_runs: bool) -> Iterator[Record]:
        for a, b in combinations(range(len(self.names)), 2):
            for run_set, test in zip(self._first, self.pairs[a, b], strict=True):
                if test.by_runs == by_runs:
                    yield self._pair(a, b) | {
                        "problem": run_set.case.problem,
                        "dim": run_set.case.dim,
                        "a12" if by_runs else "t": test.statistic,
                        "p": test.p,
                        "p_holm": test.p_holm,
                        "verdict": self.verdict(test),
                    }

    def _totals(self) -> Iterator[Record]:
        for group in by_table(self._first):
            for k in range(1, len(self.names)):
                tally = self.tally(k, 0, group.members)
                scope = {"dim": group.dim} | ({"setting": group.setting} if group.setting else {})
                yield self._pair(k, 0) | scope | {v: tally[v] for v in (*VERDICTS, "untested")}

    def _mean_ranks(self) -> Iterator[Record]:
        for dim, test in self.friedman.items():
            overall = {"statistic": test.statistic, "p": test.p}
            for name, rank in zip(self.names, test.mean_ranks, strict=True):
                yield {"dim": dim, "algorithm": name, "mean_rank": rank, **overall}

    def _nemenyi(self) -> Iterator[Record]:
        for dim, test in self.friedman.items():
            if test.p is None:
                continue
            critical = test.critical_difference(self.alpha)
            for (a, b), p in test.nemenyi().items():
                gap = test.mean_ranks[a] - test.mean_ranks[b]
                said = verdict(p if test.rejects(self.alpha) else 1, self.alpha, gap < 0)
                values = {"rank_difference": gap, "critical_difference": critical, "p": p}
                yield self._pair(a, b) | {"dim": dim, **values, "verdict": said}

    def records(self) -> dict[str, list[Record]]:
        return {
            "rank_sum": list(self._by_problem(by_runs=True)),
            "welch": list(self._by_problem(by_runs=False)),
            "totals": list(self._totals()),
            "signed_rank": [
                self._pair(0, k) | {"dim": dim, **test._asdict(), "p_holm": p, "verdict": said}
                for dim in self._signed_ranks
                for k, test, p, said in self.signed_ranks(dim)
            ],
            "friedman": list(self._mean_ranks()),
            "post_hoc": [
                self._pair(k, 0) | {"dim": dim, **test._asdict(), "verdict": said}
                for dim in self.friedman
                for k, test, said in self.post_hoc(dim)
            ],
            "nemenyi": list(self._nemenyi()),
        }
