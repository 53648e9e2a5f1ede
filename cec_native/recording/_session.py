"""Deciding which of a program's evaluations are runs. No boundary is ever guessed."""

from __future__ import annotations

import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from enum import Enum
from itertools import chain
from pathlib import Path

from .._datamodel._records import Case, RunRecord
from .._formatting import plural
from ..experiment._plan import MOST_RUNS
from ..experiment._progress import warn
from ..statistics._run_sets import stopped_early
from ..statistics._run_warnings import named
from ._keeper import Plan, RunWriter
from ._spool import Ending, Segment, Spool

_LAST_MOMENT = 10**9
"""Nanoseconds. A process that exits so soon before its command fails may have been stopped."""


class Loss(Enum):
    """Why evaluations are not stored."""

    CUT_SHORT = (
        "{runs} on {where} had not finished when the command failed, or when the process was "
        "killed or called _exit, and {are} not stored."
    )
    STRAY = (
        "{evaluations} on {where} {were} in no run that cec_next_run() started, and {is_} not "
        "stored. If that is a mistake, call it before each run's first evaluation, in the thread "
        "that evaluates."
    )
    SHARED = (
        "{runs} on {where} {are} not stored, as other threads made some of the evaluations. Each "
        "thread has its own run, so threads cannot share a population: use one (OMP_NUM_THREADS=1)."
    )
    DAMAGED = (
        "The counts of {runs} on {where} were damaged, perhaps by a stray write of the program's, "
        "and are not stored."
    )


class Session:
    """One command's recording."""

    def __init__(self, spool: Spool, keeper: RunWriter) -> None:
        self.spool, self._keeper = spool, keeper
        self._plans: dict[str, Plan | None] = {}
        self._refusals: set[str] = set()
        self._unannounced: dict[tuple[str, str], dict[int, dict[Path, Segment]]] = defaultdict(dict)
        """By problem and process, and then by thread."""
        self._lost: dict[Loss, list[tuple[Case, int]]] = defaultdict(list)
        self._side_by_side: list[Case] = []

    def attend(self, failed: bool | None = None) -> None:
        """Answer the program, and store what has ended. `failed` is None while it runs."""
        self.spool.look()
        for key in sorted(self.spool.requests - self._plans.keys()):
            self._answer(key)
        stretches = list(self.spool.in_order())
        for stretch in stretches:
            if not stretch.announced:
                threads = self._unannounced[stretch.key, stretch.process]
                threads.setdefault(stretch.thread, {})[stretch.file] = stretch
        for key, count in Counter(stretch.key for stretch in stretches).items():
            if count > MOST_RUNS and self._plans.get(key):
                self._refuse(key, "the program keeps switching between problems within a run")
        now = time.time_ns()
        for stretch in stretches:
            plan = self._plans.get(stretch.key)
            if plan is None or (failed is None and not self._is_due(stretch, now)):
                continue
            stopped = stretch.ending == Ending.EXIT and now - stretch.ended < _LAST_MOMENT
            self._take(stretch, plan, bool(failed) and stopped)
            self.spool.remove(stretch)

    def _answer(self, key: str) -> None:
        where = ""
        try:
            request = self.spool.request(key)
            where = f" of {request.problem.partition('/')[0]} at D = {request.dim}"
            plan = self._plans[key] = self._keeper.plan(request)
        except ValueError as error:
            self._refuse(key, str(error), where)
        else:
            self.spool.answer(key, plan.image())

    def _refuse(self, key: str, cause: str, where: str = "") -> None:
        self._plans[key] = None
        self.spool.answer(key, b"")
        if (text := f"Evaluations{where} are not recorded: {cause}.") not in self._refusals:
            self._refusals.add(text)
            warn(text)

    def _is_due(self, stretch: Segment, now: int) -> bool:
        """Whether the rest of the command can no longer change what it is."""
        if stretch.ending == Ending.EXIT and now - stretch.ended < _LAST_MOMENT:
            return False
        # Until its process calls cec_next_run or ends, it may be a run, or a timing before them.
        known = stretch.process in self.spool.users_of_line or stretch.process in self.spool.exits
        return bool(stretch.ending) and (bool(stretch.announced) or known)

    def _has_company(self, stretch: Segment) -> bool:
        """Whether another thread evaluated its problem meanwhile, without cec_next_run."""
        threads = self._unannounced[stretch.key, stretch.process]
        others = (own.values() for thread, own in threads.items() if thread != stretch.thread)
        return any(map(stretch.overlaps, chain.from_iterable(others)))

    def _take(self, stretch: Segment, plan: Plan, stopped: bool) -> None:
        """Store it, or note its loss. `stopped` is whether it ended with a command that failed."""
        if not stretch.announced and stretch.process in self.spool.users_of_line:
            self._lost[Loss.STRAY].append((plan.case, stretch.offered))
            return
        try:
            record, finished = plan.read(stretch)
        except ValueError:
            self._lost[Loss.DAMAGED].append((plan.case, 0))
            return
        beside, short = self._has_company(stretch), stopped_early(plan.case, record)
        if (not stretch.ending and not finished) or (stopped and short):
            self._lost[Loss.CUT_SHORT].append((plan.case, stretch.offered))
        elif stretch.announced and beside and record.evaluations < plan.case.budget:
            self._lost[Loss.SHARED].append((plan.case, stretch.offered))
        else:
            self._side_by_side += [plan.case] * (beside and short)
            self._store(plan, record, stretch)

    def _store(self, plan: Plan, record: RunRecord, stretch: Segment) -> None:
        try:
            if record.evaluations:
                self._keeper.store(plan, record)
        except ValueError as error:
            self._refuse(stretch.key, str(error))

    def findings(self) -> Iterator[str]:
        cases = [plan.case for plan in self._plans.values() if plan]
        for loss, lost in self._lost.items():
            evaluations = sum(count for _, count in lost)
            yield loss.value.format(
                runs=plural(len(lost), "run"),
                evaluations=plural(evaluations, "evaluation"),
                where=named(list(dict.fromkeys(case for case, _ in lost)), cases),
                are="is" if len(lost) == 1 else "are",
                were="was" if evaluations == 1 else "were",
                is_="is" if evaluations == 1 else "are",
            )
        if self._side_by_side:
            where = named(list(dict.fromkeys(self._side_by_side)), cases)
            yield (
                f"Several threads evaluated {where} "
                "at once, and each is stored as a run. If they share a population, these are not "
                "its runs: record into a new folder with one thread (OMP_NUM_THREADS=1)."
            )
        if self._plans:
            return
        if self.spool.users_of_line:
            yield (
                "The command called cec_next_run(), but evaluated nothing through cec-native. The "
                "organisers' source or MEX file is probably still in use: leave it out."
            )
        else:
            yield (
                "The command evaluated nothing through cec-native. Build it without the "
                "organisers' source file, and with $(cec-native config --compat-libs); for Matlab, "
                "run cec-native mex in its folder. Do so again if it has an earlier cec-native. "
                "Calls to cec.h are not recorded."
            )
