"""`merge`: one experiment from its shards, or from parts with different problems."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import reduce
from itertools import combinations
from pathlib import Path

from .._datamodel._records import (
    Complexity,
    Machine,
    ReplayCheck,
    RunRecord,
    Settings,
    Version,
    parts_that_differ,
)
from .._formatting import listed
from ..statistics._version_warnings import checks_of
from ._departures import bytecodes_differ
from ._folder import files_under, log_folder, open_folder
from ._joining import differences, joined, with_algorithm_of
from ._load_results import load_results
from ._renumbering import Renumbering
from ._results import Results
from ._store import ResultStore

Part = Results | str | os.PathLike[str]
NamedParts = Sequence[tuple[str, Results]]

_WAYS_ON = (
    "resume each part with the present code, which replays its runs, or merge them all the same "
    "with --allow-changed (allow_changed=True)"
)


def merge(
    parts: Iterable[Part], out: str | os.PathLike[str] | None = None, *, allow_changed: bool = False
) -> Results:
    """Join shards, or parts with different problems, dimensions or numbers of runs.

    Parameters
    ----------
    parts
        Results, or their folders or zip files. Their other settings must be equal.
    out
        A folder for the whole. If it already holds some of the experiment, it gains the rest.
    allow_changed
        Join the parts even if they come from different versions of the code, or have other names
        or parameters. The first part's are kept, and reports will say that the code was changed.
    """
    if isinstance(parts, str | os.PathLike | Results):
        parts = [parts]
    loaded = [part if isinstance(part, Results) else load_results(part) for part in parts]
    if not loaded:
        raise ValueError("name at least one part to merge")
    if out is not None and not os.fspath(out):
        raise ValueError("out is empty; name a folder")
    named = [(str(part.path or f"part {n}"), part) for n, part in enumerate(loaded, 1)]
    settings = _joint_settings(named, allow_changed)
    changed = _check_code(named, allow_changed)

    with ExitStack() as stack:
        whole = ResultStore(settings)
        if out is not None:
            folder = open_folder(Path(out), settings, any_algorithm=allow_changed)
            whole = stack.enter_context(folder)
        if whole.runs:
            changed |= _check_code([(str(out), whole.results()), *named], allow_changed)
        whole.plan(whole.settings)
        for part in loaded:
            _take_runs(whole, _after(whole, part) if settings.recorded else part, changed)
        _take_timings(whole, loaded)
        # Of an earlier release's runs, only a checksum of all their values is known.
        if not changed and len({record.state for record in whole.runs.values()} - {""}) > 1:
            codes = tuple(sorted({record.code for record in whole.runs.values() if record.state}))
            whole.add(ReplayCheck(codes, {}, (), "unchecked", 0))
        return whole.results()


def _joint_settings(named: NamedParts, allow_changed: bool) -> Settings:
    # Shards have equal settings, so there are few to compare however many parts there are.
    distinct: dict[str, tuple[str, Settings]] = {}
    for name, part in named:
        settings = part.settings
        if allow_changed:
            settings = with_algorithm_of(named[0][1].settings, settings)
        distinct.setdefault(repr(settings), (name, settings))
    for (one, first), (other, second) in combinations(distinct.values(), 2):
        if unlike := differences(first, second, "is {} in one and {} in the other"):
            may_be_allowed = not differences(first, with_algorithm_of(first, second))
            ways_on = f"; {_WAYS_ON}" if may_be_allowed and not first.recorded else ""
            raise ValueError(f"{one} and {other} have different settings: {unlike}{ways_on}")
    return reduce(joined, (settings for _, settings in distinct.values()))


def _check_code(named: NamedParts, allowed: bool) -> bool:
    """Tell whether the parts were made by different code, and refuse that unless it is allowed."""
    # A part whose runs were replayed under a later version may stand for that version too.
    evidence = _unlike_versions(named, _as_replayed) and _unlike_versions(named, _as_made)
    if (evidence := evidence or _unlike_runs(named)) and not allowed:
        raise ValueError(f"{evidence}; {_WAYS_ON}")
    labels = [(part.settings.algorithm, part.settings.parameters) for _, part in named]
    return bool(evidence) or any(label != labels[0] for label in labels)


def _as_made(record: RunRecord) -> Version:
    """Return a run's version. For an earlier release's, the first to replay it stands in."""
    return record.version or next((check.by for check in record.checks), {})


def _as_replayed(record: RunRecord) -> Version:
    passed = [check for check in record.checks if not check.shows_change]
    return {**record.version, **passed[-1].by} if passed else record.version


def _unlike_versions(named: NamedParts, version_of: Callable[[RunRecord], Version]) -> str | None:
    earlier_digests: dict[str, str] = {}
    found_in: dict[str, str] = {}
    for name, part in named:
        versions = [version_of(run) for run in {run.code: run for run in part.runs}.values()]
        for version in versions:
            if unlike := parts_that_differ(version, earlier_digests):
                earlier = found_in[unlike[0]]
                return f"the code was changed between {earlier} and {name}, in {listed(unlike, 4)}"
        for version in versions:
            earlier_digests = {**version, **earlier_digests}
            found_in = dict.fromkeys(version, name) | found_in
    return None


def _unlike_runs(named: NamedParts) -> str | None:
    seen: dict[tuple[str, int, int], tuple[str, RunRecord]] = {}
    for name, part in named:
        for record in part.runs:
            earlier, twin = seen.setdefault(record.key, (name, record))
            if twin is not record and twin != record and not part.settings.recorded:
                return (
                    f"{earlier} and {name} have different outcomes for run {record.run} of "
                    f"{record.problem}, so the algorithm was changed or is not seeded by its run"
                )
    if bytecodes_differ(part.runs[-1].code for _, part in named if part.runs):
        return "the algorithm's code was changed between the parts"
    return None


def _after(whole: ResultStore, part: Results) -> Results:
    """Number a recorded part's runs after those of the whole, and plan room for them."""
    runs = tuple(map(Renumbering(whole.runs.values()).place, part.runs))
    if completed := [r for r in runs if whole.runs.get(r.key, r).evaluations < r.evaluations]:
        whole.replace_runs(completed)
    last = {(run.problem, run.dim): run.run for run in sorted(runs, key=lambda run: run.run)}
    cases = tuple(replace(case, runs=last.get(case.key, 1)) for case in part.cases)
    whole.plan(joined(whole.settings, replace(part.settings, cases=cases)))
    return replace(part, runs=runs)


