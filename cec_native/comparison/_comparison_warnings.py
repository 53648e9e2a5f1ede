"""Warnings: the ways in which a comparison's entries were not run alike, or may mislead."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from .._datamodel._diagnostic import Diagnostic
from .._formatting import count, listed
from ..competitions import competition_of
from ..results._results import run_sets_of
from ..statistics._groups import by_dimension
from ..statistics._per_problem_tests import least_p, runs_needed
from ..statistics._run_sets import Detail, RunSet
from ..statistics._run_warnings import named, run_warnings
from ._analysis import Analysis
from ._entries import Entry
from ._user_problems import user_problem_warnings

_USUAL_CUTOFF = 1e-8
_NEEDS = {
    Detail.BEST: "the best run's error",
    Detail.FINALS: "each run's final value",
    Detail.HISTORY: "the course of each run",
}


def difference(code: str, subject: str, values: Mapping[str, str]) -> Iterator[Diagnostic]:
    """Warn if the entries differ in a value, which `values` gives by their labels."""
    labels = defaultdict(list)
    for label, value in values.items():
        labels[value].append(label)
    if len(labels) > 1:
        sides = "; ".join(f"{value} for {listed(owners)}" for value, owners in labels.items())
        yield Diagnostic(code, f"{subject}: {sides}.")


def _problem_sets(entries: Sequence[Entry], common: Sequence[RunSet]) -> Iterator[Diagnostic]:
    kept = {(run_set.case.problem, run_set.case.dim) for run_set in common}
    rules = entries[0].results.protocol
    dropped = {
        run_set.case.key: run_set.name_in_prose
        for entry in entries
        for run_set in run_sets_of(entry.results)
        if run_set.case.key not in kept and not rules.excludes(*run_set.case.key)
    }
    if dropped:
        yield Diagnostic(
            "problems-differ",
            f"The problems differ: the comparison is on the {len(kept)} that all have runs on. "
            f"It leaves out {listed(dropped.values(), 5)}.",
        )


def _budgets(run_sets: Mapping[str, Sequence[RunSet]]) -> Iterator[Diagnostic]:
    for group in by_dimension(next(iter(run_sets.values()))):
        budgets = {
            label: " or ".join(dict.fromkeys(count(entry[i].case.budget) for i in group.members))
            for label, entry in run_sets.items()
            if all(entry[i].case.budget for i in group.members)  # A table may not state it.
        }
        yield from difference("budgets-differ", f"The budgets differ{group.at}", budgets)


def _settings(
    entries: Sequence[Entry], run_sets: Mapping[str, Sequence[RunSet]]
) -> Iterator[Diagnostic]:
    ours = {entry.label: entry.results.settings for entry in entries if not entry.imported}
    revisions = {label: settings.revision for label, settings in ours.items()}
    instances = {e.label: str(e.results.settings.instance or "official") for e in entries}
    boxes = {label: settings.box for label, settings in ours.items()}
    yield from difference("revisions-differ", "The revisions differ", revisions)
    yield from difference("instances-differ", "The instances differ", instances)
    yield from difference("boxes-differ", "The treatments of the box differ", boxes)
    quiet = {label: any(s.case.noiseless for s in entry) for label, entry in run_sets.items()}
    noise = {label: "off" if is_quiet else "on" for label, is_quiet in quiet.items()}
    yield from difference("noise-differs", "The noise differs", noise)
    if entries[0].results.cases[0].is_user_defined:
        yield from user_problem_warnings(entries, run_sets)
    elif len({(s.revision, s.instance) for s in ours.values()}) == 1:
        unlike = [
            same[0].name_in_prose
            for same in zip(*(run_sets[label] for label in ours), strict=True)
            if len({run_set.case.data_checksum for run_set in same} - {""}) > 1
        ]
        if unlike:
            message = f"The problems' data differ, by their checksums, on {listed(unlike, 5)}."
            yield Diagnostic("data-differ", message)
    if len(ours) == len(entries):
        return
    files = competition_of(entries[0].results.cases[0]).submission
    if files is None:
        return
    others = {k: s.revision for k, s in ours.items() if s.revision != files.entries_revision}
    if others and any(run_set.case.name in files.revised for run_set in run_sets[entries[0].label]):
        yield Diagnostic(
            "revisions-may-differ",
            "The revisions may differ: other people's files do not record theirs, and the "
            f"published entries ran on the {files.entries_revision!r} revision, whose "
            f"{' and '.join(files.revised)} are not the {min(others.values())!r} ones "
            f"of {listed(others)}.",
        )


class SharedWarning(NamedTuple):
    """A warning that some entries have."""

    labels: tuple[str, ...]
    """It is empty if all entries have the warning."""
    warning: Diagnostic

    def __str__(self) -> str:
        return f"{listed(self.labels, 20) if self.labels else 'All'}: {self.warning}"


def _shared(warnings: Mapping[str, Iterable[Diagnostic]]) -> list[SharedWarning]:
    """Give each warning once, with the labels of the entries that have it."""
    owners = defaultdict(list)
    for label, found in warnings.items():
        for warning in found:
            owners[warning].append(label)
    return [
        SharedWarning(() if len(labels) == len(warnings) else tuple(labels), warning)
        for warning, labels in owners.items()
    ]


def _in_prose(warnings: Iterable[SharedWarning], opening: str) -> Iterator[str]:
    """Join the warnings of the same entries, after an opening that has a place for their names."""
    by_labels = defaultdict(list)
    for labels, warning in warnings:
        by_labels[labels].append(str(warning))
    for labels, sentences in by_labels.items():
        whose = listed(labels, 20) if labels else "every algorithm"
        numbered = [f"({n}) {sentence}" for n, sentence in enumerate(sentences, 1)]
        yield " ".join([opening.format(whose), *(numbered if len(sentences) > 1 else sentences)])


def _unreachable(analysis: Analysis) -> Iterator[Diagnostic]:
    """Warn where the runs are too few for any verdict but a tie."""
    if not analysis.tests.powerless:
        return
    entries, labels, alpha = list(analysis.run_sets.values()), analysis.labels, analysis.tests.alpha
    tests = [(a, b, i) for (a, b), places in analysis.tests.powerless.items() for i in places]
    runs = sorted({len(entries[k][i].runs) for a, b, i in tests for k in (a, b)})
    pairs = (f"{labels[a]} against {labels[b]}" for a, b in analysis.tests.powerless)
    some_pairs = len(analysis.tests.powerless) < len(analysis.tests.pairs)
    problems = [analysis.cases[i] for i in sorted({i for _, _, i in tests})]
    family = len(analysis.cases) if analysis.tests.corrected else 1
    needed = runs_needed(alpha / family)
    # The runs that are there may do without the correction.
    uncorrected = any(
        least_p(len(entries[a][i].runs), len(entries[b][i].runs)) <= alpha for a, b, i in tests
    )
    message = f"With so few runs ({listed(runs)}), significance at α = {alpha:g} is unreachable"
    if family > 1:
        message += f" under Holm's correction over {family} problems"
    if some_pairs:
        message += f" for {listed(pairs, 4)}"
    message += f": on {named(problems, analysis.cases)}, even runs that do not overlap are marked "
    message += f"(=). Make {needed} runs or more"
    if uncorrected:
        message += ', or switch the correction off with --correction none (correction="none")'
    yield Diagnostic("too-few-runs", f"{message}.")


def _uneven_cutoffs(analysis: Analysis) -> Iterator[Diagnostic]:
    """Warn of entries that cut tiny values off where the rules do not, and so reach 0 sooner."""
    rules = analysis.competition.protocol
    if not rules.is_sampled or rules.cutoff:
        return
    zero, tiny = set(), set()
    for label, run_sets in analysis.run_sets.items():
        for run in (run for run_set in run_sets for run in run_set.runs):
            sizes = abs(run.trace.f[run.trace.violation == 0] - (run.f_best or 0.0))
            if (sizes == 0).any():
                zero.add(label)
            if ((sizes > 0) & (sizes < _USUAL_CUTOFF)).any():
                tiny.add(label)
    cut = [e.label for e in analysis.entries if e.imported and e.label in zero - tiny]
    if tiny and cut:
        yield Diagnostic(
            "uneven-cutoff",
            f"The files of {listed(cut)} seem to have 0 for any value below 10⁻⁸, and others keep "
            f"such values. {rules.title} has no cut-off, so that may favour them.",
        )


def _missing_detail(analysis: Analysis) -> Iterator[Diagnostic]:
    """Say what cannot be worked out, because too little is known of some entries."""
    finals = [e.label for e in analysis.entries if e.detail == Detail.FINALS]
    means = [e.label for e in analysis.entries if e.detail < Detail.FINALS]
    if finals:
        yield Diagnostic(
            "only-final-values",
            f"Only final values are known of {listed(finals)}, which allow every test and the box "
            "plots, but no runtimes and no convergence plots.",
        )
    if means:
        yield Diagnostic(
            "only-means",
            f"Only means are known of {listed(means)}, which allow no rank-sum test, box plots, "
            "runtimes or convergence plots. Welch's t-test takes the place of the first, though it "
            "assumes normal errors, and the tests over all problems go by the mean.",
        )
    if (official := analysis.competition.ranking) is not analysis.ranking:
        lacking = [e.label for e in analysis.entries if e.detail < official.needs]
        yield Diagnostic(
            "unofficial-ranking",
            f"The ranking is by mean rank, and not by {official.name}, which needs "
            f"{_NEEDS[official.needs]} of {listed(lacking)}.",
        )


class ComparisonWarnings:
    """The warnings that bear on every table, as a list of sentences and as one paragraph."""

    def __init__(self, analysis: Analysis, selection: Iterable[Diagnostic]) -> None:
        entries, run_sets = analysis.entries, analysis.run_sets
        self._differences = [
            *selection,
            *_problem_sets(entries, analysis.first),
            *_budgets(run_sets),
            *_settings(entries, run_sets),
        ]
        self._departures = _shared({entry.label: entry.departures for entry in entries})
        self._on_runs = _shared(
            {e.label: [*e.warnings, *run_warnings(run_sets[e.label])] for e in entries}
        )
        self._on_statistics = [
            *_missing_detail(analysis),
            *_uneven_cutoffs(analysis),
            *_unreachable(analysis),
        ]

    @property
    def on_setup(self) -> list[str]:
        """How the entries were run differently, and then how each departs from the protocol."""
        return [*map(str, self._differences), *map(str, self._departures)]

    @property
    def on_results(self) -> list[str]:
        """What makes the numbers mean something other than they seem to."""
        return [*map(str, self._on_runs), *map(str, self._on_statistics)]

    @property
    def paragraph(self) -> str:
        """All of them, worded for the reader of a paper."""
        return " ".join(
            [
                *map(str, self._differences),
                *_in_prose(self._departures, "The runs of {} depart from the protocol:"),
                *_in_prose(self._on_runs, "For {}:"),
                *map(str, self._on_statistics),
            ]
        )
