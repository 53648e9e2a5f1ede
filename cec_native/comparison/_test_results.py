"""The statistical tests of a comparison, and the same as records."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from ..documents._model import Record
from ..statistics._groups import Group, by_table
from ..statistics._multi_problem_tests import SignedRank, friedman, signed_rank
from ..statistics._per_problem_tests import Difference, differences, holm, least_ps, verdict
from ..statistics._ranks import mean_orders, median_orders, ranks_in
from ..statistics._rounding import tie_within_precision
from ..statistics._run_sets import RunSet

VERDICTS = ("better", "same", "worse")


class Tests:
    """Algorithms are known by their places in `names`. The first is the control."""

    def __init__(
        self,
        run_sets: Mapping[str, Sequence[RunSet]],
        scopes: Sequence[Group],
        alpha: float,
        corrected: bool,
        average: str,
    ) -> None:
        self.names, own = list(run_sets), list(run_sets.values())
        self.alpha, self.corrected, self.average = alpha, corrected, average
        self._first = own[0]

        self.pairs: dict[tuple[int, int], list[Difference]] = {}
        # For each pair, the problems on which a tie says nothing, since the runs are too few.
        self.powerless: dict[tuple[int, int], list[int]] = {}
        for a, b in combinations(range(len(own)), 2):
            tests = self.pairs[a, b] = differences(own[a], own[b])
            self.pairs[b, a] = [test.reversed() for test in tests]
            for i, least in enumerate(
                least_ps(own[a], own[b], corrected) if tests[0].by_runs else ()
            ):
                if least > alpha and self.verdict(tests[i]) == "same":
                    self.powerless.setdefault((a, b), []).append(i)

        orders = mean_orders if average == "mean" else median_orders
        ranks = [
            ranks_in(orders, tie_within_precision(results)) for results in zip(*own, strict=True)
        ]
        duels = [
            [orders(tie_within_precision(p)) for p in zip(own[0], o, strict=True)] for o in own[1:]
        ]
        # By dimension, and under None in total.
        self.friedman = {g.dim: friedman([ranks[i] for i in g.members]) for g in scopes}
        self._signed = {
            g.dim: [signed_rank([d[i] for i in g.members]) for d in duels] for g in scopes
        }

    def verdict(self, test: Difference) -> str:
        return test.verdict(self.alpha, self.corrected)

    def tally(self, a: int, b: int, problems: Iterable[int] | None = None) -> Counter[str]:
        tests = self.pairs[a, b]
        return Counter(
            map(self.verdict, tests if problems is None else (tests[i] for i in problems))
        )

    def signed_ranks(self, dim: int | None) -> Iterator[tuple[int, SignedRank, float, str]]:
        """The first against each other: its place, the test, Holm's p and the first's verdict."""
        tests = self._signed[dim]
        for k, (test, p_holm) in enumerate(zip(tests, holm([t.p for t in tests]), strict=True), 1):
            p = p_holm if self.corrected else test.p
            yield k, test, p_holm, verdict(p, self.alpha, test.r_plus > test.r_minus)

    def post_hoc(self, dim: int | None) -> Iterator[tuple[int, float, float, float, str]]:
        """Each other against the first: its place, z, p, Holm's p and its verdict."""
        test = self.friedman[dim]
        for k, (z, p, p_holm) in enumerate(test.against_first() if test.p is not None else (), 1):
            yield (
                k,
                z,
                p,
                p_holm,
                verdict(p_holm if test.rejects(self.alpha) else 1, self.alpha, z < 0),
            )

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

    def _nemenyi(self) -> Iterator[Record]:
        for dim, test in self.friedman.items():
            if test.p is None:
                continue
            critical = test.critical_difference(self.alpha)
            for (a, b), p in test.nemenyi().items():
                gap = test.mean_ranks[a] - test.mean_ranks[b]
                said = verdict(p if test.rejects(self.alpha) else 1, self.alpha, gap < 0)
                figures = {"rank_difference": gap, "critical_difference": critical, "p": p}
                yield self._pair(a, b) | {"dim": dim, **figures, "verdict": said}

    def records(self) -> dict[str, list[Record]]:
        return {
            "rank_sum": list(self._by_problem(by_runs=True)),
            "welch": list(self._by_problem(by_runs=False)),
            "totals": list(self._totals()),
            "signed_rank": [
                self._pair(0, k) | {"dim": dim, **test._asdict(), "p_holm": p, "verdict": said}
                for dim in self._signed
                for k, test, p, said in self.signed_ranks(dim)
            ],
            "friedman": [
                {"dim": dim, "algorithm": name, "mean_rank": rank, "statistic": statistic, "p": p}
                for dim, (ranks, _, statistic, p) in self.friedman.items()
                for name, rank in zip(self.names, ranks, strict=True)
            ],
            "post_hoc": [
                self._pair(k, 0) | {"dim": dim, "z": z, "p": p, "p_holm": p_holm, "verdict": said}
                for dim in self.friedman
                for k, z, p, p_holm, said in self.post_hoc(dim)
            ],
            "nemenyi": list(self._nemenyi()),
        }
