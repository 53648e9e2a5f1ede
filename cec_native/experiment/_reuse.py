"""Deciding whether a folder's runs are this algorithm's, before they are reused."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._datamodel._records import Case, RunRecord
from ..results._departures import codes_differ
from ..results._ledger import ResultStore
from ._executors import Executor
from ._progress import warn
from ._replay import Course, Replay
from ._tasks import Job, Outcome, Verdict
from ._tracking import moments

_SECONDS = 3
"""Of stored runs, made again when nothing suggests a change: one run, or its beginning."""
_SECONDS_IN_DOUBT = 30
"""When something does: a run of as many problems as fit."""
_FEWEST_EVALUATIONS = 200


def check_stored_runs(
    executor: Executor, ledger: ResultStore, cases: Sequence[Case], job: Job, allow_changed: bool
) -> int:
    """Refuse the runs of another algorithm. Gives the edition that new runs belong to."""
    edition = ledger.edition
    stored = [record for record in ledger.runs.values() if record.edition == edition]
    if not stored:
        return edition
    change = _edited_code(ledger, stored, job) or _changed_behaviour(
        executor, ledger, stored, cases, job
    )
    if change is None:
        return edition
    if not allow_changed:
        raise ValueError(
            f"{ledger.path} holds runs of {job.name!r} {change}. Restore the algorithm, choose "
            "another folder, or keep those runs with --allow-changed (allow_changed=True)"
        )
    warn(f"{ledger.path} holds runs {change}. They are kept, as you allowed.")
    return edition + 1


def _edited_code(ledger: ResultStore, stored: Sequence[RunRecord], job: Job) -> str | None:
    """An edit may lie in a branch that few runs take, so it counts unless it answers a failure."""
    earlier = {record.code for record in stored}
    if job.code in earlier or not codes_differ([job.code, *earlier]):
        return None
    if not ledger.failures:
        return "whose code has changed since"
    warn("The algorithm's code has changed, which is taken for a fix. Reports will say so.")
    return None


def _changed_behaviour(
    executor: Executor,
    ledger: ResultStore,
    stored: Sequence[RunRecord],
    cases: Sequence[Case],
    job: Job,
) -> str | None:
    in_doubt = any(record.state != job.state for record in stored)
    replays = list(_replays(ledger, stored, cases, job.state, in_doubt))
    elsewhere = False
    for replay in replays:
        (outcome,) = executor.perform([replay])
        which = f"run {replay.number} of {replay.case.problem}"
        elsewhere |= _made_elsewhere(ledger, replay, outcome)
        if outcome.verdict is Verdict.SAME:
            continue
        if outcome.verdict is Verdict.CHANGED and not elsewhere:
            return f"that it no longer gives: {which} differs, so the algorithm has changed"
        if outcome.verdict is Verdict.UNSEEDED:
            cause = f"{which} differs each time, as the algorithm is not seeded by its rng alone"
        elif elsewhere:
            cause = f"{which} differs here, perhaps as it was made on another kind of machine"
        else:
            cause = f"{which} could not be made again, as {outcome.objection}"
        warn(f"The stored runs are reused, but may be those of a changed algorithm: {cause}.")
        return None
    if elsewhere:
        warn("The stored runs are from another kind of machine, whose last bits may differ.")
    if any(record.state not in ("", job.state) for record in stored):
        part = "the beginning of one" if replays[0].end else f"{len(replays)} of them"
        warn(
            "A constant, helper or object that the algorithm refers to has changed. The stored "
            f"runs are reused, since {part} came out the same when made again."
        )
    return None


def _made_elsewhere(ledger: ResultStore, replay: Replay, outcome: Outcome) -> bool:
    there = ledger.machines.get(ledger.runs[(*replay.case.key, replay.number)].machine)
    return outcome.machine is not None and (there is None or there.kind != outcome.machine.kind)


def _replays(
    ledger: ResultStore,
    stored: Sequence[RunRecord],
    cases: Sequence[Case],
    state: str,
    in_doubt: bool,
) -> Iterator[Replay]:
    # Runs that this call will return matter most, and its workers are known to have their data.
    asked = {case.key for case in cases}
    stored = [record for record in stored if record.key[:2] in asked] or stored
    seconds: float = _SECONDS_IN_DOUBT if in_doubt else _SECONDS

    def promise(record: RunRecord) -> tuple[bool, float, int]:
        """A run with many improvements shows a change best."""
        return record.state == state, max(record.seconds, seconds / 10), -len(record.trace.f)

    best: dict[tuple[str, int], RunRecord] = {}
    for record in sorted(stored, key=promise):
        best.setdefault(record.key[:2], record)
    known = {case.key: case for case in ledger.settings.cases}
    for count, (key, record) in enumerate(best.items()):
        if count and not (in_doubt and record.seconds <= seconds):
            return
        end = _affordable_end(known[key], record, seconds)
        yield Replay(known[key], record.run, end, Course.of(record, end))
        seconds -= record.seconds


def _affordable_end(case: Case, record: RunRecord, seconds: float) -> int | None:
    if record.seconds <= seconds:
        return None
    # Beyond the first population, and the first improvements, where algorithms are all alike.
    first_improvements = max(record.trace.found_at[:8].tolist(), default=0)
    least = max(
        record.evaluations * seconds / record.seconds,
        min(max(first_improvements, _FEWEST_EVALUATIONS), record.evaluations / 4),
    )
    return next((end for end in moments(case) if least <= end < record.evaluations), None)
