"""Deciding which of a program's evaluations are runs. No boundary is ever guessed."""

from __future__ import annotations

import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from .._core import run_image
from .._datamodel._diagnostic import Diagnostic
from .._datamodel._records import Case
from ..experiment._plan import MOST_RUNS
from ..experiment._progress import warn
from ..statistics._audit import audit_warning
from ..statistics._run_sets import stopped_early
from ..statistics._run_warnings import named
from ._run_writer import CountingRules, RunWriter
from ._spool import Ending, Segment, Spool

_LAST_MOMENT = 10**9
"""A process that exits within these nanoseconds of its command's failure may have been stopped."""


class Session:
    """Answers one command's requests, and sorts the segments that it evaluates into runs."""

    def __init__(self, spool: Spool, writer: RunWriter) -> None:
        self.spool = spool
        self.writer = writer
        self._rules: dict[str, CountingRules | None] = {}
        """The rules for each request that has been answered, or None if it was refused."""
        self._refusals: set[str] = set()
        self._unannounced: dict[tuple[str, str], dict[int, dict[Path, Segment]]] = defaultdict(dict)
        """The segments that cec_next_run did not start, by problem and process, then by thread."""
        self._left_early: dict[tuple[str, int], set[Case]] = defaultdict(set)
        """It maps each thread to the problems whose runs a change of problem cut short."""
        self._counts: dict[Case, Counter[str]] = defaultdict(Counter)
        """The audit's counts that belong to a problem, and not to one of its runs."""

    def attend(self, ended: bool = False, failed: bool = False) -> None:
        """Answer the program and store its finished runs. Once the command has ended, take all."""
        self.spool.look()
        for key in sorted(self.spool.requests - self._rules.keys()):
            self._answer(key)
        segments = list(self.spool.in_order())
        for segment in segments:
            if not segment.announced:
                threads = self._unannounced[segment.key, segment.process]
                threads.setdefault(segment.thread, {})[segment.file] = segment
        for key, count in Counter(segment.key for segment in segments).items():
            if count > MOST_RUNS and self._rules.get(key):
                self._refuse(key, "a thread alternates between problems or dimensions")
        now = time.time_ns()
        for segment in segments:
            rules = self._rules.get(segment.key)
            just_exited = segment.ending == Ending.EXIT and now - segment.ended < _LAST_MOMENT
            if rules and (ended or (self._is_settled(segment) and not just_exited)):
                self._take(segment, rules, interrupted=failed and just_exited)
                self.spool.remove(segment)

    def _answer(self, key: str) -> None:
        where = ""
        try:
            request = self.spool.request(key)
            where = f" of {request.problem.partition('/')[0]} at D = {request.dim}"
            rules = self._rules[key] = self.writer.rules_for(request)
        except ValueError as error:
            self._refuse(key, str(error), where)
        else:
            self.spool.answer(key, run_image(rules.blank_run()))

    def _refuse(self, key: str, cause: str, where: str = "") -> None:
        self._rules[key] = None
        self.spool.answer(key, b"")
        if (text := f"Evaluations{where} are not recorded: {cause}.") not in self._refusals:
            self._refusals.add(text)
            warn(text)

    def _is_settled(self, segment: Segment) -> bool:
        """Tell whether the rest of the command can no longer change what a segment is."""
        if segment.ending == Ending.STILL_OPEN:
            return False
        # Until its process calls cec_next_run or ends, it may be a run, or a timing before them.
        spool, process = self.spool, segment.process
        return bool(segment.announced) or process in spool.announcers or process in spool.exits

    def _is_shared(self, segment: Segment) -> bool:
        """Tell whether another thread evaluated its problem meanwhile, without cec_next_run."""
        return any(
            segment.overlaps(other)
            for thread, segments in self._unannounced[segment.key, segment.process].items()
            if thread != segment.thread
            for other in segments.values()
        )

    def _take(self, segment: Segment, rules: CountingRules, interrupted: bool) -> None:
        """Store a segment as a run, or count why it is none."""
        case, counts = rules.case, self._counts[rules.case]
        left_early = self._left_early[segment.process, segment.thread]
        if segment.announced:
            left_early.clear()
        elif segment.process in self.spool.announcers:
            for unfinished in left_early:
                self._counts[unfinished]["alternated"] += 1
            if not left_early:
                counts["stray"] += segment.offered
            return
        elif case in left_early:
            counts["alternated"] += 1
        try:
            record, finished = rules.read(segment)
        except ValueError:
            counts["damaged"] += 1
            return
        is_shared = self._is_shared(segment)
        is_short = stopped_early(case, record)
        if (segment.ending == Ending.STILL_OPEN and not finished) or (interrupted and is_short):
            counts["cut_short"] += 1
        elif segment.announced and is_shared and record.evaluations < case.budget:
            counts["shared"] += 1
        elif record.evaluations:
            if is_shared and is_short:
                counts["side_by_side"] += 1
            if is_short and segment.ending == Ending.IN_PASSING:
                left_early.add(case)
            if interrupted and not finished:
                record = replace(record, audit={**record.audit, "interrupted": 1})
            try:
                self.writer.write(rules, record, segment.ending)
            except ValueError as error:
                self._refuse(segment.key, str(error))

    def finish(self) -> Iterator[Diagnostic]:
        """Store the audit with the runs. If the command made none, yield its warnings instead."""
        self.writer.finish(self._counts)
        if not self.writer.made:
            for key, total in sum(self._counts.values(), Counter[str]()).items():
                cases = [case for case, counts in self._counts.items() if counts[key]]
                yield audit_warning(key, total, named(cases, among=list(self._counts)))
