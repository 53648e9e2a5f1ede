"""Telling whether an algorithm is the same as before, or as elsewhere, by making a run again."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from .._datamodel._records import Case, RunRecord
from ._tasks import Context, Outcome, Verdict, check_data
from ._tracking import read_record, run_options

_CLOCK_TICK = 1.05
"""Seconds. Two attempts within one tick agree if the algorithm seeds itself with the time."""


class Course(NamedTuple):
    """How a run went up to some evaluation."""

    improvements: str
    evaluations: int | None = None
    path: str | None = None

    @classmethod
    def of(cls, record: RunRecord, end: int | None = None) -> Course:
        kept = record.trace.found_at <= (end or record.evaluations)
        improvements = repr([column[kept].tolist() for column in record.trace])
        if end is not None:
            return cls(improvements)
        return cls(improvements, record.evaluations, record.path or None)

    def repeats(self, earlier: Course) -> bool:
        return all(was is None or was == now for was, now in zip(earlier, self, strict=True))


def attempt_run(
    context: Context, case: Case, number: int, end: int | None, seconds: float | None = None
) -> RunRecord:
    """A run that is cut short after `end` evaluations, or after some seconds. It may fail."""
    with context.open_run(case, number, **run_options(case)) as run:
        timer = threading.Timer(seconds or 0, run._cut, [0])
        if end is not None:
            run._cut(end)
        if seconds:
            timer.start()
        with suppress(Exception, SystemExit):  # the record shows how far it came
            context.solve(run, context.seed(case, number))
        timer.cancel()
        return read_record(run, case, number, f_best=None)


def judge(attempt: Callable[[], RunRecord], repeats: Callable[[RunRecord], bool]) -> Verdict:
    start = time.monotonic()
    if repeats(first := attempt()):
        return Verdict.SAME
    if Course.of(attempt()) != Course.of(first):
        return Verdict.UNSEEDED
    time.sleep(max(0, start + _CLOCK_TICK - time.monotonic()))
    return Verdict.CHANGED if Course.of(attempt()) == Course.of(first) else Verdict.UNSEEDED


@dataclass(frozen=True)
class Replay:
    """Makes a stored run again: all of it, or up to `end`, which is one of its trace's moments."""

    case: Case
    number: int
    end: int | None
    course: Course

    def perform(self, context: Context) -> Outcome:
        check_data([self.case], context.sources)
        verdict = judge(
            lambda: attempt_run(context, self.case, self.number, self.end),
            lambda record: Course.of(record, self.end).repeats(self.course),
        )
        return Outcome(machine=context.machine(self.case), verdict=verdict)

    def lost(self, cause: str, details: str = "") -> Outcome:
        return Outcome(objection=RuntimeError(cause))
