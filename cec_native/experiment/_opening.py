"""The beginning of a run as the caller makes it, for workers to compare theirs with."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import closing, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import partial

from threadpoolctl import threadpool_limits

from .._datamodel._records import Case, Machine
from .._system import Connection, in_fork
from .._system._child_process import Child
from ._replay import Course, attempt_run, judge
from ._tasks import Context, Verdict, check_data

_OPENING_SECONDS = 0.3
_LONGEST_OPENING = 10


@dataclass(frozen=True)
class Opening:
    case: Case
    machine: Machine
    course: Course

    def differs_in(self, context: Context) -> bool:
        check_data([self.case], context.sources)
        if context.machine(self.case).kind != self.machine.kind:
            return False  # last bits may differ, so nothing could be concluded
        verdict = judge(
            lambda: attempt_run(context, self.case, 1, self.course.evaluations),
            lambda record: Course.of(record) == self.course,
        )
        return verdict is Verdict.CHANGED


def callers_opening(context: Context, case: Case, load: Callable[[], Context]) -> Opening | None:
    """It needs all of the caller's state, yet the algorithm may crash or hang.

    A fork is safe. Without one, the caller itself goes as far as a new process, which gets the
    context from `load`, has safely gone.
    """
    patience = min(_LONGEST_OPENING, context.job.timeout or _LONGEST_OPENING)
    try:
        opening = in_fork(partial(_make, context, case), patience)
    except NotImplementedError:
        if (reached := _rehearse(load, case, patience)) is None:
            return None
        nowhere = open(os.devnull, "w", encoding="utf-8", errors="ignore")  # noqa: SIM115
        # It stays open, since the algorithm may have given it to a logger.
        with redirect_stdout(nowhere), redirect_stderr(nowhere):
            opening = _make(context, case, reached + 1)  # to see if only the other one ends there
    return opening if opening and opening.course.evaluations else None


def _make(context: Context, case: Case, end: int | None = None) -> Opening:
    # As in a worker: the number of threads can change a matrix product's last bits.
    with threadpool_limits(None if "OMP_NUM_THREADS" in os.environ else 1):
        record = attempt_run(context, case, 1, end, _OPENING_SECONDS)
    return Opening(case, context.machine(case), Course.of(record))


def _rehearse(load: Callable[[], Context], case: Case, seconds: float) -> int | None:
    """The evaluations that a new process made. None if it crashed or hung."""
    with closing(Child(_serve_rehearsal, capture_output=True)) as child:
        child.send((load, case))
        try:
            child.receive()
            reached: int = child.receive(seconds)
        except (EOFError, TimeoutError):
            return None
    return reached


def _serve_rehearsal(connection: Connection, notes: int) -> None:
    load, case = connection.recv()
    context = load()
    connection.send(None)  # its time starts now
    connection.send(_make(context, case).course.evaluations)
