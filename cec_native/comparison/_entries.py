"""The algorithms of a comparison: loading them, telling them apart, and their common problems."""

from __future__ import annotations

import os
import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from .._formatting import listed, printable, shortened
from ..baselines import load as load_baseline
from ..baselines import names as baseline_names
from ..baselines import suites as baseline_suites
from ..competitions import COMPETITIONS, Competition, competition
from ..results import Results, holds_results, load_results
from ..results._results import run_sets_of, under
from ..statistics._run_sets import Detail, RunSet
from ._rival_tables import RivalTable, read_rivals
from ._rivals import read_rival
from ._submission_origins import Bundle, Numbering, find_bundles
from ._submissions import read_submission

Source = Results | str | PathLike[str]

_BASELINE = "baseline:"
_LONGEST_LABEL = 32
_WORKBOOKS = (".xlsx", ".xlsm")


@dataclass(frozen=True)
class Entry:
    name: str
    results: Results
    source: str
    """The path as it was given, or "baseline". Empty for results in memory."""
    submission_notes: Sequence[str] | None = None
    """None unless it was read from submission files or from a table."""
    readings: Sequence[str] = ()
    """What the reader of those had to say."""
    tabled: Mapping[tuple[str, int], RunSet] | None = None
    """Its samples, if it was read from a table."""
    label: str = ""
    """The name at a length that fits a table."""

    @property
    def submitted(self) -> bool:
        return self.submission_notes is not None

    @property
    def detail(self) -> Detail:
        return min(s.detail for s in self.tabled.values()) if self.tabled else Detail.HISTORY

    @property
    def suites(self) -> tuple[str, ...]:
        return self.results.suites

    @property
    def run_sets(self) -> dict[tuple[str, int], RunSet]:
        """Those with a finished run, or with figures."""
        if self.tabled:
            return dict(self.tabled)
        return {(s.case.problem, s.case.dim): s for s in run_sets_of(self.results) if s.runs}


Found = Entry | Bundle | RivalTable


def _baseline_name(source: Source) -> str | None:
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


def _read(source: Source) -> list[Found]:
    if isinstance(source, Results):
        return [Entry(source.name, source, str(source.path or ""))]
    path = Path(source)
    if not path.exists():
        raise FileNotFoundError(f"there are no results at {path}: no such folder or file")
    if holds_results(path):
        results = load_results(path)
        return [Entry(results.name, results, str(path))]
    suffix = path.suffix.lower()
    is_zip = suffix == ".zip" or (suffix not in _WORKBOOKS and zipfile.is_zipfile(path))
    if path.is_file() and not is_zip:
        return list(read_rivals(path))
    inside = sorted(path.iterdir()) if path.is_dir() else []
    entries = [entry for child in inside if holds_results(child) for entry in _read(child)]
    # A zip beside loose files is most likely a copy of them.
    zips = (
        child for child in inside if child.suffix.lower() == ".zip" and not holds_results(child)
    )
    entries += find_bundles(path) or [bundle for child in zips for bundle in find_bundles(child)]
    if not entries:
        raise ValueError(
            f"{path} holds neither results nor submission files, such as PSO_5_10.txt; a table of "
            "final errors or of means must be named itself"
        )
    return entries


def _common_suite(found: Sequence[Found], shipped: Sequence[str], suite: str | None) -> str:
    entries = [entry for entry in found if not isinstance(entry, RivalTable) or entry.suites]
    bundles = [entry for entry in entries if isinstance(entry, Bundle)]
    if suite is not None:
        rules = competition(suite).protocol
        for entry in entries:
            # Files that do not state their suite are read as told, and refused if they do not fit.
            stated = not isinstance(entry, Bundle) or entry.marked
            if stated and rules.suite not in entry.suites:
                has = " and ".join(entry.suites)
                raise ValueError(f"{entry.name!r} has no results on {rules.title}, only on {has}")
        return rules.suite
    if not entries:
        what = "baselines and tables" if found else "baselines"
        raise ValueError(f"{what} alone need a suite to be compared on; name one with --suite")
    common = [s for s in entries[0].suites if all(s in entry.suites for entry in entries)]
    if not common:
        each = (
            f"{e.name!r} has {(' or ' if isinstance(e, Bundle) else ' and ').join(e.suites)}"
            for e in entries
        )
        raise ValueError(f"these results have no suite in common: {listed(each)}")
    for name in shipped:
        # With none left, loading the baseline says which suites it has.
        common = [s for s in common if s in baseline_suites(name)] or common[:1]
    if len(common) > 1 and bundles:
        raise ValueError(
            f"{bundles[0].shown} may be of {' or '.join(common)}, whose files look alike; "
            "say which with --suite"
        )
    if len(common) > 1:
        raise ValueError(f"these results share {' and '.join(common)}; choose a suite")
    return common[0]