def _take_runs(whole: ResultStore, part: Results, changed: bool) -> None:
    edition = whole.edition + 1 if changed and whole.runs else 0
    for record in part.runs:
        if record.key not in whole.runs:
            folder = log_folder(record)
            if part.path and (logs := files_under(part.path / folder)):
                whole.attach(folder, logs)
            renumbered = replace(record, edition=record.edition + edition)
            whole.add(renumbered, part.machines[record.machine])
    for check in checks_of(part.runs):
        whole.add(check)
    for failure in part.failures:
        if failure.key not in whole.runs and failure.key not in whole.failures:
            whole.add(failure)


def _take_timings(whole: ResultStore, parts: Sequence[Results]) -> None:
    """Join the timings. A row is a mean, so one machine's rows of other problems add up."""
    rows: list[tuple[Complexity, Machine]]
    rows = [(row, part.machines[row.machine]) for part in parts for row in part.complexity]
    for row, machine in sorted(rows, key=lambda pair: -len(pair[0].problems)):
        kept = whole.complexity.get((row.suite, row.dim))
        if kept is None or set(kept.problems) < set(row.problems):
            whole.add(row, machine)
        elif set(kept.problems).isdisjoint(row.problems) and (
            machine.kind == whole.machines.get(kept.machine, machine).kind
        ):
            problems = tuple(sorted(kept.problems + row.problems))
            share = len(row.problems) / len(problems)
            t1, t2 = kept.t1 + share * (row.t1 - kept.t1), kept.t2 + share * (row.t2 - kept.t2)
            whole.add(row._replace(problems=problems, t1=t1, t2=t2), machine)
