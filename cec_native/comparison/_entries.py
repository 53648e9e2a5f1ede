"""The algorithms of a comparison: loading them, telling them apart, and their common problems."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar

from .._datamodel._diagnostic import Diagnostic
from .._datamodel._records import Settings
from .._formatting import listed, printable, shortened
from ..baselines import load as load_baseline
from ..baselines import names as baseline_names
from ..baselines import suites as baseline_suites
from ..competitions import Competition, competition
from ..importers._discovery import discover, left_out_warning
from ..importers._imported import (
    ImportedResults,
    common_suites,
    find_results,
    is_data_frame,
    joined_readings,
    read,
    suite_of_protocol,
)
from ..importers._options import ImportOptions
from ..importers._reading import RawResults, Reading
from ..importers._run_records import run_set_of
from ..results import Results, holds_results, load_results
from ..results._results import run_sets_of, under
from ..statistics._run_sets import Detail, RunSet

_BASELINE = "baseline:"
_LONGEST_LABEL = 32


@dataclass(frozen=True)
class Entry:
    name: str
    results: Results
    source: str
    """The path as it was given, or "baseline". It is empty for results in memory."""
    warnings: Sequence[Diagnostic] = ()
    """What the importer had to assume, or found doubtful."""
    reading: Reading | None = None
    """How it was read, if it was imported."""
    imported_sets: Sequence[RunSet] = ()
    label: str = ""
    """The name at a length that fits a table."""
    suite_is_stated: ClassVar[bool] = True

    @property
    def imported(self) -> bool:
        return self.reading is not None

    @property
    def detail(self) -> Detail:
        return min((own.detail for own in self.imported_sets), default=Detail.HISTORY)

    @property
    def suites(self) -> tuple[str, ...]:
        return self.results.suites

    @property
    def departures(self) -> Sequence[Diagnostic | str]:
        """How it differs from the protocol. A table of means has no runs, and yet is complete."""
        if self.reading is None:
            return self.results.departures
        return self.reading.declared or [
            d for d in self.results.departures if not d.startswith("Incomplete")
        ]

    @property
    def run_sets(self) -> dict[tuple[str, int], RunSet]:
        """Those with a finished run, or with stated statistics."""
        finished = self.imported_sets or [own for own in run_sets_of(self.results) if own.runs]
        return {own.case.key: own for own in finished}


def _baseline_name(source: object) -> str | None:
    """A path wins over a baseline of the same name, unless the prefix says otherwise."""
    if not isinstance(source, str) or os.path.exists(source):
        return None
    name = source.removeprefix(_BASELINE).lower()
    if name not in baseline_names():
        raise FileNotFoundError(
            f"{shortened(source, 200)!r} is no folder, file or baseline; "
            f"the baselines are {', '.join(baseline_names())}"
        )
    return name


def _find(source: Any) -> Sequence[Entry | RawResults]:
    """Load the stored results that a source holds, and find those that need importing."""
    if isinstance(source, Results):
        return [Entry(source.name, source, str(source.path or ""))]
    if isinstance(source, ImportedResults):
        return source._raws
    if is_data_frame(source):
        return find_results(source, ImportOptions())
    if not isinstance(source, str | PathLike):
        raise TypeError(
            f"compare takes results, paths, names or DataFrames, not {type(source).__name__}"
        )
    path = Path(source)
    if holds_results(path):
        results = load_results(path)
        return [Entry(results.name, results, str(path))]
    stored = (
        [child for child in sorted(path.iterdir()) if holds_results(child)] if path.is_dir() else []
    )
    if not stored:
        return find_results(path, ImportOptions())
    raws, left_out = discover(path, ImportOptions(), [child.name for child in stored])
    warnings = left_out_warning(path, left_out)
    entries = [replace(entry, warnings=warnings) for child in stored for entry in _find(child)]
    return [*entries, *raws]


def _common_suite(
    found: Sequence[Entry | RawResults], baselines: Sequence[str], suite: str | None
) -> str:
    common = common_suites(found, suite)
    for name in baselines:
        # With none left, loading the baseline says which suites it has.
        common = [own for own in common if own in baseline_suites(name)] or common[:1]
    if len(common) == 1:
        return common[0]
    if raws := [own for own in found if isinstance(own, RawResults) and own.suites]:
        raise ValueError(
            f"{raws[0].example or raws[0].source} may be of {' or '.join(common)}; "
            "say which with --suite"
        )
    raise ValueError(f"these results share {' and '.join(common)}; choose a suite")


def _common_competition(found: Sequence[Entry | RawResults], suite: str) -> Competition:
    """Find the one that all sources may be of. Files of regular samples do not tell their year."""
    choices = []
    for own in found:
        if isinstance(own, Entry):
            choices += [{case.competition} for case in own.results.cases if case.suite == suite]
        elif own.protocols:
            choices.append(set(own.protocols))
    common = set.intersection(*choices) if choices else {suite}
    if len(common) != 1:
        names = ", ".join(sorted(set.union(*choices)))
        raise ValueError(
            f"these results may be ranked by the rules of {names}; say which with --protocol"
        )
    return competition(suite, common.pop())


def _read(
    raw: RawResults,
    chosen: Competition,
    dims: Sequence[int],
    numbering: str | None,
    suite_is_given: bool,
) -> Reading:
    options = replace(raw.options, numbering=raw.options.numbering or numbering)
    reading = read(replace(raw, options=options), chosen, dims)
    title = chosen.protocol.title
    if not suite_is_given and not raw.suites:
        reading.warn(
            "assumed-suite",
            f"The table names no suite, and is taken for {title}, as the others are.",
        )
    elif not suite_is_given and len(raw.suites) > 1 and not raw.suite_is_stated:
        titles = " and ".join(competition(own).protocol.title for own in raw.suites)
        reading.warn(
            "assumed-suite",
            f"Files of {titles} look alike. These are taken for {title}, as the other results are.",
        )
    if reading.why_not_as_told:
        reading.warn(
            "numbering", f"--numbering {numbering} does not apply, as {reading.why_not_as_told}."
        )
    return reading


def _imported_entry(reading: Reading) -> Entry:
    rules = reading.competition.protocol
    run_sets = [run_set_of(matrix, rules) for matrix in reading.matrices.values()]
    cases = tuple(own.case for own in run_sets)
    settings = Settings(reading.name, reading.name, cases, instance=reading.instance, box=rules.box)
    results = Results(settings, tuple(run for own in run_sets for run in own.runs))
    return Entry(reading.name, results, reading.source, reading.warnings, reading, run_sets)


def _numbered(names: Sequence[str]) -> list[str]:
    taken = {printable(name) for name in names}
    counts, distinct = Counter(map(printable, names)), []
    for name in names:
        chosen, number = name, 0
        while counts[printable(name)] > 1 and printable(chosen) in taken:
            number += 1
            chosen = f"{name} #{number}"
        taken.add(printable(chosen))
        distinct.append(chosen)
    return distinct


def _qualified(entry: Entry, entries: Sequence[Entry]) -> str:
    """A name that others share, with the nearest part of its path that they do not."""
    rivals = [other for other in entries if other is not entry and other.name == entry.name]
    if rivals:
        shared = {part for other in rivals for part in Path(other.source).parts}
        own = [part for part in Path(entry.source).parts if part not in shared]
        if own:
            return f"{entry.name} ({own[-1]})"
    return entry.name


def _told_apart(entries: Sequence[Entry]) -> Iterator[Entry]:
    names = _numbered([_qualified(entry, entries) for entry in entries])
    labels = _numbered([shortened(printable(name), _LONGEST_LABEL) for name in names])
    for entry, name, label in zip(entries, names, labels, strict=True):
        yield replace(entry, name=name, label=label)


def load_entries(
    sources: Sequence[tuple[str | None, Any]],
    suite: str | None,
    numbering: str | None,
    protocol: str | None = None,
) -> list[Entry]:
    """Load each source, under the name beside it if it has one, and keep one suite of it."""
    implied = suite_of_protocol(protocol)
    given = implied if suite is None else suite
    baselines = [_baseline_name(source) for _, source in sources]
    found = [
        () if own else _find(source) for (_, source), own in zip(sources, baselines, strict=True)
    ]
    unshipped = [own for each in found for own in each]
    suite = _common_suite(unshipped, list(filter(None, baselines)), given)
    chosen = competition(suite, protocol) if protocol else _common_competition(unshipped, suite)

    ordered = []
    for (name, _), baseline, each in zip(sources, baselines, found, strict=True):
        shipped = [Entry(baseline, load_baseline(baseline, suite), "baseline")] if baseline else []
        ordered += [replace(own, name=name or own.name) for own in shipped or each]
    entries = {
        place: replace(own, results=under(own.results.by_suite()[suite], chosen.name))
        for place, own in enumerate(ordered)
        if isinstance(own, Entry)
    }
    # A table that states no dimension takes that of the others, so it is read after them.
    dims = {case.dim for entry in entries.values() for case in entry.results.cases}
    raws = {place: own for place, own in enumerate(ordered) if isinstance(own, RawResults)}
    readings = {}
    for place, raw in sorted(raws.items(), key=lambda item: not item[1].states_dims):
        readings[place] = _read(raw, chosen, sorted(dims), numbering, given is not None)
        if raw.states_dims:
            dims |= {dim for _, dim in readings[place].matrices}
    refusals = [own.why_not_as_told for own in readings.values()]
    if chosen.renumbered and refusals and all(refusals):
        raise ValueError(f"--numbering {numbering} cannot apply, as {refusals[0]}")
    entries |= {place: _imported_entry(own) for place, own in joined_readings(readings).items()}
    if len(entries) < 2:
        raise ValueError("a comparison needs two algorithms or more; a baseline's name will do")
    return list(_told_apart([entries[place] for place in sorted(entries)]))


def common_run_sets(entries: Sequence[Entry]) -> dict[str, list[RunSet]]:
    """By label, the samples of the problems on which every entry has finished a run."""
    run_sets = {entry.label: entry.run_sets for entry in entries}
    rules = entries[0].results.protocol
    for entry in entries:
        if not run_sets[entry.label]:
            raise ValueError(f"{entry.name!r} has no finished run")
    first, *others = run_sets.values()
    keys = [key for key in first if not rules.excludes(*key) and all(key in own for own in others)]
    if not keys:
        has = (
            f"{entry.name!r} has {listed(dict.fromkeys(c.name for c in entry.results.cases), 3)} "
            f"at D = {listed(sorted({case.dim for case in entry.results.cases}), 4)}"
            for entry in entries
        )
        raise ValueError(
            f"these results have no problem of the protocol in common: {'; '.join(has)}"
        )
    return {label: [own[key] for key in keys] for label, own in run_sets.items()}
