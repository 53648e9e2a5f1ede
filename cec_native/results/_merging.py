"""`merge`: one experiment from its shards, or from parts with different problems."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import reduce
from itertools import combinations
from pathlib import Path

from .._datamodel._records import Complexity, Machine, RunRecord
from ._departures import codes_differ
from ._folder import files_under, log_folder, open_folder
from ._joining import Renumbering, differences, joined
from ._ledger import ResultStore
from ._reading import load_results
from ._results import Results

Part = Results | str | os.PathLike[str]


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
        Join the parts even if the algorithm was changed between them. Reports will say so.
    """
    if isinstance(parts, str | os.PathLike | Results):
        parts = [parts]
    loaded = [part if isinstance(part, Results) else load_results(part) for part in parts]
    if not loaded:
        raise ValueError("name at least one part to merge")
    if out is not None and not os.fspath(out):
        raise ValueError("out is empty; name a folder")
    named = [(str(part.path or f"part {n}"), part) for n, part in enumerate(loaded, 1)]
    _check_settings(named)
    settings = reduce(joined, (part.settings for part in loaded))
    changed = _check_algorithm(named, allow_changed)

    with (
        nullcontext(ResultStore(settings))
        if out is None
        else open_folder(Path(out), settings) as whole
    ):
        if whole.runs:
            changed |= _check_algorithm([(str(out), whole.results()), *named], allow_changed)
        whole.plan(whole.settings)
        for part in loaded:
            _take_runs(whole, _after(whole, part) if settings.recorded else part, changed)
        _take_timings(whole, loaded)
        merged = whole.results()
    if not changed and len({record.state for record in merged.runs} - {""}) > 1:
        warnings.warn(
            "the parts were made with differences in the constants, helpers or objects that the "
            "algorithm refers to; check that it was not changed between them",
            stacklevel=2,
        )
    return merged


def _check_settings(named: Sequence[tuple[str, Results]]) -> None:
    # Shards have equal settings, so there are few to compare however many parts there are.
    distinct = {repr(part.settings): (name, part.settings) for name, part in reversed(named)}
    for (one, first), (other, second) in combinations(reversed(distinct.values()), 2):
        if unlike := differences(first, second, "is {} in one and {} in the other"):
            raise ValueError(f"{one} and {other} have different settings: {unlike}")


def _check_algorithm(named: Sequence[tuple[str, Results]], allowed: bool) -> bool:
    """Whether the parts show that they were not made by one algorithm."""
    if (evidence := _evidence_of_change(named)) and not allowed:
        raise ValueError(
            f"{evidence}; to merge them all the same, pass --allow-changed (allow_changed=True)"
        )
    return bool(evidence)


def _evidence_of_change(named: Sequence[tuple[str, Results]]) -> str | None:
    seen: dict[tuple[str, int, int], tuple[str, RunRecord]] = {}
    for name, part in named:
        for record in part.runs:
            earlier, twin = seen.setdefault(record.key, (name, record))
            if twin is not record and twin != record and not part.settings.recorded:
                return (
                    f"{earlier} and {name} have different outcomes for run {record.run} of "
                    f"{record.problem}, so the algorithm was changed or is not seeded by its run"
                )
    latest = [(name, part.runs[-1]) for name, part in named if part.runs]
    for name, record in latest[1:]:
        if codes_differ([latest[0][1].code, record.code]):
            return f"the algorithm's code was changed between {latest[0][0]} and {name}"
    return None


def _after(whole: ResultStore, part: Results) -> Results:
    """A recorded part's runs, numbered after those of the whole, which makes room for them."""
    runs = tuple(filter(None, map(Renumbering(whole.runs.values()).place, part.runs)))
    last = {record.key[:2]: record.run for record in runs}
    cases = tuple(replace(case, runs=last.get(case.key, 1)) for case in part.cases)
    whole.plan(joined(whole.settings, replace(part.settings, cases=cases)))
    return replace(part, runs=runs)


def _take_runs(whole: ResultStore, part: Results, changed: bool) -> None:
    edition = whole.edition + 1 if changed and whole.runs else 0
    for record in part.runs:
        if record.key not in whole.runs:
            folder = log_folder(*record.key)
            if part.path and (logs := files_under(part.path / folder)):
                whole.attach(folder, logs)
            renumbered = replace(record, edition=record.edition + edition)
            whole.add(renumbered, part.machines[record.machine])
    for failure in part.failures:
        if failure.key not in whole.runs and failure.key not in whole.failures:
            whole.add(failure, None)


def _take_timings(whole: ResultStore, parts: Sequence[Results]) -> None:
    """A row is a mean over its problems, so rows of other problems from one machine add up."""
    rows: list[tuple[Complexity, Machine]]
    rows = [(row, part.machines[row.machine]) for part in parts for row in part.complexity]
    for row, machine in sorted(rows, key=lambda pair: -len(pair[0].problems)):
        known = whole.complexity.get((row.suite, row.dim))
        if known is None or set(known.problems) < set(row.problems):
            whole.add(row, machine)
        elif set(known.problems).isdisjoint(row.problems) and (
            machine.kind == whole.machines.get(known.machine, machine).kind
        ):
            problems = tuple(sorted(known.problems + row.problems))
            share = len(row.problems) / len(problems)
            t1, t2 = known.t1 + share * (row.t1 - known.t1), known.t2 + share * (row.t2 - known.t2)
            whole.add(row._replace(problems=problems, t1=t1, t2=t2), machine)
