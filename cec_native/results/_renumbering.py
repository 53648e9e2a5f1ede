"""Numbering recorded runs. They have no seeds, so a number is only the order of arrival."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from .._datamodel._records import RunRecord


def _opening(run: RunRecord) -> tuple[str, int, bytes]:
    return run.problem, run.dim, run.trace.f[:1].tobytes()


def _is_repeat(one: RunRecord, other: RunRecord) -> bool:
    same_values = one.evaluations == other.evaluations and one.path == other.path
    return same_values and repr(one.best_x) == repr(other.best_x)


def _is_start_of(short: RunRecord, long: RunRecord) -> bool:
    """Tell whether `short` made the very improvements that `long` made in as many evaluations."""
    shared = int(np.searchsorted(long.trace.found_at, short.evaluations, side="right"))
    # One point in common may be a fixed start. The last improvement of `short` may be missing
    # from the trace of `long`, which leaves out those that were soon bettered.
    if short.evaluations >= long.evaluations or shared < max(2, len(short.trace.f) - 1):
        return False
    columns = zip(short.trace, long.trace, strict=True)
    return all(one[:shared].tobytes() == other[:shared].tobytes() for one, other in columns)


class Renumbering:
    """Numbers new runs after the stored ones, and knows a stored run that is made again."""

    def __init__(self, stored: Iterable[RunRecord]) -> None:
        self._last: Counter[tuple[str, int]] = Counter()
        self._unmatched: dict[object, dict[int, RunRecord]] = defaultdict(dict)
        for run in stored:
            self._last[run.problem, run.dim] = max(run.run, self._last[run.problem, run.dim])
            self._unmatched[_opening(run)][run.run] = run

    def place(self, new: RunRecord) -> RunRecord:
        """Give a run the next number, or that of its stored twin. Either may be cut short."""
        stored = self._unmatched[_opening(new)]
        twins = [run for run in stored.values() if _is_repeat(run, new)]
        twins += [r for r in stored.values() if _is_start_of(r, new) or _is_start_of(new, r)]
        if twins:
            twin = stored.pop(twins[0].run)
            return replace(new, run=twin.run, machine=twin.machine)
        self._last[new.problem, new.dim] += 1
        return replace(new, run=self._last[new.problem, new.dim])