def _suite_of(protocol: str | None) -> str | None:
    """The suite that a protocol implies, if it has only one."""
    if protocol is None:
        return None
    if not isinstance(protocol, str):
        raise TypeError(f"protocol must be a name, such as 'cec2026', not {protocol!r:.80}")
    suites = [suite for suite, name in COMPETITIONS if name == protocol.lower()]
    if not suites:
        names = ", ".join(dict.fromkeys(name for _, name in COMPETITIONS))
        raise ValueError(f"unknown protocol {protocol!r:.80}; the protocols are {names}")
    return suites[0] if len(suites) == 1 else None


def _common_competition(entries: Sequence[Found], suite: str) -> Competition:
    """The one that the sources state. Files of regular samples do not tell their year."""
    stated, possible = set(), set()
    for entry in entries:
        if isinstance(entry, Entry):
            stated |= {case.competition for case in entry.results.cases if case.suite == suite}
        elif isinstance(entry, RivalTable):
            continue
        elif entry.marked:
            stated |= {known.name for known in entry.marked}
        elif entry.seems_sampled:
            possible |= {known.name for known in entry.competitions}
    choice = stated if stated <= possible and stated else stated | possible
    if len(choice) > 1:
        raise ValueError(
            f"these results may be ranked by the rules of {', '.join(sorted(choice))}; "
            "say which with --protocol"
        )
    return competition(suite, min(choice, default=None))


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


def _submitted(
    bundle: Bundle, known: Competition, named: bool, numbering: Numbering | None
) -> Entry:
    """`named` is whether the user chose the suite."""
    results, notes, readings = read_submission(bundle, known, numbering)
    if not named and len(bundle.suites) > 1:
        titles = " and ".join(other.protocol.title for other in bundle.competitions)
        readings.append(
            f"Files of {titles} look alike. These are taken for {results.protocol.title}, as the "
            "other results are."
        )
    return Entry(bundle.name, results, bundle.files[0].folder, notes, readings)


def _tabled(
    table: RivalTable, known: Competition, named: bool, numbering: Numbering | None, dims: list[int]
) -> Entry:
    results, run_sets, notes, readings = read_rival(table, known, numbering, dims)
    if not named and not table.suites:
        title = known.protocol.title
        notes.insert(0, f"The table names no suite, and is taken for {title}, as the others are.")
    return Entry(table.name, results, table.path, notes, readings, run_sets)


def load_entries(
    sources: Sequence[tuple[str | None, Source]],
    suite: str | None,
    numbering: Numbering | None,
    protocol: str | None = None,
) -> list[Entry]:
    """Load each source, under the name beside it if it has one, and keep one suite of it."""
    for _, source in sources:
        if not isinstance(source, Results | str | PathLike):
            raise TypeError(f"compare takes results, paths or names, not {type(source).__name__}")
    implied = _suite_of(protocol)
    suite = implied if suite is None else suite
    shipped_as = [_baseline_name(source) for _, source in sources]
    loaded = [
        [] if b else _read(source) for (_, source), b in zip(sources, shipped_as, strict=True)
    ]
    shipped = [name for name in shipped_as if name]
    named = suite is not None
    unshipped = [entry for found in loaded for entry in found]
    suite = _common_suite(unshipped, shipped, suite)
    known = (
        _common_competition(unshipped, suite) if protocol is None else competition(suite, protocol)
    )
    read: list[tuple[str | None, Entry | RivalTable]] = []
    for (name, _), baseline, found in zip(sources, shipped_as, loaded, strict=True):
        if baseline:
            found = [Entry(baseline, load_baseline(baseline, suite), "baseline")]
        for entry in found:
            if isinstance(entry, Bundle):
                entry = _submitted(entry, known, named, numbering)
            if isinstance(entry, Entry):
                entry = replace(entry, results=under(entry.results.by_suite()[suite], known.name))
            read.append((name, entry))
    dims = sorted({c.dim for _, e in read if isinstance(e, Entry) for c in e.results.cases})
    entries = []
    for name, own in read:
        own = own if isinstance(own, Entry) else _tabled(own, known, named, numbering, dims)
        entries.append(replace(own, name=name or own.name))
    if len(entries) < 2:
        raise ValueError("a comparison needs two algorithms or more; a baseline's name will do")
    return list(_told_apart(entries))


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
